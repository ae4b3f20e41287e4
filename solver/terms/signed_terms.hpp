// A set of terms in which a term and its negation are different members. Its scopes are those of a `TermMap`.
#pragma once

#include <cstdint>

#include "solver/terms/term_map.hpp"

namespace probant {

class SignedTerms {
 public:
  [[nodiscard]] bool contains(Term term) const { return (signs_[term] & bit(term)) != 0; }
  /// Returns whether it is new.
  bool insert(Term term) {
    if (contains(term)) return false;
    signs_.set(term, signs_[term] | bit(term));
    return true;
  }

  void push() { signs_.push(); }
  void pop() { signs_.pop(); }
  void clear_scope() { signs_.clear_scope(); }

 private:
  static std::uint8_t bit(Term term) { return term.negated() ? 2 : 1; }

  TermMap<std::uint8_t> signs_;
};

}  // namespace probant
