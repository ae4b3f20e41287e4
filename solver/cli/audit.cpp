// `probant audit`: another solver beside the certified answer.
#include "solver/tools/audit/audit.hpp"

#include "solver/api/output.hpp"
#include "solver/cli/commands.hpp"
#include "solver/tools/common/interrupts.hpp"

namespace probant::cli {

namespace {

constexpr int kInconclusive = 5;

tools::audit::SolverCommand read_solver_command(const std::string& line, bool reads_standard_input) {
  try {
    return {line, reads_standard_input};
  } catch (const std::invalid_argument& error) {
    throw UsageError(std::string("--solver: ") + error.what());
  }
}

}  // namespace

int audit(const Words& words) {
  Words paths;
  std::string command;
  std::string folder = "probant-audit";
  double seconds = 60;
  double shrink_seconds = 60;
  std::size_t jobs = 1;
  bool standard_input = false;
  bool no_models = false;
  Arguments arguments("probant audit",
                      "Runs another solver beside the certified answer, and checks its models and proofs. "
                      "For a proven fault it shrinks the input and writes a bug report.");
  arguments.list("PATH", paths, "Problems, and folders of them");
  arguments.require_last();
  arguments.text("--solver", "COMMAND", command,
                 "The input's path is appended, or replaces {input}; {proof} is where to write DRAT or LRAT");
  arguments.require_last();
  arguments.flag("--stdin", standard_input, "Give the solver the input on standard input");
  arguments.flag("--no-models", no_models, "Ask for no models, and check none");
  arguments.folder("--out", folder, "Where the bug reports go [probant-audit]");
  arguments.seconds("--timeout", seconds, "For each run of the solver, and each query of Probant; 0 is none [60]");
  arguments.seconds("--shrink-time", shrink_seconds, "For shrinking each fault; 0 keeps the input as it is [60]");
  arguments.count("-j,--jobs", jobs, "Files at a time [1]");
  arguments.footer(
      "Exit codes: 0 every answer agrees, 4 a fault is proven. Otherwise: 1 an input cannot be read, 2 wrong call,\n"
      "3 Probant's own check failed, 5 a crash, error, time-out or unknown has left a query without a comparison.");
  if (!arguments.parse(words)) return kSuccess;
  const tools::audit::Settings settings{read_solver_command(command, standard_input), seconds, shrink_seconds,
                                        !no_models, folder};

  const tools::InterruptGuard guard;
  const tools::audit::Tally tally =
      tools::audit::audit_files(settings, tools::collect_problems(paths, {folder}), jobs, api::write_output);
  api::write_output("\n" + tally.summary());
  if (tally.faults() > 0) return kUnexpected;
  if (tally.failed_checks > 0) return kCheckFailed;
  if (tally.unreadable > 0) return kInputError;
  if (!tally.all_agree()) return kInconclusive;
  return kSuccess;
}

}  // namespace probant::cli
