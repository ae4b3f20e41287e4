// Indices as a base and a constant offset, exactly as the axiom `unwritten` reads them (proofs/FORMAT.md, section 6).
//
// Stores are kept in lanes. A lane is a chain of stores with one base, each on the one before it, so a read with that
// base passes a whole lane by one search among the stores at its offset.
#pragma once

#include <map>
#include <vector>

#include "solver/terms/term_map.hpp"
#include "solver/terms/term_table.hpp"

namespace probant::arrays {

struct Address {
  Term base;    // none for a value
  Term offset;  // none for 0 on a base
};
Address address_of(TermTable& terms, Term index);
inline bool are_apart(Address first, Address second) {
  return first.base == second.base && first.offset != second.offset;
}

class Lanes {
 public:
  explicit Lanes(TermTable& terms) : terms_(terms) { lane_of_.push(); }

  /// The first array under these stores that may have written the index, or that is no store.
  Term pass(Term array, Term index);
  /// When a scope ends whose first term had this index.
  void forget_from(std::uint32_t first);

 private:
  struct Lane {
    Term base;
    Term floor;  // the array under its first store
    Term top{};
    std::map<Term, std::vector<Term>> stores{};  // by their offsets, oldest first
  };

  void enter(Term array);

  TermTable& terms_;
  std::vector<Lane> lanes_;
  TermMap<std::uint32_t> lane_of_;  // from 1
  std::uint32_t end_ = 0;           // the lanes mention no term from here on
};

}  // namespace probant::arrays
