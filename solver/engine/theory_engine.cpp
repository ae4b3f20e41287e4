#include "solver/engine/theory_engine.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <stdexcept>
#include <utility>

namespace probant {

using sat::FinalCheck;

TheoryEngine::TheoryEngine(TermTable& term_table, LinearForms& linear_forms, ProofLog& log, sat::Solver& solver,
                           const Options& settings, Budget& limits, TseitinEncoder& encoder, Preprocessor& preprocessor)
    : Context(term_table, linear_forms, log, solver, settings, limits), encoder_(encoder), preprocessor_(preprocessor) {
  solver.attach(*this);
}

std::unique_ptr<Theory> TheoryEngine::make_theory(TheoryId id) {
#define PROBANT_SOLVER(id, folder) probant::folder::make_solver,
  static constexpr std::array kMakers = {PROBANT_THEORIES(PROBANT_SOLVER)};
#undef PROBANT_SOLVER
  std::unique_ptr<Theory> made = kMakers[static_cast<std::size_t>(id)](*this);
  if (id == TheoryId::Euf) {
    graph_ = &static_cast<Euf&>(*made).graph();
    combination_ = std::make_unique<Combination>(*this, *graph_);
  }
  if (CompositeTheory* composite = made->as_composite()) combination_->add(id, *composite);
  return made;
}

Theory& TheoryEngine::theory(TheoryId id) {
  assert(static_cast<std::size_t>(id) < kTheoryCount);
  std::unique_ptr<Theory>& slot = theories_[static_cast<std::size_t>(id)];
  if (slot) return *slot;
  slot = make_theory(id);
  is_idle_ = false;
  for (std::size_t level = 0; level < scopes_.size() + theory_levels_; ++level) {
    slot->open_level();
    if (level < scopes_.size()) slot->push();
  }
  active_.clear();
  for (const auto& made : theories_) {
    if (made) active_.push_back(made.get());
  }
  return *slot;
}

void TheoryEngine::watch(sat::Var var, TheoryId theory) {
  if (var >= watchers_.size()) watchers_.resize(sat.var_count());
  watchers_[var] |= 1U << static_cast<unsigned>(theory);
  sat.freeze(var);
}

bool TheoryEngine::has_work() const {
  return encoder_.has_work() || !shared_.empty() || !lemmas_.empty() ||
         (graph_ != nullptr && announced_ < graph_->node_count());
}

void TheoryEngine::drain() {
  is_idle_ = false;
  while (has_work()) {
    for (Term atom = encoder_.next_atom(); atom.valid(); atom = encoder_.next_atom()) route(atom);
    for (const Term term : std::exchange(shared_, {})) euf().add_shared(term);
    while (graph_ != nullptr && announced_ < graph_->node_count()) announce(graph_->term(announced_++));
    if (!lemmas_.empty()) preprocessor_.add_lemmas(std::exchange(lemmas_, {}), activation_);
  }
  for (; instantiates_ && frozen_ < sat.var_count(); ++frozen_) sat.freeze(frozen_);
}

void TheoryEngine::route(Term atom) {
  const Lit lit = find_literal(atom);
  const Op op = terms.op(atom);
  switch (role(op)) {
    case OpRole::Core:
      if (op == Op::Equal) return route_equality(atom, lit);
      assert(op == Op::Distinct);  // the others are connectives
      if (terms.args(atom).size() > static_cast<std::size_t>(options.max_expanded_distinct)) break;
      return expand_distinct(atom);
    case OpRole::Uninterpreted:
    case OpRole::Composite: break;
    case OpRole::Interpreted:
    case OpRole::Circuit: return theory(owner(op)).add_atom(atom, lit);
    case OpRole::Opaque: return hook_->notify_quantifier();
    case OpRole::Leaf: throw std::logic_error("a variable or value has been taken for an atom");
  }
  euf().add_atom(atom, lit);
}

void TheoryEngine::route_equality(Term atom, Lit lit) {
  const auto sides = terms.args(atom);
  const TheoryId id = owner_of(sides[0]);
  theory(id).add_atom(atom, lit);
  if (id == TheoryId::Euf || !encoder_.has_numeric_arguments()) return;
  // Combination would find the equalities that functions care about, but only at the end of a search.
  const auto is_plain = [&](Term side) {
    return terms.is_number(side) || (forms.is_leaf(side) && !is_circuit(terms.op(side))) ||
           encoder_.is_function_argument(side);
  };
  if (is_plain(sides[0]) && is_plain(sides[1])) euf().add_atom(atom, lit);
}

/// As atoms, the disequalities propagate through the congruence closure.
void TheoryEngine::expand_distinct(Term distinct) {
  const auto args = terms.args(distinct);
  for (std::size_t second = 1; second < args.size(); ++second) {
    for (const Term first : args.first(second)) {
      const std::array clause = {~distinct, ~terms.equal(first, args[second])};
      encoder_.add_clause(clause, proof.congruence(clause, {}, {distinct, kFalse}));
    }
  }
  add_distinct_lemma(*this, distinct);
}

void TheoryEngine::announce(Term term) {
  if (!term.valid() || terms.sort(term) == Sort::Bool) return;
  const TheoryId id = owner_of(term);
  if (id != TheoryId::Euf) theory(id).add_shared(term);
  // A conversion has the sort of one theory and the operator of another.
  const Op op = terms.op(term);
  if (role(op) == OpRole::Interpreted && owner(op) != id) theory(owner(op)).add_shared(term);
}

void TheoryEngine::hear_trail() {
  budget.spend_on_literals(sat.trail().size() - heard_);
  for (; heard_ < sat.trail().size(); ++heard_) {
    const Lit lit = sat.trail()[heard_];
    if (lit.var() >= watchers_.size() || watchers_[lit.var()] == 0) continue;
    is_idle_ = false;
    for (unsigned bits = watchers_[lit.var()]; bits != 0; bits &= bits - 1)
      theories_[std::countr_zero(bits)]->assign(lit);
    if (sat.in_conflict()) return;
  }
}

void TheoryEngine::propagate() {
  if (muted_) return;
  for (bool again = true; again;) {
    const std::size_t known = sat.trail().size();
    hear_trail();
    if (is_idle_ && !has_work()) return;
    // Unit propagation is cheaper than any theory, so it goes first whenever one has implied something.
    for (Theory* active : active_) {
      if (sat.in_conflict()) break;
      active->propagate();
      if (sat.trail().size() > known) break;
    }
    if (instantiates_ && !sat.in_conflict() && sat.trail().size() == known && !has_work()) hook_->propagate();
    again = has_work();
    if (again) drain();
    if (sat.in_conflict() || sat.trail().size() > known) return;
  }
}

FinalCheck TheoryEngine::final_check() {
  ++final_checks_;
  incompleteness_.clear();
  const FinalCheck result = hook_->final_check();
  drain();
  return result;
}

FinalCheck TheoryEngine::check_theories() {
  FinalCheck result = FinalCheck::Consistent;
  for (std::size_t next = 0; next < active_.size() && result == FinalCheck::Consistent; ++next)
    result = active_[next]->final_check();
  if (result == FinalCheck::Consistent && (has_work() || combine())) result = FinalCheck::Continue;
  return result;
}

/// For a sort that is not composite, once `Euf::add_to_model` has numbered the elements.
Term TheoryEngine::value_in_model(EGraph::Node node) {
  const TheoryId id = owner_of(graph_->term(node));
  return id == TheoryId::Euf ? euf().element(node) : theory(id).value(graph_->term(node));
}

/// Returns whether it made new atoms or lemmas.
bool TheoryEngine::combine() {
  if (graph_ == nullptr || active_.size() == 1) return false;
  // Arrays and records are built from elements, and depend on how many there are.
  const bool numbered = combination_->has_composites();
  if (numbered) euf().add_to_model(candidate_);
  const auto value = [&](EGraph::Node node) {
    return numbered ? value_in_model(node) : shared_value(graph_->term(node));
  };
  const auto [has_lemmas, disputed] = combination_->check(value, candidate_.universe());
  candidate_.clear();
  for (const Term atom : disputed) add_interface_equality(atom);
  return has_lemmas || !disputed.empty();
}

void TheoryEngine::add_interface_equality(Term atom) {
  const Lit lit = literal(atom);
  sat.set_phase(lit);
  euf().add_atom(atom, lit);
  ++interface_equalities_;
}

void TheoryEngine::explain(Lit implied, std::uint32_t token, sat::Lemma& lemma) {
  theories_[token >> kTokenBits]->explain(implied, token & ((1U << kTokenBits) - 1), lemma);
}

void TheoryEngine::open_theory_level() {
  ++theory_levels_;
  for (Theory* active : active_) active->open_level();
}

/// Most bits of words concern no theory. A level in which the theories had nothing to do hands theirs on to the next.
void TheoryEngine::open_level() {
  if (instantiates_) hook_->open_level();
  if (!is_idle_) open_theory_level();
  levels_.push_back({heard_, theory_levels_ - 1});
  is_idle_ = !instantiates_;
}

void TheoryEngine::backtrack(std::uint32_t level) {
  if (level >= levels_.size()) return;
  for (Theory* active : active_) active->close_levels(theory_levels_ - levels_[level].theory_levels);
  if (instantiates_) hook_->backtrack(level);
  heard_ = levels_[level].heard;
  theory_levels_ = levels_[level].theory_levels;
  levels_.resize(level);
  is_idle_ = false;
  if (level > 0 && levels_.back().theory_levels == theory_levels_) open_theory_level();
}

Lit TheoryEngine::decide(Lit proposed) {
  if (uses(TheoryId::Strings)) {
    if (const Lit first = theory(TheoryId::Strings).first_decision(); first.valid()) return first;
  }
  if (const Lit split = instantiates_ ? hook_->next_split() : Lit(); split.valid()) proposed = split;
  const unsigned bits = proposed.var() < watchers_.size() ? watchers_[proposed.var()] : 0;
  return bits == 0 ? proposed : theories_[std::bit_width(bits) - 1]->choose_phase(proposed);
}

void TheoryEngine::restarted() {
  for (Theory* active : active_) active->restarted();
  drain();
}

void TheoryEngine::push() {
  scopes_.push_back({heard_, sat.var_count(), announced_});
  for (Theory* active : active_) {
    active->open_level();
    active->push();
  }
}

void TheoryEngine::pop() {
  const Scope scope = scopes_.back();
  scopes_.pop_back();
  for (Theory* active : active_) {
    active->close_levels(1);
    active->pop();
  }
  heard_ = scope.heard;
  announced_ = scope.announced;
  frozen_ = std::min(frozen_, static_cast<sat::Var>(scope.vars));
  if (watchers_.size() > scope.vars) watchers_.resize(scope.vars);
}

void TheoryEngine::build_model(Model& model) {
  for (const Term constant : encoder_.constants()) model.set(constant, truth(sat.model_value(find_literal(constant))));
  for (Theory* active : active_) active->add_to_model(model);
  if (graph_ != nullptr) combination_->add_tables(model, [&](EGraph::Node node) { return value_in_model(node); });
}

void TheoryEngine::report(Statistics& statistics) const {
  for (const Theory* active : active_) active->report(statistics);
  statistics.add("combination.final-checks", final_checks_);
  statistics.add("combination.interface-equalities", interface_equalities_);
}

}  // namespace probant
