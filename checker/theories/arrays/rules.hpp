// The axioms of arrays: read-over-write and extensionality (section 6 of proofs/FORMAT.md).
#pragma once

#include "checker/theories/arrays/lanes.hpp"
#include "checker/theories/arrays/values.hpp"

namespace probant::check {

class ArrayRules : public ArrayValues {
 public:
  using ArrayValues::ArrayValues;

  void derive(Tag rule, TermSpan parameters) override {
    switch (rule) {
      case Tag::Written: return offer_written(only(parameters));
      case Tag::Unwritten: return offer_unwritten(parameters);
      case Tag::SameRest: return offer_same_rest(parameters);
      case Tag::Extensionality: return offer_extensionality(parameters);
      default: unhandled();
    }
  }

  void forget() override { lanes_.forget(); }

 private:
  void offer_written(Term t) {
    require(terms_.is(t, Op::Select), "the parameter is not a select");
    const Term array = terms_.arg(t, 0);
    require(
        terms_.is(array, Op::ConstArray) || (terms_.is(array, Op::Store) && terms_.arg(array, 1) == terms_.arg(t, 1)),
        "the array is neither constant nor a store at that index");
    context_.offer({equal(t, terms_.args(array).back())});
  }

  void offer_unwritten(TermSpan parameters) {
    require(parameters.size() >= 2, "wrong number of parameters");
    const Term index = parameters[0];
    const TermSpan path = parameters.subspan(1);
    const Term conclusion = equal(select(path.front(), index), select(path.back(), index));
    for (std::size_t i = 1; i < path.size(); ++i) {
      const Term written = index_between(path[i - 1], path[i]);
      const auto [lower, upper] = std::minmax(path[i - 1], path[i]);
      require(
          (written != kNone && differ(written, index)) || same(lower, upper) || lanes_.passes_by(upper, lower, index),
          "two neighbours may differ at the index");
    }
    context_.offer({conclusion});
  }

  void offer_same_rest(TermSpan path) {
    require(!path.empty() && terms_.is(path.front(), Op::ConstArray) && terms_.is(path.back(), Op::ConstArray),
            "the path does not join two constant arrays");
    u64 stores = 0;
    for (std::size_t i = 1; i < path.size(); ++i) {
      if (same(path[i - 1], path[i])) continue;
      require(index_between(path[i - 1], path[i]) != kNone, "two neighbours are neither equal nor one store apart");
      ++stores;
    }
    // In a model of its own every declared sort has one element, so every sort has its least size.
    require(stores < Model(build_).size(terms_.arg(terms_.sort(path[0]), 0)), "the stores may cover every index");
    context_.offer({equal(terms_.arg(path.front(), 0), terms_.arg(path.back(), 0))});
  }

  void offer_extensionality(TermSpan parameters) {
    const auto [a, b] = exactly<2>(parameters);
    const Term index = build_.apply("@diff", {a, b});
    context_.offer({equal(a, b), negate(equal(select(a, index), select(b, index)))});
  }

  Term select(Term array, Term index) {
    const Term read = build_.apply("select", {array, index});
    require(terms_.arg(read, 1) == index, "a term has the wrong sort");
    return read;
  }

  bool differ(Term a, Term b) {
    return (a != b && terms_.is_value(a) && terms_.is_value(b)) || context_.holds(negate(equal(a, b)));
  }

  /// If one array is a store on the other, its index; else kNone.
  [[nodiscard]] Term index_between(Term a, Term b) const {
    const Term newer = std::max(a, b);
    return terms_.is(newer, Op::Store) && terms_.arg(newer, 0) == std::min(a, b) ? terms_.arg(newer, 1) : kNone;
  }

  Lanes lanes_{terms_};
};

}  // namespace probant::check
