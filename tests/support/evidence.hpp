// Checks again what a run has kept in a folder.
#pragma once

#include <map>
#include <string>

#include "tests/support/programs.hpp"

namespace probant::test {

/// For each script in the folder, by its stem: what the checker prints of it and the certificate beside it.
inline std::map<std::string, std::string> recheck(const std::string& folder) {
  std::map<std::string, std::string> verdicts;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    std::filesystem::path path = entry.path();
    if (path.extension() != ".smt2") continue;
    verdicts[path.stem()] = run({program("probant-check"), entry.path(), path.replace_extension(".proof")}).out;
  }
  return verdicts;
}

}  // namespace probant::test
