// Reads an application of an operator as the operator's row says.
#include "checker/kernel/schemas.hpp"

namespace probant::check {

Term read_divisible(const Use& use) {
  require(use.index(0) > 0, "the index of divisible must be positive");
  return Schemas{use.build, "an", {use.args[0], use.terms.arg(use.head.indices, 0)}}.term("(= (mod a n) 0)");
}

Term Builder::apply(const Head& head, std::span<Term> args) {
  const Operator& op = *head.op;
  const std::size_t least = op.operands.size() - (op.is_list ? 1 : 0);
  const bool takes_more = op.is_list || op.grouping != kUngrouped;
  require(args.size() == least || (args.size() > least && takes_more), "wrong number of arguments for ", op.name);
  const u32 indices = head.indices == kNone ? 0 : terms[head.indices].arity;
  require(indices == op.indices || op.indices == kNone, "wrong number of indices for ", op.name);
  check_sorts(op, args);
  if (op.grouping == kUngrouped || args.size() == 2) return read(head, args);
  for (std::size_t i = 0; i + 1 < args.size(); ++i) {
    Term pair[] = {args[i], args[i + 1]};
    args[op.grouping == kChainable ? i : i + 1] = read(head, pair);
  }
  return op.grouping == kChainable ? build(Op::And, args.first(args.size() - 1)) : args.back();
}

/// Where a Real is wanted, or is among arguments of one sort, each Int becomes Real.
void Builder::check_sorts(const Operator& op, std::span<Term> args) {
  const auto letter = [&](std::size_t position) { return op.operands[std::min(position, op.operands.size() - 1)]; };
  Sort shared = args.empty() ? kNone : terms.sort(args.back());
  for (std::size_t i = 0; shared == kInt && i < args.size(); ++i) {
    if (terms.sort(args[i]) == kReal) shared = kReal;
  }
  for (std::size_t i = 0; i < args.size(); ++i) {
    const Sort own = terms.sort(args[i]);
    if (letter(i) == 'M') require(terms.is(own, Op::ModeSort), "expected a rounding mode");
    if (letter(i) == 'W') require(terms.is(shared, Op::BitVecSort), "expected a bit-vector");
    if (letter(i) == 'W') require(own == shared, "the widths differ");
    if (letter(i) == 'F') require(terms.is(shared, Op::FloatSort), "expected a float");
    if (letter(i) == 'F') require(own == shared, "the formats differ");
    args[i] = convert(args[i], sort_of(letter(i), letter(i) == '?' || letter(i) == 'M' ? own : shared));
  }
}

Sort Builder::sort_of(char letter, Sort otherwise) {
  switch (letter) {
    case 'B': return kBool;
    case 'I': return kInt;
    case 'R': return kReal;
    case 'N': return otherwise == kReal ? kReal : kInt;
    case 'S': return terms.make(Op::StringSort, kNone);
    case 'L': return terms.make(Op::RegLanSort, kNone);
    default: return otherwise;
  }
}

Term Builder::read(const Head& head, std::span<Term> args) {
  const Operator& op = *head.op;
  if (const Op* core = std::get_if<Op>(&op.meaning)) {
    if (op.result == '\0') return build(*core, args);
    if (op.is_list && args.size() == 1) return args[0];
    return terms.make(*core, sort_of(op.result, args.empty() ? kNone : terms.sort(args.back())), 0, args);
  }
  if (const auto* reader = std::get_if<Term (*)(const Use&)>(&op.meaning)) return (*reader)({*this, terms, head, args});
  if (const TheoryId* owner = std::get_if<TheoryId>(&op.meaning)) return theories[*owner].apply(head, args);
  Schemas schemas{*this, "abc", {args.begin(), args.end()}};
  for (u32 i = 0; i < op.indices; ++i) schemas.values.push_back(terms.arg(head.indices, i));
  return schemas.term(std::get<const char*>(op.meaning));
}

}  // namespace probant::check
