#include "solver/terms/bitvector.hpp"

#include <gmpxx.h>

namespace probant {

namespace {

constexpr std::uint32_t kWordBits = 63;  // those of a small number that is not negative

mpz_class to_integer(const Rational& value) {
  if (!value.is_big()) return value.small_numerator();
  return mpz_class(mpq_numref(value.fraction().big));
}

Rational from_integer(const mpz_class& value) { return Rational(value.get_mpz_t()); }

std::uint32_t width_of(const TermTable& terms, Term word) { return terms.info(terms.sort(word)).declaration; }

mpz_class repeated(const mpz_class& value, std::uint32_t own_width, std::uint32_t width) {
  mpz_class result = value;
  for (std::uint32_t filled = own_width; filled < width; filled *= 2) result |= result << filled;
  return result;
}

/// The result of an operator on two words of one width, up to a multiple of 2^width.
mpz_class combine(Op op, const mpz_class& a, const mpz_class& b, std::uint32_t width) {
  const auto distance = [&] { return b < width ? b.get_ui() : width; };
  switch (op) {
    case Op::BvAnd: return a & b;
    case Op::BvOr: return a | b;
    case Op::BvXor: return a ^ b;
    case Op::BvAdd: return a + b;
    case Op::BvSubtract: return a - b;
    case Op::BvMultiply: return a * b;
    case Op::BvDivide: return b == 0 ? mpz_class(-1) : mpz_class(a / b);
    case Op::BvRemainder: return b == 0 ? a : mpz_class(a % b);
    case Op::ShiftLeft: return a << distance();
    case Op::ShiftRight: return a >> distance();
    default: return to_integer(wrap_signed(from_integer(a), width)) >> distance();
  }
}

std::string print_constant(const Rational& value, std::uint32_t width) {
  const std::string digits = to_integer(value).get_str(2);
  return std::string("#b").append(width - digits.size(), '0').append(digits);
}

}  // namespace

Rational power_of_two(std::uint32_t exponent) {
  return exponent < kWordBits ? Rational(std::int64_t{1} << exponent) : from_integer(mpz_class(1) << exponent);
}

Rational wrap(const Rational& value, std::uint32_t width) {
  if (!value.is_big() && width < kWordBits) return value.small_numerator() & ((std::int64_t{1} << width) - 1);
  if (!value.is_big() && value.sign() >= 0) return value;
  mpz_class result = to_integer(value);
  mpz_fdiv_r_2exp(result.get_mpz_t(), result.get_mpz_t(), width);
  return from_integer(result);
}

Rational wrap_signed(const Rational& value, std::uint32_t width) {
  if (!value.is_big() && width > kWordBits) return value;
  Rational natural = wrap(value, width);
  return test_bit(natural, width - 1) ? natural - power_of_two(width) : natural;
}

bool test_bit(const Rational& value, std::uint32_t position) {
  if (value.is_big()) return mpz_tstbit(mpq_numref(value.fraction().big), position) != 0;
  return position < kWordBits && ((value.small_numerator() >> position) & 1) != 0;
}

Term fold_bitvector(TermTable& terms, Term term, Terms args) {
  const Op op = terms.op(term);
  const Rational& first = terms.number(args[0]);
  if (op == Op::BvLessEqual) return truth(first <= terms.number(args[1]));
  if (op == Op::Bit) return truth(test_bit(first, static_cast<std::uint32_t>(terms.number(args[1]).small_numerator())));
  if (op == Op::BvToInt) return terms.make_number(first, Sort::Int);

  const std::uint32_t width = width_of(terms, term);
  mpz_class result = to_integer(first);
  switch (op) {
    case Op::IntToBv: break;
    case Op::BvNot: result = ~result; break;
    case Op::Extract: result >>= terms.data(term); break;
    case Op::Repeat: result = repeated(result, width_of(terms, args[0]), width); break;
    case Op::Concat: result = (result << width_of(terms, args[1])) | to_integer(terms.number(args[1])); break;
    default: result = combine(op, result, to_integer(terms.number(args[1])), width);
  }
  mpz_fdiv_r_2exp(result.get_mpz_t(), result.get_mpz_t(), width);
  return terms.make_number(from_integer(result), terms.sort(term));
}

std::string print_bitvector_head(const TermTable& terms, Term term) {
  const auto indexed = [](const char* name, std::uint32_t index) {
    return std::string("(_ ").append(name).append(" ").append(std::to_string(index));
  };
  const std::uint32_t width = width_of(terms, term);
  switch (terms.op(term)) {
    case Op::Concat: return "concat";
    case Op::Extract:
      return indexed("extract", terms.data(term) + width - 1).append(" ").append(std::to_string(terms.data(term))) +=
             ')';
    case Op::Repeat: return indexed("repeat", width / width_of(terms, terms.arg(term, 0))) += ')';
    case Op::BvNot: return "bvnot";
    case Op::BvAnd: return "bvand";
    case Op::BvOr: return "bvor";
    case Op::BvXor: return "bvxor";
    case Op::BvAdd: return "bvadd";
    case Op::BvSubtract: return "bvsub";
    case Op::BvMultiply: return "bvmul";
    case Op::BvDivide: return "bvudiv";
    case Op::BvRemainder: return "bvurem";
    case Op::ShiftLeft: return "bvshl";
    case Op::ShiftRight: return "bvlshr";
    case Op::ShiftRightSigned: return "bvashr";
    case Op::BvLessEqual: return "bvule";
    case Op::Bit: return "@bit";
    case Op::BvToInt: return "bv2nat";
    case Op::IntToBv: return indexed("int2bv", width) += ')';
    default: return print_constant(terms.number(term), width);
  }
}

}  // namespace probant
