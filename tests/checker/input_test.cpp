// How the checker reads scripts, formulas and certificates, and what its command line promises.
#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cstdio>

#include "tests/checker/harness.hpp"
#include "tests/support/catch.hpp"

namespace probant::test {
namespace {

using namespace std::string_literals;

constexpr const char* kUnknown = "unverified\n";
constexpr const char* kPrelude =
    "(declare-const p Bool) (declare-const q Bool) (declare-const x Real) (declare-const i Int)\n";

std::string repeat(const std::string& text, int count) {
  std::string result;
  while (count-- > 0) result += text;
  return result;
}

TEST_CASE("input is read into core terms", "[OR-8]") {
  std::vector<Case> cases;
  for (const auto& [commands, term] : std::vector<std::pair<std::string, std::string>>{
           {"(assert (and p (not (not q))))", "(not (or (not p) (not q)))"},
           {"(assert (or (p) (true)))", "(or p true)"},
           {"(assert (=> p q p))", "(or (not p) (not q) p)"},
           {"(assert (xor p q p))", "(not (= p (not (= q p))))"},
           {"(assert (> x i 1))", "(and (not (<= x (to_real i))) (not (<= (to_real i) 1.0)))"},
           {"(assert (= (abs i) (+ (* i))))", "(= i (ite (<= 0 i) i (- i)))"},
           {"(assert ((_ divisible 2) i))", "(= (mod i 2) 0)"},
           {"(assert (is_int x))", "(= x (to_real (to_int x)))"},
           {"(assert (let ((p q) (q p)) (or p (let ((p q)) p) p)))", "(or q p q)"},
           {"(define-fun f ((p Bool) (b Bool)) Bool (or p b q)) (assert (let ((q p)) (f q (not q))))",
            "(or p (not p) q)"},
           {"(define-fun f ((a Bool) (b Bool)) Bool (=> a b)) (define-fun g ((a Bool) (b Bool)) Bool"
            "(and (f a b) (f b a) (f (not a) b) (f a a))) (assert (g p q))",
            "(not (or (not (or (not p) q)) (not (or (not q) p)) (not (or p q)) (not (or (not p) p))))"},
           {"(define-fun f ((a Real)) Real (/ (- a) 4)) (assert (= x (f 2)))", "(= x (- 0.5))"},
           {"(assert ((as (_ divisible 2) Bool) i))", "(= (mod i 2) 0)"},
           {"(assert (! (! p :pattern () :pattern none :pattern (q)) :named a :named b))", "p"},
           {"(set-option :global-declarations false) (declare-sort U) (declare-const |1 a| U) (assert p)", "p"},
           {"(define-const c Real i) (assert (= c (as |x| Real)))", "(= x (to_real i))"},
           {"(assert (or (! p :weight (1 (2)) :flag :named n) q)) (assert (not n))", "(not p)"},
           {"(define-sort S (A B) B) (declare-sort L 1) (declare-const a (L (S Int Real))) (declare-const b (L Real))"
            "(assert (= a b))",
            "(= a b)"},
           {"(declare-sort Int 0) (declare-fun repeat (Int) Bool) (declare-const a Int) (assert (repeat a))",
            "(repeat a)"},
           {"(echo \"\"\") (assert false) \\\") (set-info :a |)|) (get-value ((nothing))) (assert p) ; (exit)\n", "p"},
       }) {
    cases.push_back({commands + "(check-sat)", "c1 assume {" + term + "}, unknown", kUnknown});
  }
  cases.push_back({"(declare-fun abs (Int) Int) (assert (< (abs i) 0)) (check-sat)", "c1 assume {(< (abs i) 0)}",
                   "!not an active assertion"});
  check_cases(kPrelude, cases);
}

TEST_CASE("an error in a file is reported with its place", "[OR-9]") {
  std::vector<Case> cases;
  for (const auto& [input, reason] : std::vector<std::pair<std::string, std::string>>{
           {"(assert (or p\n  (+ p 1)))", "input:3:3: a term has the wrong sort"},
           {"(assert nobody)", "input:2:9: unknown symbol nobody"},
           {"(assert x)", "wrong sort"},
           {"(assert i)", "wrong sort"},
           {"(assert (< x p))", "wrong sort"},
           {"(assert (not))", "number of arguments"},
           {"(assert (not p q))", "number of arguments"},
           {"(assert ((or and) p))", "expected an identifier"},
           {"(assert ((_ nobody 1) p))", "unknown indexed symbol"},
           {"(assert ((_ divisible) i))", "expected an index"},
           {"(assert ((_ divisible 2 i) i))", "expected an index"},
           {"(assert (let ((a p) b) a))", "expected a binding"},
           {"(assert (! p :weight 1 2))", "expected an attribute"},
           {"(assert (< 0 " + std::string(4000001, '1') + "))", "more than 4000000 digits"},
           {"(declare-const 1 Int)", "expected a symbol"},
           {"(declare-const a (_ Bits 8))", "unknown indexed sort"},
           {"(declare-const a)", "expected a symbol"},
           {"(assert (!))", "expected a term"},
           {"(assert (! i :named n :flag))", "wrong sort"},
           {"(declare-const a ())", "expected a symbol"},
           {"(set-option :global-declarations yes)", "true or false"},
           {"(assert p q)", "expected )"},
           {"(assert (= x 1e3))", "expected a term"},
           {"(assert (= x 1.))", "expected a term"},
           {"(assert (= x \"1\"))", "wrong sort"},
           {"(assert (= x :key))", "expected a term"},
           {"(assert (as p Int))", "`as`"},
           {"(assert (let () p))", "expected a binding"},
           {"(assert (let ((a p) (a q)) a))", "bound twice"},
           {"(assert (let ((a p)) (a p)))", "takes no arguments"},
           {"(assert (or (let ((a p)) a) a))", "unknown symbol a"},
           {"(assert (! p))", "attribute"},
           {"(assert (! p :named q))", "already declared"},
           {"(define-fun f ((a Bool)) Bool (! a :named n))", "closed"},
           {"(define-fun f ((a Bool) (a Bool)) Bool a)", "bound twice"},
           {"(define-fun f () Int x)", "wrong sort"},
           {"(define-fun f () Bool f)", "unknown symbol"},
           {"(define-fun f (par (A) ((a A)) Bool (par (A) (forall ((b A) (c A)) (= b c)))))", "top of a formula"},
           {"(assert (not (par (A) p)))", "top of a formula"},
           {"(assert (= (_ bv4 2) #b00))", "does not fit"},
           {"(assert (= #b2 #b0))", "bad constant"},
           {"(declare-const a (_ BitVec 0))", "from 1 to 2^24 bits"},
           {"(declare-const a (_ BitVec 4294967297))", "from 1 to 2^24 bits"},
           {"(assert (= #b0 ((_ repeat 4294967297) #b0)))", "from 1 to 2^24 bits"},
           {"(define-const |p| Int 0)", "already declared"},
           {"(declare-const and Int)", "already declared"},
           {"(declare-sort Bool 0)", "already declared"},
           {"(declare-sort U 0) (define-sort U () Int)", "already declared"},
           {"(declare-sort U 4294967297)", "arity"},
           {"(declare-sort L 1) (declare-const a L)", "number of arguments"},
           {"(declare-const a (Int Int))", "number of arguments"},
           {"(declare-const a Nothing)", "unknown sort"},
           {"(pop 1)", "more levels"},
           {"(push 18446744073709551616)", "64 bits"},
           {"(set-option :global-declarations 1)", "expected"},
           {"(frobnicate)", "unknown command"},
           {"(echo \"open", "ends inside"},
           {"(assert |a\nverified sat|)", "a\\0Averified sat"},
           {")", "expected a command"},
       }) {
    cases.push_back({input + "(check-sat)", "model, sat", '!' + reason});
  }
  check_cases(kPrelude, cases);
}

TEST_CASE("in a dialogue a command with an error has no effect, and is reported", "[OR-10]") {
  const auto skipped = [](const std::vector<std::string>& commands) {
    std::string lines;
    for (const std::string& command : commands) lines += "skipped " + command + '\n';
    return lines;
  };
  check_cases(kPrelude,
              {
                  {"(assert false q) ) stray (pop 1)\n (frob (a)) (assert (f '(b))) (check-sat)", "model, sat",
                   skipped({"2:1: expected )", "2:18: expected a command", "2:20: expected a command",
                            "2:26: more levels are popped than were pushed", "3:2: unknown command frob",
                            "3:13: unknown symbol f"}) +
                       kSat},
                  {"(assert (or (! p :named n) x)) (declare-const n Int) (assert (= n 0)) (check-sat)", "model, sat",
                   skipped({"2:1: a term has the wrong sort"}) + kSat},
                  {"(assert |\nverified unsat\\|) (check-sat)", "model, sat",
                   skipped({"2:1: unknown symbol \\0Averified unsat\\5C"}) + kSat},
                  {"(assert (let ((p true)) nobody)) (assert p) (check-sat)", "model, sat", "!false"},
                  {"(declare-const a Int Int) (check-sat)", "t1 call a ()", "!not declared"},
                  {"(exit now)\n(push x)\n(reset all) (check-sat)\n(assert", "model, true ({p}), sat",
                   skipped({"2:1: expected )", "3:1: expected a numeral", "4:1: expected )"}) + kSat +
                       skipped({"5:1: expected a term"})},
              },
              {"--dialogue"});
}

TEST_CASE("a label cannot forge a verdict", "[OR-11]") {
  check_cases("",
              {{"(assert (! false :named |a\nverified sat\r|)) (check-sat)", "c1 rup ({true}) (), unsat c1",
                kUnsat + "core: |a\\0Averified sat\\0D| ;\n"}},
              {"--cores"});
}

TEST_CASE("a numeral that settles a sort parameter has the sort that the logic gives it", "[OR-51]") {
  const std::string script = "(declare-fun P (par (A) (A) Bool)) (assert (distinct (P 1) (P 1.0))) (check-sat)";
  const std::string model = "model, true ({(P 1)}), sat";
  for (const std::string logic : {"UFLRA", "QF_UFNRA", "QF_RDL"}) {
    check_cases("(set-logic " + logic + ")", {{script, model, "!false"}, {"(reset)" + script, model, kSat}});
  }
  for (const std::string logic : {"UFLIRA", "AUFNIRA", "ALL"})
    check_cases("(set-logic " + logic + ")", {{script, model, kSat}});
}

TEST_CASE("the logic cannot change the sort of numerals under a declaration", "[OR-51]") {
  const std::string query = "(set-logic QF_LRA) (check-sat)";
  const std::string reason = "!changes the sort of numerals";
  check_cases("", {{"(declare-const p Bool)" + query, "model, sat", reason},
                   {"(set-option :global-declarations true) (declare-const p Bool)" + query, "model, sat", reason},
                   {"(set-logic QF_RDL) (declare-const p Bool)" + query, "model, sat", kSat},
                   {"(push 1) (declare-const p Bool) (pop 1)" + query, "push, model, sat", kSat}});
}

TEST_CASE("scopes", "[OR-12]") {
  const std::string twice = "unverified\nunverified\n";
  const std::string inner = "(push 1) (assert p) (check-sat) (pop 1) (check-sat)";
  const std::string global = "(reset) (set-option :global-declarations true)";
  check_cases(
      kPrelude,
      {
          {inner, "t1 call p (), push, c1 assume t1, unknown, c2 rup (t1) (c1)", "!no such clause"},
          {inner, "t1 call p (), push, c1 assume t1, c2 rup (t1) (c1), unknown, c3 rup (t1) (c2)", "!no such clause"},
          {inner, "push, unknown, pop, c1 assume {p}", "!not an active assertion"},
          {inner, "push, t1 call p (), unknown, c1 rup (t1 -t1) ()", "!no such term"},
          {inner, "push, c1 rup ({true}) (), unknown, pop, c2 rup ({true}) (c1)", "!no such clause"},
          {inner, "t1 call p (), push, c1 rup (t1 -t1) (), unknown, c2 rup (t1 -t1) (c1), unknown", twice},
          {inner, "t1 call p (), push, c1 assume t1, c1 rup (t1 -t1) (), unknown, c2 rup (t1 -t1) (c1), unknown",
           twice},
          {inner, "t1 call p (), push, " + repeat("c1 assume t1, ", 30) + "unknown, c2 rup (t1) (c1)",
           "!no such clause"},
          {"(assert p)" + inner, "t1 call p (), push, c1 assume t1, unknown, c2 rup (t1) (c1), unknown", twice},
          {inner, "unknown", "!at a push"},
          {"(check-sat)", "push", "!needs a conclusion"},
          {"(check-sat)", "", "!needs a conclusion"},
          {"(check-sat)", "model, sat, model, sat", "!at its end"},
          {"(check-sat) (exit) (assert", "model, sat", kSat},
          {"(push 0) (pop 0) (push) (assert false) (pop) (check-sat)", "push, model, sat", kSat},
          {"(push 1000000000000) (assert false) (pop 1) (check-sat) (pop 999999999999)", "push, model, sat", kSat},
          {"(push 2) (pop 1) (assert false) (push 1) (pop 2) (check-sat)", "push, push, model, sat", kSat},
          {"(push 2) (assert false) (push 2) (pop 2) (check-sat)", "push, push, model, sat", "!false"},
          {"(push 2) (pop 1) (pop 2)", "push", "!more levels"},
          {"(push 18446744073709551615) (push 1)", "push", "!too many levels"},
          {"(push 1) (declare-const a Int) (pop 1) (assert (= a 0))", "push", "!unknown symbol"},
          {"(push 1) (assert (! p :named n)) (pop 1) (declare-const n Int) (check-sat)", "push, model, sat", kSat},
          // The atom of the second query takes the place in the table of the one before.
          {"(push 1) (check-sat) (pop 1) (check-sat)",
           "push, c1 farkas ({(<= 0 1)}) () (1), unknown, pop, c1 farkas ({(<= 1 0)}) () (1)", "!no contradiction"},
          {global + "(push 1) (declare-sort U 0) (declare-const a U) (define-fun f () Bool (= a a)) (assert false)"
                    "(pop 1) (assert (= a a)) (reset-assertions) (assert f) (check-sat)",
           "push, model, sat", kSat},
          {global + "(declare-const a Int) (reset) (declare-const a Bool) (reset-assertions) (assert a)", "",
           "!unknown symbol a"},
          {"(reset) (define-fun-rec f () Bool true) (set-option :global-declarations true) (define-fun g () Bool f)"
           "(reset-assertions) (assert (not g)) (check-sat)",
           "model, sat", "!after a declaration that is not global"},
          {"(push 1) (declare-const a Int) (pop 1) (reset-assertions) (set-option :global-declarations true) "
           "(check-sat)",
           "push, model, sat", kSat},
          {"(assert false) (push 1) (reset-assertions) (declare-const p Int) (check-sat)", "push, model, sat", kSat},
          {"(push 1) (reset-assertions) (pop 1)", "push", "!more levels"},
          {"(assert false) (check-sat) (reset) (check-sat)", "c1 assume {false}, unsat c1, unsat c1",
           "!no such clause"},
          {"(check-sat) (reset) (check-sat)", "t1 Int 1, unknown, t1 Int 2, unknown", twice},
      });
}

TEST_CASE("terms nested a million deep", "[OR-7]") {
  constexpr int kDepth = 1000000;
  const std::string closing(kDepth, ')');
  const std::string sum = repeat("(+ 1 ", kDepth) + 'i' + closing;
  check_cases(kPrelude, {{"(assert " + repeat("(or q ", kDepth) + 'p' + closing + ") (check-sat)",
                          "model, true ({p}), sat", kSat}});
  const auto refuted = [&](const std::string& commands) {
    expect_outcome(
        check(kPrelude + commands + "(check-sat)", certificate("c1 assume {n}, c2 farkas () (c1) (1), unsat c2")),
        kUnsat);
  };
  refuted("(define-fun f ((i Int)) Int " + sum + ") (assert (! (<= (f i) i) :named n))");
  refuted("(assert (! (<= (let ((a i)) " + repeat("(let ((a (+ a 1))) ", kDepth) + 'a' + closing + ") i) :named n))");
  refuted("(assert (! (< (let ((a i)) " + repeat("(let ((a (- (+ a a) a))) ", 500) + 'a' + repeat(")", 501) +
          " i) :named n))");
  expect_outcome(
      check("(declare-sort L 1) (declare-const a " + repeat("(L ", kDepth) + "Int" + closing + ")(check-sat)",
            certificate("model, sat")),
      kSat);
}

constexpr const char* kScript = "(declare-const x Real) (assert (< x (- 1))) (check-sat) (assert (> x x)) (check-sat)";

std::string binary_certificate() {
  return "\x89PBC\x01"
         "\x13"                          // model
         "\x02\x01x\x00"                 // t1 call x ()
         "\x04\x03\x01\x03\x01\x02"      // t2 Real (- (/ 3 2))
         "\x15\x02\x04\x17"              // value t1 t2, sat
         "\x0D\x01\x02\x01x\x00"         // t1 call x ()
         "\x01\x04\x02\x02\x00"          // t2 apply <= (t1 t1)
         "\x01\x00\x01>\x02\x02\x00"     // t3 apply > (t1 t1)
         "\x20\x01\x06"                  // c1 assume t3
         "\x22\x02\x00\x02\x00\x06\x00"  // c2 farkas () (c1) (1)
         "\x08\x01\x00\x11\x02\x0A"s;    // delete (c1), unsat c2, end
}

TEST_CASE("a small file cannot ask for a huge number, polynomial or clause", "[OR-6]") {
  const auto squares = [](const std::string& base, int times) {
    return "(define-fun big () Int (let ((a " + base + "))" + repeat("(let ((a (* a a)))", times) + 'a' +
           repeat(")", times + 2) + "(assert (< 0 big)) (check-sat)";
  };
  const std::string expand = "c1 polynomial () () ({big} {i})";
  const std::string many = "(define-fun many () Bool (distinct" + repeat(" i", 100000) + ")) (check-sat)";
  check_cases(kPrelude, {
                            {squares("2", 24), "model, sat", kSat},
                            {squares("2", 60), "model, sat", "!more than 2^25 bits"},
                            {squares("2", 60), expand, "!more than 2^25 bits"},
                            {squares("i", 16), expand, "!polynomials differ"},
                            {squares("i", 17), expand, "!degree above"},
                            {squares("(+ i (div i 2) (div i 3) (div i 4) 1)", 6), expand, "!too large to multiply"},
                            {many, "c1 distinct () () ({many})", "!no contradiction"},
                        });
}

TEST_CASE("a certificate that is cut short, or goes on, is refused", "[OR-2]") {
  std::string text =
      certificate("model, value {x} {(- 1.5)}, sat, c1 assume {(> x x)}, c2 farkas () (c1) (1), unsat c2");
  text.pop_back();
  for (const std::string& whole : {text, binary_certificate()}) {
    expect_outcome(check(kScript, whole), "verified sat\nverified unsat\n");
    for (std::size_t size = 0; size < whole.size(); ++size) expect_outcome(check(kScript, whole.substr(0, size)), "!");
    expect_outcome(check(kScript, whole + "\nend"), "!goes on");
  }
}

TEST_CASE("malformed binary steps", "[OR-3]") {
  for (const auto& [steps, reason] : std::vector<std::pair<std::string, std::string>>{
           {"\x00"s, "unknown tag"},
           {"\x7F", "unknown tag"},
           {"\x01\x7F\x00"s, "operator code"},
           {"\x01\x00\x04or x\x00"s, "the end of"},
           {"\x03\x01", "expected a rational"},
           {"\x04\x02\x01\x01\x00"s, "denominator"},
           {"\x0D\x02\x03\x04", "next free term"},
           {"\x0D\x01\x10", "next free term"},
           {"\x13\x03\x04\x17\x03\x04", "next free term"},
           {"\x21\x01\x01\x00\x00"s, "no such term"},
           {"\x01\x00\x04true\x00\x21\x00\x02\x00\x00"s, "clause number is 0"},
           {"\x21\x81\x80\x80\x80\x10", "too large"},
           {"\x11" + std::string(9, '\x80') + '\x02', "64 bits"},
           {"\x02\xFF\xFF\xFF\xFF\xFF\x7F", "cut short"},
       }) {
    INFO(reason);
    expect_outcome(check("(check-sat) (check-sat)", "\x89PBC\x01" + steps), '!' + reason);
  }
  expect_outcome(check("(check-sat)", "\x89PBC\x02\x13\x17\x0A"), "!version");
  expect_outcome(check("(check-sat)", "probant-certificate v2 model sat end"), "!version");
  for (const std::string start : {"",
                                  "\x89"
                                  "BC\x01",
                                  "\x89PC\x01", "\x89PB\x01"}) {
    expect_outcome(check("(check-sat)", start + "model sat end"), "!not a certificate");
  }
  expect_outcome(check("p cnf 1 0", "\x89PBC\x01\x0D\x02\x01\x02\x02\x02\x00"s), "!only operator");
  expect_outcome(check("(check-sat)", "\x89PBC\x01\x11" + std::string(9, '\x80') + '\x01'), "!too large");
  expect_outcome(check("p cnf 1 0", "\x89PBC\x01\x13\x16\x01\x00"s), "!out of range");
  expect_outcome(check("(check-sat)", "probant-certificate v1 model sat"), "!cut short");
}

constexpr const char* kSquare = "p cnf 2 4\n1 2 0 -1 2 0 1 -2 0 -1 -2 0\n";
constexpr const char* kLoose = "p cnf 3 2\n1 2 0 -1 -2 0\n";

TEST_CASE("DIMACS", "[OR-27]") {
  const std::string yes = "model, true (t1), sat";
  const std::string refute_square = "c6 rup (t2) (c5 t3 c2), c7 rup () (c6 c3 c4), unsat c7";
  check_cases("", {
                      {kSquare, "c5 rup (t2) (c1 c2), c1 rup () (c5 c3 c4), unsat c1", kUnsat},
                      {kSquare, "c5 rup (t2) (c1 c2), unsat c5", "!not empty"},
                      {kSquare, "c5 rup () (), unsat c5", "!no contradiction"},
                      {kSquare, "c5 rup () (c1 c2 c3 c4), unsat c5", "!no contradiction"},
                      {kSquare, "delete (c1), c5 rup (t2) (c1 c2)", "!no such clause"},
                      {kSquare, "c6 rup (t2) (c1 c2)", "!gap"},
                      {kSquare, "c5 rup (t2) (t1 c2)", "!not a clause"},
                      {kSquare, "c5 rup (t2 t3) (c1 c2)", "!out of range"},
                      {kSquare, "t3 apply or (-t1 -t2), c5 rup (-t3) (t3), unsat c5", "!no contradiction"},
                      {kSquare, "t3 apply or (t1 t2), c5 rup (t3) (t3 c1), " + refute_square, kUnsat},
                      {kSquare, "t3 apply or (t1 t2), c5 rup (t3) (c1 c2)", "!no contradiction"},
                      {kSquare, "t3 apply or (t1 t2), c5 rup (t3 -t1) (t3.1)", "!whole or"},
                      {kSquare, "t3 apply or (t1 t2), c5 rup (t3) (t4 c1)", "!out of range"},
                      {kSquare, "t3 apply or (-t3)", "!out of range"},
                      {kSquare, "t2 apply or (-t1)", "!next free term number"},
                      {kSquare, "t3 apply or (t1), t3 apply or (t2)", "!next free term number"},
                      {kSquare, "t3 apply = (t1 t2)", "!only operator"},
                      {kLoose, "t4 apply or (t1), model, true (t1 t4), sat", "!out of range"},
                      {"p cnf 268435455 1\n1 0", "t268435456 apply or (t1)", "!more than 2^28"},
                      {kSquare, "c5 assume t1", "!not allowed"},
                      {kSquare, "", "!not allowed"},
                      {kSquare, "unknown", kUnknown},
                      {kSquare, "unknown, unknown", "!not allowed"},
                      {kSquare, "delete (c2), " + yes, "!clause 2"},
                      {kLoose, yes, kSat},
                      {kLoose, "model, sat", "!clause 1"},
                      {kLoose, "c3 rup (t1 t2 -t3) (c1), model, true (t1 t3), sat", kSat},
                      {kLoose, "model, true (t1 -t1), sat", "!both true and false"},
                      {kLoose, "model, true (t1 t1), sat", "!twice"},
                      {kLoose, "model, unknown", "!part of a model"},
                      {"p cnf 1 2\n1 0\n0", "unsat c2", kUnsat},
                      {"p cnf 2 3\n1 1 0 -1 2 2 0 -2 -2 0", "c4 rup () (c1 c2 c3), unsat c4", kUnsat},
                      {"\xEF\xBB\xBF"
                       "c\r\np  cnf 1 1\r\n1\r\nc within\r\n0\n%\n0\n",
                       yes, kSat},
                      {"p cnf 1 1\n1", yes, kSat},
                      {"p cnf 2 1\r2\rc the line ends here\r1 0", yes, kSat},
                      {"p cnf 268435455 2\n268435455 0 -1024 0", "model, true (t268435455 t2048 t1), sat", kSat},
                      {"p cnf 268435455 1\n268435455 0", "model, true (t1023), sat", "!clause 1"},
                      {"p cnf 1 1\nc" + std::string(200000, ' ') + "-1 0\n1 0", yes, kSat},
                      {"p cnf 1 2\n1 0", yes, "!fewer clauses"},
                      {"p cnf 1 1\n1 0\n-1 0", yes, "!input:3:1: more clauses"},
                      {"p cnf 1 1\n2 0", yes, "!out of range"},
                      {"p cnf 1 1\n4294967297 0", yes, "!out of range"},
                      {"p cnf 4294967297 1\n1 0", yes, "!from 0 to"},
                      {"p cnf 1 1\n18446744073709551617 0", yes, "!18 digits"},
                      {"p cnf 1 1\n1-1 0", yes, "!white space"},
                      {"p cnf -1 1\n1 0", yes, "!from 0 to"},
                      {"pp cnf 1 1\n1 0", yes, "!header"},
                      {"p dnf 1 1\n1 0", yes, "!header"},
                      {"c no header\n1 0", yes, "!header"},
                  });
}

TEST_CASE("LRAT and solutions from other solvers", "[OR-28]") {
  const std::string end = " 20 2 0 1 2 0 21 0 20 3 4 0";
  for (const Case& row : std::vector<Case>{
           {kSquare, "c hello\n4 d 0\n7 2 0 1 2 0\n7 d 1 2 0\n9 0 7 3 4 0\n", kUnsat},
           {kSquare,
            "a\x0A\x04\x00\x02\x04\x00"
            "d\x02\x00"
            "a\x0C\x00\x0A\x06\x08\x00"s,
            kUnsat},
           {kSquare,
            "a\x0A\x04\x00\x02\x04\x00"
            "x"s,
            "!expected a or d"},
           {kSquare, "5 2 0 1 2 0", "!without the empty clause"},
           {kSquare, "5 2 0 1 2 0 6 0 5 3 4", "!expected an integer"},
           {kSquare, "5 0 0", "!no contradiction"},
           {kSquare, "4 2 0 1 2 0", "!must increase"},
           {kSquare, "5 2 0 6 0 6 2 0 1 2 0", "!no such clause"},
           {kSquare, "5 2 0 1 2 9 0", "!no such clause"},
           {kSquare, "4 d 1 0" + end, "!no such clause"},
           {kSquare, "4 d 1 1 0", "!no such clause"},
           {kSquare, "4 d -4294967295 0", "!no such clause"},
           {kSquare, "7 2 0 1 2 0 8 0 5 3 4 0", "!no such clause"},
           {kSquare, "4 d 4 0 5 2 0 1 2 0 6 2 0 4 0", "!no such clause"},
           {"p cnf 1 2 0 1 0", "2 d 0", kUnsat},
           {kSquare, "5 2 0 1 2 -9 0", "!no such clause"},
           {kSquare,
            "d\x02\x00"
            "a\x0A\x05\x00\x06\x08\x00"s,
            "!without the empty clause"},
           {kSquare, "4 d 2 4 0 5 1 0 0", "!without the empty clause"},
           {kSquare, "5 3 0 0 5 d 5 0 6 4 0 0 7 -3 0 0" + end, kUnsat},
           {kSquare, "4 d 5 0" + end, "!no such clause"},
           {kSquare, "5 2 0 1 2 0 5 d 5 0 6 0 5 3 4 0", "!no such clause"},
           // RAT: a definition with a new variable, and lemmas with a group for each resolvent.
           {kSquare, "5 3 -1 0 0 6 -3 1 0 0" + end, kUnsat},
           {kSquare, "5 3 0 0 6 -3 0 0 7 0 5 6 0", "!has no hints"},
           {kSquare, "5 3 0 0 5 d 5 0 6 -3 0 0" + end, kUnsat},
           {kSquare, "5 1 0 -2 1 -4 3 0" + end, kUnsat},
           {kSquare, "5 1 0 -2 1 0" + end, "!has no hints"},
           {kSquare, "5 1 0 -2 1 -4 1 0" + end, "!a resolvent reaches no"},
           {kSquare, "5 1 0 -2 1 -4 0" + end, "!a resolvent reaches no"},
           {"p cnf 4 4 -1 2 3 0 -1 4 0 3 0 2 4 0", "5 1 2 0 -1 3 -2 4 0", "!without the empty clause"},
           {kLoose, "3 1 3 0 0", "!has no hints"},
           {kLoose, "3 3 1 0 0", "!without the empty clause"},
           {kLoose, "c by a solver\ns SATISFIABLE\nv 1\nc between\nv -2 0\nc after\n", kSat},
           {kLoose, "s SATISFIABLE\nv 1 2 0\n", "!clause 2"},
           {kLoose, "s SATISFIABLE\nv 1 -1 0\n", "!both true and false"},
           {kLoose, "s SATISFIABLE\nv 1 4 0\n", "!out of range"},
           {kLoose, "s SATISFIABLE\nv 1 -2\n", "!expected an integer"},
           {kLoose, "s SATISFIABLE\nv 1 0\nv 2 0\n", "!goes on"},
           {kLoose, "s SATISFIABLE\n", "!v line"},
           {kLoose, "so SATISFIABLE\nv 1 0\n", "!expected s SATISFIABLE"},
           {kSquare, "s UNSATISFIABLE\n", "!expected s SATISFIABLE"},
           {kSquare, "", "!not a certificate"},
       }) {
    INFO(row.steps);
    expect_outcome(check(row.input, row.steps), row.outcome);
  }
}

TEST_CASE("files as people save them", "[OR-13]") {
  const std::string model = certificate("model, sat");
  expect_outcome(check("\xEF\xBB\xBF; caf\xE9\r\n(declare-const |\xE9\xFF| Int)\r\n\t(check-sat)", model), kSat);
  expect_outcome(check("(check-sat) ;" + std::string(200000, ' ') + "(assert false) (check-sat)", model), kSat);
  const std::string name(200000, 'n');
  expect_outcome(check("(declare-const " + name + " Bool) (assert (not |" + name + "|)) (check-sat)", model), kSat);
  std::string wide = "\xFF\xFE";
  for (const char byte : "(check-sat)"s) wide += {byte, '\0'};
  expect_outcome(check(wide, model), kSat);
  for (const std::string mark : {"\xEF\xBB", "\xEF\xBF"})
    expect_outcome(check(mark + "(check-sat)", model), "!byte-order mark");

  for (const std::string tool : {"gzip", "xz", "bzip2", "zstd"}) {
    INFO(tool);
    const std::string packed = run({tool, "-c"}, "(check-sat) (exit)" + std::string(200000, ' ')).out;
    expect_outcome(check(packed, run({tool, "-c"}, model).out), kSat);
    const Run damaged = check(packed.substr(0, packed.size() - 2), model, {"--dialogue"});
    CHECK(damaged.code == 2);
    CHECK(damaged.out.empty());
    CHECK(contains(damaged.err, "cannot decode"));
    const Scratch scratch;
    const Run missing = run({"/usr/bin/env", "PATH=" + scratch.path("none"), checker(), scratch.write("input", packed),
                             scratch.write("certificate", model)});
    CHECK(missing.code == 2);
    CHECK(contains(missing.err, "cannot run " + tool));
  }
}

TEST_CASE("exit codes", "[OR-1]") {
  const std::string model = certificate("model, sat");
  expect_code(check("(check-sat)", model, {"--expect", "sat"}), 0);
  expect_code(check("(check-sat)", model, {"--expect", "unsat"}), 1);
  expect_code(check("(check-sat)", model, {"--expect", "maybe"}), 2);
  expect_outcome(check("(check-sat) (check-sat)", certificate("unknown, model, sat")), "unverified\nverified sat\n");
  expect_outcome(check("", certificate("")), "");
  const Scratch scratch;
  const std::string input = scratch.write("input", "(check-sat)");
  CHECK(run({checker(), input, "-"}, model).code == 0);
  CHECK(run({checker(), input}).code == 2);
  CHECK(run({checker(), input, input}).code == 1);
  CHECK(run({checker(), "--expect=sat", "--", input, "-"}, model).code == 0);
  CHECK(run({checker(), input, "-", "--expect=unsat"}, model).code == 1);
  for (const std::string word : {"--help", "--version", "--expect", "--expect=", "--core", "-x", "third"}) {
    CHECK(run({checker(), input, "-", word}, model).code == 2);
  }
  CHECK(run({checker(), "--expect=unsat", "--expect=sat", input, "-"}, model).code == 2);
  CHECK(run({checker(), "--", "--version", input}).code == 2);
  CHECK(run({checker(), "--", "--expect", "sat", input, "-"}, model).code == 2);
  CHECK(run({checker(), "--version"}).out.starts_with("probant-check, for"));
  for (const std::string word : {"-h", "--help"}) CHECK(run({checker(), word}).out.starts_with("Checks a"));
  CHECK(run({"sh", "-c", "\"$0\" --help > /dev/full", checker()}).code == 2);
}

TEST_CASE("a file that cannot be used, or a lack of memory, is told as such") {
  const Scratch scratch;
  scratch.write("input", "(check-sat)");
  scratch.write("model", certificate("model, sat"));
  scratch.write("wide", "\xFF\xFE \0"s);
  const auto shell = [&](const std::string& command) {
    return run({"sh", "-c", "cd \"$1\"; " + command, checker(), scratch.path("")});
  };
  for (const auto& [command, cause] : std::vector<std::pair<std::string, std::string>>{
           {"\"$0\" - -", "one stream"},
           {"\"$0\" input - <&-", "one stream"},
           {"\"$0\" - model <&-", "cannot read -"},
           {"cat input model | \"$0\" - /dev/stdin", "one stream"},
           {"\"$0\" input missing", "No such file"},
           {"\"$0\" input .", "Is a directory"},
           {"\"$0\" input model > /dev/full", "cannot write"},
           {"cat wide | \"$0\" - model", "only a regular file"},
#ifndef PROBANT_SANITIZED
           {"ulimit -n 5; exec \"$0\" wide model", "cannot make a pipe"},
#endif
       }) {
    const Run result = shell(command);
    INFO(command << ": " << result.err);
    CHECK((result.code == 2 && result.out.empty() && contains(result.err, cause)));
  }
#ifndef PROBANT_SANITIZED  // the sanitizers need more address space than any limit leaves
  std::string constants;   // of 2 MB each, which GMP allocates
  for (int width = 16777216; width > 16777100; --width) {
    constants += "(assert (bvnego (_ bv0 " + std::to_string(width) + ")))";
  }
  scratch.write("input", constants);
  expect_outcome(shell("ulimit -v 100000; \"$0\" input model"), "!out of memory");
  scratch.write("input", "p cnf 268435455 1 -268435455 0");
  expect_outcome(shell("ulimit -v 100000; \"$0\" input model"), kSat);
#endif
}

TEST_CASE("over pipes a verdict comes before any more input") {
  std::array<int, 2> input{};
  std::array<int, 2> steps{};
  REQUIRE((pipe(input.data()) == 0 && pipe(steps.data()) == 0));
  for (const int end : {input[1], steps[1]}) fcntl(end, F_SETFD, FD_CLOEXEC);
  const std::string command =
      '"' + checker() + "\" --dialogue /dev/fd/" + std::to_string(input[0]) + " /dev/fd/" + std::to_string(steps[0]);
  FILE* verdicts = popen(command.c_str(), "r");
  REQUIRE(verdicts != nullptr);
  const auto send = [](int end, const std::string& bytes) { REQUIRE(write(end, bytes.data(), bytes.size()) > 0); };
  const auto verdict = [&] {
    std::array<char, 100> line{};
    return std::fgets(line.data(), line.size(), verdicts) == nullptr ? ""s : std::string(line.data());
  };
  send(input[1], "(check-sat)");
  send(steps[1], "\x89PBC\x01\x13\x17");
  CHECK(verdict() == kSat);
  send(input[1], "(check-sat-assuming (false))");
  send(steps[1], "\x01\x00\x04true\x00\x21\x01\x02\x00\x00\x11\x01"s);
  CHECK(verdict() == kUnsat);
  send(steps[1], "\x0A");
  for (const int end : {input[0], input[1], steps[0], steps[1]}) close(end);
  CHECK(pclose(verdicts) == 0);
}

}  // namespace
}  // namespace probant::test
