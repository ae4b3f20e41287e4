// The search in the style of MACE (McCune): one Boolean variable for each cell and value, and all ground clauses.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/finite/cell_search.hpp"
#include "solver/sat/solver.hpp"

namespace probant::finite {

class SatSearch {
 public:
  /// The literals of the encoding, at most. The theory is in relational form.
  static double measure(const Theory& theory, const Sizes& sizes);

  SatSearch(const Theory& theory, const Structure& structure, const Sizes& sizes, const Settings& settings, Pulse pulse,
            Counters& counters);

  /// Searches on for a while that grows with the search. After `Model` it excludes that one's visible tables.
  Progress run();
  [[nodiscard]] Tables tables() const { return tables_; }
  /// In the units of `Propagator::work`.
  [[nodiscard]] std::uint64_t work() const { return work_; }
  void charge(std::uint64_t work) { work_ += work; }

 private:
  [[nodiscard]] sat::Lit has_value(Cell cell, std::uint32_t value) const;
  void add_clause();
  void add_exclusion(const std::vector<sat::Lit>& literals, bool one_holds);
  void add_lines(std::uint32_t function, std::uint32_t position);
  void add_instance(const Clause& clause, const std::vector<std::uint32_t>& values);
  void ground(const Clause& clause);
  void break_symmetry(std::uint32_t sort, const std::vector<Cell>& cells);
  void break_symmetries(const Structure& structure);
  void read_model();

  Layout layout_;
  Pulse pulse_;
  Counters& counters_;
  Options options_;
  Budget budget_;
  sat::Solver solver_;
  std::vector<sat::Var> first_variables_;  // by cell
  std::vector<sat::Lit> clause_;
  std::vector<Value> tables_;
  bool has_model_ = false;
  bool stopped_ = false;
  std::uint64_t steps_ = 0;
  std::uint64_t ticks_ = 0;
  std::uint64_t conflicts_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace probant::finite
