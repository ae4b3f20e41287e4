// Clause form, after Tseitin: each connective gets a variable and its defining clauses, which the checker knows.
//
// A literal is made at once and defined later, from a queue, so the depth of a formula costs no stack. An `or` takes in
// the `or`s below it that nothing else uses. An asserted connective gets no variable at all.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/engine/fact.hpp"
#include "solver/sat/solver.hpp"
#include "solver/terms/proof_log.hpp"

namespace probant {

class TseitinEncoder {
 public:
  TseitinEncoder(TermTable& terms, ProofLog& proof, sat::Solver& solver) : terms_(terms), proof_(proof), sat_(solver) {}

  sat::Lit literal(Term formula);
  [[nodiscard]] sat::Lit find_literal(Term formula) const {
    const sat::Lit lit = literals_[formula];
    return lit.valid() ? lit ^ formula.negated() : lit;
  }
  /// A literal for an atom that has none; the atom is not queued.
  sat::Lit bind(Term atom);
  /// A variable that stands for `true` in the certificate. Clauses that have its negation hold while it is assumed.
  sat::Lit new_activation_literal();
  [[nodiscard]] Term term(sat::Lit lit) const { return terms_of_vars_[lit.var()] ^ lit.negative(); }

  /// Notes how the formula's subterms are used. All of a batch of facts should be surveyed before any is asserted.
  void survey(Term formula);
  [[nodiscard]] bool is_surveyed(Term term) const { return uses_[term] != 0; }
  /// Whether the survey met the term as an argument of a function.
  [[nodiscard]] bool is_function_argument(Term term) const { return (uses_[term] & kFunctionArgument) != 0; }
  [[nodiscard]] bool has_numeric_arguments() const { return has_numeric_arguments_; }

  /// Adds the clauses of a fact that is no conjunction, with the negation of `activation` if that is valid.
  void assert_fact(Fact fact, sat::Lit activation);
  void add_clause(Terms clause, ClauseId id, sat::ClauseKind kind = sat::ClauseKind::Permanent,
                  sat::Lit activation = {});
  /// Defines queued connectives until it meets an atom, which it returns; none once the queue is empty.
  Term next_atom();
  [[nodiscard]] bool has_work() const { return head_ < queue_.size(); }

  /// The Boolean constants that have a literal.
  [[nodiscard]] const std::vector<Term>& constants() const { return constants_; }

  void push();
  void pop();

 private:
  static constexpr std::uint8_t kUseCount = 3;  // 0, 1, or 2 for more
  static constexpr std::uint8_t kFunctionArgument = 4;

  /// An argument of a flattened `or`, or one of the `or`s taken in.
  struct Part {
    Term term;
    std::uint32_t parent;  // in `inner_`
    std::uint32_t position;
  };
  struct Scope {
    std::size_t vars;
    std::size_t constants;
  };

  sat::Lit new_var(Term term);
  void flatten(Term disjunction);
  ClauseId log_flat_clause(ClauseId unit);
  void define_or(Term gate);
  void define_by_cases(Term gate, bool asserted, ClauseId unit, sat::Lit activation);

  TermTable& terms_;
  ProofLog& proof_;
  sat::Solver& sat_;
  TermMap<sat::Lit> literals_;
  std::vector<Term> terms_of_vars_;
  std::vector<Term> constants_;
  TermMap<std::uint8_t> uses_;
  bool has_numeric_arguments_ = false;
  std::vector<Term> queue_;
  std::size_t head_ = 0;
  std::vector<Scope> scopes_;

  std::vector<Term> stack_;
  std::vector<Part> inner_;
  std::vector<Part> leaves_;
  std::vector<Term> clause_;
  std::vector<sat::Lit> lits_;
  std::vector<proof::Hint> hints_;
  std::vector<ClauseId> implications_;
};

}  // namespace probant
