// The terms that projection may put in the place of one variable.
#pragma once

#include <unordered_set>
#include <vector>

#include "solver/terms/linear_forms.hpp"
#include "solver/terms/model.hpp"

namespace probant::mbqi {

/// A variable, and the literals that mention it.
struct Occurrences {
  Term variable;
  std::vector<Term> literals{};
  std::unordered_set<std::uint32_t> holders{};  // the indices of their subterms that do

  [[nodiscard]] bool is_in(Term term) const { return holders.contains(term.index()); }
};

/// None unless the variable occurs only linearly, but for `div`, `mod` and `to_int`. It keeps the literals true.
Term linear_witness(TermTable& terms, LinearForms& forms, Model& model, const Occurrences& occurrences);
/// Terms that solve one of the literals, or put it on its edge; those from equalities first. They may spoil the others.
std::vector<Term> inverse_witnesses(TermTable& terms, Model& model, const Occurrences& occurrences);

}  // namespace probant::mbqi
