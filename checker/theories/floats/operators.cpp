// Floating point (section 14 of proofs/FORMAT.md). Each operator is read as a core term, or as a few.
#include "checker/theories/floats/bounds.hpp"
#include "checker/theories/floats/reals.hpp"
#include "checker/theories/floats/unfold.hpp"
#include "checker/theories/floats/values.hpp"

namespace probant::check {

namespace {

FloatTerms floats(const Use& u) { return {{u.terms}}; }
Term core_term(const Use& u, Op op, Sort result) { return u.terms.make(op, result, 0, u.args); }

/// That of the last two indices, or else that of the first argument.
Sort own_sort(const Use& u) {
  const u32 count = u.head.op->indices;
  return count == 0 ? u.terms.sort(u.args[0]) : floats(u).float_sort(u.index(count - 2), u.index(count - 1));
}
Format own_format(const Use& u) { return floats(u).format_of(own_sort(u)); }
Term of_rank(const Use& u, const mpz_class& rank) { return floats(u).number(own_sort(u), rank); }

Term from_fields(const Use& u) {
  require(floats(u).width(u.args[0]) == 1, "the sign of a float must be one bit");
  return core_term(u, Op::Fp, floats(u).float_sort(floats(u).width(u.args[1]), floats(u).width(u.args[2]) + 1));
}

Term from_bit_pattern(const Use& u, Term w) {
  const Format format = own_format(u);
  const Words words{u.terms};
  require(words.width(w) == format.width(), "the word has not the width of the format");
  const Term exponent = words.slice(w, format.precision - 1, format.exponent_bits);
  return u.build.apply("fp", {words.high(w, 1), exponent, words.low(w, format.precision - 1)});
}

Term to_float(const Use& u) {
  if (u.args.size() == 1) return from_bit_pattern(u, u.args[0]);
  require(u.args.size() == 2, "wrong number of arguments for to_fp");
  require(floats(u).is_mode(u.args[0]), "expected a rounding mode");
  if (floats(u).is_float(u.args[1])) return core_term(u, Op::FpToFp, own_sort(u));
  if (floats(u).is_word(u.args[1])) return core_term(u, Op::FpFromSigned, own_sort(u));
  u.args[1] = u.build.convert(u.args[1], kReal);
  return core_term(u, Op::FpFromReal, own_sort(u));
}

Term to_bit_pattern(const Use& u) { return core_term(u, Op::FpToIeee, floats(u).word_sort(own_format(u).width())); }

/// `(_ @float BITS e s)`
Term spelled_float(const Use& u) {
  require(u.index(0) < two_to(own_format(u).width()), "the constant does not fit its width");
  return of_rank(u, own_format(u).rank_of(u.index(0)));
}

constexpr Operator kFloatOperators[] = {
    {"RNE", "", [](const Use& u) { return floats(u).mode(Mode::NearestEven); }},
    {"RNA", "", [](const Use& u) { return floats(u).mode(Mode::NearestAway); }},
    {"RTP", "", [](const Use& u) { return floats(u).mode(Mode::Up); }},
    {"RTN", "", [](const Use& u) { return floats(u).mode(Mode::Down); }},
    {"RTZ", "", [](const Use& u) { return floats(u).mode(Mode::TowardZero); }},
    {"roundNearestTiesToEven", "", "RNE"},
    {"roundNearestTiesToAway", "", "RNA"},
    {"roundTowardPositive", "", "RTP"},
    {"roundTowardNegative", "", "RTN"},
    {"roundTowardZero", "", "RTZ"},
    {"+zero", "##", [](const Use& u) { return of_rank(u, 0); }},
    {"-zero", "##", [](const Use& u) { return of_rank(u, opposite(0)); }},
    {"+oo", "##", [](const Use& u) { return of_rank(u, own_format(u).infinity()); }},
    {"-oo", "##", [](const Use& u) { return of_rank(u, opposite(own_format(u).infinity())); }},
    {"NaN", "##", [](const Use& u) { return of_rank(u, own_format(u).nan()); }},
    {"@float", "###", spelled_float},
    {"@fp-bits", "?", [](const Use& u) { return floats(u).bits(u.args[0]); }},
    {"fp", "???", from_fields},
    {"to_fp", "??*##", to_float},
    {"to_fp_unsigned", "MW##", [](const Use& u) { return core_term(u, Op::FpFromUnsigned, own_sort(u)); }},
    {"fp.neg", "F:F", Op::FpNeg},
    {"fp.abs", "F:F", Op::FpAbs},
    {"fp.rem", "FF:F", Op::FpRem},
    {"fp.min", "FF:F", Op::FpMin},
    {"fp.max", "FF:F", Op::FpMax},
    {"fp.add", "MFF:F", Op::FpAdd},
    {"fp.sub", "MFF", "(fp.add a b (fp.neg c))"},
    {"fp.mul", "MFF:F", Op::FpMul},
    {"fp.div", "MFF:F", Op::FpDiv},
    {"fp.fma", "MFFF:F", Op::FpFma},
    {"fp.sqrt", "MF:F", Op::FpSqrt},
    {"fp.roundToIntegral", "MF:F", Op::FpRound},
    {"fp.leq", "FF:B", Op::FpLeq, kChainable},
    {"fp.geq", "FF", "(fp.leq b a)", kChainable},
    {"fp.lt", "FF", "(and (fp.leq a b) (not (fp.leq b a)))", kChainable},
    {"fp.gt", "FF", "(fp.lt b a)", kChainable},
    {"fp.eq", "FF", "(and (fp.leq a b) (fp.leq b a))", kChainable},
    {"fp.isNaN", "F", "(= a (.nan a))"},
    {"fp.isInfinite", "F", "(= (fp.abs a) (.infinity a))"},
    {"fp.isZero", "F", "(= (fp.abs a) (.rank a 0))"},
    {"fp.isNormal", "F", "(fp.leq (.normal a) (fp.abs a) (.below (.infinity a)))"},
    {"fp.isSubnormal", "F", "(fp.leq (.rank a 1) (fp.abs a) (.below (.normal a)))"},
    {"fp.isNegative", "F", "(or (= a (.opposite (.rank a 0))) (fp.leq a (.opposite (.rank a 1))))"},
    {"fp.isPositive", "F", "(or (= a (.rank a 0)) (fp.leq (.rank a 1) a))"},
    {"fp.to_ubv", "MF#", [](const Use& u) { return core_term(u, Op::FpToUnsigned, floats(u).word_sort(u.index(0))); }},
    {"fp.to_sbv", "MF#", [](const Use& u) { return core_term(u, Op::FpToSigned, floats(u).word_sort(u.index(0))); }},
    {"fp.to_real", "F:R", Op::FpToReal},
    {"fp.to_ieee_bv", "F", to_bit_pattern},
    {".rank", "?I", [](const Use& u) { return of_rank(u, u.terms.integer(u.args[1])); }},
    {".nan", "F", [](const Use& u) { return of_rank(u, own_format(u).nan()); }},
    {".infinity", "F", [](const Use& u) { return of_rank(u, own_format(u).infinity()); }},
    {".normal", "F", [](const Use& u) { return of_rank(u, own_format(u).least_normal()); }},
    {".below", "F", [](const Use& u) { return of_rank(u, u.terms.integer(u.args[0]) - 1); }},
    {".opposite", "F", [](const Use& u) { return of_rank(u, opposite(u.terms.integer(u.args[0]))); }},
    {".finite", "F", "(not (or (= a (.nan a)) (= a (.infinity a)) (= a (.opposite (.infinity a)))))"},
    {".within", "RR", "(and (<= a b) (<= (- b) a))"},
    {".step", "RR", "(and (<= 0 a) (< a b))"},
    {".nearest", "M", "(or (= a RNE) (= a RNA))"},
};

class Floats final : public FloatValues {
 public:
  using FloatValues::FloatValues;

