#include "solver/theories/arrays/semantics.hpp"

#include "solver/terms/composite.hpp"
#include "solver/terms/print.hpp"

namespace probant::arrays {

namespace {

bool gives_array(const Shape& node) { return node.terms.kind(node.sort) == SortKind::Array; }
bool takes_array(const Shape& node) {
  return !node.args.empty() && node.terms.kind(node.sort_at(0)) == SortKind::Array;
}

}  // namespace

bool is_select(const Shape& node) {
  if (!takes_array(node)) return false;
  const Sort array = node.sort_at(0);
  return node.sort == element_sort(node.terms, array) && node.args_are({array, index_sort(node.terms, array)});
}

bool is_store(const Shape& node) {
  return gives_array(node) &&
         node.args_are({node.sort, index_sort(node.terms, node.sort), element_sort(node.terms, node.sort)});
}

bool is_constant_array(const Shape& node) {
  return gives_array(node) && node.args_are({element_sort(node.terms, node.sort)});
}

bool is_diff(const Shape& node) {
  if (!takes_array(node)) return false;
  const Sort array = node.sort_at(0);
  return node.sort == index_sort(node.terms, array) && node.args_are({array, array});
}

Term evaluate_select(TermTable& terms, Term /*term*/, Terms args) { return read_array(terms, args[0], args[1]); }

std::string print_constant_array(const TermTable& terms, Term term) {
  return "(as const " + print_sort(terms, terms.sort(term)) + ")";
}

}  // namespace probant::arrays
