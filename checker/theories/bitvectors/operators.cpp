// How the operators of bit-vectors are read: each as a core term, or as a few.
#include "checker/theories/bitvectors/bitvectors.hpp"

namespace probant::check {

namespace {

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

using Applied = const WordUse&;

struct WordOperator : Operator {
  Term (*read)(Applied);
  bool has_one_width = false;  // whether its arguments are words of one width
};

Term itself(Applied u) { return u.make(u.op, u.a, u.b); }
Term inverted(Applied u) { return u.invert(itself(u)); }
Term concatenation(Applied u) { return u.concat(u.a, u.b); }
Term to_int(Applied u) { return u.to_int(u.a); }
Term from_int(Applied u) { return u.unary(Op::IntToBv, u.sort(u.i), u.a); }

Term bit(Applied u) {
  require(u.terms.is(u.b, Op::Number) && u.terms.sort(u.b) == kInt, "the position of a bit must be an Int number");
  require(u.value(u.b) >= 0 && u.value(u.b) < u.width(u.a), "the word has no such bit");
  return u.make(Op::Bit, kBool, u.a, u.b);
}

Term extract(Applied u) {
  require(u.j <= u.i && u.i < u.width(u.a), "the word has no such bits");
  return u.extract(u.a, u.j.get_ui(), u.i.get_ui() - u.j.get_ui() + 1);
}

Term numeral(Applied u) {
  const Term constant = u.constant(u.i, u.sort(u.j));
  require(u.value(constant) == u.i, "the constant does not fit its width");
  return constant;
}

Term signed_modulo(Applied u) {
  const Term rest = u.signed_remainder();
  const Term stands = u.build(Op::Or, u.same_sign(u.a, u.b), u.equal(rest, u.like(u.a, 0)));
  return u.build(Op::Ite, stands, rest, u.make(Op::BvAdd, rest, u.b));
}

Term to_signed_int(Applied u) {
  const Term range = u.power(u.width(u.a));
  const Term excess = u.build(Op::Multiply, range, u.to_int(u.top(u.a)));
  return u.build(Op::Subtract, u.to_int(u.a), excess);
}

Term sum_overflows(Applied u) { return u.build(Op::And, u.same_sign(u.a, u.b), u.changes_sign()); }
Term difference_overflows(Applied u) { return u.build(Op::And, negate(u.same_sign(u.a, u.b)), u.changes_sign()); }

template <Term (WordUse::*extend)(Term, const mpz_class&) const>
Term product_overflows(Applied u) {
  const u32 width = u.width(u.a);
  const Term product = u.make(Op::BvMul, (u.*extend)(u.a, width), (u.*extend)(u.b, width));
  return negate(u.equal(product, (u.*extend)(u.extract(product, 0, width), width)));
}

constexpr WordOperator mixed(std::string_view name, Term (*read)(Applied), Op op, u32 min_arity, u32 max_arity,
                             u32 indices = 0) {
  return {{name, op, Operands::Own, min_arity, max_arity, indices, TheoryId::Bitvectors}, read};
}
constexpr WordOperator binary(std::string_view name, Term (*read)(Applied), Op op = {}, u32 max_arity = 2) {
  return {{name, op, Operands::Own, 2, max_arity, 0, TheoryId::Bitvectors}, read, true};
}
constexpr WordOperator unary(std::string_view name, u32 indices, Term (*read)(Applied)) {
  return {{name, {}, Operands::Own, 1, 1, indices, TheoryId::Bitvectors}, read, true};
}

constexpr WordOperator kWordOperators[] = {
    mixed("@bit", bit, Op::Bit, 2, 2),
    mixed("@bits", nullptr, Op::Bits, 1, kAny),
    mixed("concat", concatenation, Op::Concat, 2, kAny),
    binary("bvand", itself, Op::BvAnd, kAny),
    binary("bvor", itself, Op::BvOr, kAny),
    binary("bvxor", itself, Op::BvXor, kAny),
    binary("bvadd", itself, Op::BvAdd, kAny),
    binary("bvule", [](Applied u) { return u.at_most(u.a, u.b); }),
    binary("bvuge", [](Applied u) { return u.at_most(u.b, u.a); }),
    binary("bvult", [](Applied u) { return negate(u.at_most(u.b, u.a)); }),
    binary("bvugt", [](Applied u) { return negate(u.at_most(u.a, u.b)); }),
    binary("bvsle", [](Applied u) { return u.signed_at_most(u.a, u.b); }),
    binary("bvsge", [](Applied u) { return u.signed_at_most(u.b, u.a); }),
    binary("bvslt", [](Applied u) { return negate(u.signed_at_most(u.b, u.a)); }),
    binary("bvsgt", [](Applied u) { return negate(u.signed_at_most(u.a, u.b)); }),
    binary("bvsub", itself, Op::BvSub, kAny),
    binary("bvmul", itself, Op::BvMul, kAny),
    binary("bvudiv", itself, Op::BvUdiv),
    binary("bvurem", itself, Op::BvUrem),
    binary("bvshl", itself, Op::BvShl),
    binary("bvlshr", itself, Op::BvLshr),
    binary("bvashr", itself, Op::BvAshr),
    binary("bvnand", inverted, Op::BvAnd),
    binary("bvnor", inverted, Op::BvOr),
    binary("bvxnor", inverted, Op::BvXor),
    binary("bvcomp", [](Applied u) { return u.build(Op::Ite, u.equal(u.a, u.b), u.literal("#b1"), u.literal("#b0")); }),
    binary("bvsdiv", [](Applied u) { return u.minus_if(negate(u.same_sign(u.a, u.b)), u.on_magnitudes(Op::BvUdiv)); }),
    binary("bvsrem", [](Applied u) { return u.signed_remainder(); }),
    binary("bvsmod", signed_modulo),
    binary("bvuaddo", [](Applied u) { return negate(u.at_most(u.a, u.invert(u.b))); }),
    binary("bvusubo", [](Applied u) { return negate(u.at_most(u.b, u.a)); }),
    binary("bvsaddo", sum_overflows, Op::BvAdd),
    binary("bvssubo", difference_overflows, Op::BvSub),
    binary("bvumulo", product_overflows<&WordUse::zero_extend>),
    binary("bvsmulo", product_overflows<&WordUse::sign_extend>),
    binary("bvsdivo",
           [](Applied u) { return u.build(Op::And, u.equal(u.a, u.least()), u.equal(u.b, u.like(u.b, -1))); }),
    unary("bvnego", 0, [](Applied u) { return u.equal(u.a, u.least()); }),
    unary("bvnot", 0, [](Applied u) { return u.invert(u.a); }),
    unary("bvneg", 0, [](Applied u) { return u.minus(u.a); }),
    unary("extract", 2, extract),
    unary("repeat", 1, [](Applied u) { return u.repeat(u.a, u.i); }),
    unary("zero_extend", 1, [](Applied u) { return u.zero_extend(u.a, u.i); }),
    unary("sign_extend", 1, [](Applied u) { return u.sign_extend(u.a, u.i); }),
    unary("rotate_left", 1, [](Applied u) { return u.rotate_right(-u.i); }),
    unary("rotate_right", 1, [](Applied u) { return u.rotate_right(u.i); }),
    unary("bv2nat", 0, to_int),
    unary("bv2int", 0, to_int),
    unary("ubv_to_int", 0, to_int),
    unary("sbv_to_int", 0, to_signed_int),
    mixed("int2bv", from_int, Op::IntToBv, 1, 1, 1),
    mixed("int_to_bv", from_int, Op::IntToBv, 1, 1, 1),
};
static_assert(table_lists(TheoryId::Bitvectors, kWordOperators));
/// `(_ bvN width)`, with N as its first index.
constexpr WordOperator kNumeral = mixed("a bit-vector constant", numeral, {}, 0, 0, 2);

}  // namespace

std::unique_ptr<Theory> make_bitvectors(Context& context) { return std::make_unique<Bitvectors>(context); }

Bitvectors::Bitvectors(Context& context) : Theory(context) {
  for (const Operator& op : kWordOperators) context.symbols.define_operator(op.name, op);
}

Sort Bitvectors::indexed_sort(Lexer& lexer) { return words_.sort(lexer.advanced().natural()); }

Head Bitvectors::indexed_head(Lexer& lexer) {
  const Term value = terms_.number(kInt, Number::parse(lexer.text().substr(2)));
  return {.op = &kNumeral, .indices = context_.parser.read_indices(lexer, {value})};
}

Term Bitvectors::apply(const Head& head, std::span<Term> args) {
  const auto& op = static_cast<const WordOperator&>(*head.op);
  for (const Term argument : args) {
    if (op.op == Op::Bits) build_.convert(argument, kBool);
    if (op.op == Op::IntToBv) build_.convert(argument, kInt);
    if (op.has_one_width) require(words_.width(argument) == words_.width(args[0]), "the widths differ");
  }
  if (op.op == Op::Bits) return terms_.make(Op::Bits, words_.sort(args.size()), 0, args);
  WordUse use{words_, build_, op.op, args.empty() ? kNone : args[0], kNone, {}, {}};
  if (op.indices > 0) use.i = words_.value(terms_.arg(head.indices, 0));
  if (op.indices > 1) use.j = words_.value(terms_.arg(head.indices, 1));
  if (args.size() < 2) return op.read(use);
  for (const Term next : args.subspan(1)) {  // grouped to the left
    use.b = next;
    use.a = op.read(use);
  }
  return use.a;
}

}  // namespace probant::check
