#include <vector>

#include "solver/terms/linear_forms.hpp"
#include "solver/terms/model.hpp"
#include "solver/terms/print.hpp"
#include "tests/support/catch.hpp"

namespace probant {

namespace {

struct Fixture {
  Term constant(const char* name, Sort sort) { return terms.call(terms.declare(name, {}, sort), {}); }
  Term integer(std::int64_t value) { return terms.make_number(value, Sort::Int); }

  TermTable terms;
  LinearForms forms{terms};
  Term x = constant("x", Sort::Int);
  Term y = constant("y", Sort::Int);
  Term p = constant("p", Sort::Bool);
};

}  // namespace

TEST_CASE_METHOD(Fixture, "terms are shared, and equality has no direction") {
  CHECK(terms.add({x, y}) == terms.add({x, y}));
  CHECK(terms.add({x, y}) != terms.add({y, x}));
  CHECK(terms.equal(x, y) == terms.equal(y, x));
  CHECK(terms.less(x, y) == ~terms.less_equal(y, x));
  CHECK(terms.make_and({}) == kTrue);
  CHECK(terms.subtract({integer(5)}) == integer(-5));
  CHECK(terms.to_real(integer(5)) != integer(5));
  CHECK(constant("x", Sort::Int) != x);
}

TEST_CASE_METHOD(Fixture, "pop drops the scope's terms unless they are pinned") {
  const std::uint32_t before = terms.size();
  terms.push();
  terms.add({x, integer(7)});
  terms.pop();
  CHECK(terms.size() == before);
  CHECK(terms.number(integer(8)) == 8);

  terms.push();
  const Term kept = terms.add({x, y});
  terms.pin();
  terms.add({y, x});
  terms.pop();
  CHECK(terms.find(Op::Add, Sort::Int, {x, y}) == kept);
  CHECK_FALSE(terms.find(Op::Add, Sort::Int, {y, x}).valid());
}

TEST_CASE_METHOD(Fixture, "terms print as SMT-LIB") {
  CHECK(print_term(terms, terms.make_and({p, ~terms.less_equal(x, integer(-2))})) == "(and p (not (<= x (- 2))))");
  CHECK(print_term(terms, terms.make_number(Rational(-1, 3), Sort::Real)) == "(- (/ 1.0 3.0))");
  CHECK(quote_symbol("a b") == "|a b|");
  CHECK(quote_symbol("12") == "|12|");
  CHECK(quote_symbol("let") == "|let|");
}

TEST_CASE_METHOD(Fixture, "a model is total, and gives division by zero its own values") {
  Model model(terms);
  model.set(x, integer(-7));
  model.set(terms.make(Op::IntDivide, Sort::Int, {integer(-7), integer(0)}), integer(42));
  CHECK(model.evaluate(terms.make(Op::IntDivide, Sort::Int, {x, integer(2)})) == integer(-4));
  CHECK(model.evaluate(terms.make(Op::Modulo, Sort::Int, {x, integer(-2)})) == integer(1));
  CHECK(model.evaluate(terms.make(Op::IntDivide, Sort::Int, {x, y})) == integer(42));
  CHECK(model.evaluate(terms.make(Op::Modulo, Sort::Int, {x, y})) == integer(0));
  CHECK(model.evaluate(~p) == kTrue);
}

TEST_CASE_METHOD(Fixture, "a comparison has coprime coefficients, the first of them positive") {
  const Comparison comparison =
      forms.compare(terms.multiply({integer(6), y}), terms.add({terms.multiply({x, integer(4)}), integer(3)}));
  CHECK(comparison.sum == std::vector<Monomial>{{x, 2}, {y, -3}});
  CHECK(comparison.bound == Rational(-3, 2));
  CHECK_FALSE(comparison.upper);
  CHECK(comparison.integral);
  CHECK(forms.is_leaf(terms.multiply({x, y})));
}

TEST_CASE_METHOD(Fixture, "a long shared sum is opened once") {
  std::vector<Term> leaves;
  leaves.reserve(20);
  for (int count = 0; count < 20; ++count) leaves.push_back(constant("z", Sort::Int));
  Term sum = terms.add(leaves);
  Rational expected = 1;
  for (int doubling = 0; doubling < 200; ++doubling, expected *= 2) sum = terms.add({sum, sum});
  const LinearForm form = forms.form(sum);
  REQUIRE(form.monomials.size() == leaves.size());
  CHECK(form.monomials.back().coefficient == expected);
}

}  // namespace probant
