// The reading of each form of the dialects, a near miss for each of its conditions, and `--strict`.
#include <utility>

#include "tests/checker/harness.hpp"
#include "tests/support/catch.hpp"

namespace probant::test {
namespace {

constexpr const char* kNames =
    "(declare-sort U 0) (declare-const u U) (declare-const p Bool) (declare-const q Bool) (declare-const i Int)"
    "(declare-const j Int) (declare-const x Real) (declare-const v (_ BitVec 4)) (declare-const w (_ BitVec 4))"
    "(declare-const b (_ BitVec 1)) (declare-const m (Array Int (Array Bool Real))) (declare-fun f (Int) Int)"
    "(declare-datatype D ((none) (pair (left Int) (right Real)))) (declare-const d D)";
const std::string kRead = "unverified\n";

using Pairs = std::vector<std::pair<std::string, std::string>>;

/// Each script is read, or refused for the reason after a `!`.
void expect_readings(const Pairs& scripts, const std::vector<std::string>& flags = {}) {
  for (const auto& [script, outcome] : scripts)
    check_cases(kNames, {{script + "(check-sat)", "unknown", outcome}}, flags);
}

/// The script is read, but not under `--strict`.
void expect_extension(const std::string& script) {
  expect_readings({{script, kRead}});
  expect_readings({{script, "!"}}, {"--strict"});
}

void expect_asserted(const std::string& script, const std::string& formula, const std::string& outcome = kRead) {
  check_cases(kNames,
              {{script + "(define-const it Bool " + formula + ") (check-sat)", "c1 assume {it}, unknown", outcome}});
}

void expect_same(const std::string& written, const std::string& standard) {
  expect_asserted("(assert (= " + written + " " + standard + "))", "(= " + standard + " " + standard + ")");
  expect_readings({{"(assert (= " + standard + " " + standard + "))", kRead}}, {"--strict"});
  expect_extension("(assert (= " + written + " " + written + "))");
}

void expect_refused(const Pairs& terms) {
  for (const auto& [term, reason] : terms) expect_readings({{"(assert (= " + term + " " + term + "))", "!" + reason}});
}

TEST_CASE("each operator of the dialects is its standard reading", "[OR-52]") {
  const std::string signs_differ = "(xor (bvslt v #x0) (bvslt w #x0))";
  const Pairs readings = {
      {"(implies p q p)", "(=> p q p)"},
      {"(@implies p q)", "(=> p q)"},
      {"(iff p q)", "(= p q)"},
      {"(if p i x)", "(ite p i x)"},
      {"-3", "(- 3)"},
      {"-2.5", "(- 2.5)"},
      {"(rem i j)", "(ite (>= j 0) (mod i j) (- (mod i j)))"},
      {"(^ x 3)", "(* x x x)"},
      {"(** i 2.0)", "(* i i)"},
      {"(^ i 1)", "i"},
      {"((_ at-most 1) p q)", "(<= (+ (ite p 1 0) (ite q 1 0)) 1)"},
      {"((_ at-least 2) p)", "(>= (ite p 1 0) 2)"},
      {"((_ pble 4 2 3) p q)", "(<= (+ (ite p 2 0) (ite q 3 0)) 4)"},
      {"((_ pbge 4 2 3) p q)", "(>= (+ (ite p 2 0) (ite q 3 0)) 4)"},
      {"((_ pbeq 4 2 3) p q)", "(= (+ (ite p 2 0) (ite q 3 0)) 4)"},
      {"(bvudiv_i v w)", "(bvudiv v w)"},
      {"(bvurem_i v w)", "(bvurem v w)"},
      {"(bvsdiv_i v w)", "(bvsdiv v w)"},
      {"(bvsrem_i v w)", "(bvsrem v w)"},
      {"(bvsmod_i v w)", "(bvsmod v w)"},
      {"(bvumul_noovfl v w)", "(not (bvumulo v w))"},
      {"(bvsmul_noovfl v w)", "(=> (bvsmulo v w) " + signs_differ + ")"},
      {"(bvsmul_noudfl v w)", "(not (and (bvsmulo v w) " + signs_differ + "))"},
      {"(bvredor v)", "(bvnot (bvcomp v #x0))"},
      {"(bvredand v)", "(bvcomp (bvnot v) #x0)"},
      {"(bvite b v w)", "(ite (= b #b1) v w)"},
      {"(bvultbv v w)", "(ite (bvult v w) #b1 #b0)"},
      {"(bvsltbv v w)", "(ite (bvslt v w) #b1 #b0)"},
      {"(ext_rotate_left v w)", "(bvor (bvshl v (bvurem w #x4)) (bvlshr v (bvsub #x4 (bvurem w #x4))))"},
      {"(ext_rotate_right v w)", "(bvor (bvlshr v (bvurem w #x4)) (bvshl v (bvsub #x4 (bvurem w #x4))))"},
      {"((_ update-field right) d 1)", "(ite ((_ is pair) d) (pair (left d) 1.0) d)"},
      {"((_ update left) d 1)", "(ite ((_ is pair) d) (pair 1 (right d)) d)"},
      {"((_ f 0) i)", "(f i)"},
      {"((_ is (pair (Int Real) D)) d)", "((_ is pair) d)"},
      {"(is-pair d)", "((_ is pair) d)"},
      {"(select m i p)", "(select (select m i) p)"},
      {"(store m i p 1)", "(store m i (store (select m i) p 1.0))"},
      {"((as const (Array Int Bool Real)) 1)",
       "((as const (Array Int (Array Bool Real))) ((as const (Array Bool Real)) 1.0))"},
      {"(i)", "i"},
      {"(or p)", "p"},
      {"(bvsub v w v)", "(bvsub (bvsub v w) v)"},
  };
  for (const auto& [written, standard] : readings) expect_same(written, standard);
  expect_asserted("(assert (= (rem i j) 0))", "(= (mod i j) 0)", "!");
  expect_asserted("(declare-fun rem (Int Int) Int) (assert (= (rem i j) 0))", "(= (rem i j) 0)");
}

TEST_CASE("a misused operator of the dialects is refused", "[OR-52]") {
  expect_readings({{"(assert (= i (^ i 4096)))", kRead}});
  expect_refused({
      {"(iff i j)", ""},
      {"(iff p q p)", "arguments"},
      {"(rem x x)", ""},
      {"(^ i j)", "must be a number"},
      {"(^ i #x2)", "must be a number"},
      {"(^ i 0)", "from 1 to 4096"},
      {"(^ i 4097)", "from 1 to 4096"},
      {"(^ x 1.5)", "from 1 to 4096"},
      {"(at-most p q)", "unknown symbol"},
      {"((_ rem 1) i j)", "unknown indexed symbol"},
      {"((_ at-most 1 1) p)", "indices"},
      {"((_ pble 1 1) p q)", "indices"},
      {"((_ at-most 1) i)", ""},
      {"(bvredor i)", ""},
      {"(bvite v v w)", ""},
      {"x3", "unknown symbol"},
      {"(! p :pattern (i unread))", "unknown symbol"},
      {"(let ((f (- i))) (! p :pattern (f unread)))", "unknown symbol"},
      {"-i", "unknown symbol"},
      {"|-3 |", "unknown symbol"},
      {"((_ f 1) i)", "unknown indexed symbol"},
      {"((_ g 0) i)", "unknown indexed symbol"},
      {"((_ update f) d 1)", "expected a selector"},
      {"((_ update g) d 1)", "expected a selector"},
      {"((_ update left) d x)", ""},
      {"((_ update left) u 1)", ""},
      {"(select m i p p)", ""},
      {"(store m i i 1)", ""},
      {"((as const (Array Int Bool Real)) p)", ""},
      {"((as lambda Int) ((k Int)) k)", ""},
      {"((as lambda Int) i j)", "a lambda has no variables"},
  });
}

TEST_CASE("a strict check refuses what the standard lacks", "[OR-53]") {
  for (const std::string script : {"(declare-sort V)",
                                   "(assert (! p :pattern (f unread)))",
                                   "(declare-const a (Int))",
                                   "(declare-const s (RegEx String))",
                                   "(assert (= \"\" (str.++ \"\")))",
                                   "(assert (= \"\" \"\t\"))",
                                   "(assert (= \"\" \"\x7f\"))",
                                   "(assert (str.in.re \"\" re.all))",
                                   "(assert (= re.all (re.loop re.all 1 2)))",
                                   "(assert (= re.all ((_ re.loop 1) re.all)))",
                                   "(declare-const a (Array Int Int Int))",
                                   "(declare-const a @Int)",
                                   "(assert (= (bv2nat v) 0))",
                                   "(assert (= m ((as const (Array Int (Array Bool Real))) (select m i))))",
                                   "(declare-const i Int)",
                                   "(declare-sort U 0)",
                                   "(declare-const i Bool)",
                                   "(declare-datatype E ((none)))",
                                   "(eval i)",
                                   "(labels)",
                                   "(declare-const e (par (A) A))",
                                   "(declare-datatypes () ((E e)))",
                                   "(declare-datatypes () ())",
                                   "(declare-datatype T ((leaf) (node (at (Array Int T)))))",
                                   "(assert ((_ partial-order 0) u u))",
                                   "(assert (select (lambda ((k Int)) p) i))"}) {
    expect_extension(script);
  }
  check_cases("(push)", {{"(check-sat)", "push, unknown", "!not standard"}}, {"--strict"});
  for (const std::string query : {"(check-sat p)", "(check-sat-using smt)"}) {
    check_cases(kNames, {{query, "unknown", kRead}});
    check_cases(kNames, {{query, "unknown", "!not standard"}}, {"--strict"});
  }
  check_cases(kNames,
              {{"(check-sat p)", "model, sat", "!false"}, {"(simplify p) (check-sat)", "unknown", "!unknown command"}});
}

TEST_CASE("datatypes in the old syntax are those of the new", "[OR-52]") {
  const std::string old =
      "(declare-datatypes (A) ((Tree leaf (node (item A) (kids Wood))) (Wood (|no more|) "
      "(more (first (Tree A)) (rest Wood)))))";
  check_cases(old, {{"(assert (= (kids (node 1 (more (as leaf (Tree Int)) (as |no more| (Wood Int))))) "
                     "(more (as leaf (Tree Int)) (as |no more| (Wood Int))))) (check-sat)",
                     "model, sat", kSat}});
  expect_readings({{"(declare-datatypes (T) ((T nil (cons (head T)))))", kRead},
                   {"(declare-datatypes () (E))", "!expected a datatype"},
                   {"(declare-datatypes () ((E)))", "!"},
                   {"(declare-datatypes () ((E (e (s E)))))", "!no values"},
                   {"(declare-datatypes (A A) ((E e)))", "!"}});
}

TEST_CASE("a datatype may recur through the elements of an array, and contains itself through none", "[OR-52]") {
  expect_readings({{"(declare-datatype T ((leaf) (node (at (Array T Int)))))", "!index of an array"},
                   {"(declare-datatype T ((leaf) (node (at (Array (Array Int T) Int)))))", "!index of an array"},
                   {"(declare-datatype T ((node (at (Array Int T)))))", "!no values"}});
  const std::string tree =
      "(declare-datatype T ((leaf) (node (at (Array Int T))))) (declare-const a (Array Int T))"
      "(declare-const c (Array Int T)) (check-sat)";
  check_cases(
      "",
      {{tree, "c1 acyclic ({(not (= (select a 0) (node a)))}) () ({(node a)} {a} {(select a 0)}), unknown", kRead},
       {tree, "c1 acyclic ({(not (= (select c 0) (node a)))}) () ({(node a)} {a} {(select c 0)}), unknown",
        "!wrong sort"},
       {tree, "c1 acyclic ({(not (= (store a 0 leaf) (at (node a))))}) () ({(node a)} {a} {(store a 0 leaf)}), unknown",
        "!nor its field"}});
}

TEST_CASE("a name may be declared again, alike or with other sorts", "[OR-52]") {
  const std::string twice = "(declare-fun f (U) Int) (declare-fun f (Int) Bool)";
  expect_readings({
      {"(declare-fun f (Int) Int)", kRead},
      {"(declare-sort U 1)", "!already declared"},
      {"(define-sort V () U) (declare-sort V 0)", "!already declared"},
      {"(declare-sort D 0)", "!already declared"},
      {"(define-fun f ((k Int)) Int k)", "!already declared"},
      {"(define-fun g ((k Int)) Int k) (declare-fun g (Int) Int)", "!already declared"},
      {"(define-fun g ((k Int)) Int k) (define-fun g ((k Bool)) Int 1)", kRead},
      {"(define-fun g ((k Int)) Int k) (define-fun g ((k Int)) Int 1)", "!already declared"},
      {"(define-fun g ((k Int)) Int k) (define-fun g () Int 1)", "!already declared"},
      {"(define-fun f ((k Bool)) Int 1)", "!already declared"},
      {"(declare-fun f (Real) Bool)", "!only in Int and Real"},
      {"(declare-fun g (Bool) Int) (declare-fun g (Real) Int) (declare-fun g (U) Int)", kRead},
      {"(declare-fun left (Bool) Int)", "!already declared"},
      {"(declare-fun f (par (A) (A) Int))", "!already declared"},
      {"(declare-fun f (par (A) (Bool) A))", "!already declared"},
      {"(declare-fun g (par (A) (A) Int)) (declare-fun g (Int) Int)", "!already declared"},
      {twice + "(assert (= (f u) ((as f Int) i)))", kRead},
      {twice + "(assert (f i))", "!ambiguous"},
      {twice + "(assert (f p))", "!no declaration"},
      {twice + "(assert (= ((as f Real) i) x))", "!no declaration"},
      {"(declare-fun g (Real) Bool) (declare-fun g (Bool) Bool) (assert (g i))", kRead},
      {"(declare-fun g (Real) Bool) (declare-fun g (Bool) Bool) (assert (g u))", "!no declaration"},
      {"(declare-fun g (U) Bool) (declare-fun g (Bool) Bool) (assert (g i))", "!no declaration"},
      {"(push 1) (declare-fun f (Bool) Int) (pop 1) (assert (= (f p) 0))", "!"},
  });
  expect_asserted("(assert (= (f i) 0)) (declare-fun f (Int) Real)", "(= ((as f Int) i) 0)");
  expect_asserted("(assert (= (f i) 0)) (declare-fun f (Int) Real)", "(= ((as f Real) i) 0)", "!");
}

TEST_CASE("RegEx is the sort of regular expressions", "[OR-52]") {
  const std::string strings = "(declare-const s String) (declare-const r (RegEx String)) (declare-const l RegLan)";
  expect_readings({{strings + "(assert (= r l))", kRead},
                   {strings + "(assert (= r s))", "!"},
                   {"(declare-const r (RegEx Int))", "!takes the sort String"},
                   {"(declare-const r (RegEx String String))", "!takes the sort String"},
                   {"(declare-const r Text)", "!unknown sort"}});
  check_cases(strings, {{"(check-sat)", "model, sat", kSat},
                        {"(assert (forall ((t String)) (= s t))) (check-sat)", "model, sat", "!"},
                        {"(check-sat)", "model, domain String 1, sat", "!"}});
}

TEST_CASE("a lambda and a partial order are new functions with axioms", "[OR-52]") {
  const std::string nested =
      "(assert (forall ((y Real) (z U) (n Int)) (select (lambda ((k Int) (c Bool)) (< k n y)) 0 p)))";
  expect_asserted(nested, "(forall ((y Real) (n Int) (k Int) (c Bool)) (= (select (@lambda-1 y n) k c) (< k n y)))");
  expect_asserted(nested, "(forall ((y Real) (n Int) (k Int) (c Bool)) (= (select (@lambda-1 y n) k c) (< n k y)))",
                  "!");
  const std::string one = "(assert (select (lambda ((k Int)) p) 0))";
  expect_asserted(one + one, "(forall ((k Int)) (= (select @lambda-2 k) p))");

  const std::string orders =
      "(assert ((_ partial-order 7) u u)) (assert ((_ partial-order 7) i j))"
      "(assert ((_ partial-order 7) j i))";
  expect_asserted(orders, "(@partial-order-7+ j i)");
  expect_asserted(orders, "(forall ((a U)) (@partial-order-7 a a))");
  expect_asserted(orders, "(forall ((a U) (c U)) (=> (@partial-order-7 a c) (@partial-order-7 c a) (= a c)))");
  expect_asserted(
      orders, "(forall ((a U) (c U) (e U)) (=> (@partial-order-7 a c) (@partial-order-7 c e) (@partial-order-7 a e)))");
  expect_readings({
      {"(declare-const @lambda-1 Int)" + one, "!already declared"},
      {"(declare-fun @partial-order-0 (U U) Bool) (assert ((_ partial-order 0) u u))", "!already declared"},
      {"(declare-datatype E ((@partial-order-0))) (assert ((_ partial-order 0) u u))", "!already declared"},
      {"(assert ((_ partial-order 0) u u)) (declare-fun @partial-order-0 (U U) Bool)", "!already declared"},
      {"(assert ((_ partial-order 0) u i))", "!"},
      {"(assert (par (A) (forall ((a A)) ((_ partial-order 0) a a))))", "!sort parameter"},
      {"(assert (par (A) (forall ((a A)) (select (lambda ((k A)) p) a))))", "!sort parameter"},
      {"(assert (par (A) (select (lambda ((k Int)) (forall ((a A) (c A)) (= a c))) 0)))", "!sort parameter"},
  });
}

TEST_CASE("the names of a datatype are not taken for functions of the dialects", "[OR-52]") {
  expect_readings({{"(declare-datatypes (A) ((T T (wrap (content A))))) (assert (= (as T (T Int)) (wrap 1)))", kRead},
                   {"(define-fun left ((r Bool)) Int 0)", "!already declared"},
                   {"(declare-datatype T ((k (first Int) (@partial-order-0 Int)))) (assert ((_ partial-order 0) i j))",
                    "!already declared"}});
}

TEST_CASE("a strict check takes the standard forms beside those of the dialects", "[OR-53]") {
  expect_readings({{"(assert (= re.all ((_ re.loop 1 2) re.all)))", kRead},
                   {"(assert (= x (select ((as const (Array Int Real)) 1) 0)))", kRead}},
                  {"--strict"});
}

}  // namespace
}  // namespace probant::test
