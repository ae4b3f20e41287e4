// Interval propagation on floats, with explanations.
//
// Each float of up to 128 bits is a node with a range. An assigned atom, an `ite` and a monotone operator are
// constraints, which cut from the ends of their nodes' ranges what they make impossible. A cut is found by bisection
// with the very test that the checker makes, so no operator needs an inverse.
//
// Invariants: a node's operands are older than the node. The ranges are what the trail of cuts leaves, and each cut
// follows from its constraint and the cuts before it. Propagation may stop before a fixed point.
#pragma once

#include <deque>
#include <vector>

#include "solver/theories/floats/ranges.hpp"
#include "solver/theories/theory.hpp"

namespace probant::floats {

class Bounds {
 public:
  using Id = std::uint32_t;
  static constexpr Id kNone = UINT32_MAX;

  enum Side : std::uint8_t { Low, High, Nan };

  struct Node {
    Term term;
    Format format;
    Range range;
    bool is_value = false;
    Id definition = kNone;                           // its constraint, unless it is a leaf
    std::array<Id, 3> cuts = {kNone, kNone, kNone};  // the latest on each side
    std::vector<Id> constraints{};
    std::uint32_t round = 0;  // of propagation, in which it has had so many `changes`
    std::uint32_t changes = 0;
  };

  struct Constraint {
    Term term;
    Relation relation;
    std::array<Id, 4> nodes{};
    Lit lit{};                 // of the atom or the condition; none for an operator or a supposed atom
    bool is_supposed = false;  // the value of an atom without a literal
    bool is_queued = false;
  };

  struct Mark {
    std::size_t nodes, constraints, cuts;
  };

  /// A step of `float-bounds`.
  struct Conflict {
    std::vector<Term> clause;  // sorted
    std::vector<Term> parameters;
  };

  explicit Bounds(Context& context) : context_(context), terms_(context.terms) {}

  /// Its operands have been added. Does nothing for a mode or a wide float.
  void add_term(Term term);
  void add_atom(Term atom, Lit lit);
  /// Until `remove_since`: an atom between a node and a value, which the SAT core does not know.
  void suppose(Term atom, Id node, bool holds);
  void notice(sat::Var var);

  /// Returns false if a range is empty.
  bool propagate();
  Conflict explain();

  [[nodiscard]] Mark mark() const { return {nodes_.size(), constraints_.size(), cuts_.size()}; }
  /// Takes back the cuts. Later constraints stay, and are looked at again.
  void undo(const Mark& mark);
  /// After `undo`.
  void remove_since(const Mark& mark);

  [[nodiscard]] Id find(Term term) const { return ids_[term]; }
  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }
  [[nodiscard]] const std::vector<Constraint>& constraints() const { return constraints_; }
  [[nodiscard]] sat::Value truth_of(const Constraint& constraint) const;

 private:
  struct Cut {
    Rank value;  // the innermost that it removes
    Id node;
    Id constraint;
    Id previous;  // on the same side
    Side side;
  };

  Id add_node(Term term);
  void add_constraint(Constraint constraint);
  void enqueue(Id constraint);
  void revise(Id id);
  void shave(Id id, Id node);
  void record(Id constraint, Id node, Side side, Rank value);
  [[nodiscard]] Relation::Ranges ranges_of(const Constraint& constraint) const;
  [[nodiscard]] Range range_after(Id node, const std::array<Id, 3>& cuts) const;
  void add_antecedents(Id cut, std::vector<Id>& needed) const;

  Context& context_;
  TermTable& terms_;
  std::vector<Node> nodes_;
  TermMap<Id> ids_{kNone};
  std::vector<Constraint> constraints_;
  std::vector<std::vector<Id>> watches_;  // by variable
  std::vector<Cut> cuts_;
  std::deque<Id> queue_;
  std::uint32_t round_ = 0;
  bool has_failed_ = false;  // the last cut has emptied its node
};

}  // namespace probant::floats
