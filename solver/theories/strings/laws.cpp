#include "solver/theories/strings/laws.hpp"

#include <array>
#include <cassert>

namespace probant::strings {

using proof::Tag;

namespace {

/// The first three arguments, or none.
std::array<Term, 3> operands(const TermTable& terms, Term t) {
  std::array<Term, 3> result;
  const auto args = terms.args(t);
  std::copy_n(args.begin(), std::min(args.size(), result.size()), result.begin());
  return result;
}

}  // namespace

ClauseId Axiom::log(ProofLog& proof) const {
  const std::array parameters = {subject, parameter};
  return proof.axiom(rule, {formula}, {}, std::span(parameters).first(parameter.valid() ? 2 : 1));
}

Axiom Laws::length_is_natural(Term s) const { return {Tag::StrLength, ascending({integer(0), length(s)}), s}; }

Axiom Laws::length_of_application(Term s) const {
  if (terms_.op(s) == Op::Join) {
    std::vector<Term> sizes;
    for (const Term part : terms_.args(s)) sizes.push_back(size(part));
    return {Tag::StrLength, equal(length(s), terms_.add(sizes)), s};
  }
  const auto [a, b, c] = operands(terms_, s);
  const Term is_inside = terms_.make_and({~is_negative(b), terms_.less(b, length(a)), terms_.less(integer(0), c)});
  const Term taken = terms_.ite(ascending({terms_.add({b, c}), length(a)}), c, terms_.subtract({length(a), b}));
  return {Tag::StrLength, equal(length(s), terms_.ite(is_inside, taken, integer(0))), s};
}

Axiom Laws::same_parts(Term first, Term second) const { return {Tag::StrFlatten, equal(first, second), first, second}; }

Term Laws::window(Term whole, std::uint32_t position) const {
  std::vector<Term> sizes;
  for (const Term part : terms_.args(whole).first(position)) sizes.push_back(size(part));
  return substring(whole, position == 0 ? integer(0) : terms_.add(sizes), size(terms_.arg(whole, position)));
}

Axiom Laws::cancel(Term whole, std::uint32_t position) const {
  return {Tag::StrCancel, equal(window(whole, position), terms_.arg(whole, position)), whole, integer(position)};
}

Axiom Laws::code_bounds(Term s, Term index) const {
  const Term is_inside = terms_.make_and({~is_negative(index), terms_.less(index, length(s))});
  const Term is_character = ascending({integer(0), code(s, index), integer(kLastCharacter)});
  return {Tag::StrCode, terms_.ite(is_inside, is_character, equal(code(s, index), integer(-1))), s, index};
}

Axiom Laws::code_of_substring(Term s, Term index) const {
  const auto [a, b, c] = operands(terms_, s);
  const Term same = equal(code(s, index), code(a, terms_.add({b, index})));
  return {Tag::StrCode, terms_.make_or({is_negative(b), is_negative(index), ascending({c, index}), same}), s, index};
}

Axiom Laws::count_bounds(Term s, Term code) const {
  return {Tag::StrCount, ascending({integer(0), number(Op::Count, {s, code}), length(s)}), s, code};
}

Axiom Laws::count_of_parts(Term whole, Term code) const {
  std::vector<Term> counts;
  for (const Term part : terms_.args(whole)) counts.push_back(number(Op::Count, {part, code}));
  return {Tag::StrCount, equal(number(Op::Count, {whole, code}), terms_.add(counts)), whole, code};
}

std::vector<Axiom> Laws::definition(Term t) const {
  const auto [a, b, c] = operands(terms_, t);
  const auto law = [&](Term formula) { return std::vector{Axiom{Tag::StrDefine, formula, t}}; };
  const auto is_none = [&] { return equal(t, integer(-1)); };
  const auto is_one_long = [&] { return equal(length(t), integer(1)); };
  switch (terms_.op(t)) {
    case Op::FromCode: {
      const Term has_code = terms_.make_and({is_one_long(), equal(code(t, integer(0)), a)});
      return law(terms_.ite(ascending({integer(0), a, integer(kLastCharacter)}), has_code, equal(t, empty())));
    }
    case Op::TextToInt: {
      const Term digits = plus(expression(Op::ReRange, {text(U"0"), text(U"9")}));
      return law(terms_.ite(member(a, digits), ~is_negative(t), is_none()));
    }
    case Op::IntToText: {
      const Term is_shortest = terms_.make_or({is_one_long(), ~equal(code(t, integer(0)), integer('0'))});
      const Term spells = terms_.make_and({equal(number(Op::TextToInt, {t}), a), is_shortest});
      return law(terms_.ite(is_negative(a), equal(t, empty()), spells));
    }
    case Op::ReplaceAll: return law(terms_.make_or({~is_negative(match_start(a, nonempty_words(b))), equal(t, a)}));
    case Op::Apart: return law(terms_.make_or({equal(a, b), ~equal(member(t, a), member(t, b))}));
    case Op::Mismatch: return law(terms_.ite(is_none(), equal(a, b), ~equal(code(a, t), code(b, t))));
    case Op::IndexOf: {
      const Term fits =
          terms_.make_and({ascending({integer(0), c, t, length(a)}), equal(substring(a, t, length(b)), b)});
      return law(terms_.make_or({is_none(), fits}));
    }
    default: {
      assert(terms_.op(t) == Op::Cut);
      const Term fits =
          terms_.make_and({ascending({integer(0), t, length(a)}), member(before(a, t), b), member(from(a, t), c)});
      return {law(terms_.make_or({is_none(), fits}))[0], unfold(a, sequence({b, c}))};
    }
  }
}

Axiom Laws::definition_step(Term t) const {
  const auto [a, b, c] = operands(terms_, t);
  if (terms_.op(t) == Op::TextToInt) {
    const Term last = terms_.subtract({length(a), integer(1)});
    const Term tens = terms_.multiply({integer(10), number(Op::TextToInt, {before(a, last)})});
    const Term sum = terms_.add({terms_.ite(equal(last, integer(0)), integer(0), tens), code(a, last), integer(-'0')});
    return {Tag::StrDefine, terms_.make_or({is_negative(t), equal(t, sum)}), t};
  }
  const Term start = match_start(a, nonempty_words(b));
  const Term rest = string(Op::ReplaceAll, {after_match(from(a, start), nonempty_words(b)), b, c});
  return {Tag::StrDefine, equal(t, terms_.ite(is_negative(start), a, join({before(a, start), c, rest}))), t};
}

Axiom Laws::occurs(Term index_of) const {
  const auto [a, b, c] = operands(terms_, index_of);
  const Term is_found = terms_.make_and({ascending({integer(0), c, length(a)}), contains(from(a, c), b)});
  return {Tag::StrDefine, equal(~is_negative(index_of), is_found), index_of};
}

Axiom Laws::occurs_first(Term index_of) const {
  const auto [a, b, c] = operands(terms_, index_of);
  const Term passed = substring(a, c, terms_.subtract({terms_.add({index_of, length(b)}), c, integer(1)}));
  return {Tag::StrDefine, terms_.make_or({is_negative(index_of), ~contains(passed, b), equal(b, empty())}), index_of};
}

Axiom Laws::least(Term t, Term position) const {
  const auto [a, b, c] = operands(terms_, t);
  std::vector<Term> clause;
  if (terms_.op(t) == Op::Mismatch) {
    clause = {equal(code(a, position), code(b, position))};
  } else if (terms_.op(t) == Op::IndexOf) {
    clause = {~ascending({integer(0), c, position, length(a)}), ~equal(substring(a, position, length(b)), b)};
  } else {
    clause = {~ascending({integer(0), position, length(a)}), ~member(before(a, position), b),
              ~member(from(a, position), c)};
  }
  clause.push_back(ascending({integer(0), t, position}));
  return {Tag::StrLeast, terms_.make_or(clause), t, position};
}

Term Laws::membership_by_parts(Term s, Term r) const {
  const Op op = terms_.op(r);
  const auto [a, second, c] = operands(terms_, r);
  const Term b = c.valid() && op != Op::ReLoop ? expression(op, terms_.args(r).subspan(1)) : second;
  const Term zero = integer(0);
  switch (op) {
    case Op::ReWord: return equal(s, a);
    case Op::ReRange: {
      const Term are_single =
          terms_.make_and({equal(integer(1), length(a)), equal(length(a), length(b)), equal(length(b), length(s))});
      return terms_.make_and({are_single, ascending({code(a, zero), code(s, zero), code(b, zero)})});
    }
    case Op::ReSequence: return ~is_negative(number(Op::Cut, {s, a, b}));
    case Op::ReUnion: return terms_.make_or({member(s, a), member(s, b)});
    case Op::ReInter: return terms_.make_and({member(s, a), member(s, b)});
    case Op::ReComplement: return ~member(s, a);
    case Op::ReStar: return terms_.make_or({equal(s, empty()), member(s, sequence({nonempty_words(a), r}))});
    default: {
      assert(op == Op::ReLoop);
      const Term fewer = expression(op, {a, terms_.subtract({b, integer(1)}), terms_.subtract({c, integer(1)})});
      const Term none = terms_.make_and({equal(s, empty()), ascending({b, zero, c})});
      return terms_.make_or({none, terms_.make_and({terms_.less(zero, c), member(s, sequence({a, fewer}))})});
    }
  }
}

Axiom Laws::unfold(Term s, Term r) const {
  return {Tag::ReUnfold, equal(member(s, r), membership_by_parts(s, r)), r, s};
}

Axiom Laws::prefix(Term s, Term part) const {
  return {Tag::ReUnfold, equal(starts_with(s, part), equal(part, before(s, length(part)))), word(part), s};
}

Axiom Laws::suffix(Term s, Term part) const {
  const Term end = substring(s, terms_.subtract({length(s), length(part)}), length(part));
  return {Tag::ReUnfold, equal(ends_with(s, part), equal(part, end)), word(part), s};
}

}  // namespace probant::strings
