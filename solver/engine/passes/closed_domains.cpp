// Expands the quantifiers of a problem that lists the elements of its sorts.
//
// A sort is closed by an assertion `forall x. x = c1 or ... or x = cn` over constants. If every variable ranges over a
// closed sort, a quantifier is the conjunction of its instances at those constants, and no other instance is ever
// needed. The closing assertion itself is instantiated at the cells `f(ci, cj, ...)` of each function, so that every
// term equals a constant by congruence. These clauses are what symmetry breaking looks for; on them it is the least
// number heuristic of finite model search (Zhang and Zhang).
#include <algorithm>
#include <map>
#include <set>
#include <vector>

#include "solver/engine/passes/passes.hpp"
#include "solver/terms/binders.hpp"
#include "solver/terms/signed_terms.hpp"
#include "solver/terms/walk.hpp"

namespace probant::passes {

namespace {

constexpr double kMaxExpansionSize = 8e6;  // in subterms, counted as if none were shared

struct Closure {
  Term axiom;
  std::vector<Term> elements;
};
using Closures = std::map<Sort, Closure>;

/// The constants, if the formula is `forall x. x = c1 or ... or x = cn`.
std::vector<Term> listed_elements(const TermTable& terms, Term formula) {
  if (formula.negated() || terms.op(formula) != Op::Forall || variables_of(terms, formula).size() != 1) return {};
  const Term variable = terms.arg(formula, 0);
  const Term body = body_of(terms, formula);
  if (body.negated() || terms.kind(terms.sort(variable)) != SortKind::Declared) return {};
  std::vector<Term> elements;
  for (const Term literal : terms.op(body) == Op::Or ? terms.args(body) : std::span(&body, 1)) {
    if (literal.negated() || terms.op(literal) != Op::Equal) return {};
    const auto sides = terms.args(literal);
    elements.push_back(sides[sides[0] == variable ? 1 : 0]);
    if ((sides[0] != variable && sides[1] != variable) || !terms.is_declared_constant(elements.back())) return {};
  }
  return elements;
}

Closures find_closures(const TermTable& terms, Terms assertions) {
  Closures closures;
  for (const Term assertion : assertions) {
    std::vector<Term> elements = listed_elements(terms, assertion);
    if (elements.empty()) continue;
    Closure& closure = closures[terms.sort(elements[0])];
    if (closure.elements.empty() || elements.size() < closure.elements.size())
      closure = {assertion, std::move(elements)};
  }
  return closures;
}

class Expander {
 public:
  Expander(TermTable& terms, ProofLog& proof, Budget& budget, Closures closures)
      : terms_(terms), proof_(proof), budget_(budget), closures_(std::move(closures)), substitution_(terms) {
    closures_[Sort::Bool].elements = {kFalse, kTrue};
  }

  bool is_affordable(Terms assertions) {
    double total = 0;
    for (const Term assertion : assertions) {
      walk_up(
          terms_, assertion, stack_, [&](Term term) { return sizes_[term].holds != 0; },
          [&](Term term) { total += measure(term); });
      total += size_of(assertion);
    }
    return total <= kMaxExpansionSize;
  }

  std::vector<Fact> expand(Terms assertions) {
    for (const auto& [sort, closure] : closures_) {
      if (!closure.axiom.valid()) continue;
      closing_units_[sort] = proof_.assume(closure.axiom);
      met_.insert(closure.axiom);
      for (const Term element : closure.elements) confined_.set(element, 1);
    }
    for (const Term assertion : assertions) {
      const bool universal = !assertion.negated() && terms_.op(assertion) == Op::Forall;
      if (universal && met_.insert(assertion)) {
        const ClauseId unit = proof_.assume(assertion);
        instantiate(assertion, unit, true);
        proof_.release(unit);
      } else {
        pending_.push_back(assertion);
      }
      while (!pending_.empty() && !budget_.exhausted()) visit_next();
    }
    for (const auto& [sort, unit] : closing_units_) proof_.release(unit);
    return std::move(facts_);
  }

