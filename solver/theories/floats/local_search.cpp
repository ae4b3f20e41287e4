#include "solver/theories/floats/local_search.hpp"

#include <algorithm>

namespace probant::floats {

namespace {

using Type = ValueGraph::Type;

constexpr std::size_t kNodesPerStep = 128;
constexpr std::uint64_t kFirstPatience = 24;  // moves
constexpr std::uint32_t kWalkOneIn = 8;
constexpr std::uint32_t kMaxWanted = 256;  // nodes in one move

/// Within the infinities. NaN counts as infinity.
Rank moved_rank(Format format, Rank rank, Bits step, bool up) {
  const Rank infinity = format.infinity<Rank>();
  rank = std::min(rank, infinity);
  const Bits room = rank_distance(rank, up ? infinity : ~infinity);
  return static_cast<Rank>(up ? rank + std::min(step, room) : rank - std::min(step, room));
}

}  // namespace

bool LocalSearch::run(std::uint64_t steps) {
  const std::uint64_t last_step = budget_.steps() + steps;
  const std::vector<Edge>& roots = graph_.roots();
  for (;;) {
    std::size_t chosen = 0;
    std::uint32_t count = 0;
    for (std::size_t i = 0; i < roots.size(); ++i) {
      if (!graph_.holds(roots[i]) && random_.below(++count) == 0) chosen = i;
    }
    if (count == 0) return true;
    if (!budget_.spend() || budget_.steps() >= last_step) return false;
    idle_moves_ = count < fewest_false_ ? 0 : idle_moves_ + 1;
    fewest_false_ = std::min<std::size_t>(fewest_false_, count);
    // Every second restart is quick, every fourth takes twice as long, and so on.
    if (idle_moves_ > (kFirstPatience + roots.size()) * ((restarts_ + 1) & ~restarts_)) {
      restart();
      continue;
    }

    cost_ = total_cost();
    const Id atom = pick_atom(roots[chosen]);
    pass_down(atom);
    if (settle() || line_search(pick_variable(atom), roots[chosen])) {
      if (graph_.holds(roots[chosen])) continue;
    } else if (random_.below(kWalkOneIn) == 0) {
      pass_down(atom);
      settle(true);
    }
    weights_[chosen] += 1;
  }
}

double LocalSearch::total_cost() const {
  double total = 0;
  for (std::size_t i = 0; i < weights_.size(); ++i) total += weights_[i] * graph_.cost(graph_.roots()[i]);
  return total;
}

/// Keeps the pending changes if they gain, and returns whether it did.
bool LocalSearch::settle(bool even_if_worse) {
  budget_.spend(1 + (graph_.update() + weights_.size() / 4) / kNodesPerStep);
  const double cost = total_cost();
  if (cost >= cost_ && !even_if_worse) {
    graph_.take_back();
    return false;
  }
  graph_.keep();
  cost_ = cost;
  return true;
}

void LocalSearch::restart() {
  ++restarts_;
  fewest_false_ = SIZE_MAX;
  std::ranges::fill(weights_, 1);
  for (const Id variable : graph_.variables()) graph_.assign(variable, random_value(graph_[variable]));
  settle(true);
}

/// Often a constant of the formulas, or a float of moderate size.
Rank LocalSearch::random_value(const Node& variable) {
  if (variable.type == Type::Mode) return random_.below(kModeCount);
  const std::uint32_t choice = random_.below(4);
  if (choice == 0 && variable.type != Type::Bool && !graph_.constants().empty()) {
    const Node& constant = graph_[graph_.constants()[random_.below(graph_.constants().size())]];
    if (constant.type == variable.type && constant.format == variable.format && constant.width == variable.width) {
      return constant.value;
    }
  }
  const Bits bits = random_bits() & variable.mask();
  if (variable.type != Type::Float)
    return static_cast<Rank>(choice == 1 ? bits >> random_.below(variable.width) : bits);
  const Format format = variable.format;
  if (choice == 1) return rank_of_pattern(format, bits);
  const Rank one = format.bias() * format.least_normal<Rank>();
  const Rank magnitude = moved_rank(format, one, bits % (4 * format.least_normal<Bits>()), random_.coin());
  return random_.coin() ? magnitude : ~magnitude;
}

// Choosing what to change.

/// The position of a random argument with a variable below it: an eligible one if there is any. The node has one.
template <typename Predicate>
std::size_t LocalSearch::pick_argument(const Node& node, Predicate is_eligible) {
  std::size_t chosen = 0;
  for (const bool is_strict : {true, false}) {
    std::uint32_t count = 0;
    for (std::size_t i = 0; i < node.args.size(); ++i) {
      const bool counts = !graph_[node.args[i].node].is_fixed && (!is_strict || is_eligible(i));
      if (counts && random_.below(++count) == 0) chosen = i;
    }
    if (count > 0) break;
  }
  return chosen;
}

/// An atom or a Boolean variable whose flip would help to flip the root.
LocalSearch::Id LocalSearch::pick_atom(Edge root) {
  Id id = root.node;
  while (!graph_[id].args.empty() && graph_[graph_[id].args.back().node].type == Type::Bool) {
    const Node& node = graph_[id];
    const auto matters = [&](std::size_t i) {
      if (node.op == Op::Ite) return i != (graph_.holds(node.args[0]) ? 2 : 1);
      return node.op != Op::Or || graph_.holds(node.args[i]) == (node.value != 0);
    };
    id = node.args[pick_argument(node, matters)].node;
  }
  return id;
}

LocalSearch::Id LocalSearch::pick_variable(Id below) {
  while (!graph_[below].args.empty()) {
    const Node& node = graph_[below];
    const auto matters = [&](std::size_t i) { return node.op != Op::Ite || i != (graph_.holds(node.args[0]) ? 2 : 1); };
    below = node.args[pick_argument(node, matters)].node;
  }
  return below;
}

/// Returns whether it gained.
bool LocalSearch::line_search(Id variable, Edge root) {
  const Node& node = graph_[variable];
  graph_.assign(variable, node.type == Type::Bool ? 1 - node.value : random_value(node));
  bool has_gained = settle();
  if (node.type == Type::Bool || node.type == Type::Mode) return has_gained;
  const auto try_step = [&](Bits step, bool up) {
    const Bits word = (up ? node.value + step : node.value - step) & node.mask();
    graph_.assign(variable,
                  node.type == Type::Float ? moved_rank(node.format, node.value, step, up) : static_cast<Rank>(word));
    return settle();
  };
  // Most useful steps are large, and a fine one is worth trying only after a gain.
  const std::uint32_t first = std::max(random_.below(node.width), random_.below(node.width));
  bool up = random_.coin();
  std::uint32_t losses = 0;
  for (Bits step = Bits{1} << first; step > 0 && losses < 6 && !graph_.holds(root) && !budget_.exhausted();) {
    const bool gains = try_step(step, up) || try_step(step, up = !up);
    has_gained = has_gained || gains;
    losses = gains ? 0 : losses + 1;
    step = gains ? std::max(step, 2 * step) : step >> (1 + random_.below(3));
  }
  return has_gained;
}

// Passing a wanted value down.

/// Assigns variables that may flip the atom.
void LocalSearch::pass_down(Id atom) {
  wanted_.assign(1, {atom, 1 - graph_[atom].value});
  for (std::uint32_t count = 0; !wanted_.empty() && count < kMaxWanted; ++count) {
    const auto [id, target] = wanted_.back();
    wanted_.pop_back();
    const Node& node = graph_[id];
    if (node.is_fixed || node.value == target) continue;
    if (node.op == Op::Call) {
      graph_.assign(id, target);
    } else if (node.type == Type::Bool) {
      const Id inner = pick_atom({id});
      inner == id ? want_atom(node) : void(wanted_.emplace_back(inner, 1 - graph_[inner].value));
    } else if (node.op == Op::Ite) {
      const std::size_t taken = graph_.holds(node.args[0]) ? 1 : 2;
      const Id next = node.args[pick_argument(node, [&](std::size_t i) { return i == 0 || i == taken; })].node;
      wanted_.emplace_back(next, next == node.args[0].node ? 1 - graph_[next].value : target);
    } else if (owner(node.op) == TheoryId::Floats) {
      want_float(node, target);
    } else {
      want_word(node, target);
    }
  }
}

void LocalSearch::want_atom(const Node& atom) {
  const std::size_t position = pick_argument(atom, [](std::size_t) { return true; });
  const Id id = atom.args[position].node;
  const Node& side = graph_[id];
  const Rank other = graph_[atom.args[position == 0 ? 1 : 0].node].value;
  const bool holds = atom.value == 0;
  const bool is_unordered = side.type == Type::Float && other == side.format.nan<Rank>();
  Rank target = other;
  if (atom.op == Op::Distinct ? holds : atom.op == Op::Equal ? !holds : is_unordered) {
    target = random_value(side);
  } else if (atom.op == Op::FpLessEqual || atom.op == Op::BvLessEqual) {
    // To the very border, or some way beyond it. Two ranks take a float past both zeros.
    const bool up = holds == (position == 1);
    const Bits margin =
        random_.coin() ? 0 : (random_bits() & side.mask()) >> (side.width / 8 + random_.below(side.width / 4 + 1));
    const Bits step = margin + (holds ? 0 : side.type == Type::Float && is_zero_rank(other) ? 2 : 1);
    target = side.type == Type::Float ? moved_rank(side.format, other, step, up)
                                      : static_cast<Rank>((up ? other + step : other - step) & side.mask());
    if (!holds && side.type == Type::Float && random_.below(16) == 0) target = side.format.nan<Rank>();
  }
  wanted_.emplace_back(id, target);
}

void LocalSearch::want_float(const Node& node, Rank target) {
  if (node.op == Op::Fp) {
    Bits pattern = pattern_of_rank(node.format, target);
    for (auto arg = node.args.rbegin(); arg != node.args.rend(); ++arg) {
      wanted_.emplace_back(arg->node, pattern & graph_[arg->node].mask());
      pattern >>= graph_[arg->node].width;
    }
    return;
  }
  const std::size_t position = pick_argument(node, [&](std::size_t i) { return i > 0 || random_.coin(); });
  const Node& arg = graph_[node.args[position].node];
  const auto apply = [&](Op op, Span<Rank> ranks) {
    return apply_to_ranks({op, Mode::NearestEven, node.format, arg.format}, ranks);
  };
  const auto other = [&] { return graph_[node.args[position == 1 ? 2 : 1].node].value; };
  const auto inverse = [&]() -> Rank {
    if (arg.type == Type::Mode) return random_value(arg);
    switch (node.op) {
      case Op::FpNeg:
      case Op::FpToFp: return apply(node.op, {target});
      case Op::FpAbs: return random_.coin() ? target : apply(Op::FpNeg, {target});
      case Op::FpAdd: return apply(Op::FpAdd, {target, apply(Op::FpNeg, {other()})});
      case Op::FpMultiply:
        if (node.args[1].node == node.args[2].node) return apply(Op::FpSqrt, {target});
        return apply(Op::FpDivide, {target, other()});
      case Op::FpDivide:
        return position == 1 ? apply(Op::FpMultiply, {target, other()}) : apply(Op::FpDivide, {other(), target});
      case Op::FpSqrt: return apply(Op::FpMultiply, {target, target});
      case Op::FpToIeee: return rank_of_pattern(arg.format, target);
      case Op::FpToUnsigned: return to_rank(round_number(arg.format, Mode::NearestEven, integer_of_bits(target)));
      case Op::FpToSigned:
        return to_rank(round_number(arg.format, Mode::NearestEven, integer_of_rank(signed_word(target, node.width))));
      case Op::FpFromSigned:
      case Op::FpFromUnsigned: {
        const auto whole =
            integer_of(node.format, static_cast<Mode>(random_.below(kModeCount)), integer_of_rank(target));
        return whole ? static_cast<Rank>(to_rank(*whole) & arg.mask()) : random_value(arg);
      }
      default: return target;
    }
  };
  const Rank value = inverse();
  // As in 0 / 0: any value may do.
  const bool is_lost = arg.type == Type::Float && value == arg.format.nan<Rank>() && random_.coin();
  wanted_.emplace_back(node.args[position].node, is_lost ? random_value(arg) : value);
}

void LocalSearch::want_word(const Node& node, Bits target) {
  if (node.op == Op::Concat) {
    const Node& low = graph_[node.args[1].node];
    wanted_.emplace_back(node.args[0].node, target >> low.width);
    wanted_.emplace_back(node.args[1].node, target & low.mask());
    return;
  }
  const std::size_t position = pick_argument(node, [](std::size_t) { return true; });
  const Node& arg = graph_[node.args[position].node];
  const auto own = static_cast<Bits>(arg.value);
  const auto other = static_cast<Bits>(graph_[node.args[position == 0 ? node.args.size() - 1 : 0].node].value);
  const auto inverse = [&]() -> Bits {
    switch (node.op) {
      case Op::Extract: return (own & ~(node.mask() << node.data)) | (target << node.data);
      case Op::Repeat: return target;
      case Op::BvNot: return ~target;
      case Op::BvAnd: return target | (own & ~other);
      case Op::BvOr: return target & (own | ~other);
      case Op::BvXor: return target ^ other;
      case Op::BvAdd: return target - other;
      case Op::BvSubtract: return position == 0 ? target + other : other - target;
      default: break;
    }
    if (node.op == Op::BvMultiply && other != 0) return target / other;
    if (position == 1) return random_value(arg);
    if (node.op == Op::BvDivide) return target * other;
    if (node.op == Op::BvRemainder) return own - static_cast<Bits>(node.value) + target;
    if (node.op == Op::BvMultiply || other >= node.width) return random_value(arg);
    return node.op == Op::ShiftLeft ? target >> other : target << other;
  };
  wanted_.emplace_back(node.args[position].node, inverse() & arg.mask());
}

}  // namespace probant::floats
