// Runs the plans of plans.hpp. All return false on a conflict. The depth of the recursion is the number of loops in a
// plan, which the clause form keeps small.
#include <algorithm>

#include "solver/finite/propagator.hpp"

namespace probant::finite {

[[gnu::always_inline]] inline bool Propagator::run_inline(const Step* step, Miss miss) {
  std::uint32_t* const r = registers_.data();
  const Value* const values = values_.data();
  const auto cell_of = [r](const Step* own) {
    return own->base + r[own->a] * own->stride_a + r[own->b] * own->stride_b;
  };
  const auto pass = [&miss](Cell cell, std::uint32_t value, bool equal) {
    const Miss own{cell, static_cast<Value>(value), equal};
    if (miss.cell == kAbsent) miss = own;
    return miss == own;
  };
  for (;; ++step) {
    const Cell cell = cell_of(step);
    switch (step->kind) {
      case Step::Kind::Fold: r[step->result] = cell; break;
      case Step::Kind::Agree:
        if (r[step->a] != r[step->b]) return true;
        break;
      case Step::Kind::Differ:
        if (r[step->a] == r[step->b]) return true;
        break;
      case Step::Kind::Match:
        if (values[cell] == r[step->result]) break;
        if (values[cell] != kNoValue || !step->may_miss || !is_possible(cell, r[step->result])) return true;
        if (!pass(cell, r[step->result], false)) return true;
        break;
      case Step::Kind::Refute:
        if (values[cell] == r[step->result]) return true;
        if (values[cell] == kNoValue && is_possible(cell, r[step->result]) && !pass(cell, r[step->result], true)) {
          return true;
        }
        break;
      case Step::Kind::Same: {
        const Cell other = cell_of(++step);
        if (values[cell] == values[other]) {
          const bool is_unit = values[cell] == kNoValue && step[-1].may_miss && miss.cell == kAbsent;
          return !is_unit || step[1].kind != Step::Kind::End || equate(cell, other);
        }
        if (values[cell] != kNoValue && values[other] != kNoValue) break;
        const Cell open = values[cell] == kNoValue ? cell : other;
        const Value known = std::min(values[cell], values[other]);
        if (is_possible(open, known) && !pass(open, known, true)) return true;
        break;
      }
      case Step::Kind::Lookup:
        if (values[cell] == kNoValue) return !step->may_miss || miss.cell != kAbsent || run_each_value(step, cell);
        r[step->result] = values[cell];
        break;
      case Step::Kind::End:
        return miss.cell != kAbsent &&
               (miss.equal != 0 ? assign(miss.cell, miss.value) : remove(miss.cell, miss.value));
      default: return run_loop(step, cell, miss);
    }
  }
}

bool Propagator::run(const Step* step, Miss miss) { return run_inline(step, miss); }

bool Propagator::run_loop(const Step* step, Cell cell, Miss miss) {
  std::uint32_t* const r = registers_.data();
  const Value* const values = values_.data();
  const bool may_miss = step->may_miss && miss.cell == kAbsent;
  const std::uint32_t count = step->count;
  const std::uint32_t stride = step->stride;
  if (step->kind == Step::Kind::Find) {
    const auto wanted = static_cast<Value>(r[step->result]);
    for (std::uint32_t i = 0; i < count; ++i, cell += stride) {
      const bool found = values[cell] == wanted;
      if (!found && !(may_miss && values[cell] == kNoValue && is_possible(cell, wanted))) continue;
      r[step->target] = i;
      if (!run_inline(step + 1, found ? miss : Miss{cell, wanted, 0})) return false;
    }
  } else if (step->kind == Step::Kind::Sweep) {
    for (std::uint32_t i = 0; i < count; ++i, cell += stride) {
      if (values[cell] == kNoValue && !may_miss) continue;
      r[step->target] = i;
      r[step->result] = values[cell];
      if (!(values[cell] == kNoValue ? run_each_value(step, cell) : run_inline(step + 1, miss))) return false;
    }
  } else if (step->kind == Step::Kind::Scan) {
    for (std::uint32_t i = 0; i < count; ++i) {
      r[step->target] = i;
      if (!run_inline(step + 1, miss)) return false;
    }
  } else {
    for (cell = first_with(step->base, r[step->result]); cell != kAbsent; cell = next_with_[cell], work_ += 2) {
      std::uint32_t* target = r + step->target;
      for (const Value arg : layout_.args(cell)) *target++ = arg;
      if (!run_inline(step + 1, miss)) return false;
    }
    return spend(1);
  }
  return spend(count);
}

bool Propagator::run_each_value(const Step* step, Cell cell) {
  work_ += choices_[cell];
  return for_choices(cell, [&](Value value) {
    registers_[step->result] = value;
    return run_inline(step + 1, {cell, value, 0});
  });
}

/// Two cells without a value must be equal, so each keeps only the values that the other can have.
bool Propagator::equate(Cell left, Cell right) {
  for (std::uint32_t word = 0; word < words_; ++word) {
    for (const auto& [own, other] : {std::pair(left, right), std::pair(right, left)}) {
      if (values_[own] == kNoValue && !remove_all(own, word, ~sets_[other * words_ + word])) return false;
    }
  }
  return true;
}

}  // namespace probant::finite
