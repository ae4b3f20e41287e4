#include "solver/theories/arithmetic/nonlinear/linearization.hpp"

#include <algorithm>

#include "solver/terms/bitvector.hpp"
#include "solver/theories/arithmetic/nonlinear/cell.hpp"
#include "solver/theories/arithmetic/nonlinear/elimination.hpp"
#include "solver/theories/arithmetic/nonlinear/intervals.hpp"
#include "solver/theories/arithmetic/nonlinear/lifting.hpp"

namespace probant::arithmetic {

namespace {

constexpr std::size_t kLemmasInARound = 64;
constexpr std::uint64_t kWorkInStep = 32;
constexpr std::size_t kAtomsPerStep = 32;
constexpr std::uint32_t kFirstGridBits = 4;
constexpr std::int32_t kRoundsPerGridBit = 8;
/// Values that run away are squared in each round.
constexpr std::uint32_t kMaxValueBits = 1 << 13;
constexpr std::uint64_t kFirstSearchSteps = 1000;
constexpr std::uint64_t kFreeSteps = 10000;
constexpr std::uint32_t kMaxDoublings = 10;

const Factors& factors_of(const Polynomial& monomial) { return monomial.begin()->first; }

}  // namespace

// Normal forms.

void Linearization::admit() {
  if (!encoder_.products().empty()) is_derived_.resize(constraints_.atom_count(), std::exchange(awaits_atoms_, false));
  for (; admitted_ < encoder_.products().size(); ++admitted_) normalise(encoder_.products()[admitted_]);
}

void Linearization::normalise(Term product) {
  TermTable& terms = context_.terms;
  const std::optional<Polynomial> polynomial = multiply_out(terms, product);
  if (!polynomial) return too_large_.push_back(admitted_);
  const LinearForm form = linearise(terms, *polynomial);
  const Term normal = context_.forms.make_term(form.monomials, form.constant, terms.sort(product));
  if (normal != product) {
    expansions_[product] = {*polynomial, admitted_};
    const Term equal = terms.equal(product, normal);
    return context_.add_lemma({equal}, context_.proof.axiom(proof::Tag::Polynomial, {equal}, {}, {product, normal}));
  }
  const Factors& factors = factors_of(*polynomial);
  monomials_[factors] = {encoder_.find(product), admitted_};
  factors_[encoder_.find(product)] = factors;
  for (const Term operand : terms.args(product)) encoder_.add_leaves(context_.forms.form(operand).monomials);
}

void Linearization::renew() {
  rounds_ = 0;
  next_search_ = 0;
  failed_searches_ = 0;
  wasted_steps_ = 0;
  given_.clear();
  given_ranges_.clear();
  solvable_.clear();
}

void Linearization::pop(AtomId atoms) {
  renew();
  is_derived_.resize(std::min<std::size_t>(is_derived_.size(), atoms));
  admitted_ = std::min(admitted_, encoder_.products().size());
  while (!factors_.empty() && monomials_.at(factors_.rbegin()->second).arrival >= admitted_) {
    monomials_.erase(factors_.rbegin()->second);
    factors_.erase(std::prev(factors_.end()));
  }
  std::erase_if(expansions_, [&](const auto& entry) { return entry.second.arrival >= admitted_; });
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
  return polynomial_of(constraints_.bound(bound).variable) + -constraints_.value(bound).real;
}

/// With the normal form for each leaf that is a product.
Polynomial Linearization::multiplied_out(const Polynomial& polynomial) const {
  Polynomial result;
  for (const auto& [factors, coefficient] : polynomial) {
    const auto found = factors.size() == 1 ? expansions_.find(factors[0]) : expansions_.end();
    add_multiple(result, coefficient, found == expansions_.end() ? Polynomial{{factors, 1}} : found->second.polynomial);
  }
  return result;
}

/// None if one of its monomials has no variable.
std::optional<Rational> Linearization::value_of(const Polynomial& polynomial) const {
  Rational total;
  for (const auto& [factors, coefficient] : polynomial) {
    const Variable variable = factors.empty() ? 0 : variable_of(factors);
    if (variable == kNoVariable) return std::nullopt;
    total.add_product(coefficient, factors.empty() ? 1 : values_[variable]);
  }
  return total;
}

/// The same for a product that need not be built.
std::optional<Rational> Linearization::value_of_product(const Polynomial& left, const Polynomial& right) {
  Rational total;
  Factors factors;
  for (const auto& [first, first_coefficient] : left) {
    for (const auto& [second, second_coefficient] : right) {
      factors.clear();
      std::ranges::merge(first, second, std::back_inserter(factors));
      const Variable variable = factors.empty() ? 0 : variable_of(factors);
      work_ += 1 + algebra::effort(total);
      if (variable == kNoVariable) return std::nullopt;
      total.add_product(first_coefficient * second_coefficient, factors.empty() ? 1 : values_[variable]);
    }
  }
  return total;
}

// Rounds.

bool Linearization::refine(const Values& values, Span<AtomId> disequalities) {
  values_.resize(constraints_.variable_count());
  for (Variable variable = 0; variable < values_.size(); ++variable) {
    if (constraints_.is_leaf(variable)) values_[variable] = values(variable);
  }
  const std::vector<Pair> wrong = find_wrong();
  if (!too_large_.empty()) context_.set_incomplete("a product of variables is too large to multiply out");
  if (wrong.empty()) return false;
  const Rational largest = power_of_two(kMaxValueBits);
  const auto runs_away = [&](const Pair& pair) { return value_of(pair.right)->abs() > largest; };
  if (rounds_ >= context_.options.nonlinear_rounds || std::ranges::any_of(wrong, runs_away)) {
    context_.set_incomplete("nonlinear arithmetic: neither a model nor a refutation was found");
    return false;
  }
  if (split_on_one_leaf(disequalities)) return true;
  ++rounds_;
  mentions_.clear();
  for (Variable variable = 0; variable < constraints_.variable_count(); ++variable) {
    if (constraints_.is_free(variable)) continue;
    for (const Summand& part : constraints_.sum(variable)) mentions_.emplace(part.variable, variable);
  }
  stated_ = stated_conditions();
  try_intervals();
  if (!has_found()) try_roots();
  try_stages(wrong, {&Linearization::try_signs});
  if (!has_found() && rounds_ >= next_search_) try_searches();
  try_stages(wrong, {&Linearization::try_units, &Linearization::try_bounds, &Linearization::try_monotonicity,
                     &Linearization::try_bridges, &Linearization::try_tangents});
  for (const SignLemma& lemma : found_) add_sign_lemma(context_, encoder_, lemma);
  for (const RangeLemma& lemma : found_ranges_) {
    add_range_lemma(context_, encoder_, lemma);
    context_.budget.spend(lemma.polynomial.size());
  }
  expect_derived_atoms();
  lemmas_ += found_.size() + found_ranges_.size();
  context_.budget.spend(found_.size());
  found_.clear();
  found_ranges_.clear();
  return true;
}

void Linearization::try_stages(const std::vector<Pair>& wrong, std::initializer_list<Stage> stages) {
  for (const Stage stage : stages) {
    if (has_found()) return;
    for (const Pair& pair : wrong) {
      if (found_.size() >= kLemmasInARound || context_.budget.exhausted()) break;
      (this->*stage)(pair);
    }
  }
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
      if (!left || *left * *value_of(pair.right) == values_[known.variable]) continue;
      wrong.push_back(pair);
      if (pair.left != pair.right) wrong.push_back({pair.right, pair.left});
    }
  }
  return wrong;
}

