#include "solver/theories/arrays/index_terms.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "solver/terms/composite.hpp"

namespace probant::arrays {

namespace {

// Sorts that are nested deeper are not listed, which bounds the recursion.
constexpr int kMaxDepth = 64;

/// A position is a number whose digits are the positions of the value's parts.
struct Enumerator {
  Term make(Sort sort, std::uint64_t position, int depth) {
    if (depth > kMaxDepth) return {};
    const SortKind kind = terms.kind(sort);
    if (const ScalarSort* scalar = scalar_sort(kind)) return scalar->value(terms, sort, position);
    if (kind == SortKind::Bool) return truth(position != 0);
    if (kind == SortKind::Array) return make_array(sort, position, depth + 1);
    if (kind == SortKind::Datatype) return make_record(sort, position, depth + 1);
    const std::vector<Term>& members = values.representatives(sort);
    return members.empty() ? Term() : members[position];
  }

  Term take_digit(Sort sort, std::uint64_t& position, int depth) {
    const std::uint64_t base = values.universe().measure(sort).size;
    return make(sort, std::exchange(position, position / base) % base, depth);
  }

  Term make_array(Sort sort, std::uint64_t position, int depth) {
    const Sort element = element_sort(terms, sort);
    // The first digit is the element at index 0, which is never stored to.
    const Term rest = take_digit(element, position, depth);
    if (!rest.valid()) return {};
    Term array = make_const_array(terms, sort, rest);
    const std::uint64_t cells = std::min<std::uint64_t>(values.universe().measure(index_sort(terms, sort)).size, 32);
    for (std::uint64_t cell = 1; cell < cells; ++cell) {
      const Term index = make(index_sort(terms, sort), cell, depth);
      const Term content = take_digit(element, position, depth);
      if (!index.valid() || !content.valid()) return {};
      if (content != rest) array = make_store(terms, array, index, content);
    }
    return array;
  }

  Term make_record(Sort sort, std::uint64_t position, int depth) {
    for (const Symbol constructor : terms.constructors(sort)) {
      const std::vector<Sort> sorts = field_sorts(terms, sort, constructor);
      std::uint64_t count = 1;
      for (const Sort field : sorts) {
        count = std::min(count * values.universe().measure(field).size, Universe::kCountless);
      }
      if (position >= count) {
        position -= count;
        continue;
      }
      std::vector<Term> fields;
      for (const Sort field : sorts) {
        if (!fields.emplace_back(take_digit(field, position, depth)).valid()) return {};
      }
      return construct(terms, constructor, sort, fields);
    }
    return {};
  }

  TermTable& terms;
  Values& values;
};

}  // namespace

Term index_term(TermTable& terms, Values& values, Sort sort, std::uint64_t position) {
  return Enumerator{terms, values}.make(sort, position, 0);
}

}  // namespace probant::arrays
