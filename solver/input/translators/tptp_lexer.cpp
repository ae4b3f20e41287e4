#include "solver/input/translators/tptp_lexer.hpp"

#include <algorithm>

#include "solver/input/bytes.hpp"
#include "solver/input/translators/translators.hpp"

namespace probant::input::tptp {

namespace {

constexpr std::string_view kLongSigns[] = {"<=>", "<~>", "-->", "=>", "<=", "~|", "~&",
                                           "!=",  "!>",  "?*",  ":=", "==", "<<"};

}  // namespace

void Lexer::advance() {
  constexpr std::size_t kBytesInStep = 64;
  const std::size_t before = stop_;
  skip_layout();
  token_ = scan();
  watch_.note(1 + (stop_ - before) / kBytesInStep);
}

void Lexer::skip_layout() {
  while (true) {
    while (is_space(byte_at(stop_))) ++stop_;
    start_ = stop_;
    if (byte_at(start_) == '%') {
      stop_ = end_of_line(text_, start_);
    } else if (byte_at(start_) == '/' && byte_at(start_ + 1) == '*') {
      const std::size_t close = text_.find("*/", start_ + 2);
      if (close == std::string_view::npos) fail(Fault::Syntax, "a comment is never closed");
      stop_ = close + 2;
    } else {
      return;
    }
  }
}

Token Lexer::scan() {
  if (start_ == text_.size()) return Token::End;
  const char first = text_[stop_++];
  if (first == '\'' || first == '"') return scan_quoted();
  if (is_digit(first) || ((first == '-' || first == '+') && is_digit(byte_at(stop_)))) return scan_number();
  if (first == '$' && byte_at(stop_) == '$') ++stop_;
  if (is_lower(first) || is_upper(first) || first == '$' || (first == '`' && is_upper(byte_at(stop_)))) {
    while (is_word_byte(byte_at(stop_))) ++stop_;
    return first == '$' ? Token::Defined : is_upper(first) ? Token::Variable : Token::Word;
  }
  if (first == '(' || first == ')' || first == ',') return Token::Sign;
  const std::string_view rest = text_.substr(start_);
  const auto* sign = std::ranges::find_if(kLongSigns, [&](std::string_view row) { return rest.starts_with(row); });
  if (sign != std::end(kLongSigns)) stop_ = start_ + sign->size();
  return Token::Sign;
}

void Lexer::skip_digits() {
  while (is_digit(byte_at(stop_))) ++stop_;
}

Token Lexer::scan_number() {
  skip_digits();
  const char separator = byte_at(stop_);
  if ((separator == '/' || separator == '.') && is_digit(byte_at(stop_ + 1))) {
    ++stop_;
    skip_digits();
    if (separator == '/') return Token::Number;
  }
  const std::size_t exponent = stop_ + (byte_at(stop_ + 1) == '-' || byte_at(stop_ + 1) == '+' ? 2 : 1);
  if ((byte_at(stop_) == 'e' || byte_at(stop_) == 'E') && is_digit(byte_at(exponent))) {
    stop_ = exponent;
    skip_digits();
  }
  return Token::Number;
}

Token Lexer::scan_quoted() {
  const char quote = text_[start_];
  for (; byte_at(stop_) != quote; ++stop_) {
    const char byte = byte_at(stop_);
    if (stop_ == text_.size() || is_line_end(byte)) fail(Fault::Syntax, "the quote is not closed on its line");
    if (static_cast<unsigned char>(byte) < ' ' && byte != '\t') fail_expecting("printable text", text_, stop_, 1);
    if (byte != '\\') continue;
    ++stop_;
    if (byte_at(stop_) != quote && byte_at(stop_) != '\\')
      fail_expecting("a quote or '\\' after '\\'", text_, stop_, 1);
  }
  ++stop_;
  if (text() == "''") fail(Fault::Syntax, "a quoted name cannot be empty");
  return quote == '"' ? Token::Object : Token::Word;
}

bool Lexer::accept(std::string_view sign) {
  if (!is(sign)) return false;
  advance();
  return true;
}

void Lexer::expect(std::string_view sign) {
  if (!accept(sign)) expected(cite(sign));
}

std::string_view Lexer::take() {
  const std::string_view taken = text();
  advance();
  return taken;
}

std::string_view Lexer::take(Token token, std::string_view what) {
  if (token_ != token) expected(what);
  return take();
}

void Lexer::expected(std::string_view what) const { fail_expecting(what, text_, start_, stop_ - start_); }

std::string content_of(std::string_view token) {
  if (token[0] != '\'' && token[0] != '"') return std::string(token.substr(token[0] == '`' ? 1 : 0));
  std::string content;
  for (std::size_t at = 1; at + 1 < token.size(); ++at) {
    if (token[at] == '\\') ++at;
    content += token[at];
  }
  return content;
}

std::string canonical_word(std::string_view token) {
  if (token[0] == '`') return '\'' + content_of(token) + '\'';
  if (token[0] != '\'') return std::string(token);
  const std::string_view inner = token.substr(1, token.size() - 2);
  return std::string(is_lower(inner[0]) && std::ranges::all_of(inner, is_word_byte) ? inner : token);
}

}  // namespace probant::input::tptp
