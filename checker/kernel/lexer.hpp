// SMT-LIB tokens. There is no look-ahead: nothing after a closing parenthesis is read until it is asked for.
#pragma once

#include <charconv>

#include "checker/kernel/source.hpp"

namespace probant::check {

inline constexpr std::array<bool, 256> kSymbolBytes = [] {
  std::array<bool, 256> table{};
  for (const char byte : std::string_view("~!@$%^&*_-+=<>.?/0123456789")) table[byte] = true;
  for (int letter = 'a'; letter <= 'z'; ++letter) table[letter] = true;
  for (int letter = 'A'; letter <= 'Z'; ++letter) table[letter] = true;
  return table;
}();

inline constexpr auto is_symbol_byte = [](unsigned char byte) { return kSymbolBytes[byte]; };

/// Whether the text is one or more digits.
inline bool all_digits(std::string_view text) { return !text.empty() && std::ranges::all_of(text, is_digit); }

/// The value of a string of digits, which must fit 64 bits.
inline u64 parse_natural(std::string_view digits) {
  u64 value = 0;
  const auto [stop, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  require(error == std::errc() && stop == digits.data() + digits.size(), "not a natural of at most 64 bits: ", digits);
  return value;
}

enum class Token : std::uint8_t { Open, Close, Symbol, Keyword, Numeral, Decimal, Bits, String, Invalid, End };

class Lexer {
 public:
  explicit Lexer(Source& source) : source_(&source) {}

  /// Moves to the next token. Bytes that form none give Token::Invalid, so that a dialogue can go on.
  Token next() {
    source_->skip_space();
    while (source_->peek() == ';') {
      source_->skip_line();
      source_->skip_space();
      has_skipped_comment_ = true;
    }
    place = source_->position();
    text_ = {};
    delimited_ = false;
    token_ = scan();
    return token_;
  }

  /// Itself on the next token, for a function that starts to read there.
  Lexer& advanced() {
    next();
    return *this;
  }

  void expect(Token token, const char* what) { require(next() == token, "expected ", what); }
  void expect_word(std::string_view word, const char* fault) { require(advanced().is(word), fault); }
  std::string_view next_symbol() { return advanced().symbol(); }
  u64 next_natural() { return advanced().natural(); }

  /// In a list whose items are in parentheses: enters the next item, or else leaves the list and returns false.
  bool next_item(const char* what) {
    next();
    require(token_ == Token::Open || token_ == Token::Close, "expected ", what);
    return token_ == Token::Open;
  }

  /// Skips tokens until only `depth` parentheses are open. False if the input ends first.
  bool skip_to_depth(u64 depth) {
    while (depth_ > depth) {
      if (next() == Token::End) return false;
    }
    return true;
  }

  [[nodiscard]] Token token() const { return token_; }
  /// The token's text, without bars. It lasts until the next token.
  [[nodiscard]] std::string_view text() const { return text_; }
  /// Whether the token is this reserved word or keyword, which bars would turn into a plain symbol.
  [[nodiscard]] bool is(std::string_view word) const { return !delimited_ && text_ == word; }
  [[nodiscard]] bool is_delimited() const { return delimited_; }
  [[nodiscard]] u64 depth() const { return depth_; }
  [[nodiscard]] bool has_skipped_comment() const { return has_skipped_comment_; }
  [[nodiscard]] std::string_view symbol() const {
    require(token_ == Token::Symbol, "expected a symbol");
    return text_;
  }

  [[nodiscard]] u64 natural() const {
    require(token_ == Token::Numeral, "expected a numeral");
    return parse_natural(text_);
  }

  /// The place that an error is reported at: the token's start, unless the parser knows a better one.
  Source::Position place{1, 1};

 private:
  Token scan() {
    const int first = source_->peek();
    if (first == Source::kEnd) return Token::End;
    if (is_symbol_byte(first)) return word();
    source_->advance();
    switch (first) {
      case '(': {
        ++depth_;
        return Token::Open;
      }
      case ')': {
        if (depth_ > 0) --depth_;
        return Token::Close;
      }
      case '|':
      case '"': return delimited(first);
      case ':':
      case '#':
        content_.assign(1, static_cast<char>(first)).append(source_->take_while(is_symbol_byte));
        text_ = content_;
        return first == ':' ? Token::Keyword : Token::Bits;
      default: return Token::Invalid;
    }
  }

  Token delimited(int delimiter) {
    delimited_ = true;
    content_.clear();
    while (true) {
      const int byte = source_->advance();
      // Inside a string, two quotes stand for one.
      if (byte == delimiter && !(delimiter == '"' && source_->accept('"'))) break;
      if (byte == Source::kEnd) return Token::Invalid;
      content_ += static_cast<char>(byte);
    }
    text_ = content_;
    return delimiter == '|' ? Token::Symbol : Token::String;
  }

  Token word() {
    text_ = source_->take_while(is_symbol_byte);
    if (!is_digit(text_[0])) return Token::Symbol;
    const std::size_t point = text_.find('.');
    if (!all_digits(text_.substr(0, point))) return Token::Invalid;
    if (point == std::string_view::npos) return Token::Numeral;
    return all_digits(text_.substr(point + 1)) ? Token::Decimal : Token::Invalid;
  }

  Source* source_;
  Token token_ = Token::End;
  std::string_view text_;
  std::string content_;  // of a string or a symbol in bars
  bool delimited_ = false;
  bool has_skipped_comment_ = false;
  u64 depth_ = 0;
};

}  // namespace probant::check
