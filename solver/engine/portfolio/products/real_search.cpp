// Looks for a model of formulas with products of reals, whose values may be irrational.
//
// An engine solves their skeleton. The literals that make that true are a system of polynomial constraints, which is
// solved over the reals. If an integer gets another value, the skeleton gets a branch on it. If the system has no
// solution, the engine gets a clause against it. If it takes too long, that clause holds only until nothing else is
// left, and later systems get more steps.
#include <algorithm>

#include "solver/engine/engine.hpp"
#include "solver/engine/portfolio/mbqi/implicant.hpp"
#include "solver/engine/portfolio/model_search.hpp"
#include "solver/engine/portfolio/products/quotients.hpp"
#include "solver/engine/portfolio/products/skeleton.hpp"
#include "solver/engine/portfolio/products/system.hpp"
#include "solver/terms/irrational.hpp"

namespace probant {

namespace products {

namespace {

constexpr std::uint64_t kFirstSystemSteps = 1000;

class RealSearch final : public ModelSearch {
 public:
  explicit RealSearch(const SearchTask& task)
      : task_(task),
        terms_(task.terms),
        budget_(task.budget),
        skeleton_(terms_),
        engine_(terms_, task.options, budget_.get(), nullptr),
        random_(task.options.seed) {}

  /// Returns whether the search applies.
  bool start(Terms formulas) {
    const std::optional<std::vector<Term>> linear = skeleton_.translate(formulas);
    if (linear) add(*linear);
    return linear.has_value();
  }

  Outcome resume(std::uint64_t steps) override {
    const std::uint64_t last_step = task_.budget.steps() + steps;
    while (task_.budget.steps() < last_step && !task_.budget.exhausted()) {
      budget_.start(last_step - task_.budget.steps());
      const sat::Result result = engine_.check({.assumptions = {guard_}});
      if (result == sat::Result::Unknown) return budget_.get().exhausted() ? Outcome::Paused : Outcome::GaveUp;
      if (result == sat::Result::Unsat) {
        if (engine_.core().assumptions.empty()) return Outcome::Unsat;
        guard_ = fresh_constant(terms_, Sort::Bool);
        continue;
      }
      try {
        if (try_assignment()) return Outcome::Sat;
      } catch (const NotEvaluable&) {
        return Outcome::GaveUp;
      }
    }
    return Outcome::Paused;
  }

  Model model() override { return std::move(*model_); }

  void report(Statistics& statistics) const override {
    statistics.add("reals.systems", systems_);
    statistics.add("reals.solved-by-covering", coverings_);
    statistics.add("reals.solved-by-jumps", jumps_);
    statistics.add("reals.branches", branches_);
    statistics.add("reals.congruences", congruences_);
  }

 private:
  void add(const std::vector<Term>& formulas) {
    for (const Term formula : formulas) engine_.assert_formula(formulas_.emplace_back(formula));
  }

  Rational value_of(Term leaf) { return terms_.number(engine_.model().evaluate(leaf)); }

  /// Makes the values of integers `Int`s. Returns a branch for each that is none.
  std::vector<Term> round_integers(std::map<Term, Term>& values) {
    std::vector<Term> branches;
    for (auto& [leaf, value] : values) {
      if (terms_.sort(leaf) != Sort::Int) continue;
      const Term floor = fold(terms_, terms_.make(Op::ToInt, Sort::Int, {value}), {value});
      if (terms_.to_real(floor) != value) branches.push_back(skeleton_.branch(leaf, terms_.number(floor)));
      value = floor;
    }
    branches_ += branches.size();
    return branches;
  }

  /// Returns whether it has found a model.
  bool try_assignment() {
    const auto is_costly = [&](Term formula) { return terms_.op(formula) == Op::Equal && !formula.negated(); };
    const std::uint64_t work = engine_.model().work();
    std::vector<Constraint> constraints;
    for (const Term literal : mbqi::implicant(terms_, engine_.model(), formulas_, is_costly)) {
      const arithmetic::Polynomial* polynomial = skeleton_.polynomial(literal);
      const Signs signs{terms_.op(literal) == Op::LessEqual, true, false};
      if (polynomial != nullptr)
        constraints.push_back({*polynomial, literal.negated() ? signs.others() : signs, {literal}});
    }
    task_.budget.spend(1 + formulas_.size() + constraints.size() +
                       (engine_.model().work() - work) / Allowance::kWorkInStep);
    ++systems_;
    const arithmetic::Point hint = [&](Term leaf) { return value_of(leaf); };
    SystemResult result =
        solve_system({terms_, task_.options, task_.budget, random_, hint, system_steps_}, std::move(constraints));
    coverings_ += result.coverings;
    jumps_ += result.jumps;
    if (result.kind == SystemResult::Kind::Solved) {
      std::vector<Term> lemmas = round_integers(result.values);
      const auto is_unwanted = [&](const auto& entry) {
        return task_.options.irrational_values == 0 && is_irrational(terms_, entry.second);
      };
      if (std::ranges::any_of(result.values, is_unwanted)) throw NotEvaluable("an irrational value");
      if (lemmas.empty()) {
        model_ = skeleton_.complete(engine_.model(), result.values, lemmas);
        congruences_ += lemmas.size();
      }
      add(lemmas);
      return model_.has_value();
    }
    std::vector<Term> clause;
    for (const Term premise : result.premises) clause.push_back(~premise);
    if (result.kind == SystemResult::Kind::Open) {
      clause.push_back(~guard_);
      system_steps_ += system_steps_ / 2;
    }
    engine_.assert_formula(terms_.make_or(clause));
    return false;
  }

  SearchTask task_;
  TermTable& terms_;
  InnerBudget budget_;
  Skeleton skeleton_;
  Engine engine_;
  Random random_;
  std::vector<Term> formulas_;  // that a model must make true, unlike the clauses against systems
  Term guard_ = fresh_constant(terms_, Sort::Bool);
  std::uint64_t system_steps_ = kFirstSystemSteps;
  std::optional<Model> model_;
  std::uint64_t systems_ = 0;
  std::uint64_t coverings_ = 0;
  std::uint64_t jumps_ = 0;
  std::uint64_t branches_ = 0;
  std::uint64_t congruences_ = 0;
};

}  // namespace

}  // namespace products

std::unique_ptr<ModelSearch> make_real_search(const SearchTask& task, Terms formulas) {
  auto search = std::make_unique<products::RealSearch>(task);
  if (!search->start(formulas)) return nullptr;
  return search;
}

}  // namespace probant
