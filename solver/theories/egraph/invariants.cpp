// The invariants of the congruence closure.
#include <vector>

#include "solver/theories/egraph/egraph.hpp"

namespace probant {

const char* EGraph::broken_invariant() const {
  std::vector<std::uint32_t> sizes(node_count());
  std::vector<std::uint32_t> tops(node_count());
  for (Node node = 0; node < node_count(); ++node) {
    if (root(root(node)) != root(node)) return "a node names the root of its class directly";
    if (members_[node].is_value && root(node) != node) return "a value is the root of its class";
    const Node target = edges_[node].target;
    if (target != kNone && root(target) != root(node)) return "an edge of the proof forest stays in its class";
    ++sizes[root(node)];
    tops[root(node)] += target == kNone ? 1 : 0;
    if (!is_application(node)) continue;
    const auto [function, args, superseded] = signatures_[node];
    const Node owner = table_.find(function, root(args[0]), root(args[1]));
    if (owner == SignatureTable::kAbsent) return "each application's signature has an owner";
    if (root(owner) != root(node)) return "congruent applications are in one class";
    if (superseded == (owner == node)) return "an application is superseded unless it owns its signature";
  }
  for (Node node = 0; node < node_count(); ++node) {
    if (root(node) != node) continue;
    if (tops[node] != 1) return "each class is one tree of the proof forest";
    std::uint32_t length = 1;
    for (Node member = next(node); member != node && length <= sizes[node]; member = next(member)) {
      if (root(member) != node) return "a ring has the members of one class";
      ++length;
    }
    if (length != sizes[node]) return "a ring has all members of its class";
  }
  for (const Atom& atom : atoms_) {
    const auto [function, sides, superseded] = atom.signature;
    if (function != kEqualityFunction || superseded || root(sides[0]) != root(sides[1])) continue;
    if (context_.sat.value(atom.lit) != sat::Value::True) return "an equality within a class is true";
  }
  return nullptr;
}

}  // namespace probant
