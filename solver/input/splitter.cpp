#include "solver/input/splitter.hpp"

#include "solver/input/bytes.hpp"

namespace probant::input {

std::string Splitter::take(std::string& buffer) {
  std::size_t length = 0;
  while (scanned_ < buffer.size()) {
    if (step(buffer[scanned_++])) length = scanned_;
  }
  std::string piece = buffer.substr(0, length);
  buffer.erase(0, length);
  scanned_ -= length;
  return piece;
}

bool Splitter::step(char byte) {
  if (within_ != Within::Code) {
    const bool line_ends = within_ == Within::Comment && (byte == '\n' || byte == '\r');
    if (line_ends || (within_ == Within::Bars && byte == '|') || (within_ == Within::Quotes && byte == '"')) {
      within_ = Within::Code;
    }
    return line_ends && depth_ == 0;
  }
  switch (byte) {
    case '(': ++depth_; return false;
    case ')': return depth_ == 0 || --depth_ == 0;
    case ';': within_ = Within::Comment; return false;
    case '|': within_ = Within::Bars; return false;
    case '"': within_ = Within::Quotes; return false;
    default: return depth_ == 0 && is_space(byte);
  }
}

}  // namespace probant::input
