// Finds the constants that asserted facts define, and has the rewriter replace them.
//
// A fact `x = t`, `p` or `¬p` proposes a definition. One depth-first search through the proposed terms drops a proposal
// wherever it would close a cycle, or make a long sum. The fact itself needs no removal: it then simplifies to `true`.
#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "solver/engine/passes/passes.hpp"
#include "solver/engine/rewrite/rewriter.hpp"

namespace probant::passes {

namespace {

// Dropping a proposal abandons part of the search. Past this many repeated visits a term, the rest are dropped unseen.
constexpr std::size_t kRepeatsPerTerm = 8;
// Each atom over a constant repeats the sum that replaces it, which is quadratic along a chain of running totals.
constexpr unsigned kMaxSummands = 64;
// Simplifying can bring new definitions to the top. Each further round simplifies everything again.
constexpr int kMaxRounds = 3;

class SolvedEqualities final : public Pass {
 public:
  explicit SolvedEqualities(PassContext& context);

  std::size_t run(Batch& batch) override;

 private:
  struct Proposal {
    Term constant;
    Term value;  // none once dropped
    Fact fact;
    Rules* rules = nullptr;  // that solved the fact, unless it had the shape of a definition
  };
  enum class Colour : std::uint8_t { New, OnPath, Done };
  struct Frame {
    Term term;
    std::uint32_t next_child;
  };

  /// Whether some fact has the shape of a definition.
  bool looks_solvable(std::span<const Fact> facts);
  /// Returns how many constants it defined. Only one that the rewriter has not seen can be.
  std::size_t solve(std::span<const Fact> facts);
  [[nodiscard]] bool is_eligible(Term term) const;
  [[nodiscard]] Proposal* proposal_of(Term constant);
  Proposal propose(const Fact& fact);
  Term child(const Frame& frame);
  void search(Term root);
  void finish(Term term);
  void drop_innermost_proposal();
  ClauseId prove(const Proposal& proposal);

