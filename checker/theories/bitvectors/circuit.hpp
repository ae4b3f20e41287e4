// The axiom `circuit`: the bits of a bit-vector term, given those of its arguments (section 11 of proofs/FORMAT.md).
//
// The checker runs through the operator's textbook circuit, but builds no gate. Every gate is an if-then-else, and the
// certificate names a literal for it, which is tested by a truth table. So the solver may fold and share as it likes.
#pragma once

#include "checker/kernel/context.hpp"
#include "checker/theories/bitvectors/words.hpp"

namespace probant::check {

using Bits = std::vector<Term>;  // the least significant first

/// Truth tables over the three inputs of a gate, with a bit for each of their eight assignments.
class TruthTables {
 public:
  TruthTables(Term c, Term a, Term b) : inputs_{kTrue, positive(c), positive(a), positive(b)} {}

  [[nodiscard]] bool is_input(Term literal) const { return position(literal) < inputs_.size(); }
  [[nodiscard]] u32 of(Term literal) const {
    constexpr u32 kTables[] = {0xFF, 0xF0, 0xCC, 0xAA};
    const std::size_t input = position(literal);
    require(input < inputs_.size(), "a gate has other inputs");
    return with_sign(kTables[input], literal);
  }
  [[nodiscard]] u32 of_ite(Term c, Term a, Term b) const {
    const u32 condition = of(c);
    return (condition & of(a)) | (~condition & of(b));
  }
  static u32 with_sign(u32 table, Term literal) { return table ^ (0xFF * sign_of(literal)); }

 private:
  [[nodiscard]] std::size_t position(Term literal) const {
    return std::ranges::find(inputs_, positive(literal)) - inputs_.begin();
  }

  std::array<Term, 4> inputs_;
};

/// One step.
class Circuit {
 public:
  explicit Circuit(Context& context) : context_(context), terms_(context.terms), words_{context.terms} {}

  /// After a term and its image come the images of its arguments and then the gates, unless it is taken as a leaf.
  void offer(TermSpan parameters) {
    require(parameters.size() >= 2, "wrong number of parameters");
    const Term t = parameters[0];
    const Term image = parameters[1];
    gates_ = parameters.subspan(2);
    require(sign_of(t) == 0 && terms_.sort(t) == terms_.sort(image), "the image has the wrong sort");
    const Bits claimed = terms_.sort(t) == kBool ? Bits{image} : bits(image);  // its size bounds the memory used
    std::vector<Term> images(gates_.empty() ? 0 : terms_[t].arity);
    for (u32 i = 0; i < images.size(); ++i) {
      images[i] = next();
      require(terms_.sort(images[i]) == terms_.sort(terms_.arg(t, i)), "an image has the wrong sort");
    }
    if (images.empty()) {
      check_leaf(t, claimed);
    } else {
      require(run(t, images) == claimed, kNotTheOutput);
    }
    require(gates_.empty(), kNotTheOutput);
    offer_clause(t, image, images);
    if (!terms_.is(t, Op::Equal)) return;
    std::ranges::reverse(images);  // the arguments of an equality have no order
    offer_clause(t, image, images);
  }

 private:
  static constexpr const char* kNotTheOutput = "the image is not the circuit's output";

  [[nodiscard]] Bits bits(Term image) const {
    require(terms_.is(image, Op::Bits), "an image is not made by @bits");
    return terms_.copy_args(image);
  }

  void offer_clause(Term t, Term image, TermSpan images) {
    std::vector<Term> clause{context_.build(Op::Equal, t, image)};
    for (u32 i = 0; i < images.size(); ++i) {
      const Term own = terms_.arg(t, i);
      if (images[i] != own) clause.push_back(negate(context_.build(Op::Equal, own, images[i])));
    }
    context_.offer(clause);
  }

  /// The bits of a constant are constants, and those of any other word are its `@bit`s.
  void check_leaf(Term t, const Bits& claimed) const {
    constexpr const char* kOtherBits = "the image does not list the term's bits";
    const u32 width = words_.width(t);
    if (terms_.is_value(t)) {
      const mpz_class value = terms_.integer(t);
      for (u32 i = 0; i < width; ++i) {
        const Term bit = boolean(mpz_tstbit(value.get_mpz_t(), i) != 0);
        require(claimed[i] == bit, kOtherBits);
      }
      return;
    }
    for (u32 i = 0; i < width; ++i) {
      const Term bit = claimed[i];
      require(terms_.is(bit, Op::Bit) && terms_.arg(bit, 0) == t && terms_.value(terms_.arg(bit, 1)) == i, kOtherBits);
    }
  }

  Term next() {
    require(!gates_.empty(), "too few parameters");
    const Term gate = gates_[0];
    gates_ = gates_.subspan(1);
    return gate;
  }

  /// The next gate, which must be `(ite c a b)`.
  Term choose(Term c, Term a, Term b) {
    const Term gate = next();
    const TruthTables tables(c, a, b);
    const u32 table = TruthTables::with_sign(table_of_gate(positive(gate), tables), gate);
    require(table == tables.of_ite(c, a, b), "a gate has the wrong truth table");
    return gate;
  }

  /// A gate is a constant, an input, or one connective on those.
  [[nodiscard]] u32 table_of_gate(Term gate, const TruthTables& tables) const {
    if (tables.is_input(gate)) return tables.of(gate);
    const TermSpan args = terms_.args(gate);
    if (terms_.is(gate, Op::Or) && args.size() == 2) return tables.of(args[0]) | tables.of(args[1]);
    if (terms_.is(gate, Op::Equal)) return tables.of_ite(args[0], args[1], negate(args[1]));
    require(terms_.is(gate, Op::Ite), "a gate is no connective");
    return tables.of_ite(args[0], args[1], args[2]);
  }

