// Values for the classes of datatypes that nothing constrains, so that they need no case split.
//
// Such a value must differ from every other, also from those that constructors build on it. If its sort can hold a
// number, it holds one greater than all in use. Otherwise, if the sort is recursive, it is much deeper than the values
// before it. Other sorts have no fresh values; splitting ends there, as they are not recursive.
#pragma once

#include <cstdint>
#include <map>
#include <utility>

#include "solver/terms/universe.hpp"

namespace probant::datatypes {

class FreshValues {
 public:
  explicit FreshValues(TermTable& terms) : terms_(terms) {}

  /// Whether the datatype has fresh values. Must be asked of each sort before `start`.
  bool exist(Sort sort);
  [[nodiscard]] bool are_deep(Sort sort) const { return growths_.at(sort).way == Way::Depth; }
  /// Forgets all sorts.
  void clear() { growths_.clear(); }

  /// Starts a model in which constructors are nested at most `height` deep, and their numbers are at most `greatest`.
  void start(Universe& universe, std::uint32_t height, const Rational& greatest);
  /// Different ordinals give different values, among the sorts that are deep and among those that are not.
  Term make(Sort sort, std::uint32_t ordinal);

 private:
  enum class Way : std::uint8_t { None, Number, Depth };
  /// The field in which a sort's fresh values differ.
  struct Growth {
    Way way = Way::None;
    Symbol constructor{};
    std::uint32_t position = 0;
    Sort field{};
  };

  bool find_growth(Sort sort, Way way);
  Term wrap(Sort sort, Term inner);

  TermTable& terms_;
  std::map<Sort, Growth> growths_;

  Universe* universe_ = nullptr;
  Rational number_;
  std::uint64_t least_depth_ = 0;
  std::uint64_t gap_ = 0;
  std::map<std::pair<Sort, std::uint64_t>, Term> deep_;
};

}  // namespace probant::datatypes
