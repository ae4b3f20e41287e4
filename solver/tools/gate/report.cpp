#include "solver/tools/gate/report.hpp"

#include <algorithm>
#include <array>

#include "solver/tools/common/text.hpp"

namespace probant::tools::gate {

std::string_view describe(Expectation expectation) {
  constexpr std::array<std::string_view, 4> kNames = {"sat", "unsat", "status", ""};
  return kNames[static_cast<std::size_t>(expectation)];
}

std::size_t Problem::count(Hypotheses hypotheses) const {
  return std::ranges::count(finding.queries, hypotheses, [](const Query& query) { return query.insight.hypotheses; });
}

std::size_t Problem::count_fragile() const {
  return std::ranges::count_if(finding.queries, [](const Query& query) { return !query.fragility.empty(); });
}

std::size_t Report::count(Verdict verdict) const {
  return std::ranges::count_if(problems, [&](const Problem& problem) { return problem.finding.verdict == verdict; });
}

std::size_t Report::count_passed() const { return std::ranges::count_if(problems, &Problem::passed); }

bool Report::passed() const {
  return !is_empty() && faults.empty() && std::ranges::none_of(problems, &Problem::fails_gate);
}

std::string Report::summary() const {
  if (is_empty()) return "failed: there is no problem to check";
  std::string text = (passed() ? "passed: " : "failed: ") + std::to_string(count_passed()) + " of " +
                     counted(problems.size(), "problem") + " verified";
  const std::string_view expected = describe(conditions.expected);
  if (!expected.empty()) text.append(" ").append(conditions.expected == Expectation::Status ? "as stated" : expected);
  std::vector<std::string> others;
  for (int number = 0; number <= static_cast<int>(Verdict::Last); ++number) {
    const auto verdict = static_cast<Verdict>(number);
    if (describe(verdict) == expected || count(verdict) == 0) continue;
    others.push_back(std::to_string(count(verdict)).append(" ").append(describe(verdict)));
  }
  if (!others.empty()) text += " (" + joined(others, ", ") + ")";
  if (has_times) text += " in " + decimal(seconds, 1) + " s";

  const auto mention = [&](auto count_in, std::string_view singular, std::string_view plural) {
    std::size_t total = 0;
    for (const Problem& problem : problems) total += count_in(problem);
    if (total > 0) text += "; " + counted(total, singular, plural);
  };
  mention([](const Problem& one) { return one.finding.rechecked ? 1 : 0; }, "stored certificate rechecked",
          "stored certificates rechecked");
  mention([](const Problem& one) { return one.known_failure.empty() ? 0 : 1; }, "known failure", "");
  mention([](const Problem& one) { return one.count(Hypotheses::Consistent); }, "goal with consistent hypotheses",
          "goals with consistent hypotheses");
  mention([](const Problem& one) { return one.count(Hypotheses::Undecided); }, "goal with undecided hypotheses",
          "goals with undecided hypotheses");
  mention([](const Problem& one) { return one.count_fragile(); }, "fragile goal", "");
  if (conditions.checks_twice) text += "; by both checkers";
  if (excluded > 0) text += "; " + std::to_string(excluded) + " excluded";
  if (!faults.empty()) text += "; " + counted(faults.size(), "other fault");
  if (shard.count > 0) text += "; shard " + std::to_string(shard.index) + " of " + std::to_string(shard.count);
  return text;
}

}  // namespace probant::tools::gate
