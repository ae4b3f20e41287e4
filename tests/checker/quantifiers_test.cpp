// Binders, sort parameters and their rules: each side condition with a step that meets it and a near miss.
#include "tests/checker/harness.hpp"
#include "tests/support/catch.hpp"

namespace probant::test {
namespace {

constexpr const char* kBinderPrelude =
    "(declare-sort U 0) (declare-sort V 0) (declare-const a U) (declare-const b U) (declare-const v V)"
    "(declare-fun P (U) Bool) (declare-fun R (U U) Bool) (declare-fun N (Int) Bool)"
    "(declare-fun id (par (A) (A) A)) (declare-const any (par (A) A))\n";
constexpr const char* kUnverified = "unverified\n";
constexpr const char* kNotAsserted = "!not an active assertion";
constexpr const char* kNoContradiction = "!no contradiction";

/// The steps follow one query, with nothing asserted.
Case step_case(const std::string& steps, const std::string& outcome) {
  return {"(check-sat)", steps + ", unknown", outcome};
}

/// Whether the script's last assertion is the term.
Case reading(const std::string& script, const std::string& term, const std::string& outcome = kUnverified) {
  return {script + "(check-sat)", "c1 assume {" + term + "}, unknown", outcome};
}

TEST_CASE("names of variables leave no trace, and nothing is captured", "[OR-45]") {
  const std::string nested = "(forall U?0 (forall U?0 (R U?1 U?0)))";
  const std::string captured = "(forall U?0 (forall U?0 (R U?0 U?0)))";
  const std::string by_let = "(assert (forall ((x U)) (let ((y x)) (forall ((x U)) (R y x)))))";
  const std::string by_call =
      "(define-fun hub ((h U)) Bool (forall ((x U)) (R h x))) (assert (forall ((x U)) (hub x)))";
  const std::string by_match =
      "(declare-datatype W ((w (in U)))) (assert (forall ((x W)) (match x (((w y) (forall ((x U)) (R y x)))))))";
  check_cases(
      kBinderPrelude,
      {
          reading("(assert (forall ((x U) (y U)) (R x y)))", "(forall U?1 U?0 (R U?1 U?0))"),
          reading("(assert (forall ((x U) (y U)) (R y x)))", "(forall U?1 U?0 (R U?1 U?0))", kNotAsserted),
          reading("(assert (exists ((a U)) (P a)))", "(not (forall U?0 (not (P U?0))))"),
          reading("(assert (exists ((a U)) (P a)))", "(forall U?0 (P U?0))", kNotAsserted),
          reading("(assert (forall ((x U)) (! (P x) :pattern ((P x) (R x x)) :qid q)))", "(forall U?0 (P U?0))"),
          reading("(assert (par (A) (forall ((A A) (y A)) (= A y))))", "(par (forall 'A?1 'A?0 (= 'A?1 'A?0)))"),
          reading("(define-fun same (par (A) () A (id (as any A)))) (assert (P (as same U)))", "(P (id any:U))"),
          reading("(declare-fun |let| (U) Bool) (assert (|let| a))", "(let a)"),
          reading(by_let, nested),
          reading(by_let, captured, kNotAsserted),
          reading(by_call, nested),
          reading(by_call, captured, kNotAsserted),
          reading(by_match, "(forall W?0 (forall U?0 (R (in W?1) U?0)))"),
          reading("(define-fun-rec f ((x U)) U (f (f x)))", "(forall U?0 (= (f U?0) (f (f U?0))))"),
          reading("(define-funs-rec ((f ((x U)) U) (g () U)) (g (f a)))", "(= g (f a))"),
          reading("(push) (define-fun-rec f () U a) (pop) (declare-const f U)", "(= f a)", "!"),
          reading("(assert (par (A) (forall ((x A)) (= (id x) x))))", "(par (forall 'A?0 (= (id 'A?0) 'A?0)))"),
          reading("(declare-sort-parameter A) (assert (forall ((x A)) (= x x)))", "(par (forall 'A?0 (= 'A?0 'A?0)))"),
          reading("(define-fun one (par (A) ((x A)) Bool (forall ((y A)) (= x y)))) (assert (one a))",
                  "(forall U?0 (= a U?0))"),
      });
}

TEST_CASE("faulty binders in the input are refused", "[OR-45]") {
  for (const std::string script :
       {"(assert (forall () true))", "(assert (forall ((x U) (x U)) true))", "(assert (forall ((x U)) x))",
        "(assert (and (forall ((x U)) (P x)) (P x)))", "(assert (forall ((x U)) (! (P x) :named n)))",
        "(assert (forall ((x U)) (! (P x) :pattern ((P v)))))", "(assert (not (par (A) true)))", "(assert (= any any))",
        "(assert (forall ((x (_ par A))) true))", "(define-fun p (par (A) () Bool (forall ((x A) (y A)) (= x y))))",
        "(declare-sort-parameter A) (define-sort S () A)",
        "(declare-sort-parameter A) (declare-datatype D ((d (e A))))"}) {
    INFO(script);
    const Run result = check(kBinderPrelude + script + "(check-sat)", certificate("unknown"));
    CHECK(result.code == 1);
    CHECK(!contains(result.out, "unverified"));
  }
}

TEST_CASE("faulty binders and definitions are refused for their reason", "[OR-45]") {
  std::vector<Case> cases;
  for (const auto& [script, reason] : std::vector<std::pair<std::string, std::string>>{
           {"(assert (forall (x U) true))", "a variable with its sort"},
           {"(assert (par () true))", "expected a symbol"},
           {"(declare-sort-parameter A) (declare-const c (A U))", "has arguments"},
           {"(assert (par (A) (or (! (= (as any A) (as any A)) :named n))))", "must be closed"},
           {"(declare-fun cast (par (A B) (B) A)) (assert (P (cast a)))", "ambiguous"},
           {"(declare-fun f (par (A) A A))", "expected a list"},
           {"(define-fun f (x U) U a)", "expected a parameter"},
           {"(define-funs-rec (f () U) (a))", "a function with its parameters"},
           {"(define-funs-rec () ())", "a function with its parameters"},
           {"(define-funs-rec ((f (par (A) ((x A)) A))) (x))", "cannot have par"},
       }) {
    cases.push_back({script + "(check-sat)", "unknown", '!' + reason});
  }
  check_cases(kBinderPrelude, cases);
}

TEST_CASE("term steps of binders", "[OR-45]") {
  check_cases(kBinderPrelude,
              {
                  step_case("pick ({(forall U?0 U?1 true)})", "!count down"),
                  step_case("pick ({(forall a true)})", "!count down"),
                  step_case("pick ({(forall true true)})", "!count down"),
                  step_case("pick ({(par a)})", "!one closed formula"),
                  step_case("pick ({(par true true)})", "!one closed formula"),
                  step_case("t1 apply (as nobody U) ()", "!unknown function"),
                  step_case("t1 apply (as const U) ()", "!unknown function"),
                  step_case("t1 apply (as + U) ()", "!unknown function"),
                  step_case("t1 variable (_ BitVec 1) 0, t2 variable (_ Par A) 0", "!unknown indexed sort"),
                  step_case("pick ({(forall U?0 a)})", "!Boolean body"),
                  step_case("pick ({(forall true)})", "!needs variables"),
                  step_case("pick ({U?65535})", "!more than 65535"),
                  step_case("pick ({(par (P U?0))})", "!one closed formula"),
                  step_case("pick ({(choice1 (forall U?0 (P U?0)))})", "!no such variable"),
                  step_case("pick ({(choice0 (forall U?0 (R U?0 U?1)))})", "!not a ground quantifier"),
                  step_case("pick ({(choice0 (forall 'A?0 true))})", "!not a ground quantifier"),
                  step_case("pick ({(choice0 (not (forall U?0 (P U?0))))})", "!not a ground quantifier"),
              });
}

TEST_CASE("instance", "[OR-46]") {
  const std::string all = "{(forall U?0 (P U?0))}";
  const std::string two = "{(forall U?0 (forall U?0 (R U?1 U?0)))}";
  const auto instance = [](const std::string& forall, const std::string& body, const std::string& terms) {
    return "c1 instance (-" + forall + " {" + body + "}) () (" + forall + " " + terms + ")";
  };
  check_cases(kBinderPrelude,
              {
                  step_case(instance(all, "(P a)", "{a}"), kUnverified),
                  step_case(instance(all, "(P b)", "{a}"), kNoContradiction),
                  step_case("c1 instance (" + all + " -{(P a)}) () (" + all + " {a})", kNoContradiction),
                  step_case("c1 instance (" + all + " {(P a)}) () (-" + all + " {a})", "!not a quantifier"),
                  step_case(instance(all, "(P a)", "{v}"), "!not the sort of its variable"),
                  step_case(instance(all, "(P a)", ""), "!wrong number"),
                  step_case(instance(all, "(P a)", "{a} {a}"), "!not a quantifier"),
                  step_case(instance("{(forall U?1 U?0 (P U?1))}", "(P a)", "{a}"), "!wrong number"),
                  step_case(instance(two, "(R a b)", "{a} {b}"), kUnverified),
                  step_case(instance(two, "(R b a)", "{a} {b}"), kNoContradiction),
                  step_case(instance(two, "(forall U?0 (R a U?0))", "{a}"), kUnverified),
                  step_case(instance(two, "(forall U?0 (R U?0 U?0))", "{U?0}"), "!free variable"),
                  step_case(instance("{(forall U?0 (R U?1 U?0))}", "(R a a)", "{a}"), "!free variable"),
                  step_case(instance("{(forall V?0 (P U?0))}", "(P a)", "{v}"), "!not the sort that its quantifier"),
                  step_case(instance("{(forall Int?0 (N (- Int?0)))}", "(N (- 5))", "{5}"), kUnverified),
              });
}

TEST_CASE("skolem", "[OR-46]") {
  const std::string all = "(forall U?1 U?0 (R U?1 U?0))";
  const std::string first = "(choice0 " + all + ")";
  const std::string second = "(choice1 " + all + ")";
  const auto skolem = [&](const std::string& literal) {
    return "c1 skolem ({" + all + "} {" + literal + "}) () ({" + all + "})";
  };
  check_cases(kBinderPrelude,
              {
                  step_case(skolem("(not (R " + first + " " + second + "))"), kUnverified),
                  step_case(skolem("(R " + first + " " + second + ")"), kNoContradiction),
                  step_case(skolem("(not (R " + first + " " + first + "))"), kNoContradiction),
                  step_case(skolem("(not (R a b))"), kNoContradiction),
                  step_case("c1 skolem () () ({(P a)})", "!not a ground quantifier"),
                  // Quantifiers with one truth value can have different counterexamples.
                  step_case("c1 congruence (-{(= (forall U?0 (P U?0)) (forall U?0 false))} "
                            "{(= (choice0 (forall U?0 (P U?0))) (choice0 (forall U?0 false)))}) () "
                            "({(choice0 (forall U?0 (P U?0)))} {(choice0 (forall U?0 false))})",
                            "!nothing makes the terms equal"),
                  step_case("c1 congruence (-{(= (P U?0) true)} {(= (forall U?0 (P U?0)) (forall U?0 true))}) () "
                            "({(forall U?0 (P U?0))} {(forall U?0 true)})",
                            "!nothing makes the terms equal"),
              });
}

TEST_CASE("specialize", "[OR-51]") {
  const std::string par = "{(par (forall 'A?1 'B?0 (= (id 'A?1) 'A?1)))}";
  const auto specialize = [&](const std::string& pairs) {
    return "c1 specialize (-" + par + " {(forall U?1 V?0 (= (id U?1) U?1))}) () (" + par + " " + pairs + ")";
  };
  check_cases(kBinderPrelude,
              {
                  step_case(specialize("{'A?0} {a} {'B?0} {v}"), kUnverified),
                  step_case(specialize("{'A?0} {v} {'B?0} {a}"), kNoContradiction),
                  step_case(specialize("{'A?0} {a}"), "!ambiguous"),
                  step_case(specialize("{'A?0} {a} {'B?0} {'A?0}"), "!a ground sort"),
                  step_case(specialize("{v} {a}"), "!not a sort parameter"),
                  step_case(specialize("{'A?0}"), "!pairs of terms"),
                  step_case("c1 specialize () () ({(forall 'A?0 false)} {'A?0} {a})", "!expected a par"),
              });
}

TEST_CASE("symmetry sees constants under binders and in choices", "[OR-22]") {
  const std::string both = "(assert (forall ((x U)) (or (R x a) (R x b)))) (check-sat)";
  check_cases(
      kBinderPrelude,
      {
          {both, "symmetric ({a} {b}), pick ({a} {(choice0 (forall U?0 (P U?0)))}), unknown", kUnverified},
          {both, "symmetric ({a} {b}), pick ({a} {(choice0 (forall U?0 (R b U?0)))}), unknown", "!mentions a member"},
          {"(assert (forall ((x U)) (R x a))) (check-sat)", "symmetric ({a} {b}), unknown", "!changes the problem"},
      });
}

TEST_CASE("symmetry is about ground terms only", "[OR-22]") {
  const std::string generic = "(declare-sort S 1) (declare-const c (par (A) (S A))) (declare-const d (par (A) (S A)))";
  const auto members = [](const std::string& sort) {
    return "t1 apply (as c (S " + sort + ")) (), t2 apply (as d (S " + sort + ")) (), symmetric (t1 t2), unknown";
  };
  const std::string forget = "(declare-fun forget (par (A) (A) U)) (check-sat)";
  check_cases(kBinderPrelude,
              {
                  {generic + "(check-sat)", members("(_ par A)"), "!has a sort parameter"},
                  {generic + "(check-sat)", members("U"), "!has a sort parameter"},
                  {forget, "symmetric ({a} {b}), pick ({a} {(forget v)}), unknown", kUnverified},
                  {forget, "symmetric ({a} {b}), pick ({a} {(forget V?0)}), unknown", "!free variable"},
                  {forget, "symmetric ({a} {b}), pick ({a} {(forget 'A?0)}), unknown", "!free variable"},
              });
}

TEST_CASE("a sort parameter outlives its scope, and gives way to a later sort", "[OR-51]") {
  const std::string popped = "(push 1) (declare-sort-parameter A) (pop 1)";
  const std::string use = "(assert (forall ((x A)) false)) (check-sat)";
  const std::string for_all_sorts = "c1 assume {(par (forall 'A?0 false))}, unknown";
  check_cases(
      "",
      {
          {popped + use, "push, pop, " + for_all_sorts, kUnverified},
          {popped + "(declare-sort-parameter A)" + use, "push, pop, " + for_all_sorts, kUnverified},
          {"(declare-sort-parameter A) (reset-assertions)" + use, for_all_sorts, kUnverified},
          {"(declare-sort-parameter A) (reset)" + use, "unknown", "!unknown sort"},
          {popped + "(declare-sort A 0)" + use, "push, pop, " + for_all_sorts, kNotAsserted},
          {popped + "(declare-sort A 0)" + use, "push, pop, c1 assume {(forall A?0 false)}, unknown", kUnverified},
          {popped + "(define-sort S () A)", "push, pop", "!used to define a sort"},
          {"(declare-sort-parameter A) (check-sat) (define-sort S () Int)", "unknown, t1 variable A 0", kUnverified},
          {"(push 1) (declare-sort-parameter Int) (pop 1) (declare-const n Int) (assert (< n 0)) (check-sat)",
           "push, pop, unknown", kUnverified},
      });
}

TEST_CASE("a global recursive definition keeps its equation", "[OR-49]") {
  const std::string global = "(set-option :global-declarations true)";
  const std::string definition = "(define-fun-rec f () Bool (not f))";
  const std::string use = "c1 assume {(= f (not f))}, unknown";
  check_cases("",
              {
                  {global + "(push 1)" + definition + "(pop 1) (check-sat)", "push, pop, " + use, kUnverified},
                  {global + "(push 2)" + definition + "(pop 1) (pop 1) (check-sat)", "push, pop, " + use, kUnverified},
                  {global + definition + "(reset-assertions) (check-sat)", use, kUnverified},
                  {global + definition + "(reset-assertions) (check-sat)", "model, sat", "!makes an assertion"},
                  {global + definition + "(reset) (check-sat)", "model, sat", kSat},
                  {"(push 1)" + definition + "(pop 1) (check-sat)", "push, pop, model, sat", kSat},
              });
  check_cases(global,
              {{"(define-fun-rec f () Bool (not f) 1) (reset-assertions) (check-sat)", "model, sat",
                "skipped 1:39: expected )\n" + kSat}},
              {"--dialogue"});
}

TEST_CASE("the wildcard is no constructor", "[OR-33]") {
  const std::string datatype = "(declare-datatype D ((|_|) (b)))";
  check_cases(datatype,
              {
                  {"(assert (match b ((_ true) (b false)))) (check-sat)", "model, sat", kSat},
                  {"(assert (match b ((|_| true) (b false)))) (check-sat)", "model, sat", "!makes an assertion"},
              });
}

TEST_CASE("a model is evaluated at all values of the variables", "[OR-47]") {
  const auto model = [](const std::string& formula, const std::string& steps, const std::string& outcome) {
    return Case{"(assert " + formula + ") (check-sat)", "model, " + steps + "sat", outcome};
  };
  const std::string sat = "verified sat\n";
  const std::string wrong = "!makes an assertion or assumption false";
  const std::string total = "(forall ((x U)) (exists ((y U)) (R x y)))";
  const std::string either = "(forall ((x U) (y U)) (or (P x) (R x y)))";
  check_cases(kBinderPrelude + std::string("(declare-datatypes ((E 0) (L 0)) (((e0) (e1)) ((nil) (cons (tail L)))))"),
              {
                  model("(forall ((x U)) (P x))", "domain U 2, true ({(P U#0)} {(P U#1)}), ", sat),
                  model("(forall ((x U)) (P x))", "domain U 3, true ({(P U#0)} {(P U#1)}), ", wrong),
                  model("(forall ((v Bool)) (ite v false true))", "", wrong),
                  model(total, "domain U 2, true ({(R U#0 U#1)} {(R U#1 U#0)}), ", sat),
                  model(total, "domain U 2, true ({(R U#0 U#1)} {(R U#0 U#0)}), ", wrong),
                  model(either, "domain U 2, true ({(P U#0)} {(R U#1 U#0)} {(R U#1 U#1)}), ", sat),
                  model(either, "domain U 2, true ({(P U#0)} {(R U#1 U#0)}), ", wrong),
                  model(either, "domain U 2, true ({(P U#0)} {(R U#1 U#1)}), ", wrong),
                  model("(forall ((x U)) (or true (forall ((n Int)) (P x))))", "", sat),
                  model("(exists ((x U)) (not (P x)))", "domain U 1048576, ", sat),
                  model("(exists ((x U)) (not (P x)))", "domain U 1048577, ", "!more than 2^20 elements"),
                  model("(forall ((p Bool)) (or p (not p)))", "", sat),
                  model("(exists ((p Bool)) p)", "", sat),
                  model("(forall ((p Bool)) (not p))", "", wrong),
                  model("(forall ((x E)) (or (= x e0) (= x e1)))", "", sat),
                  model("(forall ((x E)) (= x e0))", "", wrong),
                  model("(forall ((x (_ BitVec 3))) (bvule x #b111))", "", sat),
                  model("(forall ((x (_ BitVec 3))) (bvule x #b110))", "", wrong),
                  model("(forall ((x (_ BitVec 17))) true)", "", "!cannot be enumerated"),
                  model("(forall ((x (Array Bool Bool))) true)", "", "!cannot be enumerated"),
                  model("(forall ((x L)) (= x nil))", "", "!cannot be enumerated"),
                  model("(forall ((x Int)) (not (N x)))", "", "!cannot be enumerated"),
                  model("(par (A) (forall ((x A) (y A)) (= x y)))", "", "!sort parameter cannot be evaluated"),
              });
}

}  // namespace
}  // namespace probant::test
