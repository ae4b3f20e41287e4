// The congruence closure inside a SAT search, with no other theory, and a plain closure to compare it with.
#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "solver/base/random.hpp"
#include "solver/theories/egraph/explainer.hpp"
#include "tests/support/catch.hpp"

namespace probant::test {

/// By the definition: merges until nothing changes.
class PlainClosure {
 public:
  PlainClosure(const TermTable& terms, Terms universe, Terms equalities) {
    for (const Term term : universe) classes_[term] = term;
    for (const Term equality : equalities) merge(terms.arg(equality, 0), terms.arg(equality, 1));
    for (bool changed = true; changed;) {
      changed = false;
      for (const Term a : universe) {
        for (const Term b : universe) {
          const bool congruent =
              terms.data(a) == terms.data(b) &&
              std::ranges::equal(terms.args(a), terms.args(b), [&](Term x, Term y) { return same(x, y); });
          if (congruent) changed = merge(a, b) || changed;
        }
      }
    }
  }

  [[nodiscard]] bool same(Term a, Term b) const { return classes_.at(a) == classes_.at(b); }

 private:
  bool merge(Term a, Term b) {
    const Term from = classes_.at(a);
    const Term to = classes_.at(b);
    for (auto& [term, name] : classes_) name = name == from ? to : name;
    return from != to;
  }

  std::map<Term, Term> classes_;
};

struct Parts {
  Options settings;
  Budget limits;
  TermTable table;
  LinearForms linear_forms{table};
  ProofLog log{table, nullptr};
  sat::Solver solver{settings, limits, nullptr};
};

/// Terms of one sort, over constants and functions of one, two and three arguments.
class Closure final : private Parts, public Context, public sat::Extension {
 public:
  Closure() : Context(table, linear_forms, log, solver, settings, limits) {
    solver.attach(*this);
    for (std::size_t arity = 1; arity <= 3; ++arity) {
      functions.push_back(terms.declare("f" + std::to_string(arity), std::vector<Sort>(arity, sort), sort));
    }
    for (int i = 0; i < 4; ++i) add(terms.call(terms.declare("c" + std::to_string(i), {}, sort), {}));
  }

  Term any_term(Random& random) const { return universe[random.below(static_cast<std::uint32_t>(universe.size()))]; }
  void add_applications(Random& random, int count) {
    for (int i = 0; i < count; ++i) {
      const Symbol function = functions[random.coin() ? 0 : random.below(3)];
      std::vector<Term> args(terms.info(function).domain.size());
      for (Term& arg : args) arg = any_term(random);
      add(terms.call(function, args));
    }
  }
  Lit any_equality(Random& random) {
    const Term left = any_term(random);
    return literal(terms.equal(left, any_term(random)));
  }
  /// Whether the literals can all be true.
  [[nodiscard]] bool is_consistent(const std::vector<Lit>& lits) const {
    const PlainClosure plain = close(lits);
    return std::ranges::none_of(
        lits, [&](Lit lit) { return lit.negative() && plain.same(terms.arg(term(lit), 0), terms.arg(term(lit), 1)); });
  }
  [[nodiscard]] PlainClosure close(std::span<const Lit> lits) const {
    std::vector<Term> equalities;
    for (const Lit lit : lits) {
      if (!lit.negative()) equalities.push_back(term(lit));
    }
    return {terms, universe, equalities};
  }

  // Context
  Lit literal(Term formula) override {
    if (!find_literal(formula).valid()) graph_.add_atom(formula, new_atom(formula));
    return find_literal(formula);
  }
  [[nodiscard]] Lit find_literal(Term formula) const override {
    const auto found = std::ranges::find(atoms_, formula.positive());
    return found == atoms_.end() ? Lit() : Lit(static_cast<sat::Var>(found - atoms_.begin()), formula.negated());
  }
  Lit new_atom(Term atom) override {
    atoms_.push_back(atom);
    return {solver.new_var(), false};
  }
  [[nodiscard]] Term term(Lit lit) const override { return atoms_[lit.var()] ^ lit.negative(); }
  void watch(sat::Var var, TheoryId /*theory*/) override { solver.freeze(var); }
  EGraph& graph() override { return graph_; }
  void share(Term shared) override { graph_.add_term(shared); }
  Term shared_value(Term term) override { return term; }
  [[nodiscard]] bool is_stated(Term /*atom*/) const override { return true; }
  [[nodiscard]] bool has_equals(Term /*shared*/) const override { return false; }
  void add_lemma(Terms /*clause*/, ClauseId /*id*/, sat::ClauseKind /*kind*/) override { FAIL("a lemma"); }
  void assert_lemma(Term /*formula*/, ClauseId /*unit*/) override { FAIL("a lemma"); }
  void set_incomplete(std::string reason) override { FAIL(reason); }

  // sat::Extension
  void propagate() override {
    while (heard_ < solver.trail().size()) graph_.assign(solver.trail()[heard_++]);
    if (graph_.propagate()) {
      if (heard_ == solver.trail().size()) on_fixed_point();
      return;
    }
    sat::Lemma conflict;
    explainer_.explain_conflict(conflict);
    on_lemma(conflict);
    solver.set_conflict(conflict.literals, conflict.id);
  }
  sat::FinalCheck final_check() override { return sat::FinalCheck::Consistent; }
  void explain(Lit implied, std::uint32_t token, sat::Lemma& lemma) override {
    explainer_.explain(implied, token, lemma);
    on_lemma(lemma);
  }
  void open_level() override {
    level_starts_.push_back(heard_);
    graph_.open_level();
  }
  void backtrack(std::uint32_t level) override {
    if (level >= level_starts_.size()) return;
    graph_.close_levels(static_cast<std::uint32_t>(level_starts_.size()) - level);
    heard_ = level_starts_[level];
    level_starts_.resize(level);
    on_backtrack(level);
  }

  Sort sort = terms.make_sort({SortKind::Declared, "U", terms.new_declaration(), {}});
  std::vector<Symbol> functions;
  std::vector<Term> universe;
  std::function<void()> on_fixed_point = [] {};
  std::function<void(std::uint32_t)> on_backtrack = [](std::uint32_t) {};
  std::function<void(const sat::Lemma&)> on_lemma = [](const sat::Lemma&) {};

 private:
  void add(Term made) {
    if (std::ranges::count(universe, made) == 0) universe.push_back(made);
    graph_.add_term(made);
  }

  EGraph graph_{*this};
  Explainer explainer_{*this, graph_};
  std::vector<Term> atoms_;
  std::size_t heard_ = 0;
  std::vector<std::size_t> level_starts_;
};

}  // namespace probant::test
