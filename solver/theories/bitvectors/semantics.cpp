#include "solver/theories/bitvectors/semantics.hpp"

#include <gmpxx.h>

#include <algorithm>

#include "solver/terms/bitvector.hpp"

namespace probant::bitvectors {

namespace {

/// 0 for a sort that is no bit-vector.
std::uint64_t width_of(const TermTable& terms, Sort sort) {
  return is_bitvector(terms, sort) ? terms.info(sort).declaration : 0;
}

std::uint64_t width_of(const TermTable& terms, Term word) { return width_of(terms, terms.sort(word)); }
std::uint64_t own_width(const Shape& node) { return width_of(node.terms, node.sort); }
std::uint64_t width_at(const Shape& node, std::size_t position) { return width_of(node.terms, node.args[position]); }

bool has_words(const Shape& node, std::size_t count) {
  return node.args.size() == count &&
         std::ranges::all_of(node.args, [&](Term arg) { return width_of(node.terms, arg) > 0; });
}

class WordSort final : public ScalarSort {
 public:
  [[nodiscard]] std::uint64_t size(const SortInfo& sort) const override {
    return sort.declaration < 32 ? std::uint64_t{1} << sort.declaration : kCountless;
  }
  Term value(TermTable& terms, Sort sort, std::uint64_t position) const override {
    return terms.make_number(static_cast<std::int64_t>(position), sort);
  }
  [[nodiscard]] bool has_value(const SortInfo& sort, const Rational& number) const override {
    return number.is_integer() && wrap(number, sort.declaration) == number;
  }
  [[nodiscard]] std::string print(const TermTable& terms, Term value) const override {
    const std::string digits = to_integer(terms.number(value)).get_str(2);
    return std::string("#b").append(width_of(terms, value) - digits.size(), '0').append(digits);
  }
  /// In decimal, so that a small constant is short at any width.
  [[nodiscard]] std::string spell(const TermTable& terms, Term value) const override {
    return "(_ bv" + terms.number(value).to_string() + " " + std::to_string(width_of(terms, value)) + ")";
  }
};

constexpr WordSort kWordSort;

/// The first and the last argument of an operator whose result is a word.
struct Operands {
  Operands(TermTable& table, Term term, Terms args)
      : terms(table),
        sort(table.sort(term)),
        width(table.info(sort).declaration),
        a(to_integer(table.number(args.front()))),
        b(to_integer(table.number(args.back()))) {}

  /// Modulo 2^width.
  [[nodiscard]] Term result(mpz_class value) const {
    mpz_fdiv_r_2exp(value.get_mpz_t(), value.get_mpz_t(), width);
    return terms.make_number(from_integer(value), sort);
  }
  /// Of a shift.
  [[nodiscard]] mp_bitcnt_t distance() const { return b < width ? b.get_ui() : width; }

