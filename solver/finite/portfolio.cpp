#include "solver/finite/portfolio.hpp"

#include <algorithm>
#include <utility>

#include "solver/finite/relational.hpp"

namespace probant::finite {

namespace {

constexpr std::uint64_t kTurnWork = 1 << 16;
constexpr double kMaxLiterals = 3e7;
constexpr double kMaxLiteralsIfAsked = 1e9;
// Estimates of set-up, in units of work.
constexpr double kSatStartWork = 30000;
constexpr double kLiteralWork = 12;
constexpr std::uint64_t kCellWork = 16;
constexpr double kPlanWork = 150;    // for each pair of literals in a clause
constexpr double kPlanScanWork = 4;  // and for each triple
// The cell search gets this many times the work of each other method where symmetry is what counts.
constexpr double kWeightWithGroup = 4;
constexpr double kWeightForAll = 16;

bool may_use_sat(const Settings& settings) { return settings.method != Method::Cells; }

template <typename Search>
double work_of(const std::optional<Search>& search) {
  return search ? static_cast<double>(search->work()) : 0;
}

}  // namespace

Question::Question(Theory clauses, const Settings& chosen, Watch limits)
    : theory(std::move(clauses)),
      settings(chosen),
      watch(limits),
      structure(theory, watch),
      relational(may_use_sat(chosen) ? relational_form(theory, structure, chosen, watch) : Theory()) {}

Task::Task(const Question& asked, Sizes chosen)
    : question(asked),
      sizes(std::move(chosen)),
      sat_literals(SatSearch::measure(asked.relational, sizes)),
      uses_cells(asked.settings.method != Method::Sat && Layout::fits(asked.theory, sizes)),
      uses_sat(may_use_sat(asked.settings) && Layout::fits(asked.relational, sizes) &&
               sat_literals <= (asked.settings.method == Method::Sat ? kMaxLiteralsIfAsked : kMaxLiterals)) {}

const Tree& Task::tree() {
  const std::scoped_lock lock(making_);
  if (!tree_) tree_.emplace(question.theory, question.structure, sizes, question.settings, question.watch);
  return *tree_;
}

Portfolio::Portfolio(Task& task, std::uint32_t thread, Pulse pulse, Counters& counters)
    : task_(task), pulse_(std::move(pulse)), counters_(counters), uses_sat_(thread == 0 && task.uses_sat) {
  const Settings& settings = task.question.settings;
  const std::vector<Traits>& traits = task.question.structure.traits;
  uses_rival_ = thread + 1 == settings.jobs && settings.order == CellOrder::Auto && !settings.all &&
                std::ranges::any_of(traits, &Traits::witness);
  if (std::ranges::any_of(traits, &Traits::group)) side_weight_ = kWeightWithGroup;
  if (settings.all) side_weight_ = kWeightForAll;
  for (const Clause& clause : task.question.theory.clauses) {
    const auto length = static_cast<double>(clause.literals.size());
    cells_handicap_ += length * length * (kPlanWork + kPlanScanWork * length);
  }
}

Portfolio::~Portfolio() {
  counters_[Count::Work] += static_cast<std::uint64_t>(work_of(cells_) + work_of(rival_) + work_of(sat_));
}

Portfolio::Lane Portfolio::next_lane() const {
  // With several threads, an equal share for the encoding is a whole one. So a second thread helps whichever method
  // wins.
  const bool is_dedicated = uses_sat_ && side_weight_ == 1 && task_.question.settings.jobs > 1;
  if (!task_.uses_cells || is_dedicated) return Lane::Sat;
  const double sat = sat_ ? work_of(sat_) : kSatStartWork + kLiteralWork * task_.sat_literals;
  if (uses_sat_ && side_weight_ * sat < cells_handicap_ + work_of(cells_)) return Lane::Sat;
  return uses_rival_ && side_weight_ * work_of(rival_) < work_of(cells_) ? Lane::Rival : Lane::Cells;
}

Progress Portfolio::run() {
  lane_ = next_lane();
  if (lane_ == Lane::Cells) return has_tree_ ? run_cells() : prepare_cells();
  return lane_ == Lane::Rival ? run_rival() : run_sat();
}

Tables Portfolio::tables() const {
  return lane_ == Lane::Sat ? sat_->tables() : (lane_ == Lane::Rival ? rival_ : cells_)->tables();
}

void Portfolio::charge(std::uint64_t work) {
  lane_ == Lane::Sat ? sat_->charge(work) : (lane_ == Lane::Rival ? rival_ : cells_)->charge(work);
}

Progress Portfolio::run_sat() {
  const Question& question = task_.question;
  if (!sat_) sat_.emplace(question.relational, question.structure, task_.sizes, question.settings, pulse_, counters_);
  return sat_->run();
}

Progress Portfolio::run_rival() {
  if (!rival_) {
    const Tree& tree = task_.tree();
    rival_agenda_.emplace(tree.layout, tree.structure, tree.settings, CellOrder::Smallest);
    rival_.emplace(tree, *rival_agenda_, pulse_, counters_).enter({});
  }
  return rival_->run(kTurnWork);
}

/// A turn cannot end within one propagation, so the search then waits until it could be expected to fill the tables.
Progress Portfolio::prepare_cells() {
  has_tree_ = true;
  const Tree& tree = task_.tree();
  const bool goes_on = pulse_(static_cast<std::uint64_t>(cells_handicap_) + kCellWork * tree.layout.cell_count());
  cells_handicap_ += tree.plans.cost;
  return goes_on ? Progress::Paused : Progress::Stopped;
}

Progress Portfolio::run_cells() {
  if (!cells_) cells_.emplace(task_.tree(), task_.tree().agenda, pulse_, counters_);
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
