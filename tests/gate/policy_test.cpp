// Which problems a gate runs, and what lets it pass.
#include "solver/tools/gate/policy.hpp"

#include "tests/gate/goals.hpp"

namespace probant::tools {
namespace {

TEST_CASE("each query must get the answer of the last :status before it") {
  const Goals goals;
  const std::string gate = std::string("probant gate goals --expect status") + GENERATE("", " --out out");
  goals.add("a.psmt2",
            "(set-info :status sat) (check-sat) (check-sat) (assert false) (set-info :status unsat) (check-sat)");
  goals.expect(gate, 0, {"passed: 1 of 1 problem verified as stated"});
  goals.add("b.smt2", "(set-info :status sat) (check-sat) (assert false)\n(check-sat) (set-info :status unsat)");
  goals.add("c.smt2", "; (set-info :status sat)\n(set-info :source |:status sat|) (check-sat)");
  goals.add("d.smt2", "(set-info :status sat) (set-info :status unknown) (check-sat)");
  goals.expect(gate, 4,
               {"in 1 of 2 queries\n  at goals/b.smt2:2: unsat, but its :status is sat\n",
                "c.smt2: sat, but no :status", "d.smt2: sat, but no :status", "failed: 1 of 4"});
  goals.expect("probant gate goals", 0);
}

TEST_CASE("what has passed in a baseline must be there and pass") {
  const Goals goals;
  const std::string unnamed = "(check-sat)\n";
  const auto named = [](const std::string& name) { return "(echo \"" + name + "\") (check-sat)\n"; };
  goals.add("a.smt2", "(assert false)" + named("one") + named("two") + unnamed + named("two"));
  goals.add("b.smt2", kUnsat);
  goals.add("fails.smt2", kSat);
  goals.scratch.write("known", "goals/fails.smt2 # a reason\n");
  const std::string flags = " --expect unsat --known-failures known ";
  goals.expect("probant gate goals --out out" + flags + "&& cp out/manifest.json base", 0);
  const std::string gate = "probant gate ./goals/ --baseline base" + flags;

  SECTION("queries may move, and be added") {
    goals.add("a.smt2", "\n\n(assert false)" + named("two") + named("new") + named("two") + named("one"));
    goals.expect(gate, 0);
    goals.expect("probant gate \"$PWD/goals\" --baseline base --exclude fails.smt2", 0);
  }
  SECTION("a problem is deleted or excluded") {
    goals.expect(gate + "--exclude b.smt2", 4, {"FAIL goals/b.smt2: it passed in the baseline, and is missing now"});
    goals.expect("rm goals/b.smt2; " + gate + "--out out --junit r.xml", 4, {"1 other fault"});
    CHECK(contains(goals.read("r.xml"), "failures=\"1\""));
    goals.expect("sh out/recheck.sh", 1, {"is missing now"});
  }
  SECTION("a problem that failed is deleted") {
    goals.expect("rm goals/fails.smt2; probant gate goals --baseline base", 0);
  }
  SECTION("a named query gives way to another") {
    goals.add("a.smt2", "(assert false)" + named("one") + named("two") + unnamed + named("three"));
    goals.expect(gate, 4, {"the query two passed in the baseline, and is missing now"});
  }
  SECTION("an unnamed query is deleted") {
    goals.add("a.smt2", "(assert false)" + named("one") + named("two") + named("two"));
    goals.expect(gate, 4, {"of 1 unnamed query that passed in the baseline, 1 is missing"});
  }
  SECTION("to be known does not excuse a new failure") {
    goals.add("b.smt2", kSat);
    goals.expect("echo 'goals/b.smt2 # why' >>known; " + gate, 4,
                 {"b.smt2: it passed in the baseline, and does not now"});
  }
  SECTION("a second run against the folder's own manifest fails too") {
    const std::string in_place = "probant gate goals --out out --baseline out/manifest.json" + flags;
    goals.expect("mv goals/b.smt2 .; " + in_place, 4);
    goals.expect(in_place, 4, {"goals/b.smt2: it passed in the baseline"});
    goals.expect("cp out/manifest.json base; " + gate, 0);
    goals.expect("mv b.smt2 goals; " + in_place, 0);
  }
  SECTION("it is no manifest") {
    goals.scratch.write("base", "{\"format\": 1, \"solver\": \"\",\n \"problems\": [3]}");
    goals.expect(gate, 2, {"base:2:15: expected an object"});
    goals.scratch.write("base", R"({"format": 2, "solver": "", "problems": []})");
    goals.expect(gate, 2, {"base:1:12: this release reads manifests of format 1"});
    goals.expect("rm base; " + gate, 2, {"base"});
  }
}

TEST_CASE("the passing queries of a failing problem are in a baseline too") {
  const Goals goals;
  goals.add("a.smt2", kSecondFails);
  goals.scratch.write("known", "goals/a.smt2 # REQ-2\n");
  const std::string gate = "probant gate goals --expect unsat --known-failures known ";
  goals.expect(gate + "--json base", 0);
  goals.expect(gate + "--baseline base", 0);
  goals.expect("sed -i 's/x 10)) (c/x 1)) (c/' goals/a.smt2; " + gate + "--baseline base", 4,
               {"goals/a.smt2:4: the query REQ-3 passed in the baseline, and does not now"});
}

TEST_CASE("without a baseline, a run says that it has found less") {
  const Goals goals;
  goals.add("a.smt2", "(check-sat) (check-sat)");
  goals.add("b.smt2", kSat);
  CHECK_FALSE(contains(goals.gate("--out out").out, "fewer"));
  goals.add("a.smt2", "(check-sat)");
  goals.expect("probant gate goals --out out", 0, {"note: fewer queries than in the last manifest: 2, not 3"});
  goals.expect("rm goals/b.smt2; probant gate goals --out out", 0,
               {"note: fewer problems than in the last manifest: 1, not 2"});
}

TEST_CASE("known failures may fail, and must exist") {
  const Goals goals;
  goals.add("a #1.smt2", kSat);
  goals.add("b.smt2", kUnsat);
  const std::string gate = "probant gate goals --expect unsat --known-failures known --out out --junit r.xml";
  goals.scratch.write("known", "\xEF\xBB\xBF# a list\r\n\r\n./goals/a #1.smt2 # see #7\r\n goals/b.smt2#slow");
  goals.expect(gate, 0,
               {"sat, but unsat is expected; a known failure: see #7\n",
                "note goals/b.smt2: it is listed as a known failure, but now passes", "; 1 known failure"});
  CHECK(contains(goals.read("r.xml"), "<skipped"));
  CHECK(contains(goals.read("r.xml"), "failures=\"0\""));
  goals.expect("sh out/recheck.sh", 0, {"a known failure: see #7"});
  goals.expect(gate + " --exclude b.smt2", 0);
  goals.expect("rm goals/b.smt2; " + gate, 4,
               {"FAIL known:4: goals/b.smt2 is listed as a known failure, but there is no such"});
  for (const char* line : {"\ngoals/b.smt2", "\ngoals/b.smt #"}) {
    goals.scratch.write("known", line);
    goals.expect(gate, 2, {"known:2:1", "expected '#' and the reason"});
  }
}

TEST_CASE("a pattern excludes files and folders") {
  for (const char* pattern : {"old", "old/", "./goals/old", "*.p", "old/*.p", "goals/*", "a.?"}) {
    CAPTURE(pattern);
    CHECK(gate::matches_path(pattern, "./goals/old/a.p"));
  }
  for (const char* pattern : {"ol", "ld", "a", "goals/a.p", "/old"}) {
    CAPTURE(pattern);
    CHECK_FALSE(gate::matches_path(pattern, "./goals/old/a.p"));
  }
  const Goals goals;
  goals.add("a.smt2", kUnsat);
  goals.add("b.smt2", kSat);
  goals.expect("probant gate goals --expect unsat --exclude 'b*' --exclude c", 0,
               {"1 of 1", "; 1 excluded", "no problem matches --exclude c"});
  goals.expect("probant gate goals --exclude '*'", 4, {"there is no problem"});
}

TEST_CASE("flags of the gate that make no sense are refused") {
  const Goals goals;
  goals.add("a.smt2", kUnsat);
  goals.expect("probant gate goals --json base", 0);
  for (const char* flags : {"--keep-inputs", "--goal g", "--seeds 0", "--shard 0/2", "--shard 3/2", "--shard 1",
                            "--shard 1/2/3", "--shard /", "--known-failures absent", "--baseline base --json base"}) {
    goals.expect(std::string("probant gate goals ") + flags, 2);
  }
}

}  // namespace
}  // namespace probant::tools
