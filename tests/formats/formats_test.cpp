// TPTP, infix formulas and cnfuf, through the program as a user runs it.
#include <csignal>
#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"
#include "tests/support/programs.hpp"

namespace probant::test {

namespace {

using Table = std::vector<std::pair<std::string, std::string>>;

Run solve_text(const std::string& name, const std::string& text, std::vector<std::string> words = {}) {
  const Scratch scratch;
  words.insert(words.begin(), program("probant"));
  words.push_back(scratch.write(name, text));
  return run(words);
}

std::string szs(const std::string& status, const std::string& name = "x") {
  return "% SZS status " + status + " for " + name + "\n";
}

void check_statuses(const Table& table) {
  for (const auto& [text, status] : table) {
    INFO(text);
    const Run result = solve_text("x.p", text, {"--steps", "2000000"});
    CHECK(result.out + result.err == szs(status));
    CHECK(result.code == 0);
  }
}

/// Each formula is proved, and its negation is not.
void check_theorems(const std::string& dialect, const std::vector<std::string>& formulas,
                    const std::string& before = "") {
  const std::string start = before + dialect + "(goal, conjecture, ";
  for (const std::string& formula : formulas) {
    check_statuses({{std::string(start).append(formula).append(")."), "Theorem"},
                    {std::string(start).append("~(").append(formula).append("))."), "CounterSatisfiable"}});
  }
}

/// The second column is a part of the message, after the file's name.
void check_errors(const std::string& name, const Table& table, const std::string& out = "") {
  for (const auto& [text, message] : table) {
    const Run result = solve_text(name, text);
    INFO(text << '\n' << result.err);
    CHECK(result.code == 1);
    CHECK(result.out == out);
    CHECK(contains(result.err, name + message));
  }
}

std::string repeat(const std::string& piece, int count) {
  std::string text;
  for (int done = 0; done < count; ++done) text += piece;
  return text;
}

std::string replaced(const std::string& text, char old, const std::string& replacement) {
  std::string result;
  for (const char byte : text) result += byte == old ? replacement : std::string(1, byte);
  return result;
}

/// From Latin-1.
std::string utf16(const std::string& text, bool big_endian) {
  std::string result = big_endian ? "\xFE\xFF" : "\xFF\xFE";
  for (const char byte : text) result += big_endian ? std::string{'\0', byte} : std::string{byte, '\0'};
  return result;
}

}  // namespace

TEST_CASE("the status depends on whether there is a conjecture") {
  check_statuses({
      {"cnf(a, axiom, p(X) | ~q(X)). cnf(b, hypothesis, q(c)).", "Satisfiable"},
      {"cnf(a, axiom, p(X)). cnf(b, negated_conjecture, ~p(c)).", "Unsatisfiable"},
      {"fof(a, axiom, p). fof(g, conjecture, p).", "Theorem"},
      {"fof(g, question, ?[X]: p(X)). fof(a, lemma, p(c)).", "Theorem"},
      {"fof(a, axiom, p). fof(g, conjecture, p). fof(h, conjecture, q).", "CounterSatisfiable"},
      {"fof(a, axiom, p & q). fof(g, conjecture, p). fof(h, conjecture, q).", "Theorem"},
      {"cnf(a, axiom, p(c)). cnf(g, conjecture, p(X)).", "CounterSatisfiable"},
      {"tff(a, axiom, ![X: $int]: $greatereq($product(X, X), X) | p). tff(b, axiom, ~p).", "Satisfiable"},
      {"tff(u, type, u: $tType). tff(i, type, i: $int > u). tff(o, type, o: u > $int). tff(a, axiom, ![X: $int]: "
       "o(i(X)) = X).",
       "GaveUp"},
  });
  const std::string infinite = "cnf(a, axiom, s(X) != z). cnf(b, axiom, s(X) != s(Y) | X = Y).";
  CHECK(solve_text("x.p", infinite, {"--steps", "1000"}).out == szs("ResourceOut"));
  CHECK(solve_text("x.p", infinite, {"--timeout", "0.01"}).out == szs("Timeout"));
}

TEST_CASE("each connective of TPTP has its truth table") {
  const Table tables = {{"|", "0111"},   {"&", "0001"},   {"=>", "1101"}, {"<=", "1011"},
                        {"<=>", "1001"}, {"<~>", "0110"}, {"~|", "1000"}, {"~&", "1110"}};
  for (const auto& [sign, values] : tables) {
    std::string rows = "$true";
    for (std::size_t row = 0; row < 4; ++row) {
      rows.append(values[row] == '1' ? " & (" : " & ~(").append(row < 2 ? "$false " : "$true ").append(sign);
      rows += row % 2 == 0 ? " $false)" : " $true)";
    }
    check_theorems("fof", {rows});
  }
}

TEST_CASE("TPTP's formulas group and bind as the standard says") {
  check_theorems("fof", {
                            "(~ a = b) <=> (a != b)",
                            "(~ p & q) => q",
                            "(![X]: p(X) | q) <=> (q | ![Y]: p(Y))",
                            "(![X]: (p(X) & ?[X]: q(X) & r(X))) => r(c)",
                            "(![X, X]: p(X)) => p(c)",
                            "(![X, Y]: r(Y, X)) => r(a, b)",
                            "(?[Y]: ![X]: r(X, Y)) => ![X]: ?[Y]: r(X, Y)",
                            "[p, q] --> [r, q]",
                            "([] --> []) <=> $false",
                        });
}

TEST_CASE("TPTP's names") {
  check_theorems("fof", {"('cat' = cat) & (`Up = 'Up')", R"("a" != "b" & "a" = "a" & "\"" != "\\" & "|" != "_")",
                         "1 != 2 & 1/2 = 2/4 & 1.5 = 15e-1 & 1 != \"1\"", "$distinct(a, b, c) => a != c"});
  check_statuses({
      {"fof(g, conjecture, a != \"a\").", "CounterSatisfiable"},
      {"fof(g, conjecture, ![X]: X = 'X').", "CounterSatisfiable"},
      {"fof(g, conjecture, 'a|b' = 'a_b' | 'a|b' = 'a\\\\b').", "CounterSatisfiable"},
      {"fof(1, axiom, and(or, not) & ~true & false & ~let(ite) & distinct(a, a) & forall != exists).", "Satisfiable"},
      {"fof(a, axiom, p & ~p(p) & p(p(p), p) & p != p(p)).", "Satisfiable"},
      {"/* a * / comment */ fof('a b', axiom-x(y), p, file('f.p', a), [s:[1.5, \"]\"], $fof(p | ~q)]). % c",
       "Satisfiable"},
  });
}

