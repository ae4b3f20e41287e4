// Quantifiers and recursive definitions (section 6 of proofs/FORMAT.md).
//
// The data of a Bound is its de Bruijn index. A Forall has its Bounds and its body. A Choice is the variable at the
// position in its data, in a counterexample to its argument.
#pragma once

#include "checker/kernel/context.hpp"

namespace probant::check {

class Quantifiers final : public Theory {
 public:
  using Theory::Theory;

  // binders.cpp
  void command(std::string_view word) override;
  void open_form(Lexer& lexer, Frame& frame) override;
  Term resume_form(Lexer& lexer, const Frame& frame, Term body) override;
  Term forall(TermSpan variables, Term body) override;

  // enumeration.cpp
  Term evaluate(Model& model, Term term, TermSpan args) override;

  // rules.cpp
  Term term_step(Tag tag, Replay& replay) override;
  void derive(Tag rule, TermSpan parameters) override;

 private:
  template <class Leaf>
  Term rebind(Term root, Leaf leaf);
  /// The body of a closed quantifier, or of several nested ones, with closed terms for their variables in order.
  Term open(Term body, TermSpan values);
  std::vector<Script::Signature> declare_recursive(bool several);

  Term make_forall(TermSpan args);
  Term make_choice(Term quantifier, u64 position);
  void offer_instance(TermSpan parameters);
  void offer_skolem(TermSpan parameters);

  TermMap images_;
};

}  // namespace probant::check