  TermTable& terms;
  Sort sort;
  std::uint32_t width;
  mpz_class a;
  mpz_class b;
};

}  // namespace

const ScalarSort& words() { return kWordSort; }

bool is_concat(const Shape& node) {
  return has_words(node, 2) && own_width(node) == width_at(node, 0) + width_at(node, 1);
}

bool is_extract(const Shape& node) {
  return has_words(node, 1) && own_width(node) > 0 && node.data + own_width(node) <= width_at(node, 0);
}

bool is_repeat(const Shape& node) {
  return has_words(node, 1) && own_width(node) > 0 && own_width(node) % width_at(node, 0) == 0;
}

bool is_unary(const Shape& node) { return has_words(node, 1) && node.all_args_are(node.sort); }
bool is_binary(const Shape& node) { return has_words(node, 2) && node.all_args_are(node.sort); }
bool is_to_int(const Shape& node) { return node.sort == Sort::Int && has_words(node, 1); }
bool is_from_int(const Shape& node) { return own_width(node) > 0 && node.args_are({Sort::Int}); }

bool is_comparison(const Shape& node) {
  return node.is_formula() && has_words(node, 2) && node.all_args_are(node.sort_at(0));
}

bool is_bit(const Shape& node) {
  if (!node.is_formula() || node.args.size() != 2) return false;
  if (!node.terms.is_number(node.args[1]) || node.sort_at(1) != Sort::Int) return false;
  const Rational& position = node.terms.number(node.args[1]);
  return position.sign() >= 0 && position < static_cast<std::int64_t>(width_at(node, 0));
}

Term evaluate_concat(TermTable& terms, Term term, Terms args) {
  const Operands x(terms, term, args);
  return x.result((x.a << width_of(terms, args[1])) | x.b);
}

Term evaluate_extract(TermTable& terms, Term term, Terms args) {
  const Operands x(terms, term, args);
  return x.result(x.a >> terms.data(term));
}

Term evaluate_not(TermTable& terms, Term term, Terms args) {
  const Operands x(terms, term, args);
  return x.result(~x.a);
}

Term evaluate_and(TermTable& terms, Term term, Terms args) {
  const Operands x(terms, term, args);
  return x.result(x.a & x.b);
}

Term evaluate_or(TermTable& terms, Term term, Terms args) {
  const Operands x(terms, term, args);
  return x.result(x.a | x.b);
}

Term evaluate_xor(TermTable& terms, Term term, Terms args) {
  const Operands x(terms, term, args);
  return x.result(x.a ^ x.b);
}

Term evaluate_add(TermTable& terms, Term term, Terms args) {
  const Operands x(terms, term, args);
  return x.result(x.a + x.b);
}

Term evaluate_subtract(TermTable& terms, Term term, Terms args) {
  const Operands x(terms, term, args);
  return x.result(x.a - x.b);
}

Term evaluate_multiply(TermTable& terms, Term term, Terms args) {
  const Operands x(terms, term, args);
  return x.result(x.a * x.b);
}

Term evaluate_divide(TermTable& terms, Term term, Terms args) {
  const Operands x(terms, term, args);
  return x.result(x.b == 0 ? mpz_class(-1) : mpz_class(x.a / x.b));
}

Term evaluate_remainder(TermTable& terms, Term term, Terms args) {
  const Operands x(terms, term, args);
  return x.result(x.b == 0 ? x.a : mpz_class(x.a % x.b));
}

Term evaluate_shift_left(TermTable& terms, Term term, Terms args) {
  const Operands x(terms, term, args);
  return x.result(x.a << x.distance());
}

Term evaluate_shift_right(TermTable& terms, Term term, Terms args) {
  const Operands x(terms, term, args);
  return x.result(x.a >> x.distance());
}

Term evaluate_shift_right_signed(TermTable& terms, Term term, Terms args) {
  const Operands x(terms, term, args);
  return x.result(to_integer(wrap_signed(terms.number(args[0]), x.width)) >> x.distance());
}

Term evaluate_from_int(TermTable& terms, Term term, Terms args) {
  const Operands x(terms, term, args);
  return x.result(x.a);
}

Term evaluate_repeat(TermTable& terms, Term term, Terms args) {
  const Operands x(terms, term, args);
  mpz_class copies = x.a;
  for (std::uint64_t filled = width_of(terms, args[0]); filled < x.width; filled *= 2) copies |= copies << filled;
  return x.result(copies);
}

Term evaluate_less_equal(TermTable& terms, Term /*term*/, Terms args) {
  return truth(terms.number(args[0]) <= terms.number(args[1]));
}

Term evaluate_bit(TermTable& terms, Term /*term*/, Terms args) {
  return truth(test_bit(terms.number(args[0]), static_cast<std::uint32_t>(terms.number(args[1]).small_numerator())));
}

Term evaluate_to_int(TermTable& terms, Term /*term*/, Terms args) {
  return terms.make_number(terms.number(args[0]), Sort::Int);
}

std::string print_extract(const TermTable& terms, Term term) {
  return print_indexed(terms, term, {terms.data(term) + width_of(terms, term) - 1, terms.data(term)});
}

std::string print_repeat(const TermTable& terms, Term term) {
  return print_indexed(terms, term, {width_of(terms, term) / width_of(terms, terms.arg(term, 0))});
}

std::string print_from_int(const TermTable& terms, Term term) {
  return print_indexed(terms, term, {width_of(terms, term)});
}

std::string print_word_sort(const TermTable& /*terms*/, const SortInfo& sort) {
  return "(_ BitVec " + std::to_string(sort.declaration) + ")";
}

}  // namespace probant::bitvectors
