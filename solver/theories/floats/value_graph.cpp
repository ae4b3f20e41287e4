#include "solver/theories/floats/value_graph.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <stdexcept>

#include "solver/terms/walk.hpp"
#include "solver/theories/floats/semantics.hpp"

namespace probant::floats {

namespace {

// Making an atom true counts for more than bringing it nearer.
constexpr double kGapPerBit = 1.0 / 16;
constexpr double kUnreachable = 1e9;

double gap_for(Bits distance) { return 1 + kGapPerBit * std::log2(1 + static_cast<double>(distance)); }

bool is_evaluated(Op op) {
  if (owner(op) == TheoryId::Floats) return op != Op::FpFromReal && op != Op::FpToReal && op != Op::FpBits;
  return is_circuit(op) || role(op) == OpRole::Core || op == Op::True || op == Op::Number;
}

}  // namespace

Bits pattern_of_rank(Format format, Rank rank) {
  return rank < 0 ? static_cast<Bits>(~rank) | (Bits{1} << (format.width() - 1)) : static_cast<Bits>(rank);
}

Rank rank_of_pattern(Format format, Bits pattern) {
  const Bits sign = Bits{1} << (format.width() - 1);
  const auto magnitude = static_cast<Rank>(pattern & (sign - 1));
  if (magnitude > format.infinity<Rank>()) return format.nan<Rank>();
  return (pattern & sign) != 0 ? ~magnitude : magnitude;
}

// Building.

/// A function at values, and a declared array at a value, are variables too.
bool ValueGraph::is_variable(Term term) const {
  const auto args = terms_->args(term);
  const auto is_value = [&](Term arg) { return terms_->is_number(arg); };
  if (terms_->op(term) == Op::Select) return terms_->is_declared_constant(args[0]) && is_value(args[1]);
  return terms_->op(term) == Op::Call && std::ranges::all_of(args, is_value);
}

bool ValueGraph::add(Term term, TermMap<Id>& ids) {
  const auto id = static_cast<Id>(nodes_.size());
  Node node{term, is_variable(term) ? Op::Call : terms_->op(term), Type::Bool};
  if (is_float(*terms_, term)) {
    node.type = Type::Float;
    node.format = format_of(*terms_, term);
    node.width = node.format.width();
  } else if (Words(*terms_).is_word(term)) {
    node.type = Type::Word;
    node.width = Words(*terms_).width(term);
  } else if (is_mode(*terms_, term)) {
    node.type = Type::Mode;
  } else if (terms_->sort(term) != Sort::Bool) {
    return false;
  }
  if (node.width > kMaxRankedWidth || (!is_variable(term) && !is_evaluated(node.op))) return false;
  node.data = terms_->data(term);
  if (node.op == Op::Call) {
    node.is_fixed = false;
    variables_.push_back(id);
  } else if (terms_->is_value(term)) {
    node.value = term == kTrue ? 1 : to_rank(rank_of(*terms_, term));
    node.gap = kUnreachable;
    constants_.push_back(id);
  } else {
    for (const Term arg : terms_->args(term)) {
      node.args.push_back({ids[arg], arg.negated()});
      nodes_[ids[arg]].users.push_back(id);
      node.is_fixed = node.is_fixed && nodes_[ids[arg]].is_fixed;
    }
    std::tie(node.value, node.gap) = evaluate(node);
  }
  ids.set(term, id);
  nodes_.push_back(std::move(node));
  return true;
}

bool ValueGraph::build(Terms formulas) {
  constexpr Id kAbsent = UINT32_MAX;
  TermMap<Id> ids(kAbsent);
  std::vector<Term> stack;
  bool fits = true;
  for (const Term formula : formulas) {
    walk_up(
        formula, stack, [&](Term term) { return !fits || ids[term] != kAbsent; },
        [&](Term term) { return is_variable(term) ? std::span<const Term>() : terms_->args(term); },
        [&](Term term) {
          terms_->note_work();
          fits = fits && add(term, ids);
        });
    if (!fits) return false;
    roots_.push_back({ids[formula], formula.negated()});
    if (nodes_[ids[formula]].is_fixed && !holds(roots_.back())) return false;
  }
  return true;
}

Model ValueGraph::model() const {
  Model model(*terms_);
  std::map<Term, Term> arrays;
  for (const Id id : variables_) {
    const Node& node = nodes_[id];
    const mpz_class number = node.type == Type::Word ? integer_of_bits(node.value) : integer_of_rank(node.value);
    const Term value =
        node.type == Type::Bool ? truth(node.value != 0) : float_value(*terms_, terms_->sort(node.term), number);
    if (terms_->op(node.term) == Op::Call) {
      model.set(node.term, value);
      continue;
    }
    const Term array = terms_->arg(node.term, 0);
    Term& stores = arrays.try_emplace(array, model.default_value(terms_->sort(array))).first->second;
    stores = terms_->make(Op::Store, terms_->sort(array), {stores, terms_->arg(node.term, 1), value});
  }
  for (const auto& [array, stores] : arrays) model.set(array, stores);
  return model;
}

// Changing.

void ValueGraph::change(Id id, Rank value, double gap) {
  Node& node = nodes_[id];
  if (node.value == value && node.gap == gap) return;
  changes_.push_back({node.value, node.gap, id});
  node.value = value;
  node.gap = gap;
  for (const Id user : node.users) {
    if (!std::exchange(nodes_[user].is_queued, true)) stale_.push(user);
  }
}

void ValueGraph::assign(Id variable, Rank value) { change(variable, value, 1); }

std::size_t ValueGraph::update() {
  std::size_t count = 0;
  for (; !stale_.empty(); ++count) {
    const Id id = stale_.top();
    stale_.pop();
    nodes_[id].is_queued = false;
    const auto [value, gap] = evaluate(nodes_[id]);
    change(id, value, gap);
  }
  return count;
}

void ValueGraph::take_back() {
  for (; !changes_.empty(); changes_.pop_back()) {
    nodes_[changes_.back().node].value = changes_.back().value;
    nodes_[changes_.back().node].gap = changes_.back().gap;
  }
}

// Evaluating.

Mode ValueGraph::mode_of(const Node& node) const {
  const Node& first = nodes_[node.args[0].node];
  return first.type == Type::Mode ? static_cast<Mode>(first.value) : Mode::NearestEven;
}

std::pair<Rank, double> ValueGraph::evaluate(const Node& node) const {
  if (node.type == Type::Bool) {
    const bool is_connective = nodes_[node.args.back().node].type == Type::Bool;
    return is_connective ? evaluate_connective(node) : evaluate_atom(node);
  }
  if (node.op == Op::Ite) return {nodes_[node.args[holds(node.args[0]) ? 1 : 2].node].value, 1};
  if (owner(node.op) == TheoryId::Floats) return {evaluate_float_operator(node), 1};
  return {static_cast<Rank>(evaluate_word(node) & node.mask()), 1};
}

std::pair<Rank, double> ValueGraph::evaluate_connective(const Node& node) const {
  const std::vector<Edge>& args = node.args;
  if (node.op == Op::Or) {
    double to_false = 0;
    double to_true = kUnreachable;
    for (const Edge arg : args) {
      to_false += cost(arg, false);
      to_true = std::min(to_true, cost(arg));
    }
    return {to_true == 0, to_true + to_false};
  }
  if (node.op == Op::Ite) {
    const bool value = holds(args[holds(args[0]) ? 1 : 2]);
    return {value, std::min(cost(args[0]) + cost(args[1], !value), cost(args[0], false) + cost(args[2], !value))};
  }
  if (node.op == Op::Distinct) return {0, kUnreachable};  // of three or more
  return {holds(args[0]) == holds(args[1]), std::min(nodes_[args[0].node].gap, nodes_[args[1].node].gap)};
}

std::pair<Rank, double> ValueGraph::evaluate_atom(const Node& node) const {
  if (node.op == Op::Distinct) {
    std::vector<Rank> values;
    for (const Edge arg : node.args) values.push_back(nodes_[arg.node].value);
    std::ranges::sort(values);
    const auto repeats = values.end() - std::unique(values.begin(), values.end());
    return {repeats == 0, 1 + static_cast<double>(repeats)};
  }
  const Node& left = nodes_[node.args[0].node];
  const Rank a = left.value;
  const Rank b = nodes_[node.args[1].node].value;
  if (left.type != Type::Float) {
    const auto low = std::min<Bits>(a, b);
    const auto high = std::max<Bits>(a, b);
    return {node.op == Op::Equal ? a == b : static_cast<Bits>(a) == low, gap_for(high - low)};
  }
  const Rank nan = left.format.nan<Rank>();
  if ((a == nan) != (b == nan) || (a == nan && node.op != Op::Equal)) return {0, gap_for(left.mask())};
  return {node.op == Op::Equal ? a == b : is_at_most(a, b), gap_for(rank_distance(a, b))};
}

Bits ValueGraph::evaluate_word(const Node& node) const {
  const Node& first = nodes_[node.args[0].node];
  const Node& last = nodes_[node.args.back().node];
  const auto a = static_cast<Bits>(first.value);
  const auto b = static_cast<Bits>(last.value);
  switch (node.op) {
    case Op::Concat: return (a << last.width) | b;
    case Op::Extract: return a >> node.data;
    case Op::Repeat: return a * (node.mask() / first.mask());
    case Op::BvNot: return ~a;
    case Op::BvAnd: return a & b;
    case Op::BvOr: return a | b;
    case Op::BvXor: return a ^ b;
    case Op::BvAdd: return a + b;
    case Op::BvSubtract: return a - b;
    case Op::BvMultiply: return a * b;
    case Op::BvDivide: return b == 0 ? node.mask() : a / b;
    case Op::BvRemainder: return b == 0 ? a : a % b;
    case Op::ShiftLeft: return b < node.width ? a << b : 0;
    case Op::ShiftRight: return b < node.width ? a >> b : 0;
    case Op::ShiftRightSigned: return signed_word(a, node.width) >> std::min<Bits>(b, node.width - 1);
    default: throw std::logic_error("local search cannot evaluate an operator on words");
  }
}

Rank ValueGraph::evaluate_float_operator(const Node& node) const {
  const Node& last = nodes_[node.args.back().node];
  switch (node.op) {
    case Op::Fp: {
      Bits pattern = 0;
      for (const Edge arg : node.args) pattern = (pattern << nodes_[arg.node].width) | nodes_[arg.node].value;
      return rank_of_pattern(node.format, pattern);
    }
    case Op::FpToIeee: return static_cast<Rank>(pattern_of_rank(last.format, last.value));
    case Op::FpFromUnsigned: return to_rank(round_number(node.format, mode_of(node), integer_of_bits(last.value)));
    case Op::FpFromSigned:
      return to_rank(round_number(node.format, mode_of(node), integer_of_rank(signed_word(last.value, last.width))));
    case Op::FpToSigned:
    case Op::FpToUnsigned: {
      const auto whole = integer_of(last.format, mode_of(node), integer_of_rank(last.value));
      const mpz_class negatives = node.op == Op::FpToSigned ? two_to(node.width - 1) : 0;
      const bool fits = whole && *whole + negatives >= 0 && *whole + negatives < two_to(node.width);
      return fits ? static_cast<Rank>(to_rank(*whole) & node.mask()) : 0;
    }
    default: break;
  }
  std::array<Rank, 3> operands{};
  std::size_t count = 0;
  for (const Edge arg : node.args) {
    if (nodes_[arg.node].type == Type::Float) operands[count++] = nodes_[arg.node].value;
  }
  const bool chooses = node.op == Op::FpMin || node.op == Op::FpMax;
  if (chooses && is_zero_rank(operands[0]) && operands[0] == ~operands[1]) return 0;
  return apply_to_ranks({node.op, mode_of(node), last.format, node.format}, std::span(operands).first(count));
}

}  // namespace probant::floats
