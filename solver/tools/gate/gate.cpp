#include "solver/tools/gate/gate.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <numeric>

#include "solver/api/checker_protocol.hpp"
#include "solver/api/output.hpp"
#include "solver/tools/common/files.hpp"
#include "solver/tools/common/interrupts.hpp"
#include "solver/tools/common/sha256.hpp"
#include "solver/tools/gate/baseline.hpp"
#include "solver/tools/gate/console.hpp"
#include "solver/tools/gate/evidence.hpp"
#include "solver/tools/gate/follow_up.hpp"
#include "solver/tools/gate/policy.hpp"
#include "solver/tools/gate/worker.hpp"

namespace probant::tools::gate {

namespace {

constexpr double kTickSeconds = 0.2;
/// Where the nodes put their certificates if no evidence is to be kept. It stays after an interruption, to resume from.
constexpr const char* kSharedFolder = ".probant-gate";

class Gate {
 public:
  Gate(const Request& request, const Selection& selection, Console& console)
      : request_(request),
        selection_(selection),
        console_(console),
        jobs_(std::min(request.jobs == 0 ? available_processors() : request.jobs, Watchdog::kSlots)),
        local_queue_(selection.problems.size()) {
    std::iota(local_queue_.begin(), local_queue_.end(), 0);
    report_.conditions = request.conditions;
    report_.shard = selection.shard;
    report_.excluded = selection.found.size() - selection.included.size();
    report_.notices = selection.notices;
    report_.problems.resize(selection.problems.size());
    for (std::size_t i = 0; i < selection.problems.size(); ++i) report_.problems[i].path = selection.problems[i];
  }

  Report run() {
    const double start = clock_seconds();
    read_policy();
    identify_programs();
    open_evidence();
    if (request_.conditions.keeps_inputs) evidence_->keep_checker(api::checker_beside_program());
    if (request_.cluster.slurm) open_cluster();
    while (has_local_work() || (runner_ && runner_->unfinished() > 0)) step();
    report_.seconds = clock_seconds() - start;
    runner_.reset();
    compare_with_earlier_run();
    if (!request_.evidence.empty()) evidence_->seal(report_);
    if (request_.cluster.slurm) remove_tree(request_.evidence.empty() ? evidence_->folder() : cluster_folder());
    return std::move(report_);
  }

 private:
  /// What a node has said of a problem.
  struct Claim {
    Verdict verdict;
    std::string detail;
    std::vector<Query> queries{};
  };

  void read_policy() {
    if (!request_.known_failures.empty()) known_failures_ = KnownFailures(request_.known_failures, selection_.found);
    report_.faults = known_failures_.faults();
    if (request_.baseline.empty()) return;
    const bool is_replaced =
        !request_.evidence.empty() && api::is_same_file(request_.baseline, manifest_in(request_.evidence));
    baseline_.emplace(request_.baseline, is_replaced);
    report_.conditions.has_baseline = true;
  }

  api::CheckerVersion version_of(const std::string& checker) {
    processes_.start(0, {.command = api::version_command(checker)});
    const Outcome outcome = processes_.wait().outcome;
    if (!outcome.succeeded()) throw FileError(checker + " does not run: " + outcome.describe_end());
    return api::CheckerVersion(outcome.out);
  }

  void identify_programs() {
    const std::string checker = api::checker_beside_program();
    const api::CheckerVersion version = version_of(checker);
    Conditions& conditions = report_.conditions;
    conditions.solver_version = "probant " + std::string(api::version());
    conditions.checker_version = version.name;
    conditions.checker_release = version.release;
    conditions.checker_source_digest = version.source_digest;
    if (request_.wants_digests) conditions.checker_digest = sha256_of_file(checker);
    if (!conditions.checks_twice) return;
    const std::string second = api::verified_checker_beside_program();
    if (!exists(second)) throw FileError("--verified needs " + second + ", which ./dev verified builds");
    version_of(second);
    conditions.verified_checker_digest = sha256_of_file(second);
  }

  /// Nodes and the second checker need certificates in files, even if none is to be kept.
  void open_evidence() {
    if (!request_.evidence.empty()) {
      evidence_.emplace(request_.evidence, selection_.names);
    } else if (request_.cluster.slurm) {
      evidence_.emplace(kSharedFolder);
    } else if (request_.conditions.checks_twice) {
      evidence_.emplace(scratch_.emplace().path());
    }
  }

  void compare_with_earlier_run() {
    if (baseline_) return baseline_->enforce(report_, selection_.included, selection_.names);
    if (!evidence_) return;
    if (std::string loss = evidence_->describe_loss(report_); !loss.empty()) report_.notices.push_back(std::move(loss));
  }

  [[nodiscard]] std::string cluster_folder() const { return evidence_->folder() + "/.cluster"; }

  void open_cluster() {
    runner_.emplace(cluster_folder(), request_.cluster);
    if (!runner_->uses_slurm()) runner_.reset();
    claims_.resize(report_.problems.size());
  }

