// Frama-C's WP, through Why3. These cases are hidden; `./dev verifiers` installs it.
#include "tests/support/catch.hpp"
#include "tests/support/evidence.hpp"

namespace probant::test {
namespace {

std::string prove(const Scratch& scratch, const std::string& file, const std::string& steps = "20000") {
  const std::string configuration = "WHY3CONFIG=" + scratch.path("why3.conf");
  run({"env", configuration, "why3", "config", "detect"});
  scratch.write("why3.conf", read_file(scratch.path("why3.conf")) + read_file(PROBANT_BIN_DIR "/../why3/probant.conf"));
  const Run proved = run({"env", configuration, std::string(PROBANT_SOURCE_DIR) + "/why3/probant-frama-c",
                          scratch.path("kept"), "-wp-rte", "-wp-steps", steps, "-wp-timeout", "300", file});
  INFO(proved.out << proved.err);
  REQUIRE(proved.code == 0);
  return proved.out;
}

TEST_CASE("Frama-C proves the example, and its evidence is checked again", "[.verifiers]") {
  const Scratch scratch;
  CHECK(contains(prove(scratch, PROBANT_SOURCE_DIR "/examples/frama-c/largest.c"), "13 / 13"));
  const auto verdicts = recheck(scratch.path("kept"));
  CHECK(verdicts.contains("typed_largest_ensures_is_largest"));
  for (const auto& [goal, verdict] : verdicts) CHECK(verdict == "verified unsat\n");
}

TEST_CASE("Frama-C proves a function that multiplies and divides by variables", "[.verifiers]") {
  const Scratch scratch;
  const std::string source = R"(
/*@ requires 0 <= part <= whole <= 4096 && whole != 0 && 0 <= total <= 65535;
    ensures within: 0 <= \result <= total; */
int share(int total, int part, int whole) { return part * total / whole; })";
  prove(scratch, scratch.write("share.c", source), "1000000");
  CHECK(recheck(scratch.path("kept")).at("typed_share_ensures_within") == "verified unsat\n");
}

TEST_CASE("each goal of Frama-C is kept under its own name, unless it fails", "[.verifiers]") {
  const Scratch scratch;
  const std::string source = R"(
/*@ requires 0 <= x <= y; ensures first: \result <= y + 7001; */ int one(int x, int y) { return x / 2; }
/*@ requires 0 <= x <= y; ensures wrong: \result >= y - 7002; */ int two(int x, int y) { return x / 2; }
/*@ requires 0 <= x <= y; ensures last: \result <= y + 7003; */ int three(int x, int y) { return x / 2; })";
  std::filesystem::create_directory(scratch.path("kept"));
  scratch.write("kept/typed_two_ensures_wrong.smt2", "; of an earlier run");
  prove(scratch, scratch.write("halves.c", source));
  CHECK(contains(read_file(scratch.path("kept/typed_one_ensures_first.smt2")), "7001"));
  CHECK(contains(read_file(scratch.path("kept/typed_three_ensures_last.smt2")), "7003"));
  CHECK_FALSE(recheck(scratch.path("kept")).contains("typed_two_ensures_wrong"));
}

}  // namespace
}  // namespace probant::test
