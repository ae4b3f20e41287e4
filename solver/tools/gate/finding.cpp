#include "solver/tools/gate/finding.hpp"

#include <algorithm>
#include <array>

#include "solver/tools/common/record.hpp"
#include "solver/tools/common/text.hpp"

namespace probant::tools::gate {

namespace {

constexpr std::array<std::string_view, 10> kVerdictNames = {"unsat", "sat",      "mixed",   "unknown", "timeout",
                                                            "error", "rejected", "crashed", "lost",    "unchecked"};

template <typename AnyFinding, typename Record>
void finding_fields(AnyFinding& finding, Record& record) {
  record(finding.detail, finding.notice, finding.sat_queries, finding.unsat_queries, finding.rechecked,
         finding.includes, finding.digests, finding.certificate, finding.script);
}

}  // namespace

std::string_view describe(Verdict verdict) { return kVerdictNames[static_cast<std::size_t>(verdict)]; }

std::optional<Finding> Finding::read(std::string_view line) try {
  RecordReader record(line);
  std::string word;
  record(word);
  Finding finding;
  finding_fields(finding, record);
  const auto* name = std::ranges::find(kVerdictNames, word);
  const bool has_all_digests = finding.digests.empty() || finding.digests.size() == finding.includes.size() + 1;
  if (name == kVerdictNames.end() || !has_all_digests) return std::nullopt;
  finding.verdict = static_cast<Verdict>(name - kVerdictNames.begin());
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

std::size_t Report::count(Verdict verdict) const {
  return std::ranges::count_if(problems, [&](const Problem& problem) { return problem.finding.verdict == verdict; });
}

std::size_t Report::count_passed() const { return std::ranges::count_if(problems, &Problem::passed); }

std::string Report::summary() const {
  if (problems.empty()) return "failed: there is no problem to check";
  std::string text = (passed() ? "passed: " : "failed: ") + std::to_string(count_passed()) + " of " +
                     counted(problems.size(), "problem") + " verified";
  if (expected) text.append(" ").append(describe(*expected));
  std::string others;
  for (std::size_t number = 0; number < kVerdictNames.size(); ++number) {
    const auto verdict = static_cast<Verdict>(number);
    if (verdict == expected || count(verdict) == 0) continue;
    others.append(others.empty() ? "" : ", ").append(std::to_string(count(verdict)) + " ").append(describe(verdict));
  }
  if (!others.empty()) text += " (" + others + ")";
  text += " in " + decimal(seconds, 1) + " s";
  const auto rechecked = std::ranges::count_if(problems, [](const Problem& one) { return one.finding.rechecked; });
  if (rechecked > 0) text += "; " + counted(rechecked, "stored certificate") + " rechecked";
  return text;
}

void append_notice(std::string& notice, std::string_view more) {
  if (!more.empty()) notice.append(notice.empty() ? "" : "; ").append(more);
}

}  // namespace probant::tools::gate
