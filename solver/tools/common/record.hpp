// A list of values as one line of text, for what one of our processes tells another.
//
// A type lists its fields once, in a function that takes either class and calls it with them.
#pragma once

#include <charconv>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace probant::tools {

class BadRecord : public std::runtime_error {
 public:
  BadRecord() : std::runtime_error("a damaged record") {}
};

class RecordWriter {
 public:
  template <typename... Values>
  void operator()(const Values&... values) {
    (put(values), ...);
  }
  /// With its line break, and no other.
  [[nodiscard]] std::string line() const { return text_ + '\n'; }

 private:
  void put(const std::string& text);
  void put(const std::vector<std::string>& texts);
  template <typename Number>
  void put(Number number) {
    put(std::to_string(number));
  }

  std::string text_;
};

/// Throws `BadRecord`.
class RecordReader {
 public:
  explicit RecordReader(std::string_view line) : rest_(line) {}

  template <typename... Values>
  void operator()(Values&... values) {
    (take(values), ...);
  }

 private:
  void take(std::string& text);
  void take(std::vector<std::string>& texts);
  template <typename Number>
  void take(Number& number) {
    std::string text;
    take(text);
    std::conditional_t<std::is_same_v<Number, bool>, int, Number> value{};
    if (std::from_chars(text.data(), text.data() + text.size(), value).ec != std::errc()) throw BadRecord();
    number = static_cast<Number>(value);
  }

  std::string_view rest_;
};

}  // namespace probant::tools
