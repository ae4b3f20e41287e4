// Rebuilds terms with some subterms replaced, and remembers the results.
#pragma once

#include <unordered_map>
#include <vector>

#include "solver/terms/walk.hpp"

namespace probant {

/// It goes under quantifiers, where nothing is shifted: a term with a `Bound` may not move under another binder.
class Replacement {
 public:
  explicit Replacement(TermTable& terms) : terms_(terms) {}

  /// Before the first term that has `from`.
  void set(Term from, Term to) { images_[from.index()] = to ^ from.negated(); }

  /// `leaf(term)` returns an image that needs no look at the arguments, or none. `combine(term, images of its
  /// arguments)` returns the others. Both get terms without their sign, and may call this again.
  template <typename Leaf, typename Combine>
  Term apply(Term root, Leaf leaf, Combine combine) {
    const auto is_done = [&](Term term) {
      if (images_.contains(term.index())) return true;
      const Term result = leaf(term);
      if (result.valid()) set(term, result);
      return result.valid();
    };
    std::vector<Term> stack;
    walk_up(terms_, root, stack, is_done, [&](Term term) {
      std::vector<Term> args(terms_.args(term).begin(), terms_.args(term).end());
      for (Term& arg : args) arg = image(arg);
      set(term, combine(term, Terms(args)));
    });
    return image(root);
  }
  template <typename Leaf>
  Term apply(Term root, Leaf leaf) {
    return apply(root, leaf, [&](Term term, Terms args) { return args.empty() ? term : terms_.rebuild(term, args); });
  }
  Term apply(Term root) {
    return apply(root, [](Term) { return Term(); });
  }
  /// How many subterms it has been through.
  [[nodiscard]] std::size_t size() const { return images_.size(); }

 private:
  [[nodiscard]] Term image(Term term) const { return images_.at(term.index()) ^ term.negated(); }

  TermTable& terms_;
  std::unordered_map<std::uint32_t, Term> images_;
};

/// Each once and without its sign, arguments first.
std::vector<Term> subterms(const TermTable& terms, Terms roots);

}  // namespace probant
