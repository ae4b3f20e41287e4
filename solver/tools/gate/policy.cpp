#include "solver/tools/gate/policy.hpp"

#include <fnmatch.h>

#include <algorithm>

#include "solver/input/error.hpp"
#include "solver/input/source.hpp"
#include "solver/tools/common/text.hpp"

namespace probant::tools::gate {

namespace {

constexpr double kFragileShare = 0.5;
constexpr const char* kVacuous = "vacuous: its hypotheses contradict each other";

std::string with_detail(Verdict verdict, const std::string& detail) {
  return std::string(describe(verdict)) + (detail.empty() ? "" : ": " + detail);
}

std::string failure_of(const Query& query, Expectation expected) {
  if (!is_verified(query.verdict)) return with_detail(query.verdict, query.detail);
  const std::string answer(describe(query.verdict));
  if (expected == Expectation::Status && query.status != query.verdict) {
    if (query.status == Verdict::Unknown) return answer + ", but no :status states an answer";
    return answer + ", but its :status is " + std::string(describe(query.status));
  }
  if (expected < Expectation::Status && answer != describe(expected)) {
    return answer + ", but " + std::string(describe(expected)) + " is expected";
  }
  return query.insight.hypotheses == Hypotheses::Contradictory ? kVacuous : "";
}

std::string shortfall_of(const Problem& problem, Expectation expected) {
  const Finding& finding = problem.finding;
  if (!is_verified(finding.verdict)) return with_detail(finding.verdict, finding.detail);
  if (finding.queries.size() == 1) return finding.queries[0].failure;
  const std::string of_all = " of " + std::to_string(finding.queries.size()) + " queries";
  std::string shortfall;
  if (expected < Expectation::Status &&
      (expected == Expectation::Sat ? finding.unsat_queries : finding.sat_queries) > 0) {
    const bool is_mixed = finding.sat_queries > 0 && finding.unsat_queries > 0;
    shortfall =
        is_mixed ? std::to_string(finding.sat_queries) + " sat and " + std::to_string(finding.unsat_queries) + " unsat"
        : finding.sat_queries > 0 ? "sat"
                                  : "unsat";
    shortfall += ", but " + std::string(describe(expected)) + " is expected";
  }
  const auto unmet = std::ranges::count_if(finding.queries, [](const Query& one) { return one.verdict != one.status; });
  if (expected == Expectation::Status && unmet > 0) {
    shortfall = "the answer is not that of a :status in " + std::to_string(unmet) + of_all;
  }
  if (const std::size_t vacuous = problem.count(Hypotheses::Contradictory); vacuous > 0) {
    append_notice(shortfall, "vacuous: the hypotheses contradict each other in " + std::to_string(vacuous) + of_all);
  }
  return shortfall;
}

void add_mark(Query& query, const std::string& mark) {
  if (query.fragility.find(mark) == std::string::npos) append_notice(query.fragility, mark);
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kBlanks = " \t\r";
  text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
  return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

}  // namespace

bool matches_path(const std::string& pattern, const std::string& path) {
  std::string wanted = normal_path(pattern);
  if (wanted.size() > 1 && wanted.ends_with('/')) wanted.pop_back();
  const std::string normal = normal_path(path);
  for (std::size_t start = 0; fnmatch(wanted.c_str(), normal.c_str() + start, FNM_LEADING_DIR) != 0; ++start) {
    start = normal.find('/', start);
    if (start == std::string::npos) return false;
  }
  return true;
}

void judge(Problem& problem, Expectation expected) {
  Finding& finding = problem.finding;
  for (Query& query : finding.queries) query.failure = failure_of(query, expected);
  if (is_verified(finding.verdict) && problem.count(Hypotheses::Contradictory) > 0) finding.verdict = Verdict::Vacuous;
  problem.shortfall = shortfall_of(problem, expected);
}

void mark_fragile(Problem& problem, const Problem& trial, std::uint64_t seed_shift, const Conditions& conditions) {
  std::vector<Query>& queries = problem.finding.queries;
  const std::vector<Query>& others = trial.finding.queries;
  if (queries.empty() || others.size() != queries.size()) return;
  for (std::size_t i = 0; i < queries.size(); ++i) {
    const Verdict own = queries[i].verdict;
    const Verdict other = others[i].verdict;
    if (own != other && own != Verdict::Unchecked && other != Verdict::Unchecked &&
        (is_verified(own) || is_verified(other))) {
      add_mark(queries[i], std::string(describe(other)) + " with seed " + std::to_string(conditions.seed + seed_shift));
    }
    if (is_verified(other) && others[i].share > kFragileShare) add_mark(queries[i], "uses more than half of its limit");
  }
  if (!is_verified(trial.finding.verdict)) return;
  // These limits are those of the whole problem.
  Query& slowest = queries[std::ranges::max_element(others, {}, &Query::seconds) - others.begin()];
  const Limits& limits = conditions.limits;
  if (limits.seconds > 0 && trial.seconds > kFragileShare * limits.seconds) {
    add_mark(slowest, "the problem uses more than half of its time");
  }
  if (limits.megabytes > 0 &&
      static_cast<double>(trial.peak_kilobytes) / 1024 > kFragileShare * static_cast<double>(limits.megabytes)) {
    add_mark(slowest, "the problem uses more than half of its memory");
  }
}

KnownFailures::KnownFailures(const std::string& file, const std::vector<std::string>& problems) {
  std::map<std::string, std::string> paths;  // by how they are printed
  for (const std::string& path : problems) paths[normal_path(printable(path))] = path;
  const input::Source source(file);
  std::uint64_t number = 0;
  for (const std::string_view whole : split_lines(source.text())) {
    ++number;
    const std::string_view line = trimmed(whole);
    if (line.empty() || line.starts_with('#')) continue;
    const auto path_before = [&](std::size_t mark) { return std::string(trimmed(line.substr(0, mark))); };
    // A path may have a `#` of its own.
    std::size_t mark = line.find('#');
    while (mark != std::string_view::npos && !paths.contains(normal_path(path_before(mark))))
      mark = line.find('#', mark + 1);
    const bool is_problem = mark != std::string_view::npos;
    if (!is_problem) mark = line.find('#');
    if (mark == std::string_view::npos || mark + 1 == line.size()) {
      const input::Position end{number, static_cast<std::uint64_t>(line.end() - whole.begin()) + 1};
      throw FileError(end.describe(file) + ": expected '#' and the reason for which the problem may fail");
    }
    if (is_problem) {
      reasons_[paths[normal_path(path_before(mark))]] = trimmed(line.substr(mark + 1));
    } else {
      faults_.push_back(
          {file, path_before(mark) + " is listed as a known failure, but there is no such problem", number});
    }
  }
}

void KnownFailures::excuse(Problem& problem) const {
  const auto listed = reasons_.find(problem.path);
  if (listed == reasons_.end()) return;
  if (problem.passed()) return append_notice(problem.finding.notice, "it is listed as a known failure, but now passes");
  problem.known_failure = listed->second;
}

}  // namespace probant::tools::gate
