// Datatypes, from the script to the verified answer.
#include <string>

#include "tests/support/programs.hpp"
#include "tests/support/trials.hpp"

namespace probant::test {

namespace {

const char* const kDeclarations = R"(
(declare-sort U 0)
(declare-datatypes ((Nat 0) (Hue 0)) (((zero) (succ (pred Nat))) ((red) (green) (blue))))
(declare-datatypes ((Tree 0) (Wood 0))
  (((leaf (hue Hue)) (fork (kids Wood)) (mark (flag Bool) (age Nat))) ((bare) (more (first Tree) (others Wood)))))
(declare-datatypes ((Chain 1)) ((par (T) ((nil) (cons (hd T) (tl (Chain T)))))))
(declare-datatypes ((Cell 0)) (((cell (shade Hue) (lit Bool)))))
(declare-datatypes ((Heap 0)) (((heap (owner U) (slots (Array Int Hue))) (table (rows (Array Hue (Chain Int)))))))
(declare-const p Bool) (declare-const q Bool) (declare-const m Nat) (declare-const n Nat) (declare-const o Nat)
(declare-const h Hue) (declare-const g Hue) (declare-const s Tree) (declare-const t Tree) (declare-const w Wood)
(declare-const x Wood) (declare-const i Int) (declare-const j Int) (declare-const k (Chain Int))
(declare-const l (Chain Int)) (declare-const c Cell) (declare-const d Cell) (declare-const e Heap) (declare-const f Heap)
(declare-const u U) (declare-const v U) (declare-const a (Array Int Hue)) (declare-const r (Array Hue (Chain Int)))
(declare-fun size ((Chain Int)) Int) (declare-fun paint (Cell) Nat) (declare-fun good (Tree) Bool)
)";

Operators naturals() {
  return {{"Bool", {"p", "q", "((_ is succ) {Nat})", "((_ is zero) {Nat})", "(lit {Cell})", "(is-red {Hue})"}},
          {"Nat", {"m", "n", "o", "zero", "(succ {Nat})", "(pred {Nat})", "(paint {Cell})"}},
          {"Hue", {"h", "g", "red", "blue", "(shade {Cell})"}},
          {"Cell", {"c", "d", "(cell {Hue} {Bool})"}}};
}

Operators trees() {
  return {{"Bool", {"p", "(flag {Tree})", "(good {Tree})", "((_ is fork) {Tree})", "((_ is more) {Wood})"}},
          {"Nat", {"m", "zero", "(age {Tree})"}},
          {"Hue", {"h", "green", "(hue {Tree})"}},
          {"Tree", {"s", "t", "(leaf {Hue})", "(fork {Wood})", "(mark {Bool} {Nat})", "(first {Wood})"}},
          {"Wood", {"w", "x", "bare", "(more {Tree} {Wood})", "(others {Wood})", "(kids {Tree})"}}};
}

Operators lists() {
  return {{"Bool", {"p", "(<= {Int} {Int})", "(= {List} {List})"}},
          {"Int", {"i", "j", "0", "(+ {Int} 1)", "(hd {List})", "(size {List})"}},
          {"List", {"k", "l", "(as nil (Chain Int))", "(cons {Int} {List})", "(tl {List})"}}};
}

std::string answer(const std::string& commands) { return certified_answers(kDeclarations + commands + "(check-sat)"); }

std::string replies(const std::string& commands) {
  return run({program("probant")}, "(set-option :produce-models true)" + (kDeclarations + commands)).out;
}

}  // namespace

TEST_CASE("random naturals, enumerations and records") {
  try_against_z3(make_grammar(kDeclarations, naturals()), 16);
  try_against_z3(make_grammar(kDeclarations, naturals()), 16,
                 {"--solve-equalities", "0", "--largest-expanded-distinct", "0", "--inprocess", "2"});
}

TEST_CASE("a large enumeration is split only where its values run out") {
  std::string sort = "(declare-datatype E (";
  std::string all;
  for (int value = 0; value < 16; ++value) sort += "(e" + std::to_string(value) + ")";
  sort += ")) (declare-fun f (E) E) (declare-fun n (E) Int) (declare-const t (Array E E))";
  for (int name = 0; name < 40; ++name) sort += "(declare-const x" + std::to_string(name) + " E)";
  std::string chain;
  for (int name = 0; name < 39; ++name)
    chain += "(assert (distinct x" + std::to_string(name) + " x" + std::to_string(name + 1) + "))";
  for (int value = 1; value < 16; ++value) all += " e" + std::to_string(value);
  CHECK(certified_answers(sort + chain + "(check-sat)") == "sat");
  CHECK(counter(sort + chain + "(check-sat)", "datatypes.splits") == 0);
  const std::string last = sort + "(assert (distinct x0" + all + ")) (check-sat)";
  CHECK(certified_answers(last + "(assert (distinct (n x0) (n e0))) (check-sat)") == "sat unsat");
  CHECK(certified_answers(last + "(assert (distinct x0 x1" + all + ")) (check-sat)",
                          {"--largest-expanded-distinct=0"}) == "sat unsat");
  const Operators operators = {
      {"Bool",
       {"true", "((_ is e3) {E})", "(< (n {E}) (n {E}))",
        "(distinct {E} {E} e2 e3 e4 e5 e6 e7 e8 e9 e10 e11 e12 e13 e14 e15)"}},
      {"E", {"x0", "x1", "x2", "x3", "e0", "e1", "(f {E})", "(select t {E})", "(select (store t {E} {E}) {E})"}}};
  try_against_z3(make_grammar(sort, operators), 16);
}

