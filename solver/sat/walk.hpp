// Local search by probSAT (Balint and Schöning), as a source of phases (Biere and Fleury; Cai and Zhang).
//
// A false clause is picked at random, and one of its literals is flipped, with a chance that falls quickly with the
// number of clauses that the flip would break. Each clause knows how many of its literals are true and the exclusive or
// of their variables, which names the only one when there is only one; so the break counts are always at hand.
#pragma once

#include <array>
#include <vector>

#include "solver/sat/core.hpp"
#include "solver/sat/simplify/effort.hpp"

namespace probant::sat {

class Walker {
 public:
  /// At level 0. Copies the irredundant clauses, and starts from the saved phases.
  explicit Walker(Core& core);

  /// Saves the best assignment so far as the phases, and returns true if it is a model. May be called again.
  bool walk(Effort effort);
  [[nodiscard]] std::uint64_t flips() const { return flips_; }

 private:
  struct Counter {
    std::uint32_t true_literals = 0;
    Var true_vars = 0;
  };

  void copy_clauses();
  void choose_chances();
  [[nodiscard]] std::span<const Lit> clause(std::uint32_t index) const {
    return {&literals_[starts_[index]], starts_[index + 1] - starts_[index]};
  }
  [[nodiscard]] std::span<const std::uint32_t> occurrences(Lit lit) const {
    return std::span(occurrences_).subspan(firsts_[lit.code()], firsts_[lit.code() + 1] - firsts_[lit.code()]);
  }
  void add_false(std::uint32_t index);
  Lit pick(std::span<const Lit> clause);
  void make_true(Lit lit);
  void save_best();

  Core& core_;
  std::vector<Lit> literals_;
  std::vector<std::uint32_t> starts_;
  std::vector<std::uint32_t> occurrences_;
  std::vector<std::uint32_t> firsts_;
  std::array<double, 32> chances_{};

  std::vector<Lit> current_;  // the true literal of each variable
  std::vector<Counter> counters_;
  std::vector<std::uint32_t> breaks_;
  std::vector<std::uint32_t> false_;
  std::vector<std::uint32_t> false_places_;
  std::vector<double> sums_;

  std::size_t fewest_false_ = 0;
  std::vector<Var> changed_;  // since the phases were saved, each once
  std::vector<std::uint8_t> is_changed_;
  std::uint64_t flips_ = 0;
};

}  // namespace probant::sat
