// The rules `farkas` and `polynomial`, which both rest on linear forms (section 6 of proofs/FORMAT.md).
//
// A linear form is found from the top down: each term hands its weight to its arguments. The youngest term goes first,
// when nothing can add to its weight any more, so a shared subterm is opened once and no partial form is ever copied.
#pragma once

#include <map>

#include "checker/rules.hpp"

namespace probant::check {

inline constexpr std::size_t kMaxDegree = std::size_t{1} << 16;
inline constexpr std::size_t kMaxProducts = std::size_t{1} << 20;  // of two monomials, in one step

/// Requires two parameters of one numeric sort, which it returns.
inline Sort numeric_pair(const Terms& terms, TermSpan parameters) {
  require_count(parameters, 2);
  const Sort sort = terms.sort(parameters[0]);
  require((sort == kInt || sort == kReal) && terms.sort(parameters[1]) == sort, "expected two Int or two Real terms");
  return sort;
}

class Arithmetic {
 public:
  explicit Arithmetic(const Context& context) : context_(context), terms_(context.terms) {}

  /// Contradicts the facts if their multiples add up to a false comparison of constants.
  void farkas(std::span<const Number> multipliers) {
    const TermSpan facts = context_.facts.list();
    require(multipliers.size() <= facts.size(), "more multipliers than facts");
    // Normalising an atom uses the weights, so all atoms are normalised before the sum starts.
    for (std::size_t i = 0; i < multipliers.size(); ++i) {
      require(multipliers[i].sign() >= 0, "a multiplier is negative");
      if (multipliers[i].sign() > 0) atom(facts[i]);
    }
    slots_.clear();
    Number bound;
    bool strict = false;
    for (std::size_t i = 0; i < multipliers.size(); ++i) {
      if (multipliers[i].sign() == 0) continue;
      const Atom& inequality = *atoms_[facts[i] / 2];
      const bool negated = sign_of(facts[i]) != 0;
      const Number factor = negated ? -multipliers[i] : multipliers[i];
      for (const Summand& summand : inequality.sum) {
        Number& total = weight(summand.leaf);
        total = total + factor * summand.coefficient;
      }
      bound = bound + multipliers[i] * inequality.bound[sign_of(facts[i])];
      strict = strict || (negated && !inequality.integral);
    }
    for (const Term leaf : slots_.keys()) require(weight(leaf).sign() == 0, "a leaf does not cancel");
    if (bound.sign() < 0 || (strict && bound.sign() == 0)) context_.facts.contradict();
  }

  void offer_polynomial(TermSpan parameters) {
    numeric_pair(terms_, parameters);
    const LinearForm goal = difference(parameters[0], parameters[1]);
    std::map<Term, std::vector<LinearForm>> factors;  // of each product that the goal needs
    for (std::vector<Summand> leaves = goal.summands; !leaves.empty();) {
      const Term leaf = leaves.back().leaf;
      leaves.pop_back();
      if (!terms_.is(leaf, Op::Multiply) || factors.contains(leaf)) continue;
      for (const Term argument : terms_.args(leaf)) {
        const LinearForm& form = factors[leaf].emplace_back(difference(argument, kNone));
        leaves.insert(leaves.end(), form.summands.begin(), form.summands.end());
      }
    }
    std::map<Term, Polynomial> products;
    std::size_t work = 0;
    for (const auto& [term, forms] : factors) {  // inner ones first
      Polynomial product{{{}, 1}};
      for (const LinearForm& form : forms) {
        Polynomial next;
        for (const auto& [left, a] : expand(form, products)) {
          for (const auto& [right, b] : product) {
            require(left.size() + right.size() <= kMaxDegree, "a polynomial has a degree above 65536");
            std::vector<Term> monomial(left.size() + right.size());
            work += 1 + monomial.size() / 16;
            require(work <= kMaxProducts, "a polynomial is too large to multiply out");
            std::ranges::merge(left, right, monomial.begin());
            next[monomial] = next[monomial] + a * b;
          }
        }
        product = std::move(next);
      }
      products[term] = std::move(product);
    }
    require(expand(goal, products).empty(), "the polynomials differ");
    context_.offer({context_.build(Op::Equal, parameters[0], parameters[1])});
  }

