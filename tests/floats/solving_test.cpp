// Floating point through both programs: against z3, and technique by technique.
#include "tests/support/programs.hpp"
#include "tests/support/trials.hpp"

namespace probant::test {
namespace {

constexpr const char* kDeclarations =
    "(define-sort F () (_ FloatingPoint 3 4)) (declare-const x F) (declare-const y F) (declare-const z F)"
    "(declare-const m RoundingMode) (declare-const v (_ BitVec 7)) (declare-const w (_ BitVec 7))"
    "(declare-const p Bool) (declare-const r Real) (declare-fun f (F) F) (declare-const a (Array F F))"
    "(declare-datatype R ((record (field F) (mode RoundingMode)))) (declare-const s R)";

Operators comparisons() {
  return {{"Bool",
           {"p", "(fp.leq {F} {F})", "(fp.lt {F} {F})", "(fp.geq {F} {F})", "(fp.gt {F} {F})", "(fp.eq {F} {F})",
            "(fp.isNaN {F})", "(fp.isZero {F})", "(fp.isInfinite {F})", "(fp.isNormal {F})", "(fp.isSubnormal {F})",
            "(fp.isNegative {F})", "(fp.isPositive {F})"}},
          {"M", {"m", "RNE", "RNA", "RTP", "RTN", "RTZ"}},
          {"F",
           {"x", "y", "z", "x", "y", "(_ +zero 3 4)", "(_ -oo 3 4)", "(fp #b0 #b011 #b000)", "(fp #b1 #b000 #b101)",
            "(fp.neg {F})", "(fp.abs {F})", "(fp.add {M} {F} {F})"}}};
}

Grammar grammar_with(const Operators& more) {
  Operators all = comparisons();
  all.insert(all.end(), more.begin(), more.end());
  return make_grammar(kDeclarations, all);
}

const Operators kProducts = {
    {"F", {"(fp.sub {M} {F} {F})", "(fp.mul {M} {F} {F})", "(fp.div {M} {F} {F})", "(fp.sqrt {M} {F})"}}};
const std::vector<std::string> kNoLocalSearch = {"--float-local-search=0"};
const std::vector<std::string> kOnlyCircuits = {"--float-local-search=0", "--float-splitting=0",
                                                "--float-real-lemmas=0", "--float-approximation=0"};
const std::vector<std::string> kLemmasFirst = {"--float-local-search=0", "--float-splitting=0"};

TEST_CASE("random arithmetic on floats, with each search") {
  try_against_z3(grammar_with(kProducts), 4);
  try_against_z3(grammar_with(kProducts), 4, kNoLocalSearch);
  try_against_z3(grammar_with(kProducts), 4, kLemmasFirst);
  try_against_z3(grammar_with(kProducts), 4, kOnlyCircuits);
}

/// z3 4.8 is wrong on some of these in narrow formats, and on NaN as an argument of a function.
TEST_CASE("random problems with all operators and theories are decided and certified") {
  const Operators words = {{"W",
                            {"v", "w", "#b0111000", "(bvadd {W} {W})", "((_ fp.to_ubv 7) {M} {F})",
                             "((_ fp.to_sbv 7) {M} {F})", "(fp.to_ieee_bv {F})"}},
                           {"F",
                            {"((_ to_fp 3 4) {W})", "((_ to_fp 3 4) {M} {W})", "((_ to_fp_unsigned 3 4) {M} {W})",
                             "((_ to_fp 3 4) {M} ((_ to_fp 2 6) {M} {F}))", "(fp.min {F} {F})", "(fp.max {F} {F})",
                             "(fp.rem {F} {F})", "(fp.fma {M} {F} {F} {F})", "(fp.roundToIntegral {M} {F})"}}};
  const Operators structures = {{"F", {"(f {F})", "(select {A} {F})", "(field {R})", "(fp.min {F} {F})"}},
                                {"M", {"(mode {R})"}},
                                {"A", {"a", "(store {A} {F} {F})"}},
                                {"R", {"s", "(record {F} {M})"}}};
  const Operators reals = {{"Real", {"r", "0.3", "(fp.to_real {F})", "(fp.to_real {F})", "(+ {Real} {Real})"}},
                           {"Bool", {"(< {Real} {Real})"}},
                           {"F", {"((_ to_fp 3 4) {M} {Real})"}}};
  Operators all = reals;
  for (const Operators& more : {words, kProducts}) all.insert(all.end(), more.begin(), more.end());
  for (const Operators& more : {words, structures, reals, all}) try_against_checker(grammar_with(more), 8);
}

/// Twenty operations on doubles.
std::string polynomial(const std::string& claim) {
  std::string value = "x";
  for (int degree = 0; degree < 10; ++degree) value = "(fp.add RNE (fp.mul RNE " + value + " x) k)";
  return "(define-fun number ((r Real)) Float64 ((_ to_fp 11 53) RNE r)) (declare-const x Float64)"
         "(declare-const k Float64) (assert (fp.leq (number (- 0.5)) x (number 0.5)))"
         "(assert (fp.leq (number 1.0) k (number 2.0))) (define-const y Float64 " +
         value + ") (assert (not " + claim + ")) (check-sat)";
}

TEST_CASE("a range goal builds no circuit") {
  const std::string script = polynomial("(fp.leq (fp.abs y) (number 4.0))");
  CHECK(certified_answers(script) == "unsat");
  CHECK(counter(script, "floats.bound-conflicts") > 0);
  CHECK(counter(script, "floats.unfolded-atoms") == 0);
}

TEST_CASE("local search, and splitting, find a model without a circuit") {
  const std::string script = polynomial("(or (fp.lt y (number 3.9)) (fp.gt y (number 3.91)))");
  for (const std::vector<std::string>& flags : {{"--float-splitting=0"}, kNoLocalSearch}) {
    CHECK(certified_answers(script, flags) == "sat");
    CHECK(counter(script, "floats.unfolded-atoms", flags) == 0);
  }
}

TEST_CASE("splitting refutes what ranges alone cannot") {
  const std::string script =
      "(define-fun number ((r Real)) Float64 ((_ to_fp 11 53) RNE r)) (declare-const x Float64)"
      "(assert (fp.leq (number 0.0) x (number 1.0)))"
      "(assert (fp.gt (fp.sub RNE x (fp.mul RNE x x)) (number 0.26))) (check-sat)";
  CHECK(certified_answers(script) == "unsat");
  CHECK(counter(script, "floats.splits") > 0);
  CHECK(counter(script, "floats.unfolded-products-and-quotients") == 0);
}

/// Over doubles. `(within a x b)` bounds the real that a finite float is.
std::string goal(const std::string& hypotheses, const std::string& claim) {
  return "(define-fun number ((r Real)) Float64 ((_ to_fp 11 53) RNE r))"
         "(define-fun real ((x Float64)) Real (fp.to_real x))"
         "(define-fun within ((a Real) (x Float64) (b Real)) Bool (fp.leq (number a) x (number b)))"
         "(define-fun add ((x Float64) (y Float64)) Float64 (fp.add RNE x y))"
         "(define-fun mul ((x Float64) (y Float64)) Float64 (fp.mul RNE x y))"
         "(declare-const x Float64) (declare-const y Float64) (declare-const k Float64) (declare-const h Float32)"
         "(declare-const m RoundingMode) (declare-const r Real) (declare-const i Int) (declare-const w (_ BitVec 32))"
         "(assert (and " +
         hypotheses + ")) (assert (not " + claim + ")) (check-sat)";
}

void expect_no_circuits(const std::string& script, const std::string& answer) {
  INFO(script);
  CHECK(certified_answers(script) == answer);
  CHECK(counter(script, "floats.real-lemmas") > 0);
  for (const char* kind : {"sums-and-conversions", "products-and-quotients", "reals"}) {
    CHECK(counter(script, std::string("floats.unfolded-") + kind) == 0);
  }
}

TEST_CASE("monotony and bounds on errors prove goals without circuits") {
  const std::string box = "(within 0.0 x 100.0) (within 0.0 y 100.0) (within 0.0 k 1.0) ";
  const std::vector<std::pair<std::string, std::string>> goals = {
      {box + "(fp.leq x y)", "(fp.leq (fp.add m x k) (fp.add m y k))"},
      {box + "(fp.leq x y)", "(fp.leq (mul x k) (mul y k))"},
      {box, "(fp.leq (mul x k) x)"},
      {box + "(fp.lt (number 0.0) x y)", "(fp.leq (fp.div RNE x y) (number 1.0))"},
      {box, "(within (- 0.001) (fp.sub RNE (fp.sub RNE (add x y) y) x) 0.001)"},
      {box, "(<= (abs (- (real (add (mul x (number 0.1)) y)) (+ (* 0.1 (real x)) (real y)))) 0.000000000001)"},
      {box, "(<= (real (add x y)) (* 1.000000000000001 (+ (real x) (real y))))"},
      {box, "(= (real (fp.roundToIntegral RTN x)) (to_int (real x)))"},
      {box, "(fp.eq (fp.add m x y) ((_ to_fp 11 53) m (+ (real x) (real y))))"},
      {box + "(<= (real x) 3.3)", "(< (real (ite (fp.lt x y) (mul x k) (fp.neg y))) 3.4)"},
      {"(<= 0 i 1000000)", "(fp.eq (add (number i) (number 1.0)) (number (+ i 1)))"},
      {"(<= r i)", "(fp.leq (number r) (number i))"},
      {"(fp.isNormal h)", "(= (real ((_ to_fp 11 53) m h)) (fp.to_real h))"},
      {box, "(distinct (* 3 (real x)) 1)"}};
  for (const auto& [hypotheses, claim] : goals) expect_no_circuits(goal(hypotheses, claim), "unsat");
}

TEST_CASE("floats and reals agree on a model without circuits") {
  const std::string box = "(within 0.0 x 100.0) (within 0.0 y 100.0) ";
  expect_no_circuits(goal(box, "(= (real (add x y)) (+ (real x) (real y)))"), "sat");
  expect_no_circuits(goal(box + "(= (+ (real x) (real y)) 10.25)", "(fp.leq (mul x y) (number 20.0))"), "sat");
  expect_no_circuits(goal("(< 0.3 r 0.7)", "(fp.leq (mul (number r) (number r)) (number 0.45))"), "sat");
}

TEST_CASE("the range of a word reaches the float that it is converted to") {
  const std::string script =
      goal("(bvule w #x00000064) (within 0.0 k 3.0)", "(within 0.0 (mul ((_ to_fp 11 53) RNE w) k) 300.0)");
  CHECK(certified_answers(script) == "unsat");
  CHECK(counter(script, "floats.unfolded-products-and-quotients") == 0);
}

TEST_CASE("values and models of floats are printed and confirmed") {
  const Run result =
      run({program("probant")},
          "(declare-const x Float16) (declare-const m RoundingMode) (declare-const z Float16)"
          "(assert (= (fp.to_real x) (- 1.5))) (assert (= m RTP)) (assert (= z (_ -zero 5 11)))"
          "(assert (= (fp.max z (fp.neg z)) z)) (assert (= ((_ fp.to_ubv 2) m x) #b11))"
          "(assert (fp.isNormal x)) (check-sat) (get-value (x m (fp.to_ieee_bv (_ NaN 2 3)))) (get-model)");
  INFO(result.out << result.err);
  CHECK(result.code == 0);
  CHECK(contains(result.out, "(x (fp #b1 #b01111 #b1000000000))"));
  CHECK(contains(result.out, "(m RTP)"));
  CHECK(contains(result.out, "#b01110)"));
  CHECK(contains(result.out, "(_ -zero 5 11) (fp.max x!0 x!1))"));
  CHECK(contains(result.out, "#b11 ((_ fp.to_ubv 2) x!0 x!1))"));
}

TEST_CASE("the controller of the examples never gives NaN, and its variant does") {
  CHECK(certified_answers(read_file(PROBANT_SOURCE_DIR "/examples/controller.smt2")) == "unsat sat");
}

}  // namespace
}  // namespace probant::test
