#include "solver/theories/datatypes/semantics.hpp"

#include "solver/terms/composite.hpp"

namespace probant::datatypes {

bool is_construction(const Shape& node) {
  return node.terms.kind(node.sort) == SortKind::Datatype &&
         node.fits_symbol(node.terms.info(node.symbol().range).arguments);
}

bool is_selection(const Shape& node) {
  return node.symbol().field > 0 && node.fits_symbol(node.terms.info(node.symbol().domain[0]).arguments);
}

Term evaluate_selector(TermTable& terms, Term term, Terms args) { return own_field(terms, term, args[0]); }

}  // namespace probant::datatypes
