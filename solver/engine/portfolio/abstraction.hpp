// The ground part of a quantified problem, in an engine of its own that logs nothing.
//
// Each quantifier is replaced by a new Boolean constant, its proxy. The declared sorts that variables range over are
// finite, after Reynolds, Tinelli, Goel and Krstić: a sort of at most k elements is k constants, one of which each term
// of the sort is equal to. These clauses hold under an assumption, and a sort grows when its assumption is in a core.
// No lemma depends on a size, so all are kept as the sorts grow.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "solver/engine/engine.hpp"

namespace probant {

/// The sorts of all variables; or none if there is a sort parameter.
std::optional<std::set<Sort>> quantified_sorts(const TermTable& terms, Terms formulas);

class Abstraction {
 public:
  static constexpr std::uint8_t kPositive = 1;
  static constexpr std::uint8_t kNegative = 2;
  struct Proxy {
    Term forall;
    Term constant;
  };

  /// It starts the sorts of the formulas, but does not add them.
  Abstraction(TermTable& terms, const Options& options, Budget& budget, Terms formulas);

  Term new_constant(Sort sort);
  /// Asserts the formula, and returns what it has become.
  Term add(Term formula);
  /// Of a subterm of a formula that was added.
  [[nodiscard]] Term image(Term term) const { return images_[term] ^ term.negated(); }
  [[nodiscard]] const std::vector<Proxy>& proxies() const { return proxies_; }
  [[nodiscard]] std::uint8_t polarities(Term forall) const { return polarities_[forall]; }
  [[nodiscard]] std::uint64_t size() const { return formulas_; }

  /// Under the present sizes and these assumptions.
  sat::Result check(Terms assumptions = {});
  /// After `Sat`.
  Model& model() { return engine_.model(); }
  /// After `Sat`: a constant for each element of a quantified sort.
  std::map<Term, Term> name_elements();
  /// The constants that may be such names.
  [[nodiscard]] std::vector<Term> element_constants() const;

  // After `Unsat`.
  [[nodiscard]] bool is_refuted() const { return engine_.core().assumptions.empty(); }
  /// The positions of the caller's assumptions in the core.
  [[nodiscard]] std::vector<std::size_t> failed_assumptions() const;
  /// Lets the smallest sort in the core grow, if there is one. Returns false if the sorts are as large as they may be.
  bool grow_in_core();

  /// No symbol before it is the abstraction's own.
  [[nodiscard]] Symbol first_symbol() const { return first_symbol_; }

 private:
  struct Domain {
    std::vector<Term> elements;  // those that are not needed are equal to the first
    std::vector<Term> members;   // the terms of the sort
    std::size_t ordered = 0;     // members that may take only the first few elements
    std::size_t covered = 0;     // members that have their clause for this size
    Term exceeded;               // its negation is assumed
  };

  void note_polarities(Term formula);
  Term abstract(Term term);
  void grow(Sort sort);
  void cover_members();

  TermTable& terms_;
  const Options& options_;
  Budget& budget_;
  Engine engine_;
  Symbol first_symbol_;
  std::map<Sort, Domain> domains_;
  std::vector<Proxy> proxies_;
  TermMap<Term> images_;
  TermMap<std::uint8_t> polarities_;
  std::vector<Term> stack_;
  std::uint64_t formulas_ = 0;
  bool has_checked_ = false;
  bool has_products_ = false;
};

}  // namespace probant
