// The part of an assignment that justifies the assertions, as in CDCL(Tableaux(T)) of Conchon, Coquereau, Iguernlala
// and Mebsout, and the relevancy of de Moura and Bjørner.
//
// The walk goes down from formulas that hold: through one true argument of a true `or`, through the chosen branch of an
// `ite`, and through all arguments of anything else. Each term that it meets gets a generation: how many instances,
// one upon another, it took to bring the term in.
//
// Marks stay while the assignment only grows, and are undone by levels. Where the walk needs a value that is missing it
// leaves a pending term, from which `resume` goes on. The pending terms are also the case splits that the goal asks
// for, in its own order.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "solver/theories/theory.hpp"

namespace probant::quantifiers {

using Generation = std::uint32_t;
/// What an instance adds to a generation. Unfolding a definition that is not recursive, or a store, adds less.
inline constexpr Generation kStep = 4;
inline constexpr Generation kSmallStep = 1;
inline constexpr Generation kNoGeneration = UINT32_MAX;

/// Stops far short of `kNoGeneration`.
constexpr Generation later(Generation generation, Generation step) {
  return static_cast<Generation>(std::min<std::uint64_t>(std::uint64_t{generation} + step, kNoGeneration / 2));
}

class Relevancy {
 public:
  explicit Relevancy(const Context& context) : context_(context), terms_(context.terms) {}

  /// A Boolean term must hold under the assignment, or come to.
  void mark(Term root, Generation generation);
  /// Goes on from the pending terms that have got their values.
  void resume();
  /// The same, but only as far as the first that has not. Returns a decision that would help it, or none at the end.
  Lit next_split();

  [[nodiscard]] bool is_relevant(Term term) const { return relevant_[term] != 0; }
  /// The least that the term has ever had.
  [[nodiscard]] Generation generation(Term term) const { return generations_[term]; }
  /// All relevant terms, in the order in which they were met.
  [[nodiscard]] const std::vector<Term>& marked() const { return marked_; }
  /// Those but for connectives and quantifiers, without sign.
  [[nodiscard]] const std::vector<Term>& terms() const { return met_; }
  /// The relevant quantifiers, negated if they are false.
  [[nodiscard]] const std::vector<Term>& quantifiers() const { return quantifiers_; }
  /// `kTrue`, `kFalse`, or none for a formula without a value.
  [[nodiscard]] Term value(Term formula) const;

  void open_level();
  void close_level();
  void push() { generations_.push(); }
  void pop() { generations_.pop(); }

 private:
  struct Pending {
    enum Kind : std::uint8_t {
      Done,
      Formula,  // has no value
      Branches  // a relevant `or` has no true argument, or the condition of a relevant `ite` has no value
    };
    Term term;
    Generation generation;
    Kind kind;
  };
  struct Level {
    std::size_t marked;
    std::size_t met;
    std::size_t quantifiers;
    std::size_t pending;
    std::size_t done;
    std::size_t first_open;
  };

  [[nodiscard]] bool is_unassigned(Term formula) const;
  bool resume(std::size_t place);
  [[nodiscard]] Lit choose_disjunct() const;
  void set_relevant(Term term);
  void unmark_from(std::size_t count);
  void walk();
  void visit(Term term);
  void follow(Term term);
  void follow_true(Term formula);
  bool follow_branch(Term term);
  bool follow_disjunct(Term disjunction);

  const Context& context_;
  const TermTable& terms_;
  TermMap<std::uint8_t> relevant_;
  TermMap<Generation> generations_{kNoGeneration};
  std::vector<Term> marked_;
  std::vector<Term> met_;
  std::vector<Term> quantifiers_;
  std::vector<Pending> pending_;
  std::vector<std::pair<std::size_t, Pending::Kind>> done_;  // the pending terms that were resumed, with what they were
  std::size_t first_open_ = 0;                               // all pending terms before it are done
  std::vector<Level> levels_;

  Generation generation_ = 0;  // of the walk
  std::vector<Term> stack_;    // formulas with the sign that makes them true
  std::vector<Term> nested_;
  std::vector<Lit> open_disjuncts_;  // of the last disjunction that had no true one
};

}  // namespace probant::quantifiers
