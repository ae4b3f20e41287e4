#include "solver/engine/rewrite/ite_rules.hpp"

#include <algorithm>
#include <array>
#include <iterator>

#include "solver/terms/walk.hpp"

namespace probant {

namespace {

// Lifting costs up to the size of the tree for each value that it is compared with.
constexpr std::size_t kMaxLeaves = 1024;
constexpr std::size_t kMaxLeavesOnBothSides = 16;
constexpr std::size_t kMaxRebuiltBranchSize = 32;
constexpr std::size_t kMaxChainLength = 256;
// The `congruence` rule sees by itself which values such a tree lacks.
constexpr std::uint32_t kMaxItesSeenThrough = 32;

}  // namespace

Rewrite IteRules::step(Term term) {
  const Op op = terms_.op(term);
  if ((op != Op::Equal && op != Op::LessEqual) || context_.options.lift_ite == 0) return {term};
  const auto sides = terms_.args(term);
  const auto is_candidate = [&](Term side) { return terms_.is_value(side) || terms_.op(side) == Op::Ite; };
  if (terms_.sort(sides[0]) == Sort::Bool || !is_candidate(sides[0]) || !is_candidate(sides[1])) return {term};
  const std::array counts = {leaves(sides[0]).size(), leaves(sides[1]).size()};
  if (counts[0] == 0 || counts[1] == 0) return {term};
  if (!terms_.is_value(sides[0]) && !terms_.is_value(sides[1])) {
    const std::uint32_t smaller = counts[0] <= counts[1] ? 0 : 1;
    return counts[smaller] <= kMaxLeavesOnBothSides ? lift(term, smaller) : Rewrite{term};
  }
  const std::uint32_t tree = terms_.is_value(sides[0]) ? 1 : 0;
  const Term value = sides[1 - tree];
  if (op != Op::Equal) return lift(term, tree);
  if (!can_be(sides[tree], value)) {
    return context_.prover.by_congruence(term, kFalse, {refute(sides[tree], value)}, {});
  }
  Chain chain = follow_chain(sides[tree], value, true);
  return chain.pairs.empty() ? lift(term, tree) : lift_chain(term, std::move(chain), value);
}

/// (ite (= s 3) (ite c 4 s) t) → (ite (= s 3) (ite c 4 3) t). Else the branch could have every value of the tree `s`.
Rewrite IteRules::use_condition(Term ite) {
  const Term condition = terms_.arg(ite, 0);
  if (context_.options.lift_ite == 0 || terms_.op(condition) != Op::Equal || terms_.sort(ite) == Sort::Bool)
    return {ite};
  const auto sides = terms_.args(condition);
  const Term tree = sides[terms_.op(sides[0]) == Op::Ite ? 0 : 1];
  const Term value = sides[tree == sides[0] ? 1 : 0];
  const Term simple = context_.results[value].result;
  if (terms_.op(tree) != Op::Ite || !simple.valid() || !terms_.is_value(simple)) return {ite};

  const std::uint32_t taken = condition.negated() ? 2 : 1;
  std::array parts = {condition, terms_.arg(ite, 1), terms_.arg(ite, 2)};
  const Term branch = parts[taken];
  std::vector<Term> pairs;
  parts[taken] = replace_leaf(branch, tree, value, pairs);
  if (parts[taken] == branch) return {ite};
  const Term result = terms_.rebuild(ite, parts);
  const Term other = parts[3 - taken];
  pairs.insert(pairs.end(), {ite, result});
  return context_.prover.by_condition(ite, result, condition.positive(), pairs, {ite, other, result, other});
}

/// Leaves a large tree as it is. Lists each changed `ite` beside its image, inner ones first.
Term IteRules::replace_leaf(Term tree, Term from, Term to, std::vector<Term>& pairs) {
  const auto may_hold = [&](Term part) { return terms_.op(part) == Op::Ite && from < part; };
  std::vector<Term> nodes;
  if (may_hold(tree)) nodes.push_back(tree);
  for (std::size_t next = 0; next < nodes.size(); ++next) {
    if (nodes.size() > kMaxRebuiltBranchSize) return tree;
    std::ranges::copy_if(terms_.args(nodes[next]).subspan(1), std::back_inserter(nodes), may_hold);
  }
  const auto image = [&](Term part) {
    for (std::size_t at = 0; at < pairs.size(); at += 2) {
      if (pairs[at] == part) return pairs[at + 1];
    }
    return part == from ? to : part;
  };
  std::ranges::sort(nodes);
  for (const Term node : nodes) {
    const Term rebuilt = terms_.ite(terms_.arg(node, 0), image(terms_.arg(node, 1)), image(terms_.arg(node, 2)));
    if (rebuilt != node) pairs.insert(pairs.end(), {node, rebuilt});
  }
  return image(tree);
}

bool IteRules::can_be(Term tree, Term value) {
  if (terms_.is_value(tree)) return tree == value;
  const auto values = leaves(tree);
  return std::binary_search(values.begin(), values.end(), value);
}

bool IteRules::is_small(Term tree) const { return leaf_sets_[tree].ites <= kMaxItesSeenThrough; }

/// Goes down past each `ite` one of whose branches cannot be `value`, and is small unless `past_trees` is set.
IteRules::Chain IteRules::follow_chain(Term tree, Term value, bool past_trees) {
  const auto is_excluded = [&](Term arm) { return (past_trees || is_small(arm)) && !can_be(arm, value); };
  Chain chain;
  if (uses_[tree] == 0) uses_.set(tree, 1);
  do {
    const auto parts = terms_.args(tree);
    const bool skips_then = is_excluded(parts[1]);
    if (!skips_then && !is_excluded(parts[2])) break;
    chain.conditions.push_back(parts[0] ^ skips_then);
    chain.excluded.push_back(parts[skips_then ? 1 : 2]);
    chain.pairs.push_back(tree);
    tree = parts[skips_then ? 2 : 1];
    chain.pairs.push_back(tree);
    if (chain.conditions.size() == kMaxChainLength) uses_.set(tree, kShared);
  } while (!terms_.is_value(tree) && uses_[tree] != kShared);
  return chain;
}

/// (= (ite c 1 (ite d 2 t)) 3) → (and ¬c ¬d (= t 3)).
Rewrite IteRules::lift_chain(Term atom, Chain chain, Term value) {
  const Term end = chain.pairs.back();
  const Term rest = end == value ? kTrue : terms_.equal(end, value);
  if (end != value) chain.conditions.push_back(rest);
  const Term result = terms_.make_and(chain.conditions);
  if (!proof_.enabled()) return {result};
  const proof::Hint conjuncts = chain.conditions.size() > 1 ? proof_.definition(result) : kNoClause;
  const ClauseId backward = proof_.congruence({atom, ~result}, {conjuncts}, chain.pairs);
  std::vector<proof::Hint> exclusions;
  for (const Term arm : chain.excluded) {
    if (!is_small(arm)) exclusions.emplace_back(refute(arm, value));
  }
  chain.pairs.insert(chain.pairs.end(), {rest, kTrue, result, kTrue});
  return context_.prover.by_implications(atom, result, proof_.congruence({~atom, result}, exclusions, chain.pairs),
                                         backward);
}

std::span<const Term> IteRules::leaves(Term term) {
  walk_up(
      term, stack_, [&](Term part) { return leaf_sets_[part].size != 0; },
      [&](Term part) { return terms_.op(part) == Op::Ite ? terms_.args(part).subspan(1) : std::span<const Term>(); },
      [&](Term part) { leaf_sets_.set(part, collect(part)); });
  const LeafSet set = leaf_sets_[term];
  return set.size == kNoTree ? std::span<const Term>() : std::span(leaves_).subspan(set.begin, set.size);
}

IteRules::LeafSet IteRules::collect(Term term) {
  merged_.clear();
  std::uint32_t ites = 0;
  if (terms_.is_value(term)) {
    merged_.push_back(term);
  } else if (terms_.op(term) == Op::Ite) {
    const LeafSet first = leaf_sets_[terms_.arg(term, 1)];
    const LeafSet second = leaf_sets_[terms_.arg(term, 2)];
    if (first.size == kNoTree || second.size == kNoTree) return {0, kNoTree};
    for (const Term arm : terms_.args(term).subspan(1)) {
      if (uses_[arm] != kShared) uses_.set(arm, uses_[arm] + 1);
    }
    const auto begin = leaves_.begin();
    std::set_union(begin + first.begin, begin + first.begin + first.size, begin + second.begin,
                   begin + second.begin + second.size, std::back_inserter(merged_));
    ites = std::min(first.ites + second.ites, kMaxItesSeenThrough) + 1;
    if (merged_.size() == first.size) return {first.begin, first.size, ites};
    if (merged_.size() == second.size) return {second.begin, second.size, ites};
  }
  if (merged_.empty() || merged_.size() > kMaxLeaves) return {0, kNoTree};
  leaves_.insert(leaves_.end(), merged_.begin(), merged_.end());
  return {static_cast<std::uint32_t>(leaves_.size() - merged_.size()), static_cast<std::uint32_t>(merged_.size()),
          ites};
}

/// (R (ite c a b) k) → (ite c (R a k) (R b k)).
Rewrite IteRules::lift(Term atom, std::uint32_t side) {
  const Term tree = terms_.arg(atom, side);
  const auto parts = terms_.args(tree);
  const auto compare = [&](Term arm) {
    std::array sides = {terms_.arg(atom, 0), terms_.arg(atom, 1)};
    sides[side] = arm;
    return terms_.rebuild(atom, sides);
  };
  const Term then = compare(parts[1]);
  const Term otherwise = compare(parts[2]);
  const Term result = terms_.ite(parts[0], then, otherwise);
  return context_.prover.by_condition(atom, result, parts[0], {tree, parts[1], atom, then, result, then},
                                      {tree, parts[2], atom, otherwise, result, otherwise});
}

/// The clause `¬(= tree value)`, from those of the subtrees.
ClauseId IteRules::refute(Term tree, Term value) {
  if (!proof_.enabled()) return kNoClause;
  const auto refutation = [&](Term part) {
    return terms_.is_value(part) ? kNoClause : refutations_[terms_.equal(part, value)];
  };
  Chain chain;
  const auto children = [&](Term part) {
    chain = follow_chain(part, value, false);
    return chain.pairs.empty() ? terms_.args(part).subspan(1) : std::span<const Term>(chain.pairs).last(1);
  };
  const auto visit = [&](Term part) {
    const auto parts = terms_.args(part);
    const Term equality = terms_.equal(part, value);
    const auto below = children(part);
    const proof::Hint first = refutation(below.front());
    const proof::Hint last = below.size() == 2 ? refutation(below.back()) : kNoClause;
    if (chain.pairs.empty()) chain.pairs = {part, parts[2]};
    refutations_.set(equality, proof_.keep(proof_.congruence({~equality}, {first, last}, chain.pairs)));
  };
  walk_up(
      tree, stack_, [&](Term part) { return terms_.is_value(part) || refutation(part) != kNoClause; }, children, visit);
  return refutation(tree);
}

void IteRules::push() {
  leaf_sets_.push();
  refutations_.push();
  uses_.push();
  scopes_.push_back(leaves_.size());
}

void IteRules::pop() {
  leaf_sets_.pop();
  refutations_.pop();
  uses_.pop();
  leaves_.resize(scopes_.back());
  scopes_.pop_back();
}

}  // namespace probant
