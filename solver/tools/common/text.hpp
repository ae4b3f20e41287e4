// Text for people and for other programs. File names and messages may hold any bytes, and stay plain text here.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace probant::tools {

/// One line of valid UTF-8, in which control characters and stray bytes stand as `\xNN`.
std::string printable(std::string_view text);
/// `printable`, for the content or a quoted attribute of XML or HTML.
std::string markup(std::string_view text);
/// With its quotes. Bytes that are not UTF-8 stand as `\xNN`.
std::string json_string(std::string_view text);
/// Fit for one line of a terminal: control bytes become spaces, and a long text is cut.
std::string one_line(std::string_view text, std::size_t most = 160);
/// As one word of a POSIX shell; in quotes only if it needs them.
std::string shell_word(std::string_view word);
std::string joined(const std::vector<std::string>& texts, std::string_view separator);

std::string decimal(double number, int places);
/// As in `1 query` and `2 queries`. The plural is by default the singular and an `s`.
std::string counted(std::size_t count, std::string_view singular, std::string_view plural = "");

/// Without their line breaks. A last line need not have one.
std::vector<std::string_view> split_lines(std::string_view text);
/// The last line that is not empty.
std::string last_line(std::string_view text);

}  // namespace probant::tools
