// What the strategies of instantiation share: which quantifiers and terms are relevant, and the lemmas so far.
//
// It follows the search lazily. Each time that it catches up with the assignment it opens a level for the depth that
// the search is at, which counts scopes and decisions, after it has closed those that backtracking has undone. So a
// round costs what was assigned since the deepest level that still stands.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "solver/theories/quantifiers/polymorphism.hpp"
#include "solver/theories/quantifiers/quantifier.hpp"
#include "solver/theories/quantifiers/read_over_write.hpp"

namespace probant::quantifiers {

class State {
 public:
  State(Context& theory_context, Host& engine, const EGraph& closure)
      : context(theory_context), terms(theory_context.terms), host(engine), graph(closure) {}

  void note_backtrack(std::uint32_t level) { standing_ = std::min(standing_, scopes_.size() + level); }
  /// A decision that the first unjustified formula needs; none if the assertions and relevant lemmas are all justified.
  Lit next_split();
  /// Marks what is relevant under the assignment, and indexes it. It adds nothing to the search.
  void catch_up();
  /// That, and it lists the true quantifiers and Skolemizes the false ones. Returns whether there are new lemmas.
  bool activate();
  /// After the index has started a round: the active quantifiers for which something has changed, or all.
  std::vector<Quantifier*> take_agenda(bool all);
  /// Chooses the triggers of the asserted quantifiers now, so that they outlive the scopes that are opened later.
  void compile_assertions();

  /// For each sort, one relevant term of each class.
  [[nodiscard]] Inhabitants inhabitants() const;
  /// Whether most quantifiers so far came with patterns, as a program verifier writes them.
  [[nodiscard]] bool is_steered() const { return 2 * steered_ > quantifiers_.size(); }
  /// On the limit.
  [[nodiscard]] Generation ceiling() const {
    const Options& options = context.options;
    return options.patterns_only != 0 ? static_cast<Generation>(options.max_generation) * kStep : kNoGeneration;
  }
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
  Agenda agenda{terms, index};
  Instances instances{context, host, relevancy};
  Polymorphism polymorphism{terms, relevancy, instances};
  ReadOverWrite read_over_write{terms, relevancy, index, instances};

  std::vector<Quantifier*> active;  // those that are relevant and true
  std::vector<Term> active_pars;
  Generation limit = 0;           // on the cost of an instance that is neither conflicting nor propagating
  Generation min_put_off = 0;     // the cost of the cheapest one above the limit
  std::uint32_t first_fresh = 0;  // the lemmas from here on have been added at the current effort

 private:
  /// How far the lists have been gone through.
  struct Progress {
    std::size_t assertions = 0;
    bool assumptions = false;
    std::size_t quantifiers = 0;
    std::size_t theory_nodes = 0;  // these come first, and are relevant
  };
  struct Level {
    std::size_t depth;
    Progress progress;
    std::size_t active;
    std::size_t active_pars;
  };
  struct Scope {
    std::size_t quantifiers;
    std::size_t compiled_assertions;
    std::size_t trigger_stores;
    EGraph::Node nodes_seen;
  };

  void close_levels();
  void follow_search();
  void mark_roots();
  void mark_relevant();
  bool mark_trigger_stores();
  bool mark_theory_terms();
  Generation class_generation(EGraph::Node node);
  Quantifier& quantifier(Term forall);

  InstanceEvaluator evaluator_{terms, host, index};
  TriggerChoice trigger_choice_{terms, context.forms};
  Substitution substitution_{terms};
  Tools tools_{context, host, relevancy, index, matcher, agenda, evaluator_, instances, trigger_choice_, substitution_};

  std::deque<Quantifier> quantifiers_;
  TermMap<Quantifier*> quantifier_of_;
  std::size_t steered_ = 0;  // how many of them have given patterns
  std::size_t compiled_assertions_ = 0;
  std::vector<EGraph::Node> theory_nodes_;  // the reads and records in the closure
  EGraph::Node nodes_seen_ = 0;
  TermMap<std::optional<Generation>> class_generations_;  // scratch

  Progress progress_;
  std::vector<Level> levels_;
  std::size_t standing_ = SIZE_MAX;  // the least depth that the search has had since the last level was opened
  std::vector<Scope> scopes_;
};

}  // namespace probant::quantifiers
