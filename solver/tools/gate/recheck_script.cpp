#include "solver/tools/gate/recheck_script.hpp"

#include <algorithm>
#include <set>

#include "solver/tools/common/text.hpp"
#include "solver/tools/gate/evidence.hpp"

namespace probant::tools::gate {

namespace {

constexpr std::string_view kRecheckStart =
    R"sh(# PROBANT_CHECK names the checker, if it is not on PATH. It may be probant-verified.
evidence=$(dirname -- "$0")
checker=${PROBANT_CHECK:-probant-check}
inputs='' checked=0 faults=0

fault() { printf '%s: %s\n' "$1" "$2" && faults=$((faults + 1)); }
# digest FILE SHA256
digest() { [ "$(sha256sum <"$1")" = "$2  -" ] || fault "$1" 'is not the file that the gate read'; }
# check INPUT CERTIFICATE [--expect=ANSWER]
check() {
  checked=$((checked + 1))
  reply=$("$checker" ${3:+"$3"} -- "$1" "$evidence/$2" 2>&1) || fault "$1" "$reply"
}
# check_part INPUT CERTIFICATE COUNT: only so many queries of this problem have an answer.
check_part() {
  checked=$((checked + 1))
  reply=$("$checker" -- "$1" "$evidence/$2" 2>&1)
  [ "$(printf '%s\n' "$reply" | grep -c '^verified ')" -ge "$3" ] || fault "$1" "$reply"
}
# identify SHA256...: says which checker runs. The digests are of those that the gate ran.
identify() {
  program=$(command -v -- "$checker") || { echo "there is no checker: $checker" && exit 1; }
  printf 'checker: %s\n' "$program"
  "$checker" --version
  sum=$(sha256sum <"$program")
  [ "$sum" = "$1  -" ] || [ "$sum" = "$2  -" ] && which='the program that the gate ran' || which='another program than the gate ran'
  echo "program sha256 ${sum%% *}, $which"
}

)sh";

constexpr std::string_view kRecheckEnd = R"sh(
echo "certificates checked: $checked, faults: $faults"
[ "$checked" -gt 0 ] && [ "$faults" -eq 0 ]
)sh";

class RecheckScript {
 public:
  RecheckScript(const Report& report, const std::string& origin) : input_prefix_(origin.empty() ? "" : "\"$inputs\"") {
    const Conditions& conditions = report.conditions;
    text_ = "#!/bin/sh\n# Checks this evidence again with sha256sum and probant-check alone. ";
    text_ += conditions.keeps_inputs ? "Run it from anywhere.\n" : "Run it in the folder in which the gate ran.\n";
    text_ += kRecheckStart;
    if (conditions.keeps_inputs) fall_back_on_kept_checker(conditions.checker_digest);
    add({"identify", shell_word(conditions.checker_digest), shell_word(conditions.verified_checker_digest)});
    if (!origin.empty()) {
      add({"[ -e", shell_word(report.problems[0].path), "] || inputs=" + stored(origin + "/")});
    }
    for (const Problem& problem : report.problems) add_problem(problem);
    for (const Fault& fault : report.faults) add_fault(fault.path.empty() ? "gate" : fault.path, fault.text);
    text_ += kRecheckEnd;
  }

  std::string take() { return std::move(text_); }

 private:
  static std::string stored(const std::string& name) { return "\"$evidence\"/" + shell_word(name); }

  void add(const std::vector<std::string>& words) { text_.append(joined(words, " ")) += '\n'; }
  void add_fault(const std::string& path, const std::string& text) {
    add({"fault", shell_word(path), shell_word(printable(text))});
  }

  /// An archive may have lost the permission to run it.
  void fall_back_on_kept_checker(const std::string& digest) {
    add({"if [ -z \"$PROBANT_CHECK\" ] && ! command -v probant-check >/dev/null; then"});
    add({"  checker=" + stored(std::string(kKeptChecker))});
    add({"  digest \"$checker\"", shell_word(digest), "&& [ \"$faults\" -eq 0 ] || exit 1"});
    add({"  [ -x \"$checker\" ] || chmod u+x -- \"$checker\"\nfi"});
  }

  [[nodiscard]] std::string input(const Problem& problem, std::size_t number) const {
    if (!problem.kept.empty()) return stored(problem.kept[number]);
    const std::string& path = number == 0 ? problem.path : problem.finding.includes[number - 1];
    return input_prefix_ + shell_word(path == "-" ? "./-" : path);
  }

  void add_problem(const Problem& problem) {
    const Finding& finding = problem.finding;
    for (std::size_t i = 0; i < finding.digests.size(); ++i) {
      add({"digest", input(problem, i), shell_word(finding.digests[i])});
    }
    if (!finding.script_digest.empty()) add({"digest", stored(finding.script), shell_word(finding.script_digest)});
    if (!finding.certificate.empty()) {
      std::vector<std::string> words = {"check", finding.script.empty() ? input(problem, 0) : stored(finding.script),
                                        shell_word(finding.certificate)};
      if (finding.sat_queries == 0 || finding.unsat_queries == 0) {
        words.emplace_back(finding.sat_queries == 0 ? "--expect=unsat" : "--expect=sat");
      }
      add(words);
    }
    if (!finding.partial_certificate.empty()) {
      const auto count = std::ranges::count_if(finding.queries, is_verified, &Query::verdict);
      add({"check_part", input(problem, 0), shell_word(finding.partial_certificate), std::to_string(count)});
    }
    for (const Query& query : finding.queries) {
      for (const Exhibit& exhibit : query.insight.exhibits) {
        if (!exhibits_.insert(exhibit.certificate).second) continue;
        add({"digest", stored(exhibit.script), shell_word(exhibit.digest)});
        add({"check", stored(exhibit.script), shell_word(exhibit.certificate),
             "--expect=" + std::string(describe(exhibit.answer))});
      }
    }
    if (problem.fails_gate()) add_fault(problem.path, problem.shortfall);
    if (!problem.known_failure.empty()) {
      add({"printf '%s: a known failure: %s\\n'", shell_word(printable(problem.path)),
           shell_word(printable(problem.known_failure))});
    }
  }

  std::string input_prefix_;
  std::string text_;
  std::set<std::string> exhibits_;
};

}  // namespace

std::string recheck_script(const Report& report, const std::string& origin) {
  return RecheckScript(report, origin).take();
}

}  // namespace probant::tools::gate
