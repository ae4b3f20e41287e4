#include "solver/theories/strings/semantics.hpp"

#include <array>
#include <cassert>
#include <cctype>
#include <charconv>
#include <cstring>

#include "solver/terms/bitvector.hpp"
#include "solver/terms/too_large.hpp"

namespace probant::strings {

namespace {

constexpr std::size_t kDigitBits = 18;  // a digit is one more than its code, so that none is 0
constexpr std::size_t kNailBits = 32 - kDigitBits;

void require_length(std::size_t length) {
  if (length > kMaxLength) throw TooLarge("a string has more than 2^20 characters");
}

template <typename IsPlain>
std::string quote_text(CodesView codes, IsPlain is_plain) {
  std::string text = "\"";
  for (const char32_t code : codes) {
    if (code < 0x7f && is_plain(static_cast<char>(code))) {
      text.append(code == '"' ? 2 : 1, static_cast<char>(code));
    } else {
      std::array<char, 8> digits{};
      text.append("\\u{").append(digits.data(),
                                 std::to_chars(digits.begin(), digits.end(), std::uint32_t{code}, 16).ptr) += '}';
    }
  }
  return text + '"';
}

/// "", "a", ..., "z", "aa", "ba", ...
Term nth_text(TermTable& terms, std::uint64_t position) {
  Codes codes;
  for (; position > 0; position = (position - 1) / 26) codes += static_cast<char32_t>('a' + (position - 1) % 26);
  return make_text(terms, codes);
}

class TextValues final : public ScalarSort {
 public:
  [[nodiscard]] std::uint64_t size(const SortInfo& /*sort*/) const override { return kCountless; }
  Term value(TermTable& terms, Sort /*sort*/, std::uint64_t position) const override {
    return nth_text(terms, position);
  }
  [[nodiscard]] bool has_value(const SortInfo& /*sort*/, const Rational& number) const override {
    return number.is_integer() && number.sign() >= 0;
  }
  [[nodiscard]] std::string print(const TermTable& terms, Term value) const override {
    return print_text(codes_of(terms, value));
  }
  /// Without spaces, brackets, bars and inner quotes, so that a tool can take it for one word.
  [[nodiscard]] std::string spell(const TermTable& terms, Term value) const override {
    return quote_text(codes_of(terms, value), [](char byte) {
      return byte > ' ' && std::string_view("\"\\()|;").find(byte) == std::string_view::npos;
    });
  }
};

class LanguageValues final : public ScalarSort {
 public:
  [[nodiscard]] std::uint64_t size(const SortInfo& /*sort*/) const override { return kCountless; }
  Term value(TermTable& terms, Sort sort, std::uint64_t position) const override {
    return position == 0 ? terms.make(Op::ReNone, sort, {}) : terms.make(Op::ReWord, sort, {nth_text(terms, position)});
  }
  [[nodiscard]] bool has_value(const SortInfo& /*sort*/, const Rational& /*number*/) const override { return false; }
  [[nodiscard]] std::string print(const TermTable& /*terms*/, Term /*value*/) const override { return ""; }
  [[nodiscard]] std::string spell(const TermTable& /*terms*/, Term /*value*/) const override { return ""; }
};

Term substring_value(TermTable& terms, Terms args) {
  const std::int64_t start = clamped(terms, args[1]);
  const std::int64_t count = clamped(terms, args[2]);
  if (start < 0 || count < 0 || start >= length_of(terms, args[0])) return make_text(terms, {});
  return make_text(terms, codes_of(terms, args[0]).substr(start, count));
}

/// `memmem` takes linear time. Only the first byte of a character has its top bit, so a match starts at one.
std::int64_t index_value(const Codes& text, const Codes& pattern, std::int64_t start) {
  if (start < 0 || start > std::ssize(text)) return -1;
  const auto encode = [](CodesView codes) {
    std::string bytes;
    for (const char32_t code : codes)
      bytes.append({char(0x80 | code >> 14), char(code >> 7 & 0x7f), char(code & 0x7f)});
    return bytes;
  };
  const std::string rest = encode(CodesView(text).substr(start));
  const std::string wanted = encode(pattern);
  const void* found = memmem(rest.data(), rest.size(), wanted.data(), wanted.size());
  return found == nullptr ? -1 : start + (static_cast<const char*>(found) - rest.data()) / 3;
}

Rational decimal_value(const Codes& codes) {
  const auto is_decimal = [](char32_t code) { return code >= '0' && code <= '9'; };
  if (codes.empty() || !std::ranges::all_of(codes, is_decimal)) return -1;
  return Rational::parse(std::string(codes.begin(), codes.end()));
}

}  // namespace

Sort string_sort(TermTable& terms) { return terms.make_sort({SortKind::String, "String", 0, {}}); }
Sort language_sort(TermTable& terms) { return terms.make_sort({SortKind::RegLan, "RegLan", 0, {}}); }

Term make_text(TermTable& terms, CodesView codes) {
  require_length(codes.size());
  Codes digits(codes);
  for (char32_t& digit : digits) ++digit;
  mpz_class number;
  mpz_import(number.get_mpz_t(), digits.size(), -1, sizeof(char32_t), 0, kNailBits, digits.data());
  return terms.make_number(from_integer(number), string_sort(terms));
}

Codes codes_of(const TermTable& terms, Term text) {
  Codes codes(length_of(terms, text), 0);
  terms.note_work(codes.size() / 8);
  mpz_export(codes.data(), nullptr, -1, sizeof(char32_t), 0, kNailBits, to_integer(terms.number(text)).get_mpz_t());
  for (char32_t& code : codes) --code;
  return codes;
}

std::int64_t length_of(const TermTable& terms, Term text) {
  const Rational& number = terms.number(text);
  const std::size_t bits = number.is_big() ? mpz_sizeinbase(mpq_numref(number.fraction().big), 2)
                                           : std::bit_width(static_cast<std::uint64_t>(number.small_numerator()));
  return static_cast<std::int64_t>((bits + kDigitBits - 1) / kDigitBits);
}

std::string print_text(CodesView codes) {
  return quote_text(codes, [](char byte) { return byte >= ' ' && byte != '\\'; });
}

std::int64_t clamped(const TermTable& terms, Term number) {
  const Rational& value = terms.number(number);
  if (value.sign() < 0) return -1;
  return value.is_big() ? kUnbounded : std::min(value.small_numerator(), kUnbounded);
}

const ScalarSort& texts() {
  static constexpr TextValues kValues;
  return kValues;
}

const ScalarSort& some_languages() {
  static constexpr LanguageValues kValues;
  return kValues;
}

Sort sort_of_letter(TermTable& terms, char letter) {
  if (letter == 'S') return string_sort(terms);
  if (letter == 'R') return language_sort(terms);
  return letter == 'I' ? Sort::Int : Sort::Bool;
}

bool fits_letters(const Shape& node, std::string_view letters) {
  const auto fits = [&](Sort sort, char letter) {
    if (letter == 'I' || letter == 'B') return sort == (letter == 'I' ? Sort::Int : Sort::Bool);
    return node.terms.kind(sort) == (letter == 'S' ? SortKind::String : SortKind::RegLan);
  };
  const auto sort_of = [&](Term arg) { return node.terms.sort(arg); };
  return fits(node.sort, letters.back()) &&
         std::ranges::equal(node.args, letters.substr(0, letters.size() - 1), fits, sort_of);
}

Term evaluate_function(TermTable& terms, Term term, Terms args) {
  const auto integer = [&](const Rational& value) { return terms.make_number(value, Sort::Int); };
  const auto codes = [&](std::size_t position) { return codes_of(terms, args[position]); };
  switch (terms.op(term)) {
    case Op::Join: {
      Codes whole;
      for (const Term part : args) {
        require_length(whole.size() + length_of(terms, part));
        whole += codes_of(terms, part);
      }
      return make_text(terms, whole);
    }
    case Op::Length: return integer(length_of(terms, args[0]));
    case Op::Substring: return substring_value(terms, args);
    case Op::Code: {
      const std::int64_t at = clamped(terms, args[1]);
      return integer(at < 0 || at >= length_of(terms, args[0]) ? -1 : std::int64_t{codes(0)[at]});
    }
    case Op::Count: return integer(std::ranges::count(codes(0), clamped(terms, args[1])));
    case Op::Mismatch: {
      const Codes first = codes(0);
      const Codes second = codes(1);
      return integer(first == second ? -1 : std::ranges::mismatch(first, second).in1 - first.begin());
    }
    case Op::IndexOf: return integer(index_value(codes(0), codes(1), clamped(terms, args[2])));
    case Op::FromCode: {
      const std::int64_t code = clamped(terms, args[0]);
      return make_text(terms, Codes(code >= 0 && code <= kLastCharacter ? 1 : 0, static_cast<char32_t>(code)));
    }
    case Op::TextToInt: return integer(decimal_value(codes(0)));
    default: {
      assert(terms.op(term) == Op::IntToText);
      const std::string digits = clamped(terms, args[0]) < 0 ? "" : terms.number(args[0]).to_string();
      return make_text(terms, Codes(digits.begin(), digits.end()));
    }
  }
}

}  // namespace probant::strings
