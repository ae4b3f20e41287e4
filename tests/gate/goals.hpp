// A scratch folder of problems, in which shell commands find the built programs.
#pragma once

#include <string>
#include <vector>

#include "solver/base/random.hpp"
#include "solver/tools/common/files.hpp"
#include "solver/tools/common/processes.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/programs.hpp"

namespace probant::tools {

using test::contains;

inline constexpr const char* kUnsat = "(declare-const x Int) (assert (< x 0)) (assert (> x 0)) (check-sat)\n";
inline constexpr const char* kSat = "(declare-const x Int) (assert (< x 0)) (assert (> 0 x)) (check-sat)\n";

inline constexpr const char* kSecondFails = R"((declare-const x Int) (assert (< 0 x 10))
(push) (echo "REQ-1") (assert (< x 0)) (check-sat) (pop)
(push) (echo "REQ-2") (assert (> x 8)) (check-sat) (pop)
(push) (echo "REQ-3") (assert (> x 10)) (check-sat) (pop)
)";
inline constexpr const char* kVacuous = R"((declare-const speed Int) (declare-const brake Bool)
(assert (! (> speed 300) :named fast))
(assert (! (> speed 0) :named moving))
(assert (! (< speed 250) :named in_range))
(assert (! (not brake) :named goal_brakes))
(check-sat)
)";

/// Random clauses, far too many variables for any search.
inline std::string endless_problem() {
  constexpr int kVariables = 3000;
  Random random(1);
  std::string text = "p cnf " + std::to_string(kVariables) + " " + std::to_string(5 * kVariables) + "\n";
  for (int literal = 1; literal <= 15 * kVariables; ++literal) {
    text += (random.below(2) == 0 ? "-" : "") + std::to_string(1 + random.below(kVariables)) +
            (literal % 3 == 0 ? " 0\n" : " ");
  }
  return text;
}

/// Assertions that no search decides: such clauses, on Boolean constants.
inline std::string endless_assertions() {
  constexpr int kVariables = 1000;
  Random random(1);
  std::string text;
  for (int i = 0; i < kVariables; ++i) text += "(declare-const v" + std::to_string(i) + " Bool)";
  for (int clause = 0; clause < 5 * kVariables; ++clause) {
    text += "(assert (or";
    for (int literal = 0; literal < 3; ++literal) {
      text.append(random.below(2) == 0 ? " (not v" : " (or v").append(std::to_string(random.below(kVariables))) += ')';
    }
    text += "))";
  }
  return text;
}

class Goals {
 public:
  Goals() { make_folders(scratch.path("goals")); }

  void add(const std::string& name, const std::string& text) const { scratch.write("goals/" + name, text); }
  [[nodiscard]] std::string read(const std::string& name) const { return test::read_file(scratch.path(name)); }

  [[nodiscard]] Invocation call(const std::string& line) const {
    return {.command = {"sh", "-c", "PATH=\"$0:$PATH\"; " + line, test::program("")}, .folder = scratch.path("")};
  }
  [[nodiscard]] Outcome run(const std::string& line) const { return run_process(call(line)); }
  [[nodiscard]] Outcome gate(const std::string& flags = "") const { return run("exec probant gate goals " + flags); }

  /// Requires the exit code, and that each of the parts is printed.
  void expect(const std::string& line, int code, const std::vector<std::string>& parts = {}) const {
    const Outcome outcome = run(line);
    CAPTURE(line, outcome.out, outcome.err);
    CHECK(outcome.code == code);
    for (const std::string& part : parts) {
      CAPTURE(part);
      CHECK(contains(outcome.out + outcome.err, part));
    }
  }

  /// The name of the stored file that starts and ends so, or nothing.
  [[nodiscard]] std::string stored(const std::string& start, const std::string& end = ".cert") const {
    if (!exists(scratch.path("out/certificates"))) return "";
    for (const std::string& name : list_folder(scratch.path("out/certificates"))) {
      if (name.starts_with(start) && name.ends_with(end)) return "out/certificates/" + name;
    }
    return "";
  }

  test::Scratch scratch;
};

}  // namespace probant::tools