 private:
  /// Of a term's expansion where it is needed to hold, and where it is needed to fail.
  struct Size {
    double holds = 0;
    double fails = 0;
  };

  [[nodiscard]] double size_of(Term term) const { return term.negated() ? sizes_[term].fails : sizes_[term].holds; }

  [[nodiscard]] bool are_closed(Terms terms) const {
    return std::ranges::all_of(terms, [&](Term term) { return closures_.contains(terms_.sort(term)); });
  }

  [[nodiscard]] double count_tuples(Terms terms) const {
    double count = 1;
    for (const Term term : terms) count *= static_cast<double>(closures_.at(terms_.sort(term)).elements.size());
    return count;
  }

  [[nodiscard]] bool needs_confining(Term term) const {
    return terms_.sort(term) != Sort::Bool && terms_.op(term) != Op::Ite && closures_.contains(terms_.sort(term));
  }

  [[nodiscard]] bool has_cells(Term term) const {
    return terms_.op(term) == Op::Call && !terms_.args(term).empty() && are_closed(terms_.args(term));
  }

  /// Returns the size that the term brings in once, wherever it stands.
  double measure(Term term) {
    const Op op = terms_.op(term);
    Size size{1, 1};
    if (op == Op::Par || (op == Op::Forall && !are_closed(variables_of(terms_, term)))) {
      sizes_.set(term, size);
      return 2 * kMaxExpansionSize;
    }
    if (op == Op::Forall) {
      size = {count_tuples(variables_of(terms_, term)) * size_of(body_of(terms_, term)),
              size_of(~body_of(terms_, term))};
    } else if (terms_.loose(term) > 0 || terms_.has_quantifier(term)) {
      for (const Term arg : terms_.args(term)) {
        const double both = terms_.has_quantifier(arg) ? size_of(arg) + size_of(~arg) : size_of(arg);
        size.holds += op == Op::Or ? size_of(arg) : both;
        size.fails += op == Op::Or ? size_of(~arg) : both;
      }
    }
    sizes_.set(term, size);
    const bool is_new_table = needs_confining(term) && has_cells(term) && measured_.insert(terms_.symbol(term)).second;
    return is_new_table ? count_tuples(terms_.args(term)) * count_tuples({term}) : 0;
  }

  /// Calls `visit` with each tuple of elements that has the sorts of `places`.
  template <typename Visit>
  void for_each_tuple(Terms places, Visit visit) {
    std::vector<Terms> ranges;
    std::vector<Term> tuple;
    for (const Term place : places) tuple.push_back(ranges.emplace_back(closures_.at(terms_.sort(place)).elements)[0]);
    std::vector<std::size_t> digits(places.size());
    for (std::size_t moved = places.size(); moved > 0 && budget_.spend();) {
      visit(Terms(tuple));
      for (moved = places.size(); moved > 0; --moved) {
        std::size_t& digit = digits[moved - 1];
        digit = (digit + 1) % ranges[moved - 1].size();
        tuple[moved - 1] = ranges[moved - 1][digit];
        if (digit != 0) break;
      }
    }
  }

  void derive(Term formula, proof::Tag rule, proof::Hint hint, Term forall, Terms values) {
    parameters_.assign(1, forall);
    parameters_.insert(parameters_.end(), values.begin(), values.end());
    facts_.push_back({formula, proof_.axiom(rule, {formula}, {hint}, parameters_)});
  }

  /// Whether it has a literal `c = c`.
  [[nodiscard]] bool is_trivial(Term instance) const {
    const auto is_reflexive = [&](Term literal) {
      return !literal.negated() && terms_.op(literal) == Op::Equal && terms_.arg(literal, 0) == terms_.arg(literal, 1);
    };
    return !instance.negated() && terms_.op(instance) == Op::Or &&
           std::ranges::any_of(terms_.args(instance), is_reflexive);
  }

