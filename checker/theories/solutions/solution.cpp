// The solution that another SAT solver has printed (section 10 of proofs/FORMAT.md).
#include "checker/kernel/dimacs.hpp"

namespace probant::check {

void check_solution(Formula& formula, Source& source) {
  require(read_word(source) == "s" && read_word(source) == "SATISFIABLE", "expected s SATISFIABLE");
  require(skip_comments(source) == 'v', "expected a v line");
  for (std::int64_t literal = 1; literal != 0;) {
    while (skip_comments(source) == 'v') source.advance();
    literal = read_integer(source);
    if (literal != 0) formula.facts.add(formula.admit(literal, formula.variables));
  }
  require(skip_comments(source) == Source::kEnd, "the solution goes on after its 0");
  formula.check_model();
}

}  // namespace probant::check
