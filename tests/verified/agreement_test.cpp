// The verified checker on the solver's own certificates. `./dev agreement` builds it, and runs these.
#include <set>
#include <sstream>

#include "tests/support/catch.hpp"
#include "tests/support/formulas.hpp"
#include "tests/support/programs.hpp"

namespace probant::test {
namespace {

/// Requires that both checkers verify the same, and adds the words of the text certificate.
void require_agreement(const std::string& script, std::set<std::string>& words, const std::string& format) {
  const Scratch scratch;
  const std::string input = scratch.write("input", script);
  const std::string proof = scratch.path("proof");
  run({program("probant"), "--no-check", "--symmetry=0", "--irrational-values=0", "--steps=20000", "--proof-format",
       format, "--proof", proof, input});
  const Run first = run({program("probant-check"), input, proof});
  const Run second = run({program("probant-verified"), input, proof});
  CAPTURE(script, first.out, second.out);
  REQUIRE_FALSE(contains(first.out, "rejected"));
  REQUIRE((second.out == first.out && second.code == first.code));
  std::istringstream text(format == "text" ? read_file(proof) : "");
  for (std::string word; text >> word;) words.insert(word);
}

TEST_CASE("both checkers verify the same on random scripts, which reach every rule") {
  Grammar grammar(
      "(declare-sort U 0) (declare-const a U) (declare-const b U) (declare-const c U) (declare-fun f (U Int) U)"
      "(declare-fun g (U) Int) (declare-fun h (Real) Bool) (declare-const i Int) (declare-const j Int)"
      "(declare-const x Real) (declare-const y Real) (declare-const p Bool) (declare-const q Bool)"
      "(define-fun near ((x Real) (y Real)) Bool (< (- 1) (- x y) 1))"
      "(define-fun twice ((i Int)) Int (let ((i (+ i i)) (j i)) (ite (near i j) j i)))",
      {{"U", "a"},
       {"U", "b"},
       {"U", "c"},
       {"U", "(f {U} {Int})"},
       {"Int", "i"},
       {"Int", "j"},
       {"Int", "2"},
       {"Int", "(g {U})"},
       {"Int", "(twice {Int})"},
       {"Int", "(- {Int} {Int} 1)"},
       {"Int", "(* {Int} {Int})"},
       {"Int", "(div {Int} {Int})"},
       {"Int", "(mod {Int} 3)"},
       {"Int", "(abs {Int})"},
       {"Int", "(to_int {Real})"},
       {"Real", "x"},
       {"Real", "y"},
       {"Real", "0.5"},
       {"Real", "(+ {Real} {Int})"},
       {"Real", "(/ {Real} {Real})"},
       {"Real", "(- {Real})"},
       {"Bool", "p"},
       {"Bool", "q"},
       {"Bool", "(h {Real})"},
       {"Bool", "(near {Int} {Real})"},
       {"Bool", "(<= {Int} {Int})"},
       {"Bool", "(> {Real} {Real} {Int})"},
       {"Bool", "(is_int {Real})"},
       {"Bool", "((_ divisible 2) {Int})"},
       {"Bool", "(let ((p {Bool}) (q p)) (=> p q {Bool}))"}});
  grammar.with_core();
  std::set<std::string> words;
  for (int seed = 0; seed < 600; ++seed) {
    Random random(seed);
    require_agreement(grammar.dialogue(random, 25, 3), words, seed % 2 == 0 ? "text" : "binary");
  }
  for (const char* word : {"sat", "unsat", "push", "rup", "farkas", "congruence", "antisymmetry", "distinct",
                           "polynomial", "quotient", "floor", "product-sign", "element"}) {
    CAPTURE(word);
    CHECK(words.contains(word));
  }
}

TEST_CASE("both verify the same on random clauses, with certificates and with LRAT") {
  std::set<std::string> words;
  for (int seed = 0; seed < 60; ++seed) {
    const std::string formula = run({program("probant"), "generate", "cnf", "--seed", std::to_string(seed)}).out;
    require_agreement(formula, words, seed % 2 == 0 ? "text" : "binary");
    if (run({program("probant"), "-"}, formula).code == 20) require_agreement(formula, words, "lrat");
  }
  CHECK((words.contains("sat") && words.contains("unsat")));
}

TEST_CASE("terms may be nested 100,000 deep") {
  const auto nested = [](const std::string& start, const std::string& middle) {
    constexpr std::size_t kDepth = 100000;
    std::string text;
    for (std::size_t i = 0; i < kDepth; ++i) text += start;
    return text + middle + std::string(kDepth, ')');
  };
  std::set<std::string> words;
  require_agreement("(declare-const x Int) (declare-fun f (Int) Int) (define-fun g ((y Int)) Int " +
                        nested("(f ", "y") + ") (assert (= (g x) (g 1))) (check-sat) (assert " +
                        nested("(let ((x (+ x 1))) ", "(< x 0)") + ") (assert (> x 0)) (check-sat)",
                    words, "text");
  CHECK((words.contains("sat") && words.contains("unsat")));
}

TEST_CASE("what other tools could read otherwise gets no verdict") {
  const Scratch scratch;
  const std::string proof = scratch.write("proof", "probant-certificate v1 model sat end");
  for (const std::string input :
       {"(set-option :global-decls true) (check-sat)", "(set-option :smt.ARITH.ignore_int true) (check-sat)",
        "(set-info :source x (assert false)) (check-sat)", "(get-model (assert false)) (check-sat)",
        "(echo [) (check-sat)", "(set-info :a |x\\|) (check-sat)",
        "(declare-const p Bool) (assert (let ((p true)) (! p :named n))) (check-sat)", "p cnf 1 1\n-1",
        "p cnf 1 1\n-1 %\n0\n", "p cnf 1 1 -1\n0\n", "p cnf 1\n1 -1 0\n"}) {
    CAPTURE(input);
    CHECK(run({program("probant-verified"), "-", proof}, input).out.starts_with("unsupported: "));
  }
  CHECK(
      run({program("probant-verified"), "-", proof}, "(set-option :global-decls false) (set-info :a |\\x|) (check-sat)")
          .code == 0);
  CHECK(contains(run({program("probant-verified"), "-", proof}, "(assert |\n\xE2\x80\xA8|)").out, "\\0A\\E2\\80\\A8"));
}

TEST_CASE("the manual quotes the theorems as they are") {
  const std::string manual = read_file(PROBANT_SOURCE_DIR "/docs/trust.md");
  const std::string proofs = read_file(PROBANT_SOURCE_DIR "/proofs/lean/Proofs.lean");
  for (const std::string name : {"theorem unsat_is_right", "theorem sat_is_right"}) {
    const std::size_t start = proofs.find(name);
    CHECK(contains(manual, proofs.substr(start, proofs.find(" :=", start) - start) + "\n"));
  }
}

TEST_CASE("what the verified checker lacks is unsupported by name, after the verdicts before it") {
  const Scratch scratch;
  const std::string proof = scratch.write("proof", "probant-certificate v1 model sat end");
  for (const auto& [command, name] :
       std::vector<std::pair<std::string, std::string>>{{"(declare-const f Float32)", "floats"},
                                                        {"(declare-sort-parameter A)", "polymorphism"},
                                                        {"(assert (iff true true))", "dialects"}}) {
    const Run result = run({program("probant-verified"), "-", proof}, "(check-sat)" + command);
    CHECK((result.code == 1 && result.out.starts_with("verified sat\nunsupported: " + name)));
  }
  CHECK(run({program("probant-verified"), "--expect", "sat", "--", "-", proof}, "(check-sat)").code == 0);
  CHECK(run({program("probant-verified"), "--expect=unsat", "-", proof}, "(check-sat)").code == 1);
  for (const char* word : {"--expect=maybe", "--version", "-x", "third"}) {
    CHECK(run({program("probant-verified"), "-", proof, word}, "(check-sat)").code == 2);
  }
  CHECK(run({program("probant-verified"), scratch.path("absent"), proof}).code == 2);
}

}  // namespace
}  // namespace probant::test
