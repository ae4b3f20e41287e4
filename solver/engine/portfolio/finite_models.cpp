#include "solver/engine/portfolio/finite_models.hpp"

#include <algorithm>

#include "solver/terms/evaluation.hpp"

namespace probant {

namespace {

constexpr std::size_t kMaxCounterexamples = 64;  // of one quantifier in one round
constexpr std::size_t kMaxNewProxies = 256;      // that are instantiated in the round that brings them in
constexpr std::uint64_t kWorkInStep = 64;

}  // namespace

bool FiniteModels::applies(const TermTable& terms, const Options& options, Terms formulas) {
  if (options.finite_models == 0) return false;
  const std::optional<std::set<Sort>> sorts = quantified_sorts(terms, formulas);
  return sorts && std::ranges::all_of(*sorts, [&](Sort sort) { return is_enumerable(terms, sort); });
}

FiniteModels::FiniteModels(TermTable& terms, const Options& options, Budget& budget, Terms formulas)
    : terms_(terms),
      outer_budget_(budget),
      options_(options),
      budget_(budget),
      ground_(terms, options_, budget_.get(), formulas),
      substitution_(terms),
      formulas_(formulas.begin(), formulas.end()) {
  for (const Term formula : formulas) ground_.add(formula);
}

void FiniteModels::instantiate(const Proxy& proxy, Model& model, const std::map<Term, Term>& names) {
  std::vector<Term> values = counterexamples(terms_, model, proxy.forall, kMaxCounterexamples);
  for (Term& value : values) {
    if (terms_.op(value) == Op::Element) value = names.at(value);
  }
  const std::size_t count = variables_of(terms_, proxy.forall).size();
  for (std::size_t first = 0; first < values.size(); first += count) {
    const Term instance = substitution_.open(body_of(terms_, proxy.forall), std::span(values).subspan(first, count));
    const Term lemma = terms_.make_or({~proxy.constant, instance});
    if (asserted_[lemma] != 0) continue;
    asserted_.set(lemma, 1);
    ground_.add(lemma);
  }
}

void FiniteModels::skolemize(Proxy proxy) {
  skolemized_.set(proxy.forall, 1);
  std::vector<Term> witnesses;
  for (const Term variable : variables_of(terms_, proxy.forall))
    witnesses.push_back(ground_.new_constant(terms_.sort(variable)));
  ground_.add(terms_.make_or({proxy.constant, ~substitution_.open(body_of(terms_, proxy.forall), witnesses)}));
}

/// Returns whether it has added a lemma.
bool FiniteModels::refine() {
  constexpr std::uint8_t kPositive = Abstraction::kPositive;
  constexpr std::uint8_t kNegative = Abstraction::kNegative;
  Model& model = ground_.model();
  const std::map<Term, Term> names = ground_.name_elements();
  const std::uint64_t before = ground_.size();
  const std::size_t decided = ground_.proxies().size();
  // A quantifier that comes in with a lemma is taken to be needed, which saves it a round.
  for (std::size_t next = 0; next < ground_.proxies().size() && !outer_budget_.exhausted(); ++next) {
    const Proxy proxy = ground_.proxies()[next];
    const std::uint8_t claimed = next >= decided                           ? kPositive | kNegative
                                 : model.evaluate(proxy.constant) == kTrue ? kPositive
                                                                           : kNegative;
    const std::uint8_t needed = claimed & ground_.polarities(proxy.forall);
    if ((needed & kPositive) != 0 && (next < decided || next < decided + kMaxNewProxies))
      instantiate(proxy, model, names);
    if ((needed & kNegative) != 0 && skolemized_[proxy.forall] == 0 &&
        (next < decided ? model.evaluate(proxy.forall) == kTrue : needed == kNegative))
      skolemize(proxy);
  }
  return ground_.size() > before;
}

Search::Outcome FiniteModels::resume(std::uint64_t steps) {
  budget_.start(steps);
  while (budget_.get().spend() && !outer_budget_.exhausted()) {
    const sat::Result result = ground_.check();
    if (result == sat::Result::Unknown) return budget_.get().exhausted() ? Outcome::Paused : Outcome::GaveUp;
    if (result == sat::Result::Unsat) {
      if (ground_.is_refuted()) return Outcome::Unsat;
      if (!ground_.grow_in_core()) return Outcome::GaveUp;
      continue;
    }
    Model& model = ground_.model();
    model.limit_work(allowed_work_);
    try {
      if (std::ranges::all_of(formulas_, [&](Term formula) { return model.evaluate(formula) == kTrue; }))
        return Outcome::Sat;
      if (!refine() || ground_.size() > static_cast<std::uint64_t>(options_.max_instances)) return Outcome::GaveUp;
      budget_.get().spend(model.work() / kWorkInStep + model.entries().size() / 4);
    } catch (const NotEvaluable&) {
      if (model.work() <= allowed_work_) return Outcome::GaveUp;
      budget_.get().spend(model.work() / kWorkInStep);
      allowed_work_ *= 4;
    }
  }
  return Outcome::Paused;
}

Model FiniteModels::model() {
  Model model = ground_.model();
  model.limit_work(0);
  model.drop_entries_from(ground_.first_symbol());
  return model;
}

}  // namespace probant