TEST_CASE("random mutually recursive trees") { try_against_z3(make_grammar(kDeclarations, trees()), 20); }

// With more rounds, z3 4.8 answers `sat` in a dialogue where z3 5.1, cvc5 and the checker agree on `unsat`.
TEST_CASE("random lists of integers") { try_against_z3(make_grammar(kDeclarations, lists()), 16); }

TEST_CASE("random records of arrays of lists") {
  Operators operators = {{"Bool", {"((_ is heap) {Heap})"}},
                         {"U", {"u", "v", "(owner {Heap})"}},
                         {"Hue", {"h", "red", "(select {Slots} {Int})"}},
                         {"Slots", {"a", "(store {Slots} {Int} {Hue})", "(slots {Heap})"}},
                         {"Rows", {"r", "(store {Rows} {Hue} {List})", "(rows {Heap})"}},
                         {"List", {"(select {Rows} {Hue})", "(match {List} ((nil {List}) ((cons i k) {List})))"}},
                         {"Heap", {"e", "f", "(heap {U} {Slots})", "(table {Rows})"}}};
  for (const auto& row : lists()) operators.push_back(row);
  try_against_checker(make_grammar(kDeclarations, operators), 20);
}

TEST_CASE("constructors are injective, disjoint, exhaustive and acyclic") {
  CHECK(answer("(assert (or p (= (cons i k) (cons j l)))) (assert (< i j)) (assert (=> p (= i j)))") == "unsat");
  CHECK(answer("(assert (is-leaf s)) (assert (is-fork s))") == "unsat");
  CHECK(answer("(assert (not (or (is-leaf s) (is-fork s) (is-mark s))))") == "unsat");
  CHECK(answer("(assert (not (or (is-leaf s) (is-fork s))))") == "sat");
  CHECK(answer("(assert (= s (fork (more t w)))) (assert (= w (more s x)))") == "unsat");
  CHECK(answer("(assert (= m (pred m)))") == "sat");
  CHECK(answer("(assert (= m (pred m))) (assert (is-succ m))") == "unsat");
}

TEST_CASE("a finite sort has as many values as its constructors give") {
  std::string cells;
  std::string script;
  for (int count = 1; count <= 7; ++count) {
    const std::string name = "c" + std::to_string(count);
    cells += " (paint " + name + ")";
    script += "(declare-const " + name + " Cell)";
    if (count >= 6) script += "(assert (distinct" + cells + "))" + (count == 6 ? "(check-sat)" : "");
  }
  CHECK(answer(script) == "sat unsat");
}

TEST_CASE("match takes the first case that fits, and binds its variables there alone") {
  CHECK(answer("(assert (distinct (match (succ m) ((zero o) ((succ n) n) (_ o))) m))") == "unsat");
  CHECK(answer("(assert (distinct (match (succ m) (((succ n) zero) (other n))) zero))") == "unsat");
  CHECK(answer("(assert (distinct (match zero (((succ n) zero) (other n))) zero))") == "sat");
  CHECK(answer("(define-fun top ((y (Chain Int))) Real (match y ((nil 0.5) ((cons z _) z))))"
               "(assert (distinct (top (cons 2 k)) 2.0))") == "unsat");
}

TEST_CASE("sort parameters follow from the arguments") {
  CHECK(
      answer(
          "(declare-datatype Either (par (A B) ((left (this A)) (right (that B)))))"
          "(declare-datatype Rose ((rose (petals (Chain Rose))))) (declare-const y Rose) (declare-const z (Chain Real))"
          "(assert (= z (cons 1 (as nil (Chain Real)))))"
          "(assert (= (that ((as left (Either Rose Hue)) y)) blue)) (check-sat)"
          "(assert (= y (rose (cons y (as nil (Chain Rose))))))") == "sat unsat");
  CHECK(replies("(assert (= k (cons 4 (as nil (Chain Int))))) (check-sat) (get-value (k))") ==
        "sat\n((k ((as cons (Chain Int)) 4 (as nil (Chain Int)))))\n");
}

