// Model-based projection by the choice of terms (Farzan and Kincaid; Bjørner and Janota).
//
// Given literals that are true in a model, it finds for each variable a term over the other constants that keeps them
// true there. In linear arithmetic the term is one of finitely many, whatever the model: a bound, a point between two,
// or for an integer a bound rounded and moved into the variable's class of residues. Other operators are inverted where
// they can be, after Niemetz, Preiner, Reynolds, Barrett and Tinelli. The last resort is the variable's value.
#pragma once

#include <vector>

#include "solver/terms/linear_forms.hpp"
#include "solver/terms/model.hpp"

namespace probant::mbqi {

struct Projection {
  std::vector<Term> witnesses;  // for the variables, in order
  std::vector<Term> literals;   // with those put in
  bool has_guess = false;       // a witness is a mere value, of a sort with too many to try
};

/// The variables are declared constants, and the literals are as `implicant` gives them.
Projection project(TermTable& terms, LinearForms& forms, Model& model, Terms variables, Terms literals);

}  // namespace probant::mbqi
