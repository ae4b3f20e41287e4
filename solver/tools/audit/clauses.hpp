// A DIMACS problem in the form in which the audit edits it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "solver/input/dimacs.hpp"

namespace probant::tools::audit {

struct Clauses {
  explicit Clauses(input::Source& source) {
    const input::Cnf cnf = input::read_dimacs(source);
    variables = cnf.variables;
    list.emplace_back();
    for (const std::int32_t literal : cnf.literals) {
      literal == 0 ? static_cast<void>(list.emplace_back()) : list.back().push_back(literal);
    }
    list.pop_back();
  }
  explicit Clauses(const std::string& text) {
    input::Source source("formula", text);
    *this = Clauses(source);
  }

  /// A header and a clause a line, which every solver reads alike.
  [[nodiscard]] std::string text() const {
    std::string text = "p cnf " + std::to_string(variables) + " " + std::to_string(list.size()) + "\n";
    for (const std::vector<std::int32_t>& clause : list) {
      for (const std::int32_t literal : clause) text.append(std::to_string(literal)) += ' ';
      text += "0\n";
    }
    return text;
  }

  std::uint32_t variables = 0;
  std::vector<std::vector<std::int32_t>> list;
};

}  // namespace probant::tools::audit
