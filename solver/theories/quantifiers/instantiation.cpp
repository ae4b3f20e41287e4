#include "solver/theories/quantifiers/instantiation.hpp"

#include <algorithm>
#include <unordered_map>

namespace probant::quantifiers {

using sat::FinalCheck;

namespace {

// The limit on generations at first, and those at which stronger means come in although matches are left.
constexpr Generation kFirstLimit = 2 * kStep + kSmallStep;
constexpr Generation kUntriggeredLimit = 3 * kStep;
constexpr Generation kReserveLimit = 4 * kStep;
constexpr Generation kEnumerationLimit = 6 * kStep;
constexpr int kPropagatingBonus = 2 * kStep;
constexpr int kMaxPasses = 16;
constexpr std::size_t kMaxInRound = 200;
constexpr std::uint32_t kUntriggeredShare = 8;      // of enumeration, beside a quantifier with triggers
constexpr std::uint32_t kFirstEffort = 256;         // tuples that enumeration tries for one quantifier
constexpr std::uint64_t kFirstMatchingTurn = 2000;  // steps
constexpr std::uint32_t kSweepEffort = 1 << 16;
constexpr std::size_t kTermsInStep = 32;
constexpr Generation kNone = Relevancy::kUnborn;

}  // namespace

Instantiation::Instantiation(Context& context, Host& host, const EGraph& graph)
    : context_(context), terms_(context.terms), host_(host), graph_(graph) {
  start_query();
}

void Instantiation::start_query() {
  limit_ = kFirstLimit;
  with_reserve_ = false;
  enumerations_ = 0;
  instances_before_ = instances_.size();
  sweeping_ = false;
  turn_ = kFirstMatchingTurn;
  turn_end_ = 0;
  swept_terms_ = 1;
}

/// Returns whether it marked any.
bool Instantiation::mark_trigger_stores() {
  const std::size_t before = relevancy_.terms().size();
  // Marking may lengthen the list.
  for (std::size_t next = 0; next != relevancy_.quantifiers().size();) {
    const Term forall = relevancy_.quantifiers()[next++];
    if (forall.negated() || quantifier_of_[forall] == nullptr) continue;
    for (const Term store : quantifier_of_[forall]->stores()) relevancy_.mark(store, relevancy_.generation(forall));
  }
  return relevancy_.terms().size() > before;
}

/// Lemmas of arrays and datatypes bring in terms that no formula has. Returns whether it marked any.
bool Instantiation::mark_theory_terms() {
  for (; nodes_seen_ < graph_.node_count(); ++nodes_seen_) {
    const Term term = graph_.term(nodes_seen_);
    if (term.valid() && is_composite(terms_.op(term)) && !terms_.args(term).empty()) theory_terms_.push_back(term);
  }
  if (theory_terms_.empty()) return false;
  std::unordered_map<std::uint32_t, Generation> classes;
  for (const Term term : relevancy_.terms()) {
    if (is_composite(terms_, terms_.sort(term)))
      classes.emplace(index_.class_of(term).code(), relevancy_.generation(term));
  }
  bool any = false;
  for (const Term term : theory_terms_) {
    const Op op = terms_.op(term);
    if (relevancy_.is_relevant(term) || (op != Op::Select && op != Op::Construct)) continue;
    const auto found = classes.find(index_.class_of(op == Op::Select ? terms_.arg(term, 0) : term).code());
    if (found == classes.end()) continue;
    Generation generation = found->second;
    if (const Term index = terms_.args(term).back(); op == Op::Select && terms_.op(index) != Op::ArrayDiff) {
      if (!relevancy_.is_relevant(index)) continue;
      generation = std::max(generation, relevancy_.generation(index));
    }
    relevancy_.mark(term, relevancy_.generation(term) == kNone ? generation : relevancy_.generation(term));
    any = true;
  }
  return any;
}

void Instantiation::mark_relevant(Terms roots) {
  relevancy_.clear();
  instances_.start_round();
  for (const Term root : roots) relevancy_.mark(root, 0);
  do {
    instances_.mark_relevant();
  } while (mark_trigger_stores() || mark_theory_terms());
  context_.budget.spend((relevancy_.terms().size() + instances_.size()) / kTermsInStep);
}

Quantifier& Instantiation::quantifier(Term forall) {
  if (quantifier_of_[forall] == nullptr) {
    auto inherited = inherited_.extract(forall);
    quantifier_of_.set(
        forall, &quantifiers_.emplace_back(tools_, forall,
                                           inherited ? std::move(inherited.mapped()) : std::vector<Instances::Id>()));
  }
  return *quantifier_of_[forall];
}

/// Lists the true ones, and gives the false ones their lemmas. Returns whether there are new lemmas.
bool Instantiation::sort_quantifiers() {
  const std::uint32_t before = instances_.size();
  active_.clear();
  active_pars_.clear();
  for (const Term term : relevancy_.quantifiers()) {
    if (terms_.op(term) == Op::Par) {
      if (!term.negated()) active_pars_.push_back(term);
    } else if (term.negated()) {
      instances_.skolemize(~term, relevancy_.generation(term));
    } else {
      active_.push_back(&quantifier(term));
    }
  }
  if (!active_pars_.empty()) polymorphism_.instantiate(active_pars_, limit_, false);
  return instances_.size() > before;
}

/// Returns whether it has added anything.
bool Instantiation::run_round(Terms roots, bool thorough) {
  // An instance that is relevant again needs no search, only another pass.
  bool again = true;
  for (int pass = 0; again && pass < kMaxPasses && context_.budget.spend(); ++pass) {
    mark_relevant(roots);
    bool added = sort_quantifiers();
    index_.rebuild();
    for (const auto& [left, right] : index_.congruent_leaves()) added = host_.propose_equality(left, right) || added;
    const Quantifier::Round round{++round_, limit_, with_reserve_, thorough};
    again = false;
    for (Quantifier* active : active_) again = active->collect(round) || again;
    const std::uint32_t before = instances_.size();
    again = take_candidates() || again;
    const ReadOverWrite::Outcome reads = read_over_write_.complete(matcher_.array_sorts(), limit_);
    again = again || reads.revived;
    least_put_off_ = std::min(least_put_off_, reads.least_put_off);
    if (added || instances_.size() > before) return true;
  }
  return false;
}

/// Returns whether any was due.
bool Instantiation::take_candidates() {
  choices_.clear();
  least_put_off_ = kNone;
  bool conflict = false;
  for (Quantifier* active : active_) {
    const std::size_t first = choices_.size();
    for (std::uint32_t number = 0; number < active->candidates().size(); ++number) {
      const auto [start, anchors, cost, verdict, taken] = active->candidates()[number];
      if (verdict == Verdict::Entailed) continue;
      if (verdict != Verdict::Conflicting &&
          cost > limit_ + (verdict == Verdict::Propagating ? kPropagatingBonus : 0)) {
        least_put_off_ = std::min(least_put_off_, cost);
        continue;
      }
      conflict = conflict || verdict == Verdict::Conflicting;
      choices_.push_back({static_cast<std::uint64_t>(verdict) << 48 | cost, active, number});
    }
    // A quantifier's n-th candidate goes before any other's next.
    const auto own = std::span(choices_).subspan(first);
    std::ranges::stable_sort(own, {}, &Choice::rank);
    for (std::uint64_t turn = 0; turn < own.size(); ++turn) own[turn].rank |= turn << 16;
  }
  std::ranges::stable_sort(choices_, {}, &Choice::rank);
  for (const Choice& choice : std::span(choices_).first(std::min(choices_.size(), kMaxInRound))) {
    const Verdict verdict = choice.quantifier->candidates()[choice.candidate].verdict;
    if (conflict && verdict == Verdict::Open) break;
    conflicting_ += verdict == Verdict::Conflicting ? 1 : 0;
    propagating_ += verdict == Verdict::Propagating ? 1 : 0;
    choice.quantifier->take(choice.candidate);
  }
  return !choices_.empty();
}

bool Instantiation::instantiate(Terms roots) {
  return instances_.size() - instances_before_ < static_cast<std::uint32_t>(context_.options.max_instances) &&
         ((is_turn_to_sweep() && sweep(roots)) || run_round(roots, false));
}

bool Instantiation::is_turn_to_sweep() {
  const std::uint64_t now = context_.budget.steps();
  if (now < turn_end_) return sweeping_;
  const Options& options = context_.options;
  sweeping_ = !sweeping_ && options.enumerate != 0 && options.conflict_based != 0 && !active_.empty() &&
              active_pars_.empty() && std::ranges::all_of(active_, &Quantifier::is_first_order);
  if (!sweeping_ && turn_end_ != 0) turn_ += turn_ / 2;
  // A round of matching can run far past the end of its turn.
  turn_end_ = now + turn_ + (sweeping_ ? now - turn_end_ : 0);
  return sweeping_;
}

/// Returns whether it has added anything.
bool Instantiation::sweep(Terms roots) {
  mark_relevant(roots);
  if (sort_quantifiers()) return true;
  index_.rebuild();
  ++round_;
  const std::uint32_t before = instances_.size();
  const Inhabitants all = inhabitants();
  const auto most =
      static_cast<std::uint32_t>(1 + (kMaxInRound + before / 8) / std::max<std::size_t>(active_.size(), 1));
  for (bool more = true; more && context_.budget.steps() < turn_end_ && context_.budget.spend(); ++swept_terms_) {
    more = false;
    Inhabitants first;
    for (const auto& [sort, terms] : all) {
      first[sort].assign(terms.begin(),
                         terms.begin() + static_cast<std::ptrdiff_t>(std::min(terms.size(), swept_terms_)));
      more = more || terms.size() > swept_terms_;
    }
    for (Quantifier* active : active_) active->refute_default(first, most, kSweepEffort);
    if (instances_.size() > before) break;
  }
  swept_ += instances_.size() - before;
  sweeping_ = instances_.size() > before;
  return sweeping_;
}

/// Arguments of functions that have one value in the theories' model may be equal, and matching should see that.
bool Instantiation::propose_equalities() {
  std::map<Term, Term> by_value;
  bool any = false;
  for (const Term term : relevancy_.terms()) {
    if (terms_.op(term) != Op::Call && !is_composite(terms_.op(term))) continue;
    for (const Term arg : terms_.args(term)) {
      if (!is_numeric(terms_.sort(arg)) || graph_.find(arg) == EGraph::kNone) continue;
      const Term key = index_.class_of(arg);
      const Term first = by_value.emplace(host_.shared_value(arg), key).first->second;
      if (first != key) any = host_.propose_equality(first, key) || any;
    }
  }
  return any;
}

Inhabitants Instantiation::inhabitants() const {
  std::vector<Term> order = relevancy_.terms();
  // Among the terms of the input, those of the goal tend to come last.
  std::ranges::sort(order, {}, [&](Term term) { return std::pair(relevancy_.generation(term), ~term.code()); });
  Inhabitants result{{Sort::Bool, {kFalse, kTrue}}};
  TermMap<std::uint8_t> listed;
  for (const Term term : order) {
    if (terms_.sort(term) == Sort::Bool || listed[index_.class_of(term)] != 0) continue;
    listed.set(index_.class_of(term), 1);
    result[terms_.sort(term)].push_back(term);
  }
  return result;
}

/// Returns whether it has added anything.
bool Instantiation::enumerate(bool all) {
  const std::uint32_t before = instances_.size();
  const Inhabitants known = inhabitants();
  const std::uint32_t most = 1 + ++enumerations_ / 2;
  bool more = true;
  for (std::uint32_t effort = kFirstEffort * most;
       more && effort < UINT32_MAX / 4 && instances_.size() == before && !context_.budget.exhausted(); effort *= 4) {
    more = false;
    for (Quantifier* active : active_) {
      const bool favoured = !active->has_triggers();
      if (all || favoured) more = active->enumerate(known, favoured ? kUntriggeredShare * most : most, effort) || more;
    }
    more = more && all && least_put_off_ == kNone;
  }
  enumerated_ += instances_.size() - before;
  return instances_.size() > before;
}

FinalCheck Instantiation::escalate(Terms roots) {
  if (instances_.size() - instances_before_ >= static_cast<std::uint32_t>(context_.options.max_instances)) {
    context_.set_incomplete("too many instances of quantifiers");
    return FinalCheck::Consistent;
  }
  if (propose_equalities()) return FinalCheck::Continue;
  const bool may_enumerate = context_.options.enumerate != 0;
  const auto is_cut_short = [](const Quantifier* active) { return active->is_cut_short(); };
  while (!context_.budget.exhausted()) {
    if (run_round(roots, true)) return FinalCheck::Continue;
    const bool dry = least_put_off_ == kNone && std::ranges::none_of(active_, is_cut_short);
    if (!with_reserve_ && (dry || limit_ >= kReserveLimit)) {
      with_reserve_ = true;
      continue;
    }
    const std::uint32_t before = instances_.size();
    if (may_enumerate && (dry || limit_ >= kUntriggeredLimit)) enumerate(dry || limit_ >= kEnumerationLimit);
    if (dry && !active_pars_.empty())
      polymorphism_.instantiate(active_pars_, kNone, may_enumerate && instances_.size() == before);
    if (least_put_off_ != kNone) limit_ = std::max(later(limit_, kStep / 2), least_put_off_);
    if (instances_.size() > before) return FinalCheck::Continue;
    if (dry) break;
  }
  if (context_.budget.exhausted()) return FinalCheck::GiveUp;
  if (!relevancy_.quantifiers().empty()) context_.set_incomplete("incomplete quantifiers");
  return FinalCheck::Consistent;
}

void Instantiation::push() {
  relevancy_.push();
  instances_.push();
  polymorphism_.push();
}

/// All that was compiled may mention terms that have left, so it is compiled anew when it is next needed.
void Instantiation::pop() {
  relevancy_.pop();
  instances_.pop();
  polymorphism_.pop();
  read_over_write_.pop();
  index_.forget();
  active_.clear();
  quantifiers_.clear();
  quantifier_of_ = TermMap<Quantifier*>();
  theory_terms_.clear();
  nodes_seen_ = 0;
  inherited_.clear();
  for (Instances::Id id = 0; id < instances_.size(); ++id) {
    if (!instances_.values(id).empty()) inherited_[instances_.quantifier(id)].push_back(id);
  }
}

void Instantiation::report(Statistics& statistics) const {
  statistics.add("quantifiers.rounds", round_ - 1);
  instances_.report(statistics);
  statistics.add("quantifiers.conflicting", conflicting_);
  statistics.add("quantifiers.propagating", propagating_);
  statistics.add("quantifiers.enumerated", enumerated_);
  statistics.add("quantifiers.swept", swept_);
  statistics.add("quantifiers.generation-limit", limit_);
}

}  // namespace probant::quantifiers
