// What the strategies of instantiation share: which quantifiers and terms are relevant, and the lemmas so far.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <vector>

#include "solver/theories/quantifiers/polymorphism.hpp"
#include "solver/theories/quantifiers/quantifier.hpp"
#include "solver/theories/quantifiers/read_over_write.hpp"

namespace probant::quantifiers {

inline constexpr Generation kNoGeneration = Relevancy::kUnborn;

class State {
 public:
  State(Context& theory_context, Host& engine, const EGraph& closure)
      : context(theory_context), terms(theory_context.terms), host(engine), graph(closure) {}

  /// Marks what is relevant under the assignment, lists the true quantifiers, and Skolemizes the false ones. Returns
  /// whether there are new lemmas. The caller rebuilds the index if it goes on.
  bool mark_relevant();
  /// For each sort, one relevant term of each class.
  [[nodiscard]] Inhabitants inhabitants() const;
  /// After thorough matching: whether no limit, however high, would let it find more.
  [[nodiscard]] bool is_dry() const;

  void push();
  void pop();

  Context& context;
  TermTable& terms;
  Host& host;
  const EGraph& graph;
  Relevancy relevancy{context};
  TermIndex index{context, graph, relevancy};
  Matcher matcher{context, host, index};
  Instances instances{context, host, relevancy};
  Polymorphism polymorphism{terms, relevancy, instances};
  ReadOverWrite read_over_write{terms, relevancy, index, instances};

  Terms roots;                      // the formulas that must hold
  std::vector<Quantifier*> active;  // those that are relevant and true
  std::vector<Term> active_pars;
  std::uint32_t round = 1;
  Generation limit = 0;           // on the cost of an instance that is neither conflicting nor propagating
  Generation min_put_off = 0;     // the cost of the cheapest one above the limit
  std::uint32_t first_fresh = 0;  // the lemmas from here on have been added at the current effort

 private:
  bool mark_trigger_stores();
  bool mark_theory_terms();
  bool sort_quantifiers();
  Quantifier& quantifier(Term forall);

  InstanceEvaluator evaluator_{terms, host, index};
  TriggerChoice trigger_choice_{terms, context.forms};
  Substitution substitution_{terms};
  Tools tools_{context, relevancy, index, matcher, evaluator_, instances, trigger_choice_, substitution_};

  std::deque<Quantifier> quantifiers_;
  TermMap<Quantifier*> quantifier_of_;
  std::map<Term, std::vector<Instances::Id>> inherited_;  // the instances that outlived the last pop
  std::vector<Term> theory_terms_;                        // of arrays and datatypes in the closure
  EGraph::Node nodes_seen_ = 0;
};

}  // namespace probant::quantifiers
