// Checks sorts and turns applications into core terms, as section 1 of proofs/FORMAT.md lists them.
#pragma once

#include "checker/terms.hpp"

namespace probant::check {

/// What an operator asks of its arguments. Alike and Numeric ones have one sort, after Int has become Real.
/// Words have one width. Own ones are checked where the operator is read.
enum class Operands : std::uint8_t { Bool, Alike, Branches, Int, Real, Numeric, Words, Own, Array };

struct WordUse;

struct Operator {
  std::string_view name;
  Op op;
  Operands operands;
  u32 least, most;  // arguments
  u32 indices = 0;
  Term (*read)(const WordUse&) = nullptr;  // for an operator of bit-vectors

  /// Whether it belongs to the Core theory, whose names cannot be declared.
  [[nodiscard]] bool is_core() const { return operands <= Operands::Branches; }
};

inline constexpr u64 kCodedOperators = 7;
/// The operators of all theories. Those that have a code in binary certificates come first, in its order.
std::span<const Operator> operators();

/// Functions that take a span of arguments may overwrite it.
class Builder {
 public:
  explicit Builder(Terms& table) : terms(table) {}

  /// A theory's operator, with all checks. `indices` is a node of that kind, or kNone. `wanted` is the sort that `as`
  /// gives.
  Term apply(const Operator& op, Term indices, std::span<Term> args, Sort wanted = kNone);
  /// A function, constructor or selector, with all checks. Its sort parameters follow from `args` and `wanted`; one
  /// that only an Int argument settles is `numerals`.
  Term call(Term function, std::span<Term> args, Sort wanted = kNone, Sort numerals = kInt);
  /// A declared or defined sort, with all checks.
  Sort instantiate(Term symbol, TermSpan args);
  /// `term` where the sort `wanted` is required.
  Term convert(Term term, Sort wanted);

  /// An operator without indices on arguments that are known to suit it.
  Term build(Op op, std::span<Term> args);
  template <class... Arguments>
  Term operator()(Op op, Arguments... arguments) {
    Term args[] = {arguments...};
    return build(op, args);
  }

  // Arrays and datatypes (datatypes.cpp).
  /// With all checks but that of the number of arguments.
  Term array_operator(Op op, std::span<Term> args, Sort wanted = kNone);
  /// A tester, with all checks.
  Term test(Term constructor, Term record);
  /// The constructors of a Datatype, or the selectors of a Constructor.
  [[nodiscard]] std::vector<Term> members(Term symbol) const;
  std::vector<Sort> field_sorts(Sort datatype, Term constructor);
  /// An array's index and element sort, or the sorts of all fields of a datatype.
  std::vector<Sort> parts(Sort sort);

  // Quantifiers (binders.cpp).
  /// Binds the Variables, which have consecutive numbers and the greatest in `body`. There may be none.
  Term forall(TermSpan variables, Term body);
  /// The body of a closed quantifier, or of several nested ones, with closed terms for their variables in order.
  Term open(Term body, TermSpan values);
  /// The formula for all values of its sort parameters.
  Term generalize(Term formula) {
    return terms[formula].generic ? terms.make(Op::Par, kBool, 0, {&formula, 1}) : formula;
  }
  /// `term` with the sorts `values` for the sort parameters, by their numbers.
  Term specialize(Term term, TermSpan values);
  /// The value of each sort parameter of a function.
  std::vector<Sort> infer_sorts(Term function, TermSpan args, Sort wanted, Sort numerals = kInt);

  Terms& terms;

 private:
  void check_operands(Operands operands, std::span<Term> args);
  Term disjunction(TermSpan args);
  Term comparison(Op op, Term a, Term b);
  Term left_step(Op op, Term a, Term b);
  Term substitute(Term body, TermSpan values);
  Term rebuild(Term term, std::span<Term> args);
  template <class Leaf>
  Term rebind(Term root, Leaf leaf);

  TermMap images_;
  TermMap specialized_;
};

}  // namespace probant::check
