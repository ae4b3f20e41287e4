// The axioms of datatypes (section 6 of proofs/FORMAT.md).
#include "checker/theories/datatypes/values.hpp"

namespace probant::check {

class Datatypes final : public DatatypeValues {
 public:
  using DatatypeValues::DatatypeValues;

  void derive(Tag rule, TermSpan parameters) override {
    switch (rule) {
      case Tag::Constructors: return offer_constructors(only(parameters));
      case Tag::Field: return offer_field(only(parameters));
      case Tag::Clash: return offer_clash(parameters);
      case Tag::Acyclic: return offer_acyclic(parameters);
      default: unhandled();
    }
  }

 private:
  void offer_constructors(Term t) {
    require(terms_.is(terms_.sort(t), Op::DatatypeSort), "the parameter's sort is not a datatype");
    std::vector<Term> clause = constructors(terms_.sort(t));
    for (Term& member : clause) member = test(member, t);
    context_.offer(clause);
  }

  void offer_field(Term t) {
    require(terms_.is(t, Op::Field), "the parameter is not a selector's application");
    const Node selector = terms_[terms_[t].data];
    require(constructor_of(terms_.arg(t, 0)) == selector.meaning, "the selector is not applied to its constructor");
    context_.offer({equal(t, terms_.arg(terms_.arg(t, 0), selector.data))});
  }

  void offer_clash(TermSpan parameters) {
    const auto [s, t] = exactly<2>(parameters);
    require(constructor_of(s) != kNone && constructor_of(t) != kNone && constructor_of(s) != constructor_of(t),
            "the terms start with no two different constructors");
    context_.offer({negate(equal(s, t))});
  }

  void offer_acyclic(TermSpan cycle) {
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
};

std::unique_ptr<Theory> make_datatypes(Context& context) { return std::make_unique<Datatypes>(context); }

}  // namespace probant::check
