// Words as the integers that they stand for, by the axiom `conversion` (after Zohar, Irfan, Mann, Niemetz, Nötzli,
// Preiner, Reynolds, Barrett and Tinelli). With `Options::words_as_integers`, it takes the place of all circuits.
//
// Bitwise operators and shifts by variables mean nothing here, so a refutation holds but a model is only a guess.
#pragma once

#include "solver/terms/bitvector.hpp"
#include "solver/theories/rewriting/rewrite.hpp"
#include "solver/theories/theory.hpp"

namespace probant::bitvectors {

/// Takes a comparison of words, or the number of a word, one level down. Any other term stays.
Rewrite to_integers(TermTable& terms, ProofLog& proof, Term term);
/// Asserts that the number of a word is in range.
void bound_number(Context& context, Term number);

std::unique_ptr<Theory> make_integer_solver(Context& context);

}  // namespace probant::bitvectors
