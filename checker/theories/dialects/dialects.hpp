// What verifiers write for z3 and cvc5, beyond the standard (section 15 of proofs/FORMAT.md).
//
// The kernel comes here last, with what has no other meaning. So no standard script changes its meaning by this folder.
// An Overloads symbol has the Functions of one name as its arguments.
#pragma once

#include "checker/kernel/context.hpp"

namespace probant::check {

class Dialects final : public Theory {
 public:
  using Theory::Theory;

  // operators.cpp
  Head other_head(std::string_view name) override;
  Head indexed_head(Lexer& lexer) override;
  Term apply(const Head& head, std::span<Term> args) override;
  void require_standard(const Head& head, TermSpan args) override;

  // declarations.cpp
  Event other_command(std::string_view word) override;
  void command(std::string_view word) override;
  void redeclare(Name name, Term symbol) override;
  Sort named_sort(const SortHead& head, TermSpan args) override;

  // definitions.cpp
  void open_form(Lexer& lexer, Frame& frame) override { quantifiers().open_form(lexer, frame); }
  Term resume_form(Lexer& lexer, const Frame& frame, Term body) override;

 private:
  static constexpr u32 kOwn = 1;  // the data of a Function that this folder has declared

  [[nodiscard]] Theory& quantifiers() const { return context_.theories[TheoryId::Quantifiers]; }

  Term access(bool is_store, TermSpan args);
  Term constant_array(Sort sort, Term element);
  Term update(Term selector, Term record, Term value);
  Term call_overload(const Head& head, std::span<Term> args);
  Term declare_own(const std::string& name, TermSpan domain, Sort range);
  Term partial_order(Term index, std::span<Term> args);

  u32 lambdas_ = 0;  // no more are in scope
};

}  // namespace probant::check
