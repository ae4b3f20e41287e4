// The witness of a variable in linear arithmetic, from its tightest bounds in the model.
//
// A quotient by a number is linear once its remainder is fixed. That holds if an integer moves by multiples of a
// period, as in Cooper's method, so the witness is the first integer from a bound that has the variable's residue.
#include <algorithm>
#include <map>
#include <optional>

#include "solver/engine/portfolio/mbqi/witnesses.hpp"

namespace probant::mbqi {

namespace {

constexpr int kMaxNesting = 64;  // of quotients around the variable

Rational lcm(const Rational& left, const Rational& right) { return left * right / gcd(left, right); }

class LinearWitness {
 public:
  LinearWitness(TermTable& terms, LinearForms& forms, Model& model, const Occurrences& occurrences)
      : terms_(terms),
        forms_(forms),
        model_(model),
        occurrences_(occurrences),
        sort_(terms.sort(occurrences.variable)),
        value_(value_of(occurrences.variable)) {}

  Term run() {
    for (const Term literal : occurrences_.literals) {
      if (!read(literal)) return {};
    }
    return sort_ == Sort::Int ? integer_witness() : real_witness();
  }

 private:
  struct Sum {
    std::map<Term, Rational> leaves{};
    Rational constant{};

    void add(const Sum& other, const Rational& factor) {
      for (const auto& [leaf, coefficient] : other.leaves) leaves[leaf] += coefficient * factor;
      std::erase_if(leaves, [](const auto& entry) { return entry.second.is_zero(); });
      constant += other.constant * factor;
    }
  };
  struct Bound {
    Sum sum;
    Rational value;
    bool is_strict;
  };
  enum class Relation : std::uint8_t { Equal, AtMost, Below };

  Rational value_of(Term term) { return terms_.number(model_.evaluate(term)); }
  Rational value_of(const Sum& sum) {
    Rational value = sum.constant;
    for (const auto& [leaf, coefficient] : sum.leaves) value += coefficient * value_of(leaf);
    return value;
  }

  std::optional<Sum> linearize(const LinearForm& form, int depth) {
    Sum sum{{}, form.constant};
    for (const auto& [leaf, coefficient] : form.monomials) {
      const std::optional<Sum> part = linearize_leaf(leaf, depth);
      if (!part) return std::nullopt;
      sum.add(*part, coefficient);
    }
    return sum;
  }

  std::optional<Sum> linearize_leaf(Term leaf, int depth) {
    if (leaf == occurrences_.variable || !occurrences_.is_in(leaf)) return Sum{{{leaf, 1}}};
    if (const auto known = quotients_.find(leaf); known != quotients_.end()) return known->second;
    const Op op = terms_.op(leaf);
    const bool divides = (op == Op::IntDivide || op == Op::Modulo) && terms_.is_number(terms_.arg(leaf, 1)) &&
                         !terms_.number(terms_.arg(leaf, 1)).is_zero();
    if ((!divides && op != Op::ToInt) || depth == kMaxNesting) return std::nullopt;
    const std::optional<Sum> inner = linearize(forms_.form(terms_.arg(leaf, 0)), depth + 1);
    if (!inner) return std::nullopt;
    Sum quotient;
    quotient.add(*inner, divides ? terms_.number(terms_.arg(leaf, 1)).inverse() : Rational(1));
    if (sort_ == Sort::Int) {
      if (quotient.leaves.contains(occurrences_.variable))
        period_ = lcm(period_, quotient.leaves[occurrences_.variable].denominator());
      if (op == Op::Modulo) quotient = {};
      quotient.constant += value_of(leaf) - value_of(quotient);
      return quotients_[leaf] = quotient;
    }
    // A real stays between the same two integers.
    if (op == Op::ToInt) {
      quotient.constant -= value_of(leaf) + 1;
      constrain(quotient, Relation::Below);
      Sum opposite{{}, -1};
      opposite.add(quotient, -1);
      constrain(opposite, Relation::AtMost);
    }
    return quotients_[leaf] = Sum{{}, value_of(leaf)};
  }

