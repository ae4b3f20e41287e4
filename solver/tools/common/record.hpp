// A list of values as one line of text, for what one of our processes tells another.
//
// A type lists its fields once, in a function that takes either class and calls it with them. If that function is its
// static member `fields`, the type can itself be a field.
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
  template <typename Value>
  void put(const std::vector<Value>& values) {
    put(values.size());
    for (const Value& value : values) put(value);
  }
  template <typename Value>
  void put(const Value& value) {
    if constexpr (std::is_class_v<Value>) {
      Value::fields(value, *this);
    } else if constexpr (std::is_enum_v<Value>) {
      put(static_cast<int>(value));
    } else {
      put(std::to_string(value));
    }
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
  template <typename Value>
  void take(std::vector<Value>& values) {
    std::size_t count = 0;
    take(count);
    if (count > rest_.size()) throw BadRecord();
    values.resize(count);
    for (Value& value : values) take(value);
  }
  /// An enumeration names its last value `Last`.
  template <typename Value>
  void take(Value& value) {
    if constexpr (std::is_class_v<Value>) {
      Value::fields(value, *this);
    } else {
      std::string text;
      take(text);
      std::conditional_t<std::is_same_v<Value, bool> || std::is_enum_v<Value>, unsigned, Value> number{};
      if (std::from_chars(text.data(), text.data() + text.size(), number).ec != std::errc()) throw BadRecord();
      if constexpr (std::is_enum_v<Value>) {
        if (number > static_cast<unsigned>(Value::Last)) throw BadRecord();
      }
      value = static_cast<Value>(number);
    }
  }

  std::string_view rest_;
};

}  // namespace probant::tools
