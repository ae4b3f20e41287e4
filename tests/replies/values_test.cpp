// What `get-value`, `get-model` and the `v` lines say: it is confirmed, and it reads back.
#include <filesystem>
#include <regex>

#include "tests/support/catch.hpp"
#include "tests/support/programs.hpp"
#include "tests/support/trials.hpp"

namespace probant::test {

namespace {

/// The output of a script without errors, which is the same from a file and in a dialogue.
std::string replies_to(const std::string& script) {
  const Scratch scratch;
  const Run dialogue = run({program("probant"), "--check-sorts", "1"}, script);
  INFO(script << '\n' << dialogue.out << dialogue.err);
  REQUIRE(dialogue.code == 0);
  REQUIRE(run({program("probant"), scratch.write("problem.smt2", script)}).code == 0);
  return dialogue.out;
}

std::string model_of(const std::string& script) { return replies_to(script + "(check-sat) (get-model)"); }

/// Runs a copy of the solver whose checker gets the replies as `sed` has changed them. So it is as if the printer had
/// that fault. The change keeps their length.
Run with_faulty_printer(const std::string& edit, const std::string& input, const std::string& name) {
  const Scratch folder;
  std::filesystem::copy_file(program("probant"), folder.path("probant"));
  const std::string wrapper =
      "#!/bin/bash\nfor word; do [[ $word == --replies=* ]] && from=${word#*=} || rest+=(\"$word\"); done\n"
      "exec " +
      program("probant-check") +
      " --replies <(while read -r size && read -r -N $size reply; do\n"
      "  echo $size; printf %s \"$reply\" | sed '" +
      edit + "'; done < $from 2>&-) \"${rest[@]}\"\n";
  std::filesystem::permissions(folder.write("probant-check", wrapper), std::filesystem::perms::owner_all);
  return run({folder.path("probant"), folder.write(name, input)});
}

}  // namespace

TEST_CASE("confirmed values stand although the checker has gone on to a later error") {
  const Scratch folder;
  std::filesystem::copy_file(program("probant"), folder.path("probant"));
  // All after the first verdict arrives at once.
  const std::string wrapper = "#!/bin/bash\n" + program("probant-check") +
                              " \"$@\" | { read -r first; echo \"$first\"; rest=$(cat); cat <<<\"$rest\"; }\n";
  std::filesystem::permissions(folder.write("probant-check", wrapper), std::filesystem::perms::owner_all);
  const std::string input = "(declare-const x Int)(assert (= x 4))(check-sat)(get-value (x))(assert y)";
  const Run result = run({folder.path("probant"), folder.write("a.smt2", input)});
  CHECK(result.out.starts_with("sat\n((x 4))\n(error "));
  CHECK(result.code == 1);
}

TEST_CASE("values that the checker does not confirm are not printed") {
  const std::string start = "(declare-const x Int) (assert (! (= x 41) :named n)) (check-sat)";
  for (const std::string command : {"(get-value (x))", "(get-model)", "(get-assignment)"}) {
    INFO(command);
    const Run unchanged = with_faulty_printer("", start + command, "a.smt2");
    CHECK((unchanged.code == 0 && (contains(unchanged.out, " 41)") || contains(unchanged.out, "(n true)"))));
    const Run faulty = with_faulty_printer("s/41/42/; s/true/4242/", start + command + "(check-sat)", "a.smt2");
    CHECK(faulty.code == 3);
    CHECK(std::regex_match(faulty.out, std::regex("sat\n\\(error .*the checker refused the reply.*\nunknown\n")));
  }
  const std::string formula = "p cnf 2 2\n1 0\n-2 0\n";
  CHECK(with_faulty_printer("", formula, "a.cnf").out == "s SATISFIABLE\nv 1 -2 0\n");
  const Run lines = with_faulty_printer("s/1 -2/-1 2/", formula, "a.cnf");
  CHECK((lines.code == 3 && lines.out == "s UNKNOWN\n"));
  CHECK(with_faulty_printer("", "x = 41", "a.infix").out == "sat\nx = 41\n");
  const Run infix = with_faulty_printer("s/41/42/", "x = 41", "a.infix");
  CHECK((infix.code == 3 && infix.out == "sat\n"));
}

TEST_CASE("a parameter captures no name") {
  CHECK(model_of("(declare-datatype D ((x!0) (x!1))) (declare-fun f (D) D) (assert (= (f x!0) x!1)) (assert (= (f x!1) "
                 "x!0))") == "sat\n(\n  (define-fun f ((x!!0 D)) D (ite (= x!!0 x!0) x!1 x!0))\n)\n");
}

TEST_CASE("reserved words are quoted") {
  for (const std::string word :
       {"|lambda|", "|assert|", "|push|", "|NUMERAL|", "|_|", "|check-sat-assuming|", "|par|"}) {
    CHECK(model_of("(declare-datatype " + word + " ((|exit|))) (declare-const " + word + " " + word + ")") ==
          "sat\n(\n  (define-fun " + word + " () " + word + " |exit|)\n)\n");
  }
}

TEST_CASE("a value means the same whatever the script has hidden") {
  const std::string start =
      "(declare-sort U 0) (declare-const u U) (declare-const x Int) (declare-const r Real) (declare-const a (Array Int "
      "Int))"
      "(assert (= x (- 1))) (assert (= (* 3 r) x)) (assert (= a (store ((as const (Array Int Int)) 0) 1 2)))";
  const auto value = [&](const std::string& hiding, const std::string& name, const std::string& expected) {
    CHECK(replies_to(start + hiding + "(check-sat) (get-value (" + name + "))") ==
          "sat\n((" + name + " " + expected + "))\n");
    CHECK(replies_to(start + hiding + "(check-sat) (get-value ((= " + name + " " + expected + ")))")
              .ends_with(" true))\n"));
    CHECK(contains(model_of(start + hiding), " " + expected + ")\n"));
  };
  const std::string minus = "(declare-fun - (Int) Int) (assert (= (- 1) 7))";
  value("", "x", "(- 1)");
  value(minus, "x", "-1");
  value(minus + "(declare-const -1 Int)", "x", "(@- 1)");
  value(minus + "(declare-const -1 Int) (declare-const @- Int)", "x", "(@@- 1)");
  value(minus + "(declare-const / Int)", "r", "(@/ -1.0 3.0)");
  value("(declare-const store Int) (declare-const const Int)", "a", "(@store ((as @const (Array Int Int)) 0) 1 2)");
  value("(declare-sort Int 0) (declare-sort Array 0)", "a", "(store ((as const (@Array @Int @Int)) 0) 1 2)");
  value("(push) (declare-sort-parameter @Int) (pop) (declare-sort Int 0)", "a",
        "(store ((as const (Array @@Int @@Int)) 0) 1 2)");
  value("(declare-const @0 U)", "u", "(as @@0 U)");
}

TEST_CASE("abstract values work in a later get-value") {
  const std::string start =
      "(declare-sort U 0) (declare-const a U) (declare-fun f (U) U) (assert (distinct a (f a)))"
      "(assert (= a (f (f a)))) (check-sat)";
  const std::string first = replies_to(start + "(get-value (a))").substr(std::string("sat\n((a (as ").size(), 2);
  const std::string equal = "(= (f (as " + first + " U)) (f " + first + ") (f a))";
  CHECK(replies_to(start + "(get-value (" + equal + "))") == "sat\n((" + equal + " true))\n");
  CHECK(replies_to(start + "(declare-sort V 0) (get-value (" + equal + "))") == "sat\n((" + equal + " true))\n");
  CHECK(replies_to(start + "(get-value (@1))") == "sat\n((@1 (as @1 U)))\n");
  const auto error = [&](const std::string& commands) { return run({program("probant")}, start + commands).out; };
  CHECK(contains(error("(get-value (@2))"), "the last element of U is @1"));
  CHECK(contains(error("(declare-sort V 0) (get-value (@0))"), "ambiguous: write (as @0 SORT)"));
  CHECK(contains(error("(get-value ((as @0 Int)))"), "only a declared sort has abstract values"));
  CHECK(contains(error("(assert (= a @0))"), "only in get-value"));
}

TEST_CASE("a model gives sizes and open values where they matter, and only there") {
  const std::string sort = "(declare-sort U 0) (declare-const a U) (declare-const b U) (assert (distinct a b))";
  CHECK(!contains(model_of(sort), "cardinality"));
  CHECK(contains(model_of(sort + "(assert (forall ((x U)) (or (= x a) (= x b))))"), "(\n  ; cardinality of U is 2\n"));
  CHECK(contains(model_of("(declare-sort U 0) (assert (exists ((x U) (y U)) (distinct x y)))"),
                 "; cardinality of U is 2\n"));

  CHECK(model_of("(assert (= (div 5 0) 3))") ==
        "sat\n(\n  (define-fun div ((x!0 Int) (x!1 Int)) Int (ite (= x!1 0) (ite (and (= x!0 5) (= x!1 0)) 3 0) (div "
        "x!0 x!1)))\n)\n");
  CHECK(contains(model_of("(assert (= (/ 1 0) 0))"),
                 "(define-fun / ((x!0 Real) (x!1 Real)) Real (ite (= x!1 0.0) 0.0 (/ x!0 x!1)))"));
  CHECK(contains(model_of("(assert (= (mod 5 0) 3)) (declare-const mod Int)"), "(define-fun @mod "));
  CHECK(contains(replies_to("(check-sat-assuming ((= (mod 5 0) 3))) (get-model)"), "(define-fun mod "));
  CHECK(!contains(model_of("(declare-const n Int) (assert (= n 0)) (assert (= 1 (ite (= n 0) 1 (div 5 n))))"), "div"));

  const std::string list =
      "(declare-datatype L ((nil) (cons (head Int) (tail L)))) (declare-const l L) (assert (= l nil))";
  CHECK(contains(model_of(list + "(assert (= (head l) 4))"),
                 "(define-fun head ((x!0 L)) Int (ite (not ((_ is cons) x!0)) (ite (= x!0 nil) 4 0) (head x!0)))"));
  CHECK(!contains(
      model_of(list + "(assert (not ((_ is cons) l))) (assert (match l ((nil true) ((cons h t) (> h 0)))))"), "head"));
}

TEST_CASE("a model that cannot be printed whole is an error, and no failed check") {
  const Run result = run({program("probant")},
                         "(declare-sort |a\nb| 0) (assert (exists ((x |a\nb|) (y |a\nb|)) (distinct x y)))"
                         "(check-sat) (get-model) (check-sat)");
  CHECK((result.code == 1 && result.out.ends_with("as its name has a line break\")\nsat\n")));
}

TEST_CASE("a printed model satisfies its script for z3") {
  const std::string declarations =
      "(declare-const x Int) (declare-const y Int) (declare-const r Real) (declare-const l L)"
      "(declare-const a (Array Int Int)) (declare-const w (_ BitVec 3)) (declare-fun f (Int L) Int)";
  const std::string datatype = "(declare-datatype L ((nil) (cons (head Int) (tail L))))";
  Grammar grammar =
      make_grammar("", {{"Bool", {"(< {Int} {Int})", "(< {Real} {Real})", "((_ is cons) {L})", "(< x y)"}},
                        {"Int",
                         {"x", "y", "0", "(- 2)", "(+ {Int} {Int})", "(f {Int} {L})", "(select a {Int})", "(bv2nat w)",
                          "(div {Int} 0)", "(head {L})"}},
                        {"Real", {"r", "0.5", "(- {Real})", "(/ {Real} 3.0)", "(/ {Real} 0.0)"}},
                        {"L", {"l", "nil", "(cons {Int} {L})", "(tail {L})"}}});
  // For z3 the completed operators get new names. Whatever is not printed stays open, so the model must hold for all of
  // it.
  const auto renamed = [](std::string text, const std::string& model) {
    for (const std::string name : {"div", "/", "head", "tail"}) {
      if (contains(model, "(define-fun " + name + " "))
        text = std::regex_replace(text, std::regex("\\(" + name + " "), "(my" + name + " ");
    }
    return text;
  };
  std::string questions;
  std::string expected;
  int completed = 0;
  for (int seed = 0; seed < 60; ++seed) {
    Random random(static_cast<std::uint64_t>(seed));
    const std::string formula = "(and " + grammar.term(random, "Bool", 3) + " " + grammar.term(random, "Bool", 3) + ")";
    const std::string script = datatype + declarations + "(assert " + formula + ")";
    if (certified_answers(script + "(check-sat)") != "sat") continue;
    const std::string model = model_of(script);
    const std::string definitions = std::regex_replace(model.substr(5, model.size() - 7),
                                                       std::regex("define-fun (div|/|head|tail) "), "define-fun my$1 ");
    completed += contains(definitions, "define-fun my") ? 1 : 0;
    questions += datatype + definitions + "(assert (not " + renamed(formula, model) + ")) (check-sat) (reset)\n";
    expected += "unsat\n";
  }
  CHECK(run({"z3", "-in"}, questions).out == expected);
  CHECK(completed > 10);
}

TEST_CASE("the values of random dialogues are confirmed") {
  Grammar grammar = make_grammar(
      "(declare-sort U 0) (declare-datatype P (par (A) ((none) (some (it A))))) (declare-const u U) (declare-const v U)"
      "(declare-const p (P U)) (declare-const a (Array U Bool)) (declare-const b (Array Bool Int)) (declare-const n "
      "Int)"
      "(declare-fun f (U (Array Bool Int)) (P U)) (declare-fun g ((Array U Bool)) U)",
      {{"Bool", {"(select {A} {U})", "((_ is some) {P})", "(< n 2)"}},
       {"U", {"u", "v", "(it {P})", "(g {A})"}},
       {"P", {"p", "(as none (P U))", "(some {U})", "(f {U} {B})"}},
       {"A", {"a", "((as const (Array U Bool)) true)", "(store {A} {U} {Bool})"}},
       {"B", {"b", "(store {B} {Bool} {Int})"}},
       {"Int", {"n", "1", "(select {B} {Bool})", "(mod {Int} 0)"}}});
  int models = 0;
  for (int seed = 0; seed < 25; ++seed) {
    Random random(static_cast<std::uint64_t>(seed));
    std::string script;
    std::istringstream commands(grammar.dialogue(random, 40, 3));
    for (std::string command; std::getline(commands, command);) {
      script += command + '\n';
      if (!contains(command, "(check-sat")) continue;
      script +=
          "(get-model) (get-value (" + grammar.term(random, pick(random, {"U", "P", "A", "B", "Int"}), 3) + "))\n";
    }
    const Run result = run({program("probant"), "--check-sorts", "1"}, script);
    INFO(script << result.out << result.err);
    REQUIRE((result.code == 0 || result.code == 1));
    std::istringstream replies(result.out);
    for (std::string line; std::getline(replies, line);) {
      if (line.starts_with("(error")) REQUIRE(contains(line, "the last answer was unsat"));
      models += line == "(" ? 1 : 0;
    }
  }
  CHECK(models > 80);
}

}  // namespace probant::test
