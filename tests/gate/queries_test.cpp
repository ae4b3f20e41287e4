// What a gate says of each query: its name, its counterexample, its hypotheses, and whether it is fragile.
#include "solver/tools/common/json_value.hpp"
#include "solver/tools/gate/outline.hpp"
#include "solver/tools/gate/policy.hpp"
#include "solver/tools/gate/worker.hpp"
#include "tests/gate/goals.hpp"

namespace probant::tools {
namespace {

std::string titles(const std::string& script) {
  std::string all;
  for (const gate::Query& query : gate::outline_script(script)) all.append(query.title()) += ';';
  return all;
}

TEST_CASE("a query is named by its label, the echo before it, or its line") {
  CHECK(titles("(echo \"e\") (assert (! p :weight 1 :named |a b|)) (check-sat)\n(check-sat)") == "a b;line 2;");
  CHECK(titles("(assert (! p :named a)) (echo \"d\") (echo \"e\"\"f\") (assert q) (check-sat)") == "e\"f;");
  CHECK(titles("(assert (not (! p :named inner))) (assert (! (! p :named inner) :pattern (x))) (check-sat)") ==
        "line 1;");
  CHECK(titles("(assert (! p :named a)) (push 2) (assert (! p :named b)) (pop) (check-sat)") == "a;");
  CHECK(titles("(assert (! p :named a)) (reset-assertions) (check-sat)") == "line 1;");
  CHECK(titles("(assert (! p :named a)) (check-sat-assuming (p (! q :named b))) (check-sat-assuming ())") ==
        "b;line 1;");
  CHECK(titles("(set-info :boogie-vc-id P) (check-sat-using (then a b)) (check-sat p (not q))") == "P;line 1;");
  CHECK(titles("(echo \"(check-sat)\") ; (check-sat)\n(exit) (check-sat)").empty());
  for (const std::string end :
       {"(", ")", "(assert", "(assert (! p :named", "(check-sat-assuming (", "(push 99999999999999999999)", "(()"}) {
    CHECK(titles("(check-sat)" + end).starts_with("line 1;"));
  }
}

TEST_CASE("every report shows the query that fails, and its counterexample") {
  const Goals goals;
  goals.add("a.smt2", kSecondFails);
  const std::string gate =
      std::string("probant gate goals --expect unsat --json j --junit x --html h --sarif s --github") +
      GENERATE("", " --out out");
  for (int run = 0; run < 2; ++run) {  // the second may only recheck
    goals.expect(gate, 4,
                 {"  at goals/a.smt2:3, REQ-2: sat, but unsat is expected\n    counterexample:\n      x = 9\nfailed",
                  "\n::error file=goals/a.smt2,line=3,title=REQ-2::REQ-2: sat, but unsat is "
                  "expected%0Acounterexample:%0A  x = 9\n"});
    for (const char* report : {"j", "x", "h", "s"}) {
      CAPTURE(report);
      CHECK((contains(goals.read(report), "REQ-2") && contains(goals.read(report), "x = 9")));
      CHECK(contains(goals.read(report), "REQ-3") == (*report != 's'));
    }
  }
  const JsonValue sarif = JsonValue::parse(goals.read("s"));
  const std::vector<JsonValue>& results = sarif["runs"].items().at(0)["results"].items();
  REQUIRE(results.size() == 1);
  const JsonValue& place = results[0]["locations"].items().at(0)["physicalLocation"];
  CHECK((place["artifactLocation"]["uri"].string() == "goals/a.smt2" && place["region"]["startLine"].natural() == 3));
}

TEST_CASE("a counterexample is shown for each format, and a core for an unsat that is not expected") {
  const Goals goals;
  goals.add("a.smt2",
            "(set-option :print-success true) (declare-sort U 0) (declare-fun f (Int) Int) (declare-const y Int) "
            "(declare-const z Int)"
            "(assert (= y (- 2))) (check-sat) (get-value (y)) (assert (= (f z) (+ z 1) 4)) (check-sat)");
  goals.add("b.cnf", "p cnf 2 2\n1 0 -2 0\n");
  goals.add("c.infix", "n > 2 and n < 4 and n = 3");
  goals.add("d.p", "fof(a, axiom, p).\nfof(it, conjecture, q).\nfof(b, axiom, p).");
  goals.expect("probant gate goals --expect unsat", 4,
               {"y = (- 2)", "counterexample:\n      z = 3\n      f(x!0) = (ite (= x!0 3) 4 0)\n      y = (- 2)\n",
                "v 1 -2 0", "n = 3", "at goals/d.p:2, it: sat", "q = false"});
  goals.add("e.smt2", kVacuous);
  goals.expect("probant gate goals/e.smt2 --expect sat", 4,
               {"a minimal core:\n      line 2, fast: (> speed 300)\n      line 4, in_range"});
}

TEST_CASE("a query without an answer is named, and the others keep their verdicts") {
  const Goals goals;
  goals.add("a.smt2", "(echo \"easy\") (check-sat)\n(push)" + endless_assertions() +
                          "(echo \"hard\") (check-sat) (pop)\n(assert false) (check-sat)");
  const std::string out = GENERATE("", " --out out");
  goals.expect("probant gate goals -v --steps 200" + out, 4,
               {":1, easy: sat\n", ":2, hard: unknown: resourceout\n", ":3: unsat\n"});
  if (!out.empty()) {
    goals.expect("sh out/recheck.sh", 1, {"certificates checked: 1, faults: 1"});
    goals.expect(": >" + goals.stored("a.smt2") + "; sh out/recheck.sh", 1, {"faults: 2"});
  }
  goals.add("a.smt2", "(check-sat)\n(assert 1)");
  goals.expect("probant gate goals -v --github" + out, 4, {":1: sat\n", "::error file=goals/a.smt2,line=2,"});
}

TEST_CASE("the query that was running gets the time-out") {
  gate::Finding before;
  before.queries.resize(3);
  Outcome outcome;
  outcome.timed_out = true;
  outcome.out = before.line() + "1";
  const gate::Finding finding = gate::read_finding(outcome);
  using enum gate::Verdict;
  CHECK((finding.queries[0].verdict == Sat && finding.queries[1].verdict == Timeout &&
         finding.queries[2].verdict == Unchecked));
  const Goals goals;
  goals.add("a.smt2", "(check-sat) (assert false) (check-sat)");
  const gate::Job job{.path = goals.scratch.path("goals/a.smt2"), .wants_progress = true};
  CHECK(contains(run_process({.command = job.command(test::program("probant"))}).out, "\n10\n"));
}

TEST_CASE("a proof from contradictory hypotheses is vacuous") {
  const Goals goals;
  goals.add("a.smt2", kVacuous);
  goals.expect("probant gate goals --expect unsat", 0);
  const std::string out = GENERATE("", " --out out");
  const std::string gate = "probant gate goals --vacuity --json j --junit x --html h --sarif s" + out;
  goals.expect(gate, 4,
               {"FAIL goals/a.smt2: vacuous", ":6, goal_brakes: vacuous",
                "a minimal core:\n      line 2, fast: (> speed 300)\n      line 4, in_range: (< speed 250)\nfailed"});
  for (const char* report : {"j", "x", "h", "s"}) {
    CHECK((contains(goals.read(report), "in_range") && !contains(goals.read(report), "moving")));
  }
  if (!out.empty()) goals.expect("sh out/recheck.sh", 1, {"certificates checked: 3, faults: 1"});

  goals.expect(gate + " -v --goal 'goal_*' --goal in_range", 0,
               {"they have a checked model\n    requirements used:\n      fast\npassed"});
  if (!out.empty()) goals.expect("sh out/recheck.sh", 0, {"certificates checked: 2, faults: 0"});
  goals.expect(gate + " --goal other", 4, {"no label matches --goal"});
}

TEST_CASE("the hypotheses are what is in force, but for the goal") {
  const Goals goals;
  const std::string start = "(declare-const x Int) (declare-const p Bool)";
  for (const auto& [script, finding] : std::vector<std::pair<std::string, std::string>>{
           {"(assert (and p (not p))) (check-sat)", "consistent"},
           {"(push) (assert false) (pop) (assert p) (assert (not p)) (check-sat)", "consistent"},
           {"(assert p) (assert (not p)) (push) (assert (> x 0)) (pop) (check-sat)", "consistent"},
           {"(assert (! p :named a)) (assert (! (not a) :named g)) (check-sat)", "consistent"},
           {"(assert (> x 0)) (check-sat-assuming (p (< x 0)))", "consistent"},
           {"(assert p) (assert (not p)) (check-sat-assuming ((< x 0)))", "vacuous"},
           {"(assert p) (assert (not p)) (check-sat) (assert (> x 0)) (check-sat)", "in 1 of 2 queries"},
           {"(assert (and (> x 0) p\n(< x 0))) (assert p) (check-sat)", "line 1: (> x 0)\n      line 2: (< x 0)"},
           {"(define-fun-rec g ((n Int)) Int 1)\n(define-fun-rec f ((n Int)) Int (+ 1 (f n)))\n(define-fun-rec h () "
            "Int 1) (assert (> (f x) 0)) (check-sat)",
            "core:\n      line 2: (define-fun-rec f"},
       }) {
    goals.add("a.smt2", start + script);
    goals.expect("probant gate goals --vacuity", finding == "consistent" ? 0 : 4, {finding});
  }
}

TEST_CASE("the goal of TPTP is its conjecture, and DIMACS has none") {
  const Goals goals;
  goals.add("a.p", "cnf(g, negated_conjecture, ~p).\ncnf(a, axiom, p).\ncnf(b, axiom, q).");
  goals.add("b.cnf", "p cnf 1 3\n1 0 -1 0 1 0\n");
  goals.expect("probant gate goals --vacuity", 0, {"1 goal with consistent", "1 goal with undecided", "has no goal"});
  goals.add("c.ax", "\nfof(no, axiom, ~p).");
  goals.add("c.p", "fof(g, conjecture, q).\ninclude('c.ax').\nfof(yes, axiom, p).");
  goals.expect("probant gate goals --vacuity", 4, {"goals/c.ax, line 2, no: ", "line 3, yes: "});
}

TEST_CASE("hypotheses that are not decided pass, and the report says so") {
  const Goals goals;
  goals.add("a.smt2", endless_assertions() + "(assert false) (check-sat)");
  goals.expect("probant gate goals --vacuity --steps 200 --github", 0,
               {"neither a model nor a contradiction is shown", "(resourceout)", "::warning file=goals/a.smt2"});
}

TEST_CASE("goals are fragile if a seed decides them, or if they come near their limit") {
  const Goals goals;
  Random random(3);
  std::string script = "(set-option :random-seed 7) (echo \"trivial\") (check-sat)\n";
  for (int i = 0; i < 150; ++i) script += "(declare-const v" + std::to_string(i) + " Bool)";
  for (int literal = 0; literal < 3 * 750; ++literal) {
    script.append(literal % 3 == 0 ? "(assert (or" : "").append(random.below(2) == 0 ? " (not v" : " (or v");
    script.append(std::to_string(random.below(150))).append(literal % 3 == 2 ? ")))" : ")");
  }
  goals.add("a.smt2", script + "(echo \"hard\") (check-sat)");
  const auto gate = [&](std::uint64_t steps, const std::string& flags) {
    return goals.gate("--steps " + std::to_string(steps) + flags);
  };
  // The least limit within which the first seed succeeds.
  std::uint64_t enough = 1 << 16;
  for (std::uint64_t stride = enough / 2; stride > 0; stride /= 2)
    enough -= gate(enough - stride, "").code == 0 ? stride : 0;

  CHECK_FALSE(contains(gate(100 * enough, " --seeds 3").out, "fragile"));
  for (int run = 0; run < 2; ++run) {  // the second only rechecks, and so must try the first seed too
    const Outcome near = gate(enough, " --seeds 1 --out out");
    CHECK((near.code == 0 && contains(near.out, ":2, hard: unsat; it is fragile: uses more than half of its limit")));
    CHECK(contains(near.out, "; 1 fragile goal"));
  }
  const std::string around = gate(enough, " --seeds 4").out + gate(enough - 1, " --seeds 4").out;
  CAPTURE(around);
  CHECK(contains(around, " with seed "));
}

TEST_CASE("the limits of a whole problem mark its slowest query") {
  gate::Problem problem;
  problem.finding.verdict = gate::Verdict::Unsat;
  problem.finding.queries.resize(2);
  problem.finding.queries[1].seconds = 1;
  problem.seconds = 4;
  problem.peak_kilobytes = 4096;
  gate::Conditions conditions;
  conditions.limits = {9, 9, 0};
  mark_fragile(problem, gate::Problem(problem), 0, conditions);
  CHECK(problem.count_fragile() == 0);
  conditions.limits = {7, 7, 0};
  mark_fragile(problem, gate::Problem(problem), 0, conditions);
  CHECK(problem.count_fragile() == 1);
  CHECK(problem.finding.queries[1].fragility ==
        "the problem uses more than half of its time; the problem uses more than half of its memory");
}

}  // namespace
}  // namespace probant::tools
