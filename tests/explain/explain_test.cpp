// `probant explain`, as its users run it.
#include <map>
#include <sstream>

#include "tests/support/catch.hpp"
#include "tests/support/programs.hpp"

namespace probant::test {

namespace {

using Words = std::vector<std::string>;

Run explain(const std::string& name, const std::string& content, Words flags = {}) {
  const Scratch scratch;
  flags.insert(flags.begin(), {program("probant"), "explain", scratch.write(name, content)});
  return run(flags);
}

std::string example(const std::string& name) { return read_file(PROBANT_SOURCE_DIR "/examples/" + name); }

Words lines_of(const std::string& text) {
  Words lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

/// With single spaces, so that a test need not align columns.
std::string squeezed(const std::string& text) {
  std::string result;
  for (const char byte : text) {
    if (byte != ' ' || (!result.empty() && result.back() != ' ' && result.back() != '\n')) result += byte;
  }
  return result;
}

/// Adds up each table of inequalities anew. Returns how many there are.
int check_sums(const std::string& text) {
  int tables = 0;
  std::map<std::string, double> left;
  double right = 0;
  const auto number = [](const std::string& word) {
    const std::size_t slash = word.find('/');
    return std::stod(word) / (slash == std::string::npos ? 1 : std::stod(word.substr(slash + 1)));
  };
  for (const std::string& line : lines_of(text)) {
    std::istringstream words(line);
    std::string first;
    std::string word;
    words >> first >> word;
    if (first == "sum") {
      std::string relation;
      words >> relation >> word;
      for (const auto& [variable, coefficient] : left) CHECK(coefficient == 0);
      CHECK(std::abs(number(word) - right) < 1e-3);
      CHECK((relation == "<" ? number(word) <= 0 : number(word) < 0));
      left.clear();
      right = 0;
      ++tables;
    } else if (word == "*") {
      for (double sign = 1; words >> word && word[0] != '<';) {
        if (word[0] == '+' || word[0] == '-') sign = word[0] == '+' ? 1 : -1;
        if (word == "+" || word == "-") continue;
        const std::string monomial = word.substr(word[0] == '-' ? 1 : 0);
        left[monomial.substr(monomial.find('x'))] += number(first) * sign * (monomial[0] == 'x' ? 1 : number(monomial));
      }
      words >> word;
      right += number(first) * number(word);
    }
  }
  return tables;
}

}  // namespace

TEST_CASE("the guide shows what the program prints") {
  const std::string guide = squeezed(read_file(PROBANT_SOURCE_DIR "/docs/explain.md"));
  CHECK(contains(guide, squeezed(explain("sum.smt2", example("sum.smt2")).out)));
  const std::string bypass = squeezed(explain("bypass.smt2", example("bypass.smt2")).out);
  CHECK(contains(bypass, "= after(target) line 15\n"));
  CHECK(contains(bypass, "but alu(forwarded, operand) != alu(after(source), operand) line 19\n"));
  CHECK(contains(bypass, "forwarded stands for if target = source then result else before(source)\n"));
}

TEST_CASE("floats are shown in decimal, and in a model exactly too") {
  const auto shown = [](const std::string& sort, const std::string& value) {
    const std::string out =
        explain("p.smt2", "(declare-const x " + sort + ") (assert (= x " + value + ")) (check-sat)").out;
    const std::size_t start = out.find("  x = ") + 6;
    return out.substr(start, out.find('\n', start) - start);
  };
  CHECK(shown("Float32", "((_ to_fp 8 24) RNE 0.1)") == "0.1 (0x1.99999ap-4)");
  CHECK(shown("Float64", "((_ to_fp 11 53) RNE (- 1200.0))") == "-1200.0 (-0x1.2cp+10)");
  CHECK(shown("Float64", "((_ to_fp 11 53) #x7fefffffffffffff)") ==
        "1.7976931348623157e+308 (0x1.fffffffffffffp+1023)");
  CHECK(shown("Float64", "((_ to_fp 11 53) #x0000000000000001)") == "5e-324 (0x1p-1074)");
  CHECK(shown("Float16", "((_ to_fp 5 11) RNE 0.001)") == "0.001 (0x1.064p-10)");
  CHECK(shown("Float16", "(_ -zero 5 11)") == "-0.0");
  CHECK(shown("Float16", "(_ -oo 5 11)") == "-inf");
  CHECK(shown("Float16", "(_ NaN 5 11)") == "NaN");
}

TEST_CASE("a refutation over floats is explained by their laws") {
  const std::string start =
      "(declare-const x Float32) (declare-const y Float32) (declare-const z Float32) (define-const a Float32 (fp #b0 "
      "#x7f (_ bv0 23)))";
  const Run ranges =
      explain("p.smt2", start + "(assert (fp.leq x a)) (assert (fp.leq (fp.add RNE a a) x)) (check-sat)");
  CHECK(contains(ranges.out, "the ranges of the floats leave no value"));
  CHECK(contains(ranges.out, "fp.leq(x, 1.0)"));
  for (const char* claim : {"(fp.lt x y) (fp.lt y z) (fp.lt z x)",
                            "(fp.isNormal x) (fp.isNormal y) (fp.lt x y) (< (fp.to_real y) (fp.to_real x))"}) {
    const Run result = explain("p.smt2", start + "(assert (and " + claim + ")) (check-sat)");
    INFO(result.out << result.err);
    CHECK(result.code == 0);
    CHECK(contains(result.out, "float"));
    CHECK_FALSE(contains(result.out, "quantifier"));
  }
}

TEST_CASE("on random problems z3 finds the core minimal, and each sum adds up") {
  for (const std::string kind : {"uf", "lra", "lia"}) {
    const std::string script =
        run({program("probant"), "generate", kind, "--answer", "unsat", "--size", "4", "--seed", "3"}).out;
    const Run result = explain("p.smt2", script, {"--limit", "0"});
    REQUIRE(contains(result.out, "A minimal core"));
    REQUIRE(contains(result.out, "\nWhy:\n"));
    CHECK((check_sums(result.out) > 0) == (kind != "uf"));
    Words core;
    for (const std::string& line : lines_of(result.out)) {
      if (line.starts_with("  line ")) core.push_back(lines_of(script).at(std::stoul(line.substr(7)) - 1));
    }
    std::string queries = script.substr(script.find("(declare"), script.find("(assert") - script.find("(declare"));
    std::string expected;
    for (std::size_t dropped = 0; dropped <= core.size(); ++dropped) {
      queries += "(push)";
      for (std::size_t i = 0; i < core.size(); ++i) queries += i == dropped ? "" : core[i];
      queries += "(check-sat)(pop)\n";
      expected += dropped < core.size() ? "sat\n" : "unsat\n";
    }
    CHECK(run({"z3", "-in"}, queries).out == expected);
  }
}

TEST_CASE("each format, theory and kind of part is told in the input's own names and lines") {
  struct Case {
    std::string name;
    std::string input;
    Words expected;
  };
  const Case cases[] = {
      {"p.cnf", "p cnf 1 2\n1 0\n-1 0\x1Ajunk", {"line 2 1 0\nline 3 -1 0\n"}},
      {"p.cnf", "c lines end with a carriage return\rp cnf 1 2\r1 0\r-1 0\r", {"line 1a 1 0\nline 1b -1 0\n"}},
      {"p.smt2",
       "(set-logic UFLRA)(declare-sort-parameter A)(declare-fun p (A) Bool)(assert (p 1))(assert (not (p "
       "1.0)))(check-sat)",
       {"A minimal core, 2 of 2"}},

      {"p.smt2",
       "(declare-const x Int)(declare-const p Bool)\n(assert (let ((y (* 2 x))) (and p\n(> y 0))))\n"
       "(assert (! (not (=> (not (not p))\n(>= x 1))) :named goal))(check-sat)(get-model)",
       {"2 of 4 conjuncts", "line 3 2*x > 0\nline 5 (goal) (not (>= x 1))\n",
        "1 * -x <= -1 line 3: 2*x > 0, in integers"}},
      {"p.smt2",
       "(declare-const p Bool)(declare-const q Bool)\n(assert (! (and p q) :named both))\n(assert (not "
       "both))(check-sat)",
       {"line 2 (both)", "line 3 (not both)"}},
      {"p.smt2",
       "(declare-fun |let| (Bool Bool) Bool)(assert (|let| true false))\n(assert (not (|let| true false)))(check-sat)",
       {"2 of 2 assertions"}},
      {"p.smt2",
       "(set-option :global-declarations true)(push)(declare-const x Int)(assert (! (> x 0) :named up))(pop)\n"
       "(assert (< x 0))(check-sat)\n(check-sat-assuming (true\nup))",
       {"Query 1, line 2: sat", "Query 2, line 3: unsat", "line 2 (< x 0)\nline 4 up, assumed\n"}},
      {"p.smt2",
       "(declare-const a (Array Int Int))(declare-const i Int)\n(assert (distinct (store a i (select a i)) "
       "a))(check-sat)",
       {"as an array holds what was just stored in it", "index#1 is where"}},
      {"p.smt2",
       "(declare-datatype L ((nil) (cons (hd Int) (tl L))))(declare-const l L)\n(assert (= l (cons 1 l)))(check-sat)",
       {"as no value is a part of itself"}},
      {"p.smt2",
       "(declare-const v (_ BitVec 8))\n(assert (bvult (bvmul v v) #x01))\n(assert (= v (bvor v #x01)))(check-sat)",
       {"2 of 2 assertions", "bit-vector operations, taken bit by bit"}},
      {"p.smt2",
       "(declare-fun id (par (A) (A) A))\n(assert (par (A) (forall ((z A)) (= (id z) z))))\n(assert (> (id 1) "
       "1))(check-sat)",
       {"It is not proven that each", "by taking A := Int", "z := 1"}},
      {"p.smt2",
       "(define-fun-rec f ((n Int)) Int (ite (<= n 0) 0 (f (- n 1))))\n(assert (> (f 0) 0))(check-sat)",
       {"the definition of f"}},
      {"p.cnf",
       "c\np cnf 3 4\n1\n2 0 c a comment\n3 0 -1 0\n-2",
       {"3 of 4 clauses", "line 3 1 2 0\nline 5 -1 0\nline 6 -2\n", "x1 or x2 line 3"}},
      {"p.smt2",
       "(declare-const v (_ BitVec 8))(assert (= (bvmul v #x03) #x21))(assert (bvult v (bvmul v v)))(check-sat)",
       {"v = #x0b\n"}},
      {"p.cnf", "p cnf 2 2\n1 0 -2 0\n", {"true literals:\n1 -2\n"}},
      {"p.cnfuf", "p cnf 1 1\n1 = 2\n3 = 4\nf(1) <> f(2)\n", {"line 2 1 = 2\nline 4 f(1) != f(2)\n", "f(1) = f(2) as"}},
      {"p.infix", "2a >= 3 and\nb = 7 and\n3a < 4\n", {"line 1", "2*a >= 3", "sum 0 < -1/6"}},
      {"p.p",
       "fof(men, axiom, ![X]: (man(X) => mortal(X))).\nfof(idle, axiom, q).\nfof(him, axiom, man('Socrates I')).\n"
       "fof(goal, conjecture, mortal('Socrates I')).",
       {"the conjecture follows", "line 1 (men) forall X: man(X) -> mortal(X)\nline 3 (him)",
        "by taking X := 'Socrates I'"}},
      {"p.smt2",
       "(declare-fun f (Int) Real)(declare-const m (Array Int Bool))(declare-const u Int)\n"
       "(assert (and (= (* 3 (f 2)) (- 1)) (= m (store ((as const (Array Int Bool)) false) 4 true)) (= (div 1 0) "
       "6)))(check-sat)",
       {"sat, verified",
        "f(2) = -1/3\nf(...) = 0 elsewhere\nm = [4 := true, else false]\nu = 0\ndiv(1, 0) = 6, which"}},
  };
  for (const Case& each : cases) {
    const Run result = explain(each.name, each.input);
    CAPTURE(each.input, result.out, result.err);
    CHECK(result.code == 0);
    for (const std::string& part : each.expected) CHECK(contains(squeezed(result.out), part));
  }
}

TEST_CASE("the output stays bounded") {
  std::string shared =
      "(declare-fun g (Int Int) Int)(declare-const t0 Int)(declare-const u Int)(assert (= t0 u))\n(assert ";
  constexpr int kDepth = 500;
  for (int i = 1; i <= kDepth; ++i) shared += "(let ((t0 (g t0 t0)) (u (g u u))) ";
  const Run deep = explain("p.smt2", shared + "(distinct t0 u)" + std::string(kDepth, ')') + ")(check-sat)");
  CHECK(contains(deep.out, "Contradiction, by these equalities"));
  CHECK(deep.out.size() < 12'000);

  const std::string pigeons = example("pigeons.cnf");
  const Run cut = explain("p.cnf", pigeons, {"--limit", "5"});
  CHECK(contains(cut.out, "... and 4 more; --limit 0 shows all\n\nWhy:\n"));
  CHECK(!contains(cut.out, "6. "));
  CHECK(contains(explain("p.cnf", pigeons, {"--limit", "1"}).out, "steps to tell; --limit 0 shows them"));
  CHECK(explain("p.cnf", pigeons, {"--limit", "5", "--dot"}).code == 1);
}

TEST_CASE("the graph has an edge for each citation, and names stay text") {
  const std::string script =
      "(declare-const |a\"\\N&lt;| Real)\n(assert (> |a\"\\N&lt;| 1))\n(assert (< |a\"\\N&lt;| 0))(check-sat)";
  const Run result = explain("p.smt2", script, {"--dot"});
  CHECK(result.out.starts_with("digraph refutation {\n"));
  CHECK(contains(result.out, R"(line 2\l(> |a\"\\N&amp;lt;| 1)\l")"));
  CHECK(contains(result.out, "n0 -> n2;"));
  CHECK(contains(result.out, "n1 -> n2;"));
}

TEST_CASE("what cannot be explained is an error") {
  const Run unknown = explain("p.smt2", "(get-info :name)\n (assert y)(check-sat)");
  CHECK(unknown.code == 1);
  CHECK(lines_of(unknown.err).size() == 1);
  CHECK(contains(unknown.err, "p.smt2:2:10: unknown symbol 'y'"));
  CHECK(contains(explain("p.smt2", "\n(assert (not true)").err, "p.smt2:2:1: this '(' is never closed"));
  CHECK(contains(explain("p.smt2", "(assert true)").err, "has no check-sat"));
  CHECK(contains(explain("p.smt2", "(check-sat)", {"--query", "2"}).err, "has only 1 query"));
  CHECK(contains(explain("p.smt2", "(check-sat)", {"--dot"}).err, "no refutation to draw"));

  const Scratch alone;
  REQUIRE(run({"cp", program("probant"), alone.path("probant")}).code == 0);
  const Run unchecked = run({alone.path("probant"), "explain", "-e", "a < a"});
  CHECK(unchecked.code == 3);
  CHECK(unchecked.out.empty());
}

}  // namespace probant::test
