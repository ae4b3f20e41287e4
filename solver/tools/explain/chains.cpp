// The chains of equalities within a `congruence` step.
//
// The step lists pairs of terms to join, and no reasons. Each pair that joins two classes becomes an edge of a proof
// forest (Nieuwenhuis and Oliveras), with the condition that holds of it. The contradiction is then a path, and so is
// each premise of an edge on it.
#include <algorithm>
#include <set>

#include "solver/tools/explain/lemmas.hpp"

namespace probant::tools::explain {

namespace {

class EqualityTracer {
 public:
  explicit EqualityTracer(const TermTable& terms) : terms_(terms) {}

  std::optional<Lemma> run(Terms facts, Terms pairs) {
    for (const Term fact : facts) join(fact, {.to = kTrue, .fact = fact});
    for (const Term fact : facts) {
      if (is_equality(fact) && !fact.negated()) join(terms_.arg(fact, 0), {.to = terms_.arg(fact, 1), .fact = fact});
    }
    for (std::size_t i = 0; i + 1 < pairs.size() && !clash_; i += 2) {
      settle_condition(pairs[i], pairs[i + 1]);
      if (!clash_ && !same(pairs[i], pairs[i + 1])) join_pair(pairs[i], pairs[i + 1]);
    }
    Lemma lemma{proof::Tag::Congruence};
    for (const Term fact : facts) {
      if (clash_ || !is_equality(fact) || !fact.negated() || !same(terms_.arg(fact, 0), terms_.arg(fact, 1))) continue;
      clash_.emplace(terms_.arg(fact, 0), terms_.arg(fact, 1));
      lemma.ends.push_back(fact);
    }
    if (!clash_) throw proof::ProofError("a chain of equalities cannot be followed");
    collect_chains(lemma);
    return is_propositional(lemma) ? std::nullopt : std::optional(std::move(lemma));
  }

 private:
  struct Class {
    Term parent;
    Term value;
  };

  [[nodiscard]] bool is_equality(Term term) const { return terms_.op(term) == Op::Equal; }

  Term root(Term term) {
    classes_.try_emplace(term, Class{term, terms_.is_value(term) ? term : Term()});
    while (classes_[term].parent != term) term = classes_[term].parent = classes_[classes_[term].parent].parent;
    return term;
  }
  bool same(Term one, Term other) { return root(one) == root(other); }
  Term value(Term term) { return classes_[root(term)].value; }

  void join(Term from, Link link) {
    const Term to = link.to;
    const bool is_boolean = terms_.sort(from) == Sort::Bool;
    add_edge(from, link);
    link.to = ~to;
    if (is_boolean) add_edge(~from, std::move(link));
    if (is_boolean && !clash_ && same(from, ~from)) clash_.emplace(from, ~from);
  }

  void add_edge(Term from, Link link) {
    const Term to = link.to;
    if (clash_ || same(from, to)) return;
    if (value(from).valid() && value(to).valid()) clash_ = std::minmax({value(from), value(to)});
    if (value(from).valid()) classes_[root(to)].value = value(from);
    const Term joined = root(to);
    classes_[root(from)].parent = joined;
    edges_[from].push_back(link);
    link.to = from;
    for (TermPair& premise : link.premises) {
      if (!terms_.is_value(premise.second)) std::swap(premise.first, premise.second);
    }
    edges_[to].push_back(std::move(link));
  }

  void join_pair(Term one, Term other) {
    for (const auto& [s, t] : {TermPair(one, other), {other, one}, {~one, ~other}, {~other, ~one}}) {
      if (s.negated()) continue;
      if (std::optional<Link> link = justify(s, t)) return join(s, std::move(*link));
    }
    throw proof::ProofError("an equality cannot be followed");
  }

  /// The rows of the rule's table, for a term without a sign.
  std::optional<Link> justify(Term s, Term t) {
    const Terms args = terms_.args(s);
    const auto because = [&](std::vector<TermPair> premises, Link::Why why = Link::Why::Arguments) {
      if (!std::ranges::all_of(premises, [&](TermPair pair) { return same(pair.first, pair.second); }))
        return std::optional<Link>();
      std::erase_if(premises, [](TermPair pair) { return pair.first == pair.second; });
      premises.erase(std::unique(premises.begin(), premises.end()), premises.end());
      return std::optional(Link{t, why, {}, std::move(premises)});
    };
    std::vector<TermPair> pairs;
    std::optional<Link> link;
    if (!t.negated() && !args.empty() && terms_.op(s) == terms_.op(t) && terms_.data(s) == terms_.data(t) &&
        args.size() == terms_.args(t).size()) {
      for (std::uint32_t i = 0; i < args.size(); ++i) pairs.emplace_back(args[i], terms_.arg(t, i));
      link = because(pairs);
      if (!link && is_equality(s)) link = because({{args[0], terms_.arg(t, 1)}, {args[1], terms_.arg(t, 0)}});
    }
    if (!link && terms_.op(s) == Op::Ite && t == args[1]) link = because({{args[0], kTrue}});
    if (!link && terms_.op(s) == Op::Ite && t == args[2]) link = because({{~args[0], kTrue}});
    if (!link && is_equality(s) && t == kTrue) link = because({{args[0], args[1]}});
    std::map<Term, Term> met;
    for (std::size_t i = 0; !link && terms_.op(s) == Op::Distinct && t == kFalse && i < args.size(); ++i) {
      if (const auto [entry, is_new] = met.emplace(root(args[i]), args[i]); !is_new)
        link = because({{entry->second, args[i]}});
    }
    if (link || !terms_.is_value(t) || args.empty() || terms_.op(s) == Op::Call) return link;
    pairs.clear();
    for (const Term arg : args) {
      if (!value(arg).valid()) return std::nullopt;
      pairs.emplace_back(arg, value(arg));
    }
    return because(pairs, Link::Why::Evaluation);
  }

