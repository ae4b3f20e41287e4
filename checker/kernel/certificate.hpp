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

inline constexpr int kTermNumberPrefix = 13;

inline constexpr auto narrow = [](u64 value) {
  require(value < kNone, "a number in a step is too large");
  return static_cast<u32>(value);
};

/// The number in `t7` or `c7`.
inline u32 numbered(std::string_view text, char prefix) {
  require(text.starts_with(prefix), prefix == 't' ? "expected a term, not " : "expected a clause, not ", text);
  const u64 number = parse_natural(text.substr(1));
  require(number > 0 && number < kNone / 2, "no such term or clause: ", text);
  return static_cast<u32>(number);
}

inline u32 text_clause(const Lexer& lexer) { return numbered(lexer.symbol(), 'c'); }

inline u32 text_literal(const Lexer& lexer) {
  const u32 minus = lexer.symbol().starts_with('-') ? 1 : 0;
  return 2 * numbered(lexer.text().substr(minus), 't') + minus;
}

inline Hint text_hint(const Lexer& lexer) {
  const std::string_view text = lexer.symbol();
  if (text.starts_with('c')) return {2 * text_clause(lexer), 0};
  const std::size_t point = text.find('.');
  const u32 index = point == std::string_view::npos ? 0 : narrow(parse_natural(text.substr(point + 1)));
  require(index > 0 || point == std::string_view::npos, "the index of a hint counts from 1");
  return {2 * numbered(text.substr(0, point), 't') + 1, index};
}

inline Number text_rational(Lexer& lexer, bool may_be_negative = true) {
  if (lexer.token() == Token::Numeral) return Number::parse(lexer.text());
  require(lexer.token() == Token::Open, "expected a rational");
  lexer.next();
  Number result;
  if (may_be_negative && lexer.is("-")) {
    result = -text_rational(lexer.advanced(), false);
  } else {
    require(lexer.is("/"), "expected a rational");
    lexer.expect(Token::Numeral, "a numerator");
    const Number numerator = Number::parse(lexer.text());
    lexer.expect(Token::Numeral, "a denominator");
    const Number denominator = Number::parse(lexer.text());
    require(denominator.sign() != 0, "a denominator is 0");
    result = numerator / denominator;
  }
  lexer.expect(Token::Close, ")");
  return result;
}

inline Number binary_magnitude(Source& source) {
  const std::string_view bytes = source.counted_bytes();
  if (bytes.size() < 8) {
    std::int64_t word = 0;
    for (std::size_t i = bytes.size(); i-- > 0;) word = word << 8 | static_cast<unsigned char>(bytes[i]);
    return Number(word);
  }
  mpq_class value;
  mpz_import(value.get_num_mpz_t(), bytes.size(), -1, 1, 0, 0, bytes.data());
  return Number(value);
}

inline Number binary_rational(Source& source, u64 first) {
  require(first >= 2, "expected a rational");
  const std::int64_t sign = first % 2 == 0 ? 1 : -1;
  if (first >= 4) return sign * static_cast<std::int64_t>(first / 2 - 2);
  const Number numerator = binary_magnitude(source);
  const Number denominator = binary_magnitude(source);
  require(denominator.sign() != 0, "a denominator is 0");
  return numerator * sign / denominator;
}

class Certificate {
 public:
  explicit Certificate(Source& source) : source_(source), lexer_(source) {}

  /// Starts the next step, after the header if it is the first. `next_term` is the number that a term step must have.
  Tag step(u64 next_term) {
    tag_ = {};
    ++steps_;
    if (steps_ == 1) header();
    tag_ = binary_ ? binary_step(next_term) : text_step(next_term);
    return tag_;
  }

  /// The number that the current step stores its clause under.
  [[nodiscard]] u32 clause_number() const { return clause_number_; }

  /// Requires that nothing follows.
  void finish() {
    require(binary_ ? source_.peek() == Source::kEnd : lexer_.next() == Token::End,
            "the certificate goes on after end");
  }

