#include "solver/terms/replacement.hpp"

#include <unordered_set>

namespace probant {

std::vector<Term> subterms(const TermTable& terms, Terms roots) {
  std::vector<Term> found;
  std::unordered_set<std::uint32_t> met;
  std::vector<Term> stack;
  for (const Term root : roots) {
    walk_up(
        terms, root, stack, [&](Term term) { return met.contains(term.index()); },
        [&](Term term) {
          met.insert(term.index());
          found.push_back(term);
        });
  }
  return found;
}

}  // namespace probant
