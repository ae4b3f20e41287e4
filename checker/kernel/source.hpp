// A stream of bytes. It waits for a byte only when that byte is asked for, so it can follow a dialogue over a pipe.
#pragma once

#include "checker/kernel/common.hpp"

namespace probant::check {

constexpr bool is_digit(int byte) { return byte >= '0' && byte <= '9'; }
constexpr bool is_space(int byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); }

/// A running program that turns a file into plain text.
struct Decoder {
  virtual ~Decoder() = default;
  /// After its last byte: requires that it has decoded the whole file.
  virtual void finish() = 0;
};

/// Runs the program on the open file, and replaces `descriptor` by that of its output (theories/compression).
std::unique_ptr<Decoder> start_decoder(std::string_view program, int& descriptor, const std::string& path);
/// Throws a FileError with the system's words for the error.
[[noreturn]] void fail(const std::string& action, int error);

class Source {
 public:
  static constexpr int kEnd = -1;
  struct Position {
    u32 line, column;
  };

  /// Opens a file, or standard input for "-". A compressed file is read through the system's decompressor.
  explicit Source(const std::string& path);
  /// Reads text in memory, which must outlive the source.
  explicit Source(std::string_view text) : at_(text.data()), end_(text.data() + text.size()) {}
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  ~Source();

  int peek() { return at_ != end_ || refill() ? static_cast<unsigned char>(*at_) : kEnd; }

  bool accept(int byte) {
    if (peek() != byte) return false;
    ++at_;
    return true;
  }

  /// Takes the next byte of a text, and counts lines.
  int advance() {
    const int byte = peek();
    if (byte != kEnd) ++at_;
    if (byte == '\n') {
      ++line_;
      line_start_ = offset();
    }
    return byte;
  }

  void skip_space() {
    while (is_space(peek())) advance();
  }

  /// Takes bytes of one line while they are `wanted`. The view lasts until the source is used again.
  template <class Predicate>
  std::string_view take_while(Predicate wanted) {
    const char* stop = at_;
    while (stop != end_ && wanted(static_cast<unsigned char>(*stop))) ++stop;
    const std::string_view text(at_, stop);
    at_ = stop;
    if (stop != end_) return text;
    spill_ = text;
    while (peek() != kEnd && wanted(peek())) spill_ += *at_++;
    return spill_;
  }

  unsigned char byte() {
    require(peek() != kEnd, "the certificate is cut short");
    return static_cast<unsigned char>(*at_++);
  }

  /// An unsigned LEB128 number.
  u64 natural() {
    u64 value = 0;
    for (unsigned shift = 0;; shift += 7) {
      const u64 next = byte();
      require(shift < 63 || next <= 1, "a natural has more than 64 bits");
      value |= (next & 0x7F) << shift;
      if (next < 0x80) return value;
    }
  }

  /// A length and as many bytes. The view lasts until the source is used again.
  std::string_view counted_bytes();
  void skip_byte_order_mark();
  /// Up to a line feed or a carriage return.
  void skip_line();
  /// Runs the decompressor to its end, since a damaged file may show only in the checksum there.
  void decode_rest();

  [[nodiscard]] bool is_regular_file() const { return regular_; }
  /// Whether each could take bytes away from the other, as with one pipe under two names.
  [[nodiscard]] bool competes_with(const Source& other) const;
  [[nodiscard]] Position position() const { return {line_, static_cast<u32>(offset() - line_start_ + 1)}; }
  [[nodiscard]] std::string describe(Position place) const;

 private:
  [[nodiscard]] u64 offset() const { return delivered_ - static_cast<u64>(end_ - at_); }
  bool refill();

  const char* at_ = nullptr;
  const char* end_ = nullptr;
  std::unique_ptr<char[]> buffer_;
  std::string spill_;  // bytes that lay across the end of the buffer
  std::string decoded_;
  std::string path_;
  int descriptor_ = -1;
  std::unique_ptr<Decoder> decoder_;
  std::pair<u64, u64> file_;  // its device and inode
  bool regular_ = false;
  u64 delivered_ = 0;
  u64 line_start_ = 0;
  u32 line_ = 1;
};

}  // namespace probant::check
