#include "checker/kernel/source.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

namespace probant::check {

namespace {

constexpr std::size_t kBufferBytes = std::size_t{1} << 16;

/// A zstd file may start with a frame that holds no text. Those have the magic numbers 0x184D2A50 to 0x184D2A5F.
bool starts_with_skippable_frame(std::string_view start) {
  return !start.empty() && (start[0] & 0xF0) == 0x50 && start.substr(1).starts_with("\x2A\x4D\x18");
}

/// The program that turns a file with these first bytes into plain text. Empty if it is plain text.
std::string_view decoder_for(std::string_view start) {
  if (start.starts_with("\x1F\x8B")) return "gzip";
  if (start.starts_with("\xFD\x37zXZ")) return "xz";
  if (start.starts_with("BZh")) return "bzip2";
  if (start.starts_with("\x28\xB5\x2F\xFD") || starts_with_skippable_frame(start)) return "zstd";
  if (start.starts_with("\xFF\xFE") || start.starts_with("\xFE\xFF")) return "iconv";
  return {};
}

}  // namespace

void fail(const std::string& action, int error) { throw FileError(action + ": " + std::strerror(error)); }

Source::Source(const std::string& path) : buffer_(new char[kBufferBytes]), path_(path) {
  descriptor_ = path == "-" ? STDIN_FILENO : open(path.c_str(), O_RDONLY | O_CLOEXEC);
  struct stat status {};
  if (descriptor_ < 0 || fstat(descriptor_, &status) != 0) fail("cannot read " + path, errno);
  file_ = {status.st_dev, status.st_ino};
  regular_ = S_ISREG(status.st_mode);
  if (!regular_) return;
  std::array<char, 8> start{};
  std::ignore = pread(descriptor_, start.data(), start.size(), 0);
  const std::string_view program = decoder_for({start.data(), start.size()});
  if (!program.empty()) decoder_ = start_decoder(program, descriptor_, path);
}

Source::~Source() {
  if (descriptor_ >= 0) close(descriptor_);
}

// If standard input was closed, the other file has taken its number.
bool Source::competes_with(const Source& other) const { return file_ == other.file_ && (!regular_ || path_ == "-"); }

bool Source::refill() {
  if (descriptor_ < 0) return false;
  ssize_t count = 0;
  while ((count = read(descriptor_, buffer_.get(), kBufferBytes)) < 0) {
    if (errno != EINTR) fail("cannot read " + path_, errno);
  }
  at_ = buffer_.get();
  end_ = at_ + count;
  if (delivered_ == 0 && !decoder_ && !decoder_for({at_, end_}).empty()) {
    throw FileError("cannot read " + path_ + ": only a regular file may be compressed or in UTF-16");
  }
  delivered_ += static_cast<u64>(count);
  if (count > 0) return true;
  close(std::exchange(descriptor_, -1));
  if (decoder_) decoder_->finish();
  return false;
}

std::string_view Source::counted_bytes() {
  u64 count = natural();
  if (count <= static_cast<u64>(end_ - at_)) {
    at_ += count;
    return {at_ - count, count};
  }
  spill_.clear();
  for (; count > 0; --count) spill_ += static_cast<char>(byte());
  return spill_;
}

void Source::skip_byte_order_mark() {
  if (!accept(0xEF)) return;
  require(accept(0xBB) && accept(0xBF), "a broken byte-order mark");
  line_start_ = offset();
}

void Source::skip_line() {
  while (peek() != '\n' && peek() != '\r' && peek() != kEnd) ++at_;
}

void Source::decode_rest() {
  if (!decoder_) return;
  decoded_.assign(at_, end_);
  while (refill()) decoded_.append(at_, end_);
  at_ = decoded_.data();
  end_ = at_ + decoded_.size();
}

std::string Source::describe(Position place) const {
  return path_ + ':' + std::to_string(place.line) + ':' + std::to_string(place.column);
}

}  // namespace probant::check
