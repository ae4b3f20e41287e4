// Where the bytes of a binary certificate go: a file, a pipe, or a translation into another format.
#pragma once

#include <cstdint>
#include <span>

namespace probant::proof {

class Sink {
 public:
  Sink() = default;
  Sink(const Sink&) = delete;
  Sink& operator=(const Sink&) = delete;
  virtual ~Sink() = default;

  /// Takes whole steps; the first call starts with the header.
  virtual void write(std::span<const std::uint8_t> steps) = 0;
  /// Forgets all that was written, if it can, so that the certificate may start again.
  virtual bool rewind() { return false; }
};

}  // namespace probant::proof
