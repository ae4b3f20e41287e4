// What the readers throw.
#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

#include "solver/base/file_error.hpp"

namespace probant::input {

/// A fault in the input. It holds a byte offset, so that no reader has to count lines until something goes wrong.
class SyntaxError : public std::runtime_error {
 public:
  static constexpr std::size_t kNowhere = SIZE_MAX;

  explicit SyntaxError(const std::string& cause, std::size_t at = kNowhere) : std::runtime_error(cause), offset(at) {}

  std::size_t offset;
};

/// Counted from 1; columns count bytes.
struct Position {
  std::uint64_t line = 1;
  std::uint64_t column = 1;

  [[nodiscard]] Position after(std::string_view text) const;
  /// As `name:line:column`.
  [[nodiscard]] std::string describe(std::string_view name) const;
};

/// A piece of the input as a message shows it: in quotes, on one line, and cut if it is long.
std::string cite(std::string_view text);

}  // namespace probant::input
