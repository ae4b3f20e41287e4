// The stored clauses, and the facts of the step that is being checked (section 5 of proofs/FORMAT.md).
#pragma once

#include <algorithm>
#include <initializer_list>

#include "checker/common.hpp"

namespace probant::check {

/// All literals lie in one array, which is copied without its gaps when these outweigh the rest.
class Clauses {
 public:
  [[nodiscard]] u32 greatest_number() const { return static_cast<u32>(places_.size() - 1); }
  [[nodiscard]] bool has(u32 number) const { return number < places_.size() && places_[number].start != kNone; }

  /// The span lasts until the next clause is stored.
  [[nodiscard]] TermSpan operator[](u32 number) const {
    if (!has(number)) refuse("no such clause: c", std::to_string(number));
    return {literals_.data() + places_[number].start, places_[number].size};
  }

  void store(u32 number, TermSpan literals) {
    require(number > 0 && number <= places_.size(), "a clause number is 0 or leaves a gap");
    if (number == places_.size()) places_.emplace_back();
    erase(number);
    if (unused_ > literals_.size() / 3 + places_.size()) compact();
    require(literals_.size() + literals.size() < kNone, "more than 2^32 literals in all clauses");
    places_[number] = {static_cast<u32>(literals_.size()), static_cast<u32>(literals.size())};
    literals_.insert(literals_.end(), literals.begin(), literals.end());
  }

  void erase(u32 number) {
    if (!has(number)) return;
    unused_ += places_[number].size;
    places_[number] = {};
  }

 private:
  struct Place {
    u32 start = kNone, size = 0;
  };

  void compact() {
    std::vector<Term> kept;
    kept.reserve(literals_.capacity());
    for (Place& place : places_) {
      if (place.start == kNone) continue;
      const auto from = literals_.begin() + place.start;
      place.start = static_cast<u32>(kept.size());
      kept.insert(kept.end(), from, from + place.size);
    }
    literals_ = std::move(kept);
    unused_ = 0;
  }

  std::vector<Place> places_{1};
  std::vector<Term> literals_;
  std::size_t unused_ = 0;
};

/// A partial assignment that grows by unit propagation. `true` is always true.
class Facts {
 public:
  /// Makes room for the literals of this many terms or variables.
  void reserve(std::size_t count) {
    if (is_true_.size() < 2 * count) is_true_.resize(2 * count + 1024);
  }

  [[nodiscard]] bool is_true(Term literal) const { return is_true_[literal] != 0; }
  [[nodiscard]] bool contradictory() const { return contradictory_; }
  [[nodiscard]] TermSpan list() const { return list_; }
  void contradict() { contradictory_ = true; }

  void add(Term literal) {
    if (is_true(negate(literal))) contradict();
    is_true_[literal] = 1;
    list_.push_back(literal);
  }

  /// Keeps the first `count` facts. They must be consistent, and differ from the later ones.
  void truncate(std::size_t count) {
    for (const Term literal : list().subspan(count)) is_true_[literal] = 0;
    list_.resize(count);
    is_true_[kTrue] = 1;
    contradictory_ = false;
  }

  /// Starts a step: the negations of the clause's literals are the only facts.
  void deny(TermSpan clause) {
    truncate(0);
    for (const Term literal : clause) add(negate(literal));
  }

  /// Takes what follows from a clause, which is `first` and `rest`.
  void offer(TermSpan rest, Term first = kFalse) {
    Term unit = is_true(negate(first)) ? kNone : first;
    for (const Term literal : rest) {
      if (is_true(negate(literal))) continue;
      if (unit != kNone && unit != literal) return;
      unit = literal;
    }
    if (unit == kNone) return contradict();
    if (!is_true(unit)) add(unit);
  }
  void offer(std::initializer_list<Term> clause) { offer(TermSpan(clause.begin(), clause.size())); }

 private:
  std::vector<char> is_true_{1, 0};
  std::vector<Term> list_;
  bool contradictory_ = false;
};

}  // namespace probant::check
