// Random well-sorted scripts, from a table of operators. A test lists the operators of its theories.
#pragma once

#include <string>
#include <vector>

#include "solver/base/random.hpp"

namespace probant::test {

/// In `pattern`, a sort's name in braces stands for a term of that sort: `(ite {Bool} {U} {U})`.
struct Production {
  std::string sort;
  std::string pattern;
};

class Grammar {
 public:
  Grammar(std::string declarations, std::vector<Production> productions);
  /// Adds the connectives, and `=`, `distinct` and `ite` at every sort.
  Grammar& with_core();

  /// Earlier terms come back now and then, so that formulas share structure.
  std::string term(Random& random, const std::string& sort, int depth);
  /// A few assertions, some of which define constants, and one query.
  std::string single_query(Random& random, int assertions, int depth);
  /// Assertions, scopes, and queries with and without assumptions.
  std::string dialogue(Random& random, int commands, int depth);

 private:
  std::string assertion(Random& random, int depth);

  std::string declarations_;
  std::vector<Production> productions_;
  std::vector<Production> made_;
};

}  // namespace probant::test
