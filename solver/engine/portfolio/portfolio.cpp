#include "solver/engine/portfolio/portfolio.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include "solver/engine/portfolio/finite_models.hpp"
#include "solver/engine/portfolio/mbqi/search.hpp"

namespace probant {

namespace {

using Finding = Scheduler::Finding;
using Kind = Scheduler::Kind;
using Outcome = Search::Outcome;
using Purpose = Portfolio::Purpose;

constexpr std::uint64_t kFirstTurn = 3000;  // steps
// How long a search that may never end goes on once the engine has given up.
constexpr std::uint64_t kStepsAlone = 1 << 18;

struct Member {
  Kind kind;
  /// Cheap. If it holds, `make` may still return null.
  bool (*may_apply)(const TermTable& terms, const Options& options, Terms formulas);
  MakeSearch* make;
  /// Its turn, given that of the engine; 0 to sit it out.
  std::uint64_t (*share)(std::uint64_t turn);
  /// Whether the engine sits out the first turn.
  bool goes_first = false;
  bool may_not_end = false;
};

template <std::int32_t Options::*kOption>
bool is_on(const TermTable& /*terms*/, const Options& options, Terms /*formulas*/) {
  return options.*kOption != 0;
}

std::uint64_t equal_share(std::uint64_t turn) { return turn; }
/// Local search succeeds soon or not at all.
std::uint64_t falling_share(std::uint64_t turn) { return std::min(turn, 200000 + turn / 8); }
/// Circuits in smaller formats are worth building only once the cheap methods have failed.
std::uint64_t late_share(std::uint64_t turn) { return turn < 20000 ? 0 : turn / 5; }

/// Where matching has nothing to match.
std::uint64_t main_share(std::uint64_t turn) { return 8 * turn; }
/// Most goals with functions are true, and their proofs should not wait.
std::uint64_t small_share(std::uint64_t turn) { return turn / 4; }

// Model-based instantiation, which `Contest` makes itself.
constexpr Member kOnPureFormulas{Kind::Quantified, nullptr, nullptr, main_share, true};
constexpr Member kOnFunctions{Kind::Quantified, nullptr, nullptr, small_share, false, true};

// Lazy instantiation suits large signatures with small models, and going through all cells suits algebras. Local search
// often finds a model before the engine would have built its circuits.
constexpr Member kMembers[] = {
    {Kind::Quantified, FiniteModels::applies, FiniteModels::make, equal_share},
    {Kind::Quantified, FiniteModels::applies, make_cell_search, equal_share},
    {Kind::Ground, is_on<&Options::float_local_search>, make_value_search, falling_share, true},
    {Kind::Ground, is_on<&Options::float_approximation>, make_narrow_search, late_share},
};

bool satisfies(Model& model, Terms formulas) {
  try {
    return std::ranges::all_of(formulas, [&](Term formula) { return model.evaluate(formula) == kTrue; });
  } catch (const NotEvaluable&) {
    return false;
  }
}

struct Player {
  const Member* member;
  std::unique_ptr<ModelSearch> search{};
  std::int64_t credit = 0;  // steps
  bool is_running = true;
};

Outcome take_turn(Player& player, const Budget& budget, std::uint64_t steps) {
  if (!player.search) return Outcome::GaveUp;
  player.credit += static_cast<std::int64_t>(steps);
  if (player.credit <= 0 || budget.exhausted()) return Outcome::Paused;
  const std::uint64_t before = budget.steps();
  const Outcome outcome = player.search->resume(static_cast<std::uint64_t>(player.credit));
  player.credit -= static_cast<std::int64_t>(budget.steps() - before);
  return outcome;
}

class Contest {
 public:
  Contest(const Portfolio::Task& task, Statistics& statistics, LoggedSearch* own, std::vector<Term> formulas, Kind kind)
      : task_(task), statistics_(statistics), budget_(task.budget), own_(own), formulas_(std::move(formulas)) {
    const Options& options = task.options;
    if (own != nullptr) own->add_instances(task.instances);
    if (kind == Kind::Quantified && own != nullptr && options.patterns_only != 0) return;
    if (kind == Kind::Quantified && options.model_based != 0)
      players_.push_back({mbqi::InstanceSearch::is_pure(task.terms, formulas_) ? &kOnPureFormulas : &kOnFunctions});
    for (const Member& member : kMembers) {
      if (member.kind == kind && !only_refutes() && member.may_apply(task.terms, options, formulas_))
        players_.push_back({&member});
    }
  }
  Contest(const Contest&) = delete;
  Contest& operator=(const Contest&) = delete;
  ~Contest() {
    dismiss([](const Player&) { return true; });
  }

