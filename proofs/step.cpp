#include "proofs/step.hpp"

#include <algorithm>
#include <cctype>

#include "proofs/bytes.hpp"

namespace probant::proof {

namespace {

constexpr FieldType kNatural{Kind::Natural};
constexpr FieldType kClause{Kind::Clause};
constexpr FieldType kLiteral{Kind::Term};
constexpr FieldType kRational{Kind::Rational};
constexpr FieldType kName{Kind::Name};
constexpr FieldType kSort{Kind::Sort};
constexpr FieldType kOperator{Kind::Operator};
constexpr FieldType kClauses{Kind::Clause, true};
constexpr FieldType kLiterals{Kind::Term, true};
constexpr FieldType kHints{Kind::Hint, true};
constexpr FieldType kRationals{Kind::Rational, true};

template <class... Types>
constexpr Signature row(Tag tag, std::string_view word, Types... fields) {
  return {tag, word, sizeof...(fields), {fields...}};
}

constexpr Signature axiom(Tag tag, std::string_view word) { return row(tag, word, kLiterals, kHints, kLiterals); }

constexpr Signature kSignatures[] = {
    row(Tag::Apply, "apply", kOperator, kLiterals),
    row(Tag::Call, "call", kName, kLiterals),
    row(Tag::Int, "Int", kRational),
    row(Tag::Real, "Real", kRational),
    row(Tag::Element, "element", kSort, kNatural),
    row(Tag::Delete, "delete", kClauses),
    row(Tag::Push, "push"),
    row(Tag::End, "end"),
    row(Tag::Symmetric, "symmetric", kLiterals),
    row(Tag::Pick, "pick", kLiterals),
    row(Tag::Unknown, "unknown"),
    row(Tag::Unsat, "unsat", kClause),
    row(Tag::UnsatMinimal, "unsat-minimal", kClause),
    row(Tag::Model, "model"),
    row(Tag::Domain, "domain", kSort, kNatural),
    row(Tag::Value, "value", kLiteral, kLiteral),
    row(Tag::True, "true", kLiterals),
    row(Tag::Sat, "sat"),
    row(Tag::Define, "define", kNatural, kLiterals),
    row(Tag::Refute, "refute"),
    row(Tag::LastingModel, "lasting-model"),
    row(Tag::Amend, "amend"),
    row(Tag::Assume, "assume", kLiteral),
    row(Tag::Rup, "rup", kLiterals, kHints),
    row(Tag::Farkas, "farkas", kLiterals, kHints, kRationals),
    row(Tag::Congruence, "congruence", kLiterals, kHints, kLiterals),
    axiom(Tag::Antisymmetry, "antisymmetry"),
    axiom(Tag::Distinct, "distinct"),
    axiom(Tag::Polynomial, "polynomial"),
    axiom(Tag::Quotient, "quotient"),
    axiom(Tag::Floor, "floor"),
    axiom(Tag::ProductSign, "product-sign"),
    axiom(Tag::Symmetry, "symmetry"),
    axiom(Tag::Circuit, "circuit"),
    axiom(Tag::Bitwise, "bitwise"),
    axiom(Tag::BvPolynomial, "bv-polynomial"),
    axiom(Tag::Conversion, "conversion"),
    axiom(Tag::BvQuotient, "bv-quotient"),
    axiom(Tag::Written, "written"),
    axiom(Tag::Unwritten, "unwritten"),
    axiom(Tag::SameRest, "same-rest"),
    axiom(Tag::Extensionality, "extensionality"),
    axiom(Tag::Constructors, "constructors"),
    axiom(Tag::Field, "field"),
    axiom(Tag::Clash, "clash"),
    axiom(Tag::Acyclic, "acyclic"),
    axiom(Tag::Instance, "instance"),
    axiom(Tag::Skolem, "skolem"),
    axiom(Tag::Specialize, "specialize"),
    axiom(Tag::Suppose, "suppose"),
    row(Tag::Variable, "variable", kSort, kNatural),
    row(Tag::Forall, "forall", kLiterals),
    row(Tag::Par, "par", kLiterals),
    row(Tag::Choice, "choice", kLiteral, kNatural),
    axiom(Tag::Unfold, "unfold"),
    axiom(Tag::FloatBounds, "float-bounds"),
    axiom(Tag::FloatOrder, "float-order"),
    axiom(Tag::FloatError, "float-error"),
    axiom(Tag::StrLength, "str-length"),
    axiom(Tag::StrFlatten, "str-flatten"),
    axiom(Tag::StrCancel, "str-cancel"),
    axiom(Tag::StrCode, "str-code"),
    axiom(Tag::StrCount, "str-count"),
    axiom(Tag::StrDefine, "str-define"),
    axiom(Tag::StrLeast, "str-least"),
    axiom(Tag::ReUnfold, "re-unfold"),
    axiom(Tag::ReDisjoint, "re-disjoint"),
};

constexpr std::string_view kCodedOperators[] = {"",     "or",    "=",      "ite",   "<=",   "+",     "*",     "-",
                                                "@bit", "@bits", "concat", "bvand", "bvor", "bvxor", "bvadd", "bvule"};

bool is_simple_symbol(std::string_view name) {
  const auto allowed = [](unsigned char byte) {
    return byte < 0x80 &&
           (std::isalnum(byte) != 0 || std::string_view("~!@$%^&*_-+=<>.?/").find(byte) != std::string::npos);
  };
  return !name.empty() && (name[0] < '0' || name[0] > '9') && std::ranges::all_of(name, allowed);
}

void text_number(std::string& out, Kind kind, std::uint64_t value) {
  if (kind == Kind::Term) out += value % 2 == 0 ? "t" : "-t";
  if (kind == Kind::Clause) out += 'c';
  append_decimal(out, kind == Kind::Term ? value / 2 : value);
}

void text_hint(std::string& out, Hint hint) {
  out += hint.code % 2 == 0 ? 'c' : 't';
  append_decimal(out, hint.code / 2);
  if (hint.index != 0) append_decimal(out += '.', hint.index);
}

void text_rational(std::string& out, const mpq_class& value) {
  std::string size = mpz_class(abs(value.get_num())).get_str();
  if (value.get_den() != 1) size = "(/ " + size + ' ' + value.get_den().get_str() + ')';
  out += value < 0 ? "(- " + size + ')' : size;
}

void text_field(std::string& out, FieldType type, const Field& field) {
  if (type.list) out += '(';
  const std::size_t start = out.size();
  const auto item = [&]() -> std::string& { return out.size() == start ? out : out += ' '; };
  for (const std::uint64_t number : field.numbers) text_number(item(), type.kind, number);
  for (const Hint hint : field.hints) text_hint(item(), hint);
  for (const mpq_class& rational : field.rationals) text_rational(item(), rational);
  out += type.kind == Kind::Name && !is_simple_symbol(field.text) ? '|' + field.text + '|' : field.text;
  if (type.list) out += ')';
}

void binary_text(std::string& out, std::string_view text) {
  append_natural(out, text.size());
  out += text;
}

void binary_rational(std::string& out, const mpq_class& value) {
  const unsigned minus = value < 0 ? 1 : 0;
  if (value.get_den() == 1 && mpz_sizeinbase(value.get_num_mpz_t(), 2) <= 61) {
    return append_natural(out, 2 * (mpz_get_ui(value.get_num_mpz_t()) + 2) + minus);
  }
  append_natural(out, 2 + minus);
  for (const mpz_srcptr part : {value.get_num_mpz_t(), value.get_den_mpz_t()}) {
    std::string magnitude((mpz_sizeinbase(part, 2) + 7) / 8, '\0');
    mpz_export(magnitude.data(), nullptr, -1, 1, 0, 0, part);
    binary_text(out, magnitude);
  }
}

void binary_field(std::string& out, FieldType type, const Field& field) {
  for (const std::uint64_t number : field.numbers) append_natural(out, number);
  for (const Hint hint : field.hints) {
    append_natural(out, hint.code);
    if (hint.code % 2 != 0) append_natural(out, hint.index);
  }
  for (const mpq_class& rational : field.rationals) binary_rational(out, rational);
  if (type.kind == Kind::Name || type.kind == Kind::Sort) binary_text(out, field.text);
  if (type.kind == Kind::Operator) {
    const auto* coded = std::ranges::find(kCodedOperators, field.text);
    const bool spelled = coded == std::end(kCodedOperators) || coded->empty();
    append_natural(out, spelled ? 0 : coded - kCodedOperators);
    if (spelled) binary_text(out, field.text);
  }
  if (type.list) append_natural(out, 0);
}

}  // namespace

std::span<const Signature> signatures() { return kSignatures; }
std::span<const std::string_view> coded_operators() { return kCodedOperators; }

void append_text(std::string& out, const Step& step) {
  const Signature& signature = *step.signature;
  if (signature.defines_term() || signature.defines_clause()) {
    append_decimal(out += signature.defines_term() ? 't' : 'c', step.number);
    out += ' ';
  }
  out += signature.word;
  for (std::size_t i = 0; i < signature.field_count; ++i) text_field(out += ' ', signature.fields[i], step.fields[i]);
  out += '\n';
}

void append_binary(std::string& out, const Step& step, std::uint32_t& last_term) {
  const Signature& signature = *step.signature;
  if (signature.defines_term() && step.number != ++last_term) {
    out += static_cast<char>(kTermNumberPrefix);
    append_natural(out, last_term = step.number);
  }
  out += static_cast<char>(signature.tag);
  if (signature.defines_clause()) append_natural(out, step.number);
  for (std::size_t i = 0; i < signature.field_count; ++i) binary_field(out, signature.fields[i], step.fields[i]);
}

}  // namespace probant::proof
