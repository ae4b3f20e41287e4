#include "solver/input/operators.hpp"

#include <algorithm>
#include <vector>

#include "solver/input/bitvector_literals.hpp"
#include "solver/input/error.hpp"
#include "solver/terms/print.hpp"

namespace probant::input {

namespace {

/// Names from the theories that Probant lacks, between spaces. One that ends in `*` stands for all that start so.
struct AbsentTheory {
  std::string_view theory;
  std::string_view names;
};

constexpr AbsentTheory kAbsentTheories[] = {
    {"codatatypes", "declare-codatatype declare-codatatypes"},
    {"sequences", "Seq seq.*"},
    {"sets and bags", "Set Bag Relation set.* bag.* rel.*"},
    {"finite fields", "FiniteField ff.*"},
    {"transcendental functions", "exp sin cos tan arcsin arccos arctan sqrt real.pi"},
    {"higher-order functions", "->"},
};

bool is_listed(std::string_view name, std::string_view list) {
  while (!list.empty()) {
    const std::string_view entry = list.substr(0, list.find(' '));
    if (entry.ends_with('*') ? name.starts_with(entry.substr(0, entry.size() - 1)) : name == entry) return true;
    list.remove_prefix(std::min(entry.size() + 1, list.size()));
  }
  return false;
}

[[noreturn]] void wrong_count(std::string_view name, std::string_view noun, std::size_t least, std::size_t most,
                              std::size_t given) {
  throw SyntaxError(cite(name) + " takes " + (most > least ? "at least " : "") + std::to_string(least) + " " +
                    std::string(noun) + ", not " + std::to_string(given));
}

void check_count(std::string_view name, std::size_t least, std::size_t most, std::size_t given) {
  if (given < least || given > most) wrong_count(name, least == 1 ? "argument" : "arguments", least, most, given);
}

Term convert_argument(TermTable& terms, Term term, Sort wanted, std::string_view name, std::size_t position) {
  if (terms.sort(term) == wanted) return term;
  if (terms.sort(term) == Sort::Int && wanted == Sort::Real) return terms.to_real(term);
  return convert(terms, term, wanted, "argument " + std::to_string(position + 1) + " of " + cite(name));
}

/// The sort that all of `args` must have.
Sort common_sort(const TermTable& terms, Operands operands, std::span<Term> args) {
  if (operands == Operands::Bool) return Sort::Bool;
  if (operands == Operands::Int) return Sort::Int;
  if (operands == Operands::Real) return Sort::Real;
  if (operands == Operands::Words) return bitvector_sort_of(terms, args[0]);
  const Sort first = operands == Operands::Numeric ? Sort::Int : terms.sort(args[0]);
  const auto is_real = [&](Term arg) { return terms.sort(arg) == Sort::Real; };
  return first == Sort::Int && std::ranges::any_of(args, is_real) ? Sort::Real : first;
}

/// The rows of all theories, from one member of their syntax.
template <typename Row>
std::vector<Row> collect_rows(std::span<const Row> Syntax::*member) {
#define PROBANT_SYNTAX(id, folder) folder::syntax(),
  const Syntax theories[] = {PROBANT_THEORIES(PROBANT_SYNTAX)};
#undef PROBANT_SYNTAX
  std::vector<Row> rows;
  for (const Syntax& theory : theories) rows.insert(rows.end(), (theory.*member).begin(), (theory.*member).end());
  return rows;
}

}  // namespace

std::span<const Operator> operators() {
  static const std::vector<Operator> all = collect_rows(&Syntax::operators);
  return all;
}

std::span<const TheorySort> theory_sorts() {
  static const std::vector<TheorySort> all = collect_rows(&Syntax::sorts);
  return all;
}

Term apply(const Operator& op, const Application& application) {
  TermTable& terms = application.terms;
  const std::span<Term> args = application.args;
  check_count(op.name, op.least, op.most, args.size());
  if (op.indices != kMany && application.indices.size() != op.indices) {
    wrong_count(op.name, op.indices == 1 ? "index" : "indices", op.indices, op.indices, application.indices.size());
  }
  if (op.operands != Operands::Any) {
    const std::size_t first = op.operands == Operands::Branches ? 1 : 0;
    if (first == 1) convert_argument(terms, args[0], Sort::Bool, op.name, 0);
    const Sort sort = common_sort(terms, op.operands, args.subspan(first));
    for (std::size_t i = first; i < args.size(); ++i) args[i] = convert_argument(terms, args[i], sort, op.name, i);
  }
  return op.build(application);
}

void convert_arguments(TermTable& terms, std::string_view name, std::span<Term> args, Span<Sort> domain) {
  check_count(name, domain.size(), domain.size(), args.size());
  for (std::size_t i = 0; i < args.size(); ++i) args[i] = convert_argument(terms, args[i], domain[i], name, i);
}

Term convert(TermTable& terms, Term term, Sort wanted, std::string_view role) {
  const Sort sort = terms.sort(term);
  if (sort == wanted) return term;
  if (sort == Sort::Int && wanted == Sort::Real) return terms.to_real(term);
  throw SyntaxError(std::string(role) + " must have sort " + print_sort(terms, wanted) + ", not " +
                    print_sort(terms, sort));
}

std::string describe_unknown(std::string_view kind, std::string_view name) {
  std::string message = "unknown " + std::string(kind) + " " + cite(name);
  for (const auto& [theory, names] : kAbsentTheories) {
    if (is_listed(name, names)) return message + ": the theory of " + std::string(theory) + " is not supported";
  }
  if (name.size() > 1 && name[0] == '-' && name.find_first_not_of("0123456789.", 1) == std::string_view::npos) {
    message += ": a negative number is written (- " + std::string(name.substr(1, 40)) + ")";
  }
  return message;
}

}  // namespace probant::input
