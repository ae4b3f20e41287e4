// A solver whose every answer is checked: models against the clauses, and proofs by a strict replay.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "solver/base/random.hpp"
#include "solver/sat/solver.hpp"

namespace probant::sat::test {

using Literals = std::vector<Lit>;
using Cnf = std::vector<Literals>;

/// Replays the steps as they are written. Unlike the real checker it is as strict as LRAT: every hint must propagate,
/// and the last must be false. `assume` stores the clause that was last announced.
class Replay : public proof::Sink {
 public:
  void write(std::span<const std::uint8_t> steps) override;
  void announce(const Literals& clause) { announced_.push_back(clause); }
  [[nodiscard]] const Literals& clause(proof::ClauseId id) const { return clauses_.at(id); }
  [[nodiscard]] proof::ClauseId greatest_id() const { return greatest_; }
  /// Empty while all steps were good.
  [[nodiscard]] const std::string& fault() const { return fault_; }
  /// As the checker does at `pop`.
  void drop_clauses_from(Var first);

 private:
  void check(const Literals& clause, const std::vector<std::uint32_t>& hints);

  std::map<proof::ClauseId, Literals> clauses_;
  std::vector<Literals> announced_;
  std::size_t assumed_ = 0;
  proof::ClauseId greatest_ = 0;
  bool started_ = false;
  std::string fault_;
};

class Checked {
 public:
  explicit Checked(const Options& settings = {});

  Var new_var();
  void add_vars(std::uint32_t count);
  /// Stores the clause in the certificate.
  proof::ClauseId axiom(const Literals& clause);
  void add(const Literals& clause);
  void add_all(const Cnf& cnf);
  void push();
  void pop();
  /// Requires a model of `clauses`, or a proof of the failed assumptions' clause. Leaves the solver at level 0.
  Result solve(const Literals& assumptions = {});
  [[nodiscard]] std::uint64_t count(const std::string& statistic) const;

  Options options;
  Budget budget;
  Replay replay;
  proof::Writer writer{replay};
  Solver solver{options, budget, &writer};
  Cnf clauses;

 private:
  void check_model(const Literals& assumptions) const;
  void check_refutation(const Literals& assumptions) const;

  std::vector<Var> scopes_;
};

/// From DIMACS numbers.
Literals lits(std::initializer_list<int> numbers);
Lit random_lit(Random& random, std::uint32_t vars);
/// Clauses of `width` different variables.
Cnf random_cnf(Random& random, std::uint32_t vars, std::uint32_t count, std::uint32_t width);
/// Over `(holes + 1) * holes` variables.
Cnf pigeonhole(std::uint32_t holes);
/// By trying every assignment, of at most 20 variables.
bool satisfiable(const Cnf& cnf, std::uint32_t vars, const Literals& assumptions = {});

}  // namespace probant::sat::test
