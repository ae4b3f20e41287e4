#include "checker/bitvectors.hpp"

#include <array>

namespace probant::check {

/// One use of an operator, on `a` and `b` with the indices `i` and `j`, and the terms that such uses are read as.
struct WordUse : Words {
  Builder& build;
  Op op;
  Term a, b;
  mpz_class i, j;

  Term unary(Op core, Sort result, Term x) const { return terms.make(core, result, 0, std::array{x}); }
  Term make(Op core, Sort result, Term x, Term y) const { return terms.make(core, result, 0, std::array{x, y}); }
  Term make(Op core, Term x, Term y) const { return make(core, terms.sort(x), x, y); }
  Term like(Term x, const mpz_class& number) const { return constant(number, terms.sort(x)); }
  Term equal(Term x, Term y) const { return build(Op::Equal, x, y); }
  Term invert(Term x) const { return unary(Op::BvNot, terms.sort(x), x); }
  Term minus(Term x) const { return make(Op::BvSub, like(x, 0), x); }
  Term concat(Term x, Term y) const { return make(Op::Concat, sort(width(x) + width(y)), x, y); }
  Term repeat(Term x, const mpz_class& times) const { return unary(Op::Repeat, sort(times * width(x)), x); }
  Term top(Term x) const { return extract(x, width(x) - 1, 1); }
  Term negative(Term x) const { return equal(top(x), constant(1, sort(1))); }
  Term same_sign(Term x, Term y) const { return equal(top(x), top(y)); }
  Term least() const { return like(a, mpz_class(1) << (width(a) - 1)); }
  Term at_most(Term x, Term y) const { return make(Op::BvUle, kBool, x, y); }
  Term signed_at_most(Term x, Term y) const {
    return at_most(make(Op::BvXor, x, least()), make(Op::BvXor, y, least()));
  }
  Term zero_extend(Term x, const mpz_class& by) const { return by == 0 ? x : concat(constant(0, sort(by)), x); }
  Term sign_extend(Term x, const mpz_class& by) const { return by == 0 ? x : concat(repeat(top(x), by), x); }
  Term minus_if(Term condition, Term x) const { return build(Op::Ite, condition, minus(x), x); }
  Term on_magnitudes(Op core) const { return make(core, minus_if(negative(a), a), minus_if(negative(b), b)); }
  Term signed_remainder() const { return minus_if(negative(a), on_magnitudes(Op::BvUrem)); }
  Term changes_sign() const { return negate(same_sign(a, make(op, a, b))); }

