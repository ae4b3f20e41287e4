// The constants and widths of bit-vectors, as a script writes them.
#pragma once

#include "solver/input/error.hpp"
#include "solver/terms/bitvector.hpp"

namespace probant::input {

// Each of these throws a `SyntaxError` if its input is not what it needs.

std::uint32_t checked_width(const Rational& width, std::size_t offset = SyntaxError::kNowhere);
Sort bitvector_sort_of(const TermTable& terms, Term word);
/// A constant written with `#b` or `#x`.
Term read_bits(TermTable& terms, std::string_view text, std::size_t offset);
/// Whether the name is `bv` and digits.
bool is_numeral_name(std::string_view name);
/// `(_ name width)`. The first `indices` of the `values` are its indices, and the others its arguments.
Term read_numeral(TermTable& terms, std::string_view name, Terms values, std::size_t indices);

}  // namespace probant::input
