// The command line: files, flags, exit codes, and what happens when something around the solver fails.
#include <csignal>
#include <filesystem>
#include <iterator>

#include "tests/cli/client.hpp"
#include "tests/support/catch.hpp"

namespace probant::test {

namespace {

namespace fs = std::filesystem;

constexpr const char* kSat = "(declare-const x Real)(assert (> x 1))(check-sat)\n";
constexpr const char* kUnsat = "(declare-const x Real)(assert (< 2 x 1))(check-sat)\n";

/// The exit code and all that was printed.
std::string outcome(const Run& run) { return std::to_string(run.code) + " " + run.out + run.err; }

std::string checked(const std::string& input, const std::string& certificate) {
  return outcome(run({program("probant-check"), input, certificate}));
}

/// In `script`, `"$0"` is the program.
Run shell(const std::string& script, Words arguments = {}) {
  arguments.insert(arguments.begin(), {"sh", "-c", script, program("probant")});
  return run(arguments);
}

std::ptrdiff_t file_count(const Scratch& scratch) {
  return std::distance(fs::directory_iterator(scratch.path("")), fs::directory_iterator());
}

}  // namespace

TEST_CASE("answers and exit codes follow each format") {
  const Scratch scratch;
  const std::string sat = scratch.write("a b.cnf", "p cnf 3 2\n1 0 -1 -2 0\n");
  const std::string unsat = scratch.write("bare", pigeon_cnf(4));
  CHECK(outcome(probant({sat})) == "10 s SATISFIABLE\nv 1 -2 -3 0\n");
  CHECK(outcome(probant({unsat, "--engine", "lookahead"})) == "20 s UNSATISFIABLE\n");
  CHECK(outcome(probant({}, "\nc from a pipe\n" + pigeon_cnf(3))) == "20 s UNSATISFIABLE\n");
  CHECK(outcome(probant({"--expect", "unsat", unsat})) == "0 s UNSATISFIABLE\n");
  CHECK(probant({"--expect", "unsat", sat}).code == 4);
  CHECK(lines(probant({scratch.write("far.cnf", "p cnf 9000 2\n9000 0 -9000 70 0")}).out).back().ends_with(" 9000 0"));
  CHECK(outcome(probant({scratch.write("sat", kSat)})) == "0 sat\n");
  CHECK(outcome(probant({"--expect=unsat", "-"}, kUnsat)) == "0 unsat\n");
  CHECK(outcome(shell("cat \"$1\" | \"$0\" /dev/stdin", {scratch.path("sat")})) == "0 sat\n");
  CHECK(outcome(probant({scratch.write("empty", "")})) == "0 ");
}

TEST_CASE("--expect wants every answer, verified") {
  CHECK(outcome(probant({"--expect", "sat"}, "")) == "4 probant: --expect is not met: there is no query\n");
  CHECK(probant({"--expect", "sat"}, std::string(kSat) + "(assert false)(check-sat)").code == 4);
  CHECK(probant({"--expect", "sat", "--no-check"}, kSat).code == 4);
  CHECK(probant({"--expect", "sat"}, std::string("(assert lost)") + kSat).code == 1);
}

TEST_CASE("a wrong call or a file that cannot be used gives 2") {
  const Scratch scratch;
  const std::string file = scratch.write("f.smt2", kSat);
  const std::vector<Words> calls = {
      {"--nonsense", file},
      {file, file},
      {file, "--timeout"},
      {"--stats=1", file},
      {"--stats=true", file},
      {"--proof=", scratch.path("p"), file},
      {"-x", file},
      {"-ii", file},
      {"--", "--version"},
      {"audit", file},
      {"--timeout", "-1", file},
      {"--steps", "1x", file},
      {"--solve-equalities", "2", file},
      {"--lang", "tptp"},
      {"--proof-format", "lrat", "--proof", scratch.path("p"), file},
      {"--proof", file, file},
      {"--proof", scratch.path("no/folder"), file},
      {scratch.path("absent")},
      {scratch.path("")},
  };
  for (const Words& call : calls) {
    const Run result = probant(call);
    INFO(call[0] << ": " << outcome(result));
    CHECK((result.code == 2 && result.out.empty() && result.err.starts_with("probant: ")));
  }
  CHECK(read_file(file) == kSat);
  CHECK(file_count(scratch) == 1);
  CHECK(probant({"--proof", "/dev/full", file}).code == 2);
  CHECK(shell("\"$0\" \"$1\" > /dev/full", {file}).code == 2);
}

TEST_CASE("a wrong call is told in words, and a value is taken as it is written") {
  const auto complaint = [](const Words& call) {
    const std::string text = probant(call).err;
    return text.substr(0, text.find('\n'));
  };
  CHECK(complaint({"--nonsense=1"}) == "probant: unknown flag --nonsense");
  CHECK(complaint({"gate", "--nonsense"}) == "probant: unknown flag --nonsense");
  CHECK(complaint({"a", "--", "-b"}) == "probant: one argument too many: -b");
  CHECK(complaint({"--timeout"}) == "probant: --timeout needs a value");
  CHECK(complaint({"--stats="}) == "probant: --stats takes no value");
  CHECK(complaint({"--timeout", "--stats"}) == "probant: --timeout takes a number of seconds, not '--stats'");
  CHECK(contains(complaint({"gate", "[a,b]"}), "[a,b]"));
}

TEST_CASE("help, version and statistics") {
  CHECK(contains(probant({"--help"}).out, "--solve-equalities"));
  CHECK(contains(probant({"audit", "-h"}).out, "Usage: probant audit [OPTIONS] PATH... --solver COMMAND\n"));
  CHECK(probant({"gate"}).err == "probant: PATH is required\nSee probant gate --help.\n");
  CHECK(probant({"-j2", "--expect", "sat", "--expect=unsat", "-e", "-x > 0 and x > 0"}).code == 0);
  CHECK(probant({"--version"}).out.starts_with("probant 0."));
  const Run result = probant({"--stats", "--solve-equalities=0", "-in", "-smt2", "--lang", "smt2", "-T:60"}, kUnsat);
  CHECK(result.out == "unsat\n");
  CHECK(contains(result.err, "answers.verified"));
}

TEST_CASE("a file stops at its first error") {
  const Scratch scratch;
  const std::string file = scratch.write("f.smt2", std::string(kSat) + "\r\n  (assert (> x y))(check-sat)");
  CHECK(outcome(probant({file})) == "1 sat\n(error \"" + file + ":3:16: unknown symbol 'y'\")\n");
  const std::string cnf = scratch.write("f.cnf", "p cnf 1 1\n2 0");
  CHECK(outcome(probant({"--proof", scratch.path("p"), cnf})).starts_with("1 probant: " + cnf + ":2:1: variable 2"));
  CHECK(file_count(scratch) == 2);
}

TEST_CASE("the kept certificate passes, and is the same with and without a checker") {
  const Scratch scratch;
  const std::string hard = pigeon_script(8);
  // Satisfiable, but only after a search whose steps are then dropped.
  std::string escape = pigeon_cnf(8);
  escape.replace(0, escape.find('\n') + 1, "p cnf 73 298\n-73 -1 0\n73 ");
  const std::vector<std::pair<std::string, Words>> cases = {
      {pigeon_script(5) + "(push)(assert pigeons)(check-sat)(pop)(check-sat)", {"binary", "text"}},
      {"(push)(reset)" + std::string(kSat), {"binary"}},
      {kUnsat + std::string("(reset-assertions)") + kSat, {"binary"}},
      {hard + "(declare-const e Bool)(assert (or e pigeons))(assert (not (and e v1)))(check-sat)", {"binary"}},
      {escape, {"binary", "text"}},
      {pigeon_cnf(5), {"binary", "text", "lrat"}},
  };
  for (const auto& [text, formats] : cases) {
    for (const std::string& format : formats) {
      INFO(format << " " << text.substr(0, 60));
      const std::string file = scratch.write("input", text);
      const Run with = probant({"--proof", scratch.path("with"), "--proof-format", format, file});
      const Run without = probant({"--no-check", "--proof", scratch.path("without"), "--proof-format", format, file});
      CHECK(outcome(with) == outcome(without));
      CHECK((read_file(scratch.path("with")) == read_file(scratch.path("without"))));
      CHECK(checked(file, scratch.path("with")).starts_with("0 verified"));
    }
  }
  CHECK(file_count(scratch) == 3);
}

TEST_CASE("a certificate may go to a device, a pipe or through a link") {
  const Scratch scratch;
  const std::string file = scratch.write("f", kUnsat);
  CHECK(outcome(probant({"--proof", "/dev/null", file})) == "0 unsat\n");
  CHECK(shell("\"$0\" --proof /dev/fd/3 \"$1\" 3>&1 >/dev/null | \"$0-check\" \"$1\" -", {file}).out ==
        "verified unsat\n");
  const std::string absurd = scratch.write("absurd", "(assert false)(check-sat)");
  for (const Words& words : {Words{"--proof", "/dev/stdout", absurd},
                             {"--proof", "-", absurd},
                             {"models", "--proof", "-", "--count", absurd}}) {
    const Run piped = probant(words);
    CHECK_FALSE(piped.err.empty());
    CHECK(run({program("probant-check"), absurd, "-"}, piped.out).out == "verified unsat\n");
  }
  fs::create_symlink(scratch.write("target", "old"), scratch.path("link"));
  probant({"--proof", scratch.path("link"), file});
  CHECK(checked(file, scratch.path("target")) == "0 verified unsat\n");
}

TEST_CASE("compressed and UTF-16 files are read") {
  const Scratch scratch;
  const std::string script = scratch.write("script", kUnsat);
  const std::string cnf = scratch.write("cnf", pigeon_cnf(3));
  for (const std::string encoder : {"gzip", "xz", "bzip2", "zstd", "iconv -tUTF-16"}) {
    INFO(encoder);
    const std::string command = encoder + " < \"$1\" > \"$1;x\" && \"$0\" \"$1;x\"";
    CHECK(outcome(shell(command, {script})) == "0 unsat\n");
    CHECK(outcome(shell(command, {cnf})) == "20 s UNSATISFIABLE\n");
  }
  const Run cut = shell("gzip < \"$1\" | head -c -4 > \"$1.gz\" && \"$0\" \"$1.gz\"", {script});
  CHECK((cut.code == 1 && cut.out.empty()));
}

TEST_CASE("no answer is printed unless the checker verifies it") {
  const Scratch scratch;
  const std::string copy = scratch.path("probant");
  fs::copy_file(program("probant"), copy);
  const std::string file = scratch.write("f.smt2", "(assert (! false :named a))(check-sat)(check-sat)");
  const std::string cnf = scratch.write("f.cnf", pigeon_cnf(14));
  const auto expect_failure = [&](const std::string& cause) {
    const Run result = run({copy, file});
    INFO(outcome(result));
    CHECK((result.code == 3 && result.out == "unknown\nunknown\n" && contains(result.err, cause)));
  };
  const auto mock = [&](const std::string& body) {
    fs::permissions(scratch.write("probant-check", "#!/bin/sh\n" + body), fs::perms::owner_all);
  };
  expect_failure("the checker is missing");
  mock("exit 0");
  expect_failure("the checker ended early");
  mock("echo 'rejected: step 7'");
  expect_failure("the checker refused the certificate: step 7");
  mock("echo 'verified sat'; exec cat > /dev/null");
  expect_failure("the checker says 'verified sat'");
  mock("printf 'verified unsat\\ncore: a b ;\\n'; exec cat > /dev/null");
  expect_failure("another core");
  mock("kill -9 $$");
  expect_failure("killed by signal 9");
  // The search must notice too, and not die of the closed pipe.
  CHECK(outcome(run({copy, cnf})).starts_with("3 s UNKNOWN\n"));
  mock("exec sleep 600");
  CHECK(run({copy, "--timeout", "0.05", file}).out == "unknown\nunknown\n");
}

TEST_CASE("limits give unknown with a reason") {
  const Scratch scratch;
  const std::string cnf = scratch.write("f.cnf", pigeon_cnf(16));
  CHECK(outcome(probant({"--timeout", "0.05", cnf})) == "0 s UNKNOWN\nprobant: unknown: timeout\n");
  CHECK(outcome(probant({"--memory", "1", cnf})) == "0 s UNKNOWN\nprobant: unknown: memout\n");
  CHECK(probant({"--steps", "99", "--proof", scratch.path("p"), cnf}).err == "probant: unknown: resourceout\n");
  CHECK(checked(cnf, scratch.path("p")).starts_with("1 unverified\n"));
}

#ifndef PROBANT_SANITIZED  // the sanitizers need more address space than any limit leaves
TEST_CASE("a lack of memory gives unknown, inside GMP too") {
  const Scratch scratch;
  const std::vector<std::string> scripts = {
      "(declare-fun f (Bool) Bool)(assert " + repeated("(f ", 2000000) + "true" + std::string(2000001, ')'),
      "(declare-const x Real)(assert (let ((a " + repeated("1234567890", 100000) + ")) (< x " +
          repeated("(let ((a (/ a 3))) (+ a ", 1000) + "a" + std::string(2003, ')'),
  };
  for (const std::string& script : scripts) {
    const std::string file = scratch.write("f", script + "(check-sat)(get-info :reason-unknown)(push)(check-sat)");
    const Run result = shell("ulimit -v 90000; \"$0\" --no-check --proof \"$1.p\" \"$1\"", {file});
    CHECK(result.out == "unknown\n(:reason-unknown memout)\nunknown\n");
    CHECK(result.code == 0);
    CHECK(file_count(scratch) == 1);
  }
}
#endif

TEST_CASE("a signal ends both programs and leaves no file") {
  const Scratch scratch;
  for (const int number : {SIGINT, SIGTERM}) {
    for (const std::string work : {"", "(assert pigeons)(check-sat)"}) {
      Client client({"--proof", scratch.path("p")});
      REQUIRE(client.ask(pigeon_script(16) + "(echo \"ready\")" + work) == "\"ready\"");
      client.signal(number);
      // The checker shares standard error, so the output ends only once it has gone too.
      for (std::string line; !(line = client.read_line()).empty();) CHECK(contains(line, "unknown"));
      CHECK(client.finish() == -number);
      CHECK(file_count(scratch) == 0);
    }
  }
}

TEST_CASE("a signal leaves no part of a proof that is being trimmed") {
  const Scratch scratch;
  Client client({"trim", "-", "-o", scratch.path("trimmed")});
  client.send(std::string(1 << 20, ' '));  // more than a pipe holds, so it is reading
  CHECK(file_count(scratch) == 1);
  client.signal(SIGINT);
  CHECK(client.finish() == -SIGINT);
  CHECK(file_count(scratch) == 0);
}

TEST_CASE("a file that is replaced keeps its permissions") {
  const Scratch scratch;
  const std::string proof = scratch.write("proof", "");
  for (const int mode : {0600, 0666}) {
    fs::permissions(proof, static_cast<fs::perms>(mode));
    CHECK(probant({"--proof", proof}, "(check-sat)").code == 0);
    CHECK(static_cast<int>(fs::status(proof).permissions()) == mode);
  }
}

TEST_CASE("terms nested a million deep pass through both programs") {
  constexpr int kDepth = 1000000;
  const std::string start = "(declare-sort U 0)(declare-fun f (U) U)(declare-const a U)(declare-const p Bool)";
  const std::string closing(kDepth, ')');
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"(assert (xor p " + repeated("(let ((p (not p)))", kDepth) + " p" + closing + "))", "unsat"},
      {"(assert " + repeated("(or p (and p ", kDepth / 2) + "p" + closing + ")", "sat"},
      {"(define-fun g ((b U)) U " + repeated("(f ", kDepth) + "b" + closing +
           ")(assert (= a (f a)))(assert (distinct a (g a)))",
       "unsat"},
  };
  const Scratch scratch;
  for (const auto& [assertions, answer] : cases) {
    CHECK(outcome(probant({scratch.write("f", std::string(start).append(assertions).append("(check-sat)"))})) ==
          "0 " + answer + "\n");
  }
}

}  // namespace probant::test
