// Keeps floats and the reals that they are converted to or from in step, by lemmas and without circuits.
//
// A float is linked if `fp.to_real` of it is a term, or if it is `to_fp` of a real. The lemmas come in stages, and the
// first stage that has a new one ends a round:
//
//   ties        a bound that arithmetic has on a linked float, or an order of two, is said of the floats too
//   order       the same the other way, for ranges and atoms that the values of the reals contradict
//   errors      a linked operator is within a last place of its exact result; this links its operands
//   monotony    a comparison of linked operators follows from that of their exact results
//   relative    the error is small beside the exact result
//   points      a float is cut at its value and at that of its real, so that one can follow the other
//
// Problems without reals gain too: sums are linear but for small errors, which the simplex method sees at once and a
// circuit does not. Each float gets a limited number of lemmas with new constants. After that its conversion is
// unfolded.
#pragma once

#include <vector>

#include "solver/base/random.hpp"
#include "solver/theories/floats/bounds.hpp"
#include "solver/theories/floats/real_lemmas.hpp"

namespace probant::floats {

class RealLink {
 public:
  RealLink(Context& context, const Bounds& bounds, const TermMap<Term>& values)
      : context_(context), terms_(context.terms), bounds_(bounds), values_(values) {}

  /// Takes any term of the theory.
  void add(Term term);

  // In a final check, once all terms have values. Each returns whether it has added a lemma.
  bool tie();
  bool refine();
  bool pin();
  /// For floats that are not linked, before circuits are built for their operators.
  bool link_operators();

  void push();
  void pop();
  [[nodiscard]] std::uint64_t lemmas() const { return lemmas_; }

 private:
  enum Flag : std::uint8_t { kLinked = 1, kIntegral = 2, kBounded = 4, kAsserted = 8 };

  /// An atom of arithmetic that compares one leaf with a number.
  struct Bound {
    Term leaf;
    Rational number;
  };
  /// The real that a linked float stands for is `factor` times `leaf`, plus `offset`; or `leaf` is none.
  struct Link {
    Term conversion;
    Term leaf{};
    Rational factor = 1;
    Rational offset = 0;
  };
  struct Sizes {
    std::size_t links = 0;
    std::size_t bounds = 0;
    sat::Var vars = 0;
  };

  [[nodiscard]] Term float_of(Term conversion) const;
  [[nodiscard]] bool has(Term term, Flag flag) const { return (flags_[term] & flag) != 0; }
  void set(Term term, Flag flag) { flags_.set(term, flags_[term] | flag); }
  [[nodiscard]] bool gives_integers(Term x) const;
  [[nodiscard]] Rational real_value(Term conversion) const;
  [[nodiscard]] Range range_of(Term x) const;
  [[nodiscard]] bool is_wrong(Term conversion) const;
  Term value_like(Term x, const mpz_class& rank);
  bool may_get_constant(Term x);

  void read_atom(Term atom);
  void match_operators(Term conversion);
  void cut_at_float(Term conversion, const mpz_class& rank);
  void cut_at_real(Term conversion, const Rational& number);
  void follow_ranges();
  void follow_atoms();
  void bound_errors(Error kind);
  void bound_error(Term x, Error kind);
  void link_compared();
  void link_linear();
  void compare_results();
  void compare_results(Term left, Term right);
  void add_order(Term left, Term right);
  void add_lemma(Term formula, proof::Tag rule, Terms parameters);
  void mention(Term x);
  bool conclude(std::uint64_t lemmas_before);
  mpz_class random_point(Format format, const Range& range);

  Context& context_;
  TermTable& terms_;
  const Bounds& bounds_;
  const TermMap<Term>& values_;
  std::vector<Link> links_;
  std::vector<Bound> known_bounds_;
  Sizes tied_;
  std::vector<std::pair<std::size_t, Sizes>> scopes_;
  TermMap<std::uint8_t> flags_;
  TermMap<std::uint8_t> constants_;  // rounds in which the float has had lemmas with new ones
  std::vector<Term> newly_linked_;
  Random random_{static_cast<std::uint64_t>(context_.options.seed)};
  std::uint64_t lemmas_ = 0;
};

}  // namespace probant::floats
