#include "solver/engine/theory_set.hpp"

#include <bit>
#include <utility>

#include "solver/terms/bitvector.hpp"
#include "solver/theories/arithmetic/arithmetic.hpp"
#include "solver/theories/arrays/arrays.hpp"
#include "solver/theories/bitvectors/bitvectors.hpp"
#include "solver/theories/datatypes/datatypes.hpp"
#include "solver/theories/quantifiers/instantiation.hpp"

namespace probant {

using sat::FinalCheck;

TheorySet::TheorySet(TermTable& term_table, LinearForms& linear_forms, ProofLog& log, sat::Solver& solver,
                     const Options& settings, Budget& limits, TseitinEncoder& encoder, Preprocessor& preprocessor)
    : Context(term_table, linear_forms, log, solver, settings, limits), encoder_(encoder), preprocessor_(preprocessor) {
  solver.attach(*this);
}

TheorySet::~TheorySet() = default;

std::unique_ptr<Theory> TheorySet::make_theory(TheoryId id) {
  if (id == TheoryId::Arithmetic) return make_arithmetic(*this);
  if (id == TheoryId::BitVectors) return make_bitvectors(*this);
  if (id == TheoryId::Arrays || id == TheoryId::Datatypes) {
    EGraph& graph = euf().graph();
    auto composite = id == TheoryId::Arrays ? make_arrays(*this, graph) : make_datatypes(*this, graph);
    combination_->add(id == TheoryId::Arrays ? SortKind::Array : SortKind::Datatype, *composite);
    return composite;
  }
  auto made = std::make_unique<Euf>(*this);
  graph_ = &made->graph();
  combination_ = std::make_unique<Combination>(*this, *graph_);
  return made;
}

Theory& TheorySet::theory(TheoryId id) {
  std::unique_ptr<Theory>& slot = theories_[static_cast<std::size_t>(id)];
  if (slot) return *slot;
  slot = make_theory(id);
  for (std::size_t level = 0; level < scopes_.size() + level_starts_.size(); ++level) {
    slot->open_level();
    if (level < scopes_.size()) slot->push();
  }
  active_.clear();
  for (const auto& made : theories_) {
    if (made) active_.push_back(made.get());
  }
  return *slot;
}

TheoryId TheorySet::owner(Sort sort) const {
  if (is_bitvector(terms, sort)) return TheoryId::BitVectors;
  if (terms.kind(sort) == SortKind::Array) return TheoryId::Arrays;
  if (terms.kind(sort) == SortKind::Datatype) return TheoryId::Datatypes;
  return terms.kind(sort) == SortKind::Declared ? TheoryId::Euf : TheoryId::Arithmetic;
}

void TheorySet::watch(sat::Var var, TheoryId theory) {
  if (var >= watchers_.size()) watchers_.resize(sat.var_count());
  watchers_[var] |= 1U << static_cast<unsigned>(theory);
  sat.freeze(var);
}

bool TheorySet::has_work() const {
  return encoder_.has_work() || !shared_.empty() || !lemmas_.empty() ||
         (graph_ != nullptr && announced_ < graph_->node_count());
}

void TheorySet::drain() {
  while (has_work()) {
    for (Term atom = encoder_.next_atom(); atom.valid(); atom = encoder_.next_atom()) route(atom);
    for (const Term term : std::exchange(shared_, {})) euf().add_shared(term);
    while (graph_ != nullptr && announced_ < graph_->node_count()) announce(graph_->term(announced_++));
    if (!lemmas_.empty()) preprocessor_.add_lemmas(std::exchange(lemmas_, {}), activation_);
  }
  for (; quantifiers_ && frozen_ < sat.var_count(); ++frozen_) sat.freeze(frozen_);
}

void TheorySet::route(Term atom) {
  const Lit lit = find_literal(atom);
  const Op op = terms.op(atom);
  if (op == Op::Equal) {
    route_equality(atom, lit);
  } else if (is_opaque(op)) {
    start_quantifiers();
  } else if (op == Op::LessEqual) {
    theory(TheoryId::Arithmetic).add_atom(atom, lit);
  } else if (op == Op::BvLessEqual) {
    theory(TheoryId::BitVectors).add_atom(atom, lit);
  } else if (op == Op::Distinct && terms.args(atom).size() <= static_cast<std::size_t>(options.max_expanded_distinct)) {
    expand_distinct(atom);
  } else {
    euf().add_atom(atom, lit);
  }
}

void TheorySet::route_equality(Term atom, Lit lit) {
  const auto sides = terms.args(atom);
  const TheoryId id = owner(terms.sort(sides[0]));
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
void TheorySet::expand_distinct(Term distinct) {
  const auto args = terms.args(distinct);
  for (std::size_t second = 1; second < args.size(); ++second) {
    for (const Term first : args.first(second)) {
      const std::array clause = {~distinct, ~terms.equal(first, args[second])};
      encoder_.add_clause(clause, proof.congruence(clause, {}, {distinct, kFalse}));
    }
  }
  add_distinct_lemma(*this, distinct);
}

void TheorySet::announce(Term term) {
  if (!term.valid() || terms.sort(term) == Sort::Bool) return;
  const TheoryId id = owner(terms.sort(term));
  if (id != TheoryId::Euf) theory(id).add_shared(term);
  if (terms.op(term) == Op::BvToInt) theory(TheoryId::BitVectors).add_shared(term);
}

void TheorySet::hear_trail() {
  for (; heard_ < sat.trail().size(); ++heard_) {
    const Lit lit = sat.trail()[heard_];
    if (lit.var() >= watchers_.size()) continue;
    for (unsigned bits = watchers_[lit.var()]; bits != 0; bits &= bits - 1)
      theories_[std::countr_zero(bits)]->assign(lit);
    if (sat.in_conflict()) return;
  }
}

void TheorySet::propagate() {
  if (muted_) return;
  for (bool again = true; again;) {
    const std::size_t known = sat.trail().size();
    hear_trail();
    // Unit propagation is cheaper than any theory, so it goes first whenever one has implied something.
    for (Theory* active : active_) {
      if (sat.in_conflict()) break;
      active->propagate();
      if (sat.trail().size() > known) break;
    }
    again = has_work();
    if (again) drain();
    if (sat.in_conflict() || sat.trail().size() > known) return;
  }
}

FinalCheck TheorySet::final_check() {
  ++final_checks_;
  incompleteness_.clear();
  const FinalCheck result = quantifiers_ && !leaves_quantifiers_ ? check_with_quantifiers() : check_theories();
  drain();
  return result;
}

FinalCheck TheorySet::check_theories() {
  FinalCheck result = FinalCheck::Consistent;
  for (std::size_t next = 0; next < active_.size() && result == FinalCheck::Consistent; ++next)
    result = active_[next]->final_check();
  if (result == FinalCheck::Consistent && (has_work() || combine())) result = FinalCheck::Continue;
  return result;
}

/// For a sort that is not composite, once `Euf::add_to_model` has numbered the elements.
Term TheorySet::value_in_model(EGraph::Node node) {
  const TheoryId id = owner(terms.sort(graph_->term(node)));
  return id == TheoryId::Euf ? euf().element(node) : theory(id).value(graph_->term(node));
}

/// Returns whether it made new atoms or lemmas.
bool TheorySet::combine() {
  if (graph_ == nullptr || active_.size() == 1) return false;
  // Arrays and records are built from elements, and depend on how many there are.
  const bool numbered = combination_->has_composites();
  if (numbered) euf().add_to_model(candidate_);
  const auto value = [&](EGraph::Node node) {
    return numbered ? value_in_model(node) : theory(owner(terms.sort(graph_->term(node)))).value(graph_->term(node));
  };
  const auto [has_lemmas, disputed] = combination_->check(value, candidate_.universe());
  candidate_.clear();
  for (const Term atom : disputed) {
    const Lit lit = literal(atom);
    sat.set_phase(lit);
    euf().add_atom(atom, lit);
  }
  interface_equalities_ += disputed.size();
  return has_lemmas || !disputed.empty();
}

void TheorySet::explain(Lit implied, std::uint32_t token, sat::Lemma& lemma) {
  theories_[token >> kTokenBits]->explain(implied, token & ((1U << kTokenBits) - 1), lemma);
}

void TheorySet::open_level() {
  level_starts_.push_back(heard_);
  for (Theory* active : active_) active->open_level();
}

void TheorySet::backtrack(std::uint32_t level) {
  if (level >= level_starts_.size()) return;
  for (Theory* active : active_) active->close_levels(static_cast<std::uint32_t>(level_starts_.size()) - level);
  heard_ = level_starts_[level];
  level_starts_.resize(level);
}

Lit TheorySet::decide(Lit proposed) {
  const unsigned bits = proposed.var() < watchers_.size() ? watchers_[proposed.var()] : 0;
  return bits == 0 ? proposed : theories_[std::bit_width(bits) - 1]->choose_phase(proposed);
}

void TheorySet::restarted() {
  for (Theory* active : active_) active->restarted();
  drain();
}

void TheorySet::push() {
  scopes_.push_back({heard_, sat.var_count(), announced_, preprocessor_.encoded().size()});
  if (quantifiers_) quantifiers_->push();
  for (Theory* active : active_) {
    active->open_level();
    active->push();
  }
}

void TheorySet::pop() {
  const Scope scope = scopes_.back();
  scopes_.pop_back();
  for (Theory* active : active_) {
    active->close_levels(1);
    active->pop();
  }
  heard_ = scope.heard;
  announced_ = scope.announced;
  preprocessor_.encoded().resize(scope.assertions);
  if (quantifiers_) quantifiers_->pop();
  frozen_ = std::min(frozen_, static_cast<sat::Var>(scope.vars));
  if (watchers_.size() > scope.vars) watchers_.resize(scope.vars);
}

void TheorySet::build_model(Model& model) {
  for (const Term constant : encoder_.constants()) model.set(constant, truth(sat.model_value(find_literal(constant))));
  for (Theory* active : active_) active->add_to_model(model);
  if (graph_ != nullptr) combination_->add_tables(model, [&](EGraph::Node node) { return value_in_model(node); });
}

void TheorySet::report(Statistics& statistics) const {
  for (const Theory* active : active_) active->report(statistics);
  if (quantifiers_) quantifiers_->report(statistics);
  statistics.add("combination.final-checks", final_checks_);
  statistics.add("combination.interface-equalities", interface_equalities_);
}

}  // namespace probant
