// The one table of theories, sorts and core operators (proofs/FORMAT.md, section 1).
//
// The enums are made from its rows, so nothing can be named that lacks a row, and a row that lacks a column does not
// compile. The functions that the rows name are in the `semantics` files of solver/theories; operators.hpp has their
// types.
#pragma once

#include <cstddef>
#include <cstdint>

// clang-format off

// THEORY(id, folder), in the order in which they propagate and get their final check. The folder's namespace has
// `syntax` (input/operators.hpp), `make_rules` (theories/rewriting/rules.hpp) and `make_solver` (theories/theory.hpp).
#define PROBANT_THEORIES(THEORY) \
  THEORY(Euf, euf) \
  THEORY(Arithmetic, arithmetic) \
  THEORY(BitVectors, bitvectors) \
  THEORY(Floats, floats) \
  THEORY(Strings, strings) \
  THEORY(Datatypes, datatypes) \
  THEORY(Arrays, arrays)

// SORT(kind, owner, printer, values). `Universe` builds the values of the sorts that have `nullptr` there.
#define PROBANT_SORTS(SORT) \
  SORT(Bool,         Euf,         print_theory_sort,            nullptr) \
  SORT(Int,          Arithmetic,  print_theory_sort,            arithmetic::integers) \
  SORT(Real,         Arithmetic,  print_theory_sort,            arithmetic::reals) \
  SORT(BitVector,    BitVectors,  bitvectors::print_word_sort,  bitvectors::words) \
  SORT(Array,        Arrays,      print_theory_sort,            nullptr) \
  SORT(Datatype,     Datatypes,   print_declared_sort,          nullptr) \
  SORT(Declared,     Euf,         print_declared_sort,          nullptr) \
  SORT(Parameter,    Quantifiers, quantifiers::print_parameter, nullptr) \
  SORT(Float,        Floats,      floats::print_float_sort,     floats::float_values) \
  SORT(RoundingMode, Floats,      print_theory_sort,            floats::mode_values) \
  SORT(String,       Strings,     print_theory_sort,            strings::texts) \
  SORT(RegLan,       Strings,     print_theory_sort,            strings::some_languages)

