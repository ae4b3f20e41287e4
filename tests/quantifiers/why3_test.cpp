// Why3 itself, with the driver and the configuration of the build tree.
#include <filesystem>

#include "tests/support/catch.hpp"
#include "tests/support/programs.hpp"

namespace probant::test {
namespace {

/// Steps are the only limit: time varies, and a sanitizer cannot start under a limit on address space.
Run prove(const Scratch& scratch, const std::string& source) {
  const std::string configuration = PROBANT_BIN_DIR "/../why3/probant.conf";
  return run({"env", "PROBANT_CERTIFICATES=" + scratch.path("kept"), "why3", "prove", "--extra-config", configuration,
              "-P", "probant", "-a", "split_vc", "--stepslimit=50000", "--timelimit=0", "--memlimit=0",
              scratch.write("search.mlw", source)});
}

TEST_CASE("Why3 proves the example and keeps its certificates, and does not prove a wrong variant") {
  std::string source = read_file(PROBANT_SOURCE_DIR "/examples/why3/search.mlw");
  const Scratch scratch;
  const Run right = prove(scratch, source);
  INFO(right.out << right.err);
  REQUIRE(right.code == 0);
  int kept = 0;
  for (const auto& entry : std::filesystem::directory_iterator(scratch.path("kept"))) {
    if (entry.path().extension() != ".smt2") continue;
    const std::string proof = std::filesystem::path(entry.path()).replace_extension(".proof");
    CHECK(run({program("probant-check"), entry.path(), proof}).out == "verified unsat\n");
    ++kept;
  }
  CHECK(kept >= 10);

  const Run wrong = prove(scratch, source.replace(source.find(">= a[best]"), 2, ">"));
  INFO(wrong.out << wrong.err);
  CHECK(wrong.code != 0);
  CHECK(contains(wrong.out, "Step limit exceeded"));
}

}  // namespace
}  // namespace probant::test
