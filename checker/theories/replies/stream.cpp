// The stream of replies, and the `v` lines in it for a DIMACS formula (section 13 of proofs/FORMAT.md).
#include "checker/kernel/dimacs.hpp"
#include "checker/kernel/lexer.hpp"

namespace probant::check {

std::unique_ptr<Source> open_replies(const std::string& path, const Source& input, const Source& certificate) {
  auto replies = std::make_unique<Source>(path);
  if (replies->competes_with(input) || replies->competes_with(certificate)) {
    throw FileError("the replies are one stream with the input or the certificate");
  }
  return replies;
}

/// A reply is its length in decimal, a line feed, and that many bytes.
std::string next_reply(Source& replies) {
  std::string reply;
  if (replies.peek() == Source::kEnd) return reply;
  const u64 length = parse_natural(replies.take_while(is_digit));
  require(replies.accept('\n'), "expected a line feed after the length of a reply");
  while (reply.size() < length) {
    const int byte = replies.advance();
    require(byte != Source::kEnd, "a reply is cut short");
    reply += static_cast<char>(byte);
  }
  return reply;
}

/// They come as several replies, since a header can claim more variables than their lines would fit in memory.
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
