#include "proofs/reader.hpp"

#include <algorithm>

namespace probant::proof {

namespace {

constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
constexpr std::string_view kTextMagic = "probant-certificate";

Hint decode_hint(std::uint32_t code, std::uint32_t index) {
  return code % 2 == 0 ? Hint(code / 2) : Hint::definition(code, index);
}

}  // namespace

bool is_certificate(std::string_view bytes) {
  Scanner in{bytes};
  if (in.accept(as_text(kBinaryHeader).substr(0, 4))) return true;
  in.accept(kByteOrderMark);
  in.skip_blanks(';');
  return in.accept(kTextMagic);
}

Reader::Reader(std::string_view bytes) : in_{bytes} {
  if (!is_certificate(bytes)) throw ProofError("not a certificate");
  in_.binary = in_.accept(as_text(kBinaryHeader));
  if (in_.binary) return;
  in_.accept(kByteOrderMark);
  if (!accept(kTextMagic) || word() != "v1") throw ProofError("unknown version of the certificate format");
}

Step* Reader::next() {
  if (!in_.binary) in_.skip_blanks(';');
  if (in_.at_end()) return nullptr;
  in_.binary ? binary_start() : text_start();
  for (std::size_t i = 0; i < step_.signature->field_count; ++i) {
    const FieldType type = step_.signature->fields[i];
    Field& field = step_.fields[i];
    field.numbers.clear();
    field.hints.clear();
    field.rationals.clear();
    field.text.clear();
    if (type.list && !in_.binary) expect("(");
    while ((in_.binary ? binary_item(type, field) : text_item(type, field)) && type.list) continue;
  }
  return &step_;
}

std::uint32_t Reader::narrow(std::uint64_t value) const {
  if (value > UINT32_MAX) fail("a number in a step is too large");
  return static_cast<std::uint32_t>(value);
}

void Reader::binary_start() {
  std::uint8_t tag = in_.byte();
  if (tag == kTermNumberPrefix) {
    last_term_ = narrow(in_.natural() - 1);
    tag = in_.byte();
  }
  const auto found = std::ranges::find(signatures(), static_cast<Tag>(tag), &Signature::tag);
  if (found == signatures().end()) fail("unknown tag");
  step_.signature = &*found;
  step_.number = found->defines_term() ? ++last_term_ : found->defines_clause() ? narrow(in_.natural()) : 0;
}

/// False at the end of a list.
bool Reader::binary_item(FieldType type, Field& field) {
  if (type.kind == Kind::Name || type.kind == Kind::Sort) {
    field.text = counted_bytes();
    return true;
  }
  const std::uint64_t first = in_.natural();
  if (first == 0 && type.list) return false;
  switch (type.kind) {
    case Kind::Natural: field.numbers.push_back(first); break;
    case Kind::Hint:
      field.hints.push_back(decode_hint(narrow(first), first % 2 == 0 ? 0 : narrow(in_.natural())));
      break;
    case Kind::Rational: field.rationals.push_back(binary_rational(first)); break;
    case Kind::Operator:
      if (first >= coded_operators().size()) fail("unknown operator code");
      field.text = first == 0 ? counted_bytes() : coded_operators()[first];
      break;
    default: field.numbers.push_back(narrow(first));
  }
  return true;
}

std::string_view Reader::counted_bytes() {
  const std::uint64_t count = in_.natural();
  if (count > in_.bytes.size() - in_.at) fail("the proof is cut short");
  in_.at += count;
  return in_.bytes.substr(in_.at - count, count);
}

mpq_class Reader::binary_rational(std::uint64_t first) {
  if (first < 2) fail("expected a rational");
  mpq_class value;
  if (first >= 4) {
    value = static_cast<unsigned long>(first / 2 - 2);
  } else {
    for (const mpz_ptr part : {value.get_num_mpz_t(), value.get_den_mpz_t()}) {
      const std::string_view magnitude = counted_bytes();
      mpz_import(part, magnitude.size(), -1, 1, 0, 0, magnitude.data());
    }
    if (value.get_den() == 0) fail("a denominator is 0");
    value.canonicalize();
  }
  return first % 2 == 0 ? value : -value;
}

void Reader::text_start() {
  const std::size_t start = in_.at;
  std::string_view name = word();
  const char prefix = name.size() > 1 && name[1] >= '0' && name[1] <= '9' ? name[0] : '\0';
  step_.number = 0;
  if (prefix != '\0') {
    in_.at = start;
    step_.number = numbered(prefix == 't' ? "t" : "c");
    name = word();
  }
  const auto found = std::ranges::find(signatures(), name, &Signature::word);
  if (found == signatures().end()) fail("unknown step");
  if (prefix != (found->defines_term() ? 't' : found->defines_clause() ? 'c' : '\0')) fail("wrong start for the step");
  step_.signature = &*found;
}

/// False at the end of a list.
bool Reader::text_item(FieldType type, Field& field) {
  if (type.list && accept(")")) return false;
  in_.skip_blanks(';');
  switch (type.kind) {
    case Kind::Natural: field.numbers.push_back(in_.decimal<std::uint64_t>()); break;
    case Kind::Clause: field.numbers.push_back(numbered("c")); break;
    case Kind::Term: field.numbers.push_back(in_.accept("-") ? 2 * numbered("t") + 1 : 2 * numbered("t")); break;
    case Kind::Hint: {
      const std::uint32_t code = in_.sees('c') ? 2 * numbered("c") : 2 * numbered("t") + 1;
      field.hints.push_back(decode_hint(code, code % 2 != 0 && in_.accept(".") ? in_.decimal<std::uint32_t>() : 0));
      break;
    }
    case Kind::Rational: field.rationals.push_back(text_rational(true)); break;
    case Kind::Name: {
      const std::string_view name = word();
      field.text = name.starts_with('|') ? name.substr(1, name.size() - 2) : name;
      break;
    }
    default: field.text = expression();
  }
  return true;
}

bool Reader::accept(std::string_view token) {
  in_.skip_blanks(';');
  return in_.accept(token);
}

void Reader::expect(std::string_view token) {
  if (!accept(token)) fail("expected " + std::string(token));
}

/// A token other than a parenthesis, with its bars if it has any.
std::string_view Reader::word() {
  in_.skip_blanks(';');
  const std::size_t start = in_.at;
  if (in_.accept("|")) {
    while (in_.byte() != '|') continue;
  } else {
    in_.at = std::min(in_.bytes.find_first_of(" \t\r\n()|;", start), in_.bytes.size());
    if (in_.at == start) fail(in_.at_end() ? "the proof is cut short" : "expected a symbol");
  }
  return in_.bytes.substr(start, in_.at - start);
}

std::string_view Reader::expression() {
  const std::size_t start = in_.at;
  std::size_t depth = 0;
  do {
    if (accept("(")) {
      ++depth;
    } else if (depth > 0 && accept(")")) {
      --depth;
    } else {
      word();
    }
  } while (depth > 0);
  return in_.bytes.substr(start, in_.at - start);
}

std::uint32_t Reader::numbered(std::string_view prefix) {
  expect(prefix);
  const auto number = in_.decimal<std::uint32_t>();
  if (number == 0 || number > UINT32_MAX / 2) fail("no such term or clause");
  return number;
}

mpz_class Reader::numeral() {
  const std::string digits(word());
  if (digits.find_first_not_of("0123456789") != std::string::npos) fail("expected a numeral");
  return mpz_class(digits, 10);
}

mpq_class Reader::text_rational(bool may_be_negative) {
  if (!accept("(")) return numeral();
  mpq_class value;
  if (may_be_negative && accept("-")) {
    value = -text_rational(false);
  } else {
    expect("/");
    value.get_num() = numeral();
    value.get_den() = numeral();
    if (value.get_den() == 0) fail("a denominator is 0");
    value.canonicalize();
  }
  expect(")");
  return value;
}

}  // namespace probant::proof
