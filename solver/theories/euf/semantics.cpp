#include "solver/theories/euf/semantics.hpp"

#include <algorithm>
#include <vector>

#include "solver/terms/print.hpp"

namespace probant::euf {

bool is_truth(const Shape& node) { return node.is_formula() && node.args.empty(); }
bool is_call(const Shape& node) { return node.fits_symbol({}); }
bool is_element(const Shape& node) { return node.args.empty() && node.terms.kind(node.sort) == SortKind::Declared; }
bool is_ite(const Shape& node) { return node.args_are({Sort::Bool, node.sort, node.sort}); }

bool is_disjunction(const Shape& node) {
  return node.is_formula() && node.args.size() >= 2 && node.all_args_are(Sort::Bool);
}

bool is_distinct(const Shape& node) {
  return node.is_formula() && node.args.size() >= 2 && node.all_args_are(node.sort_at(0));
}

bool is_equation(const Shape& node) { return node.args.size() == 2 && is_distinct(node); }

Term evaluate_or(TermTable& /*terms*/, Term /*term*/, Terms args) {
  return truth(std::ranges::find(args, kTrue) != args.end());
}

Term evaluate_equal(TermTable& /*terms*/, Term /*term*/, Terms args) { return truth(args[0] == args[1]); }
Term evaluate_ite(TermTable& /*terms*/, Term /*term*/, Terms args) { return args[0] == kTrue ? args[1] : args[2]; }

Term evaluate_distinct(TermTable& /*terms*/, Term /*term*/, Terms args) {
  std::vector<Term> sorted(args.begin(), args.end());
  std::ranges::sort(sorted);
  return truth(std::ranges::adjacent_find(sorted) == sorted.end());
}

std::string print_variable(const TermTable& terms, Term term) { return "x!" + std::to_string(terms.data(term)); }

std::string print_element(const TermTable& terms, Term term) {
  const std::string name = theory_name(terms, "@" + std::to_string(terms.data(term)));
  return "(as " + name + " " + print_sort(terms, terms.sort(term)) + ")";
}

}  // namespace probant::euf