TEST_CASE("typed TPTP") {
  const std::string types =
      "tff(t, type, t: $tType). tff(u, type, (u: $tType)). tff(f, type, f: (t * u) > t). tff(c, type, c: t)."
      "tff(d, type, ((d: u))). tff(p, type, p: (t > $o)). tff(c, type, c: t). tff(w, type, w: $o > t).";
  check_theorems("tff",
                 {"(![X: t]: p(X)) => p(f(c, d))", "![X]: (q(X) => q(X))", "$ite(p(c), c, f(c, d)) = c | ~p(c)",
                  "![B: $o]: (w(B) = w($true) | w(B) = w(c != c))", "$ite(r, r, ~r)"},
                 types);
  check_statuses(
      {{types + "tff(a, axiom, ![X: t]: X = c). tff(g, conjecture, ![X: u]: X = d).", "CounterSatisfiable"},
       {types + "tcf(a, axiom, ![X: t]: (p(X) | q)). tcf(b, axiom, ~q). tcf(c, axiom, ~p(c)).", "Unsatisfiable"}});
}

TEST_CASE("a type that is stated after a use is the type of that use") {
  const std::string uses = "tff(a, axiom, p). tff(b, axiom, ~q).";
  const std::string types = "tff(p, type, p: $o). tff(q, type, q: $o).";
  check_statuses({
      {uses + types + "tff(c, axiom, p = q).", "Unsatisfiable"},
      {types + uses + "tff(c, axiom, p = q).", "Unsatisfiable"},
      {"fof(a, axiom, r(c)). tff(r, type, r: $i > $o). tff(g, conjecture, r(c) = $true).", "Theorem"},
      {"fof(a, axiom, f(c) = c). tff(f, type, f: $i > $i). tff(g, conjecture, f(f(c)) = c).", "Theorem"},
  });
  check_errors("x.p",
               {{"tff(a, axiom, c = d). tff(c, type, c: $int).", ":1:36: 'c' was used with another type before"},
                {"fof(a, axiom, p & p = c). tff(p, type, p: $o).", ":1:40: 'p' was used with another type before"},
                {"tff(a, axiom, p). tff(p, type, p: $i > $o).", ":1:32: 'p' was used with another type before"},
                {"tff(a, axiom, p). tff(p, type, p: $o). tff(b, axiom, p(c)).", ":1:54: 'p' has arity 0, not 1"},
                {"tff(a, axiom, p). tff(p, type, p: $o). tff(q, type, p: $i).", ":1:53: 'p' is declared with another"},
                {"tff(a, axiom, c = c). tff(c, type, c: $i). fof(b, axiom, c).", ":1:58: 'c' has the type $i"},
                {uses + "tff(c, axiom, p = q).", ":1:51: 'p' stands both as a formula and as a term"},
                {uses + "fof(c, axiom, p = q).", ":1:51: 'p' stands both as a formula and as a term"},
                {"fof(a, axiom, p). tff(b, axiom, p). fof(c, axiom, p = q).", ":1:51: 'p' stands both"}},
               szs("TypeError"));
}

TEST_CASE("each role of TPTP is assumed, proved or refused") {
  const auto problem = [](const std::string& role) { return "fof(a, " + role + ", p). fof(g, conjecture, p)."; };
  for (const char* role : {"axiom", "hypothesis", "definition", "assumption", "lemma", "theorem", "corollary", "plain",
                           "negated_conjecture", "interpretation", "fi_domain", "fi_functors", "fi_predicates"}) {
    check_statuses({{problem(role), "Theorem"}});
  }
  for (const char* role : {"conjecture", "question"}) check_statuses({{problem(role), "CounterSatisfiable"}});
  for (const char* role : {"unknown", "'unknown'", "unknown-axiom"}) {
    check_errors("x.p", {{problem(role), ":1:8: the role 'unknown' does not say"}}, szs("SemanticError"));
  }
  check_statuses({{"fof(unknown, axiom, unknown, unknown).", "Satisfiable"},
                  {"fof(a, axiom, p(c)). fof(b, unknown, p(c)).", "Satisfiable"}});
  check_errors("x.p",
               {{"fof(a, axiom, ~p(c)). fof(b, unknown, p(c)).", ":1:30: the role 'unknown'"},
                {"fof(a, conjecture, p). fof(b, unknown, p).", ":1:31: the role 'unknown'"}},
               szs("SemanticError"));
}

