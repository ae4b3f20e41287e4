// Functions and arrays that are given by terms, as a model has them (proofs/FORMAT.md, section 8).
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "solver/terms/binders.hpp"

namespace probant {

/// The variables of its terms are `Bound`, as if they stood under the quantifier of its equation.
struct TermDefinition {
  Term head;  // a declared function on the variables in order; further ones are indices of `select`s on that
  Term body;
  std::vector<Term> measure{};  // by which recursive calls descend
};

/// Definitions that may call each other.
using DefinitionGroup = std::vector<TermDefinition>;

/// An application with the `select`s on it.
struct Spine {
  Term call;
  std::vector<Term> args;  // those of the call, and then the indices
};
Spine split_spine(const TermTable& terms, Term application);

inline Symbol defined_symbol(const TermTable& terms, const TermDefinition& definition) {
  return terms.symbol(split_spine(terms, definition.head).call);
}
/// The formula over the variables of the definition, for all their values.
Term for_all_arguments(TermTable& terms, const TermDefinition& definition, Term formula);
inline Term equation_of(TermTable& terms, const TermDefinition& definition) {
  return for_all_arguments(terms, definition, terms.equal(definition.head, definition.body));
}
/// Whether the term is a function without sort parameters, on the variables of the quantifier in order.
bool is_head(const TermTable& terms, Term term, Term forall);
/// If the formula is the equation of a definition of a function with arguments, whose body has no quantifier.
std::optional<TermDefinition> as_definition(const TermTable& terms, Term formula);

/// The formula that each call in `root` does its duty if evaluation, from left to right, reaches it. `duty_of` returns
/// none for a call that has no duty. The result is none if there is a duty under a quantifier.
Term duties_of_calls(TermTable& terms, Term root, const std::function<Term(Term call)>& duty_of);
/// What the checker wants proved of a member of a group: true if it calls none of them.
Term descent_condition(TermTable& terms, const DefinitionGroup& group, const TermDefinition& caller);

}  // namespace probant
