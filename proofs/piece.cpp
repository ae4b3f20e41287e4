#include "proofs/piece.hpp"

#include <utility>

#include "proofs/bytes.hpp"

namespace probant::proof {

namespace {

constexpr std::size_t kGrowth = 5;  // a number of one byte may become one of five

char* put_natural(char* out, std::uint64_t value) {
  for (; value >= 0x80; value >>= 7) *out++ = static_cast<char>(value | 0x80);
  *out++ = static_cast<char>(value);
  return out;
}

char* copy_counted(Scanner& in, std::uint64_t count, char* out) {
  if (count > in.bytes.size() - in.at) in.fail("the proof is cut short");
  out = std::copy_n(in.bytes.data() + in.at, count, put_natural(out, count));
  in.at += count;
  return out;
}

[[noreturn]] void refuse_unknown(std::string_view kind, std::uint64_t number) {
  throw ProofError("a piece has no " + std::string(kind) + std::to_string(number));
}

}  // namespace

Piece::Piece(Writer& joint, Prefix prefix) : joint_(joint), prefix_(prefix) {
  for (const Signature& signature : signatures()) {
    if (signature.defines_term() || signature.defines_clause()) {
      signatures_[static_cast<std::size_t>(signature.tag)] = &signature;
    }
  }
}

void Piece::append(std::string_view steps) {
  if (fields_.size() < kGrowth * steps.size()) fields_.resize(kGrowth * steps.size());
  for (Scanner in{steps, true}; !in.at_end();) {
    std::uint8_t tag = in.byte();
    if (tag == kTermNumberPrefix) {
      if (in.natural() != prefix_.terms + terms_.size() + 1) in.fail("a piece numbers its terms out of order");
      tag = in.byte();
    }
    if (static_cast<Tag>(tag) == Tag::Delete) {
      erase_clauses(in);
    } else if (signatures_[tag] != nullptr) {
      append_step(in, *signatures_[tag]);
    } else {
      in.fail("a piece may only define terms, and derive and delete clauses");
    }
  }
}

void Piece::append_step(Scanner& in, const Signature& signature) {
  const std::uint64_t own = signature.defines_clause() ? in.natural() : 0;
  char* out = fields_.data();
  for (std::size_t i = 0; i < signature.field_count; ++i) out = copy_field(in, signature.fields[i], out);
  const std::string_view fields(fields_.data(), static_cast<std::size_t>(out - fields_.data()));
  if (signature.defines_term()) return terms_.push_back(joint_.encoded_term(signature.tag, fields));

  const std::uint64_t place = own - prefix_.clauses - 1;
  if (own <= prefix_.clauses || place > clauses_.size()) in.fail("a clause number is in the prefix or leaves a gap");
  if (place == clauses_.size()) clauses_.push_back(kNoClause);
  joint_.release(clauses_[place]);
  clauses_[place] = joint_.encoded_clause(signature.tag, fields);
}

void Piece::erase_clauses(Scanner& in) {
  while (const std::uint64_t own = in.natural()) {
    const std::uint64_t place = own - prefix_.clauses - 1;
    if (own > prefix_.clauses && place < clauses_.size()) joint_.erase(std::exchange(clauses_[place], kNoClause));
  }
}

char* Piece::copy_field(Scanner& in, FieldType type, char* out) const {
  if (type.kind == Kind::Hint) return copy_hints(in, out);
  if (type.kind == Kind::Name || type.kind == Kind::Sort) return copy_counted(in, in.natural(), out);
  do {
    const std::uint64_t first = in.natural();
    if (first == 0 && type.list) return put_natural(out, 0);
    out = put_natural(out, type.kind == Kind::Term ? literal(first) : first);
    const bool is_fraction = type.kind == Kind::Rational && first < 4;
    if (is_fraction || (type.kind == Kind::Operator && first == 0)) out = copy_counted(in, in.natural(), out);
    if (is_fraction) out = copy_counted(in, in.natural(), out);
  } while (type.list);
  return out;
}

char* Piece::copy_hints(Scanner& in, char* out) const {
  while (const std::uint64_t code = in.natural()) {
    if (code % 2 == 0) {
      out = put_natural(out, 2 * std::uint64_t{clause(code / 2)});
    } else {
      out = put_natural(put_natural(out, literal(code)), in.natural());
    }
  }
  return put_natural(out, 0);
}

Literal Piece::literal(std::uint64_t own) const {
  if (own / 2 <= prefix_.terms) return static_cast<Literal>(own);
  const std::uint64_t place = own / 2 - prefix_.terms - 1;
  if (place >= terms_.size()) refuse_unknown("term t", own / 2);
  return terms_[place] | static_cast<Literal>(own % 2);
}

ClauseId Piece::clause(std::uint64_t own) const {
  if (own <= prefix_.clauses) return static_cast<ClauseId>(own);
  const std::uint64_t place = own - prefix_.clauses - 1;
  if (place < clauses_.size() && clauses_[place] != kNoClause) return clauses_[place];
  if (own <= kJointClause || own >= 2 * std::uint64_t{kJointClause}) refuse_unknown("clause c", own);
  return static_cast<ClauseId>(own - kJointClause);
}

void Piece::close() {
  for (const ClauseId id : clauses_) joint_.erase(id);
  clauses_.clear();
}

}  // namespace probant::proof
