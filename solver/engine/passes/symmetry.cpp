// Breaks the symmetry of interchangeable constants, after Déharbe, Fontaine, Merz and Woltzenlogel Paleo.
//
// A problem over a finite domain says `t = c1 or ... or t = cn` for many terms t. If permuting the constants leaves the
// assertions unchanged, the first such term may as well be c1, the second c1 or c2, and so on. The clauses that say so
// keep satisfiability only, so they suit a query after which nothing else is asked.
#include <algorithm>
#include <bit>
#include <map>
#include <tuple>
#include <vector>

#include "solver/engine/passes/passes.hpp"
#include "solver/terms/walk.hpp"

namespace probant::passes {

namespace {

using ConstantSet = std::uint64_t;  // a bit for each position
constexpr std::size_t kMaxConstants = 64;
constexpr std::size_t kMaxSetsTried = 3;

/// The arguments of nested `or`s, each once.
class Flattener {
 public:
  explicit Flattener(const TermTable& terms) : terms_(terms) {}

  const std::vector<Term>& disjuncts(Terms roots) {
    ++stamp_;
    met_.resize(2 * std::size_t{terms_.size()});
    leaves_.clear();
    stack_.assign(roots.rbegin(), roots.rend());
    while (!stack_.empty()) {
      const Term term = stack_.back();
      stack_.pop_back();
      terms_.note_work();
      if (std::exchange(met_[term.code()], stamp_) == stamp_) continue;
      if (term.negated() || terms_.op(term) != Op::Or) {
        leaves_.push_back(term);
      } else {
        stack_.insert(stack_.end(), terms_.args(term).rbegin(), terms_.args(term).rend());
      }
    }
    return leaves_;
  }

 private:
  const TermTable& terms_;
  std::vector<std::uint32_t> met_;
  std::uint32_t stamp_ = 0;
  std::vector<Term> stack_;
  std::vector<Term> leaves_;
};

/// Copies a formula into a table of its own, with constants renamed and arguments in a fixed order.
class Normalizer {
 public:
  explicit Normalizer(const TermTable& terms) : terms_(terms), flattener_(terms) { normal_.borrow_sorts(); }

  /// The normal form of the disjunction once each of `from` is replaced by the same position of `to`.
  Term normalize(Terms disjuncts, Terms from, Terms to) {
    images_ = TermMap<Term>();
    for (std::size_t position = 0; position < from.size(); ++position)
      images_.set(from[position], copy(to[position], {}));
    const auto children = [&](Term term) -> std::span<const Term> {
      return terms_.op(term) == Op::Or ? flattener_.disjuncts({term}) : terms_.args(term);
    };
    for (const Term root : disjuncts) {
      walk_up(
          root, stack_, [&](Term term) { return images_[term].valid(); }, children,
          [&](Term term) { images_.set(term, copy(term, children(term))); });
    }
    read_images(disjuncts, Op::Or);
    return normal_.make(Op::Or, Sort::Bool, args_);
  }

 private:
  void read_images(Terms terms, Op op) {
    args_.clear();
    for (const Term term : terms) args_.push_back(images_[term] ^ term.negated());
    if (op == Op::Or || op == Op::Distinct || op == Op::Add || op == Op::Multiply)
      std::sort(args_.begin(), args_.end());
    if (op == Op::Or) args_.erase(std::unique(args_.begin(), args_.end()), args_.end());
  }

  Term copy(Term term, Terms children) {
    terms_.note_work(1 + children.size());
    if (terms_.is_number(term)) return normal_.make_number(terms_.number(term), terms_.sort(term));
    read_images(children, terms_.op(term));
    return normal_.make(terms_.op(term), terms_.sort(term), args_, terms_.data(term));
  }

  const TermTable& terms_;
  Flattener flattener_;
  TermTable normal_;
  TermMap<Term> images_;
  std::vector<Term> stack_;
  std::vector<Term> args_;
};

/// If the clause is `t = c1 or ... or t = cn` over declared constants of a declared sort: t, and then those in order.
std::vector<Term> read_domain_clause(const TermTable& terms, Terms clause) {
  const auto is_equality = [&](Term literal) { return !literal.negated() && terms.op(literal) == Op::Equal; };
  if (clause.size() < 2 || clause.size() > kMaxConstants || !std::all_of(clause.begin(), clause.end(), is_equality))
    return {};
  const auto first = terms.args(clause[0]);
  const auto second = terms.args(clause[1]);
  const Term subject = first[0] == second[0] || first[0] == second[1] ? first[0] : first[1];
  if (terms.kind(terms.sort(subject)) != SortKind::Declared) return {};
  std::vector<Term> parts = {subject};
  for (const Term literal : clause) {
    const auto sides = terms.args(literal);
    if (sides[0] != subject && sides[1] != subject) return {};
    parts.push_back(sides[sides[0] == subject ? 1 : 0]);
    if (!terms.is_declared_constant(parts.back()) || parts.back() == subject) return {};
    // A polymorphic axiom speaks of an instance of a constant without mentioning it.
    if (terms.is_generic(terms.info(terms.symbol(parts.back())).range)) return {};
  }
  std::sort(parts.begin() + 1, parts.end());
  return parts;
}

struct Domain {
  std::vector<Term> constants;
  std::vector<Term> subjects;
};

/// The most promising first.
std::vector<Domain> find_domains(const TermTable& terms, Terms negated_conjuncts) {
  Flattener flattener(terms);
  std::map<std::vector<Term>, std::vector<Term>> subjects;
  for (const Term negated : negated_conjuncts) {
    if (!negated.negated() || terms.op(negated) != Op::Or) continue;
    const std::vector<Term> parts = read_domain_clause(terms, flattener.disjuncts({~negated}));
    if (!parts.empty()) subjects[{parts.begin() + 1, parts.end()}].push_back(parts[0]);
  }
  std::vector<Domain> domains;
  domains.reserve(subjects.size());
  for (auto& [constants, own] : subjects) domains.push_back({constants, std::move(own)});
  std::stable_sort(domains.begin(), domains.end(), [](const Domain& a, const Domain& b) {
    return a.constants.size() * a.subjects.size() > b.constants.size() * b.subjects.size();
  });
  domains.resize(std::min(domains.size(), kMaxSetsTried));
  return domains;
}

bool is_symmetric(Normalizer& normalizer, Terms disjuncts, Term normal_form, const std::vector<Term>& constants) {
  std::vector<Term> permuted = constants;
  std::swap(permuted[0], permuted[1]);
  if (normalizer.normalize(disjuncts, constants, permuted) != normal_form) return false;
  std::rotate_copy(constants.begin(), constants.begin() + 1, constants.end(), permuted.begin());
  return normalizer.normalize(disjuncts, constants, permuted) == normal_form;
}

class Breaker {
 public:
  Breaker(TermTable& terms, ProofLog& proof, Domain domain)
      : terms_(terms),
        proof_(proof),
        domain_(std::move(domain)),
        free_(~ConstantSet{0} >> (kMaxConstants - domain_.constants.size())) {}

