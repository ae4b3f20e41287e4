#include "checker/terms.hpp"

#include <algorithm>

namespace probant::check {

Terms::Terms() {
  append(Op::True, kBool, 0, {});
  for (const Op sort : {Op::BoolSort, Op::IntSort, Op::RealSort, Op::ArraySort}) make(sort, kNone);
}

Term Terms::append(Op op, Sort sort, u32 data, TermSpan args) {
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
  require(size() < (1U << 30), "more than 2^30 terms");
  nodes_.push_back({op, open, generic && op != Op::Par, static_cast<std::uint16_t>(loose), sort, data,
                    static_cast<u32>(args_.size()), static_cast<u32>(args.size()), kNone});
  for (const Term argument : args) args_.push_back(argument);
  return 2 * (size() - 1);
}

/// The newest part that is not a value, if there is one. Else `true`.
Term Terms::home(Op op, u32 data, TermSpan arguments) const {
  Term newest = op == Op::Call ? data : kTrue;
  for (const Term argument : arguments) newest = is_value(argument) ? newest : std::max(newest, argument);
  return newest;
}

u64 Terms::hash(Op op, Sort sort, u32 data, TermSpan arguments) {
  u64 hash = mix_nearby(mix(static_cast<u64>(op), sort), data);
  for (const Term argument : arguments) hash = mix(hash, argument);
  return hash;
}

Term Terms::find(Op op, Sort sort, u32 data, TermSpan arguments) const {
  return find_from(home(op, data, arguments), op, sort, data, arguments);
}

Term Terms::find_from(Term at, Op op, Sort sort, u32 data, TermSpan arguments) const {
  const auto matches = [&](Term term) {
    const Node& node = (*this)[term];
    if (node.op != op || node.sort != sort || node.data != data) return false;
    return std::ranges::equal(args(term), arguments, std::equal_to());  // without the predicate, a call of memcmp
  };
  for (const Term user : (*this)[at].users) {
    if (user == kNone || matches(user)) return user;
  }
  const u32 found = index_.find(hash(op, sort, data, arguments), [&](u32 item) { return matches(indexed_[item]); });
  return found == kNone ? kNone : indexed_[found];
}

Term Terms::make(Op op, Sort sort, u32 data, TermSpan arguments) {
  const Term at = home(op, data, arguments);
  if (const Term found = find_from(at, op, sort, data, arguments); found != kNone) return found;
  const Term term = append(op, sort, data, arguments);
  for (Term& user : nodes_[at / 2].users) {
    if (user == kNone) return user = term;
  }
  index_.add(hash(op, sort, data, arguments));
  return indexed_.emplace_back(term);
}

Term Terms::declare(Op op, Sort sort, u32 data, TermSpan arguments, Term meaning) {
  const Term symbol = append(op, sort, data, arguments);
  set_meaning(symbol, meaning);
  return symbol;
}

Term Terms::number(Sort sort, Number number) {
  const u64 hash = number.hash(sort);
  const u32 found = index_.find(hash, [&](u32 item) {
    return is(indexed_[item], Op::Number) && (*this)[indexed_[item]].sort == sort && value(indexed_[item]) == number;
  });
  if (found != kNone) return indexed_[found];
  const Term term = append(Op::Number, sort, static_cast<u32>(numbers_.size()), {});
  numbers_.push_back(std::move(number));
  index_.add(hash);
  return indexed_.emplace_back(term);
}

void Terms::truncate(u32 count) {
  for (; size() > count; nodes_.pop_back()) {
    const Node& node = nodes_.back();
    const Term term = 2 * (size() - 1);
    std::ranges::replace(nodes_[home(node.op, node.data, args(term)) / 2].users, term, kNone);
    if (node.op == Op::Number) numbers_.pop_back();
    args_.resize(node.first);
    if (indexed_.back() != term) continue;
    indexed_.pop_back();
    index_.remove_last();
  }
}

}  // namespace probant::check
