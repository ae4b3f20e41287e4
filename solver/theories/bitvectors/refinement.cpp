#include "solver/theories/bitvectors/refinement.hpp"

#include <algorithm>
#include <array>
#include <tuple>

#include "solver/terms/operators.hpp"

namespace probant::bitvectors {

using proof::Tag;

namespace {

constexpr std::uint64_t kFewTries = 4;
constexpr std::uint64_t kMaxTries = 32;
constexpr std::uint64_t kRoundsBeforeAllRemainders = 3;
constexpr std::uint64_t kAddersInTry = 1024;

}  // namespace

Refinement::Verdict Refinement::check() {
  const std::vector<Term> words = blaster_.abstract_words();
  present_ = {words.begin(), words.end()};
  std::map<std::tuple<Op, Term, Term>, Term> points;
  Verdict verdict;
  const std::uint64_t before = lemmas_;
  const std::uint64_t wrong_before = wrong_remainders_;
  for (const Term word : words) {
    const Op op = terms_.op(word);
    std::array args = {value_(terms_.arg(word, 0)), value_(terms_.arg(word, 1))};
    const Term right = fold(terms_, word, args);
    if (op == Op::BvMultiply) std::ranges::sort(args);
    const Term twin = points.try_emplace({op, args[0], args[1]}, word).first->second;
    if (value_(twin) != value_(word)) {
      equate(word, twin);
      continue;
    }
    if (right == value_(word) || (op != Op::BvMultiply && (bound_quotient(word) || rebuild_dividend(word)))) continue;
    if (tries_[word] >= std::min(kFewTries + blaster_.adders(word) / kAddersInTry, kMaxTries)) {
      verdict.hopeless.push_back(word);
      continue;
    }
    tries_.set(word, tries_[word] + 1);
    if (op != Op::BvMultiply || !use_simple_factor(word)) fix_value(word, right);
  }
  // An assignment may show just one more each time, and each costs a pass over all bits.
  if (wrong_remainders_ > wrong_before && ++rounds_on_remainders_ >= kRoundsBeforeAllRemainders) {
    for (const Term word : words) {
      if (terms_.op(word) == Op::BvRemainder && is_bounded_[word] == 0) bound_remainder(word);
    }
  }
  verdict.has_lemmas = lemmas_ > before;
  return verdict;
}

void Refinement::bound_remainder(Term word) {
  const Term divisor = terms_.arg(word, 1);
  const std::array clause = {terms_.equal(divisor, words_.constant(0, words_.width(word))),
                             ~words_.less_equal(divisor, word)};
  context_.add_lemma(clause, context_.proof.axiom(Tag::BvQuotient, clause, {}, {word}));
  is_bounded_.set(word, 1);
  ++lemmas_;
}

bool Refinement::bound_quotient(Term word) {
  const Term a = terms_.arg(word, 0);
  const Term b = terms_.arg(word, 1);
  const Rational dividend = terms_.number(value_(a));
  const Rational divisor = terms_.number(value_(b));
  const Rational own = terms_.number(value_(word));
  const bool is_remainder = terms_.op(word) == Op::BvRemainder;
  const auto constant = [&](int value) { return words_.constant(value, words_.width(word)); };
  const Term by_zero = terms_.equal(b, constant(0));
  std::vector<Term> clause;
  if (divisor.is_zero()) {
    clause = {~by_zero, terms_.equal(word, is_remainder ? a : constant(-1))};
  } else if (is_remainder && own >= divisor) {
    bound_remainder(word);
    ++wrong_remainders_;
    return true;
  } else if (own > dividend) {
    clause = {words_.less_equal(word, a)};
    if (!is_remainder) clause.push_back(by_zero);
  } else if (dividend < divisor) {
    clause = {words_.less_equal(b, a), terms_.equal(word, is_remainder ? a : constant(0))};
  } else {
    return false;
  }
  context_.add_lemma(clause, context_.proof.axiom(Tag::BvQuotient, clause, {}, {word}));
  ++lemmas_;
  return true;
}

/// Only where the problem has both the quotient and the remainder, since the lemma brings in a product.
bool Refinement::rebuild_dividend(Term word) {
  const auto args = terms_.args(word);
  const Term quotient = words_.apply(Op::BvDivide, args);
  const Term remainder = words_.apply(Op::BvRemainder, args);
  if (!present_.contains(quotient) || !present_.contains(remainder)) return false;
  const Term lemma =
      terms_.equal(args[0], words_.apply(Op::BvAdd, {words_.apply(Op::BvMultiply, {quotient, args[1]}), remainder}));
  if (context_.find_literal(lemma).valid() && context_.sat.value(context_.find_literal(lemma)) == sat::Value::True)
    return false;
  context_.add_lemma({lemma}, context_.proof.axiom(Tag::BvQuotient, {lemma}, {}, {word}));
  ++lemmas_;
  return true;
}

void Refinement::equate(Term word, Term twin) {
  ProofLog& proof = context_.proof;
  const auto own = terms_.args(word);
  const bool is_mirrored = value_(own[0]) != value_(terms_.arg(twin, 0));
  const Term alike = is_mirrored ? words_.apply(Op::BvMultiply, {terms_.arg(twin, 1), terms_.arg(twin, 0)}) : twin;
  std::vector<Term> clause{terms_.equal(word, twin)};
  for (const std::uint32_t side : {0U, 1U}) {
    if (own[side] != terms_.arg(alike, side)) clause.push_back(~terms_.equal(own[side], terms_.arg(alike, side)));
  }
  const ClauseId commutes = is_mirrored ? polynomial_identity(twin, alike) : kNoClause;
  context_.add_lemma(clause, proof.congruence(clause, {commutes}, {word, alike}));
  proof.release(commutes);
  ++lemmas_;
}

/// At 0, 1 or -1, one factor tells the product for every value of the other.
bool Refinement::use_simple_factor(Term product) {
  for (const std::uint32_t side : {0U, 1U}) {
    std::array args = {terms_.arg(product, 0), terms_.arg(product, 1)};
    const Term value = value_(args[side]);
    const Term other = args[1 - side];
    const Term result = words_.is_zero(value)       ? value
                        : terms_.number(value) == 1 ? other
                        : words_.is_all_ones(value) ? words_.negate(other)
                                                    : Term();
    if (!result.valid() || value == args[side]) continue;
    const std::array clause = {~terms_.equal(std::exchange(args[side], value), value), terms_.equal(product, result)};
    const Term simple = words_.apply(Op::BvMultiply, args);
    const ClauseId identity = polynomial_identity(simple, result);
    context_.add_lemma(clause, context_.proof.congruence(clause, {identity}, {product, simple}));
    context_.proof.release(identity);
    ++lemmas_;
    return true;
  }
  return false;
}

void Refinement::fix_value(Term word, Term value) {
  std::vector<Term> clause{terms_.equal(word, value)};
  for (const Term arg : terms_.args(word)) {
    if (!terms_.is_number(arg)) clause.push_back(~terms_.equal(arg, value_(arg)));
  }
  context_.add_lemma(clause, context_.proof.congruence(clause, {}, {word, value}));
  ++lemmas_;
}

ClauseId Refinement::polynomial_identity(Term left, Term right) {
  return context_.proof.axiom(Tag::BvPolynomial, {terms_.equal(left, right)}, {}, {left, right});
}

void Refinement::concretize(Term word) {
  blaster_.concretize(word);
  tries_.set(word, kConcrete);
  concrete_.push_back(word);
  ++circuits_;
}

void Refinement::restore() {
  for (; !lost_.empty(); lost_.pop_back()) {
    if (tries_[lost_.back()] != kConcrete) concretize(lost_.back());
  }
}

void Refinement::push() {
  tries_.push();
  is_bounded_.push();
  scopes_.push_back(concrete_.size());
}

/// After the blaster's.
void Refinement::pop() {
  tries_.pop();
  is_bounded_.pop();
  lost_.insert(lost_.end(), concrete_.begin() + static_cast<std::ptrdiff_t>(scopes_.back()), concrete_.end());
  std::erase_if(lost_, [&](Term word) { return !blaster_.has_blasted(word); });
  concrete_.resize(scopes_.back());
  scopes_.pop_back();
}

void Refinement::report(Statistics& statistics) const {
  statistics.add("bitvectors.abstract-words", blaster_.abstract_words().size());
  statistics.add("bitvectors.lemmas", lemmas_);
  statistics.add("bitvectors.late-circuits", circuits_);
}

}  // namespace probant::bitvectors
