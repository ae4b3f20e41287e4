#include "solver/theories/euf/ackermann.hpp"

#include <algorithm>
#include <bit>

namespace probant {

namespace {

constexpr std::size_t kMaxCounters = std::size_t{1} << 16;
constexpr std::uint64_t kCongruenceKey = std::uint64_t{1} << 63;
// New atoms slow every merge down, so their number is tied to the conflicts that they are meant to save.
constexpr std::uint64_t kFreeLemmas = 1000;
constexpr std::uint64_t kConflictsPerLemma = 20;
constexpr std::size_t kHubUses = 64;

std::uint64_t unordered_key(std::uint32_t first, std::uint32_t second) {
  return (std::uint64_t{std::min(first, second)} << 32) | std::max(first, second);
}

}  // namespace

void DynamicAckermann::count(const Explainer& explainer) {
  if (transitivity_lemmas_ + congruence_lemmas_ > kFreeLemmas + ++conflicts_ / kConflictsPerLemma) return;
  if (counters_.empty())
    counters_.resize(std::min(kMaxCounters, std::bit_ceil(std::size_t{8} * graph_.atom_count() + 1)));
  const Options& options = context_.options;
  for (const Explainer::Chain& chain : explainer.chains()) {
    if (is_hub(chain.from) || is_hub(chain.middle) || is_hub(chain.to)) continue;
    if (is_due(unordered_key(chain.first.code(), chain.second.code()), options.transitivity_uses))
      add_transitivity(chain);
  }
  for (const auto& [left, right] : explainer.congruences()) {
    if (differ_at_hub(left, right)) continue;
    if (is_due(unordered_key(left, right) | kCongruenceKey, options.congruence_uses)) {
      add_congruence(graph_.term(left), graph_.term(right));
    }
  }
}

/// The search learns well enough on the many equalities with such a term, as with an element of a finite domain. Atoms
/// between its neighbours would be quadratically many, and each of little use.
bool DynamicAckermann::is_hub(EGraph::Node node) const { return graph_.use_count(node) > kHubUses; }

bool DynamicAckermann::differ_at_hub(EGraph::Node left, EGraph::Node right) const {
  return !std::ranges::equal(graph_.signature(left).args, graph_.signature(right).args,
                             [&](EGraph::Node a, EGraph::Node b) { return a == b || (!is_hub(a) && !is_hub(b)); });
}

bool DynamicAckermann::is_due(std::uint64_t key, std::uint32_t threshold) {
  if (threshold == 0) return false;
  Counter& counter = counters_[mix(static_cast<std::uint32_t>(key >> 32), key & UINT32_MAX) & (counters_.size() - 1)];
  if (counter.key != key) {
    if (counter.count > 1 && counter.count < threshold) {
      --counter.count;
      return false;
    }
    counter = {key, 0};
  }
  return ++counter.count == threshold;
}

void DynamicAckermann::add_transitivity(const Explainer::Chain& chain) {
  TermTable& terms = context_.terms;
  const Term from = graph_.term(chain.from);
  if (terms.sort(from) == Sort::Bool) return;
  const Term link = terms.equal(from, graph_.term(chain.to));
  clause_ = {~context_.term(chain.first), ~context_.term(chain.second), link};
  ++transitivity_lemmas_;
  context_.add_lemma(clause_, context_.proof.congruence(clause_, {}, {}), sat::ClauseKind::Forgettable);
}

void DynamicAckermann::add_congruence(Term left, Term right) {
  TermTable& terms = context_.terms;
  clause_ = {terms.equal(left, right)};
  for (std::uint32_t position = 0; position < terms.args(left).size(); ++position) {
    const Term first = terms.arg(left, position);
    const Term second = terms.arg(right, position);
    if (first != second) clause_.push_back(~terms.equal(first, second));
  }
  ++congruence_lemmas_;
  context_.add_lemma(clause_, context_.proof.congruence(clause_, {}, {left, right}), sat::ClauseKind::Forgettable);
}

void DynamicAckermann::report(Statistics& statistics) const {
  statistics.add("equality.conflicts", conflicts_);
  statistics.add("equality.transitivity-lemmas", transitivity_lemmas_);
  statistics.add("equality.congruence-lemmas", congruence_lemmas_);
}

}  // namespace probant
