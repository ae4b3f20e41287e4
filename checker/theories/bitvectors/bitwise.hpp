// The axiom `bitwise` (section 11 of proofs/FORMAT.md).
//
// It compares two terms position by position, as functions of up to six bits of the terms that are not opened. A run is
// a stretch of positions over which no border between parts is crossed and no constant changes. All its positions have
// the same truth tables, over bits that move along with them, so only the first is computed.
#pragma once

#include "checker/kernel/context.hpp"
#include "checker/theories/bitvectors/words.hpp"

namespace probant::check {

class Bitwise {
 public:
  explicit Bitwise(Context& context) : context_(context) {}

  void offer(TermSpan parameters) {
    require(parameters.size() >= 2, "wrong number of parameters");
    const Term a = parameters[0];
    const Term b = parameters[1];
    require(terms_.sort(a) == terms_.sort(b), "expected two like terms");
    opened_.clear();
    for (const Term term : parameters.subspan(2)) opened_.set(term, 0);
    for (u32 position = 0; position < width(a); position += run_) {
      variables_.clear();
      run_ = kNone;
      const u64 first = table(a, position, 0);
      require(first == table(b, position, 0), "the terms differ at some bit");
    }
    context_.offer({context_.build(Op::Equal, a, b)});
  }

 private:
  static constexpr u32 kMaxDepth = 8;
  static constexpr u64 kAlways = ~u64{0};
  static constexpr u64 kVariableTables[] = {0x5555555555555555, 0x3333333333333333, 0x0F0F0F0F0F0F0F0F,
                                            0x00FF00FF00FF00FF, 0x0000FFFF0000FFFF, 0x00000000FFFFFFFF};

  [[nodiscard]] u32 width(Term term) const { return terms_.sort(term) == kBool ? 1 : words_.width(term); }
  void limit_run(u64 length) { run_ = std::min<u64>(run_, length); }

  /// The truth table of one bit. Shortens the run to where it holds.
  u64 table(Term t, u32 at, u32 depth) {
    require(depth <= kMaxDepth, "the opened terms are nested too deeply");
    if (sign_of(t) != 0) return ~table(positive(t), at, depth);
    while (true) {
      limit_run(width(t) - at);
      if (!opened_.has(t)) return terms_.is_value(t) ? constant(t, at) : variable(t, at);
      if (terms_.is(t, Op::Concat)) {
        const u32 low_bits = width(terms_.arg(t, 1));
        const bool is_high = at >= low_bits;
        if (is_high) at -= low_bits;
        t = terms_.arg(t, is_high ? 0 : 1);
      } else if (terms_.is(t, Op::Extract)) {
        at += terms_[t].data;
        t = terms_.arg(t, 0);
      } else if (terms_.is(t, Op::Repeat)) {
        t = terms_.arg(t, 0);
        at %= width(t);
      } else {
        return operation(t, at, depth + 1);
      }
    }
  }

  u64 constant(Term t, u32 at) {
    if (t == kTrue) return kAlways;
    const mpz_class rest = terms_.integer(t) >> at;
    const bool is_set = mpz_odd_p(rest.get_mpz_t());
    const u64 next_change = is_set ? mpz_scan0(rest.get_mpz_t(), 0) : mpz_scan1(rest.get_mpz_t(), 0);
    limit_run(next_change);
    return is_set ? kAlways : 0;
  }

  u64 variable(Term t, u32 at) {
    const std::size_t number = std::ranges::find(variables_, std::pair(t, at)) - variables_.begin();
    require(number < std::size(kVariableTables), "a bit depends on more than six others");
    if (number == variables_.size()) variables_.emplace_back(t, at);
    return kVariableTables[number];
  }

  u64 operation(Term t, u32 at, u32 depth) {
    const auto of = [&](u32 position) { return table(terms_.arg(t, position), at, depth); };
    switch (terms_[t].op) {
      case Op::BvNot: return ~of(0);
      case Op::BvAnd: return of(0) & of(1);
      case Op::BvOr: return of(0) | of(1);
      case Op::BvXor: return of(0) ^ of(1);
      case Op::Or: {
        require(terms_[t].arity == 2, "an opened or has more than two arguments");
        return of(0) | of(1);
      }
      case Op::Equal: {
        require(width(terms_.arg(t, 0)) == 1, "an opened equality is too wide");
        return ~(of(0) ^ of(1));
      }
      case Op::Ite: {
        const u64 condition = table(terms_.arg(t, 0), 0, depth);
        return (condition & of(1)) | (~condition & of(2));
      }
      case Op::BvShl:
      case Op::BvLshr:
      case Op::BvAshr: return shift(t, at, depth);
      default: refuse("the operator cannot be opened");
    }
  }

  u64 shift(Term t, u32 at, u32 depth) {
    const Term word = terms_.arg(t, 0);
    const Term distance = terms_.arg(t, 1);
    require(terms_.is_value(distance), "an opened shift is not by a constant");
    const u32 by = std::min(terms_.integer(distance), mpz_class(width(t))).get_ui();
    if (terms_.is(t, Op::BvShl)) {
      if (at >= by) return table(word, at - by, depth);
      limit_run(by - at);
      return 0;
    }
    if (at + by < width(t)) return table(word, at + by, depth);
    return terms_.is(t, Op::BvAshr) ? table(word, width(t) - 1, depth) : 0;
  }

  Context& context_;
  Terms& terms_ = context_.terms;
  Words words_{terms_};
  TermMap opened_;
  std::vector<std::pair<Term, u32>> variables_;  // each is a bit of a term
  u32 run_ = 0;
};

}  // namespace probant::check
