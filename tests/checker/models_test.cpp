// Definitions and nested refutations in a model: each side condition with a model that meets it and a near miss.
#include <regex>
#include <sstream>

#include "tests/checker/harness.hpp"
#include "tests/support/catch.hpp"

namespace probant::test {
namespace {

constexpr const char* kModelPrelude =
    "(declare-sort U 0) (declare-const a U) (declare-const b U) (declare-fun P (U) Bool) (declare-fun N (Int) Bool)"
    "(declare-fun f (Int) Int) (declare-fun g (Int) Int) (declare-fun h (Int Int) Int) (declare-const k Int)"
    "(declare-const m (Array Int Int)) (declare-const n (Array Int Int)) (declare-fun id (par (A) (A) A))"
    "(declare-datatype L ((nil) (cons (hd Int) (tl L)))) (declare-fun size (L) Int)\n";
constexpr const char* kIsFalse = "!makes an assertion or assumption false";
constexpr const char* kNoDescent = "!not shown to descend";

Case model_case(const std::string& assertion, const std::string& steps, const std::string& outcome) {
  return {"(assert " + assertion + ") (check-sat)", "model, " + steps + ", sat", outcome};
}

std::string define_step(const std::vector<std::string>& fields, int measures = 0) {
  std::string step = "define " + std::to_string(measures) + " (";
  for (const std::string& field : fields) step += "{" + field + "} ";
  return step + ")";
}

std::string suppose(int number, const std::string& formula) {
  return "c" + std::to_string(number) + " suppose ({" + formula + "}) () ({" + formula + "})";
}

/// Makes the formula true by a supposition that contradicts it, which must then be true itself.
std::string by_contradiction(const std::string& formula) {
  return "refute, " + suppose(1, "(not " + formula + ")") + ", " + suppose(2, formula) +
         ", c3 rup () (c1 c2), unsat c3";
}

TEST_CASE("a function that a model defines is evaluated by its term", "[OR-48]") {
  const std::string successor = define_step({"(f Int?0)", "(+ Int?0 1)"});
  const std::string twice = define_step({"(g Int?0)", "(f (f Int?0))"});
  const std::string minus = define_step({"(h Int?1 Int?0)", "(- Int?1 Int?0)"});
  check_cases(kModelPrelude, {
                                 model_case("(= (f 4) 5)", successor, kSat),
                                 model_case("(= (f 4) 4)", successor, kIsFalse),
                                 model_case("(= (f 4) 4)", "value {(f 4)} {4}, " + successor, kIsFalse),
                                 model_case("(= (g 4) 6)", successor + ", " + twice, kSat),
                                 model_case("(= (h 5 3) 2)", minus, kSat),
                                 model_case("(= (h 3 5) 2)", minus, kIsFalse),
                                 model_case("(= (f 1) 7)", "value {k} {7}, " + define_step({"(f Int?0)", "k"}), kSat),
                                 model_case("(= k 7)", define_step({"k", "(+ 3 4)"}), kSat),
                                 model_case("(= k 8)", define_step({"k", "(+ 3 4)"}), kIsFalse),
                                 model_case("(forall ((x Int)) (= (f x) (+ x 1)))", successor, kSat),
                                 model_case("(forall ((x Int)) (= (f x) (+ x 2)))", successor, "!cannot be enumerated"),
                                 model_case("(forall ((p Bool)) (< 1 (f (ite p 1 2))))", successor, kSat),
                                 model_case("(forall ((p Bool)) (< 2 (f (ite p 1 2))))", successor, kIsFalse),
                                 model_case("(forall ((p Bool)) (< 2 (f (ite p 2 1))))", successor, kIsFalse),
                             });
}

TEST_CASE("a definition has a function on its variables as its head, and no other variables", "[OR-48]") {
  const auto refused = [](const std::string& steps, const std::string& reason) {
    return model_case("true", steps, "!" + reason);
  };
  check_cases(kModelPrelude,
              {
                  refused("define 0 ()", "wrong number"),
                  refused(define_step({"(f Int?0)"}), "wrong number"),
                  refused(define_step({"(f Int?0)", "0"}, 1), "wrong number"),
                  refused(define_step({"(f Int?0)", "0"}, 2), "wrong number"),
                  refused(define_step({"(+ Int?1 Int?0)", "0"}), "not a declared function"),
                  refused(define_step({"(not (N Int?0))", "true"}), "not a declared function"),
                  refused(define_step({"(hd L?0)", "0"}), "not a declared function"),
                  refused(define_step({"(id Int?0)", "0"}), "sort parameter"),
                  refused(define_step({"(f Int?0)", "true"}), "not the sort of the head"),
                  refused(define_step({"(f 3)", "0"}), ""),
                  refused(define_step({"(f Int?1)", "0"}), ""),
                  refused(define_step({"(h Int?0 Int?0)", "0"}), ""),
                  refused(define_step({"(h Int?0 Int?1)", "0"}), ""),
                  refused(define_step({"(f Int?0)", "Int?1"}), "out of scope"),
                  refused(define_step({"k", "Int?0"}), "out of scope"),
                  refused(define_step({"(f Int?0)", "0", "Int?1"}, 1), "out of scope"),
                  refused(define_step({"(N Int?0)", "(forall 'A?0 (= 'A?0 'A?0))"}), ""),
                  refused(define_step({"(N Int?0)", "(P U?0)"}), "not the sort"),
                  refused(define_step({"(f Int?0)", "0"}) + ", " + define_step({"(f Int?0)", "1"}), "defined twice"),
                  refused(define_step({"(f Int?0)", "0", "(f Int?0)", "1"}), "defined twice"),
                  {"(check-sat)", define_step({"k", "0"}) + ", unknown", "!only be part of a model"},
              });
}

TEST_CASE("a definition mentions no later function, and its own only if the calls descend", "[OR-48]") {
  const std::string plus_one = define_step({"(f Int?0)", "(+ 1 (g Int?0))"});
  const std::string endless = "(forall ((x Int)) (= (f x) (+ 1 (f x))))";
  check_cases(
      kModelPrelude,
      {
          model_case("true", plus_one + ", " + define_step({"(g Int?0)", "(f Int?0)"}), "!an earlier definition"),
          model_case("true", define_step({"(f Int?0)", "(+ 1 (g Int?0))", "(g Int?0)", "(f Int?0)"}), kNoDescent),
          model_case(endless, define_step({"(f Int?0)", "(+ 1 (f Int?0))"}), kNoDescent),
          model_case(endless, define_step({"(f Int?0)", "(+ 1 (f Int?0))", "Int?0"}, 1), kNoDescent),
          model_case("true", define_step({"k", "(+ 1 k)"}), "!"),
          model_case("true", define_step({"(f Int?0)", "0", "(f Int?0)"}, 1), "!a measure mentions"),
          model_case("true", define_step({"(f Int?0)", "0", "(ite (forall U?0 (P U?0)) 0 1)"}, 1),
                     "!a measure has a quantifier"),
          model_case("true", define_step({"(N Int?0)", "(not (forall Int?0 (N Int?0)))", "Int?0"}, 1),
                     "!under a quantifier"),
          model_case("true", define_step({"(select m Int?0)", "(+ 1 (select m Int?0))", "Int?0"}, 1), "!by recursion"),
          // Only a refutation that supposes nothing else shows that calls descend.
          model_case(endless,
                     by_contradiction("(forall Int?0 false)") + ", " + define_step({"(f Int?0)", "(+ 1 (f Int?0))"}),
                     kNoDescent),
      });
}

TEST_CASE("an array that a model defines can be written and read, and nothing else", "[OR-48]") {
  const std::string identity = define_step({"(select m Int?0)", "Int?0"});
  const std::string as_a_whole = "!used as a whole";
  check_cases(
      kModelPrelude,
      {
          model_case("(= (select m 9) 9)", identity, kSat),
          model_case("(= (select m 9) 0)", identity, kIsFalse),
          model_case("(= (select (store (store m 9 1) 9 2) 9) 2)", identity, kSat),
          model_case("(= (select (store (store m 9 1) 9 2) 9) 1)", identity, kIsFalse),
          model_case("(= (select (store m 9 1) 8) 8)", identity, kSat),
          model_case("(= (select (ite (= k 0) m n) 8) 8)", identity, kSat),
          model_case("(= (select (ite (= k 0) n m) 8) 8)", identity, kIsFalse),
          model_case("(distinct m (store m 1 1))", identity, as_a_whole),
          model_case("(distinct m n)", identity + ", " + define_step({"(select n Int?0)", "(+ Int?0 0)"}), as_a_whole),
      });
}

/// That no integer differs from itself.
struct Reflexive {
  std::string assertion = "(forall ((x Int)) (<= x x))";
  std::string formula = "(forall Int?0 (<= Int?0 Int?0))";
  std::string witness = "(choice0 " + formula + ")";
  std::string instance = "(<= " + witness + " " + witness + ")";
  std::string lemmas = "c2 skolem ({" + formula + "} -{" + instance + "}) () ({" + formula + "}), c3 farkas ({" +
                       instance + "}) () (1), ";
  std::string steps = "refute, " + suppose(1, "(not " + formula + ")") + ", " + lemmas + "c4 rup () (c1 c2 c3), ";
};

TEST_CASE("a nested refutation makes its first supposition false", "[OR-50]") {
  const Reflexive own;
  const std::string whole = own.steps + "unsat c4";
  const std::string all = "(forall Int?0 (N Int?0))";
  const std::string counterexample = "refute, " + suppose(1, all) + ", " + suppose(2, "(not (N 3))") +
                                     ", c3 instance (-{" + all + "} {(N 3)}) () ({" + all +
                                     "} {3}), c4 rup () (c1 c2 c3), unsat c4";
  check_cases(kModelPrelude,
              {
                  model_case(own.assertion, whole, kSat),
                  model_case("(not " + own.assertion + ")", whole, kIsFalse),
                  model_case("(= (N 0) (not " + own.assertion + "))", whole, kSat),
                  model_case("(forall ((x Int)) (< x x))", whole, "!cannot be enumerated"),
                  model_case(own.assertion, own.steps + "delete (c1 c2), unsat c4", kSat),
                  model_case(own.assertion, own.steps + "delete (c4), unsat c4", "!"),
                  model_case(own.assertion, own.steps + "unsat c3", "!must end in the empty clause"),
                  model_case("(not (forall ((x Int)) (N x)))", counterexample, kSat),
                  model_case("(not (forall ((x Int)) (N x)))", "true ({(N 3)}), " + counterexample,
                             "!makes a supposition false"),
                  model_case("false", by_contradiction("false"), "!"),
                  model_case("(N 1)", by_contradiction("(N 1)"), "!makes a supposition false"),
                  model_case("(forall ((x Int)) (N x))", by_contradiction(all), "!cannot be enumerated"),
                  model_case("(forall ((x Int)) (N x))", by_contradiction(all) + ", " + by_contradiction(all),
                             "!cannot be enumerated"),
                  model_case(own.assertion, whole + ", " + by_contradiction(own.formula), kSat),
                  model_case(own.assertion, by_contradiction(own.formula) + ", " + whole, "!cannot be enumerated"),
              });
}

TEST_CASE("a nested refutation stands alone", "[OR-50]") {
  const std::string contradiction = "(assert (N 1)) (assert (not (N 1))) (check-sat)";
  const std::string denial = "model, refute, " + suppose(1, "(not (N 1))") + ", ";
  const std::string outside = "!cannot be part of a nested refutation";
  const auto nested = [&](const std::string& step) {
    return Case{"(check-sat)", denial + step + ", unsat c1, sat", outside};
  };
  check_cases(
      kModelPrelude,
      {
          {contradiction, denial + "c2 assume {(N 1)}, c3 rup () (c1 c2), unsat c3, sat", outside},
          {contradiction, "c1 assume {(N 1)}, c2 assume {(N 1)}, " + denial + "c3 rup () (c1 c2), unsat c3, sat",
           "!no such"},
          {contradiction, "c1 assume {(N 1)}, c2 assume {(not (N 1))}, c3 rup () (c1 c2), " + denial + "unsat c3, sat",
           "!no such"},
          {"(check-sat)", "t1 call k (), model, refute, t1 call N (t1)", "!no such term"},
          {"(declare-const c U) (check-sat)",
           "symmetric ({a} {b}), pick ({a} {c}), " + denial + "c2 symmetry (-{(= c b)} {(= c a)}) () ({b})",
           "!no term has been picked"},
          nested("symmetric ({a} {b})"),
          nested("refute"),
          nested("push"),
          nested("value {k} {1}"),
          nested(define_step({"k", "1"})),
          {"(check-sat)", suppose(1, "false") + ", unknown", "!only a nested refutation"},
          {"(check-sat) (check-sat)", "model, " + Reflexive().steps + "unsat c4, sat, " + suppose(1, "false"),
           "!only a nested refutation"},
          {"(check-sat)", "model, refute, c1 suppose () () ()", "!one formula"},
          {"(check-sat)", "model, refute, c1 suppose () () ({k})", "!one formula"},
          {"(check-sat)", "model, refute, c1 suppose () () ({(N Int?0)})", "!free variable"},
          {"(check-sat)", "model, refute, c1 suppose ({(N 1)}) () ({(N 2)})", "!no contradiction"},
      });
}

TEST_CASE("what a model has shown is gone after it", "[OR-50]") {
  const Reflexive own;
  const std::string twice = "(assert " + own.assertion + ") (check-sat) (check-sat)";
  const std::string model = "model, " + own.steps + "unsat c4, sat, ";
  check_cases(kModelPrelude,
              {
                  {twice, model + "model, sat", "!cannot be enumerated"},
                  {twice, model + "unsat c4", "!no such"},
                  {"(assert (N 1)) (assert (= k 1)) (check-sat) (check-sat)",
                   "model, true ({(N 1)}), " + define_step({"k", "1"}) + ", sat, model, true ({(N 1)}), sat", kIsFalse},
                  {"(assert " + own.assertion + ") (check-sat) (assert false) (check-sat)",
                   "c1 assume {" + own.formula + "}, " + model + "c2 rup ({" + own.formula +
                       "}) (c1), c3 assume {false}, c4 rup () (c3), unsat c4",
                   kSat + kUnsat},
              });
}

TEST_CASE("a term that takes the place of one of a nested refutation inherits nothing from it", "[OR-50]") {
  const Reflexive own;
  std::string others;
  for (int count = 0; count < 12; ++count, others += "(declare-const q" + std::to_string(count) + " Bool)") {
    check_cases(
        kModelPrelude,
        {{"(assert " + own.assertion + ") (assert (<= k 0)) (check-sat)" + others + "(assert (<= 0 k)) (check-sat)",
          "model, " + own.steps + "unsat c4, sat, c1 farkas ({(<= 0 k)}) () (1), unknown", "!does not cancel"}});
  }
}

/// The solver's proof of the formula, as a nested refutation.
std::string theorem(const std::string& formula) {
  const Scratch scratch;
  const std::string script =
      scratch.write("theorem.smt2", kModelPrelude + ("(assert (not " + formula + ")) (check-sat)"));
  REQUIRE(run({program("probant"), "--proof", scratch.path("proof"), "--proof-format=text", script}).out == "unsat\n");
  std::istringstream lines(read_file(scratch.path("proof")));
  std::string steps = "refute, ";
  for (std::string line; std::getline(lines, line) && line != "end";) {
    if (!line.starts_with("probant-"))
      steps += std::regex_replace(line, std::regex("assume (.*)"), "suppose ($1) () ($1)") + ", ";
  }
  return steps;
}

/// The condition on a call, for a measure of one integer.
std::string falls(const std::string& next, const std::string& whole, const std::string& if_same = "false") {
  return "(or (and (<= 0 " + whole + ") (< " + next + " " + whole + ")) (and (= " + next + " " + whole + ") " +
         if_same + "))";
}

TEST_CASE("calls descend by an integer that is not negative, if evaluation reaches them", "[OR-49]") {
  const auto with = [](const std::string& condition, const std::string& body, const std::string& outcome) {
    return model_case("(= (f 100) 100)",
                      theorem("(forall ((x Int)) " + condition + ")") + define_step({"(f Int?0)", body, "Int?0"}, 1),
                      outcome);
  };
  const std::string step = "(+ 1 (f (- Int?0 1)))";
  const std::string guarded = "(or (<= x 0) " + falls("(- x 1)", "x") + ")";
  check_cases(kModelPrelude, {
                                 with(guarded, "(ite (<= Int?0 0) 0 " + step + ")", kSat),
                                 with(guarded, "(ite (not (<= Int?0 0)) " + step + " 0)", kSat),
                                 with(guarded, "(ite (<= Int?0 0) 1 " + step + ")", kIsFalse),
                                 with(guarded, "(ite (<= Int?0 0) " + step + " 0)", kNoDescent),
                                 with(guarded, "(ite (= Int?0 0) 0 " + step + ")", kNoDescent),
                                 with(guarded, "(ite (<= Int?0 0) 0 (f Int?0))", kNoDescent),
                                 with(guarded, "(ite (<= Int?0 0) 0 (f (f (- Int?0 1))))", kNoDescent),
                                 with(guarded, "(ite (<= Int?0 0) (f 0) " + step + ")", kNoDescent),
                                 with("(or (< (- x 1) x) (and (= (- x 1) x) false))", step, kNoDescent),
                             });
  const auto of_disjunction = [&](const std::string& body, const std::string& outcome) {
    return model_case("(N 50)",
                      theorem("(forall ((x Int)) " + guarded + ")") + define_step({"(N Int?0)", body, "Int?0"}, 1),
                      outcome);
  };
  check_cases(kModelPrelude, {of_disjunction("(or (<= Int?0 0) (N (- Int?0 1)))", kSat),
                              of_disjunction("(or (N (- Int?0 1)) (<= Int?0 0))", kNoDescent)});
}

TEST_CASE("calls descend to the field of a record that has it", "[OR-49]") {
  const std::string condition = "(or (and ((_ is cons) x) true) (and (= (tl x) x) false))";
  const std::string proof = theorem("(forall ((x L)) (or (= x nil) " + condition + "))");
  const auto with = [&](const std::string& body, const std::string& outcome) {
    return model_case("(= (size (cons 1 (cons 1 nil))) 2)", proof + define_step({"(size L?0)", body, "L?0"}, 1),
                      outcome);
  };
  check_cases(kModelPrelude,
              {with("(ite (= L?0 nil) 0 (+ 1 (size (tl L?0))))", kSat), with("(+ 1 (size (tl L?0)))", kNoDescent),
               with("(ite (= L?0 nil) 0 (+ 1 (size L?0)))", kNoDescent),
               with("(ite (= L?0 nil) 0 (+ 1 (size (tl nil))))", kNoDescent)});
}

TEST_CASE("a constant may call a function of its group", "[OR-49]") {
  const std::string group = define_step({"k", "(f 3)", "1", "(f Int?0)", "Int?0", "0"}, 1);
  check_cases(kModelPrelude, {model_case("(= k 3)", theorem(falls("0", "1")) + group, kSat),
                              model_case("(= k 3)", group, kNoDescent)});
}

TEST_CASE("no term step declares or asserts anything", "[OR-15]") {
  const std::string order = "t1 call k (), t2 apply (_ partial-order 0) (t1 t1), ";
  check_cases(kModelPrelude, {{"(check-sat)", order + "unknown", "!cannot declare"},
                              {"(check-sat)", "model, " + order + "sat", "!cannot declare"}});
}

TEST_CASE("measures are compared in order, and each function of a group has its own", "[OR-49]") {
  const std::string down = theorem("(forall ((x Int)) (or (<= x 0) " + falls("(- x 1)", "x", falls("1", "0")) + "))");
  const std::string across = theorem("(forall ((x Int)) " + falls("x", "x", falls("0", "1")) + ")");
  const auto group = [](const std::string& rank_of_f, const std::string& rank_of_g) {
    return define_step({"(f Int?0)", "(ite (<= Int?0 0) 0 (+ 1 (g (- Int?0 1))))", "Int?0", rank_of_f, "(g Int?0)",
                        "(f Int?0)", "Int?0", rank_of_g},
                       2);
  };
  check_cases(kModelPrelude, {model_case("(= (g 9) 9)", down + across + group("0", "1"), kSat),
                              model_case("(= (g 9) 9)", down + group("0", "1"), kNoDescent),
                              model_case("(= (g 9) 9)", across + group("0", "1"), kNoDescent),
                              model_case("(= (g 9) 9)", down + across + group("1", "0"), kNoDescent)});
}

TEST_CASE("a model evaluates only what has a value", "[OR-50]") {
  const std::string other_sort = "(forall Bool?0 (P U?0))";
  const std::string witness = "(P (choice0 (forall U?0 (P U?0))))";
  check_cases(kModelPrelude, {model_case("true", by_contradiction(other_sort), "!has not the sort"),
                              model_case("true", by_contradiction(witness), "!cannot be evaluated")});
}

TEST_CASE("a function with a sort parameter has no definition", "[OR-48]") {
  check_cases("(declare-fun takes (par (A) (A) Int)) (declare-const gives (par (A) A))",
              {model_case("true", define_step({"(takes Int?0)", "0"}), "!has a sort parameter"),
               model_case("true", define_step({"gives:Int", "0"}), "!has a sort parameter")});
}

}  // namespace
}  // namespace probant::test
