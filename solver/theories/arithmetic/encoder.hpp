// Translates between terms and constraints, in both directions.
//
// Atoms become bounds, and leaves become variables. An `ite` needs no atom of the SAT core: its condition itself
// asserts the two bounds that make it equal to a branch. An equality that is false asserts nothing, until `split`
// ties it to two inequalities.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/terms/term_map.hpp"
#include "solver/theories/arithmetic/constraints.hpp"
#include "solver/theories/arithmetic/lemmas.hpp"
#include "solver/theories/theory.hpp"

namespace probant::arithmetic {

class Encoder {
 public:
  struct Sizes {
    std::uint32_t variables;
    std::uint32_t atoms;
  };

  Encoder(Context& context, Constraints& constraints, Lemmas& lemmas)
      : context_(context), constraints_(constraints), lemmas_(lemmas) {}

  // From terms.

  void add_atom(Term atom, Lit lit);
  /// The sum over variables, which are made where they are missing.
  Sum add_leaves(std::span<const Monomial> monomials);
  /// The variable of a leaf, or `kNoVariable`.
  [[nodiscard]] Variable find(Term leaf) const { return variables_[leaf]; }
  /// The atoms whose literals have this SAT variable form a list, which ends with `kNoAtom`.
  [[nodiscard]] AtomId first_atom(sat::Var var) const {
    return var < first_atoms_.size() ? first_atoms_[var] : kNoAtom;
  }
  [[nodiscard]] AtomId next_atom(AtomId atom) const { return links_[atom].next; }
  /// The leaves that are products, in the order of their arrival.
  [[nodiscard]] const std::vector<Term>& products() const { return products_; }

  /// Of each `ite` that arrived since the caller emptied this, the atom of its first branch.
  std::vector<AtomId>& new_ites() { return new_ites_; }

  // To terms.

  /// None for a sum.
  [[nodiscard]] Term leaf(Variable variable) const { return variable < leaves_.size() ? leaves_[variable] : Term(); }
  /// The literal, as a term, for `sum` ≤ `limit`. The sum is of leaves, with coprime integer coefficients, and is not
  /// empty. An atom that means the same is used again.
  Term at_most(const Sum& sum, const DeltaRational& limit);
  /// The same, but always spelled out, and with no variable made for the sum.
  Term spell_at_most(const Sum& sum, const DeltaRational& limit);
  /// Whether the atom is an `=` that has not been split.
  [[nodiscard]] bool needs_split(AtomId atom) const { return links_[atom].needs_split; }
  /// Adds the clause that its variable is equal, less or greater.
  void split(AtomId atom);
  /// Whether the inequality is in the clause of a split. It knows only those since the first product.
  [[nodiscard]] bool is_side_of_split(Term atom) const { return sides_[atom] != 0; }

  void push();
  /// The sizes of the constraints when the innermost scope opened.
  [[nodiscard]] Sizes kept() const { return scopes_.back().sizes; }
  /// Before the constraints are truncated.
  void pop();

 private:
  struct Link {
    AtomId next;
    bool needs_split;
  };

  struct Scope {
    Sizes sizes;
    std::size_t splits;
    std::size_t products;
  };

  Variable variable_of(Term leaf);
  Variable variable_of(std::span<const Monomial> sum);
  [[nodiscard]] std::vector<Monomial> monomials_of(const Sum& sum) const;
  Term at_most(Variable variable, const DeltaRational& limit);
  void link(AtomId atom, Lit lit, bool needs_split);
  void add_inequality(Term atom, Lit lit);
  void add_equality(Equation equation, Lit lit);
  void decide_equality(const Equation& equation, Lit lit, const Comparison& meaning);
  void define_new_leaves();
  void define(Term leaf);

  Context& context_;
  Constraints& constraints_;
  Lemmas& lemmas_;
  TermMap<Variable> variables_{kNoVariable};
  std::vector<Term> leaves_;  // by variable
  std::vector<Term> undefined_;
  std::vector<Term> products_;
  std::vector<AtomId> new_ites_;
  std::vector<AtomId> first_atoms_;
  std::vector<Link> links_;
  TermMap<std::uint8_t> sides_;
  std::vector<AtomId> splits_;  // made in open scopes
  std::vector<Scope> scopes_;
};

}  // namespace probant::arithmetic
