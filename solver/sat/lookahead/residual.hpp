// The look-ahead engine's own copy of the clauses, laid out for very many short propagations.
//
// Every clause is listed under all its literals, so that a propagation also sees which clauses it shortens. At each
// node the lists are built again from what is left of the clauses: satisfied ones are gone, and the two or three open
// literals of a short one stand in the list itself.
//
// A conflict makes the opposite of the last decision true one level down. Its reason is a lemma, made only for the
// certificate: the decision and those literals of lower levels that the conflict used. It dies with its level.
#pragma once

#include <span>
#include <vector>

#include "solver/sat/formula.hpp"

namespace probant::sat {

/// What each literal implies when it becomes true.
class Implications {
 public:
  struct Binary {
    Lit other;
    std::uint32_t clause;
  };
  struct Ternary {
    Lit first;
    Lit second;
    std::uint32_t clause;
  };

  /// `capacities` has the number of clauses with the negation of each literal.
  explicit Implications(std::span<const std::uint32_t> capacities);
  void clear();
  void add(std::span<const Lit> open, std::uint32_t clause);

  [[nodiscard]] std::span<const Binary> binaries(Lit lit) const {
    return {binaries_.data() + heads_[lit.code()].start, heads_[lit.code()].binaries};
  }
  [[nodiscard]] std::span<const Ternary> ternaries(Lit lit) const {
    return {ternaries_.data() + heads_[lit.code()].start, heads_[lit.code()].ternaries};
  }
  [[nodiscard]] std::span<const std::uint32_t> longs(Lit lit) const {
    return {longs_.data() + heads_[lit.code()].start, heads_[lit.code()].longs};
  }

 private:
  struct Head {
    std::uint32_t start = 0;
    std::uint32_t binaries = 0;
    std::uint32_t ternaries = 0;
    std::uint32_t longs = 0;
  };

  std::vector<Head> heads_;
  std::vector<Binary> binaries_;
  std::vector<Ternary> ternaries_;
  std::vector<std::uint32_t> longs_;
};

class Residual {
 public:
  /// Copies the irredundant clauses, which must be clean and must not change while this lives.
  explicit Residual(Formula& formula);
  Residual(const Residual&) = delete;
  Residual& operator=(const Residual&) = delete;
  ~Residual();

  [[nodiscard]] Value value(Lit lit) const { return values_[lit.code()]; }
  [[nodiscard]] bool open(Lit lit) const { return value(lit) == Value::Unassigned; }
  [[nodiscard]] std::uint32_t level() const { return static_cast<std::uint32_t>(levels_.size()); }
  [[nodiscard]] std::span<const Lit> trail() const { return {trail_.data(), assigned_}; }
  /// The last decision and what followed.
  [[nodiscard]] std::span<const Lit> last_level() const { return trail().subspan(levels_.back().trail); }
  [[nodiscard]] std::span<const Lit> clause(std::uint32_t index) const {
    return {literals_.data() + clauses_[index].start, clauses_[index].size};
  }

  /// Builds the lists for the current node. Returns false if every clause is satisfied.
  bool focus();
  /// As of the last `focus`; good until its level is undone.
  [[nodiscard]] const Implications& implications() const { return local_; }

  /// Opens a level and propagates. Returns false on a conflict.
  bool decide(Lit lit);
  void undo();
  /// After a conflict above level 0: undoes the level and propagates the opposite of its decision.
  bool flip();
  /// After a conflict at level 0.
  void refute();

  // For cubes.

  void open_level();
  /// Propagates one more literal at this level. Returns false on a conflict, as when the literal is false.
  bool assume(Lit lit);
  /// The place on the trail of the decision that follows `level`.
  [[nodiscard]] std::uint32_t end_of(std::uint32_t level) const { return levels_[level].trail; }
  [[nodiscard]] bool was_flipped(Lit lit) const { return causes_[lit.var()].clause >= order_.size(); }
  /// After a conflict: the clause of the negated `facts`, which hold all that was decided or assumed.
  ClauseId derive_conflict(std::span<const Lit> facts) { return derive_under(facts, conflict_); }
  /// The same, where the last of the facts is the negation of an implied literal.
  ClauseId derive_implication(std::span<const Lit> facts) {
    return derive_under(facts, causes_[facts.back().var()].clause);
  }

 private:
  struct Stored {
    std::uint32_t start;
    std::uint32_t size;
    ClauseId id;
  };
  struct Level {
    std::uint32_t trail;
    std::uint32_t clauses;
    std::uint32_t unsatisfied;
  };
  struct Cause {
    std::uint32_t clause = 0;
    std::uint32_t position = 0;
  };

  std::vector<std::uint32_t> copy_clauses();
  void store(std::span<const Lit> literals, ClauseId id);
  void forget_lemmas(std::uint32_t first);
  void fill(Implications& implications);
  bool propagate(Lit lit, std::uint32_t reason);
  ClauseId derive_lemma(std::uint32_t first);
  ClauseId derive_under(std::span<const Lit> facts, std::uint32_t falsified);

  Formula& formula_;
  std::vector<Lit> literals_;
  std::vector<Stored> clauses_;       // the formula's, then a stack of lemmas
  std::vector<std::uint32_t> order_;  // of the formula's clauses, with the unsatisfied ones first
  std::uint32_t unsatisfied_ = 0;
  Implications global_;
  Implications local_;
  std::uint32_t focus_level_ = 0;
  bool focused_ = false;

  std::vector<Value> values_;
  std::vector<Cause> causes_;
  std::vector<Lit> trail_;
  std::uint32_t assigned_ = 0;
  std::vector<Level> levels_;
  std::uint32_t conflict_ = 0;

  std::vector<std::uint8_t> seen_;
  std::vector<Lit> lemma_;
  std::vector<ClauseId> hints_;
};

}  // namespace probant::sat