TEST_CASE("TPTP has no other forms of numbers") {
  check_theorems("tff", {"010 = 10 & 1e3 = 1000.0 & 0000000000000000000000010 = 10"});
  for (const std::string number : {"1_000", "0x10", "0b1", "1.5.2", "1,000", "1.", ".5", "1e", "1/2/3", "1/-2", "2x"}) {
    const Run result = solve_text("x.p", "tff(a, axiom, (1 = " + number + ")).");
    INFO(number);
    CHECK((result.code == 1 && result.out == szs("SyntaxError")));
  }
}

TEST_CASE("TPTP's arithmetic") {
  check_theorems(
      "tff",
      {"$sum(2, -3) = -1 & $difference(+2, 3) = $uminus(1) & $product(1/2, -2/3) = -1/3 & $abs(-1.5E1) = 15.0 & -0 = 0",
       "$less(1, 2) & ~$less(2, 2) & $lesseq(2, 2) & $greater(2.5, 2.0) & ~$greater(1, 1) & $greatereq(1/1, 2/2)",
       "$quotient(1.0, 4.0) = 0.25 & $quotient(1/2, 1/3) = 3/2 & $quotient(1, 2) = 1/2",
       "$floor(-1.5) = -2.0 & $ceiling(-3/2) = -1/1 & $ceiling(1.2) = 2.0 & $truncate(-1.7) = -1.0 & $floor(3) = 3",
       "$round(0.5) = 0.0 & $round(1.5) = 2.0 & $round(-2.5) = -2.0 & $round(-1.6) = -2.0 & $round(1.4) = 1.0",
       "$to_int(-1.5) = -2 & $to_rat(2) = 2/1 & $to_real(1/2) = 0.5 & $is_int(2.0) & ~$is_int(1/2) & $is_rat(0.1)"});
  // The dividend, the divisor, and then quotient and remainder for e, t and f.
  const int rows[][8] = {{7, 2, 3, 1, 3, 1, 3, 1},
                         {-7, 2, -4, 1, -3, -1, -4, 1},
                         {7, -2, -3, 1, -3, 1, -4, -1},
                         {-7, -2, 4, 1, 3, -1, 3, -1}};
  for (const char* suffix : {"", "/1", ".0"}) {
    std::string all = "$true";
    for (const auto& row : rows) {
      const auto number = [&](int column) { return std::to_string(row[column]) + suffix; };
      for (int column = 2; column < 8; ++column) {
        all.append(column % 2 == 0 ? " & $quotient_" : " & $remainder_").append(1, "etf"[column / 2 - 1]);
        all += "(" + number(0) + ", " + number(1) + ") = " + number(column);
      }
    }
    check_theorems("tff", {all});
  }
  check_statuses({
      {"tff(g, conjecture, ![X: $int]: ($less(0, X) => $lesseq(1, X))).", "Theorem"},
      {"tff(c, type, c: $rat). tff(g, conjecture, $less(0/1, c) => $lesseq(1/1, c)).", "CounterSatisfiable"},
      {"tff(g, conjecture, $quotient_f(1, 0) = $quotient_e(1, 0) | $remainder_t(1, 0) = 1).", "CounterSatisfiable"},
  });
}

TEST_CASE("faulty TPTP gets its place and its status") {
  check_errors("x.p",
               {{"fof(a, axiom,\n  p & q | r).", ":2:9: '|' after '&' needs parentheses"},
                {"fof(a, axiom, p => q => r).", ":1:22: '=>' after '=>'"},
                {"fof(a, axiom, a = b = c).", ":1:21: expected a connective or ')', not '='"},
                {"fof(a, axiom, p)", ":1:17: expected '.', but the input ends"},
                {"fof(a, axiom, p(a,)).", ":1:19: expected a formula or a term"},
                {"fof(a, axiom, p, [x).", ":1:20: expected ']'"},
                {"fof(a, axiom, 'p).\n'", ":1:15: the quote is not closed"},
                {"% nothing", ":1:10: expected a formula, but the input ends"},
                {"/* fof", ":1:1: a comment is never closed"},
                {"tff(a, axiom, 1/0 = 1/1).", ":1:15: a denominator cannot be 0"},
                {"tff(f, type, f: $i * $i).", ":1:24: expected '>'"},
                {std::string("f\0o\0f\0", 6), ":1:1: expected cnf"},
                {"fof(a, axiom, \xE9).", ":1:15: expected a formula or a term, not the byte 0xE9"}},
               szs("SyntaxError"));
  check_errors("x.p",
               {{"fof(a, axiom, ![X]: p(X) & q(X)).", ":1:30: no quantifier binds 'X'"},
                {"fof(a, conjectrue, p).", ":1:8: unknown role 'conjectrue'"}},
               szs("SemanticError"));
  check_errors("x.p",
               {{"tff(a, axiom, p(1)).", ":1:15: 'p' needs $i as argument 1, not $int"},
                {"tff(a, axiom, 1 = 1.0).", ":1:17: '=' needs $int as argument 2, not $real"},
                {"tff(a, axiom, $less(1, 1/1)).", ":1:15: '$less' takes two numbers of one type"},
                {"tff(a, axiom, $uminus).", ":1:15: '$uminus' takes one number"},
                {"tff(a, axiom, ![X: t]: p).", ":1:20: 't' is not declared as a type"},
                {"fof(a, axiom, ![X]: X).", ":1:21: 'X' has the type $i, but stands where a formula must"},
                {"tff(a, type, p: $i > $o). tff(b, axiom, p).", ":1:41: 'p' has arity 1, not 0"},
                {"tff(a, type, c: $i). tff(b, type, c: $int).", ":1:35: 'c' is declared with another type"}},
               szs("TypeError"));
  check_errors("x.p",
               {{"thf(a, axiom, p @ a).", ":1:1: higher-order"},
                {"tff(a, type, f: !>[A: $tType]: A).", ":1:17: '!>': polymorphic"},
                {"tff(a, type, list: $tType > $tType).", ":1:29: polymorphic"},
                {"tff(a, type, f: ($i > $i) > $i).", ":1:27: higher-order types"},
                {"tff(a, type, f: $i * ($i > $i)).", ":1:26: higher-order types"},
                {"tff(a, axiom, $let(c: $i, c := d, p(c))).", ":1:15: '$let'"},
                {"tff(a, axiom, p([a, b])).", ":1:17: tuples"},
                {"tff(a, logic, $modal == []).", ":1:8: non-classical"},
                {"fof(a, axiom, $less(1, 2)).", ":1:15: '$less' is not supported in an untyped formula"},
                {"tff(a, axiom, ![X: $real]: $is_rat(X)).", ":1:28: '$is_rat' of a $real"},
                {"tff(a, axiom, ![X: $rat]: $to_real(X) != 0.5).", ":1:27: variables of $rat"},
                {"tff(a, axiom, 1e99999999999 = 1.0).", ":1:15: the exponent"}},
               szs("Inappropriate"));
}

