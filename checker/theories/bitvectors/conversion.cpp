// The axioms `conversion` and `bv-quotient`, which say what words are as integers (section 11 of proofs/FORMAT.md).
#include "checker/theories/bitvectors/bitvectors.hpp"

namespace probant::check {

void Bitvectors::offer_conversion(TermSpan parameters) {
  require_count(parameters, 1);
  const Term t = parameters[0];
  if (terms_.is(t, Op::BvUle) || terms_.is(t, Op::Equal)) return offer_comparison(t);
  require(terms_.is(t, Op::BvToInt) || terms_.is(t, Op::IntToBv), "the parameter is not a conversion");
  const Term a = terms_.arg(t, 0);
  if (terms_.is(t, Op::IntToBv)) {
    const Term remainder = build_(Op::Mod, a, words_.power(words_.width(t)));
    context_.offer({build_(Op::Equal, words_.to_int(t), remainder)});
    return;
  }
  const u32 width = words_.width(a);
  context_.offer({build_(Op::LessEqual, terms_.number(kInt, 0), t)});
  context_.offer({build_(Op::Less, t, words_.power(width))});
  if (const Term number = number_of(a); number != kNone) context_.offer({build_(Op::Equal, t, number)});
  if (width == 1) {
    const Term is_positive = build_(Op::LessEqual, terms_.number(kInt, 1), t);
    const Term is_set = build_(Op::Equal, a, words_.literal("#b1"));
    context_.offer({build_(Op::Equal, is_set, is_positive)});
    return;
  }
  const u32 half = width / 2;
  const Term high = words_.to_int(words_.extract(a, half, width - half));
  const Term scaled = build_(Op::Multiply, words_.power(half), high);
  const Term low = words_.to_int(words_.extract(a, 0, half));
  context_.offer({build_(Op::Equal, t, build_(Op::Add, scaled, low))});
}

void Bitvectors::offer_comparison(Term atom) {
  const Term left = terms_.arg(atom, 0);
  require(terms_.is(terms_.sort(left), SortKind::BitVec), "the parameter is not a conversion");
  const Op op = terms_.is(atom, Op::Equal) ? Op::Equal : Op::LessEqual;
  context_.offer({build_(Op::Equal, atom, build_(op, words_.to_int(left), words_.to_int(terms_.arg(atom, 1))))});
}

/// From the numbers of its arguments; kNone if the operator is not arithmetic.
Term Bitvectors::number_of(Term word) {
  if (terms_.theory(word) != TheoryId::Bitvectors || terms_.is(word, Op::IntToBv) || terms_.is(word, Op::Bits))
    return kNone;
  const Term first = terms_.arg(word, 0);
  const Term last = terms_.args(word).back();
  const Term a = words_.to_int(first);
  const Term b = words_.to_int(last);
  const Term modulus = words_.power(words_.width(word));
  const Number ones = terms_.value(modulus) - 1;
  const Term by_zero = build_(Op::Equal, b, terms_.number(kInt, 0));
  switch (terms_[word].op()) {
    case Op::BvAdd: return build_(Op::Mod, build_(Op::Add, a, b), modulus);
    case Op::BvSub: return build_(Op::Mod, build_(Op::Subtract, a, b), modulus);
    case Op::BvMul: return build_(Op::Mod, build_(Op::Multiply, a, b), modulus);
    case Op::BvUdiv: return build_(Op::Ite, by_zero, terms_.number(kInt, ones), build_(Op::Div, a, b));
    case Op::BvUrem: return build_(Op::Ite, by_zero, a, build_(Op::Mod, a, b));
    case Op::BvNot: return build_(Op::Subtract, terms_.number(kInt, ones), a);
    case Op::Concat: return build_(Op::Add, build_(Op::Multiply, words_.power(words_.width(last)), a), b);
    case Op::Extract: return build_(Op::Mod, build_(Op::Div, a, words_.power(terms_[word].data)), modulus);
    case Op::Repeat: return words_.width(first) == 1 ? build_(Op::Multiply, terms_.number(kInt, ones), a) : kNone;
    default: return kNone;
  }
}

void Bitvectors::offer_quotient(TermSpan parameters) {
  require_count(parameters, 1);
  require(terms_.is(parameters[0], Op::BvUdiv) || terms_.is(parameters[0], Op::BvUrem),
          "the parameter is not a quotient");
  const Sort sort = terms_.sort(parameters[0]);
  const auto word = [&](Op op, Term left, Term right) { return terms_.make(op, sort, 0, std::array{left, right}); };
  const auto at_most = [&](Term left, Term right) { return terms_.make(Op::BvUle, kBool, 0, std::array{left, right}); };
  const Term a = terms_.arg(parameters[0], 0);
  const Term b = terms_.arg(parameters[0], 1);
  const Term q = word(Op::BvUdiv, a, b);
  const Term r = word(Op::BvUrem, a, b);
  const Term by_zero = build_(Op::Equal, b, words_.constant(0, sort));
  context_.offer({by_zero, negate(at_most(b, r))});
  context_.offer({at_most(r, a)});
  context_.offer({at_most(b, a), build_(Op::Equal, r, a)});
  context_.offer({negate(by_zero), build_(Op::Equal, r, a)});
  context_.offer({by_zero, at_most(q, a)});
  context_.offer({at_most(b, a), build_(Op::Equal, q, words_.constant(0, sort))});
  context_.offer({negate(by_zero), build_(Op::Equal, q, words_.constant(-1, sort))});
  context_.offer({build_(Op::Equal, a, word(Op::BvAdd, word(Op::BvMul, q, b), r))});
}

}  // namespace probant::check
