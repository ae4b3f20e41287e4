// Model-based theory combination, after de Moura and Bjørner, and the function tables of the combined model.
//
// Each theory gives its shared terms values, and the congruence closure has its classes. They fit together unless two
// terms of one class have different values, two that must differ have the same, or a function would have to map one
// point to two results. Only then is an equality made an atom, for the core to decide and both sides to follow. Equal
// values that nothing can tell apart cost nothing.
//
// Arrays and datatypes build their values from those of the other sorts, and only when one is asked for. As values are
// compared, and not classes, a finite sort needs no care of its own.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "solver/theories/composite_theory.hpp"
#include "solver/theories/egraph/egraph.hpp"

namespace probant {

class Combination final : private Values {
 public:
  using Node = EGraph::Node;
  using Valuation = std::function<Term(Node)>;

  /// What stands between the theories' values and a model.
  struct Verdict {
    bool has_lemmas = false;
    std::vector<Term> disputed;  // equalities that must become atoms of the closure
  };

  Combination(Context& context, const EGraph& graph) : context_(context), terms_(context.terms), graph_(graph) {}

  void add(TheoryId id, CompositeTheory& theory);
  [[nodiscard]] bool has_composites() const { return !composites_.empty(); }

  /// `value` is for the other sorts. Without arrays and datatypes, any term of a class may stand for its element.
  Verdict check(const Valuation& value, Universe& universe);
  /// Writes the tables of the functions and predicates, of division by zero and of selectors on other constructors,
  /// and the values of constants that are arrays or records.
  void add_tables(Model& model, const Valuation& value);

 private:
  // Values
  Term of(Term term) override;
  Universe& universe() override { return *universe_; }
  const std::vector<Term>& representatives(Sort sort) override;

  void read_values(const Valuation& value, Universe& universe);
  [[nodiscard]] bool is_uninterpreted(Term application) const;
  Term loose_value(Term term);
  bool same_point(Term first, Term second);
  void dispute_classes();
  void dispute_disequalities();
  void dispute_distinct(Term distinct);
  void dispute_points();
  void dispute(Term first, Term second);
  CompositeTheory& owner_of(Term term) { return *composites_.at(terms_.kind(terms_.sort(term))); }
  [[nodiscard]] Node root_of(Term term) const { return graph_.root(graph_.find(term)); }

  // endless_values.cpp
  [[nodiscard]] bool is_endless(Term term) const;
  void settle_endless_values(bool refine);
  bool refute_cycle(std::span<const Part> cycle);

  Context& context_;
  TermTable& terms_;
  const EGraph& graph_;
  std::map<SortKind, CompositeTheory*> composites_;
  Universe* universe_ = nullptr;
  std::vector<Term> values_;        // by node; none yet for arrays and records
  std::vector<Term> applications_;  // one for each signature of an uninterpreted function
  std::map<Sort, std::vector<Term>> representatives_;
  Verdict verdict_;
};

}  // namespace probant
