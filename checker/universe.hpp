// The values of each sort in a model: how many there are, the default, and values made of other values.
//
// Two values are equal exactly if they are the same term. A Record is a constructor on values. An ArrayValue is the
// value of most cells, its rest, and a tree of the cells that differ from that. The tree branches on the bits of the
// indices' handles, only as far as it must, so its shape depends on nothing but its cells. Over a finite index sort,
// arrays with different rests can still be equal; then the first one that was made stands for all.
#pragma once

#include <map>

#include "checker/builder.hpp"

namespace probant::check {

class Universe {
 public:
  /// Stands for every size from there up. No array has that many cells.
  static constexpr u64 kCountless = kNone;

  explicit Universe(Builder& builder) : builder_(builder), terms_(builder.terms) {}

  void set_domain(Sort sort, u64 size);
  Term element(Sort sort, u64 index);
  /// A declared sort whose size is not yet given gets one element.
  u64 size(Sort sort) { return measure(sort).size; }
  /// kNone for a datatype without values.
  Term default_value(Sort sort) { return measure(sort).default_value; }
  /// The value of the array or datatype operator of `term` on values; kNone for any other, and where it is left open.
  Term evaluate(Term term, TermSpan args);
  void clear();

 private:
  struct Measure {
    u64 size = kCountless;
    u64 height = kCountless;   // of its shallowest value
    Term constructor = kNone;  // of a datatype's default
    Term default_value = kNone;
  };

  /// The representatives of one sort, by their rest and their number of cells.
  struct Arrays {
    std::map<Term, std::multimap<u64, Term>> by_rest;
    u64 most_cells = 0;
  };

  const Measure& measure(Sort sort);
  Measure measure_from_parts(Sort sort);
  Term make_default(Sort sort);

  [[nodiscard]] u32 count(Term tree) const { return terms_[tree].data; }
  Term put(Term tree, Term index, Term element, u32 depth);
  [[nodiscard]] Term read(Term array, Term index) const;
  [[nodiscard]] bool are_equal(Term a, Term b, u64 size) const;
  [[nodiscard]] Term find_equal(Term array, const Arrays& known, u64 size) const;
  Term make_array(Sort sort, Term rest, Term tree);

  Builder& builder_;
  Terms& terms_;
  TermMap domains_;
  std::map<Sort, Measure> measures_;
  TermMap representatives_;
  std::map<Sort, Arrays> arrays_;
};

}  // namespace probant::check
