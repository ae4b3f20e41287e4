// Backtrackable congruence closure with a proof forest, after Nieuwenhuis and Oliveras. Theories that need classes of
// equal terms share this one.
//
// Nodes are the terms that are not Boolean. An application has at most two arguments; a longer one is curried through
// nodes without a term. A Boolean argument is a leaf that joins `true` or `false` when its literal is assigned.
//
// Equalities and predicates are atoms. They belong to no class, but have signatures, so congruent atoms get the same
// value; that is how a disequality propagates. Congruent atoms without a value form a ring.
//
// Invariants, once `propagate` has returned without a conflict:
// - `root` names each node's class directly. A value (a number, `true`, `false`) is always the root of its class.
// - Each application or atom owns its signature, or is superseded by a congruent one that does; an atom may
//   instead have the same value as the owner.
// - The forest's edges are the merges, so the path between two nodes never changes while they are in one class.
//
// Nodes and atoms may be added at any level and outlive it. What attaching them did is undone with the level, and they
// are attached again at the level below.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <span>
#include <tuple>
#include <vector>

#include "solver/base/invariants.hpp"
#include "solver/theories/egraph/signature_table.hpp"
#include "solver/theories/theory.hpp"

namespace probant {

class EGraph {
 public:
  using Node = std::uint32_t;
  using AtomId = std::uint32_t;
  static constexpr std::uint32_t kNone = UINT32_MAX;
  static constexpr Node kTrueNode = 0;
  static constexpr Node kFalseNode = 1;

  /// Why the two ends of a forest edge are equal.
  enum class Cause : std::uint8_t {
    Literal,     // `detail` is the code of a true equality, or of the literal of a Boolean leaf
    Congruence,  // their arguments are
    Branch,      // `detail` is the end that is an `ite`, and the other is its chosen branch
  };
  struct Edge {
    Node target = kNone;
    std::uint32_t detail = 0;
    std::uint32_t time = 0;
    Cause cause = Cause::Literal;
  };
  /// A true equality whose sides were in one class already.
  struct Shortcut {
    Node target;
    Lit lit;
    std::uint32_t time;
  };

  /// Why an atom has, or should have, its value.
  enum class Ground : std::uint8_t {
    Reflexive,        // its sides are in one class
    DifferentValues,  // its sides are in the classes of the values `first` and `second`
    Congruent,        // to the atom `first`
    CongruentCrosswise,
    EqualMembers,  // it is a `distinct`, and `first` and `second` are arguments in one class
  };
  struct Reason {
    Ground ground = Ground::Reflexive;
    std::uint32_t first = kNone;
    std::uint32_t second = kNone;
    std::uint32_t time = 0;
  };

  struct Signature {
    std::uint32_t function = kNone;             // none for a leaf
    std::array<Node, 2> args = {kNone, kNone};  // a unary function has `kTrueNode` second
    bool superseded = false;
  };
  struct Atom {
    Signature signature;
    Lit lit;
    AtomId next;  // in its ring
  };

  /// Either an atom that is `forced` to a value that it lacks, or two values in one class.
  struct Conflict {
    AtomId atom = kNone;
    Lit forced;
    Reason reason;
    std::array<Node, 2> values = {kNone, kNone};
  };

  static constexpr std::uint32_t kEqualityFunction = 0;

  explicit EGraph(Context& context);

  // Building (egraph_build.cpp).

  /// The node of a term that is not Boolean, made with those of its arguments if need be.
  Node add_term(Term term);
  /// Takes an equality, a predicate or a `distinct`. Does nothing if it has the atom already.
  void add_atom(Term atom, Lit lit);
  void push();
  void pop();

  // Searching.

  void assign(Lit lit);
  /// Returns false at a conflict. An implied literal has its atom as its token.
  bool propagate();
  /// From now on each merge adds its absorbed and its surviving root to `log`, which its owner empties.
  void log_merges(std::vector<std::pair<Node, Node>>& log) { merge_log_ = &log; }
  void open_level();
  void close_levels(std::uint32_t count);

  // Reading.

  [[nodiscard]] std::uint32_t node_count() const { return static_cast<std::uint32_t>(roots_.size()); }
  /// The node of a term or Boolean argument, or `kNone`.
  [[nodiscard]] Node find(Term term) const { return (term.negated() ? negated_nodes_ : nodes_)[term]; }
  /// None for a node that currying made.
  [[nodiscard]] Term term(Node node) const { return terms_of_nodes_[node]; }
  [[nodiscard]] Node root(Node node) const { return roots_[node]; }
  /// The members of a class form a ring.
  [[nodiscard]] Node next(Node node) const { return members_[node].next; }
  [[nodiscard]] const Signature& signature(Node node) const { return signatures_[node]; }
  [[nodiscard]] bool is_application(Node node) const { return signatures_[node].function != kNone; }
  /// How many applications and atoms have the node as an argument.
  [[nodiscard]] std::size_t use_count(Node node) const { return uses_[node].size(); }
  [[nodiscard]] const Edge& edge(Node node) const { return edges_[node]; }
  [[nodiscard]] std::span<const Shortcut> shortcuts(Node node) const { return shortcuts_[node]; }