void Linearization::try_pair(const Polynomial& left, const Polynomial& right) {
  if (!context_.budget.spend(std::exchange(work_, work_ % kWorkInStep) / kWorkInStep)) return;
  const std::optional<Rational> product = value_of_product(left, right);
  const std::optional<Rational> first = product ? value_of(left) : std::nullopt;
  const std::optional<Rational> second = first ? value_of(right) : std::nullopt;
  if (!second || product->sign() == first->sign() * second->sign()) return;
  bool is_left_negative = first->sign() < 0;
  bool is_right_negative = second->sign() < 0;
  const int sign = is_left_negative == is_right_negative ? product->sign() : -product->sign();
  // One of the two is then 0, and may count as negative.
  if (sign > 0) (first->is_zero() ? is_left_negative : is_right_negative) = true;
  add_lemma(is_left_negative ? -left : left, is_right_negative ? -right : right, sign == 0);
}

void Linearization::add_lemma(const Polynomial& left, const Polynomial& right, bool strict) {
  found_.insert({std::min(left, right), std::max(left, right), strict});
}

/// For a search whose lemmas need not exclude the solution at once. Returns whether any is new.
bool Linearization::add_new(const ProductLemmas& lemmas) {
  bool is_any_new = false;
  for (const RangeLemma& lemma : lemmas.ranges) {
    if (!given_ranges_.insert(lemma).second) continue;
    found_ranges_.push_back(lemma);
    is_any_new = true;
  }
  for (const SignLemma& lemma : lemmas.signs) {
    if (!given_.insert(lemma).second) continue;
    add_lemma(lemma.left, lemma.right, lemma.strict);
    is_any_new = true;
  }
  return is_any_new;
}

