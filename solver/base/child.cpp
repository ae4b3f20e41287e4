#include "solver/base/child.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cassert>
#include <cerrno>
#include <csignal>

namespace probant {

namespace {

constexpr int kCannotRun = 127;

/// All that a new child needs, prepared beforehand, since it shares our memory and may not allocate.
struct Birth {
  Launch& launch;
  std::vector<char*> arguments{};
  std::vector<char*> environment{};
  sigset_t mask{};
  int error = 0;
};

void hand_over(std::vector<Launch::Handover>& descriptors) {
  // First all move above the wanted numbers, so that none replaces one that is still to be handed over.
  int lowest_free = STDERR_FILENO + 1;
  for (const Launch::Handover& each : descriptors) lowest_free = std::max(lowest_free, each.to + 1);
  for (Launch::Handover& each : descriptors) each.from = fcntl(each.from, F_DUPFD_CLOEXEC, lowest_free);
  for (const Launch::Handover& each : descriptors) dup2(each.from, each.to);
}

/// No handler of ours may run in the child. And one whose reader has gone should end quietly, whatever we ignore.
void reset_signals(bool leads_group) {
  for (int number = 1; number < NSIG; ++number) {
    struct sigaction action {};
    if (sigaction(number, nullptr, &action) != 0 || action.sa_handler == SIG_DFL) continue;
    const bool ends_group = number == SIGINT || number == SIGTERM || number == SIGHUP || number == SIGXFSZ;
    if (action.sa_handler != SIG_IGN || number == SIGPIPE || (leads_group && ends_group)) std::signal(number, SIG_DFL);
  }
}

[[noreturn]] void become(Birth& birth) {
  Launch& launch = birth.launch;
  sigset_t mask = birth.mask;
  if (launch.group != nullptr) {
    setpgid(0, 0);
    *launch.group = getpid();
    const rlimit no_core{0, 0};
    setrlimit(RLIMIT_CORE, &no_core);
    sigemptyset(&mask);
  }
  hand_over(launch.descriptors);
  if (launch.megabytes > 0) {
    const rlim_t bytes = std::min<rlim_t>(launch.megabytes, RLIM_INFINITY >> 20) << 20;
    const rlimit space{bytes, bytes};
    setrlimit(RLIMIT_AS, &space);
  }
  reset_signals(launch.group != nullptr);
  if (launch.ignores_interrupts) std::signal(SIGINT, SIG_IGN);
  sigprocmask(SIG_SETMASK, &mask, nullptr);
  if (launch.folder.empty() || chdir(launch.folder.c_str()) == 0) {
    execvpe(birth.arguments[0], birth.arguments.data(), birth.environment.data());
  }
  birth.error = errno;
  _exit(kCannotRun);
}

/// Not posix_spawn, which can neither set limits nor tell of the group in time; not fork, which is slow from a large
/// process.
[[gnu::noinline]] pid_t spawn(Birth& birth) {
  sigset_t all;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &birth.mask);
  const pid_t id = vfork();
  if (id == 0) become(birth);
  if (id < 0) birth.error = errno;
  pthread_sigmask(SIG_SETMASK, &birth.mask, nullptr);
  return id;
}

double seconds_of(timeval time) { return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6; }

}  // namespace

bool Child::has_exit_codes() {
  struct sigaction action {};
  sigaction(SIGCHLD, nullptr, &action);
  return action.sa_handler != SIG_IGN && (action.sa_flags & SA_NOCLDWAIT) == 0;
}

void Child::start(Launch launch) {
  assert(!is_started());
  Birth birth{launch};
  for (std::string& word : launch.command) birth.arguments.push_back(word.data());
  birth.arguments.push_back(nullptr);
  for (char** entry = environ; entry != nullptr && *entry != nullptr; ++entry) {
    const std::string_view setting = *entry;
    const std::string_view name = setting.substr(0, setting.find('='));
    if (std::ranges::count(launch.withheld, name) == 0) birth.environment.push_back(*entry);
  }
  birth.environment.push_back(nullptr);

  group_ = launch.group;
  parent_ = getpid();
  id_ = std::max(spawn(birth), 0);
  if (birth.error == 0) return;
  stop();
  throw FileError("cannot run " + launch.command[0], birth.error);
}

bool Child::is_inherited() const { return is_started() && parent_ != getpid(); }

bool Child::has_exited() const {
  siginfo_t info{};
  return waitid(P_PID, static_cast<id_t>(id_.load()), &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

Descriptor Child::watch_exit() const {
#ifdef SYS_pidfd_open
  return Descriptor(static_cast<int>(syscall(SYS_pidfd_open, id_.load(), 0U)));
#else
  return {};
#endif
}

Child::Ending Child::wait() {
  assert(group_ == nullptr || *group_ == 0 || !is_started());  // else `stop`, which ends the group too
  const pid_t id = id_.exchange(0);
  int status = 0;
  rusage usage{};
  while (id != 0 && wait4(id, &status, 0, &usage) < 0 && errno == EINTR) {
  }
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status),
          seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime), static_cast<std::uint64_t>(usage.ru_maxrss)};
}

void Child::kill() const {
  const pid_t id = id_;
  if (id == 0 || is_inherited()) return;
  if (group_ != nullptr) ::kill(-id, SIGKILL);
  ::kill(id, SIGKILL);
}

/// The group is killed before its leader is waited for, while no other process can have its number.
Child::Ending Child::stop() {
  if (is_inherited()) id_ = 0;
  kill();
  if (group_ != nullptr && is_started()) *group_ = 0;
  return wait();
}

}  // namespace probant