  std::vector<Fact> run() {
    log(proof::Tag::Symmetric, domain_.constants);
    measure_subjects();
    std::vector<Term>& subjects = domain_.subjects;
    while (!subjects.empty()) {
      const auto best =
          std::min_element(subjects.begin(), subjects.end(), [&](Term a, Term b) { return cost(a) < cost(b); });
      const Term subject = *best;
      subjects.erase(best);
      if (std::popcount(free_ & ~mentions_[subject]) < 2) break;
      while ((mentions_[subject] & free_) != 0) log(proof::Tag::Pick, {take(mentions_[subject])});
      restrict(subject);
    }
    return std::move(facts_);
  }

 private:
  /// Each free constant in the term is lost to the symmetry. Among equals, terms that are about no particular element,
  /// and then the most used, prune the most.
  [[nodiscard]] std::tuple<int, bool, std::uint32_t> cost(Term subject) const {
    return {std::popcount(mentions_[subject] & free_), mentions_[subject] != 0, ~uses_[subject]};
  }

  void measure_subjects() {
    TermMap<std::uint8_t> done;
    for (std::size_t position = 0; position < domain_.constants.size(); ++position) {
      mentions_.set(domain_.constants[position], ConstantSet{1} << position);
    }
    std::vector<Term> stack;
    const auto visit = [&](Term term) {
      done.set(term, 1);
      for (const Term arg : terms_.args(term)) mentions_.set(term, mentions_[term] | mentions_[arg]);
    };
    for (const Term subject : domain_.subjects)
      walk_up(
          terms_, subject, stack, [&](Term term) { return done[term] != 0; }, visit);
    for (std::uint32_t index = 0; index < terms_.size(); ++index) {
      for (const Term arg : terms_.args(Term::from_index(index))) {
        if (done[arg] != 0) uses_.set(arg, uses_[arg] + 1);
      }
    }
  }

  /// Takes the first of these constants that is still free.
  Term take(ConstantSet among) {
    const int position = std::countr_zero(among & free_);
    free_ &= ~(ConstantSet{1} << position);
    return domain_.constants[position];
  }

  void restrict(Term subject) {
    const Term chosen = take(free_);
    log(proof::Tag::Pick, {chosen, subject});
    for (ConstantSet rest = free_; rest != 0; rest &= rest - 1) {
      const Term other = domain_.constants[std::countr_zero(rest)];
      const Term clause = terms_.make_or({~terms_.equal(subject, other), terms_.equal(subject, chosen)});
      facts_.push_back({clause, proof_.axiom(proof::Tag::Symmetry, {clause}, {proof_.definition(clause)}, {other})});
    }
  }

  void log(proof::Tag tag, Terms fields) {
    if (!proof_.enabled()) return;
    std::vector<proof::Literal> literals;
    for (const Term term : fields) literals.push_back(proof_.literal(term));
    proof_.writer().step(tag, literals);
  }

  TermTable& terms_;
  ProofLog& proof_;
  Domain domain_;
  ConstantSet free_;
  TermMap<ConstantSet> mentions_;
  TermMap<std::uint32_t> uses_;
  std::vector<Fact> facts_;
};

/// Logs the steps of proofs/FORMAT.md, section 7. The terms to restrict may also come from the `consequences` of the
/// assertions.
std::vector<Fact> find_breaking_clauses(TermTable& terms, ProofLog& proof, Terms assertions, Span<Fact> consequences) {
  std::vector<Term> negations;
  for (const Term assertion : assertions) negations.push_back(~assertion);
  negations = Flattener(terms).disjuncts(negations);
  std::vector<Term> candidates = negations;
  for (const Fact& fact : consequences) candidates.push_back(~fact.formula);
  std::vector<Domain> domains = find_domains(terms, candidates);
  if (domains.empty()) return {};
  Normalizer normalizer(terms);
  const Term normal_form = normalizer.normalize(negations, {}, {});
  for (Domain& domain : domains) {
    if (is_symmetric(normalizer, negations, normal_form, domain.constants))
      return Breaker(terms, proof, std::move(domain)).run();
  }
  return {};
}

}  // namespace

std::size_t break_symmetry(PassContext& context, Batch& batch) {
  const std::vector<Fact> clauses = find_breaking_clauses(context.terms, context.proof, batch.assertions, batch.facts);
  batch.facts.insert(batch.facts.end(), clauses.begin(), clauses.end());
  return clauses.size();
}

}  // namespace probant::passes
