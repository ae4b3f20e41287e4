// A value for each term, in a flat array, with scopes. The sign of a key is ignored.
//
// `pop` restores the entries set since `push`. Since the term table drops its terms in step, a term that takes the
// index of a dropped one finds nothing left behind.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "solver/terms/term.hpp"

namespace probant {

template <typename T>
class TermMap {
 public:
  explicit TermMap(T absent = T()) : absent_(absent) {}

  [[nodiscard]] T operator[](Term key) const { return key.index() < values_.size() ? values_[key.index()] : absent_; }

  void set(Term key, T value) {
    const std::size_t index = key.index();
    if (index >= values_.size()) values_.resize(std::max(index + 64, values_.size() + values_.size() / 2), absent_);
    if (!scopes_.empty()) replaced_.emplace_back(key.index(), values_[index]);
    values_[index] = value;
  }

  void push() { scopes_.push_back(replaced_.size()); }

  void pop() {
    for (; replaced_.size() > scopes_.back(); replaced_.pop_back())
      values_[replaced_.back().first] = replaced_.back().second;
    scopes_.pop_back();
  }

  /// Empties the innermost scope: with one scope open, the map is scratch space that clears in the time it took to
  /// fill.
  void clear_scope() {
    pop();
    push();
  }

 private:
  T absent_;
  std::vector<T> values_;
  std::vector<std::pair<std::uint32_t, T>> replaced_;
  std::vector<std::size_t> scopes_;
};

}  // namespace probant
