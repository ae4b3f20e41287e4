// `probant audit` and `probant generate`, as their users run them. Most solvers here are a line of shell.
#include <algorithm>
#include <filesystem>

#include "tests/support/catch.hpp"
#include "tests/support/programs.hpp"

namespace probant::test {

namespace {

using Words = std::vector<std::string>;

const std::string& careless() {
  static const std::string command = "'" PROBANT_SOURCE_DIR "/examples/audit/careless' '" + program("probant") + "'";
  return command;
}

Run probant_with(Words words) {
  words.insert(words.begin(), program("probant"));
  return run(words);
}

std::size_t occurrences(const std::string& text, const std::string& part) {
  std::size_t count = 0;
  for (std::size_t at = 0; (at = text.find(part, at)) != std::string::npos; ++at) ++count;
  return count;
}

struct Auditing {
  Run audit(const std::string& solver, const std::string& path, const Words& flags = {"--shrink-time", "0"}) const {
    Words words = {"audit", "--solver", solver, "--out", scratch.path("out"), path};
    words.insert(words.end(), flags.begin(), flags.end());
    return probant_with(words);
  }
  /// A solver that runs these lines of shell.
  [[nodiscard]] std::string shell(const std::string& lines) const {
    return "sh '" + scratch.write("solver", lines) + "'";
  }
  [[nodiscard]] std::string printing(const std::string& output) const {
    return shell("cat '" + scratch.write("output", output) + "'");
  }
  [[nodiscard]] std::string report(const std::string& file) const { return scratch.path("out/p/" + file); }

