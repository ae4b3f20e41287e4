// The checker reads all of a compressed file or refuses it, and ends DIMACS where DOS does.
#include "tests/support/saved_files.hpp"

#include "tests/checker/harness.hpp"
#include "tests/support/catch.hpp"

namespace probant::test {

TEST_CASE("no stream of a compressed input is dropped", "[OR-14]") {
  const std::string models = certificate("model, sat, model, sat");
  for (const SavedFile& file : files_of_two_streams("(check-sat)", "(check-sat)")) {
    INFO(file.what);
    if (file.is_whole) {
      expect_outcome(check(file.bytes, models), kSat + kSat);
      continue;
    }
    // This certificate would fit what is left.
    const Run result = check(file.bytes, certificate("model, sat"));
    expect_code(result, 2);
    CHECK(result.out.empty());
    CHECK(contains(result.err, "cannot decode"));
  }
}

TEST_CASE("no stream of a compressed formula or proof is dropped", "[OR-14]") {
  const std::string formula = "p cnf 1 2\n1 0 -1 0\n";
  const std::string proof = "3 0 1 2 0\n";
  for (const SavedFile& file : files_of_two_streams(formula + "%\n", "0\n")) {
    INFO(file.what);
    expect_code(check(file.bytes, proof), file.is_whole ? 0 : 2);
  }
  for (const SavedFile& file : files_of_two_streams(proof, "c the end\n")) {
    INFO(file.what);
    expect_code(check(formula, file.bytes), file.is_whole ? 0 : 2);
  }
}

TEST_CASE("only the magic numbers of skippable frames call for zstd") {
  const std::string model = certificate("model, sat");
  for (const char* start : {"O*M\x18", "`*M\x18", "P*M\x19"}) {
    const Run result = check(start + std::string(4, '\0') + packed_by("zstd", "(check-sat)"), model);
    CHECK((result.code == 1 && result.out.starts_with("rejected")));
  }
}

TEST_CASE("what the checker inherits does not change how a file is decoded") {
  const Scratch scratch;
  const std::string model = scratch.write("certificate", certificate("model, sat"));
  const auto code = [&](const char* setting, const std::string& bytes) {
    return run({"env", setting, checker(), scratch.write("input", bytes), model}).code;
  };
  const std::string bzip2 = packed_by("bzip2", "(check-sat)");
  const std::string xz = packed_by("xz", "(check-sat)");
  for (const char* setting : {"BZIP=-q", "BZIP2=-q", "BZIP2=-v", "--ignore-signal=CHLD"}) {
    INFO(setting);
    CHECK(code(setting, bzip2) == 0);
    CHECK(code(setting, bzip2 + "rubbish") == 2);
  }
  for (const char* setting : {"XZ_OPT=--single-stream", "XZ_DEFAULTS=--single-stream"}) {
    CHECK(code(setting, xz + "rubbish") == 2);
  }
  CHECK(code("GZIP=--no-such-flag", packed_by("gzip", "(check-sat)")) == 0);
}

TEST_CASE("the checker ends DIMACS at Ctrl-Z, but no clause", "[OR-27]") {
  for (const SavedFile& file : files_with_ctrl_z()) {
    INFO(file.what);
    expect_outcome(check(file.bytes, "3 0 1 2 0\n"), file.is_whole ? kUnsat : "!");
  }
  expect_outcome(check("p cnf 2 1\n1 \x1A 2 0", "s SATISFIABLE\nv 1 0"), "!(Ctrl-Z) stands inside a clause");
  expect_outcome(check("p cnf 1 2\n1 0\x1A-1 0", "s SATISFIABLE\nv 1 0"), "!fewer clauses than the header says");
  expect_outcome(check("p cnf 1 1\n1 0\x19", "s SATISFIABLE\nv 1 0"), "!expected white space");
}

}  // namespace probant::test
