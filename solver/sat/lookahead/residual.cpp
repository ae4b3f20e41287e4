#include "solver/sat/lookahead/residual.hpp"

namespace probant::sat {

Implications::Implications(std::span<const std::uint32_t> capacities) {
  std::uint32_t start = 0;
  for (const std::uint32_t capacity : capacities) heads_.push_back({std::exchange(start, start + capacity)});
  binaries_.resize(start);
  ternaries_.resize(start);
  longs_.resize(start);
}

void Implications::clear() {
  for (Head& head : heads_) head = {head.start};
}

void Implications::add(std::span<const Lit> open, std::uint32_t clause) {
  const auto head = [&](Lit lit) -> Head& { return heads_[(~lit).code()]; };
  if (open.size() == 2) {
    for (std::size_t i = 0; i < 2; ++i)
      binaries_[head(open[i]).start + head(open[i]).binaries++] = {open[1 - i], clause};
  } else if (open.size() == 3) {
    const auto list = [&](Lit lit, Lit first, Lit second) {
      ternaries_[head(lit).start + head(lit).ternaries++] = {first, second, clause};
    };
    list(open[0], open[1], open[2]);
    list(open[1], open[0], open[2]);
    list(open[2], open[0], open[1]);
  } else {
    for (const Lit lit : open) longs_[head(lit).start + head(lit).longs++] = clause;
  }
}

Residual::Residual(Formula& formula)
    : formula_(formula),
      global_(copy_clauses()),
      local_(global_),
      values_(2 * std::size_t{formula.var_count()}),
      causes_(formula.var_count()),
      trail_(formula.var_count() + 1),
      seen_(formula.var_count()) {
  fill(global_);
}

Residual::~Residual() { forget_lemmas(static_cast<std::uint32_t>(order_.size())); }

std::vector<std::uint32_t> Residual::copy_clauses() {
  std::vector<std::uint32_t> capacities(2 * std::size_t{formula_.var_count()});
  for (const ClauseRef ref : formula_.clauses.all()) {
    const Clause& source = formula_.clauses[ref];
    if (source.garbage || source.redundant) continue;
    order_.push_back(unsatisfied_++);
    store(source.literals(), source.id);
    for (const Lit lit : source) ++capacities[(~lit).code()];
  }
  return capacities;
}

void Residual::store(std::span<const Lit> literals, ClauseId id) {
  clauses_.push_back({static_cast<std::uint32_t>(literals_.size()), static_cast<std::uint32_t>(literals.size()), id});
  literals_.insert(literals_.end(), literals.begin(), literals.end());
}

void Residual::forget_lemmas(std::uint32_t first) {
  for (; clauses_.size() > first; clauses_.pop_back()) {
    formula_.prover.release(clauses_.back().id);
    literals_.resize(clauses_.back().start);
  }
}

bool Residual::focus() {
  local_.clear();
  fill(local_);
  focused_ = true;
  focus_level_ = level();
  return unsatisfied_ != 0;
}

void Residual::fill(Implications& implications) {
  formula_.ticks += unsatisfied_ + values_.size() / 4;
  for (std::uint32_t place = 0; place < unsatisfied_;) {
    const std::span<const Lit> literals = clause(order_[place]);
    if (lemma_.size() < literals.size()) lemma_.resize(literals.size());
    std::size_t size = 0;
    bool satisfied = false;
    for (const Lit lit : literals) {
      lemma_[size] = lit;
      size += open(lit) ? 1 : 0;
      satisfied |= value(lit) == Value::True;
    }
    if (satisfied) {
      std::swap(order_[place], order_[--unsatisfied_]);
    } else {
      implications.add({lemma_.data(), size}, order_[place++]);
    }
  }
}

void Residual::open_level() {
  levels_.push_back({assigned_, static_cast<std::uint32_t>(clauses_.size()), unsatisfied_});
}

bool Residual::decide(Lit lit) {
  open_level();
  return propagate(lit, 0);
}

bool Residual::assume(Lit lit) {
  if (open(lit)) return propagate(lit, 0);
  conflict_ = causes_[lit.var()].clause;
  return value(lit) == Value::True;
}

void Residual::undo() {
  for (const Lit lit : last_level()) values_[lit.code()] = values_[(~lit).code()] = Value::Unassigned;
  assigned_ = levels_.back().trail;
  unsatisfied_ = levels_.back().unsatisfied;
  forget_lemmas(levels_.back().clauses);
  levels_.pop_back();
  focused_ = focused_ && focus_level_ <= level();
}

bool Residual::propagate(Lit lit, std::uint32_t reason) {
  const Implications& lists = focused_ ? local_ : global_;
  Value* const values = values_.data();
  Lit* const trail = trail_.data();
  std::uint32_t size = assigned_;
  std::uint32_t next = size;
  const auto assign = [&](Lit implied, std::uint32_t index) {
    values[implied.code()] = Value::True;
    values[(~implied).code()] = Value::False;
    causes_[implied.var()] = {index, size};
    trail[size++] = implied;
  };
  const auto finish = [&](bool consistent, std::uint32_t conflict) {
    formula_.ticks += 3 * (next - assigned_);
    assigned_ = size;
    conflict_ = conflict;
    return consistent;
  };

  assign(lit, reason);
  while (next != size) {
    const Lit from = trail[next++];
    for (const auto [other, index] : lists.binaries(from)) {
      if (values[other.code()] == Value::Unassigned) assign(other, index);
      if (values[other.code()] == Value::False) return finish(false, index);
    }
    for (const auto [first, second, index] : lists.ternaries(from)) {
      const int sum = static_cast<int>(values[first.code()]) + static_cast<int>(values[second.code()]);
      if (sum >= 0) continue;
      if (sum == -2) return finish(false, index);
      assign(values[first.code()] == Value::False ? second : first, index);
    }
    for (const std::uint32_t index : lists.longs(from)) {
      ++formula_.ticks;
      std::uint32_t weight = 0;  // an open literal counts 1, a true one 2
      std::uint32_t codes = 0;
      for (const Lit other : clause(index)) {
        const auto rank = static_cast<std::uint32_t>(static_cast<int>(values[other.code()]) + 1);
        weight += rank;
        codes += rank * other.code();
      }
      if (weight == 0) return finish(false, index);
      if (weight == 1) assign(Lit::from_code(codes), index);
    }
  }
  return finish(true, 0);
}

bool Residual::flip() {
  const Lit decision = last_level().front();
  if (!formula_.prover.on()) {
    undo();
    return propagate(~decision, static_cast<std::uint32_t>(order_.size()));  // where its lemma would be
  }
  const ClauseId id = derive_lemma(levels_.back().trail + 1);
  undo();
  store(lemma_, id);
  return propagate(~decision, static_cast<std::uint32_t>(clauses_.size()) - 1);
}

void Residual::refute() {
  const ClauseId id = formula_.prover.on() ? derive_lemma(0) : kNoClause;
  formula_.refute({{}, id});
  formula_.prover.release(id);
}

/// Resolves the conflict with the reasons of the literals from place `first` of the trail on. The lemma has the
/// decision before that place even if the conflict does not need it, since it is to be the reason of the opposite.
ClauseId Residual::derive_lemma(std::uint32_t first) {
  lemma_.clear();
  hints_.clear();
  const auto cite = [&](std::uint32_t index) {
    hints_.push_back(clauses_[index].id);
    for (const Lit lit : clause(index)) {
      if (std::exchange(seen_[lit.var()], 1) == 0 && causes_[lit.var()].position < first) lemma_.push_back(lit);
    }
  };
  if (first != 0) {
    lemma_.push_back(~trail_[first - 1]);
    seen_[lemma_[0].var()] = 1;
  }
  cite(conflict_);
  for (std::uint32_t position = assigned_; position-- > first;) {
    const Var var = trail_[position].var();
    if (seen_[var] != 0) cite(causes_[var].clause);
    seen_[var] = 0;
  }
  for (const Lit lit : lemma_) seen_[lit.var()] = 0;
  std::ranges::reverse(hints_);
  return formula_.prover.resolve(lemma_, hints_);
}

ClauseId Residual::derive_under(std::span<const Lit> facts, std::uint32_t falsified) {
  if (!formula_.prover.on()) return kNoClause;
  constexpr std::uint8_t kNeeded = 1;
  constexpr std::uint8_t kGiven = 2;
  lemma_.clear();
  hints_.clear();
  for (const Lit fact : facts) {
    lemma_.push_back(~fact);
    seen_[fact.var()] = kGiven;
  }
  const auto cite = [&](std::uint32_t index) {
    hints_.push_back(clauses_[index].id);
    for (const Lit lit : clause(index)) seen_[lit.var()] |= kNeeded;
  };
  cite(falsified);
  for (std::uint32_t position = assigned_; position-- > 0;) {
    const Var var = trail_[position].var();
    if (seen_[var] == kNeeded) cite(causes_[var].clause);
    seen_[var] = 0;
  }
  for (const Lit fact : facts) seen_[fact.var()] = 0;
  std::ranges::reverse(hints_);
  return formula_.prover.resolve(lemma_, hints_);
}

}  // namespace probant::sat
