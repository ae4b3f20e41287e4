// The term steps and the axioms of quantifiers. The axioms' terms are ground, so substitution captures nothing.
#pragma once

#include "checker/rules.hpp"

namespace probant::check {

inline Term make_forall(Terms& terms, TermSpan args) {
  require(args.size() >= 2 && terms.sort(args.back()) == kBool, "a quantifier needs variables and a Boolean body");
  for (std::size_t i = 0; i + 1 < args.size(); ++i) {
    require(terms.is(args[i], Op::Bound) && terms[args[i]].data == args.size() - 2 - i,
            "a quantifier's variables must count down to 0");
  }
  return terms.make(Op::Forall, kBool, 0, args);
}

inline Term make_par(const Context& context, TermSpan args) {
  require(args.size() == 1 && context.terms.sort(args[0]) == kBool && context.terms[args[0]].loose == 0,
          "par needs one closed formula");
  return context.build.generalize(args[0]);
}

/// The term is determined by its quantifier, so there is no condition of freshness.
inline Term make_choice(Terms& terms, Term quantifier, u64 position) {
  require(terms.is(quantifier, Op::Forall) && terms.is_ground(quantifier), "not a ground quantifier");
  require(position < terms[quantifier].arity - 1, "the quantifier has no such variable");
  return terms.make(Op::Choice, terms.sort(terms.arg(quantifier, position)), position, {&quantifier, 1});
}

inline void offer_instance(const Context& context, TermSpan parameters) {
  const Terms& terms = context.terms;
  require(parameters.size() >= 2, "wrong number of parameters");
  Term body = parameters[0];
  for (std::size_t next = 1; next < parameters.size(); body = terms.args(body).back()) {
    require(terms.is(body, Op::Forall), "not a quantifier");
    for (const Term variable : terms.args(body).first(terms[body].arity - 1)) {
      require(next < parameters.size(), "wrong number of parameters");
      require(terms.sort(parameters[next++]) == terms.sort(variable), "a term has not the sort of its variable");
    }
  }
  context.offer({negate(parameters[0]), context.build.open(body, parameters.subspan(1))});
}

inline void offer_skolem(const Context& context, TermSpan parameters) {
  require_count(parameters, 1);
  const Term quantifier = parameters[0];
  std::vector<Term> choices{make_choice(context.terms, quantifier, 0)};
  while (choices.size() < context.terms[quantifier].arity - 1)
    choices.push_back(make_choice(context.terms, quantifier, choices.size()));
  context.offer({quantifier, negate(context.build.open(context.terms.args(quantifier).back(), choices))});
}

/// The pairs of terms after the Par stand for their sorts.
inline void offer_specialization(const Context& context, TermSpan parameters) {
  const Terms& terms = context.terms;
  require(parameters.size() % 2 == 1 && terms.is(parameters[0], Op::Par), "expected a par and pairs of terms");
  std::vector<Sort> values;
  for (std::size_t i = 1; i < parameters.size(); i += 2) {
    const Node& parameter = terms[terms.sort(parameters[i])];
    const Sort value = terms.sort(parameters[i + 1]);
    require(parameter.op == Op::Variable && !terms[value].open, "a pair is not a sort parameter and a ground sort");
    values.resize(std::max<std::size_t>(values.size(), parameter.data + 1), kNone);
    values[parameter.data] = value;
  }
  context.offer({negate(parameters[0]), context.build.specialize(terms.arg(parameters[0], 0), values)});
}

}  // namespace probant::check
