// The conclusions of a query (section 8 of proofs/FORMAT.md).
#include "checker/kernel/replay.hpp"

namespace probant::check {

/// Returns whether the step concludes the query.
bool Replay::query_step(Tag tag) {
  Verdicts& verdicts = context_.verdicts;
  const TheoryId theory = tag == Tag::Unsat && verdicts.options.cores ? TheoryId::Cores : step_of(tag).theory;
  if (theory != TheoryId::Core) return context_.theories[theory].query_step(tag, *this);
  if (tag == Tag::Unknown) {
    verdicts.unknown();
  } else if (tag == Tag::Unsat) {
    read_refutation();
    verdicts.unsat("");
  } else {
    require(tag == Tag::Model, "the script is at a query, which needs a conclusion");
    const std::vector<Term> formulas = context_.script.assertions_and(context_.script.assumptions());
    ModelSteps steps = check_model(formulas, verdicts.replies != nullptr);
    context_.verified_model = {std::move(steps), formulas, context_.script.assertions().size()};
    verdicts.sat();
  }
  return true;
}

Replay::Refutation Replay::read_refutation() {
  const Script& script = context_.script;
  const u32 number = in_.clause();
  const TermSpan clause = clauses_[number];
  std::vector<Term> assumed(script.assumptions().begin(), script.assumptions().end());
  std::ranges::sort(assumed);
  for (const Term literal : clause) {
    const Term denied = negate(literal);
    const bool is_asserted =
        script.find_assertion(denied, false) != nullptr || script.find_assertion(denied, true) != nullptr;
    require(denied == kTrue || is_asserted || std::ranges::binary_search(assumed, denied),
            "a literal is not the negation of an assertion or assumption");
  }
  return {clause, origins_[number].named, origins_[number].rests_on == query_level()};
}

/// Reads a model after its first step, and requires that it makes the formulas true. If it `keeps_terms`, those of its
/// steps stay until their scope ends. Their numbers do not, so no later step has them.
ModelSteps Replay::check_model(TermSpan formulas, bool keeps_terms) {
  model_.clear();  // of a lasting one
  u32 nodes = context_.terms.size();
  read_model(model_);
  if (keeps_terms) nodes = context_.terms.size();
  for (const Term formula : formulas) {
    require(model_.evaluate(formula) == kTrue, "the model makes an assertion or assumption false");
  }
  context_.terms.truncate(nodes);
  context_.theories.forget();
  return model_.clear();
}

}  // namespace probant::check
