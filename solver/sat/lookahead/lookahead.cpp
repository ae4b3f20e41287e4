#include "solver/sat/lookahead/lookahead.hpp"

namespace probant::sat {

namespace {

constexpr float kBinaryWeight = 5;
constexpr float kBaseWeight = 0.1F;
constexpr float kMaxWeight = 20;
constexpr float kLongFactor = 0.3F;  // for each literal beyond two
constexpr float kTriggerDecay = 0.997F;
constexpr std::uint64_t kWeightRounds = 2;
constexpr std::uint64_t kMinCandidates = 20;
constexpr std::uint64_t kCandidatePercent = 100;  // of the variables, at the root
constexpr std::uint64_t kRefocus = 8;             // implied literals after which the candidates are chosen again

}  // namespace

Lookahead::Lookahead(Formula& formula, Counters& counters)
    : formula_(formula),
      residual_(formula),
      counters_(counters),
      weights_(2 * std::size_t{formula.var_count()}, 1),
      next_weights_(weights_),
      scores_(weights_.size()),
      harmless_(weights_.size()) {}

Result Lookahead::search(Effort effort) {
  while (effort.left()) {
    while (!consistent_ && residual_.level() > cube_levels_) consistent_ = residual_.flip();
    if (!consistent_) {
      if (cube_.empty()) residual_.refute();
      return Result::Unsat;
    }
    Lit branch;
    const Node node = examine(branch);
    if (node == Node::Satisfied) return Result::Sat;
    if (node == Node::Refuted) consistent_ = false;
    if (node != Node::Branch) continue;
    ++counters_.nodes;
    consistent_ = residual_.decide(branch);
  }
  return Result::Unknown;
}

void Lookahead::confine(std::span<const Lit> cube, std::uint32_t depth) {
  while (residual_.level() != 0) residual_.undo();
  cube_.clear();
  cube_levels_ = cube.empty() ? 0 : 1;
  hidden_depth_ = depth - std::min(depth, cube_levels_);
  if (!cube.empty()) residual_.open_level();
  consistent_ = true;
  for (std::size_t next = 0; consistent_ && next < cube.size(); ++next) {
    cube_.push_back(cube[next]);
    consistent_ = residual_.assume(cube[next]);
  }
  cube_end_ = static_cast<std::uint32_t>(residual_.trail().size());
}

Lit Lookahead::cut(const std::function<void(Lit, ClauseId)>& implied) {
  if (residual_.level() == cube_levels_) return {};
  for (const std::uint32_t decision = residual_.end_of(cube_levels_); cube_end_ < decision; ++cube_end_) {
    const Lit lit = residual_.trail()[cube_end_];
    if (!residual_.was_flipped(lit)) continue;
    cube_.push_back(~lit);
    const ClauseId id = residual_.derive_implication(cube_);
    cube_.back() = lit;
    implied(lit, id);
    formula_.prover.release(id);
  }
  ++cube_levels_;
  return cube_.emplace_back(residual_.trail()[cube_end_++]);
}

ClauseId Lookahead::derive_refutation() { return residual_.derive_conflict(cube_); }

Lookahead::Node Lookahead::examine(Lit& branch) {
  if (!residual_.focus()) return Node::Satisfied;
  weigh_literals();
  select_candidates();
  const std::size_t assigned = residual_.trail().size();
  if (!look_at_candidates()) return Node::Refuted;
  branch = best_branch();
  return branch.valid() && residual_.trail().size() - assigned < kRefocus ? Node::Branch : Node::Changed;
}

/// A few rounds towards a fixed point, from the weights of the last node.
void Lookahead::weigh_literals() {
  const Implications& lists = residual_.implications();
  const auto occurs = [&](Lit lit) {
    return !lists.ternaries(lit).empty() || !lists.binaries(lit).empty() || !lists.longs(lit).empty();
  };
  open_.clear();
  for (Var var = 0; var < formula_.var_count(); ++var) {
    if (occurs(Lit(var, false)) || occurs(Lit(var, true))) open_.push_back(var);
  }
  for (std::uint32_t round = 0; round < kWeightRounds; ++round) {
    float sum = 0;
    for (const Var var : open_) {
      for (const Lit lit : {Lit(var, false), Lit(var, true)}) {
        float implied = 0;
        for (const auto& binary : lists.binaries(lit)) implied += weights_[binary.other.code()];
        float weight = kBaseWeight + kBinaryWeight * implied;
        for (const auto& ternary : lists.ternaries(lit))
          weight += weights_[ternary.first.code()] * weights_[ternary.second.code()];
        for (const std::uint32_t clause : lists.longs(lit)) weight += long_clause_weight(clause, ~lit);
        sum += next_weights_[lit.code()] = weight;
      }
    }
    const float scale = 2 * static_cast<float>(open_.size()) / sum;
    for (const Var var : open_) {
      for (const Lit lit : {Lit(var, false), Lit(var, true)}) {
        weights_[lit.code()] = std::min<float>(next_weights_[lit.code()] * scale, kMaxWeight);
      }
    }
    formula_.ticks += 4 * open_.size();
  }
}

/// Of the clause's open literals but `without`, or 0 if it is satisfied.
float Lookahead::long_clause_weight(std::uint32_t clause, Lit without) const {
  float weight = 1 / (kLongFactor * kLongFactor);
  for (const Lit lit : residual_.clause(clause)) {
    if (residual_.value(lit) == Value::True) return 0;
    if (residual_.open(lit) && lit != without) weight *= kLongFactor * std::min(weights_[lit.code()], 2.F);
  }
  return weight;
}

/// Near the root a good choice is worth more looks.
void Lookahead::select_candidates() {
  ranked_.clear();
  for (const Var var : open_)
    ranked_.emplace_back(-weights_[Lit(var, false).code()] * weights_[Lit(var, true).code()], var);
  const std::size_t depth = hidden_depth_ + residual_.level();
  const std::size_t wanted = kMinCandidates + open_.size() * kCandidatePercent / 100 / (depth + 1);
  const auto last = ranked_.begin() + static_cast<std::ptrdiff_t>(std::min(wanted, ranked_.size()));
  std::nth_element(ranked_.begin(), last, ranked_.end());
  std::sort(ranked_.begin(), last);
  candidates_.clear();
  for (auto entry = ranked_.begin(); entry != last; ++entry) {
    const Lit lit(entry->second, false);
    const bool swapped = weights_[lit.code()] < weights_[(~lit).code()];
    candidates_.push_back(lit ^ swapped);
    candidates_.push_back(~lit ^ swapped);
  }
}

/// Goes round until every candidate was looked at since the last implied literal. Returns false on a conflict.
bool Lookahead::look_at_candidates() {
  std::size_t next = 0;
  for (std::size_t quiet = 0; quiet < candidates_.size(); ++quiet) {
    const Lit lit = candidates_[next];
    if (++next == candidates_.size()) next = 0;
    if (!residual_.open(lit)) continue;
    bool implied = false;
    if (!look(lit, implied)) return false;
    if (implied) quiet = 0;
  }
  return true;
}

bool Lookahead::look(Lit lit, bool& implied) {
  ++counters_.looks;
  if (residual_.decide(lit)) {
    const float score = scores_[lit.code()] = measure();
    trigger_ *= kTriggerDecay;
    if (score <= trigger_ || look_twice()) {
      if (score > trigger_) trigger_ = score;
      residual_.undo();
      return true;
    }
  }
  ++counters_.implied;
  implied = true;
  return residual_.flip();
}

/// The search for implied literals, under the last decision. Returns false if they lead to a conflict.
bool Lookahead::look_twice() {
  ++counters_.double_looks;
  ++epoch_;
  std::size_t next = 0;
  const std::size_t count = candidates_.size();
  for (std::size_t quiet = 0; quiet < count; ++quiet) {
    const Lit second = candidates_[next];
    if (++next == count) next = 0;
    if (!residual_.open(second) || harmless_[second.code()] == epoch_) continue;
    if (residual_.decide(second)) {
      for (const Lit implied : residual_.last_level()) harmless_[implied.code()] = epoch_;
      residual_.undo();
      continue;
    }
    if (!residual_.flip()) return false;
    ++epoch_;
    quiet = 0;
  }
  return true;
}

/// The weight of the clauses that the last level has shortened and not satisfied.
float Lookahead::measure() const {
  const Implications& lists = residual_.implications();
  float score = 0;
  for (const Lit lit : residual_.last_level()) {
    for (const auto& ternary : lists.ternaries(lit)) {
      const bool binary =
          (static_cast<int>(residual_.value(ternary.first)) | static_cast<int>(residual_.value(ternary.second))) == 0;
      score += static_cast<float>(binary) * weights_[ternary.first.code()] * weights_[ternary.second.code()];
    }
    for (const std::uint32_t clause : lists.longs(lit)) score += long_clause_weight(clause, Lit());
  }
  return score;
}

/// The side that constrains less comes first: it is the likelier to hold a model.
Lit Lookahead::best_branch() const {
  constexpr float kTieBreak = 1e-3F;
  Lit best;
  float best_score = -1;
  for (const Lit lit : candidates_) {
    if (!residual_.open(lit) || scores_[lit.code()] > scores_[(~lit).code()]) continue;
    const float score = (scores_[lit.code()] + kTieBreak) * (scores_[(~lit).code()] + kTieBreak);
    if (score <= best_score) continue;
    best_score = score;
    best = lit;
  }
  return best;
}

}  // namespace probant::sat
