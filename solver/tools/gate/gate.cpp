#include "solver/tools/gate/gate.hpp"

#include <algorithm>
#include <deque>
#include <numeric>

#include "solver/api/checker_protocol.hpp"
#include "solver/api/settings.hpp"
#include "solver/input/error.hpp"
#include "solver/tools/common/files.hpp"
#include "solver/tools/common/interrupts.hpp"
#include "solver/tools/common/sha256.hpp"
#include "solver/tools/common/text.hpp"
#include "solver/tools/gate/console.hpp"
#include "solver/tools/gate/evidence.hpp"
#include "solver/tools/gate/worker.hpp"

namespace probant::tools::gate {

namespace {

constexpr double kTickSeconds = 0.2;
/// Where the nodes put their certificates if no evidence is to be kept. It stays after an interruption, to resume from.
constexpr const char* kSharedFolder = ".probant-gate";

/// The solver watches its resident memory during the search. This catches all else: reading, trimming and checking.
std::uint64_t address_space_for([[maybe_unused]] std::uint64_t megabytes) {
#ifdef PROBANT_SANITIZED
  return 0;
#else
  constexpr std::uint64_t kSlack = 256;
  return megabytes == 0 || megabytes > UINT32_MAX ? 0 : 2 * megabytes + kSlack;
#endif
}

Finding read_finding(const Outcome& outcome) {
  if (outcome.succeeded() && !outcome.truncated) {
    if (std::optional<Finding> finding = Finding::read(last_line(outcome.out))) return std::move(*finding);
  }
  // The first finding was printed before the search.
  Finding finding = Finding::read(outcome.out.substr(0, outcome.out.find('\n'))).value_or(Finding());
  if (outcome.code == 1 && last_line(outcome.err) == "probant: out of memory") {
    finding.verdict = Verdict::Unknown;
    finding.detail = "memout";
    return finding;
  }
  finding.verdict = outcome.timed_out ? Verdict::Timeout : Verdict::Crashed;
  finding.detail = outcome.timed_out ? "" : outcome.describe_end();
  if (!outcome.timed_out) append_notice(finding.detail, last_line(outcome.err));
  return finding;
}

std::string shortfall_of(const Finding& finding, std::optional<Verdict> expected) {
  const std::string verdict(describe(finding.verdict));
  if (!is_verified(finding.verdict)) return finding.detail.empty() ? verdict : verdict + ": " + finding.detail;
  if (!expected || finding.verdict == expected) return "";
  const std::string wanted = ", but " + std::string(describe(*expected)) + " is expected";
  if (finding.verdict != Verdict::Mixed) return verdict + wanted;
  return std::to_string(finding.sat_queries) + " sat and " + std::to_string(finding.unsat_queries) + " unsat" + wanted;
}

class Gate {
 public:
  Gate(const Request& request, Console& console)
      : request_(request),
        console_(console),
        jobs_(std::min(request.jobs == 0 ? available_processors() : request.jobs, Watchdog::kSlots)),
        stems_(evidence_stems(request.problems)),
        local_queue_(request.problems.size()) {
    std::iota(local_queue_.begin(), local_queue_.end(), 0);
    report_.expected = request.expected;
    report_.problems.resize(request.problems.size());
    for (std::size_t i = 0; i < request.problems.size(); ++i) report_.problems[i].path = request.problems[i];
  }

  Report run() {
    const double start = clock_seconds();
    identify_checker();
    if (!request_.evidence.empty() || request_.cluster.slurm) {
      evidence_.emplace(request_.evidence.empty() ? kSharedFolder : request_.evidence);
    }
    if (request_.cluster.slurm) open_cluster();
    while (has_local_work() || (runner_ && runner_->unfinished() > 0)) step();
    report_.seconds = clock_seconds() - start;
    runner_.reset();
    if (!request_.evidence.empty()) evidence_->seal(report_);
    if (request_.cluster.slurm) remove_tree(request_.evidence.empty() ? evidence_->folder() : cluster_folder());
    return std::move(report_);
  }

 private:
  /// What a node has said of a problem.
  struct Claim {
    Verdict verdict;
    std::string detail;
  };

  void identify_checker() {
    const std::string checker = api::checker_beside_program();
    processes_.start(0, {.command = api::version_command(checker)});
    const Outcome outcome = processes_.wait().outcome;
    if (!outcome.succeeded()) throw FileError(checker + " does not run: " + outcome.describe_end());
    report_.checker_version = last_line(outcome.out);
    if (request_.wants_digests) report_.checker_digest = sha256_of_file(checker);
  }

  [[nodiscard]] std::string cluster_folder() const { return evidence_->folder() + "/.cluster"; }

  void open_cluster() {
    runner_.emplace(cluster_folder(), request_.cluster);
    if (!runner_->uses_slurm()) runner_.reset();
    claims_.resize(request_.problems.size());
  }

