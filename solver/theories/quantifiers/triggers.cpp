#include "solver/theories/quantifiers/triggers.hpp"

#include <algorithm>
#include <bit>

#include "solver/terms/walk.hpp"

namespace probant::quantifiers {

namespace {

// Matching recurses over a trigger, so these also bound its stack.
constexpr std::uint32_t kMaxPatternSize = 96;
constexpr std::size_t kMaxParts = 12;
constexpr std::size_t kMaxCandidates = 200;
constexpr std::size_t kMaxInnerQuantifiers = 32;
constexpr std::size_t kMaxJoins = 4;

bool is_uninterpreted(Op op) { return op == Op::Call || is_composite(op); }

void add_new(std::vector<Pattern>& list, std::vector<Pattern> patterns, const std::vector<Pattern>& others) {
  for (Pattern& pattern : patterns) {
    if (std::ranges::find(list, pattern) == list.end() && std::ranges::find(others, pattern) == others.end()) {
      list.push_back(std::move(pattern));
    }
  }
}

}  // namespace

void TriggerChoice::survey(Term root) {
  walk_up(
      terms_, root, stack_, [&](Term term) { return !terms_.is_open(term) || shapes_[term].size != 0; },
      [&](Term term) { measure(term); });
}

void TriggerChoice::measure(Term term) {
  const Op op = terms_.op(term);
  Shape shape{0, 1, Grade::Plain};
  if (op == Op::Variable && terms_.data(term) != kWildcard)
    shape.variables = Variables{1} << std::min(terms_.data(term), 63U);
  if (op == Op::Variable ? shape.variables == 0 : !is_uninterpreted(op)) shape.grade = Grade::Awkward;
  for (const Term arg : terms_.args(term)) {
    const Shape below = shapes_[arg];
    shape.variables |= below.variables;
    shape.size = std::min(shape.size + std::max(below.size, 1U), kMaxPatternSize + 1);
    shape.grade = std::max(shape.grade, arg.negated() && terms_.is_open(arg) ? Grade::Impossible : below.grade);
  }
  const bool logical =
      op == Op::Or || op == Op::Equal || op == Op::Ite || op == Op::Distinct || op == Op::LessEqual || op == Op::Forall;
  if (logical || shape.size > kMaxPatternSize || terms_.loose(term) > 0 || terms_.is_generic(term))
    shape.grade = Grade::Impossible;
  shapes_.set(term, shape);
  if (op == Op::Forall && terms_.loose(term) == 0) inner_.push_back(term);
  if (can_lead(term) && candidates_.size() < kMaxCandidates) candidates_.push_back(term);
}

bool TriggerChoice::can_lead(Term term) const {
  const Shape shape = shapes_[term];
  if (shape.variables == 0 || shape.grade == Grade::Impossible || terms_.op(term) == Op::Variable) return false;
  return !is_numeric(terms_.sort(term)) || forms_.is_leaf(term);
}

bool TriggerChoice::is_usable(Term list, Variables needed) const {
  const auto parts = terms_.args(list);
  const auto is_matchable = [&](Term part) {
    return shapes_[part].variables != 0 && shapes_[part].grade != Grade::Impossible && !terms_.args(part).empty();
  };
  const auto is_ground = [&](Term part) { return !terms_.is_open(part); };
  return parts.size() <= kMaxParts && std::ranges::any_of(parts, is_matchable) &&
         std::ranges::all_of(parts, [&](Term part) { return is_ground(part) || is_matchable(part); }) &&
         (needed & ~shapes_[list].variables) == 0;
}

bool TriggerChoice::contains(Term whole, Term part) const {
  if (whole.index() <= part.index() || !terms_.is_open(whole)) return whole.positive() == part;
  return std::ranges::any_of(terms_.args(whole), [&](Term arg) { return contains(arg, part); });
}

/// Extends `bindings_` so that the pattern becomes the term.
bool TriggerChoice::generalizes(Term pattern, Term term) {
  if (!terms_.is_open(pattern)) return pattern == term;
  if (terms_.op(pattern) == Op::Variable) {
    const auto known = std::ranges::find(bindings_, pattern, &std::pair<Term, Term>::first);
    if (known != bindings_.end()) return known->second == term;
    bindings_.emplace_back(pattern, term);
    return true;
  }
  return terms_.op(pattern) == terms_.op(term) && terms_.data(pattern) == terms_.data(term) &&
         std::ranges::equal(terms_.args(pattern), terms_.args(term), [&](Term a, Term b) { return generalizes(a, b); });
}

/// Whether an instance would bring in a larger term that the candidate matches.
bool TriggerChoice::loops(Term candidate) {
  return std::ranges::any_of(candidates_, [&](Term other) {
    bindings_.clear();
    if (shapes_[other].size <= shapes_[candidate].size || !generalizes(candidate, other)) return false;
    return std::ranges::any_of(bindings_, [&](const auto& binding) { return shapes_[binding.second].size > 1; });
  });
}

/// Those that have no part in the pool with the same variables.
std::vector<Term> TriggerChoice::smallest(const std::vector<Term>& pool) const {
  std::vector<Term> result;
  for (const Term term : pool) {
    const auto replaces = [&](Term part) {
      return part != term && shapes_[part].variables == shapes_[term].variables && contains(term, part);
    };
    if (std::ranges::none_of(pool, replaces)) result.push_back(term);
  }
  return result;
}

std::vector<Pattern> TriggerChoice::singles(Grade worst, Variables needed, bool avoid_loops) {
  std::vector<Term> pool;
  for (const Term term : candidates_) {
    const Shape shape = shapes_[term];
    if (shape.grade <= worst && shape.variables == needed && (!avoid_loops || !loops(term))) pool.push_back(term);
  }
  std::vector<Pattern> patterns;
  for (const Term term : smallest(pool)) patterns.push_back({term});
  return patterns;
}

/// From each of the first few candidates, greedily adds the one with the most new variables.
std::vector<Pattern> TriggerChoice::joins(Grade worst, Variables needed) {
  std::vector<Term> pool;
  for (const Term term : candidates_) {
    if (shapes_[term].grade <= worst && shapes_[term].variables != needed && !loops(term)) pool.push_back(term);
  }
  pool = smallest(pool);
  std::ranges::stable_sort(pool, std::greater(), [&](Term term) { return std::popcount(shapes_[term].variables); });
  std::vector<Pattern> patterns;
  for (std::size_t seed = 0; seed < std::min(pool.size(), 2 * kMaxJoins) && patterns.size() < kMaxJoins; ++seed) {
    Pattern pattern = {pool[seed]};
    for (Variables have = shapes_[pool[seed]].variables; have != needed; have |= shapes_[pattern.back()].variables) {
      const auto gain = [&](Term term) {
        const Variables own = shapes_[term].variables;
        return std::pair(std::popcount(own & ~have), std::popcount(own & have));
      };
      pattern.push_back(*std::ranges::max_element(pool, {}, gain));
      if (gain(pattern.back()).first == 0 || pattern.size() > kMaxParts) return patterns;
    }
    std::ranges::sort(pattern);
    add_new(patterns, {pattern}, {});
  }
  return patterns;
}

/// The left side, if the body has the form `f(x, y, ...) = t`; else none.
Term TriggerChoice::defined_call(Term body, Variables needed) const {
  if (terms_.op(body) != Op::Equal) return {};
  const auto is_head = [&](Term side) {
    return terms_.op(side) == Op::Call && shapes_[side].variables == needed && shapes_[side].grade == Grade::Plain &&
           terms_.args(side).size() == static_cast<std::size_t>(std::popcount(needed)) &&
           shapes_[side].size == terms_.args(side).size() + 1;
  };
  const Term left = terms_.arg(body, 0);
  const Term right = terms_.arg(body, 1);
  return is_head(left) == is_head(right) ? Term() : (is_head(left) ? left : right).positive();
}

Triggers TriggerChoice::choose(Term body, Term given, Term excluded) {
  shapes_.clear_scope();
  candidates_.clear();
  inner_.clear();
  survey(body);
  const Variables needed = shapes_[body].variables;
  for (std::size_t next = 0; next < std::min(inner_.size(), kMaxInnerQuantifiers); ++next) {
    std::vector<Term> wildcards;
    for (const Term variable : variables_of(terms_, inner_[next])) {
      wildcards.push_back(terms_.make(Op::Variable, terms_.sort(variable), {}, kWildcard));
    }
    survey(substitution_.open(body_of(terms_, inner_[next]), wildcards));
  }
  for (const Term term : excluded.valid() ? terms_.args(excluded) : std::span<const Term>()) {
    std::erase(candidates_, term.positive());
  }
  Triggers triggers;
  if (needed == 0) return triggers;
  if (given.valid()) {
    const std::size_t own = candidates_.size();
    survey(given);
    candidates_.resize(own);
    for (const Term list : terms_.args(given)) {
      if (!is_usable(list, needed)) continue;
      Pattern& pattern = triggers.first.emplace_back();
      for (const Term part : terms_.args(list)) {
        if (terms_.is_open(part)) pattern.push_back(part.positive());
      }
    }
    triggers.are_given = !triggers.first.empty();
  } else if (const Term call = defined_call(body, needed); call.valid()) {
    triggers.first.push_back({call});
    const auto is_same_symbol = [&](Term term) {
      return terms_.op(term) == Op::Call && terms_.data(term) == terms_.data(call);
    };
    triggers.unfolds = std::ranges::count_if(candidates_, is_same_symbol) == 1;
    // Other axioms may speak of the function where the goal has only its meaning.
    if (terms_.sort(call) != Sort::Bool) add_new(triggers.first, singles(Grade::Plain, needed, true), {});
  }
  const auto offer = [&](std::vector<Pattern> patterns, std::size_t most_first) {
    if (triggers.first.empty())
      triggers.first.assign(patterns.begin(),
                            patterns.begin() + static_cast<std::ptrdiff_t>(std::min(patterns.size(), most_first)));
    add_new(triggers.reserve, std::move(patterns), triggers.first);
  };
  offer(singles(Grade::Plain, needed, true), SIZE_MAX);
  if (triggers.first.empty() || std::popcount(needed) > 1) offer(joins(Grade::Plain, needed), 1);
  offer(singles(Grade::Awkward, needed, true), SIZE_MAX);
  offer(singles(Grade::Awkward, needed, false), SIZE_MAX);
  if (triggers.first.empty()) offer(joins(Grade::Awkward, needed), 1);
  return triggers;
}

}  // namespace probant::quantifiers
