// The parameters of a `re-disjoint` step, and the languages to which they confine strings, in their order.
#pragma once

#include <algorithm>
#include <map>
#include <vector>

#include "solver/theories/strings/semantics.hpp"

namespace probant::strings {

class Confinement {
 public:
  Confinement(TermTable& terms, Expressions& expressions) : terms_(terms), expressions_(expressions) {}

  /// A membership in a constant expression; an equation; a disequality with a text; `(<= k t)` for a length, its
  /// residue or a code; a concatenation; or a substring that reaches the end. All but equations may be negated.
  void add(Term parameter);
  Language of(Term string);

 private:
  void confine(Term string, Language language, bool is_negated = false);
  void add_bound(Term literal);

  TermTable& terms_;
  Expressions& expressions_;
  Languages& languages_ = expressions_.languages;
  std::map<Term, Language> known_;
};

/// Drops items, in ever smaller runs from the end, as long as the others still `suffice`.
template <typename Item, typename Suffice>
void shrink(std::vector<Item>& items, Suffice suffice) {
  for (std::size_t run = items.size(); run > 0; run = run == 1 ? 0 : (run + 1) / 2) {
    for (std::size_t end = items.size(); end > 0;) {
      const std::size_t begin = end - std::min(run, end);
      std::vector<Item> others(items.begin(), items.begin() + static_cast<std::ptrdiff_t>(begin));
      others.insert(others.end(), items.begin() + static_cast<std::ptrdiff_t>(end), items.end());
      if (suffice(others)) items = std::move(others);
      end = begin;
    }
  }
}

}  // namespace probant::strings
