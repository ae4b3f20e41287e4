#include "checker/builder.hpp"

#include <algorithm>
#include <array>

#include "checker/bitvectors.hpp"

namespace probant::check {

namespace {

constexpr u32 kAny = kNone;
constexpr Operator kOperators[] = {
    {"or", Op::Or, Operands::Bool, 0, kAny},
    {"=", Op::Equal, Operands::Alike, 2, kAny},
    {"ite", Op::Ite, Operands::Branches, 3, 3},
    {"<=", Op::LessEqual, Operands::Numeric, 2, kAny},
    {"+", Op::Add, Operands::Numeric, 1, kAny},
    {"*", Op::Multiply, Operands::Numeric, 1, kAny},
    {"-", Op::Subtract, Operands::Numeric, 1, kAny},
    {"true", Op::True, Operands::Bool, 0, 0},
    {"false", Op::False, Operands::Bool, 0, 0},
    {"not", Op::Not, Operands::Bool, 1, 1},
    {"and", Op::And, Operands::Bool, 0, kAny},
    {"=>", Op::Implies, Operands::Bool, 2, kAny},
    {"xor", Op::Xor, Operands::Bool, 2, kAny},
    {"distinct", Op::Distinct, Operands::Alike, 2, kAny},
    {">=", Op::GreaterEqual, Operands::Numeric, 2, kAny},
    {"<", Op::Less, Operands::Numeric, 2, kAny},
    {">", Op::Greater, Operands::Numeric, 2, kAny},
    {"/", Op::Divide, Operands::Real, 2, kAny},
    {"div", Op::Div, Operands::Int, 2, kAny},
    {"mod", Op::Mod, Operands::Int, 2, 2},
    {"abs", Op::Abs, Operands::Numeric, 1, 1},
    {"to_int", Op::ToInt, Operands::Real, 1, 1},
    {"to_real", Op::ToReal, Operands::Numeric, 1, 1},
    {"is_int", Op::IsInt, Operands::Real, 1, 1},
    {"divisible", Op::Divisible, Operands::Int, 1, 1, 1},
    {"select", Op::Select, Operands::Array, 2, 2},
    {"store", Op::Store, Operands::Array, 3, 3},
    {"const", Op::ConstArray, Operands::Array, 1, 1},
    {"@diff", Op::ArrayDiff, Operands::Array, 2, 2},
};

void negate_all(std::span<Term> args) {
  for (Term& argument : args) argument = negate(argument);
}

}  // namespace

std::span<const Operator> operators() { return kOperators; }

Term Builder::convert(Term term, Sort wanted) {
  if (terms.sort(term) == wanted) return term;
  require(terms.sort(term) == kInt && wanted == kReal, "a term has the wrong sort");
  return (*this)(Op::ToReal, term);
}

void Builder::check_operands(Operands operands, std::span<Term> args) {
  Sort sort = operands == Operands::Bool ? kBool : operands == Operands::Real ? kReal : kInt;
  if (operands == Operands::Branches) {
    convert(args[0], kBool);
    args = args.subspan(1);
  }
  if (operands == Operands::Alike || operands == Operands::Branches) sort = terms.sort(args[0]);
  const auto is_real = [&](Term argument) { return terms.sort(argument) == kReal; };
  if (sort == kInt && operands != Operands::Int && std::ranges::any_of(args, is_real)) sort = kReal;
  for (Term& argument : args) argument = convert(argument, sort);
}

Term Builder::apply(const Operator& op, Term indices, std::span<Term> args, Sort wanted) {
  require(args.size() >= op.least && args.size() <= op.most, "wrong number of arguments for ", op.name);
  require((indices == kNone ? 0 : terms[indices].arity) == op.indices, "wrong number of indices for ", op.name);
  if (op.read != nullptr) return apply_bitvector(*this, op, indices, args);
  if (op.operands == Operands::Array) return array_operator(op.op, args, wanted);
  check_operands(op.operands, args);
  if (op.op != Op::Divisible) return build(op.op, args);
  const Term divisor = terms.arg(indices, 0);
  require(!terms.is_zero(divisor), "the index of divisible must be positive");
  return (*this)(Op::Equal, (*this)(Op::Mod, args[0], divisor), terms.number(kInt, 0));
}

Term Builder::disjunction(TermSpan args) {
  return args.empty() ? kFalse : args.size() == 1 ? args[0] : terms.make(Op::Or, kBool, 0, args);
}

Term Builder::comparison(Op op, Term a, Term b) {
  if (op == Op::Equal ? a > b : op == Op::GreaterEqual || op == Op::Less) std::swap(a, b);
  const Term atom = terms.make(op == Op::Equal ? op : Op::LessEqual, kBool, 0, std::array{a, b});
  return op == Op::Less || op == Op::Greater ? negate(atom) : atom;
}

/// One application of an operator that groups to the left.
Term Builder::left_step(Op op, Term a, Term b) {
  if (op == Op::Xor) return negate(comparison(Op::Equal, a, b));
  if (op == Op::Divide && terms.is(a, Op::Number) && terms.is(b, Op::Number) && !terms.is_zero(b)) {
    return terms.number(kReal, terms.value(a) / terms.value(b));
  }
  return terms.make(op, terms.sort(a), 0, std::array{a, b});
}

Term Builder::build(Op op, std::span<Term> args) {
  Term a = args.empty() ? kTrue : args[0];
  const Sort sort = terms.sort(a);
  switch (op) {
    case Op::True: return kTrue;
    case Op::False: return kFalse;
    case Op::Not: return negate(a);
    case Op::Or: return disjunction(args);
    case Op::And: negate_all(args); return negate(disjunction(args));
    case Op::Implies: negate_all(args.first(args.size() - 1)); return disjunction(args);
    case Op::Ite: return terms.make(op, terms.sort(args[1]), 0, args);
    case Op::Distinct: return args.size() == 2 ? left_step(Op::Xor, a, args[1]) : terms.make(op, kBool, 0, args);
    case Op::Equal:
    case Op::LessEqual:
    case Op::GreaterEqual:
    case Op::Less:
    case Op::Greater:
      for (std::size_t i = 0; i + 1 < args.size(); ++i) args[i] = negate(comparison(op, args[i], args[i + 1]));
      return negate(disjunction(args.first(args.size() - 1)));
    case Op::Xor:
    case Op::Divide:
    case Op::Div:
    case Op::Mod:
      for (const Term b : args.subspan(1)) a = left_step(op, a, b);
      return a;
    case Op::Add:
    case Op::Multiply: return args.size() == 1 ? a : terms.make(op, sort, 0, args);
    case Op::Subtract:
      if (args.size() == 1 && terms.is(a, Op::Number)) return terms.number(sort, -terms.value(a));
      return terms.make(op, sort, 0, args);
    case Op::ToInt: return terms.make(op, kInt, 0, args);
    case Op::ToReal:
      if (terms.is(a, Op::Number)) return terms.number(kReal, terms.value(a));
      return sort == kReal ? a : terms.make(op, kReal, 0, args);
    case Op::Abs:
      return (*this)(Op::Ite, comparison(Op::LessEqual, terms.number(sort, 0), a), a, (*this)(Op::Subtract, a));
    case Op::IsInt: return comparison(Op::Equal, (*this)(Op::ToReal, (*this)(Op::ToInt, a)), a);
    default: refuse("not an operator");
  }
}

Term Builder::call(Term function, std::span<Term> args, Sort wanted, Sort numerals) {
  const Node node = terms[function];
  require(args.size() == node.arity, "wrong number of arguments for a function");
  const bool generic = node.open || terms[node.sort].open;
  const std::vector<Sort> sorts = generic ? infer_sorts(function, args, wanted, numerals) : std::vector<Sort>();
  const auto instance = [&](Sort sort) { return generic ? substitute(sort, sorts) : sort; };
  for (u32 i = 0; i < node.arity; ++i) args[i] = convert(args[i], instance(terms.arg(function, i)));
  if (node.op == Op::Selector) return terms.make(Op::Field, instance(node.sort), function, args);
  if (node.op == Op::Constructor) {
    return terms.make(args.empty() ? Op::Record : Op::Construct, instance(node.sort), function, args);
  }
  if (node.meaning == kNone) return terms.make(Op::Call, instance(node.sort), function, args);
  if (args.empty() && !generic) return node.meaning;
  const Term expansion = terms.make(Op::Expansion, instance(node.sort), function, args);
  if (terms[expansion].meaning == kNone) {
    // A definition that passes its parameters on unchanged needs no copy. Chains of such would take quadratic time.
    bool unchanged = true;
    for (u32 i = 0; i < node.arity; ++i) unchanged &= terms.is(args[i], Op::Variable) && terms[args[i]].data == i;
    const Term body = specialize(node.meaning, sorts);
    terms.set_meaning(expansion, unchanged ? body : substitute(body, args));
  }
  return terms[expansion].meaning;
}

Sort Builder::instantiate(Term symbol, TermSpan args) {
  require(args.size() == terms[symbol].data, "wrong number of arguments for a sort");
  if (terms.is(symbol, Op::Datatype)) return terms.make(Op::DatatypeSort, kNone, symbol, args);
  if (terms[symbol].meaning != kNone) return substitute(terms[symbol].meaning, args);
  return terms.make(Op::DeclaredSort, kNone, symbol, args);
}

/// Operators are applied anew, since a number or a new order may now arise.
Term Builder::rebuild(Term term, std::span<Term> args) {
  const Node node = terms[term];
  if (node.op == Op::Call || node.op == Op::Forall || node.sort == kNone || terms.is_composite(term) ||
      is_bitvector_operator(node.op)) {
    return terms.make(node.op, node.sort, node.data, args);
  }
  return build(node.op, args);
}

/// Replaces all parameters at once.
Term Builder::substitute(Term body, TermSpan values) {
  const auto known = [&](Term term) {
    if (!terms.is(term, Op::Variable)) return terms[term].open ? kNone : term;
    require(terms[term].data < values.size() && values[terms[term].data] != kNone, "a term's sort is ambiguous");
    return values[terms[term].data];
  };
  images_.clear();
  return terms.transform(body, images_, known, [&](Term term, std::span<Term> args) { return rebuild(term, args); });
}

}  // namespace probant::check
