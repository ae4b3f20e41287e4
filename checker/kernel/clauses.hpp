// The stored clauses, and the facts of the step that is being checked (section 5 of proofs/FORMAT.md).
#pragma once

#include <cstring>

#include "checker/kernel/common.hpp"

namespace probant::check {

/// The clauses lie in one array, each as its number, its size and its literals. Removed ones are squeezed out when
/// they fill a third of it.
class Clauses {
 public:
  [[nodiscard]] u32 greatest_number() const { return static_cast<u32>(starts_.size() - 1); }
  [[nodiscard]] bool has(u32 number) const { return number < starts_.size() && starts_[number] != kNone; }

  /// The span lasts until the next clause is stored.
  [[nodiscard]] TermSpan operator[](u32 number) const {
    if (!has(number)) refuse_number("no such clause: c", number);
    return literals_at(starts_[number]);
  }

  void store(u32 number, TermSpan literals) {
    require(number > 0 && number <= starts_.size(), "a clause number is 0 or leaves a gap");
    if (number == starts_.size()) starts_.push_back(kNone);
    erase(number);
    if (unused_ > (words_.size() - pinned_) / 3 + 4096) compact();
    require(words_.size() + literals.size() + 2 < kNone, "the clauses fill more than 2^32 words");
    starts_[number] = static_cast<u32>(words_.size());
    words_.push_back(number);
    words_.push_back(static_cast<u32>(literals.size()));
    words_.insert(words_.end(), literals.begin(), literals.end());
  }

  void erase(u32 number) {
    if (!has(number)) return;
    if (starts_[number] >= pinned_) unused_ += 2 + literals_at(starts_[number]).size();
    starts_[number] = kNone;
  }

  /// Keeps the clauses stored so far for `each_pinned`, whether or not they are erased later.
  void pin() { pinned_ = words_.size(); }
  template <class Visit>
  void each_pinned(Visit visit) const {
    for (std::size_t at = 0; at < pinned_; at += 2 + words_[at + 1]) visit(words_[at], literals_at(at));
  }

 private:
  [[nodiscard]] TermSpan literals_at(std::size_t start) const { return {words_.data() + start + 2, words_[start + 1]}; }

  void compact() {
    std::size_t kept = pinned_;
    for (std::size_t at = pinned_, size = 0; at < words_.size(); at += size) {
      size = 2 + words_[at + 1];
      if (starts_[words_[at]] != at) continue;
      starts_[words_[at]] = static_cast<u32>(kept);
      std::memmove(&words_[kept], &words_[at], size * sizeof(u32));
      kept += size;
    }
    words_.resize(kept);
    unused_ = 0;
  }

  std::vector<u32> starts_{kNone};  // by number
  std::vector<u32> words_;
  std::size_t pinned_ = 0;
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

  [[gnu::always_inline]] void add(Term literal) {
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
  [[gnu::always_inline]] void offer(TermSpan rest, Term first = kFalse) {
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
