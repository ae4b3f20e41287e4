#include "checker/model.hpp"

#include "checker/rules.hpp"

namespace probant::check {

namespace {

/// Whether the standard leaves open the value of this application on values.
bool is_left_open(const Terms& terms, Op op, TermSpan args) {
  return op == Op::Call || ((op == Op::Divide || op == Op::Div || op == Op::Mod) && terms.is_zero(args[1]));
}

/// Rounds so that the remainder is not negative.
Number euclidean_quotient(const Number& a, const Number& b) {
  return b.sign() > 0 ? (a / b).floor() : -(a / -b).floor();
}

Number compute_number(const Terms& terms, Op op, TermSpan args) {
  Number result = terms.value(args[0]);
  if (op == Op::ToInt) return result.floor();
  if (op == Op::Subtract && args.size() == 1) return -result;
  for (const Term argument : args.subspan(1)) {
    const Number& b = terms.value(argument);
    if (op == Op::Add) result = result + b;
    if (op == Op::Subtract) result = result - b;
    if (op == Op::Multiply) result = result * b;
    if (op == Op::Divide) result = result / b;
    if (op == Op::Div) result = euclidean_quotient(result, b);
    if (op == Op::Mod) result = result - b * euclidean_quotient(result, b);
  }
  return result;
}

/// The value of the operator of `term` on the values `args`, which the standard must not leave open.
Term compute(Terms& terms, Term term, std::span<Term> args) {
  switch (const Op op = terms[term].op) {
    case Op::Or: return boolean(std::ranges::find(args, kTrue) != args.end());
    case Op::Equal: return boolean(args[0] == args[1]);
    case Op::Ite: return args[0] == kTrue ? args[1] : args[2];
    case Op::Distinct: std::ranges::sort(args); return boolean(std::ranges::adjacent_find(args) == args.end());
    case Op::LessEqual: return boolean((terms.value(args[0]) - terms.value(args[1])).sign() <= 0);
    case Op::Add:
    case Op::Subtract:
    case Op::Multiply:
    case Op::Divide:
    case Op::Div:
    case Op::Mod:
    case Op::ToInt:
    case Op::ToReal: return terms.number(terms.sort(term), compute_number(terms, op, args));
    default: refuse("a term cannot be evaluated");
  }
}

bool is_applied_to_values(const Terms& terms, Term term) {
  return terms.is_application(term) && std::ranges::all_of(terms.args(term), [&](Term a) { return terms.is_value(a); });
}

}  // namespace

void offer_evaluate(const Context& context, TermSpan parameters) {
  require_count(parameters, 2);
  Terms& terms = context.terms;
  const Term t = parameters[0];
  require(is_applied_to_values(terms, t), "the term is not an operator applied to constants");
  std::vector<Term> args(terms.args(t).begin(), terms.args(t).end());
  require(!is_left_open(terms, terms[t].op, args), "the value depends on the model");
  require((compute(terms, t, args) ^ sign_of(t)) == parameters[1], "the term has another value");
  context.offer({context.build(Op::Equal, t, parameters[1])});
}

void Model::set_domain(Sort sort, u64 size) {
  require(terms_.is(sort, Op::DeclaredSort), "not a declared sort");
  require(!domains_.has(sort), "the size of the sort is already fixed");
  require(size > 0 && size < kNone, "a sort must have from 1 to 2^32 - 2 elements");
  domains_.set(sort, static_cast<u32>(size));
}

Term Model::element(Sort sort, u64 index) {
  if (!domains_.has(sort)) set_domain(sort, 1);
  require(index < domains_[sort], "the element is outside its sort");
  return terms_.make(Op::Element, sort, static_cast<u32>(index));
}

void Model::set_value(Term point, Term value) {
  require(sign_of(point) == 0 && is_applied_to_values(terms_, point), "the point is not a function applied to values");
  require(is_left_open(terms_, terms_[point].op, terms_.args(point)), "the theory fixes the value at this point");
  require(terms_.is_value(value) && terms_.sort(value) == terms_.sort(point), "not a value of the point's sort");
  require(!points_.has(point), "a point is given twice");
  points_.set(point, value);
}

Term Model::default_value(Sort sort) {
  if (sort == kBool) return kFalse;
  return sort == kInt || sort == kReal ? terms_.number(sort, 0) : element(sort, 0);
}

Term Model::evaluate(Term root) {
  const auto known = [&](Term term) { return terms_.is_value(term) ? term : points_[term]; };
  return terms_.transform(root, values_, known, [&](Term term, std::span<Term> args) {
    const Node node = terms_[term];
    if (!is_left_open(terms_, node.op, args)) return compute(terms_, term, args);
    const Term point = terms_.make(node.op, node.sort, node.data, args);
    return points_.has(point) ? points_[point] : default_value(node.sort);
  });
}

void Model::clear() {
  domains_.clear();
  points_.clear();
  values_.clear();
}

}  // namespace probant::check
