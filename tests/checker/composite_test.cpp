// The rules and values of arrays and datatypes: each side condition, with a step that meets it and a near miss.
#include "tests/checker/harness.hpp"
#include "tests/support/catch.hpp"

namespace probant::test::composite {
namespace {

constexpr const char* kDeclarations =
    "(declare-sort U 0) (define-sort A () (Array Int Int)) (define-sort B () (Array Bool Int))"
    "(define-sort M () (Array U Int)) (define-sort R () (Array Real Int)) (declare-const r R)"
    "(declare-const a A) (declare-const b A) (declare-const m M) (declare-const i Int) (declare-const j Int)"
    "(declare-const v Int) (declare-const w Int) (declare-const p Bool) (declare-const q Bool) (declare-const u U)"
    "(declare-datatype L ((nil) (cons (hd Int) (tl L)) (snoc (front L) (last Int))))"
    "(declare-datatype Opt (par (T) ((none) (some (it T))))) (define-sort O () (Opt Int))"
    "(declare-const x L) (declare-const y L) (declare-const o O) (declare-fun f (L) L) (declare-fun g (B) Int)\n";
constexpr const char* kGood = "";
constexpr const char* kOpen = "no contradiction";

using Rows = std::vector<std::pair<std::string, std::string>>;

void check_lemmas(const Rows& lemmas) {
  std::vector<Case> cases;
  for (const auto& [step, reason] : lemmas) {
    cases.push_back({"(check-sat)", "c1 " + step + ", unknown", reason.empty() ? "unverified\n" : '!' + reason});
  }
  check_cases(kDeclarations, cases);
}

void check_model(const std::string& assertion, const std::string& steps, const std::string& reason) {
  check_cases(kDeclarations, {{"(assert " + assertion + ") (check-sat)", "model, " + steps + ", sat",
                               reason.empty() ? "verified sat\n" : '!' + reason}});
}

TEST_CASE("written", "[OR-29]") {
  check_lemmas({
      {"written ({(= v (select (store a i v) i))}) () ({(select (store a i v) i)})", kGood},
      {"written ({(= v (select (const:A v) i))}) () ({(select (const:A v) i)})", kGood},
      {"written ({(= w (select (store a i v) i))}) () ({(select (store a i v) i)})", kOpen},
      {"written ({(= v (select (store a i v) j))}) () ({(select (store a i v) j)})", "at that index"},
      {"written ({p}) () ({(select a i)})", "neither constant"},
      {"written ({p}) () ({(store a i v)})", "not a select"},
      {"congruence ({(= 1 (select (const:A 1) 1))}) () ({(const:A 1)} {1})", "nothing makes"},
      {"written ({p}) () ()", "number of parameters"},
  });
}

TEST_CASE("unwritten", "[OR-29]") {
  const std::string same = "{(= (select (store a j v) i) (select a i))}";
  const std::string linked = "{(= (select (store a j v) i) (select b i))}";
  check_lemmas({
      {"unwritten ({(= i j)} " + same + ") () ({i} {(store a j v)} {a})", kGood},
      {"unwritten ({(= i j)} " + same + ") () ({i} {a} {(store a j v)})", kGood},
      {"unwritten (" + same + ") () ({i} {(store a j v)} {a})", "may differ"},
      {"unwritten (-{(= i j)} " + same + ") () ({i} {(store a j v)} {a})", "may differ"},
      {"unwritten ({(= i j)} " + linked + ") () ({i} {(store a j v)} {b})", "may differ"},
      {"unwritten ({(= i j)} -{(= a b)} " + linked + ") () ({i} {(store a j v)} {a} {b})", kGood},
      {"unwritten ({(= i j)} {(= a b)} " + linked + ") () ({i} {(store a j v)} {a} {b})", "may differ"},
      {"unwritten ({(= (select (store a 1 v) 2) (select a 2))}) () ({2} {(store a 1 v)} {a})", kGood},
      {"unwritten ({(= (select (store a 2 v) 2) (select a 2))}) () ({2} {(store a 2 v)} {a})", "may differ"},
      {"unwritten ({(= (select (store a j v) 2) (select a 2))}) () ({2} {(store a j v)} {a})", "may differ"},
      {"unwritten ({(= (select (store a 2 v) i) (select a i))}) () ({i} {(store a 2 v)} {a})", "may differ"},
      {"unwritten ({(= (select (store r 2 v) 2) (select r 2))}) () ({2} {(store r 2 v)} {r})", "wrong sort"},
      {"unwritten ({(= i j)} " + same + ") () ({i} {(store a j v)})", kOpen},
      {"unwritten ({p}) () ({i} {j})", "array's sort"},
      {"unwritten ({p}) () ({i})", "number of parameters"},
  });
}

TEST_CASE("unwritten passes a run of stores at other offsets from the base of its index", "[OR-29]") {
  const auto passes = [](const std::string& index, const std::vector<std::string>& written, const std::string& reason,
                         const std::string& bottom = "a") {
    std::string top = "a";
    for (const std::string& place : written) top = "(store " + top + " " + place + " v)";
    const std::string claim = "{(= (select " + top + " " + index + ") (select " + bottom + " " + index + "))}";
    return Rows::value_type("unwritten (" + claim + ") () ({" + index + "} {" + top + "} {" + bottom + "})", reason);
  };
  const std::string written = "may differ";
  check_lemmas({
      passes("(+ i 2)", {"(+ i 1)", "i", "(+ i 3)"}, kGood),
      passes("i", {"(+ i 1)", "(+ i 2)"}, kGood),
      passes("4", {"1", "2", "3"}, kGood),
      passes("(+ i j 2)", {"(+ i j 1)", "(+ i j)"}, kGood),
      passes("(+ i 1)", {"(+ i 1)", "(+ i 2)", "(+ i 3)"}, kGood, "(store a (+ i 1) v)"),
      passes("(+ i 1)", {"(+ i 1)", "(+ i 2)", "(+ i 3)"}, written),
      passes("(+ i 2)", {"(+ i 1)", "(+ i 2)", "(+ i 3)"}, written, "(store a (+ i 1) v)"),
      passes("(+ i 3)", {"(+ i 1)", "(+ i 2)", "(+ i 3)"}, written),
      passes("i", {"(+ i 1)", "(+ i 0)"}, written),
      passes("(+ i 0)", {"(+ i 1)", "i"}, written),
      passes("(+ i 2)", {"(+ i 1)", "(+ j 1)", "(+ i 3)"}, written),
      passes("(+ i 2)", {"(+ i 1)", "(+ i j)"}, written),
      passes("(+ i j 2)", {"(+ i 1)", "(+ i w 1)"}, written),
      passes("(- i 2)", {"(- i 1)", "(* i 3)"}, written),
      passes("2", {"1", "(+ i 3)"}, written),
      passes("(+ i 2)", {"1", "3"}, written),
      passes("(+ i 2)", {"(+ i 1)", "(+ i 3)"}, written, "b"),
      passes("(+ i 2)", {"(+ i 1)", "(+ i 3)"}, written, "(store a (+ i 4) v)"),
  });
}

TEST_CASE("runs of stores that branch, or that a scope has ended, are told apart", "[OR-29]") {
  const auto step = [](const std::string& top) {
    return "c1 unwritten ({(= (select " + top + " 9) (select a 9))}) () ({9} {" + top + "} {a}), ";
  };
  const std::string clean = step("(store (store (store a 1 v) 2 v) 3 v)");
  const std::string dirty = step("(store (store (store a 1 v) 9 v) 3 v)");
  const std::string inner = step("(store (store a 1 v) 2 v)");
  check_cases(kDeclarations, {{"(check-sat)", clean + dirty + "unknown", "!may differ"},
                              {"(check-sat)", clean + step("(store (store (store a 1 v) 4 v) 3 v)") + inner + "unknown",
                               "unverified\n"},
                              {"(push) (check-sat) (pop) (check-sat)",
                               "push, " + clean + "unknown, pop, " + dirty + "unknown", "!may differ"}});
}

TEST_CASE("same-rest", "[OR-30]") {
  const auto step = [](const std::string& sort, const std::string& chain, const std::string& path) {
    const std::string other = "(const:" + sort + " w)";
    return "same-rest (-{(= " + chain + " " + other + ")} {(= v w)}) () ({(const:" + sort + " v)} " + path + " {" +
           chain + "} {" + other + "})";
  };
  check_lemmas({
      {step("A", "(store (const:A v) i w)", ""), kGood},
      {step("B", "(store (const:B v) p w)", ""), kGood},
      {step("B", "(store (store (const:B v) p w) q w)", "{(store (const:B v) p w)}"), "may cover"},
      {step("B", "(store (store (const:B v) p w) q w)", ""), "neither equal"},
      {step("M", "(store (const:M v) u w)", ""), "may cover"},
      {"same-rest ({(= v w)}) () ({(const:A v)} {(const:A w)})", "neither equal"},
      {"same-rest ({(= v w)}) () ({(const:A v)} {(store (const:A v) i w)})", "two constant arrays"},
      {"same-rest ({p}) () ({(store (const:A v) i w)} {(const:A v)})", "two constant arrays"},
      {"same-rest ({p}) () ()", "two constant arrays"},
  });
}

TEST_CASE("extensionality", "[OR-30]") {
  const std::string witness = "{(= (select a (@diff a b)) (select b (@diff a b)))}";
  check_lemmas({
      {"extensionality ({(= a b)} -" + witness + ") () ({a} {b})", kGood},
      {"extensionality ({(= a b)} -" + witness + ") () ({b} {a})", kOpen},
      {"extensionality ({(= a b)} -{(= (select a i) (select b i))}) () ({a} {b})", kOpen},
      {"extensionality ({p}) () ({a} {m})", "wrong sort"},
      {"extensionality ({p}) () ({i} {j})", "array's sort"},
      {"extensionality ({p}) () ({a})", "number of parameters"},
  });
  check_cases(kDeclarations, {{"(assert (= i (@diff a b))) (check-sat)", "model, sat", "!unknown symbol"}});
}

TEST_CASE("constructors, field and clash", "[OR-32]") {
  const std::string two = "{(= x nil)} {(= x (cons (hd x) (tl x)))}";
  check_lemmas({
      {"constructors (" + two + " {(= x (snoc (front x) (last x)))}) () ({x})", kGood},
      {"constructors (" + two + ") () ({x})", kOpen},
      {"constructors ({(= o none:O)} {(= o (some (it o)))}) () ({o})", kGood},
      {"constructors ({(= o none)}) () ({o})", "ambiguous"},
      {"constructors ({p}) () ({u})", "not a datatype"},
      {"field ({(= (tl (cons i x)) x)}) () ({(tl (cons i x))})", kGood},
      {"field ({(= (tl (cons i x)) y)}) () ({(tl (cons i x))})", kOpen},
      {"field ({(= (front (cons i x)) x)}) () ({(front (cons i x))})", "its constructor"},
      {"field ({(= (tl x) x)}) () ({(tl x)})", "its constructor"},
      {"field ({p}) () ({(f (cons i x))})", "not a selector"},
      {"clash (-{(= nil (cons i x))}) () ({nil} {(cons i x)})", kGood},
      {"clash (-{(= (cons j y) (cons i x))}) () ({(cons j y)} {(cons i x)})", "different constructors"},
      {"clash (-{(= (f y) (cons i x))}) () ({(f y)} {(cons i x)})", "different constructors"},
      {"clash (-{(= (f y) (cons i x))}) () ({(cons i x)} {(f y)})", "different constructors"},
      {"clash ({p}) () ({nil} {none:O})", "wrong sort"},
  });
}

TEST_CASE("acyclic", "[OR-32]") {
  const std::string first = "-{(= x (cons i y))} ";
  check_lemmas({
      {"acyclic (-{(= x (cons i x))}) () ({(cons i x)} {x})", kGood},
      {"acyclic (" + first + "-{(= y (snoc x j))}) () ({(cons i y)} {y} {(snoc x j)} {x})", kGood},
      {"acyclic (" + first + ") () ({(cons i y)} {y} {(snoc x j)} {x})", "neither equal"},
      {"acyclic (-{(= x (f x))}) () ({(f x)} {x})", "no term is a field"},
      {"acyclic (-{(= x (tl x))}) () ({(tl x)} {x})", "no term is a field"},
      {"acyclic (-{(= x (cons i (f x)))}) () ({(cons i (f x))} {(f x)} {x})", "neither equal"},
      {"acyclic ({p}) () ({(cons i x)} {x})", "neither equal"},
      {"acyclic ({p}) () ({(cons i x)})", "no term is a field"},
      {"acyclic ({p}) () ()", "no term is a field"},
  });
}

TEST_CASE("a datatype must be well founded, and a match complete", "[OR-33]") {
  std::vector<Case> cases;
  for (const auto& [script, reason] : Rows{
           {"(declare-datatypes ((S 0) (T 0)) (((s (in T))) ((t (out S)) (stop))))", kGood},
           {"(declare-datatypes ((S 0) (T 0)) (((s (in T))) ((t (out S)))))", "has no values"},
           {"(declare-datatype T ((t (in (Opt T)))))", kGood},
           {"(declare-datatype Box (par (X) ((box (in X))))) (declare-datatype T ((t (out (Box T)))))",
            "has no values"},
           {"(declare-datatype T ((stop) (t (in (Array L L)))))", kGood},
           {"(declare-datatype T ((stop) (t (in (Array Int T)))))", kGood},
           {"(declare-datatype T ((stop) (t (in (Array (Opt T) Bool)))))", "through the index of an array"},
           {"(declare-datatype Set (par (X) ((set (in (Array X Bool))))))"
            "(declare-datatype T ((stop) (t (out (Set T)))))",
            "through the index of an array"},
           {"(declare-datatypes ((T 1)) ((par (X) ((stop) (t (in (T Int)))))))", kGood},
           {"(declare-datatypes ((T 1)) ((par (X) ((stop) (t (in (T (Opt X))))))))", "on other sorts"},
           {"(declare-datatypes ((T 1)) ((par (X) ((stop) (t (in (T (Opt X))) (out (T Int)))))))", "on other sorts"},
           {"(assert (match o ((none p) ((some z) q))))", kGood},
           {"(assert (match o ((none p) (other q))))", kGood},
           {"(assert (match o ((none p) (none q))))", "lacks a case"},
           {"(assert (match o (((some z) p) ((cons h t) q))))", "of the matched term's sort"},
           {"(assert (match i ((other p))))", "needs a datatype"},
           {"(assert (match o ()))", "expected a case"},
           {"(assert (match o ((other p) q)))", "expected a case"},
           {"(assert (match o (((some _) p) (some q))))", kGood},
           {"(assert ((_ is f) x))", "not a constructor"},
           {"(assert ((_ is nobody) x))", "unknown constructor"},
           {"(assert ((_ is nil) x x))", "number of arguments"},
           {"(assert (= i (it i)))", "wrong sort for its parameters"},
           {"(assert (= a (const 1)))", "array's sort"},
           {"(declare-const c (Array Int))", "number of arguments"},
           {"(declare-datatypes (T 0) (((t))))", "expected a symbol"},
           {"(declare-datatypes ((T 0) S) (((t))))", "a sort with its arity"},
           {"(declare-datatypes ((T 4294967296)) (((t))))", "arity is too large"},
           {"(declare-datatype T (t))", "expected a constructor"},
           {"(declare-datatype T ())", "expected a constructor"},
           {"(declare-datatype T (par () ((t))))", "expected a symbol"},
           {"(declare-datatype T ((t in Int)))", "expected a selector"},
           {"(assert ((_ is nil) o))", "wrong sort"},
           {"(assert (= i (@diff a b)))", "unknown symbol"},
       }) {
    cases.push_back({script + "(check-sat)", "unknown", reason.empty() ? "unverified\n" : '!' + reason});
  }
  check_cases(kDeclarations, cases);
}

TEST_CASE("a name of several datatypes means the one that the sorts settle", "[OR-33]") {
  const std::string shared =
      "(declare-datatypes ((S 0) (T 0)) (((nil) (mk (hd Int))) ((mk (hd Real)) (cons (it Bool)))))"
      "(declare-datatype W (par (X) ((some (first (Array X Bool)) (second X)))))"
      "(declare-datatype Y (par (X) ((some (first (Array X Int)) (second X)))))"
      "(declare-const s S) (declare-const t T) (declare-const set (Array U Bool)) (define-sort WU () (W U))";
  std::vector<Case> cases;
  for (const auto& [formula, term] : Rows{
           {"(= s (mk 1))", "(= s (mk:S 1))"},
           {"(= t (mk 1.0))", "(= t (mk:T 1.0))"},
           {"(= t ((as mk T) 1))", "(= t (mk 1.0))"},
           {"(= x (cons 1 (as nil L)))", "(= x (cons:L 1 nil:L))"},
           {"(= (hd s) (hd t) (hd x))", "(= (to_real (hd s)) (hd t) (to_real (hd x)))"},
           {"((_ is mk) s)", "(= s (mk:S (hd s)))"},
           {"(is-mk t)", "(= t (mk:T (hd t)))"},
           {"(match s ((nil p) ((mk z) (= z i))))", "(ite (= s nil:S) p (= (hd s) i))"},
           {"(match t ((nil (= nil t))))", "(= t t)"},
           {"(= u (second (some set u)))", "(= u (second (some:WU set u)))"},
       }) {
    cases.push_back({"(assert " + formula + ") (check-sat)", "c1 assume {" + term + "}, unknown", "unverified\n"});
  }
  for (const auto& [script, reason] : Rows{
           {"(declare-datatype V ((cons (hd Real)))) (assert (is-cons (cons 1)))", kGood},
           {"(assert (= x nil))", "ambiguous"},
           {"(declare-datatype V ((mk (hd Int)))) (assert (= s (mk 1)))", "ambiguous"},
           {"(assert (= s (mk true)))", "no constructor of this name"},
           {"(assert (= t (cons 1)))", "no constructor of this name"},
           {"(declare-datatype V ((cons (hd Real)))) (assert (is-cons (cons u)))", "no constructor of this name"},
           {"(assert (= u (second (some r u))))", "wrong sort"},
           {"(assert (= u (second (some u u))))", "no constructor of this name"},
           {"(assert (= u (second (some o u))))", "no constructor of this name"},
           {"(declare-datatype V ((mk (hd (_ BitVec 2))))) (assert (is-mk (mk #b1)))", "no constructor of this name"},
           {"(assert (= 1 (hd u)))", "wrong sort"},
           {"(assert (match s ((f true))))", kGood},
           {"(assert (= t (as nil T)))", "`as`"},
           {"(assert (= 1 (hd o)))", "wrong sort"},
           {"(assert (= 1 (hd)))", "number of arguments"},
           {"(assert (is-mk x))", "wrong sort"},
           {"(declare-datatype V ((one (hd Int)) (two (hd Int))))", "already declared"},
           {"(declare-datatype V ((mk) (mk)))", "already declared"},
           {"(declare-datatype V ((hd)))", "already declared"},
           {"(declare-datatype V ((f)))", "already declared"},
           {"(declare-const mk Int)", "already declared"},
       }) {
    cases.push_back({script + "(check-sat)", "unknown", reason.empty() ? "unverified\n" : '!' + reason});
  }
  cases.push_back({"(check-sat)", "t1 call nil (), unknown", "!ambiguous"});
  cases.push_back({"(check-sat)", "c1 clash () () ({nil:S} {nil:L})", "!wrong sort"});
  cases.push_back({"(push 1) (declare-datatype V ((none))) (pop 1) (assert (is-none o)) (assert (= o none))", "push",
                   "!a term's sort is ambiguous"});
  cases.push_back(
      {"(reset) (set-option :global-declarations true) (declare-datatype Z ((new (old Bool))))"
       "(set-option :global-declarations false) (push 1) (declare-datatype V ((new (old Int)))) (pop 1) (assert (old "
       "(new true))) (check-sat) (reset)"
       "(declare-const new Int)",
       "push, model, sat", kSat});
  check_cases(kDeclarations + shared, cases);
}

TEST_CASE("array values are equal exactly if they agree at every index", "[OR-31]") {
  const std::string filled = "(store (store ((as const B) 0) true 1) false 1)";
  check_model("(= a (store (store a 1 2) 3 4))", "value {a} {(store (store (const:A 0) 3 4) 1 2)}", kGood);
  check_model("(= a (store (store a 1 2) 1 0))", "value {i} {1}", kGood);
  check_model("(= a (store a 1 2))", "value {i} {1}", "false");
  check_model("(= (g " + filled + ") 5)", "value {(g (const:B 1))} {5}", kGood);
  check_model("(distinct " + filled + " ((as const B) 1))", "value {i} {1}", "false");
  check_model("(= (store ((as const B) 0) true 1) (store ((as const B) 1) false 0))", "value {i} {1}", kGood);
  check_model("(= (store ((as const B) 0) true 1) (store ((as const B) 1) true 0))", "value {i} {1}", "false");
  check_model("true", "value {(g (const:B 1))} {5}, value {(g (store (store (const:B 0) true 1) false 1))} {6}",
              "twice");
  const std::string covered = "(= (store ((as const M) 0) u 1) ((as const M) 1))";
  check_model("(distinct " + filled + " (store " + filled + " true 2))", "value {i} {1}", kGood);
  check_model("(= (store (store a 1 2) 2 3) (store (store (store (store a 2 3) 3 4) 1 2) 3 0))", "value {i} {1}",
              kGood);
  // An index sort of four values, and one without end.
  const auto is_filled = [](const std::string& index, const std::string& keys) {
    const std::string sort = "(as const (Array " + index + " Bool))";
    std::string array = "(" + sort + " false)";
    for (const char key : keys) array = "(store " + array + " (_ bv" + key + " 2) true)";
    return "(= " + array + " (" + sort + " true))";
  };
  check_model(is_filled("(_ BitVec 2)", "0123"), "value {i} {1}", kGood);
  check_model(is_filled("(_ BitVec 2)", "0122"), "value {i} {1}", "false");
  check_model(is_filled("(Array Int U)", ""), "value {i} {1}", "false");
  check_model(is_filled("(Array Int Bool)", ""), "value {i} {1}", "false");
  check_model(covered, "domain U 1", kGood);
  check_model(covered, "domain U 2", "false");
  check_model("true", "value {m} {(const:M 1)}, domain U 2", "already fixed");
  check_model("true", "value {a} {(store b 1 2)}", "not a value");
  check_model("true", "value {(select (const:A 1) 2)} {3}", "the theory fixes");
}

TEST_CASE("a model gives selectors on other constructors, and no more", "[OR-34]") {
  check_model("(= (hd nil) 3)", "value {(hd nil)} {3}", kGood);
  check_model("(= (hd nil) (last nil) 3)", "value {(hd nil)} {3}", "false");
  check_model("(= (hd (cons 1 nil)) 3)", "value {(hd (cons 1 nil))} {3}", "the theory fixes");
  check_model("true", "value {(cons 1 nil)} {nil}", "the theory fixes");
  check_model("(= x nil (tl nil))", "value {i} {1}", kGood);
  check_model("(is-cons x)", "value {x} {(cons 1 nil)}", kGood);
  check_cases(kDeclarations, {{"(assert (is-cons x)) (check-sat)",
                               "t1 Int 1, t2 call nil (), t3 call cons (t1 t2), model, t4 call x (), value t4 t3, sat",
                               "verified sat\n"}});
  check_model("(is-cons x)", "value {x} {(snoc nil 1)}", "false");
  check_model("(is-cons x)", "value {x} {(cons 1 x)}", "not a value");
}

}  // namespace
}  // namespace probant::test::composite
