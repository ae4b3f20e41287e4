#include "solver/tools/gate/outline.hpp"

#include <algorithm>

#include "solver/input/command.hpp"
#include "solver/input/lexer.hpp"

namespace probant::tools::gate {

namespace {

using input::CommandKind;
using input::Token;

class Outliner {
 public:
  explicit Outliner(std::string_view script) : script_(script), lexer_(script) {}

  std::vector<Query> run() {
    try {
      while (lexer_.next() == Token::Open && read_command()) {
      }
    } catch (const input::SyntaxError&) {
      // The solver reports it, with its place.
    }
    return std::move(queries_);
  }

 private:
  /// An assertion since the last query.
  struct Candidate {
    std::string_view label;
    std::uint64_t level;
  };

  bool read_command() {
    const std::size_t start = lexer_.offset();
    lexer_.next();
    const CommandKind kind = input::command_kind(lexer_.name());
    if (kind == CommandKind::Exit) return false;
    lexer_.next();
    if (input::effect_of(kind) == input::Effect::Query) read_query(kind, start);
    if (kind == CommandKind::Assert) read_assertion();
    if (kind == CommandKind::Echo && lexer_.token() == Token::String) heading_ = lexer_.string();
    if (kind == CommandKind::SetInfo) read_attribute();
    if (input::effect_of(kind) == input::Effect::Scope) follow_scope(kind);
    close_list();
    return true;
  }

  /// From a member of a list, or its end, to its end.
  void close_list() {
    if (lexer_.token() == Token::Close) return;
    lexer_.skip_expression();
    lexer_.skip_to_close();
  }

  /// Moves from a term's first token to the one after it, and returns the label at its top.
  std::string_view read_term() {
    std::string_view label;
    if (lexer_.token() == Token::Open) {
      if (lexer_.next() == Token::Symbol && lexer_.text() == "!") {
        while (lexer_.next() != Token::Close && lexer_.skip_expression()) {
          if (lexer_.text() == ":named" && lexer_.next() == Token::Symbol) label = lexer_.name();
        }
      }
      close_list();
    }
    lexer_.next();
    return label;
  }

  void read_assertion() {
    if (!candidates_.empty() && candidates_.back().level == level_) candidates_.pop_back();
    candidates_.push_back({read_term(), level_});
  }

  void read_attribute() {
    const std::string_view keyword = lexer_.text();
    if (lexer_.token() != Token::Keyword) return;
    const std::string_view value = lexer_.next() == Token::Symbol ? lexer_.name() : "";
    if (keyword == ":status")
      status_ = value == "sat" ? Verdict::Sat : value == "unsat" ? Verdict::Unsat : Verdict::Unknown;
    if (keyword == ":boogie-vc-id") heading_ = value;
  }

  void follow_scope(CommandKind kind) {
    const std::uint64_t levels = lexer_.token() == Token::Numeral ? lexer_.natural() : 1;
    level_ = kind == CommandKind::Push  ? level_ + levels
             : kind == CommandKind::Pop ? level_ - std::min(level_, levels)
                                        : 0;
    if (kind != CommandKind::Push && kind != CommandKind::Pop) candidates_.clear();
    while (!candidates_.empty() && candidates_.back().level > level_) candidates_.pop_back();
  }

  void read_query(CommandKind kind, std::size_t start) {
    std::string_view label = candidates_.empty() ? "" : candidates_.back().label;
    const bool has_list = kind == CommandKind::CheckSatAssuming && lexer_.token() == Token::Open;
    if (has_list) lexer_.next();
    while (kind != CommandKind::CheckSatUsing && lexer_.token() != Token::Close && lexer_.token() != Token::End) {
      label = read_term();
    }
    if (has_list) lexer_.next();
    place_ = place_.after(script_.substr(placed_, start - placed_));
    placed_ = start;
    Query& query = queries_.emplace_back();
    query.name = label.empty() ? heading_ : label;
    query.line = place_.line;
    query.status = status_;
    candidates_.clear();
    heading_.clear();
  }

  std::string_view script_;
  input::Lexer lexer_;
  input::Position place_;  // of `placed_`
  std::size_t placed_ = 0;
  std::uint64_t level_ = 0;
  std::vector<Candidate> candidates_;  // the last of each level
  std::string heading_;
  Verdict status_ = Verdict::Unknown;
  std::vector<Query> queries_;
};

}  // namespace

std::vector<Query> outline_script(std::string_view script) { return Outliner(script).run(); }

std::vector<Query> outline_translation(const input::Translation& translation) {
  Query query;
  bool is_at_goal = false;
  for (const input::Origin& origin : translation.origins) {
    if (origin.is_goal) query.name = origin.name;
    if (origin.file != 0 || origin.line == 0 || (is_at_goal && !origin.is_goal)) continue;
    query.line = origin.line;
    is_at_goal = origin.is_goal;
  }
  return {query};
}

}  // namespace probant::tools::gate
