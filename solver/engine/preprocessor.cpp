#include "solver/engine/preprocessor.hpp"

#include <utility>

#include "solver/engine/passes/case_ranges.hpp"
#include "solver/engine/passes/case_tables.hpp"
#include "solver/engine/passes/pseudo_boolean.hpp"

namespace probant {

namespace {

// Simplifying can bring new definitions to the top. Each further round simplifies everything again.
constexpr int kMaxRounds = 3;

/// The bounds on terms that the facts define by cases.
std::vector<Fact> ranges_of(TermTable& terms, ProofLog& proof, const std::vector<Fact>& facts) {
  arithmetic::CaseRanges cases(terms, proof);
  for (const Fact& fact : facts) cases.add(fact.formula, fact.unit);
  std::vector<Fact> ranges;
  for (const auto& [bound, unit] : cases.find()) ranges.push_back({bound, unit});
  return ranges;
}

}  // namespace

Preprocessor::Preprocessor(TermTable& terms, ProofLog& proof, Rewriter& rewriter, TseitinEncoder& encoder,
                           const Options& options)
    : terms_(terms),
      proof_(proof),
      rewriter_(rewriter),
      encoder_(encoder),
      options_(options),
      equalities_(terms, proof, rewriter),
      common_equalities_(terms, proof) {
  met_.push();
}

void Preprocessor::add_assertions(std::vector<Fact> facts, sat::Lit activation) {
  facts = split(facts);
  if (options_.case_tables != 0) case_tables_ += sum_up_case_tables(terms_, proof_, facts);
  if (options_.common_equalities != 0) common_count_ += common_equalities_.add_to(facts);
  for (int round = 1; round <= kMaxRounds; ++round) {
    const std::size_t solved = options_.solve_equalities != 0 ? equalities_.solve(facts) : 0;
    solved_count_ += solved;
    rewriter_.start_noting();
    facts = simplify(std::move(facts));
    rewriter_.stop_noting();
    if (solved == 0 || round == kMaxRounds || !equalities_.looks_solvable(facts)) break;
    rewriter_.forget_noted();
  }
  if (options_.pseudo_boolean != 0) {
    const std::vector<Fact> clauses = simplify(pseudo_boolean_clauses(terms_, rewriter_.forms(), proof_, facts));
    pseudo_boolean_clauses_ += clauses.size();
    facts.insert(facts.end(), clauses.begin(), clauses.end());
  }
  const std::vector<Fact> ranges = simplify(ranges_of(terms_, proof_, facts));
  case_ranges_ += ranges.size();
  facts.insert(facts.end(), ranges.begin(), ranges.end());
  for (const Fact& fact : facts) encoded_.push_back(fact.formula);
  encode(facts, activation);
}

void Preprocessor::add_lemmas(std::vector<Fact> facts, sat::Lit activation) {
  encode(simplify(std::move(facts)), activation);
}

void Preprocessor::report(Statistics& statistics) const {
  statistics.add("simplify.solved-constants", solved_count_);
  statistics.add("simplify.common-equalities", common_count_);
  statistics.add("simplify.case-tables", case_tables_);
  statistics.add("simplify.zero-one-clauses", pseudo_boolean_clauses_);
  statistics.add("simplify.case-ranges", case_ranges_);
  rewriter_.report(statistics);
}

/// The conjuncts of the facts, each once, without `true`.
std::vector<Fact> Preprocessor::split(const std::vector<Fact>& facts) {
  std::vector<Fact> conjuncts;
  conjuncts.reserve(facts.size());
  stack_.assign(facts.rbegin(), facts.rend());
  while (!stack_.empty()) {
    const Fact fact = stack_.back();
    stack_.pop_back();
    const bool wanted = fact.formula != kTrue && met_.insert(fact.formula);
    if (wanted && (!fact.formula.negated() || terms_.op(fact.formula) != Op::Or)) {
      conjuncts.push_back(fact);
      continue;
    }
    const auto args = terms_.args(fact.formula);
    for (auto position = static_cast<std::uint32_t>(wanted ? args.size() : 0); position > 0; --position) {
      const Term conjunct = ~args[position - 1];
      stack_.push_back({conjunct, proof_.rup({conjunct}, {fact.unit, proof_.definition(fact.formula, position)})});
    }
    proof_.release(fact.unit);
  }
  met_.clear_scope();
  return conjuncts;
}

std::vector<Fact> Preprocessor::simplify(std::vector<Fact> facts) {
  for (Fact& fact : facts) {
    const Rewrite simple = rewriter_.rewrite(fact.formula);
    if (simple.result == fact.formula) continue;
    const ClauseId unit =
        simple.result == kTrue ? kNoClause : proof_.congruence({simple.result}, {fact.unit, simple.proof}, {});
    proof_.release(fact.unit);
    fact = {simple.result, unit};
  }
  return split(facts);
}

void Preprocessor::encode(const std::vector<Fact>& facts, sat::Lit activation) {
  for (const Fact& fact : facts) encoder_.survey(fact.formula);
  for (const Fact& fact : facts) encoder_.assert_fact(fact, activation);
}

}  // namespace probant
