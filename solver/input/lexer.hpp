// The tokens of SMT-LIB. A token is a view of the text, so nothing is copied or allocated.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "solver/input/bytes.hpp"

namespace probant::input {

/// `Bits` is a `#` and the symbol bytes after it.
enum class Token : std::uint8_t { Open, Close, Symbol, Keyword, Numeral, Decimal, Bits, String, Invalid, End };

class Lexer {
 public:
  /// A zero byte must follow the text.
  explicit Lexer(std::string_view text = "") : begin_(text.data()), end_(begin_ + text.size()) { seek(0); }

  Token next() {
    const char* at = stop_;
    while (is_space(*at)) ++at;
    start_ = at;
    stop_ = at + 1;
    if (*at == '(') return token_ = Token::Open;
    if (*at == ')') return token_ = Token::Close;
    if (!is_symbol_byte(*at) || is_digit(*at)) return token_ = scan_other();
    while (is_symbol_byte(*++at)) {
    }
    stop_ = at;
    return token_ = Token::Symbol;
  }

  [[nodiscard]] Token token() const { return token_; }
  /// The current token as it is written.
  [[nodiscard]] std::string_view text() const { return {start_, stop_}; }
  /// Of a symbol: without its bars.
  [[nodiscard]] std::string_view name() const {
    if (token_ != Token::Symbol) expected("a symbol");
    return *start_ == '|' ? std::string_view(start_ + 1, stop_ - 1) : text();
  }
  /// Of a string: without its quotes and escapes.
  [[nodiscard]] std::string string() const;
  /// Of a numeral.
  [[nodiscard]] std::uint64_t natural() const;

  /// Moves on, to a token of this kind.
  void expect(Token kind, std::string_view what) {
    if (next() != kind) expected(what);
  }
  void expect_close() { expect(Token::Close, "')'"); }
  /// Moves from an expression's first token to its last. Returns false if the text ends first.
  bool skip_expression();
  /// Moves to the parenthesis that closes the list around the current token.
  void skip_to_close();

  [[nodiscard]] std::size_t offset() const { return static_cast<std::size_t>(start_ - begin_); }
  [[nodiscard]] std::size_t end_offset() const { return static_cast<std::size_t>(stop_ - begin_); }
  /// The next token is the first at or after `offset`.
  void seek(std::size_t offset) { start_ = stop_ = begin_ + offset; }
  /// All after the current token.
  [[nodiscard]] std::string_view rest() const { return {stop_, end_}; }

  /// These throw a `SyntaxError` at the current token.
  [[noreturn]] void fail(const std::string& cause) const;
  [[noreturn]] void expected(std::string_view what) const;

 private:
  Token scan_other();
  Token scan_number();
  Token scan_delimited();

  const char* begin_;
  const char* end_;
  const char* start_ = nullptr;  // of the current token
  const char* stop_ = nullptr;
  Token token_ = Token::End;
};

/// The tokens of a part of a script, without comments and with single spaces.
std::string spelling(std::string_view text);
/// The text as an SMT-LIB string.
std::string quote_string(std::string_view text);

}  // namespace probant::input
