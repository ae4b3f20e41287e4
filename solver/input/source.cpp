#include "solver/input/source.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <utility>

#include "solver/base/child.hpp"
#include "solver/input/bytes.hpp"
#include "solver/input/error.hpp"

namespace probant::input {

namespace {

/// A program that turns a file with these first bytes into plain text.
struct Decoder {
  std::string_view magic;
  std::string_view extension;
  std::array<std::string_view, 3> command;
  bool only_warns = false;  // it exits with 0 after dropping a stream whose start is damaged
};

constexpr std::string_view kZstdMagic = "\x28\xB5\x2F\xFD";

constexpr std::array<Decoder, 6> kDecoders = {{
    {"\x1F\x8B", ".gz", {"gzip", "-d", "-c"}},
    {"\xFD\x37zXZ", ".xz", {"xz", "-d", "-c"}},
    {"BZh", ".bz2", {"bzip2", "-d", "-c"}, true},
    {kZstdMagic, ".zst", {"zstd", "-dcq", "--long=31"}},
    {"\xFF\xFE", "", {"iconv", "-fUTF-16", "-tUTF-8"}},
    {"\xFE\xFF", "", {"iconv", "-fUTF-16", "-tUTF-8"}},
}};

/// Decoders take flags from these, and some flags silence a warning or stop after the first stream.
constexpr std::string_view kDecoderVariables[] = {"GZIP", "BZIP", "BZIP2", "XZ_OPT", "XZ_DEFAULTS"};

/// A zstd file may start with a frame that holds no text. Those have the magic numbers 0x184D2A50 to 0x184D2A5F.
bool starts_with_skippable_frame(std::string_view start) {
  return !start.empty() && (start[0] & 0xF0) == 0x50 && start.substr(1).starts_with("\x2A\x4D\x18");
}

/// The first line that says something.
std::string first_line_of(std::string_view text) {
  const auto* begin = std::ranges::find_if_not(text, is_space);
  return {begin, std::find_if(begin, text.end(), is_line_end)};
}

const Decoder* find_decoder(std::string_view start) {
  if (starts_with_skippable_frame(start)) start = kZstdMagic;
  const auto* found = std::ranges::find_if(kDecoders, [&](const Decoder& row) { return start.starts_with(row.magic); });
  return found == kDecoders.end() ? nullptr : found;
}

}  // namespace

Source::Source(const std::string& path) : name_(path) {
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat status {};
  if (!file.is_open() || fstat(file.number(), &status) != 0) throw FileError("cannot read " + path, errno);
  const bool seekable = S_ISREG(status.st_mode) && status.st_size > 0;
  // These names mean something else in another process.
  regular_ = seekable && !path.starts_with("/dev/fd/") && !path.starts_with("/proc/") && path != "/dev/stdin";
  if (!seekable || (!decode(file.number()) && !map(file.number(), static_cast<std::size_t>(status.st_size)))) {
    while (read_some(file.number(), owned_, path)) {
    }
    decode_owned();
  }
  text_ = without_byte_order_mark(mapping_ != nullptr ? text_ : owned_);
}

Source::Source(std::string name, std::string text) : name_(std::move(name)), owned_(std::move(text)) {
  decode_owned();
  text_ = without_byte_order_mark(owned_);
}

Source::~Source() {
  if (mapping_ != nullptr) munmap(mapping_, mapped_bytes_);
}

bool Source::map(int descriptor, std::size_t size) {
  // The file lies over a region of zeros that is one byte longer, which gives the closing zero at any size.
  void* region = mmap(nullptr, size + 1, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (region == MAP_FAILED) return false;
  if (mmap(region, size, PROT_READ, MAP_PRIVATE | MAP_FIXED, descriptor, 0) == MAP_FAILED) {
    munmap(region, size + 1);
    return false;
  }
  mapping_ = region;
  mapped_bytes_ = size + 1;
  text_ = {static_cast<const char*>(region), size};
  return true;
}

bool Source::decode(int descriptor) {
  std::array<char, 8> start{};
  if (pread(descriptor, start.data(), start.size(), 0) < 0) throw FileError("cannot read " + name_, errno);
  const Decoder* decoder = find_decoder({start.data(), start.size()});
  if (decoder == nullptr) return false;
  Pipe output = Pipe::make();
  Pipe errors = Pipe::make();
  fcntl(errors.writing.number(), F_SETFL, O_NONBLOCK);  // it is read last, so it must not hold the decoder up
  Child child;
  child.start(
      {{decoder->command.begin(), decoder->command.end()},
       {{descriptor, STDIN_FILENO}, {output.writing.number(), STDOUT_FILENO}, {errors.writing.number(), STDERR_FILENO}},
       kDecoderVariables});
  output.writing.close();
  errors.writing.close();
  while (read_some(output.reading.number(), owned_, name_)) {
  }
  std::string complaint;
  while (read_some(errors.reading.number(), complaint, name_)) {
  }
  const bool code_tells_all = !decoder->only_warns && Child::has_exit_codes();
  if (child.wait().code == 0 && (code_tells_all || complaint.empty())) return true;
  throw SyntaxError(name_ + ": " + std::string(decoder->command[0]) + " cannot decode it" +
                    (complaint.empty() ? "" : ": " + first_line_of(complaint)));
}

/// For what came through a pipe. A file without a name hands it to the decoder.
void Source::decode_owned() {
  if (!is_encoded(owned_)) return;
  const std::string folder = temporary_place();
  const Descriptor file = make_unnamed_file(folder);
  const int descriptor = file.number();
  write_all(descriptor, std::exchange(owned_, {}), "a temporary file in " + folder);
  lseek(descriptor, 0, SEEK_SET);
  decode(descriptor);
}

void Source::release_pages(std::size_t offset) {
  const std::size_t end = offset / kReleaseBytes * kReleaseBytes;
  if (mapping_ != nullptr) madvise(static_cast<char*>(mapping_) + released_, end - released_, MADV_DONTNEED);
  released_ = end;
}

bool is_encoded(std::string_view start) { return find_decoder(start) != nullptr; }

std::string_view without_byte_order_mark(std::string_view text) {
  return text.starts_with("\xEF\xBB\xBF") ? text.substr(3) : text;
}

std::string extension_of(std::string_view name) {
  std::string lower(name);
  for (char& letter : lower) letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  for (const Decoder& decoder : kDecoders) {
    if (lower.ends_with(decoder.extension)) lower.resize(lower.size() - decoder.extension.size());
  }
  const std::size_t dot = lower.find_last_of("./");
  return dot == std::string::npos || lower[dot] == '/' ? "" : lower.substr(dot);
}

}  // namespace probant::input
