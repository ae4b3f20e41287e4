// Looks for a model of formulas with products, among those in which enough factors have few digits for the rest to be
// linear (after Borralleras, Larraz, Rodríguez-Carbonell, Oliveras and Rubio).
//
// All factors but one of each monomial are written in balanced ternary, so that one digit gives −1, 0 and 1, or in
// binary if it seems not to be negative. A product with such a factor is a sum of `ite`s. That a factor equals its
// digits is an assumption, and those in the core of a refutation are released until there is a solution. The released
// factors then get more digits, which may also count from the value that the factor had there.
#include <algorithm>
#include <map>
#include <set>

#include "solver/engine/engine.hpp"
#include "solver/engine/portfolio/model_search.hpp"
#include "solver/engine/portfolio/products/quotients.hpp"
#include "solver/terms/bitvector.hpp"
#include "solver/terms/replacement.hpp"
#include "solver/theories/arithmetic/nonlinear/polynomial.hpp"

namespace probant {

namespace {

using arithmetic::Factors;
using arithmetic::Polynomial;
using products::fresh_constant;
using products::without_quotients;

constexpr std::uint32_t kMaxDigits = 200;
constexpr std::uint64_t kStepsOfNewTerm = 2;

class DigitSearch final : public ModelSearch {
 public:
  DigitSearch(const SearchTask& task, Terms formulas)
      : task_(task), terms_(task.terms), budget_(task.budget), formulas_(without_quotients(terms_, formulas, false)) {
    for (const Term term : subterms(terms_, formulas_)) {
      note_product(term);
      note_bound(term);
    }
    choose_factors();
  }

  Outcome resume(std::uint64_t steps) override {
    budget_.start(steps);
    while (!is_paused()) {
      if (!engine_) start();
      Query query;
      for (const auto& assumed : assumed_) query.assumptions.push_back(assumed.equation);
      const sat::Result result = engine_->check(query);
      if (result == sat::Result::Unknown) return is_paused() ? Outcome::Paused : Outcome::GaveUp;
      if (result == sat::Result::Sat && released_.empty()) {
        ++models_;
        return Outcome::Sat;
      }
      if (result == sat::Result::Unsat && release(engine_->core().assumptions)) continue;
      if (result == sat::Result::Sat) move_centres();
      if (!widen()) return Outcome::GaveUp;
      engine_.reset();
    }
    return Outcome::Paused;
  }

  Model model() override {
    Model model = engine_->model();
    model.drop_entries_from(first_symbol_);
    return model;
  }

  void report(Statistics& statistics) const override {
    statistics.add("digits.widenings", widenings_);
    statistics.add("digits.models", models_);
  }

 private:
  struct Digit {
    Term is_set;
    Term is_negative;
  };

  /// Its digits, plus its centre if `is_far` holds.
  struct Factor {
    std::vector<Digit> digits;  // the least significant first
    Rational centre;
    Term is_far;
  };

  struct Assumption {
    Term leaf;
    Term equation;
  };

  bool is_paused() { return budget_.get().exhausted() || task_.budget.exhausted(); }

  /// Once its formula has been made linear.
  Term image(Term term) { return images_->apply(term); }
  Term fresh(Sort sort) { return fresh_constant(terms_, sort); }
  Term in_sort(Term term, Sort sort) { return terms_.sort(term) == sort ? term : terms_.to_real(term); }
  Term scaled(const Rational& factor, Term term) {
    return factor == 1 ? term : terms_.multiply({terms_.make_number(factor, terms_.sort(term)), term});
  }

  // Preparation.

  void note_product(Term term) {
    if (terms_.op(term) != Op::Multiply) return;
    Factors factors;
    Rational coefficient = 1;
    for (const Term arg : terms_.args(term)) {
      if (terms_.is_number(arg)) {
        coefficient *= terms_.number(arg);
      } else {
        factors.push_back(arg);
      }
    }
    if (factors.size() < 2) return;
    std::ranges::sort(factors);
    products_[term] = arithmetic::multiply_out(terms_, term).value_or(Polynomial{{factors, coefficient}});
  }

  void note_bound(Term term) {
    if (terms_.op(term) != Op::LessEqual) return;
    if (terms_.is_zero(terms_.arg(term, 0))) naturals_.insert(terms_.arg(term, 1));
  }

  /// Greedily: the leaf that is in the most monomials which are not yet linear.
  void choose_factors() {
    std::set<Factors> open;
    for (const auto& product : products_) {
      for (const auto& part : product.second) open.insert(part.first);
    }
    const auto is_free = [&](Term leaf) { return !factors_.contains(leaf); };
    while (task_.budget.spend(open.size() / 16)) {
      std::erase_if(open, [&](const Factors& factors) { return std::ranges::count_if(factors, is_free) < 2; });
      std::map<Term, std::size_t> counts;
      for (const Factors& factors : open) {
        for (const Term leaf : factors) counts[leaf] += is_free(leaf) ? 1 : 0;
      }
      if (counts.empty()) return;
      add_digits(std::ranges::max_element(counts, {}, [](const auto& count) { return count.second; })->first);
    }
  }

  // Attempts.

