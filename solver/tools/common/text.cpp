#include "solver/tools/common/text.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstdio>

namespace probant::tools {

namespace {

struct Character {
  char32_t code;
  std::size_t bytes;  // 0 if the text does not start with valid UTF-8
};

Character first_character(std::string_view text) {
  constexpr std::array<char32_t, 5> kMinCode = {0, 0, 0x80, 0x800, 0x10000};
  const auto lead = static_cast<std::uint8_t>(text[0]);
  if (lead < 0x80) return {lead, 1};
  const auto bytes = static_cast<std::size_t>(std::countl_one(lead));
  if (bytes < 2 || bytes > 4 || bytes > text.size()) return {0, 0};
  char32_t code = lead & (0x7F >> bytes);
  for (const char byte : text.substr(1, bytes - 1)) {
    if ((byte & 0xC0) != 0x80) return {0, 0};
    code = code << 6 | (byte & 0x3F);
  }
  const bool is_valid = code >= kMinCode[bytes] && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
  return {code, is_valid ? bytes : 0};
}

/// What moves a cursor, breaks a line, reverses the direction of writing, or may not stand in XML.
bool is_control(char32_t code) {
  return code < 0x20 || (code >= 0x7F && code <= 0x9F) || (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069) || code == 0xFFFE || code == 0xFFFF;
}

std::string hexadecimal(std::uint32_t number, int digits) {
  std::string text;
  while (digits-- > 0) text += "0123456789abcdef"[(number >> (4 * digits)) & 15];
  return text;
}

}  // namespace

std::string printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const auto [code, bytes] = first_character(text);
    const bool is_plain = bytes > 0 && !is_control(code);
    shown += is_plain ? std::string(text.substr(0, bytes)) : "\\x" + hexadecimal(static_cast<std::uint8_t>(text[0]), 2);
    text.remove_prefix(is_plain ? bytes : 1);
  }
  return shown;
}

std::string markup(std::string_view text) {
  std::string shown;
  for (const char byte : printable(text)) {
    switch (byte) {
      case '&': shown += "&amp;"; break;
      case '<': shown += "&lt;"; break;
      case '>': shown += "&gt;"; break;
      case '"': shown += "&quot;"; break;
      case '\'': shown += "&#39;"; break;
      default: shown += byte;
    }
  }
  return shown;
}

std::string json_string(std::string_view text) {
  std::string shown = "\"";
  while (!text.empty()) {
    const auto [code, bytes] = first_character(text);
    if (bytes == 0) {
      shown += "\\\\x" + hexadecimal(static_cast<std::uint8_t>(text[0]), 2);
    } else if (is_control(code)) {
      shown += "\\u" + hexadecimal(code, 4);
    } else {
      shown.append(code == '"' || code == '\\' ? "\\" : "").append(text.substr(0, bytes));
    }
    text.remove_prefix(std::max<std::size_t>(bytes, 1));
  }
  return shown + '"';
}

std::string one_line(std::string_view text, std::size_t most) {
  std::string line;
  for (const char byte : text) {
    const auto code = static_cast<unsigned char>(byte);
    const bool continues_letter = (code & 0xC0U) == 0x80;
    if (line.size() >= most && !continues_letter) return line + "...";
    const bool space = code <= ' ' || code == 0x7F;
    if (!space || (!line.empty() && line.back() != ' ')) line += space ? ' ' : byte;
  }
  if (line.ends_with(' ')) line.pop_back();
  return line;
}

std::string shell_word(std::string_view word) {
  constexpr std::string_view kPlain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./:,@%";
  if (!word.empty() && word.find_first_not_of(kPlain) == std::string_view::npos) return std::string(word);
  std::string quoted = "'";
  for (const char byte : word) quoted.append(byte == '\'' ? "'\\'" : "") += byte;
  return quoted + "'";
}

std::string joined(const std::vector<std::string>& texts, std::string_view separator) {
  std::string all;
  for (const std::string& text : texts) all.append(&text == texts.data() ? "" : separator).append(text);
  return all;
}

std::string decimal(double number, int places) {
  std::array<char, 32> digits{};
  std::snprintf(digits.data(), digits.size(), "%.*f", places, number);
  return digits.data();
}

std::string counted(std::size_t count, std::string_view singular, std::string_view plural) {
  std::string text = std::to_string(count) + " ";
  if (count != 1 && !plural.empty()) return text.append(plural);
  return text.append(singular).append(count == 1 ? "" : "s");
}

std::vector<std::string_view> split_lines(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    lines.push_back(text.substr(0, text.find('\n')));
    text.remove_prefix(std::min(lines.back().size() + 1, text.size()));
  }
  return lines;
}

std::string last_line(std::string_view text) {
  text = text.substr(0, text.find_last_not_of('\n') + 1);
  return std::string(text.substr(text.rfind('\n') + 1));
}

}  // namespace probant::tools
