#include "solver/theories/arithmetic/difference/difference_solver.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

namespace probant::arithmetic::difference {

namespace {

constexpr Node kIntegerZero = 0;
constexpr Node kRealZero = 1;
constexpr Node kNoNode = UINT32_MAX;

/// Arcs and cells that count as a step of the budget.
constexpr std::uint64_t kWorkPerStep = 4096;
/// A nudge moves by up to this much for each node, so that two seldom arrive at one value.
constexpr Weight kNudgeRange = 8;
/// Once the repairs of one check have cost as much as this many readings of the graph, it adds its edges in batches.
constexpr std::uint64_t kReadingsBeforeBatch = 16;
constexpr std::size_t kMinBatchSize = 64;
constexpr std::uint32_t kMaxMatrixSize = 1024;
/// Old distances that the matrix may keep, of 8 bytes each.
constexpr std::size_t kMaxHistoryLength = std::size_t{1} << 24;
/// The matrix waits for one conflict for every so many cells, so that building it never dominates.
constexpr std::uint64_t kCellsPerConflict = 2048;
/// With more cells than this for each atom, too few of the matrix's updates decide anything.
constexpr std::uint64_t kCellsPerAtom = 96;
/// After every so many backtracks, the matrix must have served `kLemmasPerBacktrack` explanations or cycles for each.
constexpr std::uint64_t kReviewInterval = 512;
constexpr std::uint64_t kLemmasPerBacktrack = 2;

}  // namespace

DifferenceSolver::DifferenceSolver(Constraints& constraints, const Options& options, Budget& budget)
    : constraints_(constraints), budget_(budget), random_(options.seed), neighbours_(constraints) {
  graph_.add_node();
  graph_.add_node();
}

// From atoms to edges.

bool DifferenceSolver::is_difference(Variable variable) const {
  const Sum& sum = constraints_.sum(variable);
  return sum.empty() || (sum.size() == 2 && sum[0].coefficient == 1 && sum[1].coefficient == -1 &&
                         constraints_.is_integral(sum[0].variable) == constraints_.is_integral(sum[1].variable));
}

Node DifferenceSolver::node_of(Variable leaf) {
  if (leaf >= nodes_.size()) nodes_.resize(constraints_.variable_count(), kNoNode);
  Node& node = nodes_[leaf];
  if (node != kNoNode) return node;
  if (free_nodes_.empty()) free_nodes_.push_back(graph_.add_node());
  node = free_nodes_.back();
  free_nodes_.pop_back();
  graph_.place(node, graph_.potential(constraints_.is_integral(leaf) ? kIntegerZero : kRealZero));
  return node;
}

DifferenceSolver::Ends DifferenceSolver::ends_of(Variable variable) {
  const Sum& sum = constraints_.sum(variable);
  if (sum.empty()) return {node_of(variable), constraints_.is_integral(variable) ? kIntegerZero : kRealZero};
  return {node_of(sum[0].variable), node_of(sum[1].variable)};
}

void DifferenceSolver::note_size(Node node, double size, bool integral) {
  largest_.resize(graph_.node_count());
  double& largest = largest_[node][integral ? 1 : 0];
  if (size > largest) totals_[integral ? 1 : 0] += size - std::exchange(largest, size);
}

/// More than the weight of any simple path, which leaves each node once. Rounding is far within the limits' margins.
double DifferenceSolver::longest_path() const {
  return std::max(totals_[1], totals_[0] * static_cast<double>(denominator_) * static_cast<double>(resolution_));
}

bool DifferenceSolver::add_atom(AtomId atom) {
  const Bound& high = constraints_.bound(bound_of(atom, true));
  const Rational& constant = high.value.real;
  if (!is_difference(high.variable) || constant.is_big()) return false;
  const auto [plus, minus] = ends_of(high.variable);
  const double size = std::abs(constant.to_double()) + 1;
  const bool integral = constraints_.is_integral(high.variable);
  for (const Node node : {plus, minus}) note_size(node, size, integral);
  if (!integral) {
    const Weight missing = constant.small_denominator() / word_gcd(constant.small_denominator(), denominator_);
    if (__builtin_mul_overflow(denominator_, missing, &denominator_)) return false;
    resolution_ = std::bit_ceil(graph_.node_count());
  }
  if (longest_path() > static_cast<double>(kMaxPathWeight)) return false;
  edges_.push_back({0, plus, minus, bound_of(atom, false)});
  edges_.push_back({0, minus, plus, bound_of(atom, true)});
  neighbours_.add_atom(atom);
  return true;
}

Weight DifferenceSolver::weight_of(BoundId id) const {
  const Bound& bound = constraints_.bound(id);
  const Rational& constant = bound.value.real;
  const Weight factor = constraints_.is_integral(bound.variable) ? 1 : unit_ / constant.small_denominator();
  const Weight weight = constant.small_numerator() * factor + bound.value.delta.sign();
  return is_upper(id) ? weight : -weight;
}

/// Waits until the weights are needed, as each new atom may change them all.
void DifferenceSolver::weigh_new_atoms() {
  if (weighed_ == edges_.size()) return;
  const bool rescaled = unit_ != denominator_ * resolution_;
  unit_ = denominator_ * resolution_;
  if (rescaled) weighed_ = 0;
  for (; weighed_ < edges_.size(); ++weighed_) edges_[weighed_].weight = weight_of(weighed_);
  is_implied_.resize(edges_.size());
  if (rescaled) graph_.reweigh(edges_);
  if (matrix_ && (rescaled || graph_.node_count() > matrix_->size() || longest_path() > Matrix::kMaxPathWeight)) {
    drop_matrix();
  }
}

// Checking.

bool DifferenceSolver::check(Premises& conflict) {
  weigh_new_atoms();
  const std::vector<Constraints::Change>& trail = constraints_.trail();
  if (read_ == trail.size()) return true;
  runs_.push_back({read_, graph_.edge_count(), implied_.size()});
  const std::uint64_t batch_at = graph_.work() + kReadingsBeforeBatch * (trail.size() + graph_.node_count());
  for (bool batched = false; read_ < trail.size();) {
    if (graph_.work() > batch_at && !std::exchange(batched, true)) {
      read_in_batches();
      continue;
    }
    const BoundId bound = trail[read_++].bound;
    if (!is_needed(bound) || graph_.add(edges_[bound])) continue;
    find_cycle(bound, graph_.edge_count(), conflict);
    ++conflicts_;
    undo_run();
    return false;
  }
  pay();
  return true;
}

bool DifferenceSolver::is_needed(BoundId bound) const {
  if (is_implied_[bound] || (matrix_ && matrix_->implies(edges_[bound]))) return false;
  return constraints_.current(constraints_.bound(bound).variable, is_upper(bound)) == bound;
}

/// A batch that fails is halved, so what is left starts shortly before the first negative cycle.
void DifferenceSolver::read_in_batches() {
  const std::span<const Constraints::Change> trail = constraints_.trail();
  std::vector<Edge> batch;
  for (std::size_t size = trail.size() - read_; size >= kMinBatchSize && read_ < trail.size(); size = (size + 1) / 2) {
    const std::size_t end = std::min(read_ + size, trail.size());
    batch.clear();
    for (const Constraints::Change change : trail.subspan(read_, end - read_)) {
      if (is_needed(change.bound)) batch.push_back(edges_[change.bound]);
    }
    if (graph_.add_all(batch)) read_ = end;
  }
}

void DifferenceSolver::pay() {
  const std::uint64_t work = graph_.work() + dropped_work_ + (matrix_ ? matrix_->work() : 0);
  if (work / kWorkPerStep > paid_) budget_.spend(work / kWorkPerStep - paid_);
  paid_ = work / kWorkPerStep;
}

// Propagation.

void DifferenceSolver::drop_matrix() {
  dropped_work_ += matrix_->work();
  matrix_.reset();
  conflicts_at_drop_ = conflicts_;
}

void DifferenceSolver::consider_matrix() {
  const std::uint64_t nodes = graph_.node_count();
  if (nodes > kMaxMatrixSize || nodes * nodes > kCellsPerAtom * (edges_.size() / 2)) return;
  if (conflicts_ - conflicts_at_drop_ <= patience_ + nodes * nodes / kCellsPerConflict) return;
  if (longest_path() > Matrix::kMaxPathWeight) return;
  matrix_.emplace(graph_, graph_.node_count());
  ++matrices_;
  watched_ = swept_ = 0;
  sweeps_.clear();
  backtracks_ = lemmas_ = 0;
}

void DifferenceSolver::review_matrix() {
  if (lemmas_ < kLemmasPerBacktrack * backtracks_) {
    drop_matrix();
    patience_ = 4 * (patience_ + kReviewInterval);
  }
  backtracks_ = lemmas_ = 0;
}

void DifferenceSolver::propagate_by_matrix() {
  while (matrix_->edge_count() < graph_.edge_count()) {
    matrix_->advance(refuted_);
    if (matrix_->history() <= kMaxHistoryLength) continue;
    patience_ = 4 * (patience_ + kReviewInterval);
    return drop_matrix();
  }
  if (swept_ == edges_.size()) return;
  for (; watched_ < edges_.size(); ++watched_) matrix_->watch(edges_[watched_]);
  sweeps_.push_back({graph_.edge_count(), swept_});
  for (; swept_ < edges_.size(); ++swept_) {
    if (matrix_->refutes(edges_[swept_])) refuted_.push_back({swept_, graph_.edge_count()});
  }
}

void DifferenceSolver::propagate(Consequences& consequences) {
  if (matrix_ && backtracks_ >= kReviewInterval) review_matrix();
  if (!matrix_) consider_matrix();
  if (!matrix_) return neighbours_.propagate(consequences);
  propagate_by_matrix();
  for (const auto [bound, edges] : refuted_) {
    if (!consequences.is_open(bound)) continue;
    consequences.refute(bound, edges);
    if (constraints_.is_equality(atom_of(bound)) || is_implied_[bound ^ 1U]) continue;
    is_implied_[bound ^ 1U] = true;
    implied_.push_back(bound ^ 1U);
  }
  refuted_.clear();
}

void DifferenceSolver::explain(BoundId refuted, std::uint32_t token, Premises& conflict) {
  token == Neighbours::kToken ? neighbours_.explain(refuted, conflict) : find_cycle(refuted, token, conflict);
}

void DifferenceSolver::find_cycle(BoundId closing, std::uint32_t edges, Premises& conflict) {
  ++lemmas_;
  const Edge& edge = edges_[closing];
  conflict.push_back({closing, 1});
  if (matrix_ && matrix_->edge_count() >= edges) {
    const auto distance = [&](Node node) { return matrix_->distance(edge.to, node); };
    return graph_.find_cycle(edge, edges, distance, conflict);
  }
  const auto rise = [&, origin = graph_.potential(edge.to)](Node node) { return graph_.potential(node) - origin; };
  graph_.find_cycle(edge, edges, rise, conflict);
}

// Undoing.

void DifferenceSolver::undo_run() {
  const Run run = runs_.back();
  runs_.pop_back();
  read_ = run.read;
  graph_.truncate(run.edges);
  if (matrix_) matrix_->truncate(run.edges);
  for (; implied_.size() > run.implied; implied_.pop_back()) is_implied_[implied_.back()] = false;
  for (; !sweeps_.empty() && sweeps_.back().edges > run.edges; sweeps_.pop_back()) swept_ = sweeps_.back().first;
}

void DifferenceSolver::backtrack() {
  ++backtracks_;
  neighbours_.backtrack();
  while (read_ > constraints_.trail().size()) undo_run();
}

void DifferenceSolver::truncate(std::uint32_t variables, std::uint32_t atoms) {
  const BoundId bounds = bound_of(atoms, false);
  for (; nodes_.size() > variables; nodes_.pop_back()) {
    if (nodes_.back() != kNoNode) free_nodes_.push_back(nodes_.back());
  }
  if (bounds >= edges_.size()) return;
  neighbours_.truncate(atoms);
  if (matrix_) drop_matrix();
  for (const BoundId bound : implied_) is_implied_[bound] = false;
  implied_.clear();
  for (Run& run : runs_) run.implied = 0;
  edges_.resize(bounds);
  weighed_ = std::min(weighed_, bounds);
}

// The solution.

DeltaRational DifferenceSolver::value(Variable variable) {
  const auto [plus, minus] = ends_of(variable);
  const Weight difference = graph_.potential(plus) - graph_.potential(minus);
  return constraints_.is_integral(variable) ? Rational(difference) : Rational(difference, unit_);
}

bool DifferenceSolver::nudge(Variable variable) {
  const auto [plus, minus] = ends_of(variable);
  const Weight range = kNudgeRange * graph_.node_count();
  return graph_.shift(plus, minus, range, random_) ||
         (!constraints_.is_leaf(variable) && graph_.shift(minus, plus, range, random_));
}

void DifferenceSolver::report(Statistics& statistics) const {
  if (edges_.empty() && conflicts_ == 0) return;
  statistics.add("difference.nodes", graph_.node_count());
  statistics.add("difference.cycles", conflicts_);
  statistics.add("difference.arcs_visited", graph_.work());
  statistics.add("difference.matrices", matrices_);
  statistics.add("difference.distances_changed", dropped_work_ + (matrix_ ? matrix_->work() : 0));
}

}  // namespace probant::arithmetic::difference
