#include "solver/engine/portfolio/abstraction.hpp"

#include <algorithm>

#include "solver/engine/portfolio/portfolio.hpp"
#include "solver/terms/walk.hpp"

namespace probant {

namespace {

constexpr std::size_t kMaxDomainSize = 64;
constexpr std::uint64_t kStepsOfLemma = 8;

}  // namespace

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

Abstraction::Abstraction(TermTable& terms, const Options& options, Budget& budget, Terms formulas)
    : terms_(terms),
      options_(options),
      budget_(budget),
      engine_(terms, options, budget, nullptr),
      first_symbol_(terms.declare("@first", {}, Sort::Bool)) {
  budget.count_propagation();
  for (const Sort sort : quantified_sorts(terms, formulas).value_or(std::set<Sort>())) {
    if (terms.kind(sort) == SortKind::Declared) grow(sort);
  }
}

Term Abstraction::new_constant(Sort sort) { return terms_.call(terms_.declare("@model", {}, sort), {}); }

void Abstraction::note_polarities(Term formula) {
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
Term Abstraction::abstract(Term term) {
  std::vector<Term> args;
  const auto visit = [&](Term part) {
    Term image = part;
    if (terms_.op(part) == Op::Forall) {
      image = new_constant(Sort::Bool);
      proxies_.push_back({part, image});
    } else if (terms_.has_quantifier(part)) {
      args.clear();
      for (const Term arg : terms_.args(part)) args.push_back(images_[arg] ^ arg.negated());
      image = terms_.rebuild(part, args);
    }
    images_.set(part, image);
    const auto is_variable = [&](Term arg) { return !terms_.is_number(arg); };
    has_products_ =
        has_products_ || (terms_.op(part) == Op::Multiply && std::ranges::count_if(terms_.args(part), is_variable) > 1);
    const auto domain = domains_.find(terms_.sort(part));
    if (domain != domains_.end() && terms_.op(part) != Op::Ite) domain->second.members.push_back(image);
  };
  walk_up(
      term, stack_, [&](Term part) { return images_[part].valid(); },
      [&](Term part) { return terms_.op(part) == Op::Forall ? std::span<const Term>() : terms_.args(part); }, visit);
  return images_[term] ^ term.negated();
}

Term Abstraction::add(Term formula) {
  ++formulas_;
  budget_.spend(kStepsOfLemma);
  note_polarities(formula);
  engine_.assert_formula(abstract(formula));
  return image(formula);
}

void Abstraction::grow(Sort sort) {
  Domain& domain = domains_[sort];
  const Term element = new_constant(sort);
  images_.set(element, element);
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

void Abstraction::cover_members() {
  std::vector<Term> clause;
  for (auto& [sort, domain] : domains_) {
    // Nothing so far tells the elements apart, so they can be numbered in the order in which the members take them.
    if (!has_checked_) domain.ordered = domain.members.size();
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

sat::Result Abstraction::check(Terms assumptions) {
  cover_members();
  has_checked_ = true;
  Query query;
  for (const auto& [sort, domain] : domains_) query.assumptions.push_back(~domain.exceeded);
  query.assumptions.insert(query.assumptions.end(), assumptions.begin(), assumptions.end());
  // Values go into definitions and instances, where an irrational one has no meaning.
  Options rational = options_;
  rational.irrational_values = 0;
  Portfolio portfolio({.terms = terms_, .options = rational, .budget = budget_, .writer = nullptr});
  if (has_products_) query.scheduler = &portfolio;
  return engine_.check(query);
}

std::vector<Term> Abstraction::element_constants() const {
  std::vector<Term> constants;
  for (const auto& [sort, domain] : domains_)
    constants.insert(constants.end(), domain.elements.begin(), domain.elements.end());
  return constants;
}

std::map<Term, Term> Abstraction::name_elements() {
  std::map<Term, Term> names;
  for (const Term constant : element_constants()) names.emplace(model().evaluate(constant), constant);
  for (const auto& [sort, domain] : domains_) {
    for (std::uint32_t index = 0; index < model().universe().measure(sort).size; ++index)
      names.emplace(terms_.make(Op::Element, sort, {}, index), domain.elements[0]);
  }
  return names;
}

std::vector<std::size_t> Abstraction::failed_assumptions() const {
  std::vector<std::size_t> positions;
  for (const std::uint32_t position : engine_.core().assumptions) {
    if (position >= domains_.size()) positions.push_back(position - domains_.size());
  }
  return positions;
}

bool Abstraction::grow_in_core() {
  std::vector<std::uint32_t> core = engine_.core().assumptions;
  const bool is_alone = core.size() == 1;
  std::erase_if(core, [&](std::uint32_t position) { return position >= domains_.size(); });
  if (core.empty()) return true;
  const auto is_full = [](const auto& entry) { return entry.second.elements.size() >= kMaxDomainSize; };
  if (std::ranges::any_of(domains_, is_full)) return false;
  const auto domain_at = [&](std::uint32_t position) { return std::next(domains_.begin(), position); };
  auto& [sort, domain] = *domain_at(*std::ranges::min_element(
      core, {}, [&](std::uint32_t position) { return domain_at(position)->second.elements.size(); }));
  grow(sort);
  if (is_alone) engine_.assert_formula(~terms_.equal(domain.elements.back(), domain.elements[0]));
  return true;
}

}  // namespace probant
