// Each technique on a problem that needs it. Step limits stand in for time.
#include <sstream>
#include <string>
#include <vector>

#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"
#include "tests/support/programs.hpp"

namespace probant::test {

namespace {

std::string declare(const std::string& prefix, int count, const std::string& sort) {
  std::ostringstream text;
  for (int number = 0; number < count; ++number) text << "(declare-const " << prefix << number << ' ' << sort << ')';
  return text.str();
}

std::string names(const std::string& prefix, int count) {
  std::ostringstream text;
  for (int number = 0; number < count; ++number) text << ' ' << prefix << number;
  return text.str();
}

std::string diamonds(int count) {
  std::ostringstream text;
  text << "(declare-sort U 0)" << declare("x", count + 1, "U") << declare("y", count, "U") << declare("z", count, "U");
  for (int i = 0; i < count; ++i) {
    text << "(assert (or (= x" << i << " y" << i << " x" << i + 1 << ") (= x" << i << " z" << i << " x" << i + 1
         << ")))";
  }
  text << "(assert (distinct x0 x" << count << "))(check-sat)";
  return text.str();
}

std::string pigeons(int count, int holes, const std::string& more = "") {
  std::ostringstream text;
  text << "(declare-sort U 0)" << declare("p", count, "U") << declare("h", holes, "U");
  text << "(assert (distinct" << names("p", count) << "))(assert (distinct" << names("h", holes) << "))";
  for (int pigeon = 0; pigeon < count; ++pigeon) {
    text << "(assert (or";
    for (int hole = 0; hole < holes; ++hole) text << " (= p" << pigeon << " h" << hole << ")";
    text << "))";
  }
  return text.str() + more + "(check-sat)";
}

}  // namespace

TEST_CASE("learned equalities make a chain of diamonds easy") {
  CHECK(certified_answers(diamonds(60), {"--steps", "300000", "--common-equalities", "0"}) == "unsat");
  CHECK(certified_answers(diamonds(30),
                          {"--steps", "300000", "--common-equalities", "0", "--transitivity-uses", "0"}) == "unknown");
}

TEST_CASE("what holds in each case of a disjunction needs no search") {
  CHECK(certified_answers(diamonds(500), {"--steps", "10"}) == "unsat");
  CHECK(certified_answers(diamonds(500), {"--steps", "10", "--common-equalities", "0"}) == "unknown");
}

TEST_CASE("disjunctions of conjunctions of equalities agree with z3") {
  const Tally tally = compare_with_z3(40, [](Random& random) {
    const auto equality = [&] {
      const std::vector<std::string> terms = {"x0", "x1", "x2", "x3", "(f x0)"};
      return "(= " + pick(random, terms) + ' ' + pick(random, terms) + ')';
    };
    std::string script = "(declare-sort U 0)(declare-fun f (U) U)(declare-const p Bool)" + declare("x", 4, "U");
    for (int query = 0; query < 10; ++query) {
      const std::string nested = "(and " + equality() + " (and p " + equality() + ") " + equality() + ')';
      const std::string flat = "(and " + equality() + equality() + pick(random, {"", "(not " + equality() + ')'}) + ')';
      script += "(push 1)(assert (or " + nested + flat + pick(random, {"", equality(), "p"}) + "))";
      script += "(assert (not " + equality() + "))(assert (not " + equality() + "))(check-sat)(pop 1)";
    }
    return script;
  });
  CHECK(tally.sat > 40);
  CHECK(tally.unsat > 40);
}

TEST_CASE("a short lemma of equality is not found again and again") {
  const std::string script = run({program("probant"), "generate", "uf", "--size", "24"}).out;
  const std::string answer = certified_answers(script);
  CHECK(answer != "unknown");
  CHECK(certified_answers(script, {"--longest-kept-lemma", "0"}) == answer);
  CHECK(2 * counter(script, "equality.conflicts") <
        counter(script, "equality.conflicts", {"--longest-kept-lemma", "0"}));
}

TEST_CASE("symmetry breaking makes the pigeonhole principle easy") {
  CHECK(certified_answers(pigeons(13, 12), {"--steps", "2000", "--pigeonhole", "0"}) == "unsat");
  CHECK(certified_answers(pigeons(13, 12), {"--steps", "2000", "--pigeonhole", "0", "--symmetry", "0"}) == "unknown");
  CHECK(certified_answers(pigeons(6, 6)) == "sat");
}

TEST_CASE("constants that an assertion tells apart are not treated as symmetric") {
  for (int hole = 0; hole < 4; ++hole) {
    CHECK(certified_answers(pigeons(4, 4, "(assert (= p0 h" + std::to_string(hole) + "))")) == "sat");
  }
}

TEST_CASE("symmetry is found among terms of every theory") {
  const std::string others = R"(
(declare-datatype List ((nil) (cons (head Int) (tail List)))) (declare-const l List) (declare-const x Real)
(declare-const w (_ BitVec 80)) (declare-const a (Array Int Int))
(assert (< 0.5 x 123456789012345678901234567890.0)) (assert (bvult (_ bv7 80) (bvadd w (_ bv1 80))))
(assert (= l (cons (select (store a 1 2) 3) nil))))";
  CHECK(certified_answers(pigeons(13, 12, others), {"--steps", "2000", "--pigeonhole", "0"}) == "unsat");
  CHECK(certified_answers(pigeons(5, 5, others)) == "sat");
}

