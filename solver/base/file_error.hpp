// What a failed call of the system throws.
#pragma once

#include <stdexcept>
#include <string>
#include <system_error>

namespace probant {

/// A file cannot be read or written, or a program cannot be started.
class FileError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
  /// Appends the system's words for the `errno` value.
  FileError(const std::string& action, int error)
      : std::runtime_error(action + ": " + std::generic_category().message(error)) {}
};

}  // namespace probant
