// Every side condition of floating point, with a case that meets it and a near miss. tests/floats holds the two
// definitions of the operators against each other.
#include "tests/checker/harness.hpp"
#include "tests/support/catch.hpp"

namespace probant::test {
namespace {

// The floats of F are the multiples of 0.25 up to 2, then of 0.5 up to 3.5.
constexpr const char* kFloats =
    "(define-sort F () (_ FloatingPoint 2 3)) (declare-const x F) (declare-const y F) (declare-const z F)"
    "(declare-const h Float16) (declare-const m RoundingMode) (declare-const w (_ BitVec 5)) (declare-const p Bool)"
    "(declare-const r Real) (define-fun f ((r Real)) F ((_ to_fp 2 3) RNE r))"
    "(define-const oo F (_ +oo 2 3)) (define-const -oo F (_ -oo 2 3)) (define-const nan F (_ NaN 2 3))"
    "(define-const o F (_ +zero 2 3)) (define-const -o F (_ -zero 2 3))"
    "(define-const a F (_ @float 4 2 3)) (define-const -a F (_ @float 20 2 3))"  // 1
    "(define-const b F (_ @float 8 2 3)) (define-const -b F (_ @float 24 2 3))"  // 2
    "(define-const e F (_ @float 1 2 3)) (define-const -e F (_ @float 17 2 3))"  // the least
    "(define-const a+ F (_ @float 5 2 3)) (define-const a- F (_ @float 3 2 3))"  // the neighbours of 1
    "(define-const b+ F (_ @float 9 2 3)) (define-const b- F (_ @float 7 2 3))";
const std::string kAccepted;
const std::string kNothingFollows = "no contradiction";
const std::string kPossible = "values that are possible";

using Texts = std::vector<std::string>;

void expect_reading(const std::string& text, const std::string& reason) {
  check_cases(kFloats, {{text + "(check-sat)", "unknown", reason.empty() ? "unverified\n" : '!' + reason}});
}
void expect_term(const std::string& term, const std::string& reason) {
  expect_reading("(assert (= " + term + " " + term + "))", reason);
}

/// Each holds in the default model, and its negation does not.
void expect_facts(const Texts& facts) {
  std::string all;
  for (const std::string& fact : facts) all += " " + fact;
  check_cases(kFloats, {{"(assert (and" + all + ")) (check-sat)", "model, sat", kSat},
                        {"(assert (not (and" + all + "))) (check-sat)", "model, sat", "!false"}});
}

void expect_axiom(const std::string& rule, const Texts& clause, const Texts& parameters, const std::string& reason) {
  std::string step = "c1 " + rule + " (";
  for (const std::string& literal : clause) step += " {" + literal + "}";
  step += ") () (";
  for (const std::string& term : parameters) step += " {" + term + "}";
  check_cases(kFloats, {{"(check-sat)", step + "), unknown", reason.empty() ? "unverified\n" : '!' + reason}});
}

/// The cuts are to show that the facts contradict each other.
void expect_cuts(const Texts& facts, const std::vector<Texts>& cuts, const std::string& reason) {
  Texts clause;
  for (const std::string& fact : facts) clause.push_back("(not " + fact + ")");
  Texts parameters;
  for (const Texts& cut : cuts) parameters.insert(parameters.end(), cut.begin(), cut.end());
  expect_axiom("float-bounds", clause, parameters, reason);
}

TEST_CASE("the formats of floats", "[OR-40]") {
  const auto declare = [](const std::string& sort) { return "(declare-const new " + sort + ")"; };
  expect_reading(declare("(_ FloatingPoint 2 2)"), kAccepted);
  expect_reading(declare("(_ FloatingPoint 20 1024)"), kAccepted);
  expect_reading(declare("(_ FloatingPoint 1 2)"), "from 2 to 20");
  expect_reading(declare("(_ FloatingPoint 21 2)"), "from 2 to 20");
  expect_reading(declare("(_ FloatingPoint 2 1)"), "from 2 to 1024");
  expect_reading(declare("(_ FloatingPoint 2 1025)"), "from 2 to 1024");
  expect_reading(declare("(Float32 Int)"), "wrong number of arguments");
  expect_reading(
      "(define-const c16 Float16 (_ NaN 5 11)) (define-const c32 Float32 (_ NaN 8 24))"
      "(define-const c64 Float64 (_ NaN 11 53)) (define-const c128 Float128 (_ NaN 15 113))",
      kAccepted);
}

TEST_CASE("the sorts of the operators on floats", "[OR-40]") {
  expect_term("(fp.add m x y)", kAccepted);
  expect_term("(fp.add x x y)", "expected a rounding mode");
  expect_term("(fp.add m h y)", "the formats differ");
  expect_term("(fp.neg r)", "expected a float");
  expect_term("(fp.leq x y h)", "the formats differ");
  expect_term("(fp #b0 w w)", kAccepted);
  expect_term("(fp #b00 w w)", "must be one bit");
  expect_term("(fp #b0 w x)", "expected a bit-vector");
  expect_term("((_ to_fp 2 3) w)", kAccepted);
  expect_term("((_ to_fp 2 4) w)", "not the width of the format");
  expect_term("((_ to_fp 2 3) m 1)", kAccepted);
  expect_term("((_ to_fp 2 3) x x)", "expected a rounding mode");
  expect_term("((_ to_fp 2 3) m p)", "wrong sort");
  expect_term("((_ to_fp_unsigned 2 3) m r)", "expected a bit-vector");
  expect_term("((_ to_fp_unsigned 2 3) w w)", "expected a rounding mode");
  expect_term("((_ fp.to_ubv 16777216) m x)", kAccepted);
  expect_term("((_ fp.to_ubv 16777217) m x)", "from 1 to 2^24");
  expect_term("((_ fp.to_sbv 0) m x)", "from 1 to 2^24");
  expect_term("(_ @float 31 2 3)", kAccepted);
  expect_term("(_ @float 32 2 3)", "does not fit");
  expect_term("(@fp-bits x)", "unknown symbol");
}

TEST_CASE("the operators on floats have their standard meaning", "[OR-41]") {
  expect_facts({"(= RNE roundNearestTiesToEven m)", "(= RNA roundNearestTiesToAway)", "(= RTP roundTowardPositive)",
                "(= RTN roundTowardNegative)", "(= RTZ roundTowardZero)", "(distinct RNE RNA RTP RTN RTZ)", "(= x o)",
                "(= (fp #b1 #b01 #b00) -a ((_ to_fp 2 3) #b10100))", "(= (fp #b1 #b11 #b01) nan (_ @float 15 2 3))",
                "(= (fp.to_ieee_bv -a) #b10100)", "(= (fp.to_real -e) (- 0.25))", "(= (fp.to_real -o) 0)"});
  expect_facts({"(= (f 1.125) a)", "(= (f 1.375) (f 1.5))", "(= ((_ to_fp 2 3) RNA 1.125) a+)", "(= (f (- 0.1)) -o)",
                "(= ((_ to_fp 2 3) RTP 1.01) a+)", "(= ((_ to_fp 2 3) RTN (- 0.1)) -e)", "(= (f 3.75) oo)",
                "(= ((_ to_fp 2 3) RTZ 9) (f 3.5))", "(= ((_ to_fp 2 3) RNA 9) oo)",
                "(= ((_ to_fp 2 3) RTN (- 9)) -oo)", "(= ((_ to_fp 2 3) m #b11) -a)",
                "(= ((_ to_fp_unsigned 2 3) m #b11) (f 3))", "(= (f (/ 2 3)) a-)",
                "(= ((_ to_fp 5 11) m -a) (fp #b1 #b01111 #b0000000000))", "(= (fp.roundToIntegral m (f 2.5)) b)"});
  expect_facts({"(= (fp.add m a a) b)",
                "(= (fp.sub m a a) o)",
                "(= (fp.sub RTN a a) -o)",
                "(= (fp.add m -o -o) -o)",
                "(= (fp.add m oo -oo) nan (fp.add m nan a) (fp.add m a nan))",
                "(= (fp.add m oo oo) oo (fp.add m -a oo) (fp.add m oo -a))",
                "(= (fp.mul m -a b) -b)",
                "(= (fp.mul m oo -a) -oo)",
                "(= (fp.mul m o oo) nan (fp.mul m oo o) (fp.mul m nan a) (fp.mul m a nan))",
                "(= (fp.div m b -a) -b)",
                "(= (fp.div m a -o) -oo)",
                "(= (fp.div m a oo) o)",
                "(= (fp.div m o o) nan (fp.div m a nan))",
                "(= (fp.fma m b b -b) b)",
                "(= (fp.sqrt m b) (f 1.5))",
                "(= (fp.sqrt RTP a) a)",
                "(= (fp.sqrt m oo) oo)",
                "(= (fp.sqrt m -o) -o)",
                "(= (fp.sqrt m -e) nan)",
                "(= (fp.rem (f 3) b) -a)",
                "(= (fp.rem -b a) -o)",
                "(= (fp.rem a oo) a)",
                "(= (fp.rem oo a) nan (fp.rem a o) (fp.rem a nan))",
                "(= (fp.abs -a) a)"});
  expect_facts({"(= (fp.min a nan) a (fp.min nan a) (fp.min a b) (fp.max -a a))",
                "(= (fp.min -o -o) -o)",
                "(= (fp.min -a a) -a)",
                "(= (fp.max -o -a) -o)",
                "(= (fp.add RTN o -o) -o)",
                "(fp.leq -a o -o a oo)",
                "(fp.lt -oo -e o)",
                "(not (fp.lt -o o))",
                "(fp.geq b a a)",
                "(fp.gt b a)",
                "(fp.eq o -o)",
                "(not (or (fp.leq nan nan) (fp.leq a nan) (fp.leq nan a)))",
                "(fp.isNaN nan)",
                "(fp.isInfinite -oo)",
                "(fp.isZero -o)",
                "(fp.isNormal -a)",
                "(not (or (fp.isNormal a-) (fp.isNormal oo)))",
                "(fp.isSubnormal a-)",
                "(not (or (fp.isSubnormal a) (fp.isSubnormal o)))",
                "(fp.isNegative -o)",
                "(fp.isPositive e)",
                "(not (or (fp.isNegative o) (fp.isPositive -o) (fp.isPositive nan)))",
                "(= ((_ fp.to_sbv 2) m -b) #b10 ((_ fp.to_ubv 2) m b))",
                "(= ((_ fp.to_ubv 2) RTZ -e) #b00)"});
}

TEST_CASE("a model gives the values that floating point leaves open, and no others", "[OR-41]") {
  const auto give = [](const std::string& point, const std::string& value, const std::string& outcome) {
    check_cases(kFloats, {{"(check-sat)", "model, value {" + point + "} {" + value + "}, sat", outcome}});
  };
  const std::string fixed = "!the theory fixes";
  const std::string excluded = "!the theory excludes";
  give("(fp.min o -o)", "-o", kSat);
  give("(fp.max -o o)", "o", kSat);
  give("(fp.min o -o)", "e", excluded);
  give("(fp.max o -o)", "-e", excluded);
  give("(fp.min o o)", "-o", fixed);
  give("(fp.min a -a)", "-o", fixed);
  give("(fp.add RNE o -o)", "-o", fixed);
  give("(fp.to_ieee_bv nan)", "#b11101", kSat);
  give("(fp.to_ieee_bv nan)", "#b11100", excluded);
  give("(fp.to_ieee_bv oo)", "#b11101", fixed);
  give("(@fp-bits nan)", "#b11101", "!not a function applied to values");
  give("(fp.to_real oo)", "2.0", kSat);
  give("(fp.to_real b)", "2.0", fixed);
  give("(fp.to_ubv/1 RNE b)", "#b1", kSat);
  give("(fp.to_ubv/1 RNE -a)", "#b1", kSat);
  give("(fp.to_ubv/1 RNE nan)", "#b1", kSat);
  give("(fp.to_ubv/1 RNE a)", "#b1", fixed);
  give("(fp.to_sbv/1 RNE a)", "#b1", kSat);
  give("(fp.to_sbv/1 RNE -a)", "#b1", fixed);
  expect_facts({"(= (fp.min -o o) o)", "(= (fp.to_ieee_bv nan) #b01110)", "(= (fp.to_real nan) 0)"});
  expect_axiom("congruence", {"(= (fp.min o -o) o)"}, {"(fp.min o -o)", "o"}, "nothing makes");
  expect_axiom("congruence", {"(= (fp.min o a) o)"}, {"(fp.min o a)", "o"}, kAccepted);
}

TEST_CASE("quantifiers and arrays know how many floats and modes there are", "[OR-47]") {
  expect_facts({"(exists ((v F)) (= v nan))", "(exists ((v F)) (= v oo))", "(exists ((v F)) (= v -oo))",
                "(forall ((v F)) (or (fp.isNaN v) (fp.leq -oo v oo)))", "(exists ((n RoundingMode)) (= n RTZ))",
                "(forall ((n RoundingMode)) (not (distinct n RNE RNA RTP RTN RTZ)))",
                "(exists ((v Float16)) (fp.isNaN v))"});
  check_cases("", {{"(assert (forall ((v (_ FloatingPoint 2 15))) (= v v))) (check-sat)", "model, sat", "!enumerated"},
                   {"(assert (forall ((v Float64)) (= v v))) (check-sat)", "model, sat", "!enumerated"}});
  const std::string all = "((as const (Array RoundingMode Bool)) true)";
  const std::string four =
      "(store (store (store (store ((as const (Array RoundingMode Bool)) false) RNE true) RNA true) RTP true) RTN "
      "true)";
  expect_facts({"(distinct " + four + " " + all + ")", "(= (store " + four + " RTZ true) " + all + ")"});
}

TEST_CASE("unfold", "[OR-42]") {
  expect_axiom("unfold", {"(bvule (@fp-bits m) #b100)"}, {"m"}, kAccepted);
  expect_axiom("unfold", {"(bvule (@fp-bits m) #b011)"}, {"m"}, kNothingFollows);
  expect_axiom("unfold", {"(bvule (@fp-bits m) #b100)"}, {"m", "m"}, "wrong number of parameters");
  const std::string same_bits = "(= (@fp-bits x) (@fp-bits y))";
  expect_axiom("unfold", {"(= (= x y) " + same_bits + ")"}, {"(= x y)"}, kAccepted);
  expect_axiom("unfold", {"(= (not (= x y)) " + same_bits + ")"}, {"(not (= x y))"}, "negated");
  expect_axiom("unfold", {"(= (= x -a) (= (@fp-bits x) #b10100))"}, {"(= x -a)"}, kAccepted);
  expect_axiom("unfold", {"(= (@fp-bits (ite p m RTZ)) (ite p (@fp-bits m) #b100))"}, {"(ite p m RTZ)"}, kAccepted);
  expect_axiom("unfold", {"(= (@fp-bits (fp.abs x)) (concat #b0 (extract/3/0 (@fp-bits x))))"}, {"(fp.abs x)"},
               kAccepted);
  for (const char* other : {"r", "p", "(= w w)", "(ite p r r)", "(@fp-bits x)"}) {
    expect_axiom("unfold", {"p"}, {other}, "expected a float");
  }
}

TEST_CASE("float-bounds: the form of a cut", "[OR-43]") {
  const std::string low = "(fp.leq x a)";
  const std::string high = "(fp.leq b x)";
  const std::vector<Texts> cuts = {{low, "x", "nan"}, {low, "x", "a+"}, {high, "b-", "x"}};
  expect_cuts({low, high}, cuts, kAccepted);
  expect_cuts({low, high}, {cuts[1], cuts[2]}, kNothingFollows);
  expect_cuts({low, high}, {cuts[0], cuts[1]}, kNothingFollows);
  expect_cuts({low}, cuts, "not a fact");
  expect_cuts({low, high}, {cuts[0], cuts[1], cuts[2], {low}}, "lacks a term");
  expect_cuts({low}, {{low, "x", "y"}}, "not at a value");
  expect_cuts({low}, {{low, "x", "NaN/5/11"}}, "not at a value");
  expect_cuts({low}, {{low, "r", "1.0"}}, "expected a float");
  expect_cuts({low}, {{low, "p", "true"}}, "expected a float");
  expect_cuts({low}, {{low, "RNE", "m"}}, "expected a float");
  // A cut that removes nothing needs no reason.
  expect_cuts({low, high}, {cuts[0], cuts[1], {"y", "x", "b"}, {"y", "x", "nan"}, cuts[2]}, kAccepted);
  expect_cuts({"(= r 1.0)"}, {{"(= r 1.0)", "x", "a"}}, "expected a float");
  expect_cuts({low}, {{"y", "x", "a"}}, "not monotone");
  expect_cuts({low}, {{"(fp.rem x y)", "x", "a"}}, "not monotone");
}

TEST_CASE("float-bounds: what atoms make impossible", "[OR-43]") {
  const auto cut = [](const std::string& fact, const std::string& first, const std::string& second, bool is_right) {
    expect_cuts({fact}, {{fact, first, second}}, is_right ? kNothingFollows : kPossible);
  };
  cut("(fp.leq x a)", "x", "a", false);
  cut("(fp.leq b x)", "b", "x", false);
  cut("(fp.leq x -o)", "x", "e", true);
  cut("(fp.leq x -o)", "x", "o", false);
  cut("(fp.leq x nan)", "oo", "x", true);
  cut("(not (fp.leq x a))", "a", "x", true);
  cut("(not (fp.leq x a))", "a+", "x", false);
  cut("(not (fp.leq x a))", "x", "nan", false);
  cut("(not (fp.leq x -o))", "o", "x", true);
  cut("(not (fp.leq x y))", "-oo", "x", false);
  cut("(not (fp.leq a x))", "x", "a", true);
  cut("(not (fp.leq a x))", "x", "a-", false);
  cut("(= x a)", "x", "a+", true);
  cut("(= x a)", "x", "a", false);
  cut("(= x a)", "x", "nan", true);
  cut("(= x nan)", "x", "nan", false);
  cut("(= x nan)", "oo", "x", true);
  cut("(not (= x oo))", "x", "oo", true);
  cut("(not (= x oo))", "x", "b", false);
  cut("(not (= x oo))", "-oo", "x", false);
  cut("(not (= x nan))", "x", "nan", true);
  cut("(not (= x y))", "x", "nan", false);
  cut("(not (= x y))", "y", "nan", false);
  // A range without numbers has no ends to compare.
  expect_cuts({"(= x nan)", "(fp.leq x y)"}, {{"(= x nan)", "oo", "x"}, {"(fp.leq x y)", "oo", "y"}}, kNothingFollows);
  expect_cuts({"(= x nan)", "(fp.leq y x)"}, {{"(= x nan)", "x", "-oo"}, {"(fp.leq y x)", "oo", "y"}}, kNothingFollows);
}

TEST_CASE("float-bounds: what terms make impossible", "[OR-43]") {
  const auto cut = [](const Texts& facts, const std::string& term, const std::string& value, bool above,
                      bool is_right) {
    expect_cuts(facts, {{term, above ? term : value, above ? value : term}}, is_right ? kNothingFollows : kPossible);
  };
  cut({}, "(ite p a b)", "b+", true, true);
  cut({}, "(ite p a b)", "b", true, false);
  cut({}, "(ite p a b)", "a", false, false);
  cut({"p"}, "(ite p a b)", "a+", true, true);
  cut({"(not p)"}, "(ite p a b)", "b-", false, true);
  cut({}, "(fp.abs x)", "-o", false, true);
  cut({}, "(fp.abs x)", "o", false, false);
  cut({}, "(fp.abs x)", "nan", true, false);
  cut({}, "(fp.mul RNE x x)", "-o", false, true);
  cut({}, "(fp.mul RNE x y)", "-o", false, false);
  cut({}, "(fp.div RNE x x)", "-o", false, false);
  cut({}, "(fp.add RNE b e)", "b+", true, true);
  cut({}, "(fp.add m b e)", "b+", true, false);
  cut({}, "(fp.add m b e)", "b", false, false);
  cut({}, "(fp.add m b e)", "nan", true, true);
  cut({}, "(fp.min o -o)", "o", true, false);
  cut({}, "(fp.max o -o)", "-o", false, false);
  cut({}, "(fp.min a b)", "a-", false, true);
  cut({}, "(fp.neg -o)", "-o", false, true);
  cut({}, "(fp.sqrt RNE x)", "oo", true, false);
  cut({}, "(fp.sqrt RNE x)", "-e", false, true);
  cut({}, "(fp.sqrt RNE x)", "-o", false, false);
  // Backwards: the sum is at most 2, so the addend is at most 1.25, which is rounded away.
  const std::string sum = "(fp.add RNE x a)";
  const std::string fact = "(fp.leq " + sum + " b)";
  expect_cuts({fact}, {{fact, sum, "b+"}, {sum, "x", "@float/6/2/3"}}, kNothingFollows);
  expect_cuts({fact}, {{fact, sum, "b+"}, {sum, "x", "a+"}}, kPossible);
}

std::string finite(const std::string& x) { return "(not (or (= " + x + " nan) (= " + x + " oo) (= " + x + " -oo)))"; }
std::string implies(const std::string& premise, const std::string& conclusion) {
  return "(or (not " + premise + ") " + conclusion + ")";
}
const std::string kX = "(and true " + finite("x") + ")";
const std::string kY = "(and true " + finite("y") + ")";
const std::string kBoth = "(and " + kX + " " + finite("y") + ")";

TEST_CASE("float-order", "[OR-44]") {
  const std::string reals = "(<= (fp.to_real x) (fp.to_real y))";
  const Texts exact = {"(fp.to_real x)", "(fp.to_real y)"};
  const std::string guard = "(and " + kX + " " + kY + ")";
  expect_axiom("float-order", {implies(guard, "(= " + reals + " (fp.leq x y))")}, exact, kAccepted);
  expect_axiom("float-order", {"(= " + reals + " (fp.leq x y))"}, exact, kNothingFollows);
  // Rounding may make equal what was not, so the converse is not offered.
  const std::string rounded = "(to_fp/2/3 m r)";
  const auto try_rounded = [&](const std::string& guards, const std::string& first, const std::string& second,
                               const Texts& parameters) {
    expect_axiom("float-order", {implies(guards, implies(first, second))}, parameters, kAccepted);
    expect_axiom("float-order", {implies(guards, "(= " + first + " " + second + ")")}, parameters, kNothingFollows);
  };
  try_rounded("(and true " + kX + ")", "(<= r (fp.to_real x))", "(fp.leq " + rounded + " x)", {rounded, exact[0]});
  try_rounded("(and " + kX + " true)", "(<= (fp.to_real x) r)", "(fp.leq x " + rounded + ")", {exact[0], rounded});
  try_rounded("(and true (and " + kBoth + " (not (= (fp.to_real y) 0.0))))", "(<= r (/ (fp.to_real x) (fp.to_real y)))",
              "(fp.leq " + rounded + " (fp.div m x y))", {rounded, "(fp.div m x y)"});

  const auto expect_pair = [](const std::string& first, const std::string& second, const std::string& reason) {
    expect_axiom("float-order", {"p"}, {first, second}, reason);
  };
  expect_pair("(fp.add m x y)", "(fp.mul m x y)", kNothingFollows);
  expect_pair("(fp.add m x y)", "(fp.mul RNE x y)", "the modes differ");
  expect_pair("(fp.to_real x)", "(fp.to_real h)", "the formats differ");
  expect_pair("(fp.roundToIntegral m x)", rounded, "to an integer");
  expect_pair(rounded, "(fp.roundToIntegral m x)", "to an integer");
  for (const char* other : {"x", "r", "p", "(fp.sqrt m x)", "(fp.rem x y)"})
    expect_pair(other, rounded, "no exact result");
  expect_axiom("float-order", {"p"}, {rounded}, "wrong number of parameters");
  // A conversion has no mode only if both widths grow.
  expect_pair("(to_fp/5/11 RTP x)", "(fp.add RTN h h)", kNothingFollows);
  expect_pair("(to_fp/5/11 RTP h)", "(fp.add RTN h h)", kNothingFollows);
  expect_pair("(to_fp/5/11 RTP (to_fp/6/11 m x))", "(fp.add RTN h h)", "the modes differ");
  expect_pair("(to_fp/5/11 RTP (to_fp/5/12 m x))", "(fp.add RTN h h)", "the modes differ");
}

TEST_CASE("float-error", "[OR-44]") {
  const auto offers = [](const std::string& term, const std::string& limit, const std::string& formula, bool is_right) {
    expect_axiom("float-error", {formula}, {term, limit}, is_right ? kAccepted : kNothingFollows);
  };
  const auto within = [](const std::string& a, const std::string& bound) {
    return "(and (<= " + a + " " + bound + ") (<= (- " + bound + ") " + a + "))";
  };
  offers("(fp.neg x)", "a", implies(kX, "(= (fp.to_real (fp.neg x)) (- (fp.to_real x)))"), true);
  offers("(fp.neg x)", "a", implies(kX, "(= (fp.to_real (fp.neg x)) (fp.to_real x))"), false);

  const std::string is_nearest = "(or (= m RNE) (= m RNA))";
  const auto is_near = [&](const std::string& t, const std::string& exact, const std::string& gap,
                           const std::string& half) {
    const std::string error = "(- (fp.to_real " + t + ") " + exact + ")";
    const auto is_step = [&](const std::string& a) { return "(and (<= 0.0 " + a + ") (< " + a + " " + gap + "))"; };
    return "(and " + finite(t) + " (ite " + is_nearest + " " + within(error, half) +
           " (ite (or (= m RTN) (and (= m RTZ) (<= 0.0 " + exact + "))) " + is_step("(- " + error + ")") + " " +
           is_step(error) + ")))";
  };
  const auto is_small = [&](const std::string& t, const std::string& exact, const std::string& least) {
    const std::string error = "(- (fp.to_real " + t + ") " + exact + ")";
    return within("(ite " + is_nearest + " (* 2.0 " + error + ") " + error + ")",
                  "(+ (* 0.25 (abs " + exact + ")) " + least + ")");
  };
  const std::string t = "(to_fp/2/3 m r)";
  const auto up_to = [&](const std::string& limit) { return "(and true " + within("r", limit) + ")"; };
  offers(t, "b", implies(up_to("2.0"), is_near(t, "r", "0.25", "0.125")), true);
  offers(t, "b+", implies(up_to("2.5"), is_near(t, "r", "0.25", "0.125")), false);
  offers(t, "b+", implies(up_to("2.5"), is_near(t, "r", "0.5", "0.25")), true);
  offers(t, "b", implies("(and " + up_to("2.0") + " (is_int (* 4.0 r)))", "(= (fp.to_real " + t + ") r)"), true);
  offers(t, "b+", implies("(and " + up_to("2.5") + " (is_int (* 4.0 r)))", "(= (fp.to_real " + t + ") r)"), false);
  offers(t, "b", implies(up_to("2.0"), is_small(t, "r", "0.25")), true);
  offers(t, "b", implies(up_to("2.0"), is_small(t, "r", "0.0")), false);
  const std::string sum = "(+ (fp.to_real x) (fp.to_real y))";
  offers("(fp.add m x y)", "b",
         implies("(and " + kBoth + " " + within(sum, "2.0") + ")", is_small("(fp.add m x y)", sum, "0.0")), true);

  const std::string whole = "(fp.roundToIntegral m x)";
  const std::string premise = "(and " + kX + " " + finite(whole) + ")";
  offers(whole, "a", implies(premise, is_near(whole, "(fp.to_real x)", "1.0", "0.5")), true);
  offers(whole, "a", implies(premise, "(is_int (fp.to_real " + whole + "))"), true);
  offers(whole, "a", implies(premise, is_small(whole, "(fp.to_real x)", "0.25")), false);

  for (const char* limit : {"e", "@float/11/2/3"}) expect_axiom("float-error", {"p"}, {t, limit}, kNothingFollows);
  for (const char* limit : {"o", "-a", "oo", "nan"})
    expect_axiom("float-error", {"p"}, {t, limit}, "not positive and finite");
  for (const char* limit : {"x", "1.0", "@float/1/5/11"})
    expect_axiom("float-error", {"p"}, {t, limit}, "not a value of the format");
  expect_axiom("float-error", {"p"}, {t}, "wrong number of parameters");
}

TEST_CASE("a conversion to a float has at most two arguments", "[OR-40]") {
  check_cases("",
              {{"(assert (fp.isNaN ((_ to_fp 8 24) RNE 1.0 1.0))) (check-sat)", "unknown", "!number of arguments"}});
}

}  // namespace
}  // namespace probant::test