// OP(op, name, owner, role,
//    signature, evaluator, printer, step in the certificate, code in an `apply` step)
#define PROBANT_OPERATORS(OP) \
  OP(True, "true", Euf, Leaf, \
     euf::is_truth, evaluate_itself, print_name, Apply, Spelled) \
  /* Of the symbol in `data`. */ \
  OP(Call, "", Euf, Uninterpreted, \
     euf::is_call, evaluate_in_model, print_symbol, Call, Spelled) \
  /* A parameter of a definition, numbered by `data`. */ \
  OP(Variable, "", Euf, Leaf, \
     is_leaf, evaluate_in_model, euf::print_variable, Apply, Spelled) \
  /* Of a declared sort, in a model, numbered by `data`. */ \
  OP(Element, "", Euf, Leaf, \
     euf::is_element, evaluate_itself, euf::print_element, Element, Spelled) \
  OP(Or, "or", Euf, Core, \
     euf::is_disjunction, euf::evaluate_or, print_name, Apply, Or) \
  OP(Equal, "=", Euf, Core, \
     euf::is_equation, euf::evaluate_equal, print_name, Apply, Equal) \
  OP(Ite, "ite", Euf, Core, \
     euf::is_ite, euf::evaluate_ite, print_name, Apply, Ite) \
  OP(Distinct, "distinct", Euf, Core, \
     euf::is_distinct, euf::evaluate_distinct, print_name, Apply, Spelled) \
  /* A value of any `ScalarSort`, which says what the number means. */ \
  OP(Number, "", Euf, Leaf, \
     is_leaf, evaluate_itself, print_number, Number, Spelled) \
  \
  OP(LessEqual, "<=", Arithmetic, Interpreted, \
     arithmetic::is_comparison, arithmetic::evaluate_less_equal, print_name, Apply, LessEqual) \
  OP(Add, "+", Arithmetic, Interpreted, \
     arithmetic::is_sum_or_product, arithmetic::evaluate_add, print_name, Apply, Add) \
  OP(Subtract, "-", Arithmetic, Interpreted, \
     arithmetic::is_difference, arithmetic::evaluate_subtract, print_name, Apply, Subtract) \
  OP(Multiply, "*", Arithmetic, Interpreted, \
     arithmetic::is_sum_or_product, arithmetic::evaluate_multiply, print_name, Apply, Multiply) \
  OP(Divide, "/", Arithmetic, Interpreted, \
     arithmetic::is_real_division, arithmetic::evaluate_divide, print_name, Apply, Spelled) \
  OP(IntDivide, "div", Arithmetic, Interpreted, \
     arithmetic::is_integer_division, arithmetic::evaluate_div, print_name, Apply, Spelled) \
  OP(Modulo, "mod", Arithmetic, Interpreted, \
     arithmetic::is_integer_division, arithmetic::evaluate_mod, print_name, Apply, Spelled) \
  OP(ToReal, "to_real", Arithmetic, Interpreted, \
     arithmetic::is_to_real, arithmetic::evaluate_to_real, print_name, Apply, Spelled) \
  OP(ToInt, "to_int", Arithmetic, Interpreted, \
     arithmetic::is_to_int, arithmetic::evaluate_to_int, print_name, Apply, Spelled) \
  /* An irrational value, which only a model has. */ \
  OP(Algebraic, "@algebraic", Arithmetic, Interpreted, \
     arithmetic::is_algebraic, evaluate_itself, print_name, Apply, Spelled) \
  \
  OP(Concat, "concat", BitVectors, Circuit, \
     bitvectors::is_concat, bitvectors::evaluate_concat, print_name, Apply, Concat) \
  /* From the bit in `data` upwards. */ \
  OP(Extract, "extract", BitVectors, Circuit, \
     bitvectors::is_extract, bitvectors::evaluate_extract, bitvectors::print_extract, Apply, Spelled) \
  OP(Repeat, "repeat", BitVectors, Circuit, \
     bitvectors::is_repeat, bitvectors::evaluate_repeat, bitvectors::print_repeat, Apply, Spelled) \
  OP(BvNot, "bvnot", BitVectors, Circuit, \
     bitvectors::is_unary, bitvectors::evaluate_not, print_name, Apply, Spelled) \
  OP(BvAnd, "bvand", BitVectors, Circuit, \
     bitvectors::is_binary, bitvectors::evaluate_and, print_name, Apply, BvAnd) \
  OP(BvOr, "bvor", BitVectors, Circuit, \
     bitvectors::is_binary, bitvectors::evaluate_or, print_name, Apply, BvOr) \
  OP(BvXor, "bvxor", BitVectors, Circuit, \
     bitvectors::is_binary, bitvectors::evaluate_xor, print_name, Apply, BvXor) \
  OP(BvAdd, "bvadd", BitVectors, Circuit, \
     bitvectors::is_binary, bitvectors::evaluate_add, print_name, Apply, BvAdd) \
  OP(BvSubtract, "bvsub", BitVectors, Circuit, \
     bitvectors::is_binary, bitvectors::evaluate_subtract, print_name, Apply, Spelled) \
  OP(BvMultiply, "bvmul", BitVectors, Circuit, \
     bitvectors::is_binary, bitvectors::evaluate_multiply, print_name, Apply, Spelled) \
  OP(BvDivide, "bvudiv", BitVectors, Circuit, \
     bitvectors::is_binary, bitvectors::evaluate_divide, print_name, Apply, Spelled) \
  OP(BvRemainder, "bvurem", BitVectors, Circuit, \
     bitvectors::is_binary, bitvectors::evaluate_remainder, print_name, Apply, Spelled) \
  OP(ShiftLeft, "bvshl", BitVectors, Circuit, \
     bitvectors::is_binary, bitvectors::evaluate_shift_left, print_name, Apply, Spelled) \
  OP(ShiftRight, "bvlshr", BitVectors, Circuit, \
     bitvectors::is_binary, bitvectors::evaluate_shift_right, print_name, Apply, Spelled) \
  OP(ShiftRightSigned, "bvashr", BitVectors, Circuit, \
     bitvectors::is_binary, bitvectors::evaluate_shift_right_signed, print_name, Apply, Spelled) \
  OP(BvLessEqual, "bvule", BitVectors, Circuit, \
     bitvectors::is_comparison, bitvectors::evaluate_less_equal, print_name, Apply, BvLessEqual) \
  /* Of a bit-vector, at an Int number. */ \
  OP(Bit, "@bit", BitVectors, Interpreted, \
     bitvectors::is_bit, bitvectors::evaluate_bit, print_name, Apply, Bit) \
  OP(BvToInt, "bv2nat", BitVectors, Interpreted, \
     bitvectors::is_to_int, bitvectors::evaluate_to_int, print_name, Apply, Spelled) \
  OP(IntToBv, "int2bv", BitVectors, Interpreted, \
     bitvectors::is_from_int, bitvectors::evaluate_from_int, bitvectors::print_from_int, Apply, Spelled) \
  \
  OP(Fp, "fp", Floats, Interpreted, \
     floats::is_from_fields, floats::evaluate_fields, print_name, Apply, Spelled) \
  /* The bits of a float, with one pattern for NaN; or the number of a mode. */ \
  OP(FpBits, "@fp-bits", Floats, Interpreted, \
     floats::is_bits, floats::evaluate_bits, print_name, Apply, Spelled) \
  OP(FpNeg, "fp.neg", Floats, Interpreted, \
     floats::is_exact, floats::evaluate_operation, print_name, Apply, Spelled) \
  OP(FpAbs, "fp.abs", Floats, Interpreted, \
     floats::is_exact, floats::evaluate_operation, print_name, Apply, Spelled) \
  OP(FpRemainder, "fp.rem", Floats, Interpreted, \
     floats::is_exact, floats::evaluate_operation, print_name, Apply, Spelled) \
  OP(FpMin, "fp.min", Floats, Interpreted, \
     floats::is_exact, floats::evaluate_operation, print_name, Apply, Spelled) \
  OP(FpMax, "fp.max", Floats, Interpreted, \
     floats::is_exact, floats::evaluate_operation, print_name, Apply, Spelled) \
  OP(FpAdd, "fp.add", Floats, Interpreted, \
     floats::is_rounded, floats::evaluate_operation, print_name, Apply, Spelled) \
  OP(FpMultiply, "fp.mul", Floats, Interpreted, \
     floats::is_rounded, floats::evaluate_operation, print_name, Apply, Spelled) \
  OP(FpDivide, "fp.div", Floats, Interpreted, \
     floats::is_rounded, floats::evaluate_operation, print_name, Apply, Spelled) \
  OP(FpFma, "fp.fma", Floats, Interpreted, \
     floats::is_rounded, floats::evaluate_operation, print_name, Apply, Spelled) \
  OP(FpSqrt, "fp.sqrt", Floats, Interpreted, \
     floats::is_rounded, floats::evaluate_operation, print_name, Apply, Spelled) \
  OP(FpRound, "fp.roundToIntegral", Floats, Interpreted, \
     floats::is_rounded, floats::evaluate_operation, print_name, Apply, Spelled) \
  OP(FpLessEqual, "fp.leq", Floats, Interpreted, \
     floats::is_comparison, floats::evaluate_less_equal, print_name, Apply, Spelled) \
  OP(FpToFp, "to_fp", Floats, Interpreted, \
     floats::is_conversion_to_float, floats::evaluate_operation, floats::print_to_float, Apply, Spelled) \
  OP(FpFromReal, "to_fp", Floats, Interpreted, \
     floats::is_conversion_to_float, floats::evaluate_from_number, floats::print_to_float, Apply, Spelled) \
  OP(FpFromSigned, "to_fp", Floats, Interpreted, \
     floats::is_conversion_to_float, floats::evaluate_from_number, floats::print_to_float, Apply, Spelled) \
  OP(FpFromUnsigned, "to_fp_unsigned", Floats, Interpreted, \
     floats::is_conversion_to_float, floats::evaluate_from_number, floats::print_to_float, Apply, Spelled) \
  OP(FpToSigned, "fp.to_sbv", Floats, Interpreted, \
     floats::is_conversion_to_word, floats::evaluate_to_word, floats::print_to_word, Apply, Spelled) \
  OP(FpToUnsigned, "fp.to_ubv", Floats, Interpreted, \
     floats::is_conversion_to_word, floats::evaluate_to_word, floats::print_to_word, Apply, Spelled) \
  OP(FpToReal, "fp.to_real", Floats, Interpreted, \
     floats::is_conversion_to_real, floats::evaluate_to_real, print_name, Apply, Spelled) \
  OP(FpToIeee, "fp.to_ieee_bv", Floats, Interpreted, \
     floats::is_bits, floats::evaluate_to_ieee, print_name, Apply, Spelled) \
  \
  OP(Join, "str.++", Strings, Interpreted, \
     strings::is_list<'S'>, strings::evaluate_function, print_name, Apply, Spelled) \
  OP(Length, "str.len", Strings, Interpreted, \
     strings::has_signature<"SI">, strings::evaluate_function, print_name, Apply, Spelled) \
  OP(Substring, "str.substr", Strings, Interpreted, \
     strings::has_signature<"SIIS">, strings::evaluate_function, print_name, Apply, Spelled) \
  /* Of the character at a position, or -1. */ \
  OP(Code, "@code", Strings, Interpreted, \
     strings::has_signature<"SII">, strings::evaluate_function, print_name, Apply, Spelled) \
  /* How often the character with a code occurs. */ \
  OP(Count, "@count", Strings, Interpreted, \
     strings::has_signature<"SII">, strings::evaluate_function, print_name, Apply, Spelled) \
  /* The first position at which two strings differ, or -1. */ \
  OP(Mismatch, "@mismatch", Strings, Interpreted, \
     strings::has_signature<"SSI">, strings::evaluate_function, print_name, Apply, Spelled) \
  OP(IndexOf, "str.indexof", Strings, Interpreted, \
     strings::has_signature<"SSII">, strings::evaluate_function, print_name, Apply, Spelled) \
  OP(FromCode, "str.from_code", Strings, Interpreted, \
     strings::has_signature<"IS">, strings::evaluate_function, print_name, Apply, Spelled) \
  OP(TextToInt, "str.to_int", Strings, Interpreted, \
     strings::has_signature<"SI">, strings::evaluate_function, print_name, Apply, Spelled) \
  OP(IntToText, "str.from_int", Strings, Interpreted, \
     strings::has_signature<"IS">, strings::evaluate_function, print_name, Apply, Spelled) \
  OP(Member, "str.in_re", Strings, Interpreted, \
     strings::has_signature<"SRB">, strings::evaluate_match, print_name, Apply, Spelled) \
  OP(ReplaceAll, "str.replace_re_all", Strings, Interpreted, \
     strings::has_signature<"SRSS">, strings::evaluate_match, print_name, Apply, Spelled) \
  /* The first position that parts a string into words of two languages, or -1. */ \
  OP(Cut, "@cut", Strings, Interpreted, \
     strings::has_signature<"SRRI">, strings::evaluate_match, print_name, Apply, Spelled) \
  /* A string in just one of two languages, if they differ. */ \
  OP(Apart, "@apart", Strings, Interpreted, \
     strings::has_signature<"RRS">, evaluate_in_model, print_name, Apply, Spelled) \
  OP(ReNone, "re.none", Strings, Interpreted, \
     strings::has_signature<"R">, evaluate_constructor, print_name, Apply, Spelled) \
  OP(ReWord, "str.to_re", Strings, Interpreted, \
     strings::has_signature<"SR">, evaluate_constructor, print_name, Apply, Spelled) \
  OP(ReRange, "re.range", Strings, Interpreted, \
     strings::has_signature<"SSR">, evaluate_constructor, print_name, Apply, Spelled) \
  OP(ReSequence, "re.++", Strings, Interpreted, \
     strings::is_list<'R'>, evaluate_constructor, print_name, Apply, Spelled) \
  OP(ReUnion, "re.union", Strings, Interpreted, \
     strings::is_list<'R'>, evaluate_constructor, print_name, Apply, Spelled) \
  OP(ReInter, "re.inter", Strings, Interpreted, \
     strings::is_list<'R'>, evaluate_constructor, print_name, Apply, Spelled) \
  OP(ReComplement, "re.comp", Strings, Interpreted, \
     strings::has_signature<"RR">, evaluate_constructor, print_name, Apply, Spelled) \
  OP(ReStar, "re.*", Strings, Interpreted, \
     strings::has_signature<"RR">, evaluate_constructor, print_name, Apply, Spelled) \
  OP(ReLoop, "@loop", Strings, Interpreted, \
     strings::has_signature<"RIIR">, evaluate_constructor, print_name, Apply, Spelled) \
  \
  OP(Select, "select", Arrays, Composite, \
     arrays::is_select, arrays::evaluate_select, print_name, Apply, Spelled) \
  OP(Store, "store", Arrays, Composite, \
     arrays::is_store, evaluate_constructor, print_name, Apply, Spelled) \
  OP(ConstArray, "const", Arrays, Composite, \
     arrays::is_constant_array, evaluate_constructor, arrays::print_constant_array, Apply, Spelled) \
  /* An index at which two arrays differ, if they do. */ \
  OP(ArrayDiff, "@diff", Arrays, Composite, \
     arrays::is_diff, evaluate_in_model, print_name, Apply, Spelled) \
  \
  /* By the constructor, or the selector, in `data`. */ \
  OP(Construct, "", Datatypes, Composite, \
     datatypes::is_construction, evaluate_constructor, print_symbol, Call, Spelled) \
  OP(Selector, "", Datatypes, Composite, \
     datatypes::is_selection, datatypes::evaluate_selector, print_symbol, Call, Spelled) \
  \
  /* The variable of a quantifier whose de Bruijn index is `data`. */ \
  OP(Bound, "", Quantifiers, Leaf, \
     is_leaf, evaluate_in_model, quantifiers::print_bound, Variable, Spelled) \
  /* Its variables, then its body. */ \
  OP(Forall, "forall", Quantifiers, Opaque, \
     quantifiers::is_forall, evaluate_in_model, print_name, Forall, Spelled) \
  /* Its argument, for all values of the sort parameters in it. */ \
  OP(Par, "par", Quantifiers, Opaque, \
     quantifiers::is_par, evaluate_in_model, print_name, Par, Spelled) \
  /* The variable at position `data` in a counterexample to its argument, if there is one. */ \
  OP(Choice, "@choice", Quantifiers, Opaque, \
     quantifiers::is_choice, evaluate_in_model, quantifiers::print_choice, Choice, Spelled) \
  /* A list of hints for instantiation. It is no part of any other term. */ \
  OP(Patterns, "@patterns", Quantifiers, Leaf, \
     quantifiers::is_pattern_list, evaluate_in_model, print_name, Apply, Spelled)