  Term both(Term a, Term b) { return choose(a, b, kFalse); }
  Term differ(Term a, Term b) { return choose(a, negate(b), b); }

  /// Replaces `a` by the sum, if that is wanted, and returns the carry.
  Term full_adder(Term& a, Term b, Term carry, bool with_sum = true) {
    if (positive(carry) == kTrue) std::swap(b, carry);  // a constant folds away in the first gate
    const Term half = differ(a, b);
    const Term out = choose(half, carry, a);
    if (with_sum) a = differ(half, carry);
    return out;
  }

  Bits add(Bits a, const Bits& b) {
    Term carry = kFalse;
    for (std::size_t i = 0; i < a.size(); ++i) carry = full_adder(a[i], b[i], carry);
    return a;
  }

  /// Takes the low bits of `b` from `a`, and returns whether they were at most `a`.
  Term subtract(Bits& a, const Bits& b, bool with_sum = true) {
    Term carry = kTrue;
    for (std::size_t i = 0; i < a.size(); ++i) carry = full_adder(a[i], negate(b[i]), carry, with_sum);
    return carry;
  }

  /// Shift and add, with a row for each bit of the factor that has more zeros.
  Bits multiply(Bits a, Bits b) {
    if (std::ranges::count(a, kFalse) > std::ranges::count(b, kFalse)) std::swap(a, b);
    Bits sum(a.size(), kFalse);
    for (std::size_t row = 0; row < b.size(); ++row) {
      if (b[row] == kFalse) continue;
      Term carry = kFalse;
      for (std::size_t i = row; i < a.size(); ++i) {
        const Term partial_product = both(a[i - row], b[row]);
        carry = full_adder(sum[i], partial_product, carry);
      }
    }
    return sum;
  }

  /// Long division. The remainder gains a bit in each round, and `b` fits only if it has no higher one.
  Bits divide(Bits a, const Bits& b, bool remainder) {
    Bits clear_from(b.size() + 1, kTrue);  // whether `b` has only zeros from there up
    for (std::size_t i = b.size(); i-- > 1;) clear_from[i] = both(negate(b[i]), clear_from[i + 1]);
    Bits rest;
    for (std::size_t i = a.size(); i-- > 0;) {
      rest.insert(rest.begin(), a[i]);
      Bits reduced = rest;
      const Term low_bits_fit = subtract(reduced, b);
      const Term fits = both(low_bits_fit, clear_from[rest.size()]);
      for (std::size_t k = 0; k < rest.size(); ++k) rest[k] = choose(fits, reduced[k], rest[k]);
      a[i] = fits;  // the quotient takes the place of the dividend
    }
    return remainder ? rest : a;
  }

  /// A barrel shifter. A shift to the left is one to the right on the reversed word.
  Bits shift(Op op, Bits a, const Bits& b) {
    const Term fill = op == Op::BvAshr ? a.back() : kFalse;
    if (op == Op::BvShl) std::ranges::reverse(a);
    std::size_t stage = 0;
    for (std::size_t by = 1; by < a.size(); by *= 2) {
      for (std::size_t i = 0; i < a.size(); ++i) {
        const Term moved = i + by < a.size() ? a[i + by] : fill;
        a[i] = choose(b[stage], moved, a[i]);
      }
      ++stage;
    }
    Term in_range = kTrue;
    for (; stage < b.size(); ++stage) in_range = both(negate(b[stage]), in_range);
    for (Term& bit : a) bit = choose(in_range, bit, fill);
    if (op == Op::BvShl) std::ranges::reverse(a);
    return a;
  }

  Term equal(const Bits& a, const Bits& b) {
    Bits differences;
    for (std::size_t i = 0; i < a.size(); ++i) differences.push_back(differ(a[i], b[i]));
    std::erase(differences, kFalse);
    if (std::ranges::count(differences, kTrue) > 0) return kFalse;
    return negate(context_.build.build(Op::Or, differences));
  }

  Bits run(Term t, TermSpan images) {
    const Op op = terms_[t].op;
    Bits a = bits(images[op == Op::Ite ? 1 : 0]);
    Bits b = bits(images.back());
    const auto each = [&](auto bit_at) {
      Bits result(words_.width(t));
      for (std::size_t i = 0; i < result.size(); ++i) result[i] = bit_at(i);
      return result;
    };
    switch (op) {
      case Op::Equal: return {equal(a, b)};
      case Op::BvUle: return {subtract(b, a, false)};
      case Op::Ite: return each([&](auto i) { return choose(images[0], a[i], b[i]); });
      case Op::Concat: return each([&](auto i) { return i < b.size() ? b[i] : a[i - b.size()]; });
      case Op::Extract: return each([&](auto i) { return a[terms_[t].data + i]; });
      case Op::Repeat: return each([&](auto i) { return a[i % a.size()]; });
      case Op::BvNot: return each([&](auto i) { return negate(a[i]); });
      case Op::BvAnd: return each([&](auto i) { return both(a[i], b[i]); });
      case Op::BvOr: return each([&](auto i) { return choose(a[i], kTrue, b[i]); });
      case Op::BvXor: return each([&](auto i) { return differ(a[i], b[i]); });
      case Op::BvAdd: return add(std::move(a), b);
      case Op::BvSub: {
        subtract(a, b);
        return a;
      }
      case Op::BvMul: return multiply(a, b);
      case Op::BvUdiv:
      case Op::BvUrem: return divide(a, b, op == Op::BvUrem);
      case Op::BvShl:
      case Op::BvLshr:
      case Op::BvAshr: return shift(op, a, b);
      default: refuse("the operator has no circuit");
    }
  }

  Context& context_;
  Terms& terms_;
  Words words_;
  TermSpan gates_;  // the parameters that have not been read
};

}  // namespace probant::check
