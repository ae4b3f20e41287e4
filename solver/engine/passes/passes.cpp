// The table of passes. A new one needs a file in this folder, a row here, and an option in base/options.hpp.
#include "solver/engine/passes/passes.hpp"

#include <utility>

namespace probant::passes {

namespace {

template <std::size_t (*function)(PassContext&, Batch&)>
class Stateless final : public Pass {
 public:
  explicit Stateless(PassContext& context) : context_(context) {}
  std::size_t run(Batch& batch) override { return function(context_, batch); }

 private:
  PassContext& context_;
};

template <std::size_t (*function)(PassContext&, Batch&)>
std::unique_ptr<Pass> stateless(PassContext& context) {
  return std::make_unique<Stateless<function>>(context);
}

constexpr PassInfo kPasses[] = {
    {Stage::LastQuery, &Options::closed_domains, "simplify.domain-instances", stateless<expand_closed_domains>},
    {Stage::LastQuery, &Options::symmetry, "simplify.symmetry-clauses", stateless<break_symmetry>},
    {Stage::Conjuncts, &Options::compute_calls, "simplify.defining-equations", stateless<collect_equations>},
    {Stage::Conjuncts, &Options::pigeonhole, "simplify.pigeonholes", stateless<refute_pigeonholes>},
    {Stage::Conjuncts, &Options::case_tables, "simplify.case-tables", stateless<sum_up_case_tables>},
    {Stage::Conjuncts, &Options::common_equalities, "simplify.common-equalities", make_common_equalities},
    {Stage::Conjuncts, &Options::solve_equalities, "simplify.solved-constants", make_solved_equalities},
    {Stage::Simplified, &Options::pseudo_boolean, "simplify.zero-one-clauses", stateless<convert_pseudo_boolean>},
    {Stage::Simplified, &Options::case_ranges, "simplify.case-ranges", stateless<bound_case_ranges>},
};

}  // namespace

std::span<const PassInfo> pass_table() { return kPasses; }

std::size_t add_simplified(PassContext& context, Batch& batch, std::vector<Fact> facts) {
  facts = context.simplifier.simplify(std::move(facts));
  batch.facts.insert(batch.facts.end(), facts.begin(), facts.end());
  return facts.size();
}

}  // namespace probant::passes
