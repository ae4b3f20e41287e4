// `--keep`: a script or dialogue as evidence that is whole after each answer.
#include "tests/support/catch.hpp"
#include "tests/support/evidence.hpp"

namespace probant::test {
namespace {

const std::string kTwoQueries =
    "(declare-const x Int) (assert (> x 0))\n(push) (set-info :boogie-vc-id |the goal|) (assert (< x 0))\n"
    "(check-sat) (pop) (reset) (declare-const x Real) (assert (> x 0.0))\n(check-sat) (get-value (x))\n";

TEST_CASE("a file and a dialogue are kept, each under a name of its own") {
  const Scratch scratch;
  const std::string kept = scratch.path("new/kept");
  const std::string file = scratch.write("two.smt2", kTwoQueries);
  CHECK(run({program("probant"), "--keep", kept, file}).code == 0);
  CHECK(run({program("probant"), "--keep", kept, "--no-check", file}).code == 0);
  CHECK(run({"env", "PROBANT_CERTIFICATES=" + kept, program("probant")}, kTwoQueries).code == 0);
  CHECK(run({"env", "PROBANT_CERTIFICATES=" + kept, program("probant"), file}).code == 0);
  const std::string both = "verified unsat\nverified sat\n";
  CHECK(recheck(kept) == std::map<std::string, std::string>{{"dialogue-1", both}, {"two-1", both}, {"two-2", both}});
  CHECK(read_file(kept + "/two-1.goals") == "unsat\tline 3\tthe goal\nsat\tline 4\t\n");
}

TEST_CASE("a first query whose model needs none of its steps is kept") {
  const Scratch scratch;
  std::string script = "(declare-const x0 Int)";
  for (int i = 1; i < 3000; ++i) {
    const std::string name = "x" + std::to_string(i);
    script += "(declare-const " + name + " Int) (assert (or (< x0 " + name + " 5) (> " + name + " 7)))";
  }
  run({program("probant"), "--keep", scratch.path("kept"), scratch.write("many.smt2", script + "(check-sat)")});
  CHECK(recheck(scratch.path("kept")).at("many-1") == "verified sat\n");
}

TEST_CASE("a command that had an error is not kept") {
  const Scratch scratch;
  const std::string script = "(declare-const p Bool) (assert (and p\nq)) (get-model) (assert (not p)) (check-sat)";
  CHECK(run({program("probant"), "--keep", scratch.path("kept")}, script).out.ends_with("\nsat\n"));
  CHECK(recheck(scratch.path("kept")).at("dialogue-1") == "verified sat\n");
  CHECK(contains(read_file(scratch.path("kept/dialogue-1.smt2")), "had an error"));
}

TEST_CASE("what was answered outlasts a kill") {
  const Scratch scratch;
  const std::string client =
      R"(mkfifo "$1/in" "$1/out"; "$0" --keep "$1/kept" <"$1/in" >"$1/out" & exec 3>"$1/in" 4<"$1/out"
         echo '(declare-const p Bool) (assert p) (check-sat) (assert (not p)) (push) (echo "read")' >&3
         read -r _ <&4; read -r _ <&4; kill -KILL $!; wait)";
  run({"sh", "-c", client, program("probant"), scratch.path("")});
  CHECK(recheck(scratch.path("kept")).at("dialogue-1") == "verified sat\n");
}

TEST_CASE("no answer is given that cannot be kept") {
  const Scratch scratch;
  const Run no_folder = run({program("probant"), "--keep", scratch.write("file", "") + "/kept"}, kTwoQueries);
  CHECK((no_folder.code == 2 && no_folder.out.empty() && contains(no_folder.err, "cannot make the folder")));
  const std::string long_script = "(set-info :source |" + std::string(5000, 'x') + "|)" + kTwoQueries;
  const Run no_room = run({"sh", "-c", R"(ulimit -f 1; exec "$0" --keep "$1" "$2")", program("probant"),
                           scratch.path("kept"), scratch.write("long.smt2", long_script)});
  CHECK((no_room.code == 2 && no_room.out.empty() && contains(no_room.err, "cannot write")));
  CHECK(run({program("probant"), "--keep", scratch.path("kept"), "-e", "a or b"}).code == 2);
}

}  // namespace
}  // namespace probant::test
