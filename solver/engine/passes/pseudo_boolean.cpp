// Turns asserted pseudo-Boolean constraints, which are linear ones over two-valued integers, into clauses.
//
// An integer that facts bound by k and k + 1 is as good as the literal x ≤ k. An inequality over such integers forbids
// certain sets of literals, and each least such set is a clause, by one `farkas` step. That is done if the sets are
// few.
//
// If some constraint has to stay linear, the relaxation may need the others too, as it does to refute a pigeon-hole
// problem at once. Then only short implications go, and only if they are most of the rows.
#include <algorithm>
#include <array>
#include <compare>
#include <optional>
#include <utility>
#include <vector>

#include "solver/engine/passes/passes.hpp"

namespace probant::passes {

namespace {

/// An inequality that needs more clauses than this stays as it is.
constexpr std::size_t kMaxClauses = 16;
constexpr std::size_t kMaxWeakRowLength = 3;

/// Whether the row is a short implication. It is rows of one sign, which cover or pack, that a relaxation counts with.
bool is_weak(std::span<const Monomial> sum) {
  const auto differs = [&](const Monomial& part) { return part.coefficient.sign() != sum[0].coefficient.sign(); };
  return sum.size() <= kMaxWeakRowLength && std::any_of(sum.begin(), sum.end(), differs);
}

/// A fact, or one side of an equality, that reads `sum` ≤ `limit`, over the integers.
struct Inequality {
  std::vector<Monomial> sum;  // by falling size of coefficient, once it is known to be over two-valued leaves
  Rational limit;
  std::size_t fact;
  std::size_t side = 0;  // of an equality: which argument is at most the other
};

/// Positions in a sum, whose leaves cannot all take the value that makes the sum greater.
using Cover = std::vector<std::uint32_t>;

class PseudoBoolean {
 public:
  PseudoBoolean(TermTable& terms, LinearForms& forms, ProofLog& proof, std::vector<Fact>& facts)
      : terms_(terms), forms_(forms), proof_(proof), facts_(facts) {}

  std::vector<Fact> run();

 private:
  struct Limit {
    Rational value;
    ClauseId unit;
  };
  /// The lower limit and the upper one.
  using Range = std::array<std::optional<Limit>, 2>;

  void read(std::size_t fact);
  void add(Inequality inequality, bool negate_sum);
  void narrow(const Inequality& bound);
  [[nodiscard]] const Range& range(Term leaf) const { return ranges_[range_numbers_[leaf]]; }
  [[nodiscard]] bool is_two_valued(Term leaf) const;
  [[nodiscard]] bool has_two_valued(std::span<const Monomial> sum) const;
  [[nodiscard]] const Limit& cheapest(const Monomial& part) const;
  std::optional<std::vector<Cover>> covers(Inequality& inequality) const;
  Fact forbid(const Inequality& inequality, ClauseId unit, const Cover& cover);
  bool convert(Inequality& inequality);
  void remove(const std::vector<std::size_t>& gone);

