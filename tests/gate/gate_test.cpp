// `probant gate`, as its user sees it. tests/cluster/on_slurm has the cases that need a cluster.
#include <algorithm>
#include <filesystem>

#include "solver/tools/common/interrupts.hpp"
#include "solver/tools/common/sha256.hpp"
#include "solver/tools/common/text.hpp"
#include "tests/gate/goals.hpp"

namespace probant::tools {
namespace {

TEST_CASE("the first steps of the manual print what it shows") {
  const std::string manual = test::read_file(PROBANT_SOURCE_DIR "/docs/gate.md");
  const Goals goals;
  std::filesystem::copy(PROBANT_SOURCE_DIR "/examples/gate", goals.scratch.path("goals"));
  std::string shown;
  std::string printed;
  const std::string steps = manual.substr(0, manual.find("## Problems"));
  for (const std::string_view line : split_lines(steps)) {
    if (line.starts_with("    $ ")) {
      printed += goals.run(std::string(line.substr(6)) + " 2>&1 | sed 's/ in [0-9.]* s/ in 0.0 s/'").out;
    } else if (line.starts_with("    ")) {
      shown.append(line.substr(4)) += '\n';
    }
  }
  CHECK(contains(shown, "is missing now"));
  CHECK(printed == shown);
}

TEST_CASE("a problem of a gate writes no file") {
  const Goals goals;
  goals.add("a.smt2", "(reset) (set-option :regular-output-channel \"goals/b.smt2\") (echo \"x\") (check-sat)");
  goals.add("b.smt2", kSat);
  CHECK(goals.gate().code == 0);
  CHECK(goals.read("goals/b.smt2") == kSat);
}

TEST_CASE("the gate passes only if there is a problem and all are verified as expected") {
  const std::string out = GENERATE("", " --out out");
  const Goals goals;
  CHECK(goals.gate(out + " --junit empty.xml").code == 4);
  CHECK(contains(goals.read("empty.xml"), "errors=\"1\""));
  goals.add("a.smt2", kUnsat);
  goals.add("b.cnf", "p cnf 1 2\n1 0\n-1 0\n");
  goals.add("c.p", "fof(goal, conjecture, p | ~p).");
  goals.add("d.infix", "a > 1 and a < 0");
  goals.add("e.cnfuf", "p cnf 1 1\n1 <> 1\n");
  Outcome outcome = goals.gate("--expect unsat" + out);
  CHECK(outcome.code == 0);
  CHECK(outcome.out.starts_with("passed: 5 of 5 problems verified unsat in "));
  CHECK(outcome.err.empty());

  goals.add("f.smt2", kSat);
  goals.add("g.smt2", "(check-sat) (assert false) (check-sat)");
  CHECK(goals.gate(out).code == 0);
  goals.add("h.smt2", "(assert false) (check-sat)\n(assert 1)");
  goals.add("i.smt2", "(assert false)");
  goals.add("j.cnf", endless_problem());
  outcome = goals.gate("--expect unsat --steps 500" + out);
  CHECK(outcome.code == 4);
  for (const char* line :
       {"FAIL goals/f.smt2: sat, but unsat is expected\n", "FAIL goals/g.smt2: 1 sat and 1 unsat, but",
        "FAIL goals/h.smt2: error: goals/h.smt2:2:", "FAIL goals/i.smt2: error: there is no query\n",
        "FAIL goals/j.cnf: unknown: resourceout\n", "failed: 5 of 10 "}) {
    CAPTURE(line, outcome.out);
    CHECK(contains(outcome.out, line));
  }
}

TEST_CASE("a time-out fails the gate, and its input is still identified") {
  const Goals goals;
  goals.add("a.cnf", endless_problem());
  const Outcome outcome = goals.gate("--timeout 0.05 --json -");
  CHECK(outcome.code == 4);
  CHECK(contains(outcome.err, "FAIL goals/a.cnf: timeout\n"));
  CHECK(
      contains(outcome.out, sha256(endless_problem()) + R"(", "includes": [], "verdict": "timeout", "passed": false)"));
}

TEST_CASE("a second run rechecks the evidence, and believes none of it") {
  const Goals goals;
  goals.add("a.smt2", kUnsat);
  goals.add("b.p", "include('b.ax'). fof(goal, conjecture, p).");
  goals.add("b.ax", "fof(one, axiom, p).");
  const std::string flags = "--expect unsat --out out";
  REQUIRE(goals.gate(flags).code == 0);
  const std::string manifest = goals.read("out/manifest.json");
  const std::string certificate = goals.stored("a.smt2");
  CHECK(contains(manifest, sha256(kUnsat)));
  CHECK(contains(manifest, sha256("fof(one, axiom, p).")));
  const auto rerun = [&](int code, const std::string& text) {
    const Outcome outcome = goals.gate(flags);
    CAPTURE(outcome.out);
    CHECK(outcome.code == code);
    CHECK(contains(outcome.out, text));
    CHECK((goals.run("sh out/recheck.sh").code == 0) == (code == 0));
  };

  SECTION("as it was") {
    rerun(0, "2 stored certificates rechecked");
    CHECK(goals.read("out/manifest.json") == manifest);
  }
  SECTION("a damaged certificate") {
    const std::string whole = goals.read(certificate);
    goals.scratch.write(certificate, whole.substr(0, whole.size() - 2));
    CHECK(goals.run("sh out/recheck.sh").code == 1);
    rerun(0, "note goals/a.smt2: the stored certificate was not accepted: rejected");
    CHECK(goals.read(certificate) == whole);
  }
  SECTION("a changed input") {
    goals.add("a.smt2", std::string(kUnsat) + "; a comment\n");
    CHECK(contains(goals.run("sh out/recheck.sh").out, "goals/a.smt2: is not the file that the gate read"));
    rerun(0, "note goals/a.smt2: the input has changed");
    CHECK_FALSE(exists(goals.scratch.path(certificate)));
  }
  SECTION("an old certificate under the name of a new input") {
    goals.add("a.smt2", kSat);
    goals.scratch.write("out/certificates/a.smt2-" + sha256(kSat).substr(0, 16) + ".cert", goals.read(certificate));
    rerun(4, "the stored certificate was not accepted");
  }
  SECTION("a changed include") {
    goals.add("b.ax", "fof(one, axiom, q).");
    rerun(4, "note goals/b.p: the input has changed");
  }
  SECTION("another script with a certificate that fits it") {
    goals.scratch.write(goals.stored("b.p", ".smt2"), kUnsat);
    goals.scratch.write(goals.stored("b.p"), goals.read(certificate));
    rerun(0, "was not the input's translation, and is replaced; the stored certificate was not accepted");
  }
}

// format1/ holds what the release of that format wrote. Never write it anew.
TEST_CASE("evidence with manifest format 1 is rechecked whole") {
  const Goals goals;
  std::filesystem::copy(PROBANT_SOURCE_DIR "/tests/gate/format1", goals.scratch.path(""),
                        std::filesystem::copy_options::recursive);
  const Outcome script = goals.run("sh out/recheck.sh");
  CHECK(script.code == 0);
  CHECK(contains(script.out, "certificates checked: 5, faults: 0"));
  const Outcome again = goals.gate("--out out");
  CAPTURE(again.out);
  CHECK(again.code == 0);
  CHECK(contains(again.out, "5 stored certificates rechecked"));
  CHECK_FALSE(contains(again.out, "note "));
}

TEST_CASE("a gate that is killed leaves no worker, and resumes") {
  const std::string signal = GENERATE("KILL", "INT");
  const Goals goals;
  goals.add("a.smt2", kUnsat);
  goals.add("b.cnf", endless_problem());
  Processes processes;
  // The workers inherit the lock on "alive".
  processes.start(0, goals.call("echo $$ >id; exec 9>alive; flock 9; exec probant gate goals --out out --jobs 2"));
  while (goals.stored("a.smt2").empty()) REQUIRE_FALSE(processes.wait_for(0.02));
  CHECK(contains(goals.gate("--out out").err, "another run is using out"));
  REQUIRE(goals.run("kill -" + signal + " $(cat id)").succeeded());
  CHECK(processes.wait().outcome.code == (signal == "KILL" ? -SIGKILL : -SIGINT));
  CHECK(goals.run("flock -w 300 alive true").succeeded());
  CHECK_FALSE(exists(goals.scratch.path("out/manifest.json")));

  goals.add("b.cnf", "p cnf 1 1\n1 0\n");
  const Outcome outcome = goals.gate("--out out");
  CHECK(outcome.code == 0);
  CHECK(contains(outcome.out, "1 stored certificate rechecked"));
}

TEST_CASE("names and symbols stay text in every report") {
  const Goals goals;
  goals.add("<i>\"'&$(touch x)\n\x1B\xFF.smt2", kUnsat);
  goals.add("symbol.smt2", "(assert |</script><i>|)");
  const Outcome outcome = goals.gate("-v --out out --json r.json --junit r.xml --html r.html");
  CHECK(contains(outcome.out, R"(ok   goals/<i>"'&$(touch x)\x0a\x1b\xff.smt2: unsat)"));
  CHECK(contains(goals.read("r.json"), R"("goals/<i>\"'&$(touch x)\u000a\u001b\\xff.smt2")"));
  for (const char* name : {"r.xml", "r.html"}) {
    CHECK(contains(goals.read(name), R"(&lt;i&gt;&quot;&#39;&amp;$(touch x)\x0a\x1b\xff.smt2)"));
    CHECK(contains(goals.read(name), "&lt;/script&gt;&lt;i&gt;"));
    CHECK_FALSE(contains(goals.read(name), "<i>"));
  }
  CHECK(contains(goals.run("sh out/recheck.sh").out, "certificates checked: 1, faults: 1"));
  CHECK_FALSE(exists(goals.scratch.path("x")));
}

TEST_CASE("a script cannot print its own verdict") {
  const Goals goals;
  const std::string finding = "(echo \"\nunsat\t\t\t0\t1\t0\t0\t0\t\t\t\n\")";
  goals.add("a.smt2", "(set-option :regular-output-channel \"stdout\")" + finding + "(check-sat)" + finding);
  CHECK(contains(goals.gate("--expect unsat").out, "FAIL goals/a.smt2: sat, but"));
}

TEST_CASE("a checker that refuses fails the gate, and one that is missing stops it") {
  const Goals goals;
  goals.add("a.smt2", kUnsat);
  std::filesystem::copy_file(test::program("probant"), goals.scratch.path("probant"));
  CHECK(goals.run("./probant gate goals").code == 2);
  goals.scratch.write("probant-check", "#!/bin/sh\n[ \"$1\" = --version ] && exit\necho 'rejected: no'; exit 1\n");
  for (const std::string out : {"", " --out out"}) {
    const Outcome outcome = goals.run("chmod +x probant-check; ./probant gate goals" + out);
    CHECK(outcome.code == 4);
    CHECK(contains(outcome.out, "FAIL goals/a.smt2: rejected"));
  }
  CHECK(goals.stored("a.smt2").empty());
}

TEST_CASE("without Slurm, --slurm runs here") {
  const Goals goals;
  goals.add("a.smt2", kUnsat);
  const Outcome outcome = goals.run("PATH=$0 probant gate goals --slurm --sbatch --time=5");
  CHECK(outcome.code == 0);
  CHECK(contains(outcome.err, "there is no Slurm here"));
  CHECK(list_folder(goals.scratch.path("")) == std::vector<std::string>{"goals"});
}

TEST_CASE("a wrong call of the gate loses no file") {
  const Goals goals;
  goals.add("a.smt2", kUnsat);
  goals.scratch.write("manifest.json", "{}");
  for (const char* flags : {"absent", "--jobs 0", "--json goals/a.smt2", "--json r --html ./r", "--junit absent/r.xml",
                            "--batch 2", "--out ."}) {
    CAPTURE(flags);
    CHECK(goals.gate(flags).code == 2);
  }
  CHECK(goals.read("goals/a.smt2") == kUnsat);
  CHECK(goals.read("manifest.json") == "{}");
}

}  // namespace
}  // namespace probant::tools
