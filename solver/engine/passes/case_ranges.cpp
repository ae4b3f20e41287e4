// Finds the range of a term that assertions define by cases, as in (=> p (= x 0)) and (=> (not p) (= x 5)).
//
// Clauses that offer numbers for one term form a group. If their other literals cannot all excuse them at once, the
// term is one of those numbers, and lies between the least and the greatest. The search would have to decide the cases
// to learn that, and until then the linear relaxation would prune nothing.
#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <vector>

#include "solver/engine/passes/passes.hpp"
#include "solver/terms/proof_log.hpp"

namespace probant::passes {

namespace {

constexpr std::size_t kMaxExcuses = 6;
/// Also the depth of the recursion below.
constexpr std::size_t kMaxCaseConditions = 6;
constexpr std::size_t kMaxDisjunctions = 64;
constexpr std::size_t kMaxGroupClauses = 64;

class CaseRanges {
 public:
  CaseRanges(TermTable& terms, ProofLog& proof) : terms_(terms), proof_(proof) {}

  /// Looks at a formula that holds. Its unit clause stays the caller's, and must last until `find` returns.
  void add(Term formula, ClauseId unit);
  /// The caller takes over the clauses.
  std::vector<Fact> find();

 private:
  struct Clause {
    ClauseId unit;
    std::vector<Term> disjunctions;  // parents first
    std::vector<Term> equalities;
    std::vector<Term> excuses;
  };
  using Group = std::vector<Clause>;

  [[nodiscard]] Term side(Term equality, bool number) const;
  [[nodiscard]] Term next_case(const Group& group, const Clause*& unexcused) const;
  bool covers(const Group& group);
  ClauseId prove(const Group& group, Term bound, bool upper);
  ClauseId prove_case(const Clause& clause, Term bound, bool upper);

  TermTable& terms_;
  ProofLog& proof_;
  std::map<Term, Group> groups_;
  std::vector<Term> false_;  // the literals that the case at hand makes false
};

/// Of an equality of a number and another term; none for any other formula.
Term CaseRanges::side(Term equality, bool number) const {
  if (equality.negated() || terms_.op(equality) != Op::Equal) return {};
  const std::span<const Term> sides = terms_.args(equality);
  if (!is_numeric(terms_.sort(sides[0])) || terms_.is_number(sides[0]) == terms_.is_number(sides[1])) return {};
  return sides[terms_.is_number(sides[0]) == number ? 0 : 1];
}

void CaseRanges::add(Term formula, ClauseId unit) {
  const auto is_disjunction = [&](Term term) { return !term.negated() && terms_.op(term) == Op::Or; };
  const auto may_offer = [&](Term term) { return is_disjunction(term) || side(term, true).valid(); };
  if (!is_disjunction(formula) || std::ranges::none_of(terms_.args(formula), may_offer)) return;
  Clause clause{unit, {formula}, {}, {}};
  Term subject;
  for (std::size_t next = 0; next < clause.disjunctions.size(); ++next) {
    for (const Term part : terms_.args(clause.disjunctions[next])) {
      const Term own = side(part, false);
      if (!subject.valid()) subject = own;
      const bool offers = own.valid() && own == subject;
      (is_disjunction(part) ? clause.disjunctions : offers ? clause.equalities : clause.excuses).push_back(part);
      if (clause.excuses.size() > kMaxExcuses || clause.disjunctions.size() > kMaxDisjunctions) return;
    }
  }
  if (subject.valid() && groups_[subject].size() < kMaxGroupClauses) groups_[subject].push_back(std::move(clause));
}

std::vector<Fact> CaseRanges::find() {
  std::vector<Fact> ranges;
  for (const auto& [subject, group] : groups_) {
    if (!covers(group)) continue;
    Term least = side(group[0].equalities[0], true);
    Term greatest = least;
    for (const Clause& clause : group) {
      for (const Term equality : clause.equalities) {
        const Term number = side(equality, true);
        if (terms_.number(number) < terms_.number(least)) least = number;
        if (terms_.number(number) > terms_.number(greatest)) greatest = number;
      }
    }
    for (const bool upper : {false, true}) {
      const Term bound = upper ? terms_.less_equal(subject, greatest) : terms_.less_equal(least, subject);
      ranges.push_back({bound, proof_.enabled() ? prove(group, bound, upper) : kNoClause});
    }
  }
  groups_.clear();
  return ranges;
}

/// Finds a clause whose excuses are all false, or else returns one to split on, if any is left.
Term CaseRanges::next_case(const Group& group, const Clause*& unexcused) const {
  const auto is_false = [&](Term literal) { return std::ranges::find(false_, literal) != false_.end(); };
  Term open;
  for (const Clause& clause : group) {
    if (std::ranges::any_of(clause.excuses, [&](Term excuse) { return is_false(~excuse); })) continue;
    const auto found = std::ranges::find_if_not(clause.excuses, is_false);
    if (found == clause.excuses.end()) {
      unexcused = &clause;
      return {};
    }
    if (!open.valid()) open = *found;
  }
  return open;
}

bool CaseRanges::covers(const Group& group) {
  const Clause* unexcused = nullptr;
  const Term condition = next_case(group, unexcused);
  if (!condition.valid() || false_.size() == kMaxCaseConditions) return unexcused != nullptr;
  return std::ranges::all_of(std::array{condition, ~condition}, [&](Term literal) {
    false_.push_back(literal);
    const bool covered = covers(group);
    false_.pop_back();
    return covered;
  });
}

/// The clause of the bound and the false literals.
ClauseId CaseRanges::prove(const Group& group, Term bound, bool upper) {
  const Clause* unexcused = nullptr;
  const Term condition = next_case(group, unexcused);
  if (unexcused != nullptr) return prove_case(*unexcused, bound, upper);
  false_.push_back(condition);
  const ClauseId first = prove(group, bound, upper);
  false_.back() = ~condition;
  const ClauseId second = prove(group, bound, upper);
  false_.back() = bound;
  const ClauseId result = proof_.rup(false_, {first, second});
  false_.pop_back();
  proof_.release_all({first, second});
  return result;
}

ClauseId CaseRanges::prove_case(const Clause& clause, Term bound, bool upper) {
  std::vector<ClauseId> steps;
  for (const Term equality : clause.equalities) {
    const Term subject = side(equality, false);
    const Term number = side(equality, true);
    const Term own = upper ? terms_.less_equal(subject, number) : terms_.less_equal(number, subject);
    const ClauseId weaker = own == bound ? kNoClause : proof_.farkas({~own, bound}, {}, {1, 1});
    steps.push_back(proof_.axiom(proof::Tag::Antisymmetry, {~equality, bound}, {weaker}, {subject, number}));
    proof_.release(weaker);
  }
  std::vector<proof::Hint> hints(steps.begin(), steps.end());
  for (auto part = clause.disjunctions.rbegin(); part != clause.disjunctions.rend(); ++part) {
    hints.push_back(proof_.definition(*part));
  }
  hints.emplace_back(clause.unit);
  false_.push_back(bound);
  const ClauseId result = proof_.rup(false_, hints);
  false_.pop_back();
  proof_.release_all(steps);
  return result;
}

}  // namespace

std::size_t bound_case_ranges(PassContext& context, Batch& batch) {
  CaseRanges cases(context.terms, context.proof);
  for (const Fact& fact : batch.facts) cases.add(fact.formula, fact.unit);
  return add_simplified(context, batch, cases.find());
}

}  // namespace probant::passes
