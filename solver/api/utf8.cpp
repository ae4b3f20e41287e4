#include "solver/api/utf8.hpp"

#include <algorithm>
#include <bit>

namespace probant::api {

std::optional<std::u32string> decode_utf8(std::string_view bytes) {
  std::u32string codes;
  for (std::size_t at = 0; at < bytes.size();) {
    const auto first = static_cast<unsigned char>(bytes[at++]);
    const int ones = std::countl_one(first);
    char32_t code = first & (0xFFU >> ones);
    for (int more = std::min(ones, 4); more > 1 && at < bytes.size(); --more) code = code << 6 | (bytes[at++] & 0x3F);
    codes += code;
  }
  if (encode_utf8(codes) != bytes) return std::nullopt;
  return codes;
}

std::string encode_utf8(std::u32string_view codes) {
  std::string bytes;
  for (const char32_t code : codes) {
    const int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    const unsigned mark = more == 0 ? 0 : 0xFF80U >> more;
    bytes += static_cast<char>(mark | code >> 6 * more);
    for (int place = more - 1; place >= 0; --place) bytes += static_cast<char>(0x80 | (code >> 6 * place & 0x3F));
  }
  return bytes;
}

}  // namespace probant::api
