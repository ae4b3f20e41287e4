#include "solver/terms/operators.hpp"

#include <cassert>

#include "solver/terms/print.hpp"
#include "solver/theories/arithmetic/semantics.hpp"
#include "solver/theories/arrays/semantics.hpp"
#include "solver/theories/bitvectors/semantics.hpp"
#include "solver/theories/datatypes/semantics.hpp"
#include "solver/theories/euf/semantics.hpp"
#include "solver/theories/floats/semantics.hpp"
#include "solver/theories/quantifiers/semantics.hpp"
#include "solver/theories/strings/semantics.hpp"

namespace probant {

namespace {

bool is_leaf(const Shape& node) { return node.args.empty(); }

Term evaluate_itself(TermTable& /*terms*/, Term term, Terms /*args*/) { return term.positive(); }
Term evaluate_in_model(TermTable& /*terms*/, Term /*term*/, Terms /*args*/) { return {}; }
Term evaluate_constructor(TermTable& terms, Term term, Terms args) { return terms.rebuild(term.positive(), args); }

std::string print_name(const TermTable& terms, Term term) { return std::string(operator_info(terms.op(term)).name); }

std::string print_symbol(const TermTable& terms, Term term) {
  const std::string name = quote_symbol(terms.info(terms.symbol(term)).name);
  return needs_sort(terms, term) ? "(as " + name + " " + print_sort(terms, terms.sort(term)) + ")" : name;
}

std::string print_number(const TermTable& terms, Term term) {
  const ScalarSort* scalar = scalar_sort(terms.kind(terms.sort(term)));
  assert(scalar != nullptr);
  return scalar->print(terms, term);
}

std::string print_theory_sort(const TermTable& terms, const SortInfo& sort) {
  std::string name = sort.name;
  while (terms.name_scope() != nullptr && terms.name_scope()->declares_sort(name)) name.insert(0, "@");
  return name;
}

std::string print_declared_sort(const TermTable& /*terms*/, const SortInfo& sort) { return quote_symbol(sort.name); }

struct SortRow {
  SortPrinter* print;
  const ScalarSort& (*values)();
};

#define PROBANT_OPERATOR_ROW(op, name, owner, role, signature, evaluator, printer, step, code) \
  {name, signature, evaluator, printer, TermStep::step, proof::Operator::code},
constexpr OperatorInfo kOperatorRows[] = {PROBANT_OPERATORS(PROBANT_OPERATOR_ROW)};
#undef PROBANT_OPERATOR_ROW

#define PROBANT_SORT_ROW(kind, owner, printer, values) {printer, values},
constexpr SortRow kSortRows[] = {PROBANT_SORTS(PROBANT_SORT_ROW)};
#undef PROBANT_SORT_ROW

constexpr bool is_built_by_universe(SortKind kind) {
  return kind == SortKind::Bool || kind == SortKind::Array || kind == SortKind::Datatype ||
         kind == SortKind::Declared || kind == SortKind::Parameter;
}

#define PROBANT_HAS_VALUES(kind, owner, printer, values) \
  static_assert(is_built_by_universe(SortKind::kind) == (std::string_view(#values) == "nullptr"));
PROBANT_SORTS(PROBANT_HAS_VALUES)
#undef PROBANT_HAS_VALUES

}  // namespace

const OperatorInfo& operator_info(Op op) { return kOperatorRows[static_cast<std::size_t>(op)]; }

const ScalarSort* scalar_sort(SortKind kind) {
  const SortRow& row = kSortRows[static_cast<std::size_t>(kind)];
  return row.values != nullptr ? &row.values() : nullptr;
}

std::string print_indexed(const TermTable& terms, Term term, std::initializer_list<std::uint64_t> indices) {
  std::string text = "(_ " + std::string(operator_info(terms.op(term)).name);
  for (const std::uint64_t index : indices) text.append(" ").append(std::to_string(index));
  return text + ")";
}

std::string print_sort_head(const TermTable& terms, Sort sort) {
  return kSortRows[static_cast<std::size_t>(terms.kind(sort))].print(terms, terms.info(sort));
}

}  // namespace probant
