// SMT-LIB's integers and reals, and the core terms that their operators stand for (proofs/FORMAT.md, section 1).
#include "solver/input/error.hpp"
#include "solver/input/operators.hpp"

namespace probant::arithmetic {

namespace {

using input::chained;
using input::kMany;
using input::left_grouped;
using input::Operands;
using input::Operator;
using input::SyntaxError;
using App = const input::Application&;

Term at_most(TermTable& terms, Term a, Term b) { return terms.less_equal(a, b); }
Term at_least(TermTable& terms, Term a, Term b) { return terms.less_equal(b, a); }
Term below(TermTable& terms, Term a, Term b) { return terms.less(a, b); }
Term above(TermTable& terms, Term a, Term b) { return terms.less(b, a); }
Term ratio(TermTable& terms, Term a, Term b) { return terms.divide(a, b); }
Term quotient(TermTable& terms, Term a, Term b) { return terms.make(Op::IntDivide, Sort::Int, {a, b}); }
Term modulo(TermTable& terms, Term a, Term b) { return terms.make(Op::Modulo, Sort::Int, {a, b}); }

Term absolute(App app) {
  const Term a = app.args[0];
  const Term is_natural = app.terms.less_equal(app.terms.make_number(0, app.terms.sort(a)), a);
  return app.terms.ite(is_natural, a, app.terms.subtract({a}));
}

Term to_int(App app) { return app.terms.make(Op::ToInt, Sort::Int, app.args); }

Term divisible(App app) {
  if (app.terms.number(app.indices[0]).is_zero()) throw SyntaxError("the index of 'divisible' must be positive");
  const Term remainder = modulo(app.terms, app.args[0], app.indices[0]);
  return app.terms.equal(remainder, app.terms.make_number(0, Sort::Int));
}

constexpr Operator kOperators[] = {
    {"<=", Operands::Numeric, 2, kMany, chained<at_most>},
    {">=", Operands::Numeric, 2, kMany, chained<at_least>},
    {"<", Operands::Numeric, 2, kMany, chained<below>},
    {">", Operands::Numeric, 2, kMany, chained<above>},
    {"+", Operands::Numeric, 1, kMany, [](App app) { return app.terms.add(app.args); }},
    {"-", Operands::Numeric, 1, kMany, [](App app) { return app.terms.subtract(app.args); }},
    {"*", Operands::Numeric, 1, kMany, [](App app) { return app.terms.multiply(app.args); }},
    {"/", Operands::Real, 2, kMany, left_grouped<ratio>},
    {"div", Operands::Int, 2, kMany, left_grouped<quotient>},
    {"mod", Operands::Int, 2, 2, left_grouped<modulo>},
    {"abs", Operands::Numeric, 1, 1, absolute},
    {"to_real", Operands::Numeric, 1, 1, [](App app) { return app.terms.to_real(app.args[0]); }},
    {"to_int", Operands::Real, 1, 1, to_int},
    {"is_int", Operands::Real, 1, 1,
     [](App app) { return app.terms.equal(app.terms.to_real(to_int(app)), app.args[0]); }},
    {"divisible", Operands::Int, 1, 1, divisible, 1},
};

constexpr input::TheorySort kSorts[] = {
    {"Int", SortKind::Int, [](const input::SortApplication&) { return Sort::Int; }},
    {"Real", SortKind::Real, [](const input::SortApplication&) { return Sort::Real; }},
};

}  // namespace

input::Syntax syntax() { return {kOperators, kSorts}; }

}  // namespace probant::arithmetic
