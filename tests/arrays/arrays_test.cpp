// Arrays, from the script to the verified answer.
#include <string>

#include "tests/support/programs.hpp"
#include "tests/support/trials.hpp"

namespace probant::test {

namespace {

/// Arrays `a`, `b` and `c` of sort `A`, from `I` to `E`.
std::string declarations(const std::string& index, const std::string& element) {
  return "(declare-sort U 0) (declare-sort V 0) (declare-datatype Hue ((red) (green) (blue)))"
         "(declare-datatype Maybe ((none) (some (it U))))"
         "(define-sort I () " +
         index + ") (define-sort E () " + element +
         ") (define-sort A () (Array I E))"
         "(declare-const a A) (declare-const b A) (declare-const c A) (declare-const p Bool) (declare-const q Bool)"
         "(declare-const i I) (declare-const j I) (declare-const k I) (declare-const v E) (declare-const w E)"
         "(declare-fun f (A) E) (declare-fun g (I) A)\n";
}

Operators accesses(const Operators& others = {}) {
  Operators operators = {
      {"Bool", {"p", "q", "(= {A} {A})", "(= {E} {E})"}},
      {"I", {"i", "j", "k"}},
      {"E", {"v", "w", "(select {A} {I})", "(select {A} {I})", "(select {A} {I})", "(f {A})"}},
      {"A", {"a", "b", "c", "(store {A} {I} {E})", "(store (store {A} {I} {E}) {I} {E})", "(g {I})"}}};
  operators.insert(operators.end(), others.begin(), others.end());
  return operators;
}

Operators constants() { return {{"A", {"((as const A) {E})", "((as const A) v)", "((as const A) w)"}}}; }

std::string answer(const std::string& index, const std::string& element, const std::string& assertions) {
  return certified_answers(declarations(index, element) + assertions + "(check-sat)");
}

std::string replies(const std::string& script) { return run({program("probant")}, script).out; }

}  // namespace

TEST_CASE("random arrays over declared sorts") { try_against_z3(make_grammar(declarations("U", "V"), accesses()), 20); }

TEST_CASE("random arrays of integers, with constant arrays") {
  const Operators operators = accesses({{"I", {"0", "1", "(+ {I} 1)", "(+ {E} 0)"}},
                                        {"E", {"0", "1", "(- {E} 1)"}},
                                        {"Bool", {"(<= {I} {E})"}},
                                        {"A", {"((as const A) {E})"}}});
  try_against_z3(make_grammar(declarations("Int", "Int"), operators), 16);
  try_against_z3(make_grammar(declarations("Int", "Int"), operators), 16,
                 {"--solve-equalities", "0", "--largest-expanded-distinct", "0", "--inprocess", "2"});
}

TEST_CASE("random arrays at offsets from a few bases") {
  const Operators integers = {{"I", {"(+ i 1)", "(+ 2 i)", "(- i 1)", "(+ {I} 1)", "(+ i j 1)", "3"}}};
  try_against_z3(make_grammar(declarations("Int", "V"), accesses(integers)), 20);
  const Operators words = {
      {"I", {"(bvadd i #b001)", "(bvadd #b111 i)", "(bvsub i #b010)", "(bvadd {I} #b100)", "(bvadd i j)", "#b011"}}};
  try_against_z3(make_grammar(declarations("(_ BitVec 3)", "V"), accesses(words)), 20);
}

TEST_CASE("each read from a long run of stores takes a few steps") {
  const auto [sort, before, after] =
      GENERATE(table<std::string, std::string, std::string>({{"Int", "(- i ", ")"},
                                                             {"(_ BitVec 32)", "(bvsub (bvadd i j) (_ bv", " 32))"},
                                                             {"(_ BitVec 32)", "(_ bv", " 32)"}}));
  const int cells = 2000;
  std::string script = declarations(sort, "Int") + "(define-fun m0 () A a)";
  std::string reads;
  for (int cell = 0; cell < cells; ++cell) {
    const std::string number = std::to_string(cell);
    script += "(define-fun m" + std::to_string(cell + 1) + " () A (store m" + number + " " + before + number + after +
              " " + number + "))";
    reads += "(= (select m" + std::to_string(cells) + " " + before + number + after + ") " + number + ")";
  }
  script += "(assert (not (and " + reads + "))) (check-sat)";
  CHECK(certified_answers(script) == "unsat");
  CHECK(counter(script, "rewrite.array-steps") < 2 * cells);
  CHECK(counter(script, "certificate.bytes") < 400 * cells);
}

TEST_CASE("a look-up in a large asserted table takes a few rounds") {
  std::string script =
      declarations("(_ BitVec 16)", "(_ BitVec 8)") + "(assert (bvult i (_ bv1500 16))) (assert (= (select a i) #xff))";
  for (int cell = 0; cell < 1500; ++cell)
    script +=
        "(assert (= (select a (_ bv" + std::to_string(cell) + " 16)) (_ bv" + std::to_string(cell * 7 % 255) + " 8)))";
  CHECK(certified_answers(script + "(check-sat)") == "unsat");
  CHECK(counter(script + "(check-sat)", "arrays.rounds") < 20);
}

TEST_CASE("random arrays over finite sorts") {
  try_against_z3(make_grammar(declarations("Bool", "Bool"), accesses({{"I", {"{Bool}", "true"}}, {"E", {"{Bool}"}}})),
                 12);
  const Operators words = accesses({{"I", {"#b00", "#b11", "(bvadd {I} #b01)"}}, {"E", {"#b0", "(bvnot {E})"}}});
  try_against_z3(make_grammar(declarations("(_ BitVec 2)", "(_ BitVec 1)"), words), 16);
}

TEST_CASE("random nested arrays") {
  const Operators inner = accesses({{"Int", {"0", "1", "(select {E} {Int})"}}, {"E", {"(store {E} {Int} {Int})"}}});
  try_against_z3(make_grammar(declarations("U", "(Array Int Int)"), inner), 16);
  const Operators keys = accesses({{"Bool", {"(select {I} {Bool})"}}, {"I", {"(store {I} {Bool} {Bool})"}}});
  try_against_checker(make_grammar(declarations("(Array Bool Bool)", "Hue"), keys), 10);
}

TEST_CASE("random constant arrays over small index sorts") {
  for (const char* index : {"Bool", "U", "Hue", "(_ BitVec 1)", "Maybe", "(Array Bool Bool)", "(Array U Bool)"}) {
    INFO(index);
    try_against_checker(make_grammar(declarations(index, "Hue"), accesses(constants())), 6);
  }
}

TEST_CASE("stores can turn one constant array into another only by covering the index sort") {
  const std::string two = "(assert (= ((as const A) 1) (store (store ((as const A) 0) i 1) j 1)))";
  CHECK(answer("Int", "Int", two) == "unsat");
  CHECK(answer("Hue", "Int", two) == "unsat");
  CHECK(answer("(_ BitVec 2)", "Int", two) == "unsat");
  CHECK(answer("(_ BitVec 1)", "Int", two) == "sat");
  CHECK(answer("Bool", "Int", two) == "sat");
  CHECK(answer("Bool", "Int", two + "(assert (= i j))") == "unsat");
  CHECK(answer("U", "Int", two) == "sat");
  CHECK(answer("U", "Int", two + "(assert (distinct i j k))") == "unsat");
  CHECK(answer("Maybe", "Int", two) == "sat");
  CHECK(answer("Maybe", "Int", two + "(declare-const u U) (declare-const t U) (assert (distinct u t))") == "unsat");
  CHECK(answer("Maybe", "Int", "(assert (= ((as const A) 1) (store ((as const A) 0) none 1)))") == "unsat");
}

TEST_CASE("swapping cells in either order gives one array") {
  std::string script = "(define-fun swap ((m A) (x I) (y I)) A (store (store m x (select m y)) y (select m x)))";
  std::string left = "a";
  std::string right = "a";
  for (const char* pair : {"i j", "j k", "k 0", "i 1"}) {
    const std::string reversed = {pair[2], ' ', pair[0]};
    left.insert(0, "(swap ").append(" ").append(pair) += ')';
    right.insert(0, "(swap ").append(" ").append(reversed) += ')';
  }
  CHECK(answer("Int", "Int", script + "(assert (distinct " + left + " " + right + "))") == "unsat");
  CHECK(answer("Int", "Int", script + "(assert (distinct " + left + " (swap " + right + " i k)))") == "sat");
}

TEST_CASE("a look-up in a table sees the last entry at each index") {
  std::string table = "(store a j 99)";
  for (int entry = 0; entry < 60; ++entry) {
    table.insert(0, "(store ").append(" " + std::to_string(entry % 40) + " " + std::to_string(entry) + ")");
  }
  const std::string start = "(assert (= v (select " + table + " i))) (assert (<= 0 i 40)) (assert (= j 40))";
  CHECK(answer("Int", "Int", start + "(assert (< v 20))") == "unsat");
  CHECK(answer("Int", "Int", start + "(assert (< v 21))") == "sat");
  CHECK(answer("Int", "Int", start + "(assert (< 59 v 99))") == "unsat");
}

TEST_CASE("a long chain of stores needs no recursion") {
  std::string chain;
  for (int cell = 0; cell < 5000; ++cell) chain += "(store ";
  chain += "a";
  for (int cell = 0; cell < 5000; ++cell) chain += " " + std::to_string(cell) + " " + std::to_string(cell % 7) + ")";
  CHECK(answer("Int", "Int", "(assert (= b " + chain + ")) (assert (= (select b 3) 3 (- (select b i) 9)))") == "sat");
}

TEST_CASE("values of arrays are stores over a constant array") {
  CHECK(
      replies("(set-option :produce-models true) (declare-const a (Array Int Bool)) (assert (select a 2))"
              "(check-sat) (get-value ((store a 3 false) (= a (store a 2 true))))") ==
      "sat\n(((store a 3 false) (store ((as const (Array Int Bool)) false) 2 true)) ((= a (store a 2 true)) true))\n");
}

TEST_CASE("ill-sorted arrays are errors that say why") {
  const std::string start = declarations("Int", "Real");
  CHECK(contains(replies(start + "(assert (select i i))"), "must be an array"));
  CHECK(contains(replies(start + "(assert (= v (select a v)))"), "argument 2 of 'select' must have sort Int"));
  CHECK(contains(replies(start + "(assert (= a (store a i p)))"), "argument 3 of 'store' must have sort Real"));
  CHECK(contains(replies(start + "(assert (= a (const v)))"), "(as const"));
  CHECK(contains(replies(start + "(declare-const d (Array Int))"), "arity 2"));
  CHECK(answer("Real", "Real", "(assert (distinct 1.0 (select (store a 2 1) 2.0)))") == "unsat");
}

}  // namespace probant::test
