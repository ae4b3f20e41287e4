// A model and the evaluation of terms in it (section 8 of proofs/FORMAT.md).
//
// Values are terms, and two values are equal exactly if they are the same term. So a function's table is a map from
// its applications on values.
#pragma once

#include "checker/terms.hpp"

namespace probant::check {

/// The value of the operator of `term` on the values `args`, or kNone where the standard leaves it to the model.
Term fixed_value(Terms& terms, Term term, std::span<Term> args);

class Model {
 public:
  explicit Model(Terms& terms) : terms_(terms) {}

  void set_domain(Sort sort, u64 size);
  Term element(Sort sort, u64 index);
  void set_value(Term point, Term value);
  /// Only once all values are set.
  Term evaluate(Term term);
  void clear();

 private:
  Term default_value(Sort sort);

  Terms& terms_;
  TermMap domains_;
  TermMap points_;
  TermMap values_;
};

}  // namespace probant::check