  Term rotate_right(const mpz_class& by) const {
    const auto low = static_cast<u32>(mpz_fdiv_ui(by.get_mpz_t(), width(a)));
    return low == 0 ? a : concat(extract(a, 0, low), extract(a, low, width(a) - low));
  }
};

namespace {

using Use = const WordUse&;
constexpr u32 kMostBits = 1U << 24;

Term itself(Use u) { return u.make(u.op, u.a, u.b); }
Term inverted(Use u) { return u.invert(itself(u)); }
Term to_int(Use u) { return u.unary(Op::BvToInt, kInt, u.a); }
Term from_int(Use u) { return u.unary(Op::IntToBv, u.sort(u.i), u.a); }

Term bit(Use u) {
  require(u.terms.is(u.b, Op::Number) && u.terms.sort(u.b) == kInt, "the position of a bit must be an Int number");
  require(u.value(u.b) >= 0 && u.value(u.b) < u.width(u.a), "the word has no such bit");
  return u.make(Op::Bit, kBool, u.a, u.b);
}

Term extract(Use u) {
  require(u.j <= u.i && u.i < u.width(u.a), "the word has no such bits");
  return u.extract(u.a, u.j.get_ui(), u.i.get_ui() - u.j.get_ui() + 1);
}

Term numeral(Use u) {
  const Term constant = u.constant(u.i, u.sort(u.j));
  require(u.value(constant) == u.i, "the constant does not fit its width");
  return constant;
}

Term signed_modulo(Use u) {
  const Term rest = u.signed_remainder();
  const Term stands = u.build(Op::Or, u.same_sign(u.a, u.b), u.equal(rest, u.like(u.a, 0)));
  return u.build(Op::Ite, stands, rest, u.make(Op::BvAdd, rest, u.b));
}

Term to_signed_int(Use u) {
  const Term range = u.terms.number(kInt, Number(mpq_class(mpz_class(1) << u.width(u.a))));
  return u.build(Op::Subtract, to_int(u), u.build(Op::Multiply, range, u.unary(Op::BvToInt, kInt, u.top(u.a))));
}

template <Term (WordUse::*extend)(Term, const mpz_class&) const>
Term product_overflows(Use u) {
  const u32 width = u.width(u.a);
  const Term product = u.make(Op::BvMul, (u.*extend)(u.a, width), (u.*extend)(u.b, width));
  return negate(u.equal(product, (u.*extend)(u.extract(product, 0, width), width)));
}

constexpr Operator binary(std::string_view name, Term (*read)(Use), Op op = {}, u32 most = 2) {
  return {name, op, Operands::Words, 2, most, 0, read};
}
constexpr Operator unary(std::string_view name, u32 indices, Term (*read)(Use)) {
  return {name, {}, Operands::Words, 1, 1, indices, read};
}

constexpr Operator kBitVectorOperators[] = {
    {"@bit", Op::Bit, Operands::Own, 2, 2, 0, bit},
    {"@bits", Op::Bits, Operands::Own, 1, kNone, 0, itself},
    {"concat", {}, Operands::Own, 2, kNone, 0, [](Use u) { return u.concat(u.a, u.b); }},
    binary("bvand", itself, Op::BvAnd, kNone),
    binary("bvor", itself, Op::BvOr, kNone),
    binary("bvxor", itself, Op::BvXor, kNone),
    binary("bvadd", itself, Op::BvAdd, kNone),
    binary("bvule", [](Use u) { return u.at_most(u.a, u.b); }),
    binary("bvuge", [](Use u) { return u.at_most(u.b, u.a); }),
    binary("bvult", [](Use u) { return negate(u.at_most(u.b, u.a)); }),
    binary("bvugt", [](Use u) { return negate(u.at_most(u.a, u.b)); }),
    binary("bvsle", [](Use u) { return u.signed_at_most(u.a, u.b); }),
    binary("bvsge", [](Use u) { return u.signed_at_most(u.b, u.a); }),
    binary("bvslt", [](Use u) { return negate(u.signed_at_most(u.b, u.a)); }),
    binary("bvsgt", [](Use u) { return negate(u.signed_at_most(u.a, u.b)); }),
    binary("bvsub", itself, Op::BvSub, kNone),
    binary("bvmul", itself, Op::BvMul, kNone),
    binary("bvudiv", itself, Op::BvUdiv),
    binary("bvurem", itself, Op::BvUrem),
    binary("bvshl", itself, Op::BvShl),
    binary("bvlshr", itself, Op::BvLshr),
    binary("bvashr", itself, Op::BvAshr),
    binary("bvnand", inverted, Op::BvAnd),
    binary("bvnor", inverted, Op::BvOr),
    binary("bvxnor", inverted, Op::BvXor),
    binary("bvcomp", [](Use u) { return u.build(Op::Ite, u.equal(u.a, u.b), u.literal("#b1"), u.literal("#b0")); }),
    binary("bvsdiv", [](Use u) { return u.minus_if(negate(u.same_sign(u.a, u.b)), u.on_magnitudes(Op::BvUdiv)); }),
    binary("bvsrem", [](Use u) { return u.signed_remainder(); }),
    binary("bvsmod", signed_modulo),
    binary("bvuaddo", [](Use u) { return negate(u.at_most(u.a, u.invert(u.b))); }),
    binary("bvusubo", [](Use u) { return negate(u.at_most(u.b, u.a)); }),
    binary(
        "bvsaddo", [](Use u) { return u.build(Op::And, u.same_sign(u.a, u.b), u.changes_sign()); }, Op::BvAdd),
    binary(
        "bvssubo", [](Use u) { return u.build(Op::And, negate(u.same_sign(u.a, u.b)), u.changes_sign()); }, Op::BvSub),
    binary("bvumulo", product_overflows<&WordUse::zero_extend>),
    binary("bvsmulo", product_overflows<&WordUse::sign_extend>),
    binary("bvsdivo", [](Use u) { return u.build(Op::And, u.equal(u.a, u.least()), u.equal(u.b, u.like(u.b, -1))); }),
    unary("bvnego", 0, [](Use u) { return u.equal(u.a, u.least()); }),
    unary("bvnot", 0, [](Use u) { return u.invert(u.a); }),
    unary("bvneg", 0, [](Use u) { return u.minus(u.a); }),
    unary("extract", 2, extract),
    unary("repeat", 1, [](Use u) { return u.repeat(u.a, u.i); }),
    unary("zero_extend", 1, [](Use u) { return u.zero_extend(u.a, u.i); }),
    unary("sign_extend", 1, [](Use u) { return u.sign_extend(u.a, u.i); }),
    unary("rotate_left", 1, [](Use u) { return u.rotate_right(-u.i); }),
    unary("rotate_right", 1, [](Use u) { return u.rotate_right(u.i); }),
    unary("bv2nat", 0, to_int),
    unary("bv2int", 0, to_int),
    unary("ubv_to_int", 0, to_int),
    unary("sbv_to_int", 0, to_signed_int),
    {"int2bv", Op::IntToBv, Operands::Int, 1, 1, 1, from_int},
    {"int_to_bv", Op::IntToBv, Operands::Int, 1, 1, 1, from_int},
};
constexpr Operator kNumeral{"a bit-vector constant", {}, Operands::Own, 0, 0, 2, numeral};

/// The value of an operator whose result is a word, up to a multiple of 2^width.
mpz_class compute(const Words& words, Term term, TermSpan args) {
  const u32 width = words.width(term);
  mpz_class a = words.value(args[0]);
  const mpz_class b = words.value(args.back());
  const u64 distance = b < width ? b.get_ui() : width;
  switch (words.terms[term].op) {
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
    case Op::BvAshr: return (a - ((a >> (width - 1)) << width)) >> distance;
    default: return a;  // int2bv
  }
}

}  // namespace

Sort Words::sort(const mpz_class& width) const {
  require(width >= 1 && width <= kMostBits, "a bit-vector must have from 1 to 2^24 bits");
  return terms.make(Op::BitVecSort, kNone, width.get_ui());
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

Term Words::evaluate(Term term, TermSpan args) const {
  const Op op = terms[term].op;
  if (op == Op::BvUle) return boolean(value(args[0]) <= value(args[1]));
  if (op == Op::Bit) return boolean(mpz_tstbit(value(args[0]).get_mpz_t(), value(args[1]).get_ui()) != 0);
  if (op == Op::BvToInt) return terms.number(kInt, terms.value(args[0]));
  if (op != Op::Bits) return constant(compute(*this, term, args), terms.sort(term));
  std::string text = "#b";
  for (std::size_t i = args.size(); i-- > 0;) text += args[i] == kTrue ? '1' : '0';
  return literal(text);
}

std::span<const Operator> bitvector_operators() { return kBitVectorOperators; }

const Operator* numeral_operator(std::string_view name) {
  const bool digits = name.size() > 2 && name.find_first_not_of("0123456789", 2) == name.npos;
  return name.starts_with("bv") && digits ? &kNumeral : nullptr;
}

Term apply_bitvector(Builder& build, const Operator& op, Term indices, TermSpan args) {
  Terms& terms = build.terms;
  WordUse use{{terms}, build, op.op, args.empty() ? kNone : args[0], kNone, {}, {}};
  for (const Term argument : args) {
    if (op.op == Op::Bits) build.convert(argument, kBool);
    if (op.operands == Operands::Int) build.convert(argument, kInt);
    if (op.operands == Operands::Words) require(use.width(argument) == use.width(use.a), "the widths differ");
  }
  if (op.op == Op::Bits) return terms.make(Op::Bits, use.sort(args.size()), 0, args);
  if (op.indices > 0) use.i = use.value(terms.arg(indices, 0));
  if (op.indices > 1) use.j = use.value(terms.arg(indices, 1));
  if (args.size() < 2) return op.read(use);
  for (const Term next : args.subspan(1)) {
    use.b = next;
    use.a = op.read(use);
  }
  return use.a;
}

}  // namespace probant::check
