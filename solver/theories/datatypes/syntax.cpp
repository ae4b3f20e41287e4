// Datatypes have no names of their own: input/datatype_reader.hpp reads those that a script declares.
#include "solver/input/operators.hpp"

namespace probant::datatypes {

input::Syntax syntax() { return {}; }

}  // namespace probant::datatypes
