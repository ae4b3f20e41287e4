// The constants of bit-vectors, and the values of their operators.
#include "checker/theories/bitvectors/bitvectors.hpp"

namespace probant::check {

namespace {

constexpr u32 kMaxBits = 1U << 24;
constexpr u32 kMaxEnumeratedBits = 16;

/// The value of an operator whose result is a word, up to a multiple of 2^width.
mpz_class compute(const Words& words, Term term, TermSpan args) {
  const u32 width = words.width(term);
  mpz_class a = words.value(args[0]);
  const mpz_class b = words.value(args.back());
  const u64 distance = b < width ? b.get_ui() : width;
  switch (words.terms[term].op()) {
    case Op::Concat: return (a << words.width(args[1])) + b;
    case Op::Extract: return a >> words.terms[term].data;
    case Op::Repeat:
      for (u32 filled = words.width(args[0]); filled < width; filled *= 2) a += a << filled;
      return a;
    case Op::BvNot: return ~a;
    case Op::BvAnd: return a & b;
    case Op::BvOr: return a | b;
    case Op::BvXor: return a ^ b;
    case Op::BvAdd: return a + b;
    case Op::BvSub: return a - b;
    case Op::BvMul: return a * b;
    case Op::BvUdiv: return b == 0 ? mpz_class(-1) : mpz_class(a / b);
    case Op::BvUrem: return b == 0 ? a : mpz_class(a % b);
    case Op::BvShl: return a << distance;
    case Op::BvLshr: return a >> distance;
    case Op::BvAshr: {
      const mpz_class sign = a >> (width - 1);
      return (a - (sign << width)) >> distance;
    }
    case Op::IntToBv: return a;
    default: refuse("a term cannot be evaluated");
  }
}

}  // namespace

Sort Words::sort(const mpz_class& width) const {
  require(width >= 1 && width <= kMaxBits, "a bit-vector must have from 1 to 2^24 bits");
  return terms.make(SortKind::BitVec, kNone, width.get_ui());
}

Term Words::constant(mpz_class value, Sort sort) const {
  mpz_fdiv_r_2exp(value.get_mpz_t(), value.get_mpz_t(), terms[sort].data);
  return terms.number(sort, value.fits_slong_p() ? Number(value.get_si()) : Number(mpq_class(value)));
}

Term Words::literal(std::string_view text) const {
  const bool hex = text.starts_with("#x");
  const char* digits = hex ? "0123456789abcdefABCDEF" : "01";
  require((hex || text.starts_with("#b")) && text.find_first_not_of(digits, 2) == text.npos, "bad constant ", text);
  const Sort own = sort((text.size() - 2) * (hex ? 4 : 1));
  return constant(mpz_class(std::string(text.substr(2)), hex ? 16 : 2), own);
}

Term Bitvectors::fixed_value(Term term, TermSpan args) {
  switch (terms_[term].op()) {
    case Op::BvUle: return boolean(words_.value(args[0]) <= words_.value(args[1]));
    case Op::Bit: return boolean(mpz_tstbit(words_.value(args[0]).get_mpz_t(), words_.value(args[1]).get_ui()) != 0);
    case Op::BvToInt: return terms_.number(kInt, terms_.value(args[0]));
    case Op::Bits: {
      std::string text = "#b";
      for (std::size_t i = args.size(); i-- > 0;) text += args[i] == kTrue ? '1' : '0';
      return words_.literal(text);
    }
    default: return words_.constant(compute(words_, term, args), terms_.sort(term));
  }
}

Term Bitvectors::nth_value(Sort sort, u32 index) {
  const u32 width = terms_[sort].data;
  require(width <= kMaxEnumeratedBits, "a quantifier ranges over a sort that cannot be enumerated");
  return index >> width == 0 ? terms_.number(sort, index) : kNone;
}

}  // namespace probant::check
