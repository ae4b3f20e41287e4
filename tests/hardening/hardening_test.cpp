// Both programs on files as people save them, on input past the limits of docs/limits.md, and in a failing system.
#include <filesystem>
#include <functional>
#include <iterator>

#include "tests/support/catch.hpp"
#include "tests/support/programs.hpp"

namespace probant::test {

namespace {

namespace fs = std::filesystem;

const std::string kKept = PROBANT_SOURCE_DIR "/tests/checker/version1/";

std::string outcome(const Run& run) { return std::to_string(run.code) + " " + run.out + run.err; }

/// Runs in the folder, with the two programs on PATH.
Run shell(const Scratch& folder, const std::string& script) {
  return run({"sh", "-c", "cd \"$0\" && PATH=$1:$PATH && " + script, folder.path(""), PROBANT_BIN_DIR});
}

std::string replaced(const std::string& text, char byte, const std::string& by) {
  std::string result;
  for (const char own : text) result += own == byte ? by : std::string(1, own);
  return result;
}

/// From Latin-1, with a byte-order mark.
std::string in_utf16(const std::string& text, bool big_endian) {
  std::string result = big_endian ? "\xFE\xFF" : "\xFF\xFE";
  for (const char byte : text) result += big_endian ? std::string{'\0', byte} : std::string{byte, '\0'};
  return result;
}

std::vector<std::string> saved_forms(const std::string& text) {
  return {"\xEF\xBB\xBF" + text,     replaced(text, '\n', "\r\n"),    replaced(text, '\n', "\r"),
          replaced(text, ' ', "\t"), text.substr(0, text.size() - 1), in_utf16(replaced(text, '\n', "\r\n"), false),
          in_utf16(text, true)};
}

/// The lines that `line` gives for 1, 2, ..., `count`, and the number before each.
std::string chain(int count, const std::function<std::string(const std::string&, const std::string&)>& line) {
  std::string text;
  for (int at = 1; at <= count; ++at) text += line(std::to_string(at), std::to_string(at - 1));
  return text;
}

/// Its one assertion has 2^60 different subterms.
std::string doubling_definitions() {
  const auto definition = [](const std::string& own, const std::string& last) {
    return "(define-fun g" + own + " ((x Int)) Int (g" + last + " (g" + last + " x)))";
  };
  return "(declare-fun g0 (Int) Int)" + chain(60, definition) + "(assert (= (g60 0) 1)) (check-sat) (check-sat)";
}

std::string squared(const std::string& square, const std::string& atom, int times = 40) {
  const auto binding = [&](const std::string&, const std::string&) { return "(let ((a " + square + "))"; };
  return "(assert (let ((a 2.0))" + chain(times, binding) + atom + std::string(times + 2, ')') + "(check-sat)";
}

}  // namespace

TEST_CASE("inputs and certificates give the same answers however they are saved") {
  struct Sample {
    std::string problem;
    std::string evidence;
    std::string answers;
    std::string verdicts;
  };
  const std::string cnf = "c caf\xE9\np cnf 1 2\n1 0\nc\n-1 0\n";
  const Scratch folder;
  for (const Sample& sample : std::vector<Sample>{
           {"; caf\xE9\n(declare-const |\xE9| Bool) ; one\n(define-const p Bool |\xE9|)\n(assert p)\n(check-sat)\n",
            "probant-certificate v1\nmodel ; caf\xE9\nt1 call p ()\ntrue (t1)\nsat\nend\n", "0 sat\n", "sat"},
           {cnf, "probant-certificate v1\nc3 rup () (c1 c2)\nunsat c3\nend\n", "20 s UNSATISFIABLE\n", "unsat"},
           {cnf, "c caf\xE9\n3 0 1 2 0\n", "20 s UNSATISFIABLE\n", "unsat"},
           {"p cnf 1 1\n1 0\n", "c\ns SATISFIABLE\nv 1 0\n", "10 s SATISFIABLE\nv 1 0\n", "sat"},
       }) {
    const std::vector<std::string> problems = saved_forms(sample.problem);
    for (std::size_t form = 0; form < problems.size(); ++form) {
      INFO(sample.evidence << " in form " << form);
      folder.write("problem", problems[form]);
      folder.write("evidence", saved_forms(sample.evidence)[form]);
      CHECK(outcome(shell(folder, "probant problem")) == sample.answers);
      CHECK(outcome(shell(folder, "cat problem | probant")) == sample.answers);
      CHECK(outcome(shell(folder, "probant-check problem evidence")) == "0 verified " + sample.verdicts + "\n");
    }
  }
}

TEST_CASE("a file may have any name") {
  const Scratch folder;
  for (const std::string name : {"A.SMT2", "a b.smt2", "-a.smt2", "--help", "a;$x", "caf\xE9", "a.txt"}) {
    INFO(name);
    folder.write(name, "(assert false) (check-sat)");
    CHECK(outcome(shell(folder, "probant --proof='-p q' -- '" + name + "' && probant-check -- '" + name +
                                    "' '-p q'")) == "0 unsat\nverified unsat\n");
  }
}

TEST_CASE("what cannot be read for sure is refused with its cause") {
  const Scratch folder;
  const auto says = [&](const std::string& command, const std::string& cause) {
    const Run result = shell(folder, command);
    INFO(command << ": " << outcome(result));
    CHECK((result.code == 1 || result.code == 2));
    CHECK(contains(result.out + result.err, cause));
  };
  folder.write("bare.smt2", in_utf16("(check-sat)", false).substr(2));
  says("probant bare.smt2", "UTF-16 without a byte-order mark");
  folder.write("wide.smt2", in_utf16("(check-sat)", false));
  says("cat wide.smt2 | probant-check - wide.smt2", "only a regular file may be compressed or in UTF-16");
  folder.write("short.cnf", "p cnf 1 2\n1 0\n");
  says("probant short.cnf", "the header says 2 clauses, but there are 1");
  says("probant-check short.cnf short.cnf", "fewer clauses than the header says");
}

TEST_CASE("a dialogue's answer is withheld unless both programs skip the same commands") {
  const Scratch folder;
  fs::copy_file(program("probant"), folder.path("probant"));
  const auto with_checker_that_says = [&](const std::string& lines, const std::string& dialogue) {
    const std::string mock = "#!/bin/sh\nprintf '" + lines + "verified sat\\n'; exec cat > /dev/null";
    fs::permissions(folder.write("probant-check", mock), fs::perms::owner_all);
    return run({folder.path("probant")}, dialogue + "(check-sat)");
  };
  CHECK(outcome(with_checker_that_says("skipped 2:2: too deep\\n", "\n (assert true)")) ==
        "3 unknown\nprobant: unknown: the checker refused the command at 2:2: too deep\n");
  for (const std::string command : {"(assert lost)", "(pop 1)", "(set-option :global-declarations 1)"}) {
    INFO(command);
    CHECK(contains(with_checker_that_says("", command).err, "the checker accepted the command at 1:1"));
    CHECK(with_checker_that_says("skipped 1:1: why\\n", command).out.ends_with("\nsat\n"));
  }
  CHECK(with_checker_that_says("", "(get-model) (set-option :verbosity high)").out.ends_with("\nsat\n"));

  const Run real = run({program("probant")},
                       "\xEF\xBB\xBF) stray (set-option :produce-unsat-cores true) (echo \"a\nb\") (pop 1) \xC3\xA9\r\n"
                       "(check-sat) (assert (! false :named |a\\0A\n;b|)) (assert lost) (check-sat) (get-unsat-core)");
  CHECK(contains(real.out, ")\nsat\n(error"));
  CHECK(real.out.ends_with(")\nunsat\n(|a\\0A\n;b|)\n"));
}

TEST_CASE("a full disk, a closed pipe or a killed checker gives no answer and leaves no broken file") {
  const Scratch folder;
  const std::string input = " '" + kKept + "symmetry.smt2'";
  folder.write("kept", "old");
  const Run full = shell(folder, "ulimit -f 1; probant --proof kept --proof-format text" + input);
  CHECK((full.code == 2 && full.out.empty() && contains(full.err, "cannot write")));
  CHECK(read_file(folder.path("kept")) == "old");

  CHECK(shell(folder, "probant --no-check --proof kept" + input + " >&-").code == 2);
  CHECK(read_file(folder.path("kept")) == "old");

  // The reader of the pipe has gone before the input arrives.
  folder.write("script", "(assert false) (check-sat)");
  CHECK(shell(folder, "mkfifo in && (probant --proof new < in; echo $? > code) | (exec <&-; cat script > in)").code ==
        0);
  CHECK(read_file(folder.path("code")) == "2\n");
  CHECK(std::distance(fs::directory_iterator(folder.path("")), fs::directory_iterator()) == 4);

  fs::copy_file(program("probant"), folder.path("probant"));
  fs::permissions(folder.write("probant-check", "#!/bin/sh\nprintf 'verified uns'; kill -9 $$"), fs::perms::owner_all);
  const Run killed = shell(folder, "./probant --proof new" + input);
  CHECK((killed.code == 3 && killed.out == "unknown\n"));
  CHECK(!contains(shell(folder, "probant-check" + input + " new").out, "rejected"));
}

TEST_CASE("a temporary file that cannot be written is told by its folder") {
  const Scratch folder;
  REQUIRE(shell(folder, "mkdir scratch && probant generate cnf --answer unsat --size 150 -o p.cnf").code == 0);
  for (const std::string command : {"probant gate p.cnf --out evidence", "gzip -c p.cnf | probant"}) {
    const Run result = shell(folder, "ulimit -f 1; export TMPDIR=scratch; " + command);
    INFO(command << ": " << outcome(result));
    CHECK(contains(outcome(result), "cannot write a temporary file in scratch: File too large"));
  }
}

#ifndef PROBANT_SANITIZED  // the sanitizers need more address space than any limit leaves

TEST_CASE("past a limit both programs refuse, in little memory") {
  const Scratch folder;
  folder.write("evidence", "probant-certificate v1 model sat end");
  const auto variable = [](const std::string& own, const std::string&) { return "(x" + own + " Bool)"; };
  for (const auto& [problem, cause] : std::vector<std::pair<std::string, std::string>>{
           {"(declare-const x (_ BitVec 16777217))", "bit-vector must have from 1 to"},
           {"(assert (= #b0 ((_ repeat 99999999999999999999) #b0)))", "bit-vector must have from 1 to"},
           {"(assert (< 0 " + std::string(4000001, '1') + "))", "more than 4000000 digits"},
           {squared("(/ a (/ 1 a))", "(< a 0)"), "more than 2^25 bits"},
           {"(assert (forall (" + chain(65536, variable) + ") true))", "more than 65535 variables"},
           {"(declare-sort U 4294967295)", "arity is too large"},
           {"p cnf 268435456 1\n1 0\n", "268435455"},
           {"p cnf 1 2147483647\n1 0\n", "header says"},
       }) {
    folder.write("problem", problem);
    for (const std::string command : {"probant problem", "probant-check problem evidence"}) {
      const Run result = shell(folder, "ulimit -v 150000; " + command);
      INFO(command << ": " << outcome(result));
      CHECK((result.code == 1 && contains(result.out + result.err, cause)));
    }
  }
}

TEST_CASE("a huge size that is only claimed takes no memory") {
  const Scratch folder;
  for (const std::string problem : {"p cnf 268435455 2\n268435455 0 -268435455 0\n",
                                    "(declare-const x (_ BitVec 16777216)) (assert (distinct x x)) (check-sat)",
                                    "(declare-sort U 4294967294) (push 1000000000000) (assert false) (check-sat)"}) {
    folder.write("problem", problem);
    const Run result = shell(folder, "ulimit -v 100000; probant --expect unsat problem");
    INFO(problem << ": " << outcome(result));
    CHECK(result.code == 0);
  }
}

TEST_CASE("a small script that explodes ends in unknown") {
  const Scratch folder;
  const auto answers = [&](const std::string& script, const std::string& flags, const std::string& kilobytes) {
    folder.write("problem", script + "(get-info :reason-unknown)");
    return shell(folder, "ulimit -v " + kilobytes + "; probant --no-check " + flags + " problem").out;
  };
  const std::string memout = "unknown\n(:reason-unknown memout)\n";
  CHECK(answers(doubling_definitions(), "", "100000") == "unknown\n" + memout);
  CHECK(answers(doubling_definitions(), "--memory 10", "unlimited; ulimit -t 20") == "unknown\n" + memout);
  CHECK(answers(doubling_definitions(), "--timeout 0.01", "4000000") ==
        "unknown\nunknown\n(:reason-unknown timeout)\n");
  CHECK(answers(squared("(* a a)", "(< a 0)"), "", "200000") == memout);
  const auto pair = [](const std::string& own, const std::string& last) {
    return "(define-sort S" + own + " () (P S" + last + " S" + last + "))";
  };
  const std::string sorts = "(declare-sort P 2) (declare-sort S0 0)" + chain(60, pair) + "(declare-const a S60)";
  CHECK(contains(answers(sorts + "(assert (not a))", "", "200000"), "a sort is longer than 2^24 bytes"));
}

TEST_CASE("when GMP runs out of memory, the solver draws on a reserve and says unknown") {
  const Scratch folder;
  const auto bound = [](const std::string& own, const std::string&) { return "(< x (+ a " + own + "))"; };
  folder.write("problem",
               "(declare-const x Real) (check-sat)" + squared("(* a a)", "(and " + chain(2000, bound) + ")", 20));
  for (const std::string limit : {"-v 30000", "-v 70000", "-d 50000"}) {
    CHECK(outcome(shell(folder, "ulimit " + limit + "; probant --proof kept problem && ls -A")) ==
          "0 sat\nunknown\nproblem\nprobant: unknown: memout\n");
  }
}

TEST_CASE("when one product needs more than the reserve, both programs end cleanly") {
  const Scratch folder;
  // No number passes the limit on its size, and together they fit in no memory that is tried.
  const auto bound = [](const std::string& own, const std::string&) { return "(< x (* a (+ a " + own + ")))"; };
  folder.write("problem",
               "(declare-const x Real) (check-sat)" + squared("(* a a)", "(and " + chain(100, bound) + ")", 23));
  folder.write("kept", "old");
  int early_ends = 0;
  int early_ends_of_workers = 0;
  for (int kilobytes = 20000; kilobytes <= 44000; kilobytes += 1000) {
    const std::string ending =
        outcome(shell(folder, "ulimit -v " + std::to_string(kilobytes) + "; probant --no-check --proof kept problem"));
    INFO(kilobytes << ": " << ending);
    const bool is_early = ending == "1 sat\nprobant: out of memory\n";
    early_ends += is_early ? 1 : 0;
    CHECK((is_early || ending == "0 sat\nunknown\nprobant: unknown: memout\n"));
    CHECK(shell(folder, "ls -A; cat kept").out == "kept\nproblem\nold");
    const std::string gate = shell(folder, "ulimit -v " + std::to_string(kilobytes) + "; probant gate problem").out;
    const bool worker_ends_early = contains(gate, "problem: unknown: memout");
    early_ends_of_workers += worker_ends_early ? 1 : 0;
    CHECK((worker_ends_early || contains(gate, "problem: unknown: 1 of 2 queries, the last memout")));
  }
  CHECK(early_ends > 0);
  CHECK(early_ends_of_workers > 0);

  folder.write("problem", "(check-sat)" + squared("(/ a (/ 1 a))", "(< a 0)"));
  folder.write("evidence", "probant-certificate v1 model sat model sat end");
  const std::string check = "ulimit -v 16000; probant-check problem evidence";
  CHECK(outcome(shell(folder, check)) == "1 verified sat\nrejected: out of memory\n");
  CHECK(outcome(shell(folder, check + " >/dev/full")) == "2 probant-check: cannot write the verdicts\n");
}

#endif

}  // namespace probant::test
