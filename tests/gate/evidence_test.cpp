// Evidence that stands alone, and the evidence of shards.
#include <filesystem>

#include "solver/api/checker_protocol.hpp"
#include "solver/api/settings.hpp"
#include "solver/tools/common/text.hpp"
#include "tests/gate/goals.hpp"

namespace probant::tools {
namespace {

/// Every kind of file that evidence can have.
void add_all_kinds(const Goals& goals) {
  goals.add("a.smt2", kUnsat);
  goals.add("b.p", "include('b.ax'). fof(goal, conjecture, p).");
  goals.add("b.ax", "fof(one, axiom, p).");
  goals.add("c \xFF.smt2", kSecondFails);
  goals.add("d.cnf", "p cnf 1 2\n1 0\n-1 0\n");
  make_folders(goals.scratch.path("goals/more"));
  goals.add("more/a.smt2", kUnsat);
}

TEST_CASE("evidence with its inputs rechecks anywhere, and no file of it can change") {
  const Goals goals;
  add_all_kinds(goals);
  goals.expect(
      "mkdir far; top=$PWD; cd far; probant gate \"$top/goals\" --out \"$top/out\" --keep-inputs --vacuity --revision "
      "r1 --timeout 900 --seed 5",
      0);
  const std::string manifest = goals.read("out/manifest.json");
  for (const char* part : {R"("path": "goals/b.ax")", R"("revision": "r1")", R"("seconds": 900.0)", R"("seed": 5)"})
    CHECK(contains(manifest, part));
  const std::string scratch_name = std::filesystem::path(goals.scratch.path("goals")).parent_path().filename();
  goals.expect("grep -rlF " + scratch_name + " out", 1);

  goals.expect("rm -r goals; mv out 'far/a b'", 0);
  const std::string recheck = "sh 'far/a b/recheck.sh'";
  goals.expect(recheck, 0, {"checker: /", "source sha256 ", "the program that the gate ran", "checked: 9, faults: 0"});
  goals.expect("chmod a-x far/*/kept-checker/*; PATH=/usr/bin:/bin; command -v probant-check || " + recheck, 0);
  goals.expect("PROBANT_CHECK=absent " + recheck, 1, {"there is no checker"});
  goals.expect("PROBANT_CHECK=false " + recheck, 1, {"another program than the gate ran"});

  std::size_t changed = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(goals.scratch.path("far/a b"))) {
    const std::string name = entry.path().lexically_relative(goals.scratch.path(""));
    if (!entry.is_regular_file() || !(contains(name, "/certificates/") || contains(name, "/kept-inputs/"))) continue;
    CAPTURE(name);
    const std::string whole = goals.read(name);
    goals.scratch.write(name,
                        name.ends_with(".cert") ? "probant-certificate v1\nunknown\nend\n" : whole + "(assert false)");
    goals.expect(recheck, 1);
    goals.scratch.write(name, whole);
    ++changed;
  }
  CHECK(changed == 20);
}

TEST_CASE("inputs with absolute paths are found from anywhere, though the evidence has no such path") {
  const Goals goals;
  goals.add("a.smt2", kUnsat);
  goals.add("b.smt2", "(assert 1)");
  goals.expect("probant gate \"$PWD/goals\" --out out --json j", 4, {goals.scratch.path("goals/b.smt2")});
  CHECK(contains(goals.read("j"), goals.scratch.path("goals/a.smt2")));
  goals.expect("grep -rlF \"$PWD\" out", 1);
  goals.expect("cd goals; sh ../out/recheck.sh", 1, {"goals/b.smt2: error: goals/b.smt2:1:", "checked: 1, faults: 1"});
}

TEST_CASE("kept inputs are not taken for problems") {
  const Goals goals;
  goals.add("a.smt2", kUnsat);
  for (int run = 0; run < 2; ++run)
    goals.expect("cd goals; probant gate . --out . --keep-inputs --vacuity", 0, {"1 of 1"});
  goals.expect(
      "mkdir x; cd x; probant gate ../goals/a.smt2 --out out --keep-inputs && ls out/kept-inputs/_up_/goals/a.smt2", 0);
}

TEST_CASE("the checker prints the digest of its source") {
  const Outcome listed = run_process(
      {.command = {"sh", "-c", "export LC_ALL=C; find checker -name '*.?pp' | sort | xargs sha256sum | sha256sum"},
       .folder = PROBANT_SOURCE_DIR});
  const api::CheckerVersion version(test::run({test::program("probant-check"), "--version"}).out);
  CHECK(version.source_digest == listed.out.substr(0, 64));
  CHECK(version.release == api::version());
}

TEST_CASE("shards that are merged equal one run") {
  const Goals goals;
  add_all_kinds(goals);
  goals.add("e.smt2", kVacuous);
  goals.add("f.smt2", "(check-sat) (assert 1)");
  goals.scratch.write("known", "goals/e.smt2 # one\ngoals/gone.smt2 # two\n");
  const std::string gate =
      std::string("probant gate goals --expect unsat --vacuity --known-failures known --steps 9999") +
      GENERATE("", " --keep-inputs");
  goals.expect(gate + " --out whole --sarif whole.sarif", 4);
  goals.expect("for k in 1 2 3; do " + gate + " --shard $k/3 --out s$k; done", 4, {"shard 3 of 3"});
  goals.expect("probant merge s3 s1 s2 --out merged --sarif merged.sarif --html h --junit x --json j", 4,
               {"x = 9", "4 of 7 problems"});
  goals.expect("diff -r whole merged && diff whole.sarif merged.sarif && diff j merged/manifest.json", 0);
}

TEST_CASE("a merge fails unless it has each shard of one gate, with good evidence") {
  const Goals goals;
  goals.add("a.smt2", kUnsat);
  goals.add("b.smt2", kSat);
  goals.expect("for k in 1 2 3; do probant gate goals --shard $k/3 --out s$k || exit; done", 0, {"passed: 0 of 0"});
  const std::string merge = "probant merge --out out s1 s2 s3";
  goals.expect(merge + " && sh out/recheck.sh", 0, {"passed: 2 of 2"});
  const auto again = [](const std::string& flags) { return "probant gate goals --out s2 " + flags + "; "; };

  SECTION("a shard is missing") {
    goals.expect("probant merge --out out s1 s2", 4, {"shard 3 of 3 is missing"});
    goals.expect("sh out/recheck.sh", 1);
    goals.expect("rm -r s1; " + merge, 4, {"s1: it has no manifest", "shard 1 of 3 is missing"});
  }
  SECTION("twice") { goals.expect(merge + " s2", 4, {"shard 2 is given twice"}); }
  SECTION("other flags") { goals.expect(again("--shard 2/3 --revision x") + merge, 4, {"it differs in revision"}); }
  SECTION("another count") { goals.expect(again("--shard 2/2") + merge, 4, {"the number of shards"}); }
  SECTION("other problems") {
    goals.expect("mv goals/a.smt2 goals/a2.smt2; " + again("--shard 2/3") + merge, 4, {"the list of problems"});
  }
  SECTION("a problem is cut out") {
    goals.expect("sed -i /b.smt2/d s2/manifest.json; " + merge, 4, {"should list 1 problem"});
  }
  SECTION("a certificate is damaged") {
    goals.expect("cp s1/certificates/* s2/certificates/b*; " + merge, 4, {"does not show what the manifest says"});
  }
  SECTION("a certificate is lost") {
    goals.expect("rm s2/certificates/*; " + merge, 4, {"its shard lacks certificates/b"});
  }
  SECTION("an answer is forged") {
    goals.expect(R"(sed -i 's/"sat"/"unsat"/g' s2/manifest.json; )" + merge, 4, {"does not show"});
  }
  SECTION("an input has changed") {
    goals.expect("echo >>goals/a.smt2; " + merge, 4, {"is not the file that the gate read"});
  }
  SECTION("the inputs are elsewhere") {
    goals.expect("rm -r goals; " + merge, 0, {"the inputs of 2 problems are not here"});
  }
  SECTION("a name leaves the folder") {
    goals.expect("sed -i 's,certificates/,certificates/../../,' s2/manifest.json; " + merge, 2,
                 {"outside the evidence"});
  }
}

TEST_CASE("a baseline holds across shards") {
  const Goals goals;
  for (const char* name : {"a.smt2", "b.smt2", "c.smt2"}) goals.add(name, kUnsat);
  const std::string shards =
      "for k in 1 2; do probant gate goals --baseline base --shard $k/2 --out s$k; done; probant merge s1 s2 --out out";
  goals.expect("probant gate goals --json base; " + shards, 0);
  goals.expect("rm goals/a.smt2; " + shards, 4, {"1 other fault\n"});
}

// The folders hold what releases wrote. Never write them anew.
TEST_CASE("stored evidence serves as a baseline, and is merged") {
  const Goals goals;
  std::filesystem::copy(PROBANT_SOURCE_DIR "/tests/gate/format1", goals.scratch.path(""),
                        std::filesystem::copy_options::recursive);
  goals.expect("probant gate goals --baseline out/manifest.json", 0);
  goals.expect("probant merge out --out new && sh new/recheck.sh", 0, {"checked: 5, faults: 0"});
  goals.add("scopes.smt2", kSat);
  goals.expect("probant gate goals --baseline out/manifest.json", 4, {"of 2 unnamed queries"});

  const std::string alone = PROBANT_SOURCE_DIR "/tests/gate/format1-alone";
  goals.expect("sh " + shell_word(alone) + "/recheck.sh", 0, {"checked: 6, faults: 0"});
  goals.expect("probant merge " + shell_word(alone) + " --out copy", 0, {"2 known failures"});
}

}  // namespace
}  // namespace probant::tools