  /// An `ite` with a value that one branch cannot have takes the other.
  void settle_condition(Term ite, Term other) {
    if (terms_.op(ite) != Op::Ite || ite.negated() || !value(ite).valid()) return;
    const bool takes_first = other == terms_.arg(ite, 1);
    const Term excluded = terms_.arg(ite, takes_first ? 2 : 1);
    const Term wanted = value(ite);
    TermPair differs(excluded, value(excluded));
    if (!differs.second.valid()) {
      const auto [low, high] = std::minmax({excluded, wanted});
      const Term equality = terms_.find(Op::Equal, Sort::Bool, {low, high});
      if (!equality.valid() || !same(equality, kFalse)) return;
      differs = {~equality, kTrue};
    } else if (differs.second == wanted) {
      return;
    }
    std::vector<TermPair> premises = {{ite, wanted}};
    if (differs.first != differs.second) premises.push_back(differs);
    join(terms_.arg(ite, 0), {truth(takes_first), Link::Why::Arguments, {}, std::move(premises)});
  }

  Chain path(Term from, Term to) {
    std::map<Term, std::pair<Term, const Link*>> reached = {{from, {}}};
    for (std::vector<Term> pending = {from}; !reached.contains(to) && !pending.empty();) {
      const Term term = pending.back();
      pending.pop_back();
      for (const Link& link : edges_[term]) {
        if (reached.emplace(link.to, std::pair(term, &link)).second) pending.push_back(link.to);
      }
    }
    Chain chain{from, {}};
    for (Term term = to; term != from; term = reached.at(term).first) chain.links.push_back(*reached.at(term).second);
    std::ranges::reverse(chain.links);
    return chain;
  }

  /// Depth first, so that a premise comes before its use.
  void collect_chains(Lemma& lemma) {
    std::set<TermPair> started;
    std::vector<std::pair<Chain, bool>> stack = {{path(clash_->first, clash_->second), false}};
    while (!stack.empty()) {
      auto [chain, is_ready] = std::move(stack.back());
      stack.pop_back();
      if (is_ready) lemma.chains.push_back(chain);
      if (is_ready || !started.insert(std::minmax({chain.from, chain.to()})).second) continue;
      stack.emplace_back(chain, true);
      for (const Link& link : chain.links) {
        if (link.fact.valid() && link.fact != kTrue) lemma.facts.push_back(link.fact);
        for (const auto& [from, to] : link.premises) stack.emplace_back(path(from, to), false);
      }
    }
    lemma.facts.insert(lemma.facts.end(), lemma.ends.begin(), lemma.ends.end());
    std::ranges::sort(lemma.facts);
    lemma.facts.erase(std::unique(lemma.facts.begin(), lemma.facts.end()), lemma.facts.end());
    take_truth_values_off(lemma);
  }

  /// "true = p(a) = p(b) = false" reads better as "p(a) = p(b), but p(a) and not p(b)".
  static void take_truth_values_off(Lemma& lemma) {
    Chain& chain = lemma.chains.back();
    const auto states = [](const Link& link, Term term) {
      return link.fact.valid() && link.fact.positive() == term.positive();
    };
    const std::size_t count = chain.links.size();
    if (count > 1 && chain.to().positive() == kTrue && states(chain.links.back(), chain.links[count - 2].to)) {
      lemma.ends.push_back(chain.links.back().fact);
      chain.links.pop_back();
    }
    if (chain.links.size() > 1 && chain.from.positive() == kTrue && states(chain.links[0], chain.links[0].to)) {
      lemma.ends.insert(lemma.ends.begin(), chain.links[0].fact);
      chain.from = chain.links[0].to;
      chain.links.erase(chain.links.begin());
    }
  }

  [[nodiscard]] bool is_propositional(const Lemma& lemma) const {
    const auto is_connective = [&](Term term) {
      const bool is_junction = terms_.op(term) == Op::Or || terms_.op(term) == Op::Ite || terms_.op(term) == Op::True;
      return is_junction || (is_equality(term) && terms_.sort(terms_.arg(term, 0)) == Sort::Bool);
    };
    return std::ranges::all_of(lemma.chains, [&](const Chain& chain) {
      Term from = chain.from;
      return terms_.sort(from) == Sort::Bool && std::ranges::all_of(chain.links, [&](const Link& link) {
               const Term before = std::exchange(from, link.to);
               return link.why == Link::Why::Fact || (is_connective(before) && is_connective(link.to));
             });
    });
  }

  const TermTable& terms_;
  std::map<Term, Class> classes_;
  std::map<Term, std::vector<Link>> edges_;
  std::optional<TermPair> clash_;  // two terms in one class that cannot be equal
};

}  // namespace

std::optional<Lemma> trace_equalities(const TermTable& terms, Terms facts, Terms pairs) {
  return EqualityTracer(terms).run(facts, pairs);
}

}  // namespace probant::tools::explain
