// The commands of `probant`: one file each, and one row of the table in main.cpp.
//
// A command gets the words after its name and returns the exit code. It may throw `UsageError` or `FileError`,
// which give exit code 2, or any other `std::runtime_error` about its input, which gives 1.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "solver/cli/arguments.hpp"

namespace probant::cli {

enum ExitCode : int {
  kSuccess = 0,
  kInputError = 1,
  kUsageError = 2,
  kCheckFailed = 3,
  kUnexpected = 4,
  kSatisfiable = 10,
  kUnsatisfiable = 20,
};

/// What `probant` does when no command is named.
int solve(const Words& words);

int models(const Words& words);
int convert(const Words& words);
int gate(const Words& words);
int merge(const Words& words);
int print(const Words& words);
int trim(const Words& words);
int elaborate(const Words& words);
int audit(const Words& words);
int explain(const Words& words);
int generate(const Words& words);
int manual(const Words& words);
int completion(const Words& words);

// What other commands start in a process of its own.
int gate_worker(const Words& words);
int run_batch(const Words& words);
int run_cubes(const Words& words);

struct Command {
  std::string_view name;
  int (*run)(const Words&);
  std::string_view summary;  // empty if the command is not for users
};

std::span<const Command> commands();
/// The named commands with their summaries, for the help.
std::string describe_commands();

}  // namespace probant::cli
