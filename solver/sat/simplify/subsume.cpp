// Forward subsumption and self-subsuming resolution (Eén and Biere), with one watch a clause (Zhang).
//
// Clauses are taken from short to long. Each is compared with the earlier ones that are listed under one of its
// variables, and then listed under its own rarest. Two clauses that were both checked need no second look, so only
// variables of new or changed clauses count.
#include "solver/sat/learner.hpp"
#include "solver/sat/simplify/techniques.hpp"

namespace probant::sat {

namespace {

constexpr std::uint32_t kMaxSize = 100;
constexpr std::uint32_t kMaxListed = 1000;

class Subsumer {
 public:
  explicit Subsumer(Formula& formula)
      : formula_(formula),
        counts_(formula.var_count()),
        fresh_(formula.var_count()),
        lists_(formula.var_count()),
        present_(2 * std::size_t{formula.var_count()}) {}

  std::uint64_t run(Effort& effort) {
    for (const std::vector<ClauseRef>& bucket : candidates_by_size()) {
      for (const ClauseRef ref : bucket) {
        if (!effort.left()) return changed_;
        Clause& clause = formula_.clauses[ref];
        while (simplify(clause) && !clause.garbage) {
        }
        if (!clause.garbage) list(ref);
      }
    }
    return changed_;
  }

 private:
  struct Listed {
    std::uint32_t signature;
    ClauseRef ref;
  };

  static bool takes_part(const Clause& clause) {
    return !clause.garbage && clause.size <= kMaxSize && (!clause.redundant || clause.lbd <= kMiddleLbd);
  }

  static std::uint32_t signature(const Clause& clause) {
    std::uint32_t bits = 0;
    for (const Lit lit : clause) bits |= 1U << (lit.var() % 32);
    return bits;
  }

  std::vector<std::vector<ClauseRef>> candidates_by_size() {
    for (const ClauseRef ref : formula_.clauses.all()) {
      const Clause& clause = formula_.clauses[ref];
      if (clause.checked || !takes_part(clause)) continue;
      for (const Lit lit : clause) fresh_[lit.var()] = 1;
    }
    std::vector<std::vector<ClauseRef>> buckets(kMaxSize + 1);
    for (const ClauseRef ref : formula_.clauses.all()) {
      const Clause& clause = formula_.clauses[ref];
      if (!takes_part(clause) || fresh_count(clause) < 2) continue;
      buckets[clause.size].push_back(ref);
      for (const Lit lit : clause) ++counts_[lit.var()];
    }
    return buckets;
  }

  std::uint32_t fresh_count(const Clause& clause) const {
    std::uint32_t count = 0;
    for (const Lit lit : clause) count += fresh_[lit.var()];
    return count;
  }

  void list(ClauseRef ref) {
    Clause& clause = formula_.clauses[ref];
    clause.checked = true;
    if (fresh_count(clause) < clause.size) return;
    const Var rarest = std::ranges::min(clause, {}, [&](Lit lit) { return counts_[lit.var()]; }).var();
    if (lists_[rarest].size() < kMaxListed) lists_[rarest].push_back({signature(clause), ref});
  }

  /// Returns true if the clause has changed.
  bool simplify(Clause& clause) {
    for (const Lit lit : clause) present_[lit.code()] = 1;
    Lit clash;
    Clause* const other = find_subsuming(clause, clash);
    for (const Lit lit : clause) present_[lit.code()] = 0;
    if (other == nullptr) return false;
    ++changed_;
    if (!clash.valid()) {
      formula_.inherit(*other, clause);
      formula_.remove(clause);
      return true;
    }
    shorter_.assign(clause.begin(), clause.end());
    std::erase(shorter_, ~clash);
    formula_.strengthen(clause, shorter_, formula_.prover.resolve(shorter_, std::array{other->id, clause.id}));
    return true;
  }

  /// A listed clause whose literals are all present, but for `clash`, whose negation is.
  Clause* find_subsuming(const Clause& clause, Lit& clash) {
    const std::uint32_t outside = ~signature(clause);
    for (const Lit lit : clause) {
      formula_.ticks += 1 + lists_[lit.var()].size() / 8;
      for (const Listed listed : lists_[lit.var()]) {
        if ((listed.signature & outside) != 0) continue;
        ++formula_.ticks;
        Clause& other = formula_.clauses[listed.ref];
        if (fits(other, clash)) return &other;
      }
    }
    return nullptr;
  }

  bool fits(const Clause& other, Lit& clash) const {
    clash = Lit();
    for (const Lit lit : other) {
      if (present_[lit.code()] != 0) continue;
      if (clash.valid() || present_[(~lit).code()] == 0) return false;
      clash = lit;
    }
    return true;
  }

  Formula& formula_;
  std::vector<std::uint32_t> counts_;
  std::vector<std::uint8_t> fresh_;
  std::vector<Stack<Listed>> lists_;
  std::vector<std::uint8_t> present_;
  std::vector<Lit> shorter_;
  std::uint64_t changed_ = 0;
};

}  // namespace

std::uint64_t subsume(Formula& formula, Effort effort) { return Subsumer(formula).run(effort); }

}  // namespace probant::sat
