#include "solver/tools/common/syntax.hpp"

#include <algorithm>

#include "solver/input/command_reader.hpp"
#include "solver/input/error.hpp"

namespace probant::tools {

using input::Token;

namespace {

/// The assertion stack of a script, as far as the commands without terms tell it.
class CommandStack {
 public:
  explicit CommandStack(const SyntaxTree& script) : script_(script) {}

  void follow(Node command) {
    const CommandKind kind = script_.kind(command);
    if (kind == CommandKind::Push) level_ += read<input::command::Push>(command).levels;
    if (kind == CommandKind::Pop) {
      level_ -= std::min(level_, read<input::command::Pop>(command).levels);
      close_from(level_ + 1);
    }
    if (kind == CommandKind::ResetAssertions) close_from(level_ = 0);
    if (kind == CommandKind::Reset) {
      entries_.clear();
      level_ = 0;
      global_ = false;
    }
    if (kind == CommandKind::SetOption && script_.option(command) == input::Option::GlobalDeclarations) {
      global_ = read<input::command::SetOption>(command).number != 0;
    }
    if (kind == CommandKind::Assert) entries_.push_back({command, level_, global_ && !script_.labels(command).empty()});
    if (script_.effect(command) == Effect::Declaration) entries_.push_back({command, level_, global_});
  }

  [[nodiscard]] ScriptQuery at(Node command) const {
    ScriptQuery query{command, {}, {}};
    for (const Entry& entry : entries_) {
      query.context.push_back(entry.command);
      if (entry.popped && script_.kind(entry.command) == CommandKind::Assert) query.labels.push_back(entry.command);
    }
    return query;
  }

 private:
  struct Entry {
    Node command;
    std::uint64_t level;
    bool global;
    bool popped = false;
  };

  template <typename Typed>
  [[nodiscard]] Typed read(Node command) const {
    input::Lexer lexer(script_.text(command));
    lexer.next();
    return std::get<Typed>(input::read_plain_command(input::read_command_name(lexer), lexer));
  }

  void close_from(std::uint64_t level) {
    std::vector<Entry> lasting;
    for (; !entries_.empty() && entries_.back().level >= level; entries_.pop_back()) {
      if (entries_.back().global) lasting.push_back({entries_.back().command, level_, true, true});
    }
    entries_.insert(entries_.end(), lasting.rbegin(), lasting.rend());
  }

  const SyntaxTree& script_;
  std::vector<Entry> entries_;
  std::uint64_t level_ = 0;
  bool global_ = false;
};

bool only_reports(const SyntaxTree& script, Node command) {
  if (script.effect(command) == Effect::Inquiry || script.effect(command) == Effect::Remark) return true;
  if (script.kind(command) != CommandKind::SetOption) return false;
  const input::Option option = script.option(command);
  return is_channel(option) || option == input::Option::PrintSuccess || option == input::Option::ProduceModels;
}

}  // namespace

std::string edited(std::string_view text, std::vector<Edit> edits) {
  std::ranges::stable_sort(edits, {}, [](const Edit& edit) { return std::pair(edit.begin, edit.end); });
  std::string result;
  std::size_t copied = 0;
  for (const Edit& edit : edits) {
    result.append(text.substr(copied, edit.begin - copied)).append(edit.text);
    copied = edit.end;
  }
  return result.append(text.substr(copied));
}

SyntaxTree::SyntaxTree(std::string text, std::string_view name) : text_(std::move(text)) {
  const auto fail = [&](std::size_t offset, const std::string& cause) {
    const input::Position place = input::Position().after(std::string_view(text_).substr(0, offset));
    throw input::SyntaxError(place.describe(name) + ": " + cause);
  };
  input::Lexer lexer(text_);
  Nodes open;
  while (lexer.next() != Token::End) {
    if (lexer.token() != Token::Close) {
      if (open.empty()) roots_.push_back(size());
      if (lexer.token() == Token::Open) open.push_back(size());
      entries_.push_back({lexer.offset(), lexer.end_offset(), size() + 1, lexer.token()});
      continue;
    }
    if (open.empty()) fail(lexer.offset(), "this ')' closes nothing");
    entries_[open.back()].end = lexer.end_offset();
    entries_[open.back()].after = size();
    open.pop_back();
    // What follows the end of a script need not be SMT-LIB.
    if (open.empty() && kind(roots_.back()) == CommandKind::Exit) text_.resize(lexer.end_offset());
    if (lexer.end_offset() == text_.size()) break;
  }
  if (!open.empty()) fail(begin(open.front()), "this '(' is never closed");
}

Nodes SyntaxTree::children(Node node) const {
  Nodes nodes;
  for (Node child = node + 1; child < after(node); child = after(child)) nodes.push_back(child);
  return nodes;
}

Nodes SyntaxTree::assumptions(Node command) const {
  if (kind(command) == CommandKind::CheckSatAssuming) return children(command + 2);
  Nodes nodes = kind(command) == CommandKind::CheckSat ? children(command) : Nodes();
  std::erase(nodes, command + 1);
  return nodes;
}

std::string_view SyntaxTree::name(Node node) const {
  if (is_list(node)) return "";
  const std::string_view word = text(node);
  return token(node) == Token::Symbol && word[0] == '|' ? word.substr(1, word.size() - 2) : word;
}

Nodes SyntaxTree::labels(Node node) const {
  Nodes nodes;
  for (Node each = node; each + 1 < after(node); ++each) {
    if (token(each) == Token::Keyword && text(each) == ":named") nodes.push_back(each + 1);
  }
  return nodes;
}

std::string SyntaxTree::spell(Node root, const std::function<std::optional<std::string>(Node)>& replace) const {
  std::string result;
  Nodes ends;
  for (Node node = root; node < after(root);) {
    if (!result.empty() && result.back() != '(') result += ' ';
    if (const std::optional<std::string> other = replace ? replace(node) : std::nullopt) {
      result += *other;
      node = after(node);
    } else {
      result += is_list(node) ? "(" : text(node);
      if (is_list(node)) ends.push_back(after(node));
      ++node;
    }
    for (; !ends.empty() && ends.back() == node; ends.pop_back()) result += ')';
  }
  return result;
}

Edit SyntaxTree::blank(Node node) const {
  std::string spaces(text(node));
  for (char& byte : spaces) byte = byte == '\n' || byte == '\r' ? byte : ' ';
  return replace(node, std::move(spaces));
}

Nodes queries_of(const SyntaxTree& script) {
  Nodes queries;
  for (const Node command : script.roots()) {
    if (script.effect(command) == Effect::Query) queries.push_back(command);
  }
  return queries;
}

ScriptQuery query_at(const SyntaxTree& script, Node command) {
  CommandStack stack(script);
  for (const Node each : script.roots()) {
    if (each == command) break;
    stack.follow(each);
  }
  return stack.at(command);
}

std::string without_reports(const SyntaxTree& script) {
  std::vector<Edit> edits;
  for (const Node command : script.roots()) {
    if (only_reports(script, command)) edits.push_back(script.blank(command));
  }
  return edited(script.text(), std::move(edits));
}

}  // namespace probant::tools
