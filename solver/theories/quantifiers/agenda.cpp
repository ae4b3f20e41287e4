#include "solver/theories/quantifiers/agenda.hpp"

#include <algorithm>

namespace probant::quantifiers {

void Agenda::add_watch(Key key, Number quantifier) {
  std::vector<Number>& watchers = watchers_[key];
  if (!watchers.empty() && watchers.back() == quantifier) return;
  watchers.push_back(quantifier);
  watch_log_.push_back(key);
}

void Agenda::watch(Number quantifier, const Trigger& trigger) {
  std::vector<Term> markers(trigger.registers);
  for (const auto& [place, ground] : trigger.grounds) {
    // The index does not hear when a formula gets its value.
    if (terms_.sort(ground) == Sort::Bool) continue;
    markers[place] = terms_.make(Op::Patterns, Sort::Bool, {ground});
    if (!watchers_.contains({kAny, markers[place]})) index_.add_permanent(markers[place]);
    add_watch({kAny, markers[place]}, quantifier);
  }
  for (const Trigger::Atom& atom : trigger.atoms) {
    if (const Term example = index_.example(atom.function); terms_.op(example) == Op::Select) {
      const Sort sort = terms_.sort(terms_.arg(example, 0));
      if (std::ranges::count(array_sorts_, sort) == 0) array_sorts_.push_back(sort);
    }
    Term marker;
    Place last{};
    for (std::uint32_t position = 0; position < atom.registers.size(); ++position) {
      if (!markers[atom.registers[position]].valid()) continue;
      marker = markers[atom.registers[position]];
      last = {position, index_.function_of(marker)};
    }
    add_watch({atom.function, marker}, quantifier);
    if (!marker.valid() || std::ranges::count(places_[atom.function], last) != 0) continue;
    places_[atom.function].push_back(last);
    place_log_.push_back(atom.function);
  }
}

void Agenda::wake(Number quantifier) {
  if (quantifier >= is_awake_.size()) is_awake_.resize(quantifier + 1);
  if (!is_awake_[quantifier]) awake_.push_back(quantifier);
  is_awake_[quantifier] = true;
}

void Agenda::wake_watchers(Key key) {
  const auto found = watchers_.find(key);
  if (found == watchers_.end()) return;
  for (const Number quantifier : found->second) wake(quantifier);
}

void Agenda::wake_by_arguments(Function function, const std::vector<Place>& places) {
  std::vector<Term> keys;
  for (const auto [position, marker] : places) {
    keys.clear();
    for (const TermIndex::Id id : index_.novel(function)) keys.push_back(index_.key(index_[id], position));
    std::ranges::sort(keys);
    keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
    for (const Term key : keys) {
      for (const TermIndex::Id id : index_.applications(marker, 0, key)) {
        if (index_[id].is_live) wake_watchers({function, index_[id].term});
      }
    }
  }
}

std::vector<Agenda::Number> Agenda::take() {
  for (const Function function : index_.changed_functions()) {
    if (terms_.op(index_.example(function)) == Op::Patterns) {
      for (const TermIndex::Id id : index_.novel(function)) wake_watchers({kAny, index_[id].term});
    }
    wake_watchers({function, Term()});
    if (const auto found = places_.find(function); found != places_.end()) wake_by_arguments(function, found->second);
  }
  for (const Number quantifier : awake_) is_awake_[quantifier] = false;
  return std::exchange(awake_, {});
}

void Agenda::push() { scopes_.push_back({watch_log_.size(), place_log_.size(), array_sorts_.size()}); }

void Agenda::pop(Number count) {
  const Scope scope = scopes_.back();
  scopes_.pop_back();
  for (; watch_log_.size() > scope.watches; watch_log_.pop_back()) {
    const auto found = watchers_.find(watch_log_.back());
    found->second.pop_back();
    if (found->second.empty()) watchers_.erase(found);
  }
  for (; place_log_.size() > scope.places; place_log_.pop_back()) places_[place_log_.back()].pop_back();
  array_sorts_.resize(scope.array_sorts);
  std::erase_if(awake_, [&](Number quantifier) { return quantifier >= count; });
  if (is_awake_.size() > count) is_awake_.resize(count);
}

}  // namespace probant::quantifiers
