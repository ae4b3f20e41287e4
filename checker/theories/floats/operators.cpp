// How the sorts and operators of floating point are read: each as a core term, or as a few.
#include "checker/theories/floats/floats.hpp"

namespace probant::check {

namespace {

constexpr u32 kMaxExponentBits = 20;
constexpr u32 kMaxPrecision = 1024;
constexpr u32 kMaxWordBits = 1U << 24;

/// One use of an operator, and the terms that such uses are read as.
struct FloatUse : FloatTerms {
  Builder& build;
  Op op;
  std::span<Term> args;
  std::vector<mpz_class> indices;

  [[nodiscard]] Term last() const { return args.back(); }
  [[nodiscard]] Term make(Op core, Sort sort) const { return terms.make(core, sort, 0, args); }
  [[nodiscard]] Term unary(Op core, Term x) const { return terms.make(core, terms.sort(x), 0, std::array{x}); }
  [[nodiscard]] Term magnitude() const { return unary(Op::FpAbs, last()); }
  /// A value of the argument's format.
  [[nodiscard]] Term like(const mpz_class& rank) const { return number(terms.sort(last()), rank); }
  [[nodiscard]] Term has_rank(Term x, const mpz_class& rank) const { return build(Op::Equal, x, like(rank)); }
  [[nodiscard]] Term at_most(Term x, Term y) const { return terms.make(Op::FpLeq, kBool, 0, std::array{x, y}); }
  [[nodiscard]] Term less(Term x, Term y) const { return build(Op::And, at_most(x, y), negate(at_most(y, x))); }
  [[nodiscard]] Term equal(Term x, Term y) const { return build(Op::And, at_most(x, y), at_most(y, x)); }
  [[nodiscard]] Term magnitude_between(const mpz_class& low, const mpz_class& high) const {
    return build(Op::And, at_most(like(low), magnitude()), at_most(magnitude(), like(high)));
  }
  /// That of the last two indices.
  [[nodiscard]] Sort indexed_sort() const { return float_sort(indices[indices.size() - 2], indices.back()); }
  [[nodiscard]] Format indexed_format() const { return format_of(indexed_sort()); }
  [[nodiscard]] Term indexed_value(const mpz_class& rank) const { return number(indexed_sort(), rank); }
};

using Used = const FloatUse&;

/// What the arguments must be: floats of one format, the same after a mode, or as the function that reads them says.
enum class Arguments : std::uint8_t { Floats, ModeAndFloats, Other };

struct FloatOperator : Operator {
  Term (*read)(Used);
  Arguments arguments = Arguments::Other;
};

Term core_term(Used u) { return u.make(u.op, u.terms.sort(u.last())); }

Term difference(Used u) {
  u.args[2] = u.unary(Op::FpNeg, u.args[2]);
  return core_term(u);
}

template <Term (FloatUse::*relate)(Term, Term) const, bool kSwapped>
Term chain(Used u) {
  std::vector<Term> links;
  for (std::size_t i = 0; i + 1 < u.args.size(); ++i) {
    links.push_back(kSwapped ? (u.*relate)(u.args[i + 1], u.args[i]) : (u.*relate)(u.args[i], u.args[i + 1]));
  }
  return u.build.build(Op::And, links);
}

Term is_normal(Used u) {
  const Format format = u.format(u.last());
  return u.magnitude_between(format.least_normal(), format.infinity() - 1);
}

Term is_subnormal(Used u) { return u.magnitude_between(1, u.format(u.last()).least_normal() - 1); }
Term is_negative(Used u) { return u.build(Op::Or, u.has_rank(u.last(), -1), u.at_most(u.last(), u.like(-2))); }
Term is_positive(Used u) { return u.build(Op::Or, u.has_rank(u.last(), 0), u.at_most(u.like(1), u.last())); }

Term from_fields(Used u) {
  require(u.width(u.args[0]) == 1, "the sign of a float must be one bit");
  return u.make(Op::Fp, u.float_sort(u.width(u.args[1]), u.width(u.args[2]) + 1));
}

Term from_bit_pattern(Used u) {
  const Format format = u.indexed_format();
  require(u.width(u.last()) == format.width(), "the word has not the width of the format");
  const auto field = [&](u32 low, u32 count) { return u.terms.make(Op::Extract, u.word_sort(count), low, u.args); };
  const std::array fields = {field(format.width() - 1, 1), field(format.precision - 1, format.exponent_bits),
                             field(0, format.precision - 1)};
  return u.terms.make(Op::Fp, u.indexed_sort(), 0, fields);
}

Term to_float(Used u) {
  if (u.args.size() == 1) return from_bit_pattern(u);
  require(u.is_mode(u.args[0]), "expected a rounding mode");
  if (u.is_float(u.last())) return u.make(Op::FpToFp, u.indexed_sort());
  if (u.is_word(u.last())) return u.make(Op::FpFromSigned, u.indexed_sort());
  u.args[1] = u.build.convert(u.args[1], kReal);
  return u.make(Op::FpFromReal, u.indexed_sort());
}

Term from_unsigned(Used u) {
  require(u.is_mode(u.args[0]), "expected a rounding mode");
  require(u.is_word(u.last()), "expected a bit-vector");
  return u.make(Op::FpFromUnsigned, u.indexed_sort());
}

Term to_word(Used u) {
  require(u.indices[0] >= 1 && u.indices[0] <= kMaxWordBits, "a bit-vector must have from 1 to 2^24 bits");
  return u.make(u.op, u.word_sort(u.indices[0].get_ui()));
}

Term to_bit_pattern(Used u) { return u.make(Op::FpToIeee, u.word_sort(u.format(u.last()).width())); }

/// `(_ @float BITS e s)`
Term spelled_float(Used u) {
  require(u.indices[0] < two_to(u.indexed_format().width()), "the constant does not fit its width");
  return u.indexed_value(u.indexed_format().rank_of(u.indices[0]));
}

Term plus_zero(Used u) { return u.indexed_value(0); }
Term minus_zero(Used u) { return u.indexed_value(opposite(0)); }
Term plus_infinity(Used u) { return u.indexed_value(u.indexed_format().infinity()); }
Term minus_infinity(Used u) { return u.indexed_value(opposite(u.indexed_format().infinity())); }
Term not_a_number(Used u) { return u.indexed_value(u.indexed_format().nan()); }

template <Mode kMode>
Term named_mode(Used u) {
  return u.mode(kMode);
}

constexpr FloatOperator own(std::string_view name, u32 least, u32 most, Term (*read)(Used), u32 indices = 0) {
  return {{name, {}, Operands::Own, least, most, indices, TheoryId::Floats}, read};
}
constexpr FloatOperator plain(std::string_view name, u32 arity, Term (*read)(Used), Op op = {}) {
  return {{name, op, Operands::Own, arity, arity, 0, TheoryId::Floats}, read, Arguments::Floats};
}
constexpr FloatOperator rounded(std::string_view name, u32 floats, Term (*read)(Used), Op op, u32 indices = 0) {
  return {{name, op, Operands::Own, floats + 1, floats + 1, indices, TheoryId::Floats}, read, Arguments::ModeAndFloats};
}
constexpr FloatOperator chained(std::string_view name, Term (*read)(Used)) {
  return {{name, {}, Operands::Own, 2, kAny, 0, TheoryId::Floats}, read, Arguments::Floats};
}

constexpr FloatOperator kFloatOperators[] = {
    own("RNE", 0, 0, named_mode<Mode::NearestEven>),
    own("RNA", 0, 0, named_mode<Mode::NearestAway>),
    own("RTP", 0, 0, named_mode<Mode::Up>),
    own("RTN", 0, 0, named_mode<Mode::Down>),
    own("RTZ", 0, 0, named_mode<Mode::TowardZero>),
    own("roundNearestTiesToEven", 0, 0, named_mode<Mode::NearestEven>),
    own("roundNearestTiesToAway", 0, 0, named_mode<Mode::NearestAway>),
    own("roundTowardPositive", 0, 0, named_mode<Mode::Up>),
    own("roundTowardNegative", 0, 0, named_mode<Mode::Down>),
    own("roundTowardZero", 0, 0, named_mode<Mode::TowardZero>),
    own("+zero", 0, 0, plus_zero, 2),
    own("-zero", 0, 0, minus_zero, 2),
    own("+oo", 0, 0, plus_infinity, 2),
    own("-oo", 0, 0, minus_infinity, 2),
    own("NaN", 0, 0, not_a_number, 2),
    own("@float", 0, 0, spelled_float, 3),
    own("@fp-bits", 1, 1, [](Used u) { return u.bits(u.last()); }),
    own("fp", 3, 3, from_fields),
    own("to_fp", 1, 2, to_float, 2),
    own("to_fp_unsigned", 2, 2, from_unsigned, 2),
    plain("fp.neg", 1, core_term, Op::FpNeg),
    plain("fp.abs", 1, core_term, Op::FpAbs),
    plain("fp.rem", 2, core_term, Op::FpRem),
    plain("fp.min", 2, core_term, Op::FpMin),
    plain("fp.max", 2, core_term, Op::FpMax),
    rounded("fp.add", 2, core_term, Op::FpAdd),
    rounded("fp.sub", 2, difference, Op::FpAdd),
    rounded("fp.mul", 2, core_term, Op::FpMul),
    rounded("fp.div", 2, core_term, Op::FpDiv),
    rounded("fp.fma", 3, core_term, Op::FpFma),
    rounded("fp.sqrt", 1, core_term, Op::FpSqrt),
    rounded("fp.roundToIntegral", 1, core_term, Op::FpRound),
    chained("fp.leq", chain<&FloatUse::at_most, false>),
    chained("fp.geq", chain<&FloatUse::at_most, true>),
    chained("fp.lt", chain<&FloatUse::less, false>),
    chained("fp.gt", chain<&FloatUse::less, true>),
    chained("fp.eq", chain<&FloatUse::equal, false>),
    plain("fp.isNaN", 1, [](Used u) { return u.has_rank(u.last(), u.format(u.last()).nan()); }),
    plain("fp.isInfinite", 1, [](Used u) { return u.has_rank(u.magnitude(), u.format(u.last()).infinity()); }),
    plain("fp.isZero", 1, [](Used u) { return u.has_rank(u.magnitude(), 0); }),
    plain("fp.isNormal", 1, is_normal),
    plain("fp.isSubnormal", 1, is_subnormal),
    plain("fp.isNegative", 1, is_negative),
    plain("fp.isPositive", 1, is_positive),
    rounded("fp.to_ubv", 1, to_word, Op::FpToUnsigned, 1),
    rounded("fp.to_sbv", 1, to_word, Op::FpToSigned, 1),
    plain("fp.to_real", 1, [](Used u) { return u.make(Op::FpToReal, kReal); }),
    plain("fp.to_ieee_bv", 1, to_bit_pattern),
};
static_assert(table_lists(TheoryId::Floats, kFloatOperators));

}  // namespace

std::unique_ptr<Theory> make_floats(Context& context) { return std::make_unique<Floats>(context); }

Floats::Floats(Context& context) : Theory(context) {
  for (const Operator& op : kFloatOperators) context.symbols.define_operator(op.name, op);
}

Sort FloatTerms::float_sort(const mpz_class& exponent_bits, const mpz_class& precision) const {
  require(exponent_bits >= 2 && exponent_bits <= kMaxExponentBits, "an exponent must have from 2 to 20 bits");
  require(precision >= 2 && precision <= kMaxPrecision, "a significand must have from 2 to 1024 bits");
  return terms.make(SortKind::Float, kNone, (exponent_bits.get_ui() << 16) + precision.get_ui());
}

Sort Floats::named_sort(const SortHead& head, TermSpan args) {
  require(args.empty(), "wrong number of arguments for a sort");
  if (head.word->text == "Float16") return floats_.float_sort(5, 11);
  if (head.word->text == "Float32") return floats_.float_sort(8, 24);
  if (head.word->text == "Float64") return floats_.float_sort(11, 53);
  if (head.word->text == "Float128") return floats_.float_sort(15, 113);
  return floats_.mode_sort();
}

Sort Floats::indexed_sort(Lexer& lexer) {
  const u64 exponent_bits = lexer.advanced().natural();
  return floats_.float_sort(exponent_bits, lexer.advanced().natural());
}

Term Floats::apply(const Head& head, std::span<Term> args) {
  const auto& op = static_cast<const FloatOperator&>(*head.op);
  const bool is_rounded = op.arguments == Arguments::ModeAndFloats;
  if (is_rounded) require(floats_.is_mode(args[0]), "expected a rounding mode");
  if (op.arguments != Arguments::Other) {
    require(floats_.is_float(args.back()), "expected a float");
    for (const Term argument : args.subspan(is_rounded ? 1 : 0)) {
      require(terms_.sort(argument) == terms_.sort(args.back()), "the formats differ");
    }
  }
  FloatUse use{floats_, build_, op.op, args, {}};
  for (u32 i = 0; i < op.indices; ++i) use.indices.push_back(floats_.integer(terms_.arg(head.indices, i)));
  return op.read(use);
}

}  // namespace probant::check
