// File descriptors that clean up after themselves.
#pragma once

#include <string>
#include <string_view>
#include <utility>

#include "solver/base/file_error.hpp"

namespace probant {

class Descriptor {
 public:
  Descriptor() = default;
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() { close(); }

  [[nodiscard]] int number() const { return number_; }
  [[nodiscard]] bool is_open() const { return number_ >= 0; }
  /// Returns false if the system reports an error, as it may for an earlier write.
  bool close();

 private:
  int number_ = -1;
};

/// No child inherits either end unless it is handed to it.
struct Pipe {
  static Pipe make();

  Descriptor reading;
  Descriptor writing;
};

/// Appends what one `read` gives; returns false at the end of the input. `name` is for the error.
bool read_some(int descriptor, std::string& text, std::string_view name);
void write_all(int descriptor, std::string_view bytes, std::string_view name);

/// TMPDIR, or else /tmp.
std::string temporary_place();
/// A file that has no name in the folder, so that it goes with this process however that ends.
Descriptor make_unnamed_file(const std::string& folder);

}  // namespace probant
