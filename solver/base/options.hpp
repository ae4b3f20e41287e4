// Every tuning option, in one table with its default, range and help. The command line is made from the table.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace probant {

// clang-format off
// OPTION(field, flag, default, min, max, help)
#define PROBANT_OPTIONS(OPTION) \
  /* General */ \
  OPTION(seed, "seed", 0, 0, INT32_MAX, "Seed of all random choices") \
  OPTION(check_sorts, "check-sorts", 0, 0, 1, "For tests: check the sorts of every term that is made, and abort at a fault") \
  \
  /* SAT */ \
  OPTION(engine, "engine", 0, 0, 2, "SAT engine: 0 chosen from the formula, 1 CDCL, 2 look-ahead") \
  OPTION(search_mode, "search-mode", 0, 0, 3, "0 chosen from the problem, 1 focused, 2 stable, 3 both in turn") \
  OPTION(chrono, "chrono", 0, 0, INT32_MAX, "Undo one level instead of jumping over more than this many; 0 always jumps") \
  OPTION(shrink, "shrink", 1, 0, 1, "Shrink each level of a learned clause to one literal where possible") \
  OPTION(lucky, "lucky", 1, 0, 1, "Try a few simple assignments before the search") \
  OPTION(walk, "walk", 1, 0, 1, "Improve the saved phases by local search") \
  OPTION(inprocess, "inprocess", 1, 0, 2, "Simplify the clauses during the search: 0 never, 1 when it pays, 2 at every chance") \
  OPTION(eliminate, "eliminate", 1, 0, 1, "Eliminate variables by resolution") \
  OPTION(subsume, "subsume", 1, 0, 1, "Remove subsumed clauses and strengthen others") \
  OPTION(block, "block", 1, 0, 1, "Remove blocked clauses") \
  OPTION(factor, "factor", 1, 0, 1, "Add variables that stand for a common factor of many clauses") \
  OPTION(vivify, "vivify", 1, 0, 1, "Shorten clauses by propagating their negation") \
  OPTION(probe, "probe", 1, 0, 1, "Probe for failed literals, with hyper-binary resolution") \
  OPTION(substitute, "substitute", 1, 0, 1, "Substitute equivalent literals") \
  OPTION(gauss, "gauss", 1, 0, 1, "Gaussian elimination on parity constraints") \
  OPTION(gate_congruence, "gate-congruence", 1, 0, 1, "Merge gates that have the same inputs") \
  \
  /* Simplification */ \
  OPTION(solve_equalities, "solve-equalities", 1, 0, 1, "Substitute constants that an assertion defines") \
  OPTION(common_equalities, "common-equalities", 1, 0, 1, "Assert the equalities that hold in every case of a disjunction") \
  OPTION(max_solved_sum, "longest-solved-sum", 3, 0, INT32_MAX, "Solve linear equalities of up to this many leaves") \
  OPTION(max_expanded_distinct, "largest-expanded-distinct", 24, 0, 1000, "Turn a distinct of up to this many terms into disequalities") \
  OPTION(lift_ite, "lift-ite", 1, 0, 1, "Turn comparisons of ite trees over constants into formulas") \
  OPTION(amend_models, "amend-models", 1, 0, 2, "Certify a model by its changes since the last one: never, where it pays, or wherever possible") \
  OPTION(pigeonhole, "pigeonhole", 1, 0, 1, "Refute by counting when terms that must all differ have too few values") \
  OPTION(case_tables, "case-tables", 1, 0, 1, "Turn a table of Boolean cases whose values add up into one linear equality") \
  OPTION(case_ranges, "case-ranges", 1, 0, 1, "Bound a term that assertions define by cases") \
  OPTION(compute_calls, "compute-calls", 1, 0, 1, "Compute the calls of recursive functions on values") \
  OPTION(closed_domains, "closed-domains", 1, 0, 1, "Expand the quantifiers over sorts whose elements are listed") \
  OPTION(pseudo_boolean, "zero-one", 1, 0, 1, "Turn small pseudo-Boolean constraints, over two-valued integers, into clauses") \
  OPTION(symmetry, "symmetry", 1, 0, 1, "Break the symmetry of interchangeable constants") \
  \
  /* Equality */ \
  OPTION(short_explanations, "short-explanations", 1, 0, 1, "Let a true equality stand for the steps that it spans") \
  OPTION(max_kept_lemma, "longest-kept-lemma", 12, 0, INT32_MAX, "Learn the theory lemmas of a conflict that have up to this many literals") \
  OPTION(transitivity_uses, "transitivity-uses", 10, 0, INT32_MAX, "Conflicts after which a step of transitivity is learned; 0 is never") \
  OPTION(congruence_uses, "congruence-uses", 50, 0, INT32_MAX, "Conflicts after which a step of congruence is learned; 0 is never") \
  \
  /* Arithmetic */ \
  OPTION(difference_logic, "difference-logic", 1, 0, 1, "Decide difference constraints by cycle search while there are no others") \
  OPTION(row_propagation, "row-propagation", 32, 0, INT32_MAX, "Propagate bounds along rows of the simplex up to this long") \
  OPTION(arithmetic_phase, "arithmetic-phase", 2, 0, 2, "Decide as the current solution has it: 0 no atoms, 1 inequalities, 2 all") \
  OPTION(split_equalities, "split-equalities", 1, 0, 2, "Tie an equality to two bounds: 0 if a model needs it, 1 if a bound meets it or the search is hard, 2 always") \
  OPTION(cuts, "cuts", 1, 0, 1, "Add Gomory cuts") \
  OPTION(lattice, "lattice", 1, 0, 1, "Solve integer equalities, and branch on sums from their lattice") \
  OPTION(cube_test, "cube-test", 1, 0, 1, "Look for a unit cube within the integer constraints") \
  OPTION(nonlinear_rounds, "product-rounds", 200, 0, INT32_MAX, "Rounds of lemmas on nonlinear terms, in one query") \
  OPTION(product_intervals, "product-intervals", 1, 0, 1, "Bound products by interval propagation") \
  OPTION(product_lifting, "product-lifting", 1, 0, 1, "Look for products of constraints, and squares, that add up to a contradiction") \
  OPTION(product_elimination, "product-elimination", 1, 0, 1, "Eliminate variables that occur linearly in nonlinear constraints") \
  OPTION(product_roots, "product-roots", 1, 0, 1, "Decide nonlinear constraints on one variable by their roots") \
  OPTION(product_coverings, "product-coverings", 1, 0, 1, "Build models of real products variable by variable") \
  OPTION(irrational_values, "irrational-values", 1, 0, 1, "Let a model have irrational values") \
  OPTION(product_jumps, "product-jumps", 1, 0, 1, "Look for models of real products by local search") \
  OPTION(product_digits, "product-digits", 1, 0, 2, "Look for models in which factors have few digits: never, in turns, or first of all") \
  \
  /* Bit-vectors */ \
  OPTION(abstract_adders, "abstract-adders", 400, 0, INT32_MAX, "Leave a product or quotient abstract if its circuit has this many adders; 0 is never") \
  OPTION(word_integers, "word-integers", 1, 0, 2, "Let a search that reads words as integers take turns: 0 never, 1 on arithmetic, 2 always and first") \
  OPTION(word_unconstrained, "word-unconstrained", 1, 0, 2, "Look for models without the terms that can take any value: never, where many go, or first of all") \
  OPTION(word_narrowing, "word-narrowing", 1, 0, 1, "Look for models in which words have few significant bits") \
  OPTION(word_local_search, "word-local-search", 1, 0, 1, "Look for models of problems with words by local search on values") \
  \
  /* Floating point */ \
  OPTION(float_splitting, "float-splitting", 1, 0, 1, "Split the ranges of floats before circuits are built") \
  OPTION(float_real_lemmas, "float-real-lemmas", 1, 0, 1, "Relate floats to reals by lemmas before circuits are built") \
  OPTION(float_approximation, "float-approximation", 1, 0, 1, "Look for models of problems with floats in smaller formats") \
  OPTION(float_local_search, "float-local-search", 1, 0, 1, "Look for models of problems with floats by local search on values") \
  \
  /* Quantifiers */ \
  OPTION(goal_order, "goal-order", 1, 0, 2, "Split cases in the order of the goal: 0 never, 1 where patterns are given, 2 under all quantifiers") \
  OPTION(relevancy, "relevancy", 1, 0, 1, "Instantiate only from the terms that justify the assignment") \
  OPTION(conflict_based, "entailment", 1, 0, 1, "Conflict-based instantiation: take conflicting and propagating instances first") \
  OPTION(enumerate, "enumerate", 1, 0, 1, "Instantiate with all known terms when matching runs dry") \
  OPTION(patterns_only, "patterns-only", 0, 0, 1, "Instantiate by matching alone, and give up with a candidate model when that runs dry") \
  OPTION(max_generation, "deepest-instance", 20, 1, 10000, "With patterns only: how many instances may stand one upon another") \
  OPTION(model_based, "model-based", 1, 0, 1, "Look for models of quantifiers over any sort, and instantiate with their counterexamples") \
  OPTION(finite_models, "finite-models", 1, 0, 1, "Look for finite models of quantified problems") \
  OPTION(patience, "patience", 200000, 0, INT32_MAX, "Steps for which a proof is sought after matching has first run dry; 0 is no limit") \
  OPTION(max_instances, "most-instances", 300000, 0, INT32_MAX, "Instances of quantifiers after which a query gives up") \
  \
  /* End of the table */
// clang-format on

struct Options {
#define PROBANT_FIELD(field, flag, initial, min, max, help) std::int32_t field = initial;
  PROBANT_OPTIONS(PROBANT_FIELD)
#undef PROBANT_FIELD
  std::int32_t words_as_integers = 0;  // for the engine of that search; it has no flag
};

struct OptionInfo {
  std::string_view flag;  // without its dashes
  std::int32_t Options::*field;
  std::int32_t min;
  std::int32_t max;
  std::string_view help;
};

std::span<const OptionInfo> option_table();

}  // namespace probant
