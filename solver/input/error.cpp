#include "solver/input/error.hpp"

#include <algorithm>

namespace probant::input {

Position Position::after(std::string_view text) const {
  const std::size_t last_break = text.rfind('\n');
  if (last_break == std::string_view::npos) return {line, column + text.size()};
  return {line + static_cast<std::uint64_t>(std::count(text.begin(), text.end(), '\n')), text.size() - last_break};
}

std::string Position::describe(std::string_view name) const {
  return std::string(name) + ':' + std::to_string(line) + ':' + std::to_string(column);
}

std::string cite(std::string_view text) {
  constexpr std::size_t kMaxLength = 80;
  std::string shown = "'";
  for (const char byte : text.substr(0, kMaxLength)) shown += static_cast<unsigned char>(byte) < ' ' ? '?' : byte;
  return shown + (text.size() > kMaxLength ? "...'" : "'");
}

}  // namespace probant::input
