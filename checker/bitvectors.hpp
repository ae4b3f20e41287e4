// Bit-vector terms: how the operators are read, and their values (section 11 of proofs/FORMAT.md).
//
// A constant is a Number from 0 to 2^width - 1 whose sort is a BitVecSort. A term of such a sort is a word.
#pragma once

#include "checker/builder.hpp"

namespace probant::check {

constexpr bool is_bitvector_operator(Op op) { return op >= Op::Concat && op <= Op::IntToBv; }

/// Makes and reads core terms. It checks that widths are in range, and nothing else.
struct Words {
  Terms& terms;

  [[nodiscard]] u32 width(Term word) const {
    require(terms.is(terms.sort(word), Op::BitVecSort), "expected a bit-vector");
    return terms[terms.sort(word)].data;
  }
  [[nodiscard]] mpz_class value(Term number) const { return terms.value(number).exact().get_num(); }

  Sort sort(const mpz_class& width) const;
  /// Any integer, modulo 2^width.
  Term constant(mpz_class value, Sort sort) const;
  /// A constant as it is written, with `#b` or `#x`.
  Term literal(std::string_view text) const;
  Term extract(Term a, u32 low, u32 count) const { return terms.make(Op::Extract, sort(count), low, {&a, 1}); }
  /// The value of the operator of `term` on the values `args`.
  Term evaluate(Term term, TermSpan args) const;
};

/// Those that have a code in binary certificates come first, in its order.
std::span<const Operator> bitvector_operators();
inline constexpr u64 kCodedBitVectorOperators = 8;
/// If the name is `bvN`, the operator of `(_ bvN width)`, which takes N as its first index.
const Operator* numeral_operator(std::string_view name);
/// One of them, on as many arguments and indices as it takes.
Term apply_bitvector(Builder& build, const Operator& op, Term indices, TermSpan args);

}  // namespace probant::check
