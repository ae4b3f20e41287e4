// What the theories of arrays and datatypes have in common: they sit on the shared congruence closure, watch no
// literal themselves, and build their values from those of other sorts.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/theories/egraph/egraph.hpp"
#include "solver/theories/egraph/explainer.hpp"

namespace probant {

/// A candidate model's values for what the closure holds.
class Values {
 public:
  Values() = default;
  Values(const Values&) = delete;
  Values& operator=(const Values&) = delete;
  virtual ~Values() = default;

  /// The canonical value of a term or atom.
  virtual Term of(Term term) = 0;
  virtual Universe& universe() = 0;
  /// A term of the declared sort for each of its elements.
  virtual const std::vector<Term>& representatives(Sort sort) = 0;
};

/// The equalities within the closure's classes that a lemma rests on.
class Links {
 public:
  Links(Context& context, const EGraph& graph) : context_(context), explainer_(context, graph) {}

  /// Adds the false literals that make two nodes of one class equal, and a hint that then yields their equality.
  void add(EGraph::Node first, EGraph::Node second);
  /// Releases the hints.
  void clear();

  std::vector<Lit> literals;
  std::vector<Term> clause;  // their terms; the caller may add more
  std::vector<proof::Hint> hints;

 private:
  Context& context_;
  Explainer explainer_;
  sat::Lemma lemma_;
  std::vector<ClauseId> steps_;
};

/// What the value of a class is made of: a field of its constructor term, or an element of an array in it.
struct Part {
  Term whole;
  Term index;  // none for a field, and for the element at all other indices
  Term part;
};

class CompositeTheory : public Theory {
 public:
  CompositeTheory(Context& context, EGraph& graph)
      : context_(context), terms_(context.terms), graph_(graph), links_(context, graph) {}

  /// Starts a candidate model, which lasts while the classes stay as they are. `value` follows it.
  virtual void start_values(Values& values) = 0;
  /// Builds what `value` needs. If `refine`, adds the lemmas that the candidate breaks, and returns whether it did.
  virtual bool check_values(bool refine) = 0;
  /// If the sides of this false equality have one value: adds a lemma and returns true, or adds to the equalities that
  /// must become atoms.
  virtual bool separate(Term equality, std::vector<Term>& disputed) = 0;

  // For a sort whose rank is endless, after `check_values`.
  virtual std::vector<Part> parts(Term whole) = 0;
  /// Builds the value of its class, once all parts have theirs.
  virtual void settle(Term whole) = 0;

  CompositeTheory* as_composite() final { return this; }
  void add_atom(Term atom, Lit lit) final { graph_.add_atom(atom, lit); }
  // Terms are read off the closure, as a selector or `select` may have any sort.
  void add_shared(Term /*term*/) final {}
  // These theories watch and imply no literal, and their constants get their values with the functions' tables.
  void assign(Lit /*lit*/) final {}
  void explain(Lit /*implied*/, std::uint32_t /*token*/, sat::Lemma& /*lemma*/) final {}
  void add_to_model(Model& /*model*/) final {}

 protected:
  using Node = EGraph::Node;
  static constexpr std::uint32_t kNone = EGraph::kNone;

  /// How many of the closure's nodes and atoms the theory has seen.
  struct Cursor {
    Node nodes = 0;
    EGraph::AtomId atoms = 0;
  };
  /// A node, or a Boolean application, which is an atom.
  struct Occurrence {
    Term term;
    std::uint32_t id;
  };

  /// Moves on to the next node or atom that has a term; false after the last.
  bool next_new(Occurrence& occurrence);
  /// Whether a congruent application stands for it.
  [[nodiscard]] bool is_superseded(Occurrence application) const {
    const bool atom = terms_.sort(application.term) == Sort::Bool;
    return (atom ? graph_.atom(application.id).signature : graph_.signature(application.id)).superseded;
  }
  [[nodiscard]] Node root_of(Term term) const { return graph_.root(graph_.find(term)); }

  Context& context_;
  TermTable& terms_;
  EGraph& graph_;
  Links links_;
  Cursor cursor_;
};

}  // namespace probant
