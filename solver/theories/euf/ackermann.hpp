// Learns new equality atoms from steps that conflicts keep repeating.
//
// Resolution over the input's own atoms needs exponentially many steps on a chain of diamonds, where each link can be
// crossed in two ways. A lemma `a = b and b = c imply a = c` names the link itself. Likewise an instance of congruence
// becomes a clause: dynamic Ackermannisation, as described by de Moura and Bjørner.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/theories/egraph/explainer.hpp"

namespace probant {

class DynamicAckermann {
 public:
  DynamicAckermann(Context& context, const EGraph& graph) : context_(context), graph_(graph) {}

  /// Counts the steps of the conflict just explained, and adds the lemmas of those that have recurred enough.
  void count(const Explainer& explainer);
  /// Forgets the counts, whose nodes may be gone.
  void clear() { counters_.clear(); }
  void report(Statistics& statistics) const;

 private:
  /// Steps share a slot by their hash, and the one seen less often gives way.
  struct Counter {
    std::uint64_t key = 0;
    std::uint32_t count = 0;
  };

  [[nodiscard]] bool is_hub(EGraph::Node node) const;
  [[nodiscard]] bool differ_at_hub(EGraph::Node left, EGraph::Node right) const;
  bool is_due(std::uint64_t key, std::uint32_t threshold);
  void add_transitivity(const Explainer::Chain& chain);
  void add_congruence(Term left, Term right);

  Context& context_;
  const EGraph& graph_;
  std::vector<Counter> counters_;
  std::uint64_t conflicts_ = 0;
  std::uint64_t transitivity_lemmas_ = 0;
  std::uint64_t congruence_lemmas_ = 0;
  std::vector<Term> clause_;
};

}  // namespace probant
