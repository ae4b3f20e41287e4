#include "solver/sat/solver.hpp"

#include "solver/sat/core.hpp"
#include "solver/sat/intake.hpp"
#include "solver/sat/search.hpp"

namespace probant::sat {

struct Solver::Parts {
  Parts(Solver& solver, const Options& options, Budget& budget, proof::Writer* writer)
      : core(options, budget, solver.assignment_, solver.terms_, writer),
        intake(core),
        search(core, intake, solver.in_conflict_) {}

  Core core;
  Intake intake;
  Search search;
  bool searching = false;
  bool last_search = false;
  std::vector<bool> model;  // made when first asked for, and only if clauses were removed
};

Solver::Solver(const Options& options, Budget& budget, proof::Writer* writer)
    : parts_(std::make_unique<Parts>(*this, options, budget, writer)) {}

Solver::~Solver() = default;

void Solver::attach(Extension& extension) {
  parts_->core.extension = &extension;
  parts_->core.formula.reasons.attach(extension);
}

Var Solver::new_var(proof::Literal term) { return parts_->core.add_var(term); }

void Solver::freeze(Var var) {
  parts_->core.formula.freeze(var);
  parts_->intake.revive(var);
  if (!parts_->searching && parts_->intake.waiting()) parts_->intake.admit_waiting();
}

void Solver::add_clause(std::span<const Lit> literals, proof::ClauseId id, ClauseKind kind) {
  const bool redundant = kind == ClauseKind::Forgettable;
  if (parts_->searching || level() != 0) return parts_->intake.enqueue({literals, id}, redundant);
  parts_->intake.add_now({literals, id}, redundant);
}

void Solver::set_phase(Lit lit) { parts_->core.phases.prefer(lit); }

Lit Solver::saved_phase(Var var) const { return parts_->core.phases.saved(var); }

proof::ClauseId Solver::unit_clause(Var var) const {
  const Reason& reason = assignment_.entry(var).reason;
  return reason.is(Reason::Kind::Unit) ? reason.data() : proof::kNoClause;
}

void Solver::bump(Var var) { parts_->core.order.bump(var); }

bool Solver::propagate() {
  parts_->searching = true;
  parts_->search.propagate_fully();
  parts_->searching = false;
  return !parts_->core.formula.refuted();
}

void Solver::push() {
  propagate();
  parts_->core.formula.push();
}

void Solver::pop() {
  Core& core = parts_->core;
  const Var count = core.formula.first_scoped_var();
  core.reconstruction.truncate(count);
  core.formula.pop();
  core.order.truncate(count);
  core.phases.truncate(count);
  terms_.resize(count);
}

Result Solver::solve(std::span<const Lit> assumptions) {
  cancel();
  for (const Lit lit : assumptions) freeze(lit.var());
  if (parts_->last_search && parts_->core.extension == nullptr) parts_->core.reconstruction.set_final();
  parts_->searching = true;
  const Result result = parts_->search.run(assumptions);
  parts_->searching = false;
  return result;
}

void Solver::cancel() {
  parts_->core.backtrack(0);
  parts_->intake.repeat_late();
  parts_->intake.admit_waiting();
  parts_->model.clear();
}

void Solver::pause_at(std::uint64_t steps) { parts_->core.pause_at = steps; }

std::uint64_t Solver::steps_until_pause() const {
  const Core& core = parts_->core;
  return core.pause_at - std::min(core.pause_at, core.budget.steps());
}

void Solver::set_last_search() { parts_->last_search = true; }

void Solver::allow_own_vars() { parts_->core.may_add_vars = true; }

bool Solver::model_value(Lit lit) const {
  const ReconstructionStack& stack = parts_->core.reconstruction;
  if (stack.empty() || parts_->core.formula.flags(lit.var()).frozen) {
    return assignment_.is_true(Lit(lit.var(), false)) != lit.negative();
  }
  std::vector<bool>& model = parts_->model;
  if (model.size() != var_count()) {
    model.assign(var_count(), false);
    for (const Lit assigned : trail()) model[assigned.var()] = !assigned.negative();
    stack.extend(model);
  }
  return model[lit.var()] != lit.negative();
}

std::span<const Lit> Solver::failed_assumptions() const { return parts_->search.failed_assumptions(); }

proof::ClauseId Solver::refutation() const { return parts_->search.refutation(); }

void Solver::set_conflict(std::span<const Lit> literals, proof::ClauseId id) {
  parts_->search.set_conflict({literals, id});
}

std::uint64_t Solver::conflicts() const { return parts_->core.conflicts; }

void Solver::set_learned_listener(std::uint32_t max_size, std::function<void(std::span<const Lit>)> listener) {
  parts_->search.set_listener(max_size, std::move(listener));
}

Core& Solver::core() { return parts_->core; }

void Solver::report(Statistics& statistics) const { parts_->search.report(statistics); }

}  // namespace probant::sat
