#include "solver/finite/portfolio.hpp"

#include <algorithm>
#include <utility>

#include "solver/finite/relational.hpp"

namespace probant::finite {

namespace {

constexpr std::uint64_t kTurnWork = 1 << 16;
constexpr double kMostLiterals = 3e7;
constexpr double kMostLiteralsIfAsked = 1e9;
// Estimates of set-up, in units of work.
constexpr double kSatStartWork = 30000;
constexpr double kLiteralWork = 12;
constexpr double kPlanWork = 150;  // for each pair of literals in a clause
/// Where symmetry is what counts, as with a group, a unit of work on the SAT encoding is charged this many times.
constexpr double kSymmetricSatWeight = 4;

bool may_use_sat(const Settings& settings) {
  return settings.method == Method::Sat || (settings.method == Method::Auto && !settings.all);
}

}  // namespace

Question::Question(Theory clauses, const Settings& chosen)
    : theory(std::move(clauses)),
      settings(chosen),
      structure(theory),
      relational(may_use_sat(chosen) ? relational_form(theory, structure, chosen) : Theory()) {}

Task::Task(const Question& asked, Sizes chosen)
    : question(asked),
      sizes(std::move(chosen)),
      sat_literals(SatSearch::measure(asked.relational, sizes)),
      uses_cells(asked.settings.method != Method::Sat && Layout::fits(asked.theory, sizes)),
      uses_sat(may_use_sat(asked.settings) && Layout::fits(asked.relational, sizes) &&
               sat_literals <= (asked.settings.method == Method::Sat ? kMostLiteralsIfAsked : kMostLiterals)) {}

const Tree& Task::tree() {
  std::call_once(made_, [&] { tree_.emplace(question.theory, question.structure, sizes, question.settings); });
  return *tree_;
}

Portfolio::Portfolio(Task& task, bool is_leader, Pulse pulse, Counters& counters)
    : task_(task), uses_sat_(is_leader && task.uses_sat), pulse_(std::move(pulse)), counters_(counters) {
  for (const Clause& clause : task.question.theory.clauses) {
    cells_handicap_ += kPlanWork * static_cast<double>(clause.literals.size() * clause.literals.size());
  }
  if (std::ranges::any_of(task.question.structure.traits, &Traits::group)) sat_weight_ = kSymmetricSatWeight;
}

Portfolio::~Portfolio() { counters_[Count::Work] += (cells_ ? cells_->work() : 0) + (sat_ ? sat_->work() : 0); }

bool Portfolio::is_turn_of_sat() const {
  if (!uses_sat_ || !task_.uses_cells) return uses_sat_;
  const double sat = sat_ ? static_cast<double>(sat_->work()) : kSatStartWork + kLiteralWork * task_.sat_literals;
  return sat_weight_ * sat < cells_handicap_ + (cells_ ? static_cast<double>(cells_->work()) : 0);
}

Progress Portfolio::run() {
  sat_was_last_ = is_turn_of_sat();
  if (!sat_was_last_) return run_cells();
  const Question& question = task_.question;
  if (!sat_) sat_.emplace(question.relational, question.structure, task_.sizes, question.settings, pulse_, counters_);
  return sat_->run();
}

Progress Portfolio::run_cells() {
  // A turn cannot end within one propagation, so the search waits until it can be expected to fill the tables once.
  if (!std::exchange(has_tree_, true)) {
    const bool goes_on =
        pulse_(static_cast<std::uint64_t>(cells_handicap_) + 16 * std::uint64_t{task_.tree().layout.cell_count()});
    cells_handicap_ += task_.tree().plans.cost;
    return goes_on ? Progress::Paused : Progress::Stopped;
  }
  if (!cells_) cells_.emplace(task_.tree(), pulse_, counters_);
  if (!has_branch_) {
    const std::optional<Branch> branch = task_.team.take();
    if (!branch) {
      cells_handicap_ += kTurnWork;
      return task_.team.is_done() ? Progress::Exhausted : pulse_(kTurnWork) ? Progress::Paused : Progress::Stopped;
    }
    has_branch_ = true;
    cells_->enter(*branch);
  }
  if (task_.team.wants_branch()) {
    if (Branch branch = cells_->split(); !branch.empty()) task_.team.give(std::move(branch));
  }
  const Progress progress = cells_->run(kTurnWork);
  if (progress != Progress::Exhausted) return progress;
  has_branch_ = false;
  task_.team.finish();
  return Progress::Paused;
}

}  // namespace probant::finite
