// The exact evaluation of the checker against MPFR and the processor, and the solver's two against the checker's.
#include <mpfr.h>

#include <bit>
#include <cfenv>
#include <cmath>

#include "solver/theories/floats/ranks.hpp"
#include "tests/floats/checker_script.hpp"
#include "tests/support/catch.hpp"

namespace probant::test {
namespace {

struct Arithmetic {
  check::Op in_checker;
  Op in_solver;
  std::size_t arity;
};

constexpr Arithmetic kArithmetic[] = {
    {check::Op::FpAdd, Op::FpAdd, 2},     {check::Op::FpMul, Op::FpMultiply, 2}, {check::Op::FpDiv, Op::FpDivide, 2},
    {check::Op::FpFma, Op::FpFma, 3},     {check::Op::FpSqrt, Op::FpSqrt, 1},    {check::Op::FpRem, Op::FpRemainder, 2},
    {check::Op::FpRound, Op::FpRound, 1}, {check::Op::FpToFp, Op::FpToFp, 1},
};
constexpr check::Format kSingle{8, 24};
constexpr check::Format kDouble{11, 53};

using Ranks = std::vector<mpz_class>;

/// A conversion is from Float64.
template <typename Compare>
void for_random_operands(check::Format to, int trials, Compare compare) {
  Random random(3);
  for (const Arithmetic& operation : kArithmetic) {
    const check::Format from = operation.in_solver == Op::FpToFp ? kDouble : to;
    for (int trial = 0; trial < trials; ++trial) {
      Ranks ranks;
      while (ranks.size() < operation.arity) ranks.push_back(random_rank(random, from));
      const auto mode = static_cast<check::Mode>(trial % 5);
      if (compare(operation, from, mode, ranks, compute(operation.in_checker, from, to, mode, ranks))) continue;
      CAPTURE(operation.in_solver, to.exponent_bits, to.precision, mode, ranks);
      FAIL("the results differ");
    }
  }
  SUCCEED();
}

double double_of(check::Format format, const mpz_class& rank) {
  const unsigned long bits = format.bits_of(rank).get_ui();
  return format.width() == 32 ? std::bit_cast<float>(static_cast<std::uint32_t>(bits)) : std::bit_cast<double>(bits);
}

bool is_same_float(double a, double b) {
  return std::isnan(a) ? std::isnan(b) : std::bit_cast<std::uint64_t>(a) == std::bit_cast<std::uint64_t>(b);
}

/// Volatile, so that it happens while the mode is set.
template <typename Native>
double by_processor(Op op, int mode, const std::array<double, 3>& operands) {
  const volatile double wide = operands[0];
  const volatile auto a = static_cast<Native>(operands[0]);
  const volatile auto b = static_cast<Native>(operands[1]);
  const volatile auto c = static_cast<Native>(operands[2]);
  volatile Native result = 0;
  std::fesetround(mode);
  if (op == Op::FpAdd) result = a + b;
  if (op == Op::FpMultiply) result = a * b;
  if (op == Op::FpDivide) result = a / b;
  if (op == Op::FpFma) result = std::fma(a, b, c);
  if (op == Op::FpSqrt) result = std::sqrt(a);
  if (op == Op::FpRound) result = std::nearbyint(a);
  if (op == Op::FpToFp) result = static_cast<Native>(wide);
  std::fesetround(FE_TONEAREST);
  if (op == Op::FpRemainder) result = std::remainder(a, b);
  return result;
}

class Multiprecision {
 public:
  explicit Multiprecision(mpfr_prec_t precision) { mpfr_init2(&value_, precision); }
  Multiprecision(const Multiprecision&) = delete;
  Multiprecision& operator=(const Multiprecision&) = delete;
  ~Multiprecision() { mpfr_clear(&value_); }
  operator mpfr_ptr() { return &value_; }

 private:
  __mpfr_struct value_{};
};

/// The result to 5,000 bits is exact, or too far from a tie to be rounded twice.
double by_mpfr(Op op, check::Format to, check::Mode mode, const std::array<double, 3>& operands) {
  constexpr std::array kModes = {MPFR_RNDN, MPFR_RNDNA, MPFR_RNDU, MPFR_RNDD, MPFR_RNDZ};
  mpfr_rnd_t rounding = kModes[static_cast<std::size_t>(mode)];
  std::array<Multiprecision, 3> x = {Multiprecision(53), Multiprecision(53), Multiprecision(53)};
  for (std::size_t i = 0; i < x.size(); ++i) mpfr_set_d(x[i], operands[i], MPFR_RNDN);
  Multiprecision wide(5000);
  const mpfr_rnd_t inner = rounding == MPFR_RNDNA ? MPFR_RNDN : rounding;
  if (op == Op::FpAdd) mpfr_add(wide, x[0], x[1], inner);
  if (op == Op::FpMultiply) mpfr_mul(wide, x[0], x[1], inner);
  if (op == Op::FpDivide) mpfr_div(wide, x[0], x[1], inner);
  if (op == Op::FpFma) mpfr_fma(wide, x[0], x[1], x[2], inner);
  if (op == Op::FpSqrt) mpfr_sqrt(wide, x[0], inner);
  if (op == Op::FpRemainder) mpfr_remainder(wide, x[0], x[1], inner);
  if (op == Op::FpRound) mpfr_rint(wide, x[0], rounding);
  if (op == Op::FpToFp) mpfr_set_d(wide, operands[0], inner);
  // MPFR cannot break ties away from zero here. One more unit in the last place breaks them.
  if (rounding == MPFR_RNDNA && mpfr_cmp_d(wide, 0) > 0) mpfr_nextabove(wide);
  if (rounding == MPFR_RNDNA && mpfr_cmp_d(wide, 0) < 0) mpfr_nextbelow(wide);
  return to.width() == 32 ? mpfr_get_flt(wide, inner) : mpfr_get_d(wide, inner);
}

TEST_CASE("exact evaluation agrees with the processor and with MPFR") {
  constexpr std::array kModes = {FE_TONEAREST, -1, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
  for (const check::Format to : {kSingle, kDouble}) {
    for_random_operands(
        to, 3000, [&](const Arithmetic& operation, auto from, auto mode, const Ranks& ranks, auto rank) {
          std::array<double, 3> operands{};
          for (std::size_t i = 0; i < ranks.size(); ++i) operands[i] = double_of(from, ranks[i]);
          const double exact = double_of(to, rank);
          const int native = kModes[static_cast<std::size_t>(mode)];
          const auto processor = to.width() == 32 ? by_processor<float> : by_processor<double>;
          return is_same_float(exact, by_mpfr(operation.in_solver, to, mode, operands)) &&
                 (native == -1 || is_same_float(exact, processor(operation.in_solver, native, operands)));
        });
  }
}

TEST_CASE("the solver computes what the checker does") {
  for (const check::Format to : {check::Format{2, 2}, {2, 7}, {4, 3}, kSingle, kDouble, {15, 113}}) {
    for_random_operands(
        to, 1000, [&](const Arithmetic& operation, auto from, auto mode, const Ranks& ranks, auto rank) {
          const floats::Operation own{operation.in_solver,
                                      static_cast<floats::Mode>(mode),
                                      {from.exponent_bits, from.precision},
                                      {to.exponent_bits, to.precision}};
          std::vector<floats::Rank> short_ranks;
          for (const mpz_class& each : ranks) short_ranks.push_back(floats::to_rank(each));
          return own.apply(ranks) == rank && floats::integer_of_rank(apply_to_ranks(own, short_ranks)) == rank;
        });
  }
}

}  // namespace
}  // namespace probant::test
