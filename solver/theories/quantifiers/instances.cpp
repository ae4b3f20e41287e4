#include "solver/theories/quantifiers/instances.hpp"

#include <algorithm>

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
  queue_.push_back(size());
  lemmas_.push_back({condition, simple, generation});
  return size() - 1;
}

Instances::Id Instances::instantiate(Term forall, Term body, Terms values, Terms anchors, Generation generation) {
  ++instances_;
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
  const bool is_outer =
      !scopes_.empty() && id < scopes_.back().lemmas && lemma.anchors + lemma.anchor_count <= scopes_.back().store;
  if (is_outer) old_anchors_.push_back({id, lemma.anchors, lemma.anchor_count});
  if (is_outer || anchors.size() > lemma.anchor_count) lemma.anchors = store(anchors);
  std::ranges::copy(anchors, store_.begin() + lemma.anchors);
  lemma.anchor_count = static_cast<std::uint32_t>(anchors.size());
  wake(id);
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

bool Instances::separate(Term equality, Generation generation) {
  if (skolemized_[equality] != 0) return false;
  skolemized_.set(equality, 1);
  const auto sides = terms_.args(equality);
  parameters_.assign(sides.begin(), sides.end());
  const Term index = terms_.make(Op::ArrayDiff, index_sort(terms_, terms_.sort(sides[0])), sides);
  const Term same = terms_.equal(make_select(terms_, sides[0], index), make_select(terms_, sides[1], index));
  add(~equality, ~same, proof::Tag::Extensionality, generation);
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

/// What must be marked, or marked anew, before the lemma counts; or none.
Term Instances::missing_term(const Lemma& lemma) const {
  for (const Term anchor : std::span(store_).subspan(lemma.anchors, lemma.anchor_count)) {
    if (!relevancy_.is_relevant(anchor)) return anchor;
  }
  const Term condition = lemma.condition;
  const bool holds = condition == kTrue || (relevancy_.is_relevant(condition) && relevancy_.value(condition) == kTrue);
  return holds ? Term() : condition;
}

void Instances::watch(Id id, Term term) {
  Lemma& lemma = lemmas_[id];
  lemma.watched = term;
  lemma.previous = kNone;
  lemma.next = first_watcher_[term];
  if (lemma.next != kNone) lemmas_[lemma.next].previous = id;
  first_watcher_.set(term, id);
}

/// Queues it if it watches a term.
void Instances::wake(Id id) {
  Lemma& lemma = lemmas_[id];
  if (!lemma.watched.valid()) return;
  if (lemma.next != kNone) lemmas_[lemma.next].previous = lemma.previous;
  if (lemma.previous != kNone) {
    lemmas_[lemma.previous].next = lemma.next;
  } else {
    first_watcher_.set(lemma.watched, lemma.next);
  }
  lemma.watched = Term();
  queue_.push_back(id);
}

bool Instances::mark_relevant() {
  const std::size_t before = marked_.size();
  while (true) {
    for (; terms_seen_ < relevancy_.marked().size(); ++terms_seen_) {
      const Term term = relevancy_.marked()[terms_seen_];
      while (first_watcher_[term] != kNone) wake(first_watcher_[term]);
    }
    if (queue_.empty()) return marked_.size() > before;
    // A lemma's anchors are mostly older than it is, so one pass does nearly all.
    std::ranges::sort(queue_);
    for (const Id id : queue_) {
      if (const Term missing = missing_term(lemmas_[id]); missing.valid()) {
        watch(id, missing);
      } else {
        marked_.push_back(id);
        relevancy_.mark(lemmas_[id].consequence, lemmas_[id].generation);
      }
    }
    queue_.clear();
  }
}

void Instances::close_level() {
  const Level level = levels_.back();
  levels_.pop_back();
  queue_.insert(queue_.end(), marked_.begin() + static_cast<std::ptrdiff_t>(level.marked), marked_.end());
  marked_.resize(level.marked);
  terms_seen_ = level.terms_seen;
}

void Instances::push() {
  scopes_.push_back({lemmas_.size(), store_.size(), old_anchors_.size()});
  skolemized_.push();
}

void Instances::pop() {
  const Scope scope = scopes_.back();
  scopes_.pop_back();
  for (; old_anchors_.size() > scope.old_anchors; old_anchors_.pop_back()) {
    const auto [id, first, count] = old_anchors_.back();
    lemmas_[id].anchors = first;
    lemmas_[id].anchor_count = count;
    wake(id);
  }
  for (auto id = static_cast<Id>(scope.lemmas); id < size(); ++id) wake(id);
  std::erase_if(queue_, [&](Id id) { return id >= scope.lemmas; });
  lemmas_.resize(scope.lemmas);
  store_.resize(scope.store);
  skolemized_.pop();
}

void Instances::report(Statistics& statistics) const {
  statistics.add("quantifiers.instances", instances_);
  statistics.add("quantifiers.skolemizations", skolemizations_);
  statistics.add("quantifiers.sort-instances", specializations_);
  statistics.add("quantifiers.array-reads", reads_);
  std::vector<Statistics::Entry> named(by_name_.begin(), by_name_.end());
  std::ranges::stable_sort(named, std::greater(), &Statistics::Entry::second);
  named.resize(std::min(named.size(), kReportedNames));
  std::erase_if(named, [](const Statistics::Entry& entry) { return entry.second == 0; });
  for (const auto& [name, count] : named) statistics.add("quantifiers.instances-of." + name, count);
}

}  // namespace probant::quantifiers
