// A lemma in words and formulas.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "solver/tools/explain/account.hpp"
#include "solver/tools/explain/lemmas.hpp"
#include "solver/tools/explain/notation.hpp"

namespace probant::tools::explain {

/// Says where a fact comes from, as in `line 7`.
using Citation = std::function<std::string(Term)>;

/// The headline and table of a step that concludes `conclusion` from the lemma's other facts. Without a conclusion, of
/// one that finds them all contradictory.
Step word_lemma(const TermTable& terms, const Lemma& lemma, Term conclusion, Notation& notation, const Citation& cite);
/// A row for each fact, up to a bound.
Table list_facts(Terms facts, Notation& notation, const Citation& cite);
/// What steps of this rule are, for a count.
std::string_view subject_of(proof::Tag rule);

}  // namespace probant::tools::explain
