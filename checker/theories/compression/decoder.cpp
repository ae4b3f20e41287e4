// Reads a file that is compressed or in UTF-16 through the system's own program, with no shell.
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>

#include "checker/kernel/source.hpp"

extern char** environ;

namespace probant::check {

namespace {

/// Decoders take flags from these, and some flags silence a warning or stop after the first stream.
constexpr const char* kDecoderVariables[] = {"GZIP", "BZIP", "BZIP2", "XZ_OPT", "XZ_DEFAULTS"};

std::array<const char*, 4> command_line(std::string_view program) {
  if (program == "zstd") return {"zstd", "-dcq", "--long=31"};
  if (program == "iconv") return {"iconv", "-fUTF-16", "-tUTF-8"};
  return {program.data(), "-dc"};
}

/// The end for reading, and that for writing.
std::array<int, 2> make_pipe() {
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) fail("cannot make a pipe", errno);
  for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
  return ends;
}

class DecoderProcess final : public Decoder {
 public:
  explicit DecoderProcess(std::string path) : path_(std::move(path)) {}
  ~DecoderProcess() override {
    if (warnings_ >= 0) close(warnings_);
  }

  void start(std::string_view program, int& descriptor) {
    for (const char* variable : kDecoderVariables) unsetenv(variable);
    std::signal(SIGCHLD, SIG_DFL);               // if it is inherited as ignored, the decoder's exit code is lost
    const bool only_warns = program == "bzip2";  // it exits with 0 after dropping a stream whose start is damaged
    const std::array<int, 2> ends = make_pipe();
    const std::array<int, 2> warnings = only_warns ? make_pipe() : std::array{-1, -1};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, descriptor, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    if (only_warns) {
      fcntl(warnings[1], F_SETFL, O_NONBLOCK);  // it is read last, so it must not hold the decoder up
      posix_spawn_file_actions_adddup2(&actions, warnings[1], STDERR_FILENO);
    }
    const std::array<const char*, 4> command = command_line(program);
    auto* const* arguments = const_cast<char* const*>(command.data());
    const int error = posix_spawnp(&process_, arguments[0], &actions, nullptr, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    if (only_warns) close(warnings[1]);
    warnings_ = warnings[0];
    close(descriptor);
    descriptor = ends[0];
    if (error != 0) fail("cannot run " + std::string(program) + " to read " + path_, error);
  }

  void finish() override {
    int status = 0;
    if (waitpid(process_, &status, 0) != process_ || status != 0) throw FileError("cannot decode " + path_);
    char first = 0;
    if (warnings_ >= 0 && read(warnings_, &first, 1) != 0) throw FileError("cannot decode all of " + path_);
  }

 private:
  std::string path_;
  pid_t process_ = 0;
  int warnings_ = -1;  // a pipe from its standard error, if a warning means that it has dropped text
};

}  // namespace

std::unique_ptr<Decoder> start_decoder(std::string_view program, int& descriptor, const std::string& path) {
  auto decoder = std::make_unique<DecoderProcess>(path);
  decoder->start(program, descriptor);
  return decoder;
}

}  // namespace probant::check
