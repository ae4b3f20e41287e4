// Difference logic: the graph and its matrix against Floyd-Warshall, and whole scripts against z3.
#include <algorithm>
#include <set>
#include <string>
#include <vector>

#include "solver/theories/arithmetic/difference/matrix.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"
#include "tests/support/formulas.hpp"

namespace probant::test {

namespace {

using namespace arithmetic;
using namespace arithmetic::difference;

constexpr Node kNodes = 7;
constexpr Weight kFar = 8 * kMaxPathWeight;

using Distances = std::vector<std::vector<Weight>>;

Distances closure(const Graph& graph) {
  Distances distances(kNodes, std::vector<Weight>(kNodes, kFar));
  for (Node node = 0; node < kNodes; ++node) distances[node][node] = 0;
  for (std::uint32_t index = 0; index < graph.edge_count(); ++index) {
    const Edge& edge = graph.edge(index);
    distances[edge.from][edge.to] = std::min(distances[edge.from][edge.to], edge.weight);
  }
  for (Node via = 0; via < kNodes; ++via) {
    for (auto& row : distances) {
      for (Node to = 0; to < kNodes; ++to) {
        if (row[via] != kFar && distances[via][to] != kFar) row[to] = std::min(row[to], row[via] + distances[via][to]);
      }
    }
  }
  return distances;
}

/// A graph, and edges that it may get, whose weights are multiples of `unit`.
struct Playground {
  Playground(std::uint64_t seed, Weight unit) : random(seed) {
    for (Node node = 0; node < kNodes; ++node) graph.add_node();
    for (BoundId bound = 0; bound < 40; ++bound) {
      const Node from = random.below(kNodes);
      const Node to = (from + 1 + random.below(kNodes - 1)) % kNodes;
      edges.push_back({(static_cast<Weight>(random.below(9)) - 4) * unit, from, to, bound});
    }
  }

  const Edge& any_edge() { return edges[random.below(static_cast<std::uint32_t>(edges.size()))]; }

  [[nodiscard]] bool is_negative_cycle(const Edge& closing, Premises path) const {
    path.push_back({closing.bound, 1});
    std::vector<int> balance(kNodes);
    Weight total = 0;
    for (const Premise& premise : path) {
      total += edges[premise.bound].weight;
      ++balance[edges[premise.bound].from];
      --balance[edges[premise.bound].to];
    }
    return total < 0 && balance == std::vector<int>(kNodes);
  }

  [[nodiscard]] bool is_solved() const {
    for (std::uint32_t index = 0; index < graph.edge_count(); ++index) {
      if (graph.slack(graph.edge(index)) < 0) return false;
    }
    return true;
  }

  [[nodiscard]] std::set<BoundId> impossible() const {
    const Distances distances = closure(graph);
    std::set<BoundId> bounds;
    for (const Edge& edge : edges) {
      if (distances[edge.to][edge.from] + edge.weight < 0) bounds.insert(edge.bound);
    }
    return bounds;
  }