  [[nodiscard]] std::uint32_t atom_count() const { return static_cast<std::uint32_t>(atoms_.size()); }
  [[nodiscard]] const Atom& atom(AtomId id) const { return atoms_[id]; }
  [[nodiscard]] bool has_atom(Lit lit) const { return lit.var() < vars_.size() && vars_[lit.var()].atom != kNone; }
  [[nodiscard]] const Reason& reason(AtomId id) const { return reasons_[id]; }
  [[nodiscard]] const Conflict& conflict() const { return conflict_; }
  [[nodiscard]] std::uint64_t merges() const { return merge_count_; }
  /// Calls `visit` with each root that was absorbed after this position of the trail. Returns the present position.
  template <typename Visit>
  std::size_t for_each_absorbed(std::size_t position, Visit visit) const {
    for (const Undo& step : std::span(trail_).subspan(position)) {
      if (step.kind == Undo::Merged) visit(step.first);
    }
    return trail_.size();
  }
  /// After `propagate` without a conflict: null, or what is wrong (invariants.cpp).
  [[nodiscard]] const char* broken_invariant() const;

 private:
  /// Something that must be looked at when a node's root changes.
  struct Use {
    enum Kind : std::uint8_t { Application, Atom, Member, Condition, Leaf };
    std::uint32_t id : 29;
    std::uint32_t kind : 3;
  };
  struct Member {
    Node next;
    std::uint32_t weight = 1;  // of a root: about how many nodes and uses its class has
    bool is_value = false;
  };
  /// An argument of a `distinct`. Two of them with one signature refute it.
  struct DistinctMember {
    AtomId distinct;
    Node node;
    std::uint32_t function;
  };
  struct VarUses {
    AtomId atom = kNone;
    std::array<Node, 2> leaves = {kNone, kNone};  // for its positive and its negative literal
  };
  struct Merge {
    Node left;
    Node right;
    std::uint32_t detail;
    Cause cause;
  };
  struct Undo {
    enum Kind : std::uint8_t { Merged, Linked, SupersededNode, SupersededAtom, Ring, Shortcut };
    Kind kind;
    std::uint32_t first;
    std::uint32_t second;
  };
  struct Level {
    std::size_t trail;
    std::size_t signatures;
    std::size_t attached;
    std::uint32_t time;
  };
  struct Scope {
    std::size_t nodes;
    std::size_t atoms;
    std::size_t distinct_members;
    std::size_t used_nodes;
    std::size_t used_vars;
    std::size_t late;
  };

  // egraph_build.cpp
  [[nodiscard]] bool opens(Term term) const;
  Node new_node(Term term);
  Node argument(Term term);
  void build(Term term);
  Signature curry(Term application);
  Node new_application(Term term, const Signature& signature);
  std::uint32_t function_of(Term application);
  void add_use(Node node, Use use);
  VarUses& change_var(sat::Var var);

  // egraph.cpp
  void attach(Use use);
  void visit(Use use);
  void visit_application(Node node);
  void visit_atom(AtomId id);
  void visit_member(std::uint32_t id);
  void visit_condition(Node ite);
  void assign_atom(AtomId id, bool value);
  void copy_value(AtomId from, AtomId to);
  void force(AtomId id, bool value, Reason reason);
  void merge(const Merge& pending);
  void link(Node from, Node to, const Merge& pending);
  void relabel(Node member, Node root);
  void undo(const Undo& step);

  Context& context_;
  TermTable& terms_;

  std::vector<Node> roots_;
  std::vector<Member> members_;
  std::vector<Signature> signatures_;
  std::vector<std::vector<Use>> uses_;
  std::vector<Edge> edges_;
  std::vector<std::vector<Shortcut>> shortcuts_;
  std::vector<Term> terms_of_nodes_;
  TermMap<Node> nodes_{kNone};
  TermMap<Node> negated_nodes_{kNone};

  std::vector<Atom> atoms_;
  std::vector<Reason> reasons_;
  std::vector<DistinctMember> distinct_members_;
  std::vector<VarUses> vars_;
  SignatureTable table_;
  std::map<std::tuple<Op, std::uint32_t, Sort, std::size_t>, std::uint32_t> operator_functions_;

  std::vector<Merge> pending_;
  std::vector<std::pair<Node, Node>>* merge_log_ = nullptr;
  std::vector<Use> late_;  // added above the outermost level, or not yet attached; the first `attached_` are
  std::size_t attached_ = 0;
  bool failed_ = false;
  Conflict conflict_;
  std::uint32_t time_ = 0;
  std::uint64_t merge_count_ = 0;
  InvariantCheck check_invariants_;

  std::vector<Undo> trail_;
  std::vector<Level> levels_;
  std::vector<Scope> scopes_;
  std::vector<Node> used_nodes_;                         // in a scope: each node that got a use
  std::vector<std::pair<sat::Var, VarUses>> used_vars_;  // in a scope: what a variable had before
  std::vector<Term> stack_;
};

}  // namespace probant
