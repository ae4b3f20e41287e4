#include "solver/terms/model.hpp"

#include "solver/terms/evaluation.hpp"
#include "solver/terms/operators.hpp"
#include "solver/terms/walk.hpp"
#include "solver/theories/floats/semantics.hpp"
#include "solver/theories/strings/semantics.hpp"

namespace probant {

void Model::clear() {
  work_ = 0;
  max_work_ = kMaxWork;
  groups_.clear();
  places_.clear();
  refutations_.clear();
  entries_.clear();
  universe_ = Universe(*terms_);
  values_.clear_scope();
}

void Model::set(Term point, Term value) {
  if (values_[point].valid()) return;
  values_.set(point, value);
  entries_.push_back({point, value});
}

void Model::define(DefinitionGroup group) {
  for (std::size_t place = 0; place < group.size(); ++place) {
    places_[defined_symbol(*terms_, group[place])] = {groups_.size(), place};
    values_.set(equation_of(*terms_, group[place]), kTrue);
  }
  groups_.push_back(std::move(group));
}

void Model::prove(Term formula, proof::Nested refutation) {
  values_.set(formula, truth(!formula.negated()));
  refutations_.push_back(std::move(refutation));
}

const TermDefinition* Model::definition(Symbol function) const {
  const auto found = places_.find(function);
  return found == places_.end() ? nullptr : &groups_[found->second.first][found->second.second];
}

bool Model::is_defined_array(Term result) const {
  if (groups_.empty()) return false;
  while (terms_->op(result) == Op::Store) result = terms_->arg(result, 0);
  return terms_->op(result) == Op::Call || terms_->op(result) == Op::Select;
}

Term Model::canonical(Term result) {
  if (is_defined_array(result)) throw NotEvaluable("the model gives an array by a term, which only get-model shows");
  return universe_.canonical(result);
}

void Model::limit_work(std::uint64_t more) { max_work_ = more == 0 ? kMaxWork : std::min(kMaxWork, work_ + more); }

Model Model::entries_only() const {
  Model copy(*terms_);
  copy.entries_ = entries_;
  copy.universe_ = universe_;
  copy.groups_ = groups_;
  copy.refutations_ = refutations_;
  return copy;
}

void Model::drop_entries_from(Symbol first) {
  std::erase_if(entries_, [&](const Entry& entry) {
    return terms_->op(entry.point) == Op::Call && terms_->symbol(entry.point) >= first;
  });
}

Term Model::evaluate_loosely(Term term) {
  if (!is_table()) return evaluate_lazily(*terms_, *this, term);
  walk_up(
      term, stack_, [&](Term part) { return values_[part].valid(); },
      [&](Term part) { return terms_->op(part) == Op::Choice ? std::span<const Term>() : terms_->args(part); },
      [&](Term part) { values_.set(part, evaluate_step(part)); });
  return values_[term] ^ term.negated();
}

void Model::spend_work() {
  terms_->note_work();
  if (++work_ > max_work_) throw NotEvaluable("a quantifier has too many cases to evaluate");
}

Term Model::evaluate_step(Term term) {
  const Op op = terms_->op(term);
  terms_->note_work(1 + terms_->args(term).size());
  if (terms_->is_generic(term) || op == Op::Par) throw NotEvaluable("a sort parameter cannot be evaluated");
  if (terms_->loose(term) > 0) return term;                        // its quantifier evaluates it
  if (op == Op::Choice) return default_value(terms_->sort(term));  // only lemmas have one
  if (op == Op::Forall) return truth(counterexamples(*terms_, *this, term, 1).empty());
  args_.clear();
  for (const Term arg : terms_->args(term)) args_.push_back(values_[arg] ^ arg.negated());
  return apply(term, args_);
}

Term Model::apply(Term term, std::span<Term> args) {
  const Op op = terms_->op(term);
  for (std::size_t i = op == Op::Select || op == Op::Store ? 1 : 0; i < args.size() && op != Op::Ite; ++i) {
    args[i] = canonical(args[i]);
  }
  if (op == Op::Equal && strings::is_language(*terms_, args[0]))
    return truth(strings::are_one_language(*terms_, args[0], args[1]));
  const Term fixed = fold(*terms_, term, args);
  if (fixed.valid()) return fixed;
  const Term point = terms_->find(op, terms_->sort(term), args, terms_->data(term));
  if (point.valid() && values_[point].valid()) return values_[point];
  return op == Op::FpToIeee ? floats::default_nan_bits(*terms_, term) : default_value(terms_->sort(term));
}

}  // namespace probant
