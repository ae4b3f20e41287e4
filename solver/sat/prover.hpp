// All that the SAT core writes into the certificate: `rup` steps, with their premises in propagation order.
//
// Most steps are read off the implication graph: a depth-first walk from the conflict, which stops at the literals of
// the new clause, lists each reason after those that it needs. No step cites a clause that it does not use, since a
// clause dies with the scope of any premise. Without a writer every call returns at once, with `kNoClause`.
#pragma once

#include <initializer_list>
#include <span>
#include <vector>

#include "proofs/writer.hpp"
#include "solver/sat/assignment.hpp"
#include "solver/sat/reasons.hpp"

namespace probant::sat {

using proof::ClauseId;
using proof::kNoClause;

/// A clause with its number, wherever it is kept.
struct Premise {
  Premise(std::span<const Lit> clause, ClauseId number) : literals(clause), id(number) {}
  Premise(const Clause& clause) : literals(clause.literals()), id(clause.id) {}

  std::span<const Lit> literals;
  ClauseId id;
};

class Prover {
 public:
  Prover(const Assignment& assignment, Reasons& reasons, const std::vector<proof::Literal>& terms,
         proof::Writer* writer)
      : assignment_(assignment), reasons_(reasons), terms_(terms), writer_(writer) {}

  [[nodiscard]] bool on() const { return writer_ != nullptr; }
  [[nodiscard]] proof::Writer* writer() const { return writer_; }

  /// Each literal of `conflict` is in `clause`, or false by implication from the negation of `clause`.
  ClauseId derive(std::span<const Lit> clause, Premise conflict) {
    return on() ? derive_from_graph(clause, conflict) : kNoClause;
  }
  /// `implied` is in `clause`, and true by implication from the negation of its other literals.
  ClauseId derive_implied(std::span<const Lit> clause, Lit implied);
  /// The caller knows the premises.
  ClauseId resolve(std::span<const Lit> clause, std::span<const ClauseId> premises) {
    return on() ? write(clause, premises) : kNoClause;
  }
  ClauseId resolve(std::initializer_list<Lit> clause, std::initializer_list<ClauseId> premises) {
    return resolve(std::span(clause), std::span(premises));
  }
  /// A new term, for a variable that is the `or` of these literals.
  proof::Literal define_or(std::span<const Lit> disjuncts);
  /// By the premises, and then the defining clauses of such a variable.
  ClauseId by_definition(std::span<const Lit> clause, std::span<const ClauseId> premises, Lit gate);

  // A step in pieces, only while `on()`.

  void begin(std::span<const Lit> clause);
  /// Cites the reasons that lead to the assigned variable, but for those already cited.
  void justify(Var var) {
    if (stamps_[var] != stamp_) walk_from(var);
  }
  void cite(ClauseId premise) { hints_.push_back(premise); }
  ClauseId finish(std::span<const Lit> clause) { return write(clause, hints_); }

  /// For one of many clauses that go at once.
  void erase(ClauseId id) {
    if (on()) writer_->erase(id);
  }
  /// For a clause whose number will soon be used again.
  void release(ClauseId id) {
    if (on()) writer_->release(id);
  }

 private:
  struct Frame {
    const Lit* next;
    const Lit* end;
    Var var;
  };

  ClauseId derive_from_graph(std::span<const Lit> clause, Premise conflict);
  void walk_from(Var root);
  std::span<const proof::Literal> translate(std::span<const Lit> literals);
  ClauseId write(std::span<const Lit> clause, std::span<const ClauseId> premises);

  const Assignment& assignment_;
  Reasons& reasons_;
  const std::vector<proof::Literal>& terms_;
  proof::Writer* writer_;
  std::vector<std::uint32_t> stamps_;  // `stamp_` where the step has the variable's value as a fact
  std::uint32_t stamp_ = 0;
  std::vector<Frame> frames_;
  std::vector<ClauseId> hints_;
  std::vector<proof::Literal> literals_;
};

}  // namespace probant::sat
