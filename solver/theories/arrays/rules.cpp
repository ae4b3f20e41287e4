#include "solver/theories/arrays/rules.hpp"

#include <algorithm>

#include "solver/terms/composite.hpp"

namespace probant::arrays {

using proof::Tag;

/// (select (store a i v) i) → v; (select (const v) i) → v.
Rewrite ArrayRules::step(Term term) {
  if (terms_.op(term) != Op::Select) return {term};
  const Term array = terms_.arg(term, 0);
  const Term index = terms_.arg(term, 1);
  const Op op = terms_.op(array);
  if (op == Op::ConstArray || (op == Op::Store && terms_.arg(array, 1) == index)) {
    const Term element = terms_.args(array).back();
    if (!proof_.enabled()) return {element};
    return {element, proof_.axiom(Tag::Written, {terms_.equal(term, element)}, {}, {term})};
  }
  if (op != Op::Store) return {term};
  if (are_apart(address_of(terms_, index), address_of(terms_, terms_.arg(array, 1)))) return skip_other_offsets(term);
  return differ_by_constant(index, terms_.arg(array, 1)) ? to_cases(term) : Rewrite{term};
}

/// (select (store a (+ x 1) v) (+ x 2)) → (select a (+ x 2)), for a whole run of such stores.
Rewrite ArrayRules::skip_other_offsets(Term read) {
  const Term index = terms_.arg(read, 1);
  const Term below = lanes_.pass(terms_.arg(read, 0), index);
  const Term result = make_select(terms_, below, index);
  if (!proof_.enabled()) return {result};
  return {result, proof_.axiom(Tag::Unwritten, {terms_.equal(read, result)}, {}, {index, terms_.arg(read, 0), below})};
}

/// (select (store a j v) i) → (ite (= i j) v (select a i)), where the rules of the index's sort decide the condition.
Rewrite ArrayRules::to_cases(Term read) {
  const Term store = terms_.arg(read, 0);
  const Term index = terms_.arg(read, 1);
  const auto args = terms_.args(store);
  const Term hit = terms_.equal(index, args[1]);
  const Term below = make_select(terms_, args[0], index);
  const Term result = terms_.ite(hit, args[2], below);
  if (!proof_.enabled()) return {result};
  const Term goal = terms_.equal(read, result);
  const Term own = make_select(terms_, store, args[1]);
  const ClauseId written = proof_.axiom(Tag::Written, {terms_.equal(own, args[2])}, {}, {own});
  const ClauseId if_hit = proof_.congruence({goal, ~hit}, {written}, {read, own, result, args[2]});
  const ClauseId passed = proof_.axiom(Tag::Unwritten, {hit, terms_.equal(read, below)}, {}, {index, store, args[0]});
  const ClauseId whole = proof_.congruence({goal}, {if_hit, passed}, {result, below});
  proof_.release_all({written, if_hit, passed});
  return {result, whole};
}

bool ArrayRules::differ_by_constant(Term first, Term second) {
  if (is_numeric(terms_.sort(first))) {
    const bool opened = !context_.forms.is_leaf(first) || !context_.forms.is_leaf(second);
    return opened && context_.forms.difference(first, second).monomials.empty();
  }
  return terms_.kind(terms_.sort(first)) == SortKind::BitVector && variable_addends(first) == variable_addends(second);
}

/// Sorted, after constants that are added or subtracted at the top have been taken off.
std::vector<Term> ArrayRules::variable_addends(Term word) const {
  for (std::vector<Term> addends;; word = addends[0]) {
    const Op op = terms_.op(word);
    if (op != Op::BvAdd && (op != Op::BvSubtract || !terms_.is_number(terms_.arg(word, 1)))) return {word};
    addends.assign(terms_.args(word).begin(), terms_.args(word).end());
    std::erase_if(addends, [&](Term addend) { return terms_.is_number(addend); });
    std::ranges::sort(addends);
    if (addends.size() != 1) return addends;
  }
}

std::unique_ptr<Rules> make_rules(RewriteContext& context) { return std::make_unique<ArrayRules>(context); }

}  // namespace probant::arrays
