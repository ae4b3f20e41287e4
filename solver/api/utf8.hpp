// The library's strings are UTF-8. Every code of SMT-LIB has an encoding there, also the halves of surrogate pairs.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace probant::api {

/// None for a byte that is out of place, and for an encoding that is longer than needed.
std::optional<std::u32string> decode_utf8(std::string_view bytes);
std::string encode_utf8(std::u32string_view codes);

}  // namespace probant::api