  /// Must be called when the term table has been cut back.
  void forget_removed_terms() { atoms_.resize(std::min<std::size_t>(atoms_.size(), terms_.size())); }

 private:
  struct Summand {
    Term leaf;
    Number coefficient;
  };
  struct LinearForm {
    std::vector<Summand> summands;
    Number constant;
  };
  /// An atom says `sum ≤ bound[0]`. Its negation says `−sum ≤ bound[1]`, with `<` unless the sum is integral.
  struct Atom {
    std::vector<Summand> sum;
    Number bound[2];
    bool integral = false;
  };
  /// From the sorted variables of a product to its coefficient.
  using Polynomial = std::map<std::vector<Term>, Number>;

  Number& weight(Term term) {
    if (!slots_.has(term)) {
      const std::size_t slot = slots_.keys().size();
      if (slot == weights_.size()) weights_.emplace_back();
      weights_[slot] = 0;
      slots_.set(term, static_cast<u32>(slot));
    }
    return weights_[slots_[term]];
  }

  /// Hands the weight of a term to its arguments. False for a number or a leaf.
  bool open(Term term, const Number& factor) {
    const TermSpan args = terms_.args(term);
    const auto is_variable = [&](Term argument) { return !terms_.is(argument, Op::Number); };
    switch (terms_[term].op) {
      case Op::Add:
      case Op::ToReal:
        for (const Term argument : args) distribute(argument, factor);
        return true;
      case Op::Subtract:
        for (std::size_t i = 0; i < args.size(); ++i) distribute(args[i], i == 0 && args.size() > 1 ? factor : -factor);
        return true;
      case Op::Multiply: {
        if (std::ranges::count_if(args, is_variable) > 1) return false;
        const auto kept = std::find_if(args.begin(), args.end() - 1, is_variable);
        Number product = factor;
        for (auto other = args.begin(); other != args.end(); ++other) {
          if (other != kept) product = product * terms_.value(*other);
        }
        distribute(*kept, product);
        return true;
      }
      case Op::Divide:
        if (is_variable(args[1]) || terms_.is_zero(args[1])) return false;
        distribute(args[0], factor / terms_.value(args[1]));
        return true;
      default: return false;
    }
  }

  void distribute(Term term, const Number& factor) {
    if (!slots_.has(term)) {
      pending_.push_back(term);
      std::ranges::push_heap(pending_);
    }
    Number& total = weight(term);
    total = total + factor;
  }

  /// The linear form of `a − b`, or of `a` if `b` is kNone.
  LinearForm difference(Term a, Term b) {
    LinearForm form;
    slots_.clear();
    distribute(a, 1);
    if (b != kNone) distribute(b, -1);
    while (!pending_.empty()) {
      std::ranges::pop_heap(pending_);
      const Term term = pending_.back();
      pending_.pop_back();
      const Number factor = weight(term);
      if (factor.sign() == 0 || open(term, factor)) continue;
      if (terms_.is(term, Op::Number)) {
        form.constant = form.constant + factor * terms_.value(term);
      } else {
        form.summands.push_back({term, factor});
      }
    }
    return form;
  }

  const Atom& atom(Term term) {
    if (term / 2 >= atoms_.size()) atoms_.resize(terms_.size());
    std::unique_ptr<Atom>& known = atoms_[term / 2];
    if (known) return *known;
    require(terms_[term].op == Op::LessEqual, "a fact with a multiplier is not an inequality");
    LinearForm form = difference(terms_.arg(term, 0), terms_.arg(term, 1));
    Number divisor = form.summands.empty() ? 1 : 0;
    bool integral = !form.summands.empty();
    for (const Summand& summand : form.summands) {
      divisor = gcd(divisor, summand.coefficient);
      integral = integral && terms_.sort(summand.leaf) == kInt;
    }
    for (Summand& summand : form.summands) summand.coefficient = summand.coefficient / divisor;
    Number bound = -form.constant / divisor;
    if (integral) bound = bound.floor();
    known = std::make_unique<Atom>(Atom{std::move(form.summands), {bound, integral ? -bound - 1 : -bound}, integral});
    return *known;
  }

