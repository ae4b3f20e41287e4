#include "solver/sat/reasons.hpp"

namespace probant::sat {

void Reasons::explain(Var var) {
  if (first_free_ == kNoSlot) {
    first_free_ = static_cast<std::uint32_t>(slots_.size());
    slots_.emplace_back();
  }
  const std::uint32_t level = assignment_.level(var);
  if (level >= first_of_level_.size()) first_of_level_.resize(level + 1, kNoSlot);
  const std::uint32_t index = first_free_;
  Slot& slot = slots_[index];
  first_free_ = std::exchange(slot.next, std::exchange(first_of_level_[level], index));

  const Lit implied = assignment_.trail()[assignment_.entry(var).position];
  std::vector<Lit>& literals = slot.lemma.literals;
  literals.clear();
  slot.lemma.id = proof::kNoClause;
  extension_->explain(implied, assignment_.reason(var).data(), slot.lemma);
  literals.erase(std::remove(literals.begin() + 1, literals.end(), implied), literals.end());
  assignment_.reason(var) = Reason(Reason::Kind::Lemma, index);
  ++explanations_;
}

void Reasons::find_decisions(std::span<const Lit> literals, std::vector<Lit>& decisions) {
  is_reached_.resize(assignment_.var_count());
  const auto reach = [&](std::span<const Lit> assigned) {
    for (const Lit lit : assigned) {
      if (assignment_.level(lit.var()) != 0 && std::exchange(is_reached_[lit.var()], 1) == 0)
        reached_.push_back(lit.var());
    }
  };
  reach(literals);
  for (std::size_t next = 0; next < reached_.size();) {
    const Var var = reached_[next++];
    if (assignment_.reason(var).is(Reason::Kind::Decision)) {
      decisions.push_back(assignment_.trail()[assignment_.entry(var).position]);
    } else {
      reach(antecedents(var));
    }
  }
  for (const Var var : reached_) is_reached_[var] = 0;
  reached_.clear();
}

void Reasons::release_from(std::uint32_t level) {
  for (; first_of_level_.size() > level; first_of_level_.pop_back()) {
    for (std::uint32_t index = first_of_level_.back(); index != kNoSlot;) {
      Slot& slot = slots_[index];
      if (writer_ != nullptr) writer_->release(slot.lemma.id);
      index = std::exchange(slot.next, std::exchange(first_free_, index));
    }
  }
}

}  // namespace probant::sat
