// `probant gate`: many problems, one exit code, and evidence.
#include "solver/tools/gate/gate.hpp"

#include <charconv>

#include "solver/cli/cluster_flags.hpp"
#include "solver/cli/commands.hpp"
#include "solver/cli/report_flags.hpp"
#include "solver/tools/common/files.hpp"
#include "solver/tools/common/interrupts.hpp"
#include "solver/tools/gate/console.hpp"
#include "solver/tools/gate/job.hpp"

namespace probant::cli {

namespace {

tools::gate::Shard read_shard(const std::string& word) {
  tools::gate::Shard shard;
  const char* end = word.data() + word.size();
  const char* slash = std::from_chars(word.data(), end, shard.index).ptr;
  const bool is_whole = *slash == '/' && std::from_chars(slash + 1, end, shard.count).ptr == end;
  if (!is_whole || shard.index == 0 || shard.index > shard.count) {
    throw UsageError("--shard takes K/N, with K from 1 to N, and not '" + word + "'");
  }
  return shard;
}

struct GateCall {
  bool parse(const Words& words);

  tools::gate::Request request;
  ReportFlags reports;
  bool verbose = false;
};

bool GateCall::parse(const Words& words) {
  tools::gate::Conditions& conditions = request.conditions;
  int expect = static_cast<int>(conditions.expected);
  std::string shard;
  Arguments arguments("probant gate", "Solves and checks many problems in parallel, for continuous integration.");
  arguments.list("PATH", request.paths, "Problems, and folders to search for them");
  arguments.require_last();
  arguments.repeated("--exclude", "PATTERN", conditions.exclusions, "Leave out the files and folders that match");
  arguments.text("--shard", "K/N", shard, "Run only part K of N, for probant merge");
  arguments.count("-j,--jobs", request.jobs, "Problems at once on this machine [one a processor]");
  arguments.natural("--seed", "N", conditions.seed, "Seed of all random choices [0]");
  arguments.group("What passes");
  arguments.choice("--expect", {"sat", "unsat", "status"}, expect,
                   "Every answer must be this one, or that of its :status; by default either will do");
  arguments.text("--baseline", "MANIFEST", request.baseline,
                 "What has passed in this manifest must be there, and pass");
  arguments.text("--known-failures", "FILE", request.known_failures,
                 "The problems listed here, as PATH # REASON, may fail");
  arguments.flag("--vacuity", conditions.checks_vacuity, "Fail an unsat whose hypotheses contradict each other");
  arguments.repeated("--goal", "PATTERN", conditions.goal_patterns,
                     "For --vacuity: the labels of the goals [the last assertion]");
  arguments.flag("--verified", conditions.checks_twice, "A problem passes only if probant-verified accepts it too");
  arguments.count("--seeds", conditions.seeds, "Try this many seeds, and mark the goals that are fragile");
  arguments.group("Limits");
  arguments.seconds("--timeout", conditions.limits.seconds,
                    "Seconds by the clock for each problem, its check included");
  arguments.natural("--memory", "MB", conditions.limits.megabytes, "Megabytes of the solver's memory for each problem");
  arguments.natural("--steps", "N", conditions.limits.steps, "Steps for each query, the same on every machine");
  arguments.group("Evidence and reports");
  arguments.folder("--out", request.evidence, "Keep certificates and a manifest here, and recheck those there");
  arguments.flag("--keep-inputs", conditions.keeps_inputs, "Copy the inputs and the checker there too");
  arguments.text("--revision", "TEXT", conditions.revision, "Record this as the revision of the inputs");
  reports.add_to(arguments);
  arguments.flag("-v,--verbose", verbose, "Print the problems and queries that pass, too");
  add_cluster_flags(arguments, request.cluster);
  arguments.footer(
      "Exit codes: 0 there is a problem and all are verified as expected, 4 otherwise,\n2 wrong call or file error.");
  if (!arguments.parse(words)) return false;
  check_cluster_flags(request.cluster);
  if (conditions.keeps_inputs && request.evidence.empty()) throw UsageError("--keep-inputs needs --out");
  if (!conditions.goal_patterns.empty() && !conditions.checks_vacuity) throw UsageError("--goal needs --vacuity");
  conditions.expected = static_cast<tools::gate::Expectation>(expect);
  if (!shard.empty()) request.shard = read_shard(shard);
  request.wants_digests = !request.evidence.empty() || reports.shows_digests();
  return true;
}

}  // namespace

int gate(const Words& words) {
  GateCall call;
  if (!call.parse(words)) return kSuccess;
  const tools::InterruptGuard interrupts;
  const tools::gate::Request& request = call.request;
  const tools::gate::Selection selection(request);
  if (!request.evidence.empty()) tools::make_folders(request.evidence);
  Words inputs = selection.found;
  inputs.insert(inputs.end(), {request.baseline, request.known_failures});
  call.reports.check(inputs);

  tools::gate::Console console(call.reports.console_descriptor(), selection.problems.size(), call.verbose);
  const tools::gate::Report report = tools::gate::run(request, selection, console);
  console.show_end(report);
  call.reports.write(report);
  return report.passed() ? kSuccess : kUnexpected;
}

int gate_worker(const Words& words) {
  if (words.size() != 2) throw UsageError("gate-worker is started by probant gate");
  tools::gate::work(tools::gate::Job::read(words[0], words[1]));
}

}  // namespace probant::cli
