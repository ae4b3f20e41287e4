// The term steps and the axioms of quantifiers. The axioms' terms are ground, so substitution captures nothing.
// A Choice is the variable at the position in its data, in a counterexample to its argument.
#pragma once

#include "checker/kernel/replay.hpp"
#include "checker/theories/quantifiers/binders.hpp"

namespace probant::check {

class QuantifierRules : public Binders {
 public:
  using Binders::Binders;

  Term term_step(Tag tag, Derivation& steps) override {
    switch (tag) {
      case Tag::Variable: {
        const Sort sort = steps.read_sort();
        const u64 index = std::min<u64>(steps.read_natural(), kNone);
        return terms_.make(Op::Bound, sort, static_cast<u32>(index));
      }
      case Tag::Forall: return make_forall(steps.read_terms());
      case Tag::Choice: {
        const Term quantifier = steps.read_literal();
        return make_choice(quantifier, steps.read_natural());
      }
      default: unhandled();
    }
  }

  void derive(Tag rule, TermSpan parameters) override {
    switch (rule) {
      case Tag::Instance: return offer_instance(parameters);
      case Tag::Skolem: return offer_skolem(only(parameters));
      case Tag::Suppose:
        require(suppositions_ != nullptr, "only a nested refutation may suppose");
        require(parameters.size() == 1 && terms_.sort(parameters[0]) == kBool, "one formula must be supposed");
        suppositions_->push_back(parameters[0]);
        return context_.offer(parameters);
      default: unhandled();
    }
  }

 protected:
  Term make_forall(TermSpan args) {
    require(args.size() >= 2 && terms_.sort(args.back()) == kBool, "a quantifier needs variables and a Boolean body");
    for (std::size_t i = 0; i + 1 < args.size(); ++i) {
      require(terms_.is(args[i], Op::Bound) && terms_[args[i]].data == args.size() - 2 - i,
              "a quantifier's variables must count down to 0");
    }
    return terms_.make(Op::Forall, kBool, 0, args);
  }

  std::vector<Term>* suppositions_ = nullptr;  // in a nested refutation

 private:
  /// The term is determined by its quantifier, so there is no condition of freshness.
  Term make_choice(Term quantifier, u64 position) {
    require(terms_.is(quantifier, Op::Forall) && terms_.is_ground(quantifier), "not a ground quantifier");
    require(position < terms_[quantifier].arity - 1, "the quantifier has no such variable");
    return terms_.make(Op::Choice, terms_.sort(terms_.arg(quantifier, position)), position, {&quantifier, 1});
  }

  void offer_instance(TermSpan parameters) {
    require(parameters.size() >= 2, "wrong number of parameters");
    Term body = parameters[0];
    for (std::size_t next = 1; next < parameters.size(); body = terms_.args(body).back()) {
      require(terms_.is(body, Op::Forall), "not a quantifier");
      for (const Term variable : terms_.args(body).first(terms_[body].arity - 1)) {
        require(next < parameters.size(), "wrong number of parameters");
        require(terms_.sort(parameters[next]) == terms_.sort(variable), "a term has not the sort of its variable");
        ++next;
      }
    }
    context_.offer({negate(parameters[0]), open(body, parameters.subspan(1))});
  }

  void offer_skolem(Term quantifier) {
    std::vector<Term> choices{make_choice(quantifier, 0)};
    while (choices.size() < terms_[quantifier].arity - 1) choices.push_back(make_choice(quantifier, choices.size()));
    context_.offer({quantifier, negate(open(terms_.args(quantifier).back(), choices))});
  }
};

}  // namespace probant::check
