// `probant models`, as a user runs it.
#include <filesystem>

#include "tests/support/catch.hpp"
#include "tests/support/programs.hpp"

namespace probant::test {

namespace {

std::string example(const std::string& name) { return PROBANT_SOURCE_DIR "/examples/models/" + name; }

Run models(std::vector<std::string> words, const std::string& input = "") {
  words.insert(words.begin(), {program("probant"), "models"});
  return run(words, input);
}

constexpr const char* kSwap =
    "(declare-sort U 0)(declare-datatype E ((red) (green)))(declare-fun f (U) U)(declare-const c E)\n"
    "(declare-fun |p\"| (U U Bool) Bool)\n"
    "(assert (forall ((x U) (y U) (b Bool)) (and (distinct (f x) x) (= (|p\"| x y b) (and b (= x y))))))\n"
    "(check-sat-assuming ((= c green)))(get-model)(exit)";

}  // namespace

TEST_CASE("models counts the examples") {
  CHECK(models({example("groups.p"), "--size", "8", "--all", "--count"}).out == "5\n");
  CHECK(models({example("groups.p"), "--size", "1..8", "--all", "--count", "--jobs", "3"}).out == "14\n");
  CHECK(models({example("groups.p"), "--size", "6..", "--all", "--count"}).out == "2\n");
  CHECK(models({example("groups.p"), "--size", "4..8", "--count"}).out == "1\n");
  CHECK(models({example("planes.smt2"), "--size", "Point=7,Line=7", "--all", "--count"}).out == "1\n");
  CHECK(models({example("planes.smt2"), "--size", "6", "--size", "Line=1..7", "--count"}).out == "0\n");
  const Run pentagon = models({example("modular.p")});
  CHECK(contains(pentagon.out, "size 4: no model (not certified)\nmodel 1, size 5\n"));
  CHECK(pentagon.out.ends_with("size 5: 1 model, verified\n"));
  CHECK(pentagon.err.empty());
}

TEST_CASE("models prints tables, SMT-LIB and JSON") {
  CHECK(models({"-", "--size", "2", "--all"}, kSwap).out ==
        "model 1, size 2\n\n  c = green\n\n  f | 0 1\n  --+----\n    | 1 0\n"
        "\n  p\"(0,_,_) | F T\n  ----------+----\n          0 | F T\n          1 | F F\n"
        "\n  p\"(1,_,_) | F T\n  ----------+----\n          0 | F F\n          1 | F T\n"
        "\nsize 2: 1 model, verified; no other up to isomorphism (not certified)\n");
  CHECK(models({"-", "--output-format", "json", "--no-check"}, kSwap).out ==
        R"({"sizes":{"U":1},"models":0,"exhaustive":true,"certified":false})"
        "\n"
        R"({"model":1,"sizes":{"U":2},"verified":false,"tables":{"f":[1,0],"c":"green",)"
        R"("p\"":[[[false,true],[false,false]],[[false,false],[false,true]]]}})"
        "\n"
        R"({"sizes":{"U":2},"models":1,"exhaustive":false,"certified":false})"
        "\n");
  CHECK(contains(models({"-", "--output-format", "json"}, "(declare-const |caf\xE9| Bool)").out, R"("caf\\xe9":)"));
  const std::string smtlib = models({"-", "--size", "2", "--output-format", "smtlib"}, kSwap).out;
  CHECK(smtlib.starts_with("; model 1, size 2\n(\n"));
  CHECK(contains(smtlib, "(define-fun f ((x!0 U)) U (ite (= x!0 (as @0 U)) (as @1 U) (as @0 U)))"));
  CHECK(contains(smtlib, "(define-fun c () E green)"));
}

TEST_CASE("models certifies on request that a size has no model, and keeps certificates") {
  CHECK(contains(models({example("modular.p"), "--certify"}).out, "size 4: no model (certified)\nmodel 1, size 5\n"));
  const Run talkative =
      models({"-", "--certify", "--count"}, "(set-option :regular-output-channel \"stdout\")(get-model)(assert false)");
  CHECK(talkative.out + talkative.err == "0\n");
  const Scratch scratch;
  for (const auto& [size, verdict] : {std::pair("3", "verified unsat\n"), {"5", "verified sat\n"}}) {
    CHECK(models({example("modular.p"), "--size", size, "--proof", scratch.path("proof")}).code == 0);
    run({program("probant"), "convert", example("modular.p"), "--size", size, "-o", scratch.path("sized.smt2")});
    CHECK(run({program("probant-check"), scratch.path("sized.smt2"), scratch.path("proof")}).out == verdict);
  }
}

