// Whether the hypotheses of a proof contradict each other, so that any goal would follow.
//
// The query is written as a script of its own, without its goal. A model of that shows the hypotheses to be consistent,
// and a refutation shows the proof to be vacuous. Definitions always stay, since a recursive one may have no solution.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "solver/tools/explain/question.hpp"
#include "solver/tools/gate/finding.hpp"
#include "solver/tools/gate/subject.hpp"

namespace probant::tools::gate {

class VacuityCheck {
 public:
  /// Exhibits go to the folder `evidence`, unless that is empty, under names that start with `stem`.
  VacuityCheck(const Subject& subject, std::vector<std::string> goal_patterns, std::string evidence, std::string stem)
      : subject_(subject),
        goal_patterns_(std::move(goal_patterns)),
        evidence_(std::move(evidence)),
        stem_(std::move(stem)) {}

  /// Calls `tell` as soon as the hypotheses are judged, since the search for a core may not end well. Returns the
  /// labels of the hypotheses.
  std::vector<std::string> judge(std::size_t position, Insight& insight, const std::function<void()>& tell);
  /// For an `unsat` that was not expected: a core of the whole query.
  void explain_unsat(std::size_t position, Insight& insight);

 private:
  struct Decision {
    sat::Result result = sat::Result::Unknown;
    std::string reason{};
    std::optional<Exhibit> exhibit{};
  };

  [[nodiscard]] Subset hypotheses_of(const explain::Question& question, Insight& insight) const;
  const Decision& decide(const std::string& script);
  [[nodiscard]] Decision decide_and_store(const std::string& script, const std::string& digest) const;
  std::optional<Subset> list_core(const explain::Question& question, const Subset& among, Insight& insight);
  void blame_definition(const explain::Question& question, Insight& insight) const;

  const Subject& subject_;
  std::vector<std::string> goal_patterns_;
  std::string evidence_;
  std::string stem_;
  std::map<std::string, Decision> decisions_;  // by the script's digest: many queries have the same hypotheses
};

}  // namespace probant::tools::gate