  [[nodiscard]] Job job(std::size_t index, bool may_solve, bool may_check) const {
    const Conditions& conditions = report_.conditions;
    return {.path = selection_.problems[index],
            .evidence = evidence_ ? evidence_->folder() : "",
            .stem = selection_.stems[index],
            .may_solve = may_solve,
            .may_check = may_check,
            .wants_digests = request_.wants_digests || evidence_ || conditions.checks_vacuity,
            .wants_progress = conditions.limits.seconds > 0,
            .checks_twice = conditions.checks_twice,
            .limits = {0, conditions.limits.megabytes, conditions.limits.steps},
            .seed = conditions.seed};
  }

  [[nodiscard]] Invocation invocation(std::size_t index, bool may_solve, bool may_check) const {
    return invocation_of(job(index, may_solve, may_check), program_, report_.conditions.limits);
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
    if (!runner_ || first_checks_ < report_.problems.size()) return;
    while (const auto result = runner_->wait_for(has_local_work() ? 0 : kTickSeconds)) take_remote(*result);
  }

  void add_usage(std::size_t index, const Outcome& outcome) {
    Problem& problem = report_.problems[index];
    problem.seconds += outcome.seconds;
    problem.processor_seconds += outcome.processor_seconds;
    problem.peak_kilobytes = std::max(problem.peak_kilobytes, outcome.peak_kilobytes);
  }

  void take_local(std::size_t index, const Outcome& outcome) {
    if (const auto follow_up = follow_ups_.find(index); follow_up != follow_ups_.end()) {
      follow_up->second.take(outcome);
      return continue_follow_up(index);
    }
    add_usage(index, outcome);
    Finding& finding = report_.problems[index].finding;
    const std::string first_notice = finding.notice;
    finding = read_finding(outcome);
    if (!runner_) return begin_follow_up(index);

    const bool needs_certificate = finding.verdict == Verdict::Unchecked || finding.verdict == Verdict::Rejected;
    if (!claims_[index]) {
      ++first_checks_;
      if (!needs_certificate) return begin_follow_up(index);
      return runner_->add(index, invocation(index, true, false), evidence_name("", finding.digests));
    }
    finding.notice = first_notice;
    finding.rechecked = false;
    if (needs_certificate && !explain_failure(index)) return;
    begin_follow_up(index);
  }

  /// Whatever a node says, and even if it was lost, its certificate is looked for.
  void take_remote(const cluster::Result& result) {
    add_usage(result.tag, result.outcome);
    const Finding said = read_finding(result.outcome);
    claims_[result.tag] =
        result.loss.empty() ? Claim{said.verdict, said.detail, said.queries} : Claim{Verdict::Lost, result.loss};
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
    for (std::size_t i = 0; i < claim.queries.size() && i < finding.queries.size(); ++i) {
      if (!is_verified(finding.queries[i].verdict) && !is_verified(claim.queries[i].verdict))
        finding.queries[i] = claim.queries[i];
    }
    return true;
  }

  void begin_follow_up(std::size_t index) {
    Problem& problem = report_.problems[index];
    judge(problem, report_.conditions.expected);
    follow_ups_.try_emplace(index, problem, job(index, true, true), report_.conditions,
                            !runner_ && !problem.finding.rechecked);
    continue_follow_up(index);
  }

  /// It takes the place of the process that has just ended.
  void continue_follow_up(std::size_t index) {
    const FollowUp& follow_up = follow_ups_.at(index);
    if (!follow_up.is_done()) return follow_up.start(processes_, index, program_);
    follow_ups_.erase(index);
    conclude(report_.problems[index]);
  }

  void conclude(Problem& problem) {
    Finding& finding = problem.finding;
    if (request_.wants_digests && finding.digests.empty() && finding.verdict != Verdict::Error) add_digest(problem);
    if (evidence_ && evidence_->has_changed(problem))
      append_notice(finding.notice, "the input has changed since the last run");
    if (report_.conditions.keeps_inputs) keep_inputs(problem);
    judge(problem, report_.conditions.expected);
    known_failures_.excuse(problem);
    console_.show_result(problem);
  }

  void keep_inputs(Problem& problem) const try { evidence_->keep_inputs(problem); } catch (const FileError& error) {
    problem.finding.verdict = Verdict::Error;
    problem.finding.detail = error.what();
  }

  /// For a worker that ended before it could tell.
  static void add_digest(Problem& problem) try {
    problem.finding.digests = {sha256_of_file(problem.path)};
  } catch (const FileError& error) {
    append_notice(problem.finding.notice, error.what());
  }

  const Request& request_;
  const Selection& selection_;
  Console& console_;
  std::size_t jobs_;
  std::string program_ = own_program();
  KnownFailures known_failures_;
  std::optional<Baseline> baseline_;
  Report report_;
  std::optional<TemporaryFolder> scratch_;
  std::optional<Evidence> evidence_;  // outlives the processes that write to it
  std::optional<cluster::Runner> runner_;
  Processes processes_;
  std::deque<std::size_t> local_queue_;
  std::vector<std::optional<Claim>> claims_;
  std::map<std::size_t, FollowUp> follow_ups_;
  std::size_t first_checks_ = 0;
};

}  // namespace

Report run(const Request& request, const Selection& selection, Console& console) {
  return Gate(request, selection, console).run();
}

}  // namespace probant::tools::gate
