// Algebraic numbers in models and replies (sections 8 and 13 of proofs/FORMAT.md).
//
// The irrational values of a model are polynomials in one root α, reduced by the polynomial that α is a root of. An
// Irrational has the coefficients as its arguments. That polynomial need not be irreducible, so two such terms could be
// one number. Therefore each new one is shown to differ from all rationals and from all earlier ones.
#include <functional>

#include "checker/kernel/context.hpp"
#include "checker/theories/algebraic/polynomials.hpp"

namespace probant::check {

using namespace algebraic;

constexpr int kMaxHalvings = 6144;
constexpr const char* kZeroDivisor = "an algebraic number is a zero divisor, or too close to another number";
constexpr Operator kAlgebraic{"@algebraic", "???????*", TheoryId::Algebraic};
constexpr Word kRootObject{Slot::Form, "root-obj", TheoryId::Algebraic};

struct NumberField {
  Polynomial given;  // the interval and the polynomial, as the certificate has them
  Polynomial modulus;
  Number low, high;  // α lies strictly between them
  int halvings = 0;
  std::vector<Term> values;  // the Irrationals of the model, in ascending order

  void halve() {
    const Number middle = (low + high) / 2;
    const int sign = value_at(modulus, middle).sign();
    ++halvings;
    require(sign != 0 && halvings <= kMaxHalvings, kZeroDivisor);
    (sign == value_at(modulus, given[0]).sign() ? low : high) = middle;
  }

  /// The result of a monotone function at the element, by narrowing until both ends of its interval give the same.
  auto narrow(const Polynomial& element, const auto& monotone) {
    Polynomial slope = derivative(element);
    for (Number& coefficient : slope) coefficient = coefficient * coefficient.sign();
    while (true) {
      const Number near = value_at(element, low);
      const Number error = value_at(slope, low * low.sign() + (high - low)) * (high - low);
      if (auto result = monotone(near - error); result == monotone(near + error)) return result;
      for (int count = halvings / 2; count >= 0; --count) halve();
    }
  }
  int sign(const Polynomial& element) { return narrow(element, std::mem_fn(&Number::sign)); }

  /// By Euclid's algorithm. Each remainder is its cofactor times the element.
  [[nodiscard]] Polynomial inverse(Polynomial element) const {
    Polynomial cofactor{1};
    for (Polynomial before = modulus, its_cofactor; element.size() > 1; std::swap(before, element)) {
      Polynomial quotient;
      before = divide(before, element, &quotient);
      its_cofactor = std::exchange(cofactor, add(its_cofactor, multiply(quotient, cofactor), -1));
    }
    require(!element.empty(), kZeroDivisor);
    return add({}, cofactor, Number(1) / element[0]);
  }
};

class Algebraic final : public Theory {
 public:
  explicit Algebraic(Context& context) : Theory(context) { symbols_.define_operator("@algebraic", kAlgebraic); }

  Term apply(const Head& head, std::span<Term> args) override {
    require(head.form == nullptr && args.size() % 2 == 0, "wrong arguments for an algebraic number");
    for (const Term argument : args)
      require(terms_.is(argument, Op::Number) && terms_.sort(argument) == kReal, "expected a Real number");
    return terms_.make(Op::Algebraic, kReal, 0, args);
  }

  std::optional<Head> named_head(std::string_view name) override {
    if (!parser_.in_reply || without_at_signs(name) != kRootObject.text) return std::nullopt;
    return Head{.op = &kAlgebraic, .form = &kRootObject};
  }

  void open_form(Lexer& lexer, Frame& frame) override {
    frame.base = parser_.bindings();
    parser_.bind(symbols_.intern("x"), terms_.make(Op::Variable, kReal, frame.base), frame.base);
    lexer.next();
  }

  /// A `root-obj` is an Algebraic with the coefficients of its polynomial, whose data is the place of the root.
  Term resume_form(Lexer& lexer, const Frame& frame, Term body) override {
    parser_.unbind(frame.base);
    const u64 place = lexer.next_natural();
    require(place > 0 && place < kNone, "no such root");
    lexer.expect(Token::Close, ")");
    TermMap images;
    images.set(terms_.make(Op::Variable, kReal, frame.base), make(Op::Irrational, {0, 1}));
    const auto known = [&](Term term) { return terms_.is_value(term) ? term : kNone; };
    const auto expand = [&](Term term, TermSpan args) { return make(Op::Irrational, compute(term, args)); };
    return make(Op::Algebraic, coefficients(terms_.transform(build_.convert(body, kReal), images, known, expand)),
                static_cast<u32>(place));
  }

