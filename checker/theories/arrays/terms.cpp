// The sorts and operators of arrays.
#include "checker/theories/arrays/arrays.hpp"

namespace probant::check {

namespace {

constexpr Operator kArrayOperators[] = {
    {"select", Op::Select, Operands::Own, 2, kAny, 0, TheoryId::Arrays},
    {"store", Op::Store, Operands::Own, 3, kAny, 0, TheoryId::Arrays},
    {"const", Op::ConstArray, Operands::Own, 1, 1, 0, TheoryId::Arrays},
    {"@diff", Op::ArrayDiff, Operands::Own, 2, 2, 0, TheoryId::Arrays},
};
static_assert(table_lists(TheoryId::Arrays, kArrayOperators));

}  // namespace

std::unique_ptr<Theory> make_arrays(Context& context) { return std::make_unique<Arrays>(context); }

Arrays::Arrays(Context& context) : CompositeTheory(context) {
  for (const Operator& op : kArrayOperators) context.symbols.define_operator(op.name, op);
}

Sort Arrays::named_sort(const SortHead& head, TermSpan args) {
  if (args.size() > 2) return build_.dialects().named_sort(head, args);
  require(args.size() == 2, "wrong number of arguments for a sort");
  return terms_.make(SortKind::Array, kNone, 0, args);
}

Term Arrays::apply(const Head& head, std::span<Term> args) {
  const bool is_nested = head.op->op == Op::ConstArray && head.sort != kNone && terms_.is(head.sort, SortKind::Array) &&
                         terms_.is(terms_.arg(head.sort, 1), SortKind::Array) &&
                         terms_.sort(args[0]) != terms_.arg(head.sort, 1);
  if (is_nested || args.size() > head.op->min_arity) return build_.dialects().apply(head, args);
  return make(head.op->op, args, head.sort);
}

Term Arrays::make(Op op, std::span<Term> args, Sort wanted) {
  const Sort sort = op == Op::ConstArray ? wanted : terms_.sort(args[0]);
  require(sort != kNone && terms_.is(sort, SortKind::Array), "an array's sort is required");
  const Sort index = terms_.arg(sort, 0);
  const Sort element = terms_.arg(sort, 1);
  if (op != Op::ConstArray) args[1] = build_.convert(args[1], op == Op::ArrayDiff ? sort : index);
  if (op == Op::ConstArray || op == Op::Store) args.back() = build_.convert(args.back(), element);
  if (op == Op::Select) return terms_.make(op, element, 0, args);
  return terms_.make(op, op == Op::ArrayDiff ? index : sort, 0, args);
}

}  // namespace probant::check
