#include "checker/certificate.hpp"

#include <algorithm>

namespace probant::check {

namespace {

/// The word for each tag; empty where there is no such tag.
// clang-format off
constexpr std::string_view kWords[] = {
    "", "apply", "call", "Int", "Real", "element", "", "",
    "delete", "push", "end", "symmetric", "pick", "", "", "",
    "unknown", "unsat", "unsat-minimal", "model", "domain", "value", "true", "sat",
    "", "", "", "", "", "", "", "",
    "assume", "rup", "farkas", "congruence", "antisymmetry", "distinct", "polynomial", "quotient",
    "floor", "product-sign", "symmetry", "", "", "", "", "",
    "circuit", "bitwise", "bv-polynomial", "conversion", "", "", "", "",
    "written", "unwritten", "same-rest", "extensionality", "constructors", "field", "clash", "acyclic",
    "instance", "skolem", "specialize", "", "variable", "forall", "par", "choice",
};
// clang-format on

constexpr int kTermNumberPrefix = 13;

u32 narrow(u64 value) {
  require(value < kNone, "a number in a step is too large");
  return static_cast<u32>(value);
}

/// The number in `t7` or `c7`.
u32 numbered(std::string_view text, char prefix) {
  require(text.starts_with(prefix), prefix == 't' ? "expected a term, not " : "expected a clause, not ", text);
  const u64 number = parse_natural(text.substr(1));
  require(number > 0 && number < kNone / 2, "no such term or clause: ", text);
  return static_cast<u32>(number);
}

}  // namespace

void Certificate::header() {
  binary_ = source_.accept(0x89);
  if (binary_) {
    require(source_.accept('P') && source_.accept('B') && source_.accept('C'), "not a certificate");
  } else {
    source_.skip_byte_order_mark();
    lexer_.next();
    require(lexer_.is("probant-certificate"), "not a certificate");
    lexer_.next();
  }
  require(binary_ ? source_.accept(1) : lexer_.is("v1"), "unknown version of the certificate format");
}

Tag Certificate::step(u64 next_term) {
  tag_ = {};
  if (steps_++ == 0) header();
  if (!binary_) return tag_ = text_step(next_term);
  const bool renumbered = source_.accept(kTermNumberPrefix);
  if (renumbered) last_term_ = source_.natural() - 1;
  const unsigned char code = source_.byte();
  require(code < std::size(kWords) && !kWords[code].empty(), "unknown tag");
  tag_ = static_cast<Tag>(code);
  require(defines_term(tag_) ? ++last_term_ == next_term : !renumbered, "not the next free term number");
  if (defines_clause(tag_)) clause_number_ = clause();
  return tag_;
}

Tag Certificate::text_step(u64 next_term) {
  lexer_.next();
  line_ = lexer_.place.line;
  require(lexer_.token() != Token::End, "the certificate is cut short");
  const std::string_view first = lexer_.symbol();
  const char prefix = first.size() > 1 && is_digit(first[1]) ? first[0] : '\0';
  if (prefix == 't') require(numbered(first, 't') == next_term, "not the next free term number: ", first);
  if (prefix != 't' && prefix != '\0') clause_number_ = text_clause();
  if (prefix != '\0') lexer_.next();
  const auto* word = std::ranges::find(kWords, lexer_.symbol());
  require(word != std::end(kWords) && !word->empty(), "unknown step ", lexer_.text());
  const auto tag = static_cast<Tag>(word - kWords);
  require(prefix == (defines_term(tag) ? 't' : defines_clause(tag) ? 'c' : '\0'), "wrong start for the step ", *word);
  return tag;
}

void Certificate::finish() {
  require(binary_ ? source_.peek() == Source::kEnd : lexer_.next() == Token::End, "the certificate goes on after end");
}

std::string Certificate::describe() const {
  std::string text = "step " + std::to_string(steps_);
  if (!binary_) text += ", line " + std::to_string(line_);
  if (tag_ == Tag{}) return text;
  text += defines_clause(tag_) ? " (c" + std::to_string(clause_number_) + ' ' : " (";
  return text.append(kWords[static_cast<int>(tag_)]) + ')';
}

u64 Certificate::natural() { return binary_ ? source_.natural() : (lexer_.next(), lexer_.natural()); }
u32 Certificate::clause() { return binary_ ? narrow(source_.natural()) : (lexer_.next(), text_clause()); }
u32 Certificate::literal() { return binary_ ? narrow(source_.natural()) : (lexer_.next(), text_literal()); }
std::string_view Certificate::name() { return binary_ ? source_.counted_bytes() : (lexer_.next(), lexer_.symbol()); }
Number Certificate::rational() {
  return binary_ ? binary_rational(source_.natural()) : (lexer_.next(), text_rational(true));
}

u32 Certificate::text_clause() const { return numbered(lexer_.symbol(), 'c'); }

u32 Certificate::text_literal() const {
  const u32 minus = lexer_.symbol().starts_with('-') ? 1 : 0;
  return 2 * numbered(lexer_.text().substr(minus), 't') + minus;
}

Hint Certificate::text_hint() const {
  const std::string_view text = lexer_.symbol();
  if (text.starts_with('c')) return {2 * text_clause(), 0};
  const std::size_t point = text.find('.');
  const u32 index = point == std::string_view::npos ? 0 : narrow(parse_natural(text.substr(point + 1)));
  require(index > 0 || point == std::string_view::npos, "the index of a hint counts from 1");
  return {2 * numbered(text.substr(0, point), 't') + 1, index};
}

Number Certificate::text_rational(bool may_be_negative) {
  if (lexer_.token() == Token::Numeral) return Number::parse(lexer_.text());
  require(lexer_.token() == Token::Open, "expected a rational");
  lexer_.next();
  Number result;
  if (may_be_negative && lexer_.is("-")) {
    lexer_.next();
    result = -text_rational(false);
  } else {
    require(lexer_.is("/"), "expected a rational");
    lexer_.expect(Token::Numeral, "a numerator");
    const Number numerator = Number::parse(lexer_.text());
    lexer_.expect(Token::Numeral, "a denominator");
    const Number denominator = Number::parse(lexer_.text());
    require(denominator.sign() != 0, "a denominator is 0");
    result = numerator / denominator;
  }
  lexer_.expect(Token::Close, ")");
  return result;
}

Number Certificate::binary_rational(u64 first) {
  require(first >= 2, "expected a rational");
  const std::int64_t sign = first % 2 == 0 ? 1 : -1;
  if (first >= 4) return sign * static_cast<std::int64_t>(first / 2 - 2);
  const auto magnitude = [&] {
    const std::string_view bytes = source_.counted_bytes();
    if (bytes.size() < 8) {
      std::int64_t word = 0;
      for (std::size_t i = bytes.size(); i-- > 0;) word = word << 8 | static_cast<unsigned char>(bytes[i]);
      return Number(word);
    }
    mpq_class value;
    mpz_import(value.get_num_mpz_t(), bytes.size(), -1, 1, 0, 0, bytes.data());
    return Number(value);
  };
  const Number numerator = magnitude();
  const Number denominator = magnitude();
  require(denominator.sign() != 0, "a denominator is 0");
  return numerator * sign / denominator;
}

void Certificate::list(std::vector<u32>& items, u32 (Certificate::*text_item)() const) {
  items.clear();
  if (binary_) {
    while (const u64 item = source_.natural()) items.push_back(narrow(item));
    return;
  }
  lexer_.expect(Token::Open, "a list");
  while (lexer_.next() != Token::Close) items.push_back((this->*text_item)());
}

void Certificate::hints(std::vector<Hint>& items) {
  items.clear();
  if (binary_) {
    while (const u64 code = source_.natural()) {
      items.push_back({narrow(code), code % 2 == 0 ? 0 : narrow(source_.natural())});
    }
    return;
  }
  lexer_.expect(Token::Open, "a list");
  while (lexer_.next() != Token::Close) items.push_back(text_hint());
}

void Certificate::rationals(std::vector<Number>& items) {
  items.clear();
  if (binary_) {
    while (const u64 first = source_.natural()) items.push_back(binary_rational(first));
    return;
  }
  lexer_.expect(Token::Open, "a list");
  while (lexer_.next() != Token::Close) items.push_back(text_rational(true));
}

}  // namespace probant::check
