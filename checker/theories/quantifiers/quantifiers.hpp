// Quantifiers and recursive definitions (section 6 of proofs/FORMAT.md).
//
// The data of a Bound is its de Bruijn index. A Forall has its Bounds and its body. A Choice is the variable at the
// position in its data, in a counterexample to its argument.
#pragma once

#include "checker/kernel/context.hpp"

namespace probant::check {

/// Takes the `select`s off an application. Returns what is left, and all arguments and indices in order.
std::pair<Term, std::vector<Term>> split_spine(const Terms& terms, Term application);

class Quantifiers final : public Theory {
 public:
  using Theory::Theory;

  // binders.cpp
  void command(std::string_view word) override;
  void open_form(Lexer& lexer, Frame& frame) override;
  Term resume_form(Lexer& lexer, const Frame& frame, Term body) override;
  Term forall(TermSpan variables, Term body) override;

  // evaluation.cpp
  Term evaluate(Model& model, Term term, TermSpan args) override;

  // rules.cpp
  Term term_step(Tag tag, Replay& replay) override;
  void derive(Tag rule, TermSpan parameters) override;

  // models.cpp
  void model_step(Tag tag, Replay& replay) override;
  bool query_step(Tag /*tag*/, Replay& /*replay*/) override { refuse("the step can only be part of a model"); }

 private:
  /// A function in a `define` step.
  struct Member {
    std::vector<Term> variables;
    Term body;
    std::vector<Term> measure;
  };
  using Group = std::map<Term, Member>;

  template <class Leaf>
  Term rebind(Term root, Leaf leaf);
  /// The body of a closed quantifier, or of several nested ones, with closed terms for their variables in order.
  Term open(Term body, TermSpan values);

  Term make_forall(TermSpan args);
  Term make_choice(Term quantifier, u64 position);
  void offer_instance(TermSpan parameters);
  void offer_skolem(Term quantifier);

  void read_refutation(Replay& replay);
  void define(Model& model, u64 measure_size, TermSpan fields);
  Term descent(const Group& group, const Member& caller);
  Term is_less(const Member& callee, TermSpan args, const Member& caller);

  TermMap images_;
  TermMap depths_;
  std::vector<Term>* suppositions_ = nullptr;  // in a nested refutation
};

}  // namespace probant::check
