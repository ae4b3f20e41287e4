#include "solver/theories/floats/ranges.hpp"

namespace probant::floats {

namespace {

/// The values at which an operator takes its extremes: the ends, the zeros and NaN.
struct Samples {
  Samples() = default;
  Samples(Format format, const Range& range) {
    if (range.nan) ranks[count++] = format.nan<Rank>();
    if (!range.has_numbers()) return;
    ranks[count++] = range.low;
    for (const Rank zero : {-1, 0}) {
      if (range.low < zero && zero < range.high) ranks[count++] = zero;
    }
    if (range.low < range.high) ranks[count++] = range.high;
  }

  std::array<Rank, 5> ranks{};
  std::size_t count = 0;
};

void extend(Range& range, Rank rank) {
  range = range.has_numbers() ? Range{std::min(range.low, rank), std::max(range.high, rank), range.nan}
                              : Range{rank, rank, range.nan};
}

}  // namespace

bool is_monotone(Op op) {
  constexpr std::array kMonotone = {Op::FpNeg,  Op::FpAbs,   Op::FpAdd, Op::FpMultiply, Op::FpDivide, Op::FpFma,
                                    Op::FpSqrt, Op::FpRound, Op::FpMin, Op::FpMax,      Op::FpToFp};
  return std::ranges::find(kMonotone, op) != kMonotone.end();
}

Range Relation::image(const Ranges& ranges) const {
  const std::size_t operands = size - 1;
  const std::size_t free = is_square ? 1 : operands;
  std::array<Samples, 3> samples;
  for (std::size_t i = 0; i < free; ++i) {
    samples[i] = Samples(operation.from, ranges[i + 1]);
    if (samples[i].count == 0) return {};
  }
  const Rank nan = operation.to.nan<Rank>();
  const bool chooses = operation.op == Op::FpMin || operation.op == Op::FpMax;
  Range results;
  std::array<Rank, 3> corner{};
  const auto include = [&](Mode mode) {
    const Rank rank =
        apply_to_ranks({operation.op, mode, operation.from, operation.to}, std::span(corner).first(operands));
    results.nan = results.nan || rank == nan;
    if (rank != nan) extend(results, rank);
    if (chooses && is_zero_rank(rank)) extend(results, ~rank);
  };
  for (std::array<std::size_t, 3> at{};;) {
    for (std::size_t i = 0; i < free; ++i) corner[i] = samples[i].ranks[at[i]];
    if (is_square) corner[1] = corner[0];
    include(has_any_mode ? Mode::Down : operation.mode);
    if (has_any_mode) include(Mode::Up);
    std::size_t turning = 0;
    for (; turning < free && ++at[turning] == samples[turning].count; ++turning) at[turning] = 0;
    if (turning == free) return results;
  }
}

bool Relation::is_possible(sat::Value truth, const Ranges& ranges) const {
  const Range& a = ranges[0];
  const Range& b = ranges[1];
  const bool holds = truth == sat::Value::True;
  switch (kind) {
    case Kind::Equal: return holds ? a.meets(b) : !(a.is_single() && b.is_single() && a.meets(b));
    case Kind::LessEqual: {
      const bool have_numbers = a.has_numbers() && b.has_numbers();
      if (holds) return have_numbers && is_at_most(a.low, b.high);
      return a.nan || b.nan || (have_numbers && !is_at_most(a.high, b.low));
    }
    case Kind::Ite: return (truth != sat::Value::False && a.meets(b)) || (!holds && a.meets(ranges[2]));
    case Kind::Operator: break;
  }
  return a.meets(image(ranges));
}

}  // namespace probant::floats
