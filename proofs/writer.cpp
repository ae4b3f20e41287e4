#include "proofs/writer.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace probant::proof {

namespace {

constexpr std::size_t kInitialBytes = std::size_t{1} << 12;
constexpr std::size_t kFlushBytes = std::size_t{1} << 16;  // what a pipe holds
constexpr std::size_t kNaturalBytes = 10;
constexpr std::int64_t kSmallLimit = std::int64_t{1} << 61;

std::size_t byte_length(mpz_srcptr value) { return mpz_sgn(value) == 0 ? 0 : (mpz_sizeinbase(value, 2) + 7) / 8; }

std::size_t byte_bound(Fraction value) {
  if (value.big == nullptr) return 2 * kNaturalBytes;
  return 2 * kNaturalBytes + byte_length(mpq_numref(value.big)) + byte_length(mpq_denref(value.big));
}

}  // namespace

/// Appends fields to space that `begin` has reserved.
class Writer::Cursor {
 public:
  explicit Cursor(std::uint8_t* position) : at_(position) {}
  [[nodiscard]] const std::uint8_t* position() const { return at_; }

  void natural(std::uint64_t value) {
    for (; value >= 0x80; value >>= 7) *at_++ = static_cast<std::uint8_t>(value | 0x80);
    *at_++ = static_cast<std::uint8_t>(value);
  }

  void text(std::string_view text) {
    natural(text.size());
    bytes(text);
  }

  void bytes(std::string_view bytes) { at_ = std::copy(bytes.begin(), bytes.end(), at_); }

  void list(std::span<const std::uint32_t> items) {
    for (const std::uint32_t item : items) natural(item);
    natural(0);
  }

  void hints(Hints hints) {
    for (const Hint hint : hints) {
      if (hint.code == 0) continue;
      natural(hint.code);
      if ((hint.code & 1U) != 0) natural(hint.index);
    }
    natural(0);
  }

  void rational(Fraction value) {
    if (value.big != nullptr) {
      natural(mpq_sgn(value.big) < 0 ? 3 : 2);
      magnitude(mpq_numref(value.big));
      magnitude(mpq_denref(value.big));
      return;
    }
    const bool negative = value.numerator < 0;
    const auto bits = static_cast<std::uint64_t>(value.numerator);
    const std::uint64_t size = negative ? 0 - bits : bits;
    if (value.denominator == 1 && size < kSmallLimit) {
      natural(2 * (size + 2) + (negative ? 1 : 0));
      return;
    }
    natural(negative ? 3 : 2);
    magnitude(size);
    magnitude(static_cast<std::uint64_t>(value.denominator));
  }

 private:
  void magnitude(mpz_srcptr value) {
    natural(byte_length(value));
    mpz_export(at_, nullptr, -1, 1, 0, 0, value);
    at_ += byte_length(value);
  }

  void magnitude(std::uint64_t value) {
    std::uint8_t* length = at_++;
    for (*length = 0; value != 0; value >>= 8, ++*length) *at_++ = static_cast<std::uint8_t>(value);
  }

  std::uint8_t* at_;
};

Writer::Writer(Sink& sink) : sink_(sink), buffer_(kInitialBytes) { write_header(); }

void Writer::write_header() {
  std::copy(kBinaryHeader.begin(), kBinaryHeader.end(), buffer_.begin());
  used_ = kBinaryHeader.size();
  last_term_ = 0;
}

Writer::Cursor Writer::begin(Tag tag, std::size_t numbers, std::size_t extra_bytes) {
  if (!erased_.empty() && tag != Tag::Delete) [[unlikely]] {
    write_deletions();
  }
  const std::size_t needed = used_ + (numbers + 6) * kNaturalBytes + extra_bytes;
  if (needed > buffer_.size()) [[unlikely]] {
    buffer_.resize(std::max(needed, 2 * buffer_.size()));
  }
  buffer_[used_] = static_cast<std::uint8_t>(tag);
  return Cursor(&buffer_[used_ + 1]);
}

