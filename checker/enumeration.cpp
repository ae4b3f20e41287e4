// Evaluates a closed quantifier by going through the values of its variables.
//
// The variables in scope form a stack, and count up like the digits of a number. Each result comes with its reach: it
// was computed from that many variables, from the bottom. A body that is true is so for all values of those beyond its
// reach, which are therefore skipped.
#include <algorithm>

#include "checker/model.hpp"

namespace probant::check {

namespace {

constexpr u64 kMostWork = u64{1} << 30;  // visits to subterms, in one model
constexpr u64 kMostElements = u64{1} << 20;

struct Frame {
  Term term;
  std::size_t base;  // where its variables start if it is a Forall, else its arguments
  std::size_t reach = 0;
};

struct Digit {
  Sort sort;
  u32 index;
  Term value;
};

}  // namespace

/// kNone after the last.
Term Model::nth_value(Sort sort, u32 index) {
  if (sort == kBool) return index < 2 ? boolean(index == 1) : kNone;
  const u64 size = universe.size(sort);
  if (terms_.is(sort, Op::DeclaredSort)) {
    require(size <= kMostElements, "a quantifier ranges over more than 2^20 elements");
    return index < size ? universe.element(sort, index) : kNone;
  }
  if (terms_.is(sort, Op::BitVecSort) && terms_[sort].data <= 16) {
    return index >> terms_[sort].data == 0 ? terms_.number(sort, index) : kNone;
  }
  require(terms_.is(sort, Op::DatatypeSort), "a quantifier ranges over a sort that cannot be enumerated");
  const TermSpan constructors = terms_.args(terms_[terms_[sort].data].meaning);
  require(std::ranges::all_of(constructors, [&](Term constructor) { return terms_[constructor].arity == 0; }),
          "a quantifier ranges over a sort that cannot be enumerated");
  return index < constructors.size() ? terms_.make(Op::Record, sort, constructors[index]) : kNone;
}

/// The subterms without loose variables have their values already.
Term Model::evaluate_quantifier(Term root) {
  std::vector<Frame> frames;
  std::vector<Digit> digits;
  std::vector<Term> args;
  for (Term next = root;;) {
    require(++work_ <= kMostWork, "the quantifiers have too many cases to evaluate");
    const Node node = terms_[next];
    if (node.op != Op::Bound && (node.loose > 0 || frames.empty())) {
      frames.push_back({next, node.op == Op::Forall ? digits.size() : args.size()});
      for (u32 i = 0; node.op == Op::Forall && i + 1 < node.arity; ++i) {
        const Sort sort = terms_.sort(terms_.arg(next, i));
        digits.push_back({sort, 0, nth_value(sort, 0)});
      }
      next = terms_.arg(next, node.op == Op::Forall ? node.arity - 1 : 0);
      continue;
    }
    std::size_t reach = node.op == Op::Bound ? digits.size() - node.data : 0;
    Term value = reach > 0 ? digits[reach - 1].value ^ sign_of(next) : values_.image(next);
    // Hands the value upwards, until a frame needs another.
    for (next = kNone; next == kNone;) {
      Frame& frame = frames.back();
      const Term term = positive(frame.term);
      const bool binds = terms_.is(term, Op::Forall);
      const bool decides = binds ? value == kFalse : terms_.is(term, Op::Or) && value == kTrue;
      frame.reach = std::max(decides ? 0 : frame.reach, binds ? std::min(reach, frame.base) : reach);
      if (binds) {
        for (std::size_t at = digits.size(); !decides && at > frame.base && next == kNone; --at) {
          Digit& digit = digits[at - 1];
          digit.value = at <= reach ? nth_value(digit.sort, ++digit.index) : kNone;
          if (digit.value != kNone) next = terms_.args(term).back();
          if (digit.value == kNone) digit = {digit.sort, 0, nth_value(digit.sort, 0)};
        }
      } else if (args.push_back(value); !decides && args.size() - frame.base < terms_[term].arity) {
        next = terms_.arg(term, args.size() - frame.base);
      } else if (!decides) {
        value = apply(term, std::span(args).subspan(frame.base));
      }
      if (next != kNone) break;
      if (binds) digits.resize(frame.base);
      if (!binds) args.resize(frame.base);
      value ^= sign_of(frame.term);
      reach = frame.reach;
      frames.pop_back();
      if (frames.empty()) return value;
    }
  }
}

}  // namespace probant::check
