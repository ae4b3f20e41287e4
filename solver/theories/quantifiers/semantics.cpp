#include "solver/theories/quantifiers/semantics.hpp"

#include <algorithm>

#include "solver/terms/print.hpp"

namespace probant::quantifiers {

bool is_forall(const Shape& node) {
  if (!node.is_formula() || node.args.size() < 2 || node.sort_at(node.args.size() - 1) != Sort::Bool) return false;
  return std::all_of(node.args.begin(), node.args.end() - 1, [&](Term arg) { return node.terms.op(arg) == Op::Bound; });
}

bool is_par(const Shape& node) { return node.is_formula() && node.args_are({Sort::Bool}); }

bool is_choice(const Shape& node) {
  if (node.args.size() != 1 || node.terms.op(node.args[0]) != Op::Forall) return false;
  const Terms parts = node.terms.args(node.args[0]);
  return node.data + 1 < parts.size() && node.terms.sort(parts[node.data]) == node.sort;
}

bool is_pattern_list(const Shape& node) { return node.is_formula(); }

std::string print_bound(const TermTable& terms, Term term) { return "@" + std::to_string(terms.data(term)); }

std::string print_choice(const TermTable& terms, Term term) {
  return "(_ @choice " + std::to_string(terms.data(term)) + ")";
}

std::string print_parameter(const TermTable& /*terms*/, const SortInfo& sort) {
  return "(_ par " + quote_symbol(sort.name) + ")";
}

}  // namespace probant::quantifiers
