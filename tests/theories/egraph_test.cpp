// The congruence closure and its explanations, against the definition and against brute force.
#include <algorithm>
#include <vector>

#include "tests/theories/closure.hpp"

namespace probant::test {

namespace {

using Clauses = std::vector<std::vector<Lit>>;

bool has_model(const Closure& closure, const Clauses& clauses) {
  const std::uint32_t count = closure.sat.var_count();
  for (std::uint32_t bits = 0; bits < 1U << count; ++bits) {
    const auto holds = [&](Lit lit) { return ((bits >> lit.var()) & 1U) != (lit.negative() ? 1U : 0U); };
    if (!std::ranges::all_of(clauses, [&](const auto& clause) { return std::ranges::any_of(clause, holds); })) continue;
    std::vector<Lit> lits;
    for (sat::Var var = 0; var < count; ++var) lits.emplace_back(var, ((bits >> var) & 1U) == 0);
    if (closure.is_consistent(lits)) return true;
  }
  return false;
}

bool has_right_classes(Closure& closure) {
  const PlainClosure plain = closure.close(closure.sat.trail());
  const EGraph& graph = closure.graph();
  return std::ranges::all_of(closure.universe, [&](Term a) {
    return std::ranges::all_of(closure.universe, [&](Term b) {
      return plain.same(a, b) == (graph.root(graph.find(a)) == graph.root(graph.find(b)));
    });
  });
}

}  // namespace

TEST_CASE("through a whole search the classes are the congruence closure, and each explanation is valid") {
  int lemmas = 0;
  int fixed_points = 0;
  int refuted = 0;
  constexpr int kProblems = 150;
  for (int seed = 0; seed < kProblems; ++seed) {
    INFO("seed " << seed);
    Random random(static_cast<std::uint64_t>(seed));
    Closure closure;
    closure.add_applications(random, 4);
    std::vector<Lit> atoms(11);
    for (Lit& atom : atoms) atom = closure.any_equality(random);
    Clauses clauses(14);
    for (auto& clause : clauses) {
      for (int i = 0; i < 2; ++i) clause.push_back(atoms[random.below(11)] ^ (random.below(3) == 0));
      closure.sat.add_clause(clause, kNoClause);
    }
    closure.on_fixed_point = [&] {
      ++fixed_points;
      REQUIRE(closure.graph().broken_invariant() == nullptr);
      REQUIRE(has_right_classes(closure));
    };
    closure.on_lemma = [&](const sat::Lemma& lemma) {
      ++lemmas;
      std::vector<Lit> denial;
      for (const Lit lit : lemma.literals) denial.push_back(~lit);
      REQUIRE_FALSE(closure.is_consistent(denial));
    };
    const bool is_refuted = closure.sat.solve() == sat::Result::Unsat;
    REQUIRE(is_refuted == !has_model(closure, clauses));
    refuted += is_refuted ? 1 : 0;
  }
  CHECK((refuted > 10 && refuted < kProblems - 10));
  CHECK(lemmas > 50);
  CHECK(fixed_points > 300);
}

TEST_CASE("a term that is added above the root level outlives it") {
  Closure closure;
  const Term a = closure.universe[0];
  const Term b = closure.universe[1];
  const Lit equal = closure.literal(closure.terms.equal(a, b));
  const auto apply = [&](Term arg) {
    return closure.graph().add_term(closure.terms.call(closure.functions[0], {arg}));
  };
  const auto are_equal = [&] {
    const EGraph::Node first = apply(a);
    const EGraph::Node second = apply(b);
    REQUIRE(closure.graph().propagate());
    return closure.graph().root(first) == closure.graph().root(second);
  };
  for (const bool assumed : {true, false, true}) {
    REQUIRE(closure.sat.solve(std::vector{equal ^ !assumed}) == sat::Result::Sat);
    CHECK(are_equal() == assumed);
    closure.sat.cancel();
    CHECK_FALSE(are_equal());
  }
}

TEST_CASE("the invariants of the closure notice a damaged one") {
  Closure closure;
  const Term call = closure.terms.call(closure.functions[0], {closure.universe[0]});
  EGraph& graph = closure.graph();
  const EGraph::Node node = graph.add_term(call);
  CHECK(std::string(graph.broken_invariant()) == "each application's signature has an owner");
  REQUIRE(graph.propagate());
  CHECK(graph.broken_invariant() == nullptr);
  const_cast<EGraph::Edge&>(graph.edge(node)).target = graph.find(closure.universe[1]);
  CHECK(std::string(graph.broken_invariant()) == "an edge of the proof forest stays in its class");
}

}  // namespace probant::test
