// The runner of the qualification kit, on a kit of one case and a mock of the checker. `./dev kit` runs the real ones.
#include <filesystem>

#include "tests/support/catch.hpp"
#include "tests/support/programs.hpp"

namespace probant::test {
namespace {

TEST_CASE("the kit's runner fails on each kind of difference") {
  const Scratch kit;
  for (const char* folder : {"checker", "cases/OR-1/1"}) std::filesystem::create_directories(kit.path(folder));
  kit.write("checker/a.cpp", "");
  kit.write("run-tests.sh", read_file(PROBANT_SOURCE_DIR "/qualification/run-tests.sh"));
  kit.write("cases.txt", "OR-1 OR-1/1\n");
  kit.write("cases/OR-1/1/flags", "--cores\n");
  kit.write("cases/OR-1/1/code", "1\n");
  kit.write("cases/OR-1/1/reason", "a * b");
  kit.write("cases/OR-1/1/output", "rejected: --cores input certificate a * b\n");
  const std::string digest =
      run({"sh", "-c", "cd \"$0\"; sha256sum checker/a.cpp | sha256sum", kit.path("")}).out.substr(0, 64);
  const std::string mock = kit.write("mock", "#!/bin/sh\n[ \"$1\" = --version ] && echo source sha256 " + digest +
                                                 " && exit\necho \"rejected: $* a * b\"; exit 1\n");
  std::filesystem::permissions(mock, std::filesystem::perms::owner_all);
  const Run good = run({"sh", kit.path("run-tests.sh"), mock});
  CHECK((good.code == 0 && contains(good.out, "OR-1   passed, 1 of 1 cases") && contains(good.out, "Date:      20")));

  const auto [name, content] = GENERATE(table<std::string, std::string>({{"cases/OR-1/1/code", "0\n"},
                                                                         {"cases/OR-1/1/reason", "--* b"},
                                                                         {"cases/OR-1/1/output", "rejected: \n"},
                                                                         {"cases.txt", "OR-1 OR-1/1\nOR-2\n"},
                                                                         {"cases.txt", "OR-1 OR-1/1 OR-1/2\n"},
                                                                         {"cases.txt", ""},
                                                                         {"checker/a.cpp", "\n"}}));
  INFO(name + ": " + content);
  kit.write(name, content);
  const Run bad = run({"sh", kit.path("run-tests.sh"), mock});
  CHECK((bad.code == 1 && contains(bad.out, "Result: FAILED")));
}

}  // namespace
}  // namespace probant::test