  Polynomial expand(const LinearForm& form, const std::map<Term, Polynomial>& products) const {
    Polynomial result{{{}, form.constant}};
    for (const auto& [leaf, coefficient] : form.summands) {
      if (!terms_.is(leaf, Op::Multiply)) {
        result[{leaf}] = result[{leaf}] + coefficient;
        continue;
      }
      for (const auto& [monomial, factor] : products.at(leaf))
        result[monomial] = result[monomial] + coefficient * factor;
    }
    std::erase_if(result, [](const auto& entry) { return entry.second.sign() == 0; });
    return result;
  }

  const Context& context_;
  const Terms& terms_;
  std::vector<std::unique_ptr<Atom>> atoms_;  // by node
  TermMap slots_;                             // where a term's weight is
  std::vector<Number> weights_;
  std::vector<Term> pending_;  // a heap of the terms whose weight has yet to be handed down
};

inline void offer_antisymmetry(const Context& context, TermSpan parameters) {
  numeric_pair(context.terms, parameters);
  const Term equal = context.build(Op::Equal, parameters[0], parameters[1]);
  const Term at_most = context.build(Op::LessEqual, parameters[0], parameters[1]);
  const Term at_least = context.build(Op::GreaterEqual, parameters[0], parameters[1]);
  context.offer({negate(equal), at_most});
  context.offer({negate(equal), at_least});
  context.offer({equal, negate(at_most), negate(at_least)});
}

inline void offer_quotient(const Context& context, TermSpan parameters) {
  require_count(parameters, 1);
  Terms& terms = context.terms;
  Builder& build = context.build;
  const Term t = parameters[0];
  require(terms.is(t, Op::Divide) || terms.is(t, Op::Div) || terms.is(t, Op::Mod), "the parameter is not a division");
  const Term a = terms.arg(t, 0);
  const Term b = terms.arg(t, 1);
  const Term zero = terms.number(terms.sort(t), 0);
  const Term by_zero = build(Op::Equal, b, zero);
  if (terms.is(t, Op::Divide)) return context.offer({by_zero, build(Op::Equal, a, build(Op::Multiply, b, t))});
  const Term r = build(Op::Mod, a, b);
  context.offer({by_zero, build(Op::Equal, a, build(Op::Add, build(Op::Multiply, b, build(Op::Div, a, b)), r))});
  context.offer({by_zero, build(Op::LessEqual, zero, r)});
  context.offer({build(Op::LessEqual, b, zero), build(Op::Less, r, b)});
  context.offer({build(Op::GreaterEqual, b, zero), build(Op::Less, r, build(Op::Subtract, b))});
}

inline void offer_floor(const Context& context, TermSpan parameters) {
  require_count(parameters, 1);
  require(context.terms.is(parameters[0], Op::ToInt), "the parameter is not a to_int");
  const Term a = context.terms.arg(parameters[0], 0);
  const Term floor = context.build(Op::ToReal, parameters[0]);
  context.offer({context.build(Op::LessEqual, floor, a)});
  context.offer({context.build(Op::Less, a, context.build(Op::Add, floor, context.terms.number(kReal, 1)))});
}

inline void offer_product_sign(const Context& context, TermSpan parameters) {
  const Term zero = context.terms.number(numeric_pair(context.terms, parameters), 0);
  Builder& build = context.build;
  const Term a = parameters[0];
  const Term b = parameters[1];
  const Term p = build(Op::Multiply, a, b);
  context.offer({build(Op::Less, a, zero), build(Op::Less, b, zero), build(Op::GreaterEqual, p, zero)});
  context.offer({build(Op::LessEqual, a, zero), build(Op::LessEqual, b, zero), build(Op::Greater, p, zero)});
}

}  // namespace probant::check
