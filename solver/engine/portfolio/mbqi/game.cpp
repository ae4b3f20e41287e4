#include "solver/engine/portfolio/mbqi/game.hpp"

#include <algorithm>
#include <set>

#include "solver/engine/portfolio/mbqi/implicant.hpp"
#include "solver/terms/replacement.hpp"

namespace probant::mbqi {

namespace {

constexpr std::size_t kMaxAlternations = 200;  // it recurses over them
constexpr int kMaxOtherReasons = 8;            // projections for one reason, outside linear arithmetic
constexpr std::uint64_t kStepsOfCheck = 16;
constexpr std::size_t kPartsInStep = 4;

bool is_linear(const TermTable& terms, const LinearForms& forms, Term term) {
  if (terms.sort(term) != Sort::Bool && !is_numeric(terms.sort(term))) return false;
  const Op op = terms.op(term);
  if (op == Op::IntDivide || op == Op::Modulo) return terms.is_number(terms.arg(term, 1));
  return (op != Op::Multiply && op != Op::Divide) || !forms.is_leaf(term);
}

}  // namespace

Term Game::is_element(Term variable) {
  const Sort sort = terms_.sort(variable);
  std::vector<Term> cases;
  for (std::uint32_t index = 0; index < std::max(sizes_.contains(sort) ? sizes_.at(sort) : 0, 1U); ++index)
    cases.push_back(terms_.equal(variable, terms_.make(Op::Element, sort, {}, index)));
  return terms_.make_or(cases);
}

Game::Node& Game::node_of(Term forall) {
  if (const auto known = nodes_.find(forall); known != nodes_.end()) return known->second;
  const auto new_constant = [&](Sort sort) { return terms_.call(terms_.declare("@game", {}, sort), {}); };
  Node node;
  for (const Term part : subterms(terms_, {forall})) {
    if (terms_.is_declared_constant(part)) node.constants.push_back(part);
    node.is_linear = node.is_linear && is_linear(terms_, forms_, part);
  }
  const Prefix prefix = prefix_of(terms_, forall);
  std::vector<Term> conjuncts;
  for (const Sort sort : prefix.sorts) {
    node.variables.push_back(new_constant(sort));
    if (terms_.kind(sort) == SortKind::Declared) conjuncts.push_back(is_element(node.variables.back()));
  }
  Replacement abstraction(terms_);
  conjuncts.push_back(abstraction.apply(~substitution_.open(prefix.body, node.variables), [&](Term part) {
    if (terms_.op(part) != Op::Forall) return Term();
    return node.quantifiers.emplace(new_constant(Sort::Bool), part).first->first;
  }));
  node.matrix = terms_.make_and(conjuncts);
  budget_.spend(abstraction.size() / kPartsInStep);
  return nodes_.emplace(forall, std::move(node)).first->second;
}

Engine& Game::engine_of(Node& node) {
  if (!node.engine) {
    budget_.spend(steps_of_new_engine(terms_));
    node.engine = std::make_unique<Engine>(terms_, options_, budget_, nullptr);
    node.engine->assert_formula(node.matrix);
  }
  return *node.engine;
}

std::vector<Term> Game::pin(const Node& node, Model& valuation) {
  std::vector<Term> pins;
  for (const Term constant : node.constants) {
    const Term value = valuation.evaluate(constant);
    pins.push_back(terms_.sort(constant) == Sort::Bool ? constant ^ value.negated() : terms_.equal(constant, value));
  }
  return pins;
}

const Projection* Game::known_refutation(const Node& node, Model& valuation) {
  const auto holds = [&](Term literal) { return valuation.evaluate(literal) == kTrue; };
  const auto found = std::ranges::find_if(
      node.refutations, [&](const Projection& known) { return std::ranges::all_of(known.literals, holds); });
  return found == node.refutations.end() ? nullptr : &*found;
}

/// Returns whether it has found a counterexample, which is then the node's last refutation.
bool Game::search(Node& node, Engine& engine, Terms assumptions) {
  Query query;
  query.assumptions.assign(assumptions.begin(), assumptions.end());
  const auto is_proxy = [&](Term literal) { return node.quantifiers.contains(literal.positive()); };
  for (Term lemma;; engine.assert_formula(lemma)) {
    const sat::Result result = budget_.spend(kStepsOfCheck) ? engine.check(query) : sat::Result::Unknown;
    if (result == sat::Result::Unknown) throw Undecided();
    if (result == sat::Result::Unsat) return false;
    Model& model = engine.model();
    const std::vector<Term> needed = implicant(terms_, model, {node.matrix}, is_proxy);
    std::vector<Term> literals;
    lemma = Term();
    for (auto literal = needed.begin(); literal != needed.end() && !lemma.valid(); ++literal) {
      const auto [holds, reason] = is_proxy(*literal) ? decide(node_of(node.quantifiers.at(literal->positive())), model)
                                                      : Verdict{!literal->negated(), {*literal}};
      literals.insert(literals.end(), reason.begin(), reason.end());
      if (holds == literal->negated()) lemma = terms_.make_or({~terms_.make_and(reason), ~*literal});
    }
    budget_.spend(literals.size());
    if (lemma.valid()) continue;
    node.refutations.push_back(project(terms_, forms_, model, node.variables, literals));
    return true;
  }
}

Game::Verdict Game::decide(Node& node, Model& valuation) {
  if (const Projection* known = known_refutation(node, valuation)) return {false, known->literals};
  if (++depth_ > kMaxAlternations) throw Undecided();
  Engine& engine = engine_of(node);
  const auto core_of = [&](Terms assumed) {
    std::vector<Term> core;
    for (const std::uint32_t position : engine.core().assumptions) core.push_back(assumed[position]);
    return core;
  };
  const std::vector<Term> pins = pin(node, valuation);
  Verdict verdict{!search(node, engine, pins), {}};
  verdict.reason = verdict.holds ? core_of(pins) : node.refutations.back().literals;
  // A wider reason than the values themselves: some literal of each counterexample that there is fails here.
  std::vector<Term> denials;
  std::size_t denied = 0;
  for (int tries = 0; verdict.holds && !verdict.reason.empty() && (node.is_linear || tries < kMaxOtherReasons);
       ++tries) {
    for (; denied < node.refutations.size(); ++denied) {
      const std::vector<Term>& literals = node.refutations[denied].literals;
      if (std::ranges::any_of(literals, [&](Term literal) { return std::ranges::count(denials, ~literal) > 0; }))
        continue;
      const auto failing =
          std::ranges::find(literals, kFalse, [&](Term literal) { return valuation.evaluate(literal); });
      if (failing == literals.end()) throw Undecided();  // by a value that the standard leaves open
      denials.push_back(~*failing);
    }
    if (search(node, engine, denials)) continue;
    verdict.reason = core_of(denials);
    break;
  }
  --depth_;
  return verdict;
}

const Projection* Game::refute(Term forall, Model& valuation) {
  depth_ = 0;
  Node& node = node_of(forall);
  if (const Projection* known = known_refutation(node, valuation)) return known;
  const std::vector<Term> pins = pin(node, valuation);
  if (node.is_linear || !node.quantifiers.empty())
    return search(node, engine_of(node), pins) ? &node.refutations.back() : nullptr;
  // With the values put in, products become linear and circuits small.
  budget_.spend(steps_of_new_engine(terms_));
  Engine engine(terms_, options_, budget_, nullptr);
  for (const Term equation : pins) engine.assert_formula(equation);
  engine.assert_formula(node.matrix);
  return search(node, engine, {}) ? &node.refutations.back() : nullptr;
}

}  // namespace probant::mbqi
