// Finds the equalities that hold in every case of an asserted disjunction.
//
// From `x = y ∧ y = z` or `x = w ∧ w = z` follows `x = z`, an atom that the search does not have and cannot learn by
// resolution. Each case puts terms into classes; the terms that share a class in all cases are equal.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "solver/engine/passes/passes.hpp"

namespace probant::passes {

namespace {

/// Of one case. The proof of each equality goes through all of them.
constexpr std::size_t kMaxConjuncts = 32;

class CommonEqualities final : public Pass {
 public:
  CommonEqualities(TermTable& terms, ProofLog& proof) : terms_(terms), proof_(proof) { parents_.push(); }

  std::size_t run(Batch& batch) override;

 private:
  /// A term, after a number for the terms that have shared its class in all cases so far.
  using Candidate = std::pair<std::uint64_t, Term>;

  void find_candidates(Terms cases);
  void read_case(Term formula);
  void split_candidates();
  [[nodiscard]] Term root(Term term) const;
  ClauseId prove(Term equality, Fact disjunction);

  TermTable& terms_;
  ProofLog& proof_;
  std::vector<Candidate> candidates_;  // sorted, and none alone under its number
  // Of the case read last.
  std::vector<Term> conjunctions_;  // outer ones first
  std::vector<Term> sides_;
  TermMap<Term> parents_;
};

std::size_t CommonEqualities::run(Batch& batch) {
  std::vector<Fact>& facts = batch.facts;
  const std::size_t given = facts.size();
  for (std::size_t next = 0; next < given; ++next) {
    const Fact fact = facts[next];
    if (fact.formula.negated() || terms_.op(fact.formula) != Op::Or) continue;
    find_candidates(terms_.args(fact.formula));
    for (std::size_t i = 1; i < candidates_.size(); ++i) {
      if (candidates_[i - 1].first != candidates_[i].first) continue;
      const Term equality = terms_.equal(candidates_[i - 1].second, candidates_[i].second);
      facts.push_back({equality, prove(equality, fact)});
    }
  }
  return facts.size() - given;
}

void CommonEqualities::find_candidates(Terms cases) {
  candidates_.clear();
  // Plain clauses, which most are, end here.
  if (std::ranges::none_of(cases, [&](Term formula) { return terms_.op(formula) == Op::Or; })) return;
  read_case(cases[0]);
  for (const Term side : sides_) candidates_.emplace_back(0, side);
  split_candidates();
  for (std::size_t next = 1; next < cases.size() && !candidates_.empty(); ++next) {
    read_case(cases[next]);
    split_candidates();
  }
}

/// Joins the sides of the equalities among the first conjuncts.
void CommonEqualities::read_case(Term formula) {
  parents_.clear_scope();
  sides_.clear();
  conjunctions_.clear();
  const auto take = [&](Term conjunct) {
    if (conjunct.negated() && terms_.op(conjunct) == Op::Or) conjunctions_.push_back(conjunct);
    if (conjunct.negated() || terms_.op(conjunct) != Op::Equal) return;
    const auto sides = terms_.args(conjunct);
    if (terms_.sort(sides[0]) == Sort::Bool || root(sides[0]) == root(sides[1])) return;
    parents_.set(root(sides[0]), root(sides[1]));
    sides_.insert(sides_.end(), sides.begin(), sides.end());
  };
  take(formula);
  for (std::size_t next = 0, conjuncts = 0; next < conjunctions_.size(); ++next) {
    const auto negations = terms_.args(conjunctions_[next]);
    conjuncts += negations.size();
    if (conjuncts > kMaxConjuncts) return conjunctions_.resize(next);
    for (const Term negation : negations) take(~negation);
  }
}

void CommonEqualities::split_candidates() {
  for (auto& [number, term] : candidates_) number = number << 32 | root(term).index();
  std::ranges::sort(candidates_);
  candidates_.erase(std::unique(candidates_.begin(), candidates_.end()), candidates_.end());
  auto kept = candidates_.begin();
  for (auto first = kept, last = kept; first != candidates_.end(); first = last) {
    last = std::find_if(first, candidates_.end(), [&](const Candidate& other) { return other.first != first->first; });
    const auto number = static_cast<std::uint64_t>(kept - candidates_.begin());
    for (auto member = first; last - first > 1 && member != last; ++member) *kept++ = {number, member->second};
  }
  candidates_.erase(kept, candidates_.end());
}

Term CommonEqualities::root(Term term) const {
  while (parents_[term].valid()) term = parents_[term];
  return term;
}

ClauseId CommonEqualities::prove(Term equality, Fact disjunction) {
  if (!proof_.enabled()) return kNoClause;
  std::vector<ClauseId> implications;
  std::vector<proof::Hint> hints;
  for (const Term formula : terms_.args(disjunction.formula)) {
    read_case(formula);
    hints.clear();
    for (const Term conjunction : conjunctions_) hints.push_back(proof_.definition(conjunction));
    implications.push_back(proof_.congruence({~formula, equality}, hints, {}));
  }
  hints.assign(implications.begin(), implications.end());
  hints.insert(hints.end(), {disjunction.unit, proof_.definition(disjunction.formula)});
  const ClauseId unit = proof_.rup({equality}, hints);
  proof_.release_all(implications);
  return unit;
}

}  // namespace

std::unique_ptr<Pass> make_common_equalities(PassContext& context) {
  return std::make_unique<CommonEqualities>(context.terms, context.proof);
}

}  // namespace probant::passes
