#include "solver/theories/bitvectors/circuits.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "solver/terms/bitvector.hpp"

namespace probant::bitvectors {

namespace {

/// Takes the low bits of `b` from `a`, and returns whether they were at most `a`.
Term subtract(Gates& gates, Bits& a, const Bits& b, bool with_difference) {
  Term carry = kTrue;
  for (std::size_t i = 0; i < a.size(); ++i) carry = gates.add(a[i], ~b[i], carry, with_difference);
  return carry;
}

Bits multiply(Gates& gates, Bits a, Bits b) {
  if (std::count(a.begin(), a.end(), kFalse) > std::count(b.begin(), b.end(), kFalse)) std::swap(a, b);
  Bits sum(a.size(), kFalse);
  for (std::size_t row = 0; row < b.size(); ++row) {
    if (b[row] == kFalse) continue;
    Term carry = kFalse;
    for (std::size_t i = row; i < a.size(); ++i) carry = gates.add(sum[i], gates.both(a[i - row], b[row]), carry, true);
  }
  return sum;
}

/// Turns `a` into the quotient and returns the remainder. That gains one bit in each round, so the divisor fits only if
/// it has no higher one: half the gates of a divider at full width.
Bits divide(Gates& gates, Bits& a, const Bits& b) {
  Bits clear_from(b.size() + 1, kTrue);
  for (std::size_t i = b.size() - 1; i > 0; --i) clear_from[i] = gates.both(~b[i], clear_from[i + 1]);
  Bits rest;
  for (auto bit = a.rbegin(); bit != a.rend(); ++bit) {
    rest.insert(rest.begin(), *bit);
    Bits reduced = rest;
    *bit = gates.both(subtract(gates, reduced, b, true), clear_from[rest.size()]);
    for (std::size_t i = 0; i < rest.size(); ++i) rest[i] = gates.choose(*bit, reduced[i], rest[i]);
  }
  return rest;
}

void shift_right(Gates& gates, Bits& a, const Bits& distance, Term fill) {
  std::size_t stage = 0;
  for (std::size_t by = 1; by < a.size(); by *= 2, ++stage) {
    for (std::size_t i = 0; i < a.size(); ++i)
      a[i] = gates.choose(distance[stage], i + by < a.size() ? a[i + by] : fill, a[i]);
  }
  Term in_range = kTrue;
  for (; stage < distance.size(); ++stage) in_range = gates.both(~distance[stage], in_range);
  for (Term& bit : a) bit = gates.choose(in_range, bit, fill);
}

Term equal(Gates& gates, Bits a, const Bits& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] = gates.differ(a[i], b[i]);
  std::erase(a, kFalse);
  return std::find(a.begin(), a.end(), kTrue) != a.end() ? kFalse : ~gates.any(a);
}

}  // namespace

Bits build_circuit(TermTable& terms, Gates& gates, Term term, Term condition, Bits a, Bits b) {
  const auto each = [&](auto bit_at) {
    Bits result(Words(terms).width(term));
    for (std::size_t i = 0; i < result.size(); ++i) result[i] = bit_at(i);
    return result;
  };
  Term carry = kFalse;
  switch (terms.op(term)) {
    case Op::Equal: return {equal(gates, std::move(a), b)};
    case Op::BvLessEqual: return {subtract(gates, b, a, false)};
    case Op::Ite: return each([&](std::size_t i) { return gates.choose(condition, a[i], b[i]); });
    case Op::Concat: b.insert(b.end(), a.begin(), a.end()); return b;
    case Op::Extract: return each([&](std::size_t i) { return a[terms.data(term) + i]; });
    case Op::Repeat: return each([&](std::size_t i) { return a[i % a.size()]; });
    case Op::BvNot: return each([&](std::size_t i) { return ~a[i]; });
    case Op::BvAnd: return each([&](std::size_t i) { return gates.both(a[i], b[i]); });
    case Op::BvOr: return each([&](std::size_t i) { return gates.either(a[i], b[i]); });
    case Op::BvXor: return each([&](std::size_t i) { return gates.differ(a[i], b[i]); });
    case Op::BvAdd:
      for (std::size_t i = 0; i < a.size(); ++i) carry = gates.add(a[i], b[i], carry, true);
      return a;
    case Op::BvSubtract: subtract(gates, a, b, true); return a;
    case Op::BvMultiply: return multiply(gates, std::move(a), std::move(b));
    case Op::BvDivide: divide(gates, a, b); return a;
    case Op::BvRemainder: return divide(gates, a, b);
    case Op::ShiftLeft:
      std::reverse(a.begin(), a.end());
      shift_right(gates, a, b, kFalse);
      std::reverse(a.begin(), a.end());
      return a;
    case Op::ShiftRight: shift_right(gates, a, b, kFalse); return a;
    case Op::ShiftRightSigned: shift_right(gates, a, b, a.back()); return a;
    default: throw std::logic_error("an operator has no circuit");
  }
}

}  // namespace probant::bitvectors