  TermTable& terms_;
  ProofLog& proof_;
  Rewriter& rewriter_;
  Simplifier& simplifier_;
  std::vector<Proposal> proposals_;
  TermMap<std::uint32_t> proposal_numbers_;  // from 1
  TermMap<Colour> colours_;
  TermMap<std::uint8_t> summands_;  // of a sum that is done, once definitions are put in; at most `kMaxSummands` + 1
  std::vector<Frame> path_;
  std::size_t repeated_work_ = 0;
  bool is_scoped_ = false;
};

SolvedEqualities::SolvedEqualities(PassContext& context)
    : terms_(context.terms), proof_(context.proof), rewriter_(context.rewriter), simplifier_(context.simplifier) {
  proposal_numbers_.push();
  colours_.push();
  summands_.push();
}

std::size_t SolvedEqualities::run(Batch& batch) {
  is_scoped_ = batch.is_scoped;
  std::size_t total = 0;
  for (int round = 1;; ++round) {
    const std::size_t solved = solve(batch.facts);
    total += solved;
    if (solved == 0 || round == kMaxRounds) return total;
    rewriter_.start_noting();
    batch.facts = simplifier_.simplify(std::move(batch.facts));
    rewriter_.stop_noting();
    batch.is_simplified = !looks_solvable(batch.facts);
    if (batch.is_simplified) return total;
    rewriter_.forget_noted();
  }
}

bool SolvedEqualities::looks_solvable(std::span<const Fact> facts) {
  return std::any_of(facts.begin(), facts.end(), [&](const Fact& fact) {
    if (terms_.op(fact.formula) != Op::Equal) return terms_.is_declared_constant(fact.formula);
    const Term left = terms_.arg(fact.formula, 0);
    return (!fact.formula.negated() || terms_.sort(left) == Sort::Bool) &&
           (terms_.is_declared_constant(left) || terms_.is_declared_constant(terms_.arg(fact.formula, 1)));
  });
}

bool SolvedEqualities::is_eligible(Term term) const {
  // The congruence closure merges these for less than it costs to rewrite all their uses, in scope after scope.
  if (is_scoped_ && terms_.kind(terms_.sort(term)) == SortKind::Declared) return false;
  return terms_.is_declared_constant(term) && proposal_numbers_[term] == 0 && !rewriter_.has_seen(term) &&
         !rewriter_.definition(term).valid();
}

SolvedEqualities::Proposal* SolvedEqualities::proposal_of(Term constant) {
  const std::uint32_t number = proposal_numbers_[constant];
  return number != 0 && proposals_[number - 1].value.valid() ? &proposals_[number - 1] : nullptr;
}

SolvedEqualities::Proposal SolvedEqualities::propose(const Fact& fact) {
  const Term formula = fact.formula;
  if (is_eligible(formula)) return {formula.positive(), truth(!formula.negated()), fact};
  if (terms_.op(formula) != Op::Equal) return {};
  const auto sides = terms_.args(formula);
  const bool is_equality = !formula.negated() || terms_.sort(sides[0]) == Sort::Bool;
  // The later term is tried first, as it is more likely defined by the earlier than the other way round.
  for (const std::size_t side : {1U, 0U}) {
    if (is_equality && is_eligible(sides[side])) {
      return {sides[side].positive(), sides[1 - side] ^ (sides[side].negated() != formula.negated()), fact};
    }
  }
  const auto eligible = [&](Term leaf) { return is_eligible(leaf); };
  const auto [constant, value, rules] = rewriter_.solve(formula, eligible);
  return {constant, value, fact, rules};
}

std::size_t SolvedEqualities::solve(std::span<const Fact> facts) {
  // Truth values first: they close no cycle, and fold the most.
  for (const bool equalities : {false, true}) {
    for (const Fact& fact : facts) {
      if ((terms_.op(fact.formula) == Op::Equal) != equalities) continue;
      const Proposal proposal = propose(fact);
      if (!proposal.constant.valid()) continue;
      proposals_.push_back(proposal);
      proposal_numbers_.set(proposal.constant, static_cast<std::uint32_t>(proposals_.size()));
    }
  }
  repeated_work_ = 0;
  for (Proposal& proposal : proposals_) {
    if (colours_[proposal.constant] == Colour::Done) continue;
    search(proposal.constant);
  }
  std::size_t defined = 0;
  for (const Proposal& proposal : proposals_) {
    if (!proposal.value.valid()) continue;
    rewriter_.define({proposal.constant, {proposal.value, prove(proposal)}});
    ++defined;
  }
  proposals_.clear();
  proposal_numbers_.clear_scope();
  colours_.clear_scope();
  summands_.clear_scope();
  return defined;
}

/// None after the last.
Term SolvedEqualities::child(const Frame& frame) {
  const auto args = terms_.args(frame.term);
  if (!args.empty()) return frame.next_child < args.size() ? args[frame.next_child] : Term();
  if (frame.next_child > 0) return {};
  Proposal* proposal = proposal_of(frame.term);
  if (proposal == nullptr) return rewriter_.definition(frame.term);
  if (repeated_work_ > kRepeatsPerTerm * terms_.size()) proposal->value = Term();
  return proposal->value;
}

void SolvedEqualities::search(Term root) {
  colours_.set(root, Colour::OnPath);
  path_.push_back({root, 0});
  while (!path_.empty()) {
    const Term next = child(path_.back());
    ++path_.back().next_child;
    if (!next.valid()) {
      finish(path_.back().term);
      path_.pop_back();
    } else if (colours_[next] == Colour::OnPath) {
      drop_innermost_proposal();
    } else if (colours_[next] == Colour::New) {
      colours_.set(next, Colour::OnPath);
      path_.push_back({next.positive(), 0});
    }
  }
}

void SolvedEqualities::finish(Term term) {
  colours_.set(term, Colour::Done);
  if (!is_numeric(terms_.sort(term)) || terms_.is_number(term)) return;
  unsigned summands = 1;
  if (!rewriter_.forms().is_leaf(term)) {
    summands = 0;
    for (const Term arg : terms_.args(term)) summands = std::min(summands + summands_[arg], kMaxSummands + 1);
  } else if (Proposal* proposal = proposal_of(term); proposal != nullptr && summands_[proposal->value] > kMaxSummands) {
    proposal->value = Term();
  } else if (const Term value = proposal != nullptr ? proposal->value : rewriter_.definition(term); value.valid()) {
    summands = summands_[value];
  }
  summands_.set(term, static_cast<std::uint8_t>(summands));
}

/// Terms and earlier definitions have no cycles, so the innermost proposal on the path is part of the one just found.
void SolvedEqualities::drop_innermost_proposal() {
  for (; proposal_of(path_.back().term) == nullptr; path_.pop_back()) {
    colours_.set(path_.back().term, Colour::New);
    repeated_work_ += path_.back().next_child;
  }
  proposal_of(path_.back().term)->value = Term();
}

ClauseId SolvedEqualities::prove(const Proposal& proposal) {
  if (!proof_.enabled()) return kNoClause;
  const auto [formula, unit] = proposal.fact;
  const Term wanted = terms_.equal(proposal.constant, proposal.value);
  if (formula == wanted) return proof_.rup({wanted}, {unit});
  if (proposal.rules != nullptr)
    return proposal.rules->prove_solution(formula, unit, proposal.constant, proposal.value);
  if (!formula.negated() || terms_.op(formula) != Op::Equal) return proof_.congruence({wanted}, {unit}, {});
  const proof::Hint given = proof_.definition(formula);
  const proof::Hint goal = proof_.definition(wanted);
  const ClauseId half = proof_.rup({wanted, proposal.constant}, {unit, given, goal});
  const ClauseId whole = proof_.rup({wanted}, {half, unit, given, goal});
  proof_.release(half);
  return whole;
}

}  // namespace

std::unique_ptr<Pass> make_solved_equalities(PassContext& context) {
  return std::make_unique<SolvedEqualities>(context);
}

}  // namespace probant::passes
