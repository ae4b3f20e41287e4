// The ways in which solvers print irrational numbers.
#pragma once

#include <string>

#include "solver/tools/common/syntax.hpp"

namespace probant::tools::audit {

/// Rewrites cvc5's `(_ real_algebraic_number <1*x^2 + (-2), (5/4, 3/2)>)`, which is no term, as
/// `root-of-with-interval`.
std::string with_standard_roots(std::string model);

/// Whether a list that starts with this word is z3's `root-obj`, or one of the two forms of SMT-COMP.
bool names_root(std::string_view word);
/// A formula that says that `constant` is that number. It throws `UnreadableModel`, also if there is no such root.
std::string pin_root(const SyntaxTree& model, Node root, const std::string& constant);

}  // namespace probant::tools::audit