TEST_CASE("includes") {
  const Scratch scratch;
  std::filesystem::create_directories(scratch.path("library/Axioms"));
  scratch.write("library/Axioms/a.ax", "fof(p, axiom, p). fof(2, axiom, q). include('b.ax').");
  scratch.write("library/Axioms/b.ax", "fof('r', axiom, r). fof(s, axiom, s).");
  const auto solve = [&](const std::string& text) {
    return run({"env", "TPTP=" + scratch.path("library"), program("probant"), scratch.write("x.p", text)});
  };
  const auto fails = [&](const std::string& text, const std::string& message) {
    const Run result = solve(text);
    INFO(result.err);
    CHECK((result.code == 1 && result.out == szs("InputError") && contains(result.err, message)));
  };
  CHECK(solve("include('Axioms/a.ax'). include('Axioms/a.ax', *). fof(g, conjecture, p & q & s).").out ==
        szs("Theorem"));
  CHECK(solve("include('Axioms/a.ax', [2, r]). fof(g, conjecture, q & r).").out == szs("Theorem"));
  CHECK(solve("include('Axioms/a.ax', [2, r]). fof(g, conjecture, p | s).").out == szs("CounterSatisfiable"));
  fails("include('Axioms/a.ax', [p, t]).", "x.p:1:28: " + scratch.path("library/Axioms/a.ax") + " has no formula 't'");
  scratch.write("twice.ax", "fof(p, axiom, p). fof(q, axiom, q).\nfof('p', axiom, ~p).");
  scratch.write("nested.ax", "fof(r, axiom, ~r). include('Axioms/b.ax').");
  fails("include('twice.ax', [p]).", "twice.ax:2:5: an include selects 'p', and this is the second formula");
  fails("include('nested.ax', [r]).", "b.ax:1:5: an include selects 'r', and this is the second formula");
  CHECK(solve("include('twice.ax', [q, q]). include('twice.ax', [q]). fof(q, conjecture, q).").out == szs("Theorem"));
  CHECK(solve("include('twice.ax').").out == szs("Unsatisfiable"));
  fails("include('none.ax').", "x.p:1:9: cannot find 'none.ax'");
  scratch.write("loop.ax", "\ninclude('./x.p').");
  fails("include('loop.ax').", "loop.ax:2:9: the includes form a cycle");

  std::filesystem::create_directories(scratch.path("Axioms"));
  const std::string beside = scratch.write("Axioms/a.ax", "fof(p, axiom, ~p).");
  CHECK(solve("include('Axioms/a.ax'). fof(g, conjecture, ~p).").out == szs("Theorem"));
  CHECK(run({program("probant"), scratch.path("x.p"), "--proof", beside}).code == 2);
  CHECK(run({program("probant"), "convert", scratch.path("x.p"), "-o", beside}).code == 2);
  scratch.write("bad.ax", "fof(a, axiom, &).");
  CHECK(contains(solve("include('bad.ax').").err, "bad.ax:1:15: expected"));

  for (int level = 0; level <= 64; ++level) {
    const std::string next = std::to_string(level + 1);
    scratch.write("once" + std::to_string(level), level == 64 ? "" : "include('once" + next + "').");
    scratch.write("twice" + std::to_string(level), level == 64 ? "" : repeat("include('twice" + next + "').", 2));
  }
  CHECK(solve("include('once1').").out == szs("Satisfiable"));
  fails("include('once0').", "nest more than 64 deep");
  fails("include('twice1').", "more than 10000 includes");
}

