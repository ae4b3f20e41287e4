// Evaluates as the checker does, from left to right and as far as is needed: a quantifier by going through the values
// of its variables, and a call of a defined function by unfolding.
//
// The variables in scope form a stack, and count up like the digits of a number. Each result comes with its reach: it
// was computed from that many variables, from the bottom. It is the same for all values of those beyond its reach,
// which are therefore skipped (after Reynolds, Tinelli, Goel, Krstić, Deters and Barrett).
#pragma once

#include <vector>

#include "solver/terms/model.hpp"

namespace probant {

/// Whether a quantifier over the sort can be evaluated (proofs/FORMAT.md).
bool is_enumerable(const TermTable& terms, Sort sort);

/// The values of the variables of the closed `forall`, one tuple after another, at up to `most` places where its body
/// is false. It may throw `NotEvaluable`.
std::vector<Term> counterexamples(TermTable& terms, Model& model, Term forall, std::size_t most);
/// As `Model::evaluate_loosely`, for a model that is no mere table. `calls`, if it is given, gets the calls on values
/// that were unfolded.
Term evaluate_lazily(TermTable& terms, Model& model, Term term, std::vector<Term>* calls = nullptr);

}  // namespace probant