// clang-format on

namespace probant {

#define PROBANT_ENUMERATOR(id, ...) id,
/// Quantifiers have no row among the theories, since they are instantiated around the theories' final checks.
enum class TheoryId : std::uint8_t { PROBANT_THEORIES(PROBANT_ENUMERATOR) Quantifiers };
enum class SortKind : std::uint8_t { PROBANT_SORTS(PROBANT_ENUMERATOR) };
enum class Op : std::uint8_t { PROBANT_OPERATORS(PROBANT_ENUMERATOR) };
#undef PROBANT_ENUMERATOR

inline constexpr auto kTheoryCount = static_cast<std::size_t>(TheoryId::Quantifiers);

/// How the engine treats an operator.
enum class OpRole : std::uint8_t {
  Leaf,           // a value or variable
  Core,           // at any sort: `or`, `=`, `ite` and `distinct`
  Uninterpreted,  // the congruence closure gives it all the meaning that it has
  Composite,      // the same, but that its theory adds lemmas to the closure
  Interpreted,    // its owner gives it its meaning
  Circuit,        // the same, by gates on the bits of its arguments
  Opaque,         // a leaf to all but the instantiation of quantifiers
};

#define PROBANT_SORT_OWNER(kind, owner, ...) TheoryId::owner,
#define PROBANT_OP_OWNER(op, name, owner, ...) TheoryId::owner,
#define PROBANT_OP_ROLE(op, name, owner, role, ...) OpRole::role,
inline constexpr TheoryId kSortOwners[] = {PROBANT_SORTS(PROBANT_SORT_OWNER)};
inline constexpr TheoryId kOpOwners[] = {PROBANT_OPERATORS(PROBANT_OP_OWNER)};
inline constexpr OpRole kOpRoles[] = {PROBANT_OPERATORS(PROBANT_OP_ROLE)};
#undef PROBANT_SORT_OWNER
#undef PROBANT_OP_OWNER
#undef PROBANT_OP_ROLE

constexpr TheoryId owner(SortKind kind) { return kSortOwners[static_cast<std::size_t>(kind)]; }
constexpr TheoryId owner(Op op) { return kOpOwners[static_cast<std::size_t>(op)]; }
constexpr OpRole role(Op op) { return kOpRoles[static_cast<std::size_t>(op)]; }

constexpr bool is_composite(Op op) { return role(op) == OpRole::Composite; }
constexpr bool is_circuit(Op op) { return role(op) == OpRole::Circuit; }
constexpr bool is_opaque(Op op) { return role(op) == OpRole::Opaque; }

}  // namespace probant
