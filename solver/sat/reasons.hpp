// The implication graph: the clause behind each implied literal, wherever it is kept.
//
// The extension is asked to explain a literal at most once while it stays assigned. Its lemma waits in a slot, on a
// list for the literal's level; backtracking frees the slots and the lemmas' numbers.
#pragma once

#include <span>
#include <vector>

#include "proofs/writer.hpp"
#include "solver/sat/assignment.hpp"
#include "solver/sat/clauses.hpp"
#include "solver/sat/extension.hpp"

namespace probant::sat {

class Reasons {
 public:
  Reasons(Assignment& assignment, const ClauseArena& clauses, proof::Writer* writer)
      : assignment_(assignment), clauses_(clauses), writer_(writer) {}
  void attach(Extension& extension) { extension_ = &extension; }

  /// The false literals that imply the variable, which is neither a decision nor a unit. They may repeat.
  std::span<const Lit> antecedents(Var var) {
    const Reason& reason = assignment_.reason(var);
    if (reason.binary()) return {&reason.other(), 1};
    if (reason.is(Reason::Kind::Clause)) return clauses_[reason.data()].literals().subspan(1);
    if (reason.is(Reason::Kind::Token)) explain(var);
    return std::span(slots_[reason.data()].lemma.literals).subspan(1);
  }

  /// The reason's number in the certificate. `antecedents` must have been asked, unless it is a unit.
  [[nodiscard]] proof::ClauseId id(Var var) const {
    const Reason& reason = assignment_.entry(var).reason;
    if (reason.in_arena()) return clauses_[reason.data()].id;
    return reason.is(Reason::Kind::Unit) ? reason.data() : slots_[reason.data()].lemma.id;
  }

  /// Appends the decisions from which the values of the literals follow.
  void find_decisions(std::span<const Lit> literals, std::vector<Lit>& decisions);

  /// Shows each lemma of the level, which is about to be undone. `visit` may take its number away.
  template <typename Visit>
  void each_lemma(std::uint32_t level, Visit visit) {
    if (level >= first_of_level_.size()) return;
    for (std::uint32_t index = first_of_level_[level]; index != kNoSlot; index = slots_[index].next) {
      visit(slots_[index].lemma);
    }
  }
  /// Drops the lemmas of `level` and above.
  void forget_from(std::uint32_t level) {
    if (level < first_of_level_.size()) release_from(level);
  }
  [[nodiscard]] std::uint64_t explanations() const { return explanations_; }

 private:
  static constexpr std::uint32_t kNoSlot = UINT32_MAX;
  struct Slot {
    Lemma lemma;
    std::uint32_t next = kNoSlot;
  };

  void explain(Var var);
  void release_from(std::uint32_t level);

  Assignment& assignment_;
  const ClauseArena& clauses_;
  proof::Writer* writer_;
  Extension* extension_ = nullptr;
  std::vector<Slot> slots_;
  std::vector<std::uint32_t> first_of_level_;
  std::uint32_t first_free_ = kNoSlot;
  std::vector<Var> reached_;
  std::vector<std::uint8_t> is_reached_;
  std::uint64_t explanations_ = 0;
};

}  // namespace probant::sat
