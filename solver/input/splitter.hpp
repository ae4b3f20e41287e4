// Cuts the bytes of a dialogue, as they arrive, into pieces that hold whole commands.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

namespace probant::input {

class Splitter {
 public:
  /// Removes from `buffer`, and returns, its longest start that ends between commands. Between calls the buffer may
  /// only grow; each byte is looked at once.
  std::string take(std::string& buffer);

 private:
  enum class Within : std::uint8_t { Code, Comment, Bars, Quotes };

  /// Returns whether a piece may end after this byte.
  bool step(char byte);

  Within within_ = Within::Code;
  std::size_t depth_ = 0;
  std::size_t scanned_ = 0;
};

}  // namespace probant::input
