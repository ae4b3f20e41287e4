// A whole input in memory: mapped if it is a plain file, else read, and decoded if it is compressed or UTF-16.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "solver/input/format.hpp"

namespace probant::input {

class Source {
 public:
  explicit Source(const std::string& path);
  /// A text that has no file.
  Source(std::string name, std::string text);
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  ~Source();

  [[nodiscard]] const std::string& name() const { return name_; }
  /// Without a byte-order mark. A zero byte follows it, at which a reader's loops stop.
  [[nodiscard]] std::string_view text() const { return text_; }
  /// Whether another program that opens `name` reads the same text.
  [[nodiscard]] bool is_regular_file() const { return regular_; }
  /// Says that the text before `offset` has been read, so that its pages may leave memory. It stays readable.
  void release_before(std::size_t offset) {
    if (offset >= released_ + kReleaseBytes) release_pages(offset);
  }

 private:
  static constexpr std::size_t kReleaseBytes = std::size_t{1} << 20;

  bool map(int descriptor, std::size_t size);
  bool decode(int descriptor);
  void decode_owned();
  void release_pages(std::size_t offset);

  std::string name_;
  std::string owned_;
  std::string_view text_;
  void* mapping_ = nullptr;
  std::size_t mapped_bytes_ = 0;
  std::size_t released_ = 0;
  bool regular_ = false;
};

/// Whether a text that starts so is compressed or in UTF-16.
bool is_encoded(std::string_view start);
std::string_view without_byte_order_mark(std::string_view text);
/// In lower case and with its dot; that of a compressor is passed over.
std::string extension_of(std::string_view name);

}  // namespace probant::input