  Random random;
  Graph graph;
  std::vector<Edge> edges;
};

std::string number(int value) { return value < 0 ? "(- " + std::to_string(-value) + ")" : std::to_string(value); }

/// Tasks on one machine, with a deadline near their total length: many conflicts, so that propagation starts. The
/// scopes bring in new leaves and these constants.
std::string schedule(Random& random, const std::string& sort, const std::vector<std::string>& constants) {
  constexpr int kTasks = 6;
  const auto gap = [&](int later, int earlier, const std::string& least) {
    return pick(random, {"(>= (- t", "(> (- t"}) + std::to_string(later) + " t" + std::to_string(earlier) + ") " +
           least + ")";
  };
  std::string script;
  for (int task = 0; task < kTasks + 2; ++task) script += "(declare-const t" + std::to_string(task) + " " + sort + ")";
  for (int task = 0; task < kTasks; ++task) {
    script += "(assert (<= 0 t" + std::to_string(task) + " " + number(8 + static_cast<int>(random.below(8))) + "))\n";
    for (int other = 0; other < task; ++other) {
      const std::string after = gap(task, other, number(1 + static_cast<int>(random.below(3))));
      script += "(assert (or " + after + " " + gap(other, task, "2") + "))\n";
    }
  }
  for (int query = 0; query < 8; ++query) {
    script += "(check-sat)(push 1)";
    for (int extra = 0; extra < 4; ++extra) {
      const auto later = static_cast<int>(random.below(kTasks + 2));
      const std::string least = pick(random, constants);
      script += "(assert " + gap(later, (later + 1 + static_cast<int>(random.below(7))) % (kTasks + 2), least) + ")";
    }
    script += "(check-sat)(pop 1)\n";
  }
  return script;
}

void check_mixed(const Tally& tally) {
  CHECK(tally.sat > 0);
  CHECK(tally.unsat > 0);
  CHECK(tally.unknown == 0);
}

/// Differences of the sort's leaves, and of `f` applied to them if `functions`, compared with these constants.
std::vector<Production> differences(const std::string& sort, const std::vector<std::string>& constants,
                                    bool functions) {
  const std::string term = "{" + sort + "}";
  std::vector<Production> productions = {{"Bool", "p"}, {"Bool", "(< " + term + " " + term + ")"}};
  for (const char* name : {"a", "b", "c", "d", "e"}) productions.push_back({sort, name + sort});
  for (const std::string& constant : constants) {
    productions.push_back({sort, std::string("(+ ").append(term).append(" ").append(constant).append(")")});
    productions.push_back({"Bool", std::string("(<= ").append(term).append(" ").append(constant).append(")")});
    productions.push_back(
        {"Bool", std::string("(<= (- ").append(term).append(" ").append(term).append(") ").append(constant) + ")"});
    if (functions) productions.push_back({sort, std::string("(f").append(sort).append(" ").append(term).append(")")});
  }
  return productions;
}

void compare(const std::vector<Production>& productions) {
  std::string declarations = "(declare-const p Bool)(declare-fun fInt (Int) Int)(declare-fun fReal (Real) Real)";
  for (const std::string name : {"a", "b", "c", "d", "e"}) {
    declarations.append("(declare-const ").append(name).append("Int Int)(declare-const ").append(name) += "Real Real)";
  }
  Grammar grammar(declarations, productions);
  grammar.with_core();
  check_mixed(compare_with_z3(12, [&](Random& random) { return grammar.single_query(random, 24, 3); }));
  check_mixed(compare_with_z3(6, [&](Random& random) { return grammar.dialogue(random, 120, 3); }));
}

}  // namespace

TEST_CASE("a batch of edges is added exactly if it makes no cycle negative") {
  int added = 0;
  int refused = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Playground ground(seed, seed % 2 == 0 ? 1 : kMaxPathWeight / 32);
    Playground one_by_one = ground;
    for (int round = 0; round < 4; ++round) {
      const std::vector<Edge> batch = {ground.any_edge(), ground.any_edge(), ground.any_edge(), ground.any_edge()};
      const std::uint32_t before = ground.graph.edge_count();
      const bool consistent = std::ranges::all_of(batch, [&](const Edge& edge) { return one_by_one.graph.add(edge); });
      if (!consistent) one_by_one.graph.truncate(before);
      REQUIRE(ground.graph.add_all(batch) == consistent);
      REQUIRE(ground.graph.edge_count() == one_by_one.graph.edge_count());
      REQUIRE(ground.is_solved());
      ++(consistent ? added : refused);
    }
  }
  CHECK(added > 100);
  CHECK(refused > 100);
}

TEST_CASE("a long chain between bounds is not moved for each link") {
  const int links = 4000;
  for (const int most : {links, links - 1}) {
    std::string script;
    for (int i = 0; i <= links; ++i) {
      const std::string name = "x" + std::to_string(i);
      script.append("(declare-const ").append(name).append(" Int)");
      script.append("(assert (<= 0 ").append(name).append(" ").append(number(most)).append("))");
      if (i > 0) script.append("(assert (< ").append(name).append(" x").append(std::to_string(i - 1)).append("))");
    }
    CHECK(certified_answers(script + "(check-sat)", {"--steps", "1500"}) == (most == links ? "sat" : "unsat"));
  }
}

TEST_CASE("bounds pass along a chain of implications without conflicts") {
  for (const std::string sort : {"Int", "Real"}) {
    for (const std::string relation : {"<", ">"}) {
      std::string script = "(declare-const x0 " + sort + ")";
      for (int link = 1; link <= 200; ++link) {
        const std::string earlier = " x" + std::to_string(link - 1);
        const std::string later = " x" + std::to_string(link);
        script.append("(declare-const").append(later).append(" ").append(sort).append(")(assert (=> (");
        script.append(relation).append(earlier).append(" 0) (").append(relation).append(later).append(earlier) += ")))";
      }
      script.append("(assert (").append(relation).append(" x0 0))(check-sat)");
      script.append("(assert (not (").append(relation).append(" x200 0)))(check-sat)");
      CHECK(certified_answers(script) == "sat unsat");
      CHECK(counter(script, "sat.conflicts") <= 1);
    }
  }
}

