// Replays the stages of each step as proofs/FORMAT.md gives them, to learn which facts its rule has used. It checks
// nothing: the checker has done that.
#include "solver/tools/explain/lemmas.hpp"

#include <algorithm>
#include <set>

#include "proofs/reader.hpp"
#include "proofs/tools.hpp"
#include "solver/api/output.hpp"

namespace probant::tools::explain {

using proof::Tag;

namespace {

constexpr std::size_t kMaxLemmas = 5000;

Inequality inequality_of(TermTable& terms, LinearForms& forms, Term fact, Rational multiplier) {
  const bool strict = fact.negated();
  LinearForm form = forms.difference(terms.arg(fact, strict ? 1 : 0), terms.arg(fact, strict ? 0 : 1));
  Inequality inequality{std::move(multiplier), std::move(form.monomials), -form.constant, strict};
  if (inequality.sum.empty()) return inequality;
  Rational divisor;
  for (const Monomial& monomial : inequality.sum) divisor = gcd(divisor, monomial.coefficient);
  for (Monomial& monomial : inequality.sum) monomial.coefficient /= divisor;
  inequality.bound /= divisor;
  if (std::ranges::all_of(inequality.sum, [&](const Monomial& each) { return terms.sort(each.leaf) == Sort::Int; })) {
    inequality.cuts = !inequality.bound.is_integer();
    inequality.rounded = strict || inequality.cuts;
    inequality.bound = strict ? inequality.bound.ceil() - 1 : inequality.bound.floor();
    inequality.strict = false;
  }
  return inequality;
}

class LemmaReader {
 public:
  explicit LemmaReader(Reading& reading)
      : reading_(reading), terms_(reading.terms()), forms_(terms_), substitution_(terms_) {}

  void follow(const proof::Step& step, Refutation& refutation) {
    if (step.signature->defines_term()) return reading_.define(step);
    if (!step.signature->defines_clause()) return;
    std::vector<Term> clause = reading_.terms_of(step.fields[0]);
    if (step.tag() != Tag::Assume && step.tag() != Tag::Rup && gather_facts(clause, step.fields[1].hints)) {
      for (Lemma& lemma : by_directions(read_lemma(step))) {
        if (known_.emplace(lemma.facts.begin(), lemma.facts.end()).second)
          refutation.lemmas.push_back(std::move(lemma));
      }
    }
    clauses_[step.number] = std::move(clause);
  }

 private:
  /// Returns false if that ends in a contradiction already.
  bool gather_facts(const std::vector<Term>& clause, const std::vector<proof::Hint>& hints) {
    facts_.clear();
    true_ = {kTrue};
    for (const Term literal : clause) {
      if (true_.contains(literal)) return false;
      add_fact(~literal);
    }
    for (const proof::Hint hint : hints) {
      const Term term = hint.code % 2 == 0 ? Term() : reading_.term(hint.code - 1).positive();
      if (!term.valid() || hint.index > 0) {
        if (!offer(term.valid() ? std::vector{term, ~terms_.arg(term, hint.index - 1)} : clauses_.at(hint.code / 2)))
          return false;
      } else if (!std::ranges::all_of(defining_clauses(terms_, term), [&](const auto& each) { return offer(each); })) {
        return false;
      }
    }
    return true;
  }

  void add_fact(Term fact) {
    facts_.push_back(fact);
    true_.insert(fact);
  }

  bool offer(const std::vector<Term>& clause) {
    Term open;
    for (const Term literal : clause) {
      if (true_.contains(~literal) || literal == open) continue;
      if (open.valid()) return true;
      open = literal;
    }
    if (open.valid() && !true_.contains(open)) add_fact(open);
    return open.valid();
  }

  std::optional<Lemma> read_lemma(const proof::Step& step) {
    if (step.tag() == Tag::Farkas) return read_farkas(step.fields[2].rationals);
    Lemma lemma{.rule = step.tag(), .parameters = reading_.terms_of(step.fields[2])};
    if (step.tag() == Tag::Congruence) return trace_equalities(terms_, facts_, lemma.parameters);
    for (const Term fact : facts_) {
      if (fact != kTrue && std::ranges::find(lemma.facts, fact) == lemma.facts.end()) lemma.facts.push_back(fact);
    }
    if (step.tag() == Tag::Antisymmetry) narrow_antisymmetry(lemma);
    if (is_of_quantifiers(step.tag())) narrow_instance(lemma);
    return lemma;
  }

  /// That two formulas are equivalent is a detour. What is used is that one follows from the other.
  [[nodiscard]] std::vector<Lemma> by_directions(std::optional<Lemma> lemma) const {
    if (!lemma) return {};
    const Term end = lemma->ends.size() == 1 ? lemma->ends[0] : kTrue;
    if (!end.negated() || terms_.op(end) != Op::Equal || terms_.sort(terms_.arg(end, 0)) != Sort::Bool)
      return {std::move(*lemma)};
    std::erase(lemma->facts, end);
    std::vector<Lemma> both(2, *lemma);
    for (const bool first_fails : {false, true}) {
      Lemma& one = both[first_fails ? 1 : 0];
      one.ends = {terms_.arg(end, 0) ^ first_fails, terms_.arg(end, 1) ^ !first_fails};
      std::erase(one.ends, kTrue);
      one.facts.insert(one.facts.end(), one.ends.begin(), one.ends.end());
    }
    return both;
  }

