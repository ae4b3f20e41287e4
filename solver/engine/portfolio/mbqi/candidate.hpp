// Extends a model of the ground part to all arguments.
//
// A function that is applied to variables keeps each of its ground values up to the next argument that has one, unless
// a hint applies. All arrays of a sort that is read at variables do so from one set of indices, which keeps equalities
// and stores between them. Such an array is an ordinary value if that takes few cells, and else a definition.
#pragma once

#include "solver/engine/portfolio/mbqi/macros.hpp"

namespace probant::mbqi {

enum class Extension : std::uint8_t {
  Steps,
  Clipped,  // an array has its default outside its least and greatest index
  Slopes,   // a function on numbers grows as its last argument does, which suits inverses and strict monotonicity
};

/// `calls` are the ground ones.
Model make_candidate(TermTable& terms, Model& ground, IndexSets& sets, const Macros& macros, Terms calls,
                     Extension extension);

}  // namespace probant::mbqi
