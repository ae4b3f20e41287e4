// SMT-LIB's arrays, constant arrays as z3 and cvc5 write them, and z3's several indices, as arrays of arrays.
#include <string_view>
#include <vector>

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

/// Converts the indices from `args[1]` on, and for a store the element after them. Returns the array at each index.
std::vector<Term> follow_indices(App app, std::string_view name, std::size_t indices) {
  TermTable& terms = app.terms;
  Sort sort = terms.sort(app.args[0]);
  if (terms.kind(sort) != SortKind::Array) {
    throw SyntaxError("argument 1 of " + cite(name) + " must be an array, not of sort " + print_sort(terms, sort));
  }
  std::vector<Sort> domain = {sort};
  for (; domain.size() <= indices && terms.kind(sort) == SortKind::Array; sort = element_sort(terms, sort)) {
    domain.push_back(index_sort(terms, sort));
  }
  if (app.args.size() > 1 + indices) domain.push_back(sort);
  convert_arguments(terms, name, app.args, domain);
  std::vector<Term> levels = {app.args[0]};
  for (std::size_t i = 1; i < indices; ++i) levels.push_back(make_select(terms, levels.back(), app.args[i]));
  return levels;
}

/// Whether the arguments have exactly the sorts of a standard use, which is nearly each.
bool is_plain(App app, std::size_t arity) {
  const SortInfo& array = app.terms.info(app.terms.sort(app.args[0]));
  return app.args.size() == arity && array.kind == SortKind::Array &&
         app.terms.sort(app.args[1]) == array.arguments[0] &&
         (arity == 2 || app.terms.sort(app.args[2]) == array.arguments[1]);
}

Term read_select(App app) {
  const Term array = is_plain(app, 2) ? app.args[0] : follow_indices(app, "select", app.args.size() - 1).back();
  return make_select(app.terms, array, app.args.back());
}

Term read_store(App app) {
  if (is_plain(app, 3)) return make_store(app.terms, app.args[0], app.args[1], app.args[2]);
  std::vector<Term> levels = follow_indices(app, "store", app.args.size() - 2);
  Term result = app.args.back();
  for (; !levels.empty(); levels.pop_back()) {
    result = make_store(app.terms, levels.back(), app.args[levels.size()], result);
  }
  return result;
}

Term constant_array(App app) {
  if (!app.sort || app.terms.kind(*app.sort) != SortKind::Array) {
    throw SyntaxError("a constant array is written ((as const (Array I E)) element)");
  }
  TermTable& terms = app.terms;
  std::vector<Sort> levels = {*app.sort};
  Sort element = element_sort(terms, *app.sort);
  for (; terms.kind(element) == SortKind::Array && element != terms.sort(app.args[0]);
       element = element_sort(terms, element)) {
    levels.push_back(element);
  }
  convert_arguments(terms, "const", app.args, {element});
  Term result = app.args[0];
  for (; !levels.empty(); levels.pop_back()) result = make_const_array(terms, levels.back(), result);
  return result;
}

Sort read_array_sort(const input::SortApplication& app) {
  return array_sort(app.terms, app.arguments[0], app.arguments[1]);
}

constexpr Operator kOperators[] = {
    {"select", Operands::Any, 2, input::kMany, read_select},
    {"store", Operands::Any, 3, input::kMany, read_store},
    {"const", Operands::Any, 1, 1, constant_array},
};

constexpr input::TheorySort kSorts[] = {
    {"Array", SortKind::Array, read_array_sort, 2},
};

}  // namespace

input::Syntax syntax() { return {kOperators, kSorts}; }

}  // namespace probant::arrays
