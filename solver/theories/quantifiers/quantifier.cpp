#include "solver/theories/quantifiers/quantifier.hpp"

#include <algorithm>

namespace probant::quantifiers {

namespace {

constexpr std::size_t kFirstMaxCandidates = 2000;
constexpr Generation kReserveCost = 2 * kStep;
constexpr Generation kEnumerationCost = 2 * kStep;
constexpr std::size_t kWorkInStep = 128;  // work counts the terms that are looked up

/// What came of a tuple.
struct Attempt {
  bool added;
  VariableSet reason;  // a tuple that agrees with it on these needs no attempt
};

/// Counts through the tuples below some bounds, the first digit fastest, with conflict-directed backjumping (Prosser).
class Odometer {
 public:
  /// The digit at `fixed` is always `value`.
  Odometer(std::vector<std::size_t> bounds, std::size_t fixed, std::size_t value)
      : bounds_(std::move(bounds)), digits_(bounds_.size()), reasons_(bounds_.size()), fixed_(fixed) {
    digits_[fixed] = value;
  }

  [[nodiscard]] std::size_t operator[](std::size_t place) const { return digits_[place]; }

  /// Returns false after the last.
  bool advance(VariableSet reason) {
    for (std::size_t place = 0; place < digits_.size(); ++place) {
      if (place == fixed_) continue;
      if ((reason & only_variable(place)) != 0) {
        reason = reasons_[place] |= reason;
        if (++digits_[place] < bounds_[place]) return true;
      }
      digits_[place] = reasons_[place] = 0;
    }
    return false;
  }

 private:
  std::vector<std::size_t> bounds_;
  std::vector<std::size_t> digits_;
  std::vector<VariableSet> reasons_;  // for all that a digit has been since a later one moved
  std::size_t fixed_;
};

}  // namespace

Quantifier::Quantifier(Tools& tools, Term forall, std::vector<Instances::Id> instances)
    : tools_(tools),
      terms_(tools.context.terms),
      forall_(forall),
      body_(forall),
      instances_(std::move(instances)),
      max_candidates_(kFirstMaxCandidates) {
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
    for (const auto& [place, ground] : triggers.back().programs[0].grounds) {
      if (terms_.op(ground) == Op::Store) stores_.push_back(ground);
    }
  }
}

/// Those whose anchors have gone are found again when the anchors return.
void Quantifier::drop_stale_candidates(bool all) {
  std::size_t kept = 0;
  std::uint32_t end = 0;
  for (Candidate candidate : candidates_) {
    const auto is_relevant = [&](Term anchor) { return tools_.relevancy.is_relevant(anchor); };
    if (all || candidate.taken || !std::ranges::all_of(anchors(candidate), is_relevant)) continue;
    const auto size = static_cast<std::uint32_t>(sorts_.size() + candidate.anchors);
    if (candidate.first != end) std::copy_n(store_.begin() + candidate.first, size, store_.begin() + end);
    candidate.first = std::exchange(end, end + size);
    candidates_[kept++] = candidate;
  }
  candidates_.resize(kept);
  store_.resize(end);
}

bool Quantifier::collect(const Round& round) {
  drop_stale_candidates(std::exchange(round_, round.number) + 1 != round.number);
  indexed_ = revived_ = false;
  for (Candidate& candidate : candidates_) {
    const bool put_off =
        candidate.verdict == Verdict::Entailed || (candidate.verdict == Verdict::Open && candidate.cost > round.limit);
    if (put_off && !round.thorough) continue;
    read_classes(values(candidate));
    candidate.verdict = classify();
  }
  const bool follows_script = tools_.context.options.patterns_only != 0;
  const bool with_reserve = round.with_reserve && !(follows_script && patterns_.are_given);
  if (with_reserve && reserve_.empty()) compile(patterns_.reserve, reserve_);
  if (round.thorough && std::exchange(cut_short_, false)) max_candidates_ *= 2;
  if (cut_short_ && 2 * candidates_.size() > max_candidates_) return false;
  cut_short_ = false;
  const auto match = [&](std::vector<Trigger>& triggers, Generation step) {
    const Matcher::Receiver receiver = [&, step](const Match& found) { return receive(found, step); };
    for (Trigger& trigger : triggers) {
      if (cut_short_ || tools_.matcher.run(trigger, round.number, receiver)) continue;
      trigger.round = 0;
      cut_short_ = true;
    }
  };
  const bool is_heavy = follows_script && weight_ > 1;
  match(triggers_, is_heavy ? static_cast<Generation>(weight_ * kStep) : patterns_.unfolds ? kSmallStep : kStep);
  if (with_reserve) match(reserve_, kReserveCost);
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
  known_classes_.insert(known_classes_.end(), classes_.begin(), classes_.end());
}

