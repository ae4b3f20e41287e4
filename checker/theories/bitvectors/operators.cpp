// Bit-vectors (section 11 of proofs/FORMAT.md). Each operator is read as a core term, or as a few.
#include "checker/theories/bitvectors/bitwise.hpp"
#include "checker/theories/bitvectors/circuit.hpp"
#include "checker/theories/bitvectors/conversion.hpp"
#include "checker/theories/bitvectors/polynomial.hpp"
#include "checker/theories/bitvectors/values.hpp"

namespace probant::check {

namespace {

Words words(const Use& u) { return {u.terms}; }
u32 width(const Use& u) { return words(u).width(u.args[0]); }

Term bit(const Use& u) {
  require(u.terms.is(u.args[1], Op::Number), "the position of a bit must be an Int number");
  require(u.terms.integer(u.args[1]) >= 0 && u.terms.integer(u.args[1]) < width(u), "the word has no such bit");
  return u.terms.make(Op::Bit, kBool, 0, u.args);
}

Term extract(const Use& u) {
  require(u.index(1) <= u.index(0) && u.index(0) < width(u), "the word has no such bits");
  return words(u).slice(u.args[0], u.index(1).get_ui(), u.index(0).get_ui() - u.index(1).get_ui() + 1);
}

Term repeat(const Words& words, Term w, const mpz_class& times) {
  return words.unary(Op::Repeat, words.word_sort(times * words.width(w)), w);
}

Term extend(const Words& words, Term w, const mpz_class& by, bool is_signed) {
  if (by == 0) return w;
  return words.concat(is_signed ? repeat(words, words.high(w, 1), by) : words.number(words.word_sort(by), 0), w);
}

Term rotate_right(const Use& u, const mpz_class& by) {
  const Term w = u.args[0];
  const auto low = static_cast<u32>(mpz_fdiv_ui(by.get_mpz_t(), width(u)));
  return low == 0 ? w : words(u).concat(words(u).low(w, low), words(u).high(w, width(u) - low));
}

Term product_overflows(const Use& u, bool is_signed) {
  const auto doubled = [&](Term w) { return extend(words(u), w, width(u), is_signed); };
  const Term product = u.build.apply("bvmul", {doubled(u.args[0]), doubled(u.args[1])});
  return negate(u.build(Op::Equal, product, doubled(words(u).low(product, width(u)))));
}

Term from_int(const Use& u) { return u.terms.make(Op::IntToBv, words(u).word_sort(u.index(0)), 0, u.args); }

Term numeral(const Use& u) {
  const Sort sort = words(u).word_sort(u.index(1));
  require(u.index(0) < two_to(u.terms[sort].data), "the constant does not fit its width");
  return u.terms.number(sort, u.terms.value(u.terms.arg(u.head.indices, 0)));
}

constexpr Operator kWordOperators[] = {
    {"@bit", "?I", bit},
    {"@bits", "BB*", [](const Use& u) { return u.terms.make(Op::Bits, words(u).word_sort(u.args.size()), 0, u.args); }},
    {"concat", "??", [](const Use& u) { return words(u).concat(u.args[0], u.args[1]); }, kLeftAssoc},
    {"bvand", "WW:W", Op::BvAnd, kLeftAssoc},
    {"bvor", "WW:W", Op::BvOr, kLeftAssoc},
    {"bvxor", "WW:W", Op::BvXor, kLeftAssoc},
    {"bvadd", "WW:W", Op::BvAdd, kLeftAssoc},
    {"bvule", "WW:B", Op::BvUle},
    {"bvuge", "WW", "(bvule b a)"},
    {"bvult", "WW", "(not (bvule b a))"},
    {"bvugt", "WW", "(not (bvule a b))"},
    {"bvsle", "WW", "(bvule (bvxor a (.min a)) (bvxor b (.min a)))"},
    {"bvsge", "WW", "(bvsle b a)"},
    {"bvslt", "WW", "(not (bvsle b a))"},
    {"bvsgt", "WW", "(not (bvsle a b))"},
    {"bvsub", "WW:W", Op::BvSub, kLeftAssoc},
    {"bvmul", "WW:W", Op::BvMul, kLeftAssoc},
    {"bvudiv", "WW:W", Op::BvUdiv},
    {"bvurem", "WW:W", Op::BvUrem},
    {"bvshl", "WW:W", Op::BvShl},
    {"bvlshr", "WW:W", Op::BvLshr},
    {"bvashr", "WW:W", Op::BvAshr},
    {"bvnand", "WW", "(bvnot (bvand a b))"},
    {"bvnor", "WW", "(bvnot (bvor a b))"},
    {"bvxnor", "WW", "(bvnot (bvxor a b))"},
    {"bvcomp", "WW", "(ite (= a b) #b1 #b0)"},
    {"bvsdiv", "WW", "(.flip (not (.same a b)) (bvudiv (.abs a) (.abs b)))"},
    {"bvsrem", "WW", "(.flip (.neg a) (bvurem (.abs a) (.abs b)))"},
    {"bvsmod", "WW", "(ite (or (.same a b) (= (bvsrem a b) (.like a 0))) (bvsrem a b) (bvadd (bvsrem a b) b))"},
    {"bvuaddo", "WW", "(bvugt a (bvnot b))"},
    {"bvusubo", "WW", "(bvult a b)"},
    {"bvsaddo", "WW", "(and (.same a b) (not (.same a (bvadd a b))))"},
    {"bvssubo", "WW", "(and (not (.same a b)) (not (.same a (bvsub a b))))"},
    {"bvumulo", "WW", [](const Use& u) { return product_overflows(u, false); }},
    {"bvsmulo", "WW", [](const Use& u) { return product_overflows(u, true); }},
    {"bvsdivo", "WW", "(and (= a (.min a)) (= b (.like b (- 1))))"},
    {"bvnego", "W", "(= a (.min a))"},
    {"bvnot", "W:W", Op::BvNot},
    {"bvneg", "W", "(bvsub (.like a 0) a)"},
    {"extract", "W##", extract},
    {"repeat", "W#", [](const Use& u) { return repeat(words(u), u.args[0], u.index(0)); }},
    {"zero_extend", "W#", [](const Use& u) { return extend(words(u), u.args[0], u.index(0), false); }},
    {"sign_extend", "W#", [](const Use& u) { return extend(words(u), u.args[0], u.index(0), true); }},
    {"rotate_left", "W#", [](const Use& u) { return rotate_right(u, -u.index(0)); }},
    {"rotate_right", "W#", [](const Use& u) { return rotate_right(u, u.index(0)); }},
    {"bv2nat", "W:I", Op::BvToInt},
    {"bv2int", "W:I", Op::BvToInt},
    {"ubv_to_int", "W:I", Op::BvToInt},
    {"sbv_to_int", "W", "(- (bv2nat a) (* (.range a) (bv2nat (.top a))))"},
    {"int2bv", "I#", from_int},
    {"int_to_bv", "I#", from_int},
    {".like", "?I", [](const Use& u) { return words(u).like(u.args[0], u.terms.integer(u.args[1])); }},
    {".width", "W", [](const Use& u) { return words(u).like(u.args[0], width(u)); }},
    {".range", "W", [](const Use& u) { return words(u).number(kInt, two_to(width(u))); }},
    {".min", "W", [](const Use& u) { return words(u).like(u.args[0], two_to(width(u) - 1)); }},
    {".top", "W", [](const Use& u) { return words(u).high(u.args[0], 1); }},
    {".neg", "W", "(= (.top a) #b1)"},
    {".same", "WW", "(= (.top a) (.top b))"},
    {".flip", "BW", "(ite a (bvneg b) b)"},
    {".abs", "W", "(.flip (.neg a) a)"},
};
/// `(_ bvN width)`, with N as its first index.
constexpr Operator kNumeral{"a bit-vector constant", "##", numeral};

class Bitvectors final : public WordValues {
 public:
  using WordValues::WordValues;