TEST_CASE("datatypes may share the names of selectors and constructors") {
  const std::string shared =
      "(declare-datatypes ((A 0) (B 0)) (((nil) (mk (hd Int) (next B))) ((zero) (mk (hd Real) (next B)))))"
      "(declare-const y A) (declare-const z B)";
  CHECK(answer(shared + "(assert (= y (mk 1 (mk 0.5 z)))) (assert (< (hd y) (hd (next y))))") == "unsat");
  CHECK(answer(shared + "(assert (not (is-mk z))) (assert (distinct z (as zero B)))") == "unsat");
  CHECK(answer(shared + "(assert (= z ((as mk B) 1 (as zero B)))) (assert (= (hd z) (hd y) (hd k)))") == "sat");
  CHECK(answer(shared + "(assert (match z ((zero false) ((mk f _) (> f 0))))) (assert (<= (hd z) 0))") == "unsat");
  CHECK(replies(shared + "(assert (= z (mk 2.0 (as zero B)))) (assert ((_ is nil) y)) (check-sat) (get-value (y z))") ==
        "sat\n((y (as nil A)) (z ((as mk B) 2.0 (as zero B))))\n");
  CHECK(answer("(push 1)" + shared + "(check-sat) (pop 1) (assert (= (hd k) 1)) (assert (is-zero (succ zero)))") ==
        "sat unsat");
  // The global datatype outlives the newer one whose names it shares.
  CHECK(answer("(reset) (set-option :global-declarations true) (declare-datatype B ((mk (it Bool))))"
               "(set-option :global-declarations false) (push 1) (declare-datatype A ((mk (it Int)))) (pop 1) (assert "
               "(it (mk false)))") == "unsat");
  for (const auto& [command, cause] : std::vector<std::pair<std::string, std::string>>{
           {"(assert (= z zero))", "ambiguous: write (as zero SORT), with Nat or B"},
           {"(assert (= y (mk true z)))", "no constructor 'mk' of A or B"},
           {"(assert (= m (as zero A)))", "gives sort Nat or B, not A"},
           {"(assert (= 1 (hd m)))", "must have sort (Chain T) or A or B, not Nat"},
           {"(assert (is-mk m))", "must have sort A or B"},
           {"(declare-datatype D ((one (hd Int)) (two (hd Int))))", "already declared"},
           {"(declare-datatype D ((hd)))", "already declared"},
           {"(declare-fun hd (Int) Int)", "already declared"}}) {
    INFO(command);
    const std::string out = replies(shared + command + "(assert (= (hd z) 0.5)) (check-sat)");
    CHECK(contains(out, cause));
    CHECK(out.ends_with(")\nsat\n"));
  }
}

TEST_CASE("in a logic without integers, a numeral makes a sort parameter Real") {
  const std::string script =
      "(declare-fun P (par (A) (A) Bool)) (declare-datatype Box (par (A) ((box (it A)) (empty))))"
      "(declare-fun Q (par (A) ((Box A)) Bool)) (declare-const x Real) (assert (= x 1))"
      "(check-sat-assuming ((P 1) (not (P x)))) (check-sat-assuming ((Q (box 1)) (not (Q (box x)))))";
  CHECK(certified_answers("(set-logic UFDTLRA)" + script) == "unsat unsat");
  CHECK(certified_answers("(set-logic UFDTLIRA)" + script) == "sat sat");
}

TEST_CASE("faulty datatypes are errors that say why, and the checker passes over the same commands") {
  for (const auto& [command, cause] : std::vector<std::pair<std::string, std::string>>{
           {"(declare-datatype D ((make (again D))))", "not well-founded"},
           {"(declare-datatype D ((end) (make (again (Array D Int)))))", "through the index of an array"},
           {"(declare-datatype D (par (T) ((end) (make (again (D (Chain T)))))))", "other sorts than its parameters"},
           {"(declare-datatypes ((C 0) (D 1)) (((c1 (c2 (D Int)))) (par (T) ((end) (d1 (d2 (D (Chain T))) (d3 (D "
            "Int)))))))",
            "other sorts than its parameters"},
           {"(declare-datatypes ((D 1)) (((end))))", "arity"},
           {"(declare-datatype D ())", "a constructor"},
           {"(declare-datatype D ((end) (end)))", "already declared"},
           {"(declare-datatype Nat ((end)))", "already declared"},
           {"(assert (= k nil))", "ambiguous"},
           {"(assert (= k (cons p k)))", "must have sort"},
           {"(assert (= m (pred h)))", "must have sort Nat"},
           {"(assert ((_ is pred) m))", "a constructor"},
           {"(assert (is-red m))", "must have sort Hue"},
           {"(assert (match m ((zero p))))", "lacks a case"},
           {"(assert (match i ((y p))))", "needs a datatype"},
           {"(assert (match k (((cons y y) p) (nil p))))", "bound twice"},
           {"(assert (match m (((cons y z) p) (y p))))", "a constructor of Nat"}}) {
    INFO(command);
    const std::string out = replies(command + "(declare-datatype D ((end))) (assert (is-end end)) (check-sat)");
    CHECK(contains(out, cause));
    CHECK(out.ends_with(")\nsat\n"));
  }
}

}  // namespace probant::test
