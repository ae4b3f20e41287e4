#include "solver/engine/portfolio/mbqi/prover.hpp"

#include <algorithm>
#include <set>

#include "proofs/bytes.hpp"
#include "solver/engine/portfolio/mbqi/game.hpp"
#include "solver/engine/portfolio/portfolio.hpp"
#include "solver/terms/replacement.hpp"

namespace probant::mbqi {

namespace {

// More work than this on the cases of a quantifier takes longer than a refutation.
constexpr std::uint64_t kWorkOnCases = 1 << 16;

class Recorder final : public proof::Sink {
 public:
  void write(std::span<const std::uint8_t> steps) override { text += proof::as_text(steps); }

  std::string text;
};

}  // namespace

Term try_to_evaluate(Model& model, Term term, std::uint64_t work) {
  model.limit_work(work);
  Term value;
  try {
    value = model.evaluate(term);
  } catch (const NotEvaluable&) {
    value = Term();
  }
  model.limit_work(0);
  return value;
}

std::optional<proof::Nested> Prover::refute(Terms formulas, Span<Instance> instances) {
  Recorder recorder;
  proof::Writer writer(recorder);
  writer.start_supposing();
  budget_.spend(steps_of_new_engine(terms_));
  Engine engine(terms_, options_, budget_, logs_ ? &writer : nullptr);
  for (const Term formula : formulas) engine.assert_formula(formula);
  Portfolio portfolio({terms_, options_, budget_, logs_ ? &writer : nullptr, true, instances});
  Query query;
  query.scheduler = &portfolio;
  if (engine.check(query) != sat::Result::Unsat) {
    if (budget_.exhausted()) throw Undecided();
    return std::nullopt;
  }
  writer.flush();
  return proof::Nested{recorder.text.substr(proof::kBinaryHeader.size()), writer.last_term()};
}

Term Prover::closure(Model& model, Sort sort) {
  const Term variable = terms_.make(Op::Bound, sort, {}, 0);
  std::vector<Term> cases;
  for (std::uint32_t index = 0; index < model.universe().measure(sort).size; ++index)
    cases.push_back(terms_.equal(variable, terms_.make(Op::Element, sort, {}, index)));
  return terms_.make(Op::Forall, Sort::Bool, {variable, terms_.make_or(cases)});
}

/// What the model says of the symbols and sorts that the formula depends on.
std::vector<Term> Prover::facts_about(Model& model, Term formula) {
  std::vector<Term> facts;
  std::set<Term> met;
  std::set<Sort> closed;
  for (std::vector<Term> stack{formula.positive()}; !stack.empty();) {
    const Term term = stack.back();
    stack.pop_back();
    if (!met.insert(term).second) continue;
    const Op op = terms_.op(term);
    const Sort sort = terms_.sort(term);
    const bool may_be_open = op == Op::Call || op == Op::Select || op == Op::Selector || op == Op::Divide ||
                             op == Op::IntDivide || op == Op::Modulo || owner(op) == TheoryId::Floats;
    if (may_be_open && terms_.loose(term) == 0 && !terms_.has_quantifier(term)) {
      if (const Term value = try_to_evaluate(model, term, 0); value.valid()) {
        facts.push_back(sort == Sort::Bool ? term ^ value.negated() : terms_.equal(term, value));
        continue;
      }
    }
    for (const Term arg : terms_.args(term)) stack.push_back(arg.positive());
    if (op == Op::Bound && terms_.kind(sort) == SortKind::Declared && closed.insert(sort).second)
      facts.push_back(closure(model, sort));
    const TermDefinition* definition = op == Op::Call ? model.definition(terms_.symbol(term)) : nullptr;
    if (definition == nullptr || !met.insert(equation_of(terms_, *definition)).second) continue;
    facts.push_back(equation_of(terms_, *definition));
    stack.push_back(definition->body.positive());
  }
  return facts;
}

bool Prover::certify(Model& model, Terms formulas, Span<Instance> witnesses) {
  std::set<Term> met;
  for (std::vector<Term> stack(formulas.rbegin(), formulas.rend()); !stack.empty();) {
    const Term formula = stack.back();
    stack.pop_back();
    if (!met.insert(formula).second) continue;
    if (formula.negated() && terms_.op(formula) == Op::Or) {
      for (const Term arg : terms_.args(formula)) stack.push_back(~arg);
      continue;
    }
    const Term value = try_to_evaluate(model, formula, terms_.has_quantifier(formula) ? kWorkOnCases : 0);
    if (value == kFalse) return false;
    if (value == kTrue) continue;
    std::vector<Term> suppositions = facts_about(model, formula);
    suppositions.insert(suppositions.begin(), ~formula);
    std::vector<Term> parts = subterms(terms_, {formula});
    std::ranges::sort(parts);
    std::vector<Instance> own;
    std::ranges::copy_if(witnesses, std::back_inserter(own),
                         [&](const Instance& witness) { return std::ranges::binary_search(parts, witness.forall); });
    std::optional<proof::Nested> refutation = refute(suppositions, own);
    if (!refutation) return false;
    model.prove(formula, std::move(*refutation));
  }
  return true;
}

}  // namespace probant::mbqi
