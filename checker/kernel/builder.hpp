// Checks sorts and turns applications into core terms, as section 1 of proofs/FORMAT.md lists them.
#pragma once

#include "checker/kernel/theory.hpp"

namespace probant::check {

/// Functions that take a span of arguments may overwrite it.
class Builder {
 public:
  Builder(Terms& table, Symbols& names, Theories& all) : terms(table), symbols(names), theories(all) {}

  /// The head's operator, with all checks.
  Term apply(const Head& head, std::span<Term> args);
  /// The same for the operator with this name, hidden or not.
  Term apply(std::string_view name, std::vector<Term> args) { return apply({.op = symbols.lookup(name).op}, args); }

  Term literal(const Lexer& lexer) {
    if (lexer.token() == Token::Bits) return theories[TheoryId::Bitvectors].literal(lexer);
    if (lexer.token() == Token::String) return theories[TheoryId::Strings].literal(lexer);
    require(lexer.token() == Token::Numeral || lexer.token() == Token::Decimal, "expected a term");
    return terms.number(lexer.token() == Token::Numeral ? kInt : kReal, Number::parse(lexer.text()));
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
    const Term expansion = terms.make(Op::Expansion, instance(node.sort), function, args);
    if (terms[expansion].meaning == kNone) terms.set_meaning(expansion, expand(function, args, sorts));
    return terms[expansion].meaning;
  }

  /// A declared or defined sort, with all checks.
  Sort instantiate(Term symbol, TermSpan args) {
    require(args.size() == terms[symbol].data, "wrong number of arguments for a sort");
    if (terms.theory(symbol) != TheoryId::Core) return owner(symbol).named_sort({.symbol = symbol}, args);
    if (terms[symbol].meaning != kNone) return substitute(terms[symbol].meaning, args);
    return terms.make(Op::DeclaredSort, kNone, symbol, args);
  }

  /// `term` where the sort `wanted` is required.
  Term convert(Term term, Sort wanted) {
    if (terms.sort(term) == wanted) return term;
    require(terms.sort(term) == kInt && wanted == kReal, "a term has the wrong sort");
    return (*this)(Op::ToReal, term);
  }

  /// An operator of the kernel without indices, on arguments that are known to suit it. None is grouped.
  Term build(Op op, std::span<Term> args) {
    const Term a = args.empty() ? kTrue : args[0];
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
      case Op::Distinct: return args.size() == 2 ? build(Op::Xor, args) : terms.make(op, kBool, 0, args);
      case Op::Xor: return negate(build(Op::Equal, args));
      case Op::Equal: return terms.make(op, kBool, 0, std::array{std::min(a, args[1]), std::max(a, args[1])});
      case Op::LessEqual: return terms.make(op, kBool, 0, args);
      case Op::GreaterEqual: return (*this)(Op::LessEqual, args[1], a);
      case Op::Less: return negate((*this)(Op::LessEqual, args[1], a));
      case Op::Greater: return negate(build(Op::LessEqual, args));
      case Op::Divide:
        if (!terms.is(a, Op::Number) || !terms.is(args[1], Op::Number) || terms.is_zero(args[1])) break;
        return terms.number(kReal, terms.value(a) / terms.value(args[1]));
      case Op::Add:
      case Op::Multiply: return args.size() == 1 ? a : terms.make(op, sort, 0, args);
      case Op::Subtract:
        if (args.size() > 1 || !terms.is(a, Op::Number)) break;
        return terms.number(sort, -terms.value(a));
      case Op::ToInt: return terms.make(op, kInt, 0, args);
      case Op::ToReal:
        if (terms.is(a, Op::Number)) return terms.number(kReal, terms.value(a));
        return sort == kReal ? a : terms.make(op, kReal, 0, args);
      default: break;
    }
    return terms.make(op, sort, 0, args);
  }

  template <class... Arguments>
  Term operator()(Op op, Arguments... arguments) {
    Term args[] = {arguments...};
    return build(op, args);
  }

  /// `term` with other arguments of the same sorts.
  /// The kernel's operators are applied anew, since a number or a new order may now arise.
  Term rebuild(Term term, std::span<Term> args) {
    const bool is_operator = terms.theory(term) == TheoryId::Core && terms.is_application(term);
    return is_operator && terms[term].op != Op::Call ? build(terms[term].op, args) : terms.remake(term, args);
  }

  /// Replaces all Variables of a term, or all Parameters of a sort, by the values with their numbers.
  Term substitute(Term body, TermSpan values) {
    const auto known = [&](Term term) {
      const Node& node = terms[term];
      if (!node.open) return term;
      if (node.op != Op::Variable && node.op != Op::Parameter) return kNone;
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
  Symbols& symbols;
  Theories& theories;

 private:
  static void negate_all(std::span<Term> args) {
    for (Term& argument : args) argument = negate(argument);
  }

  // operators.cpp
  void check_sorts(const Operator& op, std::span<Term> args);
  Sort sort_of(char letter, Sort otherwise);
  Term read(const Head& head, std::span<Term> args);

  Term disjunction(TermSpan args) {
    if (args.empty()) return kFalse;
    return args.size() == 1 ? args[0] : terms.make(Op::Or, kBool, 0, args);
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
