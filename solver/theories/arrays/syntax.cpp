// SMT-LIB's arrays, and constant arrays as z3 and cvc5 write them.
#include "solver/input/error.hpp"
#include "solver/input/operators.hpp"
#include "solver/terms/composite.hpp"
#include "solver/terms/print.hpp"

namespace probant::arrays {

namespace {

using input::cite;
using input::convert_arguments;
using input::Operands;
using input::Operator;
using input::SyntaxError;
using App = const input::Application&;

/// `select`, or with a third argument `store`.
Term access(App app) {
  TermTable& terms = app.terms;
  const Sort array = terms.sort(app.args[0]);
  const bool writes = app.args.size() == 3;
  const std::string_view name = writes ? "store" : "select";
  if (terms.kind(array) != SortKind::Array) {
    throw SyntaxError("argument 1 of " + cite(name) + " must be an array, not of sort " + print_sort(terms, array));
  }
  const Sort domain[] = {array, index_sort(terms, array), element_sort(terms, array)};
  convert_arguments(terms, name, app.args, std::span(domain).first(app.args.size()));
  return terms.make(writes ? Op::Store : Op::Select, writes ? array : domain[2], app.args);
}

Term constant_array(App app) {
  if (!app.sort || app.terms.kind(*app.sort) != SortKind::Array) {
    throw SyntaxError("a constant array is written ((as const (Array I E)) element)");
  }
  convert_arguments(app.terms, "const", app.args, {element_sort(app.terms, *app.sort)});
  return make_const_array(app.terms, *app.sort, app.args[0]);
}

Sort read_array_sort(const input::SortApplication& app) {
  return array_sort(app.terms, app.arguments[0], app.arguments[1]);
}

constexpr Operator kOperators[] = {
    {"select", Operands::Any, 2, 2, access},
    {"store", Operands::Any, 3, 3, access},
    {"const", Operands::Any, 1, 1, constant_array},
};

constexpr input::TheorySort kSorts[] = {
    {"Array", SortKind::Array, read_array_sort, 2},
};

}  // namespace

input::Syntax syntax() { return {kOperators, kSorts}; }

}  // namespace probant::arrays
