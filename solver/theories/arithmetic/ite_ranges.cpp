#include "solver/theories/arithmetic/ite_ranges.hpp"

#include <algorithm>
#include <map>
#include <optional>

namespace probant::arithmetic {

namespace {

/// Throughout, a lower bound on x is an upper bound on −x.
class RangeFinder {
 public:
  RangeFinder(Context& context, const Constraints& constraints, Encoder& encoder, Lemmas& lemmas)
      : context_(context), constraints_(constraints), encoder_(encoder), lemmas_(lemmas) {}

  void bound(AtomId first, bool upper) {
    const Variable ite = encoder_.find(lemmas_.equation(first).left);
    std::optional<Branch> then = follow(ite, first, upper);
    std::optional<Branch> otherwise = then ? follow(ite, first + 1, upper) : std::nullopt;
    if (!otherwise) return;
    Rational limit = std::max(then->limit, otherwise->limit);
    const Term claim = encoder_.at_most({{ite, upper ? 1 : -1}}, limit);
    std::vector<Term> clause = {claim};
    const ClauseId if_true = prove(claim, *then, clause);
    const ClauseId if_false = prove(claim, *otherwise, clause);
    context_.add_lemma(clause, context_.proof.rup(clause, {if_true, if_false}));
    context_.proof.release_all({if_true, if_false});
    found_[{ite, upper}] = {claim, std::move(limit)};
  }

 private:
  struct Found {
    Term literal;
    Rational limit;
  };

  struct Branch {
    Rational limit;
    Premises premises;  // the branch's equality comes first
    std::vector<Lemmas::Goal> goals;
  };

  /// The bound that a branch's equality gives to the `ite`, if the branch's leaves have bounds.
  std::optional<Branch> follow(Variable ite, AtomId atom, bool upper) {
    Sum sum;
    constraints_.expand(constraints_.bound(bound_of(atom, true)).variable, 1, sum);
    // The `ite` is a later term than any in its branch.
    const Rational scale = Rational(upper ? 1 : -1) / sum.back().coefficient;
    const BoundId equality = bound_of(atom, scale.sign() > 0);
    Branch branch{constraints_.value(equality).real * scale, {{equality, scale.abs()}}, {}};
    for (const auto& [leaf, coefficient] : sum) {
      if (leaf == ite) continue;
      const Rational factor = -coefficient * scale;
      const bool side = factor.sign() > 0;
      if (const auto found = found_.find({leaf, side}); found != found_.end()) {
        branch.limit.add_product(factor.abs(), found->second.limit);
        branch.goals.push_back({~found->second.literal, factor.abs()});
        continue;
      }
      const BoundId known = constraints_.current(leaf, side);
      if (known == kNoBound || context_.sat.level(constraints_.bound(known).literal.var()) != 0) return std::nullopt;
      branch.limit.add_product(factor, constraints_.value(known).real);
      branch.premises.push_back({known, factor.abs()});
    }
    return branch;
  }

  /// Proves the claim under the branch's condition, and adds the other literals to `clause`.
  ClauseId prove(Term claim, Branch& branch, std::vector<Term>& clause) {
    for (const Lemmas::Goal& goal : branch.goals) clause.push_back(goal.literal);
    for (const Premise& premise : std::span(branch.premises).subspan(1)) {
      clause.push_back(~context_.term(constraints_.bound(premise.bound).literal));
    }
    branch.goals.push_back({claim, 1});
    return lemmas_.prove(branch.goals, branch.premises);
  }

  Context& context_;
  const Constraints& constraints_;
  Encoder& encoder_;
  Lemmas& lemmas_;
  std::map<std::pair<Variable, bool>, Found> found_;
};

}  // namespace

void bound_ites(Context& context, const Constraints& constraints, Encoder& encoder, Lemmas& lemmas,
                std::vector<AtomId> ites) {
  std::sort(ites.begin(), ites.end(),
            [&](AtomId first, AtomId second) { return lemmas.equation(first).left < lemmas.equation(second).left; });
  RangeFinder finder(context, constraints, encoder, lemmas);
  for (const AtomId ite : ites) {
    for (const bool upper : {false, true}) finder.bound(ite, upper);
  }
}

}  // namespace probant::arithmetic
