// Reads the steps of a certificate field by field, in either encoding (section 2 of proofs/FORMAT.md).
#pragma once

#include "checker/kernel/lexer.hpp"
#include "checker/kernel/number.hpp"
#include "checker/kernel/table.hpp"

namespace probant::check {

/// By tag, each with its one word. That is empty where there is no such tag.
inline constexpr std::array<StepRow, 256> kSteps = [] {
  std::array<StepRow, 256> steps{};
  for (auto [first, words, kind, theory] : kStepRows) {
    for (int tag = static_cast<int>(first); !words.empty(); ++tag) {
      const std::string_view word = take_word(words);
      steps[tag] = {first, word, kind, theory};
    }
  }
  return steps;
}();

constexpr const StepRow& step_of(Tag tag) { return kSteps[static_cast<int>(tag)]; }
constexpr bool defines_term(Tag tag) { return step_of(tag).kind == StepKind::TermStep; }
constexpr bool defines_clause(Tag tag) { return step_of(tag).kind != StepKind::Other && !defines_term(tag); }

/// Twice a clause's number; or twice a term's number plus one, and an index.
struct Hint {
  u32 code, index;
};

class Certificate {
 public:
  explicit Certificate(Source& source) : source_(source), lexer_(source) {}

  /// Starts the next step, after the header if it is the first. `next_term` is the number that a term step must have.
  Tag step(u64 next_term);
  /// The number that the current step stores its clause under.
  [[nodiscard]] u32 clause_number() const { return clause_number_; }
  /// Requires that nothing follows.
  void finish();
  /// Says which step is being read.
  [[nodiscard]] std::string describe() const;

  u64 natural();
  u32 clause();
  /// Twice a term's number, plus one if it is negated.
  u32 literal();
  Number rational();
  std::string_view name();
  /// The code of an operator, or 0 if its text follows.
  u64 operator_code() { return binary_ ? source_.natural() : 0; }

  /// Has `read` parse a sort or an operator, from a lexer that stands on its first token.
  template <class Reader>
  auto expression(Reader read) {
    if (!binary_) return read(lexer_.advanced());
    Source text(source_.counted_bytes());
    Lexer lexer(text);
    const auto result = read(lexer.advanced());
    lexer.expect(Token::End, "the end of the sort or operator");
    return result;
  }

  // Lists. Each replaces the content of `items`.
  void clauses(std::vector<u32>& items);
  void literals(std::vector<u32>& items);
  void hints(std::vector<Hint>& items);
  void rationals(std::vector<Number>& items);

 private:
  void header();
  Tag text_step(u64 next_term);
  Tag binary_step(u64 next_term);
  template <class Item, class Binary, class Text>
  void list(std::vector<Item>& items, Binary binary_item, Text text_item);

  Source& source_;
  Lexer lexer_;
  bool binary_ = false;
  u64 steps_ = 0;
  u64 last_term_ = 0;
  Tag tag_{};
  u32 clause_number_ = 0;
  u32 line_ = 1;
};

}  // namespace probant::check
