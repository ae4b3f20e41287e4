#include "solver/tools/gate/confirmation.hpp"

#include <algorithm>
#include <set>

#include "solver/api/checker_protocol.hpp"
#include "solver/tools/common/files.hpp"
#include "solver/tools/common/processes.hpp"
#include "solver/tools/common/sha256.hpp"
#include "solver/tools/common/text.hpp"
#include "solver/tools/gate/policy.hpp"

namespace probant::tools::gate {

namespace {

class Confirmation {
 public:
  Confirmation(Report& report, const std::string& evidence) : report_(report), folder_(evidence + "/") {}

  void run(std::size_t jobs) {
    for (Problem& problem : report_.problems) add_claims(problem);
    Processes processes;
    for (std::size_t next = 0; next < claims_.size() || processes.running() > 0;) {
      if (next < claims_.size() && processes.running() < jobs) {
        processes.start(next, {.command = claims_[next].call.command()});
        ++next;
      } else {
        const Processes::Finished finished = processes.wait();
        compare(claims_[finished.tag], {finished.outcome.code, finished.outcome.err + finished.outcome.out});
      }
    }
    if (absent_ > 0) {
      report_.notices.push_back("the inputs of " + counted(absent_, "problem") +
                                " are not here, so their certificates were not checked again");
    }
  }

 private:
  struct Claim {
    const Problem* problem;
    api::CheckerCall call;
    const Exhibit* exhibit = nullptr;  // or else the claim is about the problem's queries
  };

  void fault(const Problem& problem, std::string text) { report_.faults.push_back({problem.path, std::move(text)}); }

  void require_digest(const Problem& problem, const std::string& folder, const std::string& name,
                      const std::string& digest) {
    if (!exists(folder + name) || sha256_of_file(folder + name) != digest)
      fault(problem, name + " is not the file that the gate read");
  }

  void add_claim(const Problem& problem, const std::string& input, const std::string& certificate,
                 const Exhibit* exhibit = nullptr) {
    claims_.push_back({&problem, {checker_, input, folder_ + certificate}, exhibit});
  }

  void add_claims(Problem& problem) {
    judge(problem, report_.conditions.expected);
    const Finding& finding = problem.finding;
    if (is_verified(finding.verdict) && finding.certificate.empty()) fault(problem, "it has no certificate");
    for (std::size_t i = 0; i < finding.digests.size(); ++i) {
      const std::string& path = i == 0 ? problem.path : finding.includes[i - 1];
      if (!problem.kept.empty()) require_digest(problem, folder_, problem.kept[i], finding.digests[i]);
      if (problem.kept.empty() && exists(path)) require_digest(problem, "", path, finding.digests[i]);
    }
    if (!finding.script_digest.empty()) require_digest(problem, folder_, finding.script, finding.script_digest);
    const std::string& certificate = finding.certificate.empty() ? finding.partial_certificate : finding.certificate;
    const std::string input = !finding.script.empty() ? folder_ + finding.script
                              : problem.kept.empty()  ? problem.path
                                                      : folder_ + problem.kept[0];
    if (!certificate.empty() && exists(input)) add_claim(problem, input, certificate);
    if (!certificate.empty() && !exists(input)) ++absent_;
    for (const Query& query : finding.queries) {
      for (const Exhibit& exhibit : query.insight.exhibits) {
        if (!exhibits_.insert(exhibit.certificate).second) continue;
        require_digest(problem, folder_, exhibit.script, exhibit.digest);
        add_claim(problem, folder_ + exhibit.script, exhibit.certificate, &exhibit);
      }
    }
  }

  static bool bears_out(const Claim& claim, const api::CheckResult& result) {
    if (claim.exhibit != nullptr) return result.is_accepted && verdict_of(result.answers[0]) == claim.exhibit->answer;
    const Finding& finding = claim.problem->finding;
    for (std::size_t i = 0; i < finding.queries.size(); ++i) {
      const Verdict verdict = finding.queries[i].verdict;
      if (is_verified(verdict) && (i >= result.answers.size() || verdict_of(result.answers[i]) != verdict))
        return false;
    }
    return finding.certificate.empty() ||
           (result.is_accepted && result.sat == finding.sat_queries && result.unsat == finding.unsat_queries);
  }

  void compare(const Claim& claim, const api::CheckResult& result) {
    if (bears_out(claim, result)) return;
    std::string text = claim.call.certificate.substr(folder_.size()) + " does not show what the manifest says";
    if (result.is_refused) text += ": " + result.cause;
    fault(*claim.problem, std::move(text));
  }

  Report& report_;
  std::string folder_;
  std::string checker_ = api::checker_beside_program();
  std::vector<Claim> claims_;
  std::set<std::string> exhibits_;
  std::size_t absent_ = 0;
};

}  // namespace

void confirm(Report& report, const std::string& evidence, std::size_t jobs) {
  Confirmation(report, evidence).run(std::min(jobs == 0 ? available_processors() : jobs, Watchdog::kSlots));
}

}  // namespace probant::tools::gate
