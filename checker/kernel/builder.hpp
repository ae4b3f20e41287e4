// Checks sorts and turns applications into core terms, as section 1 of proofs/FORMAT.md lists them.
#pragma once

#include "checker/kernel/theory.hpp"

namespace probant::check {

/// Those of Core and arithmetic.
inline constexpr Operator kKernelOperators[] = {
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
};

/// Functions that take a span of arguments may overwrite it.
class Builder {
 public:
  Builder(Terms& table, Theories& all) : terms(table), theories(all) {}

  /// The head's operator, with all checks.
  Term apply(const Head& head, std::span<Term> args) {
    const Operator& op = *head.op;
    Theory* const theory = op.theory == TheoryId::Core ? nullptr : &theories[op.theory];
    require(args.size() >= op.min_arity && args.size() <= op.max_arity, "wrong number of arguments for ", op.name);
    require((head.indices == kNone ? 0 : terms[head.indices].arity) == op.indices, "wrong number of indices for ",
            op.name);
    if (theory != nullptr) return theory->apply(head, args);
    check_operands(op.operands, args);
    if (op.op != Op::Divisible) return build(op.op, args);
    const Term divisor = terms.arg(head.indices, 0);
    require(!terms.is_zero(divisor), "the index of divisible must be positive");
    return (*this)(Op::Equal, (*this)(Op::Mod, args[0], divisor), terms.number(kInt, 0));
  }

  /// The head's function, with all checks. A theory gives the `op` that applies a symbol of its own.
  Term call(const Head& head, std::span<Term> args, Op op = Op::Call) {
    const Term function = head.function;
    const Node node = terms[function];
    require(args.size() == node.arity, "wrong number of arguments for a function");
    const bool generic = node.open || terms[node.sort].open;
    std::vector<Sort> sorts;
    if (generic) sorts = theories[TheoryId::Polymorphism].infer_sorts(head, args);
    const auto instance = [&](Sort sort) { return generic ? substitute(sort, sorts) : sort; };
    for (u32 i = 0; i < node.arity; ++i) args[i] = convert(args[i], instance(terms.arg(function, i)));
    if (op != Op::Call || node.meaning == kNone) return terms.make(op, instance(node.sort), function, args);
    if (args.empty() && !generic) return node.meaning;
    const Term expansion = terms.make(Auxiliary::Expansion, instance(node.sort), function, args);
    if (terms[expansion].meaning == kNone) terms.set_meaning(expansion, expand(function, args, sorts));
    return terms[expansion].meaning;
  }

  /// A declared or defined sort, with all checks.
  Sort instantiate(Term symbol, TermSpan args) {
    require(args.size() == terms[symbol].data, "wrong number of arguments for a sort");
    if (terms.theory(symbol) != TheoryId::Core) return owner(symbol).named_sort({.symbol = symbol}, args);
    if (terms[symbol].meaning != kNone) return substitute(terms[symbol].meaning, args);
    return terms.make(SortKind::Declared, kNone, symbol, args);
  }

  /// `term` where the sort `wanted` is required.
  Term convert(Term term, Sort wanted) {
    if (terms.sort(term) == wanted) return term;
    require(terms.sort(term) == kInt && wanted == kReal, "a term has the wrong sort");
    return (*this)(Op::ToReal, term);
  }

