// Why3 itself, with the driver and the configuration of the build tree.
#include <cctype>
#include <filesystem>
#include <regex>
#include <set>

#include "tests/support/catch.hpp"
#include "tests/support/programs.hpp"
#include "tests/why3/driver.hpp"

namespace probant::test {
namespace {

const std::string kConfiguration = PROBANT_BIN_DIR "/../why3/probant.conf";

/// Steps are the only limit: time varies, and a sanitizer cannot start under a limit on address space.
Run prove(const Scratch& scratch, const std::string& source) {
  return run({"env", "PROBANT_CERTIFICATES=" + scratch.path("kept"), "why3", "prove", "--extra-config", kConfiguration,
              "-P", "probant", "-a", "split_vc", "--stepslimit=50000", "--timelimit=0", "--memlimit=0",
              scratch.write("search.mlw", source)});
}

struct Verdict {
  std::string goal, result;
};

/// What Why3 says of each goal of the source, unsplit. With 0 steps there is no limit at all.
std::vector<Verdict> verdicts(const std::string& source, int steps, const std::string& configuration = kConfiguration) {
  const Scratch scratch;
  std::vector<std::string> command = {"why3",          "prove",        "--extra-config",
                                      configuration,   "-P",           "probant",
                                      "--timelimit=0", "--memlimit=0", scratch.write("goals.mlw", source)};
  if (steps > 0) command.push_back("--stepslimit=" + std::to_string(steps));
  const Run proved = run(command);
  INFO(proved.out << proved.err);
  const std::string out = std::regex_replace(proved.out, std::regex(R"(\s+)"), " ");
  const std::regex line(R"(Goal (\S+)\. Prover result is: (.*?) \(\d+\.\d+s)");
  std::vector<Verdict> found;
  for (std::sregex_iterator match(out.begin(), out.end(), line), end; match != end; ++match)
    found.push_back({(*match)[1], (*match)[2]});
  const std::regex goal(R"(\bgoal \w+:)");
  REQUIRE(std::ssize(found) == std::distance(std::sregex_iterator(source.begin(), source.end(), goal), {}));
  return found;
}

void check_valid(const std::string& source) {
  for (const Verdict& verdict : verdicts(source, 200000)) {
    INFO(verdict.goal);
    CHECK(verdict.result == "Valid");
  }
}

void check_open(const std::string& source) {
  for (const Verdict& verdict : verdicts(source, 10000)) {
    INFO(verdict.goal << ": " << verdict.result);
    CHECK((verdict.result.starts_with("Unknown") || verdict.result == "Step limit exceeded"));
  }
}

TEST_CASE("Why3 shows counterexamples, and says which are checked") {
  const auto with = [](const std::string& declarations) {
    const Scratch scratch;
    const Run result =
        run({"why3", "prove", "--extra-config", kConfiguration, "-P", "probant-ce", "--stepslimit=500000",
             "--timelimit=0", "--memlimit=0", scratch.write("wrong.mlw", "use int.Int\n" + declarations)});
    return std::regex_replace(result.out + result.err, std::regex(R"(\s+)"), " ");
  };
  CHECK(contains(with("let f (x: int) ensures { result > x } = x + 1"), "result is: Valid"));
  const std::string checked = with(R"(
    type box = Empty | Full int
    function sum int : int
    axiom steps: forall n. n >= 0 -> if n = 0 then sum n = 0 else sum n = n + sum (n - 1)
    let f (x: int) (b: box) requires { x >= 0 /\ b = Full x } ensures { sum x <> 36 } = ())");
  INFO(checked);
  CHECK(contains(checked, "result is: Invalid"));
  CHECK(contains(checked, " b = (Full 8) x = 8 "));
  const std::string candidate = with(R"(use array.Array
    let get (a: array int) (i: int) requires { 0 <= i <= length a = 7 } = a[i])");
  INFO(candidate);
  CHECK(contains(candidate, "Unknown (the model is not checked)"));
  CHECK(contains(candidate, " i = 7 "));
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

TEST_CASE("Why3 proves the example on bits") {
  const Run proved = prove(Scratch(), read_file(PROBANT_SOURCE_DIR "/examples/why3/bits.mlw"));
  INFO(proved.out << proved.err);
  CHECK(proved.code == 0);
}

TEST_CASE("theorems are proved") { check_valid(read_file(PROBANT_SOURCE_DIR "/tests/why3/theorems.mlw")); }

TEST_CASE("what Why3 leaves open stays unproved") { check_open(read_file(PROBANT_SOURCE_DIR "/tests/why3/open.mlw")); }

TEST_CASE("every width and converter of the library is mapped") {
  const Run data = run({"why3", "--print-datadir"});
  const std::string library = read_file(data.out.substr(0, data.out.find('\n')) + "/stdlib/bv.mlw");
  const std::regex name(R"(module BV(Converter_\d+_)?(\d+))");
  std::string source;
  for (std::sregex_iterator match(library.begin(), library.end(), name), end; match != end; ++match) {
    const std::string theory = "BV" + match->str(1) + match->str(2);
    const std::string claim = (*match)[1].matched
                                  ? "toSmall (toBig x) = x"
                                  : "rotate_left (lsl x 1) (size - 1) = bw_and x (lsr ones 1) /\\ bw_or x (0: t) = x";
    source +=
        "module " + theory + " use int.Int use bv." + theory + " goal " + theory + ": forall x. " + claim + " end\n";
  }
  REQUIRE(contains(source, "BVConverter_128_256"));
  check_valid(source);
}

TEST_CASE("a clone of a theory of bit-vectors or floats is refused beside the original") {
  const std::string source =
      "module A use bv.BV8 clone bv.BV8 as B with axiom . goal a: true end\n"
      "module B use bv.BVConverter_8_16 clone bv.BVConverter_8_16 as C with axiom . goal b: true end\n";
  for (const Verdict& verdict : verdicts(source, 1000)) CHECK(contains(verdict.result, "and its clone"));
  std::string floats;
  for (const std::string theory :
       {"RoundingMode", "Float32", "Float64", "FloatConverter", "Float32_BV_Converter", "Float64_BV_Converter"}) {
    floats += "module " + theory + " use ieee_float." + theory + " clone ieee_float." + theory +
              " as C with axiom . goal g: true end\n";
  }
  for (const Verdict& verdict : verdicts(floats, 1000)) CHECK(contains(verdict.result, "and its clone"));
}

TEST_CASE("no name of the user's hides one that a mapping needs") {
  std::string used = "declare_fun implies iff lambda const array bv2int ubv_to_int zero_extend divisible is";
  for (const Rule& rule : read_driver())
    if (rule.text.starts_with("syntax ") || rule.text.starts_with("prelude ")) used += " " + rule.quoted();
  const std::set<std::string> keywords = {"let", "forall", "not", "true", "false", "assert", "fun", "as", "_"};
  std::set<std::string> names;
  const std::regex word(R"([A-Za-z_]\w*)");
  for (std::sregex_iterator match(used.begin(), used.end(), word), end; match != end; ++match)
    if (!keywords.contains(match->str())) names.insert(match->str());

  // The names come first, so that they get no suffix; and the mappings are printed after them.
  std::string functions, constructors;
  for (const std::string& name : names) {
    if (std::isupper(name[0]) != 0) {
      constructors += " | " + name;
    } else {
      functions += "function " + name + " int int : int\n";
    }
  }
  const std::string source = "module Names\n" + functions + "type names =" + constructors + R"(
    use int.Int use int.Abs use int.ComputerDivision as C use real.RealInfix use real.FromInt use bool.Bool
    use map.Map use bv.BV8 use bv.BV16 as H use bv.BVConverter_8_16 as B
    goal arithmetic: C.div (-7) 2 = -3 /\ C.mod (-7) 2 = -1 /\ Abs.abs (-1) = 1 /\ from_int 1 /. 2.0 = 0.5
    goal maps: forall m: map int bool. get (set m 0 (xorb True False)) 0
    goal words: BV8.lsl one 3 = (8: t) /\ BV8.rotate_left one 9 = (2: t) /\ t'int (udiv ones (2: t)) = 127
    goal converters: B.toSmall (H.add (B.toBig one) H.one) = (2: t)
    end)";
  check_valid(source);

  // That covers the rules to come only if they keep to names that the printer renames.
  const Scratch scratch;
  const std::string driver = PROBANT_SOURCE_DIR "/why3/probant.drv";
  const std::string printed =
      run({"why3", "prove", "-D", driver, scratch.write("names.mlw", source), "-T", "Names", "-G", "maps"}).out;
  REQUIRE(contains(printed, "(declare-fun int2bv "));
  const std::size_t start = printed.find("(declare-datatypes ((names ");
  const std::string enumeration = printed.substr(start, printed.find("\n\n", start) - start);
  const std::regex unreachable(R"(\|[^|]*\||\w*!\w*|%\w+|\(_ (bv|\+zero)\S*|fp\.\w+|#b\S+)");
  for (const Rule& rule : read_driver()) {
    if (!rule.text.starts_with("syntax ")) continue;
    const std::string text = std::regex_replace(rule.quoted(), unreachable, "");
    for (std::sregex_iterator match(text.begin(), text.end(), word), end; match != end; ++match) {
      INFO(rule.text);
      CHECK_FALSE(contains(printed, "(declare-fun " + match->str() + " "));
      CHECK_FALSE(contains(enumeration, "(" + match->str() + ")"));
    }
  }
}

TEST_CASE("an unknown without a limit shows as such") {
  CHECK(verdicts("goal wrong: forall x y: int. x = y", 0)[0].result == "Unknown (incomplete)");
}

TEST_CASE("only a lone unsat is read as Valid") {
  const auto [output, result] = GENERATE(values<std::pair<std::string, std::string>>({
      {"unsat\nlast-query.steps 7\n", "Valid"},
      {"sat\nprobant: --expect is not met: an answer is not unsat\n", "Invalid"},
      {"unknown\n", "Unknown ()"},
      {"unknown\nprobant: unknown: interrupted\n", "Unknown (interrupted)"},
      {"unknown\nprobant: unknown: timeout\nlast-query.steps 7\n", "Timeout"},
      {"unknown\nprobant: unknown: memout\n", "Out of memory"},
      {"unknown\nprobant: unknown: resourceout\nprobant: --expect is not met\n", "Step limit exceeded"},
      {"(error \"bad\")\n", "Failure (bad)"},
      {"(error \"bad\")\nunsat\n", "Failure ((error \"bad\"))"},
      {"(error \"a\nunsat\nb\")\n", "Failure ((error \"a)"},
      {"unknown\n\nunsat\n", "Failure (unknown)"},
      {"unsat\n(error \"bad\")\n", "Failure ((error \"bad\"))"},
      {"unsat\nsat\n", "Failure (sat)"},
      {"unsat\nlast-query.steps 7\nprobant: rejected\n", "Failure (probant: rejected)"},
      {"probant: cannot read\n", "Failure (cannot read)"},
      {"unsatisfied\n", "High failure"},
  }));
  const Scratch scratch;
  const std::string configuration =
      "[prover]\nname = \"Mock\"\nversion = \"1\"\nshortcut = \"probant\"\n"
      "driver = \"" PROBANT_SOURCE_DIR "/why3/probant.drv\"\ncommand = \"cat '" +
      scratch.write("output", output) + "'\"\n";
  INFO(output);
  CHECK(verdicts("goal g: false", 0, scratch.write("mock.conf", configuration))[0].result == result);
}

}  // namespace
}  // namespace probant::test
