// The theory of integers and reals. docs/arithmetic.md describes its parts.
//
// The theory's front: it turns literals into bounds, does all that concerns one variable, and leaves the rest to a
// linear solver. The final check then goes on to integers, disequalities and products, in that order.
#include <algorithm>

#include "solver/theories/arithmetic/difference/difference_solver.hpp"
#include "solver/theories/arithmetic/encoder.hpp"
#include "solver/theories/arithmetic/integers/integer_search.hpp"
#include "solver/theories/arithmetic/ite_ranges.hpp"
#include "solver/theories/arithmetic/nonlinear/linearization.hpp"
#include "solver/theories/arithmetic/simplex/simplex.hpp"
#include "solver/theories/arithmetic/valuation.hpp"
#include "solver/theories/arithmetic/weakener.hpp"
#include "solver/theories/theory.hpp"

namespace probant::arithmetic {

namespace {

using sat::FinalCheck;
using sat::Value;

/// Conflicts after which a search with the simplex counts as hard.
constexpr std::uint64_t kPatience = 200;

class Arithmetic final : public Theory, private Consequences {
 public:
  explicit Arithmetic(Context& context) : context_(context) {}

  void add_atom(Term atom, Lit lit) override { encoder_.add_atom(atom, lit); }
  void add_shared(Term term) override { valuation_.add_shared(term); }
  void assign(Lit lit) override;
  void propagate() override;
  void explain(Lit implied, std::uint32_t token, sat::Lemma& lemma) override;
  FinalCheck final_check() override;
  Lit choose_phase(Lit proposed) override;
  void restarted() override;
  void open_level() override;
  void close_levels(std::uint32_t count) override;
  void push() override;
  void pop() override;
  Term value(Term shared) override;
  void add_to_model(Model& model) override;
  void report(Statistics& statistics) const override;
  [[nodiscard]] bool is_nonlinear() const override { return !encoder_.products().empty(); }

 private:
  /// Why a literal was implied: a solver's token, or else a bound on the same variable.
  struct Refutation {
    BoundId refuted;
    std::uint32_t reason;
    LinearSolver* solver;
  };

  struct Level {
    std::size_t bounds;
    std::size_t refutations;
    std::size_t disequalities;
    std::size_t latecomers;
  };

  [[nodiscard]] bool is_open(BoundId bound) const override { return truth(bound) == Value::Unassigned; }
  void refute(BoundId bound, std::uint32_t token) override { imply({bound, token, solver_}); }
  [[nodiscard]] Value truth(BoundId bound) const { return context_.sat.value(constraints_.bound(bound).literal); }
  [[nodiscard]] bool is_hard() const { return solver_ == &simplex_ && conflicts_ >= conflicts_at_pop_ + kPatience; }
  void imply(const Refutation& refutation);
  void assign(AtomId atom, Lit lit);
  void admit_atoms();
  void catch_up(AtomId atom);
  void follow(Constraints::Change change);
  void touch(AtomId equality);
  void set_conflict();
  bool split_disequalities();
  void settle();

  Context& context_;
  Constraints constraints_;
  Lemmas lemmas_{context_, constraints_};
  Encoder encoder_{context_, constraints_, lemmas_};
  Valuation valuation_{context_, constraints_, encoder_};
  Weakener weakener_{constraints_};
  Simplex simplex_{constraints_, context_.options, context_.budget};
  IntegerSearch integers_{context_, constraints_, encoder_, lemmas_, simplex_};
  Linearization nonlinear_{context_, constraints_, encoder_};
  difference::DifferenceSolver difference_{constraints_, context_.options, context_.budget};
  LinearSolver* solver_ = context_.options.difference_logic != 0 ? static_cast<LinearSolver*>(&difference_) : &simplex_;

