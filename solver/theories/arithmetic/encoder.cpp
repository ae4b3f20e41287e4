#include "solver/theories/arithmetic/encoder.hpp"

#include <algorithm>

#include "solver/theories/arithmetic/division.hpp"

namespace probant::arithmetic {

using proof::Tag;

// Variables.

Variable Encoder::variable_of(Term leaf) {
  if (variables_[leaf] != kNoVariable) return variables_[leaf];
  const Variable variable = constraints_.add_leaf(context_.terms.sort(leaf) == Sort::Int);
  variables_.set(leaf, variable);
  leaves_.resize(variable + 1);
  leaves_[variable] = leaf;
  if (!context_.terms.args(leaf).empty()) undefined_.push_back(leaf);
  return variable;
}

Variable Encoder::variable_of(std::span<const Monomial> sum) {
  if (sum.size() == 1) return variable_of(sum[0].leaf);
  Sum summands;
  summands.reserve(sum.size());
  for (const auto& [leaf, coefficient] : sum) summands.push_back({variable_of(leaf), coefficient});
  return constraints_.add_sum(std::move(summands));
}

Sum Encoder::add_leaves(std::span<const Monomial> monomials) {
  Sum sum;
  for (const auto& [leaf, coefficient] : monomials) sum.push_back({variable_of(leaf), coefficient});
  define_new_leaves();
  return sum;
}

void Encoder::define_new_leaves() {
  while (!undefined_.empty()) {
    const Term leaf = undefined_.back();
    undefined_.pop_back();
    define(leaf);
  }
}

void Encoder::define(Term leaf) {
  TermTable& terms = context_.terms;
  const std::span<const Term> args = terms.args(leaf);
  switch (terms.op(leaf)) {
    case Op::Ite: {
      const Lit condition = context_.literal(args[0]);
      context_.watch(condition.var(), TheoryId::Arithmetic);
      new_ites_.push_back(constraints_.atom_count());
      add_equality({.left = leaf, .right = args[1], .selected = true}, condition);
      add_equality({.left = leaf, .right = args[2], .selected = true}, ~condition);
      return;
    }
    case Op::ToInt: return define_floor(context_, leaf);
    case Op::Divide: define_quotient(context_, leaf); break;
    case Op::IntDivide: define_integer_quotient(context_, leaf); break;
    case Op::Modulo: variable_of(terms.make(Op::IntDivide, Sort::Int, args)); break;
    case Op::Multiply: products_.push_back(leaf); return context_.share(leaf);
    default: return context_.share(leaf);
  }
  // A division by zero is some function of the dividend.
  if (!terms.is_number(args[1]) || terms.number(args[1]).is_zero()) context_.share(leaf);
}

// Atoms.

void Encoder::add_atom(Term atom, Lit lit) {
  context_.watch(lit.var(), TheoryId::Arithmetic);
  if (context_.terms.op(atom) == Op::Equal) {
    add_equality({context_.terms.arg(atom, 0), context_.terms.arg(atom, 1)}, lit);
  } else {
    add_inequality(atom, lit);
  }
  define_new_leaves();
}

void Encoder::link(AtomId atom, Lit lit, bool needs_split) {
  if (lit.var() >= first_atoms_.size()) first_atoms_.resize(2 * std::size_t{lit.var()} + 1, kNoAtom);
  links_.push_back({std::exchange(first_atoms_[lit.var()], atom), needs_split});
}

void Encoder::add_inequality(Term atom, Lit lit) {
  Comparison meaning = context_.forms.compare(context_.terms.arg(atom, 0), context_.terms.arg(atom, 1));
  if (meaning.sum.empty()) {
    const Term unit = atom ^ (meaning.bound.sign() < 0);
    return context_.add_lemma({unit}, context_.proof.farkas({unit}, {}, {1}));
  }
  const DeltaRational limit(std::move(meaning.bound), meaning.upper ? 0 : -1);
  link(constraints_.add_inequality(variable_of(meaning.sum), limit, lit ^ !meaning.upper), lit, false);
}

void Encoder::add_equality(Equation equation, Lit lit) {
  const Comparison meaning = context_.forms.compare(equation.left, equation.right);
  // The difference between an `ite` and a branch can take any value of their sort, so only an `=` is decided here.
  if (meaning.sum.empty() || (meaning.integral && !meaning.bound.is_integer())) {
    return decide_equality(equation, lit, meaning);
  }
  equation.rises = meaning.upper;
  const AtomId atom = constraints_.add_equality(variable_of(meaning.sum), meaning.bound, lit);
  lemmas_.add_equation(atom, equation);
  link(atom, lit, !equation.selected);
}

/// For sides that always differ by the same, or whose difference is an integer plus a fraction.
void Encoder::decide_equality(const Equation& equation, Lit lit, const Comparison& meaning) {
  ProofLog& log = context_.proof;
  const Term atom = context_.term(lit);
  const Term below = equation.side(context_.terms, true);
  const Term above = equation.side(context_.terms, false);
  const int sign = meaning.bound.sign();
  ClauseId first = kNoClause;
  ClauseId second = kNoClause;
  if (!meaning.sum.empty()) {
    first = log.axiom(Tag::Antisymmetry, {~atom, below}, {}, {equation.left, equation.right});
    second = log.farkas({~below, ~above}, {}, {1, 1});
  } else if (sign != 0) {
    first = log.farkas({sign < 0 ? ~below : ~above}, {}, {1});
  } else {
    first = log.farkas({below}, {}, {1});
    second = log.farkas({above}, {}, {1});
  }
  const Term unit = atom ^ (sign != 0);
  context_.add_lemma({unit}, log.axiom(Tag::Antisymmetry, {unit}, {first, second}, {equation.left, equation.right}));
  log.release_all({first, second});
}

std::vector<Monomial> Encoder::monomials_of(const Sum& sum) const {
  std::vector<Monomial> monomials;
  monomials.reserve(sum.size());
  for (const auto& [variable, coefficient] : sum) monomials.push_back({leaves_[variable], coefficient});
  std::sort(monomials.begin(), monomials.end(), [](const Monomial& a, const Monomial& b) { return a.leaf < b.leaf; });
  return monomials;
}

Term Encoder::at_most(const Sum& sum, const DeltaRational& limit) {
  std::vector<Monomial> monomials = monomials_of(sum);
  if (monomials[0].coefficient.sign() > 0) return at_most(variable_of(monomials), limit);
  for (Monomial& monomial : monomials) monomial.coefficient = -monomial.coefficient;
  return ~at_most(variable_of(monomials), DeltaRational(-limit.real, -limit.delta - 1));
}

Term Encoder::at_most(Variable variable, const DeltaRational& limit) {
  const AtomId known =
      constraints_.find_inequality(variable, constraints_.is_integral(variable) ? limit.floor() : limit);
  if (known != kNoAtom) return context_.term(constraints_.bound(bound_of(known, true)).literal);
  Sum sum;
  constraints_.expand(variable, 1, sum);
  return spell_at_most(sum, limit);
}

Term Encoder::spell_at_most(const Sum& sum, const DeltaRational& limit) {
  const bool integral =
      std::all_of(sum.begin(), sum.end(), [&](const Summand& part) { return constraints_.is_integral(part.variable); });
  const Sort sort = integral ? Sort::Int : Sort::Real;
  const Term left = context_.forms.make_term(monomials_of(sum), 0, sort);
  const Term right = context_.terms.make_number(integral ? limit.floor() : limit.real, sort);
  return integral || limit.delta.is_zero() ? context_.terms.less_equal(left, right) : context_.terms.less(left, right);
}

void Encoder::split(AtomId atom) {
  links_[atom].needs_split = false;
  if (!scopes_.empty()) splits_.push_back(atom);
  const Bound& bound = constraints_.bound(bound_of(atom, true));
  const Term equal = context_.term(bound.literal);
  const Term less = at_most(bound.variable, DeltaRational(bound.value.real, -1));
  const Term greater = ~at_most(bound.variable, bound.value);
  if (!products_.empty()) {
    for (const Term side : {less, greater}) sides_.set(side, 1);
  }
  ProofLog& log = context_.proof;
  ClauseId id = kNoClause;
  if (log.enabled()) {
    const Equation& equation = lemmas_.equation(atom);
    const ClauseId first = log.farkas({greater, equation.side(context_.terms, true)}, {}, {1, 1});
    const ClauseId second = log.farkas({less, equation.side(context_.terms, false)}, {}, {1, 1});
    id = log.axiom(Tag::Antisymmetry, {equal, less, greater}, {first, second}, {equation.left, equation.right});
    log.release_all({first, second});
  }
  context_.add_lemma({equal, less, greater}, id);
}

// Scopes.

void Encoder::push() {
  scopes_.push_back({{constraints_.variable_count(), constraints_.atom_count()}, splits_.size(), products_.size()});
  variables_.push();
  sides_.push();
}

void Encoder::pop() {
  const Scope scope = scopes_.back();
  scopes_.pop_back();
  variables_.pop();
  sides_.pop();
  for (; splits_.size() > scope.splits; splits_.pop_back()) links_[splits_.back()].needs_split = true;
  for (; links_.size() > scope.sizes.atoms; links_.pop_back()) {
    const auto atom = static_cast<AtomId>(links_.size() - 1);
    first_atoms_[constraints_.bound(bound_of(atom, true)).literal.var()] = links_.back().next;
  }
  leaves_.resize(std::min<std::size_t>(leaves_.size(), scope.sizes.variables));
  products_.resize(scope.products);
  new_ites_.clear();
}

}  // namespace probant::arithmetic