TEST_CASE("an edge is refused exactly if it closes a negative cycle, however far the solution drifts") {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    Playground play(seed, seed % 2 == 0 ? 1 : kMaxPathWeight / (4 * Weight{kNodes}));
    for (int step = 0; step < 1000; ++step) {
      if (play.random.below(8) == 0) play.graph.truncate(play.random.below(play.graph.edge_count() + 1));
      const Edge& edge = play.any_edge();
      const bool impossible = play.impossible().contains(edge.bound);
      REQUIRE(play.graph.add(edge) != impossible);
      if (impossible) {
        const auto rise = [&](Node node) { return play.graph.potential(node) - play.graph.potential(edge.to); };
        Premises path;
        play.graph.find_cycle(edge, play.graph.edge_count(), rise, path);
        REQUIRE(play.is_negative_cycle(edge, path));
      }
      const Weight before = play.graph.potential(edge.to) - play.graph.potential(edge.from);
      const bool moved = play.graph.shift(edge.to, edge.from, 5, play.random);
      REQUIRE(moved == (play.graph.potential(edge.to) - play.graph.potential(edge.from) != before));
      REQUIRE(play.is_solved());
    }
  }
}

TEST_CASE("the matrix finds each bound that an edge makes impossible, and the graph explains it") {
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    Playground play(seed, seed % 2 == 0 ? 1 : Matrix::kMaxPathWeight / (4 * Weight{kNodes}));
    Matrix matrix(play.graph, kNodes);
    for (const Edge& edge : play.edges) matrix.watch(edge);
    std::vector<Refuted> found;
    for (int step = 0; step < 400; ++step) {
      if (play.graph.edge_count() > 12) {
        play.graph.truncate(play.random.below(12));
        matrix.truncate(play.graph.edge_count());
        std::erase_if(found, [&](const Refuted& refuted) { return refuted.edges > play.graph.edge_count(); });
      }
      if (!play.graph.add(play.any_edge())) continue;
      matrix.advance(found);
      std::multiset<BoundId> reported;
      for (const Refuted& refuted : found) reported.insert(refuted.bound);
      REQUIRE(std::ranges::equal(reported, play.impossible()));
      for (const auto [bound, count] : found) {
        const Edge& edge = play.edges[bound];
        Premises path;
        const auto distance = [&](Node node) { return matrix.distance(edge.to, node); };
        play.graph.find_cycle(edge, count, distance, path);
        REQUIRE(play.is_negative_cycle(edge, path));
      }
    }
  }
}

TEST_CASE("a cycle of strict bounds is weighed symbolically, however long") {
  std::string script = "(declare-const x0 Real)";
  for (int link = 1; link <= 70; ++link) {
    const std::string name = "x" + std::to_string(link);
    script.append("(declare-const ").append(name).append(" Real)(assert (< x" + std::to_string(link - 1) + " ");
    script.append(name).append("))");
    if (link == 2) script += "(check-sat)";
  }
  script += "(assert (< (- x70 x0) 0.001))(check-sat)(assert (<= x70 x0))(check-sat)";
  CHECK(certified_answers(script) == "sat sat unsat");
}

TEST_CASE("random schedules") {
  const std::vector<std::string> small = {"1", "4", "(- 3)", "7"};
  check_mixed(compare_with_z3(6, [&](Random& random) { return schedule(random, "Int", small); }));
  check_mixed(compare_with_z3(6, [&](Random& random) { return schedule(random, "Real", {"(/ 7 3)", "2.5", "6"}); }));
}

TEST_CASE("random schedules that outgrow the matrix, and then machine words") {
  const std::vector<std::string> large = {
      "1", "4", "3", "5", "2", "7", "(- 4294967296)", "(- 3000000000)", "(- 9223372036854775807)"};
  for (const char* sort : {"Int", "Real"}) {
    check_mixed(compare_with_z3(6, [&](Random& random) { return schedule(random, sort, large); }));
  }
}

TEST_CASE("random integer differences") { compare(differences("Int", {"1", "(- 2)", "0"}, false)); }

TEST_CASE("random real differences") { compare(differences("Real", {"0.5", "(- (/ 2 7))", "0.0"}, false)); }

TEST_CASE("random differences of both sorts, with functions") {
  std::vector<Production> both = differences("Int", {"1", "(- 1)"}, true);
  for (const Production& production : differences("Real", {"0.25", "0.0"}, true)) both.push_back(production);
  compare(both);
}

TEST_CASE("random differences near the limits of machine words") {
  compare(differences("Int", {"1", "4503599627370496", "(- 4503599627370497)"}, true));
  compare(differences("Int", {"1", "9223372036854775807", "(- 9223372036854775808)", "4611686018427387904"}, true));
  compare(differences("Real", {"(/ 1 4294967311)", "(/ 1 4294967357)", "(- 9223372036854775807.0)"}, false));
}

}  // namespace probant::test
