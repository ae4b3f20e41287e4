// Numbers in and out of bytes, shared by the tools for all proof formats.
#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <string>
#include <string_view>

#include "proofs/sink.hpp"
#include "proofs/step.hpp"

namespace probant::proof {

inline void append_natural(std::string& out, std::uint64_t value) {
  for (; value >= 0x80; value >>= 7) out += static_cast<char>(value | 0x80);
  out += static_cast<char>(value);
}

template <class Integer>
void append_decimal(std::string& out, Integer value) {
  std::array<char, 24> digits;
  out.append(digits.data(), std::to_chars(digits.begin(), digits.end(), value).ptr - digits.data());
}

/// Hands `text` to the sink and empties it.
inline void drain(std::string& text, Sink& sink) {
  if (!text.empty()) sink.write({reinterpret_cast<const std::uint8_t*>(text.data()), text.size()});
  text.clear();
}

inline void drain_if_full(std::string& text, Sink& sink) {
  if (text.size() >= std::size_t{1} << 16) drain(text, sink);
}

inline std::string_view as_text(std::span<const std::uint8_t> bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

constexpr bool is_blank(char byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); }

/// A position in a proof that lies in memory.
struct Scanner {
  std::string_view bytes;
  bool binary = false;
  std::size_t at = 0;

  [[nodiscard]] bool at_end() const { return at == bytes.size(); }
  [[nodiscard]] bool sees(char byte) const { return !at_end() && bytes[at] == byte; }

  bool accept(std::string_view start) {
    if (!bytes.substr(at).starts_with(start)) return false;
    at += start.size();
    return true;
  }

  [[noreturn]] void fail(std::string_view reason) const {
    const std::string_view before = bytes.substr(0, at);
    const std::string place = binary ? "byte " + std::to_string(at)
                                     : "line " + std::to_string(std::ranges::count(before, '\n') + 1) + ", column " +
                                           std::to_string(at - before.rfind('\n'));
    throw ProofError(place + ": " + std::string(reason));
  }

  std::uint8_t byte() {
    if (at_end()) fail("the proof is cut short");
    return static_cast<std::uint8_t>(bytes[at++]);
  }

  std::uint64_t natural() {
    std::uint64_t value = 0;
    for (unsigned shift = 0;; shift += 7) {
      const std::uint64_t next = byte();
      if (shift == 63 && next > 1) fail("a natural has more than 64 bits");
      value |= (next & 0x7F) << shift;
      if (next < 0x80) return value;
    }
  }

  template <class Integer>
  Integer decimal() {
    Integer value = 0;
    const auto [stop, error] = std::from_chars(bytes.data() + at, bytes.data() + bytes.size(), value);
    if (error != std::errc()) fail(at_end() ? "the proof is cut short" : "expected a number");
    at = static_cast<std::size_t>(stop - bytes.data());
    return value;
  }

  /// Skips white space, and comments that run from `comment` to the end of the line.
  void skip_blanks(char comment) {
    while (!at_end() && (is_blank(bytes[at]) || bytes[at] == comment)) {
      at = bytes[at] == comment ? std::min(bytes.find('\n', at), bytes.size()) : at + 1;
    }
  }
};

}  // namespace probant::proof
