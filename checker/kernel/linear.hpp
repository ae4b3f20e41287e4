// Linear forms (section 6 of proofs/FORMAT.md).
//
// A linear form is found from the top down: each term hands its weight to its arguments. The youngest term goes first,
// when nothing can add to its weight any more, so a shared subterm is opened once and no partial form is ever copied.
#pragma once

#include "checker/kernel/context.hpp"

namespace probant::check {

struct Summand {
  Term leaf;
  Number coefficient;
};
struct LinearForm {
  std::vector<Summand> summands;
  Number constant;
};

/// A number for each term, which is 0 until something is added.
class Weights {
 public:
  [[nodiscard]] bool has(Term term) const { return slots_.has(term); }
  [[nodiscard]] const std::vector<Term>& terms() const { return slots_.keys(); }
  const Number& operator[](Term term) const { return numbers_[slots_[term]]; }
  void clear() {
    slots_.clear();
    numbers_.clear();
  }

  void add(Term term, const Number& amount) {
    if (!slots_.has(term)) {
      slots_.set(term, static_cast<u32>(numbers_.size()));
      numbers_.push_back(amount);
    } else {
      numbers_[slots_[term]] = numbers_[slots_[term]] + amount;
    }
  }

 private:
  TermMap slots_;  // where a term's number is
  std::vector<Number> numbers_;
};

class Linearizer {
 public:
  explicit Linearizer(const Terms& terms) : terms_(terms) {}

  /// The linear form of `a − b`, or of `a` if `b` is kNone.
  LinearForm difference(Term a, Term b) {
    LinearForm form;
    weights_.clear();
    distribute(a, 1);
    if (b != kNone) distribute(b, -1);
    while (!pending_.empty()) {
      std::ranges::pop_heap(pending_);
      const Term term = pending_.back();
      pending_.pop_back();
      const Number factor = weights_[term];
      if (factor.sign() == 0 || open(term, factor)) continue;
      if (terms_.is(term, Op::Number)) {
        form.constant = form.constant + factor * terms_.value(term);
      } else {
        form.summands.push_back({term, factor});
      }
    }
    return form;
  }

 private:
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
        distribute(args[0], args.size() == 1 ? -factor : factor);
        for (std::size_t i = 1; i < args.size(); ++i) distribute(args[i], -factor);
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
    if (!weights_.has(term)) {
      pending_.push_back(term);
      std::ranges::push_heap(pending_);
    }
    weights_.add(term, factor);
  }

  const Terms& terms_;
  Weights weights_;
  std::vector<Term> pending_;  // a heap of the terms whose weight has yet to be handed down
};

/// The parameters, which must be two of one numeric sort.
inline std::array<Term, 2> numeric_pair(const Terms& terms, TermSpan parameters) {
  const auto [a, b] = exactly<2>(parameters);
  const bool is_numeric = terms.sort(a) == kInt || terms.sort(a) == kReal;
  require(is_numeric && terms.sort(a) == terms.sort(b), "expected two Int or two Real terms");
  return {a, b};
}

}  // namespace probant::check
