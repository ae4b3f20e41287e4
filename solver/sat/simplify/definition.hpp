// Finds clauses that define a variable as a function of others. Eliminating it then needs no resolvent of two clauses
// that are both outside the definition (Eén and Biere).
//
// Conjunctions of any width are matched by their shape. Any other function of a few inputs, such as exclusive or,
// if-then-else or majority, is found by meaning: clauses define the variable if, without it, they are unsatisfiable
// (Fleury and Biere), which a truth table in one machine word decides.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "solver/sat/formula.hpp"

namespace probant::sat {

/// A clause of the variable to be eliminated.
struct Occurrence {
  ClauseRef ref;
  bool defining = false;
};
/// The clauses of the positive and of the negative literal.
using Sides = std::array<std::vector<Occurrence>, 2>;

class DefinitionFinder {
 public:
  explicit DefinitionFinder(Formula& formula) : formula_(formula), binaries_(2 * std::size_t{formula.var_count()}) {}

  /// Marks the clauses of one definition, if it finds any.
  bool find(Var var, Sides& sides);

 private:
  static constexpr std::uint32_t kMaxInputs = 6;
  struct Row {
    Occurrence* occurrence;
    std::uint64_t table;
  };

  bool find_conjunction(Lit output, std::vector<Occurrence>& longs, std::vector<Occurrence>& shorts);
  bool find_by_table(Var var, Sides& sides);
  bool grow_from(Var var, const Occurrence& seed);
  bool try_row(Var var, Occurrence& occurrence, std::uint32_t new_inputs);
  void mark_needed_rows();

  Formula& formula_;
  std::vector<Occurrence*> binaries_;  // by the other literal
  std::vector<Occurrence*> small_;
  std::vector<Occurrence*> unused_;
  std::vector<Var> inputs_;
  std::vector<Row> rows_;
  std::uint64_t table_ = 0;  // of the conjunction of the rows
};

}  // namespace probant::sat
