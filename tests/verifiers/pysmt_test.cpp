// pySMT, with probant as a generic solver. The case is hidden; `./dev verifiers` installs it.
#include "tests/support/catch.hpp"
#include "tests/support/evidence.hpp"

namespace probant::test {
namespace {

TEST_CASE("pySMT gets answers and values, and leaves whole evidence although it kills its solver", "[.verifiers]") {
  const Scratch scratch;
  const Run result = run({"env", "PROBANT_CERTIFICATES=" + scratch.path("kept"), "python3",
                          std::string(PROBANT_SOURCE_DIR) + "/examples/pysmt/coins.py", program("probant")});
  INFO(result.err);
  CHECK(result.out == "23 cannot be paid\n24 = 2 * 5 + 2 * 7\n");
  CHECK(recheck(scratch.path("kept")).at("dialogue-1") == "verified unsat\nverified sat\n");
}

}  // namespace
}  // namespace probant::test
