// For each literal, the irredundant clauses that have it. Garbage leaves a list when the list is next read.
#pragma once

#include <span>
#include <vector>

#include "solver/sat/formula.hpp"

namespace probant::sat {

class Occurrences {
 public:
  explicit Occurrences(Formula& formula) : formula_(formula), lists_(2 * std::size_t{formula.var_count()}) {
    for (const ClauseRef ref : formula.clauses.all()) {
      if (!formula.clauses[ref].garbage && !formula.clauses[ref].redundant) add(ref);
    }
  }

  void add_var() { lists_.resize(lists_.size() + 2); }
  void add(ClauseRef ref) {
    for (const Lit lit : formula_.clauses[ref]) lists_[lit.code()].push_back(ref);
  }
  std::span<const ClauseRef> of(Lit lit) {
    Stack<ClauseRef>& list = lists_[lit.code()];
    formula_.ticks += 1 + list.size();
    list.erase_if([&](ClauseRef ref) { return formula_.clauses[ref].garbage; });
    return {list.begin(), list.end()};
  }
  /// Garbage may be counted.
  [[nodiscard]] std::uint32_t count(Lit lit) const { return lists_[lit.code()].size(); }

 private:
  Formula& formula_;
  std::vector<Stack<ClauseRef>> lists_;
};

}  // namespace probant::sat