  /// The instances of an assertion are facts as they stand. Any other quantifier implies its own.
  void instantiate(Term forall, ClauseId unit, bool asserted) {
    std::vector<Term> variables;
    Term body = forall;
    for (; !body.negated() && terms_.op(body) == Op::Forall; body = body_of(terms_, body)) {
      variables.insert(variables.end(), variables_of(terms_, body).begin(), variables_of(terms_, body).end());
    }
    for_each_tuple(variables, [&](Terms values) {
      const Term instance = substitution_.open(body, values);
      if (is_trivial(instance)) return;
      const Term fact = asserted ? instance : terms_.make_or({~forall, instance});
      derive(fact, proof::Tag::Instance, asserted ? proof::Hint(unit) : proof_.definition(fact), forall, values);
      pending_.push_back(instance);
    });
  }

  void skolemize(Term forall) {
    std::vector<Term> choices;
    for (std::uint32_t position = 0; position < variables_of(terms_, forall).size(); ++position) {
      choices.push_back(make_choice(terms_, forall, position));
    }
    const Term witness = ~substitution_.open(body_of(terms_, forall), choices);
    const Term fact = terms_.make_or({forall, witness});
    derive(fact, proof::Tag::Skolem, proof_.definition(fact), forall, {});
    pending_.push_back(witness);
  }

  void confine(Term term) {
    if (confined_[term] != 0) return;
    confined_.set(term, 1);
    const Term axiom = closures_.at(terms_.sort(term)).axiom;
    derive(substitution_.open(body_of(terms_, axiom), {term}), proof::Tag::Instance,
           closing_units_.at(terms_.sort(term)), axiom, {term});
  }

  /// The sign of a pending term says whether it is needed to hold or to fail.
  void visit_next() {
    const Term term = pending_.back();
    pending_.pop_back();
    if (!met_.insert(term)) return;
    const Op op = terms_.op(term);
    if (op == Op::Forall) return term.negated() ? skolemize(~term) : instantiate(term, kNoClause, false);
    if (needs_confining(term) && !has_cells(term)) {
      confine(term);
    } else if (needs_confining(term) && tabulated_.insert(terms_.symbol(term)).second) {
      for_each_tuple(terms_.args(term), [&](Terms values) { confine(terms_.rebuild(term, values)); });
    }
    if (op == Op::Choice) return;
    for (const Term arg : terms_.args(term)) {
      pending_.push_back(op == Op::Or ? arg ^ term.negated() : arg);
      if (op != Op::Or && terms_.has_quantifier(arg) && terms_.sort(arg) == Sort::Bool) pending_.push_back(~arg);
    }
  }

  TermTable& terms_;
  ProofLog& proof_;
  Budget& budget_;
  Closures closures_;
  Substitution substitution_;
  TermMap<Size> sizes_;
  std::set<Symbol> measured_;
  std::set<Symbol> tabulated_;
  std::map<Sort, ClauseId> closing_units_;
  SignedTerms met_;
  TermMap<std::uint8_t> confined_;
  std::vector<Term> pending_;
  std::vector<Term> stack_;
  std::vector<Term> parameters_;
  std::vector<Fact> facts_;
};

}  // namespace

/// Adds nothing if a variable has a sort that is not closed, or if there would be too many instances. They are
/// incomplete if the budget ends.
std::size_t expand_closed_domains(PassContext& context, Batch& batch) {
  if (context.options.finite_models == 0) return 0;
  Closures closures = find_closures(context.terms, batch.assertions);
  if (closures.empty()) return 0;
  Expander expander(context.terms, context.proof, context.budget, std::move(closures));
  if (!expander.is_affordable(batch.assertions)) return 0;
  const std::vector<Fact> instances = expander.expand(batch.assertions);
  batch.facts.insert(batch.facts.end(), instances.begin(), instances.end());
  batch.has_all_instances = true;
  return instances.size();
}

}  // namespace probant::passes
