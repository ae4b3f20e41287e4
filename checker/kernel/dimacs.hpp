// A DIMACS formula, and the three kinds of evidence for it (sections 9 and 10 of proofs/FORMAT.md).
#pragma once

#include <cstdlib>

#include "checker/kernel/check.hpp"
#include "checker/kernel/clauses.hpp"

namespace probant::check {

inline constexpr u32 kMaxVariable = (1U << 28) - 1;
inline constexpr int kCtrlZ = 0x1A;  // with which DOS ends a text file

class Formula {
 public:
  u32 variables = 0;  // as the header says
  Clauses clauses;    // those of the input are pinned
  Facts facts;

  /// Checks a DIMACS literal against a limit, and makes room for it. Variables get their places a page at a time, as
  /// they occur, so a huge number costs no more than a small one.
  Term admit(std::int64_t literal, u32 limit) {
    require(literal != 0 && std::abs(literal) <= limit, "a variable is out of range");
    const auto variable = static_cast<u32>(std::abs(literal));
    if (variable / kPage >= pages_.size()) pages_.resize(variable / kPage + 1);
    u32& start = pages_[variable / kPage];
    if (start == 0) {
      last_page_ += kPage;
      start = last_page_;
      facts.reserve(start + kPage);
    }
    return 2 * (start + variable % kPage) + (literal < 0 ? 1 : 0);
  }

  /// Whether the facts make the variable true. It takes no room.
  [[nodiscard]] bool is_true(u32 variable) const {
    if (variable / kPage >= pages_.size() || pages_[variable / kPage] == 0) return false;
    return facts.is_true(2 * (pages_[variable / kPage] + variable % kPage));
  }

  /// Requires that the facts satisfy the input, where a variable without a value is false.
  void check_model() const {
    require(!facts.contradictory(), "a variable is both true and false");
    const auto holds = [&](Term literal) { return facts.is_true(positive(literal)) == (sign_of(literal) == 0); };
    clauses.each_pinned([&](u32 number, TermSpan clause) {
      if (std::ranges::none_of(clause, holds)) refuse_number("the model does not satisfy clause ", number);
    });
  }

 private:
  static constexpr u32 kPage = 1024;
  std::vector<u32> pages_;  // the place of each page's first variable, or 0
  u32 last_page_ = 0;
};

/// Skips white space and comments, and returns the next byte without taking it.
inline int skip_comments(Source& source) {
  source.skip_space();
  while (source.peek() == 'c') {
    source.skip_line();
    source.skip_space();
  }
  return source.peek();
}

/// A decimal integer of at most 18 digits, after white space and comments.
inline std::int64_t read_integer(Source& source) {
  skip_comments(source);
  const bool negative = source.accept('-');
  const std::string_view digits = source.take_while(is_digit);
  require(!digits.empty() && digits.size() <= 18, "expected an integer of at most 18 digits");
  std::int64_t value = 0;
  for (const char digit : digits) value = 10 * value + (digit - '0');
  const int next = source.peek();
  require(is_space(next) || next == Source::kEnd || next == kCtrlZ, "expected white space after an integer");
  return negative ? -value : value;
}

inline std::string_view read_word(Source& source) {
  source.skip_space();
  return source.take_while([](int byte) { return !is_space(byte); });
}

/// Confirms the `v` lines among the replies, once the facts are a verified model (theories/replies).
void confirm_value_lines(const Formula& formula, Verdicts& verdicts);
/// Checks a refutation in LRAT, binary or text (theories/lrat).
void check_lrat(Formula& formula, Source& proof, bool binary);
/// Checks the `s` and `v` lines that a SAT solver prints for a satisfiable formula (theories/solutions).
void check_solution(Formula& formula, Source& source);

}  // namespace probant::check