TEST_CASE("a kept certificate is that of the converted script") {
  const Scratch scratch;
  const Table problems = {{"a.p", "fof(a, axiom, ![X]: p(X)). fof(g, conjecture, p(c))."},
                          {"a.infix", "x < y and y < x"},
                          {"a.cnfuf", "1 = 2\nf(1) <> f(2)"}};
  for (const auto& [name, text] : problems) {
    const std::string path = scratch.write(name, text);
    CHECK(run({program("probant"), path, "--expect", "sat"}).code == 4);
    CHECK(run({program("probant"), path, "--proof-format", "lrat"}).code == 2);
    CHECK(run({program("probant"), path, "--expect", "unsat", "--proof", scratch.path("proof")}).code == 0);
    CHECK(run({program("probant"), "convert", path, "-o", scratch.path("script")}).code == 0);
    CHECK(run({program("probant-check"), scratch.path("script"), scratch.path("proof")}).out == "verified unsat\n");
  }
  CHECK(certified_answers(solve_text("a.cnf", "p cnf 2 3\n1 -2 0\n2 0\n-1 0\n", {"convert"}).out) == "unsat");
  CHECK(certified_answers(solve_text("a.cnf", "p cnf 2 2\n1 -2 0\n2 0\n", {"convert"}).out) == "sat");
}

TEST_CASE("infix formulas have exact values in their own names") {
  const Table table = {
      {"3x = 1 and y = -2.50 and z = .5y", "sat\nx = 1/3\ny = -5/2\nz = -5/4\n"},
      {"x = 10 - 3 - 2 + 1 and y = 12 / 3 / 2 * 5 and z = 2 + 3 * -4", "sat\nx = 6\ny = 10\nz = -10\n"},
      {"x = 2(1 + 2)(4) and y = 1/2x and -z - -1 = x", "sat\nx = 24\ny = 12\nz = -23\n"},
      {"0 < 2n <= 3; int n", "sat\nn = 1\n"},
      {"int n; n/2 = 0.5", "sat\nn = 1\n"},
      {"int n; 2n = 1", "unsat\n"},
      {"bool p, q; p xor q; not p = q; p", "sat\np = true\nq = false\n"},
      {"x <> 1 and x != 2 and (x = 1 or x == 2 OR x = 007)", "sat\nx = 7\n"},
      {"α ≥ 2 ∧ ¬(α > 2) ∧ (α ≠ 2 ∨ mod' = 3 × α − 1 ÷ 2)", "sat\nα = 2\nmod' = 11/2\n"},
      {"div = 1 and let = div + ite and ite = 1", "sat\ndiv = 1\nlet = 2\nite = 1\n"},
      {"x<-1 and x>-1", "unsat\n"},
      {"x = 1 +\n 2 # three\n and (y\n = x)\n-y = z", "sat\nx = 3\ny = 3\nz = -3\n"},
      {"true or true and false", "sat\n"},
      {"not false and false", "unsat\n"},
      {"false -> false -> false", "sat\n"},
      {"true or true -> false", "unsat\n"},
      {"false -> true <-> false", "unsat\n"},
      {"false <-> false <-> true", "sat\n"},
  };
  for (const auto& [formula, answer] : table) {
    INFO(formula);
    const Run result = run({program("probant"), "-e", formula});
    CHECK(result.out + result.err == answer);
  }
  CHECK(run({program("probant"), "-e", "-x = 1"}).out == "sat\nx = -1\n");
  CHECK(run({program("probant"), "-e", "x = 1", "a.infix"}).code == 2);
  check_errors("x.infix", {{"# nothing", ":1:10: expected a formula"},
                           {"(x = 1", ":1:7: expected an operator or ')'"},
                           {"x = 1)", ":1:6: expected an operator, not ')'"},
                           {"x = 2 3", ":1:7: expected an operator"},
                           {"x = 1,5", ":1:6: expected an operator"},
                           {"x + 1", ":1:1: expected a formula, not a number"},
                           {"x > 0 and p", ":1:11: expected a formula, not a number; to make 'p' Boolean"},
                           {"bool p\np + 1 = 2", ":2:1: expected a number"},
                           {"f(x) = 1", ":1:1: 'f' looks like a function"},
                           {"x = 2e3", ":1:5: '2e3' could be a power of ten or a product"},
                           {"int n\nreal n", ":2:6: 'n' is declared with another sort"},
                           {"int n m", ":1:7: expected ','"}});
}

TEST_CASE("numbers in other notations are not read as products") {
  check_errors("x.infix", {{"x = 1_000", ":1:5: '1_000' could be a number with grouped digits or a product"},
                           {"x = 0.000_1", ":1:5: '0.000_1' could be a number with grouped digits"},
                           {"x = 0x10", ":1:5: '0x10' could be hexadecimal or a product"},
                           {"x = 0XfF", ":1:5: '0XfF' could be hexadecimal"},
                           {"x = 0x_1", ":1:5: '0x_1' could be hexadecimal"},
                           {"x = 0b1", ":1:5: '0b1' could be binary"},
                           {"x = 0o17", ":1:5: '0o17' could be octal"},
                           {"x = 1e3", ":1:5: '1e3' could be a power of ten"},
                           {"x = 1.5E+3", ":1:5: '1.5E' could be a power of ten"},
                           {"x = 1e-3", ":1:5: '1e' could be a power of ten"},
                           {"x = 1e−3", ":1:5: '1e' could be a power of ten"},
                           {"x = 1.5.2", ":1:8: expected an operator"},
                           {"x = 1,000", ":1:6: expected an operator"},
                           {"x = 1 000", ":1:7: expected an operator"},
                           {"x = 1'000", ":1:6: expected an operator"},
                           {"x = 1.e3", ":1:6: expected an operator"}});
}

