// The numbers that are polynomials in one real algebraic number, its generator.
//
// The polynomial of the generator is irreducible and monic, with integer coefficients, and an element is reduced by it.
// So equal numbers are equal elements. A further root joins by a new generator of both, whose polynomial is a factor
// of a norm (Trager). Norms come from the power sums of their roots, and so does the old generator in terms of the new
// (Rouillier).
#pragma once

#include <vector>

#include "solver/base/algebra/roots.hpp"

namespace probant::algebra {

class NumberField {
 public:
  using Element = Univariate;
  /// In a further variable. The constant comes first, and the last coefficient is not 0.
  using Polynomial = std::vector<Element>;
  struct Interval {
    Rational low;
    Rational high;
  };
  struct Extension;

  /// The rationals.
  explicit NumberField(Watch watch) : generator_(0), watch_(watch) {}
  NumberField(Root generator, Watch watch) : generator_(std::move(generator)), watch_(watch) {}

  [[nodiscard]] const Root& generator() const { return generator_; }
  [[nodiscard]] std::size_t degree() const { return generator_.polynomial().size() - 1; }

  [[nodiscard]] Element times(const Element& a, const Element& b) const;
  /// Of an element other than 0.
  [[nodiscard]] Element inverse(Element element) const;
  [[nodiscard]] Element value_at(const Polynomial& p, const Element& x) const;
  /// Of a polynomial with rational coefficients.
  [[nodiscard]] Element value_at(const Univariate& p, const Element& x) const;

  /// Holds the element, and shrinks as the interval of the generator does.
  [[nodiscard]] Interval enclosure(const Element& element) const;
  /// The result at the element of a monotone function whose steps are at rationals.
  template <typename Monotone>
  auto narrowed(const Element& element, Monotone monotone) const {
    for (std::size_t halvings = 2;; halvings *= 2) {
      const Interval interval = enclosure(element);
      if (auto result = monotone(interval.low); result == monotone(interval.high)) return result;
      for (std::size_t i = 0; i < halvings; ++i) generator_.halve(watch_);
    }
  }
  [[nodiscard]] int sign(const Element& element) const;
  /// With its minimal polynomial.
  [[nodiscard]] Root as_root(const Element& element) const;

  [[nodiscard]] Polynomial gcd(Polynomial a, Polynomial b) const;
  /// The different real roots of a polynomial other than 0, in ascending order.
  [[nodiscard]] std::vector<Root> real_roots(const Polynomial& p) const;
  /// The least field with this one and a root of `p`.
  [[nodiscard]] Extension adjoin(const Polynomial& p, const Root& root) const;

 private:
  /// Over all conjugates α of the generator, and all roots β of a polynomial there, with γ = β + shear · α.
  struct Norm {
    Univariate product;   // of all x − γ
    Univariate weighted;  // its derivative, in which the summand without x − γ is multiplied by α
  };

  [[nodiscard]] Polynomial divide(Polynomial& rest, const Polynomial& divisor) const;
  [[nodiscard]] Polynomial squarefree_part(Polynomial p) const;
  [[nodiscard]] Norm norm(Polynomial p, const Rational& shear) const;
  [[nodiscard]] Root select(const Univariate& p, const Element& element, const Root& addend) const;

  Root generator_;
  Watch watch_;
};

struct NumberField::Extension {
  NumberField field;
  Element old_generator;
  Element root;
};

}  // namespace probant::algebra
