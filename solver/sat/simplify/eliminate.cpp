// Bounded variable elimination (Davis and Putnam; Subbarayan and Pradhan; Eén and Biere).
//
// A variable's clauses are replaced by their resolvents if these are not many more. The cheapest variables go first,
// and a variable is tried again whenever its clauses change. Units are propagated over the occurrence lists at once,
// so no irredundant clause ever has an assigned literal. Redundant clauses of an eliminated variable are dropped.
#include "solver/sat/simplify/definition.hpp"
#include "solver/sat/simplify/occurrences.hpp"
#include "solver/sat/simplify/techniques.hpp"

namespace probant::sat {

namespace {

constexpr std::uint32_t kMaxOccurrences = 2000;
constexpr std::uint32_t kMaxResolventSize = 100;

class Eliminator {
 public:
  Eliminator(Core& core, std::uint32_t growth)
      : core_(core),
        formula_(core.formula),
        growth_(growth),
        occurrences_(formula_),
        definitions_(formula_),
        counts_(2 * std::size_t{formula_.var_count()}),
        present_(counts_.size()),
        propagated_(formula_.assignment.size()) {}

  Elimination run(Effort& effort) {
    for (std::uint32_t code = 0; code < counts_.size(); ++code)
      counts_[code] = occurrences_.count(Lit::from_code(code));
    for (Var var = 0; var < formula_.var_count(); ++var) {
      queue_.add_var();
      if (formula_.flags(var).touched) schedule(var);
    }
    Elimination result;
    while (!queue_.empty() && effort.left()) {
      const Var var = queue_.top();
      queue_.erase(var);
      formula_.flags(var).touched = false;
      if (formula_.removable(var) && try_eliminate(var)) ++result.variables;
    }
    result.complete = queue_.empty();
    if (result.variables != 0) drop_redundant();
    return result;
  }

 private:
  struct Resolvent {
    std::size_t end;  // in `literals_`
    std::array<ClauseId, 2> premises;
  };

  void schedule(Var var) {
    if (!formula_.removable(var)) return;
    const double positive = counts_[Lit(var, false).code()];
    const double negative = counts_[Lit(var, true).code()];
    if (positive + negative > kMaxOccurrences && positive * negative != 0) return;
    queue_.set_score(var, -(positive * negative + positive + negative));
    queue_.insert(var);
  }

  bool try_eliminate(Var var) {
    for (const bool negative : {false, true}) {
      std::vector<Occurrence>& side = sides_[negative ? 1 : 0];
      side.clear();
      for (const ClauseRef ref : occurrences_.of(Lit(var, negative))) side.push_back({ref});
    }
    if (!resolve_all(var, definitions_.find(var, sides_))) return false;
    formula_.set_eliminated(var, true);
    add_resolvents();
    for (const bool negative : {false, true}) {
      for (const Occurrence occurrence : sides_[negative ? 1 : 0]) {
        uncount(formula_.clauses[occurrence.ref]);
        core_.reconstruction.take(Lit(var, negative), formula_.clauses[occurrence.ref]);
      }
    }
    propagate();
    return true;
  }

  /// Returns false if the resolvents are too many or too long.
  bool resolve_all(Var var, bool defined) {
    literals_.clear();
    resolvents_.clear();
    const std::size_t limit = sides_[0].size() + sides_[1].size() + growth_;
    for (const Occurrence first : sides_[0]) {
      const Clause& clause = formula_.clauses[first.ref];
      for (const Lit lit : clause) present_[lit.code()] = lit.var() != var ? 1 : 0;
      const bool fits = std::ranges::all_of(sides_[1], [&](Occurrence second) {
        if (defined && !first.defining && !second.defining) return true;
        return resolve(var, clause, formula_.clauses[second.ref]) && resolvents_.size() <= limit;
      });
      for (const Lit lit : clause) present_[lit.code()] = 0;
      if (!fits) return false;
    }
    return true;
  }

  /// The literals of `first` are marked as present. Returns false if the resolvent is too long.
  bool resolve(Var var, const Clause& first, const Clause& second) {
    ++formula_.ticks;
    if (std::ranges::any_of(second, [&](Lit lit) { return present_[(~lit).code()] != 0; })) return true;
    const std::size_t start = literals_.size();
    for (const Lit lit : first) {
      if (lit.var() != var) literals_.push_back(lit);
    }
    for (const Lit lit : second) {
      if (lit.var() != var && present_[lit.code()] == 0) literals_.push_back(lit);
    }
    resolvents_.push_back({literals_.size(), {first.id, second.id}});
    return literals_.size() - start <= kMaxResolventSize;
  }

  void add_resolvents() {
    std::size_t start = 0;
    for (const Resolvent& resolvent : resolvents_) {
      const std::span<const Lit> literals(&literals_[start], resolvent.end - start);
      start = resolvent.end;
      const ClauseId id = formula_.prover.resolve(literals, resolvent.premises);
      if (literals.size() == 1) {
        formula_.add_unit(literals[0], id);
        continue;
      }
      occurrences_.add(formula_.clauses.add(literals, id, false, 0));
      for (const Lit lit : literals) ++counts_[lit.code()];
      formula_.ticks += literals.size();
    }
  }

  void uncount(const Clause& clause) {
    formula_.ticks += clause.size;
    for (const Lit lit : clause) {
      --counts_[lit.code()];
      schedule(lit.var());
    }
  }

  void propagate() {
    while (propagated_ < formula_.assignment.size() && !formula_.refuted()) {
      const Var var = formula_.assignment.trail()[propagated_++].var();
      for (const bool negative : {false, true}) {
        for (const ClauseRef ref : occurrences_.of(Lit(var, negative))) {
          Clause& clause = formula_.clauses[ref];
          formula_.clean(clause);
          if (clause.garbage) uncount(clause);
        }
      }
    }
  }

  void drop_redundant() {
    for (const ClauseRef ref : formula_.clauses.all()) {
      Clause& clause = formula_.clauses[ref];
      if (clause.garbage || !clause.redundant) continue;
      if (std::ranges::any_of(clause, [&](Lit lit) { return formula_.flags(lit.var()).eliminated; })) {
        formula_.remove(clause);
      }
    }
  }

  Core& core_;
  Formula& formula_;
  std::uint32_t growth_;
  Occurrences occurrences_;
  DefinitionFinder definitions_;
  ScoreHeap queue_;
  std::vector<std::uint32_t> counts_;
  std::vector<std::uint8_t> present_;
  std::uint32_t propagated_;
  Sides sides_;
  std::vector<Lit> literals_;
  std::vector<Resolvent> resolvents_;
};

}  // namespace

Elimination eliminate(Core& core, std::uint32_t growth, Effort effort) { return Eliminator(core, growth).run(effort); }

}  // namespace probant::sat
