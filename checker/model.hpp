// A model and the evaluation of terms in it (section 8 of proofs/FORMAT.md).
//
// Values are terms, and two values are equal exactly if they are the same term. So a function's table is a map from
// its applications on values.
#pragma once

#include "checker/universe.hpp"

namespace probant::check {

/// The value of the operator of `term` on the values `args`, or kNone where the standard leaves it to the model.
/// It is kNone for arrays and datatypes, whose values only a model has.
Term fixed_value(Terms& terms, Term term, std::span<Term> args);

class Model {
 public:
  explicit Model(Builder& builder) : universe(builder), terms_(builder.terms) {}

  void set_value(Term point, Term value);
  /// Only once all values are set.
  Term evaluate(Term term);
  void clear();

  Universe universe;

 private:
  Term spelled_value(Term root, const char* fault);
  Term apply(Term term, std::span<Term> args);
  // enumeration.cpp
  Term evaluate_quantifier(Term root);
  Term nth_value(Sort sort, u32 index);

  Terms& terms_;
  TermMap spelled_;
  u64 work_ = 0;  // on quantifiers
  TermMap points_;
  TermMap values_;
};

}  // namespace probant::check