TEST_CASE("functions and operators that infix lacks are not read as products") {
  const std::string either = "' looks like a function or an operator that this format lacks";
  check_errors("x.infix", {{"cos (x) = 2", ":1:1: 'cos" + either},
                           {"y = 2 Cos x", ":1:7: 'Cos" + either},
                           {"sin x = sin", ":1:1: 'sin" + either},
                           {"erf (x + 1) = 2", ":1:1: 'erf" + either},
                           {"log2 x = 2", ":1:1: 'log2" + either},
                           {"a choose b = 2", ":1:3: 'choose" + either},
                           {"forall x (x > 0)", ":1:1: 'forall" + either},
                           {"integer n > 0", ":1:1: 'integer" + either},
                           {"f (x + 1) = 2", ":1:1: 'f" + either},
                           {"u (x) = 2", ":1:1: 'u" + either},
                           {"a mod b = 2", ":1:3: 'mod' looks like an operator that this format lacks"},
                           {"7 div -2 = a", ":1:3: 'div' looks like an operator"},
                           {"mod = 1 and (a) mod b = 2", ":1:17: 'mod' looks like an operator"},
                           {"x > 0 implies\ny > 0", ":1:7: 'implies' looks like an operator"},
                           {"abs -x = 2", ":1:1: 'abs' looks like a function that this format lacks"},
                           {"(x > 0\n y > 0)", ":2:2: expected an operator between two lines"},
                           {"real f; f(x) = 1", ":1:9: 'f' looks like a function"},
                           {"u (", ":1:4: expected a number"},
                           {"x^2 = 4", ":1:2: expected an operator"},
                           {"x\u02C62 = 4", ":1:2: expected an operator"},
                           {"x² = 4", ":1:2: expected an operator"},
                           {"x % 2 = 1", ":1:3: expected an operator"},
                           {"x =\u0338 y", ":1:4: expected a number"}});
}

TEST_CASE("products need no sign where nothing else could be meant") {
  // Each line fixes its variables, so the product has this value in every model.
  const Table table = {
      {"x = 3; y = 4; z = 2x + 2(x + y) + x y + (x)(y) + (x + 1) y", "60"},
      {"x = 3; y = 4; z = x (y) + x (y + 1)", "27"},
      {"x1 = 3; x = 5; b2 = 1; z = 2x1 + 0x + 0b2 + 10x1 + 0 x1", "36"},
      {"e = 3; z = 2e + 2e - 1 + 2e-e", "14"},
      {"width = 3; height = 4; z = width height + 2 width (height + 1)", "42"},
      {"real mod, cos; mod = 2; cos = 3; z = 5 mod cos + cos (mod) + cos -1", "38"},
      {"sign = 3; z = 2 sign - 1 + sign-1", "7"},
      {"f = 2; e\u0301 = 3; z = f (e\u0301 + 1)", "8"},
      {"2a (1 + 2) = 12; z = 2a (3 - 1)", "8"},
      {"α_1 (1 + 2) = 6; z = α_1 (3 - 1)", "4"},
  };
  for (const auto& [formulas, value] : table) {
    INFO(formulas);
    CHECK(solve_text("x.infix", formulas).out.starts_with("sat\n"));
    CHECK(solve_text("x.infix", std::string(formulas).append("; z != ").append(value)).out == "unsat\n");
  }
  CHECK(solve_text("x.infix", "m g h = 1 and h = 0").out == "unsat\n");
}

TEST_CASE("cnfuf") {
  const Table table = {
      {"p cnf 0 0\n1 = 2  2=3\n1 <> 3", "Satisfiable\n"},
      {"c a remark (1)\np cnf 99999999999999999999 1\n01=2\nc\ncons ( 1 , c(2) ) != cons(2,c(1))", "Not satisfiable\n"},
      {"p(1) = 1\nc(1) = p(1)\nc(c(1)) <> 1", "Not satisfiable\n"},
      {"c =====\nc (1) a remark\nc (a = b\nc 1 = 1\ncomment: 1 = 1\n1 <> 2", "Satisfiable\n"},
      {"and(1) <> and(1, 1) 1<>1", "Satisfiable\n"},
  };
  for (const auto& [text, answer] : table) CHECK(solve_text("x.cnfuf", text).out == answer);
  check_errors("x.cnfuf", {{"p cnf 2 1\n1 = 2 0", ":2:7: constants count from 1"},
                           {"1 =\n2", ":1:4: expected a positive integer or a function, but the line ends"},
                           {"1 = a", ":1:6: expected '('"},
                           {"f(1 2) = 1", ":1:5: expected ',' or ')'"},
                           {"", ":1:1: expected a header or a clause"},
                           {"1 = 1\nc (f(1)) <> 2", ":2:1: this could be a comment or a clause"},
                           {"1 = 1\nc1 != c1", ":2:1: this could be a comment or a clause"},
                           {"1 = 1\nc = 1", ":2:1: this could be a comment or a clause"},
                           {"1 = 2f(1) = 3", ":1:6: expected a space or a sign after a constant"},
                           {"1 = 1_000", ":1:6: expected a space or a sign after a constant"},
                           {"1 2", ":1:3: expected '=', '<>' or '!='"},
                           {"p cnf 1", ":1:8: expected the number of clauses"},
                           {"1 = 1\np cnf 1 1", ":2:1: the header stands once"}});
}

