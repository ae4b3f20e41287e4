// The theory of equality and uninterpreted functions (EUF): the congruence closure as the engine drives it.
#pragma once

#include <vector>

#include "solver/theories/egraph/egraph.hpp"
#include "solver/theories/egraph/explainer.hpp"
#include "solver/theories/euf/ackermann.hpp"

namespace probant {

/// Adds the clause that a false `distinct` has two equal arguments.
void add_distinct_lemma(Context& context, Term distinct);

class Euf final : public Theory {
 public:
  explicit Euf(Context& context)
      : context_(context), graph_(context), explainer_(context, graph_), ackermann_(context, graph_) {}

  [[nodiscard]] EGraph& graph() { return graph_; }

  void add_atom(Term atom, Lit lit) override;
  void add_shared(Term term) override { graph_.add_term(term); }

  void assign(Lit lit) override { graph_.assign(lit); }
  void propagate() override;
  void explain(Lit implied, std::uint32_t token, sat::Lemma& lemma) override {
    explainer_.explain(implied, token, lemma);
  }
  sat::FinalCheck final_check() override;

  void open_level() override { graph_.open_level(); }
  void close_levels(std::uint32_t count) override { graph_.close_levels(count); }
  void push() override;
  void pop() override;

  /// The root of the term's class, which `add_to_model` replaces by an element.
  Term value(Term shared) override { return graph_.term(graph_.root(graph_.find(shared))); }
  /// Gives each class of a declared sort an element of its own.
  void add_to_model(Model& model) override;
  /// After `add_to_model`.
  [[nodiscard]] Term element(EGraph::Node node) const { return elements_[graph_.root(node)]; }

  void report(Statistics& statistics) const override;

 private:
  Context& context_;
  EGraph graph_;
  Explainer explainer_;
  DynamicAckermann ackermann_;
  sat::Lemma conflict_;
  std::vector<Lit> distincts_;
  TermMap<std::uint8_t> expanded_;  // the `distinct`s that have their lemma
  std::vector<std::size_t> scopes_;
  std::vector<Term> elements_;
};

}  // namespace probant
