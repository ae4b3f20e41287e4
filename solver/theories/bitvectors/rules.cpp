#include "solver/theories/bitvectors/rules.hpp"

#include <algorithm>

#include "solver/theories/bitvectors/integers.hpp"

namespace probant::bitvectors {

using proof::Tag;

namespace {

// A sum that is written anew shares no adder with its old parts, so only a short one is.
constexpr std::size_t kMaxRebuiltVariables = 3;
constexpr std::size_t kMaxWidenedOperands = 16;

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
  const Rewrite simpler = step_word(term);
  return simpler.result != term || context_.options.words_as_integers == 0 ? simpler
                                                                           : to_integers(terms_, context_.proof, term);
}

Rewrite BitVectorRules::step_word(Term term) {
  const Op op = terms_.op(term);
  if (op == Op::BvAdd || op == Op::BvSubtract || op == Op::BvMultiply) {
    const Term result = simplify_sum(term);
    if (result == term || !context_.proof.enabled()) return {result};
    return {result, context_.proof.axiom(Tag::BvPolynomial, {terms_.equal(term, result)}, {}, {term, result})};
  }
  if (op != Op::Equal) return is_circuit(op) ? step_logic(term) : Rewrite{term};
  if (!words_.is_word(terms_.arg(term, 0))) return {term};
  const Rewrite sliced = slices_.step(term);
  if (sliced.result != term || is_bit_equality(term)) return sliced;
  const Rewrite cancelled = step_equality(term);
  return cancelled.result != term ? cancelled : slices_.split_equality(term);
}

Rewrite BitVectorRules::step_logic(Term term) {
  if (const Rewrite sliced = slices_.step(term); sliced.result != term) return sliced;
  if (const Term narrow = narrow_sum(term); narrow != term)
    return {narrow, context_.proof.axiom(Tag::BvPolynomial, {terms_.equal(term, narrow)}, {}, {term})};
  const bool is_shifted_sum = terms_.op(term) == Op::Concat && polynomials_.of(term).size() > 1;
  if (const Term sum = is_shifted_sum ? first_of_its_polynomial(term) : term; sum != term)
    return {sum, context_.proof.axiom(Tag::BvPolynomial, {terms_.equal(term, sum)}, {}, {term, sum})};
  std::vector<Term> opened;
  const Term same = logic_.representative(term, opened);
  return same == term ? Rewrite{term} : Rewrite{same, slices_.prove(term, same, opened)};
}

/// ((_ extract 7 0) (bvadd a b)) → (bvadd ((_ extract 7 0) a) ((_ extract 7 0) b)), if that undoes a widening.
Term BitVectorRules::narrow_sum(Term term) {
  const auto is_arithmetic = [&](Term word) {
    const Op op = terms_.op(word);
    return op == Op::BvAdd || op == Op::BvSubtract || op == Op::BvMultiply;
  };
  if (terms_.op(term) != Op::Extract || terms_.data(term) != 0 || !is_arithmetic(terms_.arg(term, 0))) return term;
  const Term sum = terms_.arg(term, 0);
  const std::uint32_t width = words_.width(term);
  std::vector<Term> operands{sum};
  for (std::size_t next = 0; next < operands.size(); ++next) {
    const Term operand = operands[next];
    const bool is_widened = terms_.op(operand) == Op::Concat && words_.width(terms_.arg(operand, 1)) == width;
    if (is_widened || terms_.is_number(operand)) continue;
    if (!is_arithmetic(operand) || operands.size() > kMaxWidenedOperands) return term;
    operands.insert(operands.end(), terms_.args(operand).begin(), terms_.args(operand).end());
  }
  return words_.apply(terms_.op(sum),
                      {words_.extract(terms_.arg(sum, 0), 0, width), words_.extract(terms_.arg(sum, 1), 0, width)});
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
  const Term address = !is_long && variables <= kMaxRebuiltVariables ? with_constant_last(term) : term;
  if (address != term && polynomials_.same(term, address)) return address;
  if (const Term plain = without_negation(term); plain != term && polynomials_.same(term, plain)) return plain;
  return first_of_its_polynomial(term);
}

Term BitVectorRules::first_of_its_polynomial(Term term) {
  return sums_.find_or_add(polynomials_.hash(term), term,
                           [&](Term known) { return context_.is_normal(known) && polynomials_.same(term, known); });
}

/// (bvsub (bvadd a 3) 1) → (bvadd a 2), so that addresses are a base and an offset.
Term BitVectorRules::with_constant_last(Term term) {
  const Op op = terms_.op(term);
  Term base = terms_.arg(term, 0);
  Term constant = terms_.arg(term, 1);
  if (op == Op::BvAdd && terms_.is_number(base)) std::swap(base, constant);
  if (op == Op::BvMultiply || !terms_.is_number(constant)) return term;
  Rational offset = op == Op::BvAdd ? terms_.number(constant) : -terms_.number(constant);
  if (terms_.op(base) == Op::BvAdd && terms_.is_number(terms_.arg(base, 1))) {
    offset += terms_.number(terms_.arg(base, 1));
    base = terms_.arg(base, 0);
  }
  constant = words_.constant(offset, words_.width(term));
  return words_.is_zero(constant) ? base : words_.apply(Op::BvAdd, {base, constant});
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
  logic_.push();
}

void BitVectorRules::pop() {
  polynomials_.pop();
  sums_.pop();
  logic_.pop();
}

std::unique_ptr<Rules> make_rules(RewriteContext& context) { return std::make_unique<BitVectorRules>(context); }

}  // namespace probant::bitvectors
