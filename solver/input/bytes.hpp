// Classes of bytes, the same in every locale.
#pragma once

#include <array>
#include <string_view>

namespace probant::input {

constexpr bool is_space(char byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); }
constexpr bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }
constexpr bool is_lower(char byte) { return byte >= 'a' && byte <= 'z'; }
constexpr bool is_upper(char byte) { return byte >= 'A' && byte <= 'Z'; }
constexpr bool is_word_byte(char byte) { return is_lower(byte) || is_upper(byte) || is_digit(byte) || byte == '_'; }
constexpr bool is_line_end(char byte) { return byte == '\n' || byte == '\r'; }

inline constexpr std::array<bool, 256> kSymbolBytes = [] {
  std::array<bool, 256> table{};
  for (const char byte : std::string_view("0123456789~!@$%^&*_-+=<>.?/"))
    table[static_cast<unsigned char>(byte)] = true;
  for (unsigned letter = 0; letter < 26; ++letter) table['a' + letter] = table['A' + letter] = true;
  return table;
}();

/// Whether it may stand in a simple symbol of SMT-LIB.
constexpr bool is_symbol_byte(char byte) { return kSymbolBytes[static_cast<unsigned char>(byte)]; }

}  // namespace probant::input
