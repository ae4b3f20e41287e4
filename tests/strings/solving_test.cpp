// Strings through both programs: against z3 and cvc5, with the other theories, and technique by technique.
#include <cstdlib>
#include <map>
#include <sstream>

#include "tests/support/programs.hpp"
#include "tests/support/trials.hpp"

namespace probant::test {
namespace {

const std::string kStrings =
    "(declare-const x String) (declare-const y String) (declare-const z String) (declare-const w String)"
    "(declare-const i Int) (declare-const p Bool) (declare-fun f (String) String)";
const std::vector<std::string> kFewSteps = {"--steps=30000"};

/// It lacks `ite` and `=` on regular expressions, which cvc5 refuses.
Grammar string_grammar(const Operators& more, const std::string& declarations = "") {
  Operators all = {
      {"Bool", {"p", "(= {S} {S})", "(not {Bool})", "(or {Bool} {Bool})", "(<= {Int} {Int})", "(= {Int} {Int})"}},
      {"S", {"x", "y", "z", "x", "y", "\"\"", "\"a\"", "\"ab\"", "\"01\"", "(str.++ {S} {S})", "(ite {Bool} {S} {S})"}},
      {"Int", {"i", "0", "1", "2", "(- 1)", "(str.len {S})", "(+ {Int} {Int})"}}};
  all.insert(all.end(), more.begin(), more.end());
  std::vector<Production> productions;
  for (const auto& [sort, patterns] : all) {
    for (const std::string& pattern : patterns) productions.push_back({sort, pattern});
  }
  return {"(set-logic ALL)" + kStrings + declarations, productions};
}

const Operators kFunctions = {{"Bool",
                               {"(str.contains {S} {S})", "(str.prefixof {S} {S})", "(str.suffixof {S} {S})",
                                "(str.< {S} {S})", "(str.<= {S} {S})"}},
                              {"S",
                               {"(str.substr {S} {Int} {Int})", "(str.at {S} {Int})", "(str.replace {S} {S} {S})",
                                "(str.from_int {Int})", "(f {S})"}},
                              {"Int", {"(str.indexof {S} {S} {Int})", "(str.to_int {S})"}}};
const Operators kMemberships = {{"Bool", {"(str.in_re {S} {R})", "(str.in_re x {R})", "(str.in_re y {R})"}},
                                {"R",
                                 {"(str.to_re \"a\")", "(str.to_re \"ab\")", "re.allchar", "(re.range \"0\" \"a\")",
                                  "(re.++ {R} {R})", "(re.union {R} {R})", "(re.inter {R} {R})", "(re.comp {R})",
                                  "(re.* {R})", "(re.opt {R})", "((_ re.loop 2 3) {R})"}}};

std::vector<std::string> answers_of(const std::vector<std::string>& peer, const std::string& scripts) {
  std::istringstream printed(run(peer, scripts).out);
  std::vector<std::string> answers;
  for (std::string line; std::getline(printed, line);) answers.push_back(line);
  return answers;
}

/// Either peer alone is wrong now and then, so an answer is compared where the two agree.
void compare_with_peers(const Grammar& original, int assertions) {
  const char* rounds = std::getenv("PROBANT_TEST_ROUNDS");
  const std::size_t count = std::size_t{40} * (rounds != nullptr ? std::stoi(rounds) : 1);
  std::vector<std::string> scripts;
  std::string joined;
  for (std::size_t seed = 0; seed < count; ++seed) {
    Random random(seed);
    Grammar grammar = original;  // which has made no term yet
    std::string script = "(set-logic ALL)" + kStrings;
    for (int left = assertions; left > 0; --left) script += "(assert " + grammar.term(random, "Bool", 3) + ")\n";
    scripts.push_back(script + "(check-sat)\n");
    joined += scripts.back() + "(reset)\n";
  }
  const std::vector<std::string> first = answers_of({"z3", "-in", "-t:1000"}, joined);
  const std::vector<std::string> second =
      answers_of({"cvc5", "--lang=smt2", "--strings-exp", "--rlimit-per=100000"}, joined);
  REQUIRE(first.size() == count);
  REQUIRE(second.size() == count);
  std::map<std::string, std::size_t> compared;
  for (std::size_t i = 0; i < count; ++i) {
    INFO(scripts[i]);
    const std::string answer = certified_answers(scripts[i], kFewSteps);
    if (answer == "unknown" || first[i] == "unknown" || first[i] != second[i]) continue;
    CHECK(answer == first[i]);
    ++compared[answer];
  }
  CHECK(compared["sat"] >= count / 8);
  CHECK(compared["unsat"] >= count / 8);
  CHECK(compared["sat"] + compared["unsat"] >= count * 3 / 4);
}

TEST_CASE("random word equations agree with z3 and cvc5") { compare_with_peers(string_grammar({}), 4); }
TEST_CASE("random functions on strings agree with z3 and cvc5") { compare_with_peers(string_grammar(kFunctions), 3); }
TEST_CASE("random memberships agree with z3 and cvc5") { compare_with_peers(string_grammar(kMemberships), 3); }

TEST_CASE("random dialogues with all operators on strings, and other theories, are certified") {
  const Operators rarer = {
      {"Bool", {"(str.is_digit {S})", "(= {R} {R})"}},
      {"S",
       {"(str.replace_all {S} {S} {S})", "(str.replace_re {S} {R} {S})", "(str.replace_re_all {S} {R} {S})",
        "(str.from_code {Int})", "(select {A} {S})", "(name {D})"}},
      {"Int", {"(str.to_code {S})", "(bv2nat v)"}},
      {"R", {"(str.to_re {S})", "(re.diff {R} {R})", "(re.+ {R})", "(re.loop {R} 2)", "(ite {Bool} {R} {R})"}},
      {"A", {"a", "(store {A} {S} {S})"}},
      {"D", {"d", "(entry {S})"}}};
  Operators all = kFunctions;
  for (const Operators& more : {kMemberships, rarer}) all.insert(all.end(), more.begin(), more.end());
  Grammar grammar = string_grammar(all,
                                   "(declare-const a (Array String String)) (declare-const v (_ BitVec 3))"
                                   "(declare-datatype D ((none) (entry (name String)))) (declare-const d D)");
  std::map<std::string, int> answers;
  const char* rounds = std::getenv("PROBANT_TEST_ROUNDS");
  for (int seed = 0; seed < 12 * (rounds != nullptr ? std::stoi(rounds) : 1); ++seed) {
    Random random(static_cast<std::uint64_t>(seed));
    std::istringstream printed(certified_answers(grammar.dialogue(random, 40, 3), kFewSteps));
    for (std::string answer; printed >> answer;) ++answers[answer];
  }
  CHECK(answers["sat"] > 4 * answers["unknown"]);
  CHECK(answers["unsat"] > 0);
}

std::string query(const std::string& formulas) { return kStrings + "(assert (and " + formulas + ")) (check-sat)"; }

TEST_CASE("each technique for strings refutes what it is for") {
  for (const auto& [formulas, name] : std::vector<std::pair<std::string, std::string>>{
           {R"((= (str.++ x "a") (str.++ "b" x)))", "rounds-with-clashes"},
           {R"((= (str.++ x "ab" x) (str.++ y "ba" y)))", "rounds-with-clashes"},
           {"(= (str.++ x y) (str.++ z w)) (= (str.len y) (str.len w)) (< (str.to_int x) (str.to_int z))",
            "rounds-with-cancelled-parts"},
           {R"((str.in_re x (re.* (str.to_re "aa"))) (= (str.len x) (+ i i 1)))", "rounds-with-failed-memberships"},
           {"(str.< x y) (str.< y z) (str.<= z x)", "rounds-with-wrong-values"},
           {"(= x (str.++ y z)) (str.contains z w) (not (str.contains x w))", "rounds-with-wrong-values"}}) {
    INFO(formulas);
    CHECK(certified_answers(query(formulas)) == "unsat");
    CHECK(counter(query(formulas), "strings." + name) > 0);
  }
}

TEST_CASE("a long loop or a complement builds no automaton") {
  const std::string far = R"((re.++ re.all (str.to_re "a") ((_ re.^ 30) re.allchar)))";
  for (const std::string& formula : {std::string(R"((str.in_re x ((_ re.loop 1 1000000000) (re.range "a" "c"))))"),
                                     "(str.in_re x (re.comp " + far + ")) (> (str.len x) 40)"}) {
    CHECK(certified_answers(query(formula)) == "sat");
    CHECK(counter(query(formula), "strings.states") < 5000);
  }
  CHECK(certified_answers(query(R"((str.in_re x ((_ re.^ 10000) (re.range "a" "c"))))")) == "sat");
}

TEST_CASE("a string that is too long is unknown, unless a shorter one will do") {
  const Run result = run({program("probant")}, query("(> (str.len x) 100000000)") + "(get-info :reason-unknown)");
  CHECK(contains(result.out, "more than 2^20 characters"));
  CHECK(certified_answers("(declare-const g Float32)" +
                          query("(= (str.len x) (to_int (fp.to_real g))) (not (fp.isInfinite g))"
                                "(fp.gt g ((_ to_fp 8 24) RNE 2.5))")) == "sat");
}

TEST_CASE("strings under quantifiers and in recursive definitions") {
  CHECK(certified_answers(query(R"((forall ((s String)) (= (f s) (str.++ s "a"))) (= (f x) x))")) == "unsat");
  CHECK(certified_answers(query("(forall ((s String)) (> (str.len s) 0))")) == "unsat");
  CHECK(certified_answers(query(R"((forall ((s String)) (=> (str.prefixof "a" s) (= (f s) "x"))) (= (f "b") "y"))")) ==
        "sat");
  CHECK(certified_answers(R"((define-fun-rec times ((n Int)) String (ite (<= n 0) "" (str.++ "ab" (times (- n 1))))))" +
                          query("(= (str.len (times i)) 6)")) == "sat");
}

TEST_CASE("the values of strings are printed with escapes, and cores name their assertions") {
  const Run result = run({program("probant")}, "(set-option :produce-unsat-cores true)" + kStrings + R"(
      (assert (! (= x (str.++ "q""\" (str.from_code 128512) "\u{a}")) :named A)) (push)
      (assert (! (= y "b") :named B)) (assert (! (str.in.re x (re.loop (str.to.re "b") 1)) :named C))
      (check-sat) (get-unsat-core) (pop) (check-sat) (get-value (x (str.len x))))");
  CHECK(result.out == "unsat\n(A C)\nsat\n((x \"q\"\"\\u{5c}\\u{1f600}\\u{a}\") ((str.len x) 5))\n");
}

TEST_CASE("a model with a loop, or with a definition by codes, is printed and confirmed") {
  const Run loop =
      run({program("probant")},
          R"((declare-const r RegLan) (assert (= r ((_ re.loop 1 2) (str.to_re "a")))) (check-sat) (get-model))");
  CHECK(contains(loop.out, R"(RegLan ((_ re.loop 1 2) (str.to_re "a"))))"));
  const Run codes = run({program("probant")}, R"((declare-fun g (String) Int)
      (assert (forall ((s String)) (= (g s) (str.to_code s)))) (check-sat) (get-model))");
  CHECK(codes.code == 0);
  CHECK(contains(codes.out, "(@code "));
}

TEST_CASE("faults in strings are reported with their place") {
  for (const auto& [formula, message] :
       std::vector<std::pair<std::string, std::string>>{{"(= x \"\xc3\xa9\")", "outside ASCII"},
                                                        {"(= x (_ char #x30000))", "a character from #x0 to #x2ffff"},
                                                        {"(str.in_re x (re.loop re.all))", "a loop is written"},
                                                        {"(str.in_re x (re.loop re.all 1 i))", "must be a numeral"},
                                                        {"(str.in_re x x)", "must have sort RegLan"}}) {
    const Run result = run({program("probant")}, kStrings + "\n(assert " + formula + ")");
    INFO(result.out);
    CHECK(contains(result.out, ":2:"));
    CHECK(contains(result.out, message));
  }
}

TEST_CASE("a string stays text in the gate's reports") {
  const Scratch scratch;
  const std::string goal =
      scratch.write("goal.smt2", R"((declare-const x String) (assert (= x "007<b>")) (check-sat))");
  run({program("probant"), "gate", goal, "--expect", "unsat", "--out", scratch.path("evidence"), "--json",
       scratch.path("json"), "--junit", scratch.path("junit"), "--html", scratch.path("html")});
  CHECK(contains(read_file(scratch.path("json")), R"(x = \"007<b>\")"));
  for (const char* report : {"junit", "html"})
    CHECK(contains(read_file(scratch.path(report)), "&quot;007&lt;b&gt;&quot;"));
}

TEST_CASE("explain writes strings and regular expressions with the usual signs") {
  const Scratch scratch;
  const std::string script = kStrings + R"((assert (str.in_re x (re.+ (re.union (re.range "0" "9") (str.to_re "ab")))))
      (assert (str.contains (str.++ x "a") "c")) (check-sat))";
  const std::string text = run({program("probant"), "explain", scratch.write("problem.smt2", script)}).out;
  INFO(text);
  CHECK(contains(text, R"(stands for (["0"-"9"] | "ab")+)"));
  CHECK(contains(text, R"(x ++ "a" contains "c")"));
}

}  // namespace
}  // namespace probant::test
