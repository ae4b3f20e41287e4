// Unfolds the ground calls of defined functions, deeper and deeper (after Suter, Köksal and Kuncak).
//
// Each call has a permit, a Boolean constant that must be true if evaluation reaches it. While the permits of the calls
// that are not unfolded are assumed false, a model of the ground part computes each call that it needs.
#pragma once

#include <map>
#include <vector>

#include "solver/engine/portfolio/abstraction.hpp"
#include "solver/engine/portfolio/mbqi/macros.hpp"

namespace probant::mbqi {

class Unfolding {
 public:
  Unfolding(TermTable& terms, Abstraction& ground, const Macros& macros)
      : terms_(terms), ground_(ground), macros_(macros) {}

  /// For a formula of the ground part.
  void note(Term formula) { require(kTrue, formula); }
  /// The calls that are not unfolded.
  [[nodiscard]] const std::vector<Term>& frontier() const { return frontier_; }
  [[nodiscard]] Term permit(Term call) const { return permits_.at(call); }
  /// Takes the call out of the frontier. The caller adds the instance.
  Instance unfold(Term call) {
    const auto& [definition, equation, otherwise] = *macros_.defined(terms_.symbol(call));
    std::erase(frontier_, call);
    require(permit(call), substitution_.open(definition.body, terms_.args(call)));
    return {equation, {terms_.args(call).begin(), terms_.args(call).end()}};
  }

 private:
  void require(Term condition, Term evaluated) {
    const Term duties = duties_of_calls(terms_, evaluated, [&](Term call) {
      if (macros_.defined(terms_.symbol(call)) == nullptr) return Term();
      const auto [found, is_new] = permits_.try_emplace(call);
      if (!is_new) return found->second;
      frontier_.push_back(call);
      return found->second = ground_.new_constant(Sort::Bool);
    });
    if (duties != kTrue) ground_.add(terms_.make_or({~condition, duties}));
  }

  TermTable& terms_;
  Abstraction& ground_;
  const Macros& macros_;
  Substitution substitution_{terms_};
  std::map<Term, Term> permits_;
  std::vector<Term> frontier_;
};

}  // namespace probant::mbqi
