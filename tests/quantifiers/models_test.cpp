// Each way to a model under quantifiers on a problem that needs it, what is printed of it, and when none can be had.
#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"
#include "tests/support/programs.hpp"

namespace probant::test {
namespace {

const std::string kNumbers =
    "(declare-fun f (Int) Int) (declare-fun g (Int) Int) (declare-fun h (Int Int) Int) (declare-const i Int)"
    "(declare-const n Int) (declare-const u (Array Int Int)) (declare-const v (Array Int Int))"
    "(declare-datatype L ((nil) (cons (hd Int) (tl L)))) (declare-const l L)\n";
const std::string kSum = "(define-fun-rec sum ((k Int)) Int (ite (<= k 0) 0 (+ k (sum (- k 1)))))";
const std::string kLists =
    "(define-fun-rec join ((a L) (b L)) L (match a ((nil b) ((cons x r) (cons x (join r b))))))"
    "(define-fun-rec flip ((a L)) L (match a ((nil nil) ((cons x r) (join (flip r) (cons x nil))))))";

Run dialogue(const std::string& script) { return run({program("probant"), "--steps", "1000000"}, kNumbers + script); }

TEST_CASE("models of quantifiers over numbers are certified, and confirmed as they are printed") {
  for (const auto& [technique, problem] : std::vector<std::pair<std::string, std::string>>{
           {"steps", "(assert (forall ((x Int) (y Int)) (=> (<= x y) (<= (f x) (f y))))) (assert (< (f i) 0 (f n)))"},
           {"slopes", "(assert (forall ((x Int)) (= (g (f x)) x))) (assert (< 3 (f i)))"},
           {"slopes", "(assert (forall ((x Int)) (< (f x) (f (+ x 1))))) (assert (< 3 (f i)))"},
           {"macro", "(assert (forall ((x Int) (y Int)) (= (h x y) (+ (f x) (* 2 y))))) (assert (= (h i n) 7))"},
           {"quasi-macro", "(assert (forall ((x Int)) (=> (< 0 x) (> (h x 3) (+ x (g x)))))) (assert (< (h i n) 0))"},
           {"quasi-macros in a row",
            "(assert (forall ((x Int)) (< (f x) (g x)))) (assert (forall ((x Int)) (< x (f x))))"},
           {"range", "(assert (forall ((x Int)) (=> (<= 0 x n) (< (* 2 (f x)) (f (+ x 1)))))) (assert (< 0 (f 0) n))"},
           {"sorted array",
            "(assert (forall ((x Int) (y Int)) (=> (<= 0 x y n) (<= (select u x) (select u y)))))"
            "(assert (= v (store u i 5))) (assert (and (< 0 i n) (> (select v i) (select v n))))"},
           {"endless array", "(assert (forall ((x Int)) (= (select u x) (+ x n)))) (assert (= v (store u i 5)))"},
           {"declared sort",
            "(declare-sort U 0) (declare-fun w (U) Int) (declare-const a U) (declare-const b U)"
            "(assert (forall ((e U) (x Int)) (=> (< n x) (< (w e) x)))) (assert (< (w a) (w b)))"},
           {"alternation", "(assert (forall ((x Int)) (exists ((y Int)) (and (< x y (+ x n)) (= (mod y 3) i)))))"},
           {"wide words",
            "(declare-const m (_ BitVec 64)) (assert (forall ((x (_ BitVec 64))) (bvule (bvand x m) (_ bv77 64))))"},
           {"unused recursion", kSum + "(assert (> i 1))"},
           {"recursion", kSum + "(assert (= (sum i) 210))"},
           {"computed recursion", kSum + "(assert (= i 3000)) (assert (= n (sum i)))"},
           {"lists", kLists + "(assert (distinct (flip l) l))"},
           {"mutual recursion",
            "(define-funs-rec ((p ((k Int)) Int) (q ((k Int)) Int)) ((ite (<= k 0) 0 (+ 1 (q (- k 1)))) (* 2 (p k))))"
            "(assert (= (q i) 14))"},
           {"two measures",
            "(define-fun-rec a ((m Int) (k Int)) Int (ite (<= m 0) (+ k 1) (ite (<= k 0) (a (- m 1) 1) (a (- m 1) (a m "
            "(- k 1))))))"
            "(assert (= (a 1 i) 4))"},
           {"recursion by cases",
            "(assert (forall ((x Int)) (=> (<= 0 x) (ite (= x 0) (= (f x) 1) (= (f x) (+ x (f (- x 1))))))))"
            "(assert (and (< 0 i) (= (f i) 11) (= (f (- 2)) 9)))"},
       }) {
    const Run result = dialogue(problem + "(check-sat) (get-model)");
    INFO(technique << ": " << result.out << result.err);
    CHECK(result.out.starts_with("sat\n("));
    CHECK(result.code == 0);
  }
}

TEST_CASE("a model shows its definitions") {
  const std::string problem =
      kSum +
      "(assert (forall ((x Int)) (= (select u x) (+ x 1)))) (assert (forall ((x Int)) (< x (f x))))"
      "(assert (= (sum i) 10)) (check-sat)";
  const std::string out =
      dialogue(problem + "(get-model) (get-value (i (f 9) (select u 9) (sum 100))) (get-value (u))").out;
  INFO(out);
  CHECK(contains(out, "(define-fun f ((x!0 Int)) Int (+ x!0 1))"));
  CHECK(contains(out, "(define-fun u () (Array Int Int) (lambda ((x!0 Int)) (+ x!0 1)))"));
  CHECK(contains(out, "(define-fun-rec sum ((x!0 Int)) Int (ite (<= x!0 0) 0 (+ x!0 (sum (- x!0 1)))))"));
  CHECK(contains(out, "((i 4) ((f 9) 10) ((select u 9) 10) ((sum 100) 5050))"));
  CHECK(contains(out, "only get-model shows"));
  const Scratch scratch;
  const std::string explained =
      run({program("probant"), "explain", scratch.write("model.smt2", kNumbers + problem)}).out;
  INFO(explained);
  CHECK(contains(explained, "  f(v1) = v1 + 1\n"));
  CHECK(contains(explained, "  u[v1] = v1 + 1\n"));
  CHECK(contains(explained, "  sum(v1) = if v1 <= 0 then 0 else v1 + sum(v1 - 1)\n"));
}

TEST_CASE("a certificate with nested refutations can be trimmed and printed") {
  const Scratch scratch;
  const std::string script = PROBANT_SOURCE_DIR "/tests/checker/version1/definitions.smt2";
  REQUIRE(run({program("probant"), "--proof", scratch.path("whole"), script}).code == 0);
  REQUIRE(run({program("probant"), "trim", scratch.path("whole"), "-o", scratch.path("trimmed")}).code == 0);
  const std::string text = run({program("probant"), "print", scratch.path("trimmed")}).out;
  CHECK(contains(text, "\nrefute\n"));
  CHECK(run({program("probant-check"), script, scratch.write("text", text)}).out == "verified sat\nverified sat\n");
}

TEST_CASE("a core under quantifiers is shown minimal") {
  const Scratch scratch;
  const std::string script = kNumbers +
                             "(assert (forall ((x Int)) (< x (f x)))) (assert (forall ((x Int)) (< (f x) (g x))))"
                             "(assert (< 0 n)) (assert (< (g i) i)) (check-sat)";
  CHECK(
      contains(run({program("probant"), "explain", scratch.write("core.smt2", script)}).out, "A minimal core, 3 of 4"));
}

TEST_CASE("an equation that does not descend is no definition") {
  const std::string endless = kNumbers + "(define-fun-rec r ((k Int)) Int (+ 1 (r k)))";
  CHECK(certified_answers(endless + "(check-sat)") == "unsat");
  CHECK(certified_answers(endless + "(assert (= (r 3) i)) (check-sat)") == "unsat");
  CHECK(certified_answers(kNumbers +
                          "(define-fun-rec r ((k Int)) Bool (or (= k 0) (r k))) (assert (not (r 0))) (check-sat)") ==
        "unsat");
  // The cases overlap, and contradict each other far from any ground term.
  CHECK(certified_answers(kNumbers + "(assert (forall ((x Int)) (and (=> (< 0 x) (= (f x) (f (- x 1)))) (=> (< 999 x) "
                                     "(= (f x) (+ 1 (f (- x 1))))))))"
                                     "(check-sat)") != "sat");
}

TEST_CASE("calls on values are computed once each") {
  std::string list = "nil";
  std::string flipped = "nil";
  for (int count = 0; count < 60; ++count) {
    list = "(cons " + std::to_string(count) + " " + list + ")";
    flipped = "(cons " + std::to_string(59 - count) + " " + flipped + ")";
  }
  for (const auto& [problem, calls] : std::vector<std::pair<std::string, int>>{
           {kSum + "(assert (distinct (sum 2000) 2001000))", 2001},
           {kLists + "(assert (distinct (flip " + list + ") " + flipped + "))", 61 + 60 * 61 / 2},
           {"(define-fun-rec fib ((k Int)) Int (ite (<= k 1) k (+ (fib (- k 2)) (fib (- k 1)))))"
            "(assert (= i 90)) (assert (distinct (fib i) 2880067194370816120))",
            91},
           {"(define-funs-rec ((even ((k Int)) Bool) (odd ((k Int)) Bool)) ((or (= k 0) (odd (- k 1))) (and (> k 0) "
            "(even (- k 1)))))"
            "(assert (odd 100))",
            101},
       }) {
    const std::string script = kNumbers + problem + "(check-sat)";
    CHECK(certified_answers(script, {"--steps", "100"}) == "unsat");
    CHECK(counter(script, "rewrite.computed-calls") == calls);
  }
}

TEST_CASE("a computed call ends with the scope of its definition") {
  const std::string question = "(assert (= (sum 30) 465)) (check-sat)";
  CHECK(certified_answers("(push)" + kSum + question +
                          "(pop) (define-fun-rec sum ((k Int)) Int (ite (<= k 0) 0 (sum (- k 1))))" + question) ==
        "sat unsat");
}

TEST_CASE("without a model to certify, the answer is unknown with a candidate, and needs no limit") {
  const std::string axiom = GENERATE(
      "(declare-sort U 0) (declare-fun box (Int) U) (declare-fun open (U) Int) (assert (forall ((x Int)) (= (open (box "
      "x)) x)))",
      "(declare-fun id (par (A) (A) A)) (assert (par (A) (forall ((x A)) (= (id x) x))))");
  const Run result = run({program("probant")}, kNumbers + axiom + "(assert (< 41 i 43)) (check-sat) (get-value (i))");
  CHECK(result.out == "unknown\n((i 42)) ; unchecked\n");
}

}  // namespace
}  // namespace probant::test
