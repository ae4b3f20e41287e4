// The look-ahead engine on cubes. To cut is to give away the other side of the oldest open decision, which is the
// largest part of the tree that is left, and loses no work. Local search takes its turns as in opening.cpp.
#include <optional>

#include "solver/sat/cubes/conqueror.hpp"
#include "solver/sat/opening.hpp"
#include "solver/sat/walk.hpp"

namespace probant::sat::cubes {

namespace {

constexpr Conqueror::Pace kTreePace{300, 0};
constexpr std::uint64_t kWalkSlice = kTurnTicks / 16;
constexpr std::uint64_t kFirstWalk = 3 * kWalkSlice;

class TreeConqueror final : public Conqueror {
 public:
  explicit TreeConqueror(const Fork& fork)
      : solver_(fork.solver), core_(solver_.core()), formula_(core_.formula), tree_(cleaned(formula_), counters_) {
    if (walks_beside_lookahead(core_.options)) walker_.emplace(core_);
  }

  [[nodiscard]] Pace pace() const override { return kTreePace; }
  void take_seat(Seat seat) override { workers_ = seat.count; }
  void begin(const Cube& cube) override { tree_.confine(cube.literals, cube.depth); }

  Result work(const std::function<bool()>& pause) override {
    while (!formula_.refuted()) {
      const Result result = walker_ && owed_to_walk_ >= kWalkSlice ? walk() : examine_node();
      if (result != Result::Unknown) return result;
      if (core_.budget.exhausted() || pause()) return Result::Unknown;
    }
    return Result::Unsat;
  }

  void send_refutation(Link& link) override {
    if (formula_.refuted()) return link.send({Report::Kind::Refuted, {}, {formula_.empty_clause()}});
    const ClauseId id = tree_.derive_refutation();
    link.send({Report::Kind::Refuted, tree_.cube(), {id}});
    formula_.prover.release(id);
  }

  bool cut(Link& link) override {
    const Lit branch = tree_.cut([&](Lit lit, ClauseId id) { link.send({Report::Kind::Implied, {lit}, {id}}); });
    if (branch.valid()) link.send({Report::Kind::Cut, {branch}});
    return branch.valid();
  }

 private:
  static Formula& cleaned(Formula& formula) {
    formula.disconnect();
    formula.clean();
    formula.reconnect();
    return formula;
  }

  Result examine_node() {
    const std::uint64_t before = formula_.ticks;
    const Result result = tree_.search({formula_, core_.budget, 1});
    const std::uint64_t spent = formula_.ticks - before;
    // The share of local search falls with the work of all, so that together they walk as much as one would.
    tree_ticks_ += spent * workers_;
    owed_to_walk_ += spent * walk_ticks(formula_.open_count(), tree_ticks_ / kTurnTicks) / kTurnTicks;
    return result == Result::Sat ? solver_.solve(tree_.model()) : result;
  }

  Result walk() {
    owed_to_walk_ -= kWalkSlice;
    if (!walker_->walk({formula_, core_.budget, kWalkSlice})) return Result::Unknown;
    std::vector<Lit> model;
    for (Var var = 0; var < formula_.var_count(); ++var) {
      if (formula_.open(var)) model.push_back(core_.phases.saved(var));
    }
    return solver_.solve(model);
  }

  Solver& solver_;
  Core& core_;
  Formula& formula_;
  Lookahead::Counters counters_;
  Lookahead tree_;
  std::optional<Walker> walker_;
  std::uint64_t workers_ = 1;
  std::uint64_t tree_ticks_ = 0;
  std::uint64_t owed_to_walk_ = kFirstWalk;
};

}  // namespace

std::unique_ptr<Conqueror> make_tree_conqueror(const Fork& fork) { return std::make_unique<TreeConqueror>(fork); }

}  // namespace probant::sat::cubes
