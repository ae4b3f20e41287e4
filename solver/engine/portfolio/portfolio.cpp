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

constexpr std::uint64_t kFirstTurn = Scheduler::kFirstTurn;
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

bool searches_reals(const TermTable& /*terms*/, const Options& options, Terms /*formulas*/) {
  return options.product_coverings != 0 || options.product_jumps != 0;
}

std::uint64_t equal_share(std::uint64_t turn) { return turn; }
/// Local search succeeds soon or not at all.
std::uint64_t falling_share(std::uint64_t turn) { return std::min(turn, 200000 + turn / 8); }
/// A covering is quick on few variables, and seldom ends on many.
std::uint64_t early_share(std::uint64_t turn) { return std::min(turn, 2000 + turn / 6); }
/// Circuits in smaller formats are worth building only once the cheap methods have failed.
std::uint64_t late_share(std::uint64_t turn) { return turn < 20000 ? 0 : turn / 5; }

/// On words, circuits are the method that most often succeeds.
std::uint64_t side_share(std::uint64_t turn) { return std::min(turn / 2, 5000 + turn / 32); }

/// Where matching has nothing to match.
std::uint64_t main_share(std::uint64_t turn) { return 8 * turn; }
/// Most goals with functions are true, and their proofs should not wait.
std::uint64_t small_share(std::uint64_t turn) { return turn / 4; }

// Model-based instantiation is one of these two.
constexpr Member kOnPureFormulas{Kind::Quantified, nullptr, mbqi::InstanceSearch::make, main_share, true};
constexpr Member kOnFunctions{Kind::Quantified, nullptr, mbqi::InstanceSearch::make, small_share, false, true};

// Lazy instantiation suits large signatures with small models, and going through all cells suits algebras. Local search
// often finds a model before the engine would have built its circuits.
constexpr Member kMembers[] = {
    {Kind::Quantified, FiniteModels::applies, FiniteModels::make, equal_share},
    {Kind::Quantified, FiniteModels::applies, make_cell_search, equal_share},
    {Kind::Floats, is_on<&Options::float_local_search>, make_value_search, falling_share, true},
    {Kind::Floats, is_on<&Options::float_approximation>, make_narrow_search, late_share},
    {Kind::Words, is_on<&Options::word_unconstrained>, make_unconstrained_search, equal_share},
    {Kind::Words, is_on<&Options::word_local_search>, make_value_search, side_share},
    {Kind::Words, is_on<&Options::word_integers>, make_integer_search, side_share},
    {Kind::Words, is_on<&Options::word_narrowing>, make_short_word_search, side_share},
    {Kind::Products, searches_reals, make_real_search, early_share, false, true},
    {Kind::Products, is_on<&Options::product_digits>, make_digit_search, equal_share, false, true},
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
  Contest(const SearchTask& task, Statistics& statistics, LoggedSearch* own, std::vector<Term> formulas, Kind kind)
      : task_(task),
        statistics_(statistics),
        budget_(task.budget),
        own_(own),
        formulas_(std::move(formulas)),
        has_had_turn_(kind == Kind::Words || kind == Kind::Products) {
    const Options& options = task.options;
    if (own != nullptr) own->add_instances(task.instances);
    if (kind == Kind::Quantified && own != nullptr && options.patterns_only != 0) return;
    if (kind == Kind::Quantified && options.model_based != 0)
      players_.push_back({mbqi::InstanceSearch::is_pure(task.terms, formulas_) ? &kOnPureFormulas : &kOnFunctions});
    for (const Member& member : kMembers) {
      if (member.kind == kind && !task_.only_refutes && member.may_apply(task.terms, options, formulas_))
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
      const bool sits_out =
          turn == kFirstTurn && task_.instances.empty() && (has_had_turn_ || std::ranges::any_of(players_, goes_first));
      if (is_own_running_ && !sits_out) {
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
  template <typename Predicate>
  void dismiss(Predicate is_done) {
    for (const Player& player : players_) {
      if (is_done(player) && player.search) player.search->report(statistics_);
    }
    std::erase_if(players_, is_done);
  }

  std::optional<Finding> let_others_search(std::uint64_t turn) {
    for (Player& player : players_) {
      const std::uint64_t share = player.member->share(turn);
      if (share == 0) continue;
      if (!player.search) player.search = player.member->make(task_, formulas_);
      const Outcome outcome = take_turn(player, budget_, share);
      player.is_running = outcome == Outcome::Paused && !(player.member->may_not_end && !is_own_running_ &&
                                                          budget_.steps() > last_own_step_ + kStepsAlone);
      if (outcome == Outcome::Sat && task_.only_refutes) return Finding();
      if (outcome == Outcome::Sat) {
        Model model = player.search->model();
        const bool is_model = satisfies(model, formulas_);
        statistics_.add("portfolio.false-models", is_model ? 0 : 1);
        if (is_model) return Finding{sat::Result::Sat, std::move(model)};
      }
      if (outcome != Outcome::Unsat) continue;
      const bool has_helped = own_ != nullptr && player.search->help(*own_);
      is_own_running_ = is_own_running_ || has_helped;
      // A mere word that there is no model stops only the searches that could not help either.
      dismiss([&](const Player& other) { return has_helped || other.member->make != mbqi::InstanceSearch::make; });
      return std::nullopt;
    }
    dismiss([](const Player& player) { return !player.is_running; });
    return std::nullopt;
  }

  const SearchTask& task_;
  Statistics& statistics_;
  Budget& budget_;
  LoggedSearch* own_;
  std::vector<Term> formulas_;
  bool has_had_turn_;
  std::vector<Player> players_;
  bool is_own_running_ = false;
  std::uint64_t last_own_step_ = 0;
};

}  // namespace

Finding Portfolio::run(LoggedSearch* own, std::vector<Term> formulas, Kind kind) {
  return Contest(task_, statistics_, own, std::move(formulas), kind).run();
}

}  // namespace probant
