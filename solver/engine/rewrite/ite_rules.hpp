// Turns comparisons of `ite` trees whose leaves are all values into formulas over their conditions.
//
// Model checkers encode a program counter or a state as such a tree. Comparing it with a value needs no theory:
// `(= (ite c a b) k)` is `(ite c (= a k) (= b k))`, and is false at once where `k` is no leaf of the tree. The idea is
// that of Kim, Somenzi and Jin.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/theories/rewriting/rules.hpp"

namespace probant {

class IteRules final : public Rules {
 public:
  explicit IteRules(RewriteContext& context) : context_(context), terms_(context.terms), proof_(context.proof) {}

  Rewrite step(Term term) override;
  [[nodiscard]] const char* counter() const override { return "rewrite.ite-steps"; }
  /// For an `ite` whose condition is simplified and whose branches are not yet. The term itself if nothing changes.
  Rewrite use_condition(Term ite);
  void push() override;
  void pop() override;

 private:
  /// A place in `leaves_`.
  struct LeafSet {
    std::uint32_t begin;
    std::uint32_t size;      // 0 before the term is visited
    std::uint32_t ites = 0;  // in the tree, counted with repeats as far as `is_small` needs
  };
  /// A way down a tree on which each `ite` has one branch excluded.
  struct Chain {
    std::vector<Term> conditions;  // that select the other branches
    std::vector<Term> excluded;
    std::vector<Term> pairs;  // each `ite` and the branch taken
  };
  static constexpr std::uint32_t kNoTree = UINT32_MAX;
  static constexpr std::uint8_t kShared = 2;

  /// The sorted values that the term can have, or nothing if it is no value or tree of values, or has too many.
  std::span<const Term> leaves(Term term);
  LeafSet collect(Term term);
  Term replace_leaf(Term tree, Term from, Term to, std::vector<Term>& pairs);
  Rewrite lift(Term atom, std::uint32_t side);
  [[nodiscard]] bool is_small(Term tree) const;
  bool can_be(Term tree, Term value);
  Chain follow_chain(Term tree, Term value, bool past_trees);
  Rewrite lift_chain(Term atom, Chain chain, Term value);
  ClauseId refute(Term tree, Term value);

  RewriteContext& context_;
  TermTable& terms_;
  ProofLog& proof_;
  TermMap<LeafSet> leaf_sets_;
  std::vector<Term> leaves_;
  TermMap<ClauseId> refutations_;  // of the equality of a tree and a value that is none of its leaves
  TermMap<std::uint8_t> uses_;     // as a branch or a root, up to `kShared`: chains stop there and share its results
  std::vector<std::size_t> scopes_;
  std::vector<Term> stack_;
  std::vector<Term> merged_;
};

}  // namespace probant
