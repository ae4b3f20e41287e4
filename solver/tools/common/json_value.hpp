// Reads JSON (RFC 8259) into a tree. It is meant for our own files, also after another program has reformatted them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace probant::tools {

/// An accessor gives nothing (0, false, empty) for `null` and for an absent member, and throws `input::SyntaxError`,
/// with the value's offset, for a value of another type.
class JsonValue {
 public:
  /// Throws `input::SyntaxError`.
  static JsonValue parse(std::string_view text);

  [[nodiscard]] bool is_null() const { return type_ == Type::Null; }
  [[nodiscard]] const JsonValue& operator[](std::string_view key) const;
  [[nodiscard]] const std::vector<JsonValue>& items() const;
  /// `\xNN` stands for a byte from 128 on, as `JsonWriter` has it.
  [[nodiscard]] const std::string& string() const;
  [[nodiscard]] std::vector<std::string> strings() const;
  [[nodiscard]] std::uint64_t natural() const;
  [[nodiscard]] double number() const;
  [[nodiscard]] bool boolean() const;
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  enum class Type : std::uint8_t { Null, Boolean, Number, String, Array, Object };
  class Parser;

  void require(Type type, std::string_view what) const;

  Type type_ = Type::Null;
  std::size_t offset_ = 0;
  std::string key_;  // of a member
  std::string text_;
  std::vector<JsonValue> items_;
};

}  // namespace probant::tools