/// A lemma may have brought the atom before the problem did.
bool Linearization::is_stated(BoundId bound) const {
  const Term atom = context_.term(constraints_.bound(bound).literal);
  return !is_derived_[atom_of(bound)] || context_.is_stated(atom) || encoder_.is_side_of_split(atom);
}

/// Roots decide only bounds, so a disequality on a leaf that has powers needs its cases. Returns whether any got them.
bool Linearization::split_on_one_leaf(Span<AtomId> disequalities) {
  bool has_split = false;
  for (const AtomId atom : disequalities) {
    if (context_.options.product_roots == 0 || !encoder_.needs_split(atom)) continue;
    const Term leaf = only_leaf(multiplied_out(distance(bound_of(atom, true))));
    if (!leaf.valid() || !monomials_.contains({leaf, leaf})) continue;
    encoder_.split(atom);
    has_split = true;
  }
  return has_split;
}

/// The tightest bounds that hold of each variable, without the atoms of lemmas: those come by the hundred, and what
/// follows from them holds only near one solution.
std::vector<SignCondition> Linearization::stated_conditions() const {
  std::map<Variable, std::array<BoundId, 2>> tightest;
  context_.budget.spend(is_derived_.size() / kAtomsPerStep);
  for (BoundId id = 0; atom_of(id) < is_derived_.size(); ++id) {
    const Bound& bound = constraints_.bound(id);
    if (context_.sat.value(bound.literal) != sat::Value::True || !is_stated(id)) continue;
    BoundId& known =
        tightest.try_emplace(bound.variable, std::array{kNoBound, kNoBound}).first->second[is_upper(id) ? 1 : 0];
    if (known == kNoBound || constraints_.violates(constraints_.value(known), id)) known = id;
  }
  std::vector<SignCondition> result;
  const auto add = [&](BoundId bound, Relation relation) {
    Polynomial polynomial = multiplied_out(distance(bound));
    if (polynomial.empty() || polynomial.rbegin()->first.empty()) return;
    result.push_back({primitive(is_upper(bound) ? -std::move(polynomial) : std::move(polynomial)), relation});
  };
  for (const auto& [variable, bounds] : tightest) {
    const auto [lower, upper] = bounds;
    if (lower != kNoBound && upper != kNoBound && constraints_.value(lower) == constraints_.value(upper)) {
      add(lower, Relation::Zero);
      continue;
    }
    for (const BoundId bound : bounds) {
      if (bound != kNoBound)
        add(bound, constraints_.value(bound).delta.is_zero() ? Relation::NotNegative : Relation::Positive);
    }
  }
  return result;
}

// Stages.