  /// For an Algebraic, and for any application with an Irrational among its arguments.
  Term evaluate(Model& model, Term term, TermSpan args) override {
    auto& field = model.state<NumberField>();
    std::vector<Term> operands(args.begin(), args.end());
    const auto at_rational = [&](const Number& x) {
      operands.back() = terms_.number(kReal, x);
      return model.apply(term, operands);
    };
    switch (terms_[term].op) {
      case Op::Algebraic: return terms_[term].data == 0 ? read_element(field, term) : find_root(field, term);
      case Op::LessEqual: return boolean(field.sign(add(coefficients(args[0]), coefficients(args[1]), -1)) <= 0);
      case Op::ToInt:
      case Op::FpFromReal: return field.narrow(coefficients(args.back()), at_rational);
      case Op::Add:
      case Op::Subtract:
      case Op::Multiply: return admit(field, compute(term, args, field.modulus));
      case Op::Divide:
        if (terms_.is_zero(args[1])) return kNone;
        return admit(field, multiply(coefficients(args[0]), field.inverse(coefficients(args[1]))));
      default:  // the others only compare their arguments
        if (terms_.theory(term) == TheoryId::Core) return check::fixed_value(build_, term, operands);
        return build_.owner(term).evaluate(model, term, args);
    }
  }

 private:
  [[nodiscard]] Polynomial coefficients(Term value) const {
    if (terms_.is(value, Op::Number)) return add({}, {terms_.value(value)}, 1);
    Polynomial result;
    for (const Term coefficient : terms_.args(value)) result.push_back(terms_.value(coefficient));
    return result;
  }

  Term make(Op op, const Polynomial& polynomial, u32 data = 0) {
    std::vector<Term> args;
    for (const Number& coefficient : polynomial) args.push_back(terms_.number(kReal, coefficient));
    return terms_.make(op, kReal, data, args);
  }

  [[nodiscard]] Polynomial compute(Term term, TermSpan args, const Polynomial& modulus = {}) const {
    const Op op = terms_[term].op;
    require(op == Op::Add || op == Op::Subtract || op == Op::Multiply || op == Op::ToReal, "not a polynomial");
    Polynomial result = add({}, coefficients(args[0]), op == Op::Subtract && args.size() == 1 ? -1 : 1);
    for (const Term argument : args.subspan(1)) {
      const Polynomial other = coefficients(argument);
      result = op == Op::Multiply ? multiply(result, other) : add(result, other, op == Op::Add ? 1 : -1);
      if (!modulus.empty()) result = divide(result, modulus);
    }
    return result;
  }

  Term read_element(NumberField& field, Term term) {
    const Polynomial all = coefficients(term);
    const auto element = all.end() - (std::ssize(all) - 2) / 2;
    if (field.given.empty()) {
      field = {{all.begin(), element}, {all.begin() + 2, element}, all[0], all[1], 0, {}};
      field.modulus.emplace_back(1);
      require(std::ranges::all_of(field.modulus, &Number::is_integer), "the polynomial of a root is not integral");
      const auto at = [](const Number& x) { return [&x](const Polynomial& p) { return value_at(p, x).sign(); }; };
      require(at(all[0])(field.modulus) * at(all[1])(field.modulus) < 0, "the sign does not change over an interval");
      const int roots = sign_changes(field.modulus, at(all[0])) - sign_changes(field.modulus, at(all[1]));
      require(roots == 1, "an interval has not exactly one root");
    }
    require(field.given == Polynomial(all.begin(), element), "the algebraic numbers of a model have different roots");
    return admit(field, add({}, {element, all.end()}, 1));
  }

  /// α is an algebraic integer. So an element that is rational is a multiple of the gcd of its coefficients.
  Term admit(NumberField& field, Polynomial element) {
    element = divide(element, field.modulus);
    if (element.size() <= 1) return terms_.number(kReal, value_at(element, 0));
    Number unit;
    for (const Number& coefficient : element) unit = gcd(unit, coefficient);
    field.narrow(element, [&](const Number& x) { return (x / unit).floor(); });
    const auto is_less = [&](Term other) { return field.sign(add(element, coefficients(other), -1)) > 0; };
    const auto place = std::partition_point(field.values.begin(), field.values.end(), is_less);
    const Term value = make(Op::Irrational, element);
    if (place == field.values.end() || *place != value) field.values.insert(place, value);
    return value;
  }

  Term find_root(NumberField& field, Term root) {
    const Polynomial polynomial = coefficients(root);
    const auto far_left = [](const Polynomial& p) { return p.back().sign() * (p.size() % 2 == 0 ? -1 : 1); };
    for (const Term value : field.values) {
      const auto at_value = [&](const Polynomial& p) {
        Polynomial sum;
        for (std::size_t i = p.size(); i > 0; --i)
          sum = divide(add(multiply(sum, coefficients(value)), {p[i - 1]}, 1), field.modulus);
        return field.sign(sum);
      };
      if (at_value(polynomial) != 0 || at_value(derivative(polynomial)) == 0) continue;
      const int place = sign_changes(polynomial, far_left) - sign_changes(polynomial, at_value);
      if (std::cmp_equal(place, terms_[root].data)) return value;
    }
    refuse("a root-obj is no value of the model");
  }
};

std::unique_ptr<Theory> make_algebraic(Context& context) { return std::make_unique<Algebraic>(context); }

}  // namespace probant::check
