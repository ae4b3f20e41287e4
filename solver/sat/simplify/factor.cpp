// Bounded variable addition (Manthey, Heule and Biere).
//
// Where the formula has the clause `l ∨ C` for each of m literals l and each of n rests C, a new variable t for "some
// l is false" turns these m·n clauses into m + n: `t ∨ l` and `¬t ∨ C`. It is the reverse of eliminating t. Pairwise
// at-most-one constraints shrink this way, and the search can then learn about groups of their literals.
//
// The certificate defines t as the `or` of the negated literals, so each new clause follows by unit propagation.
#include <queue>

#include "solver/sat/simplify/occurrences.hpp"
#include "solver/sat/simplify/techniques.hpp"

namespace probant::sat {

namespace {

constexpr std::uint32_t kMaxFactoredLength = 5;

class Factorer {
 public:
  Factorer(Core& core, std::uint32_t least_saving, Effort& effort)
      : core_(core), formula_(core.formula), effort_(effort), least_saving_(least_saving), occurrences_(formula_) {}

  /// The literals with the most clauses go first.
  std::uint64_t run() {
    for (std::uint32_t code = 0; code < 2 * formula_.var_count(); ++code) schedule(Lit::from_code(code));
    std::uint64_t added = 0;
    while (!queue_.empty() && effort_.left()) {
      const Lit lit = Lit::from_code(~queue_.top().second);
      const std::uint32_t count = queue_.top().first;
      queue_.pop();
      if (occurrences_.of(lit).size() < count) {
        schedule(lit);
        continue;
      }
      find_matches(lit);
      if (!grow_product(lit)) continue;
      replace_product();
      ++added;
    }
    return added;
  }

 private:
  /// The clause `ref` has the literal `factor`, and otherwise the rest with this number.
  struct Match {
    std::uint32_t rest;
    Lit factor;
    ClauseRef ref;
  };

  static std::int64_t saving(std::int64_t factors, std::int64_t rests) { return factors * rests - factors - rests; }

  void schedule(Lit lit) {
    if (occurrences_.count(lit) > 2) queue_.emplace(occurrences_.count(lit), ~lit.code());
  }

  /// Takes the rests of the literal's clauses, and lists all clauses that have one of them, in their order.
  void find_matches(Lit lit) {
    marks_.resize(2 * std::size_t{formula_.var_count()});
    counts_.resize(marks_.size());
    matches_.clear();
    std::uint32_t rest = 0;
    for (const ClauseRef ref : occurrences_.of(lit)) {
      const Clause& clause = formula_.clauses[ref];
      if (clause.size > kMaxFactoredLength) continue;
      if (!effort_.left()) return;
      matches_.push_back({rest, lit, ref});
      match_rest(clause, lit, rest++);
    }
  }

  void match_rest(const Clause& clause, Lit lit, std::uint32_t rest) {
    const std::size_t first = matches_.size();
    Lit rarest;
    for (const Lit other : clause) {
      if (other == lit) continue;
      marks_[other.code()] = Mark::InRest;
      if (!rarest.valid() || occurrences_.count(other) < occurrences_.count(rarest)) rarest = other;
    }
    const auto is_outside = [&](Lit other) { return marks_[other.code()] != Mark::InRest; };
    for (const ClauseRef ref : occurrences_.of(rarest)) {
      const Clause& candidate = formula_.clauses[ref];
      if (candidate.size != clause.size || std::ranges::count_if(candidate, is_outside) != 1) continue;
      const Lit factor = *std::ranges::find_if(candidate, is_outside);
      if (factor.var() == lit.var() || marks_[factor.code()] == Mark::Matched) continue;
      marks_[factor.code()] = Mark::Matched;
      matches_.push_back({rest, factor, ref});
    }
    for (const Lit other : clause) marks_[other.code()] = Mark::None;
    for (const Match& match : std::span(matches_).subspan(first)) marks_[match.factor.code()] = Mark::None;
  }

