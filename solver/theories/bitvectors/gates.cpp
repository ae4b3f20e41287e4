#include "solver/theories/bitvectors/gates.hpp"

#include <utility>

#include "solver/terms/walk.hpp"

namespace probant::bitvectors {

Term Gates::make(Op op, Terms inputs) {
  const Term gate = terms_.make(op, Sort::Bool, inputs);
  if (kinds_[gate] == kNoGate) kinds_.set(gate, kPlain);
  return gate;
}

Term Gates::make_and(Term a, Term b) {
  if (b < a) std::swap(a, b);
  if (a == kFalse || a == ~b) return kFalse;
  if (a == kTrue || a == b) return b;
  return ~make(Op::Or, {~a, ~b});
}

Term Gates::make_xor(Term a, Term b) {
  if (b < a) std::swap(a, b);
  if (a.positive() == kTrue) return b ^ (a == kTrue);
  if (a.positive() == b.positive()) return truth(a != b);
  return make(Op::Equal, {a.positive(), b.positive()}) ^ (a.negated() == b.negated());
}

Term Gates::make_ite(Term condition, Term then, Term otherwise) {
  if (condition.negated()) std::swap(then, otherwise);
  condition = condition.positive();
  if (condition == kTrue || then == otherwise) return then;
  if (then == kTrue || then == condition) return ~make_and(~condition, ~otherwise);
  if (then == kFalse || then == ~condition) return make_and(~condition, otherwise);
  if (otherwise == kTrue || otherwise == ~condition) return ~make_and(condition, ~then);
  if (otherwise == kFalse || otherwise == condition) return make_and(condition, then);
  if (then == ~otherwise) return make_xor(condition, otherwise);
  return make(Op::Ite, {condition, then.positive(), otherwise ^ then.negated()}) ^ then.negated();
}

Term Gates::any(Terms literals) { return literals.size() < 2 ? terms_.make_or(literals) : make(Op::Or, literals); }

Term Gates::add(Term& a, Term b, Term carry, bool with_sum) {
  if (carry.positive() == kTrue) std::swap(b, carry);
  const std::uint32_t first_new = terms_.size();
  Adder adder{{a, b, carry}, differ(a, b), Term(), Term()};
  adder.carry = choose(adder.half, carry, a);
  if (with_sum) a = adder.sum = differ(adder.half, carry);

  const auto is_input = [&](Term term) {
    return term.positive() == adder.inputs[0].positive() || term.positive() == b.positive();
  };
  const bool is_full = adder.half.positive() != kTrue && !is_input(adder.half) && !is_input(carry) &&
                       carry.positive() != kTrue && carry.positive() != adder.half.positive();
  if (!is_full) return adder.carry;
  const auto kind = static_cast<std::uint32_t>(kFirstAdder + adders_.size());
  // An older gate keeps the definition that it has.
  for (const Term output : {adder.carry, adder.sum}) {
    if (output.valid() && output.index() >= first_new) kinds_.set(output, kind);
  }
  if (terms_.size() > first_new) adders_.push_back(adder);
  return adder.carry;
}

std::span<const Term> Gates::inputs(Term gate) const {
  const std::uint32_t kind = kinds_[gate];
  if (kind >= kFirstAdder) return adders_[kind - kFirstAdder].inputs;
  return kind == kPlain ? terms_.args(gate) : std::span<const Term>();
}

Lit Gates::encode(Term root) {
  stack_.clear();
  walk_up(
      root, stack_, [&](Term gate) { return context_.find_literal(gate).valid(); },
      [&](Term gate) { return inputs(gate); }, [&](Term gate) { define(gate); });
  return context_.find_literal(root);
}

void Gates::define(Term gate) {
  spend();
  const std::uint32_t kind = kinds_[gate];
  const Op op = terms_.op(gate);
  if (kind == kNoGate) {
    op == Op::Bit ? context_.new_atom(gate) : context_.literal(gate);
    return;
  }
  context_.new_atom(gate);
  ++encoded_;
  if (kind >= kFirstAdder) {
    const Adder& adder = adders_[kind - kFirstAdder];
    return gate == adder.carry.positive() ? define_carry(adder) : define_sum(adder);
  }
  if (op == Op::Or) return define_or(gate);
  const auto args = terms_.args(gate);
  const Term otherwise = op == Op::Ite ? args[2] : ~args[1];
  const proof::Hint definition = context_.proof.definition(gate);
  for (const bool sign : {false, true}) {
    add_clause({~gate ^ sign, ~args[0], args[1] ^ sign}, {definition});
    add_clause({~gate ^ sign, args[0], otherwise ^ sign}, {definition});
  }
}

void Gates::define_or(Term gate) {
  clause_.assign(1, ~gate);
  for (const Term input : terms_.args(gate)) {
    add_clause({gate, ~input}, {context_.proof.definition(gate, static_cast<std::uint32_t>(clause_.size()))});
    clause_.push_back(input);
  }
  add_clause(clause_, {context_.proof.definition(gate)});
}

/// Two inputs that agree decide the carry.
void Gates::define_carry(const Adder& adder) {
  const auto [a, b, c] = adder.inputs;
  const proof::Hint half = context_.proof.definition(adder.half);
  const proof::Hint carry = context_.proof.definition(adder.carry);
  for (const bool sign : {false, true}) {
    add_clause({adder.carry ^ sign, ~a ^ sign, ~b ^ sign}, {half, carry});
    add_clause({adder.carry ^ sign, ~a ^ sign, ~c ^ sign}, {carry});
    add_clause({adder.carry ^ sign, ~b ^ sign, ~c ^ sign}, {carry, half, carry});
  }
}

void Gates::define_sum(const Adder& adder) {
  const auto [a, b, c] = adder.inputs;
  const std::array hints = {context_.proof.definition(adder.half), context_.proof.definition(adder.sum)};
  for (unsigned row = 0; row < 8; ++row) {
    const std::array set = {(row & 1U) != 0, (row & 2U) != 0, (row & 4U) != 0};
    add_clause({adder.sum ^ (set[0] == (set[1] != set[2])), a ^ set[0], b ^ set[1], c ^ set[2]}, hints);
  }
}

void Gates::push() {
  kinds_.push();
  scopes_.push_back(adders_.size());
}

void Gates::pop() {
  kinds_.pop();
  adders_.resize(scopes_.back());
  scopes_.pop_back();
}

}  // namespace probant::bitvectors
