// Every command's own account of its flags, from which the manual and the shells' completion are written.
#pragma once

#include <string>
#include <vector>

#include "solver/cli/arguments.hpp"

namespace probant::cli {

struct Page {
  /// As in `probant gate`, or with another separator.
  [[nodiscard]] std::string name(char separator = ' ') const {
    return command.empty() ? program : program + separator + command;
  }

  std::string program;
  std::string command;  // empty for the program itself
  std::string summary;
  Syntax syntax;
};

/// `probant` first, then its commands, and `probant-check` last.
std::vector<Page> pages();

}  // namespace probant::cli
