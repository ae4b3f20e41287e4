// Unit propagation for the checking of DRAT, with two watched literals and blockers.
//
// Clauses known to be needed, the core, have watch lists of their own and are propagated first, so that a conflict
// adds as few others as it can (Heule, Hunt and Wetzler, "Trimming while checking clausal proofs").
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "proofs/steps.hpp"

namespace probant::proof {

class Propagator {
 public:
  /// Where a clause lies.
  using Ref = std::uint32_t;
  static constexpr Ref kNoRef = 0;

  /// The literals must differ from one another. The clause takes no part until it is attached.
  Ref allocate(std::span<const Literal> literals, std::uint32_t key);
  /// Makes room for a literal and its negation.
  void admit(Literal literal);

  [[nodiscard]] std::span<Literal> literals(Ref clause) { return {&arena_[clause + kHeader], arena_[clause]}; }
  [[nodiscard]] std::uint32_t key(Ref clause) const { return arena_[clause + kKey]; }
  [[nodiscard]] bool is_core(Ref clause) const { return (arena_[clause + kFlags] & kCore) != 0; }
  [[nodiscard]] bool is_attached(Ref clause) const { return (arena_[clause + kFlags] & kAttached) != 0; }
  [[nodiscard]] bool is_reason(Ref clause);

  /// Watches the two literals that would be freed first. A unit clause needs no watches.
  void attach(Ref clause);
  void detach(Ref clause);
  /// Not during propagation.
  void make_core(Ref clause);

  [[nodiscard]] bool is_true(Literal literal) const { return values_[literal] > 0; }
  [[nodiscard]] bool is_false(Literal literal) const { return values_[literal] < 0; }
  [[nodiscard]] Ref reason(Literal literal) const { return variables_[literal / 2].reason; }
  [[nodiscard]] std::uint32_t position(Literal literal) const { return variables_[literal / 2].position; }
  [[nodiscard]] const std::vector<Literal>& trail() const { return trail_; }

  void assign(Literal literal, Ref reason) {
    values_[literal] = 1;
    values_[negated(literal)] = -1;
    variables_[literal / 2] = {reason, static_cast<std::uint32_t>(trail_.size())};
    trail_.push_back(literal);
  }
  /// Propagates the trail from `start` on, and returns a false clause or kNoRef.
  Ref propagate(std::size_t start);
  void backtrack(std::size_t size);

 private:
  // A clause is its size, its key, its flags and its literals.
  static constexpr std::uint32_t kKey = 1, kFlags = 2, kHeader = 3;
  static constexpr std::uint32_t kCore = 1, kAttached = 2;

  struct Watch {
    Literal blocker;
    Ref clause;
  };
  struct Variable {
    Ref reason;
    std::uint32_t position;
  };

  template <bool kInCore>
  Ref visit(Literal falsified, std::size_t& next);
  std::vector<Watch>& watches(Literal literal, bool core) { return watches_[2 * literal + (core ? 1 : 0)]; }
  void watch(Ref clause);
  void unwatch(Ref clause);

  std::vector<std::uint32_t> arena_{0};
  std::vector<std::vector<Watch>> watches_;
  std::vector<std::int8_t> values_;
  std::vector<Variable> variables_;
  std::vector<Literal> trail_;
};

}  // namespace probant::proof