TEST_CASE("files as people save them give the same answer") {
  struct Sample {
    std::string extension;
    std::string format;
    std::string text;
    std::string answer;
  };
  const Sample samples[] = {
      {".P", "tptp", "% caf\xE9\nfof(a, axiom, 'caf\xE9').\nfof(g, conjecture, 'caf\xE9').\n",
       "% SZS status Theorem for "},
      {".INFIX", "infix", "# caf\xE9\nint c\nc > 0\n\xAC (c > 1)\n", "sat\nc = 1\n"},
      {".CnfUf", "cnfuf", "c caf\xE9\np cnf 2 2\nc more\n1 = 2\nf(1) <> f(2)\n", "Not satisfiable\n"},
  };
  for (const Sample& sample : samples) {
    INFO(sample.format);
    const std::string& text = sample.text;
    const auto is_right = [&](const Run& result) { return result.code == 0 && result.out.starts_with(sample.answer); };
    for (const std::string& variant :
         {text, "\xEF\xBB\xBF" + text, utf16(text, true), utf16(text, false), replaced(text, '\n', "\r\n"),
          replaced(text, '\n', "\r"), replaced(text, ' ', "\t"), text.substr(0, text.size() - 1)}) {
      CHECK(is_right(solve_text("a b" + sample.extension, variant)));
      CHECK(is_right(solve_text("plain", variant)));
    }
    CHECK(is_right(solve_text("a.smt2", text, {"--format", sample.format})));
    CHECK(is_right(run({program("probant"), "--format", sample.format}, text)));
    CHECK((sample.format == "infix" || is_right(run({program("probant")}, text))));
    const Scratch scratch;
    scratch.write("-a" + sample.extension, text);
    CHECK(is_right(run({"env", "-C", scratch.path(""), program("probant"), "--", "-a" + sample.extension})));
  }
  CHECK(solve_text("plain", "(a = 1 or a = 2) and a > 1").out == "sat\na = 2\n");
  CHECK(solve_text("plain", "(frobnicate)(assert (= 1 1))").out.starts_with("(error"));
}

TEST_CASE("depth costs no stack") {
  constexpr int kDepth = 50000;
  const std::string closing = repeat(")", kDepth);
  const std::string nested = repeat("f(", kDepth) + "1" + closing;
  const Table problems = {{"x.p", "fof(a, axiom, " + repeat("~(p & ", kDepth) + nested + " = a" + closing + ")."},
                          {"x.infix", repeat("not (x > 0 or ", kDepth) + repeat("-", kDepth) + "x = 1" + closing},
                          {"x.cnfuf", nested + " = 2"}};
  const Scratch scratch;
  for (const auto& [name, text] : problems) {
    const Run result = run({"prlimit", "--stack=262144", program("probant"), "convert", scratch.write(name, text)});
    CHECK(result.code == 0);
    CHECK(result.out.size() > text.size());
  }
  CHECK(
      contains(solve_text("x.p", "fof(a, axiom, " + repeat("![X]:", 65536) + "p).").err, "more than 65535 variables"));
}

TEST_CASE("limits end a translation before it comes to its error") {
  const std::string blanks(4 << 20, ' ');
  for (const auto& [name, out] : Table{{"x.p", szs("Timeout")}, {"x.infix", "unknown\n"}, {"x.cnfuf", "Unknown\n"}}) {
    const Run late = solve_text(name, blanks + "?", {"--timeout", "1e-9"});
    CHECK(late.out == out);
    CHECK(late.err == "probant: unknown: timeout\n");
    CHECK(late.code == 0);
    CHECK(solve_text(name, blanks + "?", {"--memory", "1"}).err == "probant: unknown: memout\n");
    CHECK(solve_text(name, blanks + "?", {"--steps", "1"}).code == 1);
  }
}

TEST_CASE("Ctrl-C during a translation is answered, and leaves no file") {
  std::signal(SIGINT, SIG_DFL);  // a test that is started in the background inherits it ignored
  const Scratch scratch;
  const std::string gzip = scratch.write("gzip", "#!/bin/sh\nkill -INT $PPID\necho 'fof(a, axiom, p).'\n");
  std::filesystem::permissions(gzip, std::filesystem::perms::owner_all);
  scratch.write("axioms", "\x1F\x8B");
  const Scratch out;
  for (const std::string& rest : {std::string(), repeat("fof(b, axiom, q).", 100) + "?"}) {
    const std::string path = scratch.write("x.p", "include('axioms')." + rest);
    const Run solved = run({"env", "PATH=" + scratch.path(""), program("probant"), path, "--proof", out.path("p")});
    CHECK(solved.out == szs("User"));
    CHECK(solved.code == -SIGINT);
    CHECK(std::filesystem::is_empty(out.path("")));
    const Run counted = run({"env", "PATH=" + scratch.path(""), program("probant"), "models", path, "--count"});
    CHECK(counted.out + counted.err == "unknown\nprobant: unknown: interrupted\n");
    CHECK(counted.code == -SIGINT);
  }
}

