// The `v` lines that a solver is about to print for a DIMACS formula (section 13 of proofs/FORMAT.md).
//
// They come as several replies, since a header can claim more variables than their lines would fit in memory.
#include "checker/kernel/dimacs.hpp"
#include "checker/theories/replies/replies.hpp"

namespace probant::check {

void confirm_value_lines(const Formula& formula, Verdicts& verdicts) {
  std::int64_t variable = 1;
  const std::int64_t closing = formula.variables + 1;  // the place of the 0
  while (variable <= closing) {
    const std::string reply = next_reply(*verdicts.replies);
    if (reply.empty()) return;
    Source lines(std::string_view{reply});
    while (lines.peek() != Source::kEnd) {
      require(lines.accept('v'), "expected a v line");
      while (lines.accept(' ')) {
        require(variable <= closing, "the v lines go on after their 0");
        const std::int64_t literal = formula.is_true(variable) ? variable : -variable;
        const std::int64_t expected = variable == closing ? 0 : literal;
        const std::string_view word = lines.take_while([](int byte) { return byte != ' ' && byte != '\n'; });
        if (word != std::to_string(expected)) refuse_number("the v lines lack the literal ", expected);
        ++variable;
      }
      require(lines.accept('\n'), "a v line is not ended");
    }
    verdicts.confirmed();
  }
}

}  // namespace probant::check
