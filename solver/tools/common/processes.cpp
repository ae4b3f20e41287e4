#include "solver/tools/common/processes.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>
#include <cmath>
#include <cstring>
#include <limits>

#include "solver/input/error.hpp"
#include "solver/tools/common/files.hpp"
#include "solver/tools/common/interrupts.hpp"

namespace probant::tools {

using input::Descriptor;
using input::FileError;

namespace {

constexpr double kNever = std::numeric_limits<double>::infinity();
constexpr double kMaxPollSeconds = 3600;
constexpr double kBlindPoll = 0.005;  // where the kernel has no descriptor that tells of a child's end
constexpr int kCannotRun = 127;
constexpr int kLastReads = 64;  // empty the largest pipe, but end if a stray process keeps filling it

/// All that a new child needs, prepared beforehand, since it may not allocate.
struct Launch {
  char* const* arguments;
  std::array<int, 3> streams;
  const char* folder;
  rlim_t address_bytes;
  Watchdog::Slot* slot;
  int error;
};

[[noreturn]] void become(Launch& launch) {
  setpgid(0, 0);
  *launch.slot = getpid();
  // Above the standard numbers first, in case this process was started without some of them.
  for (int& stream : launch.streams) stream = fcntl(stream, F_DUPFD_CLOEXEC, 3);
  for (int number = 0; number < 3; ++number) dup2(launch.streams[static_cast<std::size_t>(number)], number);
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  const rlimit space{launch.address_bytes, launch.address_bytes};
  if (launch.address_bytes > 0) setrlimit(RLIMIT_AS, &space);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGPIPE, SIGXFSZ}) std::signal(signal, SIG_DFL);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  if (*launch.folder == '\0' || chdir(launch.folder) == 0) execvp(launch.arguments[0], launch.arguments);
  launch.error = errno;
  _exit(kCannotRun);
}

/// Not posix_spawn, which can neither set limits nor tell the watchdog in time; not fork, which is slow from a large
/// process.
[[gnu::noinline]] pid_t spawn(Launch& launch) {
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  const pid_t id = vfork();
  if (id == 0) become(launch);
  if (id < 0) launch.error = errno;
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  return id;
}

/// Returns the writing end.
Descriptor open_capture(Descriptor& reading) {
  input::Pipe pipe = input::Pipe::make();
  fcntl(pipe.reading.number(), F_SETFL, O_NONBLOCK);
  reading = std::move(pipe.reading);
  return std::move(pipe.writing);
}

Descriptor watch_exit([[maybe_unused]] pid_t id) {
#ifdef SYS_pidfd_open
  return Descriptor(static_cast<int>(syscall(SYS_pidfd_open, id, 0U)));
#else
  return {};
#endif
}

double seconds_of(timeval time) { return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6; }

}  // namespace

std::string Outcome::describe_end() const {
  if (timed_out) return "time-out";
  if (code >= 0) return "exit code " + std::to_string(code);
  return "signal " + std::to_string(-code) + " (" + strsignal(-code) + ")";
}

struct Processes::Running {
  Running(std::size_t its_tag, Watchdog::Slot& its_slot) : tag(its_tag), slot(its_slot) {}
  Running(const Running&) = delete;
  Running& operator=(const Running&) = delete;
  ~Running() { reap(); }

  /// Returns false if there is nothing to read now.
  bool receive(Descriptor& pipe, std::string& text) {
    std::array<char, std::size_t{1} << 16> block;
    const ssize_t count = pipe.is_open() ? read(pipe.number(), block.data(), block.size()) : -1;
    if (count == 0) pipe.close();
    if (count <= 0) return false;
    const std::size_t kept = std::min(static_cast<std::size_t>(count), kept_bytes - text.size());
    text.append(block.data(), kept);
    outcome.truncated = outcome.truncated || kept < static_cast<std::size_t>(count);
    return true;
  }

  [[nodiscard]] bool has_exited() const {
    siginfo_t info{};
    return waitid(P_PID, static_cast<id_t>(id), &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
  }

  /// The group is killed before its leader is waited for, while no other process can have its number.
  void reap() {
    if (id <= 0) return;
    kill(-id, SIGKILL);
    kill(id, SIGKILL);
    slot = 0;
    int status = 0;
    rusage usage{};
    while (wait4(id, &status, 0, &usage) < 0 && errno == EINTR) {
    }
    id = 0;
    outcome.code = WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
    outcome.seconds = clock_seconds() - started;
    outcome.processor_seconds = seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime);
    outcome.peak_kilobytes = static_cast<std::uint64_t>(usage.ru_maxrss);
  }

  void finish(bool timed_out) {
    reap();
    outcome.timed_out = timed_out;
    for (int reads = 0; reads < kLastReads && receive(out, outcome.out);) ++reads;
    for (int reads = 0; reads < kLastReads && receive(err, outcome.err);) ++reads;
  }

  std::size_t tag;
  Watchdog::Slot& slot;
  pid_t id = 0;  // 0 once it has ended
  Descriptor out;
  Descriptor err;
  Descriptor exit;
  double started = clock_seconds();
  double deadline = kNever;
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
  std::vector<std::string> words = invocation.command;
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);

  auto child = std::make_unique<Running>(tag, watchdog_.free_slot());
  const Descriptor in = open_to_read(invocation.input_path.empty() ? "/dev/null" : invocation.input_path);
  const Descriptor out = open_capture(child->out);
  const Descriptor err = open_capture(child->err);
  Launch launch{.arguments = arguments.data(),
                .streams = {in.number(), out.number(), err.number()},
                .folder = invocation.folder.c_str(),
                .address_bytes = std::min<rlim_t>(invocation.megabytes, RLIM_INFINITY >> 20) << 20,
                .slot = &child->slot,
                .error = 0};
  child->id = spawn(launch);
  if (launch.error != 0) throw FileError("cannot run " + words.front(), launch.error);
  child->exit = watch_exit(child->id);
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
    const auto ended = std::ranges::find_if(children_, [](const auto& child) { return child->id == 0; });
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
    for (const Descriptor* watched : {&child->out, &child->err, &child->exit}) {
      events.push_back({watched->number(), POLLIN, 0});
    }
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
    const bool exited = (event[2].revents != 0 || !child->exit.is_open() || overdue) && child->has_exited();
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
