#include "solver/sat/learner.hpp"

#include <functional>

namespace probant::sat {

namespace {

constexpr std::uint32_t kMaxDepth = 200;  // of the recursion in `implied`
constexpr std::size_t kReasonSideFactor = 10;

}  // namespace

/// Clears the marks of the last analysis, whose variables may have been popped since.
void Learner::prepare() {
  for (const Var var : involved_) marks_[var] = 0;
  for (const Var var : marked_) marks_[var] = 0;
  for (const Var var : units_) marks_[var] = 0;
  involved_.clear();
  marked_.clear();
  units_.clear();
  if (marks_.size() < assignment_.var_count()) marks_.resize(assignment_.var_count());
  if (levels_.size() <= assignment_.level()) levels_.resize(assignment_.level() + 1);
}

void Learner::analyse(Premise conflict) {
  prepare();
  clause_.assign(1, ~resolve_to_uip(conflict.literals));
  shorten();
  if (formula_.prover.on()) log(conflict);
}

Lit Learner::resolve_to_uip(std::span<const Lit> conflict) {
  lower_.clear();
  resolved_.clear();
  const std::uint32_t level = assignment_.level();
  const Lit* next = assignment_.trail().data() + assignment_.size();
  std::uint32_t open = 0;
  for (std::span<const Lit> literals = conflict;;) {
    for (const Lit lit : literals) {
      const Var var = lit.var();
      if (marks_[var] != 0) continue;
      const Assignment::Entry& entry = assignment_.entry(var);
      marks_[var] = kSeen | kImplied;
      if (entry.level == 0) {
        units_.push_back(var);
        continue;
      }
      involved_.push_back(var);
      if (entry.level == level) {
        ++open;
      } else {
        lower_.push_back(entry.position);
      }
    }
    --next;
    while (marks_[next->var()] == 0) --next;
    if (--open == 0) return *next;
    const Var var = next->var();
    const Reason& reason = assignment_.entry(var).reason;
    if (reason.is(Reason::Kind::Clause)) use(formula_.clauses[reason.data()]);
    literals = formula_.reasons.antecedents(var);
    resolved_.push_back(var);
  }
}

void Learner::use(Clause& clause) {
  if (!clause.redundant) return;
  if (clause.lbd > kCoreLbd) {
    if (levels_.size() <= assignment_.level()) levels_.resize(assignment_.level() + 1);
    ++stamp_;
    std::uint32_t levels = 0;
    for (const Lit lit : clause) {
      const std::uint32_t level = assignment_.level(lit.var());
      if (level > assumed_levels_ && std::exchange(levels_[level].stamp, stamp_) != stamp_ && ++levels > clause.lbd) {
        break;
      }
    }
    if (levels != 0 && levels <= clause.lbd) clause.lbd = static_cast<std::uint8_t>(levels - 1);
  }
  clause.life = clause.lbd <= kMiddleLbd ? 2 : 1;
}

void Learner::shorten() {
  const std::span<const Lit> trail = assignment_.trail();
  const auto level_at = [&](std::uint32_t position) { return assignment_.level(trail[position].var()); };
  std::sort(lower_.begin(), lower_.end(), std::greater());
  for (const std::uint32_t position : lower_) levels_[level_at(position)].earliest = position;

  lbd_ = 0;
  for (auto first = lower_.begin(); first != lower_.end();) {
    const std::uint32_t level = level_at(*first);
    const auto last = std::find(first, lower_.end(), levels_[level].earliest) + 1;
    const std::span<const std::uint32_t> block(first, last);
    first = last;
    if (level > assumed_levels_) ++lbd_;
    const Lit uip = shrink_ && block.size() > 1 ? shrink_block(block) : Lit();
    if (uip.valid()) {
      clause_.push_back(~uip);
      continue;
    }
    for (const std::uint32_t position : block) {
      const Lit lit = trail[position];
      if (position == block.back() || !antecedents_implied(lit.var(), 0)) clause_.push_back(~lit);
    }
  }
  for (const std::uint32_t position : lower_) levels_[level_at(position)].earliest = UINT32_MAX;
}

/// The one literal of the block's level that implies all of the block, or none.
Lit Learner::shrink_block(std::span<const std::uint32_t> block) {
  const std::span<const Lit> trail = assignment_.trail();
  const std::uint32_t level = assignment_.level(trail[block.front()].var());
  std::uint32_t open = 0;
  block_.clear();
  for (const std::uint32_t position : block) add_to_block(trail[position].var(), level, open);
  Lit uip;
  for (std::uint32_t position = block.front();; --position) {
    const Var var = trail[position].var();
    if ((marks_[var] & kInBlock) == 0) continue;
    if (--open == 0) {
      uip = trail[position];
      break;
    }
    const std::span<const Lit> antecedents = formula_.reasons.antecedents(var);
    const auto fits = [&](Lit lit) { return add_to_block(lit.var(), level, open); };
    if (!std::all_of(antecedents.begin(), antecedents.end(), fits)) break;
  }
  for (const Var var : block_) marks_[var] &= ~kInBlock;
  return uip;
}

bool Learner::add_to_block(Var var, std::uint32_t level, std::uint32_t& open) {
  if (assignment_.level(var) != level) return implied(var, 1);
  if ((marks_[var] & kInBlock) != 0) return true;
  marks_[var] |= kInBlock;
  block_.push_back(var);
  ++open;
  return true;
}

bool Learner::implied(Var var, std::uint32_t depth) {
  if ((marks_[var] & (kImplied | kNeeded)) != 0) return (marks_[var] & kImplied) != 0;
  const Assignment::Entry& entry = assignment_.entry(var);
  if (entry.level == 0) return true;
  // Any chain of reasons leads to the level's decision, unless a literal of the clause stands in between.
  if (entry.position < levels_[entry.level].earliest || depth > kMaxDepth) return false;
  const bool result = antecedents_implied(var, depth);
  mark(var, result ? kImplied : kNeeded);
  return result;
}

bool Learner::antecedents_implied(Var var, std::uint32_t depth) {
  for (const Lit lit : formula_.reasons.antecedents(var)) {
    if (!implied(lit.var(), depth + 1)) return false;
  }
  return true;
}

void Learner::mark(Var var, Mark mark) {
  marks_[var] |= mark;
  marked_.push_back(var);
}

void Learner::log(Premise conflict) {
  Prover& prover = formula_.prover;
  prover.begin(clause_);
  for (const Var var : units_) prover.justify(var);
  for (const std::uint32_t position : lower_) prover.justify(assignment_.trail()[position].var());
  for (auto var = resolved_.rbegin(); var != resolved_.rend(); ++var) prover.cite(formula_.reasons.id(*var));
  prover.cite(conflict.id);
  id_ = prover.finish(clause_);
}

void Learner::involve_reasons() {
  const std::size_t before = involved_.size();
  for (const Lit lit : clause_) {
    if (!assignment_.entry(lit.var()).reason.in_arena()) continue;
    for (const Lit antecedent : formula_.reasons.antecedents(lit.var())) {
      const Var var = antecedent.var();
      if ((marks_[var] & kSeen) != 0 || assignment_.level(var) == 0) continue;
      marks_[var] |= kSeen;
      involved_.push_back(var);
    }
    if (involved_.size() > kReasonSideFactor * before) {
      marked_.insert(marked_.end(), involved_.begin() + static_cast<std::ptrdiff_t>(before), involved_.end());
      return involved_.resize(before);
    }
  }
}

}  // namespace probant::sat
