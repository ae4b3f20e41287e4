#include "solver/input/operators.hpp"

#include <algorithm>

#include "solver/input/bitvector_operators.hpp"
#include "solver/input/error.hpp"
#include "solver/terms/composite.hpp"
#include "solver/terms/print.hpp"

namespace probant::input {

namespace {

using App = const Application&;

/// The conjunction of `relate` on neighbouring arguments.
template <Term (*relate)(TermTable&, Term, Term)>
Term chained(App app) {
  const std::size_t pairs = app.args.size() - 1;
  if (pairs == 1) return relate(app.terms, app.args[0], app.args[1]);
  for (std::size_t i = 0; i < pairs; ++i) app.args[i] = relate(app.terms, app.args[i], app.args[i + 1]);
  return app.terms.make_and(app.args.first(pairs));
}

template <Term (*combine)(TermTable&, Term, Term)>
Term left_grouped(App app) {
  Term result = app.args[0];
  for (const Term next : app.args.subspan(1)) result = combine(app.terms, result, next);
  return result;
}

Term equal(TermTable& terms, Term a, Term b) { return terms.equal(a, b); }
Term unequal(TermTable& terms, Term a, Term b) { return ~terms.equal(a, b); }
Term at_most(TermTable& terms, Term a, Term b) { return terms.less_equal(a, b); }
Term at_least(TermTable& terms, Term a, Term b) { return terms.less_equal(b, a); }
Term below(TermTable& terms, Term a, Term b) { return terms.less(a, b); }
Term above(TermTable& terms, Term a, Term b) { return terms.less(b, a); }
Term ratio(TermTable& terms, Term a, Term b) { return terms.divide(a, b); }
Term quotient(TermTable& terms, Term a, Term b) { return terms.make(Op::IntDivide, Sort::Int, {a, b}); }
Term modulo(TermTable& terms, Term a, Term b) { return terms.make(Op::Modulo, Sort::Int, {a, b}); }

Term implies(App app) {
  for (Term& premise : app.args.first(app.args.size() - 1)) premise = ~premise;
  return app.terms.make_or(app.args);
}

Term distinct(App app) {
  if (app.args.size() == 2) return unequal(app.terms, app.args[0], app.args[1]);
  return app.terms.make(Op::Distinct, Sort::Bool, app.args);
}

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

constexpr Operator kOperators[] = {
    // Core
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
    // Integers and reals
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
    // Arrays
    {"select", Operands::Any, 2, 2, access},
    {"store", Operands::Any, 3, 3, access},
    {"const", Operands::Any, 1, 1, constant_array},
};

/// Names from the theories that Probant lacks, between spaces. One that ends in `*` stands for all that start so.
struct AbsentTheory {
  std::string_view theory;
  std::string_view names;
};

constexpr AbsentTheory kAbsentTheories[] = {
    {"floating point",
     "FloatingPoint Float16 Float32 Float64 Float128 RoundingMode fp fp.* to_fp to_fp_unsigned +oo -oo +zero -zero NaN "
     "RNE RNA RTP RTN RTZ roundNearestTiesToEven roundNearestTiesToAway roundTowardPositive roundTowardNegative "
     "roundTowardZero"},
    {"strings", "String RegLan RegEx \"* str.* re.* int.to.str char"},
    {"codatatypes", "declare-codatatype declare-codatatypes"},
    {"sequences", "Seq seq.*"},
    {"sets and bags", "Set Bag Relation set.* bag.* rel.*"},
    {"finite fields", "FiniteField ff.*"},
    {"transcendental functions", "exp sin cos tan arcsin arccos arctan sqrt real.pi"},
    {"higher-order functions", "lambda ->"},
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

}  // namespace

std::span<const Operator> operators() {
  static const std::vector<Operator> all = [] {
    std::vector<Operator> rows(std::begin(kOperators), std::end(kOperators));
    rows.insert(rows.end(), bitvector_operators().begin(), bitvector_operators().end());
    return rows;
  }();
  return all;
}

Term apply(const Operator& op, const Application& application) {
  TermTable& terms = application.terms;
  const std::span<Term> args = application.args;
  check_count(op.name, op.least, op.most, args.size());
  if (application.indices.size() != op.indices) {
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
