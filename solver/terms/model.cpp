#include "solver/terms/model.hpp"

#include "solver/terms/composite.hpp"
#include "solver/terms/fold.hpp"
#include "solver/terms/walk.hpp"

namespace probant {

void Model::clear() {
  entries_.clear();
  universe_ = Universe(*terms_);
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
  copy.universe_ = universe_;
  return copy;
}

Term Model::evaluate_loosely(Term term) {
  walk_up(
      *terms_, term, stack_, [&](Term part) { return values_[part].valid(); },
      [&](Term part) { values_.set(part, evaluate_step(part)); });
  return values_[term] ^ term.negated();
}

/// None where the value is left open.
Term Model::evaluate_composite(Term term) {
  switch (terms_->op(term)) {
    case Op::Select: return universe_.read(args_[0], args_[1]);
    case Op::Field: return own_field(*terms_, term, args_[0]);
    case Op::ArrayDiff: return {};
    default: return terms_->rebuild(term, args_);
  }
}

Term Model::evaluate_step(Term term) {
  args_.clear();
  for (const Term arg : terms_->args(term)) args_.push_back(values_[arg] ^ arg.negated());
  const Op op = terms_->op(term);
  for (std::size_t i = op == Op::Select || op == Op::Store ? 1 : 0; i < args_.size() && op != Op::Ite; ++i) {
    args_[i] = universe_.canonical(args_[i]);
  }
  const Term fixed = is_composite(op) ? evaluate_composite(term) : fold(*terms_, term, args_);
  if (fixed.valid()) return fixed;
  const Term point = terms_->find(terms_->op(term), terms_->sort(term), args_, terms_->data(term));
  return point.valid() && values_[point].valid() ? values_[point] : default_value(terms_->sort(term));
}

}  // namespace probant
