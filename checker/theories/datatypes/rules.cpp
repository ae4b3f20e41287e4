// The axioms of datatypes (section 6 of proofs/FORMAT.md).
#include "checker/theories/datatypes/datatypes.hpp"

namespace probant::check {

void Datatypes::derive(Tag rule, TermSpan parameters) {
  switch (rule) {
    case Tag::Constructors: return offer_constructors(parameters);
    case Tag::Field: return offer_field(parameters);
    case Tag::Clash: return offer_clash(parameters);
    case Tag::Acyclic: return offer_acyclic(parameters);
    default: unhandled();
  }
}

void Datatypes::offer_constructors(TermSpan parameters) {
  require_count(parameters, 1);
  const Sort sort = terms_.sort(parameters[0]);
  require(terms_.is(sort, SortKind::Datatype), "the parameter's sort is not a datatype");
  std::vector<Term> clause = constructors(sort);
  for (Term& member : clause) member = test(member, parameters[0]);
  context_.offer(clause);
}

void Datatypes::offer_field(TermSpan parameters) {
  require_count(parameters, 1);
  const Term t = parameters[0];
  require(terms_.is(t, Op::Field), "the parameter is not a selector's application");
  const Node selector = terms_[terms_[t].data];
  require(constructor_of(terms_.arg(t, 0)) == selector.meaning, "the selector is not applied to its constructor");
  context_.offer({equal(t, terms_.arg(terms_.arg(t, 0), selector.data))});
}

void Datatypes::offer_clash(TermSpan parameters) {
  require_count(parameters, 2);
  const Term first = constructor_of(parameters[0]);
  const Term second = constructor_of(parameters[1]);
  require(first != kNone && second != kNone && first != second, "the terms start with no two different constructors");
  context_.offer({negate(equal(parameters[0], parameters[1]))});
}

void Datatypes::offer_acyclic(TermSpan cycle) {
  bool descends = false;
  for (std::size_t i = 0; i < cycle.size(); ++i) {
    const Term next = cycle[(i + 1) % cycle.size()];
    const bool down = terms_.is(cycle[i], Op::Construct) && std::ranges::count(terms_.args(cycle[i]), next) > 0;
    const bool reads = terms_.is(next, Op::Select) && terms_.arg(next, 0) == cycle[i];
    require(down || reads || same(cycle[i], next), "a term is neither equal to the one before nor its field");
    descends |= down;
  }
  require(descends, "no term is a field of the one before");
  context_.offer({kFalse});
}

}  // namespace probant::check
