// Arrays with extensionality and constant arrays (sections 1, 6 and 8 of proofs/FORMAT.md).
#pragma once

#include "checker/theories/arrays/lanes.hpp"
#include "checker/theories/composite/composite.hpp"

namespace probant::check {

/// With all checks but that of the number of arguments. Only a constant array has a `wanted` sort.
Term make_array_term(Builder& build, Op op, std::span<Term> args, Sort wanted = kNone);

class Arrays final : public CompositeTheory {
 public:
  using CompositeTheory::CompositeTheory;

  // terms.cpp
  Sort named_sort(const SortHead& head, TermSpan args) override;

  // values.cpp
  Term evaluate(Model& model, Term term, TermSpan args) override;
  std::vector<Sort> parts(Sort sort) override { return terms_.copy_args(sort); }
  Measure measure(Model& model, Sort sort) override;
  Term make_default(Model& model, Sort sort) override;

  // rules.cpp
  void derive(Tag rule, TermSpan parameters) override;
  void forget() override { lanes_.forget(); }

 private:
  void offer_written(Term t);
  void offer_unwritten(TermSpan parameters);
  void offer_same_rest(TermSpan path);
  void offer_extensionality(TermSpan parameters);
  Term select(Term array, Term index);
  bool differ(Term a, Term b);
  [[nodiscard]] Term index_between(Term a, Term b) const;

  Lanes lanes_{terms_};
};

}  // namespace probant::check
