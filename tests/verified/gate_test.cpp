// `probant gate --verified`.
#include "tests/gate/goals.hpp"

namespace probant::tools {
namespace {

TEST_CASE("with --verified a problem passes only if both checkers accept it") {
  const Goals goals;
  goals.add("a.smt2", kSecondFails);
  goals.add("b.infix", "a > 1 and a < 0");
  const std::string gate = std::string("probant gate goals --verified --memory 100") + GENERATE("", " --out out");
  goals.expect(gate, 0, {"passed: 2 of 2", "by both checkers"});
  goals.add("c.smt2", "(declare-const x Float32) (check-sat)");
  goals.expect(gate, 4, {"FAIL goals/c.smt2: unsupported: probant-verified: floats"});
}

TEST_CASE("a second checker that disagrees fails the gate, and one that is missing stops it") {
  const Goals goals;
  goals.add("a.smt2", kUnsat);
  goals.expect("cp \"$0/probant\" \"$0/probant-check\" .; ./probant gate goals --verified", 2, {"./dev verified"});
  for (const std::string end : {"echo 'rejected: no'; exit 1", "echo verified sat", "exit 0", "kill -9 $$"}) {
    goals.scratch.write("probant-verified", "#!/bin/sh\n[ \"$1\" = --version ] && exit\n" + end + "\n");
    goals.expect("chmod +x probant-verified; ./probant gate goals --verified", 4, {"rejected: probant-verified: "});
  }
}

TEST_CASE("evidence is rechecked by either checker, also that of the first release") {
  const Goals goals;
  goals.add("a.smt2", kSecondFails);
  goals.expect("probant gate goals --verified --vacuity --out out && PROBANT_CHECK=probant-verified sh out/recheck.sh",
               0, {"built with Lean", "the program that the gate ran", "checked: 2, faults: 0"});
  goals.expect("cp -r '" PROBANT_SOURCE_DIR
               "/tests/gate/format1' old; cd old; PROBANT_CHECK=probant-verified sh out/recheck.sh",
               1, {"socrates.p-cf56d69608a4f9a1.smt2: unsupported: quantifiers", "checked: 5, faults: 1"});
}

}  // namespace
}  // namespace probant::tools
