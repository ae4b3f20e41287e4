// The reconstruction stack: clauses that simplification removed although the rest does not imply them.
//
// Each has a witness literal. Going from the last clause to the first, and making the witness of each false clause
// true, extends a model of the rest to all of them (Järvisalo, Heule and Biere). That holds only while no new clause
// mentions a witness, so its clauses return first (Fazekas, Biere and Scholl).
#pragma once

#include <span>
#include <vector>

#include "solver/sat/formula.hpp"

namespace probant::sat {

class ReconstructionStack {
 public:
  explicit ReconstructionStack(Formula& formula) : formula_(formula) {}

  /// No clause will return any more, so none needs to stay in the certificate.
  void set_final() { final_ = true; }
  /// Takes over the clause's number.
  void add(Lit witness, Premise clause);
  /// Moves the clause here from the formula.
  void take(Lit witness, Clause& clause);

  /// Shows each clause whose witness is on `var` to `visit`, which takes over its number, and forgets it.
  template <typename Visit>
  void restore(Var var, Visit visit) {
    formula_.flags(var).witness = false;
    for (std::uint32_t index = std::exchange(last_of_var_[var], kNone); index != kNone;) {
      Entry& entry = entries_[index];
      visit(Premise(literals(entry), entry.id));
      entry.witness = Lit();
      ++dead_;
      index = entry.previous;
    }
    tidy();
  }
  /// Forgets the clauses whose witness is `first` or a later variable.
  void truncate(Var first);

  [[nodiscard]] bool empty() const { return entries_.size() == dead_; }
  /// `model` holds a value for each variable.
  void extend(std::vector<bool>& model) const;

 private:
  static constexpr std::uint32_t kNone = UINT32_MAX;
  struct Entry {
    Lit witness;  // none once the clause is gone
    ClauseId id;
    std::uint32_t previous;  // with a witness on the same variable
    std::uint32_t size;
    std::size_t start;
  };

  [[nodiscard]] std::span<const Lit> literals(const Entry& entry) const {
    return {&literals_[entry.start], entry.size};
  }
  void append(Lit witness, Premise clause);
  void tidy();

  Formula& formula_;
  std::vector<Entry> entries_;
  std::vector<Lit> literals_;
  std::vector<std::uint32_t> last_of_var_;
  std::size_t dead_ = 0;
  bool final_ = false;
};

}  // namespace probant::sat