Writer::Cursor Writer::begin_term(Tag tag, std::size_t numbers, std::size_t extra_bytes) {
  if (std::exchange(last_term_, terms_ + 1) == terms_) return begin(tag, numbers, extra_bytes);
  Cursor out = begin(static_cast<Tag>(kTermNumberPrefix), numbers + 2, extra_bytes);
  out.natural(last_term_);
  out.natural(static_cast<std::uint8_t>(tag));
  return out;
}

void Writer::end(const Cursor& cursor) {
  used_ = static_cast<std::size_t>(cursor.position() - buffer_.data());
  if (used_ >= kFlushBytes) flush();
}

void Writer::flush() {
  if (used_ == 0) return;
  const std::size_t size = std::exchange(used_, 0);
  flushed_ += size;
  sink_.write({buffer_.data(), size});
}

bool Writer::rewind() {
  if (flushed_ != 0 && !sink_.rewind()) return false;
  flushed_ = 0;
  write_header();
  forget_all();
  return true;
}

void Writer::forget_all() {
  terms_ = 0;
  clauses_ = 0;
  free_.clear();
  erased_.clear();
}

Literal Writer::apply(Operator op, Literals arguments) {
  Cursor out = begin_term(Tag::Apply, arguments.size());
  out.natural(static_cast<std::uint8_t>(op));
  out.list(arguments);
  end(out);
  return 2 * ++terms_;
}

Literal Writer::apply(std::string_view op, Literals arguments) {
  Cursor out = begin_term(Tag::Apply, arguments.size(), op.size());
  out.natural(static_cast<std::uint8_t>(Operator::Spelled));
  out.text(op);
  out.list(arguments);
  end(out);
  return 2 * ++terms_;
}

Literal Writer::call(std::string_view name, Literals arguments) {
  Cursor out = begin_term(Tag::Call, arguments.size(), name.size());
  out.text(name);
  out.list(arguments);
  end(out);
  return 2 * ++terms_;
}

Literal Writer::number(Tag sort, Fraction value) {
  Cursor out = begin_term(sort, 0, byte_bound(value));
  out.rational(value);
  end(out);
  return 2 * ++terms_;
}

Literal Writer::variable(std::string_view sort, std::uint64_t index) {
  Cursor out = begin_term(Tag::Variable, 1, sort.size());
  out.text(sort);
  out.natural(index);
  end(out);
  return 2 * ++terms_;
}

Literal Writer::binder(Tag tag, Literals arguments) {
  Cursor out = begin_term(tag, arguments.size());
  out.list(arguments);
  end(out);
  return 2 * ++terms_;
}

Literal Writer::choice(Literal quantifier, std::uint64_t position) {
  Cursor out = begin_term(Tag::Choice, 2);
  out.natural(quantifier);
  out.natural(position);
  end(out);
  return 2 * ++terms_;
}

Literal Writer::element(std::string_view sort, std::uint64_t index) {
  Cursor out = begin_term(Tag::Element, 0, sort.size());
  out.text(sort);
  out.natural(index);
  end(out);
  return 2 * ++terms_;
}

ClauseId Writer::next_clause() {
  if (free_.empty()) return ++clauses_;
  const ClauseId clause = free_.back();
  free_.pop_back();
  return clause;
}

ClauseId Writer::assume(Literal assertion) {
  if (supposes_) return derive(Tag::Suppose, {&assertion, 1}, {}, {&assertion, 1});
  Cursor out = begin(Tag::Assume, 0);
  const ClauseId id = next_clause();
  out.natural(id);
  out.natural(assertion);
  end(out);
  return id;
}

ClauseId Writer::rup(Literals clause, std::span<const ClauseId> hints) {
  Cursor out = begin(Tag::Rup, clause.size() + hints.size());
  const ClauseId id = next_clause();
  out.natural(id);
  out.list(clause);
  for (const ClauseId hint : hints) {
    if (hint != kNoClause) out.natural(2 * hint);
  }
  out.natural(0);
  end(out);
  return id;
}

