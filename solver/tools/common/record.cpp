#include "solver/tools/common/record.hpp"

namespace probant::tools {

void RecordWriter::put(const std::string& text) {
  for (const char byte : text) {
    if (byte == '\\' || byte == '\t' || byte == '\n') text_ += '\\';
    text_ += byte == '\t' ? 't' : byte == '\n' ? 'n' : byte;
  }
  text_ += '\t';
}

void RecordReader::take(std::string& text) {
  const std::size_t end = rest_.find('\t');
  if (end == std::string_view::npos) throw BadRecord();
  text.clear();
  for (std::size_t at = 0; at < end; ++at) {
    const bool escaped = rest_[at] == '\\';
    if (escaped) ++at;
    text += escaped && rest_[at] == 't' ? '\t' : escaped && rest_[at] == 'n' ? '\n' : rest_[at];
  }
  rest_.remove_prefix(end + 1);
}

}  // namespace probant::tools
