// Confirming the values that a solver prints: each condition with a reply that meets it and a near miss.
#include "tests/checker/harness.hpp"
#include "tests/support/catch.hpp"

namespace probant::test {
namespace {

const std::string kConfirmed = kSat + "confirmed\n";

std::string framed(const std::vector<std::string>& replies) {
  std::string stream;
  for (const std::string& reply : replies) stream += std::to_string(reply.size()) + '\n' + reply;
  return stream;
}

Run check_with_stream(const std::string& input, const std::string& steps, const std::string& stream,
                      std::vector<std::string> flags = {}) {
  const Scratch scratch;
  flags.insert(flags.end(), {"--replies", scratch.write("replies", stream)});
  return check(input, certificate(steps), flags);
}

/// A script with one verified model, and the replies that may follow it.
struct Asked {
  std::string script;
  std::string model;

  void expect(const std::string& command, const std::string& reply, const std::string& outcome) const {
    INFO(command << " | " << reply << " | " << outcome);
    expect_outcome(check_with_stream(script + "(check-sat)" + command, "model, " + model + "sat", framed({reply})),
                   outcome);
  }
  /// The command asks for the terms that the reply is about.
  void expect_value(const std::string& term, const std::string& value, const std::string& outcome) const {
    expect("(get-value (" + term + "))", "((" + term + " " + value + "))", outcome);
  }
  void expect_model(const std::string& definitions, const std::string& outcome) const {
    expect("(get-model)", "(" + definitions + ")", outcome);
  }
};

const Asked kNumbers = {
    "(declare-const x Int) (declare-const r Real) (declare-const p Bool) (assert (! (< x 0) :named low))",
    "value {x} {(- 3)}, value {r} {0.5}, "};
const Asked kElements = {"(declare-sort U 0) (declare-const a U) (declare-fun f (U) U)",
                         "domain U 2, value {(f U#0)} {U#1}, "};
const std::string kOtherValue = "!another value";

TEST_CASE("a reply to eval is the value of its term", "[OR-54]") {
  kNumbers.expect("(eval (+ x 1) :completion true)", "(- 2)", kConfirmed);
  kNumbers.expect("(eval (+ x 1))", "(- 3)", kOtherValue);
  kNumbers.expect("(eval (select (lambda ((k Int)) k) 1))", "1", "!cannot define");
  kNumbers.expect("(labels) (eval x)", "(- 3)", kConfirmed);
}

TEST_CASE("a root-obj is that root of its polynomial", "[OR-61]") {
  const std::string root = "(@algebraic 1.0 2.0 (- 2.0) 0.0 0.0 1.0)";
  const Asked two = {"(declare-const x Real) (declare-fun f (Real) Int)",
                     "value {x} {" + root + "}, value {(f " + root + ")} {7}, "};
  const std::string none = "!no value of the model";
  const std::string plus = "(root-obj (+ (^ x 2) (- 2)) 2)";
  const std::string minus = "(root-obj (+ (^ x 2) (- 2)) 1)";
  two.expect_value("x", plus, kConfirmed);
  two.expect_value("x", minus, none);
  two.expect_value("(- x)", minus, kConfirmed);
  two.expect_value("(- x)", plus, kOtherValue);
  two.expect_value("(* x x)", plus, kOtherValue);
  two.expect_value("x", "1.4142135623730951", kOtherValue);
  two.expect_value("x", R"((root-obj "\u{2}\u{3}\u{0}" 2))", "!wrong sort");
  two.expect_value("(/ 1.0 x)", "(root-obj (+ (* 2 (^ x 2)) (- 1)) 2)", kConfirmed);
  two.expect_value("(+ x 1.0)", "(root-obj (+ (^ x 2) (* (- 2) x) (- 1)) 2)", kConfirmed);
  two.expect_value("x", "(root-obj (+ (^ x 2) (- 3)) 2)", none);
  two.expect_value("x", "(root-obj (+ (^ x 2) (- 2)) 3)", none);
  two.expect_value("x", "(root-obj (+ (^ x 2) (- 2)) 0)", "!no such root");
  two.expect_value("x", "(root-obj (+ (^ x 2) (- 2)) 4294967298)", "!no such root");
  two.expect_value("x", "(root-obj (+ (^ x 2) (- 2)) 2 2)", "!expected )");
  // Other real roots count, each once, and complex ones do not.
  two.expect_value("x", "(root-obj (* (- 2 (^ x 2)) x x (+ (^ x 2) 1) (- x 5)) 3)", kConfirmed);
  two.expect_value("x", "(root-obj (* (- 2 (^ x 2)) x x (+ (^ x 2) 1) (- x 5)) 4)", none);
  // At a multiple root the count would be that of all roots.
  two.expect_value("x", "(root-obj (* (^ (+ (^ x 2) (- 2)) 2) (- x 5)) 3)", none);
  two.expect_value("x", "(root-obj (- x x) 1)", none);
  two.expect_value("x", "(root-obj (+ (/ x 1) (f x)) 1)", "!not a polynomial");
  two.expect_value("x", "(root-obj (+ (^ x 256) (- 2)) 1)", "!degree above 255");
  two.expect_value("x", "((as root-obj Real) 1.0 2.0 (- 2.0) 0.0 0.0 1.0)", "!wrong arguments");
  two.expect("(get-value (x x))", "((x " + plus + ") (x " + plus + "))", kConfirmed);
  const auto model = [&](const std::string& value, const std::string& point) {
    return "(define-fun x () Real " + value + ") (define-fun f ((x Real)) Int (ite (= x " + point + ") 7 0))";
  };
  two.expect_model(model(plus, plus), kConfirmed);
  two.expect_model(model(minus, plus), none);
  two.expect_model(model(plus, minus), none);
  expect_outcome(check(two.script + "(assert (= x " + plus + "))", certificate("")), "!unknown symbol root-obj");
  expect_outcome(check_with_stream(two.script + "(check-sat) (get-value (x))", "model, " + two.model + "sat",
                                   framed({"((x " + plus + "))"}), {"--strict"}),
                 kConfirmed);
}

TEST_CASE("a printed model defines each declaration of a name, and no definition of one", "[OR-56]") {
  const Asked twice = {
      "(declare-fun g (Int) Int) (declare-const g Bool) (define-fun h ((k Int)) Int (g k))"
      "(define-fun h ((k Bool)) Int 0)",
      ""};
  const std::string constant = "(define-fun g () Bool false)";
  twice.expect_model(constant + "(define-fun g ((k Int)) Int 0)", kConfirmed);
  twice.expect_model(constant, "!a definition is missing: g");
  twice.expect_model(constant + "(define-fun h ((k Int)) Int 0)", "!the script has defined h");
}

TEST_CASE("a reply to get-value has the terms that were asked, with their values", "[OR-54]") {
  const std::string command = "(get-value (x (+ r 1) p))";
  kNumbers.expect(command, "((x (- 3)) ((+ r 1) (/ 3.0 2.0))\n (p false))", kConfirmed);
  kNumbers.expect(command, "((x 3) ((+ r 1) 1.5) (p false))", kOtherValue);
  kNumbers.expect(command, "((x (- 3)) ((+ r 1) 1.5) (p true))", kOtherValue);
  kNumbers.expect(command, "((x (- 3)) (r 0.5) (p false))", "!other terms");
  kNumbers.expect(command, "((x (- 3)) (p false) ((+ r 1) 1.5))", "!other terms");
  kNumbers.expect(command, "((x (- 3)) ((+ r 1) 1.5))", "!other terms");
  kNumbers.expect_value("x", "x", "!not spelled out");
  kNumbers.expect_value("x", "(- 0 3)", "!not spelled out");
  kNumbers.expect_value("x", "(- 3.0)", kOtherValue);
  kNumbers.expect("(get-value ((! x :named n) n)) (declare-const n Int)", "(((! x :named n) (- 3)) (n (- 3)))",
                  kConfirmed);
  kNumbers.expect("(declare-const late Int) (define-fun y () Int (* x x)) (get-value (late y))", "((late 0) (y 9))",
                  kConfirmed);
  kNumbers.expect("(declare-sort-parameter A) (declare-const c A) (get-value ((= (as c A) (as c A))))",
                  "(((= (as c A) (as c A)) true))", "!sort parameter");
}

TEST_CASE("labels and comments cannot change what a reply says", "[OR-54]") {
  kNumbers.expect("(get-value ((! x :named -) x))", "(((! x :named -) (- 3)) (x (- 3)))", kConfirmed);
  kNumbers.expect_value("x", "(! (- 3) :named -5)", "!a value has a label");
  kElements.expect_model("(define-fun a () U (! @0 :named @1))", "!a value has a label");
  const std::string definitions = "(define-fun a () U @0) (define-fun f ((x U)) U (ite (= x @0) @1 @0))";
  kElements.expect_model(definitions + "; cardinality of U is 7\n", "!a comment that is not confirmed");
  kElements.expect("(get-model)", "; cardinality of U is 7\n(" + definitions + ")", "!a comment that is not confirmed");
}

TEST_CASE("an operator on floats that is left open is defined by rows, and then itself", "[OR-56]") {
  const Asked asked = {"(define-const nan Float16 (_ NaN 5 11)) (assert (= ((_ fp.to_ubv 1) RNE nan) #b1))",
                       "value {(fp.to_ubv/1 RNE nan)} {#b1}, "};
  const auto conversion = [](const std::string& body) {
    return "(define-fun fp.to_ubv ((m RoundingMode) (x Float16)) (_ BitVec 1) " + body + ")";
  };
  const std::string row = "(ite (and (= m RNE) (= x (fp #b1 #b11111 #b0000000001))) ";
  const std::string itself = "((_ fp.to_ubv 1) m x)";
  asked.expect_model(conversion(row + "#b1 " + itself + ")"), kConfirmed);
  asked.expect_model(conversion(row + "#b0 " + itself + ")"), kOtherValue);
  asked.expect_model(conversion(row + "#b1 #b0)"), "!does not end in the operator itself");
  asked.expect_model(conversion(itself), "!a row is missing");
  asked.expect_model("", "!is missing");
  asked.expect_model("(define-fun fp.to_ubv ((m RoundingMode) (x Float16)) Int 0)", "!wrong number of indices");
  asked.expect_model("(define-fun fp.to_ieee_bv ((x Float16)) (_ BitVec 16) (fp.to_ieee_bv x))" +
                         conversion(row + "#b1 " + itself + ")"),
                     kConfirmed);
  asked.expect_model("(define-fun fp.neg ((x Float16)) Float16 (fp.neg x))", "!something that the theory fixes");
  const Asked usual = {"", "value {(fp.to_ieee_bv NaN/2/2)} {#b0111}, "};
  usual.expect_model("(define-fun fp.to_ieee_bv ((x (_ FloatingPoint 2 2))) (_ BitVec 4) (fp.to_ieee_bv x))",
                     kConfirmed);
  asked.expect_value("(fp.neg nan)", "(_ NaN 5 11)", kConfirmed);
  asked.expect_value("(fp.neg nan)", "(fp.abs nan)", "!not spelled out");
}

TEST_CASE("a value may be longer than a numeral of the input", "[OR-54]") {
  kNumbers.expect_value("(+ x 3)", std::string(4000001, '0'), kConfirmed);
}

TEST_CASE("a reply to get-assignment has the values of its labels", "[OR-54]") {
  kNumbers.expect("(get-assignment)", "((low true))", kConfirmed);
  kNumbers.expect("(get-assignment)", "((low false))", kOtherValue);
}

TEST_CASE("a reply is one well-formed list", "[OR-55]") {
  for (const auto& [reply, reason] : std::vector<std::pair<std::string, std::string>>{
           {"p", "expected a list"},
           {"(p false)", "expected a pair"},
           {"((p false false))", "the end of the pair"},
           {"((p false)) unsat", "the end of the reply"},
           {"((p false)", "expected a pair"},
       }) {
    kNumbers.expect("(get-value (p))", reply, '!' + reason);
  }
  kNumbers.expect("(get-value p)", "((p false))", "!a list of terms");
  kNumbers.expect("(get-value (p) p)", "((p false))", "!the end of the command");
}

TEST_CASE("replies are counted off, one for each command that asks for values", "[OR-55]") {
  const std::string script =
      "(declare-const p Bool) (get-model) (check-sat) (get-value (p)) (get-info :name) (get-value (p))";
  const auto with = [&](const std::string& stream) { return check_with_stream(script, "model, sat", stream); };
  expect_outcome(with(framed({"", "", "((p false))"})), kConfirmed);
  expect_outcome(with(framed({"", "((p false))", "((p false))"})), kConfirmed + "confirmed\n");
  expect_outcome(with(""), kSat);
  expect_outcome(with("0\n12\n((p false))"), "!cut short");
  expect_outcome(with("0\n11 ((p false))"), "!a line feed");
  expect_outcome(check_with_stream("(check-sat) (get-model", "model, sat", ""), "!ends inside a command");
  expect_outcome(check_with_stream("(check-sat) (get-model", "model, sat", "", {"--dialogue"}), kSat);
}

TEST_CASE("the replies come from a file of their own") {
  const Scratch scratch;
  const std::string input = scratch.write("input", "(check-sat)");
  const std::string steps = scratch.write("steps", certificate("model, sat"));
  CHECK(run({checker(), "--replies", "-", input, steps}).code == 0);
  CHECK(contains(run({checker(), "--replies", "-", "-", steps}, "(check-sat)").err, "one stream"));
  CHECK(contains(run({checker(), "--replies", "-", input, "-"}, read_file(steps)).err, "one stream"));
  CHECK(contains(run({checker(), "--replies=-", "--replies=-", input, steps}).err, "given twice"));
  CHECK(contains(run({checker(), input, steps, "--replies"}).err, "takes a file"));
}

TEST_CASE("values are confirmed only while the model is one of the assertions", "[OR-55]") {
  const auto after = [](const std::string& commands, const std::string& steps) {
    return check_with_stream("(declare-const p Bool) (push 1) (check-sat)" + commands + "(get-value (p))",
                             "push, model, sat" + steps, framed({"((p false))"}), {"--dialogue"});
  };
  const std::string none = "!no verified model";
  expect_outcome(after("(push 0) (pop 0)", ""), kConfirmed);
  expect_outcome(after("(assert lost)", ""), kSat + "skipped 1:44: unknown symbol lost\nconfirmed\n");
  expect_outcome(after("(assert p)", ""), none);
  expect_outcome(after("(push 1)", ", push"), none);
  expect_outcome(after("(pop 1)", ""), none);
  expect_outcome(after("(check-sat)", ", unknown"), none);
  expect_outcome(after("(check-sat)", ", model, true ({p}), sat"), kOtherValue);
  // The models of a minimal core are not the query's.
  expect_outcome(after("(check-sat-assuming (p (not p)))",
                       ", c1 rup (-{p} {p}) (), unsat-minimal c1, model, sat, model, true ({p}), sat"),
                 none);
}

TEST_CASE("an abstract value is an element of the model", "[OR-54]") {
  kElements.expect_value("(f a)", "(as @1 U)", kConfirmed);
  kElements.expect_value("(f a)", "(as @0 U)", kOtherValue);
  kElements.expect_value("(f (as @1 U))", "(as @@0 U)", kConfirmed);
  kElements.expect_value("(= a @0)", "true", kConfirmed);
  kElements.expect_value("(f @2)", "@0", "!outside its sort");
  kElements.expect_value("(@0 a)", "@0", "!wrong number of arguments");
  kElements.expect_value("(as @0 Int)", "0", "!not a declared sort");
  kElements.expect_value("@x", "@0", "!unknown symbol");
  kElements.expect("(get-value (a)) (assert (= a @0))", "((a @0))", "!unknown symbol");

  const Asked two = {
      "(declare-sort V 0) (declare-fun g (Int V) Bool) (declare-fun same (par (A) (A) A))"
      "(declare-sort S 1) (declare-fun h (par (A) ((S A)) Bool)) (declare-datatype D ((d (e V))))" +
          kElements.script,
      kElements.model};
  two.expect_value("(f @0)", "(as @1 U)", kConfirmed);
  two.expect_value("(g 1 @0)", "false", kConfirmed);
  for (const std::string term :
       {"@0", "(= a @0)", "(g @0 @0)", "(f a @0)", "(same @0)", "(h @0)", "(d @0)", "(f (! @0 :n))"}) {
    two.expect_value(term, "false", "!ambiguous");
  }
  const Asked defined = {
      "(define-sort N () Int) (declare-datatype D ((d))) (declare-sort-parameter A)" + kElements.script,
      kElements.model};
  defined.expect_value("a", "@0", kConfirmed);
}

TEST_CASE("what a declaration hides can still be written", "[OR-54]") {
  const Asked hidden = {kNumbers.script +
                            "(declare-const m (Array Int Int)) (declare-fun - (Int) Int) (declare-const / Int)"
                            "(declare-const const Int) (declare-const -7 Int) (declare-sort Int 0)",
                        "value {x} {(- 3)}, value {r} {(- 0.5)}, "};
  hidden.expect_value("x", "(- 3)", "!not spelled out");
  hidden.expect_value("x", "-3", kConfirmed);
  hidden.expect_value("x", "(@- 3)", kConfirmed);
  hidden.expect_value("r", "(@@/ -1.0 2.0)", kConfirmed);
  hidden.expect_value("-7", "0", kConfirmed);
  hidden.expect_value("m", "((as @const (Array @Int @Int)) 0)", kConfirmed);
  hidden.expect_value("m", "((as @const (Array Int Int)) 0)", "!wrong sort");
  for (const std::string name : {"-x", "|-3 |", "33x", "x3", "@diff", "@@bit"}) hidden.expect_value("x", name, "!");
  kNumbers.expect_value("x", "-3", kConfirmed);
}

TEST_CASE("a printed model defines every declared function as the verified model does", "[OR-56]") {
  const Asked asked = {"(declare-const n Int) (declare-fun g (Int Bool) Real) (define-fun same () Int n)",
                       "value {n} {4}, value {(g 1 true)} {2.0}, value {(g 2 true)} {0.0}, "};
  const std::string n = "(define-fun n () Int 4)";
  const auto g = [](const std::string& table) { return "(define-fun g ((i Int) (b Bool)) Real " + table + ")"; };
  const std::string row = "(ite (and (= i 1) (= true b)) 2.0 ";
  const std::string right = g(row + "0.0)");
  asked.expect_model(n + right, kConfirmed);
  asked.expect_model(g("(ite (and (= i 7) (= b false)) 0.0 " + row + "0.0))") + n, kConfirmed);
  for (const auto& [definitions, reason] : std::vector<std::pair<std::string, std::string>>{
           {"(define-fun n () Int 5)" + right, "another value"},
           {"(define-fun n () Int n)" + right, "not spelled out"},
           {"(define-fun n () Real 4.0)" + right, "sort that `as` gives"},
           {"(define-fun same () Int 4)" + right, "has defined same"},
           {"(define-fun other () Int 4)" + n + right, "unknown symbol"},
           {right, "a definition is missing: n"},
           {n + n + right, "defined twice"},
           {n + g("0.0"), "a row is missing"},
           {n + g(row + "1.0)"), "does not end in the default"},
           {n + g("(ite (and (= i 1) (= b false)) 2.0 0.0)"), "another value"},
           {n + g("(ite (= i 1) 2.0 0.0)"), "one equation for each"},
           {n + g("(ite (or (not (= i 1)) (not (= b true))) 2.0 0.0)"), "one equation for each"},
           {n + g("(ite (and (= i 1) (distinct b true)) 2.0 0.0)"), "no equation"},
           {n + g("(ite (and (= 1 1) (= b true)) 2.0 0.0)"), "not about its parameter"},
           {n + g("(ite (and (= i i) (= b true)) 2.0 0.0)"), "not spelled out"},
           {"n", "expected a definition"},
           {"(define-const n Int 4)", "expected define-fun"},
           {"(define-fun n Int 4)", "a list of variables"},
           {"(define-fun n (i) Int 4)", "expected a variable"},
           {"(define-fun g ((i Int Int)) Int 4)", "expected )"},
           {"(define-fun n () Int 4 4)", "the end of the definition"},
       }) {
    asked.expect_model(definitions, '!' + reason);
  }
  const Asked real = {"(declare-fun h (Real) Bool)", ""};
  real.expect_model("(define-fun h ((x Real)) Bool false)", kConfirmed);
  real.expect_model("(define-fun h ((x Int)) Bool false)", "!wrong sorts");
}

TEST_CASE("a printed model has the terms by which the verified model defines functions and arrays", "[OR-56]") {
  const Asked function = {"(declare-fun f (Int Int) Int)", "define 0 ({(f Int?1 Int?0)} {(- Int?1 Int?0)}), "};
  const std::string other = "!another definition";
  function.expect_model("(define-fun f ((x Int) (y Int)) Int (- x y))", kConfirmed);
  function.expect_model("(define-fun f ((y Int) (x Int)) Int (- x y))", other);
  function.expect_model("(define-fun f ((x Int) (y Int)) Int 0)", other);
  function.expect_model("", "!a definition is missing");
  function.expect_value("(f 5 3)", "2", kConfirmed);
  function.expect_value("(f 5 3)", "0", kOtherValue);
  const Asked overruled = {function.script, "value {(f 1 1)} {7}, " + function.model};
  overruled.expect_model("(define-fun f ((x Int) (y Int)) Int (- x y))", kConfirmed);
  const Asked array = {"(declare-const m (Array Int Int))", "define 0 ({(select m Int?0)} {(+ Int?0 1)}), "};
  array.expect_model("(define-fun m () (Array Int Int) (lambda ((i Int)) (+ i 1)))", kConfirmed);
  array.expect_model("(define-fun m () (Array Int Int) (lambda ((i Int)) (+ i 2)))", other);
  array.expect_model("(define-fun m () (Array Int Int) (lambda ((i Int) (j Int)) (+ j 1)))", other);
  array.expect_model("(define-fun m () (Array Int Int) (lambda () 1))", "!no parameter");
  array.expect_model("(define-fun m () (Array Int Int) (lambda ((i Bool)) 1))", "!");
  array.expect_model("(define-fun m () (Array Int Int) ((as const (Array Int Int)) 0))", "!expected a lambda");
  array.expect_value("m", "((as const (Array Int Int)) 0)", "!");
  const Asked constant = {"(declare-const k Int)", "define 0 ({k} {(+ 1 1)}), "};
  constant.expect_model("(define-fun k () Int (+ 1 1))", kConfirmed);
  constant.expect_model("(define-fun k () Int 0)", other);
}

TEST_CASE("a parameter that captures a constructor is noticed", "[OR-56]") {
  const Asked asked = {"(declare-datatype D ((x!0) (x!1))) (declare-fun f (D) D)", "value {(f x!0)} {x!1}, "};
  asked.expect_model("(define-fun f ((y D)) D (ite (= y x!0) x!1 x!0))", kConfirmed);
  asked.expect_model("(define-fun f ((x!0 D)) D (ite (= x!0 x!0) x!1 x!0))", "!not spelled out");
}

TEST_CASE("a polymorphic function is defined at the instances that have points", "[OR-56]") {
  const Asked asked = {"(declare-sort-parameter A) (declare-fun test (A) Bool) (declare-const any A)",
                       "true ({(test 1)}), "};
  const std::string at_int = "(define-fun test ((x Int)) Bool (ite (= x 1) true false))";
  asked.expect_model(at_int, kConfirmed);
  asked.expect_model(at_int + "(define-fun test ((x Bool)) Bool false)", kConfirmed);
  asked.expect_model("", "!a row is missing");
  asked.expect_model(at_int + "(define-fun test ((x A)) Bool false)", "!has a sort parameter");
}

TEST_CASE("a printed model shows the size of each sort", "[OR-56]") {
  const std::string definitions = "(define-fun a () U @0) (define-fun f ((x U)) U (ite (= x @0) @1 @0))";
  const Asked larger = {kElements.script, "domain U 3, value {(f U#0)} {U#1}, "};
  kElements.expect_model(definitions, kConfirmed);
  kElements.expect_model("\n ; cardinality of U is 2\n" + definitions, kConfirmed);
  larger.expect_model("; cardinality of U is 3\r" + definitions, kConfirmed);
  larger.expect_model(definitions, "!the size of a sort is missing");
  Asked{"(declare-sort U 0)", "domain U 1, "}.expect_model("", kConfirmed);
  for (const auto& [comment, reason] : std::vector<std::pair<std::string, std::string>>{
           {"cardinality of U is 2", "another size"},
           {"cardinality of Bool is 2", "not declared"},
           {"cardinality of U exceeds 3", "expected the word is"},
           {"cardinality of U is 3 or 4", "the end of the comment"},
       }) {
    larger.expect_model("; " + comment + "\n" + definitions, '!' + reason);
  }
}

TEST_CASE("a printed model gives the values of open operators that the assertions need", "[OR-56]") {
  const std::string zero = "(define-fun div ((a Int) (b Int)) Int (ite (= b 0) ";
  const std::string row = "(ite (and (= a 5) (= b 0)) 3 0)";
  const Asked needed = {"(assert (= (div 5 0) 3))", "value {(div 5 0)} {3}, "};
  const Asked spare = {"", needed.model};
  needed.expect_model(zero + row + " (div a b)))", kConfirmed);
  needed.expect_model("", "!a division or a selector is missing");
  spare.expect_model("", kConfirmed);
  spare.expect_model(zero + "0 (div a b)))", "!a row is missing");
  needed.expect_model(zero + row + " (div b a)))", "!changes a value");
  needed.expect_model("(define-fun div ((a Int) (b Int)) Int (ite (= b 1) " + row + " (div a b)))", "!changes a value");
  needed.expect_model("(define-fun div ((a Int) (b Int)) Int 3)", "!changes a value");
  const Asked like_ite = {"(declare-fun if (Bool Int Int) Int)", ""};
  like_ite.expect_model("(define-fun div ((a Int) (b Int)) Int (if (= b 0) 0 (div a b)))", "!changes a value");
  spare.expect_model(
      "(define-fun mod ((a Int) (b Int)) Int (ite (= b 0) 0 (mod a b)))"
      "(define-fun / ((a Real) (b Real)) Real (ite (= b 0) 0.0 (/ a b)))",
      kConfirmed);
  spare.expect_model("(define-fun bvnot ((a (_ BitVec 1))) (_ BitVec 1) a)", "!something that the theory fixes");
  const Asked boxed = {"(declare-datatype Box ((box (content Int))))", ""};
  boxed.expect_model("(define-fun box ((a Int)) Box (box a))", "!something that the theory fixes");
  spare.expect_model("(define-fun * ((a Int) (b Int)) Int (ite (= b 0) 0 (* a b)))",
                     "!something that the theory fixes");
  expect_outcome(check_with_stream("(check-sat-assuming ((= (div 5 0) 3))) (get-model)",
                                   "model, " + needed.model + "sat", framed({"()"})),
                 "!a division or a selector is missing");

  const Asked list = {"(declare-datatype L ((nil) (cons (head Int)))) (assert (= (head nil) 1))",
                      "value {(head nil)} {1}, "};
  const auto head = [](const std::string& constructor) {
    return "(define-fun head ((l L)) Int (ite (not ((_ is " + constructor + ") l)) (ite (= l nil) 1 0) (head l)))";
  };
  list.expect_model(head("cons"), kConfirmed);
  list.expect_model(head("nil"), "!changes a value");
}

TEST_CASE("v lines list every variable as the verified model has it", "[OR-56]") {
  const auto lines = [](const std::vector<std::string>& replies, const std::string& formula = "p cnf 3 1\n2 0\n") {
    return check_with_stream(formula, "model, true (t2), sat", framed(replies));
  };
  expect_outcome(lines({"v -1 2 -3 0\n"}), kConfirmed);
  expect_outcome(lines({"v -1\nv 2\n", "v -3\nv 0\n"}), kConfirmed + "confirmed\n");
  expect_outcome(lines({}), kSat);
  expect_outcome(lines({"v -1 2 -3 0\n", "v 1\n"}), kConfirmed);
  expect_outcome(lines({"v -1 -2 -3 0\n"}), "!lack the literal 2");
  expect_outcome(lines({"v 1 2 -3 0\n"}), "!lack the literal -1");
  expect_outcome(lines({"v -1 2 0\n"}), "!lack the literal -3");
  expect_outcome(lines({"v -1 2 -3 -4 0\n"}), "!lack the literal 0");
  expect_outcome(lines({"v -1 2 -3 0 -5\n"}), "!go on after");
  expect_outcome(lines({"-1 2 -3 0\n"}), "!expected a v line");
  expect_outcome(lines({"v -1 2 -3 0"}), "!not ended");
  std::string sparse = "v -1 2";
  for (int variable = 3; variable <= 5000; ++variable) sparse += " -" + std::to_string(variable);
  expect_outcome(lines({sparse + " 0\n"}, "p cnf 5000 1\n2 3000 0\n"), kConfirmed);
}

}  // namespace
}  // namespace probant::test
