#include "solver/base/system.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>

namespace probant {

namespace {

/// Whether a call that failed should be made again. Waits if the descriptor was handed to us as non-blocking.
bool should_retry(int descriptor, short event) {
  if (errno != EAGAIN) return errno == EINTR;
  pollfd ready{descriptor, event, 0};
  poll(&ready, 1, -1);
  return true;
}

}  // namespace

bool Descriptor::close() { return number_ < 0 || ::close(std::exchange(number_, -1)) == 0; }

Pipe Pipe::make() {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) throw FileError("cannot make a pipe", errno);
  return {Descriptor(ends[0]), Descriptor(ends[1])};
}

bool read_some(int descriptor, std::string& text, std::string_view name) {
  std::array<char, std::size_t{1} << 15> block;
  ssize_t count = 0;
  while ((count = read(descriptor, block.data(), block.size())) < 0) {
    if (!should_retry(descriptor, POLLIN)) throw FileError("cannot read " + std::string(name), errno);
  }
  text.append(block.data(), static_cast<std::size_t>(count));
  return count > 0;
}

void write_all(int descriptor, std::string_view bytes, std::string_view name) {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(count));
    } else if (const int error = errno; !should_retry(descriptor, POLLOUT)) {
      throw FileError("cannot write " + std::string(name), error);
    }
  }
}

std::string temporary_place() {
  const char* chosen = std::getenv("TMPDIR");
  return chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
}

Descriptor make_unnamed_file(const std::string& folder) {
  std::string path = folder + "/.probant-XXXXXX";
  Descriptor file(mkostemp(path.data(), O_CLOEXEC));
  if (const int error = errno; !file.is_open()) throw FileError("cannot write in " + folder, error);
  unlink(path.c_str());
  return file;
}

}  // namespace probant
