// Arrays with extensionality and constant arrays (sections 1, 6 and 8 of proofs/FORMAT.md).
#pragma once

#include <deque>

#include "checker/theories/composite/composite.hpp"

namespace probant::check {

class Arrays final : public CompositeTheory {
 public:
  explicit Arrays(Context& context);

  // terms.cpp
  Sort named_sort(const SortHead& head, TermSpan args) override;
  Term apply(const Head& head, std::span<Term> args) override;

  // values.cpp
  Term evaluate(Model& model, Term term, TermSpan args) override;
  std::vector<Sort> parts(Sort sort) override { return terms_.copy_args(sort); }
  Measure measure(Model& model, Sort sort) override;
  Term make_default(Model& model, Sort sort) override;

  // rules.cpp
  void derive(Tag rule, TermSpan parameters) override;
  void forget() override {
    if (lanes_end_ <= terms_.size()) return;
    lanes_.clear();
    lane_of_.clear();
    lanes_end_ = 0;
  }

 private:
  struct Lane {
    Term base;
    Term floor;  // the array under its first store
    Term top = kNone;
    std::map<Term, std::vector<Term>> stores{};  // by their offsets
  };

  /// With all checks but that of the number of arguments.
  Term make(Op op, std::span<Term> args, Sort wanted = kNone);

  void offer_written(TermSpan parameters);
  void offer_unwritten(TermSpan parameters);
  void offer_same_rest(TermSpan path);
  void offer_extensionality(TermSpan parameters);
  Term select(Term array, Term index);
  bool differ(Term a, Term b);
  [[nodiscard]] Term index_between(Term a, Term b) const;

  // offsets.cpp
  std::pair<Term, Term> base_and_offset(Term index);
  void enter_in_lanes(Term array);
  bool passes_by(Term upper, Term lower, Term index);

  std::deque<Lane> lanes_;
  std::map<Term, Lane*> lane_of_;
  u32 lanes_end_ = 0;  // the lanes mention no term from here on
};

}  // namespace probant::check
