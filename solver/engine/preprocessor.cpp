#include "solver/engine/preprocessor.hpp"

#include <utility>

namespace probant {

using passes::Batch;
using passes::Stage;

Preprocessor::Preprocessor(TermTable& terms, ProofLog& proof, Rewriter& rewriter, TseitinEncoder& encoder,
                           const Options& options, Budget& budget)
    : simplifier_(terms, proof, rewriter),
      context_{terms, proof, rewriter, simplifier_, options, budget},
      encoder_(encoder) {
  for (const passes::PassInfo& info : passes::pass_table()) slots_.push_back({&info, info.make(context_)});
}

void Preprocessor::run_stage(Stage stage, Batch& batch) {
  for (Slot& slot : slots_) {
    if (slot.info->stage == stage && context_.options.*slot.info->option != 0) slot.found += slot.pass->run(batch);
  }
}

Batch Preprocessor::extend_last_query(std::vector<Term> assertions) {
  Batch batch{.facts = {}, .assertions = std::move(assertions)};
  run_stage(Stage::LastQuery, batch);
  return batch;
}

void Preprocessor::add_assertions(std::vector<Fact> facts, sat::Lit activation) {
  Batch batch{simplifier_.split(std::exchange(facts, {}))};
  batch.is_scoped = !scopes_.empty();
  run_stage(Stage::Conjuncts, batch);
  if (!std::exchange(batch.is_simplified, true)) batch.facts = simplifier_.simplify(std::move(batch.facts));
  run_stage(Stage::Simplified, batch);
  for (const Fact& fact : batch.facts) encoded_.push_back(fact.formula);
  encode(batch.facts, activation);
}

void Preprocessor::add_lemmas(std::vector<Fact> facts, sat::Lit activation) {
  encode(simplifier_.simplify(std::move(facts)), activation);
}

void Preprocessor::encode(const std::vector<Fact>& facts, sat::Lit activation) {
  for (const Fact& fact : facts) encoder_.survey(fact.formula);
  for (const Fact& fact : facts) encoder_.assert_fact(fact, activation);
}

void Preprocessor::pop() {
  encoded_.resize(scopes_.back());
  scopes_.pop_back();
}

void Preprocessor::report(Statistics& statistics) const {
  for (const Slot& slot : slots_) statistics.add(slot.info->counter, slot.found);
  context_.rewriter.report(statistics);
}

}  // namespace probant
