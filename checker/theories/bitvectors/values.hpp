// The values of the operators of bit-vectors.
#pragma once

#include "checker/kernel/context.hpp"
#include "checker/theories/bitvectors/words.hpp"

namespace probant::check {

class WordValues : public Theory {
 public:
  using Theory::Theory;

  Term fixed_value(Term term, TermSpan args) override {
    switch (terms_[term].op) {
      case Op::BvUle: return boolean(terms_.integer(args[0]) <= terms_.integer(args[1]));
      case Op::Bit:
        return boolean(mpz_tstbit(terms_.integer(args[0]).get_mpz_t(), terms_.integer(args[1]).get_ui()) != 0);
      case Op::BvToInt: return terms_.number(kInt, terms_.value(args[0]));
      case Op::Bits: {
        std::string digits;
        for (std::size_t i = args.size(); i-- > 0;) digits += args[i] == kTrue ? '1' : '0';
        return words_.like(term, mpz_class(digits, 2));
      }
      default: return words_.like(term, compute(term, args));
    }
  }

  u64 size(Model& /*model*/, Sort sort) override { return capped(u64{1} << std::min(terms_[sort].data, 32U)); }

 protected:
  Words words_{terms_};

 private:
  /// The value of an operator whose result is a word, up to a multiple of 2^width.
  mpz_class compute(Term term, TermSpan args) {
    const u32 width = words_.width(term);
    mpz_class a = terms_.integer(args[0]);
    const mpz_class b = terms_.integer(args.back());
    const u64 distance = b < width ? b.get_ui() : width;
    switch (terms_[term].op) {
      case Op::Concat: return (a << words_.width(args[1])) + b;
      case Op::Extract: return a >> terms_[term].data;
      case Op::Repeat:
        for (u32 filled = words_.width(args[0]); filled < width; filled *= 2) a += a << filled;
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
};

}  // namespace probant::check
