#include "solver/input/bitvector_literals.hpp"

#include <gmpxx.h>

#include <string>

#include "solver/terms/print.hpp"

namespace probant::input {

std::uint32_t checked_width(const Rational& width, std::size_t offset) {
  if (width.sign() <= 0 || width > kMaxBits) {
    throw SyntaxError(
        "a bit-vector must have from 1 to " + std::to_string(kMaxBits) + " bits, not " + cite(width.to_string()),
        offset);
  }
  return static_cast<std::uint32_t>(width.small_numerator());
}

Sort bitvector_sort_of(const TermTable& terms, Term word) {
  const Sort sort = terms.sort(word);
  if (is_bitvector(terms, sort)) return sort;
  throw SyntaxError("the operator takes bit-vectors, not a term of sort " + print_sort(terms, sort));
}

Term read_bits(TermTable& terms, std::string_view text, std::size_t offset) {
  const bool hexadecimal = text.starts_with("#x");
  const char* const allowed = hexadecimal ? "0123456789abcdefABCDEF" : "01";
  if ((!hexadecimal && !text.starts_with("#b")) || text.size() == 2 ||
      text.find_first_not_of(allowed, 2) != std::string_view::npos) {
    throw SyntaxError("malformed bit-vector constant " + cite(text), offset);
  }
  const std::string digits(text.substr(2));
  const std::uint32_t width = checked_width(static_cast<std::int64_t>(digits.size()) * (hexadecimal ? 4 : 1), offset);
  return Words(terms).constant(Rational(mpz_class(digits, hexadecimal ? 16 : 2).get_mpz_t()), width);
}

bool is_numeral_name(std::string_view name) {
  return name.size() > 2 && name.starts_with("bv") && name.find_first_not_of("0123456789", 2) == std::string_view::npos;
}

Term read_numeral(TermTable& terms, std::string_view name, Terms values, std::size_t indices) {
  if (indices != 1 || values.size() != 1)
    throw SyntaxError(cite(name) + " takes one index, its width, and no arguments");
  const std::uint32_t width = checked_width(terms.number(values[0]));
  const Rational value = Rational::parse(name.substr(2));
  const Term constant = Words(terms).constant(value, width);
  if (terms.number(constant) != value)
    throw SyntaxError(cite(name) + " does not fit in " + std::to_string(width) + " bits");
  return constant;
}

}  // namespace probant::input
