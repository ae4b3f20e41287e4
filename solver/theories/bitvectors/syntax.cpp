// SMT-LIB's bit-vectors, and the core terms that their operators stand for (proofs/FORMAT.md, section 11).
#include <string>
#include <utility>

#include "solver/input/bitvector_literals.hpp"
#include "solver/input/operators.hpp"

namespace probant::bitvectors {

namespace {

using input::Application;
using input::bitvector_sort_of;
using input::checked_width;
using input::kMany;
using input::Operands;
using input::Operator;
using input::SyntaxError;

/// The arguments of one application, and the derived operators.
class Operation : public Words {
 public:
  Operation(const Application& application, Term first, Term second)
      : Words(application.terms), terms(application.terms), a(first), b(second), indices_(application.indices) {}

  [[nodiscard]] const Rational& index(std::size_t position) const { return terms.number(indices_[position]); }
  Term like(const Rational& value) { return constant(value, width(a)); }
  Term least() { return like(power_of_two(width(a) - 1)); }
  Term is_negative(Term x) { return is_set(top_bit(x)); }
  Term same_sign(Term x, Term y) { return terms.equal(top_bit(x), top_bit(y)); }
  Term changes_sign(Op op) { return ~same_sign(a, apply(op, {a, b})); }
  Term negate_if(Term condition, Term x) { return terms.ite(condition, negate(x), x); }

  Term signed_less_equal(Term x, Term y) {
    const Term left = apply(Op::BvXor, {x, least()});
    return less_equal(left, apply(Op::BvXor, {y, least()}));
  }

  Term on_magnitudes(Op op) { return apply(op, {negate_if(is_negative(a), a), negate_if(is_negative(b), b)}); }

  Term signed_remainder() {
    const Term rest = on_magnitudes(Op::BvRemainder);
    return negate_if(is_negative(a), rest);
  }

  Term extend(Term x, const Rational& by, bool with_sign) {
    if (by.is_zero()) return x;
    const std::uint32_t added = checked_width(by + width(x)) - width(x);
    return concat(with_sign ? repeat(top_bit(x), added) : constant(0, added), x);
  }

  Term rotate_right(const Rational& by) {
    const auto low = static_cast<std::uint32_t>(euclidean_mod(by, width(a)).small_numerator());
    if (low == 0) return a;
    const Term high = extract(a, 0, low);
    return concat(high, extract(a, low, width(a) - low));
  }

  TermTable& terms;
  Term a;
  Term b;

