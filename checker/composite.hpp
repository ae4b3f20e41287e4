// The rules of arrays and datatypes (section 6 of proofs/FORMAT.md).
#pragma once

#include "checker/rules.hpp"
#include "checker/universe.hpp"

namespace probant::check {

class Composites {
 public:
  explicit Composites(const Context& context) : context_(context), terms_(context.terms), build_(context.build) {}

  void offer_written(TermSpan parameters) {
    require_count(parameters, 1);
    const Term t = parameters[0];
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
      require((written != kNone && differ(written, index)) || same(path[i - 1], path[i]),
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
    // In a universe of its own every declared sort has one element, so every sort has its least size.
    require(stores < Universe(build_).size(terms_.arg(terms_.sort(path[0]), 0)), "the stores may cover every index");
    context_.offer({equal(terms_.arg(path.front(), 0), terms_.arg(path.back(), 0))});
  }

  void offer_extensionality(TermSpan parameters) {
    require_count(parameters, 2);
    Term arrays[] = {parameters[0], parameters[1]};
    const Term index = build_.array_operator(Op::ArrayDiff, arrays);
    context_.offer({equal(arrays[0], arrays[1]), negate(equal(select(arrays[0], index), select(arrays[1], index)))});
  }

  void offer_constructors(TermSpan parameters) {
    require_count(parameters, 1);
    const Sort sort = terms_.sort(parameters[0]);
    require(terms_.is(sort, Op::DatatypeSort), "the parameter's sort is not a datatype");
    std::vector<Term> clause = build_.members(terms_[sort].data);
    for (Term& member : clause) member = build_.test(member, parameters[0]);
    context_.offer(clause);
  }

  void offer_field(TermSpan parameters) {
    require_count(parameters, 1);
    const Term t = parameters[0];
    require(terms_.is(t, Op::Field), "the parameter is not a selector's application");
    const Node selector = terms_[terms_[t].data];
    require(constructor(terms_.arg(t, 0)) == selector.meaning, "the selector is not applied to its constructor");
    context_.offer({equal(t, terms_.arg(terms_.arg(t, 0), selector.data))});
  }

  void offer_clash(TermSpan parameters) {
    require_count(parameters, 2);
    const Term first = constructor(parameters[0]);
    const Term second = constructor(parameters[1]);
    require(first != kNone && second != kNone && first != second, "the terms start with no two different constructors");
    context_.offer({negate(equal(parameters[0], parameters[1]))});
  }

  void offer_acyclic(TermSpan cycle) {
    bool descends = false;
    for (std::size_t i = 0; i < cycle.size(); ++i) {
      const Term next = cycle[(i + 1) % cycle.size()];
      const bool down = terms_.is(cycle[i], Op::Construct) && std::ranges::count(terms_.args(cycle[i]), next) > 0;
      require(down || same(cycle[i], next), "a term is neither equal to the one before nor its field");
      descends |= down;
    }
    require(descends, "no term is a field of the one before");
    context_.offer({kFalse});
  }

 private:
  Term equal(Term a, Term b) {
    require(terms_.sort(a) == terms_.sort(b), "a term has the wrong sort");
    return build_(Op::Equal, a, b);
  }

  Term select(Term array, Term index) {
    Term args[] = {array, index};
    const Term read = build_.array_operator(Op::Select, args);
    require(args[1] == index, "a term has the wrong sort");
    return read;
  }

  bool holds(Term literal) {
    context_.facts.reserve(terms_.size());
    return context_.facts.is_true(literal);
  }
  bool same(Term a, Term b) { return a == b || holds(equal(a, b)); }
  bool differ(Term a, Term b) {
    return (a != b && terms_.is_value(a) && terms_.is_value(b)) || holds(negate(equal(a, b)));
  }

  /// If one array is a store on the other, its index; else kNone.
  [[nodiscard]] Term index_between(Term a, Term b) const {
    const Term newer = std::max(a, b);
    return terms_.is(newer, Op::Store) && terms_.arg(newer, 0) == std::min(a, b) ? terms_.arg(newer, 1) : kNone;
  }

  [[nodiscard]] Term constructor(Term term) const {
    return terms_.is(term, Op::Construct) || terms_.is(term, Op::Record) ? terms_[term].data : kNone;
  }

  const Context& context_;
  Terms& terms_;
  Builder& build_;
};

}  // namespace probant::check
