#include "solver/theories/floats/semantics.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <vector>

#include "solver/terms/irrational.hpp"
#include "solver/terms/print.hpp"

namespace probant::floats {

namespace {

std::string print_widths(Format format) {
  return std::to_string(format.exponent_bits) + " " + std::to_string(format.precision);
}

class FloatSort final : public ScalarSort {
 public:
  [[nodiscard]] std::uint64_t size(const SortInfo& sort) const override {
    const mpz_class count = 2 * format_of(sort).infinity() + 3;
    return count < kCountless ? count.get_ui() : kCountless;
  }
  /// The positive floats, NaN, and then the negative ones.
  Term value(TermTable& terms, Sort sort, std::uint64_t position) const override {
    const Format format = format_of(terms.info(sort));
    const mpz_class room = format.infinity() + 1 - position;
    return float_value(terms, sort, room > 0 ? mpz_class(position) : room == 0 ? format.nan() : room);
  }
  [[nodiscard]] bool has_value(const SortInfo& sort, const Rational& number) const override {
    if (!number.is_integer()) return false;
    const Format format = format_of(sort);
    const mpz_class rank = to_integer(number);
    return rank == format.nan() || (rank <= format.infinity() && ~rank <= format.infinity());
  }
  [[nodiscard]] std::string print(const TermTable& terms, Term value) const override {
    const Format format = format_of(terms, value);
    const mpz_class rank = rank_of(terms, value);
    const auto special = [&](const char* name) { return std::string("(_ ") + name + " " + print_widths(format) + ")"; };
    if (rank == format.nan()) return special("NaN");
    if (rank == 0) return special("+zero");
    if (rank == -1) return special("-zero");
    if (rank == format.infinity() || ~rank == format.infinity()) return special(rank > 0 ? "+oo" : "-oo");
    std::string digits = format.bits_of(rank).get_str(2);
    digits.insert(0, format.width() - digits.size(), '0').insert(1 + format.exponent_bits, " #b").insert(1, " #b");
    return "(" + theory_name(terms, "fp") + " #b" + digits + ")";
  }
  [[nodiscard]] std::string spell(const TermTable& terms, Term value) const override {
    const Format format = format_of(terms, value);
    return "(_ @float " + format.bits_of(rank_of(terms, value)).get_str() + " " + print_widths(format) + ")";
  }
};

class ModeSort final : public ScalarSort {
 public:
  [[nodiscard]] std::uint64_t size(const SortInfo& /*sort*/) const override { return kModeCount; }
  Term value(TermTable& terms, Sort sort, std::uint64_t position) const override {
    return terms.make_number(static_cast<std::int64_t>(position), sort);
  }
  [[nodiscard]] bool has_value(const SortInfo& /*sort*/, const Rational& number) const override {
    return number.is_integer() && number.sign() >= 0 && number < kModeCount;
  }
  [[nodiscard]] std::string print(const TermTable& terms, Term value) const override {
    return theory_name(terms, spell(terms, value));
  }
  [[nodiscard]] std::string spell(const TermTable& terms, Term value) const override {
    constexpr std::array kNames = {"RNE", "RNA", "RTP", "RTN", "RTZ"};
    return kNames[static_cast<std::size_t>(mode_of(terms, value))];
  }
};

constexpr FloatSort kFloatSort;
constexpr ModeSort kModeSort;

/// 0 for another sort.
std::uint32_t word_width(const TermTable& terms, Sort sort) {
  return is_bitvector(terms, sort) ? terms.info(sort).declaration : 0;
}

bool gives_float(const Shape& node) { return node.terms.kind(node.sort) == SortKind::Float; }
bool has_mode_and_one_more(const Shape& node) { return node.args.size() == 2 && is_mode(node.terms, node.args[0]); }

}  // namespace

const ScalarSort& float_values() { return kFloatSort; }
const ScalarSort& mode_values() { return kModeSort; }

Rational rational_of(Format format, const mpz_class& rank) {
  const std::optional<mpq_class> number = number_of(format, rank);
  assert(number);
  return Rational(number.value_or(0).get_mpq_t());
}

mpz_class round_rational(Format format, Mode mode, const Rational& number) {
  return round_number(format, mode, mpq_class(to_integer(number.numerator()), to_integer(number.denominator())));
}

Term bits_of(TermTable& terms, Term term) {
  const bool of_mode = is_mode(terms, term);
  const Sort sort = Words(terms).sort(of_mode ? kModeBits : format_of(terms, term).width());
  if (!terms.is_value(term)) return terms.make(Op::FpBits, sort, {term});
  if (of_mode) return terms.make_number(terms.number(term), sort);
  return terms.make_number(from_integer(format_of(terms, term).bits_of(rank_of(terms, term))), sort);
}

bool may_be_open(Op op) {
  return op == Op::FpMin || op == Op::FpMax || op == Op::FpToSigned || op == Op::FpToUnsigned || op == Op::FpToReal ||
         op == Op::FpToIeee;
}

Term default_nan_bits(TermTable& terms, Term conversion) {
  return terms.make_number(from_integer(format_of(terms, terms.arg(conversion, 0)).nan()), terms.sort(conversion));
}

bool is_from_fields(const Shape& node) {
  if (!gives_float(node) || node.args.size() != 3) return false;
  const auto width_at = [&](std::size_t position) { return word_width(node.terms, node.sort_at(position)); };
  return width_at(0) == 1 && format_of(node.terms.info(node.sort)) == Format{width_at(1), width_at(2) + 1};
}

bool is_bits(const Shape& node) {
  if (node.args.size() != 1) return false;
  const std::uint32_t width = word_width(node.terms, node.sort);
  if (is_mode(node.terms, node.args[0])) return width == kModeBits;
  return is_float(node.terms, node.args[0]) && width == format_of(node.terms, node.args[0]).width();
}

bool is_exact(const Shape& node) { return gives_float(node) && !node.args.empty() && node.all_args_are(node.sort); }

bool is_rounded(const Shape& node) {
  return gives_float(node) && node.args.size() >= 2 && is_mode(node.terms, node.args[0]) &&
         std::ranges::all_of(node.args.subspan(1), [&](Term arg) { return node.terms.sort(arg) == node.sort; });
}

bool is_comparison(const Shape& node) {
  return node.is_formula() && node.args.size() == 2 && is_float(node.terms, node.args[0]) &&
         node.all_args_are(node.sort_at(0));
}

bool is_conversion_to_float(const Shape& node) {
  return gives_float(node) && has_mode_and_one_more(node) &&
         (is_float(node.terms, node.args[1]) || node.sort_at(1) == Sort::Real ||
          is_bitvector(node.terms, node.sort_at(1)));
}

bool is_conversion_to_word(const Shape& node) {
  return is_bitvector(node.terms, node.sort) && has_mode_and_one_more(node) && is_float(node.terms, node.args[1]);
}

bool is_conversion_to_real(const Shape& node) {
  return node.sort == Sort::Real && node.args.size() == 1 && is_float(node.terms, node.args[0]);
}

Term evaluate_fields(TermTable& terms, Term term, Terms args) {
  mpz_class bits;
  for (const Term field : args) bits = (bits << Words(terms).width(field)) | to_integer(terms.number(field));
  return float_value(terms, terms.sort(term), format_of(terms, term).rank_of(bits));
}

Term evaluate_bits(TermTable& terms, Term /*term*/, Terms args) { return bits_of(terms, args[0]); }

Term evaluate_operation(TermTable& terms, Term term, Terms args) {
  Operation operation{terms.op(term), Mode::NearestEven, format_of(terms, args.back()), format_of(terms, term)};
  std::vector<mpz_class> ranks;
  for (const Term arg : args) {
    if (is_mode(terms, arg)) {
      operation.mode = mode_of(terms, arg);
    } else {
      ranks.push_back(rank_of(terms, arg));
    }
  }
  if (may_be_open(operation.op) && ranks[0] == ~ranks[1] && std::max(ranks[0], ranks[1]) == 0) return {};
  return float_value(terms, terms.sort(term), operation.apply(ranks));
}

Term evaluate_less_equal(TermTable& terms, Term /*term*/, Terms args) {
  const mpz_class left = rank_of(terms, args[0]);
  const mpz_class right = rank_of(terms, args[1]);
  return truth(right != format_of(terms, args[0]).nan() && (left <= right || (left == 0 && right == -1)));
}

Term evaluate_from_number(TermTable& terms, Term term, Terms args) {
  const auto rounded = [&](const Rational& x) {
    return float_value(terms, terms.sort(term), round_rational(format_of(terms, term), mode_of(terms, args[0]), x));
  };
  if (is_irrational(terms, args[1])) return evaluate_nearby(terms, args[1], rounded);
  const Rational& number = terms.number(args[1]);
  return rounded(terms.op(term) == Op::FpFromSigned ? wrap_signed(number, Words(terms).width(args[1])) : number);
}

Term evaluate_to_word(TermTable& terms, Term term, Terms args) {
  const auto whole = integer_of(format_of(terms, args[1]), mode_of(terms, args[0]), rank_of(terms, args[1]));
  if (!whole) return {};
  const Rational number = from_integer(*whole);
  const std::uint32_t width = Words(terms).width(term);
  const bool fits = number == (terms.op(term) == Op::FpToSigned ? wrap_signed(number, width) : wrap(number, width));
  return fits ? Words(terms).constant(number, width) : Term();
}

Term evaluate_to_real(TermTable& terms, Term /*term*/, Terms args) {
  const auto number = number_of(format_of(terms, args[0]), rank_of(terms, args[0]));
  return number ? terms.make_number(Rational(number->get_mpq_t()), Sort::Real) : Term();
}

Term evaluate_to_ieee(TermTable& terms, Term /*term*/, Terms args) {
  return rank_of(terms, args[0]) == format_of(terms, args[0]).nan() ? Term() : bits_of(terms, args[0]);
}

std::string print_to_float(const TermTable& terms, Term term) {
  return print_indexed(terms, term, {format_of(terms, term).exponent_bits, format_of(terms, term).precision});
}

std::string print_to_word(const TermTable& terms, Term term) {
  return print_indexed(terms, term, {word_width(terms, terms.sort(term))});
}

std::string print_float_sort(const TermTable& /*terms*/, const SortInfo& sort) {
  return "(_ FloatingPoint " + print_widths(format_of(sort)) + ")";
}

}  // namespace probant::floats
