#include "solver/tools/gate/console.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "solver/api/output.hpp"
#include "solver/tools/common/interrupts.hpp"
#include "solver/tools/common/text.hpp"
#include "solver/tools/gate/account.hpp"

namespace probant::tools::gate {

namespace {

constexpr std::string_view kEraseLine = "\r\033[K";
constexpr double kDrawingSeconds = 0.1;
constexpr std::size_t kBarColumns = 24;
constexpr std::size_t kShownLines = 20;  // of each list

bool can_draw() {
  const char* kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

std::size_t terminal_columns() {
  constexpr std::size_t kUsual = 80;
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : kUsual;
}

}  // namespace

Console::Console(int descriptor, std::size_t problems, bool verbose)
    : descriptor_(descriptor),
      problems_(problems),
      verbose_(verbose),
      has_terminal_(can_draw()),
      start_(clock_seconds()) {}

void Console::show_progress(std::string_view status) {
  if (!has_terminal_ || clock_seconds() < next_drawing_) return;
  next_drawing_ = clock_seconds() + kDrawingSeconds;
  const std::size_t filled = done_ * kBarColumns / std::max<std::size_t>(problems_, 1);
  std::string line = "[" + std::string(filled, '#') + std::string(kBarColumns - filled, '.') + "] " +
                     std::to_string(done_) + "/" + std::to_string(problems_);
  if (failed_ > 0) line += ", " + std::to_string(failed_) + " failed";
  line += ", " + decimal(clock_seconds() - start_, 0) + " s";
  if (!status.empty()) line += "; " + printable(status);
  // A line that wraps could not be erased.
  api::write_diagnostic(std::string(kEraseLine) + line.substr(0, terminal_columns() - 1));
  is_bar_shown_ = true;
}

void Console::show_result(const Problem& problem) {
  ++done_;
  if (!problem.finding.notice.empty()) print_line("note " + problem.path + ": " + problem.finding.notice);
  const std::vector<std::string> account =
      account_of(problem, verbose_ ? Telling::All : Telling::Concerns, verbose_ ? SIZE_MAX : kShownLines);
  if (problem.fails_gate()) {
    ++failed_;
    print_line("FAIL " + problem.path + ": " + problem.shortfall);
  } else if (!problem.passed()) {
    print_line("note " + problem.path + ": " + problem.shortfall + "; a known failure: " + problem.known_failure);
    if (!verbose_) return;
  } else if (verbose_ || !account.empty()) {
    print_line((verbose_ ? "ok   " : "note ") + problem.path + ": " + std::string(describe(problem.finding.verdict)) +
               (problem.finding.rechecked ? ", rechecked" : "") +
               (verbose_ ? ", " + decimal(problem.seconds, 3) + " s" : ""));
  }
  for (const std::string& line : account) print_line("  " + line);
}

void Console::show_end(const Report& report) {
  for (const std::string& notice : report.notices) print_line("note: " + notice);
  for (const Fault& fault : report.faults) print_line("FAIL " + place_of(fault) + ": " + fault.text);
  print_line(report.summary());
}

void Console::print_line(std::string_view line) {
  erase_bar();
  write_all(descriptor_, printable(line) + "\n", "the gate's output");
}

void Console::erase_bar() {
  if (std::exchange(is_bar_shown_, false)) api::write_diagnostic(kEraseLine);
  next_drawing_ = 0;
}

}  // namespace probant::tools::gate
