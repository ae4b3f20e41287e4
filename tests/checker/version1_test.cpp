// The promise of proofs/FORMAT.md: certificates of format version 1 stay valid.
//
// Each input in version1/ has a certificate in both encodings, and the verdicts on it. Once the version is released,
// none of these files may change.
#include <filesystem>
#include <set>

#include "proofs/reader.hpp"
#include "tests/checker/harness.hpp"
#include "tests/support/catch.hpp"

namespace probant::test {
namespace {

std::set<std::filesystem::path> kept_inputs() {
  std::set<std::filesystem::path> inputs;
  for (const auto& entry : std::filesystem::directory_iterator(PROBANT_SOURCE_DIR "/tests/checker/version1")) {
    if (entry.path().extension() == ".smt2" || entry.path().extension() == ".cnf") inputs.insert(entry.path());
  }
  return inputs;
}

std::string beside(std::filesystem::path input, const std::string& extension) {
  return read_file(input.replace_extension(extension));
}

TEST_CASE("the kept certificates of version 1 give their verdicts", "[OR-4]") {
  for (const std::filesystem::path& input : kept_inputs()) {
    for (const std::string encoding : {".binary", ".text"}) {
      INFO(input << encoding);
      expect_outcome(check(read_file(input), beside(input, encoding), {"--cores"}), beside(input, ".verdicts"));
    }
  }
}

TEST_CASE("the kept certificates have every step and every coded operator, in both encodings") {
  std::set<int> tags;
  std::set<std::string> operators;
  for (const std::filesystem::path& input : kept_inputs()) {
    const std::string binary = beside(input, ".binary");
    std::string text(proof::kTextHeader);
    proof::Reader reader(binary);
    REQUIRE(reader.binary());
    while (const proof::Step* step = reader.next()) {
      proof::append_text(text, *step);
      tags.insert(static_cast<int>(step->tag()));
      if (step->tag() == proof::Tag::Apply) operators.insert(step->fields[0].text);
    }
    CHECK(text == beside(input, ".text"));
  }
  for (const std::string_view name : proof::coded_operators().subspan(1)) {
    INFO(name);
    CHECK(operators.contains(std::string(name)));
  }
  // The checker itself says which steps there are. 13 is no tag, but a prefix.
  for (int tag = 0; tag < 128; ++tag) {
    INFO(tag);
    if (tags.contains(tag) || tag == 13) continue;
    expect_outcome(check("(check-sat)", "\x89PBC\x01" + std::string(1, static_cast<char>(tag))), "!unknown tag");
  }
}

}  // namespace
}  // namespace probant::test
