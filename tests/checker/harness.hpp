// Runs probant-check on scripts and on certificates written in a shorthand.
//
// If `PROBANT_RECORD` names a folder, each call of `check` is kept there with what the test has required of it. The
// qualification kit is made of these, and a tag such as `[OR-3]` traces a test to its requirement.
#pragma once

#include <string>
#include <vector>

#include "tests/support/programs.hpp"

namespace probant::test {

/// A text certificate, with header and `end`, from steps separated by commas.
///
/// `{(+ x 1)}` stands for the number of that term, and its term steps are put before the step. The words `pop` and
/// `reset` are no steps: they follow the script in freeing term numbers.
std::string certificate(const std::string& shorthand);

/// The program under test: `PROBANT_CHECKER` if that is set, as for mutants and coverage.
std::string checker();
/// From the folder `PROBANT_PARTIAL`, which `./dev kernel` fills: the kernel alone, or the checker without one folder.
std::string partial_checker(const std::string& without = "theories");
/// If `PROBANT_PARTIAL` is set, checkers from there must do the same, or refuse for a folder that it lacks.
/// If `PROBANT_SECOND` names the verified checker, that must agree too.
Run check(const std::string& input, const std::string& certificate, const std::vector<std::string>& flags = {});

inline const std::string kSat = "verified sat\n";
inline const std::string kUnsat = "verified unsat\n";

struct Case {
  std::string input;
  std::string steps;
  /// All that is printed; or, after a `!`, a part of the reason for the rejection.
  std::string outcome;
};

/// Requires the outcome, and the exit code that goes with it.
void expect_outcome(const Run& result, const std::string& outcome);
/// Requires an exit code, whatever is printed.
void expect_code(const Run& result, int code);
/// Each input follows `prelude`, and its steps are in the shorthand.
void check_cases(const std::string& prelude, const std::vector<Case>& cases,
                 const std::vector<std::string>& flags = {});

}  // namespace probant::test
