// The term table. Terms, values, sorts and declared symbols are all nodes in it, and equal nodes have one handle.
//
// A node's arguments are older than the node. So handles are in topological order, and the table can be cut back to
// an earlier size when a scope or a model ends.
//
// A node is found through its home, the newest of its parts, which lists its first two users. Only further ones, and
// numbers, go into the hash index, where each look-up misses the cache.
#pragma once

#include "checker/number.hpp"

namespace probant::check {

using Sort = Term;
inline constexpr Sort kBool = 2;
inline constexpr Sort kInt = 4;
inline constexpr Sort kReal = 6;
/// What the name `Array` means, before it has arguments.
inline constexpr Sort kArray = 8;

// clang-format off
enum class Op : std::uint8_t {
  // Values. The data of an Element is its index.
  True, Number, Element,
  // Values of datatypes and arrays (universe.hpp). Outside a model there are only Records without fields.
  Record, ArrayValue,
  // Applications, which are functions of their arguments' values. The data of a Call is its Function.
  Call, Or, Equal, Ite, Distinct, LessEqual, Add, Multiply, Subtract, Divide, Div, Mod, ToInt, ToReal,
  // Those of bit-vectors. The data of an Extract is its lowest bit.
  Concat, Extract, Repeat, BvNot, BvAnd, BvOr, BvXor, BvAdd, BvSub, BvMul, BvUdiv, BvUrem, BvShl, BvLshr, BvAshr, BvUle,
  Bit, Bits, BvToInt, IntToBv,
  // The data of a Construct (or Record) is its Constructor, and that of a Field its Selector.
  Select, Store, ConstArray, ArrayDiff, Construct, Field,
  // The parameter of a definition whose position is the data.
  Variable,
  // The data of a Bound is its de Bruijn index. A Forall has its Bounds and its body; a Par binds all sort Variables.
  // A Choice is the variable at the position in its data, in a counterexample to its argument.
  Bound, Forall, Par, Choice,
  // Sorts. The data of a DeclaredSort is its SortSymbol, that of a DatatypeSort its Datatype, and that of a
  // BitVecSort its width.
  BoolSort, IntSort, RealSort, DeclaredSort, ArraySort, DatatypeSort, BitVecSort,
  // A Function has the sorts of its parameters as arguments. The data of a SortSymbol is its arity.
  Function, SortSymbol,
  // These are like a SortSymbol and two Functions. A Datatype means the Members that are its Constructors, and each of
  // those its Selectors. A Selector means its Constructor, and its data is its position.
  Datatype, Constructor, Selector, Members, Cells,
  // The indices of an operator; a defined Function (the data) with arguments, whose expansion is remembered.
  Indices, Expansion,
  // Operators that are read as other ones, and never stored.
  False, Not, And, Implies, Xor, GreaterEqual, Less, Greater, Abs, IsInt, Divisible,
};
// clang-format on

struct Node {
  Op op;
  bool open : 1;        // whether a Variable occurs in it
  bool generic : 1;     // whether one occurs in its sort or that of a subterm, outside a Par
  std::uint16_t loose;  // one more than the greatest index of a Bound that no Forall in it binds
  Sort sort;
  u32 data;
  u32 first;  // where its arguments start
  u32 arity;
  Term meaning;                    // of a defined Function or SortSymbol, or of an Expansion; else kNone
  Term users[2] = {kNone, kNone};  // the first nodes whose home this is
};

class Terms {
 public:
  Terms();

  // References and spans from these last only until the next node is made.
  const Node& operator[](Term term) const { return nodes_[term / 2]; }
  [[nodiscard]] TermSpan args(Term term) const { return {args_.data() + (*this)[term].first, (*this)[term].arity}; }
  [[nodiscard]] const Number& value(Term number) const { return numbers_[(*this)[number].data]; }

  [[nodiscard]] Term arg(Term term, u32 position) const { return args_[(*this)[term].first + position]; }
  [[nodiscard]] Sort sort(Term term) const { return (*this)[term].sort; }
  /// Whether `term` has this operator and is not negated.
  [[nodiscard]] bool is(Term term, Op op) const { return sign_of(term) == 0 && (*this)[term].op == op; }
  [[nodiscard]] bool is_value(Term term) const { return (*this)[term].op < Op::Call; }
  [[nodiscard]] bool is_application(Term term) const { return !is_value(term) && (*this)[term].op < Op::Variable; }
  [[nodiscard]] bool is_composite(Term term) const {
    return (*this)[term].op >= Op::Select && (*this)[term].op <= Op::Field;
  }
  [[nodiscard]] bool is_ground(Term term) const { return (*this)[term].loose == 0 && !(*this)[term].generic; }
  [[nodiscard]] bool is_zero(Term term) const { return is(term, Op::Number) && value(term).sign() == 0; }
  [[nodiscard]] bool is_member(Term symbol) const { return is(symbol, Op::Constructor) || is(symbol, Op::Selector); }
  /// The Datatype that a Constructor or Selector belongs to.
  [[nodiscard]] Term owner(Term member) const {
    return (*this)[is(member, Op::Selector) ? arg(member, 0) : sort(member)].data;
  }
  [[nodiscard]] u32 size() const { return static_cast<u32>(nodes_.size()); }

  /// The node with these parts, or kNone.
  [[nodiscard]] Term find(Op op, Sort sort, u32 data, TermSpan args) const;
  /// The node with these parts, which are not checked. `args` must not lie in the table.
  Term make(Op op, Sort sort, u32 data = 0, TermSpan args = {});
  /// A node that differs from all others.
  Term declare(Op op, Sort sort, u32 data, TermSpan args, Term meaning);
  Term number(Sort sort, Number number);
  void set_meaning(Term term, Term meaning) { nodes_[term / 2].meaning = meaning; }
  void truncate(u32 count);

  /// Gives `root` and all below it an image, arguments first and without recursion, and returns that of `root`.
  /// `known(term)` returns an image that needs no look at the arguments, or kNone. `combine(term, images of its
  /// arguments)` returns the others. Both are given terms without their sign.
  template <class Known, class Combine>
  Term transform(Term root, TermMap& images, Known known, Combine combine) const {
    std::vector<Term> mapped;
    for (std::vector<Term> stack{positive(root)}; !stack.empty();) {
      const Term entry = stack.back();  // negated once its arguments are on the stack
      const Term term = positive(entry);
      if (entry != term) {
        mapped.clear();
        for (const Term argument : args(term)) mapped.push_back(images.image(argument));
        images.set(term, combine(term, std::span<Term>(mapped)));
      } else if (!images.has(term)) {
        const Term image = known(term);
        if (image == kNone) {
          stack.back() = negate(term);
          for (const Term argument : args(term)) stack.push_back(positive(argument));
          continue;
        }
        images.set(term, image);
      }
      stack.pop_back();
    }
    return images.image(root);
  }

 private:
  static u64 hash(Op op, Sort sort, u32 data, TermSpan args);
  [[nodiscard]] Term home(Op op, u32 data, TermSpan args) const;
  [[nodiscard]] Term find_from(Term at, Op op, Sort sort, u32 data, TermSpan args) const;
  Term append(Op op, Sort sort, u32 data, TermSpan args);

  std::vector<Node> nodes_;
  std::vector<Term> args_;
  std::vector<Number> numbers_;
  HashIndex index_;
  std::vector<Term> indexed_;  // by item; never empty, as some sorts are in it
};

}  // namespace probant::check
