#include "checker/terms.hpp"

#include <algorithm>

namespace probant::check {

Terms::Terms() {
  make(Op::True, kBool);
  for (const Op sort : {Op::BoolSort, Op::IntSort, Op::RealSort, Op::ArraySort}) make(sort, kNone);
}

Term Terms::append(u64 hash, Op op, Sort sort, u32 data, TermSpan args) {
  require(args_.size() + args.size() < kNone, "more than 2^32 arguments in all terms");
  bool open = op == Op::Variable;
  bool generic = op != Op::True && sort != kNone && (*this)[sort].open;
  u64 loose = op == Op::Bound ? u64{data} + 1 : 0;
  for (const Term argument : args) {
    open |= (*this)[argument].open;
    generic |= (*this)[argument].generic;
    loose = std::max<u64>(loose, (*this)[argument].loose);
  }
  if (op == Op::Forall) loose -= args.size() - 1;
  require(loose <= UINT16_MAX, "more than 65535 variables are in scope");
  const u32 index = index_.add(hash);
  nodes_.push_back({op, open, generic && op != Op::Par, static_cast<std::uint16_t>(loose), sort, data,
                    static_cast<u32>(args_.size()), static_cast<u32>(args.size()), kNone});
  for (const Term argument : args) args_.push_back(argument);
  return 2 * index;
}

u64 Terms::hash(Op op, Sort sort, u32 data, TermSpan arguments) {
  u64 hash = mix(mix(static_cast<u64>(op), sort), data);
  for (const Term argument : arguments) hash = mix(hash, argument);
  return hash;
}

Term Terms::find(u64 hash, Op op, Sort sort, u32 data, TermSpan arguments) const {
  const u32 found = index_.find(hash, [&](u32 index) {
    const Node& node = nodes_[index];
    return node.op == op && node.sort == sort && node.data == data && std::ranges::equal(args(2 * index), arguments);
  });
  return found == kNone ? kNone : 2 * found;
}

Term Terms::make(Op op, Sort sort, u32 data, TermSpan arguments) {
  const u64 key = hash(op, sort, data, arguments);
  const Term found = find(key, op, sort, data, arguments);
  return found != kNone ? found : append(key, op, sort, data, arguments);
}

Term Terms::declare(Op op, Sort sort, u32 data, TermSpan arguments, Term meaning) {
  const Term symbol = append(mix(0, size()), op, sort, data, arguments);
  set_meaning(symbol, meaning);
  return symbol;
}

Term Terms::number(Sort sort, Number value) {
  const u64 hash = mix(value.hash(), sort);
  const u32 found = index_.find(hash, [&](u32 index) {
    return nodes_[index].op == Op::Number && nodes_[index].sort == sort && numbers_[nodes_[index].data] == value;
  });
  if (found != kNone) return 2 * found;
  const Term term = append(hash, Op::Number, sort, static_cast<u32>(numbers_.size()), {});
  numbers_.push_back(std::move(value));
  return term;
}

void Terms::truncate(u32 size) {
  for (; nodes_.size() > size; nodes_.pop_back()) {
    if (nodes_.back().op == Op::Number) numbers_.pop_back();
    args_.resize(nodes_.back().first);
    index_.remove_last();
  }
}

}  // namespace probant::check