  /// An operator of the kernel without indices, on arguments that are known to suit it.
  Term build(Op op, std::span<Term> args) {
    Term a = args.empty() ? kTrue : args[0];
    const Sort sort = terms.sort(a);
    switch (op) {
      case Op::True: return kTrue;
      case Op::False: return kFalse;
      case Op::Not: return negate(a);
      case Op::Or: return disjunction(args);
      case Op::And: {
        negate_all(args);
        return negate(disjunction(args));
      }
      case Op::Implies: {
        negate_all(args.first(args.size() - 1));
        return disjunction(args);
      }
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

  template <class... Arguments>
  Term operator()(Op op, Arguments... arguments) {
    Term args[] = {arguments...};
    return build(op, args);
  }

  /// `term` with other arguments of the same sorts.
  /// The kernel's operators are applied anew, since a number or a new order may now arise.
  Term rebuild(Term term, std::span<Term> args) {
    const Node& node = terms[term];
    const bool is_operator =
        terms.theory(term) == TheoryId::Core && terms.is_application(term) && node.kind != Op::Call;
    return is_operator ? build(node.op(), args) : terms.make(node.kind, node.sort, node.data, args);
  }

  /// Replaces all Variables of a term, or all Parameters of a sort, by the values with their numbers.
  Term substitute(Term body, TermSpan values) {
    const auto known = [&](Term term) {
      const Node& node = terms[term];
      if (!node.open) return term;
      if (node.kind != Op::Variable && node.kind != SortKind::Parameter) return kNone;
      require(node.data < values.size() && values[node.data] != kNone, "a term's sort is ambiguous");
      return values[node.data];
    };
    images_.clear();
    return terms.transform(body, images_, known, [&](Term term, std::span<Term> args) { return rebuild(term, args); });
  }

  /// The formula for all values of its sort parameters.
  Term generalize(Term formula) {
    return terms[formula].generic ? terms.make(Op::Par, kBool, 0, {&formula, 1}) : formula;
  }

  /// The theory that a node belongs to, which must not be Core.
  [[nodiscard]] Theory& owner(Term node) const { return theories[terms.theory(node)]; }

  [[nodiscard]] Theory& dialects() const { return theories[TheoryId::Dialects]; }

  Terms& terms;
  Theories& theories;

 private:
  static void negate_all(std::span<Term> args) {
    for (Term& argument : args) argument = negate(argument);
  }

  void check_operands(Operands operands, std::span<Term> args) {
    Sort sort = kInt;
    if (operands == Operands::Bool) sort = kBool;
    if (operands == Operands::Real) sort = kReal;
    if (operands == Operands::Branches) {
      convert(args[0], kBool);
      args = args.subspan(1);
    }
    if (operands == Operands::Alike || operands == Operands::Branches) sort = terms.sort(args[0]);
    const auto is_real = [&](Term argument) { return terms.sort(argument) == kReal; };
    if (sort == kInt && operands != Operands::Int && std::ranges::any_of(args, is_real)) sort = kReal;
    for (Term& argument : args) argument = convert(argument, sort);
  }

  Term disjunction(TermSpan args) {
    if (args.empty()) return kFalse;
    return args.size() == 1 ? args[0] : terms.make(Op::Or, kBool, 0, args);
  }

  Term comparison(Op op, Term a, Term b) {
    if (op == Op::Equal) return terms.make(op, kBool, 0, std::array{std::min(a, b), std::max(a, b)});
    if (op == Op::GreaterEqual || op == Op::Less) std::swap(a, b);
    const Term atom = terms.make(Op::LessEqual, kBool, 0, std::array{a, b});
    return op == Op::Less || op == Op::Greater ? negate(atom) : atom;
  }

  /// One application of an operator that groups to the left.
  Term left_step(Op op, Term a, Term b) {
    if (op == Op::Xor) return negate(comparison(Op::Equal, a, b));
    if (op == Op::Divide && terms.is(a, Op::Number) && terms.is(b, Op::Number) && !terms.is_zero(b)) {
      return terms.number(kReal, terms.value(a) / terms.value(b));
    }
    return terms.make(op, terms.sort(a), 0, std::array{a, b});
  }

  Term expand(Term function, TermSpan args, TermSpan sorts) {
    Term body = terms[function].meaning;
    if (terms[body].generic) body = theories[TheoryId::Polymorphism].specialize(body, sorts);
    // A definition that passes its parameters on unchanged needs no copy. Chains of such would take quadratic time.
    for (u32 i = 0; i < args.size(); ++i) {
      if (!terms.is(args[i], Op::Variable) || terms[args[i]].data != i) return substitute(body, args);
    }
    return body;
  }

  TermMap images_;
};

}  // namespace probant::check
