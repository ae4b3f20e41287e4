#include "solver/engine/rewrite/ite_rules.hpp"

#include <algorithm>
#include <array>
#include <iterator>

#include "solver/terms/walk.hpp"

namespace probant {

namespace {

// Lifting costs up to the size of the tree for each value that it is compared with.
constexpr std::size_t kMostLeaves = 1024;
constexpr std::size_t kMostLeavesOnBothSides = 16;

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
    return counts[smaller] <= kMostLeavesOnBothSides ? lift(term, smaller) : Rewrite{term};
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

bool IteRules::can_be(Term tree, Term value) {
  const auto values = leaves(tree);
  return std::binary_search(values.begin(), values.end(), value);
}

/// Goes down past each `ite` one of whose branches is another value or, with `past_trees`, cannot be `value`.
IteRules::Chain IteRules::follow_chain(Term tree, Term value, bool past_trees) {
  const auto is_excluded = [&](Term arm) {
    return terms_.is_value(arm) ? arm != value : past_trees && !can_be(arm, value);
  };
  Chain chain;
  if (starts_chain_[tree] == 0) starts_chain_.set(tree, 1);
  do {
    const auto parts = terms_.args(tree);
    const bool skips_then = is_excluded(parts[1]);
    if (!skips_then && !is_excluded(parts[2])) break;
    chain.conditions.push_back(parts[0] ^ skips_then);
    chain.excluded.push_back(parts[skips_then ? 1 : 2]);
    chain.pairs.push_back(tree);
    tree = parts[skips_then ? 2 : 1];
    chain.pairs.push_back(tree);
  } while (!terms_.is_value(tree) && starts_chain_[tree] == 0);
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
  exclusions.reserve(chain.excluded.size());
  for (const Term arm : chain.excluded) exclusions.emplace_back(refute(arm, value));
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
  if (terms_.is_value(term)) {
    merged_.push_back(term);
  } else if (terms_.op(term) == Op::Ite) {
    const LeafSet first = leaf_sets_[terms_.arg(term, 1)];
    const LeafSet second = leaf_sets_[terms_.arg(term, 2)];
    if (first.size == kNoTree || second.size == kNoTree) return {0, kNoTree};
    const auto begin = leaves_.begin();
    std::set_union(begin + first.begin, begin + first.begin + first.size, begin + second.begin,
                   begin + second.begin + second.size, std::back_inserter(merged_));
    if (merged_.size() == first.size) return first;
    if (merged_.size() == second.size) return second;
  }
  if (merged_.empty() || merged_.size() > kMostLeaves) return {0, kNoTree};
  leaves_.insert(leaves_.end(), merged_.begin(), merged_.end());
  return {static_cast<std::uint32_t>(leaves_.size() - merged_.size()), static_cast<std::uint32_t>(merged_.size())};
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
  starts_chain_.push();
  scopes_.push_back(leaves_.size());
}

void IteRules::pop() {
  leaf_sets_.pop();
  refutations_.pop();
  starts_chain_.pop();
  leaves_.resize(scopes_.back());
  scopes_.pop_back();
}

}  // namespace probant
