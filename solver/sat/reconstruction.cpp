#include "solver/sat/reconstruction.hpp"

namespace probant::sat {

void ReconstructionStack::add(Lit witness, Premise clause) {
  if (final_) formula_.prover.erase(std::exchange(clause.id, kNoClause));
  if (last_of_var_.size() <= witness.var()) last_of_var_.resize(formula_.var_count(), kNone);
  formula_.flags(witness.var()).witness = true;
  append(witness, clause);
}

void ReconstructionStack::take(Lit witness, Clause& clause) {
  add(witness, clause);
  clause.id = kNoClause;
  formula_.remove(clause);
}

void ReconstructionStack::append(Lit witness, Premise clause) {
  const auto previous = std::exchange(last_of_var_[witness.var()], static_cast<std::uint32_t>(entries_.size()));
  entries_.push_back(
      {witness, clause.id, previous, static_cast<std::uint32_t>(clause.literals.size()), literals_.size()});
  literals_.insert(literals_.end(), clause.literals.begin(), clause.literals.end());
}

void ReconstructionStack::truncate(Var first) {
  for (; last_of_var_.size() > first; last_of_var_.pop_back()) {
    restore(static_cast<Var>(last_of_var_.size()) - 1, [&](Premise clause) { formula_.prover.release(clause.id); });
  }
}

void ReconstructionStack::tidy() {
  if (2 * dead_ <= entries_.size()) return;
  std::vector<Entry> entries = std::exchange(entries_, {});
  const std::vector<Lit> literals = std::exchange(literals_, {});
  std::erase_if(entries, [](const Entry& entry) { return !entry.witness.valid(); });
  for (const Entry& entry : entries) last_of_var_[entry.witness.var()] = kNone;
  for (const Entry& entry : entries) append(entry.witness, {{&literals[entry.start], entry.size}, entry.id});
  dead_ = 0;
}

void ReconstructionStack::extend(std::vector<bool>& model) const {
  const auto holds = [&](Lit lit) { return model[lit.var()] != lit.negative(); };
  for (auto entry = entries_.rbegin(); entry != entries_.rend(); ++entry) {
    if (entry->witness.valid() && std::ranges::none_of(literals(*entry), holds)) {
      model[entry->witness.var()] = !entry->witness.negative();
    }
  }
}

}  // namespace probant::sat