TEST_CASE("a missing checker gives no answer") {
  const Scratch scratch;
  std::filesystem::copy_file(program("probant"), scratch.path("probant"));
  const Run problem = run({scratch.path("probant"), scratch.write("x.p", "fof(g, conjecture, $true).")});
  CHECK((problem.code == 3 && problem.out == szs("Error")));
  const Run formula = run({scratch.path("probant"), "-e", "x = 1"});
  CHECK((formula.code == 3 && formula.out == "unknown\n"));
}

TEST_CASE("a size is certified to have a model or none") {
  const auto answer = [](const std::string& name, const std::string& text, const std::string& size) {
    return certified_answers(solve_text(name, text, {"convert", "--size", size}).out, {"--steps", "3000000"});
  };
  const std::string groups = read_file(PROBANT_SOURCE_DIR "/examples/noncommutative-group.p");
  for (int size = 1; size <= 7; ++size)
    CHECK(answer("x.p", groups, std::to_string(size)) == (size == 6 ? "sat" : "unsat"));

  const std::string injection =
      "(set-logic UF)(set-info :status sat)(declare-sort A 0)(declare-sort |B b|)(declare-const A!0 Bool)"
      "(declare-fun f (A) |B b|)(assert (forall ((x A) (y A)) (=> (= (f x) (f y)) (= x y))))(check-sat)";
  CHECK(answer("x.smt2", injection, "4") == "sat");
  CHECK(answer("x.smt2", injection, "A=3,4") == "sat");
  CHECK(answer("x.smt2", injection, "A=5,B b=4") == "unsat");
  CHECK(answer("x.smt2", injection, "A=3") == "sat");
  CHECK_FALSE(contains(solve_text("x.smt2", injection, {"convert", "--size", "2"}).out, ":status"));
  CHECK(answer("x.cnfuf", "1<>2\n2<>3\n1<>3", "2") == "unsat");
  CHECK(contains(solve_text("x.smt2", injection, {"convert", "--size", "C=2"}).err, "there is no sort 'C'"));
  for (const char* size : {"0", "65537", "A=", "2,", "x"})
    CHECK(solve_text("x.p", groups, {"convert", "--size", size}).code == 2);
}

TEST_CASE("the least number heuristic is what makes a size easy to refute") {
  const std::string script =
      solve_text("x.p", "cnf(a, axiom, f(X) != f(Y) | X = Y). cnf(b, axiom, f(X) != c).", {"convert", "--size", "13"})
          .out;
  CHECK(certified_answers(script, {"--steps", "20000"}) == "unsat");
  CHECK(certified_answers(script, {"--steps", "20000", "--symmetry", "0"}) == "unknown");
}

TEST_CASE("random formulas over closed sorts agree with z3") {
  const auto make_script = [](Random& random) {
    std::string script =
        "(declare-sort U 0)(declare-sort V 0)(declare-fun f (U U) U)(declare-fun g (U) V)(declare-fun h (Bool) U)"
        "(declare-fun p (U V) Bool)(declare-const c U)(declare-const a0 U)(declare-const a1 U)(declare-const a2 U)"
        "(declare-const b0 V)(declare-const b1 V)(assert (forall ((x U)) (or (= x a0) (= a1 x) (= x a2))))"
        "(assert (forall ((v V)) (or (= v b0) (= v b1))))";
    script +=
        pick(random, {"", "(assert (distinct a0 a1 a2))", "(assert (distinct a0 a1 a2))(assert (distinct b0 b1))"});
    const auto term = [&] {
      return pick(random, {"x", "y", "c", "(f x y)", "(f y c)", "(f (f x y) x)", "(f x x)", "x", "y", "a1"});
    };
    const auto literal = [&] {
      const std::string left = term();
      const std::string right = term();
      const std::string atom = pick(
          random, {"(= " + left + " " + right + ")", "(p " + left + " (g " + right + "))",
                   "(exists ((v V)) (p " + left + " v))", "(= " + left + " (h (forall ((y U)) (= " + right + " x))))"});
      return pick(random, {atom, "(not " + atom + ")"});
    };
    for (int count = 0; count < 4; ++count) {
      script += pick(random, {"(assert (forall ((x U)) (forall ((y U)) (", "(assert (forall ((x U)) (exists ((y U)) (",
                              "(assert (exists ((x U)) (forall ((y U)) ("});
      script += pick(random, {"or ", "or ", "= "});
      script += literal();
      script += literal() + "))))";
    }
    return script + "(check-sat)";
  };
  const Tally tally = compare_with_z3(25, make_script);
  CHECK((tally.sat > 3 && tally.unsat > 3 && tally.unknown == 0));
}

TEST_CASE("sweeps find a refutation that matching runs away from") {
  // Laws of a ternary Boolean algebra.
  const std::string script =
      solve_text("x.p",
                 "cnf(a, axiom, m(m(V,W,X),Y,m(V,W,Z)) = m(V,W,m(X,Y,Z))). cnf(b, axiom, m(Y,X,X) = X)."
                 "cnf(c, axiom, m(X,X,Y) = X). cnf(d, axiom, m(i(Y),Y,X) = X). cnf(g, conjecture, m(X,i(X),Y) = Y).",
                 {"convert"})
          .out;
  CHECK(certified_answers(script, {"--steps", "40000"}) == "unsat");
  CHECK(certified_answers(script, {"--steps", "40000", "--enumerate", "0"}) == "unknown");
}

}  // namespace probant::test
