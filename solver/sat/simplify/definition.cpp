#include "solver/sat/simplify/definition.hpp"

namespace probant::sat {

namespace {

constexpr std::array<std::uint64_t, 6> kInputTables = {0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0,
                                                       0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000};
constexpr std::size_t kMaxClauses = 32;
constexpr std::size_t kMaxSeeds = 4;

}  // namespace

bool DefinitionFinder::find(Var var, Sides& sides) {
  if (sides[0].empty() || sides[1].empty()) return false;
  return find_conjunction(Lit(var, false), sides[0], sides[1]) ||
         find_conjunction(Lit(var, true), sides[1], sides[0]) || find_by_table(var, sides);
}

/// Looks for `output -a -b ...` among `longs`, with `-output a`, `-output b`, ... among `shorts`.
bool DefinitionFinder::find_conjunction(Lit output, std::vector<Occurrence>& longs, std::vector<Occurrence>& shorts) {
  const auto note_binaries = [&](bool present) {
    for (Occurrence& occurrence : shorts) {
      const Clause& clause = formula_.clauses[occurrence.ref];
      if (clause.size == 2) binaries_[clause[clause[0] == ~output ? 1 : 0].code()] = present ? &occurrence : nullptr;
    }
  };
  note_binaries(true);
  const auto base = std::ranges::find_if(longs, [&](Occurrence occurrence) {
    return std::ranges::all_of(formula_.clauses[occurrence.ref],
                               [&](Lit lit) { return lit == output || binaries_[(~lit).code()] != nullptr; });
  });
  if (base != longs.end()) {
    base->defining = true;
    for (const Lit lit : formula_.clauses[base->ref]) {
      if (lit != output) binaries_[(~lit).code()]->defining = true;
    }
  }
  note_binaries(false);
  return base != longs.end();
}

bool DefinitionFinder::find_by_table(Var var, Sides& sides) {
  if (sides[0].size() + sides[1].size() > kMaxClauses) return false;
  small_.clear();
  std::size_t seeds = 0;
  for (std::vector<Occurrence>& side : sides) {
    seeds = small_.size();
    for (Occurrence& occurrence : side) {
      if (formula_.clauses[occurrence.ref].size <= kMaxInputs) small_.push_back(&occurrence);
    }
  }
  if (seeds < 2 || small_.size() < seeds + 2) return false;
  for (std::size_t seed = 0; seed < seeds; seed += 1 + seeds / kMaxSeeds) {
    if (!grow_from(var, *small_[seed])) continue;
    mark_needed_rows();
    return true;
  }
  return false;
}

/// Takes in the clauses over the inputs so far, then one that brings a single new input, and so on.
bool DefinitionFinder::grow_from(Var var, const Occurrence& seed) {
  inputs_.clear();
  rows_.clear();
  table_ = ~std::uint64_t{0};
  for (const Lit lit : formula_.clauses[seed.ref]) {
    if (lit.var() != var) inputs_.push_back(lit.var());
  }
  unused_ = small_;
  for (;;) {
    formula_.ticks += unused_.size();
    std::erase_if(unused_, [&](Occurrence* occurrence) { return try_row(var, *occurrence, 0); });
    if (table_ == 0 || inputs_.size() == kMaxInputs) return table_ == 0;
    const auto next =
        std::ranges::find_if(unused_, [&](Occurrence* occurrence) { return try_row(var, *occurrence, 1); });
    if (next == unused_.end()) return false;
    unused_.erase(next);
  }
}

bool DefinitionFinder::try_row(Var var, Occurrence& occurrence, std::uint32_t new_inputs) {
  const Clause& clause = formula_.clauses[occurrence.ref];
  if (new_inputs != 0 && clause.size == 2) return false;  // it would share no input
  std::uint64_t table = 0;
  Var fresh = var;
  for (const Lit lit : clause) {
    if (lit.var() == var) continue;
    const auto index = static_cast<std::size_t>(std::ranges::find(inputs_, lit.var()) - inputs_.begin());
    if (index == inputs_.size()) {
      if (new_inputs-- == 0) return false;
      fresh = lit.var();
    }
    table |= lit.negative() ? ~kInputTables[index] : kInputTables[index];
  }
  if (fresh != var) inputs_.push_back(fresh);
  rows_.push_back({&occurrence, table});
  table_ &= table;
  return true;
}

void DefinitionFinder::mark_needed_rows() {
  std::uint64_t needed = ~std::uint64_t{0};
  for (; !rows_.empty(); rows_.pop_back()) {
    std::uint64_t others = needed;
    for (std::size_t row = 0; row + 1 < rows_.size(); ++row) others &= rows_[row].table;
    if (others == 0) continue;
    rows_.back().occurrence->defining = true;
    needed &= rows_.back().table;
  }
}

}  // namespace probant::sat
