// The tokens of TPTP.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "solver/input/translation.hpp"

namespace probant::input::tptp {

enum class Token : std::uint8_t {
  Word,     // in lower case, or quoted
  Defined,  // with a dollar sign
  Variable,
  Number,
  Object,  // between double quotes
  Sign,    // all else
  End,
};

/// Stands on the first token that is not yet used.
class Lexer {
 public:
  Lexer(std::string_view text, Watch watch) : text_(text), watch_(watch) {}

  void advance();
  [[nodiscard]] Token token() const { return token_; }
  [[nodiscard]] std::size_t offset() const { return start_; }
  [[nodiscard]] std::string_view text() const { return text_.substr(start_, stop_ - start_); }
  [[nodiscard]] bool is(std::string_view sign) const { return token_ == Token::Sign && text() == sign; }

  bool accept(std::string_view sign);
  void expect(std::string_view sign);
  /// Returns the text, and advances.
  std::string_view take();
  std::string_view take(Token token, std::string_view what);

  [[noreturn]] void expected(std::string_view what) const;
  [[noreturn]] void fail(Fault fault, const std::string& cause) const { throw TranslationError(fault, cause, start_); }

 private:
  [[nodiscard]] char byte_at(std::size_t offset) const { return offset < text_.size() ? text_[offset] : '\0'; }
  void skip_layout();
  void skip_digits();
  Token scan();
  Token scan_number();
  Token scan_quoted();

  std::string_view text_;
  Watch watch_;
  std::size_t start_ = 0;
  std::size_t stop_ = 0;
  Token token_ = Token::End;
};

/// What a word or an object says, without quotes and escapes.
std::string content_of(std::string_view token);
/// The one spelling of all tokens that are the same word: `'cat'` is `cat`.
std::string canonical_word(std::string_view token);

}  // namespace probant::input::tptp
