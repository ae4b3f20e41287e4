// The axiom `conversion`, between words and integers (section 11 of proofs/FORMAT.md).
#include "checker/theories/bitvectors/bitvectors.hpp"

namespace probant::check {

void Bitvectors::offer_conversion(TermSpan parameters) {
  require_count(parameters, 1);
  const Term t = parameters[0];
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

}  // namespace probant::check
