// The values of each sort, once the declared sorts have their sizes: how many there are, which is the default, and
// which array values are the same.
//
// A datatype's value is a constructor applied to values. An array's is a chain of stores over a constant array. Many
// chains mean one array, and one of them is canonical; only such an array may be part of another value. So a store
// costs one term until its result is compared with something, and two canonical values are equal only if they are the
// same term.
#pragma once

#include <cstdint>
#include <map>
#include <unordered_map>
#include <utility>
#include <vector>

#include "solver/terms/operators.hpp"
#include "solver/terms/term_table.hpp"

namespace probant {

class Universe {
 public:
  static constexpr std::uint64_t kCountless = ScalarSort::kCountless;
  /// The rank of a sort with a part that recurs through the elements of an array.
  static constexpr std::uint32_t kEndless = UINT32_MAX;

  struct Measure {
    std::uint64_t size = kCountless;
    std::uint64_t height = kCountless;  // of its shallowest value; countless for a datatype without values
    std::uint32_t rank = 0;             // how deep arrays are nested in it
    Term default_value;
  };

  explicit Universe(TermTable& terms) : terms_(&terms) {}

  /// An element of the declared sort that no other call has given. Array values made before are no longer canonical.
  Term new_element(Sort sort);
  /// Makes the sort large enough to have the element.
  void include(Term element);
  /// The sizes of the declared sorts that have elements. Any other has one.
  [[nodiscard]] const std::map<Sort, std::uint32_t>& domains() const { return domains_; }

  const Measure& measure(Sort sort);
  /// As section 8 of proofs/FORMAT.md defines it.
  Term default_value(Sort sort);
  /// A value of any other sort is canonical as it is.
  Term canonical(Term value);

 private:
  using Cell = std::pair<Term, Term>;
  /// An array as its sorted cells that differ from the rest.
  struct Cells {
    std::vector<Cell> cells;
    Term rest;
  };

  void measure_all(std::vector<Sort>& reached);
  bool improve(Sort sort);
  void measure_datatype(Sort sort, Measure& result);
  [[nodiscard]] Cells cells_of(Term array) const;
  [[nodiscard]] static bool fill_alike(const Cells& first, const Cells& second, std::uint64_t size);
  Term representative(Term array, const Cells& cells);

  /// The canonical arrays of one sort with a finite index.
  struct Known {
    std::vector<std::pair<Term, std::size_t>> all;   // with the number of their cells
    std::vector<std::pair<Term, std::size_t>> full;  // those whose cells take at least half of the indices
  };

  TermTable* terms_;
  std::map<Sort, std::uint32_t> domains_;
  std::map<Sort, Measure> measures_;
  std::unordered_map<std::uint32_t, Term> canonical_;
  std::map<Sort, Known> known_;
};

}  // namespace probant
