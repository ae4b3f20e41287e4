// Every side condition of every rule, with a step that meets it and a near miss.
#include "tests/checker/harness.hpp"
#include "tests/support/catch.hpp"

namespace probant::test {
namespace {

constexpr const char* kDeclarations =
    "(declare-sort U 0) (declare-sort V 0) (declare-const a U) (declare-const b U) (declare-const c U)"
    "(declare-const d U) (declare-const v V) (declare-fun f (U) U) (declare-fun g (U) U) (declare-fun h (U U) U)"
    "(declare-fun P (U) Bool) (declare-fun k (Bool) U) (declare-const p Bool) (declare-const q Bool)"
    "(declare-const r Bool) (declare-const x Real) (declare-const y Real) (declare-const z Real)"
    "(declare-const i Int) (declare-const j Int) (declare-fun R (Real) Real)\n";
constexpr const char* kGood = "";
constexpr const char* kOpen = "no contradiction";
constexpr const char* kCount = "number of parameters";
constexpr const char* kPair = "two Int or two Real";

struct Lemma {
  std::string steps;
  std::string reason;  // a part of it, or kGood
};

void check_lemmas(const std::vector<Lemma>& lemmas, const std::string& assertions = "") {
  std::vector<Case> cases;
  cases.reserve(lemmas.size());
  for (const auto& [steps, reason] : lemmas) {
    cases.push_back({assertions + "(check-sat)", steps + ", unknown", reason.empty() ? "unverified\n" : '!' + reason});
  }
  check_cases(kDeclarations, cases);
}

TEST_CASE("term steps", "[OR-15]") {
  check_lemmas({
      {"t1 call a (), t2 call f (t1), t3 apply = (t1 t2), t4 apply or (-t3 t3)", kGood},
      {"t2 call a ()", "next free term number"},
      {"t1 call a (), t1 call b ()", "next free term number"},
      {"t1 call f (t1)", "no such term"},
      {"t1 call f (t0)", "no such term or clause"},
      {"t1 call a (), t2 call f (t2147483649)", "no such term or clause"},
      {"t1 call a (), t2 call f (c1)", "expected a term"},
      {"t1 call a (), t2 call f (t1x)", "not a natural"},
      {"t1 Int 1.0", "expected a rational"},
      {"t1 Int - 1)", "expected a rational"},
      {"t1 Int a - 1)", "expected a rational"},
      {"t1 || ()", "unknown step"},
      {"t", "unknown step"},
      {"t1 call nobody ()", "not declared"},
      {"t1 call or ()", "not declared"},
      {"t1 apply f ()", "unknown operator"},
      {"t1 call f ()", "number of arguments"},
      {"t1 call a (), t2 call f (t1 t1)", "number of arguments"},
      {"t1 call v (), t2 call f (t1)", "wrong sort"},
      {"t1 call a (), t2 call f (-t1)", "not Boolean"},
      {"t1 call a (), t2 call v (), t3 apply = (t1 t2)", "wrong sort"},
      {"t1 call a (), t2 apply ite (t1 t1 t1)", "wrong sort"},
      {"t1 call p (), t2 apply ite (t1 t1)", "number of arguments"},
      {"t1 call p (), t2 apply + (t1 t1)", "wrong sort"},
      {"t1 call x (), t2 apply div (t1 t1)", "wrong sort"},
      {"t1 call i (), t2 apply (_ divisible 3) (t1), t3 call R (t1)", kGood},
      {"t1 call i (), t2 apply (_ divisible 0) (t1)", "must be positive"},
      {"t1 call i (), t2 apply divisible (t1)", "number of indices"},
      {"t1 call i (), t2 apply (_ + 1) (t1)", "number of indices"},
      {"t1 Int (- (/ 6 3)), t2 Real (/ 1 3)", kGood},
      {"t1 Int (/ 1 3)", "not integral"},
      {"t1 Real (/ 1 0)", "denominator"},
      {"t1 Real (- (- 1))", "expected a rational"},
      {"t1 element U 0", "only a model"},
      {"c1 call a ()", "wrong start"},
      {"t1 unknown", "wrong start"},
      {"c1 unknown", "wrong start"},
      {"c1 trust ()", "unknown step"},
      {"c1 hole ()", "unknown step"},
  });
}

TEST_CASE("assume and the clause store", "[OR-16]") {
  check_lemmas(
      {
          {"c1 assume {(or p q)}", kGood},
          {"c1 assume -{(or p q)}", "not an active assertion"},
          {"c1 assume {(or q p)}", "not an active assertion"},
          {"c1 assume {p}", "not an active assertion"},
          {"c1 assume {(= b a)}", kGood},
          {"c1 assume {a}", "not Boolean"},
          {"c2 assume {r}", "gap"},
          {"c1 assume {r}, c2 rup ({r}) (c1)", kGood},
          {"c1 rup ({r}) (c1)", "no such clause"},
          {"c1 rup ({r}) (c2), c2 assume {r}", "no such clause"},
          {"c1 assume {r}, delete (c1 c9), c2 rup ({r}) (c1)", "no such clause"},
          {"c1 assume {r}, c1 assume {(= a b)}, c2 rup ({r}) (c1)", kOpen},
          {"c1 assume {r}, c1 rup ({r} {q}) (c1), c2 rup ({q} {r}) (c1)", kGood},
          {"c1 assume {r}, c2 rup ({r}) (c1 c7)", "no such clause"},
      },
      "(assert (or p q)) (assert (= a b)) (assert r)");
}

TEST_CASE("live clauses stay as they are when the store is compacted", "[OR-16]") {
  std::string churn = "t1 call p (), t2 call q (), c1 assume t1, c2 assume t2, c3 assume t1, delete (c1), ";
  for (int round = 0; round < 2000; ++round) churn += "c3 rup (t1 t2) (c2), ";
  check_lemmas({{churn + "c4 rup (t2) (c2), c4 rup (t2 t1) (c3)", kGood},
                {churn + "c4 rup (t1) (c2 c3)", kOpen},
                {churn + "c4 rup (t1) (c1)", "no such clause"}},
               "(assert p) (assert q)");
}

TEST_CASE("unit propagation and the connectives", "[OR-17]") {
  check_lemmas({
      {"c1 rup () ()", kOpen},
      {"c1 rup ({true}) ()", kGood},
      {"c1 rup ({false}) ()", kOpen},
      {"c1 rup ({p} -{p}) ()", kGood},
      {"c1 rup ({p} {p}) ()", kOpen},
      {"c1 rup ({a}) ()", "not Boolean"},
      {"c1 rup ({(or p q)} -{q}) ({(or p q)})", kGood},
      {"c1 rup ({(or p q)} -{q}) ({(or p q)}.2)", kGood},
      {"c1 rup ({(or p q)} -{q}) ({(or p q)}.1)", kOpen},
      {"c1 rup ({(or p q)} -{q}) ({(or p q)}.3)", "index"},
      {"c1 rup ({(or p q)} -{q}) ({(or p q)}.0)", "index"},
      {"c1 rup (-{(or p q)} {p} {q}) ({(or p q)})", kGood},
      {"c1 rup (-{(or p q)} {p} {q}) ({(or p q)}.1)", kOpen},
      {"c1 rup (-{(or p q)} {p}) ({(or p q)})", kOpen},
      {"c1 rup (-{(or p p)} -{(= p q)} {q}) ({(or p p)} {(= p q)})", kGood},
      {"c1 rup (-{(or p r)} -{(= p q)} {q}) ({(or p r)})", kOpen},
      {"c1 rup (-{(and p q)} {p}) ({(and p q)})", kGood},
      {"c1 rup ({p}) ({p})", "not a connective"},
      {"c1 rup ({p}) ({(distinct p q r)})", "not a connective"},
      {"c1 rup ({p}) ({(= a b)})", "not a connective"},
      {"c1 rup ({p}) ({(ite p a b)})", "not a connective"},
      {"c1 rup ({p}) ({(= p q)}.1)", "index"},
      {"c1 rup (-{(ite p q r)} {q} {r}) ({(ite p q r)})", kGood},
      {"c1 rup ({(ite p q r)} -{q} -{r}) ({(ite p q r)})", kGood},
  });
}

TEST_CASE("the defining clauses are exactly the truth tables", "[OR-17]") {
  std::vector<Lemma> lemmas;
  for (unsigned row = 0; row < 16; ++row) {
    const bool p = (row & 1U) != 0, q = (row & 2U) != 0, r = (row & 4U) != 0, t = (row & 8U) != 0;
    const auto denied = [](bool value, const std::string& term) { return (value ? " -{" : " {") + term + '}'; };
    for (const auto& [term, value] : {std::pair{"(ite p q r)", p ? q : r},
                                      {"(= p q)", p == q},
                                      {"(xor p q)", p != q},
                                      {"(=> p q r)", !p || !q || r},
                                      {"(and p q r)", p && q && r}}) {
      const std::string clause = denied(p, "p") + denied(q, "q") + denied(r, "r") + denied(t, term);
      lemmas.push_back({"c1 rup (" + clause + ") ({" + term + "})", t != value ? kGood : kOpen});
    }
  }
  check_lemmas(lemmas);
}

std::string nested_ites(int count) {
  std::string text;
  for (int level = 0; level < count; ++level) text += "(ite q 1 ";
  return text + "3" + std::string(count, ')');
}

/// Concludes that an `ite` with the value 2 does not take the branch `tree`.
std::string select_beside(const std::string& tree) {
  const std::string ite = "(ite p " + tree + " i)";
  return "c1 congruence (-{(= " + ite + " 2)} -{p}) () ({" + ite + "} {i})";
}

TEST_CASE("congruence", "[OR-18]") {
  const std::string kUnequal = "nothing makes the terms equal";
  check_lemmas({
      {"c1 congruence ({(= a a)}) () ()", kGood},
      {"c1 congruence (-{(= a b)} {(= a b)}) () (), c1 congruence (-{(= a b)} {p}) () ({a} {b})", kOpen},
      {"c1 congruence ({p}) () ({(ite p 1 2)} {(ite p 1.0 2.0)})", kUnequal},
      {"c1 congruence (-{(= a b)} -{(= c b)} {(= a c)}) () ()", kGood},
      {"c1 congruence (-{(= a b)} {(= c b)} {(= a c)}) () ()", kOpen},
      {"c1 congruence (-{(= a b)} {(= (f a) (f b))}) () ({(f a)} {(f b)})", kGood},
      {"c1 congruence (-{(= a b)} {(= (f a) (f b))}) () ()", kOpen},
      {"c1 congruence (-{(= a b)} {(= (f a) (f b))}) () ({(f a)})", "lacks its second"},
      {"c1 congruence (-{(= a b)} {(= (f a) (g b))}) () ({(f a)} {(g b)})", kUnequal},
      {"c1 congruence (-{(= a b)} {(= (f a) (f c))}) () ({(f a)} {(f c)})", kUnequal},
      {"c1 congruence (-{(= (f a) (f b))} {(= a b)}) () ({a} {b})", kUnequal},
      {"c1 congruence ({(= (h a b) (h b a))}) () ({(h a b)} {(h b a)})", kUnequal},
      {"c1 congruence ({(= (+ x y) (+ x y z))}) () ({(+ x y)} {(+ x y z)})", kUnequal},
      {"c1 congruence ({(= (+ x y) (* x y))}) () ({(+ x y)} {(* x y)})", kUnequal},
      {"c1 congruence ({(= 1 2)}) () ({1} {2})", kUnequal},
      {"c1 congruence (-{(= a b)} -{(P a)} {(P b)}) () ({(P a)} {(P b)})", kGood},
      {"c1 congruence (-{(= a b)} -{(P a)} {(P b)}) () (-{(P a)} -{(P b)})", kGood},
      {"c1 congruence (-{(= a b)} -{(P a)} -{(P b)}) () ({(P a)} -{(P b)})", kUnequal},
      {"c1 congruence (-{(= a b)} -{(P a)} -{(P b)}) () ({(P a)} {(P b)})", kOpen},
      {"c1 congruence (-{(= a d)} -{(= b c)} {(= (= a b) (= c d))}) () ({(= a b)} {(= c d)})", kGood},
      {"c1 congruence (-{(= a d)} {(= (= a b) (= c d))}) () ({(= a b)} {(= c d)})", kUnequal},
      {"c1 congruence (-{(= a d)} {(= (= a b) (= c d))}) () ({(= c d)} {(= a b)})", kUnequal},
      {"c1 congruence (-{(= a c)} {(= (= a b) (= c d))}) () ({(= a b)} {(= c d)})", kUnequal},
      {"c1 rup ({(distinct a b c d)} {true}) (), c1 congruence (-{(= a d)} {p}) () ({(= a b)} {(= c d)})", kUnequal},
      {"c1 rup ({(distinct a b c d)} {true}) (), c1 congruence (-{(= b c)} {p}) () ({(= a b)} {(= c d)})", kUnequal},
      {"c1 congruence ({p} {q} {(= (k p) (k q))}) () ({(k p)} {(k q)})", kGood},
      {"c1 congruence ({p} -{q} {(= (k p) (k q))}) () ({(k p)} {(k q)})", kUnequal},
      {"c1 congruence (-{(= p q)} {(= (k (not p)) (k (not q)))}) () ({(k (not p))} {(k (not q))})", kGood},
      {"c1 congruence (-{(= p q)} {(= (k (not p)) (k q))}) () ({(k (not p))} {(k q)})", kUnequal},
      {"c1 congruence (-{(= p (not p))}) () ()", kGood},
      {"c1 congruence (-{p} {(= (ite p a b) a)}) () ({(ite p a b)} {a})", kGood},
      {"c1 congruence ({p} {(= (ite p a b) b)}) () ({b} {(ite p a b)})", kGood},
      {"c1 congruence ({p} {(= (ite p a b) a)}) () ({(ite p a b)} {a})", kUnequal},
      {"c1 congruence (-{p} {(= (ite p a b) b)}) () ({(ite p a b)} {b})", kUnequal},
      {"c1 congruence (-{p} {(= (ite p a b) c)}) () ({(ite p a b)} {c})", kUnequal},
      {"c1 congruence (-{(= (ite p j i) 2)} {(= j 2)} -{p}) () ({(ite p j i)} {i})", kGood},
      {"c1 congruence (-{(= (ite p j i) 2)} {(= j 3)} -{p}) () ({(ite p j i)} {i})", kUnequal},
      {"c1 congruence (-{(= (ite p 1 i) 2)} -{p}) () ({(ite p 1 i)} {i})", kGood},
      {"c1 congruence (-{(= (ite p i 1) 2)} {p}) () ({(ite p i 1)} {i})", kGood},
      {"c1 congruence (-{(= (ite p 1 i) 2)} {p}) () ({(ite p 1 i)} {i})", kOpen},
      {"c1 congruence (-{(= (ite p 1 i) 1)} -{p}) () ({(ite p 1 i)} {i})", kUnequal},
      {"c1 congruence (-{(= (ite p i 1) 2)} {q}) () ({(ite p i 1)} {1})", kUnequal},
      {"c1 congruence (-{(= (ite p 1 2) i)} -{p}) () ({(ite p 1 2)} {2})", kUnequal},
      {select_beside("(ite q 1 (ite r 3 4))"), kGood},
      {select_beside("(ite q 2 (ite r 3 4))"), kUnequal},
      {select_beside("(ite q 1 (ite r 3 2))"), kUnequal},
      {select_beside("(ite q 1 (ite r j 4))"), kUnequal},
      {select_beside(nested_ites(32)), kGood},
      {select_beside(nested_ites(33)), kUnequal},
      {"c1 congruence (-{p} {(= (not (ite p q r)) q)}) () (-{(ite p q r)} {q})", kUnequal},
      {"c1 congruence ({(= (= a a) true)}) () ({(= a a)} {true})", kGood},
      {"c1 congruence ({(= (= a b) true)}) () ({(= a b)} {true})", kUnequal},
      {"c1 congruence ({(= (= a a) false)}) () ({(= a a)} {false})", kUnequal},
      {"c1 congruence (-{(distinct a b c)} -{(= a c)}) () ({(distinct a b c)} {false})", kGood},
      {"c1 congruence (-{(distinct a b c)} -{(= a d)}) () ({(distinct a b c)} {false})", kUnequal},
      {"c1 congruence ({(distinct a b c)} -{(= a c)}) () ({(distinct a b c)} {true})", kUnequal},
      {"c1 congruence (-{(distinct p (not p) q)}) () ({(distinct p (not p) q)} {false})", kUnequal},
      {"c1 congruence (-{(= i 1)} {(= (+ i 2) 3)}) () ({(+ i 2)} {3})", kGood},
      {"c1 congruence (-{(= x 5)} {(= (- x) (- 5))}) () ({(- 5.0)} {(- x)})", kGood},
      {"c1 congruence (-{(= i 1)} {(= (+ i 2) 4)}) () ({(+ i 2)} {4})", kUnequal},
      {"c1 congruence (-{(= i 1)} {(= (+ i 2) 3.0)}) () ({(+ i 2)} {3.0})", kUnequal},
      {"c1 congruence ({(< 1 2)}) () ({(< 1 2)} {true})", kGood},
      {"c1 congruence ({(< 2 2)}) () ({(< 2 2)} {true})", kUnequal},
      {"c1 congruence ({(= (* 0 i) 0)}) () ({(* 0 i)} {0})", kUnequal},
      {"c1 congruence (-{(= j 0)} {(= (div 1 j) 0)}) () ({(div 1 j)} {0})", kUnequal},
      {"c1 congruence ({(= (mod 1 0) 1)}) () ({(mod 1 0)} {1})", kUnequal},
      {"c1 congruence ({(= (/ 1 0) 0.0)}) () ({(/ 1 0)} {0.0})", kUnequal},
      {"c1 congruence ({(= (R 1) 0.0)}) () ({(R 1)} {0.0})", kUnequal},
      {"c1 congruence (-{(= i 1)} -{(= i 2)}) () ()", kGood},
      {"c1 congruence (-{(= i 1)} -{(= j 2)}) () ()", kOpen},
      {"c1 congruence (-{(= i 1)} -{(= i j)} -{(= j 1)}) () ()", kOpen},
      {"c1 congruence (-{(= a b)} {(= a a)}) () (), c2 congruence ({(= a b)}) () ()", kOpen},
  });
}

TEST_CASE("farkas", "[OR-19]") {
  const std::string kLeaf = "does not cancel";
  check_lemmas({
      {"c1 farkas (-{(<= (+ x y) 1.0)} -{(<= 1.0 x)} {(<= y 0.0)}) () (1 1 1)", kGood},
      {"c1 farkas (-{(<= (+ x y) 1.0)} -{(<= 1.0 x)} -{(<= 0.0 y)}) () (1 1 1)", kOpen},
      {"c1 farkas (-{(<= (+ x y) 1.0)} -{(<= 1.0 x)} {(<= y 0.0)}) () (1 2 1)", kLeaf},
      {"c1 farkas (-{(<= (+ x y) 1.0)} -{(<= 1.0 x)} {(<= y 0.0)}) () (1 1)", kLeaf},
      {"c1 farkas (-{(<= x 0)} -{(<= 1 x)} {p}) () ((/ 1 3) (/ 1 3) 0)", kGood},
      {"c1 farkas (-{(<= x 0)} -{(<= 1 x)}) () (1 1 0)", "more multipliers"},
      {"c1 farkas (-{(<= x 0)} -{(<= 1 x)} {p}) () (1 1 1)", "not an inequality"},
      {"c1 farkas (-{(= x 0)} -{(<= 1 x)}) () (1 1)", "not an inequality"},
      {"c1 farkas (-{(<= x 0)} -{(<= x 1)}) () (1 (- 1))", "negative"},
      {"c1 farkas (-{(<= x 0)} -{(<= 0 x)} -{(< y 0)}) () (1 1 0)", kOpen},
      {"c1 farkas () () ()", kOpen},
      {"c1 farkas (-{(<= x 0)} -{(<= x 0)} -{(<= 1 x)}) () (1 1 2)", kGood},
      {"c1 farkas (-{(and (<= x 0) (<= 1 x))}) ({(and (<= x 0) (<= 1 x))}) (0 1 1)", kGood},
      {"c1 farkas (-{(<= 1 0)}) () (1)", kGood},
      {"c1 farkas ({(<= 0 0)}) () (1)", kGood},
      {"c1 farkas (-{(<= 0 0)}) () (1)", kOpen},
      {"c1 farkas ({(<= (- i i) 0)}) () (1)", kGood},
      // Atoms are scaled, and only these operators are opened.
      {"c1 farkas (-{(<= (* 6 x) (/ y 0.5))} {(<= (- (* x 3) y) 0)}) () (1 1)", kGood},
      {"c1 farkas (-{(<= (- x y z) 0)} {(<= (- (+ y z)) (- x))}) () (1 1)", kGood},
      {"c1 farkas (-{(<= (- x y z) 0)} {(<= (- x (- y z)) 0)}) () (1 1)", kLeaf},
      {"c1 farkas ({(<= (* 2 3) 6)}) () (1)", kGood},
      {"c1 farkas ({(<= (* 2 3) 5)}) () (1)", kOpen},
      {"c1 farkas (-{(<= (* x y) 0)} -{(< 0 (* x y))}) () (1 1)", kGood},
      {"c1 farkas (-{(<= (* x y) 0)} -{(< 0 (* y x))}) () (1 1)", kLeaf},
      {"c1 farkas ({(<= (/ x 0) 0)}) () (1)", kLeaf},
      {"c1 farkas ({(<= (/ 0 x) 0)}) () (1)", kLeaf},
      {"c1 farkas (-{(<= (div i 2) 0)} {(<= i 0)}) () (1 1)", kLeaf},
      // Rounding.
      {"c1 farkas (-{(< 0 i)} -{(< i 1)}) () (1 1)", kGood},
      {"c1 farkas (-{(< 0 x)} -{(< x 1)}) () (1 1)", kOpen},
      {"c1 farkas (-{(< 0 i)} -{(< i 2)}) () (1 1)", kOpen},
      {"c1 farkas (-{(< 0.0 i)} -{(< i 1.0)}) () (1 1)", kGood},
      {"c1 farkas (-{(< 0 (+ i x))} -{(< (+ i x) 1)}) () (1 1)", kOpen},
      {"c1 farkas (-{(<= (* 2 i) (- 1))} -{(<= (- 1) (* 2 i))}) () (1 1)", kGood},
      {"c1 farkas (-{(<= (* 2 i) (- 2))} -{(<= (- 3) (* 2 i))}) () (1 1)", kOpen},
      {"c1 farkas (-{(< 0 (/ i 2))} -{(< (/ i 2) 1)}) () (1 1)", kOpen},
      // Numbers around the ends of a machine word.
      {"c1 farkas (-{(<= x 9223372036854775807)} -{(<= (+ 9223372036854775807 1) x)}) () (1 1)", kGood},
      {"c1 farkas (-{(<= (+ 9223372036854775807 1) x)} -{(<= 0 (- 9223372036854775808 x))}) () (1 1)", kOpen},
      {"c1 farkas ({(<= 0 (* 4294967296 4294967296))}) () (9223372036854775807)", kGood},
      {"c1 farkas ({(<= (* 4294967296 4294967296) 0)}) () (1)", kOpen},
      {"c1 farkas ({(<= 0 (- (- (- 9223372036854775807) 1)))}) () (1)", kGood},
      {"c1 farkas (-{(< 0 (/ x 36893488147419103232))} -{(<= (/ x 3) 0)}) () (1 1)", kGood},
      {"c1 farkas ({(< (+ (/ 1 4294967311) (/ 1 4294967357)) (/ 2 4294967311))}) () (1)", kGood},
      {"c1 farkas ({(< (+ (/ 1 4294967311) (/ 1 4294967357)) (/ 2 4294967357))}) () (1)", kOpen},
  });
}

TEST_CASE("axioms", "[OR-20]") {
  check_lemmas({
      {"c1 antisymmetry (-{(= x y)} {(<= x y)}) () ({x} {y})", kGood},
      {"c1 antisymmetry (-{(= x y)} {(<= y x)}) () ({x} {y})", kGood},
      {"c1 antisymmetry ({(= i j)} {(< i j)} {(> i j)}) () ({i} {j})", kGood},
      {"c1 antisymmetry ({(= i j)} {(< i j)}) () ({i} {j})", kOpen},
      {"c1 antisymmetry (-{(= x y)} {(< x y)}) () ({x} {y})", kOpen},
      {"c1 antisymmetry ({p}) () ({x} {i})", kPair},
      {"c1 antisymmetry ({p}) () ({a} {b})", kPair},
      {"c1 antisymmetry ({p}) () ({x})", kCount},

      {"c1 distinct ({(distinct a b c)} {(= a b)} {(= a c)} {(= b c)}) () ({(distinct a b c)})", kGood},
      {"c1 distinct ({(distinct a b c)} {(= a b)} {(= b c)}) () ({(distinct a b c)})", kOpen},
      {"c1 distinct ({(= a b)} {(= a c)} {(= b c)}) () ({(distinct a b c)})", kOpen},
      {"c1 distinct ({p}) () (-{(distinct a b c)})", "not a distinct"},
      {"c1 distinct ({p}) () ({(or p q r)})", "not a distinct"},
      {"c1 distinct ({p}) () ()", kCount},

      {"c1 floor ({(<= (to_int x) x)}) () ({(to_int x)})", kGood},
      {"c1 floor ({(< (to_int x) x)}) () ({(to_int x)})", kOpen},
      {"c1 floor ({(< x (+ (to_int x) 1.0))}) () ({(to_int x)})", kGood},
      {"c1 floor ({(< x (+ (to_int x) 0.5))}) () ({(to_int x)})", kOpen},
      {"c1 floor ({p}) () ({(to_real i)})", "not a to_int"},
      {"c1 floor ({p}) () ()", kCount},
  });
}

TEST_CASE("axioms of products and quotients", "[OR-57]") {
  check_lemmas({
      {"c1 polynomial ({(= (* (+ x y) (- x y)) (- (* x x) (* y y)))}) () ({(* (+ x y) (- x y))} {(- (* x x) (* y y))})",
       kGood},
      {"c1 polynomial ({(= (* x (* y 2) z) (/ (* z y x) 0.5))}) () ({(* x (* y 2) z)} {(/ (* z y x) 0.5)})", kGood},
      {"c1 polynomial ({(= (* i (* j i)) (* (* i i) j))}) () ({(* i (* j i))} {(* (* i i) j)})", kGood},
      {"c1 polynomial ({(= (* i i j) (* i j j))}) () ({(* i i j)} {(* i j j)})", "differ"},
      {"c1 polynomial ({(= (* x x) x)}) () ({(* x x)} {x})", "differ"},
      {"c1 polynomial ({(= (* (/ x y) y) x)}) () ({(* (/ x y) y)} {x})", "differ"},
      {"c1 polynomial ({(= (+ x 1) x)}) () ({(+ x 1)} {x})", "differ"},
      {"c1 polynomial ({(= x y)}) () ({x} {x})", kOpen},
      {"c1 polynomial ({p}) () ({(to_real i)} {i})", kPair},

      {"c1 quotient ({(= y 0)} {(= x (* y (/ x y)))}) () ({(/ x y)})", kGood},
      {"c1 quotient ({(= x (* y (/ x y)))}) () ({(/ x y)})", kOpen},
      {"c1 quotient ({(= j 0)} {(= i (+ (* j (div i j)) (mod i j)))}) () ({(mod i j)})", kGood},
      {"c1 quotient ({(= i (+ (* j (div i j)) (mod i j)))}) () ({(mod i j)})", kOpen},
      {"c1 quotient ({(= j 0)} {(<= 0 (mod i j))}) () ({(div i j)})", kGood},
      {"c1 quotient ({(<= 0 (mod i j))}) () ({(div i j)})", kOpen},
      {"c1 quotient ({(<= j 0)} {(< (mod i j) j)}) () ({(div i j)})", kGood},
      {"c1 quotient ({(< j 0)} {(< (mod i j) j)}) () ({(div i j)})", kOpen},
      {"c1 quotient ({(>= j 0)} {(< (mod i j) (- j))}) () ({(div i j)})", kGood},
      {"c1 quotient ({(> j 0)} {(< (mod i j) (- j))}) () ({(div i j)})", kOpen},
      {"c1 quotient ({p}) () ({(* i j)})", "not a division"},
      {"c1 quotient ({p}) () ()", kCount},

      {"c1 product-sign ({(< x 0)} {(< y 0)} {(>= (* x y) 0)}) () ({x} {y})", kGood},
      {"c1 product-sign ({(<= i 0)} {(<= j 0)} {(> (* i j) 0)}) () ({i} {j})", kGood},
      {"c1 product-sign ({(< x 0)} {(< y 0)} {(> (* x y) 0)}) () ({x} {y})", kOpen},
      {"c1 product-sign ({(< x 0)} {(>= (* x y) 0)}) () ({x} {y})", kOpen},
      {"c1 product-sign ({p}) () ({x} {i})", kPair},
  });
}

TEST_CASE("symmetry", "[OR-22]") {
  const std::string open = "symmetric ({a} {b} {c}), ";
  const std::string kMember = "not in the symmetric set";
  check_lemmas(
      {
          {open + "pick ({a} {d}), c1 symmetry (-{(= d b)} {(= d a)}) () ({b})", kGood},
          {open + "pick ({a}), pick ({b} {(f a)}), c1 symmetry (-{(= (f a) c)} {(= (f a) b)}) () ({c})", kGood},
          {open + "pick ({a} {d}), c1 symmetry (-{(= d b)} {(= d c)}) () ({b})", kOpen},
          {open + "pick ({a} {d}), c1 symmetry ({p}) () ({a})", kMember},
          {open + "pick ({a} {d}), c1 symmetry ({p}) () ({d})", kMember},
          {open + "pick ({a} {d}), c1 symmetry ({p}) () ()", "number of parameters"},
          {open + "pick ({a} {d}), pick ({b}), c1 symmetry ({p}) () ({c})", "no term has been picked"},
          {open + "c1 symmetry ({p}) () ({c})", "no term has been picked"},
          {open + "pick ({a} {(f a)})", "mentions a member"},
          {open + "pick ({a} {(h d (f c))})", "mentions a member"},
          {open + "pick ({a} {v})", "not the sort"},
          {open + "pick ({a}), pick ({a})", kMember},
          {open + "pick ()", "number of parameters"},
          {"pick ({a})", kMember},
          {open + "symmetric ({a} {b})", "second symmetric set"},
          {"symmetric ({a})", "needs two constants"},
          {"symmetric ({1} {2})", "not a declared constant"},
          {"symmetric ({a} {a})", "twice"},
          {"symmetric ({a} {v})", "differ in sort"},
          {"symmetric ({x} {y})", "not a declared one"},
          {"symmetric ({(g a)} {(g b)})", "not a declared constant"},
          {"symmetric ({a} {d})", "swapping"},
          {"symmetric ({a} {b} {d})", "rotating"},
      },
      "(assert (and (distinct a b c) (P a))) (assert (and (P c) (P b) (P b)))"
      "(assert (or (= d a) (or (= b d) (= d c))))");
  check_lemmas({{open + "pick ({a})", "swapping"}}, "(assert (and (= (f a) b) (= (f b) c) (= (f c) a)))");
  check_lemmas({{"symmetric ({a} {b})", "swapping"}}, "(assert (= (h a b) d))");
  check_lemmas({{"symmetric ({a} {b})", kGood}},
               "(declare-fun w (U) Int) (assert (or (or p q) (= (* (w a) (w b)) 0) (or p q)))");
  check_lemmas({{"symmetric ({a} {b})", "swapping"}}, "(assert (or (P a) (not (P b))))");
  check_lemmas({{"symmetric ({a} {b})", "swapping"}}, "(assert (or p (P a) (and q (P b))))");
  check_lemmas({{"symmetric ({a} {b})", "swapping"}}, "(declare-fun w (U) Int) (assert (= (+ (w a) (w a) (w b)) 0))");
  // The first assertion is about the instance of `one` at U, which is not among its subterms.
  check_lemmas({{"symmetric ({one:U} {other:U})", "has a sort parameter"},
                {"symmetric ({a} {one:U})", "has a sort parameter"},
                {"symmetric ({a} {b})", kGood}},
               "(declare-const one (par (A) A)) (declare-const other (par (A) A)) (declare-fun Q (par (A) (A) Bool))"
               "(assert (par (A) (Q (as one A)))) (assert (not (Q d)))");

  const std::string broken = "symmetric ({a} {b}), pick ({a} {d}), c1 symmetry (-{(= d b)} {(= d a)}) () ({b}), ";
  check_cases(
      kDeclarations,
      {
          {"(check-sat-assuming ((P a)))", "symmetric ({a} {b}), unknown", "!swapping"},
          {"(push 1)", "symmetric ({a} {b}), push", "!at a push"},
          {"(check-sat) (check-sat)", broken + "unknown, " + broken + "unknown", "unverified\nunverified\n"},
          {"(check-sat) (check-sat)", broken + "c2 rup (-{(= d b)} {(= d a)}) (c1), unknown, c3 rup () (c2)",
           "!no such clause"},
          {"(check-sat) (check-sat)", broken + "unknown, c2 symmetry ({p}) () ({b})", "!no term has been picked"},
      });
}

TEST_CASE("symmetry follows scopes, definitions and the order of arguments", "[OR-22]") {
  const std::string open = "symmetric ({a} {b}), ";
  const std::string broken = open + "pick ({a} {d}), c1 symmetry (-{(= d b)} {(= d a)}) () ({b}), ";
  const std::string twice = "unverified\nunverified\n";
  check_cases(
      kDeclarations,
      {
          {"(assert (P a)) (push 1) (check-sat)", "push, " + open + "unknown", "!swapping"},
          {"(assert (P a)) (push 1) (assert (P b)) (check-sat)", "push, " + open + "unknown", "unverified\n"},
          {"(assert (P a)) (push 1) (assert (P b)) (pop 1) (check-sat)", "push, pop, " + open + "unknown", "!swapping"},
          {"(push 1) (assert (P a)) (pop 1) (check-sat)", "push, pop, " + open + "unknown", "unverified\n"},
          {"(assert (! (P a) :named n)) (check-sat)", open + "unknown", "!swapping"},
          {"(assert (P a)) (check-sat-assuming ((P b))) (check-sat)", open + "unknown, unknown", twice},
          {"(assert (P a)) (check-sat-assuming ((P b))) (check-sat)", open + "unknown, " + open + "unknown",
           "!swapping"},
          {"(check-sat) (assert (= d b)) (check-sat)", broken + "unknown, c2 rup ({p}) (c1), unknown",
           "!no such clause"},
          {"(check-sat) (push 1)", broken + "unknown, c2 rup ({p}) (c1), push", "!no such clause"},
          {"(check-sat) (check-sat)", open + "unknown, pick ({a} {d}), unknown", "!not in the symmetric set"},
      });
  const std::string measure = "(declare-fun w (U) Int)";
  check_lemmas({{"symmetric ({a} {b})", kGood}}, measure + "(assert (= (* (w a) (w b)) (+ (w b) (w a))))");
  for (const char* formula : {"(<= (w a) (w b))", "(= (- (w a) (w b)) 1)", "(= d (ite p a b))", "(=> (P a) (P b))"}) {
    check_lemmas({{"symmetric ({a} {b})", "swapping"}}, measure + "(assert " + formula + ")");
  }
  check_lemmas({{open + "pick ({a} {e})", "mentions a member"}, {"symmetric ({a} {e})", "not a declared constant"}},
               "(define-fun e () U (f b))");
}

TEST_CASE("models", "[OR-23]") {
  const std::string kFalse = "!makes an assertion or assumption false";
  const std::string two = "model, domain U 2, ";
  check_cases(kDeclarations,
              {
                  {"(assert (and (not p) (= x 0) (= i 0) (= a (f b)))) (check-sat)", "model, sat", kSat},
                  {"(assert p) (check-sat)", "model, sat", kFalse},
                  {"(assert (! p :named n)) (check-sat)", "model, sat", kFalse},
                  {"(check-sat-assuming (p))", "model, sat", kFalse},
                  {"(check-sat-assuming (p (not q)))", "model, true ({p} -{q}), sat", kSat},
                  {"(check-sat-assuming (p (not q)))", "model, true ({p} {q}), sat", kFalse},
                  {"(assert (distinct a b)) (check-sat)", two + "value {b} {U#1}, sat", kSat},
                  {"(assert (distinct a b c)) (check-sat)", two + "value {b} {U#1}, sat", kFalse},
                  {"(assert (P (f a))) (check-sat)", two + "value {(f U#0)} {U#1}, true ({(P U#1)}), sat", kSat},
                  {"(assert (P (f a))) (check-sat)", two + "value {(f U#1)} {U#1}, true ({(P U#1)}), sat", kFalse},
                  {"(check-sat)", two + "value {b} {U#2}, sat", "!outside its sort"},
                  {"(check-sat)", "model, value {b} {U#1}, sat", "!outside its sort"},
                  {"(check-sat)", "model, value {b} {U#0}, domain U 2, sat", "!already fixed"},
                  {"(check-sat)", two + "domain U 2, sat", "!already fixed"},
                  {"(check-sat)", "model, domain U 0, sat", "!elements"},
                  {"(check-sat)", "model, domain U 4294967297, sat", "!elements"},
                  {"(check-sat)", "model, domain Int 2, sat", "!not a declared sort"},
                  {"(check-sat)", "model, value {i} {Int#0}, sat", "!not a declared sort"},
                  {"(check-sat)", "model, value {i} {0.5}, sat", "!not a value of"},
                  {"(check-sat)", "model, value {a} {V#0}, sat", "!not a value of"},
                  {"(check-sat)", "model, value {i} {j}, sat", "!not a value of"},
                  {"(check-sat)", "model, true ({i}), sat", "!not a value of"},
                  {"(check-sat)", "model, value {(f a)} {U#0}, sat", "!applied to values"},
                  {"(check-sat)", "model, value -{p} {true}, sat", "!applied to values"},
                  {"(check-sat)", "model, symmetric ({a} {b}), sat", "!cannot be part of a model"},
                  {"(check-sat)", "model, value {1} {2}, sat", "!applied to values"},
                  {"(check-sat)", "model, value {(+ 1 1)} {3}, sat", "!theory fixes"},
                  {"(check-sat)", "model, value {(div 1 2)} {3}, sat", "!theory fixes"},
                  {"(check-sat)", "model, true ({p} -{p}), sat", "!twice"},
                  {"(check-sat)", "model, c1 rup ({true}) (), sat", "!part of a model"},
                  {"(check-sat)", "sat", "!needs a conclusion"},
                  {"(assert (= (div i 0) (+ (mod i 0) 5) (/ 1 x))) (check-sat)",
                   "model, value {(div 0 0)} {5}, value {(/ 1 0)} {5.0}, sat", kSat},
                  {"(assert (distinct (div i 0) (div j 0))) (check-sat)", "model, value {(div 0 0)} {5}, sat", kFalse},
                  {"(assert p) (check-sat) (check-sat)", "model, true ({p}), sat, model, sat", kFalse},
                  {"(check-sat) (check-sat)", "model, true ({p}), sat, c1 rup (t1 -t1) ()", "!no such term"},
              });
}

TEST_CASE("operators have their standard meaning", "[OR-24]") {
  std::vector<Case> cases;
  for (const std::string truth : {
           "(and (= (div 7 2) 3) (= (div (- 7) 2) (- 4)) (= (div 7 (- 2)) (- 3)) (= (div (- 7) (- 2)) 4))",
           "(= (mod 7 2) (mod (- 7) 2) (mod 7 (- 2)) (mod (- 7) (- 2)) 1)",
           "(= (div (- 9223372036854775808) (- 1)) 9223372036854775808)",
           "(= (div (- 36893488147419103233) 2) (- 18446744073709551617))",
           "(= (div 100 5 2) (/ 100 5 2) (- 13 2 1) 10)",
           "(and (= (to_int (- 0.5)) (- 1)) (= (to_int 1.5) 1) (is_int 2.0) (not (is_int 2.5)))",
           "(= (/ (+ 1 2) (- 1 3)) (/ 3 (- 2)) (to_real (- 1.5)))",
           "(= (* (- 4294967296) 2147483648) (- 9223372036854775808))",
           "(= (abs (- 3)) (abs 3.0) (* 0.1 30))",
           "(= (+ 0.1 0.2) 0.3 0.300000000000000000000000)",
           "(and ((_ divisible 3) (- 6)) (not ((_ divisible 3) 7)))",
           "(and (< 1 2 3) (not (< 1 3 3)) (>= 3 3 1) (not (> 3 1 2)) (<= 1 1.0 2))",
           "(and (xor true true true) (=> false true false) (not (= false false true)) (not (distinct 1 2 1)))",
           "(and (and) (not (or)) (= (ite true 1 2.5) 1))",
       }) {
    cases.push_back({"(assert " + truth + ") (check-sat)", "model, sat", "verified sat\n"});
    cases.push_back({"(assert (not " + truth + ")) (check-sat)", "model, sat", "!false"});
  }
  check_cases("", cases);
}

TEST_CASE("unsat and its cores", "[OR-21]") {
  const std::string named = "(assert (! p :named one)) (assert (! (not p) :named |t w o|)) (assert (! q :named three))";
  const std::string both = "c1 rup ({p} -{p}) (), ";
  check_cases(
      kDeclarations,
      {
          {"(assert false) (check-sat)", "c1 assume {false}, unsat c1", kUnsat + "core: ;\n"},
          {"(assert p) (check-sat)", "c1 assume {p}, unsat c1", "!not the negation"},
          {"(assert p) (check-sat)", both + "unsat c1", "!not the negation"},
          {"(assert p) (check-sat)", "c1 rup ({true}) (), unsat c1", "!not the negation"},
          {"(check-sat)", "unsat c1", "!no such clause"},
          {"(check-sat-assuming (false))", "c1 assume {false}, unsat c1", "!not an active assertion"},
          {named + "(check-sat)", both + "unsat c1", kUnsat + "core: one |t w o| ;\n"},
          {named + "(check-sat)", "c1 assume {p}, c2 rup ({p}) (c1), unsat c2", kUnsat + "core: one |t w o| three ;\n"},
          {named + "(assert p) (check-sat)", "c1 assume {p}, unsat c1", kUnsat + "core: |t w o| ;\n"},
          {named + "(assert (! p :named again)) (check-sat-assuming (r (not p) (not p)))", both + "unsat c1",
           kUnsat + "core: one ; 1\n"},
          {"(assert (! p :named ||)) (assert (! (not p) :named |1|)) (check-sat)", both + "unsat c1",
           kUnsat + "core: || |1| ;\n"},
          {"(assert (! p :named ||)) (assert (! (not p) :named n)) (check-sat)", both + "unsat c1",
           kUnsat + "core: || n ;\n"},
          {"(assert p) (check-sat-assuming (p (not p)))", both + "unsat c1", kUnsat + "core: ; 1\n"},
          {"(assert (not (! p :named inner))) (assert p) (check-sat)", both + "unsat c1", kUnsat + "core: ;\n"},
          {"(check-sat-assuming (p (not p))) (check-sat)", both + "unsat c1, unsat c1", "!not the negation"},

          {named + "(check-sat)", both + "unsat-minimal c1, model, true ({p}), sat, model, sat",
           kUnsat + "core minimal: one |t w o| ;\n"},
          {named + "(check-sat)", both + "unsat-minimal c1, model, sat, model, sat", "!false"},
          {named + "(check-sat)", both + "unsat-minimal c1, model, true ({p}), sat", "!needs a model"},
          {named + "(assert r) (check-sat)", both + "unsat-minimal c1, model, true ({p}), sat, model, sat", "!false"},
          {named + "(check-sat)", "c1 assume {p}, unsat-minimal c1, model, sat", "!depends on a named"},
      },
      {"--cores"});

  const std::string symmetric =
      "(assert (! r :named n)) (assert (or (= d a) (= d b))) (assert (distinct d a)) (assert (distinct d b))"
      "(check-sat-assuming (p q))";
  const std::string refutation =
      "symmetric ({a} {b}), pick ({a} {d}), c1 assume {(or (= d a) (= d b))}, c2 assume -{(= d a)},"
      "c3 symmetry () (c1 c2 {(or (= d a) (= d b))}) ({b}), ";
  check_cases(kDeclarations,
              {{symmetric, refutation + "unsat c3", kUnsat + "core: n ; 0 1\n"},
               {symmetric, refutation + "c4 rup () (c3), unsat c4", kUnsat + "core: n ; 0 1\n"},
               {symmetric, refutation + "c4 rup () (c3), unsat-minimal c4", "!on symmetry"},
               {symmetric, refutation + "unsat-minimal c3", "!on symmetry"}},
              {"--cores"});
}

}  // namespace
}  // namespace probant::test
