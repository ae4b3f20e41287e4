// The meaning of the operators: their values on values.
#pragma once

#include "solver/terms/term_table.hpp"

namespace probant {

/// The value of `term`'s operator, without the sign, on the values `args`. None where a model must give it: for a
/// declared function, or a division by zero. None for arrays and datatypes too, whose values only a model has.
Term fold(TermTable& terms, Term term, Terms args);

}  // namespace probant
