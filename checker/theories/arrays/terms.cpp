// The sorts and operators of arrays (section 1 of proofs/FORMAT.md). One with several indices is an array of arrays.
#include "checker/theories/arrays/rules.hpp"

namespace probant::check {

namespace {

/// The sort of the indices, at 0, or of the elements, at 1.
Sort part_of(const Use& u, Sort array, u32 position) {
  require(u.terms.is(array, Op::ArraySort), "an array's sort is required");
  return u.terms.arg(array, position);
}

Term select_one(const Use& u, Term array, Term index) {
  index = u.build.convert(index, part_of(u, u.terms.sort(array), 0));
  return u.terms.make(Op::Select, part_of(u, u.terms.sort(array), 1), 0, std::array{array, index});
}

Term select_cell(const Use& u) {
  Term result = u.args[0];
  for (const Term index : u.args.subspan(1)) result = select_one(u, result, index);
  return result;
}

Term store_cell(const Use& u) {
  std::vector<Term> levels{u.args[0]};
  while (levels.size() + 2 < u.args.size()) levels.push_back(select_one(u, levels.back(), u.args[levels.size()]));
  Term result = u.args.back();
  for (; !levels.empty(); levels.pop_back()) {
    const Sort sort = u.terms.sort(levels.back());
    const Term index = u.build.convert(u.args[levels.size()], part_of(u, sort, 0));
    result = u.terms.make(Op::Store, sort, 0,
                          std::array{levels.back(), index, u.build.convert(result, part_of(u, sort, 1))});
  }
  return result;
}

Term constant_array(const Use& u) {
  std::vector<Sort> levels{u.head.sort, part_of(u, u.head.sort, 1)};
  while (u.terms.is(levels.back(), Op::ArraySort) && levels.back() != u.terms.sort(u.args[0])) {
    levels.push_back(u.terms.arg(levels.back(), 1));
  }
  Term result = u.build.convert(u.args[0], levels.back());
  for (std::size_t i = levels.size() - 1; i > 0; --i)
    result = u.terms.make(Op::ConstArray, levels[i - 1], 0, std::array{result});
  return result;
}

constexpr Operator kArrayOperators[] = {
    {"select", "???*", select_cell},
    {"store", "????*", store_cell},
    {"const", "?", constant_array},
    {"@diff", "AA",
     [](const Use& u) { return u.terms.make(Op::ArrayDiff, part_of(u, u.terms.sort(u.args[0]), 0), 0, u.args); }},
};

class Arrays final : public ArrayRules {
 public:
  using ArrayRules::ArrayRules;

  Sort named_sort(const SortHead& /*head*/, TermSpan args) override {
    require(args.size() >= 2, "wrong number of arguments for a sort");
    if (args.size() > 2) parser_.extension("an array with several indices");
    Sort sort = args.back();
    for (std::size_t i = args.size() - 1; i > 0; --i)
      sort = terms_.make(Op::ArraySort, kNone, 0, std::array{args[i - 1], sort});
    return sort;
  }
};

}  // namespace

std::unique_ptr<Theory> make_arrays(Context& context) {
  context.symbols.define_operators(kArrayOperators);
  return std::make_unique<Arrays>(context);
}

}  // namespace probant::check
