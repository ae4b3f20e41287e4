// Boolean gates, folded and shared as they are made, and their clauses.
//
// A gate is a term of one connective, with its inputs in a fixed order and its signs pulled out, so the term table does
// the structural sharing. It gets a variable and clauses only when an atom depends on it. A full adder gets two
// variables, and the clauses of the three-input parity and majority, which propagate more than those of its parts.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "solver/theories/theory.hpp"

namespace probant::bitvectors {

/// Thrown between two gates when the query has reached a limit. What was made so far stays, and is found again.
struct OutOfBudget {};

class Gates {
 public:
  explicit Gates(Context& context) : context_(context), terms_(context.terms) {}

  // Each of these adds its gates to the trace, in the order that the axiom `circuit` reads them.
  Term choose(Term condition, Term then, Term otherwise) { return traced(make_ite(condition, then, otherwise)); }
  Term both(Term a, Term b) { return traced(make_and(a, b)); }
  Term either(Term a, Term b) { return traced(~make_and(~a, ~b)); }
  Term differ(Term a, Term b) { return traced(make_xor(a, b)); }
  /// A full adder. Replaces `a` by the sum, if that is wanted, and returns the carry.
  Term add(Term& a, Term b, Term carry, bool with_sum);

  /// The `or` of literals that are not constant, as they stand. It is not traced.
  Term any(Terms literals);
  /// Empty unless a certificate is written.
  std::vector<Term>& trace() { return trace_; }

  /// Charges the query for one gate or bit. Making and encoding a gate do so.
  void spend() {
    if (++spent_ % kGatesPerStep == 0 && !context_.budget.spend()) throw OutOfBudget();
  }

  /// Gives variables and clauses to a gate and all that it depends on.
  Lit encode(Term root);
  [[nodiscard]] std::uint64_t encoded() const { return encoded_; }

  void push();
  void pop();

 private:
  static constexpr std::uint32_t kGatesPerStep = 256;
  static constexpr std::uint32_t kNoGate = 0;
  static constexpr std::uint32_t kPlain = 1;
  static constexpr std::uint32_t kFirstAdder = 2;

  struct Adder {
    std::array<Term, 3> inputs;
    Term half;  // the xor of the first two
    Term carry;
    Term sum;
  };

  Term traced(Term gate) {
    spend();
    if (context_.proof.enabled()) trace_.push_back(gate);
    return gate;
  }
  Term make(Op op, Terms inputs);
  Term make_and(Term a, Term b);
  Term make_xor(Term a, Term b);
  Term make_ite(Term condition, Term then, Term otherwise);

  [[nodiscard]] std::span<const Term> inputs(Term gate) const;
  void define(Term gate);
  void define_or(Term gate);
  void define_carry(const Adder& adder);
  void define_sum(const Adder& adder);
  void add_clause(Terms clause, Hints hints) { context_.add_lemma(clause, context_.proof.rup(clause, hints)); }

  Context& context_;
  TermTable& terms_;
  TermMap<std::uint32_t> kinds_;  // from `kFirstAdder` on, the adder that the gate is an output of
  std::vector<Adder> adders_;
  std::vector<std::size_t> scopes_;
  std::vector<Term> trace_;
  std::vector<Term> stack_;
  std::vector<Term> clause_;
  std::uint64_t encoded_ = 0;
  std::uint32_t spent_ = 0;
};

}  // namespace probant::bitvectors
