#include "solver/input/string_literals.hpp"

#include <algorithm>
#include <cctype>
#include <optional>

#include "solver/theories/strings/semantics.hpp"

namespace probant::input {

namespace {

constexpr std::size_t kMaxEscapeDigits = 5;

std::optional<char32_t> hexadecimal_character(std::string_view digits) {
  const auto is_hexadecimal = [](unsigned char digit) { return std::isxdigit(digit) != 0; };
  if (digits.empty() || digits.size() > kMaxEscapeDigits || !std::ranges::all_of(digits, is_hexadecimal)) return {};
  const auto code = static_cast<char32_t>(std::stoul(std::string(digits), nullptr, 16));
  return code <= strings::kLastCharacter ? std::optional(code) : std::nullopt;
}

/// If `rest` starts with an escape, takes that off.
std::optional<char32_t> take_escape(std::string_view& rest) {
  if (!rest.starts_with("\\u")) return {};
  const bool has_braces = rest.starts_with("\\u{");
  const std::size_t digits = has_braces ? rest.substr(3, kMaxEscapeDigits + 1).find('}') : 4;
  if (digits == std::string_view::npos || rest.size() < 2 + digits) return {};
  const std::optional<char32_t> code = hexadecimal_character(rest.substr(has_braces ? 3 : 2, digits));
  if (code) rest.remove_prefix(digits + (has_braces ? 4 : 2));
  return code;
}

}  // namespace

std::u32string string_codes(const Lexer& lexer) {
  const std::string bytes = lexer.string();
  strings::Codes codes;
  for (std::string_view rest = bytes; !rest.empty();) {
    if (const std::optional<char32_t> escaped = take_escape(rest)) {
      codes += *escaped;
      continue;
    }
    const auto byte = static_cast<unsigned char>(rest[0]);
    if (byte >= 0x80) lexer.fail("a string has a byte outside ASCII; write the character as \\u{...}");
    codes += byte;
    rest.remove_prefix(1);
  }
  return codes;
}

Term read_string(TermTable& terms, const Lexer& lexer) { return strings::make_text(terms, string_codes(lexer)); }

Term read_character(TermTable& terms, Lexer& lexer) {
  const bool has_digits = lexer.next() == Token::Bits && lexer.text().starts_with("#x");
  const std::optional<char32_t> code = has_digits ? hexadecimal_character(lexer.text().substr(2)) : std::nullopt;
  if (!code) lexer.expected("a character from #x0 to #x2ffff");
  lexer.expect_close();
  return strings::make_text(terms, strings::Codes(1, *code));
}

}  // namespace probant::input
