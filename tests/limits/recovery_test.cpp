// A limit ends one query, wherever it strikes, and the script goes on. The work that is stopped here would take minutes
// or all memory, so no test depends on how fast the machine is.
#include <sstream>

#include "tests/support/catch.hpp"
#include "tests/support/programs.hpp"
#include "tests/support/trials.hpp"

namespace probant::test {

namespace {

/// A model is found at once, and then there are 2^32 cases to evaluate.
const std::string kEndlessFormula = "(forall ((x (_ BitVec 16)) (y (_ BitVec 16))) (= (endless x) (endless y)))";
const std::string kEndless = "(declare-fun endless ((_ BitVec 16)) Bool)";

std::string briefly(const std::string& commands) {
  return "(set-option :timeout 20)" + commands + "(set-option :timeout 0)";
}

/// Rewriting or evaluating it squares a number until that is too large.
std::string exploding_formula() {
  std::string text = "(let ((a 2.0))";
  for (int round = 0; round < 40; ++round) text += "(let ((a (* a a)))";
  return text + "(< a 0)" + std::string(41, ')');
}

/// Each of many reads passes many stores, whose addresses differ from its own by a constant, but are too long to be
/// read as a base and an offset.
std::string long_rewriting() {
  const int cells = 20000;
  std::ostringstream text;
  text << "(declare-const m0 (Array Int Int)) (declare-fun part (Int) Int)"
          "(define-fun base () Int (+ (part 1) (part 2) (part 3) (part 4) (part 5)))";
  for (int cell = 0; cell < cells; ++cell) {
    text << "(define-fun m" << cell + 1 << " () (Array Int Int) (store m" << cell << " (+ " << cell << " base) 1))";
  }
  text << "(assert (< (+";
  for (int cell = 0; cell < cells; ++cell) text << " (select m" << cells << " (+ " << cell << " base))";
  return text.str() + ") 0))";
}

/// The replies in a dialogue. Its certificate must be accepted afterwards, also when it is trimmed.
std::string converse(const std::string& script, const std::vector<std::string>& flags = {}) {
  const Scratch scratch;
  std::vector<std::string> command = {program("probant"), "--proof", scratch.path("proof")};
  command.insert(command.end(), flags.begin(), flags.end());
  const Run solved = run(command, script);
  INFO(solved.out << solved.err);
  REQUIRE((solved.code == 0 || solved.code == 1));
  const std::string problem = scratch.write("problem.smt2", script);
  const std::string verdicts = run({program("probant-check"), problem, scratch.path("proof")}).out;
  REQUIRE((contains(verdicts, "verified ") && !contains(verdicts, "rejected")));
  REQUIRE(run({program("probant"), "trim", scratch.path("proof"), "-o", scratch.path("trimmed")}).code == 0);
  REQUIRE(run({program("probant-check"), problem, scratch.path("trimmed")}).out == verdicts);
  return solved.out;
}

const std::string kOuter = "(declare-const n Int) (assert (> n 0))";
const std::string kAfterwards = "(check-sat) (get-value ((> n 0))) (assert (< n 1)) (check-sat)";
const std::string kRecovered = "sat\n(((> n 0) true))\nunsat\n";

}  // namespace

TEST_CASE("a dialogue recovers from a limit that strikes in rewriting") {
  const std::string why = "(get-info :reason-unknown) (pop 1)";
  CHECK(converse(kOuter + "(push 1)" + long_rewriting() + briefly("(check-sat)") + why + kAfterwards) ==
        "unknown\n(:reason-unknown timeout)\n" + kRecovered);
  CHECK(converse(kOuter + "(push 1) (assert " + exploding_formula() + ") (check-sat)" + why + kAfterwards) ==
        "unknown\n(:reason-unknown memout)\n" + kRecovered);
  CHECK(converse(kOuter + "(push 1)" + long_rewriting() + briefly("(push 2) (check-sat) (pop 1) (check-sat)") +
                 "(pop 2)" + kAfterwards) == "unknown\nunknown\n" + kRecovered);
  CHECK(converse(long_rewriting() + briefly("(check-sat)") + "(reset-assertions)" + kOuter + kAfterwards) ==
        "unknown\n" + kRecovered);
}

TEST_CASE("arithmetic on growing numbers keeps to the limit") {
  std::string sum = "(+";
  for (int denominator = 1; denominator < 200000; ++denominator) sum += " (/ 1 " + std::to_string(denominator) + ")";
  Random random(1);
  std::string equalities;
  for (int variable = 0; variable < 60; ++variable)
    equalities += "(declare-const x" + std::to_string(variable) + " Int)";
  for (int row = 0; row < 30; ++row) {
    equalities += "(assert (= " + std::to_string(row) + " (+";
    for (int variable = 0; variable < 60; ++variable) {
      equalities += " (* " + std::to_string(random.next() / 2) + " x" + std::to_string(variable) + ")";
    }
    equalities += ")))";
  }
  for (const std::string& commands : {"(assert (< n " + sum + ")))", equalities}) {
    CHECK(converse(kOuter + "(push 1)" + commands + briefly("(check-sat)") + "(pop 1)" + kAfterwards) ==
          "unknown\n" + kRecovered);
  }
}

TEST_CASE("lemmas on many products keep to the limit") {
  Random random(2);
  const int variables = 300;
  std::ostringstream text;
  for (int variable = 0; variable < variables; ++variable) text << "(declare-const x" << variable << " Int)";
  const auto factor = [&] { return " x" + std::to_string(random.below(variables)); };
  for (int count = 0; count < 5000; ++count) {
    text << "(assert (< (*" << factor() << factor() << ") (*" << factor() << factor() << factor() << ")))";
  }
  for (const int limit : {100, 200, 300, 400}) {
    const std::string query = "(set-option :timeout " + std::to_string(limit) + ") (check-sat) (set-option :timeout 0)";
    CHECK(converse(kOuter + "(push 1)" + text.str() + query + "(pop 1)" + kAfterwards) == "unknown\n" + kRecovered);
  }
}

TEST_CASE("the evaluation of a model keeps to the limit") {
  CHECK(converse(kOuter + kEndless +
                 briefly("(check-sat-assuming (" + kEndlessFormula + ")) (get-info :reason-unknown)") + kAfterwards) ==
        "unknown\n(:reason-unknown timeout)\n" + kRecovered);
  const std::string replies =
      converse(kOuter + kEndless + "(check-sat)" + briefly("(get-value (" + kEndlessFormula + "))") +
               "(get-value ((> n 0)))" + kAfterwards);
  CHECK(replies.ends_with("the values were not found: timeout\")\n(((> n 0) true))\n" + kRecovered));
}

TEST_CASE("a value that is too large is an error of its command alone") {
  CHECK(converse(kOuter + "(check-sat) (get-value (" + exploding_formula() + "))" + kAfterwards)
            .ends_with("2^25 bits\")\n" + kRecovered));
}

TEST_CASE("a limit in the search for a smaller core leaves the answer") {
  const std::string start =
      "(set-option :produce-unsat-cores true) (declare-const p Bool) (declare-const x (_ BitVec 32))"
      "(declare-const y (_ BitVec 32))" +
      kEndless;
  const std::string prime = "(= (bvmul ((_ zero_extend 32) x) ((_ zero_extend 32) y)) (_ bv2305843009213693951 64))";
  for (const std::string& hard : {prime, kEndlessFormula}) {
    const std::string query = "(push 1) (assert (! (and p " + hard +
                              ") :named a)) (assert (! (not p) :named b))"
                              "(set-option :timeout 2000) (check-sat) (set-option :timeout 0) (get-unsat-core) (pop 1)";
    CHECK(converse(start + kOuter + query + kAfterwards, {"--core", "minimal"}) == "unsat\n(a b)\n" + kRecovered);
  }
}

TEST_CASE("abandoned queries change no other answer of a dialogue") {
  Grammar grammar = make_grammar(
      "(declare-sort U 0) (declare-const a U) (declare-fun f (U) Int) (declare-fun g (Int) U)"
      "(declare-const i Int) (declare-const w (_ BitVec 4))" +
          kEndless,
      {{"Bool", {"(< {Int} {Int})", "(bvult w #x3)"}},
       {"U", {"a", "(g {Int})"}},
       {"Int", {"i", "1", "(f {U})", "(+ {Int} 1)"}}});
  int abandoned = 0;
  for (int seed = 0; seed < 10; ++seed) {
    Random random(static_cast<std::uint64_t>(seed));
    const std::string plain = grammar.dialogue(random, 60, 3);
    std::string disturbed;
    std::istringstream commands(plain);
    for (std::string command; std::getline(commands, command);) {
      disturbed += command + '\n';
      if (random.below(15) == 0) disturbed += briefly("(echo \"skip\") (check-sat-assuming (" + kEndlessFormula + "))");
    }
    std::string answers;
    std::istringstream replies(converse(disturbed));
    for (std::string line; std::getline(replies, line);) {
      if (line != "\"skip\"") {
        answers += (answers.empty() ? "" : " ") + line;
      } else if (std::getline(replies, line) && line == "unknown") {
        ++abandoned;
      }
    }
    CHECK(answers == certified_answers(plain));
  }
  CHECK(abandoned > 10);
}

}  // namespace probant::test