  Finding run() {
    is_own_running_ = own_ != nullptr;
    for (std::uint64_t turn = kFirstTurn; !budget_.exhausted() && (is_own_running_ || !players_.empty());
         turn += turn / 2) {
      const auto goes_first = [](const Player& player) { return player.member->goes_first; };
      if (is_own_running_ &&
          (turn > kFirstTurn || !task_.instances.empty() || std::ranges::none_of(players_, goes_first))) {
        const Outcome outcome = own_->resume(players_.empty() ? Search::kUnlimited : turn);
        if (outcome == Outcome::Sat) return {sat::Result::Sat};
        if (outcome == Outcome::Unsat) return {sat::Result::Unsat};
        is_own_running_ = outcome == Outcome::Paused;
        last_own_step_ = budget_.steps();
        if (budget_.exhausted()) break;
      }
      if (std::optional<Finding> finding = let_others_search(turn)) return std::move(*finding);
    }
    return {};
  }

 private:
  [[nodiscard]] bool only_refutes() const { return task_.purpose == Purpose::Refutation; }

  template <typename Predicate>
  void dismiss(Predicate is_done) {
    for (const Player& player : players_) {
      if (is_done(player) && player.search) player.search->report(statistics_);
    }
    std::erase_if(players_, is_done);
  }

  std::unique_ptr<ModelSearch> make(const Member& member) {
    TermTable& terms = task_.terms;
    if (member.make != nullptr) return member.make(terms, task_.options, budget_, formulas_);
    if (!mbqi::InstanceSearch::applies(terms, formulas_, only_refutes())) return nullptr;
    const auto certification = only_refutes()                           ? mbqi::Certification::None
                               : task_.purpose == Purpose::LoggedAnswer ? mbqi::Certification::Logged
                                                                        : mbqi::Certification::Unlogged;
    return std::make_unique<mbqi::InstanceSearch>(terms, task_.options, budget_, formulas_, certification);
  }

  std::optional<Finding> let_others_search(std::uint64_t turn) {
    for (Player& player : players_) {
      const std::uint64_t share = player.member->share(turn);
      if (share == 0) continue;
      if (!player.search) player.search = make(*player.member);
      const Outcome outcome = take_turn(player, budget_, share);
      player.is_running = outcome == Outcome::Paused && !(player.member->may_not_end && !is_own_running_ &&
                                                          budget_.steps() > last_own_step_ + kStepsAlone);
      if (outcome == Outcome::Sat && only_refutes()) return Finding();
      if (outcome == Outcome::Sat) {
        Model model = player.search->model();
        if (satisfies(model, formulas_)) return Finding{sat::Result::Sat, std::move(model)};
      }
      if (outcome != Outcome::Unsat) continue;
      if (own_ != nullptr && player.member->make == nullptr) {
        own_->add_instances(player.search->instances());
        is_own_running_ = true;
      }
      // Another search's word that there is no model does not give the engine what it lacks.
      const bool has_helped = player.member->make == nullptr;
      dismiss([&](const Player& other) { return has_helped || other.member->make != nullptr; });
      return std::nullopt;
    }
    dismiss([](const Player& player) { return !player.is_running; });
    return std::nullopt;
  }

  const Portfolio::Task& task_;
  Statistics& statistics_;
  Budget& budget_;
  LoggedSearch* own_;
  std::vector<Term> formulas_;
  std::vector<Player> players_;
  bool is_own_running_ = false;
  std::uint64_t last_own_step_ = 0;
};

}  // namespace

Finding Portfolio::run(LoggedSearch* own, std::vector<Term> formulas, Kind kind) {
  return Contest(task_, statistics_, own, std::move(formulas), kind).run();
}

}  // namespace probant
