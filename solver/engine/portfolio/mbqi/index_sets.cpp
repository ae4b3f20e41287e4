#include "solver/engine/portfolio/mbqi/index_sets.hpp"

#include <algorithm>

#include "solver/terms/bitvector.hpp"
#include "solver/terms/replacement.hpp"

namespace probant::mbqi {

namespace {

bool is_comparison(Op op) { return op == Op::Equal || op == Op::LessEqual || op == Op::BvLessEqual; }

}  // namespace

Term shifted(TermTable& terms, Term term, int offset) {
  Words words(terms);
  if (offset != 0 && words.is_word(term))
    return words.apply(Op::BvAdd, {term, words.constant(offset, words.width(term))});
  if (offset == 0 || terms.sort(term) != Sort::Int) return term;
  if (terms.is_number(term)) return terms.make_number(terms.number(term) + offset, Sort::Int);
  return terms.add({term, terms.make_number(offset, Sort::Int)});
}

IndexSets::Class IndexSets::new_class(bool has_place) {
  nodes_.push_back({static_cast<Class>(nodes_.size()), has_place});
  return nodes_.back().parent;
}

IndexSets::Class IndexSets::place(std::uint32_t function, std::uint32_t position) {
  const auto [found, is_new] = places_.try_emplace({function, position});
  if (is_new) found->second = new_class(true);
  return found->second;
}

IndexSets::Class IndexSets::find(Class member) {
  while (nodes_[member].parent != member) member = nodes_[member].parent = nodes_[nodes_[member].parent].parent;
  return member;
}

void IndexSets::unite(Class first, Class second) {
  first = find(first);
  second = find(second);
  if (first == second) return;
  if (nodes_[first].terms.size() < nodes_[second].terms.size()) std::swap(first, second);
  nodes_[second].parent = first;
  nodes_[first].has_place = nodes_[first].has_place || nodes_[second].has_place;
  for (const Term term : std::exchange(nodes_[second].terms, {})) {
    members_.erase({second, term});
    add_term(first, term);
  }
}

void IndexSets::add_term(Class member, Term term, int offset) {
  if (terms_.has_quantifier(term)) return;
  term = shifted(terms_, term, offset);
  if (members_.emplace(find(member), term).second) nodes_[find(member)].terms.push_back(term);
}

void IndexSets::add_application(Term application) {
  const auto args = terms_.args(application);
  if (terms_.op(application) == Op::Call) {
    for (std::uint32_t position = 0; position < args.size(); ++position)
      add_term(place(terms_.data(application), position), args[position]);
    return;
  }
  const Class indices = index_class(terms_.sort(args[0]));
  add_term(indices, args[1]);
  // No other index may take after one that is written.
  if (terms_.op(application) != Op::Store) return;
  for (const int offset : {1, -1}) add_term(indices, args[1], offset);
}

void IndexSets::read_argument(Shape& shape, Term arg, Class own) {
  if (is_ground(arg)) return add_term(own, arg);
  shape.has_functions = true;
  if (terms_.op(arg) == Op::Variable) return unite(shape.variables[terms_.data(arg)].own, own);
  if (terms_.op(arg) != Op::Call && terms_.sort(arg) != Sort::Bool) shape.is_in_fragment = false;
}

void IndexSets::read_part(Shape& shape, Term part) {
  const auto args = terms_.args(part);
  const Op op = terms_.op(part);
  if (op == Op::Call) {
    functions_.insert(terms_.symbol(part));
    for (std::uint32_t position = 0; position < args.size(); ++position)
      read_argument(shape, args[position], place(terms_.data(part), position));
    return;
  }
  if (op == Op::Select) {
    if (!is_ground(args[1])) array_sorts_.insert(terms_.sort(args[0]));
    if (!is_ground(args[1])) read_argument(shape, args[1], index_class(terms_.sort(args[0])));
    return;
  }
  const auto is_variable = [&](Term arg) { return terms_.op(arg) == Op::Variable && terms_.sort(arg) != Sort::Bool; };
  const auto is_simple = [&](Term arg) { return is_variable(arg) || is_ground(arg); };
  if (op == Op::Forall) shape.is_in_fragment = false;
  if (std::ranges::none_of(args, is_variable)) return;
  if (!is_comparison(op) || !std::ranges::all_of(args, is_simple)) shape.is_in_fragment = false;
}

/// A counterexample may need the literal to be true.
void IndexSets::read_guard(Shape& shape, Term literal) {
  const auto args = terms_.args(literal);
  const bool is_equality = terms_.op(literal) == Op::Equal;
  for (const std::uint32_t side : {0U, 1U}) {
    if (terms_.op(args[side]) != Op::Variable) continue;
    const Class own = shape.variables[terms_.data(args[side])].own;
    const Term other = args[1 - side];
    if (terms_.op(other) == Op::Variable) {
      unite(own, shape.variables[terms_.data(other)].own);
      if (literal.negated()) shape.is_in_fragment = false;
    }
    if (!is_ground(other)) continue;
    if (!literal.negated() || is_equality) add_term(own, other);
    if (literal.negated() && (is_equality || side == 0)) add_term(own, other, 1);
    if (literal.negated() && (is_equality || side == 1)) add_term(own, other, -1);
  }
}

void IndexSets::read_guards(Shape& shape) {
  std::set<Term> met;
  for (std::vector<Term> stack{~shape.body}; !stack.empty();) {
    const Term formula = stack.back();
    stack.pop_back();
    if (!terms_.is_open(formula) || !met.insert(formula).second) continue;
    const Op op = terms_.op(formula);
    const auto args = terms_.args(formula);
    if (is_comparison(op) && terms_.sort(args[0]) != Sort::Bool) read_guard(shape, formula);
    for (const Term arg : args) {
      const bool is_monotone = op == Op::Or || op == Op::Forall;
      stack.push_back(arg ^ (is_monotone && formula.negated() && terms_.sort(arg) == Sort::Bool));
      if (!is_monotone && terms_.sort(arg) == Sort::Bool) stack.push_back(~arg);
    }
  }
}

void IndexSets::read_range(Shape& shape) {
  std::set<Term> met;
  for (std::vector<Term> stack{~shape.body}; !stack.empty();) {
    const Term needed = stack.back();
    stack.pop_back();
    if (!met.insert(needed).second) continue;
    const auto args = terms_.args(needed);
    if (terms_.op(needed) == Op::Or && needed.negated()) {
      for (const Term arg : args) stack.push_back(~arg);
    }
    if (terms_.op(needed) != Op::LessEqual || terms_.sort(args[0]) != Sort::Int) continue;
    for (const std::uint32_t side : {0U, 1U}) {
      if (terms_.op(args[side]) != Op::Variable || !is_ground(args[1 - side])) continue;
      Variable& variable = shape.variables[terms_.data(args[side])];
      const bool is_upper = (side == 0) != needed.negated();
      (is_upper ? variable.high : variable.low) = shifted(terms_, args[1 - side],
                                                          !needed.negated() ? 0
                                                          : is_upper        ? -1
                                                                            : 1);
    }
  }
}

const IndexSets::Shape& IndexSets::shape_of(Term forall) {
  const auto [found, is_new] = shapes_.try_emplace(forall);
  Shape& shape = found->second;
  if (!is_new) return shape;
  const Prefix prefix = prefix_of(terms_, forall);
  std::vector<Term> variables;
  for (const Sort sort : prefix.sorts) {
    variables.push_back(terms_.make(Op::Variable, sort, {}, static_cast<std::uint32_t>(variables.size())));
    shape.variables.push_back({variables.back(), new_class(false)});
  }
  shape.body = substitution_.open(prefix.body, variables);
  for (const Term part : subterms(terms_, {shape.body})) {
    if (!is_ground(part)) read_part(shape, part);
  }
  read_guards(shape);
  read_range(shape);
  return shape;
}

}  // namespace probant::mbqi
