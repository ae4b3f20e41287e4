#include "solver/engine/portfolio/finite_models.hpp"

#include <algorithm>
#include <optional>
#include <set>

#include "solver/terms/counterexamples.hpp"
#include "solver/terms/walk.hpp"

namespace probant {

namespace {

constexpr std::size_t kMaxDomainSize = 64;
constexpr std::size_t kMaxCounterexamples = 64;  // of one quantifier in one round
constexpr std::size_t kMaxNewProxies = 256;      // that are instantiated in the round that brings them in
constexpr std::uint64_t kStepsOfLemma = 8;
constexpr std::uint64_t kWorkInStep = 64;

/// The sorts of all variables; or none if there is a sort parameter.
std::optional<std::set<Sort>> quantified_sorts(const TermTable& terms, Terms formulas) {
  std::set<Sort> sorts;
  TermMap<std::uint8_t> met;
  for (std::vector<Term> stack(formulas.begin(), formulas.end()); !stack.empty();) {
    const Term term = stack.back();
    stack.pop_back();
    if (!terms.has_quantifier(term) || met[term] != 0) continue;
    met.set(term, 1);
    if (terms.op(term) == Op::Par) return std::nullopt;
    for (const Term arg : terms.args(term)) {
      if (terms.op(arg) == Op::Bound) sorts.insert(terms.sort(arg));
      stack.push_back(arg);
    }
  }
  return sorts;
}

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
      engine_(terms, options_, budget_.get(), nullptr),
      substitution_(terms),
      formulas_(formulas.begin(), formulas.end()),
      first_symbol_(terms.declare("@first", {}, Sort::Bool)) {
  budget_.get().count_propagation();
  for (const Sort sort : quantified_sorts(terms, formulas).value_or(std::set<Sort>())) {
    if (terms.kind(sort) == SortKind::Declared) grow(sort);
  }
  for (const Term formula : formulas) add(formula);
}

Term FiniteModels::new_constant(Sort sort) { return terms_.call(terms_.declare("@model", {}, sort), {}); }

void FiniteModels::note_polarities(Term formula) {
  for (stack_.assign(1, formula); !stack_.empty();) {
    const Term term = stack_.back();
    stack_.pop_back();
    const std::uint8_t polarity = term.negated() ? kNegative : kPositive;
    if (!terms_.has_quantifier(term) || (polarities_[term] & polarity) != 0) continue;
    polarities_.set(term, polarities_[term] | polarity);
    if (terms_.op(term) == Op::Forall) continue;
    for (const Term arg : terms_.args(term)) {
      stack_.push_back(arg ^ term.negated());
      if (terms_.op(term) != Op::Or) stack_.push_back(arg ^ !term.negated());
    }
  }
}

/// Replaces the quantifiers by their constants, and lists the members of the domains.
Term FiniteModels::abstract(Term term) {
  std::vector<Term> args;
  const auto visit = [&](Term part) {
    Term image = part;
    if (terms_.op(part) == Op::Forall) {
      image = new_constant(Sort::Bool);
      proxies_.push_back({part, image});
    } else if (terms_.has_quantifier(part)) {
      args.clear();
      for (const Term arg : terms_.args(part)) args.push_back(abstractions_[arg] ^ arg.negated());
      image = terms_.rebuild(part, args);
    }
    abstractions_.set(part, image);
    const auto domain = domains_.find(terms_.sort(part));
    if (domain != domains_.end() && terms_.op(part) != Op::Ite) domain->second.members.push_back(image);
  };
  walk_up(
      term, stack_, [&](Term part) { return abstractions_[part].valid(); },
      [&](Term part) { return terms_.op(part) == Op::Forall ? std::span<const Term>() : terms_.args(part); }, visit);
  return abstractions_[term] ^ term.negated();
}

void FiniteModels::add(Term formula) {
  ++lemmas_;
  budget_.get().spend(kStepsOfLemma);
  note_polarities(formula);
  engine_.assert_formula(abstract(formula));
}

void FiniteModels::grow(Sort sort) {
  Domain& domain = domains_[sort];
  const Term element = new_constant(sort);
  abstractions_.set(element, element);
  std::vector<Term>& elements = domain.elements;
  for (std::size_t earlier = 1; earlier < elements.size(); ++earlier) {
    const Term unused = terms_.equal(element, elements[0]);
    engine_.assert_formula(terms_.make_or({~terms_.equal(element, elements[earlier]), unused}));
    engine_.assert_formula(terms_.make_or({~terms_.equal(elements[earlier], elements[0]), unused}));
  }
  elements.push_back(element);
  if (domain.exceeded.valid()) engine_.assert_formula(domain.exceeded);
  domain.exceeded = new_constant(Sort::Bool);
  domain.covered = 0;
}

void FiniteModels::cover_members() {
  std::vector<Term> clause;
  for (auto& [sort, domain] : domains_) {
    // Nothing so far tells the elements apart, so they can be numbered in the order in which the members take them.
    if (rounds_ == 0) domain.ordered = domain.members.size();
    for (; domain.covered < domain.members.size(); ++domain.covered) {
      const std::size_t choices = domain.covered < domain.ordered ? domain.covered + 1 : domain.elements.size();
      clause.assign(1, domain.exceeded);
      for (const Term element : std::span(domain.elements).first(std::min(choices, domain.elements.size()))) {
        clause.push_back(terms_.equal(domain.members[domain.covered], element));
      }
      engine_.assert_formula(terms_.make_or(clause));
    }
  }
}

/// Lets the smallest sort grow that the refutation has used.
void FiniteModels::grow_in_core() {
  const std::vector<std::uint32_t>& core = engine_.core().assumptions;
  const auto domain_at = [&](std::uint32_t position) { return std::next(domains_.begin(), position); };
  auto& [sort, domain] = *domain_at(*std::ranges::min_element(
      core, {}, [&](std::uint32_t position) { return domain_at(position)->second.elements.size(); }));
  grow(sort);
  if (core.size() == 1) engine_.assert_formula(~terms_.equal(domain.elements.back(), domain.elements[0]));
}

/// Returns whether the quantifier has a counterexample.
bool FiniteModels::instantiate(const Proxy& proxy, Model& model, const std::map<Term, Term>& names) {
  std::vector<Term> values = counterexamples(terms_, model, proxy.forall, kMaxCounterexamples);
  for (Term& value : values) {
    if (terms_.op(value) != Op::Element) continue;
    const auto name = names.find(value);
    value = name != names.end() ? name->second : domains_[terms_.sort(value)].elements[0];
  }
  const std::size_t count = variables_of(terms_, proxy.forall).size();
  for (std::size_t first = 0; first < values.size(); first += count) {
    const Term instance = substitution_.open(body_of(terms_, proxy.forall), std::span(values).subspan(first, count));
    const Term lemma = terms_.make_or({~proxy.constant, instance});
    if (asserted_[lemma] != 0) continue;
    asserted_.set(lemma, 1);
    add(lemma);
  }
  return !values.empty();
}

void FiniteModels::skolemize(std::size_t proxy) {
  const auto [forall, constant, skolemized] = proxies_[proxy];
  proxies_[proxy].skolemized = true;
  std::vector<Term> witnesses;
  for (const Term variable : variables_of(terms_, forall)) witnesses.push_back(new_constant(terms_.sort(variable)));
  add(terms_.make_or({constant, ~substitution_.open(body_of(terms_, forall), witnesses)}));
}

/// Returns whether it has added a lemma.
bool FiniteModels::refine() {
  Model& model = engine_.model();
  std::map<Term, Term> names;
  for (const auto& [sort, domain] : domains_) {
    for (const Term element : domain.elements) names.emplace(model.evaluate(element), element);
  }
  const std::uint64_t before = lemmas_;
  const std::size_t decided = proxies_.size();
  // A quantifier that comes in with a lemma is taken to be needed, which saves it a round.
  for (std::size_t next = 0; next < proxies_.size() && !outer_budget_.exhausted(); ++next) {
    const Proxy proxy = proxies_[next];
    const std::uint8_t claimed = next >= decided                           ? kPositive | kNegative
                                 : model.evaluate(proxy.constant) == kTrue ? kPositive
                                                                           : kNegative;
    const std::uint8_t needed = claimed & polarities_[proxy.forall];
    if ((needed & kPositive) != 0 && (next < decided || next < decided + kMaxNewProxies))
      instantiate(proxy, model, names);
    if ((needed & kNegative) != 0 && !proxy.skolemized &&
        (next < decided ? model.evaluate(proxy.forall) == kTrue : needed == kNegative))
      skolemize(next);
  }
  return lemmas_ > before;
}

Search::Outcome FiniteModels::resume(std::uint64_t steps) {
  budget_.start(steps);
  while (budget_.get().spend() && !outer_budget_.exhausted()) {
    cover_members();
    ++rounds_;
    Query query;
    for (const auto& [sort, domain] : domains_) query.assumptions.push_back(~domain.exceeded);
    const sat::Result result = engine_.check(query);
    if (result == sat::Result::Unknown) return budget_.get().exhausted() ? Outcome::Paused : Outcome::GaveUp;
    const auto is_full = [](const auto& entry) { return entry.second.elements.size() >= kMaxDomainSize; };
    if (result == sat::Result::Unsat) {
      if (engine_.core().assumptions.empty()) return Outcome::Unsat;
      if (std::ranges::any_of(domains_, is_full)) return Outcome::GaveUp;
      grow_in_core();
      continue;
    }
    try {
      Model& model = engine_.model();
      if (std::ranges::all_of(formulas_, [&](Term formula) { return model.evaluate(formula) == kTrue; }))
        return Outcome::Sat;
      if (!refine() || lemmas_ > static_cast<std::uint64_t>(options_.max_instances)) return Outcome::GaveUp;
      budget_.get().spend(model.work() / kWorkInStep + model.entries().size() / 4);
    } catch (const NotEvaluable&) {
      return Outcome::GaveUp;
    }
  }
  return Outcome::Paused;
}

Model FiniteModels::model() {
  Model model = engine_.model();
  model.drop_entries_from(first_symbol_);
  return model;
}

}  // namespace probant
