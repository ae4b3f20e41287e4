// An extension whose theory is a set of clauses that the solver does not see. It tells of them in every way that the
// interface allows, chosen at random and often late, and checks that the solver keeps its side of the interface.
#pragma once

#include <algorithm>
#include <stdexcept>

#include "tests/sat/harness.hpp"

namespace probant::sat::test {

class HiddenClauses : public Extension {
 public:
  HiddenClauses(Checked& checked, std::uint64_t seed) : checked_(checked), solver_(checked.solver), random_(seed) {
    solver_.attach(*this);
  }

  /// The variables of a clause that is only ever added, never explained, need not be frozen.
  void hide(const Literals& clause, bool frozen) {
    hidden_.push_back({clause, frozen, false});
    if (!frozen) return;
    checked_.clauses.push_back(clause);
    for (const Lit lit : clause) solver_.freeze(lit.var());
  }

  void propagate() override {
    expect(level_ == solver_.level());
    if (random_.below(3) == 0) return;
    for (std::uint32_t index = 0; index < hidden_.size() && !solver_.in_conflict(); ++index) {
      if (hidden_[index].frozen || random_.below(2000) == 0) visit(index, random_.below(4) == 0);
    }
  }

  FinalCheck final_check() override {
    bool acted = false;
    for (std::uint32_t index = 0; index < hidden_.size(); ++index) acted = visit(index, false) || acted;
    return acted ? FinalCheck::Continue : FinalCheck::Consistent;
  }

  void explain(Lit implied, std::uint32_t token, Lemma& lemma) override {
    expect(lemma.literals.empty() && solver_.value(implied) == Value::True && !explained_.at(implied.var()));
    explained_[implied.var()] = true;
    lemma.literals.push_back(implied);
    for (const Lit lit : hidden_[token].literals) {
      if (lit != implied) lemma.literals.insert(lemma.literals.end(), 1 + random_.below(2), lit);
    }
    lemma.id = checked_.axiom(lemma.literals);
  }

  void open_level() override { expect(level_++ == solver_.level()); }
  void backtrack(std::uint32_t level) override {
    expect(level < level_ && level == solver_.level());
    level_ = level;
  }
  Lit decide(Lit proposed) override { return proposed ^ (random_.below(8) == 0); }

 private:
  struct Hidden {
    Literals literals;
    bool frozen;
    bool added;
  };

  static void expect(bool condition) {
    if (!condition) throw std::logic_error("the solver broke the extension's contract");
  }

  bool visit(std::uint32_t index, bool skip) {
    Hidden& hidden = hidden_[index];
    if (hidden.added || skip) return false;
    if (!hidden.frozen || random_.below(500) == 0) return add(hidden);
    Lit open;
    for (const Lit lit : hidden.literals) {
      if (solver_.value(lit) == Value::False) continue;
      if (solver_.value(lit) == Value::True || (open.valid() && open != lit)) return false;
      open = lit;
    }
    if (random_.below(10) == 0) {
      solver_.add_clause(hidden.literals, checked_.axiom(hidden.literals), ClauseKind::Forgettable);
    } else if (open.valid()) {
      explained_.resize(solver_.var_count());
      explained_[open.var()] = false;
      solver_.imply(open, index);
    } else {
      solver_.set_conflict(hidden.literals, checked_.axiom(hidden.literals));
    }
    return true;
  }

  /// Adds the clause, whole or cut in two by a new variable.
  bool add(Hidden& hidden) {
    hidden.added = true;
    if (hidden.literals.size() < 2 || random_.coin()) {
      checked_.add(hidden.literals);
      return true;
    }
    const Lit link(checked_.new_var(), false);
    Literals rest = hidden.literals;
    checked_.add({std::exchange(rest.front(), ~link), link});
    checked_.add(rest);
    return true;
  }

  Checked& checked_;
  Solver& solver_;
  Random random_;
  std::vector<Hidden> hidden_;
  std::vector<bool> explained_;
  std::uint32_t level_ = 0;
};

}  // namespace probant::sat::test
