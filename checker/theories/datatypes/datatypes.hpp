// Algebraic datatypes (sections 1, 6 and 8 of proofs/FORMAT.md).
//
// A Datatype symbol means the List of its Constructors, and each of those the List of its Selectors. A Selector means
// its Constructor, and its data is its position. The data of a Datatype sort is its symbol, that of a Construct or
// Record its Constructor, and that of a Field its Selector. A Record is a constructor on values; outside a model there
// are only Records without fields.
#pragma once

#include "checker/theories/composite/composite.hpp"

namespace probant::check {

class Datatypes final : public CompositeTheory {
 public:
  using CompositeTheory::CompositeTheory;

  // declarations.cpp
  void command(std::string_view word) override;
  Sort named_sort(const SortHead& head, TermSpan args) override {
    return terms_.make(Op::DatatypeSort, kNone, head.symbol, args);
  }

  // terms.cpp
  Head indexed_head(Lexer& lexer) override;
  std::optional<Head> named_head(std::string_view name) override;
  Term apply(const Head& head, std::span<Term> args) override;
  void open_form(Lexer& lexer, Frame& /*frame*/) override { lexer.next(); }
  Term resume_form(Lexer& lexer, const Frame& frame, Term finished) override;

  // values.cpp
  Term evaluate(Model& model, Term term, TermSpan args) override;
  Term open_condition(Term application) override;
  std::vector<Sort> parts(Sort sort) override;
  Measure measure(Model& model, Sort sort) override;
  Term make_default(Model& model, Sort sort) override;
  Term nth_value(Sort sort, u32 index) override;

  // rules.cpp
  void derive(Tag rule, TermSpan parameters) override;

 private:
  /// The constructors of a Datatype, or the selectors of a Constructor.
  [[nodiscard]] std::vector<Term> members(Term symbol) const { return terms_.copy_args(terms_[symbol].meaning); }
  [[nodiscard]] std::vector<Term> constructors(Sort sort) const { return members(terms_[sort].data); }
  /// The Datatype that a Constructor or Selector belongs to.
  [[nodiscard]] Term datatype_of(Term member) const {
    return terms_[terms_.is(member, Op::Selector) ? terms_.arg(member, 0) : terms_.sort(member)].data;
  }
  /// The Constructor that a term starts with, or kNone.
  [[nodiscard]] Term constructor_of(Term term) const {
    return terms_.is(term, Op::Construct) || terms_.is(term, Op::Record) ? terms_[term].data : kNone;
  }

  Term declare_symbol(Name name, u64 arity);
  std::vector<Sort> declare_group();
  std::vector<Sort> read_parameters();
  Sort declare_constructors(Term symbol, TermSpan parameters);
  Term declare_constructor(Sort generic);
  void declare_member(Name name, Term member);
  void check_recursion(TermSpan generics);

  Term call(const Head& head, std::span<Term> args);
  Term test(Term constructor, Term record);
  [[nodiscard]] bool is_member(Term symbol) const { return terms_.theory(symbol) == TheoryId::Datatypes; }
  [[nodiscard]] Term member_of(Sort sort, Term member) const;
  [[nodiscard]] Term overload(const Head& head, TermSpan args) const;
  Term pattern(Lexer& lexer, Term subject);
  Term join_cases(Term subject, TermSpan cases);

  std::vector<Sort> field_sorts(Sort datatype, Term constructor);
  Measure measure_constructor(Model& model, Sort sort, Term constructor);

  void offer_constructors(Term t);
  void offer_field(Term t);
  void offer_clash(TermSpan parameters);
  void offer_acyclic(TermSpan cycle);

  /// Constructors of different datatypes may share a name, and so may selectors. The name means the newest, and this
  /// leads from each to the one before it.
  TermMap namesakes_;
};

}  // namespace probant::check
