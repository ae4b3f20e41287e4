#include "solver/tools/gate/account.hpp"

#include <algorithm>

#include "solver/tools/common/text.hpp"

namespace probant::tools::gate {

namespace {

void append_list(std::vector<std::string>& lines, std::string heading, const std::vector<std::string>& items,
                 std::size_t limit) {
  if (items.empty()) return;
  lines.push_back(std::move(heading));
  for (std::size_t i = 0; i < items.size() && i < limit; ++i) lines.push_back("  " + items[i]);
  if (items.size() > limit) lines.push_back("  ... and " + std::to_string(items.size() - limit) + " more");
}

std::string describe_member(const Problem& problem, const Member& member) {
  std::string text = member.path == problem.path ? "" : member.path + ", ";
  text += member.line == 0 ? "implied" : "line " + std::to_string(member.line);
  return text + (member.label.empty() ? "" : ", " + member.label) + ": " + member.text;
}

}  // namespace

std::string outcome_of(const Query& query) {
  std::string text = query.passed() ? std::string(describe(query.verdict)) : query.failure;
  const Hypotheses hypotheses = query.insight.hypotheses;
  if (hypotheses == Hypotheses::Consistent) text += "; its hypotheses are consistent: they have a checked model";
  if (hypotheses == Hypotheses::Undecided)
    text += "; its hypotheses are undecided: neither a model nor a contradiction is shown";
  if (hypotheses == Hypotheses::Contradictory && !query.failure.starts_with(describe(Verdict::Vacuous))) {
    text += "; it is vacuous: its hypotheses contradict each other";
  }
  return query.fragility.empty() ? text : text + "; it is fragile: " + query.fragility;
}

std::vector<std::string> details_of(const Problem& problem, const Query& query, std::size_t limit) {
  const Insight& insight = query.insight;
  std::vector<std::string> lines;
  append_list(lines, "counterexample:", insight.counterexample, limit);
  std::vector<std::string> members;
  members.reserve(insight.core.size());
  for (const Member& member : insight.core) members.push_back(describe_member(problem, member));
  append_list(lines, insight.is_core_minimal ? "a minimal core:" : "a core, which is not shown to be minimal:", members,
              limit);
  append_list(lines, "requirements used:", insight.requirements, limit);
  if (!insight.remark.empty()) lines.push_back("(" + insight.remark + ")");
  return lines;
}

bool deserves_warning(const Query& query) {
  return query.passed() && (!query.fragility.empty() || query.insight.hypotheses == Hypotheses::Undecided);
}

bool is_culprit(const Query& query) { return !query.passed() && query.verdict != Verdict::Unchecked; }

std::string place_of(const Fault& fault) {
  if (fault.path.empty()) return "gate";
  return fault.line == 0 ? fault.path : fault.path + ":" + std::to_string(fault.line);
}

std::vector<std::string> account_of(const Problem& problem, Telling telling, std::size_t limit) {
  const std::vector<Query>& queries = problem.finding.queries;
  std::vector<std::string> lines;
  std::size_t told = 0;
  for (const Query& query : queries) {
    const bool is_wanted =
        telling == Telling::All || is_culprit(query) || (telling == Telling::Concerns && deserves_warning(query));
    if (!is_wanted || ++told > limit) continue;
    const std::vector<std::string> details = details_of(problem, query, limit);
    const std::string outcome = outcome_of(query);
    const bool repeats = outcome == (problem.passed() ? describe(query.verdict) : problem.shortfall);
    if (queries.size() == 1 && query.name.empty() && details.empty() && repeats) break;
    std::string& heading = lines.emplace_back("at " + problem.path);
    heading.append(":").append(std::to_string(query.line)).append(query.name.empty() ? "" : ", ").append(query.name);
    heading.append(": ").append(outcome);
    for (const std::string& detail : details) lines.push_back("  " + detail);
  }
  if (told > limit) lines.push_back("... and " + counted(told - limit, "more query", "more queries"));
  return lines;
}

}  // namespace probant::tools::gate
