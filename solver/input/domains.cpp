#include "solver/input/domains.hpp"

#include <set>

#include "solver/input/command_reader.hpp"
#include "solver/input/lexer.hpp"
#include "solver/terms/print.hpp"

namespace probant::input {

namespace {

class DomainWriter {
 public:
  DomainWriter(const Translation& translation, const DomainSizes& sizes)
      : translation_(translation), sizes_(sizes), script_(translation.script), lexer_(script_) {
    for (Lexer all(script_); all.next() != Token::End;) {
      if (all.token() == Token::Symbol && all.name().find('!') != std::string_view::npos) taken_.emplace(all.name());
    }
  }

  std::string write() {
    while (lexer_.next() != Token::End) {
      const std::size_t start = lexer_.offset();
      const CommandKind kind = read_command_name(lexer_);
      if (kind == CommandKind::DeclareSort) {
        follow_sort();
      } else if (kind == CommandKind::SetLogic) {
        allow_quantifiers();
      } else if (kind != CommandKind::SetInfo || Lexer(lexer_).next() != Token::Keyword) {
        lexer_.skip_to_close();
      } else if (std::get<command::SetInfo>(read_plain_command(kind, lexer_)).keyword == ":status") {
        replace(start, lexer_.end_offset(), "");  // it was that of another question
      }
    }
    for (const auto& [name, size] : sizes_.by_name) {
      if (!sorts_.contains(name)) throw SyntaxError("there is no sort " + cite(name) + " to give a size");
    }
    replace(script_.size(), script_.size(), "");
    return std::move(result_);
  }

 private:
  void replace(std::size_t start, std::size_t stop, std::string_view text) {
    result_.append(script_.substr(copied_, start - copied_)).append(text);
    copied_ = stop;
  }

  void allow_quantifiers() {
    lexer_.expect(Token::Symbol, "a logic");
    const std::string_view logic = lexer_.name();
    if (logic.starts_with("QF_")) replace(lexer_.offset(), lexer_.end_offset(), logic == "QF_UF" ? "UF" : "ALL");
    lexer_.expect_close();
  }

  void follow_sort() {
    lexer_.next();
    const std::string name(lexer_.name());
    const auto named = sizes_.by_name.find(*sorts_.emplace(translation_.own_name(name)).first);
    const std::uint32_t size = named != sizes_.by_name.end() ? named->second : sizes_.others;
    if (lexer_.next() != Token::Close) {
      if (lexer_.natural() != 0 && size != 0) lexer_.fail("a sort with parameters cannot be given a size");
      lexer_.expect_close();
    }
    if (size != 0) replace(lexer_.end_offset(), lexer_.end_offset(), describe_domain(name, size));
  }

  std::string describe_domain(const std::string& name, std::uint32_t size) {
    const std::string sort = quote_symbol(name);
    std::string text;
    std::string elements;
    std::string cases;
    for (std::uint32_t number = 0; number < size; ++number) {
      std::string element = name + '!' + std::to_string(number);
      while (!taken_.insert(element).second) element += '!';
      element = quote_symbol(element);
      text.append("\n(declare-fun ").append(element).append(" () ").append(sort) += ')';
      elements.append(" ").append(element);
      cases.append(" (= x ").append(element) += ')';
    }
    if (size > 1) text += "\n(assert (distinct" + elements + "))";
    return text + "\n(assert (forall ((x " + sort + "))" + (size > 1 ? " (or" + cases + ")" : cases) + "))";
  }

  const Translation& translation_;
  const DomainSizes& sizes_;
  std::string_view script_;
  Lexer lexer_;
  std::set<std::string> taken_;
  std::set<std::string, std::less<>> sorts_;
  std::string result_;
  std::size_t copied_ = 0;
};

}  // namespace

std::string with_domains(const Translation& translation, const DomainSizes& sizes) {
  try {
    return DomainWriter(translation, sizes).write();
  } catch (const SyntaxError& error) {
    const std::string& file = translation.files[0];
    if (error.offset == SyntaxError::kNowhere) throw SyntaxError(file + ": " + error.what());
    throw SyntaxError(Position().after(translation.script.substr(0, error.offset)).describe(file) + ": " +
                      error.what());
  }
}

}  // namespace probant::input
