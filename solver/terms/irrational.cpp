#include "solver/terms/irrational.hpp"

#include <algorithm>

#include "solver/terms/model.hpp"
#include "solver/terms/print.hpp"

namespace probant {

namespace {

using algebra::NumberField;
using algebra::Univariate;

/// The checker may stop after 4,096 halvings of the interval of the generator, and may have to tell two values apart.
constexpr std::size_t kMaxLimbs = 24;
constexpr std::size_t kDecimalDigits = 10;

Term make_value(TermTable& terms, const NumberField& field, Terms spelling, const NumberField::Element& element) {
  if (element.size() <= 1) return terms.make_number(element.empty() ? 0 : element[0], Sort::Real);
  const std::size_t of_powers = field.degree() * field.generator().low().floor().limbs();
  for (const Rational& coefficient : algebra::primitive(element)) {
    if (coefficient.limbs() + of_powers > kMaxLimbs) throw NotEvaluable("an irrational value has too many digits");
  }
  std::vector<Term> args(spelling.begin(), spelling.end());
  for (std::size_t i = 0; i < field.degree(); ++i) {
    args.push_back(terms.make_number(i < element.size() ? element[i] : 0, Sort::Real));
  }
  return terms.make(Op::Algebraic, Sort::Real, args);
}

/// The field that an irrational value spells.
class SpelledField {
 public:
  SpelledField(const TermTable& terms, Term value)
      : terms_(terms),
        watch_(terms.work_watch()),
        spelling_(terms.args(value).first(terms.args(value).size() / 2 + 1)),
        field_(read_generator(), watch()) {}
  SpelledField(const SpelledField&) = delete;
  SpelledField& operator=(const SpelledField&) = delete;

  const NumberField* operator->() const { return &field_; }
  [[nodiscard]] Watch watch() const { return Watch(&watch_); }
  [[nodiscard]] NumberField::Element element(Term value) const {
    if (terms_.is_number(value)) return algebra::constant(terms_.number(value));
    return algebra::add(numbers(terms_.args(value).subspan(spelling_.size())), {});
  }
  Term value(TermTable& terms, const NumberField::Element& element) const {
    return make_value(terms, field_, spelling_, element);
  }

 private:
  [[nodiscard]] Univariate numbers(std::span<const Term> args) const {
    Univariate result;
    result.reserve(args.size() + 1);
    for (const Term arg : args) result.push_back(terms_.number(arg));
    return result;
  }
  [[nodiscard]] algebra::Root read_generator() const {
    Univariate polynomial = numbers(spelling_.subspan(2));
    polynomial.emplace_back(1);
    return {std::move(polynomial), terms_.number(spelling_[0]), terms_.number(spelling_[1])};
  }

  const TermTable& terms_;
  WorkWatch watch_;
  std::span<const Term> spelling_;
  NumberField field_;
};

std::string print_monomial(const TermTable& terms, const Rational& coefficient, std::size_t degree) {
  const auto name = [&](const char* symbol) { return "(" + theory_name(terms, symbol) + " "; };
  std::string number = coefficient.abs().to_string();
  if (coefficient.sign() < 0) number = name("-") + number + ")";
  if (degree == 0) return number;
  const std::string power = degree == 1 ? "x" : name("^") + "x " + std::to_string(degree) + ")";
  return coefficient == 1 ? power : name("*") + number + " " + power + ")";
}

}  // namespace

std::vector<Term> make_values(TermTable& terms, const NumberField& field, Span<NumberField::Element> elements) {
  const algebra::Root& generator = field.generator();
  while (generator.high() - generator.low() > 1) generator.halve({});
  std::vector<Term> spelling = {terms.make_number(generator.low(), Sort::Real),
                                terms.make_number(generator.high(), Sort::Real)};
  for (std::size_t i = 0; i < field.degree(); ++i) {
    spelling.push_back(terms.make_number(generator.polynomial()[i], Sort::Real));
  }
  std::vector<Term> values;
  values.reserve(elements.size());
  for (const NumberField::Element& element : elements) values.push_back(make_value(terms, field, spelling, element));
  return values;
}

Term evaluate_on_irrationals(TermTable& terms, Term term, Terms args) {
  const Op op = terms.op(term);
  if (op == Op::ToInt) {
    return evaluate_nearby(terms, args[0], [&](const Rational& x) { return terms.make_number(x.floor(), Sort::Int); });
  }
  const SpelledField field(terms, *std::ranges::find_if(args, [&](Term arg) { return is_irrational(terms, arg); }));
  NumberField::Element result = algebra::scaled(field.element(args[0]), args.size() == 1 ? -1 : 1);
  for (const Term arg : args.subspan(1)) {
    const NumberField::Element other = field.element(arg);
    if (op == Op::Divide && other.empty()) return {};
    if (op == Op::Multiply || op == Op::Divide) {
      result = field->times(result, op == Op::Divide ? field->inverse(other) : other);
    } else {
      result = algebra::add(std::move(result), other, op == Op::Add ? 1 : -1);
    }
  }
  return op == Op::LessEqual ? truth(field->sign(result) <= 0) : field.value(terms, result);
}

Term evaluate_nearby(const TermTable& terms, Term value, const std::function<Term(const Rational&)>& monotone) {
  const SpelledField field(terms, value);
  return field->narrowed(field.element(value), monotone);
}

std::string print_irrational(const TermTable& terms, Term value) {
  const SpelledField field(terms, value);
  const algebra::Root root = field->as_root(field.element(value));
  const Univariate& polynomial = root.polynomial();
  std::string text = "(" + theory_name(terms, "root-obj") + " (" + theory_name(terms, "+");
  for (std::size_t degree = polynomial.size(); degree-- > 0;) {
    if (!polynomial[degree].is_zero()) text.append(" ").append(print_monomial(terms, polynomial[degree], degree));
  }
  const auto is_reached = [&](const algebra::Root& other) { return other.compare(root, field.watch()) <= 0; };
  return text + ") " +
         std::to_string(std::ranges::count_if(algebra::real_roots(polynomial, field.watch()), is_reached)) + ")";
}

std::string decimal_of(const TermTable& terms, Term value) {
  const SpelledField field(terms, value);
  const int sign = field->sign(field.element(value));
  NumberField::Element size = algebra::scaled(field.element(value), sign);
  std::string digits;
  std::size_t places = 0;
  for (; digits.size() < kDecimalDigits; ++places) {
    size = algebra::scaled(size, 10);
    digits = field->narrowed(size, [](const Rational& x) { return x.floor(); }).to_string();
  }
  if (digits.size() <= places) digits.insert(0, places + 1 - digits.size(), '0');
  return (sign < 0 ? "-" : "") + digits.insert(digits.size() - places, ".") + "...";
}

Univariate minimal_polynomial(const TermTable& terms, Term value) {
  const SpelledField field(terms, value);
  return field->as_root(field.element(value)).polynomial();
}

}  // namespace probant
