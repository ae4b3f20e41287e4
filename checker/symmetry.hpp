// Symmetry breaking (section 7 of proofs/FORMAT.md): the one place where a clause is no consequence of the input.
#pragma once

#include "checker/rules.hpp"

namespace probant::check {

class Symmetry {
 public:
  explicit Symmetry(const Context& context) : context_(context), terms_(context.terms) {}

  /// Requires that every permutation of `constants` leaves the conjunction of `formulas` as it is.
  void open(TermSpan constants, std::vector<Term> formulas);
  void pick(TermSpan parameters);
  void offer(TermSpan parameters) const;
  /// Ends the query.
  void close();

 private:
  /// A subterm, with the arguments of nested disjunctions in place of these.
  struct Part {
    Term term;
    std::vector<Term> operands;
  };

  [[nodiscard]] std::vector<Part> parts(Term root) const;
  Term normal_form(const std::vector<Part>& parts, TermSpan constants, TermSpan replacements);
  [[nodiscard]] bool is_member(Term term) const { return members_[term] == 1; }

  const Context& context_;
  Terms& terms_;
  TermMap members_;  // 1 while a constant is in the set, then 0
  TermMap images_;
  Term picked_ = kNone;
  Term subject_ = kNone;  // the term of the last pick
};

}  // namespace probant::check
