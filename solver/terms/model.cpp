#include "solver/terms/model.hpp"

#include "solver/terms/bitvector.hpp"
#include "solver/terms/fold.hpp"
#include "solver/terms/walk.hpp"

namespace probant {

void Model::clear() {
  entries_.clear();
  domains_.clear();
  values_.clear_scope();
}

void Model::set(Term point, Term value) {
  if (values_[point].valid()) return;
  values_.set(point, value);
  entries_.push_back({point, value});
}

Model Model::entries_only() const {
  Model copy(*terms_);
  copy.entries_ = entries_;
  copy.domains_ = domains_;
  return copy;
}

Term Model::new_element(Sort sort) { return terms_->make(Op::Element, sort, {}, domains_[sort]++); }

Term Model::default_value(Sort sort) {
  if (sort == Sort::Bool) return kFalse;
  if (is_bitvector(*terms_, sort)) return terms_->make_number(0, sort);
  return is_numeric(sort) ? terms_->make_number(0, sort) : terms_->make(Op::Element, sort, {}, 0);
}

Term Model::evaluate(Term term) {
  walk_up(
      *terms_, term, stack_, [&](Term part) { return values_[part].valid(); },
      [&](Term part) { values_.set(part, evaluate_step(part)); });
  return values_[term] ^ term.negated();
}

Term Model::evaluate_step(Term term) {
  args_.clear();
  for (const Term arg : terms_->args(term)) args_.push_back(values_[arg] ^ arg.negated());
  if (const Term value = fold(*terms_, term, args_); value.valid()) return value;
  const Term point = terms_->find(terms_->op(term), terms_->sort(term), args_, terms_->data(term));
  return point.valid() && values_[point].valid() ? values_[point] : default_value(terms_->sort(term));
}

}  // namespace probant
