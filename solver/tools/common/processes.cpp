#include "solver/tools/common/processes.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>
#include <cmath>
#include <cstring>
#include <limits>

#include "solver/base/child.hpp"
#include "solver/tools/common/files.hpp"
#include "solver/tools/common/interrupts.hpp"

namespace probant::tools {

namespace {

constexpr double kNever = std::numeric_limits<double>::infinity();
constexpr double kMaxPollSeconds = 3600;
constexpr double kBlindPoll = 0.005;  // where the kernel has no descriptor that tells of a child's end
constexpr int kLastReads = 64;        // empty the largest pipe, but end if a stray process keeps filling it
// A child that prints a few bytes at a time is left alone for a while, since to be woken for each slows it down.
constexpr ssize_t kTrickleBytes = 8;
constexpr double kRestSeconds = 0.01;

/// Returns the writing end.
Descriptor open_capture(Descriptor& reading) {
  Pipe pipe = Pipe::make();
  fcntl(pipe.reading.number(), F_SETFL, O_NONBLOCK);
  reading = std::move(pipe.reading);
  return std::move(pipe.writing);
}

}  // namespace

std::string Outcome::describe_end() const {
  if (timed_out) return "time-out";
  if (code >= 0) return "exit code " + std::to_string(code);
  return "signal " + std::to_string(-code) + " (" + strsignal(-code) + ")";
}

struct Processes::Running {
  /// Returns false if there is nothing to read now.
  bool receive(Descriptor& pipe, std::string& text) {
    std::array<char, std::size_t{1} << 16> block;
    const ssize_t count = pipe.is_open() ? read(pipe.number(), block.data(), block.size()) : -1;
    if (count == 0) pipe.close();
    if (count <= 0) return false;
    if (count <= kTrickleBytes) rests_until = clock_seconds() + kRestSeconds;
    const std::size_t kept = std::min(static_cast<std::size_t>(count), kept_bytes - text.size());
    text.append(block.data(), kept);
    outcome.truncated = outcome.truncated || kept < static_cast<std::size_t>(count);
    return true;
  }

  void finish(bool timed_out) {
    const Child::Ending ending = process.stop();
    outcome.code = ending.code;
    outcome.seconds = clock_seconds() - started;
    outcome.processor_seconds = ending.processor_seconds;
    outcome.peak_kilobytes = ending.peak_kilobytes;
    outcome.timed_out = timed_out;
    for (int reads = 0; reads < kLastReads && receive(out, outcome.out);) ++reads;
    for (int reads = 0; reads < kLastReads && receive(err, outcome.err);) ++reads;
  }

  std::size_t tag = 0;
  Child process;
  Descriptor out;
  Descriptor err;
  Descriptor exit;
  double started = clock_seconds();
  double deadline = kNever;
  double rests_until = 0;
  std::size_t kept_bytes = 0;
  Outcome outcome;
};

Processes::Processes(bool interruptible) {
  // A caller that ignores SIGCHLD hands that down, and the system would then discard how our children ended.
  std::signal(SIGCHLD, SIG_DFL);
  if (interruptible) interrupts_ = watch_interrupts();
}

Processes::~Processes() = default;

void Processes::start(std::size_t tag, const Invocation& invocation) {
  auto child = std::make_unique<Running>();
  child->tag = tag;
  const Descriptor in = open_to_read(invocation.input_path.empty() ? "/dev/null" : invocation.input_path);
  const Descriptor out = open_capture(child->out);
  const Descriptor err = open_capture(child->err);
  child->process.start(
      {.command = invocation.command,
       .descriptors = {{in.number(), STDIN_FILENO}, {out.number(), STDOUT_FILENO}, {err.number(), STDERR_FILENO}},
       .folder = invocation.folder,
       .megabytes = invocation.megabytes,
       .group = &watchdog_.free_slot()});
  child->exit = child->process.watch_exit();
  child->kept_bytes = invocation.kept_bytes;
  if (invocation.seconds > 0) child->deadline = child->started + invocation.seconds;
  children_.push_back(std::move(child));
}

Processes::Finished Processes::wait() {
  if (children_.empty()) throw std::logic_error("there is no process to wait for");
  return *wait_for(kNever);
}

std::optional<Processes::Finished> Processes::wait_for(double seconds) {
  const double deadline = clock_seconds() + seconds;
  for (bool served = false;; served = true) {
    const auto ended = std::ranges::find_if(children_, [](const auto& child) { return !child->process.is_started(); });
    if (ended != children_.end()) {
      Finished finished{(*ended)->tag, std::move((*ended)->outcome)};
      children_.erase(ended);
      return finished;
    }
    if (served && clock_seconds() >= deadline) return std::nullopt;
    serve(deadline);
  }
}

/// Waits until something happens, at the latest until the deadline, and takes note of it.
void Processes::serve(double deadline) {
  std::vector<pollfd> events = {{interrupts_.number(), POLLIN, 0}};
  double longest = kMaxPollSeconds;
  for (const auto& child : children_) {
    const bool rests = clock_seconds() < child->rests_until;
    for (const int watched : {rests ? -1 : child->out.number(), child->err.number(), child->exit.number()}) {
      events.push_back({watched, POLLIN, 0});
    }
    if (rests) deadline = std::min(deadline, child->rests_until);
    deadline = std::min(deadline, child->deadline);
    if (!child->exit.is_open()) longest = kBlindPoll;
  }
  const double patience = std::clamp(deadline - clock_seconds(), 0.0, longest);
  if (poll(events.data(), events.size(), static_cast<int>(std::ceil(patience * 1000))) < 0 && errno != EINTR) {
    throw FileError("cannot wait for a process", errno);
  }
  if (events[0].revents != 0) throw Interrupted();

  const pollfd* event = &events[0] + 1;
  for (const auto& child : children_) {
    if (event[0].revents != 0) child->receive(child->out, child->outcome.out);
    if (event[1].revents != 0) child->receive(child->err, child->outcome.err);
    const bool overdue = clock_seconds() >= child->deadline;
    const bool exited = (event[2].revents != 0 || !child->exit.is_open() || overdue) && child->process.has_exited();
    if (exited || overdue) child->finish(!exited);
    event += 3;
  }
}

Outcome run_process(const Invocation& invocation) {
  Processes processes;
  processes.start(0, invocation);
  return processes.wait().outcome;
}

std::size_t available_processors() {
  cpu_set_t allowed;
  const long count = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed)  //
                                                                         : sysconf(_SC_NPROCESSORS_ONLN);
  return static_cast<std::size_t>(std::max(count, 1L));
}

std::string own_program() {
  std::array<char, PATH_MAX> buffer;
  const ssize_t size = readlink("/proc/self/exe", buffer.data(), buffer.size());
  if (size < 0) throw FileError("cannot find the running program", errno);
  return {buffer.data(), static_cast<std::size_t>(size)};
}

}  // namespace probant::tools
