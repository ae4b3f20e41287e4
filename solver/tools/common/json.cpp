#include "solver/tools/common/json.hpp"

#include <cassert>
#include <utility>

#include "solver/tools/common/text.hpp"

namespace probant::tools {

void JsonWriter::break_line() { text_.append("\n").append(2 * levels_.size(), ' '); }

/// After what must part it from the member before.
JsonWriter& JsonWriter::put(std::string_view text) {
  if (!std::exchange(follows_key_, false) && !levels_.empty()) {
    Level& level = levels_.back();
    if (!std::exchange(level.is_empty, false)) text_ += level.spacing == Spacing::Spaced ? ", " : ",";
    if (level.spacing == Spacing::Lines) break_line();
  }
  text_ += text;
  return *this;
}

JsonWriter& JsonWriter::open(char opener, char closer, Spacing spacing) {
  put({&opener, 1});
  levels_.push_back({closer, spacing});
  return *this;
}

JsonWriter& JsonWriter::end() {
  assert(!levels_.empty() && !follows_key_);
  const Level level = levels_.back();
  levels_.pop_back();
  if (level.spacing == Spacing::Lines) break_line();
  text_ += level.closer;
  return *this;
}

JsonWriter& JsonWriter::key(std::string_view name) {
  assert(!levels_.empty() && levels_.back().closer == '}' && !follows_key_);
  string(name);
  text_ += levels_.back().spacing == Spacing::Tight ? ":" : ": ";
  follows_key_ = true;
  return *this;
}

JsonWriter& JsonWriter::string(std::string_view value) { return put(json_string(value)); }
JsonWriter& JsonWriter::strings(const std::vector<std::string>& values) {
  array();
  for (const std::string& value : values) string(value);
  return end();
}

JsonWriter& JsonWriter::decimal(double value, int places) { return put(tools::decimal(value, places)); }

std::string JsonWriter::finish() {
  assert(levels_.empty());
  return std::exchange(text_, {}) + '\n';
}

}  // namespace probant::tools