  [[nodiscard]] Invocation invocation(std::size_t index, bool may_solve, bool may_check) const {
    const Job job{.path = request_.problems[index],
                  .evidence = evidence_ ? evidence_->folder() : "",
                  .stem = stems_[index],
                  .may_solve = may_solve,
                  .may_check = may_check,
                  .wants_digests = request_.wants_digests || evidence_,
                  .megabytes = request_.megabytes,
                  .steps = request_.steps,
                  .seed = request_.seed};
    constexpr std::size_t kReportBytes = std::size_t{1} << 20;
    return {.command = job.command(program_),
            .seconds = request_.seconds,
            .megabytes = address_space_for(request_.megabytes),
            .kept_bytes = kReportBytes};
  }

  [[nodiscard]] bool has_local_work() const { return !local_queue_.empty() || processes_.running() > 0; }

  void step() {
    while (!local_queue_.empty() && processes_.running() < jobs_) {
      processes_.start(local_queue_.front(), invocation(local_queue_.front(), !runner_, true));
      local_queue_.pop_front();
    }
    console_.show_progress(runner_ ? runner_->status() : "");
    if (has_local_work()) {
      if (const auto finished = processes_.wait_for(kTickSeconds)) take_local(finished->tag, finished->outcome);
    }
    // Not before all stored certificates are checked, so that the rest goes out as one array.
    if (!runner_ || first_checks_ < request_.problems.size()) return;
    while (const auto result = runner_->wait_for(has_local_work() ? 0 : kTickSeconds)) take_remote(*result);
  }

  void add_usage(std::size_t index, const Outcome& outcome) {
    Problem& problem = report_.problems[index];
    problem.seconds += outcome.seconds;
    problem.processor_seconds += outcome.processor_seconds;
    problem.peak_kilobytes = std::max(problem.peak_kilobytes, outcome.peak_kilobytes);
  }

  void take_local(std::size_t index, const Outcome& outcome) {
    add_usage(index, outcome);
    Finding& finding = report_.problems[index].finding;
    const std::string first_notice = finding.notice;
    finding = read_finding(outcome);
    if (!runner_) return conclude(index);

    const bool needs_certificate = finding.verdict == Verdict::Unchecked || finding.verdict == Verdict::Rejected;
    if (!claims_[index]) {
      ++first_checks_;
      if (!needs_certificate) return conclude(index);
      return runner_->add(index, invocation(index, true, false), evidence_name("", finding.digests));
    }
    finding.notice = first_notice;
    finding.rechecked = false;
    if (needs_certificate && !explain_failure(index)) return;
    conclude(index);
  }

  /// Whatever a node says, and even if it was lost, its certificate is looked for.
  void take_remote(const cluster::Result& result) {
    add_usage(result.tag, result.outcome);
    const Finding said = read_finding(result.outcome);
    claims_[result.tag] = result.loss.empty() ? Claim{said.verdict, said.detail} : Claim{Verdict::Lost, result.loss};
    local_queue_.push_back(result.tag);
  }

  /// A node has left no good certificate. Returns false if the problem is submitted again.
  bool explain_failure(std::size_t index) {
    Finding& finding = report_.problems[index].finding;
    Claim claim = *claims_[index];
    const bool claims_answer = claim.verdict == Verdict::Unchecked || is_verified(claim.verdict);
    const bool may_pass = claims_answer || claim.verdict == Verdict::Crashed || claim.verdict == Verdict::Lost;
    if (may_pass && runner_->retry(index)) return false;
    if (claims_answer && finding.verdict == Verdict::Rejected) return true;
    if (claims_answer) claim = {Verdict::Lost, "the node's certificate is not in the shared folder"};
    finding.verdict = claim.verdict;
    finding.detail = std::move(claim.detail);
    return true;
  }

  void conclude(std::size_t index) {
    Problem& problem = report_.problems[index];
    Finding& finding = problem.finding;
    if (request_.wants_digests && finding.digests.empty() && finding.verdict != Verdict::Error) add_digest(problem);
    if (evidence_ && evidence_->has_changed(problem))
      append_notice(finding.notice, "the input has changed since the last run");
    problem.shortfall = shortfall_of(finding, request_.expected);
    console_.show_result(problem);
  }

  /// For a worker that ended before it could tell.
  static void add_digest(Problem& problem) try {
    problem.finding.digests = {sha256_of_file(problem.path)};
  } catch (const FileError& error) {
    append_notice(problem.finding.notice, error.what());
  }

  const Request& request_;
  Console& console_;
  std::size_t jobs_;
  std::string program_ = own_program();
  std::vector<std::string> stems_;
  Report report_;
  std::optional<Evidence> evidence_;  // outlives the processes that write to it
  std::optional<cluster::Runner> runner_;
  Processes processes_;
  std::deque<std::size_t> local_queue_;
  std::vector<std::optional<Claim>> claims_;
  std::size_t first_checks_ = 0;
};

}  // namespace

Report run(const Request& request, Console& console) { return Gate(request, console).run(); }

}  // namespace probant::tools::gate