  TermTable& terms_;
  LinearForms& forms_;
  ProofLog& proof_;
  std::vector<Fact>& facts_;
  std::vector<Inequality> inequalities_;  // of two or more leaves
  std::vector<Fact> clauses_;
  TermMap<std::uint32_t> range_numbers_;
  std::vector<Range> ranges_{1};  // the first has no limits
};

void PseudoBoolean::read(std::size_t fact) {
  const Term atom = facts_[fact].formula;
  const bool equality = terms_.op(atom) == Op::Equal && !atom.negated();
  if ((!equality && terms_.op(atom) != Op::LessEqual) || terms_.sort(terms_.arg(atom, 0)) != Sort::Int) return;
  Comparison meaning = forms_.compare(terms_.arg(atom, 0), terms_.arg(atom, 1));
  if (meaning.sum.size() < (equality ? 2U : 1U) || !meaning.integral) return;
  const Rational bound = meaning.upper ? meaning.bound : -meaning.bound;
  if (equality) add({meaning.sum, (-bound).floor(), fact, 1}, meaning.upper);
  add({std::move(meaning.sum), atom.negated() ? -bound.floor() - 1 : bound.floor(), fact},
      meaning.upper == atom.negated());
}

void PseudoBoolean::add(Inequality inequality, bool negate_sum) {
  if (negate_sum) {
    for (Monomial& part : inequality.sum) part.coefficient = -part.coefficient;
  }
  if (inequality.sum.size() == 1) return narrow(inequality);
  inequalities_.push_back(std::move(inequality));
}

void PseudoBoolean::narrow(const Inequality& bound) {
  const auto& [leaf, coefficient] = bound.sum[0];
  if (range_numbers_[leaf] == 0) {
    range_numbers_.set(leaf, static_cast<std::uint32_t>(ranges_.size()));
    ranges_.emplace_back();
  }
  std::optional<Limit>& limit = ranges_[range_numbers_[leaf]][coefficient.sign() > 0 ? 1 : 0];
  if (!limit || bound.limit < limit->value * coefficient) limit = {bound.limit * coefficient, facts_[bound.fact].unit};
}

/// Or fixed.
bool PseudoBoolean::is_two_valued(Term leaf) const {
  const auto& [low, high] = range(leaf);
  return low && high && (high->value == low->value || high->value == low->value + 1);
}

bool PseudoBoolean::has_two_valued(std::span<const Monomial> sum) const {
  return std::any_of(sum.begin(), sum.end(), [&](const Monomial& part) { return is_two_valued(part.leaf); });
}

/// The limit at which the monomial is least.
const PseudoBoolean::Limit& PseudoBoolean::cheapest(const Monomial& part) const {
  return *range(part.leaf)[part.coefficient.sign() > 0 ? 0 : 1];
}

/// The least covers, unless they are too many. As the weights fall, a set is least if its last member tips it over.
std::optional<std::vector<Cover>> PseudoBoolean::covers(Inequality& inequality) const {
  std::vector<Monomial>& sum = inequality.sum;
  if (!std::all_of(sum.begin(), sum.end(), [&](const Monomial& part) { return is_two_valued(part.leaf); })) return {};
  const auto weight = [&](const Monomial& part) {
    return range(part.leaf)[0]->value == range(part.leaf)[1]->value ? Rational() : part.coefficient.abs();
  };
  std::sort(sum.begin(), sum.end(), [&](const Monomial& first, const Monomial& second) {
    const std::strong_ordering order = weight(first) <=> weight(second);
    return std::is_neq(order) ? std::is_gt(order) : first.leaf.index() < second.leaf.index();
  });
  Rational room = inequality.limit;
  std::vector<Rational> rest(sum.size() + 1);  // the weight from each position on
  for (std::size_t position = sum.size(); position-- > 0;) {
    room -= sum[position].coefficient * cheapest(sum[position]).value;
    rest[position] = rest[position + 1] + weight(sum[position]);
  }
  std::vector<Cover> found;
  Cover chosen;
  for (std::uint32_t next = 0; found.size() <= kMaxClauses;) {
    if (room.sign() >= 0 && rest[next] > room) {
      room -= weight(sum[next]);
      chosen.push_back(next++);
      continue;
    }
    if (room.sign() < 0) found.push_back(chosen);
    if (chosen.empty()) return found;
    room += weight(sum[chosen.back()]);
    next = chosen.back() + 1;
    chosen.pop_back();
  }
  return {};
}

Fact PseudoBoolean::forbid(const Inequality& inequality, ClauseId unit, const Cover& cover) {
  std::vector<Term> literals;
  std::vector<Rational> multipliers;
  if (cover.size() != 1) multipliers.emplace_back();  // for the disjunction itself
  for (const std::uint32_t position : cover) {
    const auto& [leaf, coefficient] = inequality.sum[position];
    const Term is_low = terms_.less_equal(leaf, terms_.make_number(range(leaf)[0]->value, Sort::Int));
    literals.push_back(is_low ^ (coefficient.sign() < 0));
    multipliers.push_back(coefficient.abs());
  }
  const Term clause = terms_.make_or(literals);
  if (!proof_.enabled()) return {clause, kNoClause};
  std::vector<proof::Hint> hints;
  if (cover.size() > 1) hints.push_back(proof_.definition(clause));
  hints.emplace_back(unit);
  multipliers.emplace_back(1);
  for (std::uint32_t position = 0; position < inequality.sum.size(); ++position) {
    if (std::binary_search(cover.begin(), cover.end(), position)) continue;
    hints.emplace_back(cheapest(inequality.sum[position]).unit);
    multipliers.push_back(inequality.sum[position].coefficient.abs());
  }
  return {clause, proof_.farkas({clause}, hints, multipliers)};
}

/// Returns whether it has added clauses that say the same.
bool PseudoBoolean::convert(Inequality& inequality) {
  const std::optional<std::vector<Cover>> found = covers(inequality);
  if (!found) return false;
  const Fact& fact = facts_[inequality.fact];
  ClauseId side = kNoClause;
  if (proof_.enabled() && terms_.op(fact.formula) == Op::Equal) {
    const auto args = terms_.args(fact.formula);
    const Term at_most = terms_.less_equal(args[inequality.side], args[1 - inequality.side]);
    side = proof_.axiom(proof::Tag::Antisymmetry, {at_most}, {fact.unit}, args);
  }
  for (const Cover& cover : *found) clauses_.push_back(forbid(inequality, side != kNoClause ? side : fact.unit, cover));
  proof_.release(side);
  return true;
}

void PseudoBoolean::remove(const std::vector<std::size_t>& gone) {
  for (const std::size_t fact : gone) proof_.release(std::exchange(facts_[fact], {kTrue, kNoClause}).unit);
}

std::vector<Fact> PseudoBoolean::run() {
  for (std::size_t fact = 0; fact < facts_.size(); ++fact) read(fact);
  std::vector<std::size_t> weak_rows;
  std::vector<std::size_t> strong_rows;
  std::size_t staying = 0;
  for (std::size_t next = 0; next < inequalities_.size();) {
    const Inequality& row = inequalities_[next];
    bool converted = true;
    for (; next < inequalities_.size() && inequalities_[next].fact == row.fact; ++next) {
      converted &= convert(inequalities_[next]);
    }
    if (converted) {
      (is_weak(row.sum) ? weak_rows : strong_rows).push_back(row.fact);
    } else if (has_two_valued(row.sum)) {
      ++staying;
    }
  }
  if (staying == 0) remove(strong_rows);
  if (staying == 0 || weak_rows.size() > staying + strong_rows.size()) remove(weak_rows);
  std::erase_if(facts_, [](const Fact& fact) { return fact.formula == kTrue; });
  return std::move(clauses_);
}

}  // namespace

std::size_t convert_pseudo_boolean(PassContext& context, Batch& batch) {
  PseudoBoolean converter(context.terms, context.rewriter.forms(), context.proof, batch.facts);
  return add_simplified(context, batch, converter.run());
}

}  // namespace probant::passes
