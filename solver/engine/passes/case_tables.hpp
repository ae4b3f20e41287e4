// Finds numbers that a table of Boolean cases defines, and states the definition as one linear equality.
//
// Encodings of 0/1 programs often say `p ∧ q → x = 5`, `p ∧ ¬q → x = 2`, and so on for every case. The linear
// relaxation learns nothing from these until p and q are decided. If the values add up, the table is the same as
// x = c + c₁·(ite p 1 0) + c₂·(ite q 1 0), which ties x to all else that p and q count in.
#pragma once

#include <cstddef>
#include <vector>

#include "solver/engine/tseitin.hpp"

namespace probant {

/// Replaces the facts of each such table by its equality, and returns the number of tables.
std::size_t sum_up_case_tables(TermTable& terms, ProofLog& proof, std::vector<Fact>& facts);

}  // namespace probant
