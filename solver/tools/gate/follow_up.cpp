#include "solver/tools/gate/follow_up.hpp"

#include "solver/tools/common/files.hpp"
#include "solver/tools/common/record.hpp"
#include "solver/tools/gate/policy.hpp"
#include "solver/tools/gate/worker.hpp"

namespace probant::tools::gate {

namespace {

constexpr std::size_t kMaxCounterexamples = 100;  // of a problem, as is the next
constexpr std::size_t kMaxUnexpectedCores = 10;
/// For each search of an examination, if the gate has no limit. Hypotheses with quantifiers often have no model that
/// can be found, and a search for one would never end.
constexpr double kSecondsOfExamining = 10;
/// How many searches a query may need at most, but for those that share a limit.
constexpr double kSearchesOfQuery = 5;
/// The address space that the verified checker's runtime reserves, and hardly touches.
constexpr std::uint64_t kMegabytesOfLeanStacks = 2304;

/// The solver watches its resident memory during the search. This catches all else: reading, trimming and checking.
std::uint64_t address_space_for([[maybe_unused]] std::uint64_t megabytes) {
#ifdef PROBANT_SANITIZED
  return 0;
#else
  constexpr std::uint64_t kSlack = 256;
  return megabytes == 0 || megabytes > UINT32_MAX ? 0 : 2 * megabytes + kSlack;
#endif
}

Inquiry inquiry_about(const Finding& finding, const Conditions& conditions) {
  Inquiry inquiry;
  // A script with an error cannot be cut into queries.
  if (!is_verified(finding.verdict) && finding.verdict != Verdict::Unknown && finding.verdict != Verdict::Timeout)
    return inquiry;
  inquiry.digests = finding.digests;
  inquiry.queries = finding.queries.size();
  inquiry.goal_patterns = conditions.goal_patterns;
  for (std::size_t position = 0; position < finding.queries.size(); ++position) {
    const Query& query = finding.queries[position];
    if (query.passed()) {
      if (query.verdict == Verdict::Unsat && conditions.checks_vacuity) inquiry.for_vacuity.push_back(position);
    } else if (query.verdict == Verdict::Sat) {
      if (inquiry.for_counterexample.size() < kMaxCounterexamples) inquiry.for_counterexample.push_back(position);
    } else if (query.verdict == Verdict::Unsat &&
               (conditions.expected == Expectation::Sat || query.status == Verdict::Sat)) {
      if (inquiry.for_core.size() < kMaxUnexpectedCores) inquiry.for_core.push_back(position);
    }
  }
  return inquiry;
}

}  // namespace

Invocation invocation_of(const Job& job, const std::string& program, const Limits& limits) {
  std::uint64_t megabytes = address_space_for(limits.megabytes);
  if (megabytes > 0 && job.checks_twice) megabytes += kMegabytesOfLeanStacks;
  return {.command = job.command(program), .seconds = limits.seconds, .megabytes = megabytes};
}

FollowUp::FollowUp(Problem& problem, Job job, const Conditions& conditions, bool was_solved_here)
    : problem_(problem),
      job_(std::move(job)),
      conditions_(conditions),
      inquiry_(inquiry_about(problem.finding, conditions)),
      trials_(problem.finding.verdict == Verdict::Error ? 0 : conditions.seeds) {
  if (trials_ > 0 && was_solved_here) mark_fragile(problem, Problem(problem), next_shift_++, conditions);
}

void FollowUp::start(Processes& processes, std::size_t tag, const std::string& program) const {
  Job job = job_;
  if (inquiry_.size() == 0) {
    job.evidence.clear();
    job.wants_digests = false;
    job.seed_shift = next_shift_;
    return processes.start(tag, invocation_of(job, program, conditions_.limits));
  }
  job.is_examination = true;
  job.limits = conditions_.limits;
  if (job.limits.seconds == 0 && job.limits.steps == 0) job.limits.seconds = kSecondsOfExamining + 2 * problem_.seconds;
  Invocation invocation = invocation_of(job, program, job.limits);
  invocation.seconds *= kSearchesOfQuery * static_cast<double>(inquiry_.size());
  RecordWriter record;
  record(inquiry_);
  UnnamedFile().use([&](const std::string& path) {
    write_atomically(invocation.input_path = path, record.line());
    processes.start(tag, invocation);
  });
}

void FollowUp::take(const Outcome& outcome) {
  if (inquiry_.size() > 0) return read_insights(outcome, std::exchange(inquiry_, {}), problem_.finding.queries);
  Problem trial;
  trial.finding = read_finding(outcome);
  trial.seconds = outcome.seconds;
  trial.peak_kilobytes = outcome.peak_kilobytes;
  mark_fragile(problem_, trial, next_shift_++, conditions_);
}

}  // namespace probant::tools::gate
