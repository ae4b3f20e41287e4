// Products of variables, by incremental linearisation (Cimatti, Griggio, Irfan, Roveri and Sebastiani).
//
// Each product is made equal to a sum of monomials in normal form, which the linear solver takes as leaves. When a
// solution gives a monomial the wrong value, pairs of polynomials u and v are tried for which the sign of u·v,
// multiplied out, does not follow from theirs. The pairs come in stages, and the first stage with a lemma ends a round:
//
//   signs and zeros     a            b
//   units               a ± 1        b
//   bounds              a − bound    b − bound, and any asserted inequality that mentions a, with b
//   monotonicity        a − c        b           where c·b is a monomial too
//   bridges             a − c        b           where c·d should be larger than a·b; this makes c·b a monomial
//   tangents            a − value    b − value
//
// Four searches look for a few lemmas that refute the stated bounds outright: intervals.hpp and one_variable.hpp at the
// start of a round, and lifting.hpp and elimination.hpp once the signs are right.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <set>
#include <vector>

#include "solver/theories/arithmetic/encoder.hpp"
#include "solver/theories/arithmetic/nonlinear/one_variable.hpp"

namespace probant::arithmetic {

class Linearization {
 public:
  using Values = std::function<Rational(Variable)>;

  Linearization(Context& context, const Constraints& constraints, Encoder& encoder)
      : context_(context), constraints_(constraints), encoder_(encoder) {}

  /// Brings the encoder's new products into normal form.
  void admit();
  /// Returns whether it added lemmas that the values violate. If not, the values are right or the answer is marked
  /// incomplete. `disequalities` are the equalities that are false.
  bool refine(const Values& values, Span<AtomId> disequalities);
  /// The atoms that arrive before the next `admit` are those of a branch or a cut.
  void expect_derived_atoms() { awaits_atoms_ = !encoder_.products().empty(); }
  /// Allows the full number of rounds again.
  void renew();
  /// After the encoder's, which has kept this many atoms.
  void pop(AtomId atoms);
  void report(Statistics& statistics) const;

 private:
  /// A monomial with a wrong value, as the product of two others.
  struct Pair {
    Polynomial left;
    Polynomial right;
  };

  struct Known {
    Variable variable;
    std::size_t arrival;  // among the encoder's products
  };

  struct Expansion {
    Polynomial polynomial;
    std::size_t arrival;
  };

  using Stage = void (Linearization::*)(const Pair&);

  void normalise(Term product);
  [[nodiscard]] Variable variable_of(const Factors& factors) const;
  [[nodiscard]] Polynomial polynomial_of(Variable variable) const;
  [[nodiscard]] Polynomial distance(BoundId bound) const;
  [[nodiscard]] Polynomial multiplied_out(const Polynomial& polynomial) const;
  [[nodiscard]] std::optional<Rational> value_of(const Polynomial& polynomial) const;
  [[nodiscard]] std::optional<Rational> value_of_product(const Polynomial& left, const Polynomial& right);
  std::vector<Pair> find_wrong();
  void try_stages(const std::vector<Pair>& wrong, std::initializer_list<Stage> stages);
  void try_pair(const Polynomial& left, const Polynomial& right);
  void add_lemma(const Polynomial& left, const Polynomial& right, bool strict);
  [[nodiscard]] bool is_stated(BoundId bound) const;
  [[nodiscard]] std::vector<SignCondition> stated_conditions() const;
  bool split_on_one_leaf(Span<AtomId> disequalities);
  bool add_new(const ProductLemmas& lemmas);
  [[nodiscard]] bool has_found() const { return !found_.empty() || !found_ranges_.empty(); }
  void try_searches();
  void try_intervals();
  void try_roots();
  void try_signs(const Pair& pair);
  void try_units(const Pair& pair);
  void try_bounds(const Pair& pair);
  void try_monotonicity(const Pair& pair);
  void try_bridges(const Pair& pair);
  void try_tangents(const Pair& pair);
  [[nodiscard]] Rational tangent_point(const Rational& value) const;

  Context& context_;
  const Constraints& constraints_;
  Encoder& encoder_;
  std::size_t admitted_ = 0;
  std::map<Factors, Known> monomials_;    // of two or more factors
  std::map<Variable, Factors> factors_;   // the same, the other way
  std::map<Term, Expansion> expansions_;  // of the products that are not in normal form
  std::vector<std::size_t> too_large_;    // arrivals of the products that have no normal form
  std::vector<bool> is_derived_;          // by atom: whether a branch, a cut or a lemma on products brought it
  bool awaits_atoms_ = false;
  std::int32_t rounds_ = 0;
  std::int64_t next_search_ = 0;  // a round
  std::uint32_t failed_searches_ = 0;
  std::uint64_t wasted_steps_ = 0;  // in those
  std::set<SignLemma> given_;       // by `add_new`
  std::set<RangeLemma> given_ranges_;
  std::map<Term, std::vector<SignCondition>> solvable_;  // the last conditions on each leaf that had a solution
  std::uint64_t work_ = 0;                               // on pairs, that is not yet a step
  std::uint64_t lemmas_ = 0;
  std::uint64_t empty_intervals_ = 0;
  std::uint64_t root_refutations_ = 0;
  std::uint64_t eliminations_ = 0;
  std::uint64_t liftings_ = 0;  // that succeeded

  // Of the round.
  std::vector<Rational> values_;                // by variable, of the leaves
  std::multimap<Variable, Variable> mentions_;  // of leaves in sums that have a bound
  std::vector<SignCondition> stated_;
  std::set<SignLemma> found_;
  std::vector<RangeLemma> found_ranges_;
};

}  // namespace probant::arithmetic
