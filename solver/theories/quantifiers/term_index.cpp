#include "solver/theories/quantifiers/term_index.hpp"

#include <algorithm>
#include <cassert>

namespace probant::quantifiers {

namespace {

std::uint32_t hash_signature(Function function, Terms classes) {
  std::uint32_t hash = mix(0, function);
  for (const Term key : classes) hash = mix(hash, key.code());
  return hash;
}

}  // namespace

std::uint32_t TermIndex::hash_function(Term application) const {
  const auto sort_of = [&](Term part) { return static_cast<std::uint32_t>(terms_.sort(part)); };
  std::uint32_t hash = mix(static_cast<std::uint32_t>(terms_.op(application)), terms_.data(application));
  hash = mix(hash, sort_of(application));
  for (const Term arg : terms_.args(application)) hash = mix(hash, sort_of(arg));
  return hash;
}

Function TermIndex::function_of(Term term) {
  if (functions_[term] != kNone) return functions_[term];
  const auto sort_of = [&](Term part) { return terms_.sort(part); };
  const std::uint32_t hash = hash_function(term);
  Function function = function_index_.find(hash, [&](Function known) {
    const Term other = tables_[known].example;
    return terms_.op(other) == terms_.op(term) && terms_.data(other) == terms_.data(term) &&
           sort_of(other) == sort_of(term) &&
           std::ranges::equal(terms_.args(other), terms_.args(term), {}, sort_of, sort_of);
  });
  if (function == IdTable::kAbsent) {
    function = static_cast<Function>(tables_.size());
    tables_.push_back({term});
    function_index_.insert(hash, function);
  }
  functions_.set(term, function);
  return function;
}

void TermIndex::update() {
  follow_merges();
  for (; permanent_seen_ < permanent_.size(); ++permanent_seen_) add(permanent_[permanent_seen_], 0);
  for (; terms_seen_ < relevancy_.terms().size(); ++terms_seen_) {
    const Term term = relevancy_.terms()[terms_seen_];
    const Op op = terms_.op(term);
    if (!terms_.args(term).empty() && op != Op::Choice && op != Op::Ite) add(term, relevancy_.generation(term));
  }
}

void TermIndex::follow_merges() {
  const std::size_t first = killed_.size();
  merges_seen_ = graph_.for_each_absorbed(merges_seen_, [&](EGraph::Node node) {
    const Term key = graph_.term(node);
    if (!key.valid()) return;
    if (relied_on_[key] == epoch_) ++epoch_;
    link_uses();
    for (std::uint32_t use = first_use_[key]; use != kNone; use = uses_[use].next) {
      Application& application = applications_[uses_[use].application];
      if (!std::exchange(application.is_live, false)) continue;
      killed_.push_back(uses_[use].application);
      set_entry(application.term, kNone);
    }
  });
  // Of congruent terms the oldest keeps the entry.
  std::sort(killed_.begin() + static_cast<std::ptrdiff_t>(first), killed_.end());
  for (const Id id : std::span(killed_).subspan(first)) add(applications_[id].term, applications_[id].generation);
}

void TermIndex::link_uses() {
  for (Id id = uses_.empty() ? 0 : uses_.back().application + 1; id < applications_.size(); ++id) {
    for (const Term key : std::span(classes_).subspan(applications_[id].first, applications_[id].arity + 1)) {
      uses_.push_back({id, first_use_[key]});
      first_use_.set(key, static_cast<std::uint32_t>(uses_.size() - 1));
    }
  }
}

bool TermIndex::has_signature(Id id, Function function, Terms classes) const {
  const Application& known = applications_[id];
  return known.is_live && known.function == function &&
         std::equal(classes.begin(), classes.end(), &classes_[known.first]);
}

Term TermIndex::find(Function function, Terms classes) const {
  if (tables_[function].all.empty()) return {};
  const Id id = signatures_.find(hash_signature(function, classes),
                                 [&](Id known) { return has_signature(known, function, classes); });
  return id == IdTable::kAbsent ? Term() : key(applications_[id], applications_[id].arity);
}

void TermIndex::add(Term term, Generation generation) {
  const Function function = function_of(term);
  const auto first = static_cast<std::uint32_t>(classes_.size());
  for (const Term arg : terms_.args(term)) classes_.push_back(class_of(arg));
  const Terms classes = std::span(classes_).subspan(first);
  const auto arity = static_cast<std::uint32_t>(classes.size());
  const std::uint32_t hash = hash_signature(function, classes);
  const Term result = class_of(term);
  if (const Id known = signatures_.find(hash, [&](Id id) { return has_signature(id, function, classes); });
      known != IdTable::kAbsent) {
    Application& twin = applications_[known];
    if (key(twin, arity) == result) {
      twin.generation = std::min(twin.generation, generation);
      classes_.resize(first);
      return;
    }
    if (terms_.sort(term) != Sort::Bool && graph_.find(term) != EGraph::kNone &&
        graph_.find(twin.term) != EGraph::kNone) {
      congruent_leaves_.emplace_back(twin.term, term);
    }
  }
  const auto id = static_cast<Id>(applications_.size());
  classes_.push_back(result);
  applications_.push_back({term, function, first, arity, hash, generation});
  signatures_.insert(hash, id);
  tables_[function].all.push_back(id);
  set_entry(term, id);
}

void TermIndex::remove_last() {
  const auto id = static_cast<Id>(applications_.size() - 1);
  const Application& last = applications_[id];
  for (; uses_.size() > last.first; uses_.pop_back()) first_use_.set(classes_[uses_.size() - 1], uses_.back().next);
  Table& table = tables_[last.function];
  assert(table.all.back() == id);
  for (const std::unique_ptr<Column>& column : table.columns) {
    if (!column || column->bucket_of.size() < table.all.size()) continue;
    column->buckets[column->bucket_of.back()].ids.pop_back();
    column->bucket_of.pop_back();
  }
  table.all.pop_back();
  signatures_.erase(last.hash, id);
  set_entry(last.term, kNone);
  classes_.resize(last.first);
  applications_.pop_back();
}

void TermIndex::set_entry(Term term, Id id) {
  History history = histories_[term];
  history.entry = id;
  if (!std::exchange(history.is_touched, true)) touched_.push_back(term);
  histories_.set(term, history);
}

void TermIndex::forget_novelty() {
  for (const Function function : changed_) {
    for (const Id id : tables_[function].novel) applications_[id].novelty = Novelty::None;
    tables_[function].novel.clear();
  }
  changed_.clear();
}

void TermIndex::start_round() {
  ++round_;
  forget_novelty();
  for (const Term term : touched_) {
    const History before = histories_[term];
    if (before.entry == kNone) {
      histories_.set(term, {});
      continue;
    }
    Application& now = applications_[before.entry];
    const Term result = key(now, now.arity);
    histories_.set(term, {before.entry, now.hash, result});
    if (before.result == result && before.hash == now.hash) continue;
    now.novelty = before.result.valid() && before.hash == now.hash ? Novelty::Result : Novelty::Arguments;
    std::vector<Id>& novel = tables_[now.function].novel;
    if (novel.empty()) changed_.push_back(now.function);
    novel.push_back(before.entry);
  }
  touched_.clear();
  for (const Function function : changed_) std::ranges::sort(tables_[function].novel);
}

TermIndex::Ids TermIndex::applications(Function function, std::uint32_t position, Term key) {
  Table& table = tables_[function];
  if (table.all.empty()) return {};
  if (table.columns.size() <= position) table.columns.resize(position + 1);
  if (!table.columns[position]) table.columns[position] = std::make_unique<Column>();
  Column& column = *table.columns[position];
  const auto number_of = [&](Term sought) {
    return column.numbers.find(mix(0, sought.code()),
                               [&](std::uint32_t number) { return column.buckets[number].key == sought; });
  };
  while (column.bucket_of.size() < table.all.size()) {
    const Id id = table.all[column.bucket_of.size()];
    const Term own = classes_[applications_[id].first + position];
    std::uint32_t number = number_of(own);
    if (number == IdTable::kAbsent) {
      number = static_cast<std::uint32_t>(column.buckets.size());
      column.numbers.insert(mix(0, own.code()), number);
      column.buckets.push_back({own, {}});
    }
    column.buckets[number].ids.push_back(id);
    column.bucket_of.push_back(number);
  }
  const std::uint32_t number = number_of(key);
  return number == IdTable::kAbsent ? Ids() : Ids(column.buckets[number].ids);
}

void TermIndex::open_level() {
  levels_.push_back({applications_.size(), killed_.size(), terms_seen_, permanent_seen_, merges_seen_});
}

void TermIndex::close_level() {
  const Level level = levels_.back();
  levels_.pop_back();
  forget_novelty();
  while (applications_.size() > level.applications) remove_last();
  for (; killed_.size() > level.killed; killed_.pop_back()) {
    if (killed_.back() >= applications_.size()) continue;
    applications_[killed_.back()].is_live = true;
    set_entry(applications_[killed_.back()].term, killed_.back());
  }
  terms_seen_ = level.terms_seen;
  permanent_seen_ = level.permanent_seen;
  merges_seen_ = level.merges_seen;
  congruent_leaves_.clear();
  ++epoch_;
}

void TermIndex::push() {
  functions_.push();
  scopes_.push_back({tables_.size(), permanent_.size()});
}

void TermIndex::pop() {
  forget_novelty();
  // The terms that leave have no entry, and nothing of them may stay behind.
  std::erase_if(touched_, [&](Term term) {
    if (histories_[term].entry != kNone) return false;
    histories_.set(term, {});
    return true;
  });
  for (; tables_.size() > scopes_.back().tables; tables_.pop_back()) {
    assert(tables_.back().all.empty());
    function_index_.erase(hash_function(tables_.back().example), static_cast<Function>(tables_.size() - 1));
  }
  permanent_.resize(scopes_.back().permanent);
  scopes_.pop_back();
  functions_.pop();
}

}  // namespace probant::quantifiers