TEST_CASE("numbers tell constants apart") {
  const std::string weights = "(declare-fun weight (U) Int)(assert (= (weight h0) 1))(assert (= (weight h1) 2))";
  CHECK(certified_answers(pigeons(2, 2, weights + "(assert (= (weight p0) 1))")) == "sat");
  CHECK(certified_answers(pigeons(2, 2, weights + "(assert (= (weight p0) 2))")) == "sat");
}

TEST_CASE("symmetry is not broken for a query that others follow") {
  CHECK(certified_answers(pigeons(3, 3) + "(assert (= p0 h2))(assert (= p2 h1))(check-sat)") == "sat sat");
}

TEST_CASE("only a later command ends symmetry breaking, and not its name elsewhere") {
  const auto answers = [](const std::string& rest) {
    return certified_answers(pigeons(13, 12) + rest, {"--steps", "2000", "--pigeonhole", "0"});
  };
  CHECK(answers("; push and check-sat\n(set-info :source |(push 1)|)(declare-const push-button Bool)") == "unsat");
  CHECK(answers("(exit)(push 1)") == "unsat");
  CHECK(answers("(set-info :source |;|)(push 1)") == "unknown");
  CHECK(answers("( ; a comment\n check-sat-assuming ())") == "unknown unsat");
}

TEST_CASE("a large distinct is not expanded") {
  const std::string start = "(declare-sort U 0)(declare-fun f (U) U)" + declare("c", 20000, "U") + "(assert (distinct" +
                            names("c", 20000) + "))";
  CHECK(certified_answers(start + "(assert (= (f c0) c7))(check-sat)(assert (= (f c0) c19999))(check-sat)") ==
        "sat unsat");
}

TEST_CASE("free arguments of a function get values of their own") {
  std::ostringstream text;
  text << "(declare-fun f (Int) Int)" << declare("x", 3001, "Int");
  for (int i = 0; i < 3000; ++i) text << "(assert (< (f x" << i << ") (f x" << i + 1 << ")))";
  CHECK(certified_answers(text.str() + "(check-sat)", {"--steps", "50"}) == "sat");
}

TEST_CASE("a long sum takes no pivot for each of its variables") {
  std::ostringstream text;
  text << declare("x", 1000, "Int");
  for (int i = 0; i < 1000; ++i) text << "(assert (<= 0 x" << i << " 3))";
  const std::string sum = "(+" + names("x", 1000) + ")";
  text << "(assert (>= " << sum << " 2000))(check-sat)(assert (> " << sum << " 3000))(check-sat)";
  CHECK(certified_answers(text.str(), {"--steps", "100"}) == "sat unsat");
}

TEST_CASE("a long chain of inequalities does not fill the tableau") {
  const int links = 3000;
  for (const std::string sort : {"Int", "Real"}) {
    for (const int stride : {1, links - 1, 1237}) {  // forwards, backwards, and in no order
      std::ostringstream text;
      text << declare("x", links + 1, sort) << declare("y", links, sort);
      for (int count = 0; count < links; ++count) {
        const int i = count * stride % links;
        text << "(assert (>= y" << i << " 0))(assert (> x" << i + 1 << " (+ x" << i << " y" << i << ")))";
      }
      const std::vector<std::string> limit = {"--steps", "5000"};
      CHECK(certified_answers(text.str() + "(assert (>= x0 5))(check-sat)", limit) == "sat");
      CHECK(certified_answers(text.str() + "(assert (<= x3000 x0))(check-sat)", limit) == "unsat");
      CHECK(certified_answers(text.str() + "(assert (<= x3000 5 x0))(check-sat)", limit) == "unsat");
    }
  }
}

TEST_CASE("terms that scope after scope needs are defined outside them") {
  const std::string start =
      "(declare-sort U 0)(declare-fun f (U) U)(declare-const recurring U)"
      "(define-fun moves () Bool (distinct (f recurring) recurring))";
  std::string text = start;
  for (int round = 0; round < 20; ++round) {
    text += "(push 1)(declare-const own U)(define-fun stays () Bool (= (f own) own))(assert moves)";
    for (int query = 0; query < 3; ++query) {
      text += "(push 1)(assert stays)(check-sat)(assert (= own recurring))(check-sat)(pop 1)";
    }
    text += "(pop 1)";
  }
  const Scratch scratch;
  const std::string proof = scratch.path("proof");
  const std::string problem = scratch.write("problem.smt2", text);
  REQUIRE(run({program("probant"), "--proof", proof, "--proof-format", "text", problem}).code == 0);
  CHECK(run({"grep", "-c", "call recurring", proof}).out == "3\n");
}

