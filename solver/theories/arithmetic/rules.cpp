#include "solver/theories/arithmetic/rules.hpp"

#include <algorithm>
#include <array>

namespace probant::arithmetic {

using proof::Tag;

namespace {

/// Over the integers a lower bound is a negated upper one. Returns whether it was turned into that.
bool round_to_upper(Comparison& comparison) {
  if (!comparison.integral) return false;
  const bool turned = !comparison.upper;
  comparison.bound = turned ? comparison.bound.ceil() - 1 : comparison.bound.floor();
  comparison.upper = true;
  return turned;
}

}  // namespace

Rewrite ArithmeticRules::step(Term term) {
  switch (terms_.op(term)) {
    case Op::LessEqual: return step_inequality(term);
    case Op::Equal: return is_numeric(terms_.sort(terms_.arg(term, 0))) ? step_equality(term) : Rewrite{term};
    case Op::ToReal: return step_conversion(term);
    case Op::Call:
    case Op::Select:
    case Op::Store: return step_call(term);
    default: return {term};
  }
}

/// A comparison without leaves → its value; else the first comparison with the same bound on the same sum.
Rewrite ArithmeticRules::step_inequality(Term term) {
  const auto read = [&](Term atom) { return context_.forms.compare(terms_.arg(atom, 0), terms_.arg(atom, 1)); };
  Comparison own = read(term);
  if (own.sum.empty()) {
    const bool holds = own.bound.sign() >= 0;
    return prover_.to_constant(term, holds, proof_.farkas({term ^ !holds}, {}, {1}));
  }
  const bool turned = round_to_upper(own);
  const std::uint32_t hash = mix(hash_sum(own.sum) + (own.upper ? 1 : 0), own.bound.hash());
  const Term first = bounds_.find_or_add(hash, term ^ turned, [&](Term known) {
    if (!context_.is_normal(known)) return false;
    Comparison other = read(known);
    round_to_upper(other);
    return other.upper == own.upper && other.bound == own.bound && other.sum == own.sum;
  }) ^ turned;
  if (first == term) return {term};
  const ClauseId forward = proof_.farkas({~term, first}, {}, {1, 1});
  return prover_.by_implications(term, first, forward, proof_.farkas({term, ~first}, {}, {1, 1}));
}

/// The clause by which an equality implies one of its two bounds.
ClauseId ArithmeticRules::prove_bound(Term equality, Term bound) {
  return proof_.axiom(Tag::Antisymmetry, {~equality, bound}, {}, terms_.args(equality));
}

/// An equality without leaves → its value; one of integers with a fraction → false.
Rewrite ArithmeticRules::step_equality(Term term) {
  const Term left = terms_.arg(term, 0);
  const Term right = terms_.arg(term, 1);
  const Comparison comparison = context_.forms.compare(left, right);
  const bool constant = comparison.sum.empty();
  if (!constant && (!comparison.integral || comparison.bound.is_integer())) return {term};
  const bool holds = constant && comparison.bound.is_zero();
  if (!proof_.enabled()) return {truth(holds)};
  const Term below = terms_.less_equal(left, right);
  const Term above = terms_.less_equal(right, left);
  std::array<ClauseId, 2> halves{};
  ClauseId unit = kNoClause;
  if (holds) {
    halves = {proof_.farkas({below}, {}, {1}), proof_.farkas({above}, {}, {1})};
    unit = proof_.axiom(Tag::Antisymmetry, {term}, {halves[0], halves[1]}, {left, right});
  } else {
    halves = {prove_bound(term, below), prove_bound(term, above)};
    const int side = constant ? comparison.bound.sign() : 0;
    unit = proof_.farkas({~term}, {halves[0], halves[1]}, {0, side <= 0 ? 1 : 0, side >= 0 ? 1 : 0});
  }
  proof_.release_all(halves);
  return prover_.to_constant(term, holds, unit);
}

/// (to_real (ite c 1 0)) → (ite c 1.0 0.0): a numeral in a script over the reals should not bring in integers.
Rewrite ArithmeticRules::step_conversion(Term term) {
  const Term ite = terms_.arg(term, 0);
  if (terms_.op(ite) != Op::Ite) return {term};
  const Term then = terms_.arg(ite, 1);
  const Term otherwise = terms_.arg(ite, 2);
  const auto is_simple = [&](Term arm) { return terms_.is_number(arm) || terms_.op(arm) == Op::Ite; };
  if (!is_simple(then) || !is_simple(otherwise)) return {term};
  const Term real_then = terms_.to_real(then);
  const Term real_otherwise = terms_.to_real(otherwise);
  const Term result = terms_.ite(terms_.arg(ite, 0), real_then, real_otherwise);
  return prover_.by_condition(term, result, terms_.arg(ite, 0), {ite, then, term, real_then, result, real_then},
                              {ite, otherwise, term, real_otherwise, result, real_otherwise});
}

/// A number or a leaf if the sum is one; else the first sum with its form.
Term ArithmeticRules::representative(Term sum) {
  const LinearForm form = context_.forms.form(sum);
  const Sort sort = terms_.sort(sum);
  if (form.monomials.empty()) return terms_.make_number(form.constant, sort);
  const Monomial& only = form.monomials[0];
  if (form.monomials.size() == 1 && form.constant.is_zero() && only.coefficient == 1 &&
      terms_.sort(only.leaf) == sort) {
    return only.leaf;
  }
  return sums_.find_or_add(mix(hash_sum(form.monomials), form.constant.hash()), sum, [&](Term known) {
    if (terms_.sort(known) != sort || !context_.is_normal(known)) return false;
    const LinearForm other = context_.forms.form(known);
    return other.constant == form.constant && other.monomials == form.monomials;
  });
}

/// A short sum with its constant last, by which arrays tell indices apart.
Term ArithmeticRules::as_address(Term sum) {
  constexpr std::size_t kMaxAddends = 4;
  const LinearForm form = context_.forms.form(sum);
  return form.monomials.size() > kMaxAddends
             ? sum
             : context_.forms.make_term(form.monomials, form.constant, terms_.sort(sum));
}

/// (f (+ 1 x)) → (f (+ x 1)), so that congruence sees what arithmetic would have to tell it.
Rewrite ArithmeticRules::step_call(Term term) {
  const auto args = terms_.args(term);
  for (std::size_t position = 0; position < args.size(); ++position) {
    const Term arg = args[position];
    const bool is_call = terms_.op(term) == Op::Call;
    if ((!is_call && position != 1) || terms_.is_number(arg) || context_.forms.is_leaf(arg)) continue;
    const Term same = is_call ? representative(arg) : as_address(arg);
    if (same == arg) continue;
    std::vector<Term> changed(args.begin(), args.end());
    changed[position] = same;
    const Term result = terms_.rebuild(term, changed);
    const ClauseId equal_args = prover_.by_polynomial(arg, same).proof;
    const Rewrite rewrite = prover_.by_congruence(term, result, {equal_args}, {term, result});
    proof_.release(equal_args);
    return rewrite;
  }
  return {term};
}

Definition ArithmeticRules::solve(Term equality, const std::function<bool(Term)>& eligible) {
  if (equality.negated() || !is_numeric(terms_.sort(terms_.arg(equality, 0)))) return {};
  Comparison comparison = context_.forms.compare(terms_.arg(equality, 0), terms_.arg(equality, 1));
  std::vector<Monomial>& sum = comparison.sum;
  if (sum.size() > static_cast<std::size_t>(context_.options.max_solved_sum)) return {};
  const bool whole = comparison.integral && comparison.bound.is_integer();
  const auto solved = std::find_if(sum.rbegin(), sum.rend(), [&](const Monomial& monomial) {
    const bool stays_in_sort = terms_.sort(monomial.leaf) == Sort::Real || (whole && monomial.coefficient.abs() == 1);
    return stays_in_sort && eligible(monomial.leaf);
  });
  if (solved == sum.rend()) return {};
  const Monomial pivot = *solved;
  sum.erase(solved.base() - 1);
  for (Monomial& monomial : sum) monomial.coefficient /= -pivot.coefficient;
  return {pivot.leaf, {context_.forms.make_term(sum, comparison.bound / pivot.coefficient, terms_.sort(pivot.leaf))}};
}

ClauseId ArithmeticRules::prove_same_equality(Term from, ClauseId unit, Term to) {
  if (!proof_.enabled()) return kNoClause;
  const auto source = terms_.args(from);
  const auto target = terms_.args(to);
  const bool alike =
      context_.forms.compare(source[0], source[1]).upper == context_.forms.compare(target[0], target[1]).upper;
  std::array<ClauseId, 2> bounds{};
  for (const std::size_t side : {0U, 1U}) {
    const Term given = terms_.less_equal(source[side], source[1 - side]);
    const Term wanted =
        (side == 0) == alike ? terms_.less_equal(target[0], target[1]) : terms_.less_equal(target[1], target[0]);
    const ClauseId known = proof_.axiom(Tag::Antisymmetry, {given}, {unit}, source);
    bounds[side] = proof_.farkas({wanted}, {known}, {1, 1});
    proof_.release(known);
  }
  const ClauseId result = proof_.axiom(Tag::Antisymmetry, {to}, {bounds[0], bounds[1]}, target);
  proof_.release_all(bounds);
  return result;
}

void ArithmeticRules::push() {
  bounds_.push();
  sums_.push();
}

void ArithmeticRules::pop() {
  bounds_.pop();
  sums_.pop();
}

std::unique_ptr<Rules> make_rules(RewriteContext& context) { return std::make_unique<ArithmeticRules>(context); }

}  // namespace probant::arithmetic
