// The gates arranged as a circuit without cycles, and simulated on random inputs.
//
// A variable is defined by the first of its gates whose inputs are all placed. When no gate is ready, another variable
// becomes an input. Exclusive or has no direction, so this is a guess; a wrong one only hides equivalences.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "solver/base/random.hpp"
#include "solver/sat/simplify/gates.hpp"

namespace probant::sat {

class Circuit {
 public:
  /// A literal's values under all the random inputs.
  using Signature = std::array<std::uint64_t, 8>;

  Circuit(Formula& formula, Random& random, Effort& effort);

  /// The variables of gates, each after its inputs.
  [[nodiscard]] const std::vector<Var>& order() const { return order_; }
  /// None for an input of the circuit.
  [[nodiscard]] std::span<const Lit> inputs(Var var) const;
  [[nodiscard]] Signature signature(Lit lit) const;

 private:
  static constexpr std::uint32_t kNone = UINT32_MAX;
  struct Node {
    std::uint32_t place = kNone;  // in `order_`
    std::uint32_t gate = kNone;
    bool directed_output = false;
    Stack<std::uint32_t> users;
  };

  void place_input(Var var, Random& random);
  void place(Var var, const Signature& values);
  [[nodiscard]] Signature simulate(const Gates::Gate& gate) const;

  Formula& formula_;
  Gates gates_;
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> missing_;  // by gate: inputs not yet placed
  std::vector<Var> order_;
  std::vector<Signature> signatures_;  // along `order_`
};

}  // namespace probant::sat
