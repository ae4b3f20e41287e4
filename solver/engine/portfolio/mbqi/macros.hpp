// What every candidate model takes from the assertions themselves: the functions that an asserted equation defines, if
// they do not recur or are shown to descend; those that an axiom defines by cases that descend; and the hints for other
// functions.
//
// They are in an order in which each mentions only earlier ones. A hint that would close a cycle is dropped.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "solver/engine/portfolio/mbqi/hints.hpp"
#include "solver/engine/portfolio/mbqi/termination.hpp"

namespace probant::mbqi {

class Macros {
 public:
  struct Defined {
    TermDefinition definition;
    Term equation;     // or the axiom that has its cases
    Term otherwise{};  // as in `Cases`, or none
  };

  /// `quantifiers` are those of the formulas that may have to hold. Without a prover, no equation that recurs counts.
  Macros(TermTable& terms, LinearForms& forms, IndexSets& sets, Prover* prover, Terms formulas, Terms quantifiers);

  /// Each is one symbol with hints, or symbols that are defined together.
  [[nodiscard]] const std::vector<std::vector<Symbol>>& order() const { return order_; }
  /// Null if it is not.
  [[nodiscard]] const Defined* defined(Symbol symbol) const {
    const auto found = defined_.find(symbol);
    return found == defined_.end() ? nullptr : &found->second;
  }
  [[nodiscard]] bool is_equation(Term forall) const { return equations_.contains(forall); }
  [[nodiscard]] const std::map<Symbol, std::vector<Hint>>& hints() const { return hints_; }
  [[nodiscard]] const std::vector<Theorem>& theorems() const { return theorems_; }

 private:
  void find_equations(Terms formulas);
  void share_hints_of_arrays(Terms formulas);
  [[nodiscard]] std::vector<Symbol> mentions(Symbol symbol) const;
  [[nodiscard]] bool is_cycle(const std::vector<Symbol>& component) const;
  void gather_hints(LinearForms& forms, IndexSets& sets, std::vector<Term> quantifiers);
  bool break_cycle(const std::vector<Symbol>& component);
  void sort();
  void prove_cycles(Prover* prover);

  TermTable& terms_;
  std::map<Symbol, Defined> defined_;
  std::set<Term> equations_;
  std::map<Symbol, std::vector<Hint>> hints_;
  std::vector<std::vector<Symbol>> order_;
  std::vector<Theorem> theorems_;
};

}  // namespace probant::mbqi
