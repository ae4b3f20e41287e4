// Recovers the gates that the clauses encode: conjunction, exclusive or, and if-then-else.
#pragma once

#include <span>
#include <vector>

#include "solver/sat/formula.hpp"
#include "solver/sat/simplify/effort.hpp"

namespace probant::sat {

enum class GateKind : std::uint8_t { And, Xor, Ite };

class Gates {
 public:
  struct Gate {
    GateKind kind;
    Lit output;
    std::uint32_t first_input;
    std::uint32_t input_count;
    std::uint32_t first_clause;
    std::uint32_t clause_count;
  };

  /// The clauses are looked up by a hash of their literals, so watches are not needed.
  Gates(Formula& formula, Effort& effort);

  [[nodiscard]] const std::vector<Gate>& all() const { return gates_; }
  /// For if-then-else: the condition and the two branches.
  [[nodiscard]] std::span<const Lit> inputs(const Gate& gate) const {
    return std::span(inputs_).subspan(gate.first_input, gate.input_count);
  }
  [[nodiscard]] std::span<const ClauseRef> clauses(const Gate& gate) const {
    return std::span(clauses_).subspan(gate.first_clause, gate.clause_count);
  }

 private:
  /// If `condition` is true, then the positive literal `output` equals `branch`.
  struct Half {
    Lit output;
    Lit condition;
    Lit branch;
    std::array<ClauseRef, 2> clauses;
  };
  struct Slot {
    std::uint32_t check = 0;
    ClauseRef ref = kNoRef;
  };

  void index_clauses();
  ClauseRef find(std::span<const Lit> literals);
  void find_conjunctions(ClauseRef ref);
  void find_parity(ClauseRef ref);
  void find_halves(ClauseRef ref);
  void join_halves();
  void add(GateKind kind, Lit output, std::span<const Lit> inputs, std::span<const ClauseRef> clauses);

  Formula& formula_;
  std::vector<Gate> gates_;
  std::vector<Lit> inputs_;
  std::vector<ClauseRef> clauses_;

  std::vector<Slot> table_;
  std::vector<std::uint32_t> binary_counts_;  // by literal
  std::vector<Half> halves_;
  std::vector<Lit> literals_;
  std::vector<ClauseRef> found_;
};

/// The same for any order of the literals.
std::uint64_t hash_literals(std::span<const Lit> literals);

}  // namespace probant::sat
