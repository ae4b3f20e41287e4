// The syntax of TPTP's formulas and types.
//
// Terms and formulas have one grammar here, as in the extended typed form; which is which is left to the types. Open
// parentheses, negations and quantifiers wait on a stack, so depth costs only memory.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "solver/input/translators/tptp_lexer.hpp"

namespace probant::input::tptp {

enum class Kind : std::uint8_t { Call, Defined, Variable, Number, Object, Not, Binary, Equality, Quantifier, Tuple };

/// A token where it stands.
struct Word {
  std::string_view text;
  std::size_t offset = 0;
};

struct Binding {
  Word name;
  Word type;                         // empty for an individual
  std::size_t first_use = SIZE_MAX;  // a position among the nodes
};

struct Node {
  Kind kind;
  Word word;  // the name, or the sign of the operator
  std::size_t arity = 0;
  std::size_t binding = 0;   // of a variable; the first of a quantifier
  std::size_t bindings = 0;  // of a quantifier
};

struct Formula {
  std::vector<Node> nodes;  // each after its arguments
  std::vector<Binding> bindings;
  std::vector<std::size_t> free;  // the bindings that no quantifier has
};

Formula read_formula(Lexer& lexer);
/// The types of a symbol's arguments, and then of its result.
std::vector<Word> read_type(Lexer& lexer, std::size_t& open_parentheses);

}  // namespace probant::input::tptp