 private:
  Terms indices_;
};

using Use = Operation&;

/// Groups more than two arguments to the left.
template <Term (*read)(Use)>
Term build(const Application& application) {
  Operation use(application, application.args[0], Term());
  if (application.args.size() == 1) return read(use);
  for (const Term next : application.args.subspan(1)) {
    use.b = next;
    use.a = read(use);
  }
  return use.a;
}

template <Op op>
Term itself(Use u) {
  return u.apply(op, {u.a, u.b});
}

template <Op op>
Term inverted(Use u) {
  return u.invert(itself<op>(u));
}

template <bool is_signed, bool swapped, bool negated>
Term compare(Use u) {
  if (swapped) std::swap(u.a, u.b);
  return (is_signed ? u.signed_less_equal(u.a, u.b) : u.less_equal(u.a, u.b)) ^ negated;
}

template <bool with_sign>
Term extended(Use u) {
  return u.extend(u.a, u.index(0), with_sign);
}

template <bool with_sign>
Term product_overflows(Use u) {
  const std::uint32_t width = u.width(u.a);
  const Term product = u.apply(Op::BvMultiply, {u.extend(u.a, width, with_sign), u.extend(u.b, width, with_sign)});
  return ~u.terms.equal(product, u.extend(u.extract(product, 0, width), width, with_sign));
}

Term concat(Use u) {
  for (const Term part : {u.a, u.b}) bitvector_sort_of(u.terms, part);
  checked_width(u.width(u.a) + u.width(u.b));
  return u.concat(u.a, u.b);
}

Term extract(Use u) {
  const Rational& high = u.index(0);
  const Rational& low = u.index(1);
  if (low > high || high >= u.width(u.a)) {
    throw SyntaxError("the indices of 'extract' must go from high to low, below the width " +
                      std::to_string(u.width(u.a)));
  }
  return u.extract(u.a, static_cast<std::uint32_t>(low.small_numerator()), checked_width(high - low + 1));
}

Term repeat(Use u) { return u.repeat(u.a, checked_width(u.index(0) * u.width(u.a)) / u.width(u.a)); }
Term rotate_left(Use u) { return u.rotate_right(-u.index(0)); }
Term rotate_right(Use u) { return u.rotate_right(u.index(0)); }
Term invert(Use u) { return u.invert(u.a); }
Term negate(Use u) { return u.negate(u.a); }
Term equality_bit(Use u) { return u.from_bool(u.terms.equal(u.a, u.b)); }
Term signed_remainder(Use u) { return u.signed_remainder(); }

Term signed_quotient(Use u) {
  const Term quotient = u.on_magnitudes(Op::BvDivide);
  return u.negate_if(~u.same_sign(u.a, u.b), quotient);
}

Term signed_modulo(Use u) {
  const Term rest = u.signed_remainder();
  const Term stands = u.terms.make_or({u.same_sign(u.a, u.b), u.terms.equal(rest, u.like(0))});
  return u.terms.ite(stands, rest, u.apply(Op::BvAdd, {rest, u.b}));
}

Term is_least(Use u) { return u.terms.equal(u.a, u.least()); }
Term sum_carries(Use u) { return ~u.less_equal(u.a, u.invert(u.b)); }
Term sum_overflows(Use u) { return u.terms.make_and({u.same_sign(u.a, u.b), u.changes_sign(Op::BvAdd)}); }
Term difference_overflows(Use u) { return u.terms.make_and({~u.same_sign(u.a, u.b), u.changes_sign(Op::BvSubtract)}); }
Term quotient_overflows(Use u) { return u.terms.make_and({is_least(u), u.terms.equal(u.b, u.like(-1))}); }
Term to_int(Use u) { return u.to_int(u.a); }
Term from_int(Use u) { return u.terms.make(Op::IntToBv, u.sort(checked_width(u.index(0))), {u.a}); }

Term to_signed_int(Use u) {
  const Term range = u.terms.make_number(power_of_two(u.width(u.a)), Sort::Int);
  return u.terms.subtract({to_int(u), u.terms.multiply({range, u.to_int(u.top_bit(u.a))})});
}

Sort read_word_sort(const input::SortApplication& app) { return Words(app.terms).sort(checked_width(app.indices[0])); }

constexpr Operands kWords = Operands::Words;

constexpr Operator kOperators[] = {
    {"concat", Operands::Any, 2, kMany, build<concat>},
    {"extract", kWords, 1, 1, build<extract>, 2},
    {"repeat", kWords, 1, 1, build<repeat>, 1},
    {"zero_extend", kWords, 1, 1, build<extended<false>>, 1},
    {"sign_extend", kWords, 1, 1, build<extended<true>>, 1},
    {"rotate_left", kWords, 1, 1, build<rotate_left>, 1},
    {"rotate_right", kWords, 1, 1, build<rotate_right>, 1},
    {"bvnot", kWords, 1, 1, build<invert>},
    {"bvand", kWords, 2, kMany, build<itself<Op::BvAnd>>},
    {"bvor", kWords, 2, kMany, build<itself<Op::BvOr>>},
    {"bvxor", kWords, 2, kMany, build<itself<Op::BvXor>>},
    {"bvnand", kWords, 2, 2, build<inverted<Op::BvAnd>>},
    {"bvnor", kWords, 2, 2, build<inverted<Op::BvOr>>},
    {"bvxnor", kWords, 2, 2, build<inverted<Op::BvXor>>},
    {"bvcomp", kWords, 2, 2, build<equality_bit>},
    {"bvshl", kWords, 2, 2, build<itself<Op::ShiftLeft>>},
    {"bvlshr", kWords, 2, 2, build<itself<Op::ShiftRight>>},
    {"bvashr", kWords, 2, 2, build<itself<Op::ShiftRightSigned>>},
    // Arithmetic
    {"bvneg", kWords, 1, 1, build<negate>},
    {"bvadd", kWords, 2, kMany, build<itself<Op::BvAdd>>},
    {"bvsub", kWords, 2, kMany, build<itself<Op::BvSubtract>>},
    {"bvmul", kWords, 2, kMany, build<itself<Op::BvMultiply>>},
    {"bvudiv", kWords, 2, 2, build<itself<Op::BvDivide>>},
    {"bvurem", kWords, 2, 2, build<itself<Op::BvRemainder>>},
    {"bvsdiv", kWords, 2, 2, build<signed_quotient>},
    {"bvsrem", kWords, 2, 2, build<signed_remainder>},
    {"bvsmod", kWords, 2, 2, build<signed_modulo>},
    // Comparisons
    {"bvule", kWords, 2, 2, build<compare<false, false, false>>},
    {"bvuge", kWords, 2, 2, build<compare<false, true, false>>},
    {"bvult", kWords, 2, 2, build<compare<false, true, true>>},
    {"bvugt", kWords, 2, 2, build<compare<false, false, true>>},
    {"bvsle", kWords, 2, 2, build<compare<true, false, false>>},
    {"bvsge", kWords, 2, 2, build<compare<true, true, false>>},
    {"bvslt", kWords, 2, 2, build<compare<true, true, true>>},
    {"bvsgt", kWords, 2, 2, build<compare<true, false, true>>},
    // Overflow
    {"bvnego", kWords, 1, 1, build<is_least>},
    {"bvuaddo", kWords, 2, 2, build<sum_carries>},
    {"bvsaddo", kWords, 2, 2, build<sum_overflows>},
    {"bvusubo", kWords, 2, 2, build<compare<false, true, true>>},
    {"bvssubo", kWords, 2, 2, build<difference_overflows>},
    {"bvumulo", kWords, 2, 2, build<product_overflows<false>>},
    {"bvsmulo", kWords, 2, 2, build<product_overflows<true>>},
    {"bvsdivo", kWords, 2, 2, build<quotient_overflows>},
    // Integers
    {"bv2nat", kWords, 1, 1, build<to_int>},
    {"bv2int", kWords, 1, 1, build<to_int>},
    {"ubv_to_int", kWords, 1, 1, build<to_int>},
    {"sbv_to_int", kWords, 1, 1, build<to_signed_int>},
    {"int2bv", Operands::Int, 1, 1, build<from_int>, 1},
    {"int_to_bv", Operands::Int, 1, 1, build<from_int>, 1},
};

constexpr input::TheorySort kSorts[] = {
    {"BitVec", SortKind::BitVector, read_word_sort, 0, 1, "a width"},
};

}  // namespace

input::Syntax syntax() { return {kOperators, kSorts}; }

}  // namespace probant::bitvectors
