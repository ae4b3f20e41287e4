// Turns a refutation into the steps of an account.
#pragma once

#include "solver/tools/explain/account.hpp"
#include "solver/tools/explain/cases.hpp"
#include "solver/tools/explain/notation.hpp"

namespace probant::tools::explain {

/// `names` has one for each given formula. Writes at most `limit` steps, and counts the others.
void narrate(const TermTable& terms, const Argument& argument, const std::vector<Lemma>& lemmas,
             const std::vector<std::string>& names, Notation& notation, std::size_t limit, Account& account);

std::size_t count_steps(const TermTable& terms, const Argument& argument, const std::vector<Lemma>& lemmas,
                        const std::vector<std::string>& names, Notation& notation);

/// For a refutation that is too large to tell: a few of its lemmas, each by itself.
void give_examples(const TermTable& terms, const std::vector<Lemma>& lemmas, const std::vector<Term>& given,
                   const std::vector<std::string>& names, Notation& notation, std::size_t limit, Account& account);

}  // namespace probant::tools::explain