ClauseId Writer::rup(Literals clause, Hints hints) {
  Cursor out = begin(Tag::Rup, clause.size() + hints.size());
  const ClauseId id = next_clause();
  out.natural(id);
  out.list(clause);
  out.hints(hints);
  end(out);
  return id;
}

ClauseId Writer::farkas(Literals clause, Hints hints, std::span<const Fraction> multipliers) {
  std::size_t bytes = 0;
  for (const Fraction& multiplier : multipliers) bytes += byte_bound(multiplier);
  Cursor out = begin(Tag::Farkas, clause.size() + hints.size(), bytes);
  const ClauseId id = next_clause();
  out.natural(id);
  out.list(clause);
  out.hints(hints);
  for (const Fraction& multiplier : multipliers) out.rational(multiplier);
  out.natural(0);
  end(out);
  return id;
}

ClauseId Writer::derive(Tag rule, Literals clause, Hints hints, Literals terms) {
  Cursor out = begin(rule, clause.size() + hints.size() + terms.size());
  const ClauseId id = next_clause();
  out.natural(id);
  out.list(clause);
  out.hints(hints);
  out.list(terms);
  end(out);
  return id;
}

void Writer::erase(ClauseId clause) {
  if (clause != kNoClause) (clause > pinned_ ? erased_ : held_).push_back(clause);
}

void Writer::erase_all() {
  unpin();
  free_.clear();
  erased_.resize(clauses_);
  std::iota(erased_.begin(), erased_.end(), ClauseId{1});
}

Prefix Writer::pin() {
  if (!erased_.empty()) write_deletions();
  held_.swap(free_);
  pinned_ = clauses_;
  return {terms_, clauses_};
}

void Writer::unpin() {
  free_.insert(free_.end(), held_.begin(), held_.end());
  held_.clear();
  pinned_ = 0;
}

Literal Writer::encoded_term(Tag tag, std::string_view fields) {
  Cursor out = begin_term(tag, 0, fields.size());
  out.bytes(fields);
  end(out);
  return 2 * ++terms_;
}

ClauseId Writer::encoded_clause(Tag tag, std::string_view fields) {
  Cursor out = begin(tag, 0, fields.size());
  const ClauseId id = next_clause();
  out.natural(id);
  out.bytes(fields);
  end(out);
  return id;
}

void Writer::write_deletions() {
  Cursor out = begin(Tag::Delete, erased_.size());
  out.list(erased_);
  free_.insert(free_.end(), erased_.begin(), erased_.end());
  erased_.clear();
  end(out);
}

void Writer::step(Tag tag) {
  // Nothing may stand between a conclusion and the end, and deleting is of no use there.
  if (tag == Tag::End) erased_.clear();
  end(begin(tag, 0));
}

void Writer::step(Tag tag, Literals literals) {
  Cursor out = begin(tag, literals.size());
  out.list(literals);
  end(out);
}

void Writer::unsat(ClauseId clause, bool minimal) {
  Cursor out = begin(minimal ? Tag::UnsatMinimal : Tag::Unsat, 0);
  out.natural(clause);
  end(out);
}

void Writer::domain(std::string_view sort, std::uint64_t size) {
  Cursor out = begin(Tag::Domain, 0, sort.size());
  out.text(sort);
  out.natural(size);
  end(out);
}

void Writer::define(std::uint64_t measure_size, Literals fields) {
  Cursor out = begin(Tag::Define, fields.size());
  out.natural(measure_size);
  out.list(fields);
  end(out);
}

void Writer::refute(const Nested& refutation) {
  Cursor out = begin(Tag::Refute, 0, refutation.steps.size());
  // Its first step is that of term 1.
  if (std::exchange(last_term_, refutation.last_term) != 0) {
    out.natural(kTermNumberPrefix);
    out.natural(1);
  }
  out.bytes(refutation.steps);
  end(out);
}

void Writer::value(Literal point, Literal value) {
  Cursor out = begin(Tag::Value, 0);
  out.natural(point);
  out.natural(value);
  end(out);
}

}  // namespace probant::proof
