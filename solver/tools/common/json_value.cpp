#include "solver/tools/common/json_value.hpp"

#include <algorithm>
#include <charconv>

#include "solver/input/error.hpp"

namespace probant::tools {

class JsonValue::Parser {
 public:
  explicit Parser(std::string_view text) : text_(text) {}

  JsonValue document() {
    JsonValue root = value(0);
    skip_space();
    if (at_ < text_.size()) fail("text follows the JSON value");
    return root;
  }

 private:
  static constexpr int kMaxDepth = 32;  // which bounds the recursion

  [[noreturn]] void fail(const std::string& cause) const { throw input::SyntaxError(cause, at_); }
  void skip_space() { at_ = std::min(text_.find_first_not_of(" \t\r\n", at_), text_.size()); }

  bool accept(std::string_view word) {
    skip_space();
    if (!text_.substr(at_).starts_with(word)) return false;
    at_ += word.size();
    return true;
  }

  void expect(std::string_view word) {
    if (!accept(word)) fail("expected " + input::cite(word));
  }

  JsonValue value(int depth) {
    if (depth > kMaxDepth) fail("the JSON is nested too deeply");
    skip_space();
    JsonValue value;
    value.offset_ = at_;
    if (accept("{")) {
      value.type_ = Type::Object;
      members(value, "}", depth);
    } else if (accept("[")) {
      value.type_ = Type::Array;
      members(value, "]", depth);
    } else if (accept("\"")) {
      value.type_ = Type::String;
      value.text_ = rest_of_string();
    } else if (!accept("null")) {
      value.type_ = accept("true") || accept("false") ? Type::Boolean : Type::Number;
      if (value.type_ == Type::Number) at_ = std::min(text_.find_first_not_of("+-.0123456789Ee", at_), text_.size());
      if (at_ == value.offset_) fail("expected a JSON value");
      value.text_ = text_.substr(value.offset_, at_ - value.offset_);
    }
    return value;
  }

  void members(JsonValue& parent, std::string_view closer, int depth) {
    if (accept(closer)) return;
    do {
      std::string key;
      if (parent.type_ == Type::Object) {
        expect("\"");
        key = rest_of_string();
        expect(":");
      }
      parent.items_.push_back(value(depth + 1));
      parent.items_.back().key_ = std::move(key);
    } while (accept(","));
    expect(closer);
  }

  /// The number in the next `digits` bytes, or -1.
  [[nodiscard]] int hexadecimal(std::size_t start, std::size_t digits) const {
    if (start + digits > text_.size()) return -1;
    unsigned number = 0;
    const char* end = text_.data() + start + digits;
    return std::from_chars(end - digits, end, number, 16).ptr == end ? static_cast<int>(number) : -1;
  }

  int code_unit() {
    const int unit = hexadecimal(at_, 4);
    if (unit < 0) fail("expected four hexadecimal digits");
    at_ += 4;
    return unit;
  }

  void append_code_point(std::string& bytes) {
    int point = code_unit();
    if (point >> 10 == 0xD800 >> 10 && text_.substr(at_).starts_with("\\u")) {
      at_ += 2;
      point = 0x10000 + ((point & 0x3FF) << 10) + (code_unit() & 0x3FF);
    }
    const int followers = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
    bytes += static_cast<char>(followers == 0 ? point : 0xFF80 >> followers | point >> 6 * followers);
    for (int i = followers - 1; i >= 0; --i) bytes += static_cast<char>(0x80 | (point >> 6 * i & 0x3F));
  }

  std::string rest_of_string() {
    constexpr std::string_view kEscapes = "\"\\/bfnrt";
    constexpr std::string_view kEscaped = "\"\\/\b\f\n\r\t";
    std::string bytes;
    while (true) {
      const std::size_t stop = text_.find_first_of("\"\\", at_);
      if (stop == std::string_view::npos) fail("a string is never closed");
      bytes += text_.substr(at_, stop - at_);
      at_ = stop + 1;
      if (text_[stop] == '"') return bytes;
      const std::string_view rest = text_.substr(at_);
      if (rest.starts_with("\\x") && hexadecimal(at_ + 2, 2) >= 0x80) {
        bytes += static_cast<char>(hexadecimal(at_ + 2, 2));
        at_ += 4;
      } else if (rest.starts_with('u')) {
        ++at_;
        append_code_point(bytes);
      } else {
        if (rest.empty() || kEscapes.find(rest[0]) == std::string_view::npos) fail("an unknown escape");
        bytes += kEscaped[kEscapes.find(text_[at_++])];
      }
    }
  }

  std::string_view text_;
  std::size_t at_ = 0;
};

JsonValue JsonValue::parse(std::string_view text) { return Parser(text).document(); }

void JsonValue::fail(const std::string& cause) const { throw input::SyntaxError(cause, offset_); }

void JsonValue::require(Type type, std::string_view what) const {
  if (type_ != type && !is_null()) fail("expected " + std::string(what));
}

const JsonValue& JsonValue::operator[](std::string_view key) const {
  static const JsonValue absent;
  require(Type::Object, "an object");
  const auto member = std::ranges::find(items_, key, &JsonValue::key_);
  return member == items_.end() ? absent : *member;
}

const std::vector<JsonValue>& JsonValue::items() const {
  require(Type::Array, "an array");
  return items_;
}

const std::string& JsonValue::string() const {
  require(Type::String, "a string");
  return text_;
}

std::vector<std::string> JsonValue::strings() const {
  std::vector<std::string> all;
  all.reserve(items().size());
  for (const JsonValue& item : items_) all.push_back(item.string());
  return all;
}

std::uint64_t JsonValue::natural() const {
  require(Type::Number, "a natural number");
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(text_.data(), text_.data() + text_.size(), number);
  if (!is_null() && (error != std::errc() || end != text_.data() + text_.size())) fail("expected a natural number");
  return number;
}

double JsonValue::number() const {
  require(Type::Number, "a number");
  double number = 0;
  const auto [end, error] = std::from_chars(text_.data(), text_.data() + text_.size(), number);
  if (!is_null() && (error != std::errc() || end != text_.data() + text_.size())) fail("expected a number");
  return number;
}

bool JsonValue::boolean() const {
  require(Type::Boolean, "true or false");
  return text_ == "true";
}

}  // namespace probant::tools
