// Every side condition of the axioms of bit-vectors, with a step that meets it and a near miss.
#include "tests/checker/harness.hpp"
#include "tests/support/catch.hpp"

namespace probant::test {
namespace {

constexpr const char* kWords =
    "(define-sort W () (_ BitVec 4)) (declare-const x W) (declare-const y W) (declare-const z W) (declare-const i Int)"
    "(declare-const m (_ BitVec 2)) (declare-const n (_ BitVec 2)) (declare-const a (_ BitVec 1))"
    "(declare-const b (_ BitVec 1)) (declare-const p Bool) (declare-const q Bool) (declare-const r Bool)";
const std::string kFits;
const std::string kNotReached = "no contradiction";

using Strings = std::vector<std::string>;

std::string list(const Strings& terms) {
  std::string text = " (";
  for (const std::string& term : terms) text += " {" + term + "}";
  return text + ")";
}

void expect(const std::string& steps, const std::string& reason) {
  check_cases(kWords, {{"(check-sat)", steps + ", unknown", reason.empty() ? "unverified\n" : '!' + reason}});
}

void axiom(const std::string& rule, const Strings& clause, const Strings& parameters, const std::string& reason) {
  expect("c1 " + rule + list(clause) + " ()" + list(parameters), reason);
}

/// The axiom is to prove its first two parameters equal.
void identity(const std::string& rule, const Strings& parameters, const std::string& reason) {
  axiom(rule, {"(= " + parameters[0] + " " + parameters[1] + ")"}, parameters, reason);
}

TEST_CASE("the terms that only certificates use", "[OR-35]") {
  expect("c1 rup ({(= (@bit x 3) (@bit x 0))} {true}) ()", kFits);
  expect("c1 rup ({(@bit x 4)} {true}) ()", "no such bit");
  expect("c1 rup ({(@bit x (- 1))} {true}) ()", "no such bit");
  expect("c1 rup ({(@bit x i)} {true}) ()", "Int number");
  expect("c1 rup ({(@bit x #b1)} {true}) ()", "wrong sort");
  expect("c1 rup ({(@bit i 0)} {true}) ()", "expected a bit-vector");
  expect("c1 rup ({(= m (@bits p a))} {true}) ()", "wrong sort");
  axiom("congruence", {"(= (@bits true false) #b01)"}, {"(@bits true false)", "#b01"}, kFits);
  axiom("congruence", {"(= (@bits true false) #b10)"}, {"(@bits true false)", "#b10"}, "nothing makes");
  axiom("congruence", {"(@bit #b10 1)"}, {"(@bit #b10 1)", "true"}, kFits);
  axiom("congruence", {"(@bit #b10 0)"}, {"(@bit #b10 0)", "true"}, "nothing makes");
  axiom("congruence", {"(= (extract/1/0 x) (extract/2/1 x))"}, {"(extract/1/0 x)", "(extract/2/1 x)"}, "nothing makes");
}

TEST_CASE("circuit: leaves", "[OR-36]") {
  identity("circuit", {"m", "(@bits (@bit m 0) (@bit m 1))"}, kFits);
  identity("circuit", {"m", "(@bits (@bit m 1) (@bit m 0))"}, "does not list");
  identity("circuit", {"m", "(@bits (@bit m 0) (@bit n 1))"}, "does not list");
  identity("circuit", {"m", "(@bits (@bit m 0) (not (@bit m 1)))"}, "does not list");
  identity("circuit", {"m", "(@bits false false)"}, "does not list");
  identity("circuit", {"m", "n"}, "@bits");
  identity("circuit", {"#b10", "(@bits false true)"}, kFits);
  identity("circuit", {"#b10", "(@bits true false)"}, "does not list");
  identity("circuit", {"p", "q"}, "expected a bit-vector");
  identity("circuit", {"true", "false"}, "expected a bit-vector");
  axiom("circuit", {"p"}, {"m", "(@bits (@bit m 0))"}, "wrong sort");
  axiom("circuit", {"p"}, {"m"}, "number of parameters");
}

TEST_CASE("circuit: gates", "[OR-36]") {
  const auto conjunction = [](const std::string& gate, const std::string& reason) {
    identity("circuit", {"(bvand (@bits p) (@bits q))", "(@bits " + gate + ")", "(@bits p)", "(@bits q)", gate},
             reason);
  };
  conjunction("(and p q)", kFits);
  conjunction("(and q p)", kFits);
  conjunction("(ite q p q)", kFits);
  for (const char* gate : {"(or p q)", "(or (not p) (not q))", "(= p q)", "(ite p q true)", "p", "false"}) {
    conjunction(gate, "wrong truth table");
  }
  conjunction("(and p r)", "other inputs");
  conjunction("(= m n)", "other inputs");
  conjunction("(and p q r)", "no connective");
  conjunction("r", "no connective");
  identity("circuit", {"(bvand (@bits p) (@bits (not p)))", "(@bits false)", "(@bits p)", "(@bits (not p))", "false"},
           kFits);
  identity("circuit", {"(bvand (@bits p) (@bits p))", "(@bits false)", "(@bits p)", "(@bits p)", "false"},
           "truth table");
}

TEST_CASE("circuit: arguments, gates and output must all fit", "[OR-36]") {
  const Strings clause = {"(= (bvor a b) (@bits (or p q)))", "(not (= a (@bits p)))", "(not (= b (@bits q)))"};
  const Strings good = {"(bvor a b)", "(@bits (or p q))", "(@bits p)", "(@bits q)", "(or p q)"};
  axiom("circuit", clause, good, kFits);
  axiom("circuit", {clause[0], clause[1]}, good, kNotReached);
  axiom("circuit", {clause[0], clause[2]}, good, kNotReached);
  axiom("circuit", clause, {good[0], good[1], good[2], good[3]}, "too few");
  axiom("circuit", clause, {good[0], good[1], good[2], good[3], good[4], "p"}, "output");
  axiom("circuit", clause, {good[0], "(@bits p)", good[2], good[3], good[4]}, "output");
  axiom("circuit", clause, {good[0], good[1], "(@bits p p)", good[3], good[4]}, "wrong sort");
  axiom("circuit", clause, {good[0], good[1], "a", good[3], good[4]}, "@bits");
  identity("circuit", {"a", "(@bits (@bit a 0))", "p"}, "output");
  identity("circuit", {"(@bit (@bits p) 0)", "q", "(@bits p)", "0"}, "@bits");
  identity("circuit", {"(distinct (@bits p) (@bits p) (@bits p))", "q", "(@bits p)", "(@bits p)", "(@bits p)"},
           "no circuit");
  identity("circuit", {"(= (@bits p) (@bits true))", "p", "(@bits p)", "(@bits true)", "(not p)"}, kFits);
  for (const std::string image : {"false", "true"}) {
    identity("circuit", {"(= (@bits p) (@bits (not p)))", image, "(@bits p)", "(@bits (not p))", "true"},
             image == "false" ? kFits : "output");
  }
  identity("circuit", {"(bvmul (@bits false) (@bits p))", "(@bits false)", "(@bits false)", "(@bits p)"}, kFits);
  identity("circuit", {"(bvmul (@bits false) (@bits p))", "(@bits p)", "(@bits false)", "(@bits p)"}, "output");
  identity("circuit", {"(= (@bits p) (@bits true))", "p", "(@bits true)", "(@bits p)", "(not p)"}, kFits);
  identity("circuit", {"(not (= (@bits p) (@bits true)))", "p", "(@bits p)", "(@bits true)", "(not p)"}, "wrong sort");
  axiom("circuit", {"(= (concat a b) (@bits q p))", "(not (= a (@bits q)))", "(not (= b (@bits p)))"},
        {"(concat a b)", "(@bits q p)", "(@bits p)", "(@bits q)"}, kNotReached);
}

/// Opens both sides, and `others`.
void bitwise(const std::string& left, const std::string& right, const std::string& reason, Strings others = {}) {
  for (const std::string& side : {left, right}) {
    if (side[0] == '(') others.push_back(side);
  }
  others.insert(others.begin(), {left, right});
  identity("bitwise", others, reason);
}

TEST_CASE("bitwise", "[OR-37]") {
  const std::string differ = "differ at some bit";
  bitwise("(extract/1/0 (concat m n))", "n", kFits, {"(concat m n)"});
  bitwise("(extract/1/0 (concat m n))", "n", differ);
  bitwise("(extract/1/0 (concat m n))", "m", differ, {"(concat m n)"});
  bitwise("(extract/2/1 x)", "(extract/1/0 x)", differ);
  bitwise("(bvand x #b1111)", "x", kFits);
  bitwise("(bvand x #b0111)", "x", differ);
  bitwise("(bvor x #b0100)", "x", differ);
  bitwise("(bvxor x #b1111)", "(bvnot x)", kFits);
  bitwise("(concat m m)", "(repeat/2 m)", kFits);
  bitwise("(concat n m)", "(repeat/2 m)", differ);
  bitwise("(concat m (repeat/2 m))", "(repeat/3 m)", kFits, {"(repeat/2 m)"});
  bitwise("(concat (extract/0/0 m) (extract/0/0 m))", "m", differ, {"(extract/0/0 m)"});
  bitwise("(repeat/2 (extract/0/0 m))", "m", differ, {"(extract/0/0 m)"});
  bitwise("(bvshl m #b01)", "(concat (extract/0/0 m) #b0)", kFits, {"(extract/0/0 m)"});
  bitwise("(bvshl x #b0011)", "#b0000", differ);
  bitwise("(bvshl x #b0100)", "#b0000", kFits);
  bitwise("(bvlshr x #b0011)", "#b0000", differ);
  bitwise("(bvlshr x #b1111)", "#b0000", kFits);
  bitwise("(bvashr x #b0001)", "(bvlshr x #b0001)", differ);
  bitwise("(bvashr m #b11)", "(repeat/2 (extract/1/1 m))", kFits, {"(extract/1/1 m)"});
  bitwise("(bvshl x y)", "x", "not by a constant");
  bitwise("(= (ite p #b1 #b0) #b1)", "p", kFits, {"(ite p #b1 #b0)"});
  bitwise("(= (ite p #b1 #b0) #b0)", "p", differ, {"(ite p #b1 #b0)"});
  bitwise("(= (concat m #b0) (concat n #b0))", "true", "too wide", {"(concat m #b0)", "(concat n #b0)"});
  bitwise("(or p q)", "(or q p)", kFits);
  bitwise("(or (not p) true)", "true", kFits);
  bitwise("(or (not p) false)", "p", differ);
  bitwise("(or p q r)", "(or p q)", "more than two");
  bitwise("(bvadd x #b0000)", "x", "cannot be opened");
  bitwise("i", "i", "expected a bit-vector");
  axiom("bitwise", {"p"}, {"x", "m"}, "two like terms");
  axiom("bitwise", {"p"}, {"x"}, "number of parameters");
  axiom("bitwise", {"(= x y)"}, {"x", "x"}, kNotReached);
}

TEST_CASE("bitwise: its bounds", "[OR-37]") {
  const auto nested = [](int levels, bool new_variables, const std::string& reason) {
    Strings parameters = {"x", "x"};
    std::string other = "y";
    for (int level = 0; level < levels; ++level) {
      parameters.push_back(parameters[0] = parameters[1] = "(bvand " + parameters[0] + " " + other + ")");
      if (new_variables) other = "(bvneg " + other + ")";
    }
    axiom("bitwise", {"(= " + parameters[0] + " " + parameters[0] + ")"}, parameters, reason);
  };
  nested(5, true, kFits);
  nested(6, true, "more than six");
  nested(8, false, kFits);
  nested(9, false, "too deeply");
}

TEST_CASE("bv-polynomial", "[OR-38]") {
  const std::string differ = "polynomials differ";
  const auto same = [](const std::string& left, const std::string& right, const std::string& reason) {
    identity("bv-polynomial", {left, right}, reason);
  };
  same("(bvmul x (bvadd y z))", "(bvadd (bvmul z x) (bvmul x y))", kFits);
  same("(bvmul x (bvadd y z))", "(bvsub (bvmul z x) (bvmul x y))", differ);
  same("(bvmul x x)", "x", differ);
  same("(bvmul x #b1000 #b0010)", "#b0000", kFits);
  same("(bvmul x #b0100 #b0010)", "#b0000", differ);
  same("(bvnot x)", "(bvsub #b1111 x)", kFits);
  same("(bvnot x)", "(bvneg x)", differ);
  same("(concat (extract/1/0 x) #b00)", "(bvmul x #b0100)", kFits);
  same("(concat (extract/2/1 x) #b00)", "(bvmul x #b0100)", differ);
  same("(concat (extract/1/0 x) #b01)", "(bvmul x #b0100)", differ);
  same("(concat (extract/0/0 x) #b0)", "(bvadd m m)", differ);
  same("(concat m #b00)", "#b0000", differ);
  same("(concat (bvnot m) #b00)", "#b0000", differ);
  same("(bvmul x x x y y y)", "(bvmul y y y x x x)", kFits);
  same("(bvmul x x x y y y z)", "(bvmul z y y y x x x)", differ);
  same("i", "i", "expected a bit-vector");
  axiom("bv-polynomial", {"p"}, {"#b0000", "#b00"}, "widths differ");
  axiom("bv-polynomial", {"p"}, {"x", "x", "x"}, "number of parameters");
  const auto equivalent = [](const Strings& p, const std::string& reason) {
    axiom("bv-polynomial", {"(= (= " + p[0] + " " + p[1] + ") (= " + p[2] + " " + p[3] + "))"}, p, reason);
  };
  equivalent({"(bvadd x z)", "(bvadd z y)", "x", "y"}, kFits);
  equivalent({"(bvadd x z)", "(bvadd z y)", "y", "x"}, kFits);
  equivalent({"(bvadd x x)", "(bvadd y y)", "x", "y"}, differ);
  equivalent({"(bvadd x y)", "#b0000", "x", "y"}, differ);
  equivalent({"#b0100", "#b0000", "#b00", "#b00"}, "widths differ");
  axiom("bv-polynomial", {"(= x y)"}, {"x", "y", "x", "y"}, kNotReached);
}

TEST_CASE("bv-polynomial opens a sum that is too long to keep", "[OR-38]") {
  const auto sum = [](int first, int last) {
    std::string text = "(bvadd";
    for (int k = first; k != last; k += first < last ? 1 : -1) text += " (int2bv/4 " + std::to_string(k) + ")";
    return text + ")";
  };
  identity("bv-polynomial", {sum(1, 36), sum(35, 0)}, kFits);
  identity("bv-polynomial", {sum(1, 36), sum(36, 1)}, "polynomials differ");
  const std::string rest = "(bvsub " + sum(1, 33) + " x)";
  identity("bv-polynomial", {"(bvadd " + rest + " x)", sum(32, 0)}, kFits);
  identity("bv-polynomial", {"(bvsub " + rest + " x)", sum(32, 0)}, "polynomials differ");
}

TEST_CASE("the operators of bit-vectors have their standard meaning", "[OR-35]") {
  std::vector<Case> cases;
  for (const std::string truth : {
           "(and (= (concat #b1 #b00 #b1) #x9) (= ((_ extract 2 1) #xA) #b01) (= ((_ repeat 3) #b10) #b101010))",
           "(and (= (bvand #xC #xA) #x8) (= (bvor #xC #xA) #xE) (= (bvxor #xC #xA) #x6) (= (bvnot #xc) #x3))",
           "(and (= (bvnand #xC #xA) #x7) (= (bvnor #xC #xA) #x1) (= (bvxnor #xC #xA) #x9))",
           "(and (= (bvadd #xF #x2) #x1) (= (bvsub #x1 #x2) (bvneg #x1) #xF) (= (bvmul #x7 #x3) #x5))",
           "(and (= (bvudiv #xE #x3) #x4) (= (bvurem #xE #x3) #x2) (= (bvudiv #x5 #x0) #xF) (= (bvurem #x5 #x0) #x5))",
           "(and (= (bvsdiv #x9 #x2) #xD) (= (bvsrem #x9 #x2) #xF) (= (bvsmod #x9 #x2) #x1) (= (bvsmod #x7 #xE) #xF))",
           "(and (= (bvsdiv #x9 #x0) #x1) (= (bvsdiv #x1 #x0) #xF) (= (bvsrem #x9 #x0) (bvsmod #x9 #x0) #x9))",
           "(and (= (bvshl #x3 #x3) #x8) (= (bvlshr #x9 #x1) #x4) (= (bvashr #x9 #x1) #xC) (= (bvashr #x4 #x1) #x2))",
           "(and (= (bvshl #x3 #x4) (bvlshr #x9 #xF) #x0) (= (bvashr #x9 #xF) #xF))",
           "(and (bvult #x7 #x8) (bvsgt #x7 #x8) (bvuge #x1 #x1) (bvsle #xF #x0) (= (bvcomp #x1 #x1) #b1))",
           "(and (= ((_ zero_extend 4) #x9) #x09) (= ((_ sign_extend 4) #x9) #xF9))",
           "(= ((_ zero_extend 0) #x9) ((_ sign_extend 0) #x9) ((_ rotate_left 4) #x9) ((_ rotate_right 5) #x3) #x9)",
           "(and (bvuaddo #x8 #x8) (not (bvuaddo #x8 #x7)) (bvsaddo #x7 #x1) (not (bvsaddo #xF #xF)) (bvnego #x8))",
           "(and (bvumulo #x4 #x4) (not (bvumulo #x5 #x3)) (bvsmulo #x4 #x2) (not (bvsmulo #xC #x2)))",
           "(and (bvsdivo #x8 #xF) (not (bvsdivo #x8 #x1)))",
           "(and (= (bv2nat #xF) 15) (= (sbv_to_int #xF) (- 1)) (= ((_ int2bv 4) (- 18)) (_ bv14 4)))",
       }) {
    cases.push_back({"(assert " + truth + ") (check-sat)", "model, sat", kSat});
  }
  for (const auto& [formula, reason] : std::vector<std::pair<std::string, std::string>>{
           {"(= m ((_ extract 4 3) x))", "no such bits"},
           {"(= m ((_ extract 0 1) x))", "no such bits"},
           {"(bvule x m)", "widths differ"},
           {"(= a #o1)", "bad constant"},
           {"(= x (_ bv 4))", "unknown indexed symbol"},
           {"(= x (_ ab1 4))", "unknown indexed symbol"},
       }) {
    cases.push_back({"(assert " + formula + ") (check-sat)", "model, sat", '!' + reason});
  }
  check_cases(kWords, cases);
}

TEST_CASE("bv-polynomial forgets the terms of a scope", "[OR-38]") {
  check_cases(kWords, {{"(push 1) (check-sat) (pop 1) (check-sat)",
                        "push, c1 bv-polynomial ({(= (bvsub x x) #b0000)}) () ({(bvsub x x)} {#b0000}), unknown, pop,"
                        "c1 bv-polynomial ({(= (bvadd x x) #b0000)}) () ({(bvadd x x)} {#b0000}), unknown",
                        "!polynomials differ"}});
}

TEST_CASE("bv-polynomial takes the low bits of a sum or product from those of its arguments", "[OR-38]") {
  const auto slice = [](const std::string& cut, const std::string& op, const std::string& inner,
                        const std::string& reason) {
    const std::string term = "(" + cut + " (" + op + " x y))";
    axiom("bv-polynomial", {"(= " + term + " (" + inner + " (" + cut + " x) (" + cut + " y)))"}, {term}, reason);
  };
  for (const std::string op : {"bvadd", "bvsub", "bvmul"}) slice("extract/2/0", op, op, kFits);
  slice("extract/2/0", "bvadd", "bvsub", kNotReached);
  slice("extract/2/1", "bvadd", "bvadd", "not a slice from bit 0");
  slice("extract/2/0", "bvudiv", "bvudiv", "not of a sum or product");
  slice("bvnot", "bvadd", "bvadd", "not a slice");
}

TEST_CASE("conversion", "[OR-39]") {
  const auto lemma = [](const std::string& formula, const std::string& term, const std::string& reason) {
    axiom("conversion", {formula}, {term}, reason);
  };
  lemma("(<= 0 (bv2nat x))", "(bv2nat x)", kFits);
  lemma("(<= 1 (bv2nat x))", "(bv2nat x)", kNotReached);
  lemma("(< (bv2nat x) 16)", "(bv2nat x)", kFits);
  lemma("(< (bv2nat x) 8)", "(bv2nat x)", kNotReached);
  lemma("(= (bv2nat x) (+ (* 4 (bv2nat (extract/3/2 x))) (bv2nat (extract/1/0 x))))", "(bv2nat x)", kFits);
  lemma("(= (bv2nat x) (+ (* 4 (bv2nat (extract/1/0 x))) (bv2nat (extract/3/2 x))))", "(bv2nat x)", kNotReached);
  lemma("(= (= a #b1) (<= 1 (bv2nat a)))", "(bv2nat a)", kFits);
  lemma("(= (= a #b0) (<= 1 (bv2nat a)))", "(bv2nat a)", kNotReached);
  lemma("(= (bv2nat (int2bv/3 i)) (mod i 8))", "(int2bv/3 i)", kFits);
  lemma("(= (bv2nat (int2bv/3 i)) i)", "(int2bv/3 i)", kNotReached);
  lemma("(<= 0 (- i))", "(- i)", "not a conversion");
  axiom("conversion", {"p"}, {}, "number of parameters");
}

TEST_CASE("conversion gives the number of an arithmetic word, and the meaning of a comparison", "[OR-39]") {
  const std::string x = "(bv2nat x)";
  const std::string y = "(bv2nat y)";
  const auto number = [](const std::string& word, const std::string& right, const std::string& wrong) {
    INFO(word);
    axiom("conversion", {"(= (bv2nat " + word + ") " + right + ")"}, {"(bv2nat " + word + ")"}, kFits);
    axiom("conversion", {"(= (bv2nat " + word + ") " + wrong + ")"}, {"(bv2nat " + word + ")"}, kNotReached);
  };
  number("(bvadd x y)", "(mod (+ " + x + y + ") 16)", "(+ " + x + y + ")");
  number("(bvsub x y)", "(mod (- " + x + y + ") 16)", "(mod (- " + y + x + ") 16)");
  number("(bvmul x y)", "(mod (* " + x + y + ") 16)", "(mod (* " + x + y + ") 8)");
  number("(bvudiv x y)", "(ite (= " + y + " 0) 15 (div " + x + y + "))", "(div " + x + y + ")");
  number("(bvurem x y)", "(ite (= " + y + " 0) " + x + "(mod " + x + y + "))",
         "(ite (= " + y + " 0) 0 (mod " + x + y + "))");
  number("(bvnot x)", "(- 15 " + x + ")", "(- 16 " + x + ")");
  number("(concat x m)", "(+ (* 4 " + x + ") (bv2nat m))", "(+ (* 16 " + x + ") (bv2nat m))");
  number("(extract/3/1 x)", "(mod (div " + x + " 2) 8)", "(mod (div " + x + " 8) 2)");
  number("(repeat/3 a)", "(* 7 (bv2nat a))", "(* 3 (bv2nat a))");
  for (const std::string word :
       {"(repeat/2 m)", "(bvand x y)", "(bvshl x y)", "(int2bv/4 i)", "(@bits p q p q)", "#b0101"})
    axiom("conversion", {"(= (bv2nat " + word + ") (* 15 (bv2nat m)))"}, {"(bv2nat " + word + ")"}, kNotReached);
  axiom("conversion", {"(= (bvule x y) (<= " + x + y + "))"}, {"(bvule x y)"}, kFits);
  axiom("conversion", {"(= (bvule x y) (<= " + y + x + "))"}, {"(bvule x y)"}, kNotReached);
  axiom("conversion", {"(= (= x y) (= " + x + y + "))"}, {"(= x y)"}, kFits);
  axiom("conversion", {"(= (= x y) (<= " + x + y + "))"}, {"(= x y)"}, kNotReached);
  axiom("conversion", {"p"}, {"(not (= x y))"}, "not a conversion");
  axiom("conversion", {"p"}, {"(= i 1)"}, "not a conversion");
}

TEST_CASE("bv-quotient", "[OR-39]") {
  const std::string q = "(bvudiv x y)";
  const std::string r = "(bvurem x y)";
  const std::string zero = "(= y #b0000)";
  const std::string not_zero = "(not " + zero + ")";
  const auto needs_all = [&](const Strings& clause) {
    for (const std::string& parameter : {q, r}) axiom("bv-quotient", clause, {parameter}, kFits);
    axiom("bv-quotient", clause, {"(bvudiv y x)"}, kNotReached);
    for (const std::string& literal : clause.size() > 1 ? clause : Strings())
      axiom("bv-quotient", {literal}, {q}, kNotReached);
  };
  needs_all({zero, "(bvult " + r + " y)"});
  needs_all({"(bvule " + r + " x)"});
  needs_all({"(bvule y x)", "(= " + r + " x)"});
  needs_all({not_zero, "(= " + r + " x)"});
  needs_all({zero, "(bvule " + q + " x)"});
  needs_all({"(bvule y x)", "(= " + q + " #b0000)"});
  needs_all({not_zero, "(= " + q + " #b1111)"});
  needs_all({"(= x (bvadd (bvmul " + q + " y) " + r + "))"});
  axiom("bv-quotient", {not_zero, "(= " + q + " #b0000)"}, {q}, kNotReached);
  axiom("bv-quotient", {zero, "(bvult " + q + " x)"}, {q}, kNotReached);
  axiom("bv-quotient", {"p"}, {"(bvmul x y)"}, "not a quotient");
  axiom("bv-quotient", {"p"}, {q, r}, "number of parameters");
}

}  // namespace
}  // namespace probant::test
