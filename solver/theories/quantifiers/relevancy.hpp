// The part of a full assignment that justifies the assertions, as in CDCL(Tableaux(T)) of Conchon, Coquereau,
// Iguernlala and Mebsout, and the relevancy of de Moura and Bjørner.
//
// The walk goes down from formulas that hold: through one true argument of a true `or`, through the chosen branch of an
// `ite`, and through all arguments of anything else. Each term that it meets gets a generation: how many instances,
// one upon another, it took to bring the term in.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "solver/theories/theory.hpp"

namespace probant::quantifiers {

using Generation = std::uint16_t;
/// What an instance adds to a generation. Unfolding a definition that is not recursive, or a store, adds less.
inline constexpr Generation kStep = 4;
inline constexpr Generation kSmallStep = 1;

/// Stops short of `Relevancy::kUnborn`.
constexpr Generation later(Generation generation, int step) {
  return static_cast<Generation>(std::min(generation + step, UINT16_MAX - 1));
}

class Relevancy {
 public:
  static constexpr Generation kUnborn = UINT16_MAX;

  explicit Relevancy(const Context& context) : context_(context), terms_(context.terms) {}

  /// Makes nothing relevant.
  void clear();
  /// A Boolean term must hold under the assignment.
  void mark(Term root, Generation generation);

  [[nodiscard]] bool is_relevant(Term term) const {
    return term.index() < stamps_.size() && stamps_[term.index()] == stamp_;
  }
  /// The least that the term has ever had.
  [[nodiscard]] Generation generation(Term term) const { return generations_[term]; }
  /// The relevant terms but for connectives and quantifiers, without sign, in the order in which they were met.
  [[nodiscard]] const std::vector<Term>& terms() const { return met_; }
  /// The relevant quantifiers, negated if they are false.
  [[nodiscard]] const std::vector<Term>& quantifiers() const { return quantifiers_; }
  /// `kTrue`, `kFalse`, or none for a formula without a value.
  [[nodiscard]] Term value(Term formula) const;

  void push() { generations_.push(); }
  void pop() { generations_.pop(); }

 private:
  void visit(Term term);
  void follow(Term term);
  Term choose_disjunct(Term disjunction);

  const Context& context_;
  const TermTable& terms_;
  std::vector<std::uint32_t> stamps_;
  std::uint32_t stamp_ = 0;
  TermMap<Generation> generations_{kUnborn};
  std::vector<Term> met_;
  std::vector<Term> quantifiers_;
  std::vector<Term> stack_;  // formulas with the sign that makes them true
  std::vector<Term> nested_;
};

}  // namespace probant::quantifiers
