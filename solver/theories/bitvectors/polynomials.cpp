#include "solver/theories/bitvectors/polynomials.hpp"

#include <algorithm>
#include <functional>
#include <iterator>

#include "solver/terms/walk.hpp"

namespace probant::bitvectors {

namespace {

constexpr std::size_t kMaxMonomials = 32;
// Below this width too many different sums would have the same sample.
constexpr std::uint32_t kMinSampledWidth = 24;

using Monomials = std::span<const WordMonomial>;

std::size_t degree(const WordMonomial& monomial) {
  return std::find(monomial.factors.begin(), monomial.factors.end(), Term()) - monomial.factors.begin();
}

std::size_t degree(Monomials polynomial) {
  std::size_t most = 0;
  for (const WordMonomial& monomial : polynomial) most = std::max(most, degree(monomial));
  return most;
}

void append(WordPolynomial& sum, Monomials polynomial, const Rational& factor) {
  for (const WordMonomial& monomial : polynomial) sum.push_back({monomial.factors, monomial.coefficient * factor});
}

void append_product(WordPolynomial& sum, Monomials left, Monomials right) {
  for (const WordMonomial& a : left) {
    for (const WordMonomial& b : right) {
      sum.push_back({{}, a.coefficient * b.coefficient});
      std::merge(a.factors.begin(), a.factors.begin() + degree(a), b.factors.begin(), b.factors.begin() + degree(b),
                 sum.back().factors.begin());
    }
  }
}

void normalise(WordPolynomial& sum, std::uint32_t width) {
  std::sort(sum.begin(), sum.end(), [](const WordMonomial& a, const WordMonomial& b) { return a.factors < b.factors; });
  std::size_t kept = 0;
  for (std::size_t next = 0; next < sum.size();) {
    WordMonomial total = std::move(sum[next++]);
    for (; next < sum.size() && sum[next].factors == total.factors; ++next) total.coefficient += sum[next].coefficient;
    total.coefficient = wrap_signed(total.coefficient, width);
    if (!total.coefficient.is_zero()) sum[kept++] = std::move(total);
  }
  sum.resize(kept);
}

WordPolynomial variable(Term word) { return {{{word}, 1}}; }

std::uint64_t low_word(const Rational& natural) {
  return natural.is_big() ? mpz_get_ui(mpq_numref(natural.fraction().big)) : natural.small_numerator();
}

}  // namespace

std::span<const Term> WordPolynomials::operands(Term word) const {
  const Op op = terms_.op(word);
  if (op == Op::BvAdd || op == Op::BvSubtract || op == Op::BvMultiply || op == Op::BvNot) return terms_.args(word);
  if (op != Op::Concat || !words_.is_zero(terms_.arg(word, 1))) return {};
  const Term high = terms_.arg(word, 0);
  const bool is_shift =
      terms_.op(high) == Op::Extract && terms_.data(high) == 0 && terms_.sort(terms_.arg(high, 0)) == terms_.sort(word);
  return is_shift ? terms_.args(high) : std::span<const Term>();
}

/// From the stored polynomials of its operands, at any length.
WordPolynomial WordPolynomials::expand(Term word) const {
  const auto args = operands(word);
  if (args.empty() && !terms_.is_number(word)) return variable(word);
  WordPolynomial sum;
  switch (terms_.op(word)) {
    case Op::Number: sum.push_back({{}, terms_.number(word)}); break;
    case Op::Concat: append(sum, stored(args[0]), power_of_two(words_.width(terms_.arg(word, 1)))); break;
    case Op::BvNot:
      append(sum, stored(args[0]), -1);
      sum.push_back({{}, -1});
      break;
    case Op::BvMultiply:
      if (degree(stored(args[0])) + degree(stored(args[1])) > WordMonomial::kMaxFactors) return variable(word);
      append_product(sum, stored(args[0]), stored(args[1]));
      break;
    default: append(sum, stored(args[0]), 1); append(sum, stored(args[1]), terms_.op(word) == Op::BvAdd ? 1 : -1);
  }
  normalise(sum, words_.width(word));
  return sum;
}

std::uint64_t WordPolynomials::sample(Term word) const {
  if (terms_.is_number(word)) return low_word(terms_.number(word));
  const auto args = operands(word);
  // Odd, so that long products do not all vanish.
  if (args.empty()) return (std::uint64_t{mix(1, word.code())} << 32) | mix(mix(2, word.code()), 0) | 1U;
  const std::uint64_t first = stored_[args.front()].sample;
  const std::uint64_t last = stored_[args.back()].sample;
  switch (terms_.op(word)) {
    case Op::BvAdd: return first + last;
    case Op::BvSubtract: return first - last;
    case Op::BvMultiply: return first * last;
    case Op::BvNot: return ~first;
    default: return first * low_word(power_of_two(words_.width(terms_.arg(word, 1))));
  }
}

void WordPolynomials::store(Term word) {
  WordPolynomial own = expand(word);
  if (own.size() > kMaxMonomials) own = variable(word);
  stored_.set(word,
              {static_cast<std::uint32_t>(monomials_.size()), static_cast<std::uint32_t>(own.size()), sample(word)});
  std::move(own.begin(), own.end(), std::back_inserter(monomials_));
}

std::span<const WordMonomial> WordPolynomials::of(Term word) {
  walk_up(
      word, stack_, [&](Term part) { return stored_[part].begin != UINT32_MAX; },
      [&](Term part) { return operands(part); }, [&](Term part) { store(part); });
  return stored(word);
}

WordPolynomial WordPolynomials::difference(Term left, Term right) {
  WordPolynomial sum;
  append(sum, of(left), 1);
  append(sum, of(right), -1);
  normalise(sum, words_.width(left));
  return sum;
}

bool WordPolynomials::same(Term left, Term right) {
  if (terms_.sort(left) != terms_.sort(right)) return false;
  for (WordPolynomial rest = difference(left, right); !rest.empty(); normalise(rest, words_.width(left))) {
    const auto youngest = std::find_if_not(rest.rbegin(), rest.rend(), std::mem_fn(&WordMonomial::is_constant));
    if (youngest == rest.rend() || !youngest->is_linear()) return false;
    const Term sum = youngest->factors[0];
    if (terms_.op(sum) != Op::BvAdd && terms_.op(sum) != Op::BvSubtract) return false;
    const Rational factor = std::exchange(youngest->coefficient, 0);
    append(rest, expand(sum), factor);
  }
  return true;
}

std::uint32_t WordPolynomials::hash(Term word) {
  const Monomials polynomial = of(word);
  const std::uint32_t width = words_.width(word);
  if (width >= kMinSampledWidth) return mix(width, stored_[word].sample << (64 - std::min(width, 64U)));
  std::uint32_t result = width;
  for (const WordMonomial& monomial : polynomial) {
    result = mix(mix(mix(result, monomial.factors[0].code()), monomial.factors[1].code()), monomial.coefficient.hash());
  }
  return result;
}

/// By a positive factor.
Term WordPolynomials::scale(Term variable, const Rational& factor) {
  if (factor == 1) return variable;
  const std::uint32_t width = words_.width(variable);
  std::uint32_t zeros = 0;
  while (!test_bit(factor, zeros)) ++zeros;
  if (factor != power_of_two(zeros)) return words_.apply(Op::BvMultiply, {variable, words_.constant(factor, width)});
  const Term kept = words_.extract(variable, 0, width - zeros);
  return words_.concat(kept, words_.constant(0, zeros));
}

Term WordPolynomials::build(Span<WordMonomial> polynomial, std::uint32_t width) {
  const bool has_constant = !polynomial.empty() && polynomial.back().is_constant();
  const Term constant = words_.constant(has_constant ? polynomial.back().coefficient : 0, width);
  const auto variables = polynomial.first(polynomial.size() - (has_constant ? 1 : 0));
  Term sum;
  for (const WordMonomial& monomial : variables) {
    if (monomial.coefficient.sign() < 0) continue;
    const Term part = scale(monomial.factors[0], monomial.coefficient);
    sum = sum.valid() ? words_.apply(Op::BvAdd, {sum, part}) : part;
  }
  const bool constant_first = !sum.valid();
  if (constant_first) sum = constant;
  for (const WordMonomial& monomial : variables) {
    if (monomial.coefficient.sign() > 0) continue;
    const Term part = scale(monomial.factors[0], -monomial.coefficient);
    sum = words_.is_all_ones(sum) ? words_.invert(part) : words_.apply(Op::BvSubtract, {sum, part});
  }
  return constant_first || !has_constant ? sum : words_.apply(Op::BvAdd, {sum, constant});
}

void WordPolynomials::push() {
  stored_.push();
  scopes_.push_back(monomials_.size());
}

void WordPolynomials::pop() {
  stored_.pop();
  monomials_.resize(scopes_.back());
  scopes_.pop_back();
}

}  // namespace probant::bitvectors
