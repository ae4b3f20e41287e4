#include "solver/theories/quantifiers/instances.hpp"

#include <algorithm>
#include <numeric>

#include "solver/terms/composite.hpp"

namespace probant::quantifiers {

namespace {

constexpr std::uint64_t kStepsOfLemma = 8;
constexpr std::size_t kReportedNames = 10;

}  // namespace

std::uint32_t Instances::store(Terms terms) {
  store_.insert(store_.end(), terms.begin(), terms.end());
  return static_cast<std::uint32_t>(store_.size() - terms.size());
}

/// Asserts the implication, which the axiom gives for `parameters_`.
Instances::Id Instances::add(Term condition, Term consequence, proof::Tag rule, Generation generation) {
  context_.budget.spend(kStepsOfLemma);
  const Term simple = host_.simplify(consequence);
  if (simple != kTrue) {
    ProofLog& proof = context_.proof;
    const Term lemma = condition == kTrue ? consequence : terms_.make_or({~condition, consequence});
    const proof::Hint disjuncts = terms_.op(lemma) == Op::Or ? proof.definition(lemma) : proof::Hint(kNoClause);
    context_.assert_lemma(lemma, proof.axiom(rule, {lemma}, {disjuncts}, parameters_));
  }
  lemmas_.push_back({condition, simple, 0, 0, 0, 0, generation, true});
  return size() - 1;
}

Instances::Id Instances::instantiate(Term forall, Term body, Terms values, Terms anchors, Generation generation) {
  ++instances_;
  if (const std::string_view name = terms_.annotation(forall).name; !name.empty()) {
    const auto known = by_name_.find(name);
    ++(known != by_name_.end() ? known : by_name_.emplace(name, 0).first)->second;
  }
  parameters_.assign(1, forall);
  parameters_.insert(parameters_.end(), values.begin(), values.end());
  const Id id = add(forall, substitution_.open(body, values), proof::Tag::Instance, generation);
  lemmas_[id].values = store(values);
  lemmas_[id].value_count = static_cast<std::uint32_t>(values.size());
  reanchor(id, anchors);
  return id;
}

void Instances::reanchor(Id id, Terms anchors) {
  Lemma& lemma = lemmas_[id];
  if (anchors.size() > lemma.anchor_count) lemma.anchors = store(anchors);
  std::ranges::copy(anchors, store_.begin() + lemma.anchors);
  lemma.anchor_count = static_cast<std::uint32_t>(anchors.size());
  lemma.relevant = true;
}

bool Instances::skolemize(Term forall, Generation generation) {
  if (skolemized_[forall] != 0) return false;
  // Quantifiers that follow at once would each wait for a round.
  for (; !forall.negated() && terms_.op(forall) == Op::Forall && skolemized_[forall] == 0; ++skolemizations_) {
    skolemized_.set(forall, 1);
    std::vector<Term> choices;
    for (std::uint32_t position = 0; position < variables_of(terms_, forall).size(); ++position) {
      choices.push_back(make_choice(terms_, forall, position));
    }
    parameters_.assign(1, forall);
    const Term body = substitution_.open(body_of(terms_, forall), choices);
    add(~forall, ~body, proof::Tag::Skolem, generation);
    forall = body;
  }
  return true;
}

void Instances::specialize(Term par, Span<Sort> parameters, Span<Sort> values, Generation generation) {
  ++specializations_;
  parameters_.assign(1, par);
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    for (const Sort sort : {parameters[i], values[i]}) parameters_.push_back(terms_.make(Op::Bound, sort, {}));
  }
  add(par, substitution_.specialize(terms_.arg(par, 0), parameters, values), proof::Tag::Specialize, generation);
}

Instances::Id Instances::read_over_write(Term store, Term index, Terms anchors, Generation generation) {
  ++reads_;
  const auto args = terms_.args(store);
  const Term read = make_select(terms_, store, index);
  Id id = 0;
  if (index == args[1]) {
    parameters_ = {read};
    id = add(kTrue, terms_.equal(read, args[2]), proof::Tag::Written, generation);
  } else {
    parameters_ = {index, store, args[0]};
    const Term same = terms_.equal(read, make_select(terms_, args[0], index));
    id = add(kTrue, terms_.make_or({terms_.equal(index, args[1]), same}), proof::Tag::Unwritten, generation);
  }
  reanchor(id, anchors);
  return id;
}

void Instances::start_round() {
  waiting_.resize(lemmas_.size());
  std::iota(waiting_.begin(), waiting_.end(), 0);
}

bool Instances::is_due(const Lemma& lemma) const {
  const auto anchors = std::span(store_).subspan(lemma.anchors, lemma.anchor_count);
  return (lemma.condition == kTrue || relevancy_.is_relevant(lemma.condition)) &&
         relevancy_.value(lemma.condition) == kTrue &&
         std::ranges::all_of(anchors, [&](Term anchor) { return relevancy_.is_relevant(anchor); });
}

void Instances::mark_relevant() {
  // A lemma's anchors are mostly older than it is, so one pass does nearly all.
  const auto take = [&](Id id) {
    Lemma& lemma = lemmas_[id];
    lemma.relevant = is_due(lemma);
    if (lemma.relevant) relevancy_.mark(lemma.consequence, lemma.generation);
    return lemma.relevant;
  };
  while (std::erase_if(waiting_, take) != 0) {
  }
}

void Instances::push() {
  scopes_.emplace_back(lemmas_.size(), store_.size());
  skolemized_.push();
}

void Instances::pop() {
  lemmas_.resize(scopes_.back().first);
  store_.resize(scopes_.back().second);
  scopes_.pop_back();
  skolemized_.pop();
  // Anchors only steer the search, so it does no harm if one has left and its number names another term.
  for (Lemma& lemma : lemmas_) {
    if (lemma.anchors + lemma.anchor_count > store_.size()) lemma.anchors = lemma.anchor_count = 0;
  }
}

void Instances::report(Statistics& statistics) const {
  statistics.add("quantifiers.instances", instances_);
  statistics.add("quantifiers.skolemizations", skolemizations_);
  statistics.add("quantifiers.sort-instances", specializations_);
  statistics.add("quantifiers.array-reads", reads_);
  std::vector<Statistics::Entry> named(by_name_.begin(), by_name_.end());
  std::ranges::stable_sort(named, std::greater(), &Statistics::Entry::second);
  named.resize(std::min(named.size(), kReportedNames));
  for (const auto& [name, count] : named) statistics.add("quantifiers.instances-of." + name, count);
}

}  // namespace probant::quantifiers
