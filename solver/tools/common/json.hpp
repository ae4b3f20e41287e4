// Writes JSON, value by value. Commas, line breaks and the nesting are its business.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace probant::tools {

class JsonWriter {
 public:
  enum class Spacing : std::uint8_t {
    Tight,   // none
    Spaced,  // after each comma and colon
    Lines,   // each member on a line of its own
  };

  /// `spacing` is for each object and array that is given none.
  explicit JsonWriter(Spacing spacing) : spacing_(spacing) {}

  JsonWriter& object() { return object(spacing_); }
  JsonWriter& object(Spacing spacing) { return open('{', '}', spacing); }
  JsonWriter& array() { return array(spacing_); }
  JsonWriter& array(Spacing spacing) { return open('[', ']', spacing); }
  /// Of the innermost object or array.
  JsonWriter& end();

  /// In an object, before each value.
  JsonWriter& key(std::string_view name);
  /// Bytes that are not UTF-8 stand as `\xNN`.
  JsonWriter& string(std::string_view value);
  JsonWriter& string_or_null(std::string_view value) { return value.empty() ? null() : string(value); }
  JsonWriter& strings(const std::vector<std::string>& values);
  JsonWriter& null() { return put("null"); }
  JsonWriter& number(std::uint64_t value) { return put(std::to_string(value)); }
  JsonWriter& decimal(double value, int places);
  JsonWriter& boolean(bool value) { return put(value ? "true" : "false"); }

  /// Once all is ended: the text, with a line break after it.
  std::string finish();

 private:
  struct Level {
    char closer;
    Spacing spacing;
    bool is_empty = true;
  };

  JsonWriter& open(char opener, char closer, Spacing spacing);
  JsonWriter& put(std::string_view text);
  void break_line();

  Spacing spacing_;
  std::vector<Level> levels_;
  bool follows_key_ = false;
  std::string text_;
};

}  // namespace probant::tools
