// The axioms of arrays: read-over-write and extensionality (section 6 of proofs/FORMAT.md).
#include "checker/theories/arrays/arrays.hpp"

namespace probant::check {

void Arrays::derive(Tag rule, TermSpan parameters) {
  switch (rule) {
    case Tag::Written: return offer_written(only(parameters));
    case Tag::Unwritten: return offer_unwritten(parameters);
    case Tag::SameRest: return offer_same_rest(parameters);
    case Tag::Extensionality: return offer_extensionality(parameters);
    default: unhandled();
  }
}

void Arrays::offer_written(Term t) {
  require(terms_.is(t, Op::Select), "the parameter is not a select");
  const Term array = terms_.arg(t, 0);
  require(terms_.is(array, Op::ConstArray) || (terms_.is(array, Op::Store) && terms_.arg(array, 1) == terms_.arg(t, 1)),
          "the array is neither constant nor a store at that index");
  context_.offer({equal(t, terms_.args(array).back())});
}

void Arrays::offer_unwritten(TermSpan parameters) {
  require(parameters.size() >= 2, "wrong number of parameters");
  const Term index = parameters[0];
  const TermSpan path = parameters.subspan(1);
  const Term conclusion = equal(select(path.front(), index), select(path.back(), index));
  for (std::size_t i = 1; i < path.size(); ++i) {
    const Term written = index_between(path[i - 1], path[i]);
    const auto [lower, upper] = std::minmax(path[i - 1], path[i]);
    require((written != kNone && differ(written, index)) || same(lower, upper) || lanes_.passes_by(upper, lower, index),
            "two neighbours may differ at the index");
  }
  context_.offer({conclusion});
}

void Arrays::offer_same_rest(TermSpan path) {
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

void Arrays::offer_extensionality(TermSpan parameters) {
  auto arrays = exactly<2>(parameters);
  const Term index = make_array_term(build_, Op::ArrayDiff, arrays);
  context_.offer({equal(arrays[0], arrays[1]), negate(equal(select(arrays[0], index), select(arrays[1], index)))});
}

Term Arrays::select(Term array, Term index) {
  Term args[] = {array, index};
  const Term read = make_array_term(build_, Op::Select, args);
  require(args[1] == index, "a term has the wrong sort");
  return read;
}

bool Arrays::differ(Term a, Term b) {
  return (a != b && terms_.is_value(a) && terms_.is_value(b)) || context_.holds(negate(equal(a, b)));
}

/// If one array is a store on the other, its index; else kNone.
Term Arrays::index_between(Term a, Term b) const {
  const Term newer = std::max(a, b);
  return terms_.is(newer, Op::Store) && terms_.arg(newer, 0) == std::min(a, b) ? terms_.arg(newer, 1) : kNone;
}

}  // namespace probant::check
