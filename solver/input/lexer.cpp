#include "solver/input/lexer.hpp"

#include <algorithm>
#include <charconv>

#include "solver/input/error.hpp"

namespace probant::input {

Token Lexer::scan_other() {
  if (*start_ == ';') {
    // A run of comments is passed in one go, so that `next` is entered once more and no deeper.
    for (stop_ = start_; *stop_ == ';';) {
      while (*stop_ != '\n' && *stop_ != '\r' && stop_ != end_) ++stop_;
      while (is_space(*stop_)) ++stop_;
    }
    return next();
  }
  if (start_ == end_) {
    stop_ = end_;
    return Token::End;
  }
  if (is_digit(*start_)) return scan_number();
  if (*start_ == '|' || *start_ == '"') return scan_delimited();
  if (*start_ != ':' && *start_ != '#') return Token::Invalid;
  while (is_symbol_byte(*stop_)) ++stop_;
  return *start_ == ':' ? Token::Keyword : Token::Bits;
}

Token Lexer::scan_number() {
  while (is_digit(*stop_)) ++stop_;
  Token kind = Token::Numeral;
  if (*stop_ == '.' && is_digit(stop_[1])) {
    kind = Token::Decimal;
    for (++stop_; is_digit(*stop_);) ++stop_;
  }
  for (; is_symbol_byte(*stop_); ++stop_) kind = Token::Invalid;
  return kind;
}

Token Lexer::scan_delimited() {
  const char delimiter = *start_;
  while (true) {
    const std::size_t length = rest().find(delimiter);
    if (length == std::string_view::npos) break;
    stop_ += length + 1;
    if (delimiter == '|') return Token::Symbol;
    if (*stop_ != '"') return Token::String;
    ++stop_;
  }
  stop_ = end_;
  return Token::Invalid;
}

std::string Lexer::string() const {
  if (token_ != Token::String) expected("a string");
  std::string content;
  for (const char* at = start_ + 1; at + 1 < stop_; at += *at == '"' ? 2 : 1) content += *at;
  return content;
}

std::uint64_t Lexer::natural() const {
  if (token_ != Token::Numeral) expected("a numeral");
  std::uint64_t value = 0;
  if (std::from_chars(start_, stop_, value).ec != std::errc()) fail("the numeral " + cite(text()) + " is too large");
  return value;
}

bool Lexer::skip_expression() {
  for (std::size_t depth = token_ == Token::Open ? 1 : 0; depth > 0 && next() != Token::End;) {
    if (token_ == Token::Open) ++depth;
    if (token_ == Token::Close) --depth;
  }
  return token_ != Token::End;
}

void Lexer::skip_to_close() {
  while (next() != Token::Close) {
    if (token_ == Token::Invalid && stop_ == end_) expected("')'");
    if (!skip_expression()) expected("')'");
  }
}

void Lexer::fail(const std::string& cause) const { throw SyntaxError(cause, offset()); }

void Lexer::expected(std::string_view what) const {
  const std::string wish = "expected " + std::string(what);
  if (token_ == Token::End) fail(wish + ", but the input ends");
  if (token_ != Token::Invalid) fail(wish + ", not " + cite(text()));
  if (*start_ == '|') fail("a quoted symbol is never closed");
  if (*start_ == '"') fail("a string is never closed");
  if (is_digit(*start_)) fail(cite(text()) + " is not a number, and a symbol cannot start with a digit");
  const auto byte = static_cast<unsigned char>(*start_);
  if (byte > ' ' && byte < 0x7f) fail("the character " + cite(text()) + " may stand only between bars or quotes");
  if (byte == 0) fail("a zero byte: the input is no text, or is UTF-16 without a byte-order mark");
  constexpr std::string_view kHex = "0123456789ABCDEF";
  fail(std::string("the byte 0x") + kHex[byte / 16] + kHex[byte % 16] + " may stand only between bars or quotes");
}

std::string spelling(std::string_view text) {
  std::string spelled;
  Lexer lexer(text);
  for (bool tight = true; !lexer.rest().empty() && lexer.next() != Token::End; tight = lexer.token() == Token::Open) {
    if (lexer.token() != Token::Close && !tight) spelled += ' ';
    spelled += lexer.text();
  }
  return spelled;
}

std::string quote_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char byte : text) quoted.append(byte == '"' ? 2 : 1, byte);
  return quoted + '"';
}

}  // namespace probant::input
