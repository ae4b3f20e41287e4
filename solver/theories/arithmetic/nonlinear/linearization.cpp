#include "solver/theories/arithmetic/nonlinear/linearization.hpp"

#include <algorithm>

#include "solver/terms/bitvector.hpp"
#include "solver/theories/arithmetic/nonlinear/sign_lemma.hpp"

namespace probant::arithmetic {

namespace {

constexpr std::size_t kLemmasInARound = 64;
constexpr std::uint64_t kPairsPerStep = 8;
constexpr std::uint32_t kFirstGridBits = 4;
constexpr std::int32_t kRoundsPerGridBit = 8;
/// Values that run away are squared in each round.
constexpr std::uint32_t kMaxValueBits = 1 << 13;

Polynomial plus(Polynomial polynomial, const Rational& constant) {
  add_multiple(polynomial, constant, {{{}, 1}});
  return polynomial;
}

Polynomial negated(Polynomial polynomial) {
  for (auto& part : polynomial) part.second = -part.second;
  return polynomial;
}

const Factors& factors_of(const Polynomial& monomial) { return monomial.begin()->first; }

}  // namespace

// Normal forms.

void Linearization::admit() {
  for (; admitted_ < encoder_.products().size(); ++admitted_) normalise(encoder_.products()[admitted_]);
}

void Linearization::normalise(Term product) {
  TermTable& terms = context_.terms;
  const std::optional<Polynomial> polynomial = multiply_out(terms, product);
  if (!polynomial) return too_large_.push_back(admitted_);
  const LinearForm form = linearise(terms, *polynomial);
  const Term normal = context_.forms.make_term(form.monomials, form.constant, terms.sort(product));
  if (normal != product) {
    const Term equal = terms.equal(product, normal);
    return context_.add_lemma({equal}, context_.proof.axiom(proof::Tag::Polynomial, {equal}, {}, {product, normal}));
  }
  const Factors& factors = factors_of(*polynomial);
  monomials_[factors] = {encoder_.find(product), admitted_};
  factors_[encoder_.find(product)] = factors;
  for (const Term operand : terms.args(product)) encoder_.add_leaves(context_.forms.form(operand).monomials);
}

void Linearization::pop() {
  renew();
  admitted_ = std::min(admitted_, encoder_.products().size());
  while (!factors_.empty() && monomials_.at(factors_.rbegin()->second).arrival >= admitted_) {
    monomials_.erase(factors_.rbegin()->second);
    factors_.erase(std::prev(factors_.end()));
  }
  while (!too_large_.empty() && too_large_.back() >= admitted_) too_large_.pop_back();
}

Variable Linearization::variable_of(const Factors& factors) const {
  if (factors.size() == 1) return encoder_.find(factors[0]);
  const auto found = monomials_.find(factors);
  return found == monomials_.end() ? kNoVariable : found->second.variable;
}

Polynomial Linearization::polynomial_of(Variable variable) const {
  Sum sum;
  constraints_.expand(variable, 1, sum);
  Polynomial result;
  for (const auto& [leaf, coefficient] : sum) {
    const auto found = factors_.find(leaf);
    result[found != factors_.end() ? found->second : Factors{encoder_.leaf(leaf)}] = coefficient;
  }
  return result;
}

/// Of the variable from the bound.
Polynomial Linearization::distance(BoundId bound) const {
  return plus(polynomial_of(constraints_.bound(bound).variable), -constraints_.value(bound).real);
}

/// None if one of its monomials has no variable.
std::optional<Rational> Linearization::value_of(const Polynomial& polynomial) const {
  Rational total;
  for (const auto& [factors, coefficient] : polynomial) {
    const Variable variable = factors.empty() ? 0 : variable_of(factors);
    if (variable == kNoVariable) return std::nullopt;
    total.add_product(coefficient, factors.empty() ? 1 : (*values_)(variable));
  }
  return total;
}

// Rounds.

bool Linearization::refine(const Values& values) {
  values_ = &values;
  const std::vector<Pair> wrong = find_wrong();
  if (!too_large_.empty()) context_.set_incomplete("a product of variables is too large to multiply out");
  if (wrong.empty()) return false;
  const Rational largest = power_of_two(kMaxValueBits);
  const auto runs_away = [&](const Pair& pair) { return value_of(pair.right)->abs() > largest; };
  if (rounds_ >= context_.options.nonlinear_rounds || std::ranges::any_of(wrong, runs_away)) {
    context_.set_incomplete("nonlinear arithmetic: neither a model nor a refutation was found");
    return false;
  }
  ++rounds_;
  mentions_.clear();
  for (Variable variable = 0; variable < constraints_.variable_count(); ++variable) {
    if (constraints_.is_free(variable)) continue;
    for (const Summand& part : constraints_.sum(variable)) mentions_.emplace(part.variable, variable);
  }
  for (const auto stage :
       {&Linearization::try_signs, &Linearization::try_units, &Linearization::try_bounds,
        &Linearization::try_monotonicity, &Linearization::try_bridges, &Linearization::try_tangents}) {
    for (const Pair& pair : wrong) {
      if (found_.size() >= kLemmasInARound || context_.budget.exhausted()) break;
      (this->*stage)(pair);
    }
    if (!found_.empty()) break;
  }
  for (const auto& [left, right, strict] : found_) add_sign_lemma(context_, encoder_, left, right, strict);
  lemmas_ += found_.size();
  context_.budget.spend(found_.size());
  found_.clear();
  return true;
}

/// Each way to take one factor out of a monomial, in both orders, where the values disagree.
std::vector<Linearization::Pair> Linearization::find_wrong() {
  std::vector<Pair> wrong;
  for (const auto& [factors, known] : monomials_) {
    for (std::size_t position = factors.size() == 2 ? 1 : 0; position < factors.size(); ++position) {
      if (position + 1 < factors.size() && factors[position] == factors[position + 1]) continue;
      Factors others = factors;
      others.erase(others.begin() + static_cast<std::ptrdiff_t>(position));
      const Pair pair{{{others, 1}}, {{{factors[position]}, 1}}};
      const std::optional<Rational> left = value_of(pair.left);
      if (!left || *left * *value_of(pair.right) == (*values_)(known.variable)) continue;
      wrong.push_back(pair);
      if (pair.left != pair.right) wrong.push_back({pair.right, pair.left});
    }
  }
  return wrong;
}

void Linearization::try_pair(Polynomial left, Polynomial right) {
  if (++pairs_ % kPairsPerStep == 0) context_.budget.spend();
  if (context_.budget.exhausted()) return;
  const std::optional<Rational> product = value_of(left * right);
  const std::optional<Rational> first = value_of(left);
  const std::optional<Rational> second = value_of(right);
  if (!product || !first || !second || product->sign() == first->sign() * second->sign()) return;
  if (first->sign() < 0) left = negated(std::move(left));
  if (second->sign() < 0) right = negated(std::move(right));
  const int sign = (first->sign() < 0) == (second->sign() < 0) ? product->sign() : -product->sign();
  // One of the two is then 0, and may count as negative.
  if (sign > 0) {
    Polynomial& zero = first->is_zero() ? left : right;
    zero = negated(std::move(zero));
  }
  add_lemma(left, right, sign == 0);
}

void Linearization::add_lemma(const Polynomial& left, const Polynomial& right, bool strict) {
  found_.emplace(std::min(left, right), std::max(left, right), strict);
}

// Stages.

void Linearization::try_signs(const Pair& pair) { try_pair(pair.left, pair.right); }

void Linearization::try_units(const Pair& pair) {
  try_pair(plus(pair.left, value_of(pair.left)->sign() < 0 ? 1 : -1), pair.right);
}

void Linearization::try_bounds(const Pair& pair) {
  const auto for_each_bound = [&](Variable variable, auto visit) {
    for (const BoundId bound : {constraints_.lower(variable), constraints_.upper(variable)}) {
      if (bound != kNoBound) visit(distance(bound));
    }
  };
  const auto with_right = [&](const Polynomial& left) {
    try_pair(left, pair.right);
    for_each_bound(variable_of(factors_of(pair.right)), [&](const Polynomial& right) { try_pair(left, right); });
  };
  const Variable left = variable_of(factors_of(pair.left));
  for_each_bound(left, with_right);
  const auto [begin, end] = mentions_.equal_range(left);
  for (auto mention = begin; mention != end; ++mention) for_each_bound(mention->second, with_right);
}

void Linearization::try_monotonicity(const Pair& pair) {
  const Factors& shared = factors_of(pair.right);
  context_.terms.note_work(monomials_.size());
  for (const auto& [factors, known] : monomials_) {
    if (factors.size() == shared.size() ||
        !std::includes(factors.begin(), factors.end(), shared.begin(), shared.end())) {
      continue;
    }
    Factors others;
    std::set_difference(factors.begin(), factors.end(), shared.begin(), shared.end(), std::back_inserter(others));
    if (others == factors_of(pair.left)) continue;
    Polynomial difference = pair.left;
    difference[others] = -1;
    try_pair(std::move(difference), pair.right);
  }
}

void Linearization::try_bridges(const Pair& pair) {
  const auto size = [&](const Polynomial& part) { return value_of(part)->abs(); };
  const auto positive = [&](const Polynomial& part) { return value_of(part)->sign() < 0 ? negated(part) : part; };
  const Polynomial product = pair.left * pair.right;
  if (factors_of(product).size() != 2) return;
  context_.terms.note_work(monomials_.size());
  for (const auto& [factors, known] : monomials_) {
    for (std::size_t first = 0; first < 2 && factors.size() == 2; ++first) {
      const Polynomial left = {{{factors[first]}, 1}};
      const Polynomial right = {{{factors[1 - first]}, 1}};
      if (size(left) < size(pair.left) || size(right) < size(pair.right) || size(left * right) > size(product) ||
          value_of(left * pair.right)) {
        continue;
      }
      Polynomial difference = positive(left);
      add_multiple(difference, -1, positive(pair.left));
      return add_lemma(difference, positive(pair.right), false);
    }
  }
}

/// A tangent at the value itself would double the digits of the next one, as in Newton's method. So a long value is
/// rounded, down and up in turn, to a grid that gets finer with the rounds (Cimatti et al.).
Rational Linearization::tangent_point(const Rational& value) const {
  const Rational grid = power_of_two(kFirstGridBits + rounds_ / kRoundsPerGridBit);
  if (value.denominator() <= grid) return value;
  return (rounds_ % 2 == 0 ? (value * grid).floor() : (value * grid).ceil()) / grid;
}

/// All four quadrants, so that the product is exact wherever either factor keeps its value.
void Linearization::try_tangents(const Pair& pair) {
  const Polynomial left = plus(pair.left, -tangent_point(*value_of(pair.left)));
  const Polynomial right = plus(pair.right, -tangent_point(*value_of(pair.right)));
  for (const Polynomial& first : {left, negated(left)}) {
    for (const Polynomial& second : {right, negated(right)}) add_lemma(first, second, false);
  }
}

void Linearization::report(Statistics& statistics) const {
  if (lemmas_ != 0) statistics.add("products.lemmas", lemmas_);
}

}  // namespace probant::arithmetic
