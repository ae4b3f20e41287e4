// Formulas with products, as linear ones in which each monomial is a new constant.
//
// Each atom on numbers then stands for a polynomial in constants: an `ite`, a quotient, a floor or an application
// becomes a new constant too, with a definition among the formulas. That functions give equal results at equal
// arguments is left out, until a model breaks it.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "solver/terms/linear_forms.hpp"
#include "solver/terms/model.hpp"
#include "solver/theories/arithmetic/nonlinear/polynomial.hpp"

namespace probant::products {

class Skeleton {
 public:
  explicit Skeleton(TermTable& terms) : terms_(terms), forms_(terms) {}

  /// None if they have arrays or datatypes, a polynomial that is too large, or no product of reals.
  std::optional<std::vector<Term>> translate(Terms formulas);
  /// For an atom of the result, the left side minus the right. Null for one that is not on numbers.
  [[nodiscard]] const arithmetic::Polynomial* polynomial(Term atom) const;
  /// That an integer is at most `floor`, or at least the next.
  Term branch(Term leaf, const Rational& floor);

  /// A model of the original formulas, from one of the result in which some constants get other values. If it gives
  /// two values to one point of a function, there is none, and `lemmas` gets formulas against that.
  std::optional<Model> complete(Model& linear, const std::map<Term, Term>& values, std::vector<Term>& lemmas);

 private:
  struct Application {
    Term term;  // on translated arguments
    Term constant;
  };

  Term replace(Term term, Terms args);
  Term atom(Op op, Term left, Term right);
  Term equal(Term left, Term right);
  Term all_different(Terms args);
  Term congruence(const Application& first, const Application& second);

  TermTable& terms_;
  LinearForms forms_;
  Symbol first_symbol_ = terms_.declare("@first", {}, Sort::Bool);
  std::vector<Term> definitions_;
  std::vector<Application> applications_;
  std::map<arithmetic::Factors, Term> monomials_;
  std::map<Term, arithmetic::Polynomial> polynomials_;
  bool is_supported_ = true;
};

}  // namespace probant::products
