#include "solver/theories/bitvectors/slices.hpp"

#include <array>
#include <utility>

namespace probant::bitvectors {

Rewrite SliceRules::step(Term term) {
  opened_.assign(1, term);
  const Term first = terms_.arg(term, 0);
  Term result = term;
  switch (terms_.op(term)) {
    case Op::Extract: result = step_extract(term); break;
    case Op::Concat: result = step_concat(term); break;
    case Op::Repeat: result = terms_.sort(first) == terms_.sort(term) ? first : term; break;
    case Op::BvNot: result = terms_.op(first) == Op::BvNot ? terms_.arg(open(first), 0) : term; break;
    case Op::BvAnd:
    case Op::BvOr:
    case Op::BvXor: result = step_bitwise(term); break;
    case Op::ShiftLeft:
    case Op::ShiftRight:
    case Op::ShiftRightSigned: result = step_shift(term); break;
    case Op::Equal: result = words_.width(first) == 1 ? step_bit_equality(term) : term; break;
    default: break;
  }
  return result == term ? Rewrite{term} : Rewrite{result, prove(term, result, opened_)};
}

ClauseId SliceRules::prove(Term from, Term to, Terms opened) {
  if (!context_.proof.enabled()) return kNoClause;
  parameters_ = {from, to};
  parameters_.insert(parameters_.end(), opened.begin(), opened.end());
  return context_.proof.axiom(proof::Tag::Bitwise, {terms_.equal(from, to)}, {}, parameters_);
}

Term SliceRules::slice(Term word, std::uint32_t low, std::uint32_t count) {
  return count == words_.width(word) ? word : open(words_.extract(word, low, count));
}

/// An extraction moves inside other extractions, concatenations, repeated bits and inversions.
Term SliceRules::step_extract(Term term) {
  Term word = terms_.arg(term, 0);
  std::uint32_t low = terms_.data(term);
  const std::uint32_t count = words_.width(term);
  while (count < words_.width(word) && terms_.op(word) == Op::Concat) {
    const auto parts = terms_.args(open(word));
    const std::uint32_t border = words_.width(parts[1]);
    if (low < border && border < low + count) {
      const Term high = slice(parts[0], 0, low + count - border);
      return concat(high, slice(parts[1], low, border - low));
    }
    word = parts[low < border ? 1 : 0];
    if (low >= border) low -= border;
  }
  if (count == words_.width(word)) return word;
  const Op op = terms_.op(word);
  if (op == Op::Extract) return slice(terms_.arg(open(word), 0), terms_.data(word) + low, count);
  if (op == Op::BvNot) return open(words_.invert(slice(terms_.arg(open(word), 0), low, count)));
  if (op == Op::Repeat && words_.width(terms_.arg(word, 0)) == 1)
    return open(words_.repeat(terms_.arg(open(word), 0), count));
  return slice(word, low, count);
}

bool SliceRules::are_adjacent(Term high, Term low) const {
  if (terms_.op(high) != terms_.op(low)) return false;
  if (terms_.op(low) != Op::Extract) return terms_.is_number(low);
  return terms_.arg(high, 0) == terms_.arg(low, 0) && terms_.data(high) == terms_.data(low) + words_.width(low);
}

/// Neighbouring constants, and neighbouring slices of one word, become one.
Term SliceRules::step_concat(Term term) {
  const Term high = terms_.arg(term, 0);
  const Term low = terms_.arg(term, 1);
  if (are_adjacent(high, low)) return slice(terms_.arg(open(high), 0), terms_.data(open(low)), words_.width(term));
  if (terms_.op(high) == Op::Concat && are_adjacent(terms_.arg(high, 1), low)) {
    return concat(terms_.arg(open(high), 0), concat(terms_.arg(high, 1), low));
  }
  if (terms_.op(low) == Op::Concat && are_adjacent(high, terms_.arg(low, 0))) {
    return concat(concat(high, terms_.arg(open(low), 0)), terms_.arg(low, 1));
  }
  return term;
}

/// A shift by a constant is a concatenation.
Term SliceRules::step_shift(Term term) {
  const Term word = terms_.arg(term, 0);
  const Term distance = terms_.arg(term, 1);
  if (!terms_.is_number(distance)) return term;
  const std::uint32_t width = words_.width(term);
  const Rational& given = terms_.number(distance);
  const std::uint32_t by = given < width ? static_cast<std::uint32_t>(given.small_numerator()) : width;
  if (by == 0) return word;
  const Op op = terms_.op(term);
  const Term fill =
      op == Op::ShiftRightSigned ? open(words_.repeat(slice(word, width - 1, 1), by)) : words_.constant(0, by);
  if (by == width) return fill;
  return op == Op::ShiftLeft ? concat(slice(word, 0, width - by), fill) : concat(fill, slice(word, by, width - by));
}

/// With 0, all ones, the same word or its inverse, the result is one of those. The order of the arguments does not
/// count.
Term SliceRules::step_bitwise(Term term) {
  const Op op = terms_.op(term);
  const std::uint32_t width = words_.width(term);
  for (const std::uint32_t side : {0U, 1U}) {
    const Term own = terms_.arg(term, side);
    const Term other = terms_.arg(term, 1 - side);
    if (own == other) return op == Op::BvXor ? words_.constant(0, width) : own;
    if (words_.is_zero(own)) return op == Op::BvAnd ? own : other;
    if (words_.is_all_ones(own)) return op == Op::BvXor ? open(words_.invert(other)) : op == Op::BvOr ? own : other;
    if (terms_.is_number(own) && !terms_.is_number(other) && context_.options.words_as_integers != 0)
      return split_mask(term, own);
    if (terms_.op(own) == Op::BvNot && terms_.arg(own, 0) == other) {
      open(own);
      return words_.constant(op == Op::BvAnd ? 0 : -1, width);
    }
  }
  const Term mirror = terms_.find(op, terms_.sort(term), {terms_.arg(term, 1), terms_.arg(term, 0)});
  return mirror.valid() && context_.is_normal(mirror) ? open(mirror) : split_bitwise(term);
}

/// Two concatenations are combined in two parts, if one of the parts is 0: so words are put together from shifted
/// pieces.
Term SliceRules::split_bitwise(Term term) {
  const auto args = terms_.args(term);
  if (terms_.op(args[0]) != Op::Concat || terms_.op(args[1]) != Op::Concat) return term;
  for (const Term arg : args) {
    if (!words_.is_zero(terms_.arg(arg, 0)) && !words_.is_zero(terms_.arg(arg, 1))) continue;
    return split_at(term, words_.width(terms_.arg(arg, 1)));
  }
  return term;
}

/// Below the lowest change of its bits, which leaves slices, and those are arithmetic.
Term SliceRules::split_mask(Term term, Term mask) {
  std::uint32_t border = 1;
  while (test_bit(terms_.number(mask), border) == test_bit(terms_.number(mask), 0)) ++border;
  return split_at(term, border);
}

Term SliceRules::split_at(Term term, std::uint32_t border) {
  const auto args = terms_.args(term);
  const auto part = [&](std::uint32_t low, std::uint32_t count) {
    return open(words_.apply(terms_.op(term), {slice(args[0], low, count), slice(args[1], low, count)}));
  };
  const Term high = part(border, words_.width(term) - border);
  return concat(high, part(0, border));
}

bool SliceRules::is_gate(Term word) const {
  const Op op = terms_.op(word);
  return op == Op::BvNot || op == Op::BvAnd || op == Op::BvOr || op == Op::BvXor || op == Op::Ite;
}

/// Logic on single bits becomes logic on formulas, which can be split and solved. Its atoms compare a word with #b1.
Term SliceRules::step_bit_equality(Term term) {
  Term word = terms_.arg(term, 0);
  Term other = terms_.arg(term, 1);
  if (terms_.is_number(word)) std::swap(word, other);
  if (words_.is_zero(other)) return ~is_set(word);
  if (!is_gate(word) && !is_gate(other)) return term;
  if (!terms_.is_number(other)) return open(terms_.make(Op::Equal, Sort::Bool, {is_set(word), is_set(other)}));
  const auto args = terms_.args(open(word));
  switch (terms_.op(word)) {
    case Op::BvNot: return ~is_set(args[0]);
    case Op::BvAnd: return open(terms_.make_and({is_set(args[0]), is_set(args[1])}));
    case Op::BvOr: return open(terms_.make_or({is_set(args[0]), is_set(args[1])}));
    case Op::BvXor: return ~open(terms_.make(Op::Equal, Sort::Bool, {is_set(args[0]), is_set(args[1])}));
    default: return open(terms_.make(Op::Ite, Sort::Bool, {args[0], is_set(args[1]), is_set(args[2])}));
  }
}

/// The parts may meet their like, or be constants that can then be solved for.
bool SliceRules::is_worth_splitting(Term word, Term other) const {
  if (terms_.op(word) != Op::Concat) return false;
  while (terms_.op(word) == Op::Concat) word = terms_.arg(word, 1);
  return terms_.op(other) == Op::Concat || terms_.is_number(other) || terms_.is_declared_constant(word);
}

/// The clause by which the equality implies that of one part and the same slice of the other side.
ClauseId SliceRules::prove_part(Term equality, Term concatenation, Term part, Term other_part) {
  const Term own_slice = terms_.rebuild(other_part, {concatenation});
  const ClauseId is_part = prove(own_slice, part, {own_slice, concatenation});
  const ClauseId result =
      context_.proof.congruence({~equality, terms_.equal(part, other_part)}, {is_part}, {own_slice, other_part});
  context_.proof.release(is_part);
  return result;
}

Rewrite SliceRules::split_equality(Term equality) {
  Term word = terms_.arg(equality, 0);
  Term other = terms_.arg(equality, 1);
  if (!is_worth_splitting(word, other)) std::swap(word, other);
  if (!is_worth_splitting(word, other)) return {equality};
  const auto parts = terms_.args(word);
  const Term high = words_.extract(other, words_.width(parts[1]), words_.width(parts[0]));
  const Term low = words_.extract(other, 0, words_.width(parts[1]));
  const Term result = terms_.make_and({terms_.equal(parts[0], high), terms_.equal(parts[1], low)});
  ProofLog& proof = context_.proof;
  if (!proof.enabled()) return {result};

  const Term joined = words_.concat(high, low);
  const std::array steps = {prove_part(equality, word, parts[0], high), prove_part(equality, word, parts[1], low),
                            prove(joined, other, {joined, high, low})};
  const ClauseId forward = proof.rup({~equality, result}, {steps[0], steps[1], proof.definition(result)});
  const ClauseId backward = proof.congruence({equality, ~result}, {steps[2], proof.definition(result)}, {word, joined});
  proof.release_all(steps);
  return context_.prover.by_implications(equality, result, forward, backward);
}

}  // namespace probant::bitvectors
