// Random scripts, certified and compared with z3.
#include <regex>
#include <string>
#include <vector>

#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"
#include "tests/support/formulas.hpp"
#include "tests/support/programs.hpp"

namespace probant::test {

namespace {

const char* const kDeclarations = R"(
(declare-sort U 0) (declare-const p Bool) (declare-const q Bool) (declare-const r Bool)
(declare-const a U) (declare-const b U) (declare-const c U) (declare-const d U)
(declare-fun f (U) U) (declare-fun g (U U) U) (declare-fun h (U Bool U) U)
(declare-fun P (U) Bool) (declare-fun Q (Bool U U) Bool)
(declare-const i Int) (declare-const j Int) (declare-const k Int) (declare-const x Real) (declare-const y Real)
(declare-fun fi (Int) Int) (declare-fun gi (Int U) Int) (declare-fun ui (Int) U) (declare-fun Pi (Int Int) Bool)
(declare-fun fr (Real) Real) (declare-fun Pr (Real) Bool)
)";

using Productions = std::vector<Production>;

Productions operator+(Productions left, const Productions& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

Productions booleans() { return {{"Bool", "p"}, {"Bool", "q"}, {"Bool", "(not r)"}}; }

Productions functions() {
  return {{"U", "a"},
          {"U", "b"},
          {"U", "c"},
          {"U", "d"},
          {"U", "(f {U})"},
          {"U", "(g {U} {U})"},
          {"U", "(h {U} {Bool} {U})"},
          {"Bool", "(P {U})"},
          {"Bool", "(Q {Bool} {U} {U})"},
          {"Bool", "(= {U} {U})"},
          {"Bool", "(or (= {U} {U}) (= {U} {U}))"}};
}

Productions integers() {
  return {{"Int", "i"},
          {"Int", "j"},
          {"Int", "k"},
          {"Int", "0"},
          {"Int", "1"},
          {"Int", "(- 2)"},
          {"Int", "(+ {Int} {Int})"},
          {"Int", "(- {Int} 1)"},
          {"Int", "(- {Int})"},
          {"Int", "(* 2 {Int})"},
          {"Int", "(ite {Bool} 1 (ite {Bool} 0 3))"},
          {"Int", "(fi {Int})"},
          {"Int", "(fi {Int})"},
          {"Bool", "(<= {Int} {Int})"},
          {"Bool", "(<= 0 {Int} 1)"},
          {"Bool", "(Pi {Int} {Int})"}};
}

Productions reals() {
  return {{"Real", "x"},
          {"Real", "y"},
          {"Real", "0.5"},
          {"Real", "0.0"},
          {"Real", "(+ {Real} {Real})"},
          {"Real", "(- {Real} {Real})"},
          {"Real", "(/ {Real} 3)"},
          {"Real", "(fr {Real})"},
          {"Real", "(fr {Real})"},
          {"Bool", "(< {Real} {Real})"},
          {"Bool", "(<= {Real} {Real})"},
          {"Bool", "(Pr {Real})"}};
}

Productions mixtures() {
  return {{"Int", "(gi {Int} {U})"},
          {"U", "(ui {Int})"},
          {"Real", "(to_real {Int})"},
          {"Int", "(div {Int} 0)"},
          {"Int", "(mod {Int} 3)"},
          {"Real", "(/ {Real} 0)"},
          {"Real", "(+ {Real} (ite {Bool} 1 2))"}};
}

Productions value_trees() {
  return {{"Int", "0"},
          {"Int", "1"},
          {"Int", "2"},
          {"Int", "5"},
          {"Bool", "(<= {Int} {Int})"},
          {"Int", "(ite {Bool} {Int} {Int})"}};
}

void compare(const Productions& productions, int assertions, int depth, const std::vector<std::string>& flags = {}) {
  Grammar grammar(kDeclarations, productions);
  grammar.with_core();
  const Tally single = compare_with_z3(
      40, [&](Random& random) { return grammar.single_query(random, assertions, depth); }, flags);
  const Tally dialogues = compare_with_z3(
      12, [&](Random& random) { return grammar.dialogue(random, 80, depth); }, flags);
  for (const Tally& tally : {single, dialogues}) {
    CHECK(tally.sat > 0);
    CHECK(tally.unsat > 0);
    CHECK(tally.unknown == 0);
  }
}

/// A scope that declares something cannot keep its terms.
std::string with_local_constants(std::string script) {
  const std::string push = "(push 2)";
  for (std::size_t at = 0; (at = script.find(push, at)) != std::string::npos;) {
    at += push.size();
    const std::string name = "z" + std::to_string(at);
    script.insert(at, std::string("(declare-const ").append(name).append(" U) (assert (P ").append(name) + "))");
  }
  return script;
}

}  // namespace

TEST_CASE("random Boolean formulas") { compare(booleans(), 4, 4); }

TEST_CASE("random formulas with functions") { compare(booleans() + functions(), 20, 3); }

TEST_CASE("random formulas with functions, learning every step and expanding no distinct") {
  compare(booleans() + functions(), 20, 3,
          {"--transitivity-uses", "1", "--congruence-uses", "1", "--largest-expanded-distinct", "0",
           "--solve-equalities", "0", "--longest-kept-lemma", "1000"});
}

TEST_CASE("random dialogues whose models are amended, and printed") {
  const Productions arrays = {
      {"U", "(select m {U})"}, {"Bool", "(= m (store n {U} {U}))"}, {"Bool", "(= (w m) (w n))"}};
  const std::string array_declarations =
      "(declare-const m (Array U U)) (declare-const n (Array U U)) (declare-fun w ((Array U U)) U)";
  const std::vector<std::string> flags = {"--amend-models", "2"};
  for (const bool with_arrays : {false, true}) {
    Grammar grammar(kDeclarations + (with_arrays ? array_declarations : ""),
                    booleans() + functions() + integers() + (with_arrays ? arrays : reals() + mixtures()));
    grammar.with_core();
    int unchanged = 0;
    int with_models = 0;
    const auto make_script = [&](Random& random) {
      std::string script = grammar.dialogue(random, 80, 2);
      script = with_local_constants(script);
      unchanged += counter(script, "models.unchanged-points", flags);
      const std::string asking = std::regex_replace(script, std::regex(R"(\(check-sat\))"), "(check-sat) (get-model)");
      const Run printed = run({program("probant"), flags[0], flags[1]}, asking);
      INFO(printed.err);
      CHECK(printed.code <= 1);
      with_models += contains(printed.out, "(define-fun a ") ? 1 : 0;
      return script;
    };
    const Tally tally = compare_with_z3(12, make_script, flags);
    CHECK(tally.unsat > 0);
    CHECK(tally.unknown == 0);
    CHECK(unchanged > 100);
    CHECK(with_models > 6);
  }
}

TEST_CASE("random trees of values") { compare(booleans() + value_trees(), 4, 4); }

TEST_CASE("random formulas with functions and integers") { compare(booleans() + integers(), 16, 3); }

TEST_CASE("random formulas with functions and reals") { compare(booleans() + reals(), 16, 3); }

TEST_CASE("random formulas over all sorts, with terms confined to interchangeable constants") {
  std::string domain = "(declare-const e0 U) (declare-const e1 U) (declare-const e2 U)";
  for (const char* term : {"a", "b", "c", "(f a)", "(g a b)", "(ui 1)"}) {
    domain += std::string("(assert (let ((t ") + term + ")) (or (= t e0) (= t e1) (= t e2))))";
  }
  Grammar grammar(kDeclarations + domain, booleans() + functions() + integers() + reals() + mixtures());
  grammar.with_core();
  const Tally tally = compare_with_z3(30, [&](Random& random) { return grammar.single_query(random, 16, 3); });
  CHECK(tally.sat > 0);
  CHECK(tally.unsat > 0);
  CHECK(tally.unknown == 0);
}

TEST_CASE("random formulas over all sorts") {
  compare(booleans() + functions() + integers() + reals() + mixtures(), 24, 3, {"--largest-expanded-distinct", "2"});
}

}  // namespace probant::test
