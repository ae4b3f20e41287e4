#include "solver/engine/portfolio/mbqi/search.hpp"

#include <algorithm>
#include <bit>

#include "solver/engine/portfolio/mbqi/candidate.hpp"
#include "solver/engine/portfolio/mbqi/implicant.hpp"
#include "solver/terms/composite.hpp"
#include "solver/terms/replacement.hpp"

namespace probant::mbqi {

namespace {

constexpr std::size_t kMaxGuesses = 200;  // rounds that bring in terms from no finite stock
constexpr std::int64_t kMaxExpansion = 256;
constexpr std::uint64_t kWorkOnGuess = 1 << 18;  // to compute calls that the ground part has not unfolded
constexpr std::uint64_t kStepsOfRound = 32;
constexpr std::size_t kEntriesInStep = 2;

}  // namespace

std::unique_ptr<ModelSearch> InstanceSearch::make(const SearchTask& task, Terms formulas) {
  TermTable& terms = task.terms;
  const std::optional<std::set<Sort>> sorts = quantified_sorts(terms, formulas);
  if (!sorts) return nullptr;
  const auto is_declared = [&](Sort sort) { return terms.kind(sort) == SortKind::Declared; };
  if (!task.only_refutes && !sorts->empty() && std::ranges::all_of(*sorts, is_declared)) return nullptr;
  const Certification certification = task.only_refutes        ? Certification::None
                                      : task.writer != nullptr ? Certification::Logged
                                                               : Certification::Unlogged;
  return std::make_unique<InstanceSearch>(terms, task.options, task.budget, formulas, certification);
}

bool InstanceSearch::is_pure(const TermTable& terms, Terms formulas) {
  std::set<Term> met;
  for (const Term formula : formulas) {
    for (std::vector<Term> stack{formula}; !stack.empty();) {
      const Term term = stack.back().positive();
      stack.pop_back();
      if ((terms.loose(term) == 0 && !terms.has_quantifier(term)) || !met.insert(term).second) continue;
      const Op op = terms.op(term);
      if (op == Op::Call || op == Op::Par || (op == Op::Select && terms.loose(terms.arg(term, 1)) > 0)) return false;
      stack.insert(stack.end(), terms.args(term).begin(), terms.args(term).end());
    }
  }
  return true;
}

InstanceSearch::InstanceSearch(TermTable& terms, const Options& options, Budget& budget, Terms formulas,
                               Certification certification)
    : terms_(terms),
      outer_budget_(budget),
      options_(options),
      budget_(budget),
      formulas_(formulas.begin(), formulas.end()),
      certification_(certification),
      ground_(terms, options_, budget_.get(), formulas),
      prover_(terms, options_, budget_.get(), certification == Certification::Logged) {
  for (const Term formula : formulas) images_.push_back(ground_.add(formula));
  for (const auto& [forall, constant] : ground_.proxies()) lemmas_[forall].is_original = true;
}

/// It may be cut short, and is then done again.
void InstanceSearch::start() {
  std::vector<Term> quantifiers;
  for (const auto& [forall, constant] : ground_.proxies()) {
    if ((ground_.polarities(forall) & Abstraction::kPositive) != 0) quantifiers.push_back(forall);
  }
  // In a nested refutation no measure is needed, and the search for one would start the next.
  macros_.emplace(terms_, forms_, sets_, certification_ == Certification::None ? nullptr : &prover_, formulas_,
                  quantifiers);
  unfolding_.emplace(terms_, ground_, *macros_);
  for (const Term image : images_) unfolding_->note(image);
  first_calls_ = unfolding_->frontier();
  for (const Term formula : formulas_) note_applications(formula);
}

/// Also those under quantifiers.
void InstanceSearch::note_applications(Term formula) {
  std::vector<Term> stack;
  const auto visit = [&](Term term) {
    noted_.insert(term);
    const Op op = terms_.op(term);
    const bool compares_arrays = op == Op::Equal && terms_.kind(terms_.sort(terms_.arg(term, 0))) == SortKind::Array;
    if (compares_arrays && terms_.loose(term) == 0 && !terms_.has_quantifier(term)) unseparated_.push_back(term);
    if (terms_.loose(term) > 0 || (op != Op::Call && op != Op::Select && op != Op::Store)) return;
    sets_.add_application(term);
    if (op == Op::Call) calls_.push_back(term);
  };
  walk_up(
      terms_, formula, stack, [&](Term term) { return noted_.contains(term); }, visit);
}

Term InstanceSearch::add(Term formula) {
  note_applications(formula);
  return ground_.add(formula);
}

/// Returns whether it is new.
bool InstanceSearch::instantiate(Instance instance) {
  const Term body = substitution_.open(prefix_of(terms_, instance.forall).body, instance.values);
  const Term lemma = terms_.make_or({~ground_.image(instance.forall), body});
  if (!added_.insert(lemma).second) return false;
  const Term image = add(lemma);
  if (!macros_->is_equation(instance.forall)) unfolding_->note(image);
  if (terms_.has_quantifier(body)) lemmas_[instance.forall].nested.push_back(image);
  instances_.push_back(std::move(instance));
  return true;
}

void InstanceSearch::skolemize(Term forall) {
  const Prefix prefix = prefix_of(terms_, forall);
  Lemmas& own = lemmas_[forall];
  for (const Sort sort : prefix.sorts) own.witnesses.push_back(ground_.new_constant(sort));
  const Term body = substitution_.open(prefix.body, own.witnesses);
  unfolding_->note(add(terms_.make_or({ground_.image(forall), ~body})));
  own.skolem_body = ~ground_.image(body);
  instances_.push_back({forall, {}});
}

/// Arrays that differ must do so at an index that the candidate keeps.
void InstanceSearch::separate(Term equality) {
  const auto sides = terms_.args(equality);
  const Term index = ground_.new_constant(index_sort(terms_, terms_.sort(sides[0])));
  lemmas_[equality].witnesses = {index};
  add(terms_.make_or(
      {equality, ~terms_.equal(make_select(terms_, sides[0], index), make_select(terms_, sides[1], index))}));
  instances_.push_back({equality, {}});
}

/// A quantifier over a few given integers is its instances.
void InstanceSearch::expand(Term forall, const IndexSets::Shape& shape) {
  std::vector<std::vector<Term>> tuples(1);
  for (const IndexSets::Variable& variable : shape.variables) {
    if (!variable.low.valid() || !variable.high.valid() || !terms_.is_number(variable.low) ||
        !terms_.is_number(variable.high))
      return;
    const Rational& high = terms_.number(variable.high);
    if ((high - terms_.number(variable.low) + 1) * static_cast<std::int64_t>(tuples.size()) > kMaxExpansion) return;
    for (const std::vector<Term>& start : std::exchange(tuples, {})) {
      for (Rational value = terms_.number(variable.low); value <= high; value += 1)
        tuples.emplace_back(start).push_back(terms_.make_number(value, Sort::Int));
    }
  }
  for (std::vector<Term>& values : tuples) instantiate({forall, std::move(values)});
}

void InstanceSearch::prepare(Term forall) {
  if (ground_.polarities(forall) == Abstraction::kNegative) return skolemize(forall);
  const IndexSets::Shape& shape = sets_.shape_of(forall);
  if (shape.is_in_fragment || !shape.has_functions || !lemmas_[forall].is_original) return;
  expand(forall, shape);
  for (const IndexSets::Variable& variable : shape.variables) {
    if (variable.low.valid() && variable.high.valid() && !terms_.has_quantifier(variable.low) &&
        !terms_.has_quantifier(variable.high))
      ranges_.widths.push_back(terms_.subtract({variable.high, variable.low}));
  }
}

/// Adds the lemmas that need no model.
void InstanceSearch::catch_up() {
  const auto is_macro = [&](Term call) { return macros_->defined(terms_.symbol(call))->definition.measure.empty(); };
  const auto is_read_at_variables = [&](Term equality) {
    return sets_.array_sorts().contains(terms_.sort(terms_.arg(equality, 0)));
  };
  for (bool has_added = true; has_added;) {
    if (budget_.get().exhausted()) throw Undecided();
    has_added = prepared_ < ground_.proxies().size();
    if (has_added) {
      const auto [forall, constant] = ground_.proxies()[prepared_++];
      quantifier_of_[constant] = forall;
      prepare(forall);
    } else if (const auto equality = std::ranges::find_if(unseparated_, is_read_at_variables);
               equality != unseparated_.end()) {
      const Term found = *equality;
      unseparated_.erase(equality);
      separate(found);
      has_added = true;
    } else if (const auto call = std::ranges::find_if(unfolding_->frontier(), is_macro);
               call != unfolding_->frontier().end()) {
      instantiate(unfolding_->unfold(*call));
      has_added = true;
    }
  }
  if (!ranges_.literal.valid()) ranges_.literal = ground_.new_constant(Sort::Bool);
  for (; ranges_.bounded < ranges_.widths.size(); ++ranges_.bounded) {
    const Term fits = terms_.less_equal(ranges_.widths[ranges_.bounded], terms_.make_number(ranges_.size, Sort::Int));
    ground_.add(terms_.make_or({~ranges_.literal, fits}));
  }
}

/// Whether the ground part holds with the defined functions at their true values, as far as that can be told.
bool InstanceSearch::computes(Model& candidate) {
  const bool holds = try_to_evaluate(candidate, terms_.make_and(images_), kWorkOnGuess) == kTrue;
  budget_.get().spend(candidate.work() / kStepsOfRound);
  return holds;
}

/// Returns whether all quantifiers that the assertions need are as their proxies say. If it `adds`, those that are not
/// get lemmas.
bool InstanceSearch::examine(Model& candidate, bool adds) {
  Model& model = ground_.model();
  std::map<Term, Term> names = ground_.name_elements();
  for (const Term call : calls_) {
    if (terms_.kind(terms_.sort(call)) == SortKind::Declared && !terms_.has_quantifier(call))
      names.emplace(model.evaluate(call), call);
  }
  examiner_.start(candidate, std::move(names));
  const auto is_proxy = [&](Term literal) { return quantifier_of_.contains(literal.positive()); };
  std::set<Term> met;
  std::vector<Instance> found;
  bool has_guess = false;
  for (std::vector<Term> goals = images_; !goals.empty();) {
    for (const Term literal : implicant(terms_, model, std::exchange(goals, {}), is_proxy)) {
      if (!is_proxy(literal) || !met.insert(literal).second) continue;
      const Term forall = quantifier_of_.at(literal.positive());
      const Lemmas& own = lemmas_[forall];
      if (literal.negated()) {
        own.skolem_body.valid() ? goals.push_back(own.skolem_body) : found.push_back({forall, {}});
        continue;
      }
      if (macros_->is_equation(forall)) continue;
      Examiner::Refutation refutation = examiner_.refute(forall);
      if (refutation.instances.empty()) continue;
      if (!adds) return false;
      has_guess = has_guess || refutation.has_guess;
      for (std::vector<Term>& values : refutation.instances) found.push_back({forall, std::move(values)});
      // The instance may be there already, with a quantifier inside it that is at fault.
      goals.insert(goals.end(), own.nested.begin(), own.nested.end());
    }
  }
  if (found.empty() || !adds) return found.empty();
  const std::size_t lemmas = instances_.size();
  const std::size_t indices = sets_.size();
  for (Instance& instance : found)
    instance.values.empty() ? skolemize(instance.forall) : void(instantiate(std::move(instance)));
  guesses_ += instances_.size() == lemmas ? kMaxGuesses : has_guess || sets_.size() > indices ? 1 : 0;
  return false;
}

Search::Outcome InstanceSearch::certify(Model candidate) {
  std::vector<Instance> witnesses;
  for (const auto& [forall, own] : lemmas_) {
    if (!own.is_original || !own.skolem_body.valid() || candidate.evaluate(ground_.image(forall)) == kTrue) continue;
    Instance& instance = witnesses.emplace_back(Instance{forall, {}});
    for (const Term witness : own.witnesses) instance.values.push_back(ground_.model().evaluate(witness));
  }
  candidate.drop_entries_from(ground_.first_symbol());
  for (const auto& [formula, refutation] : macros_->theorems()) candidate.prove(formula, refutation);
  if (certification_ != Certification::None && !prover_.certify(candidate, formulas_, witnesses))
    return Outcome::GaveUp;
  model_ = std::move(candidate);
  return Outcome::Sat;
}

/// After the abstraction has found a model that computes its calls.
std::optional<Search::Outcome> InstanceSearch::try_model() {
  if (guesses_ >= next_slopes_ && !sets_.functions().empty()) {
    Model sloped = make_candidate(terms_, ground_.model(), sets_, *macros_, calls_, Extension::Slopes);
    if (computes(sloped) && examine(sloped, false)) return certify(std::move(sloped));
    next_slopes_ += 1 + next_slopes_ / 2;
  }
  Model candidate = make_candidate(terms_, ground_.model(), sets_, *macros_, calls_, Extension::Steps);
  budget_.get().spend(calls_.size() / kEntriesInStep);
  if (!examine(candidate, true)) return std::nullopt;
  const auto is_array = [&](const DefinitionGroup& group) { return terms_.op(group[0].head) == Op::Select; };
  if (std::ranges::any_of(candidate.groups(), is_array)) {
    // An array with few cells is easier to read, and to check.
    Model clipped = make_candidate(terms_, ground_.model(), sets_, *macros_, calls_, Extension::Clipped);
    if (std::ranges::none_of(clipped.groups(), is_array) && computes(clipped) && examine(clipped, false))
      return certify(std::move(clipped));
  }
  return certify(std::move(candidate));
}

/// Without unfolding. What the calls are taken to be may be right, or not matter; or else, with the same arguments and
/// their true values, the rest may follow.
std::optional<Model> InstanceSearch::guess() {
  std::vector<Term> computed;
  for (int attempt = 0; attempt < 2 && ground_.check(computed) == sat::Result::Sat; ++attempt) {
    Model candidate = make_candidate(terms_, ground_.model(), sets_, *macros_, calls_, Extension::Steps);
    if (computes(candidate)) return examine(candidate, false) ? std::optional(std::move(candidate)) : std::nullopt;
    for (const Term call : first_calls_) {
      std::vector<Term> parts(terms_.args(call).begin(), terms_.args(call).end());
      parts.push_back(call);
      for (const Term part : parts) {
        const Term value = try_to_evaluate(candidate, part, kWorkOnGuess);
        if (!value.valid()) return std::nullopt;
        computed.push_back(terms_.equal(part, value));
      }
    }
  }
  return std::nullopt;
}

/// After the abstraction was refuted under its bounds: on the ranges, and then on these calls.
std::optional<Search::Outcome> InstanceSearch::loosen(std::vector<Term> assumed_calls) {
  if (ground_.is_refuted()) return Outcome::Unsat;
  std::vector<Term> needed;
  for (const std::size_t position : ground_.failed_assumptions()) {
    if (position == 0) ranges_ = {ranges_.widths, 0, ranges_.size * 2 + 1, Term()};
    if (position > 0) needed.push_back(assumed_calls[position - 1]);
  }
  if (!ground_.grow_in_core()) return Outcome::GaveUp;
  if (needed.empty()) return std::nullopt;
  if (std::has_single_bit(++deepenings_)) {
    if (std::optional<Model> candidate = guess()) return certify(std::move(*candidate));
  }
  for (const Term call : needed) instantiate(unfolding_->unfold(call));
  return std::nullopt;
}

std::optional<Search::Outcome> InstanceSearch::round() {
  if (!unfolding_) start();
  catch_up();
  ++rounds_;
  std::vector<Term> calls = unfolding_->frontier();
  std::vector<Term> assumptions{ranges_.literal};
  for (const Term call : calls) assumptions.push_back(~unfolding_->permit(call));
  const sat::Result result = ground_.check(assumptions);
  if (result == sat::Result::Unknown) throw Undecided();
  return result == sat::Result::Sat ? try_model() : loosen(std::move(calls));
}

Search::Outcome InstanceSearch::resume(std::uint64_t steps) {
  budget_.start(steps);
  try {
    while (budget_.get().spend(kStepsOfRound) && !outer_budget_.exhausted()) {
      if (const std::optional<Outcome> outcome = round()) return *outcome;
      if (guesses_ >= kMaxGuesses || ground_.size() > static_cast<std::uint64_t>(options_.max_instances))
        return Outcome::GaveUp;
    }
  } catch (const Undecided&) {
    if (!budget_.get().exhausted()) return Outcome::GaveUp;
  } catch (const NotEvaluable&) {
    return Outcome::GaveUp;
  }
  return Outcome::Paused;
}

/// With choices in the place of the search's own constants.
bool InstanceSearch::help(LoggedSearch& engine) {
  Replacement renaming(terms_);
  for (const Term constant : ground_.element_constants())
    renaming.set(constant, any_choice(terms_, terms_.sort(constant)));
  std::vector<Instance> renamed;
  for (const auto& [forall, values] : instances_) {
    Instance& instance = renamed.emplace_back(Instance{renaming.apply(forall), {}});
    for (const Term value : values) instance.values.push_back(renaming.apply(value));
    if (!values.empty()) continue;
    const std::vector<Term>& witnesses = lemmas_.at(forall).witnesses;
    auto witness = witnesses.begin();
    if (terms_.op(instance.forall) == Op::Equal) {
      renaming.set(*witness, terms_.make(Op::ArrayDiff, terms_.sort(*witness), terms_.args(instance.forall)));
      continue;
    }
    for (Term inner = instance.forall; witness != witnesses.end();) {
      std::vector<Term> choices;
      while (choices.size() < variables_of(terms_, inner).size()) {
        choices.push_back(make_choice(terms_, inner, static_cast<std::uint32_t>(choices.size())));
        renaming.set(*witness++, choices.back());
      }
      inner = substitution_.open(body_of(terms_, inner), choices);
    }
  }
  engine.add_instances(renamed);
  return true;
}

void InstanceSearch::report(Statistics& statistics) const {
  statistics.add("model-based.rounds", rounds_);
  statistics.add("model-based.instances", instances_.size());
  statistics.add("model-based.guesses", guesses_);
}

}  // namespace probant::mbqi