TEST_CASE("words that must differ start from different values") {
  const std::string text = declare("w", 100, "(_ BitVec 16)") + "(assert (distinct" + names("w", 100) + "))(check-sat)";
  CHECK(certified_answers(text, {"--steps", "2000"}) == "sat");
}

TEST_CASE("a definition may pass its parameters on, as they are or not") {
  const std::string start =
      "(define-fun f ((a Bool) (b Bool)) Bool (and a (not b)))(define-fun g ((a Bool) (b Bool)) Bool ";
  CHECK(certified_answers(start + "(f a b))(assert (g true false))(check-sat)") == "sat");
  for (const std::string call : {"(f b a)", "(f (not a) b)", "(f a a)"}) {
    CHECK(certified_answers(start + call + ")(assert (g true false))(check-sat)") == "unsat");
  }
}

TEST_CASE("a cycle of definitions keeps its meaning") {
  const std::string start =
      "(declare-fun f (Int) Int)" + declare("x", 3, "Int") + "(assert (= x0 (+ x1 1)))(assert (= x1 (f x2)))";
  CHECK(certified_answers(start + "(assert (= x2 (* 2 x0)))(check-sat)") == "sat");
  CHECK(certified_answers(start + "(assert (= (f x2) x0))(check-sat)") == "unsat");
  CHECK(certified_answers(
            "(declare-const p Bool)(declare-const q Bool)(assert (= p q))(assert (xor q p))(check-sat)") == "unsat");
}

TEST_CASE("an integer is not solved for where its value could be a fraction") {
  CHECK(certified_answers(
            "(declare-const n Int)(declare-const r Real)(assert (= (* 2 n) r))(assert (< 0 r 2))(check-sat)") ==
        "unsat");
}

TEST_CASE("a definition ends with its scope") {
  CHECK(certified_answers(
            "(declare-const x Int)(push)(assert (= x 1))(assert (> x 1))(check-sat)(pop)(assert (> x 1))(check-sat)") ==
        "unsat sat");
}

TEST_CASE("a counter that is an ite tree needs no search") {
  std::ostringstream text;
  text << declare("c", 40, "Bool") << "(define-fun s0 () Int 0)";
  for (int i = 0; i < 40; ++i)
    text << "(define-fun s" << i + 1 << " () Int (ite c" << i << ' ' << 2 * i << " s" << i << "))";
  CHECK(certified_answers(text.str() + "(assert (= s40 31))(check-sat)", {"--steps", "1"}) == "unsat");
  CHECK(certified_answers(text.str() + "(assert (= s40 30))(check-sat)") == "sat");
}

TEST_CASE("a state that stays where it is adds no values to the next") {
  std::ostringstream text;
  text << declare("c", 12, "Bool") << "(define-fun s0 () Int (ite c0 0 10))";
  for (int i = 0; i < 11; ++i) {
    const std::string s = "s" + std::to_string(i);
    text << "(define-fun s" << i + 1 << " () Int (ite (= " << s << " (+ 0 0)) (ite c" << i + 1 << " 1 " << s
         << ") (ite (distinct 1 " << s << ") 20 (ite c" << i << ' ' << s << " 2))))";
  }
  CHECK(certified_answers(text.str() + "(assert (= s11 10))(check-sat)", {"--steps", "1"}) == "unsat");
  for (const std::string value : {"0", "1", "2", "20"}) {
    CHECK(certified_answers(text.str() + "(assert (= s11 " + value + "))(check-sat)") == "sat");
  }
}

TEST_CASE("running totals are not all written out") {
  std::ostringstream text;
  text << declare("t", 301, "Int") << declare("x", 300, "Int");
  for (int i = 0; i < 300; ++i) {
    text << "(assert (= t" << i + 1 << " (+ t" << i << " x" << i << ")))(assert (>= x" << i << " 0))";
  }
  CHECK(certified_answers(text.str() + "(assert (< t0 t300))(check-sat)(assert (< t299 t1))(check-sat)") ==
        "sat unsat");
}

TEST_CASE("a shared conjunction is split once") {
  std::ostringstream text;
  text << declare("c", 100, "Bool") << "(define-fun s0 () Bool c0)";
  for (int i = 0; i < 100; ++i)
    text << "(define-fun s" << i + 1 << " () Bool (and s" << i << " (and c" << i << " s" << i << ")))";
  CHECK(certified_answers(text.str() + "(assert s100)(check-sat)(assert (not c50))(check-sat)") == "sat unsat");
}

}  // namespace probant::test
