// The certificate in the solver's own terms. A term is defined in it when a step first mentions it.
//
// With logging off every step does nothing and returns `kNoClause`. Code that has to build a step's terms or lists
// should ask `enabled` first.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "proofs/writer.hpp"
#include "solver/terms/model.hpp"
#include "solver/terms/term_map.hpp"
#include "solver/terms/term_table.hpp"

namespace probant {

using proof::ClauseId;
using proof::kNoClause;
using Hints = Span<proof::Hint>;

class ProofLog {
 public:
  ProofLog(TermTable& terms, proof::Writer* writer) : terms_(terms), writer_(writer) {}

  [[nodiscard]] bool enabled() const { return writer_ != nullptr; }
  /// For steps whose literals are known already. Only if enabled.
  [[nodiscard]] proof::Writer& writer() const { return *writer_; }

  proof::Literal literal(Term term) {
    if (!enabled()) return 0;
    const proof::Literal known = numbers_[term];
    return (known != 0 ? known : define(term)) ^ (term.negated() ? 1U : 0U);
  }
  /// The defining clauses of a connective; for an `or`, with `position` from 1, only the one of that argument.
  proof::Hint definition(Term connective, std::uint32_t position = 0) {
    return proof::Hint::definition(literal(connective), position);
  }

  ClauseId assume(Term assertion);
  ClauseId rup(Terms clause, Hints hints);
  /// The multipliers follow the negated literals of the clause, and then the facts that the hints add.
  ClauseId farkas(Terms clause, Hints hints, Span<Rational> multipliers);
  ClauseId congruence(Terms clause, Hints hints, Terms pairs) {
    return axiom(proof::Tag::Congruence, clause, hints, pairs);
  }
  ClauseId axiom(proof::Tag rule, Terms clause, Hints hints, Terms parameters);
  /// Before `write`, if more models may follow: terms that are defined within a model end with it.
  void define_constants(const Model& model);
  /// Writes the model, from `model` to `sat`.
  void write(Model& model);
  /// What a lasting model has beyond the one before it, or if it is no amendment, beyond the defaults.
  struct ModelChanges {
    bool is_amendment = false;
    std::map<Sort, std::uint32_t> domains;
    std::vector<Model::Entry> entries;
  };
  void write(const ModelChanges& changes);

  /// Frees the number of a clause that will not be cited again.
  void release(ClauseId clause) {
    if (clause != kNoClause) writer_->release(clause);
  }
  void release_all(Span<ClauseId> clauses) {
    for (const ClauseId clause : clauses) release(clause);
  }
  /// Holds the clause until the current scope ends, and returns it.
  ClauseId keep(ClauseId clause) {
    if (clause != kNoClause && !scopes_.empty()) kept_.push_back(clause);
    return clause;
  }

  /// Declarations may have come since the last segment, and with them other spellings of sorts.
  void begin_segment() { spelled_.reset(); }
  /// Follows the checker's scopes; writes no step.
  void push();
  void pop();
  /// Defines the terms that two scopes have each had to define, so that the next one need not.
  void define_recurring();
  /// Starts the certificate again, if its destination allows that.
  void rewind();

 private:
  struct Scope {
    std::uint32_t terms;
    std::size_t kept;
    std::uint32_t table_size;  // older terms outlive the scope
    std::size_t survivors;
  };

  proof::Literal define(Term root);
  proof::Literal write_term(Term term);
  proof::Literal write_number(Term number);
  void begin_model(proof::Tag tag, const std::map<Sort, std::uint32_t>& domains);
  void write_entry(const Model::Entry& entry);
  void end_entries();
  void write_model_steps(Model& model);
  const std::string& spell(Sort sort);
  void translate(Terms terms, std::vector<proof::Literal>& literals);

  TermTable& terms_;
  proof::Writer* writer_;
  TermMap<proof::Literal> numbers_;
  std::vector<ClauseId> kept_;
  std::vector<Scope> scopes_;
  std::vector<Term> survivors_;  // terms that will outlive the scope of their number
  TermMap<std::uint8_t> lost_;   // whether that has happened before; only a guide
  std::vector<Term> recurring_;
  std::optional<std::pair<Sort, std::string>> spelled_;  // the latest in this segment
  std::vector<Term> stack_;
  std::vector<proof::Literal> args_;
  std::vector<proof::Literal> clause_;
  std::vector<proof::Literal> parameters_;
  std::vector<proof::Fraction> fractions_;
};

}  // namespace probant
