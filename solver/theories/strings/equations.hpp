// Word equations by their normal forms, in which each class of a concatenation or a text is written out.
#pragma once

#include "solver/theories/strings/classes.hpp"
#include "solver/theories/strings/lemmas.hpp"

namespace probant::strings {

/// Looks for a character that the two sides of an equation cannot have equally often, whatever their lengths. It then
/// gives arithmetic the counts of that character, and returns true.
bool count_characters(Lemmas& lemmas, Classes& classes);

/// Where two concatenations of one class have borders at the same places, what lies between those is equal. Adds such
/// lemmas for the parts that are not yet in one class, and returns whether one was new.
bool cancel_parts(Lemmas& lemmas, Classes& classes);

}  // namespace probant::strings