  /// To the quantifier and the opposite of its instance, in this order.
  void narrow_instance(Lemma& lemma) {
    const Term quantifier = lemma.parameters[0];
    std::vector<Term> values(lemma.parameters.begin() + 1, lemma.parameters.end());
    Term body = body_of(terms_, quantifier);
    if (lemma.rule == Tag::Specialize) {
      std::vector<Sort> sorts[2];
      for (std::size_t i = 0; i < values.size(); ++i) sorts[i % 2].push_back(terms_.sort(values[i]));
      const Term generic = std::exchange(body, substitution_.specialize(body, sorts[0], sorts[1]));
      reading_.inherit_names(body, generic);
    } else {
      std::size_t bound = variables_of(terms_, quantifier).size();
      for (; bound < values.size(); body = body_of(terms_, body)) bound += variables_of(terms_, body).size();
      while (values.size() < bound) values.push_back(make_choice(terms_, quantifier, values.size()));
      body = substitution_.open(body, values);
    }
    const bool exists = lemma.rule == Tag::Skolem;
    if (true_.contains(quantifier ^ exists) && true_.contains(~body ^ exists))
      lemma.facts = {quantifier ^ exists, ~body ^ exists};
  }

  /// To the one of its three clauses that is false.
  void narrow_antisymmetry(Lemma& lemma) {
    const Term equal = terms_.equal(lemma.parameters[0], lemma.parameters[1]);
    const Term below = terms_.less_equal(lemma.parameters[0], lemma.parameters[1]);
    const Term above = terms_.less_equal(lemma.parameters[1], lemma.parameters[0]);
    for (const auto& facts : {std::vector{equal, ~below}, {equal, ~above}, {~equal, below, above}}) {
      if (!std::ranges::all_of(facts, [&](Term fact) { return true_.contains(fact); })) continue;
      lemma.facts = facts;
      lemma.restates = facts.size() == 2;
      return;
    }
  }

  Lemma read_farkas(const std::vector<mpq_class>& multipliers) {
    Lemma lemma{Tag::Farkas};
    for (std::size_t i = 0; i < multipliers.size(); ++i) {
      const Rational multiplier(multipliers[i].get_mpq_t());
      if (multiplier.is_zero()) continue;
      if (const auto earlier = std::ranges::find(lemma.facts, facts_[i]); earlier != lemma.facts.end()) {
        lemma.inequalities[earlier - lemma.facts.begin()].multiplier += multiplier;
        continue;
      }
      lemma.facts.push_back(facts_[i]);
      lemma.inequalities.push_back(inequality_of(terms_, forms_, facts_[i], multiplier));
    }
    Rational divisor;
    for (const Inequality& inequality : lemma.inequalities) divisor = gcd(divisor, inequality.multiplier);
    for (Inequality& inequality : lemma.inequalities) inequality.multiplier /= divisor;
    lemma.restates = lemma.facts.size() == 2 && !lemma.inequalities[0].cuts && !lemma.inequalities[1].cuts;
    return lemma;
  }

  Reading& reading_;
  TermTable& terms_;
  LinearForms forms_;
  Substitution substitution_;
  std::map<std::uint32_t, std::vector<Term>> clauses_;
  std::set<std::set<Term>> known_;
  std::vector<Term> facts_;
  std::set<Term> true_;
};

}  // namespace

std::vector<std::vector<Term>> defining_clauses(const TermTable& terms, Term term) {
  const Term t = term.positive();
  const Terms args = terms.args(t);
  if (terms.op(t) == Op::Or) {
    std::vector<std::vector<Term>> clauses;
    for (const Term arg : args) clauses.push_back({t, ~arg});
    clauses.push_back({~t});
    clauses.back().insert(clauses.back().end(), args.begin(), args.end());
    return clauses;
  }
  if (terms.op(t) == Op::Equal && terms.sort(args[0]) == Sort::Bool) {
    return {{~t, ~args[0], args[1]}, {~t, args[0], ~args[1]}, {t, args[0], args[1]}, {t, ~args[0], ~args[1]}};
  }
  if (terms.op(t) != Op::Ite || terms.sort(t) != Sort::Bool) return {};
  const Term c = args[0];
  const Term a = args[1];
  const Term b = args[2];
  return {{~t, ~c, a}, {~t, c, b}, {t, ~c, ~a}, {t, c, ~b}, {~t, a, b}, {t, ~a, ~b}};
}

Refutation read_refutation(const std::string& certificate, Reading& reading) {
  api::StringSink needed;
  proof::trim(certificate, nullptr, needed);
  Refutation refutation;
  proof::Reader counter(needed.text);
  while (const proof::Step* step = counter.next()) {
    if (step->signature->defines_clause() && step->tag() != Tag::Assume) ++refutation.steps[step->tag()];
  }
  // The gates of a circuit are of no use to a reader.
  refutation.whole = !refutation.steps.contains(Tag::Circuit);
  LemmaReader lemmas(reading);
  proof::Reader reader(needed.text);
  for (const proof::Step* step = nullptr; refutation.whole && (step = reader.next()) != nullptr;) {
    lemmas.follow(*step, refutation);
    refutation.whole = refutation.lemmas.size() < kMaxLemmas;
  }
  return refutation;
}

}  // namespace probant::tools::explain
