// The values of arrays. Two are equal exactly if they are the same term.
//
// An ArrayValue is the value of most cells, its rest, and a tree of the cells that differ from that. The tree branches
// on the bits of the indices' handles, only as far as it must, so its shape depends on nothing but its cells. Over a
// finite index sort, arrays with different rests can still be equal; then the first one that was made stands for all.

#pragma once

#include "checker/theories/composite/composite.hpp"

namespace probant::check {

// A tree of cells is this, or a node of Cells with the number of its cells as data. One cell has its index and its
// element as arguments, and more have two trees.
inline constexpr Term kNoCells = kTrue;

inline u64 capped_power(u64 base, u64 exponent) {
  u64 power = 1;
  for (; exponent > 0 && base > 1 && power < kCountless; --exponent) power = capped(power * base);
  return power;
}

/// The representatives of one sort, by their rest and their number of cells.
struct KnownArrays {
  std::map<Term, std::multimap<u64, Term>> by_rest;
  u64 max_cells = 0;
};

struct Representatives {
  TermMap of_array;
  std::map<Sort, KnownArrays> of_sort;
};

class ArrayValues : public CompositeTheory {
 public:
  using CompositeTheory::CompositeTheory;

  Term evaluate(Model& model, Term term, TermSpan args) override {
    switch (terms_[term].op) {
      case Op::Select: return read(args[0], args[1]);
      case Op::Store: return write(model, args[0], args[1], args[2]);
      case Op::ConstArray: return make(model, terms_.sort(term), args[0], kNoCells);
      default: refuse("a term cannot be evaluated");
    }
  }

  std::vector<Sort> parts(Sort sort) override { return terms_.copy_args(sort); }

  Measure measure(Model& model, Sort sort) override {
    const Measure element = estimate(model, terms_.arg(sort, 1));
    return {capped_power(element.size, estimate(model, terms_.arg(sort, 0)).size), capped(element.height + 1)};
  }

  Term make_default(Model& model, Sort sort) override {
    return make(model, sort, model.default_value(terms_.arg(sort, 1)), kNoCells);
  }

 private:
  [[nodiscard]] Term read(Term array, Term index) const {
    Term tree = terms_.arg(array, 1);
    for (u32 depth = 0; count(tree) > 1; ++depth) tree = terms_.arg(tree, index >> depth & 1);
    return count(tree) == 1 && terms_.arg(tree, 0) == index ? terms_.arg(tree, 1) : terms_.arg(array, 0);
  }

  Term write(Model& model, Term array, Term index, Term element) {
    const Term rest = terms_.arg(array, 0);
    const Term tree = put(terms_.arg(array, 1), index, element == rest ? kNone : element, 0);
    return make(model, terms_.sort(array), rest, tree);
  }

  Term make(Model& model, Sort sort, Term rest, Term tree) {
    const u64 indices = model.size(terms_.arg(sort, 0));
    const Term array = terms_.make(Op::ArrayValue, sort, 0, std::array{rest, tree});
    if (indices == kCountless) return array;
    auto& representatives = model.state<Representatives>();
    if (representatives.of_array.has(array)) return representatives.of_array[array];
    KnownArrays& known = representatives.of_sort[sort];
    const Term equal = find_equal(array, known, indices);
    representatives.of_array.set(array, equal);
    if (equal == array) known.by_rest[rest].emplace(count(tree), array);
    known.max_cells = std::max<u64>(known.max_cells, count(tree));
    return equal;
  }

  [[nodiscard]] u32 count(Term tree) const { return terms_[tree].data; }

  /// The tree with this cell, or for the element kNone without it. Two handles differ within 32 bits, and so many
  /// levels.
  Term put(Term tree, Term index, Term element, u32 depth) {
    if (count(tree) == 0 || (count(tree) == 1 && terms_.arg(tree, 0) == index)) {
      return element == kNone ? kNoCells : terms_.make(Op::Cells, kNone, 1, std::array{index, element});
    }
    std::array halves{kNoCells, kNoCells};
    if (count(tree) == 1) halves[(terms_.arg(tree, 0) >> depth) & 1] = tree;
    if (count(tree) > 1) halves = {terms_.arg(tree, 0), terms_.arg(tree, 1)};
    Term& half = halves[(index >> depth) & 1];
    half = put(half, index, element, depth + 1);
    const u32 total = count(halves[0]) + count(halves[1]);
    if (total > 1) return terms_.make(Op::Cells, kNone, total, halves);
    return halves[0] == kNoCells ? halves[1] : halves[0];
  }

  /// For arrays with different rests: whether they agree on their cells, and these cover all `size` indices.
  [[nodiscard]] bool are_equal(Term a, Term b, u64 size) const {
    std::set<Term> indices;
    for (std::vector<Term> stack{terms_.arg(a, 1), terms_.arg(b, 1)}; !stack.empty();) {
      const Term tree = stack.back();
      const TermSpan args = terms_.args(tree);
      stack.pop_back();
      if (count(tree) == 1 && read(a, args[0]) != read(b, args[0])) return false;
      if (count(tree) == 1) indices.insert(args[0]);
      if (count(tree) > 1) stack.insert(stack.end(), args.begin(), args.end());
    }
    return indices.size() == size;
  }

  /// The known array that is equal to this new one, or else itself. The two need a cell for each index between them.
  [[nodiscard]] Term find_equal(Term array, const KnownArrays& known, u64 size) const {
    const u64 missing = size - count(terms_.arg(array, 1));
    if (known.max_cells < missing) return array;
    for (const auto& [rest, arrays] : known.by_rest) {
      if (rest == terms_.arg(array, 0)) continue;
      for (auto other = arrays.lower_bound(missing); other != arrays.end(); ++other) {
        if (are_equal(array, other->second, size)) return other->second;
      }
    }
    return array;
  }
};

}  // namespace probant::check
