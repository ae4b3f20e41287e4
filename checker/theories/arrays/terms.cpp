// The sorts and operators of arrays.
#include "checker/theories/arrays/arrays.hpp"

namespace probant::check {

namespace {

/// Several indices are dialect.
Term access(const Use& u, Op op, std::size_t arity) {
  return u.args.size() > arity ? u.build.dialects().apply(u.head, u.args) : make_array_term(u.build, op, u.args);
}

Term constant_array(const Use& u) {
  const Sort element = u.terms.is(u.head.sort, Op::ArraySort) ? u.terms.arg(u.head.sort, 1) : kNone;
  const bool is_nested = u.terms.is(element, Op::ArraySort) && u.terms.sort(u.args[0]) != element;
  return is_nested ? u.build.dialects().apply(u.head, u.args)
                   : make_array_term(u.build, Op::ConstArray, u.args, u.head.sort);
}

constexpr Operator kArrayOperators[] = {
    {"select", "???*", [](const Use& u) { return access(u, Op::Select, 2); }},
    {"store", "????*", [](const Use& u) { return access(u, Op::Store, 3); }},
    {"const", "?", constant_array},
    {"@diff", "??", [](const Use& u) { return access(u, Op::ArrayDiff, 2); }},
};
static_assert(table_lists(TheoryId::Arrays, kArrayOperators));

}  // namespace

std::unique_ptr<Theory> make_arrays(Context& context) {
  context.symbols.define_operators(kArrayOperators);
  return std::make_unique<Arrays>(context);
}

Sort Arrays::named_sort(const SortHead& head, TermSpan args) {
  if (args.size() > 2) return build_.dialects().named_sort(head, args);
  require(args.size() == 2, "wrong number of arguments for a sort");
  return terms_.make(Op::ArraySort, kNone, 0, args);
}

Term make_array_term(Builder& build, Op op, std::span<Term> args, Sort wanted) {
  const Sort sort = op == Op::ConstArray ? wanted : build.terms.sort(args[0]);
  require(build.terms.is(sort, Op::ArraySort), "an array's sort is required");
  const Sort index = build.terms.arg(sort, 0);
  const Sort element = build.terms.arg(sort, 1);
  if (op != Op::ConstArray) args[1] = build.convert(args[1], op == Op::ArrayDiff ? sort : index);
  if (op == Op::ConstArray || op == Op::Store) args.back() = build.convert(args.back(), element);
  if (op == Op::Select) return build.terms.make(op, element, 0, args);
  return build.terms.make(op, op == Op::ArrayDiff ? index : sort, 0, args);
}

}  // namespace probant::check
