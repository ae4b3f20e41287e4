// Makes array and datatype terms. Like the table's own makers, these neither check sorts nor simplify.
//
// A constructor's symbol is followed by those of its selectors. All have the generic sorts of their declaration, and
// the sort of a term says which instance it is.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/terms/sorts.hpp"

namespace probant {

inline Term make_select(TermTable& terms, Term array, Term index) {
  return terms.make(Op::Select, element_sort(terms, terms.sort(array)), {array, index});
}
inline Term make_store(TermTable& terms, Term array, Term index, Term element) {
  return terms.make(Op::Store, terms.sort(array), {array, index, element});
}
inline Term make_const_array(TermTable& terms, Sort sort, Term element) {
  return terms.make(Op::ConstArray, sort, {element});
}

/// The element of an array value at a canonical index.
inline Term read_array(const TermTable& terms, Term array, Term index) {
  for (; terms.op(array) == Op::Store; array = terms.arg(array, 0)) {
    terms.note_work();
    if (terms.arg(array, 1) == index) return terms.arg(array, 2);
  }
  return terms.arg(array, 0);
}

inline Term construct(TermTable& terms, Symbol constructor, Sort datatype, Terms fields) {
  return terms.make(Op::Construct, datatype, fields, static_cast<std::uint32_t>(constructor));
}
/// Of a selector.
inline Symbol constructor_of(const TermTable& terms, Symbol selector) {
  return Symbol{static_cast<std::uint32_t>(selector) - terms.info(selector).field};
}

/// The selector at `position`, from 0, applied to `record`.
inline Term make_selector(TermTable& terms, Symbol constructor, std::uint32_t position, Term record) {
  const SymbolInfo& info = terms.info(constructor);
  const Sort sort = substitute_sorts(terms, info.domain[position], terms.info(info.range).arguments,
                                     terms.info(terms.sort(record)).arguments);
  return terms.make(Op::Selector, sort, {record}, static_cast<std::uint32_t>(constructor) + position + 1);
}

/// The argument that the selector of `field` takes from `record`; none unless that starts with its constructor.
inline Term own_field(const TermTable& terms, Term field, Term record) {
  const Symbol selector = terms.symbol(field);
  const bool own = terms.op(record) == Op::Construct && terms.symbol(record) == constructor_of(terms, selector);
  return own ? terms.arg(record, terms.info(selector).field - 1) : Term();
}

/// A tester: the record is equal to the constructor applied to the record's own fields.
inline Term make_test(TermTable& terms, Symbol constructor, Term record) {
  std::vector<Term> fields;
  for (std::uint32_t position = 0; position < terms.info(constructor).domain.size(); ++position) {
    fields.push_back(make_selector(terms, constructor, position, record));
  }
  return terms.equal(record, construct(terms, constructor, terms.sort(record), fields));
}

}  // namespace probant
