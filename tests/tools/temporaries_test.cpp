// Temporary files: how messages name them, and that a process which cannot unwind leaves none.
#include <cstdlib>
#include <filesystem>

#include "solver/api/output.hpp"
#include "solver/input/error.hpp"
#include "solver/tools/common/files.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/programs.hpp"

namespace probant::test {

TEST_CASE("an error about an unnamed file names its folder") {
  const char* chosen = std::getenv("TMPDIR");
  const std::string folder = chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
  const tools::UnnamedFile file;
  const auto failing = [](const std::string& suffix) {
    return [suffix](const std::string& path) { throw FileError("cannot write " + path + suffix, ENOSPC); };
  };
  CHECK_THROWS_WITH(file.use(failing("")), "cannot write a temporary file in " + folder + ": No space left on device");
  std::string own;
  file.use([&](const std::string& path) { own = path; });
  CHECK_THROWS_WITH(file.use(failing("0")), "cannot write " + own + "0: No space left on device");
}

TEST_CASE("temporary folders and unfinished files can be removed without unwinding, and nothing else is") {
  const Scratch scratch;
  const Descriptor others = tools::open_to_read(scratch.write(".probant-0-0.part", ""));
  const api::OutputFile unfinished(scratch.write("kept", "old"));
  const tools::TemporaryFolder folder(scratch.path(""));
  tools::write_atomically(folder.path() + "/inner", "");
  REQUIRE(tools::list_folder(scratch.path("")).size() == 4);
  tools::remove_temporaries();
  CHECK(tools::list_folder(scratch.path("")) == std::vector<std::string>{".probant-0-0.part", "kept"});
  CHECK(read_file(scratch.path("kept")) == "old");
}

}  // namespace probant::test
