// `probant gate`: many problems, one exit code, and evidence.
#include "solver/tools/gate/gate.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>

#include "solver/api/output.hpp"
#include "solver/cli/cluster_flags.hpp"
#include "solver/cli/commands.hpp"
#include "solver/tools/common/files.hpp"
#include "solver/tools/common/interrupts.hpp"
#include "solver/tools/gate/console.hpp"
#include "solver/tools/gate/evidence.hpp"
#include "solver/tools/gate/reports.hpp"
#include "solver/tools/gate/worker.hpp"

namespace probant::cli {

namespace {

struct ReportFile {
  std::string (*write)(const tools::gate::Report&);
  std::string path{};
};

struct GateCall {
  bool parse(const Words& words);
  void check_report_files() const;
  [[nodiscard]] bool prints_report() const {
    return std::ranges::any_of(files, [](const ReportFile& file) { return api::is_standard_output(file.path); });
  }

  Words paths;
  tools::gate::Request request;
  std::array<ReportFile, 3> files = {
      {{tools::gate::junit_report}, {tools::gate::json_report}, {tools::gate::html_report}}};
  bool verbose = false;
};

bool GateCall::parse(const Words& words) {
  int expect = -1;
  auto& [junit, json, html] = files;
  Arguments arguments("probant gate", "Solves and checks many problems in parallel, for continuous integration.");
  arguments.list("PATH", paths, "Problems, and folders to search for them");
  arguments.require_last();
  arguments.choice("--expect", {"sat", "unsat"}, expect, "Every answer must be this one; by default either will do");
  arguments.count("-j,--jobs", request.jobs, "Problems at once on this machine [one a processor]");
  arguments.natural("--seed", "N", request.seed, "Seed of all random choices [0]");
  arguments.group("Limits");
  arguments.seconds("--timeout", request.seconds, "Seconds by the clock for each problem, its check included");
  arguments.natural("--memory", "MB", request.megabytes, "Megabytes of the solver's memory for each problem");
  arguments.natural("--steps", "N", request.steps, "Steps for each query, the same on every machine");
  arguments.group("Evidence and reports");
  arguments.folder("--out", request.evidence, "Keep certificates and a manifest here, and recheck those there");
  arguments.text("--junit", "FILE", junit.path, "Write a report as JUnit XML");
  arguments.text("--json", "FILE", json.path, "Write a report as JSON");
  arguments.text("--html", "FILE", html.path, "Write a report as one web page");
  arguments.flag("-v,--verbose", verbose, "Print a line for problems that pass, too");
  add_cluster_flags(arguments, request.cluster);
  arguments.footer(
      "Exit codes: 0 there is a problem and all are verified as expected, 4 otherwise,\n2 wrong call or file error.");
  if (!arguments.parse(words)) return false;
  check_cluster_flags(request.cluster);
  if (expect >= 0) request.expected = expect == 0 ? tools::gate::Verdict::Sat : tools::gate::Verdict::Unsat;
  request.wants_digests = !request.evidence.empty() || !json.path.empty();
  return true;
}

/// Before the work, which may take hours.
void GateCall::check_report_files() const {
  for (const ReportFile& file : files) {
    if (file.path.empty()) continue;
    const auto is_same = [&](const ReportFile& other) { return api::is_same_place(file.path, other.path); };
    if (std::ranges::count_if(files, is_same) > 1) throw UsageError("two reports would go to " + file.path);
    const auto is_report = [&](const std::string& problem) { return api::is_same_file(problem, file.path); };
    if (tools::exists(file.path) && std::ranges::any_of(request.problems, is_report)) {
      throw UsageError("a report would overwrite the problem " + file.path);
    }
    if (!tools::exists(file.path)) api::OutputFile(file.path).discard();
  }
}

}  // namespace

int gate(const Words& words) {
  GateCall call;
  if (!call.parse(words)) return kSuccess;
  const tools::InterruptGuard interrupts;
  tools::gate::Request& request = call.request;
  request.problems = tools::collect_problems(call.paths, tools::gate::certificate_folder(request.evidence));
  if (!request.evidence.empty()) tools::make_folders(request.evidence);
  call.check_report_files();

  tools::gate::Console console(call.prints_report() ? STDERR_FILENO : STDOUT_FILENO, request.problems.size(),
                               call.verbose);
  const tools::gate::Report report = tools::gate::run(request, console);
  console.print_line(report.summary());
  for (const ReportFile& file : call.files) {
    if (!file.path.empty()) tools::write_atomically(file.path, file.write(report));
  }
  return report.passed() ? kSuccess : kUnexpected;
}

int gate_worker(const Words& words) {
  if (words.size() != 2) throw UsageError("gate-worker is started by probant gate");
  tools::gate::work(tools::gate::Job::read(words[0], words[1]));
}

}  // namespace probant::cli
