// File names and messages may hold any bytes. These functions keep them plain text wherever they are shown.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace probant::tools::gate {

/// One line of valid UTF-8, in which control characters and stray bytes stand as `\xNN`.
std::string printable(std::string_view text);
/// `printable`, for the content or a quoted attribute of XML or HTML.
std::string markup(std::string_view text);
/// With its quotes. Bytes that are not UTF-8 stand as `\xNN`.
std::string json_string(std::string_view text);

std::string decimal(double number, int places);
/// As in `1 problem` and `2 problems`.
std::string counted(std::size_t count, std::string_view noun);

}  // namespace probant::tools::gate
