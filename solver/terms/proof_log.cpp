#include "solver/terms/proof_log.hpp"

#include "solver/terms/operators.hpp"
#include "solver/terms/print.hpp"
#include "solver/terms/too_large.hpp"
#include "solver/terms/walk.hpp"

namespace probant {

using proof::Tag;

proof::Literal ProofLog::define(Term root) {
  walk_up(
      terms_, root, stack_, [&](Term term) { return numbers_[term] != 0; },
      [&](Term term) {
        numbers_.set(term, write_term(term));
        if (!scopes_.empty() && term.index() < scopes_.back().table_size) survivors_.push_back(term);
      });
  return numbers_[root];
}

const std::string& ProofLog::spell(Sort sort) {
  if (!spelled_ || spelled_->first != sort) spelled_.emplace(sort, print_sort(terms_, sort));
  return spelled_->second;
}

proof::Literal ProofLog::write_term(Term term) {
  translate(terms_.args(term), args_);
  const OperatorInfo& info = operator_info(terms_.op(term));
  switch (info.step) {
    case TermStep::Apply:
      if (info.code != proof::Operator::Spelled) return writer_->apply(info.code, args_);
      break;
    case TermStep::Call:
      if (!needs_sort(terms_, term)) return writer_->call(terms_.info(terms_.symbol(term)).name, args_);
      break;
    case TermStep::Number: return write_number(term);
    case TermStep::Element: return writer_->element(spell(terms_.sort(term)), terms_.data(term));
    case TermStep::Variable: return writer_->variable(spell(terms_.sort(term)), terms_.data(term));
    case TermStep::Forall: return writer_->binder(Tag::Forall, args_);
    case TermStep::Par: return writer_->binder(Tag::Par, args_);
    case TermStep::Choice: return writer_->choice(args_[0], terms_.data(term));
  }
  return writer_->apply(info.print(terms_, term), args_);
}

proof::Literal ProofLog::write_number(Term number) {
  const Sort sort = terms_.sort(number);
  if (!is_numeric(sort)) return writer_->apply(scalar_sort(terms_.kind(sort))->spell(terms_, number), {});
  return writer_->number(sort == Sort::Int ? Tag::Int : Tag::Real, terms_.number(number).fraction());
}

void ProofLog::translate(Terms terms, std::vector<proof::Literal>& literals) {
  literals.clear();
  for (const Term term : terms) literals.push_back(literal(term));
}

ClauseId ProofLog::assume(Term assertion) { return enabled() ? writer_->assume(literal(assertion)) : kNoClause; }

ClauseId ProofLog::rup(Terms clause, Hints hints) {
  if (!enabled()) return kNoClause;
  translate(clause, clause_);
  return writer_->rup(clause_, hints);
}

ClauseId ProofLog::farkas(Terms clause, Hints hints, Span<Rational> multipliers) {
  if (!enabled()) return kNoClause;
  translate(clause, clause_);
  fractions_.clear();
  for (const Rational& multiplier : multipliers) fractions_.push_back(multiplier.fraction());
  return writer_->farkas(clause_, hints, fractions_);
}

ClauseId ProofLog::axiom(Tag rule, Terms clause, Hints hints, Terms parameters) {
  if (!enabled()) return kNoClause;
  translate(clause, clause_);
  translate(parameters, parameters_);
  return writer_->derive(rule, clause_, hints, parameters_);
}

void ProofLog::define_constants(const Model& model) {
  for (const Model::Entry& entry : model.entries()) {
    if (terms_.is_declared_constant(entry.point)) literal(entry.point);
  }
}

/// A certificate cannot go on after half a model, so no limit stops this.
void ProofLog::write(Model& model) {
  if (!enabled()) return;
  const Unwatched unwatched(terms_);
  try {
    write_model_steps(model);
  } catch (const TooLarge&) {
    throw std::bad_alloc();
  }
}

void ProofLog::write(const ModelChanges& changes) {
  if (!enabled()) return;
  begin_model(changes.is_amendment ? Tag::Amend : Tag::LastingModel, changes.domains);
  for (const Model::Entry& entry : changes.entries) write_entry(entry);
  end_entries();
  pop();
  writer_->step(Tag::Sat);
}

void ProofLog::begin_model(Tag tag, const std::map<Sort, std::uint32_t>& domains) {
  writer_->step(tag);
  push();
  scopes_.back().table_size = 0;  // only a model may define an element
  for (const auto& [sort, size] : domains) writer_->domain(spell(sort), size);
  clause_.clear();
}

void ProofLog::write_entry(const Model::Entry& entry) {
  const proof::Literal point = literal(entry.point);
  if (entry.value == kTrue) return clause_.push_back(point);
  writer_->value(point, literal(entry.value));
}

void ProofLog::end_entries() {
  if (!clause_.empty()) writer_->step(Tag::True, clause_);
}

void ProofLog::write_model_steps(Model& model) {
  begin_model(Tag::Model, model.domains());
  for (const Model::Entry& entry : model.entries()) {
    if (entry.value == kTrue || entry.value != model.default_value(terms_.sort(entry.point))) write_entry(entry);
  }
  end_entries();
  // The checker must know that a group descends before it takes it.
  for (const proof::Nested& refutation : model.refutations()) writer_->refute(refutation);
  for (const DefinitionGroup& group : model.groups()) {
    std::vector<Term> fields;
    for (const auto& [head, body, measure] : group) {
      fields.insert(fields.end(), {head, body});
      fields.insert(fields.end(), measure.begin(), measure.end());
    }
    translate(fields, clause_);
    writer_->define(group[0].measure.size(), clause_);
  }
  pop();
  writer_->step(Tag::Sat);
}

void ProofLog::push() {
  scopes_.push_back({enabled() ? writer_->term_count() : 0, kept_.size(), terms_.size(), survivors_.size()});
  numbers_.push();
}

void ProofLog::pop() {
  const Scope scope = scopes_.back();
  scopes_.pop_back();
  for (; kept_.size() > scope.kept; kept_.pop_back()) release(kept_.back());
  if (enabled()) writer_->set_term_count(scope.terms);
  numbers_.pop();
  std::erase_if(recurring_, [&](Term term) { return term.index() >= scope.table_size; });
  for (const Term term : std::span(survivors_).subspan(scope.survivors)) {
    if (lost_[term] != 0) recurring_.push_back(term);
    lost_.set(term, 1);
  }
  survivors_.resize(scope.survivors);
}

void ProofLog::define_recurring() {
  for (const Term term : recurring_) define(term);
  recurring_.clear();
}

void ProofLog::rewind() {
  if (enabled() && writer_->rewind()) numbers_ = TermMap<proof::Literal>();
}

}  // namespace probant
