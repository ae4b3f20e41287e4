// Writes certificates in the binary format of FORMAT.md. Other formats are translations of it (see sink.hpp).
//
// The writer numbers terms and clauses. A released clause number is the next one to be used, and a step replaces the
// clause that had its number, so a short-lived lemma costs no deletion step and the checker's table stays dense.
#pragma once

#include <gmp.h>

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "proofs/sink.hpp"
#include "proofs/steps.hpp"

namespace probant::proof {

/// A rational to be written: `big` if it is set, else the fraction.
struct Fraction {
  std::int64_t numerator = 0;
  std::int64_t denominator = 1;
  mpq_srcptr big = nullptr;
};

/// The term and clause numbers that a certificate has used up to some point.
struct Prefix {
  std::uint32_t terms = 0;
  ClauseId clauses = 0;
};

/// A refutation for the inside of a model: its steps up to `unsat`, with terms and clauses numbered from 1.
struct Nested {
  std::string steps;
  std::uint32_t last_term = 0;
};

class Writer {
 public:
  using Literals = std::span<const Literal>;
  using Hints = std::span<const Hint>;

  explicit Writer(Sink& sink);

  // Terms. Each returns the new term as a positive literal.
  Literal apply(Operator op, Literals arguments);
  Literal apply(std::string_view op, Literals arguments);
  Literal call(std::string_view name, Literals arguments);
  Literal number(Tag sort, Fraction value);
  Literal element(std::string_view sort, std::uint64_t index);
  Literal variable(std::string_view sort, std::uint64_t index);
  /// `Forall` or `Par`.
  Literal binder(Tag tag, Literals arguments);
  Literal choice(Literal quantifier, std::uint64_t position);
  [[nodiscard]] std::uint32_t term_count() const { return terms_; }
  /// Follows the checker: when a scope or a model ends, or when it has made the variables of a DIMACS input.
  void set_term_count(std::uint32_t count) { terms_ = count; }

  // Clauses. The caller owns the number until it releases it.
  /// The number of the next clause of a DIMACS input. All come before the first step.
  ClauseId input_clause() { return ++clauses_; }
  ClauseId assume(Literal assertion);
  ClauseId rup(Literals clause, std::span<const ClauseId> hints);
  ClauseId rup(Literals clause, Hints hints);
  ClauseId farkas(Literals clause, Hints hints, std::span<const Fraction> multipliers);
  /// Congruence, or an axiom.
  ClauseId derive(Tag rule, Literals clause, Hints hints, Literals terms);
  /// Frees the number and writes nothing: for a clause whose place the next step will take.
  void release(ClauseId clause) {
    if (clause != kNoClause) (clause > pinned_ ? free_ : held_).push_back(clause);
  }
  /// Frees the number and tells the checker, in one `delete` step for a run of such calls.
  void erase(ClauseId clause);
  /// The same for every clause, when whoever owned their numbers is gone.
  void erase_all();

  // Joining the steps of other writers, which have written the same up to some point (see piece.hpp).
  /// Until `unpin`, every clause so far stays in the certificate under its number, also if it is released or erased.
  Prefix pin();
  void unpin();
  /// A step whose fields are encoded already.
  Literal encoded_term(Tag tag, std::string_view fields);
  ClauseId encoded_clause(Tag tag, std::string_view fields);

  // Scopes, symmetry and conclusions.
  /// A step without fields.
  void step(Tag tag);
  /// A step whose one field is a list of literals.
  void step(Tag tag, Literals literals);
  void unsat(ClauseId clause, bool minimal = false);
  void domain(std::string_view sort, std::uint64_t size);
  void value(Literal point, Literal value);
  void define(std::uint64_t measure_size, Literals fields);
  void refute(const Nested& refutation);
  /// For a writer of such a refutation: from here on, `assume` writes `suppose`.
  void start_supposing() { supposes_ = true; }
  [[nodiscard]] std::uint32_t last_term() const { return last_term_; }

  /// Hands all steps to the sink.
  void flush();
  /// Drops every step and term if the sink allows it. A model needs none of the steps before it.
  bool rewind();
  /// Follows the checker at `reset-assertions`: no clause or term is left.
  void forget_all();
  [[nodiscard]] std::uint64_t bytes() const { return flushed_ + used_; }

 private:
  class Cursor;
  Cursor begin(Tag tag, std::size_t numbers, std::size_t extra_bytes = 0);
  Cursor begin_term(Tag tag, std::size_t numbers, std::size_t extra_bytes = 0);
  void end(const Cursor& cursor);
  void write_deletions();
  void write_header();
  ClauseId next_clause();

  Sink& sink_;
  std::vector<std::uint8_t> buffer_;
  std::size_t used_ = 0;
  std::uint64_t flushed_ = 0;
  std::uint32_t terms_ = 0;
  std::uint32_t last_term_ = 0;  // the number in the last term step
  ClauseId clauses_ = 0;
  std::vector<ClauseId> free_;
  std::vector<ClauseId> erased_;  // not yet written, and not yet free
  bool supposes_ = false;
  ClauseId pinned_ = 0;
  std::vector<ClauseId> held_;  // free, but pinned
};

}  // namespace probant::proof
