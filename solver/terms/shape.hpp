// The parts of a node that is about to be made, and the questions that signatures ask of them.
#pragma once

#include <cstddef>
#include <cstdint>

#include "solver/terms/term_table.hpp"

namespace probant {

struct Shape {
  [[nodiscard]] bool is_formula() const { return sort == Sort::Bool; }
  [[nodiscard]] Sort sort_at(std::size_t position) const { return terms.sort(args[position]); }
  [[nodiscard]] bool args_are(Span<Sort> sorts) const;
  [[nodiscard]] bool all_args_are(Sort wanted) const;
  /// The one in `data`.
  [[nodiscard]] const SymbolInfo& symbol() const { return terms.info(Symbol{data}); }
  /// Whether the sorts are an instance of the symbol's. Its sort parameters may take any value, and so may
  /// `datatype_parameters`.
  [[nodiscard]] bool fits_symbol(Span<Sort> datatype_parameters) const;

  const TermTable& terms;
  Sort sort;
  Terms args;
  std::uint32_t data;
};

}  // namespace probant
