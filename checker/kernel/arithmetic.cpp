// The rule `farkas` and the axioms of linear arithmetic (section 6 of proofs/FORMAT.md).
#include "checker/kernel/linear.hpp"

namespace probant::check {

class Arithmetic final : public Theory {
 public:
  using Theory::Theory;

  void derive(Tag rule, TermSpan parameters) override {
    switch (rule) {
      case Tag::Farkas: return farkas(context_.multipliers);
      case Tag::Antisymmetry: return offer_antisymmetry(parameters);
      case Tag::Floor: return offer_floor(only(parameters));
      default: unhandled();
    }
  }

  void forget() override { atoms_.resize(std::min<std::size_t>(atoms_.size(), terms_.size())); }

 private:
  /// An atom says `sum ≤ bound[0]`. Its negation says `−sum ≤ bound[1]`, with `<` unless the sum is integral.
  struct Atom {
    std::vector<Summand> sum;
    Number bound[2];
    bool integral = false;
  };

  const Atom& atom(Term term) {
    if (term / 2 >= atoms_.size()) atoms_.resize(terms_.size());
    std::unique_ptr<Atom>& known = atoms_[term / 2];
    if (known) return *known;
    require(terms_[term].op == Op::LessEqual, "a fact with a multiplier is not an inequality");
    LinearForm form = linearizer_.difference(terms_.arg(term, 0), terms_.arg(term, 1));
    Number divisor = form.summands.empty() ? 1 : 0;
    bool integral = !form.summands.empty();
    for (const Summand& summand : form.summands) {
      divisor = gcd(divisor, summand.coefficient);
      integral = integral && terms_.sort(summand.leaf) == kInt;
    }
    for (Summand& summand : form.summands) summand.coefficient = summand.coefficient / divisor;
    Number bound = -form.constant / divisor;
    if (integral) bound = bound.floor();
    const Number opposite = integral ? -bound - 1 : -bound;
    known = std::make_unique<Atom>(Atom{std::move(form.summands), {bound, opposite}, integral});
    return *known;
  }

  /// Contradicts the facts if their multiples add up to a false comparison of constants.
  void farkas(std::span<const Number> multipliers) {
    const TermSpan facts = context_.facts.list();
    require(multipliers.size() <= facts.size(), "more multipliers than facts");
    sum_.clear();
    Number bound;
    bool strict = false;
    for (std::size_t i = 0; i < multipliers.size(); ++i) {
      require(multipliers[i].sign() >= 0, "a multiplier is negative");
      if (multipliers[i].sign() == 0) continue;
      const Atom& inequality = atom(facts[i]);
      const bool negated = sign_of(facts[i]) != 0;
      const Number factor = negated ? -multipliers[i] : multipliers[i];
      for (const Summand& summand : inequality.sum) sum_.add(summand.leaf, factor * summand.coefficient);
      bound = bound + multipliers[i] * inequality.bound[sign_of(facts[i])];
      strict = strict || (negated && !inequality.integral);
    }
    for (const Term leaf : sum_.terms()) require(sum_[leaf].sign() == 0, "a leaf does not cancel");
    if (bound.sign() < 0 || (strict && bound.sign() == 0)) context_.facts.contradict();
  }

  void offer_antisymmetry(TermSpan parameters) {
    const auto [a, b] = numeric_pair(terms_, parameters);
    const Term equal = build_(Op::Equal, a, b);
    const Term at_most = build_(Op::LessEqual, a, b);
    const Term at_least = build_(Op::GreaterEqual, a, b);
    context_.offer({negate(equal), at_most});
    context_.offer({negate(equal), at_least});
    context_.offer({equal, negate(at_most), negate(at_least)});
  }

  void offer_floor(Term t) {
    require(terms_.is(t, Op::ToInt), "the parameter is not a to_int");
    context_.offer(context_.about(t).clause("(<= t a)"));
    context_.offer(context_.about(t).clause("(< a (+ (to_real t) 1))"));
  }

  Linearizer linearizer_{terms_};
  Weights sum_;
  std::vector<std::unique_ptr<Atom>> atoms_;  // by node
};

std::unique_ptr<Theory> make_arithmetic(Context& context) { return std::make_unique<Arithmetic>(context); }

}  // namespace probant::check
