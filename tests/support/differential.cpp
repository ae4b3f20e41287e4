#include "tests/support/differential.hpp"

#include <cstdlib>
#include <exception>
#include <fstream>
#include <optional>
#include <sstream>

#include "tests/support/catch.hpp"
#include "tests/support/programs.hpp"

namespace probant::test {

namespace {

const char* const kFailurePath = PROBANT_BIN_DIR "/../failed.smt2";

std::vector<std::string> lines_of(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

/// A limit for the whole run would make z3 refuse the commands that follow a query which it gave up.
std::string with_limited_queries(std::string script) {
  const std::string limit = "(set-option :rlimit 2000000)";
  for (std::size_t at = script.find("(check-sat"); at != std::string::npos; at = script.find("(check-sat", at)) {
    script.insert(at, limit);
    at += limit.size();
    int depth = 0;
    do {
      depth += script[at] == '(' ? 1 : script[at] == ')' ? -1 : 0;
      ++at;
    } while (depth > 0);
    script.insert(at, "(set-option :rlimit 0)");
  }
  return script;
}

/// Keeps the script if its test fails, since a test report breaks long lines.
class KeepOnFailure {
 public:
  explicit KeepOnFailure(const std::string& script) : script_(script) {}
  KeepOnFailure(const KeepOnFailure&) = delete;
  KeepOnFailure& operator=(const KeepOnFailure&) = delete;
  ~KeepOnFailure() {
    if (std::uncaught_exceptions() != 0) std::ofstream(kFailurePath) << script_;
  }

 private:
  const std::string& script_;
};

std::vector<std::string> certify(const std::string& script, const std::vector<std::string>& flags) {
  const Scratch scratch;
  const std::string problem = scratch.write("problem.smt2", script);
  std::vector<std::string> command = {program("probant"), "--check-sorts=1",     "--no-check",
                                      "--proof",          scratch.path("proof"), problem};
  command.insert(command.end(), flags.begin(), flags.end());
  const Run solved = run(command);
  INFO(solved.out << solved.err);
  REQUIRE(solved.code == 0);
  std::vector<std::string> answers;
  std::string verdicts;
  for (const std::string& line : lines_of(solved.out)) {
    if (line != "sat" && line != "unsat" && line != "unknown") continue;
    answers.push_back(line);
    verdicts += line == "unknown" ? "unverified\n" : "verified " + line + "\n";
  }
  REQUIRE(run({program("probant-check"), problem, scratch.path("proof")}).out == verdicts);
  return answers;
}

}  // namespace

std::string certified_answers(const std::string& script, const std::vector<std::string>& flags) {
  INFO(script.substr(0, 2000));
  std::string text;
  for (const std::string& answer : certify(script, flags)) text += (text.empty() ? "" : " ") + answer;
  return text;
}

namespace {

std::optional<int> find_counter(const std::string& script, const std::string& name,
                                const std::vector<std::string>& flags) {
  std::vector<std::string> command = {program("probant"), "--stats"};
  command.insert(command.end(), flags.begin(), flags.end());
  const std::string report = run(command, script).err;
  if (!contains(report, name)) return std::nullopt;
  return std::stoi(report.substr(report.find(name) + name.size()));
}

}  // namespace

int counter_or_zero(const std::string& script, const std::string& name, const std::vector<std::string>& flags) {
  return find_counter(script, name, flags).value_or(0);
}

int counter(const std::string& script, const std::string& name, const std::vector<std::string>& flags) {
  const std::optional<int> count = find_counter(script, name, flags);
  INFO(name);
  REQUIRE(count.has_value());
  return count.value_or(0);
}

Tally compare_with_z3(int count, const std::function<std::string(Random&)>& make_script,
                      const std::vector<std::string>& flags, const std::string& tactic) {
  const char* rounds = std::getenv("PROBANT_TEST_ROUNDS");
  std::vector<std::string> scripts;
  std::string joined;  // z3 takes longer to start than to answer, so it gets them all at once
  for (int seed = 0; seed < count * (rounds != nullptr ? std::stoi(rounds) : 1); ++seed) {
    Random random(static_cast<std::uint64_t>(seed));
    scripts.push_back(make_script(random));
    joined += "(push 1)" + with_limited_queries(scripts.back()) + "(reset)\n";
  }
  const std::string plain = "(check-sat)";
  for (std::size_t at = 0; !tactic.empty() && (at = joined.find(plain, at)) != std::string::npos;) {
    joined.replace(at, plain.size(), "(check-sat-using " + tactic + ")");
  }
  const std::vector<std::string> expected = lines_of(run({"z3", "-in"}, joined).out);

  Tally tally;
  std::size_t next = 0;
  for (const std::string& script : scripts) {
    const KeepOnFailure keep(script);
    INFO("the script is in " << kFailurePath);
    for (const std::string& answer : certify(script, flags)) {
      REQUIRE(next < expected.size());
      const std::string& reference = expected[next++];
      INFO("z3 says " << reference);
      REQUIRE((reference == "sat" || reference == "unsat" || reference == "unknown"));
      if (answer == "unknown") {
        ++tally.unknown;
      } else if (reference == "unknown") {
        ++tally.z3_unknown;
      } else {
        REQUIRE(answer == reference);
        ++(answer == "sat" ? tally.sat : tally.unsat);
      }
    }
  }
  REQUIRE(next == expected.size());
  CAPTURE(tally.sat, tally.unsat, tally.unknown, tally.z3_unknown);
  CHECK(tally.compared_enough());
  return tally;
}

std::string pick(Random& random, const std::vector<std::string>& choices) {
  return choices[random.below(static_cast<std::uint32_t>(choices.size()))];
}

}  // namespace probant::test
