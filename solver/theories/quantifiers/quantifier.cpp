#include "solver/theories/quantifiers/quantifier.hpp"

#include <algorithm>
#include <numeric>

#include "solver/theories/quantifiers/tuples.hpp"

namespace probant::quantifiers {

namespace {

constexpr std::uint32_t kTuplesBetweenPauses = 4096;
constexpr std::size_t kFirstMaxCandidates = 2000;
constexpr Generation kPropagatingBonus = 2 * kStep;
constexpr Generation kReserveCost = 2 * kStep;
constexpr Generation kEnumerationCost = 2 * kStep;
constexpr std::size_t kWorkInStep = 128;  // work counts the terms that are looked up

/// What came of a tuple.
struct Attempt {
  bool added;
  VariableSet reason;  // a tuple that agrees with it on these needs no attempt
};

}  // namespace

Quantifier::Quantifier(Tools& tools, Term forall, Agenda::Number number)
    : tools_(tools),
      terms_(tools.context.terms),
      number_(number),
      forall_(forall),
      body_(forall),
      max_candidates_(kFirstMaxCandidates) {
  if (const std::string_view name = terms_.annotation(forall).name; !name.empty())
    counter_ = &tools.instances.counter(name);
  Term given;
  Annotation annotation;  // of the innermost
  std::vector<Term> variables;
  for (; !given.valid() && !body_.negated() && terms_.op(body_) == Op::Forall; body_ = body_of(terms_, body_)) {
    annotation = terms_.annotation(body_);
    given = annotation.patterns;
    weight_ = std::max(weight_, annotation.weight);
    for (const Term variable : variables_of(terms_, body_)) {
      variables.push_back(
          terms_.make(Op::Variable, terms_.sort(variable), {}, static_cast<std::uint32_t>(sorts_.size())));
      sorts_.push_back(terms_.sort(variable));
    }
  }
  opened_ = tools.substitution.open(body_, variables);
  // A pattern may mention a parameter of a definition whose body does not.
  const auto open_list = [&](Term list) {
    const bool usable = list.valid() && !terms_.is_open(list) && terms_.loose(list) <= variables.size();
    return usable ? tools.substitution.open(list, variables) : Term();
  };
  const Term patterns = open_list(given);
  patterns_ = tools.trigger_choice.choose(opened_, patterns, open_list(annotation.excluded));
  compile(patterns_.first, triggers_);
  is_first_order_ =
      !given.valid() && std::ranges::all_of(sorts_, [&](Sort sort) { return terms_.kind(sort) == SortKind::Declared; });
}

void Quantifier::compile(const std::vector<Pattern>& patterns, std::vector<Trigger>& triggers) {
  for (const Pattern& pattern : patterns) {
    triggers.push_back(tools_.matcher.compile(pattern, sorts_.size()));
    tools_.agenda.watch(number_, triggers.back());
    for (const auto& [place, ground] : triggers.back().grounds) {
      if (terms_.op(ground) == Op::Store) tools_.trigger_stores.emplace_back(forall_, ground);
    }
  }
}

void Quantifier::activate(std::size_t place) {
  place_ = place;
  if (last_round_ != tools_.index.round()) restart();
}

void Quantifier::deactivate() {
  place_ = kInactive;
  last_round_ = tools_.index.round();
}

/// Has the next round find all matches anew.
void Quantifier::restart() {
  candidates_.clear();
  store_.clear();
  due_.clear();
  waiting_ = 0;
  known_epoch_ = 0;
  cut_short_ = false;
  for (Trigger& trigger : triggers_) trigger.is_current = false;
  for (Trigger& trigger : reserve_) trigger.is_current = false;
  tools_.agenda.wake(number_);
}

void Quantifier::note_change() {
  if (std::exchange(changed_depth_, tools_.changed.size()) != tools_.changed.size() && !tools_.changed.empty())
    tools_.changed.back().push_back(this);
}

void Quantifier::pop() {
  while (!instances_.empty() && instances_.back() >= tools_.instances.size()) instances_.pop_back();
  if (reserve_depth_ > tools_.changed.size()) reserve_.clear();
  if (circuit_depth_ > tools_.changed.size()) circuit_ = {};
  changed_depth_ = 0;
  max_candidates_ = kFirstMaxCandidates;
  restart();
}

bool Quantifier::is_stale(const Candidate& candidate) const {
  return !std::ranges::all_of(anchors(candidate), [&](Term anchor) { return tools_.relevancy.is_relevant(anchor); });
}

/// Those whose anchors have gone are found again when the anchors return.
void Quantifier::drop_stale_candidates() {
  std::size_t kept = 0;
  std::uint32_t end = 0;
  for (Candidate candidate : candidates_) {
    if (candidate.taken || is_stale(candidate)) continue;
    const auto size = static_cast<std::uint32_t>(sorts_.size() + candidate.anchors);
    if (candidate.first != end) std::copy_n(store_.begin() + candidate.first, size, store_.begin() + end);
    candidate.first = std::exchange(end, end + size);
    candidates_[kept++] = candidate;
  }
  candidates_.resize(kept);
  store_.resize(end);
  waiting_ = kept;
  known_epoch_ = 0;
}

/// Makes the candidate due, unless it is put off.
void Quantifier::file(std::uint32_t number) {
  Candidate& candidate = candidates_[number];
  if (candidate.is_due || candidate.verdict == Verdict::Entailed) return;
  candidate.is_due =
      candidate.verdict == Verdict::Conflicting || window_.has(candidate.cost) ||
      (candidate.verdict == Verdict::Propagating && candidate.cost <= later(window_.limit, kPropagatingBonus));
  if (candidate.is_due) {
    due_.push_back(number);
  } else {
    min_put_off_ = std::min(min_put_off_, candidate.cost);
  }
}

/// Gives new verdicts to those that are due, or with `all` to those that may have become so.
void Quantifier::review_candidates(bool all, bool thorough) {
  std::vector<std::uint32_t> numbers = std::exchange(due_, {});
  if (all) {
    numbers.resize(candidates_.size());
    std::iota(numbers.begin(), numbers.end(), 0);
    min_put_off_ = kNoGeneration;
  }
  for (const std::uint32_t number : numbers) {
    Candidate& candidate = candidates_[number];
    if (candidate.taken) continue;
    candidate.is_due = false;
    const bool put_off =
        candidate.verdict == Verdict::Entailed || (candidate.verdict == Verdict::Open && !window_.has(candidate.cost));
    if (!put_off || thorough) {
      read_classes(values(candidate));
      candidate.verdict = classify();
      candidate.epoch = tools_.index.epoch();
    }
    file(number);
  }
}

bool Quantifier::collect(const Round& round) {
  if (!candidates_.empty()) note_change();
  revived_ = false;
  const bool has_backtracked = std::exchange(epoch_, tools_.index.epoch()) != tools_.index.epoch();
  if (has_backtracked) drop_stale_candidates();
  review_candidates(std::exchange(window_, round.window) != round.window || has_backtracked || round.thorough,
                    round.thorough);
  const bool follows_script = tools_.context.options.patterns_only != 0;
  const bool with_reserve = round.with_reserve && !(follows_script && patterns_.are_given);
  if (with_reserve && reserve_.empty() && !patterns_.reserve.empty()) {
    note_change();
    reserve_depth_ = tools_.changed.size();
    compile(patterns_.reserve, reserve_);
  }
  if (round.thorough && std::exchange(cut_short_, false)) max_candidates_ *= 2;
  // Matching anew costs at least as much as there are instances, so it should find as many.
  max_candidates_ = std::max(max_candidates_, instances_.size());
  cut_short_ = cut_short_ && 2 * waiting_ > max_candidates_;
  // What stood for a match may not be equal to it any more, and a sum may have come to equal what it did not.
  const bool rematches = round.thorough && std::exchange(has_merged_matches_, false);
  const auto match = [&](std::vector<Trigger>& triggers, Generation step, bool is_wanted) {
    const Matcher::Receiver receiver = [&, step](const Match& found) { return receive(found, step); };
    for (Trigger& trigger : triggers) {
      if (rematches || (round.thorough && !trigger.sums.empty())) trigger.is_current = false;
      if (cut_short_ || !is_wanted) {
        trigger.is_current = false;
      } else {
        cut_short_ = !tools_.matcher.run(trigger, receiver);
      }
    }
  };
  const bool is_heavy = follows_script && weight_ > 1;
  match(triggers_, is_heavy ? weight_ * kStep : patterns_.unfolds ? kSmallStep : kStep, true);
  match(reserve_, kReserveCost, with_reserve);
  if (!due_.empty() || cut_short_) tools_.agenda.wake(number_);
  return revived_;
}

void Quantifier::charge(std::size_t work) {
  uncharged_ += work;
  if (uncharged_ >= kWorkInStep) tools_.context.budget.spend(std::exchange(uncharged_, 0) / kWorkInStep);
}

/// Fills `classes_`, and returns their hash.
std::uint32_t Quantifier::read_classes(Terms values) {
  charge(values.size());
  classes_.clear();
  std::uint32_t hash = 0;
  for (const Term value : values) {
    classes_.push_back(tools_.index.class_of(value));
    hash = mix(hash, classes_.back().code());
  }
  return hash;
}

/// What has the classes in `classes_`, or `IdTable::kAbsent`.
std::uint32_t Quantifier::find_known(std::uint32_t hash) const {
  return known_.find(hash, [&](std::uint32_t entry) {
    return std::equal(classes_.begin(), classes_.end(), &known_classes_[entry * sorts_.size()]);
  });
}

void Quantifier::add_known(std::uint32_t hash, std::uint32_t id) {
  known_.insert(hash, static_cast<std::uint32_t>(known_ids_.size()));
  known_ids_.push_back(id);
  for (const Term key : classes_) tools_.index.rely_on(key);
  known_classes_.insert(known_classes_.end(), classes_.begin(), classes_.end());
}

void Quantifier::index_known() {
  if (std::exchange(known_epoch_, tools_.index.epoch()) == tools_.index.epoch()) return;
  if (!known_ids_.empty()) known_.clear();
  known_ids_.clear();
  known_classes_.clear();
  for (const Instances::Id id : instances_) {
    const std::uint32_t hash = read_classes(tools_.instances.values(id));
    if (const std::uint32_t entry = find_known(hash); entry == IdTable::kAbsent) {
      add_known(hash, id);
    } else if (!tools_.instances.is_relevant(known_ids_[entry])) {
      known_ids_[entry] = id;
    }
  }
  for (std::uint32_t number = 0; number < candidates_.size(); ++number) {
    if (candidates_[number].taken) continue;
    const std::uint32_t hash = read_classes(values(candidates_[number]));
    if (find_known(hash) == IdTable::kAbsent) add_known(hash, kCandidate | number);
  }
}

/// On `classes_`.
Verdict Quantifier::classify() {
  if (tools_.context.options.conflict_based == 0) return Verdict::Open;
  if (circuit_.steps.empty()) {
    note_change();
    circuit_depth_ = tools_.changed.size();
    circuit_ = tools_.evaluator.compile(opened_);
  }
  charge(circuit_.steps.size());
  return tools_.evaluator.classify(circuit_, classes_);
}

/// No sort is empty.
Term Quantifier::any_value(std::size_t variable) {
  const Sort sort = sorts_[variable];
  if (sort == Sort::Bool) return kFalse;
  if (is_numeric(sort) || terms_.kind(sort) == SortKind::BitVector) return terms_.make_number(0, sort);
  return any_choice(terms_, sort);
}

/// A candidate that is put off has been matched again.
void Quantifier::renew(std::uint32_t number, Generation cost) {
  Candidate& candidate = candidates_[number];
  candidate.cost = std::min(candidate.cost, cost);
  if (!candidate.is_due && std::exchange(candidate.epoch, tools_.index.epoch()) != tools_.index.epoch())
    candidate.verdict = classify();
  file(number);
}

bool Quantifier::receive(const Match& match, Generation step) {
  note_change();
  index_known();
  values_.assign(match.values.begin(), match.values.end());
  for (std::size_t variable = 0; variable < values_.size(); ++variable) {
    if (!values_[variable].valid()) values_[variable] = any_value(variable);
  }
  const Generation cost = later(std::max(match.generation, tools_.relevancy.generation(forall_)), step);
  const std::uint32_t hash = read_classes(values_);
  if (const std::uint32_t entry = find_known(hash); entry != IdTable::kAbsent) {
    const std::uint32_t id = known_ids_[entry];
    const bool is_candidate = (id & kCandidate) != 0;
    if (is_candidate) {
      renew(id - kCandidate, cost);
    } else if (!tools_.instances.is_relevant(id)) {
      tools_.instances.reanchor(id, match.anchors);
      revived_ = true;
    }
    const Terms own_values = is_candidate ? values(candidates_[id - kCandidate]) : tools_.instances.values(id);
    const Terms own_anchors = is_candidate ? anchors(candidates_[id - kCandidate]) : tools_.instances.anchors(id);
    if (!std::ranges::equal(own_values, values_) || !std::ranges::equal(own_anchors, match.anchors))
      has_merged_matches_ = true;
    return true;
  }
  add_known(hash, kCandidate | static_cast<std::uint32_t>(candidates_.size()));
  candidates_.push_back({static_cast<std::uint32_t>(store_.size()), static_cast<std::uint32_t>(match.anchors.size()),
                         cost, classify(), tools_.index.epoch()});
  store_.insert(store_.end(), values_.begin(), values_.end());
  store_.insert(store_.end(), match.anchors.begin(), match.anchors.end());
  file(static_cast<std::uint32_t>(candidates_.size() - 1));
  return ++waiting_ < max_candidates_;
}

Instances::Id Quantifier::instantiate(Terms values, Terms anchors, Generation generation) {
  note_change();
  if (counter_ != nullptr) ++*counter_;
  return instances_.emplace_back(tools_.instances.instantiate(forall_, body_, values, anchors, generation));
}

void Quantifier::take(std::uint32_t candidate) {
  index_known();
  Candidate& taken = candidates_[candidate];
  taken.taken = true;
  --waiting_;
  // Since it was found, its values may have come to be equal to those of another.
  const std::uint32_t entry = find_known(read_classes(values(taken)));
  std::uint32_t& id = known_ids_[entry];
  if ((id & kCandidate) == 0) {
    has_merged_matches_ = true;
    if (!tools_.instances.is_relevant(id)) tools_.instances.reanchor(id, anchors(taken));
    return;
  }
  id = instantiate(values(taken), anchors(taken), taken.cost);
}

/// Instantiates with `values_`, unless that is known or true. Returns whether it did.
bool Quantifier::try_tuple() {
  const std::uint32_t hash = read_classes(values_);
  const std::uint32_t entry = find_known(hash);
  if (entry != IdTable::kAbsent && (known_ids_[entry] & kCandidate) == 0) return false;
  if (classify() == Verdict::Entailed) return false;
  Generation generation = tools_.relevancy.generation(forall_);
  for (const Term value : values_) {
    if (tools_.relevancy.is_relevant(value)) generation = std::max(generation, tools_.relevancy.generation(value));
  }
  instantiate(values_, {}, later(generation, kEnumerationCost));
  if (entry == IdTable::kAbsent) {
    add_known(hash, instances_.back());
  } else {
    known_ids_[entry] = instances_.back();
  }
  return true;
}

template <typename Try>
bool Quantifier::search_tuples(const Inhabitants& inhabitants, std::uint32_t most, std::uint32_t effort, Try attempt) {
  std::vector<Terms> ranges;
  std::vector<Term> defaults(sorts_.size());
  for (std::size_t variable = 0; variable < sorts_.size(); ++variable) {
    const auto found = inhabitants.find(sorts_[variable]);
    if (found == inhabitants.end()) defaults[variable] = any_value(variable);
    ranges.push_back(found == inhabitants.end() ? Terms(&defaults[variable], 1) : Terms(found->second));
  }
  return visit_tuples(ranges, [&](Terms tuple) -> std::optional<VariableSet> {
    values_.assign(tuple.begin(), tuple.end());
    const auto [added, reason] = attempt();
    if ((added && --most == 0) || --effort == 0 || tools_.context.budget.exhausted()) return std::nullopt;
    if (effort % kTuplesBetweenPauses == 0 && tools_.host.is_paused()) return std::nullopt;
    return reason;
  });
}

bool Quantifier::enumerate(const Inhabitants& inhabitants, std::uint32_t most, std::uint32_t effort) {
  index_known();
  return search_tuples(inhabitants, most, effort, [&] { return Attempt{try_tuple(), kAllVariables}; });
}

void Quantifier::refute_default(const Inhabitants& inhabitants, std::uint32_t most, std::uint32_t effort) {
  search_tuples(inhabitants, most, effort, [&] {
    read_classes(values_);
    classify();
    if (const std::optional<VariableSet> reason = tools_.evaluator.holds_by_default(circuit_))
      return Attempt{false, *reason};
    index_known();
    return Attempt{try_tuple(), kAllVariables};
  });
}

}  // namespace probant::quantifiers
