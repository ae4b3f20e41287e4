// Bit-vector scripts through the whole program: random ones against z3, each technique, limits, bad input, and a
// client.
#include <filesystem>
#include <regex>
#include <string>
#include <vector>

#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"
#include "tests/support/evidence.hpp"
#include "tests/support/formulas.hpp"
#include "tests/support/programs.hpp"

namespace probant::test {

namespace {

using Productions = std::vector<Production>;

Productions operator+(Productions left, const Productions& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

const char* const kDeclarations = R"(
(define-sort B () (_ BitVec 1)) (define-sort N () (_ BitVec 3)) (define-sort W () (_ BitVec 6))
(define-sort L () (_ BitVec 66)) (declare-sort U 0)
(declare-const p Bool) (declare-const q Bool) (declare-const a B) (declare-const b B) (declare-const c B)
(declare-const m N) (declare-const n N) (declare-const o N) (declare-const x W) (declare-const y W) (declare-const z W)
(declare-const k L) (declare-const l L) (declare-const i Int) (declare-const j Int) (declare-const u U)
(declare-fun f (N) N) (declare-fun g (B Bool) B) (declare-fun h (B) U) (declare-fun e (U) N) (declare-fun P (N B) Bool)
(define-fun mix ((s N) (t N)) N (bvxor ((_ rotate_left 1) s) (bvsub t s)))
)";

Productions rows(const std::string& sort, const std::vector<std::string>& patterns) {
  Productions result;
  for (const std::string& pattern : patterns) result.push_back({sort, pattern});
  return result;
}

/// Each of the operators on two terms of `sort`.
Productions binary(const std::string& result, const std::string& sort, const std::vector<std::string>& operators) {
  Productions all;
  for (const std::string& name : operators) all.push_back({result, "(" + name + " {" + sort + "} {" + sort + "})"});
  return all;
}

Productions bits() {
  return rows("Bool", {"p", "q"}) + rows("B", {"a", "b", "c", "#b0", "#b1", "(bvnot {B})"}) +
         binary("B", "B", {"bvand", "bvor", "bvxor", "bvadd", "bvcomp"});
}

Productions narrow() {
  return rows("N", {"m", "n", "o", "#b000", "#b001", "#b100", "#b111", "(bvnot {N})", "(bvneg {N})", "(mix {N} {N})",
                    "(concat {B} {B} {B})", "((_ sign_extend 2) {B})"}) +
         rows("B", {"((_ extract 1 1) {N})"}) + binary("N", "N", {"bvadd", "bvsub", "bvmul"}) +
         binary("Bool", "N", {"bvult", "bvsle", "="});
}

Productions slices() {
  return rows("W",
              {"x", "y", "z", "#b000000", "#b111111", "#b001100", "(concat {N} {N})", "((_ zero_extend 3) {N})",
               "((_ repeat 2) {N})", "((_ sign_extend 5) {B})", "((_ rotate_left 2) {W})", "(bvnot {W})",
               "(bvshl {W} #b000011)", "(bvlshr {W} #b000010)", "(bvashr {W} #b000001)", "(bvashr {W} #b100000)"}) +
         rows("N", {"((_ extract 5 3) {W})", "((_ extract 2 0) {W})", "((_ extract 4 2) {W})"}) +
         binary("W", "W", {"bvand", "bvor", "bvxor"}) + binary("Bool", "W", {"=", "bvuge"});
}

Productions sums(const std::string& sort, const std::string& width) {
  const auto constant = [&](const char* value) { return "(_ bv" + (value + (" " + width)) + ")"; };
  const std::string one = " {" + sort + "} ";
  return rows(sort, {constant("0"), constant("1"), constant("5"), "(bvneg" + one + ")", "(bvnot" + one + ")",
                     "(bvshl" + one + constant("1") + ")", "(bvmul" + one + constant("4") + ")",
                     "(bvmul" + one + "(bvneg " + constant("3") + "))"}) +
         binary(sort, sort, {"bvadd", "bvadd", "bvsub"}) + binary("Bool", sort, {"=", "bvslt"});
}

void compare(const Productions& productions, int assertions, int depth, const std::vector<std::string>& flags = {}) {
  Grammar grammar(kDeclarations, productions);
  grammar.with_core();
  const Tally single = compare_with_z3(
      30, [&](Random& random) { return grammar.single_query(random, assertions, depth); }, flags);
  const Tally dialogues = compare_with_z3(
      8, [&](Random& random) { return grammar.dialogue(random, 60, depth); }, flags);
  for (const Tally& tally : {single, dialogues}) {
    CHECK(tally.sat > 0);
    CHECK(tally.unsat > 0);
    CHECK(tally.unknown == 0);
  }
}

Run solve(const std::string& script, std::vector<std::string> flags = {}) {
  const Scratch scratch;
  flags.insert(flags.begin(), program("probant"));
  flags.push_back(scratch.write("input.smt2", script));
  return run(flags);
}

/// Whether the negation of the formula is refuted before any circuit is built.
bool holds_on_words(const std::string& formula) {
  const Run result = solve(
      "(define-sort W () (_ BitVec 64)) (declare-const x W) (declare-const y W) (declare-const z W) (declare-const p "
      "Bool)"
      "(declare-const b (_ BitVec 1)) (declare-fun f (Int) W) (assert (not " +
          formula + ")) (check-sat)",
      {"--stats"});
  return result.out == "unsat\n" && !contains(result.err, "bitvectors.gates");
}

}  // namespace

TEST_CASE("random logic on single bits") { compare(bits(), 6, 4); }

TEST_CASE("random slices") { compare(bits() + narrow() + slices(), 10, 4); }

TEST_CASE("random sums") {
  compare(bits() + rows("W", {"x", "y", "z", "(bvmul {W} {W})"}) + sums("W", "6"), 10, 4);
  compare(rows("Bool", {"p"}) + rows("L", {"k", "l"}) + sums("L", "66"), 6, 2);
}

TEST_CASE("random divisions, shifts and products, with inprocessing at every chance") {
  compare(bits() + narrow() +
              binary("N", "N", {"bvudiv", "bvurem", "bvsdiv", "bvsrem", "bvsmod", "bvshl", "bvlshr", "bvashr"}),
          12, 3, {"--inprocess", "2"});
}

TEST_CASE("random products and quotients that are left abstract") {
  const Productions words = rows("W", {"x", "y", "z", "#b000000", "#b000011", "#b111111", "((_ zero_extend 3) {N})"});
  compare(bits() + narrow() + words + binary("W", "W", {"bvmul", "bvmul", "bvudiv", "bvurem", "bvsrem", "bvadd"}) +
              binary("Bool", "W", {"=", "bvult"}),
          12, 3, {"--abstract-adders=1", GENERATE("--inprocess=1", "--inprocess=2")});
}

TEST_CASE("random words that are read as integers first") {
  const std::vector<std::string> flags = {"--word-integers=2", "--word-local-search=0"};
  compare(bits() + narrow() + binary("N", "N", {"bvudiv", "bvurem"}) + rows("N", {"(f {N})", "(bvand {N} #b101)"}), 6,
          3, flags);
  compare(bits() + narrow() + slices(), 6, 3, flags);
}

TEST_CASE("random formulas with constants that occur once") {
  const Productions once = rows("W", {"?", "?", "?", "x", "y", "(bvnot {W})", "(bvmul {W} #b001011)",
                                      "(bvmul {W} #b000110)", "(concat {N} {N})", "(ite {Bool} {W} {W})"}) +
                           rows("N", {"m", "((_ extract 4 2) {W})"}) +
                           rows("Bool", {"p", "(xor {Bool} {Bool})", "(and {Bool} {Bool})"});
  Grammar grammar("", once +
                          binary("W", "W",
                                 {"bvadd", "bvsub", "bvxor", "bvand", "bvor", "bvmul", "bvudiv", "bvurem", "bvshl",
                                  "bvlshr", "bvashr"}) +
                          binary("Bool", "W", {"=", "distinct", "bvult", "bvule"}));
  const std::vector<std::string> flags = {"--word-unconstrained=2", "--solve-equalities=0"};
  int found = 0;
  const auto make_script = [&](Random& random) {
    std::string declarations = kDeclarations;
    std::string assertions;
    for (int count = 0; count < 3; ++count) assertions += "(assert " + grammar.term(random, "Bool", 3) + ")";
    for (std::size_t at = 0; (at = assertions.find('?')) != std::string::npos;) {
      assertions.replace(at, 1, "v" + std::to_string(at));
      declarations += "(declare-const v" + std::to_string(at) + " W)";
    }
    std::string script = declarations + assertions + "(check-sat)";
    const std::string report = run({program("probant"), "--stats", flags[0], flags[1]}, script).err;
    INFO(script << report);
    found += std::regex_search(report, std::regex("unconstrained.models +1")) ? 1 : 0;
    CHECK(!std::regex_search(report, std::regex("portfolio.false-models +[1-9]")));
    return script;
  };
  CHECK(compare_with_z3(80, make_script, flags).unknown == 0);
  CHECK(found > 30);
}

TEST_CASE("each kind of reasoning on wide words decides what circuits cannot") {
  struct Row {
    std::string formula, answer, counter;
  };
  const std::string words =
      "(define-sort W () (_ BitVec 64)) (declare-const x W) (declare-const y W) (declare-const z W)"
      "(define-sort V () (_ BitVec 20000)) (declare-const v V) (declare-const w V)"
      "(declare-const s (_ BitVec 512)) (declare-const t (_ BitVec 512))";
  for (const auto& [formula, answer, name] : std::vector<Row>{
           {"(and (distinct y (_ bv0 64)) (bvuge (bvurem x y) y))", "unsat", "bitvectors.lemmas"},
           {"(and (bvule x z) (bvule z x) (distinct (bvmul x y) (bvmul y z)))", "unsat", "bitvectors.lemmas"},
           {"(distinct x (bvadd (bvurem x y) (bvmul y (bvudiv x y))))", "unsat", "bitvectors.lemmas"},
           {"(and (< (+ (bv2nat x) (bv2nat y)) 18446744073709551616) (< (bv2nat (bvadd x y)) (+ (bv2nat x) (bv2nat "
            "y))))",
            "unsat", "words.refuted-as-integers"},
           {"(and (bvult v w) (bvugt (bvadd v (_ bv1 20000)) w))", "unsat", "words.refuted-as-integers"},
           {"(and (bvult (bvadd v w) v) (bvult w (_ bv5 20000)))", "sat", ""},
           {"(and (bvugt (bvand s t) (_ bv1 512)) (= (bvurem (bvmul s t) (_ bv30 512)) (_ bv0 512)))", "sat", ""},
       }) {
    INFO(formula);
    const std::string script = words + "(assert " + formula + ") (check-sat)";
    CHECK(certified_answers(script, {"--steps", "100000"}) == answer);
    if (!name.empty()) CHECK(counter(script, name) > 0);
  }
}

TEST_CASE("a circuit that one scope has needed serves the next") {
  std::string script =
      "(declare-const x (_ BitVec 10)) (declare-const y (_ BitVec 10)) (assert (= (bvmul x y) (_ bv1001 10)))";
  for (int query = 0; query < 6; ++query)
    script += "(push) (assert (= ((_ extract 0 0) x) #b0)) (assert (bvugt y (_ bv" + std::to_string(query) +
              " 10))) (check-sat) (pop)";
  CHECK(certified_answers(script, {"--abstract-adders=1"}) == "unsat unsat unsat unsat unsat unsat");
  CHECK(counter(script, "bitvectors.late-circuits", {"--abstract-adders=1"}) == 2);
}

TEST_CASE("random functions on few bits") {
  const Productions functions = rows("N", {"(f {N})", "(f {N})", "(e {U})"}) + rows("B", {"(g {B} {Bool})"}) +
                                rows("U", {"u", "(h {B})"}) + rows("Bool", {"(P {N} {B})"});
  compare(bits() + narrow() + functions, 14, 3);
  compare(bits() + narrow() + functions, 14, 3, {"--inprocess", "2", "--largest-expanded-distinct", "0"});
}

TEST_CASE("random conversions") {
  compare(bits() + narrow() + rows("N", {"((_ int2bv 3) {Int})", "(f {N})"}) + binary("Bool", "Int", {"<=", "="}) +
              rows("Int", {"i", "j", "2", "(- 3)", "(+ {Int} {Int})", "(bv2nat {N})", "(bv2nat {B})"}),
          10, 3);
}

TEST_CASE("identities that need no circuit") {
  CHECK(holds_on_words("(= (bvmul x (bvadd y z)) (bvadd (bvmul z x) (bvmul x y)))"));
  CHECK(holds_on_words("(= (bvshl x (_ bv1 64)) (bvadd x x))"));
  CHECK(holds_on_words("(= (bvnot x) (bvsub (bvneg x) (_ bv1 64)))"));
  CHECK(holds_on_words("(distinct (bvadd x y (_ bv1 64)) (bvadd y x))"));
  CHECK(holds_on_words("(= ((_ rotate_left 9) ((_ rotate_right 9) x)) x)"));
  CHECK(holds_on_words("(= (bvor (bvshl x (_ bv8 64)) (bvlshr x (_ bv56 64))) ((_ rotate_left 8) x))"));
  CHECK(holds_on_words("(= (bvudiv (bvand x y) z) (bvudiv (bvand y x) z))"));
  CHECK(holds_on_words("(=> (= (bvadd x y) (bvadd z z)) (= (bvmul x z) (bvmul z (bvsub (bvadd z z) y))))"));
  CHECK(holds_on_words("(=> (= (= b #b0) p) (= (bvnot b) (ite p #b1 #b0)))"));
  CHECK(holds_on_words("(=> (= z (f 0)) (= (concat x b) (concat (bvmul z z) #b1)) (= x (bvmul z z)))"));
  CHECK_FALSE(holds_on_words("(bvule (bvand x y) x)"));
}

TEST_CASE("logic and widened sums in different shapes are the same") {
  CHECK(holds_on_words(
      "(= (bvmul z (bvxor (bvand x y) (bvand (bvnot x) z))) (bvmul z (bvxor (bvand x (bvxor y z)) z)))"));
  CHECK(
      holds_on_words("(= (bvxor ((_ rotate_right 14) x) ((_ rotate_right 18) x)) ((_ rotate_right 14) (bvxor x ((_ "
                     "rotate_right 4) x))))"));
  CHECK(
      holds_on_words("(= (bvsub y x) ((_ extract 63 0) (bvadd (bvneg ((_ sign_extend 1) x)) ((_ zero_extend 1) y))))"));
  CHECK(
      holds_on_words("(= (f (bv2nat (bvshl (bvsub x y) (_ bv2 64)))) (f (bv2nat (bvsub (bvmul x (_ bv4 64)) (bvmul y "
                     "(_ bv4 64))))))"));
  CHECK_FALSE(holds_on_words("(= (bvxor (bvand x y) z) (bvand x (bvxor y z)))"));
}

TEST_CASE("random logic and widened sums on words that are wide enough to sample") {
  const std::string declarations =
      "(define-sort H () (_ BitVec 16)) (declare-const x H) (declare-const y H) (declare-const p Bool)";
  const Productions words = rows("Bool", {"p"}) +
                            rows("H", {"x", "y", "#x00ff", "(bvnot {H})", "((_ rotate_left 8) {H})",
                                       "((_ extract 15 0) (bvadd ((_ zero_extend 2) {H}) ((_ sign_extend 2) {H})))"}) +
                            binary("H", "H", {"bvand", "bvor", "bvxor"});
  Grammar grammar = Grammar(declarations, words).with_core();
  const Tally tally = compare_with_z3(30, [&](Random& random) { return grammar.dialogue(random, 20, 4); });
  CHECK((tally.sat > 0 && tally.unsat > 0 && tally.unknown == 0));
}

TEST_CASE("long sums in different orders are the same") {
  std::string upwards;
  std::string downwards;
  for (int i = 0; i < 100; ++i) {
    upwards += " (f " + std::to_string(i) + ")";
    downwards += " (f " + std::to_string(99 - i) + ")";
  }
  CHECK(holds_on_words("(= (bvadd" + upwards + ") (bvadd" + downwards + "))"));
}

TEST_CASE("narrow sorts are finite") {
  const std::string declarations =
      "(declare-sort U 0) (declare-fun f (U) (_ BitVec 2)) (declare-fun g ((_ BitVec 2)) U)"
      "(declare-const a U) (declare-const b U) (declare-const c U) (declare-const d U) (declare-const e U)";
  for (const char* limit : {"0", "24"}) {
    CHECK(certified_answers(declarations +
                                "(check-sat-assuming ((distinct (f a) (f b) (f c) (f d))))"
                                "(check-sat-assuming ((distinct (f a) (f b) (f c) (f d) (f e))))"
                                "(check-sat-assuming ((distinct (g (f a)) (g (f b)) (g (f c)) (g (f d)) (g (f e)))))",
                            {"--largest-expanded-distinct", limit}) == "sat unsat unsat");
  }
}

TEST_CASE("wide conversions are decided by their bounds") {
  CHECK(certified_answers("(declare-const x (_ BitVec 64)) (declare-const i Int)"
                          "(check-sat-assuming ((> (bv2nat x) 18446744073709551615)))"
                          "(check-sat-assuming ((= (sbv_to_int x) (- 1234567890123))))"
                          "(check-sat-assuming ((<= 0 i 255) (distinct (bv2nat ((_ int2bv 64) i)) i)))") ==
        "unsat sat unsat");
}

TEST_CASE("models are printed in binary") {
  CHECK(solve("(declare-const x (_ BitVec 5)) (declare-const y (_ BitVec 2)) (assert (= (bvmul x #b00011) #b00001))"
              "(check-sat) (get-value (x y (bv2nat x)))")
            .out == "sat\n((x #b01011) (y #b00) ((bv2nat x) 11))\n");
}

TEST_CASE("a limit stops the building of a circuit, and a later query goes on") {
  const std::string product = "(declare-const x W) (declare-const y W) (assert (bvult (bvmul x y) x))";
  CHECK(solve("(define-sort W () (_ BitVec 100000))" + product + "(check-sat)", {"--steps", "500"}).out == "unknown\n");
  CHECK(solve("(define-sort W () (_ BitVec 40)) (set-option :reproducible-resource-limit 2)" + product +
              "(check-sat) (set-option :reproducible-resource-limit 0) (push 1) (check-sat) (pop 1)"
              "(assert (bvule x #x0000000000)) (check-sat)")
            .out == "unknown\nsat\nunsat\n");
}

TEST_CASE("both readers refuse malformed bit-vectors") {
  const Scratch scratch;
  const std::string certificate = scratch.write("certificate", "probant-certificate v1 unknown end");
  for (const std::string term : {"#b",
                                 "#b12",
                                 "#xG",
                                 "#o7",
                                 "(_ bv0 0)",
                                 "(_ bv16 4)",
                                 "(_ bv1 16777217)",
                                 "(_ bv1 4294967300)",
                                 "(_ bv1 4 4)",
                                 "((_ bv1 4) x)",
                                 "(_ bv 4)",
                                 "(as x (_ BitVec 0))",
                                 "(as x (_ BitVec 4 4))",
                                 "(bvadd x #b1)",
                                 "(bvadd x)",
                                 "(bvadd 1 1)",
                                 "(bvudiv x x x)",
                                 "(concat x 1)",
                                 "(bvnot true)",
                                 "((_ extract 4 0) x)",
                                 "((_ extract 1 2) x)",
                                 "(extract x)",
                                 "((_ extract 4294967296 4294967296) x)",
                                 "((_ repeat 0) x)",
                                 "((_ repeat 1073741825) x)",
                                 "((_ zero_extend 16777213) x)",
                                 "((_ sign_extend 4294967296) x)",
                                 "((_ int2bv 0) 1)",
                                 "((_ int2bv 4) x)",
                                 "((_ int2bv 4) 1.0)",
                                 "(bv2nat 1)",
                                 "(+ x x)"}) {
    INFO(term);
    const std::string input = scratch.write(
        "input.smt2", "(declare-const x (_ BitVec 4))\n(assert (= " + term + " " + term + "))(check-sat)");
    const Run solver = run({program("probant"), "--no-check", input});
    CHECK(solver.code == 1);
    CHECK(contains(solver.out + solver.err, "input.smt2:2:"));
    CHECK(contains(run({program("probant-check"), input, certificate}).out, "input.smt2:2:"));
  }
}

TEST_CASE("yosys-smtbmc proves one property of the example and refutes the other") {
  const Scratch scratch;
  const auto check = [&](const char* property) {
    return run({"env", "PROBANT_CERTIFICATES=" + scratch.path(property),
                std::string(PROBANT_SOURCE_DIR) + "/examples/yosys/check", program("probant"), property,
                scratch.path("")});
  };
  const Run holds = check("SAFE");
  CHECK((holds.code == 0 && contains(holds.out, "PASSED")));
  CHECK_FALSE(std::filesystem::exists(scratch.path("trace.vcd")));
  CHECK(recheck(scratch.path("SAFE")).at("dialogue-1").ends_with("verified unsat\nverified unsat\n"));
  const Run fails = check("NEVER_FULL");
  CHECK((fails.code == 1 && contains(fails.out, "FAILED")));
  CHECK(contains(read_file(scratch.path("trace.vcd")), "$var"));
}

}  // namespace probant::test