  Scratch scratch;
};

}  // namespace

TEST_CASE("a second solver, input or file to write is refused, and a second setting counts") {
  const Auditing auditing;
  const std::string problem = auditing.scratch.write("p.smt2", "(assert false) (check-sat)");
  const std::string first = auditing.scratch.path("first");
  const std::string second = auditing.scratch.path("second");
  for (const Words& call : std::vector<Words>{{"audit", problem, "--solver"},
                                              {"solve", "-e"},
                                              {"solve", problem, "--proof"},
                                              {"convert", problem, "-o"},
                                              {"gate", problem, "--json"},
                                              {"gate", problem, "--junit"},
                                              {"gate", problem, "--html"}}) {
    Words words = call;
    words.insert(words.end(), {first, call.back(), second});
    const Run result = probant_with(words);
    INFO(call.back() << ": " << result.err);
    CHECK((result.code == 2 && contains(result.err, "is given twice, as '" + first + "' and as '" + second + "'")));
  }
  CHECK(probant_with({problem, "--expect", "sat", "--expect", "unsat", "--timeout", "1e-9", "--timeout", "0"}).code ==
        0);
  CHECK(probant_with({"gate", problem, "--out", first, "--out", second}).code == 0);
  CHECK((!std::filesystem::exists(first) && std::filesystem::exists(second + "/manifest.json")));
  CHECK(probant_with({problem, "--proof", first, "--proof", first}).code == 0);
}

TEST_CASE("generated problems keep their bytes") {
  CHECK(probant_with({"generate", "cnf", "--size", "4", "--seed", "1"})
            .out.starts_with(
                "c probant generate cnf --answer threshold --size 4 --seed 1\np cnf 4 17\n4 1 2 0\n-4 -1 3 0\n"));
  const auto digest = [](const std::string& kind, const std::string& answer) {
    std::uint64_t hash = 0;
    for (const char byte : probant_with({"generate", kind, "--answer", answer, "--seed", "7"}).out)
      hash = hash * 131 + byte;
    return hash;
  };
  CHECK(digest("cnf", "sat") == 5855676228419114911U);
  CHECK(digest("uf", "unsat") == 5379258692765732195U);
  CHECK(digest("lra", "threshold") == 3816830011450079987U);
  CHECK(digest("lia", "unsat") == 11991691789819495152U);
}

TEST_CASE("generated problems have the answer that they are built for") {
  const Scratch scratch;
  for (const std::string kind : {"cnf", "uf", "lra", "lia", "fp", "str"}) {
    for (const std::string answer : {"sat", "unsat"}) {
      const std::string folder = scratch.path(kind + answer);
      for (const char* size : {"4", "8"}) {
        REQUIRE(probant_with({"generate", kind, "--answer", answer, "--size", size, "--count", "2", "--out", folder})
                    .code == 0);
      }
      std::size_t files = 0;
      for (const auto& file : std::filesystem::directory_iterator(folder)) {
        CAPTURE(file.path().string());
        CHECK(probant_with({"--expect", answer, file.path()}).code == 0);
        ++files;
      }
      CHECK(files == 4);
    }
  }
  CHECK(read_file(scratch.path("ufsat/uf-sat-8-1.smt2")) ==
        probant_with({"generate", "uf", "--answer", "sat", "--size", "8", "--seed", "1"}).out);
  for (const Words& wrong :
       {Words{"generate"}, {"generate", "cnf", "--size", "3"}, {"generate", "cnf", "--count", "2"}}) {
    CHECK(probant_with(wrong).code == 2);
  }
}

TEST_CASE_METHOD(Auditing, "z3 agrees at the threshold, where both answers occur") {
  for (const char* kind : {"cnf", "uf", "lra", "lia"}) {
    probant_with({"generate", kind, "--size", "6", "--count", "3", "--out", scratch.path("problems")});
  }
  const Run result = audit("z3", scratch.path("problems"), {"--jobs", "2"});
  CHECK(result.code == 0);
  CHECK(contains(result.out, "12 files, 12 queries: 12 in agreement, 0 faults\nverified: 7 models, 0 proofs\n"));
  CHECK(result.out.find("cnf-threshold-6-0") < result.out.find("cnf-threshold-6-1"));
  CHECK(!std::filesystem::exists(scratch.path("out")));
}

TEST_CASE_METHOD(Auditing, "z3's models of floats are verified, and a wrong one is a fault") {
  probant_with({"generate", "fp", "--answer", "sat", "--size", "4", "--count", "2", "--out", scratch.path("problems")});
  CHECK(contains(audit("z3", scratch.path("problems")).out, "2 in agreement, 0 faults\nverified: 2 models"));
  const std::string problem = scratch.write(
      "p.smt2",
      "(declare-const x Float32) (declare-const m RoundingMode) (assert (fp.isNegative (fp.sub m x x))) (check-sat)");
  const auto with_mode = [&](const std::string& mode) {
    return audit(printing("sat\n((define-fun x () (_ FloatingPoint 8 24) (_ +zero 8 24))"
                          "(define-fun m () RoundingMode " +
                          mode + "))\n"),
                 problem)
        .code;
  };
  CHECK(with_mode("roundTowardNegative") == 0);
  CHECK(with_mode("roundTowardZero") == 4);
}

TEST_CASE_METHOD(Auditing, "a fault among 200 assertions shrinks to a few, with a report that can be checked") {
  std::string script = "(set-logic QF_LRA)(set-info :status unsat)(declare-const a Real)(declare-const b Real)\n";
  for (int i = 0; i < 198; ++i) {
    const std::string x = "x" + std::to_string(i);
    script += "(declare-const " + x + " Real)(assert (or (> " + x + " (+ a 3)) (= " + x + " b)))\n";
    if (i == 50) script += "(assert (let ((c (+ a 0)) (d (* 2 x1))) (and (> x2 17) (< c b))))\n";
    if (i == 150) script += "(assert (>= a b))\n";
  }
  const Run result = audit(careless(), scratch.write("p.smt2", script + "(check-sat)(get-model)"), {});
  CHECK(result.code == 4);
  CHECK(contains(result.out, "answers sat, but unsat is certified"));
  CHECK(contains(result.out, "shrunk from 200 assertions"));
  CHECK(result.err.empty());
  const std::string small = read_file(report("input.smt2"));
  CHECK(occurrences(small, "(assert") <= 2);
  CHECK(small.size() < 140);
  CHECK(run({program("probant-check"), "--expect", "unsat", report("input.smt2"), report("input.cert")}).code == 0);
  CHECK(read_file(report("solver.out")) == "sat\n");
  CHECK(read_file(report("probant.out")) == "unsat\n");
  CHECK(contains(read_file(report("README.md")), "$ probant-check input.smt2 input.cert\n    verified unsat"));

  audit(careless(), scratch.path("p.smt2"));
  CHECK(read_file(report("input.smt2")) == small);
  CHECK(occurrences(read_file(scratch.path("out/p-2/input.smt2")), "(assert") == 200);
}

TEST_CASE_METHOD(Auditing, "an incremental script is compared query by query, with the names of each scope") {
  const std::string path = scratch.write("p.smt2", R"((declare-const x Int)
    (push 2)(declare-const y Bool)(assert (and y (> x 5)))(check-sat)(pop 1)
    (declare-const y Int)(assert (= x y 1))(check-sat-assuming ((> y 0)))(pop)
    (assert (< x x))(check-sat)(reset)(declare-const x Bool)(assert x)(check-sat))");
  const Run right = audit("'" + program("probant") + "'", path, {"--stdin"});
  CHECK(right.code == 0);
  CHECK(contains(right.out, "4 in agreement, 0 faults\nverified: 3 models"));
  const Run wrong = audit(careless(), path, {});
  CHECK(contains(wrong.out, "query 3: answers sat, but unsat is certified"));
  CHECK(contains(wrong.out, "3 in agreement, 1 fault"));
  CHECK(occurrences(read_file(report("input.smt2")), "check-sat") == 1);
}

TEST_CASE_METHOD(Auditing, "a model is a fault exactly if no completion of it satisfies the query") {
  struct Case {
    std::string script;
    std::string model;  // with `?` for a value
    std::string right;
    std::string wrong;
  };
  const std::string elements = "(declare-sort U 0)(declare-const a U)(declare-fun f (U) U)(assert (distinct a (f a)))";
  const std::string roots = "(declare-const x Real)(assert (= (* x x) 2))(assert (> x 0))";
  const std::string array = "(declare-const m (Array Int Int))(assert (= (select m 1) (+ (select m 2) 1)))";
  const Case cases[] = {
      // What the model or the standard leaves open.
      {"(declare-const x Int)(declare-const y Int)(assert (< 0 x y))", "((define-fun x () Int ?))", "5", "0"},
      {"(declare-const x Int)(assert (= (div 7 x) 9))", "(model (define-fun x () Int ?))", "0", "1"},
      {"(declare-datatype L ((nil) (cons (hd Int) (tl L))))(declare-const l L)(assert (= (hd l) 3))",
       "((define-fun l () L ?))", "nil", "(cons 4 nil)"},
      // z3
      {elements,
       "((declare-fun U!val!0 () U)(define-fun f ((x!0 U)) U (k!1 x!0))(define-fun a () U U!val!0)"
       "(define-fun k!1 ((x!0 U)) U (ite (= x!0 U!val!0) ? U!val!0)))",
       "U!val!1", "U!val!0"},
      {"(declare-sort U 0)(declare-const a U)(assert (exists ((x U)) (distinct x a)))",
       "((forall ((x U)) (or (= x U!val!0) (= x ?))) (define-fun a () U U!val!0))", "U!val!1", "U!val!0"},
      {array,
       "((define-fun m () (Array Int Int) (_ as-array k!0))(define-fun k!0 ((x!0 Int)) Int (ite (= x!0 1) ? 4)))", "5",
       "4"},
      {array, "((define-fun m () (Array Int Int) (lambda ((x!1 Int)) (ite (or (= x!1 1) (= 3 x!1)) 5 ?))))", "4", "5"},
      {"(declare-const s (Array Bool Bool))(assert (select s false))",
       "((define-fun s () (Array Bool Bool) (lambda ((x!1 Bool)) ?)))", "(not x!1)", "x!1"},
      {"(declare-const p Bool)(assert (! p :named l))", "((define-fun l () Bool p)(define-fun p () Bool ?))", "true",
       "false"},
      {roots, "((define-fun x () Real (root-obj (+ (^ x 2) (- 2)) ?)))", "2", "1"},
      {roots, "((define-fun x () Real (root-obj (+ (* 2 (^ x 2)) (- ?)) 2)))", "4", "5"},
      {roots + "(declare-const y Real)(assert (< 2.4 (* x y) 2.5))",
       "((define-fun x () Real (root-obj (+ (^ x 2) (- 2)) 2))(define-fun y () Real (root-obj (+ (^ x 2) (- ?)) 2)))",
       "3", "5"},
      // SMT-COMP
      {roots, "((define-fun x () Real (root-of-with-interval (coeffs (- ?) 0 1) 1.0 (/ 7.0 4.0))))", "2", "3"},
      {roots, "((define-fun x () Real (root-of-with-ordering ((- 2) 0 1) ?)))", "1", "0"},
      // cvc5
      {roots, "((define-fun x () Real (_ real_algebraic_number <1*x^2 + (-2), (?)>)))", "5/4, 3/2", "-3/2, -5/4"},
      {"(declare-sort S 1)(declare-const s (S Int))(declare-const t (S Int))(assert (distinct s t))",
       "((define-fun s () (S Int) (as @(S Int)_0 (S Int)))(define-fun t () (S Int) (as @(S Int)_? (S Int))))", "1",
       "0"},
      {"(declare-const x Real)(assert (< (* 3 x) (- 1)))", "((define-fun x () Real (/ (- 1) ?)))", "2", "3"},
      // Yices
      {elements,
       "(= a @const_1)\n(= f @fun_3)\n(function @fun_3\n (type (Array U U))\n (= (@fun_3 @const_1) ?)\n (default "
       "@const_1))",
       "@const_2", "@const_1"},
      {array, "(= m @fun_3)\n(function @fun_3 (type (Array Int Int)) (= (@fun_3 1) ?) (default (- 1)))", "0", "1"},
      {"(declare-fun g (Int Bool) Int)(assert (< 0 (g 1 true) (g 2 true)))",
       "(function g (type (-> Int Bool Int)) (= (g 1 true) ?))", "8", "0"},
      {"(declare-const v (_ BitVec 5))(assert (= (bvadd v v) #b00110))", "(= v ?)", "(_ bv19 5)", "#b00010"},
  };
  for (const Case& each : cases) {
    CAPTURE(each.script, each.model);
    const std::string path = scratch.write("p.smt2", each.script + "(check-sat)");
    const auto with = [&](const std::string& value) {
      return audit(printing("sat\n" + std::string(each.model).replace(each.model.find('?'), 1, value) + "\n"), path);
    };
    CHECK(contains(with(each.right).out, "0 faults\nverified: 1 model"));
    const Run wrong = with(each.wrong);
    CHECK(wrong.code == 4);
    CHECK(contains(wrong.out, "gives a model that cannot satisfy the problem"));
  }
  CHECK(run({program("probant-check"), "--expect", "unsat", report("model.smt2"), report("model.cert")}).code == 0);
}

TEST_CASE_METHOD(Auditing, "a model that cannot be read is no fault") {
  const std::string path = scratch.write("p.smt2", "(declare-const x Real)(assert (> x 1))(check-sat)");
  for (const std::string model :
       {"", "((define-fun x () Real (root-obj (+ (^ x 2) (- 2)) 3)))", "((define-fun x () Real (root-obj (^ x x) 1)))",
        "((define-fun x () Real (root-of-with-interval (coeffs (- 2) 0 1) 0 1)))",
        "((define-fun x () Real (root-obj 0 1)))", "((define-fun x () Real (_ real_algebraic_number <1*x^2 + (-2)>)))",
        "((define-fun x () Bool true))", "((define-fun x () Real 0",
        "((define-fun x () Real 0.0)(define-fun x () Real 2.0))", "((define-fun x () Real (+ x 1)))",
        "((define-fun x () Real (lambda)))", "((define-fun x ((y Int)) Real 0.0))", "(function x (default 0) ())"}) {
    CAPTURE(model);
    const Run result = audit(printing("sat\n" + model), path);
    CHECK(result.code == 0);
    CHECK(contains(result.out, "the model is not checked"));
  }
  scratch.write("p.smt2", "(assert (exists ((x Bool)) x))(check-sat)");
  CHECK(contains(audit(printing("sat\n((forall ((x U)) (lambda ((y U)) y)))"), path).out, "the model is not checked"));
}

TEST_CASE_METHOD(Auditing, "a crash, an error, a time-out and unknown are reported as just that") {
  const std::string path = scratch.write("p.smt2", "(check-sat)(assert false)(check-sat)");
  const std::pair<std::string, std::string> cases[] = {
      {"echo sat; kill -SEGV $$", "1 in agreement, 0 faults, 1 crash"},
      {"echo sat; echo unsat; kill -ABRT $$", "after its last answer: signal 6"},
      {"echo no licence >&2; exit 3", "query 1: no answer; exit code 3: no licence"},
      {"echo sat; echo '()'; echo '(error \"what is false?\")'; echo sat", "1 in agreement, 0 faults, 1 error"},
      {"echo sat; echo unsupported; echo sat", "after a command that it did not carry out"},
      {"echo sat; echo sat; echo sat", "more answers than queries"},
      {"echo sat; echo unknown", "1 in agreement, 0 faults, 1 unknown"},
      {"echo timeout", "0 faults, 1 time-out, 1 not reached"},
  };
  for (const auto& [lines, expected] : cases) {
    CAPTURE(lines);
    const Run result = audit(shell(lines), path);
    CHECK(result.code == 5);
    CHECK(contains(result.out, expected));
  }
  CHECK(contains(audit(shell("sleep 60"), path, {"--timeout", "0.1"}).out, "1 time-out"));
  CHECK(!std::filesystem::exists(scratch.path("out")));

  // An option that the solver lacks does not hide its fault.
  const std::string option = scratch.write("p.smt2", "(set-option :odd 1)(assert false)(check-sat)");
  CHECK(audit(shell("grep -q :odd \"$1\" && echo unsupported; echo sat"), option).code == 4);
}

TEST_CASE_METHOD(Auditing, "wrong calls and bad input") {
  const std::string path = scratch.write("p.smt2", "(check-sat)\n(get-model)(assert y)");
  const Run result = audit(printing("sat"), path);
  CHECK(result.code == 1);
  CHECK(contains(result.out, "p.smt2:2:20: unknown symbol 'y'"));
  scratch.write("p.smt2", "(check-sat)");
  for (const std::string& solver : {scratch.path("absent"), std::string("z3 | tee"), std::string("'z3")}) {
    CHECK(audit(solver, path).code == 2);
  }
}

TEST_CASE_METHOD(Auditing, "DIMACS answers, models and proofs") {
  const std::string sat = scratch.write("sat.cnf", "p cnf 3 2\n1 2 0\n-1 3 0\n");
  CHECK(contains(audit(printing("c hello\ns SATISFIABLE\nv 1\nv 0\n"), sat).out, "0 faults\nverified: 1 model"));
  CHECK(audit(printing("s SATISFIABLE\nv 1 -3 0\n"), sat).code == 4);
  CHECK(audit(printing("s SATISFIABLE\nv 2 -2 0\n"), sat).code == 4);
  CHECK(audit(shell("exit 20"), sat).code == 4);
  CHECK(audit(shell("echo s SATISFIABLE; exit 20"), sat).code == 5);

  const std::string unsat =
      scratch.write("p.cnf", probant_with({"generate", "cnf", "--answer", "unsat", "--size", "12"}).out);
  for (const std::string format : {"drat", "lrat"}) {
    const Run result = audit("'" + program("probant") + "' --proof {proof} --proof-format " + format, unsat);
    CHECK(contains(result.out, "0 faults\nverified: 0 models, 1 proof"));
  }
  const auto proving = [&](const std::string& proof) {
    return shell("echo " + proof + " > \"$2\"; exit 20") + " {input} {proof}";
  };
  CHECK(contains(audit(shell("exit 20") + " {proof}", unsat).out, "it has written no proof"));

  CHECK(contains(audit(shell("exit 10"), unsat, {}).out, " bytes) to 1 ("));
  CHECK(read_file(report("input.cnf")) == "p cnf 0 1\n0\n");
  CHECK(contains(audit(proving("0"), unsat).out, "gives a DRAT proof that is refused"));
  CHECK(contains(audit(proving("99 0 1 0"), unsat).out, "gives an LRAT proof that is refused"));
  CHECK(contains(read_file(scratch.path("out/p-3/README.md")), "rejected: "));
}

}  // namespace probant::test
