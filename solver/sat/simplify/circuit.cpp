#include "solver/sat/simplify/circuit.hpp"

#include <functional>

namespace probant::sat {

Circuit::Circuit(Formula& formula, Random& random, Effort& effort)
    : formula_(formula), gates_(formula, effort), nodes_(formula.var_count()) {
  for (const Gates::Gate& gate : gates_.all()) {
    for (const Lit input : gates_.inputs(gate))
      nodes_[input.var()].users.push_back(static_cast<std::uint32_t>(missing_.size()));
    if (gate.kind != GateKind::Xor) nodes_[gate.output.var()].directed_output = true;
    missing_.push_back(gate.input_count);
  }
  std::vector<Var> outputs;
  for (Var var = 0; var < nodes_.size(); ++var) {
    if (nodes_[var].place != kNone || nodes_[var].users.empty()) continue;
    if (nodes_[var].directed_output) {
      outputs.push_back(var);
    } else {
      place_input(var, random);
    }
  }
  // What is left hangs on cycles. A true input tends to have many users.
  std::ranges::stable_sort(outputs, std::greater(), [&](Var var) { return nodes_[var].users.size(); });
  for (const Var var : outputs) {
    if (nodes_[var].place == kNone) place_input(var, random);
  }
}

/// Also places every gate that this makes ready.
void Circuit::place_input(Var var, Random& random) {
  std::size_t next = order_.size();
  Signature values;
  for (std::uint64_t& word : values) word = random.next();
  place(var, values);
  for (; next < order_.size(); ++next) {
    for (const std::uint32_t index : nodes_[order_[next]].users) {
      const Gates::Gate& gate = gates_.all()[index];
      ++formula_.ticks;
      if (--missing_[index] != 0 || nodes_[gate.output.var()].place != kNone) continue;
      nodes_[gate.output.var()].gate = index;
      place(gate.output.var(), simulate(gate));
    }
  }
}

void Circuit::place(Var var, const Signature& values) {
  nodes_[var].place = static_cast<std::uint32_t>(order_.size());
  order_.push_back(var);
  signatures_.push_back(values);
}

/// The values of the output's variable.
Circuit::Signature Circuit::simulate(const Gates::Gate& gate) const {
  const std::span<const Lit> inputs = gates_.inputs(gate);
  Signature values = signature(inputs[0]);
  const auto combine = [&](Lit input, auto operation) {
    std::ranges::transform(values, signature(input), values.begin(), operation);
  };
  if (gate.kind == GateKind::Ite) {
    const Signature then = signature(inputs[1]);
    const Signature otherwise = signature(inputs[2]);
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = (values[i] & then[i]) | (~values[i] & otherwise[i]);
  } else if (gate.kind == GateKind::And) {
    for (const Lit input : inputs.subspan(1)) combine(input, std::bit_and());
  } else {
    for (const Lit input : inputs.subspan(1)) combine(input, std::bit_xor());
  }
  if (gate.output.negative()) std::ranges::transform(values, values.begin(), std::bit_not());
  return values;
}

std::span<const Lit> Circuit::inputs(Var var) const {
  return nodes_[var].gate == kNone ? std::span<const Lit>() : gates_.inputs(gates_.all()[nodes_[var].gate]);
}

Circuit::Signature Circuit::signature(Lit lit) const {
  Signature values = signatures_[nodes_[lit.var()].place];
  if (lit.negative()) std::ranges::transform(values, values.begin(), std::bit_not());
  return values;
}

}  // namespace probant::sat