  Sort indexed_sort(Lexer& lexer) override { return words_.word_sort(lexer.next_natural()); }

  Term literal(const Lexer& lexer) override {
    const std::string_view text = lexer.text();
    const bool hex = text.starts_with("#x");
    const char* digits = hex ? "0123456789abcdefABCDEF" : "01";
    require((hex || text.starts_with("#b")) && text.find_first_not_of(digits, 2) == text.npos, "bad constant ", text);
    const Sort sort = words_.word_sort((text.size() - 2) * (hex ? 4 : 1));
    return words_.constant(mpz_class(std::string(text.substr(2)), hex ? 16 : 2), terms_[sort].data);
  }

  Head indexed_head(Lexer& lexer) override {
    const Term value = terms_.number(kInt, Number::parse(lexer.text().substr(2)));
    return {.op = &kNumeral, .indices = parser_.read_indices(lexer, {value})};
  }

  void derive(Tag rule, TermSpan parameters) override {
    switch (rule) {
      case Tag::Circuit: return Circuit(context_).offer(parameters);
      case Tag::Bitwise: return bitwise_.offer(parameters);
      case Tag::BvPolynomial: return polynomials_.offer(parameters);
      case Tag::Conversion: return offer_conversion(context_, only(parameters));
      case Tag::BvQuotient: return offer_word_quotient(context_, only(parameters));
      default: unhandled();
    }
  }

  void forget() override { polynomials_.forget(); }

 private:
  Bitwise bitwise_{context_};
  WordPolynomials polynomials_{context_};
};

}  // namespace

std::unique_ptr<Theory> make_bitvectors(Context& context) {
  context.symbols.define_operators(kWordOperators);
  return std::make_unique<Bitvectors>(context);
}

}  // namespace probant::check
