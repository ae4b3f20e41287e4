#include "solver/theories/arithmetic/semantics.hpp"

#include <algorithm>

#include "solver/terms/irrational.hpp"
#include "solver/terms/print.hpp"

namespace probant::arithmetic {

namespace {

class Numbers final : public ScalarSort {
 public:
  constexpr explicit Numbers(bool integral) : integral_(integral) {}

  [[nodiscard]] std::uint64_t size(const SortInfo& /*sort*/) const override { return kCountless; }
  Term value(TermTable& terms, Sort sort, std::uint64_t position) const override {
    return terms.make_number(static_cast<std::int64_t>(position), sort);
  }
  [[nodiscard]] bool has_value(const SortInfo& /*sort*/, const Rational& number) const override {
    return !integral_ || number.is_integer();
  }
  [[nodiscard]] std::string print(const TermTable& terms, Term value) const override;
  [[nodiscard]] std::string spell(const TermTable& /*terms*/, Term /*value*/) const override { return {}; }

 private:
  bool integral_;
};

std::string Numbers::print(const TermTable& terms, Term value) const {
  const Rational& number = terms.number(value);
  const std::string point = integral_ ? "" : ".0";
  std::string text = number.numerator().abs().to_string() + point;
  // Where the minus sign is hidden, -5 is read by more programs than (@- 5).
  const bool signed_numeral = number.sign() < 0 && is_declared(terms, "-") && !is_declared(terms, "-" + text);
  if (signed_numeral) text = "-" + text;
  if (!number.is_integer()) {
    text = "(" + theory_name(terms, "/") + " " + text + " " + number.denominator().to_string() + point + ")";
  }
  return number.sign() < 0 && !signed_numeral ? "(" + theory_name(terms, "-") + " " + text + ")" : text;
}

constexpr Numbers kIntegers(true);
constexpr Numbers kReals(false);

bool has_irrational(const TermTable& terms, Terms values) {
  return std::ranges::any_of(values, [&](Term value) { return is_irrational(terms, value); });
}

/// Takes the arguments from left to right; `combine` changes its first operand.
template <typename Combine>
Term accumulate(TermTable& terms, Term term, Terms args, Combine combine) {
  if (has_irrational(terms, args)) return evaluate_on_irrationals(terms, term, args);
  Rational result = terms.number(args[0]);
  for (const Term arg : args.subspan(1)) {
    terms.note_work(result.limbs());
    combine(result, terms.number(arg));
  }
  return terms.make_number(result, terms.sort(term));
}

template <typename Combine>
Term unless_by_zero(TermTable& terms, Term term, Terms args, Combine combine) {
  return terms.is_zero(args[1]) ? Term() : accumulate(terms, term, args, combine);
}

}  // namespace

const ScalarSort& integers() { return kIntegers; }
const ScalarSort& reals() { return kReals; }

bool is_comparison(const Shape& node) {
  return node.is_formula() && (node.args_are({Sort::Int, Sort::Int}) || node.args_are({Sort::Real, Sort::Real}));
}

bool is_difference(const Shape& node) {
  return is_numeric(node.sort) && !node.args.empty() && node.all_args_are(node.sort);
}

bool is_sum_or_product(const Shape& node) { return node.args.size() >= 2 && is_difference(node); }
bool is_real_division(const Shape& node) { return node.sort == Sort::Real && node.args_are({Sort::Real, Sort::Real}); }
bool is_integer_division(const Shape& node) { return node.sort == Sort::Int && node.args_are({Sort::Int, Sort::Int}); }
bool is_to_real(const Shape& node) { return node.sort == Sort::Real && node.args_are({Sort::Int}); }
bool is_to_int(const Shape& node) { return node.sort == Sort::Int && node.args_are({Sort::Real}); }

bool is_algebraic(const Shape& node) {
  return node.sort == Sort::Real && node.args.size() >= 6 && node.args.size() % 2 == 0 && node.all_args_are(Sort::Real);
}

Term evaluate_less_equal(TermTable& terms, Term term, Terms args) {
  if (has_irrational(terms, args)) return evaluate_on_irrationals(terms, term, args);
  return truth(terms.number(args[0]) <= terms.number(args[1]));
}

Term evaluate_add(TermTable& terms, Term term, Terms args) {
  return accumulate(terms, term, args, [](Rational& a, const Rational& b) { a += b; });
}

Term evaluate_subtract(TermTable& terms, Term term, Terms args) {
  if (args.size() == 1 && terms.is_number(args[0])) return terms.make_number(-terms.number(args[0]), terms.sort(term));
  return accumulate(terms, term, args, [](Rational& a, const Rational& b) { a -= b; });
}

Term evaluate_multiply(TermTable& terms, Term term, Terms args) {
  return accumulate(terms, term, args, [](Rational& a, const Rational& b) { a *= b; });
}

Term evaluate_divide(TermTable& terms, Term term, Terms args) {
  return unless_by_zero(terms, term, args, [](Rational& a, const Rational& b) { a /= b; });
}

Term evaluate_div(TermTable& terms, Term term, Terms args) {
  return unless_by_zero(terms, term, args, [](Rational& a, const Rational& b) { a = euclidean_div(a, b); });
}

Term evaluate_mod(TermTable& terms, Term term, Terms args) {
  return unless_by_zero(terms, term, args, [](Rational& a, const Rational& b) { a = euclidean_mod(a, b); });
}

Term evaluate_to_real(TermTable& terms, Term /*term*/, Terms args) {
  return terms.make_number(terms.number(args[0]), Sort::Real);
}

Term evaluate_to_int(TermTable& terms, Term term, Terms args) {
  if (has_irrational(terms, args)) return evaluate_on_irrationals(terms, term, args);
  return terms.make_number(terms.number(args[0]).floor(), Sort::Int);
}

}  // namespace probant::arithmetic
