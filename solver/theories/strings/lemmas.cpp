#include "solver/theories/strings/lemmas.hpp"

#include <algorithm>

namespace probant::strings {

bool Lemmas::add(Term formula, ClauseId unit) {
  if (has(formula)) {
    context.proof.release(unit);
    return false;
  }
  added_.set(formula, added_[formula] | sign_bit(formula));
  context.assert_lemma(formula, unit);
  ++count_;
  return true;
}

bool Lemmas::prefer(Term literal) {
  if (context.find_literal(literal).valid()) return false;
  context.sat.set_phase(context.literal(literal));
  ++count_;
  return true;
}

void Derivation::add_step(ClauseId step) {
  steps_.push_back(step);
  hints_.emplace_back(step);
}

void Derivation::suppose(Term literal) {
  terms_.note_work(clause_.size() / 16);
  if (std::ranges::find(clause_, ~literal) == clause_.end()) clause_.push_back(~literal);
}

void Derivation::equate(Term first, Term second) {
  if (first == second) return;
  const EGraph& graph = lemmas_.context.graph();
  sat::Lemma reason;
  lemmas_.explainer.explain_equal(graph.find(first), graph.find(second), reason);
  for (const Lit lit : reason.literals) suppose(~lemmas_.context.term(lit));
  add_step(reason.id);
}

void Derivation::use(const Axiom& axiom) {
  add_step(axiom.log(proof_));
  if (terms_.op(axiom.formula) == Op::Or) hints_.push_back(proof_.definition(axiom.formula));
}

Term Derivation::simplified(Term sum) {
  LinearForms& forms = lemmas_.context.forms;
  const LinearForm form = forms.form(sum);
  const Term result = forms.make_term(form.monomials, form.constant, Sort::Int);
  if (result != sum) use({proof::Tag::Polynomial, terms_.equal(sum, result), sum, result});
  return result;
}

void Derivation::conclude(Term literal) {
  clause_.push_back(literal);
  const ClauseId step = proof_.congruence(clause_, hints_, pairs_);
  clause_.pop_back();
  add_step(step);
}

bool Derivation::finish(ClauseId refutation) {
  steps_.push_back(refutation);
  const Term formula = terms_.make_or(clause_);
  hints_.clear();
  if (clause_.size() > 1) hints_.push_back(proof_.definition(formula));
  hints_.emplace_back(refutation);
  const ClauseId unit = proof_.rup({formula}, hints_);
  proof_.release_all(steps_);
  return lemmas_.add(formula, unit);
}

}  // namespace probant::strings