  void add_digits(Term leaf) {
    std::vector<Digit>& digits = factors_[leaf].digits;
    const std::size_t count = digits.size() + std::max<std::size_t>(1, digits.size() / 2);
    while (digits.size() < count) digits.push_back({fresh(Sort::Bool), fresh(Sort::Bool)});
  }

  /// The digits of the leaf, times `other`. Of a real, some digits lie behind the point.
  Term times_digits(Term leaf, Term other) {
    const auto& [digits, centre, is_far] = factors_.at(leaf);
    const bool is_signed = !naturals_.contains(leaf);
    const bool is_real = terms_.sort(leaf) == Sort::Real;
    if (is_real) other = in_sort(other, Sort::Real);
    const Term zero = terms_.make_number(0, terms_.sort(other));
    Rational weight = is_real ? power_of_two(static_cast<std::uint32_t>(digits.size() / 2)).inverse() : 1;
    std::vector<Term> parts;
    parts.reserve(digits.size());
    for (const auto [is_set, is_negative] : digits) {
      const Term with_sign = is_signed ? terms_.ite(is_negative, scaled(-1, other), other) : other;
      parts.push_back(scaled(weight, terms_.ite(is_set, with_sign, zero)));
      weight *= is_signed ? 3 : 2;
    }
    if (is_far.valid()) parts.push_back(scaled(centre, terms_.ite(is_far, other, zero)));
    return terms_.add(parts);
  }

  Term linear_term(const Polynomial& polynomial, Sort sort) {
    std::vector<Term> parts = {terms_.make_number(0, sort)};
    for (const auto& [monomial, coefficient] : polynomial) {
      Factors factors = monomial;
      std::ranges::stable_sort(factors, {}, [&](Term leaf) { return factors_.contains(leaf); });
      Term product = factors.empty() ? terms_.make_number(1, sort) : image(factors[0]);
      for (std::size_t at = 1; at < factors.size(); ++at) product = times_digits(factors[at], product);
      parts.push_back(scaled(coefficient, in_sort(product, sort)));
    }
    return terms_.add(parts);
  }

  void start() {
    const std::uint32_t terms_before = terms_.size();
    const auto linearize = [&](Term term, Terms args) {
      const auto found = products_.find(term);
      if (found != products_.end()) return linear_term(found->second, terms_.sort(term));
      return args.empty() ? term : terms_.rebuild(term, args);
    };
    images_.emplace(terms_);
    std::vector<Term> linear = formulas_;
    for (Term& formula : linear)
      formula = images_->apply(
          formula, [](Term) { return Term(); }, linearize);
    assumed_.clear();
    for (const auto& factor : factors_) {
      const Term leaf = factor.first;
      assumed_.push_back(
          {leaf, terms_.equal(image(leaf), times_digits(leaf, terms_.make_number(1, terms_.sort(leaf))))});
    }
    budget_.get().spend(images_->size() + (terms_.size() - terms_before) * kStepsOfNewTerm);
    engine_ = std::make_unique<Engine>(terms_, task_.options, budget_.get(), nullptr);
    for (const Term formula : linear) engine_->assert_formula(formula);
  }

  /// Returns whether the core has any.
  bool release(const std::vector<std::uint32_t>& core) {
    for (auto position = core.rbegin(); position != core.rend(); ++position) {
      released_.push_back(assumed_[*position].leaf);
      assumed_.erase(assumed_.begin() + *position);
    }
    return !core.empty();
  }

  void move_centres() {
    for (const Term leaf : released_) {
      Factor& factor = factors_.at(leaf);
      const Rational value = terms_.number(engine_->model().evaluate(image(leaf)));
      if (value.sign() < 0) naturals_.erase(leaf);
      if (value.abs() <= power_of_two(static_cast<std::uint32_t>(factor.digits.size() + 1))) continue;
      factor.centre = value;
      factor.is_far = fresh(Sort::Bool);
    }
  }

  /// Returns whether any released factor could get more digits.
  bool widen() {
    ++widenings_;
    std::erase_if(released_, [&](Term leaf) { return factors_.at(leaf).digits.size() >= kMaxDigits; });
    for (const Term leaf : released_) add_digits(leaf);
    return !std::exchange(released_, {}).empty();
  }

  SearchTask task_;
  TermTable& terms_;
  InnerBudget budget_;
  Symbol first_symbol_ = terms_.declare("@first", {}, Sort::Bool);
  std::vector<Term> formulas_;  // without quotients by variables
  std::optional<Replacement> images_;
  std::map<Term, Polynomial> products_;
  std::map<Term, Factor> factors_;
  std::set<Term> naturals_;  // an atom says that they are not negative, and no solution has said otherwise
  std::vector<Assumption> assumed_;
  std::vector<Term> released_;  // since the engine was made
  std::unique_ptr<Engine> engine_;
  std::uint64_t widenings_ = 0;
  std::uint64_t models_ = 0;
};

}  // namespace

std::unique_ptr<ModelSearch> make_digit_search(const SearchTask& task, Terms formulas) {
  return std::make_unique<DigitSearch>(task, formulas);
}

}  // namespace probant
