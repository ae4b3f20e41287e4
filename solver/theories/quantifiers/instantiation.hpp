// Decides which instances of quantifiers the search gets, in rounds at full assignments.
//
// A round marks what is relevant, Skolemizes the false quantifiers, and matches the triggers of the true ones.
// Conflicting and propagating instances go first. The others wait in a queue, and are taken up to a limit on their
// generation, each quantifier in turn. The limit rises only when nothing below it is left and the theories accept the
// assignment, so a matching loop starves nothing. With it come stronger means: equalities that hold in the theories'
// model, the triggers in reserve, and enumeration.
//
// Problems of plain first-order logic have no patterns to say what matters, and matching can run away from a short
// refutation among the first few terms. So there it takes turns with sweeps, which go through the tuples of those terms
// and add the instances that are false when every unknown atom is.
#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "solver/theories/quantifiers/polymorphism.hpp"
#include "solver/theories/quantifiers/quantifier.hpp"
#include "solver/theories/quantifiers/read_over_write.hpp"

namespace probant::quantifiers {

class Instantiation {
 public:
  Instantiation(Context& context, Host& host, const EGraph& graph);

  /// Before each search.
  void start_query();
  /// Before the theories' final checks. `roots` are the formulas that must hold. Returns whether it has added anything.
  bool instantiate(Terms roots);
  /// After those, if `instantiate` has added nothing and all are consistent. `Consistent` means that it has nothing to
  /// add, not that the quantifiers hold.
  sat::FinalCheck escalate(Terms roots);

  void push();
  void pop();
  void report(Statistics& statistics) const;

 private:
  struct Choice {
    std::uint64_t rank;
    Quantifier* quantifier;
    std::uint32_t candidate;
  };

  void mark_relevant(Terms roots);
  bool mark_trigger_stores();
  bool mark_theory_terms();
  bool run_round(Terms roots, bool thorough);
  bool sort_quantifiers();
  Quantifier& quantifier(Term forall);
  bool take_candidates();
  bool propose_equalities();
  [[nodiscard]] Inhabitants inhabitants() const;
  bool enumerate(bool all);
  bool is_turn_to_sweep();
  bool sweep(Terms roots);

  Context& context_;
  TermTable& terms_;
  Host& host_;
  const EGraph& graph_;
  Relevancy relevancy_{context_};
  TermIndex index_{context_, graph_, relevancy_};
  Matcher matcher_{context_, host_, index_};
  InstanceEvaluator evaluator_{terms_, host_, index_};
  Instances instances_{context_, host_, relevancy_};
  TriggerChoice trigger_choice_{terms_, context_.forms};
  Substitution substitution_{terms_};
  Polymorphism polymorphism_{terms_, relevancy_, instances_};
  ReadOverWrite read_over_write_{terms_, relevancy_, index_, instances_};
  Tools tools_{context_, relevancy_, index_, matcher_, evaluator_, instances_, trigger_choice_, substitution_};

  std::deque<Quantifier> quantifiers_;
  TermMap<Quantifier*> quantifier_of_;
  std::map<Term, std::vector<Instances::Id>> inherited_;  // the instances that outlived the last pop
  std::vector<Quantifier*> active_;
  std::vector<Term> active_pars_;
  std::vector<Term> theory_terms_;  // of arrays and datatypes in the closure
  EGraph::Node nodes_seen_ = 0;
  std::vector<Choice> choices_;

  std::uint32_t round_ = 1;
  Generation limit_ = 0;
  Generation least_put_off_ = 0;  // the cost of the cheapest open candidate above the limit
  bool with_reserve_ = false;
  std::uint32_t enumerations_ = 0;
  std::uint32_t instances_before_ = 0;  // this query
  bool sweeping_ = false;
  std::uint64_t turn_ = 0;  // in steps, like the next
  std::uint64_t turn_end_ = 0;
  std::size_t swept_terms_ = 0;  // of each sort
  std::uint64_t swept_ = 0;
  std::uint64_t conflicting_ = 0;
  std::uint64_t propagating_ = 0;
  std::uint64_t enumerated_ = 0;
};

}  // namespace probant::quantifiers
