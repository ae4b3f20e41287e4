// The axiom `float-bounds`: each float has a range, from which the certificate cuts what some term makes impossible.
//
// While no argument changes its sign, each operator here is monotone in each argument, and gives NaN only at a zero or
// an infinity. So its results lie between those at the ends of the ranges and at the zeros.

#pragma once

#include "checker/theories/floats/floats.hpp"

namespace probant::check {

/// The ranks from `low` to `high`, which may be none, and perhaps NaN.
struct Range {
  mpz_class low = 1;
  mpz_class high = 0;
  bool nan = false;

  bool has_numbers() const { return low <= high; }
  bool is_empty() const { return !nan && !has_numbers(); }
  bool is_single() const { return nan ? !has_numbers() : low == high; }
  bool meets(const Range& other) const {
    return (nan && other.nan) || std::max(low, other.low) <= std::min(high, other.high);
  }

  void include(Format format, const mpz_class& rank) {
    if (rank == format.nan()) {
      nan = true;
    } else {
      *this = has_numbers() ? Range{std::min(low, rank), std::max(high, rank), nan} : Range{rank, rank, nan};
    }
  }
};

class Ranges : FloatTerms {
 public:
  explicit Ranges(Context& context) : FloatTerms{{context.terms}}, context_(context) {}

  void follow_cuts(TermSpan parameters) {
    require(parameters.size() % 3 == 0, "a cut lacks a term");
    for (std::size_t i = 0; i < parameters.size(); i += 3) {
      const bool is_below = terms.is_value(parameters[i + 1]);
      const Term x = parameters[is_below ? i + 2 : i + 1];
      const Term c = parameters[is_below ? i + 1 : i + 2];
      if (!cut(parameters[i], x, c, is_below)) return context_.facts.contradict();
    }
  }

 private:
  /// Removes from `x` the value `c` and all on its side, and returns whether any is left.
  bool cut(Term reason, Term x, Term c, bool is_below) {
    const mpz_class nan = format(x).nan();
    require(terms.is_value(c) && terms.sort(c) == terms.sort(x), "a cut is not at a value of the term's sort");
    const mpz_class rank = terms.integer(c);
    Range rest = range(x);
    Range part;
    if (rank == nan) {
      part.nan = rest.nan;
      rest.nan = false;
    } else if (is_below) {
      part = {rest.low, std::min(rest.high, rank)};
      rest.low = std::max(rest.low, mpz_class(rank + 1));
    } else {
      part = {std::max(rest.low, rank), rest.high};
      rest.high = std::min(rest.high, mpz_class(rank - 1));
    }
    if (part.is_empty()) return true;
    range(x) = part;
    require(!is_possible(reason), "a cut removes values that are possible");
    range(x) = rest;
    return !rest.is_empty();
  }

  Range& range(Term x) {
    const auto [place, is_new] = ranges_.try_emplace(x);
    if (!is_new) return place->second;
    if (terms.is_value(x)) {
      place->second.include(format(x), terms.integer(x));
    } else {
      place->second = {opposite(format(x).infinity()), format(x).infinity(), true};
    }
    return place->second;
  }

  /// False only if no values within the ranges agree with the meaning of the term.
  bool is_possible(Term t) {
    if (terms.is(positive(t), Op::Equal) || terms.is(positive(t), Op::FpLeq)) return may_hold(t);
    const Range& own = range(t);
    if (!terms.is(t, Op::Ite)) return own.meets(image(t));
    const Term condition = terms.arg(t, 0);
    const bool may_be_first = !context_.holds(negate(condition)) && own.meets(range(terms.arg(t, 1)));
    const bool may_be_second = !context_.holds(condition) && own.meets(range(terms.arg(t, 2)));
    return may_be_first || may_be_second;
  }

  bool may_hold(Term literal) {
    require(context_.holds(literal), "the reason for a cut is not a fact");
    const Range& a = range(terms.arg(literal, 0));
    const Range& b = range(terms.arg(literal, 1));
    if (terms.is(literal, Op::Equal)) return a.meets(b);
    if (terms.is(negate(literal), Op::Equal)) return !(a.is_single() && b.is_single() && a.meets(b));
    if (terms.is(literal, Op::FpLeq)) return a.has_numbers() && b.has_numbers() && is_at_most(a.low, b.high);
    return a.nan || b.nan || !is_at_most(a.high, b.low);  // no range is empty
  }

  std::vector<mpz_class> samples(Term x) {
    const Range& own = range(x);
    std::vector<mpz_class> ranks;
    if (own.nan) ranks.push_back(format(x).nan());
    if (!own.has_numbers()) return ranks;
    ranks.push_back(own.low);
    for (const int zero : {-1, 0}) {
      if (own.low < zero && zero < own.high) ranks.emplace_back(zero);
    }
    if (own.low < own.high) ranks.push_back(own.high);
    return ranks;
  }

  /// Each choice of one sample for each operand. A square takes the same one twice.
  std::vector<std::vector<mpz_class>> corners(Op op, TermSpan operands) {
    const bool is_square = op == Op::FpMul && operands[0] == operands[1];
    std::vector<std::vector<mpz_class>> shorter(1);
    for (const Term operand : is_square ? operands.first(1) : operands) {
      std::vector<std::vector<mpz_class>> longer;
      for (const mpz_class& sample : samples(operand)) {
        for (std::vector<mpz_class> corner : shorter) {
          corner.insert(corner.end(), is_square ? 2 : 1, sample);
          longer.push_back(std::move(corner));
        }
      }
      shorter = std::move(longer);
    }
    return shorter;
  }

  Range image(Term t) {
    constexpr std::array kMonotone = {Op::FpNeg,  Op::FpAbs,   Op::FpAdd, Op::FpMul, Op::FpDiv, Op::FpFma,
                                      Op::FpSqrt, Op::FpRound, Op::FpMin, Op::FpMax, Op::FpToFp};
    const Op op = terms[t].op;
    require(std::ranges::find(kMonotone, op) != kMonotone.end(), "the reason for a cut is not monotone");
    TermSpan operands = terms.args(t);
    std::vector<Mode> modes{Mode::NearestEven};
    if (is_mode(operands[0])) {
      modes = terms.is_value(operands[0]) ? std::vector{mode_of(operands[0])} : std::vector{Mode::Down, Mode::Up};
      operands = operands.subspan(1);
    }
    Range results;
    for (const std::vector<mpz_class>& corner : corners(op, operands)) {
      for (const Mode each : modes) {
        const mpz_class rank = compute(op, format(operands[0]), format(t), each, corner);
        results.include(format(t), rank);
        // Which zero these two choose may be left open.
        if ((op == Op::FpMin || op == Op::FpMax) && is_zero_rank(rank)) results.include(format(t), opposite(rank));
      }
    }
    return results;
  }

  Context& context_;
  std::map<Term, Range> ranges_;
};

}  // namespace probant::check