/// After a failure they wait for more rounds, and then may take twice as long. Failures get a third of all steps.
void Linearization::try_searches() {
  const Options& options = context_.options;
  const std::uint64_t steps = kFirstSearchSteps << std::min(failed_searches_, kMaxDoublings);
  const std::uint64_t before = context_.budget.steps();
  if (wasted_steps_ > kFreeSteps + before / 3) return;
  const Point point = [&](Term leaf) { return values_[encoder_.find(leaf)]; };
  const auto lift = [&](bool orders) {
    return add_new({refute_by_products(context_.terms, options, context_.budget,
                                       with_signs(context_.terms, stated_, point, orders), steps)});
  };
  if (options.product_lifting != 0 && (lift(false) || (failed_searches_ > 0 && lift(true)))) {
    ++liftings_;
  } else if (options.product_elimination != 0 &&
             add_new(refute_by_elimination(context_.terms, context_.budget, stated_, point, steps))) {
    ++eliminations_;
  } else {
    next_search_ = rounds_ + (std::int64_t{1} << failed_searches_++);
    wasted_steps_ += context_.budget.steps() - before;
  }
}

void Linearization::try_intervals() {
  if (context_.options.product_intervals == 0) return;
  std::vector<Factors> products;
  products.reserve(monomials_.size());
  for (const auto& known : monomials_) products.push_back(known.first);
  empty_intervals_ += add_new({refute_by_intervals(context_.terms, context_.budget, stated_, products)}) ? 1 : 0;
}

void Linearization::try_roots() {
  if (context_.options.product_roots == 0) return;
  std::map<Term, std::vector<SignCondition>> groups;
  for (const SignCondition& condition : stated_) {
    const Term leaf = only_leaf(condition.polynomial);
    if (leaf.valid() && condition.polynomial.rbegin()->first.size() > 1) groups[leaf];
  }
  for (const SignCondition& condition : stated_) {
    const auto group = groups.find(only_leaf(condition.polynomial));
    if (group != groups.end()) group->second.push_back(condition);
  }
  Allowance allowance(context_.budget);
  allowance.grant(Allowance::kUnlimited);
  try {
    for (auto& [leaf, group] : groups) {
      if (solvable_[leaf] == group) continue;
      const std::optional<RootRefutation> refutation = refute_by_roots(context_.terms, leaf, group, allowance.watch());
      if (!refutation) solvable_[leaf] = std::move(group);
      root_refutations_ += refutation && add_new(refutation->lemmas) ? 1 : 0;
    }
  } catch (const Allowance::Spent&) {
    return;  // the query ends
  }
}

void Linearization::try_signs(const Pair& pair) { try_pair(pair.left, pair.right); }

void Linearization::try_units(const Pair& pair) {
  try_pair(pair.left + (value_of(pair.left)->sign() < 0 ? 1 : -1), pair.right);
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
    const std::optional<Factors> others = quotient(factors, shared);
    if (!others || others->empty() || *others == factors_of(pair.left)) continue;
    Polynomial difference = pair.left;
    difference[*others] = -1;
    try_pair(difference, pair.right);
  }
}

void Linearization::try_bridges(const Pair& pair) {
  const auto size = [&](const Polynomial& part) { return value_of(part)->abs(); };
  const auto positive = [&](const Polynomial& part) { return value_of(part)->sign() < 0 ? -part : part; };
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
  const Polynomial left = pair.left + -tangent_point(*value_of(pair.left));
  const Polynomial right = pair.right + -tangent_point(*value_of(pair.right));
  for (const Polynomial& first : {left, -left}) {
    for (const Polynomial& second : {right, -right}) add_lemma(first, second, false);
  }
}

void Linearization::report(Statistics& statistics) const {
  if (lemmas_ == 0) return;
  statistics.add("products.lemmas", lemmas_);
  statistics.add("products.empty-intervals", empty_intervals_);
  statistics.add("products.root-refutations", root_refutations_);
  statistics.add("products.liftings", liftings_);
  statistics.add("products.eliminations", eliminations_);
}

}  // namespace probant::arithmetic
