// The axioms `polynomial`, `quotient` and `product-sign` (section 6 of proofs/FORMAT.md).
//
// Without them a product of variables, a `div` or a `mod` is still read and evaluated, and is a leaf for `farkas`.

#include "checker/kernel/linear.hpp"

namespace probant::check {

namespace {

constexpr std::size_t kMaxDegree = std::size_t{1} << 16;
constexpr std::size_t kMaxProducts = std::size_t{1} << 20;  // of two monomials, in one step

/// From the sorted variables of a product to its coefficient.
using Polynomial = std::map<std::vector<Term>, Number>;

/// `work` counts the products of monomials.
Polynomial multiply(const Polynomial& first, const Polynomial& second, std::size_t& work) {
  Polynomial product;
  for (const auto& [left, a] : first) {
    for (const auto& [right, b] : second) {
      require(left.size() + right.size() <= kMaxDegree, "a polynomial has a degree above 65536");
      std::vector<Term> monomial(left.size() + right.size());
      work += 1 + monomial.size() / 16;
      require(work <= kMaxProducts, "a polynomial is too large to multiply out");
      std::ranges::merge(left, right, monomial.begin());
      product[monomial] = product[monomial] + a * b;
    }
  }
  return product;
}

class Nonlinear final : public Theory {
 public:
  using Theory::Theory;

  void derive(Tag rule, TermSpan parameters) override {
    switch (rule) {
      case Tag::Polynomial: return offer_polynomial(parameters);
      case Tag::Quotient: return offer_quotient(only(parameters));
      case Tag::ProductSign: return offer_product_sign(parameters);
      default: unhandled();
    }
  }

 private:
  void offer_polynomial(TermSpan parameters) {
    const auto [a, b] = numeric_pair(terms_, parameters);
    const LinearForm goal = linearizer_.difference(a, b);
    std::map<Term, Polynomial> products;
    std::size_t work = 0;
    for (const auto& [term, forms] : factors_within(goal)) {  // inner ones first
      Polynomial product{{{}, 1}};
      for (const LinearForm& form : forms) product = multiply(expand(form, products), product, work);
      products[term] = std::move(product);
    }
    require(expand(goal, products).empty(), "the polynomials differ");
    context_.offer({build_(Op::Equal, a, b)});
  }

  /// The factors of each product that the goal needs.
  std::map<Term, std::vector<LinearForm>> factors_within(const LinearForm& goal) {
    std::map<Term, std::vector<LinearForm>> factors;
    for (std::vector<Summand> leaves = goal.summands; !leaves.empty();) {
      const Term leaf = leaves.back().leaf;
      leaves.pop_back();
      if (!terms_.is(leaf, Op::Multiply) || factors.contains(leaf)) continue;
      for (const Term argument : terms_.args(leaf)) {
        const LinearForm& form = factors[leaf].emplace_back(linearizer_.difference(argument, kNone));
        leaves.insert(leaves.end(), form.summands.begin(), form.summands.end());
      }
    }
    return factors;
  }

  Polynomial expand(const LinearForm& form, const std::map<Term, Polynomial>& products) const {
    Polynomial result{{{}, form.constant}};
    for (const auto& [leaf, coefficient] : form.summands) {
      if (!terms_.is(leaf, Op::Multiply)) {
        result[{leaf}] = result[{leaf}] + coefficient;
        continue;
      }
      for (const auto& [monomial, factor] : products.at(leaf)) {
        result[monomial] = result[monomial] + coefficient * factor;
      }
    }
    std::erase_if(result, [](const auto& entry) { return entry.second.sign() == 0; });
    return result;
  }

  void offer_quotient(Term t) {
    const Schemas about = context_.about(t);
    if (terms_.is(t, Op::Divide)) return context_.offer(about.clause("(= b 0) (= a (* b t))"));
    require(terms_.is(t, Op::Div) || terms_.is(t, Op::Mod), "the parameter is not a division");
    context_.offer(about.clause("(= b 0) (= a (+ (* b (div a b)) (mod a b)))"));
    context_.offer(about.clause("(= b 0) (<= 0 (mod a b))"));
    context_.offer(about.clause("(<= b 0) (< (mod a b) b)"));
    context_.offer(about.clause("(>= b 0) (< (mod a b) (- b))"));
  }

  void offer_product_sign(TermSpan parameters) {
    const auto [t, x] = numeric_pair(terms_, parameters);
    context_.offer(context_.about(t, x).clause("(< t 0) (< x 0) (>= (* t x) 0)"));
    context_.offer(context_.about(t, x).clause("(<= t 0) (<= x 0) (> (* t x) 0)"));
  }

  Linearizer linearizer_{terms_};
};

}  // namespace

std::unique_ptr<Theory> make_nonlinear(Context& context) { return std::make_unique<Nonlinear>(context); }

}  // namespace probant::check
