#include "tests/sat/harness.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/programs.hpp"

namespace probant::sat::test {
namespace {

using Switch = std::int32_t Options::*;
constexpr Switch kTechniques[] = {&Options::eliminate, &Options::subsume,    &Options::block,          &Options::vivify,
                                  &Options::probe,     &Options::substitute, &Options::gate_congruence};

/// Simplifies before the first decision, with these techniques alone.
Options only(std::initializer_list<Switch> techniques) {
  Options options;
  options.engine = 1;
  options.lucky = 0;
  options.inprocess = 2;
  for (const Switch technique : kTechniques) options.*technique = 0;
  for (const Switch technique : techniques) options.*technique = 1;
  return options;
}

Options some_techniques(Random& random) {
  Options options = only({});
  for (const Switch technique : kTechniques) options.*technique = random.below(3) != 0 ? 1 : 0;
  return options;
}

/// Adds a gate of one of five kinds over three literals, and returns its output.
Lit add_gate(Checked& checked, std::uint32_t kind, Lit a, Lit b, Lit c) {
  const Lit out(checked.new_var(), false);
  switch (kind) {
    case 0: checked.add_all({{~out, a}, {~out, b}, {out, ~a, ~b}}); break;
    case 1: checked.add_all({{~out, a}, {~out, b}, {~out, c}, {out, ~a, ~b, ~c}}); break;
    case 2: checked.add_all({{~out, a, b}, {~out, ~a, ~b}, {out, ~a, b}, {out, a, ~b}}); break;
    case 3: checked.add_all({{~out, ~a, b}, {~out, a, c}, {out, ~a, ~b}, {out, a, ~c}}); break;
    default:
      for (std::uint32_t signs = 0; signs < 8; ++signs) {
        const bool odd = ((signs ^ signs >> 1 ^ signs >> 2) & 1U) != 0;
        checked.add({out ^ !odd, a ^ ((signs & 1U) != 0), b ^ ((signs & 2U) != 0), c ^ ((signs & 4U) != 0)});
      }
  }
  return out;
}

/// A random circuit over the first variables; the same seed gives the same one. Returns all its signals.
Literals add_circuit(Checked& checked, std::uint64_t seed, std::uint32_t inputs, std::uint32_t gates, bool distinct) {
  Random random(seed);
  Literals signals;
  for (Var var = 0; var < inputs; ++var) signals.emplace_back(var, false);
  for (std::uint32_t gate = 0; gate < gates; ++gate) {
    const auto count = static_cast<std::uint32_t>(signals.size());
    Literals picks = random_cnf(random, count, 1, 3)[0];
    if (!distinct && random.coin()) picks[random.below(3)] = picks[random.below(3)] ^ random.coin();
    for (Lit& pick : picks) pick = signals[pick.var()] ^ pick.negative();
    signals.push_back(add_gate(checked, random.below(5), picks[0], picks[1], picks[2]));
  }
  return signals;
}

TEST_CASE("congruence folds a miter of equal circuits") {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    CAPTURE(seed);
    Checked checked(only({&Options::gate_congruence, &Options::substitute}));
    checked.add_vars(20);
    const Literals left = add_circuit(checked, seed, 20, 150, true);
    const Literals right = add_circuit(checked, seed, 20, 150, true);
    Literals differences;
    for (std::size_t i = 140; i < left.size(); ++i) differences.push_back(add_gate(checked, 2, left[i], right[i], {}));
    checked.add(differences);
    CHECK(checked.solve() == Result::Unsat);
    CHECK(checked.count("sat.conflicts") == 0);
    CHECK(checked.count("sat.swept") == 0);
  }
}

TEST_CASE("sweeping merges adders whose carries are built differently") {
  constexpr std::uint32_t kBits = 24;
  Checked checked(only({&Options::gate_congruence, &Options::substitute}));
  checked.add_vars(2 * kBits + 1);
  Lit left(2 * kBits, false);
  Lit right = left;
  Literals differences;
  const auto both = [&](Lit a, Lit b) { return add_gate(checked, 0, a, b, {}); };
  for (std::uint32_t bit = 0; bit < kBits; ++bit) {
    const Lit a(2 * bit, false);
    const Lit b(2 * bit + 1, false);
    left = add_gate(checked, 3, add_gate(checked, 2, a, b, {}), left, a);
    const Lit generated = both(a, b);
    right = ~both(~generated, ~both(~both(~a, ~b), right));
    differences.push_back(add_gate(checked, 2, left, right, {}));
  }
  checked.add(differences);
  CHECK(checked.solve() == Result::Unsat);
  CHECK(checked.count("sat.swept") >= kBits);
  CHECK(checked.count("sat.conflicts") == 0);
}

TEST_CASE("a cycle of implications becomes one variable, but frozen ones stay") {
  Checked checked(only({&Options::substitute}));
  checked.add_vars(6);
  checked.add_all({lits({-1, 2}), lits({-2, -3}), lits({3, 4}), lits({-4, 1}), lits({2, 5, 6}), lits({3, -5, 6})});
  const bool frozen = GENERATE(false, true);
  if (frozen) {
    checked.solver.freeze(2);
    checked.solver.freeze(3);
  }
  CHECK(checked.solve() == Result::Sat);
  CHECK(checked.count("sat.substituted") == (frozen ? 2 : 3));
  CHECK(checked.solve(lits({2, 3})) == Result::Unsat);
}

TEST_CASE("probing finds failed literals, lifted units and equivalences") {
  Checked checked(only({&Options::probe, &Options::substitute}));
  checked.add_vars(11);
  checked.add_all({lits({-1, 2}), lits({-1, 3}), lits({-2, -3})});
  checked.add_all({lits({-4, 5}), lits({-4, 6}), lits({-5, -6, 7}), lits({4, 7})});
  checked.add_all({lits({-8, 9}), lits({-8, 10}), lits({-9, -10, 11}), lits({8, -11})});
  CHECK(checked.solve() == Result::Sat);
  CHECK(checked.solver.value(Lit(0, false)) == Value::False);
  CHECK(checked.solver.value(Lit(6, false)) == Value::True);
  CHECK(checked.count("sat.substituted") == 1);
}

TEST_CASE("subsumption removes and strengthens") {
  Checked checked(only({&Options::subsume}));
  checked.add_vars(5);
  checked.add_all({lits({1, 2}), lits({1, 2, 3}), lits({-1, 2, 4}), lits({2, -4}), lits({3, 4, 5})});
  CHECK(checked.solve() == Result::Sat);
  CHECK(checked.solver.value(Lit(1, false)) == Value::True);
}

TEST_CASE("vivification drops a literal that implies another of its clause") {
  Checked checked(only({&Options::vivify}));
  checked.add_vars(5);
  checked.add_all({lits({1, 2, 3}), lits({-2, 4}), lits({-4, 3}), lits({-3, -1, 5})});
  CHECK(checked.solve() == Result::Sat);
  CHECK(checked.count("sat.vivified") == 1);
}

TEST_CASE("removed clauses return with their variable") {
  const bool blocking = GENERATE(false, true);
  Checked checked(only({blocking ? &Options::block : &Options::eliminate}));
  checked.add_vars(3);
  const Lit out = add_gate(checked, 3, Lit(0, false), Lit(1, false), Lit(2, false));
  CHECK(checked.solve() == Result::Sat);
  CHECK(checked.count(blocking ? "sat.blocked" : "sat.eliminated") == 4);
  checked.add_all({{out}, lits({-2})});
  CHECK(checked.solve() == Result::Sat);
  checked.add(lits({1, -3}));
  CHECK(checked.solve() == Result::Unsat);
}

TEST_CASE("a definition lets a variable with many uses be eliminated") {
  const std::uint32_t kind = GENERATE(0U, 2U, 3U);
  Options options = only({&Options::eliminate});
  Checked checked(options);
  checked.add_vars(11);
  for (Var var = 0; var < 11; ++var) checked.solver.freeze(var);
  const Lit out = add_gate(checked, kind, Lit(0, false), Lit(1, false), Lit(2, false));
  // Without the definition, the resolvents of the uses with each other would be too many.
  for (Var var = 3; var < 7; ++var) checked.add({out ^ (var % 2 == 0), Lit(var, false), Lit(var + 4, false)});
  CHECK(checked.solve() == Result::Sat);
  CHECK(checked.count("sat.eliminated") == 1);
}

TEST_CASE("circuits under growing constraints keep their models and proofs") {
  std::uint64_t repeated = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Checked checked(some_techniques(random));
    const std::uint32_t inputs = 3 + random.below(12);
    checked.add_vars(inputs);
    Result result = Result::Sat;
    for (std::uint64_t round = 0; result == Result::Sat; ++round) {
      const bool scoped = random.below(3) == 0;
      if (scoped) checked.push();
      if (scoped || round < 3) add_circuit(checked, seed + random.below(2), inputs, 25, false);
      Literals activations;
      if (scoped) activations.emplace_back(checked.new_var(), false);
      for (Literals clause :
           random_cnf(random, checked.solver.var_count() - (scoped ? 1 : 0), 8, 2 + random.below(2))) {
        if (scoped) clause.push_back(~activations[0]);
        checked.add(clause);
      }
      result = checked.solve(activations);
      REQUIRE(result != Result::Unknown);
      if (!scoped) continue;
      checked.pop();
      result = Result::Sat;
    }
    repeated += checked.count("sat.simplifications") > 1 ? 1 : 0;
  }
  CHECK(repeated > 100);
}

TEST_CASE("the real checker accepts what every technique and both engines log") {
  const probant::test::Scratch scratch;
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Checked checked;
    checked.add_vars(12);
    for (int copy = 0; copy < 2; ++copy) add_circuit(checked, seed, 12, 60, false);
    checked.add_all(random_cnf(random, checked.solver.var_count(), 40 + 5 * seed, 3));
    std::string text =
        "p cnf " + std::to_string(checked.solver.var_count()) + " " + std::to_string(checked.clauses.size()) + "\n";
    for (const Literals& clause : checked.clauses) {
      for (const Lit lit : clause) text += (lit.negative() ? "-" : "") + std::to_string(lit.var() + 1) + " ";
      text += "0\n";
    }
    const std::string answer = checked.solve() == Result::Sat ? "sat" : "unsat";
    const probant::test::Run run =
        probant::test::run({probant::test::program("probant"), "--engine", seed % 3 == 0 ? "lookahead" : "cdcl",
                            "--inprocess", "2", "--expect", answer, scratch.write("formula.cnf", text)});
    CAPTURE(run.out, run.err);
    CHECK(run.code == 0);
  }
}

}  // namespace
}  // namespace probant::sat::test
