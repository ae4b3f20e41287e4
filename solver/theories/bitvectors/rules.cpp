#include "solver/theories/bitvectors/rules.hpp"

#include <algorithm>

namespace probant::bitvectors {

using proof::Tag;

namespace {

// A sum that is written anew shares no adder with its old parts, so only a short one is.
constexpr std::size_t kMaxRebuiltVariables = 3;

/// More than any limit unless the polynomial is linear.
std::size_t count_variables(Span<WordMonomial> polynomial) {
  if (!std::all_of(polynomial.begin(), polynomial.end(), std::mem_fn(&WordMonomial::is_linear))) return SIZE_MAX;
  return polynomial.size() - (!polynomial.empty() && polynomial.back().is_constant() ? 1 : 0);
}

void negate(WordPolynomial& polynomial) {
  for (WordMonomial& monomial : polynomial) monomial.coefficient = -monomial.coefficient;
}

}  // namespace

Rewrite BitVectorRules::step(Term term) {
  const Op op = terms_.op(term);
  if (op == Op::BvAdd || op == Op::BvSubtract || op == Op::BvMultiply) {
    const Term result = simplify_sum(term);
    if (result == term || !context_.proof.enabled()) return {result};
    return {result, context_.proof.axiom(Tag::BvPolynomial, {terms_.equal(term, result)}, {}, {term, result})};
  }
  if (op != Op::Equal) return is_circuit(op) ? slices_.step(term) : Rewrite{term};
  if (!words_.is_word(terms_.arg(term, 0))) return {term};
  const Rewrite sliced = slices_.step(term);
  if (sliced.result != term || is_bit_equality(term)) return sliced;
  const Rewrite cancelled = step_equality(term);
  return cancelled.result != term ? cancelled : slices_.split_equality(term);
}

Term BitVectorRules::simplify_sum(Term term) {
  std::size_t longest = 0;
  for (const Term arg : terms_.args(term)) longest = std::max(longest, polynomials_.of(arg).size());
  const auto own = polynomials_.of(term);
  const std::size_t variables = count_variables(own);
  const bool is_long = variables == 1 && own[0].factors[0] == term;
  if (!is_long && (variables <= 1 || (variables <= kMaxRebuiltVariables && own.size() < longest))) {
    return polynomials_.build(own, words_.width(term));
  }
  if (const Term plain = without_negation(term); plain != term && polynomials_.same(term, plain)) return plain;
  return sums_.find_or_add(polynomials_.hash(term), term,
                           [&](Term known) { return context_.is_normal(known) && polynomials_.same(term, known); });
}

/// (bvadd a (bvneg b)) → (bvsub a b), which saves an adder; (bvmul a -k) → (bvneg (bvmul a k)), which saves many.
Term BitVectorRules::without_negation(Term term) {
  const std::uint32_t width = words_.width(term);
  for (const std::uint32_t side : {1U, 0U}) {
    const Term own = terms_.arg(term, side);
    const Term other = terms_.arg(term, 1 - side);
    if (terms_.op(term) == Op::BvAdd && terms_.op(own) == Op::BvSubtract && words_.is_zero(terms_.arg(own, 0))) {
      return words_.apply(Op::BvSubtract, {other, terms_.arg(own, 1)});
    }
    if (terms_.op(term) != Op::BvMultiply || !terms_.is_number(own)) continue;
    const Rational opposite = -wrap_signed(terms_.number(own), width);
    if (opposite.sign() > 0 && !test_bit(opposite, width - 1)) {
      return words_.negate(opposite == 1 ? other
                                         : words_.apply(Op::BvMultiply, {other, words_.constant(opposite, width)}));
    }
  }
  return term;
}

/// What the sides have in common is dropped, if little is left.
Rewrite BitVectorRules::step_equality(Term term) {
  const auto sides = terms_.args(term);
  if (polynomials_.operands(sides[0]).empty() && polynomials_.operands(sides[1]).empty()) return {term};
  WordPolynomial left = polynomials_.difference(sides[0], sides[1]);
  const std::size_t variables = count_variables(left);
  const bool cancels = left.size() < polynomials_.of(sides[0]).size() + polynomials_.of(sides[1]).size();
  const bool fixes_one = variables == 1 && left[0].coefficient.abs() == 1;
  if (variables > kMaxRebuiltVariables || (!cancels && !fixes_one)) return {term};
  if (variables > 0 && left[0].coefficient.sign() < 0) negate(left);
  const auto stays = [](const WordMonomial& monomial) {
    return !monomial.is_constant() && monomial.coefficient.sign() > 0;
  };
  WordPolynomial right(std::stable_partition(left.begin(), left.end(), stays), left.end());
  left.resize(left.size() - right.size());
  negate(right);
  const std::uint32_t width = words_.width(sides[0]);
  const Term result =
      terms_.make(Op::Equal, Sort::Bool, {polynomials_.build(left, width), polynomials_.build(right, width)});
  return result == term ? Rewrite{term} : Rewrite{result, prove_same_equality(term, result)};
}

ClauseId BitVectorRules::prove_same_equality(Term from, Term to) {
  if (!context_.proof.enabled()) return kNoClause;
  return context_.proof.axiom(Tag::BvPolynomial, {terms_.equal(from, to)}, {},
                              {terms_.arg(from, 0), terms_.arg(from, 1), terms_.arg(to, 0), terms_.arg(to, 1)});
}

bool BitVectorRules::is_bit_equality(Term term) const {
  return terms_.op(term) == Op::Equal && words_.is_word(terms_.arg(term, 0)) && words_.width(terms_.arg(term, 0)) == 1;
}

/// Given that `atom`, with its sign, is equivalent to `formula`.
Definition BitVectorRules::solve_bit(Term atom, Term formula, const std::function<bool(Term)>& eligible) {
  if (!is_bit_equality(atom)) return {};
  for (const std::uint32_t side : {0U, 1U}) {
    const Term other = terms_.arg(atom, 1 - side);
    if (!eligible(terms_.arg(atom, side)) || !terms_.is_number(other)) continue;
    return {terms_.arg(atom, side), {words_.from_bool(formula ^ (atom.negated() != words_.is_zero(other)))}};
  }
  return {};
}

Definition BitVectorRules::solve(Term formula, const std::function<bool(Term)>& eligible) {
  const auto sides = terms_.args(formula);
  if (terms_.sort(sides[0]) == Sort::Bool) {
    const Definition second = solve_bit(sides[1], sides[0] ^ formula.negated(), eligible);
    return second.constant.valid() ? second : solve_bit(sides[0], sides[1] ^ formula.negated(), eligible);
  }
  if (formula.negated() || is_bit_equality(formula)) return solve_bit(formula, kTrue, eligible);
  if (!words_.is_word(sides[0])) return {};
  WordPolynomial sum = polynomials_.difference(sides[0], sides[1]);
  if (count_variables(sum) > kMaxRebuiltVariables) return {};
  const auto solved = std::find_if(sum.rbegin(), sum.rend(), [&](const WordMonomial& monomial) {
    return !monomial.is_constant() && monomial.coefficient.abs() == 1 && eligible(monomial.factors[0]);
  });
  if (solved == sum.rend()) return {};
  const WordMonomial pivot = *solved;
  sum.erase(solved.base() - 1);
  if (pivot.coefficient.sign() > 0) negate(sum);
  return {pivot.factors[0], {polynomials_.build(sum, words_.width(sides[0]))}};
}

ClauseId BitVectorRules::prove_solution(Term formula, ClauseId unit, Term constant, Term value) {
  const Term wanted = terms_.equal(constant, value);
  std::vector<Term> opened = {formula, wanted, value};
  for (const Term side : terms_.args(formula)) {
    if (is_bit_equality(side)) opened.push_back(side);
  }
  const ClauseId same =
      words_.width(constant) == 1 ? slices_.prove(formula, wanted, opened) : prove_same_equality(formula, wanted);
  const ClauseId result = context_.proof.congruence({wanted}, {unit, same}, {});
  context_.proof.release(same);
  return result;
}

void BitVectorRules::push() {
  polynomials_.push();
  sums_.push();
}

void BitVectorRules::pop() {
  polynomials_.pop();
  sums_.pop();
}

std::unique_ptr<Rules> make_rules(RewriteContext& context) { return std::make_unique<BitVectorRules>(context); }

}  // namespace probant::bitvectors
