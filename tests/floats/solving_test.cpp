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
const std::vector<std::string> kOnlyCircuits = {"--float-local-search=0", "--float-splitting=0"};

TEST_CASE("random arithmetic on floats, with each search") {
  try_against_z3(grammar_with(kProducts), 4);
  try_against_z3(grammar_with(kProducts), 4, kNoLocalSearch);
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
  const Operators reals = {{"Real", {"r", "0.3", "(fp.to_real {F})", "(+ {Real} {Real})"}},
                           {"Bool", {"(< {Real} {Real})"}},
                           {"F", {"((_ to_fp 3 4) {M} {Real})"}}};
  for (const Operators& more : {words, structures, reals}) try_against_checker(grammar_with(more), 8);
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