  /// Says which step is being read.
  [[nodiscard]] std::string describe() const {
    std::string text = "step " + std::to_string(steps_);
    if (!binary_) text += ", line " + std::to_string(line_);
    if (tag_ == Tag{}) return text;
    text += defines_clause(tag_) ? " (c" + std::to_string(clause_number_) + ' ' : " (";
    return text.append(step_of(tag_).words) + ')';
  }

  u64 natural() { return binary_ ? source_.natural() : lexer_.next_natural(); }

  u32 clause() { return binary_ ? narrow(source_.natural()) : text_clause(lexer_.advanced()); }

  /// Twice a term's number, plus one if it is negated.
  u32 literal() { return binary_ ? narrow(source_.natural()) : text_literal(lexer_.advanced()); }

  Number rational() { return binary_ ? binary_rational(source_, source_.natural()) : text_rational(lexer_.advanced()); }

  std::string_view name() { return binary_ ? source_.counted_bytes() : lexer_.next_symbol(); }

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

  void clauses(std::vector<u32>& items) { list(items, narrow, text_clause); }

  void literals(std::vector<u32>& items) { list(items, narrow, text_literal); }

  void hints(std::vector<Hint>& items) {
    const auto binary_hint = [&](u64 code) {
      const u64 second = code % 2 == 0 ? 0 : source_.natural();
      return Hint{narrow(code), narrow(second)};
    };
    list(items, binary_hint, text_hint);
  }

  void rationals(std::vector<Number>& items) {
    const auto binary_item = [&](u64 first) { return binary_rational(source_, first); };
    list(items, binary_item, [](Lexer& lexer) { return text_rational(lexer); });
  }

 private:
  void header() {
    binary_ = source_.accept(0x89);
    if (binary_) {
      require(source_.accept('P') && source_.accept('B') && source_.accept('C'), "not a certificate");
    } else {
      source_.skip_byte_order_mark();
      lexer_.expect_word("probant-certificate", "not a certificate");
      lexer_.next();
    }
    require(binary_ ? source_.accept(1) : lexer_.is("v1"), "unknown version of the certificate format");
  }

  Tag text_step(u64 next_term) {
    line_ = lexer_.advanced().place.line;
    require(lexer_.token() != Token::End, "the certificate is cut short");
    const std::string_view first = lexer_.symbol();
    const char prefix = first.size() > 1 && is_digit(first[1]) ? first[0] : '\0';
    if (prefix == 't') require(numbered(first, 't') == next_term, "not the next free term number: ", first);
    if (prefix != 't' && prefix != '\0') clause_number_ = text_clause(lexer_);
    if (prefix != '\0') lexer_.next();
    const auto step = std::ranges::find(kSteps, lexer_.symbol(), &StepRow::words);
    require(step != kSteps.end() && !step->words.empty(), "unknown step ", lexer_.text());
    const auto tag = static_cast<Tag>(step - kSteps.begin());
    require((prefix == 't') == defines_term(tag) && (prefix == 'c') == defines_clause(tag), "wrong start for the step ",
            step->words);
    return tag;
  }

  Tag binary_step(u64 next_term) {
    const bool renumbered = source_.accept(kTermNumberPrefix);
    if (renumbered) last_term_ = source_.natural() - 1;
    const auto tag = static_cast<Tag>(source_.byte());
    require(!step_of(tag).words.empty(), "unknown tag");
    tag_ = tag;  // for the place of a refusal
    if (defines_term(tag)) ++last_term_;
    require(defines_term(tag) ? last_term_ == next_term : !renumbered, "not the next free term number");
    if (defines_clause(tag)) clause_number_ = clause();
    return tag;
  }

  /// `binary_item` is given the natural that an item starts with, and `text_item` a lexer on its first token.
  template <class Item, class Binary, class Text>
  void list(std::vector<Item>& items, Binary binary_item, Text text_item) {
    items.clear();
    if (binary_) {
      while (const u64 first = source_.natural()) items.push_back(binary_item(first));
      return;
    }
    lexer_.expect(Token::Open, "a list");
    while (lexer_.next() != Token::Close) items.push_back(text_item(lexer_));
  }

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
