// All that the kernel knows of the theories: their kinds of nodes, the words that they reserve, and their steps.
//
// The table is the same whichever folders are built. So no word changes its meaning when a folder is left out, and
// whatever belongs to that folder is refused by name.
#pragma once

#include "checker/kernel/common.hpp"

namespace probant::check {

class Theory;
struct Context;
using MakeTheory = std::unique_ptr<Theory>(Context& context);
/// These are weak, so the linker makes each null whose folder is left out.
[[gnu::weak]] MakeTheory make_equality, make_arithmetic, make_amendments, make_arrays, make_bitvectors, make_cores,
    make_datatypes, make_dialects, make_floats, make_nonlinear, make_polymorphism, make_quantifiers, make_replies,
    make_symmetry, make_algebraic, make_strings;

// clang-format off
/// The first three are in the kernel, and each of the others is a folder.
enum class TheoryId : std::uint8_t {
  Core, Equality, Arithmetic, Arrays, Bitvectors, Cores, Datatypes, Dialects, Floats, Nonlinear, Polymorphism,
  Quantifiers, Replies, Symmetry, Amendments, Algebraic, Strings,
};

/// What a node is: a term, a sort or a declared symbol. They are listed theory by theory.
enum class Op : std::uint8_t {
  // The data of an Element is its index, of a Call its Function, and of a Variable its position among the parameters.
  True, Number, Element, Variable,
  Call, Or, Equal, Ite, Distinct, LessEqual, Add, Multiply, Subtract, Divide, Div, Mod, ToInt, ToReal,
  False, Not, And, Implies, Xor, GreaterEqual, Less, Greater,  // read as others, never stored
  // The data of a DeclaredSort is its SortName, that of a SortName its arity, and that of a Parameter its number.
  BoolSort, IntSort, RealSort, DeclaredSort, Parameter, SortName,
  // A Function has the sorts of its parameters as arguments. An Expansion is a defined one (the data) on arguments.
  Function, Expansion, List,
  ArraySort, ArrayValue, Cells, Select, Store, ConstArray, ArrayDiff,
  BitVecSort, Concat, Extract, Repeat, BvNot, BvAnd, BvOr, BvXor, BvAdd, BvSub, BvMul, BvUdiv, BvUrem, BvShl, BvLshr,
  BvAshr, BvUle, Bit, Bits, BvToInt, IntToBv,
  DatatypeSort, Datatype, Constructor, Selector, Record, Construct, Field,
  Overloads,
  FloatSort, ModeSort, Fp, FpBits, FpNeg, FpAbs, FpAdd, FpMul, FpDiv, FpFma, FpSqrt, FpRem, FpRound, FpMin, FpMax, FpLeq,
  FpToFp, FpFromReal, FpFromSigned, FpFromUnsigned, FpToSigned, FpToUnsigned, FpToReal, FpToIeee,
  Par, Bound, Forall, Choice, Irrational, Algebraic,
  StringSort, RegLanSort, Character, Text, Regular, Join, Length, Substring, IndexOf, FromCode, TextToInt, IntToText,
  Member, ReplaceAll, Code, Count, Mismatch, Cut, Apart,
  ReNone, ReWord, ReRange, ReSequence, ReUnion, ReInter, ReComplement, ReStar, ReLoop,
};

struct TheoryRow {
  TheoryId id;
  std::string_view name;
  MakeTheory* make;
  std::optional<Op> first{};     // of its nodes
  std::string_view operators{};  // their names, with spaces between
};

inline constexpr TheoryRow kTheories[] = {
    {TheoryId::Core, "core", nullptr},
    {TheoryId::Equality, "equality", make_equality},
    {TheoryId::Arithmetic, "arithmetic", make_arithmetic},
    {TheoryId::Arrays, "arrays", make_arrays, Op::ArraySort, "select store const @diff"},
    {TheoryId::Bitvectors, "bitvectors", make_bitvectors, Op::BitVecSort,
     "@bit @bits concat bvand bvor bvxor bvadd bvule bvuge bvult bvugt bvsle bvsge bvslt bvsgt bvsub bvmul bvudiv "
     "bvurem bvshl bvlshr bvashr bvnand bvnor bvxnor bvcomp bvsdiv bvsrem bvsmod bvuaddo bvusubo bvsaddo bvssubo "
     "bvumulo bvsmulo bvsdivo bvnego bvnot bvneg extract repeat zero_extend sign_extend rotate_left rotate_right "
     "bv2nat bv2int ubv_to_int sbv_to_int int2bv int_to_bv .like .width .range .min .top .neg .same .flip .abs"},
    {TheoryId::Cores, "cores", make_cores},
    {TheoryId::Datatypes, "datatypes", make_datatypes, Op::DatatypeSort},
    {TheoryId::Dialects, "dialects", make_dialects, Op::Overloads},
    {TheoryId::Floats, "floats", make_floats, Op::FloatSort,
     "RNE RNA RTP RTN RTZ roundNearestTiesToEven roundNearestTiesToAway roundTowardPositive roundTowardNegative "
     "roundTowardZero +zero -zero +oo -oo NaN @float @fp-bits fp to_fp to_fp_unsigned fp.neg fp.abs fp.rem fp.min "
     "fp.max fp.add fp.sub fp.mul fp.div fp.fma fp.sqrt fp.roundToIntegral fp.leq fp.geq fp.lt fp.gt fp.eq fp.isNaN "
     "fp.isInfinite fp.isZero fp.isNormal fp.isSubnormal fp.isNegative fp.isPositive fp.to_ubv fp.to_sbv fp.to_real "
     "fp.to_ieee_bv .rank .nan .infinity .normal .below .opposite .finite .within .step .nearest"},
    {TheoryId::Nonlinear, "nonlinear", make_nonlinear},
    {TheoryId::Polymorphism, "polymorphism", make_polymorphism, Op::Par},
    {TheoryId::Quantifiers, "quantifiers", make_quantifiers, Op::Bound},
    {TheoryId::Replies, "replies", make_replies},
    {TheoryId::Symmetry, "symmetry", make_symmetry},
    {TheoryId::Amendments, "amendments", make_amendments},
    {TheoryId::Algebraic, "algebraic", make_algebraic, Op::Irrational, "@algebraic"},
    {TheoryId::Strings, "strings", make_strings, Op::StringSort,
     "str.++ str.len str.substr str.indexof str.from_code str.to_int str.from_int str.in_re str.replace_re_all "
     "@code @count @mismatch @cut @apart re.none str.to_re re.range re.++ re.union re.inter re.comp re.* @loop str.at "
     "str.prefixof str.suffixof str.contains str.to_code str.is_digit str.< str.<= str.replace str.replace_re "
     "str.replace_all re.all re.allchar re.+ re.opt re.diff re.loop re.^ .from .first .after .proper"},
};

/// The operators that have a code in binary certificates, from 1.
inline constexpr std::string_view kCodedOperators[] = {
    "or", "=", "ite", "<=", "+", "*", "-", "@bit", "@bits", "concat", "bvand", "bvor", "bvxor", "bvadd", "bvule"};

/// Where a word stands.
enum class Slot : std::uint8_t {
  Command,      // (WORD ...) at the top
  Form,         // (WORD ...) in a term, with a syntax of its own
  Indexed,      // (_ WORD ...), with other indices than numerals
  Numbered,     // (_ WORD7 ...)
  NamedSort,    // WORD or (WORD SORT ...)
  IndexedSort,  // (_ WORD ...)
};

struct Word {
  Slot slot;
  std::string_view text;
  TheoryId theory;
};

inline constexpr Word kWords[] = {
    {Slot::NamedSort, "Array", TheoryId::Arrays},
    {Slot::IndexedSort, "BitVec", TheoryId::Bitvectors},
    {Slot::Numbered, "bv", TheoryId::Bitvectors},
    {Slot::Command, "declare-datatype", TheoryId::Datatypes},
    {Slot::Command, "declare-datatypes", TheoryId::Datatypes},
    {Slot::Form, "match", TheoryId::Datatypes},
    {Slot::Indexed, "is", TheoryId::Datatypes},
    {Slot::NamedSort, "RoundingMode", TheoryId::Floats},
    {Slot::NamedSort, "Float16", TheoryId::Floats},
    {Slot::NamedSort, "Float32", TheoryId::Floats},
    {Slot::NamedSort, "Float64", TheoryId::Floats},
    {Slot::NamedSort, "Float128", TheoryId::Floats},
    {Slot::IndexedSort, "FloatingPoint", TheoryId::Floats},
    {Slot::Command, "declare-sort-parameter", TheoryId::Polymorphism},
    {Slot::Form, "par", TheoryId::Polymorphism},
    {Slot::Command, "define-fun-rec", TheoryId::Quantifiers},
    {Slot::Command, "define-funs-rec", TheoryId::Quantifiers},
    {Slot::Form, "forall", TheoryId::Quantifiers},
    {Slot::Form, "exists", TheoryId::Quantifiers},
    {Slot::NamedSort, "String", TheoryId::Strings},
    {Slot::NamedSort, "RegLan", TheoryId::Strings},
    {Slot::Indexed, "char", TheoryId::Strings},
    {Slot::NamedSort, "RegEx", TheoryId::Dialects},
};

/// An application is a function of its arguments' values. A Spelling is one in which a model may write a value.
enum class Role : std::uint8_t { Other, Value, Application, Spelling, Symbol };

// The switch has no default, so that the compiler finds a node without a role.
constexpr Role role_of(Op op) {
  using enum Op;
  switch (op) {
    case True: case Number: case Element: case ArrayValue: case Record: case Irrational: case Character: case Text:
    case Regular: return Role::Value;
    case Store: case ConstArray: case Construct: case Fp: case Algebraic: case ReNone: case ReWord: case ReRange:
    case ReSequence: case ReUnion: case ReInter: case ReComplement: case ReStar: case ReLoop: return Role::Spelling;
    case Function: case SortName: case Datatype: case Constructor: case Selector: case Overloads: return Role::Symbol;
    case Variable: case False: case Not: case And: case Implies: case Xor: case GreaterEqual: case Less: case Greater:
    case BoolSort: case IntSort: case RealSort: case DeclaredSort: case Parameter: case Expansion: case List:
    case ArraySort: case Cells: case BitVecSort: case DatatypeSort: case FloatSort: case ModeSort: case Par: case Bound:
    case Forall: case Choice: case StringSort: case RegLanSort: return Role::Other;
    case Call: case Or: case Equal: case Ite: case Distinct: case LessEqual: case Add: case Multiply: case Subtract:
    case Divide: case Div: case Mod: case ToInt: case ToReal: case Select: case ArrayDiff: case Concat: case Extract:
    case Repeat: case BvNot: case BvAnd: case BvOr: case BvXor: case BvAdd: case BvSub: case BvMul: case BvUdiv:
    case BvUrem: case BvShl: case BvLshr: case BvAshr: case BvUle: case Bit: case Bits: case BvToInt: case IntToBv:
    case Field: case FpBits: case FpNeg: case FpAbs: case FpAdd: case FpMul: case FpDiv: case FpFma: case FpSqrt:
    case FpRem: case FpRound: case FpMin: case FpMax: case FpLeq: case FpToFp: case FpFromReal: case FpFromSigned:
    case FpFromUnsigned: case FpToSigned: case FpToUnsigned: case FpToReal: case FpToIeee: case Join: case Length:
    case Substring: case IndexOf: case FromCode: case TextToInt: case IntToText: case Member: case ReplaceAll:
    case Code: case Count: case Mismatch: case Cut: case Apart: return Role::Application;
  }
  return Role::Other;
}

enum class Tag : std::uint8_t {
  Apply = 1, Call, Int, Real, Element,
  Delete = 8, Push, End, Symmetric, Pick,
  Unknown = 16, Unsat, UnsatMinimal, Model, Domain, Value, True, Sat, Define, Refute, LastingModel, Amend,
  Assume = 32, Rup, Farkas, Congruence, Antisymmetry, Distinct, Polynomial, Quotient, Floor, ProductSign, Symmetry,
  Circuit = 48, Bitwise, BvPolynomial, Conversion, BvQuotient,
  Written = 56, Unwritten, SameRest, Extensionality, Constructors, Field, Clash, Acyclic,
  Instance = 64, Skolem, Specialize, Suppose,
  Variable = 68, Forall, Par, Choice,
  Unfold = 72, FloatBounds, FloatOrder, FloatError,
  StrLength = 80, StrFlatten, StrCancel, StrCode, StrCount, StrDefine, StrLeast, ReUnfold, ReDisjoint,
};
// clang-format on

/// An axiom's parameters must be ground, and a rule's need not. A QueryAxiom holds for the current query only.
enum class StepKind : std::uint8_t { Other, TermStep, Rule, Axiom, QueryAxiom };

/// Steps with consecutive tags.
struct StepRow {
  Tag first;
  std::string_view words;
  StepKind kind;
  TheoryId theory = TheoryId::Core;
};

inline constexpr StepRow kStepRows[] = {
    {Tag::Apply, "apply call Int Real element", StepKind::TermStep},
    {Tag::Delete, "delete push end", StepKind::Other},
    {Tag::Symmetric, "symmetric pick", StepKind::Other, TheoryId::Symmetry},
    {Tag::Unknown, "unknown unsat", StepKind::Other},
    {Tag::UnsatMinimal, "unsat-minimal", StepKind::Other, TheoryId::Cores},
    {Tag::Model, "model domain value true sat", StepKind::Other},
    {Tag::Define, "define refute", StepKind::Other, TheoryId::Quantifiers},
    {Tag::LastingModel, "lasting-model amend", StepKind::Other, TheoryId::Amendments},
    {Tag::Assume, "assume rup", StepKind::Rule},
    {Tag::Farkas, "farkas", StepKind::Rule, TheoryId::Arithmetic},
    {Tag::Congruence, "congruence", StepKind::Rule, TheoryId::Equality},
    {Tag::Antisymmetry, "antisymmetry", StepKind::Axiom, TheoryId::Arithmetic},
    {Tag::Distinct, "distinct", StepKind::Axiom, TheoryId::Equality},
    {Tag::Polynomial, "polynomial quotient", StepKind::Axiom, TheoryId::Nonlinear},
    {Tag::Floor, "floor", StepKind::Axiom, TheoryId::Arithmetic},
    {Tag::ProductSign, "product-sign", StepKind::Axiom, TheoryId::Nonlinear},
    {Tag::Symmetry, "symmetry", StepKind::QueryAxiom, TheoryId::Symmetry},
    {Tag::Circuit, "circuit bitwise bv-polynomial conversion bv-quotient", StepKind::Axiom, TheoryId::Bitvectors},
    {Tag::Written, "written unwritten same-rest extensionality", StepKind::Axiom, TheoryId::Arrays},
    {Tag::Constructors, "constructors field clash acyclic", StepKind::Axiom, TheoryId::Datatypes},
    {Tag::Instance, "instance skolem", StepKind::Axiom, TheoryId::Quantifiers},
    {Tag::Specialize, "specialize", StepKind::Rule, TheoryId::Polymorphism},
    {Tag::Suppose, "suppose", StepKind::Axiom, TheoryId::Quantifiers},
    {Tag::Variable, "variable forall", StepKind::TermStep, TheoryId::Quantifiers},
    {Tag::Par, "par", StepKind::TermStep, TheoryId::Polymorphism},
    {Tag::Choice, "choice", StepKind::TermStep, TheoryId::Quantifiers},
    {Tag::Unfold, "unfold float-bounds float-order float-error", StepKind::Axiom, TheoryId::Floats},
    {Tag::StrLength, "str-length str-flatten str-cancel str-code str-count", StepKind::Axiom, TheoryId::Strings},
    {Tag::StrDefine, "str-define str-least re-unfold re-disjoint", StepKind::Axiom, TheoryId::Strings},
};

}  // namespace probant::check
