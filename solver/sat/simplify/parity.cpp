// Gaussian elimination on the parity constraints that the clauses spell out.
//
// It finds a contradiction, or else the variables that are constant or equivalent in all solutions: those that are so
// in 128 random ones are candidates, which are then reduced by the pivots. If nine clauses in ten are such constraints,
// a solution becomes the phases.
#include <algorithm>
#include <bit>
#include <map>

#include "solver/sat/simplify/parity_prover.hpp"
#include "solver/sat/simplify/techniques.hpp"

namespace probant::sat {

namespace {

constexpr std::uint32_t kLongestParity = 8;

class ParityReasoner {
 public:
  ParityReasoner(Core& core, Effort& effort) : core_(core), formula_(core.formula), effort_(effort) {}

  std::uint64_t run() {
    extract();
    if (found_.size() < 2) return 0;
    std::vector<Parity> equations;
    for (const ParityClauses& constraint : found_) equations.push_back(constraint.parity);
    if (formula_.prover.on()) prover_.emplace(core_);
    Gauss gauss(equations, formula_, effort_);
    if (const auto sources = gauss.eliminate()) return learn({{}, true}, *sources);
    std::vector<Gauss::Signature> values(formula_.var_count());
    for (Var var = 0; var < values.size(); ++var) {
      values[var] = {core_.random.next() << 1 | (core_.phases.saved(var).negative() ? 0U : 1U), core_.random.next()};
    }
    gauss.complete(values);
    return learn_constants_and_equivalences(gauss, values);
  }

 private:
  static std::uint64_t hash_variables(const Clause& clause) {
    std::uint64_t hash = 0;
    for (const Lit lit : clause) hash += Random(lit.var()).next();
    return hash;
  }

  /// The clauses that enough others may share their variables with, by a hash of those.
  std::vector<std::pair<std::uint64_t, ClauseRef>> candidates() {
    std::vector<std::pair<std::uint64_t, ClauseRef>> all;
    for (const ClauseRef ref : formula_.clauses.all()) {
      const Clause& clause = formula_.clauses[ref];
      if (clause.garbage || clause.redundant) continue;
      ++clauses_;
      if (clause.size > 2 && clause.size <= kLongestParity) all.emplace_back(hash_variables(clause), ref);
    }
    formula_.ticks += clauses_;
    std::vector<std::uint8_t> counts(std::bit_ceil(4 * all.size() + 1));
    const auto count_of = [&](std::uint64_t hash) -> std::uint8_t& { return counts[hash & (counts.size() - 1)]; };
    for (const auto& [hash, ref] : all) count_of(hash) += count_of(hash) < UINT8_MAX ? 1 : 0;
    std::erase_if(all, [&](const auto& entry) {
      return count_of(entry.first) < 1U << (formula_.clauses[entry.second].size - 1);
    });
    std::ranges::sort(all);
    return all;
  }

  void extract() {
    const auto all = candidates();
    for (auto first = all.begin(), last = first; first != all.end(); first = last) {
      std::vector<Var> vars;
      for (const Lit lit : formula_.clauses[first->second]) vars.push_back(lit.var());
      std::ranges::sort(vars);
      std::array<std::map<std::uint32_t, ClauseId>, 2> by_parity;  // of the assignments that they exclude
      for (; last != all.end() && last->first == first->first; ++last) {
        const Clause& clause = formula_.clauses[last->second];
        std::uint32_t bits = 0;
        bool fits = clause.size == vars.size();
        for (const Lit lit : clause) {
          const auto place = std::ranges::find(vars, lit.var());
          fits = fits && place != vars.end();
          bits |= lit.negative() ? 1U << (place - vars.begin()) : 0;
        }
        if (fits) by_parity[std::popcount(bits) % 2].emplace(bits, clause.id);
      }
      for (const bool is_odd : {false, true}) {
        if (by_parity[is_odd ? 0 : 1].size() != 1U << (vars.size() - 1)) continue;
        found_.push_back({{vars, is_odd}, {}});
        for (const auto& [bits, id] : by_parity[is_odd ? 0 : 1]) found_.back().ids.push_back(id);
        covered_ += found_.back().ids.size();
      }
    }
  }

  std::uint64_t learn_constants_and_equivalences(Gauss& gauss, const std::vector<Gauss::Signature>& values) {
    std::vector<bool> is_mentioned(values.size());
    for (const ParityClauses& constraint : found_) {
      for (const Var var : constraint.parity.vars) is_mentioned[var] = true;
    }
    std::map<Gauss::Signature, Lit> holders;  // of the signatures that start with false
    std::uint64_t learned = 0;
    for (Var var = 0; var < values.size(); ++var) {
      if (!is_mentioned[var]) continue;
      const bool is_true = (values[var][0] & 1U) != 0;
      if (10 * covered_ >= 9 * clauses_) core_.phases.prefer(Lit(var, !is_true));
      const Gauss::Signature own = is_true ? Gauss::Signature{~values[var][0], ~values[var][1]} : values[var];
      const Lit holder = holders.try_emplace(own, Lit(var, is_true)).first->second;
      const bool is_constant = own == Gauss::Signature{};
      if ((!is_constant && holder.var() == var) || !effort_.left()) continue;
      const Parity claim =
          is_constant ? Parity{{var}, is_true} : Parity{{holder.var(), var}, is_true != holder.negative()};
      if (const auto sources = gauss.explain(claim)) learned += learn(claim, *sources);
    }
    return learned;
  }

  std::uint64_t learn(const Parity& claim, const std::vector<Gauss::Row>& sources) {
    std::vector<const ParityClauses*> summands;
    summands.reserve(sources.size());
    for (const Gauss::Row row : sources) summands.push_back(&found_[row]);
    const std::vector<ClauseId> ids = prover_ ? prover_->prove_sum(summands).ids : std::vector<ClauseId>(2, kNoClause);
    const std::vector<Var>& vars = claim.vars;
    if (vars.empty()) {
      formula_.refute({{}, ids[0]});
      formula_.prover.release(ids[0]);
    } else if (vars.size() == 1) {
      formula_.add_unit(Lit(vars[0], !claim.is_odd), ids[0]);
    } else {
      for (const bool second : {false, true})
        formula_.add(std::array{Lit(vars[0], second == claim.is_odd), Lit(vars[1], second)}, ids[second ? 1 : 0], true,
                     1);
    }
    return 1;
  }

  Core& core_;
  Formula& formula_;
  Effort& effort_;
  std::vector<ParityClauses> found_;
  std::size_t clauses_ = 0;
  std::size_t covered_ = 0;  // by what was found
  std::optional<ParityProver> prover_;
};

}  // namespace

std::uint64_t eliminate_parities(Core& core, Effort effort) {
  const std::uint64_t learned = ParityReasoner(core, effort).run();
  core.formula.propagate_units();
  return learned;
}

}  // namespace probant::sat
