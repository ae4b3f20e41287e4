// The axiom `bv-polynomial`: terms as polynomials modulo 2^width (section 11 of proofs/FORMAT.md).
//
// The polynomial of each subterm is remembered. One that is too large is not kept, and its term counts as a variable.
#pragma once

#include "checker/kernel/context.hpp"
#include "checker/theories/bitvectors/words.hpp"

namespace probant::check {

/// From the sorted variables of a product to its coefficient modulo 2^width, which is not 0.
using WordPolynomial = std::map<std::vector<Term>, mpz_class>;

class WordPolynomials {
 public:
  explicit WordPolynomials(Context& context) : context_(context) {}

  void offer(TermSpan parameters) {
    const std::size_t count = parameters.size();
    if (count == 1) return context_.offer({build_(Op::Equal, parameters[0], on_low_bits(parameters[0]))});
    require(count == 2 || count == 4, "wrong number of parameters");
    width_ = words_.width(parameters[0]);
    for (const Term term : parameters) require(words_.width(term) == width_, "the widths differ");
    for (const Term term : parameters) prepare(term);
    require(cancel(parameters, 1) || cancel(parameters, -1), "the polynomials differ");
    Term conclusion = build_(Op::Equal, parameters[0], parameters[1]);
    if (count == 4) conclusion = build_(Op::Equal, conclusion, build_(Op::Equal, parameters[2], parameters[3]));
    context_.offer({conclusion});
  }

  void forget() { known_.erase(known_.lower_bound(2 * terms_.size()), known_.end()); }

 private:
  static constexpr std::size_t kMaxMonomials = 32;
  static constexpr std::size_t kMaxFactors = 6;

  /// Taking low bits is a homomorphism of rings.
  Term on_low_bits(Term slice) {
    require(terms_.is(slice, Op::Extract) && terms_[slice].data == 0, "the parameter is not a slice from bit 0");
    const Op op = terms_[terms_.arg(slice, 0)].op;
    require(op == Op::BvAdd || op == Op::BvSub || op == Op::BvMul, "the slice is not of a sum or product");
    std::vector<Term> parts = terms_.copy_args(terms_.arg(slice, 0));
    for (Term& part : parts) part = words_.low(part, words_.width(slice));
    return terms_.make(op, terms_.sort(slice), 0, parts);
  }

  /// Finds the polynomials of `root` and of all that it is a polynomial of.
  void prepare(Term root) {
    for (std::vector<Term> stack{root}; !stack.empty();) {
      const Term t = stack.back();
      for (const Term operand : operands(t)) {
        if (!known_.contains(operand)) stack.push_back(operand);
      }
      if (stack.back() != t) continue;
      stack.pop_back();
      if (known_.contains(t)) continue;
      WordPolynomial polynomial = compute(t);
      known_[t] = polynomial.size() > kMaxMonomials ? variable(t) : std::move(polynomial);
    }
  }

  /// For prepared words `a b`, or `a b c d`: whether `a − b + sign · (c − d)` is 0.
  [[nodiscard]] bool cancel(TermSpan words, int sign) const {
    WordPolynomial sum;
    const int factors[] = {1, -1, sign, -sign};
    for (std::size_t i = 0; i < words.size(); ++i) add_multiple(sum, known_.at(words[i]), factors[i]);
    while (!sum.empty()) {  // a long sum is opened only once nothing younger is left to cancel it
      const auto youngest = sum.extract(std::prev(sum.end()));
      if (youngest.key().size() != 1) return false;
      const Term t = youngest.key()[0];
      if (!terms_.is(t, Op::BvAdd) && !terms_.is(t, Op::BvSub)) return false;
      add_multiple(sum, compute(t), youngest.mapped());
    }
    return true;
  }

  static WordPolynomial variable(Term t) { return {{{t}, 1}}; }

  static std::size_t degree(const WordPolynomial& polynomial) {
    std::size_t greatest = 0;
    for (const auto& entry : polynomial) greatest = std::max(greatest, entry.first.size());
    return greatest;
  }

  void add_monomial(WordPolynomial& sum, const std::vector<Term>& monomial, const mpz_class& coefficient) const {
    mpz_class& total = sum[monomial];
    total += coefficient;
    mpz_fdiv_r_2exp(total.get_mpz_t(), total.get_mpz_t(), width_);
    if (total == 0) sum.erase(monomial);
  }

  void add_multiple(WordPolynomial& sum, const WordPolynomial& a, const mpz_class& factor) const {
    for (const auto& [monomial, coefficient] : a) add_monomial(sum, monomial, coefficient * factor);
  }

  [[nodiscard]] WordPolynomial product(const WordPolynomial& a, const WordPolynomial& b) const {
    WordPolynomial sum;
    for (const auto& [left, x] : a) {
      for (const auto& [right, y] : b) {
        std::vector<Term> monomial(left.size() + right.size());
        std::ranges::merge(left, right, monomial.begin());
        add_monomial(sum, monomial, x * y);
      }
    }
    return sum;
  }

  /// The terms that `t` is a polynomial of. Low bits of `x` above zeros, at the width of `x`, are a multiple of `x`.
  [[nodiscard]] TermSpan operands(Term t) const {
    const Op op = terms_[t].op;
    if (op == Op::BvAdd || op == Op::BvSub || op == Op::BvMul || op == Op::BvNot) return terms_.args(t);
    if (op != Op::Concat || !terms_.is_zero(terms_.arg(t, 1))) return {};
    const Term high = terms_.arg(t, 0);
    const bool shifts = terms_.is(high, Op::Extract) && terms_[high].data == 0;
    return shifts && terms_.sort(terms_.arg(high, 0)) == terms_.sort(t) ? terms_.args(high) : TermSpan();
  }

  /// From the polynomials of its operands.
  [[nodiscard]] WordPolynomial compute(Term t) const {
    WordPolynomial sum;
    if (terms_.is_value(t)) {
      add_monomial(sum, {}, terms_.integer(t));
      return sum;
    }
    const TermSpan args = operands(t);
    if (args.empty()) return variable(t);
    const WordPolynomial& a = known_.at(args[0]);
    const WordPolynomial& b = known_.at(args.back());
    switch (terms_[t].op) {
      case Op::BvMul: return degree(a) + degree(b) > kMaxFactors ? variable(t) : product(a, b);
      case Op::BvAdd:
      case Op::BvSub:
        sum = a;
        add_multiple(sum, b, terms_.is(t, Op::BvAdd) ? 1 : -1);
        return sum;
      case Op::BvNot:
        add_multiple(sum, a, -1);
        add_monomial(sum, {}, -1);
        return sum;
      case Op::Concat: {
        const u32 zeros = words_.width(terms_.arg(t, 1));
        add_multiple(sum, a, mpz_class(1) << zeros);
        return sum;
      }
      default: return variable(t);
    }
  }

  Context& context_;
  Terms& terms_ = context_.terms;
  Builder& build_ = context_.build;
  Words words_{terms_};
  std::map<Term, WordPolynomial> known_;
  u32 width_ = 0;  // of the current step
};

}  // namespace probant::check
