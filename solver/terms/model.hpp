// An interpretation of the declared symbols, as the certificate gives it (proofs/FORMAT.md, section 8).
//
// It is a table from points to values. A point is a declared constant, or a function or open operator applied to
// values. Any other point has its sort's default value, so a model is always total. A function may instead have a
// definition by a term, and a formula that cannot be evaluated may be true by a nested refutation.
#pragma once

#include <cstdint>
#include <map>
#include <stdexcept>
#include <vector>

#include "proofs/writer.hpp"
#include "solver/terms/definitions.hpp"
#include "solver/terms/term_map.hpp"
#include "solver/terms/term_table.hpp"
#include "solver/terms/universe.hpp"

namespace probant {

/// A quantifier ranges over more than can be gone through.
struct NotEvaluable : std::runtime_error {
  using std::runtime_error::runtime_error;
};

class Model {
 public:
  struct Entry {
    Term point;
    Term value;
  };

  explicit Model(TermTable& terms) : terms_(&terms), universe_(terms) { values_.push(); }

  /// Empties the model, in time that follows its size.
  void clear();
  /// Does nothing if the point has a value already, or was evaluated.
  void set(Term point, Term value);
  /// An element of the declared sort that no other call has given.
  Term new_element(Sort sort) { return universe_.new_element(sort); }

  /// Before anything is evaluated. The group mentions no function that is defined later.
  void define(DefinitionGroup group);
  /// Makes the formula true. The refutation supposes its negation first, and then only what the model makes true. It is
  /// empty if nothing is logged.
  void prove(Term formula, proof::Nested refutation);
  /// Null if it has none.
  [[nodiscard]] const TermDefinition* definition(Symbol function) const;
  [[nodiscard]] const std::vector<DefinitionGroup>& groups() const { return groups_; }
  [[nodiscard]] const std::vector<proof::Nested>& refutations() const { return refutations_; }
  /// Whether this result of `evaluate_loosely` is no value, but an array with a definition, under some stores.
  [[nodiscard]] bool is_defined_array(Term result) const;

  /// A copy that can be written to a certificate but not evaluated, and takes less room.
  [[nodiscard]] Model entries_only() const;
  /// Leaves out of `entries` the points of this symbol and of all declared after it.
  void drop_entries_from(Symbol first);

  /// Two terms are equal in the model exactly if this gives them the same value. It may throw `NotEvaluable`.
  Term evaluate(Term term) { return canonical(evaluate_loosely(term)); }
  /// Of a result of the next. It throws `NotEvaluable` for a defined array.
  Term canonical(Term result);
  /// An array may come as any chain of stores that means it, which is good enough for the value of a point.
  Term evaluate_loosely(Term term);
  /// The value of the operator of `term` on the values `args`, which it may overwrite.
  Term apply(Term term, std::span<Term> args);
  /// Counts work on quantifiers, and throws `NotEvaluable` once there has been too much for the checker to repeat.
  void spend_work();
  /// Lets it throw sooner: after this much more work, or with 0 as late as it may.
  void limit_work(std::uint64_t more);
  /// The value of a closed term, if that is at hand.
  [[nodiscard]] Term known(Term term) const { return values_[term].valid() ? values_[term] ^ term.negated() : Term(); }
  void remember(Term term, Term value) { values_.set(term, value); }
  [[nodiscard]] bool is_table() const { return groups_.empty() && refutations_.empty(); }
  [[nodiscard]] std::uint64_t work() const { return work_; }
  Term default_value(Sort sort) { return universe_.default_value(sort); }
  [[nodiscard]] Universe& universe() { return universe_; }
  /// In the order in which they were set.
  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  /// The sizes of the declared sorts that have elements. Any other has one.
  [[nodiscard]] const std::map<Sort, std::uint32_t>& domains() const { return universe_.domains(); }

 private:
  static constexpr std::uint64_t kMaxWork = std::uint64_t{1} << 28;  // a quarter of what the checker allows

  Term evaluate_step(Term term);

  TermTable* terms_;
  std::vector<Entry> entries_;
  Universe universe_;
  TermMap<Term> values_;  // of the points, and of all terms evaluated so far
  std::vector<Term> stack_;
  std::vector<Term> args_;
  std::uint64_t work_ = 0;
  std::uint64_t max_work_ = kMaxWork;
  std::vector<DefinitionGroup> groups_;
  std::map<Symbol, std::pair<std::size_t, std::size_t>> places_;  // of the definitions in those
  std::vector<proof::Nested> refutations_;
};

}  // namespace probant
