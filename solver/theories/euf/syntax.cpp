// SMT-LIB's Core theory, and the core terms that its operators stand for (proofs/FORMAT.md, section 1).
#include "solver/input/operators.hpp"

namespace probant::euf {

namespace {

using input::chained;
using input::kMany;
using input::left_grouped;
using input::Operands;
using input::Operator;
using App = const input::Application&;

Term equal(TermTable& terms, Term a, Term b) { return terms.equal(a, b); }
Term unequal(TermTable& terms, Term a, Term b) { return ~terms.equal(a, b); }

Term implies(App app) {
  for (Term& premise : app.args.first(app.args.size() - 1)) premise = ~premise;
  return app.terms.make_or(app.args);
}

Term distinct(App app) {
  if (app.args.size() == 2) return unequal(app.terms, app.args[0], app.args[1]);
  return app.terms.make(Op::Distinct, Sort::Bool, app.args);
}

constexpr Operator kOperators[] = {
    {"true", Operands::Bool, 0, 0, [](App) { return kTrue; }},
    {"false", Operands::Bool, 0, 0, [](App) { return kFalse; }},
    {"not", Operands::Bool, 1, 1, [](App app) { return ~app.args[0]; }},
    {"or", Operands::Bool, 0, kMany, [](App app) { return app.terms.make_or(app.args); }},
    {"and", Operands::Bool, 0, kMany, [](App app) { return app.terms.make_and(app.args); }},
    {"=>", Operands::Bool, 2, kMany, implies},
    {"xor", Operands::Bool, 2, kMany, left_grouped<unequal>},
    {"=", Operands::Alike, 2, kMany, chained<equal>},
    {"distinct", Operands::Alike, 2, kMany, distinct},
    {"ite", Operands::Branches, 3, 3, [](App app) { return app.terms.ite(app.args[0], app.args[1], app.args[2]); }},
};

constexpr input::TheorySort kSorts[] = {
    {"Bool", SortKind::Bool, [](const input::SortApplication&) { return Sort::Bool; }},
};

}  // namespace

input::Syntax syntax() { return {kOperators, kSorts}; }

}  // namespace probant::euf
