// Which value to try first.
//
// A variable gets the value that it last had (Pipatsrisawat and Darwiche). Stable search prefers the target: the
// longest trail without a conflict since the phases were last reset (Biere and Fleury).
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "solver/sat/literal.hpp"

namespace probant::sat {

class Phases {
 public:
  void add_var() { entries_.emplace_back(); }
  void truncate(std::uint32_t count) { entries_.resize(count); }

  [[nodiscard]] Lit saved(Var var) const { return {var, entries_[var].saved != Value::True}; }
  [[nodiscard]] Lit target(Var var) const {
    const Value value = entries_[var].target;
    return value == Value::Unassigned ? saved(var) : Lit(var, value == Value::False);
  }
  void save(Lit lit) { entries_[lit.var()].saved = sign(lit); }
  /// The caller's wish, to which resets return.
  void prefer(Lit lit) { entries_[lit.var()] = {sign(lit), Value::Unassigned, Value::Unassigned, sign(lit)}; }

  /// `trail` has no conflict. Its first `fixed` literals are never decided again.
  void offer(std::span<const Lit> trail, std::size_t fixed) {
    if (trail.size() > target_size_) {
      target_size_ = trail.size();
      for (const Lit lit : trail.subspan(fixed)) entries_[lit.var()].target = sign(lit);
    }
    if (trail.size() > best_size_) {
      best_size_ = trail.size();
      for (const Lit lit : trail.subspan(fixed)) entries_[lit.var()].best = sign(lit);
    }
  }
  /// Lets the next trail be the target and the best, however short.
  void forget_records() { target_size_ = best_size_ = 0; }

  void reset_to_best() {
    reset([](const Entry& entry) { return entry.best != Value::Unassigned ? entry.best : entry.saved; });
    best_size_ = 0;
  }
  void reset_to_initial(bool inverted) {
    reset([=](const Entry& entry) { return (entry.initial == Value::True) != inverted ? Value::True : Value::False; });
  }
  void reset_to_saved() {
    reset([](const Entry& entry) { return entry.saved; });
  }

 private:
  struct Entry {
    Value saved = Value::False;
    Value target = Value::Unassigned;
    Value best = Value::Unassigned;
    Value initial = Value::False;
  };

  static Value sign(Lit lit) { return lit.negative() ? Value::False : Value::True; }
  template <typename Choose>
  void reset(Choose choose) {
    for (Entry& entry : entries_) entry.target = entry.saved = choose(entry);
    target_size_ = 0;
  }

  std::vector<Entry> entries_;
  std::size_t target_size_ = 0;
  std::size_t best_size_ = 0;
};

}  // namespace probant::sat
