// SHA-256, as FIPS 180-4 defines it.
#pragma once

#include <string>
#include <string_view>

namespace probant::tools {

/// In lower-case hexadecimal, as `sha256sum` prints it.
std::string sha256(std::string_view bytes);
/// Of the file's bytes as they are, compressed or not. Throws `FileError`.
std::string sha256_of_file(const std::string& path);

}  // namespace probant::tools
