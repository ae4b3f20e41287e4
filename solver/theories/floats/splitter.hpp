// Branch and prune on the ranges of floats, for the atoms that the SAT core has assigned.
//
// A box is first tried at one point. If an atom is false there, the widest leaf below that atom is halved. The atoms
// that split are known only to the certificate, where the two halves' clauses are resolved on them; a half whose clause
// does without its atom settles the other half too. Nothing is logged unless the whole box is refuted.
#pragma once

#include <optional>
#include <vector>

#include "solver/base/random.hpp"
#include "solver/theories/floats/bounds.hpp"

namespace probant::floats {

class Splitter {
 public:
  enum class Outcome : std::uint8_t { Refuted, Found, GaveUp };

  Splitter(Context& context, Bounds& bounds) : context_(context), terms_(context.terms), bounds_(bounds) {}

  /// The bounds have been propagated without a conflict, and are left as they were.
  Outcome run(std::uint64_t steps);
  /// After `Refuted`: logs the clause, whose literals are all false.
  std::pair<std::vector<Term>, ClauseId> log_refutation();
  /// A value in the node's range: the last that was found for it, if that still is.
  [[nodiscard]] Rank point(Bounds::Id node) const;
  [[nodiscard]] std::uint64_t splits() const { return splits_; }

 private:
  /// Without parameters, the resolvent of the two steps before it that are not yet used.
  struct Step {
    Bounds::Conflict conflict;
    bool is_resolvent = false;
  };

  Outcome search(std::uint32_t depth);
  Outcome search_half(Term atom, Bounds::Id node, bool holds, std::uint32_t depth);
  [[nodiscard]] Rank middle(Bounds::Id node) const;
  void evaluate_somewhere(bool at_middle);
  [[nodiscard]] bool is_violated(const Bounds::Constraint& constraint) const;
  Bounds::Id widest_leaf(const Bounds::Constraint& atom);
  Term splitting_atom(Bounds::Id node);

  Context& context_;
  TermTable& terms_;
  Bounds& bounds_;
  Random random_{static_cast<std::uint64_t>(context_.options.seed)};
  std::vector<Step> steps_;  // in postfix order
  std::vector<Rank> values_;
  std::vector<Rank> found_;
  std::vector<bool> in_cone_;
  std::uint64_t last_step_ = 0;
  std::uint64_t splits_ = 0;
};

}  // namespace probant::floats
