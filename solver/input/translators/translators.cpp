#include "solver/input/translators/translators.hpp"

#include <algorithm>

#include "solver/input/bytes.hpp"

namespace probant::input {

TranslationError with_place(const TranslationError& error, const Source& source) {
  if (error.offset == SyntaxError::kNowhere) return error;
  const Position place = Position().after(source.text().substr(0, error.offset));
  return {error.fault, place.describe(source.name()) + ": " + error.what()};
}

void fail_expecting(std::string_view what, std::string_view text, std::size_t offset, std::size_t length) {
  std::string cause = "expected " + std::string(what);
  const auto byte = static_cast<unsigned char>(offset < text.size() ? text[offset] : 0);
  if (offset >= text.size()) {
    cause += ", but the input ends";
  } else if (is_line_end(text[offset])) {
    cause += ", but the line ends";
  } else if (byte == 0) {
    cause += ", not a zero byte; UTF-16 is read only with a byte-order mark";
  } else if (length == 1 && (byte < ' ' || byte > '~')) {
    constexpr std::string_view kHex = "0123456789ABCDEF";
    cause += std::string(", not the byte 0x") + kHex[byte / 16] + kHex[byte % 16];
  } else {
    cause += ", not " + cite(text.substr(offset, length));
  }
  throw TranslationError(Fault::Syntax, cause, offset);
}

std::size_t end_of_line(std::string_view text, std::size_t offset) {
  return static_cast<std::size_t>(std::find_if(text.begin() + offset, text.end(), is_line_end) - text.begin());
}

std::string_view without_leading_zeros(std::string_view number) {
  while (number.size() > 1 && number[0] == '0' && is_digit(number[1])) number.remove_prefix(1);
  return number;
}

}  // namespace probant::input
