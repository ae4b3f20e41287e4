#include "solver/tools/gate/finding.hpp"

#include <algorithm>
#include <array>

#include "solver/tools/common/record.hpp"

namespace probant::tools::gate {

namespace {

constexpr std::array<std::string_view, 12> kVerdictNames = {"unsat",       "sat",     "mixed", "vacuous",
                                                            "unknown",     "timeout", "error", "rejected",
                                                            "unsupported", "crashed", "lost",  "unchecked"};
constexpr std::array<std::string_view, 4> kHypothesesNames = {"", "consistent", "contradictory", "undecided"};

template <typename AnyFinding, typename Record>
void finding_fields(AnyFinding& finding, Record& record) {
  record(finding.detail, finding.notice, finding.sat_queries, finding.unsat_queries, finding.rechecked,
         finding.includes, finding.digests, finding.certificate, finding.partial_certificate, finding.script,
         finding.script_digest, finding.queries);
}

}  // namespace

std::string_view describe(Verdict verdict) { return kVerdictNames[static_cast<std::size_t>(verdict)]; }

std::string_view describe(Hypotheses hypotheses) { return kHypothesesNames[static_cast<std::size_t>(hypotheses)]; }

std::optional<Verdict> verdict_named(std::string_view name) {
  const auto* found = std::ranges::find(kVerdictNames, name);
  if (found == kVerdictNames.end()) return std::nullopt;
  return static_cast<Verdict>(found - kVerdictNames.begin());
}

std::optional<Finding> Finding::read(std::string_view line) try {
  RecordReader record(line);
  std::string word;
  record(word);
  Finding finding;
  finding_fields(finding, record);
  const std::optional<Verdict> verdict = verdict_named(word);
  const bool has_all_digests = finding.digests.empty() || finding.digests.size() == finding.includes.size() + 1;
  if (!verdict || !has_all_digests) return std::nullopt;
  finding.verdict = *verdict;
  return finding;
} catch (const BadRecord&) {
  return std::nullopt;
}

std::string Finding::line() const {
  RecordWriter record;
  record(std::string(describe(verdict)));
  finding_fields(*this, record);
  return record.line();
}

void append_notice(std::string& notice, std::string_view more) {
  if (!more.empty()) notice.append(notice.empty() ? "" : "; ").append(more);
}

}  // namespace probant::tools::gate
