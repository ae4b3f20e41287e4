// The subformulas that explain why some formulas hold: all parts of a true conjunction, and one of a true disjunction.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "solver/terms/model.hpp"

namespace probant {

/// What is known of a formula. A disjunction is explained by its argument that has the greatest.
enum class Support : std::uint8_t { False, Unknown, True, Relevant };

/// Sorted, and each with the sign under which it holds. A disjunction is judged by its arguments, unless it is
/// `Relevant` or they leave it `Unknown`.
std::vector<Term> justify(const TermTable& terms, Terms formulas, const std::function<Support(Term)>& support_of);
/// For formulas that the model makes true.
std::vector<Term> justify(const TermTable& terms, Terms formulas, Model& model);

}  // namespace probant
