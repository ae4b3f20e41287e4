// A small DPLL search with look-ahead, over the input's own connectives and the lemmas.
//
// It finds what it wants because the certificate's other steps are resolution, which needs nothing else. Of each branch
// it keeps the deductions that the contradiction rests on, and a case that was not used takes the place of its split.
#include "solver/tools/explain/cases.hpp"

#include <algorithm>
#include <map>

namespace probant::tools::explain {

namespace {

constexpr std::size_t kMaxCaseDepth = 40;
constexpr std::size_t kMaxCases = 600;
constexpr std::uint64_t kMaxWork = 30'000'000;  // literals looked at
constexpr double kCostOfACase = 0.01;
constexpr double kCostOfAnAtomSplit = 0.2;  // a reader prefers the cases that the input names

}  // namespace

CaseAnalysis::CaseAnalysis(const TermTable& terms, const std::vector<Term>& given, const std::vector<Lemma>& lemmas)
    : terms_(terms), lemmas_(lemmas), met_(terms.size()), rules_with_(2 * terms.size()), true_(2 * terms.size()) {
  for (std::size_t i = 0; i < given.size(); ++i) rules_.push_back({Rule::Kind::Given, i, {given[i]}});
  for (const Term formula : given) add_connectives(formula);
  for (std::size_t i = 0; i < lemmas.size(); ++i) {
    Rule rule{Rule::Kind::Lemma, i, {}};
    for (const Term fact : lemmas[i].facts) {
      rule.literals.push_back(~fact);
      add_connectives(fact);
    }
    rules_.push_back(std::move(rule));
  }
  for (const Rule& rule : rules_) {
    for (const Term literal : rule.literals) rules_with_[literal.code()].push_back(&rule);
  }
}

void CaseAnalysis::add_connectives(Term root) {
  for (std::vector<Term> pending = {root}; !pending.empty();) {
    const Term term = pending.back().positive();
    pending.pop_back();
    if (met_[term.index()]) continue;
    met_[term.index()] = true;
    formulas_.push_back(term);
    std::vector<std::vector<Term>> clauses = defining_clauses(terms_, term);
    if (!clauses.empty()) pending.insert(pending.end(), terms_.args(term).rbegin(), terms_.args(term).rend());
    for (std::vector<Term>& clause : clauses) rules_.push_back({Rule::Kind::Connective, 0, std::move(clause)});
  }
}

void CaseAnalysis::assign(Term literal, const Rule* rule) {
  true_[literal.code()] = true;
  trail_.push_back({literal, rule});
}

void CaseAnalysis::undo(std::size_t size) {
  for (; trail_.size() > size; trail_.pop_back()) true_[trail_.back().fact.code()] = false;
}

/// Returns the rule if it is broken.
const Rule* CaseAnalysis::visit(const Rule& rule) {
  Term open;
  for (const Term literal : rule.literals) {
    ++work_;
    if (is_true(~literal) || literal == open) continue;
    if (open.valid() || is_true(literal)) return nullptr;
    open = literal;
  }
  if (!open.valid()) return &rule;
  if (allows_indirect_ || rule.kind != Rule::Kind::Lemma || !lemmas_[rule.source].is_indirect_for(~open))
    assign(open, &rule);
  return nullptr;
}

/// A lemma waits until the connectives have nothing more to say. So it rather ends a case than starts an aside.
const Rule* CaseAnalysis::propagate(std::size_t from) {
  for (std::size_t plain = from, theory = from; theory < trail_.size();) {
    const bool is_turn_of_theory = plain == trail_.size();
    const Term fact = trail_[is_turn_of_theory ? theory++ : plain++].fact;
    for (const Rule* rule : rules_with_[(~fact).code()]) {
      const bool is_theory = rule->kind == Rule::Kind::Lemma && !lemmas_[rule->source].restates;
      if (is_theory == is_turn_of_theory && visit(*rule) != nullptr) return rule;
    }
  }
  return nullptr;
}

/// A guess at the size of the case: 0 if it ends at once.
double CaseAnalysis::promise(Term literal) {
  const std::size_t before = trail_.size();
  assign(literal, nullptr);
  const double size = propagate(before) != nullptr ? 0 : 1 + 1 / static_cast<double>(trail_.size() - before);
  undo(before);
  return size + kCostOfACase;
}

std::optional<CaseAnalysis::Split> CaseAnalysis::choose_split() {
  std::optional<Split> best;
  double least = 0;
  std::map<Term, double> promises;
  for (const Term formula : formulas_) {
    if (++work_ > kMaxWork) return std::nullopt;
    Split split;
    if (is_open(formula)) split.cases = {formula, ~formula};
    if (terms_.op(formula) == Op::Or && is_true(formula)) {
      if (std::ranges::any_of(terms_.args(formula), [&](Term arg) { return is_true(arg); })) continue;
      split.grounds = {formula};
      for (const Term arg : terms_.args(formula))
        is_open(arg) ? split.cases.push_back(arg) : split.grounds.push_back(~arg);
    }
    double cost = split.grounds.empty() ? kCostOfAnAtomSplit : 0;
    for (const Term literal : split.cases) {
      if (!promises.contains(literal)) promises[literal] = promise(literal);
      cost += promises[literal];
    }
    if (split.cases.empty() || (best && cost >= least)) continue;
    // The short cases first, so that the long one can go on without them.
    std::ranges::stable_sort(split.cases, {}, [&](Term literal) { return promises[literal] > 1; });
    best = std::move(split);
    least = cost;
  }
  return best;
}

/// The trail from `from` on is this argument's own. `needs` gets the earlier facts that it uses.
bool CaseAnalysis::refute(Argument& argument, std::size_t from, std::size_t depth, Needs& needs) {
  if (argument.contradiction == nullptr) argument.contradiction = propagate(from);
  if (argument.contradiction != nullptr) {
    for (const Term literal : argument.contradiction->literals) needs[(~literal).code()] = true;
  } else if (depth == kMaxCaseDepth || !refute_cases(argument, depth, needs)) {
    return false;
  }
  for (std::size_t position = trail_.size(); position-- > from;) {
    const auto [fact, rule] = trail_[position];
    if (rule == nullptr || !needs[fact.code()]) continue;
    needs[fact.code()] = false;
    argument.deductions.insert(argument.deductions.begin(), trail_[position]);
    for (const Term literal : rule->literals) needs[(~literal).code()] = needs[(~literal).code()] || literal != fact;
  }
  return true;
}

bool CaseAnalysis::refute_cases(Argument& argument, std::size_t depth, Needs& needs) {
  const std::optional<Split> split = choose_split();
  if (!split) return false;
  argument.grounds = split->grounds;
  for (const Term ground : split->grounds) needs[ground.code()] = true;
  for (const Term supposed : split->cases) {
    const std::size_t before = trail_.size();
    Argument branch{supposed, {}, nullptr, {}, {}};
    Needs used(needs.size());
    assign(supposed, nullptr);
    if (++cases_ > kMaxCases || !refute(branch, before, depth + 1, used)) return false;
    undo(before);
    if (!used[supposed.code()]) {
      branch.supposed = argument.supposed;
      argument = std::move(branch);
      needs = std::move(used);
      return true;
    }
    used[supposed.code()] = false;
    for (std::size_t code = 0; code < used.size(); ++code) needs[code] = needs[code] || used[code];
    work_ += used.size();
    argument.cases.push_back(std::move(branch));
  }
  return true;
}

/// Of a reader, in steps.
std::size_t CaseAnalysis::effort(const Argument& argument) const {
  std::size_t steps = 1;
  for (const auto& [fact, rule] : argument.deductions) {
    if (rule->kind == Rule::Kind::Connective && fact != rule->literals[0] && rule->literals.size() > 2) ++steps;
    if (rule->kind != Rule::Kind::Lemma || lemmas_[rule->source].restates) continue;
    steps += lemmas_[rule->source].is_indirect_for(~fact) ? 2 : 1;
  }
  for (const Argument& branch : argument.cases) steps += effort(branch);
  return steps;
}

/// Cases read better than steps that suppose the opposite, but there may be many more of them.
std::optional<Argument> CaseAnalysis::find() {
  std::optional<Argument> direct = search(false);
  std::optional<Argument> indirect = search(true);
  return direct && (!indirect || effort(*direct) <= effort(*indirect)) ? std::move(direct) : std::move(indirect);
}

std::optional<Argument> CaseAnalysis::search(bool allows_indirect) {
  allows_indirect_ = allows_indirect;
  work_ = cases_ = 0;
  undo(0);
  Argument argument{};
  assign(kTrue, nullptr);
  for (const Rule& rule : rules_) {
    if (rule.literals.size() <= 1 && argument.contradiction == nullptr) argument.contradiction = visit(rule);
  }
  Needs needs(true_.size());
  return refute(argument, 0, 0, needs) ? std::optional(std::move(argument)) : std::nullopt;
}

}  // namespace probant::tools::explain
