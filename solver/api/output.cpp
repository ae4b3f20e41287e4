#include "solver/api/output.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>

#include "proofs/bytes.hpp"
#include "solver/input/error.hpp"

namespace probant::api {

namespace {

constexpr mode_t kUsualMode = 0666;
constexpr std::size_t kChannelBytes = std::size_t{1} << 16;

/// The descriptor of the standard stream that `path` names, or -1. Opening it anew would lose its position.
int standard_stream(const std::string& path) {
  if (path == "-" || path == "/dev/stdout" || path == "/dev/fd/1") return STDOUT_FILENO;
  return path == "/dev/stderr" || path == "/dev/fd/2" ? STDERR_FILENO : -1;
}

}  // namespace

OutputFile::OutputFile(const std::string& path) : path_(path) {
  struct stat status {};
  if (const int stream = standard_stream(path); stream >= 0) {
    file_ = Descriptor(fcntl(stream, F_DUPFD_CLOEXEC, 0));
  } else if (stat(path.c_str(), &status) != 0) {
    open_temporary();
  } else if (!S_ISREG(status.st_mode) || path.starts_with("/dev/fd/") || path.starts_with("/proc/")) {
    file_ = Descriptor(open(path.c_str(), O_WRONLY | O_TRUNC | O_CLOEXEC));
  } else if (std::array<char, PATH_MAX> target;
             access(path.c_str(), W_OK) == 0 && realpath(path.c_str(), target.data()) != nullptr) {
    path_ = target.data();  // a link stays a link
    old_mode_ = status.st_mode & ACCESSPERMS;
    open_temporary();
  }
  if (const int error = errno; !file_.is_open()) throw FileError("cannot write " + path, error);
}

void OutputFile::open_temporary() {
  const std::string folder = path_.substr(0, path_.rfind('/') + 1);
  for (unsigned attempt = 0; !file_.is_open() && (attempt == 0 || errno == EEXIST); ++attempt) {
    temporary_ = folder + ".probant-" + std::to_string(getpid()) + "-" + std::to_string(attempt) + ".part";
    create_temporary();
  }
}

void OutputFile::create_temporary() {
  file_ = Descriptor(open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, old_mode_.value_or(kUsualMode)));
  if (file_.is_open() && old_mode_) fchmod(file_.number(), *old_mode_);  // with what the umask has taken
}

void OutputFile::write(std::span<const std::uint8_t> bytes) { write_all(file_.number(), proof::as_text(bytes), path_); }

bool OutputFile::rewind() {
  if (temporary_.empty()) return false;
  // A new file, since some file systems write a truncated one out to the disk when it is closed.
  discard();
  create_temporary();
  if (const int error = errno; !file_.is_open()) throw FileError("cannot write " + path_, error);
  return true;
}

void OutputFile::commit() {
  committed_ = file_.close() && (temporary_.empty() || std::rename(temporary_.c_str(), path_.c_str()) == 0);
  if (const int error = errno; !committed_) throw FileError("cannot write " + path_, error);
}

void OutputFile::discard() const {
  if (!committed_ && !temporary_.empty()) unlink(temporary_.c_str());
}

void StringSink::write(std::span<const std::uint8_t> bytes) { text += proof::as_text(bytes); }

Channel::Channel(std::string name) : name_(std::move(name)) {
  descriptor_ = name_ == "stdout" ? STDOUT_FILENO : name_ == "stderr" ? STDERR_FILENO : -1;
  if (descriptor_ >= 0) return;
  file_ = Descriptor(open(name_.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, kUsualMode));
  if (const int error = errno; !file_.is_open()) throw FileError("cannot write " + name_, error);
  descriptor_ = file_.number();
}

Channel Channel::nowhere() {
  Channel channel;
  channel.drops_text_ = true;
  return channel;
}

void Channel::print_line(std::string_view line) {
  if (drops_text_) return;
  buffer_.append(line) += '\n';
  if (buffer_.size() >= kChannelBytes) flush();
}

void Channel::flush() {
  if (descriptor_ >= 0 && !buffer_.empty()) write_all(descriptor_, take(), name_);
}

bool is_same_file(const std::string& first, const std::string& second) {
  struct stat one {};
  struct stat other {};
  return stat(first.c_str(), &one) == 0 && stat(second.c_str(), &other) == 0 && S_ISREG(one.st_mode) &&
         one.st_dev == other.st_dev && one.st_ino == other.st_ino;
}

bool is_standard_output(const std::string& path) { return standard_stream(path) == STDOUT_FILENO; }

void divert_output() { dup2(STDERR_FILENO, STDOUT_FILENO); }

void write_output(std::string_view text) { write_all(STDOUT_FILENO, text, "standard output"); }

bool is_same_place(const std::string& first, const std::string& second) {
  const auto resolved = [](const std::string& path) {
    const std::size_t name = path.rfind('/') + 1;
    std::array<char, PATH_MAX> folder;
    const bool found = realpath((path.substr(0, name) + ".").c_str(), folder.data()) != nullptr;
    return found ? folder.data() + ("/" + path.substr(name)) : path;
  };
  return is_same_file(first, second) || resolved(first) == resolved(second);
}

void write_diagnostic(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

}  // namespace probant::api