  AtomId admitted_ = 0;       // the atoms that the solver has taken
  AtomId eagerly_split_ = 0;  // the atoms that `restarted` has seen
  std::size_t followed_ = 0;  // of the trail of bounds
  std::vector<Refutation> refutations_;
  std::vector<AtomId> disequalities_;
  std::vector<AtomId> touched_;  // equalities whose value a bound has reached
  // An atom may arrive after its literal has a value. That value can outlast the level at which the atom caught up.
  std::vector<AtomId> latecomers_;
  std::vector<AtomId> behind_;
  std::vector<Level> levels_;
  Premises conflict_;  // not yet reported
  Premises premises_;  // scratch
  sat::Lemma lemma_;   // scratch
  bool settled_ = false;
  std::uint64_t conflicts_ = 0;
  std::uint64_t conflicts_at_pop_ = 0;
  std::uint64_t row_implications_ = 0;
  std::uint64_t splits_ = 0;
  std::uint64_t ranged_ites_ = 0;
};

// Literals and bounds.

void Arithmetic::assign(Lit lit) {
  for (AtomId atom = encoder_.first_atom(lit.var()); atom != kNoAtom; atom = encoder_.next_atom(atom)) {
    assign(atom, lit);
  }
}

void Arithmetic::assign(AtomId atom, Lit lit) {
  if (!conflict_.empty()) return;
  for (const bool upper : {false, true}) {
    const BoundId bound = bound_of(atom, upper);
    if (constraints_.bound(bound).literal != lit) continue;
    if (const BoundId opposite = constraints_.contradiction(bound); opposite != kNoBound) {
      conflict_ = {{bound, 1}, {opposite, 1}};
      return;
    }
    constraints_.tighten(bound);
  }
  if (!encoder_.needs_split(atom)) return;
  const Bound& point = constraints_.bound(bound_of(atom, true));
  if (point.literal == lit) return;
  const BoundId lower = constraints_.lower(point.variable);
  const BoundId upper = constraints_.upper(point.variable);
  if (constraints_.violates(point.value, lower) || constraints_.violates(point.value, upper)) return;
  disequalities_.push_back(atom);
  const auto reaches = [&](BoundId bound) { return bound != kNoBound && constraints_.value(bound) == point.value; };
  if (reaches(lower) || reaches(upper)) touch(atom);
}

void Arithmetic::admit_atoms() {
  for (; admitted_ < constraints_.atom_count(); ++admitted_) {
    // The simplex takes any atom, and reads the trail from the start.
    if (!solver_->add_atom(admitted_)) solver_ = &simplex_;
    if (context_.options.split_equalities == 2 && encoder_.needs_split(admitted_)) encoder_.split(admitted_);
    behind_.push_back(admitted_);
  }
  for (; !behind_.empty(); behind_.pop_back()) catch_up(behind_.back());
}

void Arithmetic::catch_up(AtomId atom) {
  const Lit lit = constraints_.bound(bound_of(atom, true)).literal;
  if (context_.sat.value(lit) != Value::Unassigned) {
    if (!levels_.empty()) latecomers_.push_back(atom);
    return assign(atom, lit ^ (context_.sat.value(lit) == Value::False));
  }
  for (const BoundId bound : {bound_of(atom, false), bound_of(atom, true)}) {
    const BoundId reason = constraints_.contradiction(bound);
    if (reason != kNoBound) return imply({bound, reason, nullptr});
  }
}

void Arithmetic::imply(const Refutation& refutation) {
  const auto token = static_cast<std::uint32_t>(refutations_.size());
  refutations_.push_back(refutation);
  context_.imply(~constraints_.bound(refutation.refuted).literal, TheoryId::Arithmetic, token);
}

/// Refutes the atoms of the variable that lie between the new bound and the one that it replaced.
void Arithmetic::follow(Constraints::Change change) {
  const bool upper = is_upper(change.bound);
  const Bound& bound = constraints_.bound(change.bound);
  const std::span<const AtomId> atoms = constraints_.atoms(bound.variable);
  if (atoms.size() == 1) return;
  const auto reached = std::partition_point(atoms.begin(), atoms.end(), [&](AtomId atom) {
    const DeltaRational& other = constraints_.value(bound_of(atom, !upper));
    return upper ? other < bound.value : other <= bound.value;
  });
  for (std::ptrdiff_t at = reached - atoms.begin() - (upper ? 0 : 1); at >= 0 && at < std::ssize(atoms);
       at += upper ? 1 : -1) {
    const BoundId facing = bound_of(atoms[at], !upper);
    if (constraints_.violates(constraints_.value(facing), change.replaced)) return;
    if (constraints_.value(facing) != bound.value) {
      if (is_open(facing)) imply({facing, change.bound, nullptr});
    } else if (encoder_.needs_split(atoms[at])) {
      touch(atoms[at]);
    }
  }
}

void Arithmetic::touch(AtomId equality) {
  if (context_.options.split_equalities != 0) touched_.push_back(equality);
}

void Arithmetic::propagate() {
  settled_ = false;
  const std::size_t implied_before = refutations_.size();
  nonlinear_.admit();
  admit_atoms();
  if (!conflict_.empty()) return set_conflict();
  for (; followed_ < constraints_.trail().size(); ++followed_) follow(constraints_.trail()[followed_]);
  for (; !touched_.empty(); touched_.pop_back()) {
    const BoundId point = bound_of(touched_.back(), true);
    const Value value = truth(point);
    const bool fixed = constraints_.is_fixed(constraints_.bound(point).variable);
    if (!encoder_.needs_split(touched_.back()) || value == Value::True || (value != Value::False && !fixed)) continue;
    encoder_.split(touched_.back());
    ++splits_;
  }
  // Unit propagation is cheaper than the solver, so it goes first. The implied literals bring us back here.
  if (refutations_.size() > implied_before) return;
  if (!encoder_.new_ites().empty()) {
    ranged_ites_ += encoder_.new_ites().size();
    bound_ites(context_, constraints_, encoder_, lemmas_, std::exchange(encoder_.new_ites(), {}));
  }
  if (!solver_->check(conflict_)) {
    // Weakening is meant for weighted sums, which cycles of differences are not.
    if (solver_ == &simplex_) weakener_.weaken(conflict_, 0);
    return set_conflict();
  }
  if (context_.budget.exhausted()) return;
  solver_->propagate(*this);
  row_implications_ += refutations_.size() - implied_before;
}

void Arithmetic::set_conflict() {
  ++conflicts_;
  lemma_.literals.clear();
  lemmas_.refute(conflict_, lemma_);
  conflict_.clear();
  context_.sat.set_conflict(lemma_.literals, lemma_.id);
}

void Arithmetic::explain(Lit /*implied*/, std::uint32_t token, sat::Lemma& lemma) {
  const auto [refuted, reason, solver] = refutations_[token];
  if (solver == nullptr) return lemmas_.refute({{refuted, 1}, {reason, 1}}, lemma);
  premises_.clear();
  solver->explain(refuted, reason, premises_);
  if (solver == &simplex_) weakener_.weaken(premises_, 1);
  lemmas_.refute(premises_, lemma);
}

/// Follows the current solution, so that a decision costs no pivot.
Lit Arithmetic::choose_phase(Lit proposed) {
  if (context_.options.arithmetic_phase == 0 || !solver_->guides_decisions()) return proposed;
  for (AtomId atom = encoder_.first_atom(proposed.var()); atom != kNoAtom; atom = encoder_.next_atom(atom)) {
    const bool equality = constraints_.is_equality(atom);
    if (atom >= admitted_ || (equality && lemmas_.equation(atom).selected)) continue;
    // Shared terms are moved apart only in the final check. Until then they have one value mostly by chance.
    if (equality && valuation_.has_shared()) return proposed;
    const Bound& low = constraints_.bound(bound_of(atom, false));
    const Bound& high = constraints_.bound(bound_of(atom, true));
    // The solution keeps a leaf at one end of its range, which in a hard search is worse than the saved phase.
    if (constraints_.is_leaf(low.variable) && is_hard()) return proposed;
    const DeltaRational value = solver_->value(low.variable);
    if (equality) return context_.options.arithmetic_phase == 1 ? proposed : low.literal ^ (value != low.value);
    if (value <= high.value) return high.literal;
    if (value >= low.value) return low.literal;
  }
  return proposed;
}

/// Gives a hard search more atoms to learn on. Where there are functions, most equalities are for them instead.
void Arithmetic::restarted() {
  if (context_.options.split_equalities == 0 || !is_hard() || valuation_.has_shared()) return;
  for (; eagerly_split_ < admitted_; ++eagerly_split_) {
    if (encoder_.needs_split(eagerly_split_)) encoder_.split(eagerly_split_);
  }
}

// The final check.

FinalCheck Arithmetic::final_check() {
  settled_ = false;
  if (constraints_.variable_count() == 0) return FinalCheck::Consistent;
  const std::uint64_t told_before = refutations_.size() + splits_;
  propagate();
  if (context_.sat.in_conflict() || refutations_.size() + splits_ > told_before) return FinalCheck::Continue;
  if (context_.budget.exhausted()) return FinalCheck::GiveUp;
  if (solver_ == &simplex_ && !integers_.check()) {
    nonlinear_.expect_derived_atoms();
    return FinalCheck::Continue;
  }
  valuation_.spread(*solver_);
  if (split_disequalities()) return FinalCheck::Continue;
  if (encoder_.products().empty()) return FinalCheck::Consistent;
  settle();
  const bool refined =
      nonlinear_.refine([&](Variable variable) { return valuation_.value(*solver_, variable); }, disequalities_);
  return refined ? FinalCheck::Continue : FinalCheck::Consistent;
}

/// Returns whether the solution makes some false equality true, even after a try to move away.
bool Arithmetic::split_disequalities() {
  const auto fails = [&](AtomId atom) {
    const Bound& point = constraints_.bound(bound_of(atom, true));
    return encoder_.needs_split(atom) && solver_->value(point.variable) == point.value;
  };
  for (const AtomId atom : disequalities_) {
    if (fails(atom)) solver_->nudge(constraints_.bound(bound_of(atom, true)).variable);
  }
  const std::uint64_t before = splits_;
  for (const AtomId atom : disequalities_) {
    if (!fails(atom)) continue;
    encoder_.split(atom);
    ++splits_;
  }
  return splits_ != before;
}

void Arithmetic::settle() {
  if (!std::exchange(settled_, true)) valuation_.settle(*solver_, disequalities_);
}

Term Arithmetic::value(Term shared) {
  settle();
  return context_.terms.make_number(valuation_.shared_value(*solver_, shared), context_.terms.sort(shared));
}

void Arithmetic::add_to_model(Model& model) {
  nonlinear_.renew();
  settle();
  for (Variable variable = 0; variable < constraints_.variable_count(); ++variable) {
    const Term leaf = encoder_.leaf(variable);
    if (!leaf.valid() || !context_.terms.is_declared_constant(leaf)) continue;
    model.set(leaf, context_.terms.make_number(valuation_.value(*solver_, variable), context_.terms.sort(leaf)));
  }
}

// Levels and scopes.

void Arithmetic::open_level() {
  levels_.push_back({constraints_.trail().size(), refutations_.size(), disequalities_.size(), latecomers_.size()});
}

void Arithmetic::close_levels(std::uint32_t count) {
  const Level level = levels_[levels_.size() - count];
  levels_.resize(levels_.size() - count);
  constraints_.backtrack(level.bounds);
  followed_ = std::min(followed_, level.bounds);
  refutations_.resize(level.refutations);
  disequalities_.resize(level.disequalities);
  for (; latecomers_.size() > level.latecomers; latecomers_.pop_back()) behind_.push_back(latecomers_.back());
  touched_.clear();
  conflict_.clear();
  solver_->backtrack();
}

void Arithmetic::push() {
  lemmas_.push();
  encoder_.push();
  valuation_.push();
}

void Arithmetic::pop() {
  const auto [variables, atoms] = encoder_.kept();
  solver_->truncate(variables, atoms);
  integers_.pop();
  valuation_.pop();
  encoder_.pop();
  nonlinear_.pop(atoms);
  lemmas_.pop(atoms);
  constraints_.truncate(variables, atoms);
  admitted_ = std::min(admitted_, atoms);
  eagerly_split_ = std::min(eagerly_split_, atoms);
  conflicts_at_pop_ = conflicts_;
  std::erase_if(behind_, [limit = atoms](AtomId atom) { return atom >= limit; });
}

void Arithmetic::report(Statistics& statistics) const {
  if (constraints_.variable_count() == 0 && conflicts_ == 0) return;
  statistics.add("arithmetic.variables", constraints_.variable_count());
  statistics.add("arithmetic.atoms", constraints_.atom_count());
  statistics.add("arithmetic.conflicts", conflicts_);
  statistics.add("arithmetic.implied-by-solver", row_implications_);
  statistics.add("arithmetic.split-equalities", splits_);
  statistics.add("arithmetic.ranged-ites", ranged_ites_);
  difference_.report(statistics);
  simplex_.report(statistics);
  integers_.report(statistics);
  nonlinear_.report(statistics);
}

}  // namespace

std::unique_ptr<Theory> make_solver(Context& context) { return std::make_unique<Arithmetic>(context); }

}  // namespace probant::arithmetic