  bool read(Term literal) {
    const Op op = terms_.op(literal);
    if ((op != Op::Equal && op != Op::LessEqual) || !is_numeric(terms_.sort(terms_.arg(literal, 0)))) return false;
    const std::optional<Sum> difference =
        linearize(forms_.difference(terms_.arg(literal, 0), terms_.arg(literal, 1)), 0);
    if (!difference) return false;
    Sum sum;
    sum.add(*difference, value_of(*difference).sign() > 0 ? -1 : 1);
    constrain(sum, literal.negated() ? Relation::Below : op == Op::Equal ? Relation::Equal : Relation::AtMost);
    return true;
  }

  /// The sum is so related to 0.
  void constrain(Sum sum, Relation relation) {
    const auto own = sum.leaves.extract(occurrences_.variable);
    if (own.empty()) return;
    Bound bound{{}, {}, relation == Relation::Below};
    bound.sum.add(sum, -own.mapped().inverse());
    bound.value = value_of(bound.sum);
    if (relation == Relation::Equal) {
      if (!exact_ || bound.sum.leaves.size() < exact_->sum.leaves.size()) exact_ = bound;
      return;
    }
    const int side = own.mapped().sign();
    std::optional<Bound>& tightest = side > 0 ? upper_ : lower_;
    ++(side > 0 ? upper_count_ : lower_count_);
    const int slack = tightest ? ((bound.value - tightest->value) * side).sign() : -1;
    if (slack < 0 || (slack == 0 && bound.is_strict)) tightest = bound;
  }

  Term make_term(const Sum& sum, Sort sort) {
    std::vector<Monomial> monomials;
    for (const auto& [leaf, coefficient] : sum.leaves) monomials.push_back({leaf, coefficient});
    return forms_.make_term(monomials, sum.constant, sort);
  }

  Term real_witness() {
    for (const std::optional<Bound>& bound : {exact_, lower_, upper_}) {
      if (bound && !bound->is_strict) return make_term(bound->sum, Sort::Real);
    }
    Sum sum{{}, (lower_ ? 1 : 0) - (upper_ ? 1 : 0)};
    for (const std::optional<Bound>& bound : {lower_, upper_}) {
      if (bound) sum.add(bound->sum, lower_ && upper_ ? Rational(1, 2) : Rational(1));
    }
    return make_term(sum, Sort::Real);
  }

  Sum floor_of(const Sum& sum) {
    Rational scale = 1;
    for (const auto& [leaf, coefficient] : sum.leaves) {
      if (terms_.sort(leaf) != Sort::Int)
        return {{{terms_.make(Op::ToInt, Sort::Int, {make_term(sum, Sort::Real)}), 1}}};
      scale = lcm(scale, coefficient.denominator());
    }
    Sum scaled;
    scaled.add(sum, scale);
    scaled.constant = scaled.constant.floor();
    if (scale == 1) return scaled;
    const Term divisor = terms_.make_number(scale, Sort::Int);
    return {{{terms_.make(Op::IntDivide, Sort::Int, {make_term(scaled, Sort::Int), divisor}), 1}}};
  }

  Term integer_witness() {
    // The bound is an upper one for the variable times `side`.
    const bool takes_upper = !exact_ && upper_ && (!lower_ || upper_count_ < lower_count_);
    const int side = takes_upper ? 1 : -1;
    Sum witness;
    if (const std::optional<Bound>& bound = exact_ ? exact_ : takes_upper ? upper_ : lower_) {
      Sum limit;
      limit.add(bound->sum, bound->is_strict ? -side : side);
      witness.add(floor_of(limit), bound->is_strict ? -side : side);
      if (bound->is_strict) witness.constant -= side;
    }
    const Rational distance = (value_of(witness) - value_) * side;
    witness.constant -= (distance - (distance / period_).floor() * period_) * side;
    return make_term(witness, Sort::Int);
  }

  TermTable& terms_;
  LinearForms& forms_;
  Model& model_;
  const Occurrences& occurrences_;
  Sort sort_;
  Rational value_;
  Rational period_ = 1;
  std::map<Term, Sum> quotients_;
  std::optional<Bound> exact_;
  std::optional<Bound> lower_;
  std::optional<Bound> upper_;
  std::size_t lower_count_ = 0;
  std::size_t upper_count_ = 0;
};

}  // namespace

Term linear_witness(TermTable& terms, LinearForms& forms, Model& model, const Occurrences& occurrences) {
  if (!is_numeric(terms.sort(occurrences.variable))) return {};
  return LinearWitness(terms, forms, model, occurrences).run();
}

}  // namespace probant::mbqi
