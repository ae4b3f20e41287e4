#include "solver/theories/quantifiers/term_index.hpp"

#include <algorithm>
#include <bit>

namespace probant::quantifiers {

namespace {

std::uint32_t hash_signature(Function function, Terms classes) {
  std::uint32_t hash = mix(0, function);
  for (const Term key : classes) hash = mix(hash, key.code());
  return hash;
}

}  // namespace

Function TermIndex::function_of(Term term) {
  if (functions_[term] != kUnknown) return functions_[term];
  const auto sort_of = [&](Term part) { return static_cast<std::uint32_t>(terms_.sort(part)); };
  std::uint32_t hash = mix(mix(static_cast<std::uint32_t>(terms_.op(term)), terms_.data(term)), sort_of(term));
  for (const Term arg : terms_.args(term)) hash = mix(hash, sort_of(arg));
  Function function = function_index_.find(hash, [&](Function known) {
    const Term other = tables_[known].example;
    return terms_.op(other) == terms_.op(term) && terms_.data(other) == terms_.data(term) &&
           sort_of(other) == sort_of(term) &&
           std::ranges::equal(terms_.args(other), terms_.args(term), {}, sort_of, sort_of);
  });
  if (function == IdTable::kAbsent) {
    function = static_cast<Function>(tables_.size());
    tables_.push_back({term, {}, {}, kUnchanged});
    function_index_.insert(hash, function);
  }
  functions_.set(term, function);
  return function;
}

void TermIndex::forget() {
  functions_ = TermMap<Function>(kUnknown);
  function_index_ = IdTable();
  tables_.clear();
  ++round_;
}

void TermIndex::rebuild() {
  ++round_;
  for (Table& table : tables_) {
    if (table.all.empty()) continue;
    table.all.clear();
    table.change = kUnchanged;
    for (std::vector<Entry>& entries : table.sorted) entries.clear();
  }
  applications_.clear();
  classes_.clear();
  congruent_leaves_.clear();
  slots_.assign(std::bit_ceil(2 * relevancy_.terms().size() + 2), IdTable::kAbsent);
  for (const Term term : relevancy_.terms()) {
    const Op op = terms_.op(term);
    if (!terms_.args(term).empty() && op != Op::Choice && op != Op::Ite) add(term);
  }
  spread_changes();
}

/// The slot of the signature, or the free one where it would go.
std::uint32_t TermIndex::lookup(std::uint32_t hash, Function function, Terms classes) const {
  const auto mask = static_cast<std::uint32_t>(slots_.size() - 1);
  for (std::uint32_t at = hash & mask;; at = (at + 1) & mask) {
    if (slots_[at] == IdTable::kAbsent) return at;
    const Application& known = applications_[slots_[at]];
    if (known.function == function && std::equal(classes.begin(), classes.end(), &classes_[known.first])) return at;
  }
}

Term TermIndex::find(Function function, Terms classes) const {
  if (tables_[function].all.empty()) return {};
  const std::uint32_t id = slots_[lookup(hash_signature(function, classes), function, classes)];
  return id == IdTable::kAbsent ? Term() : applications_[id].result;
}

void TermIndex::add(Term term) {
  const Function function = function_of(term);
  const auto first = static_cast<std::uint32_t>(classes_.size());
  for (const Term arg : terms_.args(term)) classes_.push_back(class_of(arg));
  const Terms classes = std::span(classes_).subspan(first);
  const std::uint32_t hash = hash_signature(function, classes);
  const Term result = class_of(term);
  const Generation generation = relevancy_.generation(term);
  const auto id = static_cast<std::uint32_t>(applications_.size());
  std::uint32_t& slot = slots_[lookup(hash, function, classes)];
  if (slot == IdTable::kAbsent) {
    slot = id;
  } else if (Application& twin = applications_[slot]; twin.result == result) {
    twin.generation = std::min(twin.generation, generation);
    classes_.resize(first);
    return;
  } else if (terms_.sort(term) != Sort::Bool && graph_.find(term) != EGraph::kNone &&
             graph_.find(twin.term) != EGraph::kNone) {
    congruent_leaves_.emplace_back(twin.term, term);
  }
  // A trigger does not ask for the value of a predicate.
  const Sighting now{round_, terms_.sort(term) == Sort::Bool ? hash : mix(hash, result.code())};
  const Sighting before = sightings_[term];
  sightings_.set(term, now);
  const bool same = before.round == round_ - 1 && before.hash == now.hash;
  applications_.push_back({term, result, function, first, generation, same ? kUnchanged : std::uint8_t{0}});
  tables_[function].all.push_back(id);
}

void TermIndex::spread_changes() {
  ++change_stamp_;
  for (std::uint8_t depth = 0; depth <= kMaxChangeDepth; ++depth) {
    bool any = false;
    for (const Application& application : applications_) {
      if (application.change != depth) continue;
      any = true;
      changed_classes_.set(application.result, change_stamp_);
      tables_[application.function].change = std::min(tables_[application.function].change, depth);
    }
    if (!any || depth == kMaxChangeDepth) return;
    for (Application& application : applications_) {
      if (application.change != kUnchanged) continue;
      const auto classes = std::span(classes_).subspan(application.first, terms_.args(application.term).size());
      if (std::ranges::any_of(classes, [&](Term key) { return changed_classes_[key] == change_stamp_; })) {
        application.change = depth + 1;
      }
    }
  }
}

std::span<const TermIndex::Entry> TermIndex::applications(Function function, std::uint32_t position, Term key) {
  Table& table = tables_[function];
  if (table.all.empty()) return {};
  const std::size_t arity = terms_.args(table.example).size();
  table.sorted.resize(arity + 1);
  std::vector<Entry>& entries = table.sorted[position == kResult ? arity : position];
  if (entries.empty()) {
    for (const std::uint32_t id : table.all) {
      entries.push_back({position == kResult ? applications_[id].result : argument(applications_[id], position), id});
    }
    std::ranges::sort(entries, {},
                      [](Entry entry) { return std::uint64_t{entry.key.code()} << 32 | entry.application; });
  }
  const auto [first, last] =
      std::equal_range(entries.begin(), entries.end(), Entry{key, 0}, [](Entry a, Entry b) { return a.key < b.key; });
  return {first, last};
}

}  // namespace probant::quantifiers
