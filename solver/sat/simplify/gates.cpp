#include "solver/sat/simplify/gates.hpp"

#include <bit>
#include <tuple>

#include "solver/base/random.hpp"

namespace probant::sat {

namespace {

constexpr std::uint32_t kMaxParitySize = 5;
constexpr std::uint32_t kMaxConjunctionSize = 128;
constexpr std::ptrdiff_t kMaxHalves = 8;  // of one output under one variable

}  // namespace

std::uint64_t hash_literals(std::span<const Lit> literals) {
  std::uint64_t sum = 0;
  for (const Lit lit : literals) sum += Random(lit.code()).next();
  return sum;
}

Gates::Gates(Formula& formula, Effort& effort)
    : formula_(formula), binary_counts_(2 * std::size_t{formula.var_count()}) {
  index_clauses();
  for (const ClauseRef ref : formula.clauses.all()) {
    const Clause& clause = formula.clauses[ref];
    if (clause.garbage || clause.redundant || clause.size == 2) continue;
    if (!effort.left()) break;
    if (clause.size <= kMaxConjunctionSize) find_conjunctions(ref);
    if (clause.size <= kMaxParitySize) find_parity(ref);
    if (clause.size == 3) find_halves(ref);
  }
  join_halves();
}

void Gates::index_clauses() {
  std::vector<ClauseRef> refs;
  for (const ClauseRef ref : formula_.clauses.all()) {
    const Clause& clause = formula_.clauses[ref];
    if (!clause.garbage && clause.size <= (clause.redundant ? 3 : kMaxParitySize)) refs.push_back(ref);
  }
  table_.resize(std::bit_ceil(2 * refs.size() + 1));
  for (const ClauseRef ref : refs) {
    const Clause& clause = formula_.clauses[ref];
    if (find(clause.literals()) != kNoRef) continue;
    const std::uint64_t hash = hash_literals(clause.literals());
    std::size_t place = hash & (table_.size() - 1);
    while (table_[place].ref != kNoRef) place = (place + 1) & (table_.size() - 1);
    table_[place] = {static_cast<std::uint32_t>(hash >> 32), ref};
    if (clause.size != 2) continue;
    for (const Lit lit : clause) ++binary_counts_[lit.code()];
  }
}

ClauseRef Gates::find(std::span<const Lit> literals) {
  ++formula_.ticks;
  const std::uint64_t hash = hash_literals(literals);
  for (std::size_t place = hash;; ++place) {
    const Slot slot = table_[place & (table_.size() - 1)];
    if (slot.ref == kNoRef) return kNoRef;
    if (slot.check == hash >> 32 && std::ranges::is_permutation(formula_.clauses[slot.ref], literals)) return slot.ref;
  }
}

void Gates::find_conjunctions(ClauseRef ref) {
  const Clause& clause = formula_.clauses[ref];
  for (const Lit output : clause) {
    if (binary_counts_[(~output).code()] + 1 < clause.size) continue;
    literals_.clear();
    found_.clear();
    for (const Lit lit : clause) {
      if (lit == output) continue;
      const ClauseRef binary = find(std::array{~output, ~lit});
      if (binary == kNoRef) break;
      literals_.push_back(~lit);
      found_.push_back(binary);
    }
    found_.push_back(ref);
    if (found_.size() == clause.size) add(GateKind::And, output, literals_, found_);
  }
}

/// Starts only from the one clause of a parity constraint in which no literal but the last is negative.
void Gates::find_parity(ClauseRef ref) {
  const Clause& clause = formula_.clauses[ref];
  const Lit last = std::ranges::max(clause);
  if (std::ranges::any_of(clause, [&](Lit lit) { return lit.negative() && lit != last; })) return;
  found_.assign(1, ref);
  for (std::uint32_t flips = 1; flips < 1U << clause.size; ++flips) {
    if (std::popcount(flips) % 2 != 0) continue;
    literals_.clear();
    for (std::uint32_t i = 0; i < clause.size; ++i) literals_.push_back(clause[i] ^ ((flips >> i & 1U) != 0));
    found_.push_back(find(literals_));
    if (found_.back() == kNoRef) return;
  }
  // An odd number of the clause's literals is true.
  for (const Lit lit : clause) {
    literals_.assign(clause.begin(), clause.end());
    std::erase(literals_, lit);
    add(GateKind::Xor, ~lit, literals_, found_);
  }
}

void Gates::find_halves(ClauseRef ref) {
  const Clause& clause = formula_.clauses[ref];
  for (std::uint32_t i = 0; i < 3; ++i) {
    const auto [low, high] = std::minmax({clause[(i + 1) % 3], clause[(i + 2) % 3]});
    if (low.negative()) continue;
    const ClauseRef mirror = find(std::array{clause[i], ~low, ~high});
    if (mirror == kNoRef) continue;
    halves_.push_back({low, ~clause[i], ~high, {ref, mirror}});
    halves_.push_back({Lit(high.var(), false), ~clause[i], ~low ^ high.negative(), {ref, mirror}});
  }
}

void Gates::join_halves() {
  std::ranges::stable_sort(halves_, {}, [](const Half& half) { return std::pair(half.output, half.condition); });
  for (auto first = halves_.begin(); first != halves_.end(); ++first) {
    if (first->condition.negative()) continue;
    for (auto second = first + 1; second != halves_.end() && second - first < kMaxHalves; ++second) {
      if (second->output != first->output || second->condition.var() != first->condition.var()) break;
      if (second->condition == first->condition || second->branch == ~first->branch) continue;
      add(GateKind::Ite, first->output, std::array{first->condition, first->branch, second->branch},
          std::array{first->clauses[0], first->clauses[1], second->clauses[0], second->clauses[1]});
    }
  }
}

void Gates::add(GateKind kind, Lit output, std::span<const Lit> inputs, std::span<const ClauseRef> clauses) {
  const auto count = [](const auto& items) { return static_cast<std::uint32_t>(items.size()); };
  gates_.push_back({kind, output, count(inputs_), count(inputs), count(clauses_), count(clauses)});
  inputs_.insert(inputs_.end(), inputs.begin(), inputs.end());
  clauses_.insert(clauses_.end(), clauses.begin(), clauses.end());
}

}  // namespace probant::sat
