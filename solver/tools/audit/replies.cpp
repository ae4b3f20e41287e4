#include "solver/tools/audit/replies.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

#include "solver/input/lexer.hpp"
#include "solver/tools/common/text.hpp"

namespace probant::tools::audit {

using sat::Result;

namespace {

constexpr std::string_view kBlanks = " \t\r\n";

/// The rest of the line from `at`, without blanks at its end. Moves `at` past it.
std::string_view take_line(std::string_view text, std::size_t& at) {
  const std::string_view line = text.substr(at, text.find('\n', at) - at);
  at += line.size();
  return line.substr(0, line.find_last_not_of(kBlanks) + 1);
}

std::optional<Result> result_named(std::string_view word) {
  if (word == "sat" || word == "SATISFIABLE") return Result::Sat;
  if (word == "unsat" || word == "UNSATISFIABLE") return Result::Unsat;
  if (word == "unknown" || word == "UNKNOWN" || word == "INDETERMINATE") return Result::Unknown;
  return std::nullopt;
}

}  // namespace

Replies read_smt_replies(const std::string& output, const std::vector<bool>& asked) {
  Replies replies;
  input::Lexer lexer(output);
  bool doubted = false;
  bool refusal_is_due = false;  // of a `get-model` that has no model to give
  for (std::size_t at = 0; (at = output.find_first_not_of(kBlanks, at)) != std::string::npos;) {
    const std::size_t start = at;
    const std::string_view line = take_line(output, at);
    if (const std::optional<Result> result = result_named(line)) {
      if (replies.answers.size() == asked.size()) return {{}, "there are more answers than queries"};
      refusal_is_due = asked[replies.answers.size()] && result != Result::Sat;
      replies.answers.push_back({*result, "", doubted});
    }
    doubted = doubted || line == "unsupported";
    replies.timed_out = replies.timed_out || line == "timeout";
    if (!line.starts_with('(')) continue;
    lexer.seek(start);
    lexer.next();
    const bool whole = lexer.skip_expression();
    if (whole) at = lexer.end_offset();
    const std::string_view expression = std::string_view(output).substr(start, at - start);
    const bool expected = std::exchange(refusal_is_due, false);
    if (line.starts_with("(error")) {
      if (expected) continue;
      replies.error = one_line(expression);
      break;
    }
    if (!whole) break;
    if (!replies.answers.empty() && !line.starts_with("(:")) replies.answers.back().model.append(expression) += '\n';
  }
  return replies;
}

Replies read_dimacs_replies(const std::string& output, int exit_code) {
  std::optional<Result> result;
  if (exit_code == 10 || exit_code == 20) result = exit_code == 10 ? Result::Sat : Result::Unsat;
  std::string literals;
  for (std::size_t at = 0; (at = output.find_first_not_of(kBlanks, at)) != std::string::npos;) {
    const std::string_view line = take_line(output, at);
    if (line.starts_with("v ")) literals += line.substr(1);
    const std::optional<Result> said = result_named(line.starts_with("s ") ? line.substr(2) : line);
    if (said && result && said != result) return {{}, "its answers and its exit code do not agree with each other"};
    if (said) result = said;
  }
  return result ? Replies{{{*result, literals}}, ""} : Replies();
}

std::optional<std::vector<std::int32_t>> read_assignment(const std::string& literals, std::uint32_t variables) {
  std::vector<std::int32_t> assignment;
  for (std::size_t at = 0; (at = literals.find_first_not_of(kBlanks, at)) != std::string::npos;) {
    std::int64_t literal = 0;
    const auto [stop, error] = std::from_chars(&literals[at], literals.data() + literals.size(), literal);
    if (error != std::errc() || literal > variables || literal < -std::int64_t{variables}) return std::nullopt;
    if (literal == 0) break;
    assignment.push_back(static_cast<std::int32_t>(literal));
    at = stop - literals.data();
  }
  return assignment;
}

}  // namespace probant::tools::audit