  Sort named_sort(const SortHead& head, TermSpan args) override {
    require(args.empty(), "wrong number of arguments for a sort");
    if (head.word->text == "Float16") return floats_.float_sort(5, 11);
    if (head.word->text == "Float32") return floats_.float_sort(8, 24);
    if (head.word->text == "Float64") return floats_.float_sort(11, 53);
    if (head.word->text == "Float128") return floats_.float_sort(15, 113);
    return floats_.mode_sort();
  }

  Sort indexed_sort(Lexer& lexer) override {
    const u64 exponent_bits = lexer.next_natural();
    return floats_.float_sort(exponent_bits, lexer.next_natural());
  }

  void derive(Tag rule, TermSpan parameters) override {
    switch (rule) {
      case Tag::Unfold: return context_.offer({Unfolding(build_, only(parameters)).formula()});
      case Tag::FloatBounds: return Ranges(context_).follow_cuts(parameters);
      case Tag::FloatOrder: return offer_order(context_, parameters);
      case Tag::FloatError: return offer_errors(context_, parameters);
      default: unhandled();
    }
  }
};

}  // namespace

std::unique_ptr<Theory> make_floats(Context& context) {
  context.symbols.define_operators(kFloatOperators);
  return std::make_unique<Floats>(context);
}

}  // namespace probant::check