void Quantifier::index_known() {
  if (std::exchange(indexed_, true)) return;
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
    const std::uint32_t hash = read_classes(values(candidates_[number]));
    if (find_known(hash) == IdTable::kAbsent) add_known(hash, kCandidate | number);
  }
}

/// On `classes_`.
Verdict Quantifier::classify() {
  if (tools_.context.options.conflict_based == 0) return Verdict::Open;
  if (circuit_.steps.empty()) circuit_ = tools_.evaluator.compile(opened_);
  charge(circuit_.steps.size());
  return tools_.evaluator.classify(circuit_, classes_);
}

/// No sort is empty.
Term Quantifier::any_value(std::size_t variable) {
  const Sort sort = sorts_[variable];
  if (sort == Sort::Bool) return kFalse;
  if (is_numeric(sort)) return terms_.make_number(0, sort);
  return make_choice(terms_, terms_.make(Op::Forall, Sort::Bool, {terms_.make(Op::Bound, sort, {}), kFalse}), 0);
}

bool Quantifier::receive(const Match& match, Generation step) {
  index_known();
  values_.assign(match.values.begin(), match.values.end());
  for (std::size_t variable = 0; variable < values_.size(); ++variable) {
    if (!values_[variable].valid()) values_[variable] = any_value(variable);
  }
  const Generation cost = later(std::max(match.generation, tools_.relevancy.generation(forall_)), step);
  const std::uint32_t hash = read_classes(values_);
  if (const std::uint32_t entry = find_known(hash); entry != IdTable::kAbsent) {
    const std::uint32_t id = known_ids_[entry];
    if ((id & kCandidate) != 0) {
      candidates_[id - kCandidate].cost = std::min(candidates_[id - kCandidate].cost, cost);
    } else if (!tools_.instances.is_relevant(id)) {
      tools_.instances.reanchor(id, match.anchors);
      revived_ = true;
    }
    return true;
  }
  add_known(hash, kCandidate | static_cast<std::uint32_t>(candidates_.size()));
  candidates_.push_back({static_cast<std::uint32_t>(store_.size()), static_cast<std::uint32_t>(match.anchors.size()),
                         cost, classify(), false});
  store_.insert(store_.end(), values_.begin(), values_.end());
  store_.insert(store_.end(), match.anchors.begin(), match.anchors.end());
  return candidates_.size() < max_candidates_;
}

void Quantifier::take(std::uint32_t candidate) {
  index_known();
  Candidate& taken = candidates_[candidate];
  taken.taken = true;
  // Since it was found, its values may have come to be equal to those of another.
  const std::uint32_t entry = find_known(read_classes(values(taken)));
  std::uint32_t& id = known_ids_[entry];
  if ((id & kCandidate) == 0) {
    if (!tools_.instances.is_relevant(id)) tools_.instances.reanchor(id, anchors(taken));
    return;
  }
  id = tools_.instances.instantiate(forall_, body_, values(taken), anchors(taken), taken.cost);
  instances_.push_back(id);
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
  instances_.push_back(tools_.instances.instantiate(forall_, body_, values_, {}, later(generation, kEnumerationCost)));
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
  std::size_t longest = 0;
  for (std::size_t variable = 0; variable < sorts_.size(); ++variable) {
    const auto found = inhabitants.find(sorts_[variable]);
    if (found == inhabitants.end()) defaults[variable] = any_value(variable);
    ranges.push_back(found == inhabitants.end() ? Terms(&defaults[variable], 1) : Terms(found->second));
    longest = std::max(longest, ranges.back().size());
  }
  std::vector<std::size_t> bounds(sorts_.size());
  // Each tuple whose greatest digit is `stage`, by the first place that has it.
  for (std::size_t stage = 0; stage < longest; ++stage) {
    for (std::size_t place = 0; place < (stage == 0 ? 1 : bounds.size()); ++place) {
      if (stage >= ranges[place].size()) continue;
      for (std::size_t at = 0; at < bounds.size(); ++at)
        bounds[at] = std::min(ranges[at].size(), at < place ? stage : stage + 1);
      Odometer digits(bounds, place, stage);
      for (bool more = true; more;) {
        values_.clear();
        for (std::size_t at = 0; at < bounds.size(); ++at) values_.push_back(ranges[at][digits[at]]);
        const auto [added, reason] = attempt();
        if ((added && --most == 0) || --effort == 0 || tools_.context.budget.exhausted()) return true;
        more = digits.advance(reason);
      }
    }
  }
  return false;
}

bool Quantifier::enumerate(const Inhabitants& inhabitants, std::uint32_t most, std::uint32_t effort) {
  index_known();
  return search_tuples(inhabitants, most, effort, [&] { return Attempt{try_tuple(), kAllVariables}; });
}

void Quantifier::refute_default(const Inhabitants& inhabitants, std::uint32_t most, std::uint32_t effort) {
  // The candidates are those of an earlier round.
  drop_stale_candidates(true);
  indexed_ = false;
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