  /// Greedily adds factors, and drops the rests that they lack. Returns whether enough clauses are saved.
  bool grow_product(Lit first) {
    factors_.assign(1, first);
    std::uint32_t rests = matches_.empty() ? 0 : matches_.back().rest + 1;
    const std::uint32_t all_rests = rests;
    for (auto [factor, count] = best_factor(); count > 0; std::tie(factor, count) = best_factor()) {
      if (saving(std::ssize(factors_) + 1, count) <= saving(std::ssize(factors_), rests)) break;
      factors_.push_back(factor);
      rests = count;
      kept_.assign(all_rests, false);
      for (const Match& match : matches_) kept_[match.rest] = kept_[match.rest] || match.factor == factor;
      std::erase_if(matches_, [&](const Match& match) { return !kept_[match.rest]; });
    }
    std::erase_if(matches_, [&](const Match& match) { return std::ranges::count(factors_, match.factor) == 0; });
    return saving(std::ssize(factors_), rests) >= least_saving_;
  }

  /// The unused factor with the most rests, and their number. Among equals the lowest variable wins, so that
  /// constraints of one shape are cut alike.
  std::pair<Lit, std::uint32_t> best_factor() {
    formula_.ticks += 1 + matches_.size() / 8;
    for (const Match& match : matches_) ++counts_[match.factor.code()];
    for (const Lit used : factors_) counts_[used.code()] = counts_[(~used).code()] = 0;
    std::pair<Lit, std::uint32_t> best{Lit(), 0};
    for (const Match& match : matches_) {
      const std::uint32_t count = std::exchange(counts_[match.factor.code()], 0);
      if (count > best.second || (count == best.second && match.factor < best.first)) best = {match.factor, count};
    }
    return best;
  }

  void replace_product() {
    std::vector<Lit> negated;
    for (const Lit factor : factors_) negated.push_back(~factor);
    const Lit gate(core_.add_var(formula_.prover.define_or(negated)), false);
    core_.order.put_last(gate.var());
    occurrences_.add_var();
    for (const Lit factor : factors_) add({{gate, factor}}, gate, {});
    std::vector<Lit> clause;
    std::vector<ClauseId> premises;
    for (std::size_t first = 0; first < matches_.size(); first += factors_.size()) {
      const Clause& model = formula_.clauses[matches_[first].ref];
      clause.assign(model.begin(), model.end());
      std::ranges::replace(clause, factors_[0], ~gate);
      premises.clear();
      for (const Match& match : std::span(matches_).subspan(first, factors_.size())) {
        premises.push_back(formula_.clauses[match.ref].id);
      }
      add(clause, gate, premises);
    }
    for (const Match& match : matches_) {
      // A repeated clause gives its rest twice.
      if (!formula_.clauses[match.ref].garbage) formula_.remove(formula_.clauses[match.ref]);
    }
    for (const Lit lit : {factors_[0], gate, ~gate}) schedule(lit);
  }

  void add(std::span<const Lit> clause, Lit gate, std::span<const ClauseId> premises) {
    occurrences_.add(formula_.clauses.add(clause, formula_.prover.by_definition(clause, premises, gate), false, 0));
  }

  enum class Mark : std::uint8_t { None, InRest, Matched };

  Core& core_;
  Formula& formula_;
  Effort& effort_;
  std::int64_t least_saving_;
  Occurrences occurrences_;
  std::priority_queue<std::pair<std::uint32_t, std::uint32_t>> queue_;  // counts, and inverted codes of literals
  std::vector<Match> matches_;
  std::vector<Lit> factors_;
  std::vector<Mark> marks_;            // by literal
  std::vector<std::uint32_t> counts_;  // by literal
  std::vector<bool> kept_;             // by rest
};

}  // namespace

std::uint64_t factor(Core& core, std::uint32_t least_saving, Effort effort) {
  return Factorer(core, least_saving, effort).run();
}

}  // namespace probant::sat
