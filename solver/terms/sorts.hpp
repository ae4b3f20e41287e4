// Sorts with parameters, and the parts that array and datatype sorts are made of.
#pragma once

#include <optional>
#include <vector>

#include "solver/terms/term_table.hpp"

namespace probant {

/// `sort` with each of `parameters` replaced by its value, all at once.
Sort substitute_sorts(TermTable& terms, Sort sort, Span<Sort> parameters, Span<Sort> values);

/// Finds the values of sort parameters that turn generic sorts into given ones.
class SortMatch {
 public:
  SortMatch(TermTable& terms, Span<Sort> parameters)
      : terms_(terms), parameters_(parameters), values_(parameters.size()) {}

  /// Gives each parameter in `generic` that has no value yet the one at its place in `actual`, if there is such a
  /// place. The caller compares the instance with `actual`.
  void bind(Sort generic, Sort actual);
  [[nodiscard]] bool is_complete() const;
  /// A parameter without a value stays.
  Sort instance(Sort generic);

 private:
  TermTable& terms_;
  Span<Sort> parameters_;
  std::vector<std::optional<Sort>> values_;
};

/// Whether its values are built from other values.
inline bool is_composite(const TermTable& terms, Sort sort) {
  return sort > Sort::Real && (terms.kind(sort) == SortKind::Array || terms.kind(sort) == SortKind::Datatype);
}

inline Sort array_sort(TermTable& terms, Sort index, Sort element) {
  return terms.make_sort({SortKind::Array, "Array", 0, {index, element}});
}
inline Sort index_sort(const TermTable& terms, Sort array) { return terms.info(array).arguments[0]; }
inline Sort element_sort(const TermTable& terms, Sort array) { return terms.info(array).arguments[1]; }

/// Of a constructor, in this instance of its datatype.
std::vector<Sort> field_sorts(TermTable& terms, Sort datatype, Symbol constructor);
/// An array's index and element sort, or the sorts of all fields of a datatype.
std::vector<Sort> parts_of(TermTable& terms, Sort sort);

}  // namespace probant
