// Turns asserted pseudo-Boolean constraints, which are linear ones over two-valued integers, into clauses.
//
// An integer that facts bound by k and k + 1 is as good as the literal x ≤ k. An inequality over such integers forbids
// certain sets of literals, and each least such set is a clause, by one `farkas` step. That is done if the sets are
// few.
//
// If some constraint has to stay linear, the relaxation may need the others too, as it does to refute a pigeon-hole
// problem at once. Then only short implications go, and only if they are most of the rows.
#pragma once

#include <vector>

#include "solver/engine/tseitin.hpp"
#include "solver/terms/linear_forms.hpp"

namespace probant {

/// Returns the clauses, which are not yet simplified, and removes the facts that they replace.
std::vector<Fact> pseudo_boolean_clauses(TermTable& terms, LinearForms& forms, ProofLog& proof,
                                         std::vector<Fact>& facts);

}  // namespace probant
