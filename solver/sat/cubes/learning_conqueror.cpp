// CDCL on cubes, with or without theories. A cube is assumed, so all that is learned holds for the next cube too, and
// for every other worker: the best lemmas go to them all, as in ManySAT (Hamadi, Jabbour and Sais). Where a cut does
// not divide the work, that keeps the workers from doing it twice. Every second worker stays in focused mode, so that
// they learn different things.
//
// To cut, it looks ahead on the variables that its conflicts favour, and takes the one whose two values propagate most.
#include <algorithm>

#include "solver/sat/core.hpp"
#include "solver/sat/cubes/conqueror.hpp"

namespace probant::sat::cubes {

namespace {

constexpr Conqueror::Pace kClausalPace{10'000, 300};
constexpr Conqueror::Pace kTheoryPace{4000, 300};  // a step costs more there
constexpr std::uint64_t kStepsBetweenPauses = 32;
constexpr std::uint64_t kStepsBetweenLemmas = 256;
constexpr std::size_t kMaxLemmaLength = 40;
constexpr std::size_t kCutCandidates = 16;

/// Each worker gets the lemmas of all others, so the more they are, the fewer each may send.
std::uint32_t greatest_shared_lbd(std::uint32_t workers) { return workers <= 4 ? 6 : workers <= 16 ? 3 : 2; }

class LearningConqueror final : public Conqueror, private Companion {
 public:
  explicit LearningConqueror(const Fork& fork)
      : fork_(fork), core_(fork.solver.core()), formula_(core_.formula), assumed_(fork.assumptions) {
    core_.companion = this;
  }
  ~LearningConqueror() override { core_.companion = nullptr; }

  [[nodiscard]] Pace pace() const override { return core_.extension != nullptr ? kTheoryPace : kClausalPace; }

  void take_seat(Seat seat) override {
    sharing_ = seat.shares_lemmas;
    greatest_lbd_ = greatest_shared_lbd(seat.count);
    units_sent_ = formula_.assignment.size();
    core_.stays_focused = sharing_ && seat.index % 2 == 1;
  }

  void begin(const Cube& cube) override {
    assumed_ = fork_.assumptions;
    assumed_.insert(assumed_.end(), cube.literals.begin(), cube.literals.end());
    core_.phases.forget_records();
  }

  Result work(const std::function<bool()>& pause) override {
    pause_ = &pause;
    const Result result = fork_.solver.solve(assumed_);
    pause_ = nullptr;
    return result;
  }

  void send_refutation(Link& link) override {
    const std::span<const Lit> failed = fork_.solver.failed_assumptions();
    link.send({Report::Kind::Refuted, {failed.begin(), failed.end()}, {fork_.solver.refutation()}});
  }

  bool cut(Link& link) override {
    if (!formula_.propagate_units()) return false;
    const bool consistent = std::ranges::all_of(assumed_, [&](Lit lit) { return propagates(lit); });
    const Lit branch = consistent ? choose_branch() : Lit();
    formula_.undo(0);
    if (!branch.valid()) return false;
    assumed_.push_back(branch);
    link.send({Report::Kind::Cut, {branch}});
    return true;
  }

  void send_lemmas(Link& link) override {
    if (!sharing_ || core_.budget.steps() < next_lemmas_) return;
    next_lemmas_ = core_.budget.steps() + kStepsBetweenLemmas;
    offer_units();
    if (lemmas_.clauses.empty()) return;
    link.send(lemmas_);
    for (const ClauseId id : lemmas_.clauses) formula_.prover.release(id);
    lemmas_ = {Report::Kind::Learned};
  }

  void take_lemmas(const Order& order) override {
    auto start = order.literals.begin();
    for (const ClauseId id : order.clauses) {
      const auto end = std::find(start, order.literals.end(), Lit());
      const std::span<const Lit> clause(std::exchange(start, end + 1), end);
      // To bring back what simplification has removed would cost more than the lemma is worth.
      const auto is_removed = [&](Lit lit) {
        return formula_.flags(lit.var()).eliminated || formula_.flags(lit.var()).witness;
      };
      if (std::ranges::any_of(clause, is_removed)) continue;
      fork_.solver.add_clause(clause, formula_.prover.resolve(clause, {&id, 1}), ClauseKind::Forgettable);
    }
  }

 private:
  void learned(Premise clause, std::uint32_t lbd) override {
    if (sharing_ && clause.literals.size() > 1 && lbd <= greatest_lbd_) offer(clause);
  }

  bool pause() override {
    if (core_.budget.steps() < next_pause_) return false;
    next_pause_ = core_.budget.steps() + kStepsBetweenPauses;
    return (*pause_)();
  }

  /// It is a copy that waits to be sent, since the solver may drop the clause at any time.
  void offer(Premise clause) {
    const auto is_common = [&](Lit lit) { return lit.var() < fork_.variables; };
    if (clause.literals.size() > kMaxLemmaLength || !std::ranges::all_of(clause.literals, is_common)) return;
    lemmas_.literals.insert(lemmas_.literals.end(), clause.literals.begin(), clause.literals.end());
    lemmas_.literals.emplace_back();
    lemmas_.clauses.push_back(formula_.prover.resolve(clause.literals, {&clause.id, 1}));
  }

  void offer_units() {
    for (; units_sent_ < formula_.assignment.end_of(0); ++units_sent_) {
      const Lit& unit = formula_.assignment.trail()[units_sent_];
      const Reason reason = formula_.assignment.reason(unit.var());
      if (!reason.is(Reason::Kind::Unit)) return;
      offer({{&unit, 1}, reason.data()});
    }
  }

  /// Without the theories. Returns false on a conflict.
  bool propagates(Lit lit) {
    if (formula_.assignment.assigned(lit.var())) return formula_.assignment.is_true(lit);
    formula_.decide(lit);
    return formula_.propagate() == kNoRef;
  }

  /// How many literals it makes true, or 0 if it fails.
  std::uint64_t look(Lit lit) {
    const std::uint32_t level = formula_.assignment.level();
    const std::uint32_t before = formula_.assignment.size();
    const std::uint64_t reach = propagates(lit) ? formula_.assignment.size() - before : 0;
    formula_.undo(level);
    return reach;
  }

  Lit choose_branch() {
    std::vector<Var> open;
    for (Var var = 0; var < fork_.variables; ++var) {
      if (formula_.open(var)) open.push_back(var);
    }
    const auto last = open.begin() + static_cast<std::ptrdiff_t>(std::min(kCutCandidates, open.size()));
    std::partial_sort(open.begin(), last, open.end(), [&](Var one, Var other) {
      return core_.order.before(one, other) || (!core_.order.before(other, one) && one < other);
    });
    Lit best;
    std::uint64_t best_score = 0;
    for (const Var var : std::span(open.begin(), last)) {
      const std::uint64_t score = look({var, false}) * look({var, true});
      if (score <= best_score) continue;
      best_score = score;
      best = core_.phases.saved(var);
    }
    return best;
  }

  const Fork& fork_;
  Core& core_;
  Formula& formula_;
  std::vector<Lit> assumed_;
  const std::function<bool()>* pause_ = nullptr;
  std::uint64_t next_pause_ = 0;

  bool sharing_ = false;
  std::uint32_t greatest_lbd_ = 0;
  std::uint32_t units_sent_ = 0;
  std::uint64_t next_lemmas_ = 0;
  Report lemmas_{Report::Kind::Learned};
};

}  // namespace

std::unique_ptr<Conqueror> make_learning_conqueror(const Fork& fork) {
  return std::make_unique<LearningConqueror>(fork);
}

}  // namespace probant::sat::cubes
