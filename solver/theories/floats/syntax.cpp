// SMT-LIB's floating point, and the core terms that its operators stand for (proofs/FORMAT.md, section 14).
#include <string>

#include "solver/input/bitvector_literals.hpp"
#include "solver/input/operators.hpp"
#include "solver/terms/print.hpp"
#include "solver/theories/floats/semantics.hpp"

namespace probant::floats {

namespace {

using input::Application;
using input::kMany;
using input::SyntaxError;

Format checked_format(const Rational& exponent_bits, const Rational& precision) {
  if (exponent_bits < 2 || exponent_bits > kMaxExponentBits) {
    throw SyntaxError("an exponent must have from 2 to 20 bits, not " + exponent_bits.to_string().substr(0, 40));
  }
  if (precision < 2 || precision > kMaxPrecision) {
    throw SyntaxError("a significand must have from 2 to 1024 bits, not " + precision.to_string().substr(0, 40));
  }
  return {static_cast<std::uint32_t>(exponent_bits.small_numerator()),
          static_cast<std::uint32_t>(precision.small_numerator())};
}

/// Of the last two indices.
Format indexed_format(const Application& app) {
  return checked_format(app.terms.number(app.indices[app.indices.size() - 2]), app.terms.number(app.indices.back()));
}

Sort indexed_sort(const Application& app) { return float_sort(app.terms, indexed_format(app)); }

std::uint32_t width_of_word(TermTable& terms, Term word) {
  return terms.info(input::bitvector_sort_of(terms, word)).declaration;
}

void require_mode(const Application& app) { input::convert(app.terms, app.args[0], mode_sort(app.terms), "a mode"); }

/// The one sort of the arguments from `first` on.
Sort operand_sort(const Application& app, std::size_t first = 0) {
  const Sort sort = app.terms.sort(app.args[first]);
  if (!is_float(app.terms, app.args[first])) {
    throw SyntaxError("expected a float, but the term has sort " + print_sort(app.terms, sort));
  }
  for (const Term arg : app.args.subspan(first)) input::convert(app.terms, arg, sort, "each operand");
  return sort;
}

template <Mode mode>
Term named_mode(const Application& app) {
  return mode_value(app.terms, mode);
}

template <bool negative>
Term zero_value(const Application& app) {
  return float_value(app.terms, indexed_sort(app), negative ? -1 : 0);
}

template <bool negative>
Term infinite_value(const Application& app) {
  const mpz_class rank = indexed_format(app).infinity();
  return float_value(app.terms, indexed_sort(app), negative ? mpz_class(~rank) : rank);
}

Term nan_value(const Application& app) { return float_value(app.terms, indexed_sort(app), indexed_format(app).nan()); }

Term spelled_value(const Application& app) {
  const Format format = indexed_format(app);
  const mpz_class bits = to_integer(app.terms.number(app.indices[0]));
  if (bits >= two_to(format.width())) throw SyntaxError("the constant does not fit its format");
  return float_value(app.terms, indexed_sort(app), format.rank_of(bits));
}

Term from_fields(const Application& app) {
  if (width_of_word(app.terms, app.args[0]) != 1) throw SyntaxError("the sign of a float must be one bit");
  const Format format =
      checked_format(width_of_word(app.terms, app.args[1]), width_of_word(app.terms, app.args[2]) + 1);
  return app.terms.make(Op::Fp, float_sort(app.terms, format), app.args);
}

Term from_bit_pattern(const Application& app) {
  const Format format = indexed_format(app);
  Words words(app.terms);
  const Term word = input::convert(app.terms, app.args[0], words.sort(format.width()), "the bits of this format");
  return app.terms.make(Op::Fp, indexed_sort(app),
                        {words.top_bit(word), words.extract(word, format.precision - 1, format.exponent_bits),
                         words.extract(word, 0, format.precision - 1)});
}

Term to_float(const Application& app) {
  if (app.args.size() == 1) return from_bit_pattern(app);
  require_mode(app);
  if (is_float(app.terms, app.args[1])) return app.terms.make(Op::FpToFp, indexed_sort(app), app.args);
  if (Words(app.terms).is_word(app.args[1])) return app.terms.make(Op::FpFromSigned, indexed_sort(app), app.args);
  app.args[1] = input::convert(app.terms, app.args[1], Sort::Real, "an operand that is no float or bit-vector");
  return app.terms.make(Op::FpFromReal, indexed_sort(app), app.args);
}

Term from_unsigned(const Application& app) {
  require_mode(app);
  input::bitvector_sort_of(app.terms, app.args[1]);
  return app.terms.make(Op::FpFromUnsigned, indexed_sort(app), app.args);
}

template <Op op>
Term exact(const Application& app) {
  return app.terms.make(op, operand_sort(app), app.args);
}

template <Op op>
Term rounded(const Application& app) {
  require_mode(app);
  return app.terms.make(op, operand_sort(app, 1), app.args);
}

Term difference(const Application& app) {
  app.args[2] = app.terms.make(Op::FpNeg, operand_sort(app, 1), {app.args[2]});
  return rounded<Op::FpAdd>(app);
}

template <Op op>
Term to_word(const Application& app) {
  require_mode(app);
  operand_sort(app, 1);
  return app.terms.make(op, Words(app.terms).sort(input::checked_width(app.terms.number(app.indices[0]))), app.args);
}

Term to_real(const Application& app) {
  operand_sort(app);
  return app.terms.make(Op::FpToReal, Sort::Real, app.args);
}

Term to_bit_pattern(const Application& app) {
  const Format format = format_of(app.terms.info(operand_sort(app)));
  return app.terms.make(Op::FpToIeee, Words(app.terms).sort(format.width()), app.args);
}

Term at_most(TermTable& terms, Term a, Term b) { return terms.make(Op::FpLessEqual, Sort::Bool, {a, b}); }
Term at_least(TermTable& terms, Term a, Term b) { return at_most(terms, b, a); }
Term below(TermTable& terms, Term a, Term b) { return terms.make_and({at_most(terms, a, b), ~at_least(terms, a, b)}); }
Term above(TermTable& terms, Term a, Term b) { return below(terms, b, a); }
Term level(TermTable& terms, Term a, Term b) { return terms.make_and({at_most(terms, a, b), at_least(terms, a, b)}); }

template <Term (*relate)(TermTable&, Term, Term)>
Term compare(const Application& app) {
  operand_sort(app);
  return input::chained<relate>(app);
}

/// Each class of floats is a few comparisons with constants.
class Classes {
 public:
  explicit Classes(const Application& app) : terms_(app.terms), x_(app.args[0]), sort_(operand_sort(app)) {}