TEST_CASE("models prints nothing that the checker has not verified") {
  const Scratch scratch;
  std::filesystem::copy_file(program("probant"), scratch.path("probant"));
  const auto expect_failure = [&](const std::string& cause) {
    const Run counted =
        run({scratch.path("probant"), "models", example("groups.p"), "--size", "4", "--all", "--count"});
    CHECK(counted.out == "unknown\n");
    CHECK(counted.code == 3);
    CHECK(contains(counted.err, cause));
    CHECK(run({scratch.path("probant"), "models", example("groups.p")}).out.starts_with("size 1: unknown"));
  };
  expect_failure("the checker is missing");
  for (const std::string reply : {"rejected: no", "unverified"}) {
    std::filesystem::permissions(scratch.write("probant-check", "#!/bin/sh\necho '" + reply + "'\n"),
                                 std::filesystem::perms::owner_all);
    expect_failure("the checker");
  }
}

TEST_CASE("models answers unknown at a limit") {
  const Run limited = models({example("groups.p"), "--size", "32", "--all", "--count", "--steps", "500"});
  CHECK(limited.out == "unknown\n");
  CHECK(limited.err == "probant: unknown: resourceout\n");
  CHECK(limited.code == 0);
  CHECK(models({example("groups.p"), "--size", "60000"}).out == "size 60000: unknown (too large)\n");
}

TEST_CASE("limits reach the reading, clause form and tables of models") {
  const std::string faulty = std::string(4 << 20, ' ') + "(assert p)";
  CHECK(models({"-", "--timeout", "1e-9"}, faulty).out == "unknown (timeout)\n");
  CHECK(models({"-", "--memory", "1", "--output-format", "json"}, faulty).out ==
        R"({"sizes":{},"models":0,"exhaustive":false,"certified":false,"unknown":"memout"})"
        "\n");
  CHECK(models({"-", "--steps", "1"}, faulty).code == 1);

#ifndef PROBANT_SANITIZED
  const auto within_200_megabytes = [](const std::string& flags, const std::string& script) {
    return run({"sh", "-c", "ulimit -v 200000; exec \"$0\" models - --stats " + flags, program("probant")}, script);
  };
  const auto peak_megabytes = [](const Run& ended) {
    const std::string name = "solver.peak-kilobytes";
    return std::stoi(ended.err.substr(ended.err.find(name) + name.size())) / 1024;
  };
  std::string pairs = "(declare-sort U 0)";
  std::string constants;
  for (int i = 0; i < 3000; ++i) {
    constants += " c" + std::to_string(i);
    pairs += "(declare-const c" + std::to_string(i) + " U)";
  }
  const Run clausified = within_200_megabytes("--memory 10", pairs + "(assert (distinct" + constants + "))");
  CHECK(clausified.out == "unknown (memout)\n");
  CHECK(peak_megabytes(clausified) < 60);
  const std::string wide = "(declare-sort U 0)(declare-fun f (U U U U) U)";
  const Run laid_out = within_200_megabytes("--size 60 --memory 10", wide);
  CHECK(laid_out.out == "size 60: unknown (memout)\n");
  CHECK(peak_megabytes(laid_out) < 60);
  CHECK(within_200_megabytes("--size 60", wide).out == laid_out.out);
#endif
}

TEST_CASE("models refuses what it cannot answer") {
  const auto expect_error = [](const Run& refused, int code, const std::string& cause) {
    CHECK(refused.code == code);
    CHECK(refused.out.empty());
    INFO(refused.err);
    CHECK(contains(refused.err, cause));
  };
  expect_error(models({"-"}, "(declare-sort U 0)\n(declare-fun f (U) Int)"), 1, "stdin:2:1: finite models need");
  expect_error(models({"-"}, "(assert true)\n (assert (< 1 2))"), 1, "stdin:2:2: finite models need");
  expect_error(models({"-"}, "(check-sat)(assert false)"), 1, "stdin:1:13:");
  expect_error(models({"-"}, "(push 1)"), 1, "without scopes");
  expect_error(models({"-"}, "(assert p)"), 1, "stdin:1:9:");
  for (const std::string size : {"0", "3..2", "x", "2,", "70000"}) {
    expect_error(models({example("groups.p"), "--size", size}), 2, "--size takes");
  }
  expect_error(models({example("planes.smt2"), "--size", "Plane=2"}), 2, "'Plane'");
  expect_error(models({example("groups.p"), "--size", "2..3", "--proof", "/dev/null"}), 2, "one size");
  const Scratch scratch;
  const std::string input = scratch.write("input.smt2", kSwap);
  expect_error(models({input, "--size", "2", "--proof", input}), 2, "overwrite");
}

}  // namespace probant::test
