// What a command accepts, for its help, its manual page and the shells.
#pragma once

#include <string>
#include <vector>

namespace probant::cli {

using Words = std::vector<std::string>;

struct Syntax {
  struct Parameter {
    Words names;        // as in `-o` and `--output`; one without dashes if it is positional
    std::string value;  // as in `PATH` or `sat|unsat`; empty for a switch
    std::string help;
    std::string group;
    bool required = false;
    bool repeats = false;

    [[nodiscard]] bool is_positional() const { return !names.front().starts_with('-'); }
  };

  std::string description;
  std::vector<Parameter> parameters;
  std::string footer;
};

/// What `--help` prints. `command` is as in `probant trim`.
std::string help_text(const std::string& command, const Syntax& syntax);

}  // namespace probant::cli