  Term nan() { return terms_.equal(x_, value(format_.nan())); }
  Term infinite() { return terms_.equal(magnitude(), value(format_.infinity())); }
  Term zero() { return terms_.equal(magnitude(), value(0)); }
  Term normal() { return has_magnitude(format_.least_normal(), format_.infinity() - 1); }
  Term subnormal() { return has_magnitude(1, format_.least_normal() - 1); }
  Term negative() { return terms_.make_or({terms_.equal(x_, value(-1)), at_most(terms_, x_, value(-2))}); }
  Term positive() { return terms_.make_or({terms_.equal(x_, value(0)), at_least(terms_, x_, value(1))}); }

 private:
  Term value(const mpz_class& rank) { return float_value(terms_, sort_, rank); }
  Term magnitude() { return terms_.make(Op::FpAbs, sort_, {x_}); }
  Term has_magnitude(const mpz_class& low, const mpz_class& high) {
    const Term size = magnitude();
    return terms_.make_and({at_least(terms_, size, value(low)), at_most(terms_, size, value(high))});
  }

  TermTable& terms_;
  Term x_;
  Sort sort_;
  Format format_ = format_of(terms_.info(sort_));
};

template <Term (Classes::*test)()>
Term classify(const Application& app) {
  Classes classes(app);
  return (classes.*test)();
}

Sort read_float_sort(const input::SortApplication& app) {
  return float_sort(app.terms, checked_format(app.indices[0], app.indices[1]));
}

template <std::uint32_t exponent_bits, std::uint32_t precision>
Sort named_format(const input::SortApplication& app) {
  return float_sort(app.terms, {exponent_bits, precision});
}

Sort read_mode_sort(const input::SortApplication& app) { return mode_sort(app.terms); }

constexpr input::Operands kOwn = input::Operands::Any;

constexpr input::Operator kOperators[] = {
    // Values
    {"RNE", kOwn, 0, 0, named_mode<Mode::NearestEven>},
    {"RNA", kOwn, 0, 0, named_mode<Mode::NearestAway>},
    {"RTP", kOwn, 0, 0, named_mode<Mode::Up>},
    {"RTN", kOwn, 0, 0, named_mode<Mode::Down>},
    {"RTZ", kOwn, 0, 0, named_mode<Mode::TowardZero>},
    {"roundNearestTiesToEven", kOwn, 0, 0, named_mode<Mode::NearestEven>},
    {"roundNearestTiesToAway", kOwn, 0, 0, named_mode<Mode::NearestAway>},
    {"roundTowardPositive", kOwn, 0, 0, named_mode<Mode::Up>},
    {"roundTowardNegative", kOwn, 0, 0, named_mode<Mode::Down>},
    {"roundTowardZero", kOwn, 0, 0, named_mode<Mode::TowardZero>},
    {"+zero", kOwn, 0, 0, zero_value<false>, 2},
    {"-zero", kOwn, 0, 0, zero_value<true>, 2},
    {"+oo", kOwn, 0, 0, infinite_value<false>, 2},
    {"-oo", kOwn, 0, 0, infinite_value<true>, 2},
    {"NaN", kOwn, 0, 0, nan_value, 2},
    {"@float", kOwn, 0, 0, spelled_value, 3},
    {"fp", kOwn, 3, 3, from_fields},
    // Arithmetic
    {"fp.neg", kOwn, 1, 1, exact<Op::FpNeg>},
    {"fp.abs", kOwn, 1, 1, exact<Op::FpAbs>},
    {"fp.rem", kOwn, 2, 2, exact<Op::FpRemainder>},
    {"fp.min", kOwn, 2, 2, exact<Op::FpMin>},
    {"fp.max", kOwn, 2, 2, exact<Op::FpMax>},
    {"fp.add", kOwn, 3, 3, rounded<Op::FpAdd>},
    {"fp.sub", kOwn, 3, 3, difference},
    {"fp.mul", kOwn, 3, 3, rounded<Op::FpMultiply>},
    {"fp.div", kOwn, 3, 3, rounded<Op::FpDivide>},
    {"fp.fma", kOwn, 4, 4, rounded<Op::FpFma>},
    {"fp.sqrt", kOwn, 2, 2, rounded<Op::FpSqrt>},
    {"fp.roundToIntegral", kOwn, 2, 2, rounded<Op::FpRound>},
    // Comparisons and classes
    {"fp.leq", kOwn, 2, kMany, compare<at_most>},
    {"fp.geq", kOwn, 2, kMany, compare<at_least>},
    {"fp.lt", kOwn, 2, kMany, compare<below>},
    {"fp.gt", kOwn, 2, kMany, compare<above>},
    {"fp.eq", kOwn, 2, kMany, compare<level>},
    {"fp.isNaN", kOwn, 1, 1, classify<&Classes::nan>},
    {"fp.isInfinite", kOwn, 1, 1, classify<&Classes::infinite>},
    {"fp.isZero", kOwn, 1, 1, classify<&Classes::zero>},
    {"fp.isNormal", kOwn, 1, 1, classify<&Classes::normal>},
    {"fp.isSubnormal", kOwn, 1, 1, classify<&Classes::subnormal>},
    {"fp.isNegative", kOwn, 1, 1, classify<&Classes::negative>},
    {"fp.isPositive", kOwn, 1, 1, classify<&Classes::positive>},
    // Conversions
    {"to_fp", kOwn, 1, 2, to_float, 2},
    {"to_fp_unsigned", kOwn, 2, 2, from_unsigned, 2},
    {"fp.to_ubv", kOwn, 2, 2, to_word<Op::FpToUnsigned>, 1},
    {"fp.to_sbv", kOwn, 2, 2, to_word<Op::FpToSigned>, 1},
    {"fp.to_real", kOwn, 1, 1, to_real},
    {"fp.to_ieee_bv", kOwn, 1, 1, to_bit_pattern},
};

constexpr input::TheorySort kSorts[] = {
    {"FloatingPoint", SortKind::Float, read_float_sort, 0, 2, "a width"},
    {"Float16", SortKind::Float, named_format<5, 11>},
    {"Float32", SortKind::Float, named_format<8, 24>},
    {"Float64", SortKind::Float, named_format<11, 53>},
    {"Float128", SortKind::Float, named_format<15, 113>},
    {"RoundingMode", SortKind::RoundingMode, read_mode_sort},
};

}  // namespace

input::Syntax syntax() { return {kOperators, kSorts}; }

}  // namespace probant::floats
