// Quantifiers and sort parameters, and all substitution.
//
// Terms are locally nameless (Charguéraud): a quantifier's variables are de Bruijn indices, the last of them 0, and
// any other variable is a `Variable`. What is substituted has no loose index, so nothing is shifted or captured, and
// formulas that differ only in the names of their variables are one term.
//
// An annotation is kept beside a quantifier, as it does not change its meaning. It follows every substitution.
#pragma once

#include <cstdint>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "solver/terms/sorts.hpp"
#include "solver/terms/term_map.hpp"

namespace probant {

inline Sort sort_parameter(TermTable& terms, std::string_view name) {
  return terms.make_sort({SortKind::Parameter, std::string(name), 0, {}});
}
/// Those that occur in the sorts, or in the terms outside a `Par`, in the order of their handles.
std::vector<Sort> sort_parameters(const TermTable& terms, Span<Sort> sorts);
std::vector<Sort> sort_parameters(const TermTable& terms, Terms roots);

/// The formula for all values of its sort parameters.
inline Term generalize(TermTable& terms, Term formula) {
  return terms.is_generic(formula) ? terms.make(Op::Par, Sort::Bool, {formula}) : formula;
}

inline std::span<const Term> variables_of(const TermTable& terms, Term forall) {
  return terms.args(forall).first(terms.args(forall).size() - 1);
}
inline Term body_of(const TermTable& terms, Term forall) { return terms.args(forall).back(); }

/// A quantifier with those that follow it at once.
struct Prefix {
  std::vector<Sort> sorts;
  Term body;
};
inline Prefix prefix_of(const TermTable& terms, Term forall) {
  Prefix prefix{{}, forall};
  for (; !prefix.body.negated() && terms.op(prefix.body) == Op::Forall; prefix.body = body_of(terms, prefix.body)) {
    for (const Term variable : variables_of(terms, prefix.body)) prefix.sorts.push_back(terms.sort(variable));
  }
  return prefix;
}

/// Values for the variables of a quantifier's prefix; or none, to ask for its Skolem lemma. An equality of arrays
/// counts as a quantifier over their indices, but only for that.
struct Instance {
  Term forall;
  std::vector<Term> values;
};

inline Term make_choice(TermTable& terms, Term forall, std::uint32_t position) {
  return terms.make(Op::Choice, terms.sort(terms.arg(forall, position)), {forall}, position);
}

/// Some term of the sort, since none is empty.
inline Term any_choice(TermTable& terms, Sort sort) {
  return make_choice(terms, terms.make(Op::Forall, Sort::Bool, {terms.make(Op::Bound, sort, {}), kFalse}), 0);
}

class Substitution {
 public:
  explicit Substitution(TermTable& terms) : terms_(terms) { images_.push(); }

  /// Binds the `Variable`s, which have consecutive numbers and the greatest in `body`. Each pattern is a `Patterns`.
  Term forall(Terms variables, Term body, Terms patterns);
  Term annotated_forall(Terms variables, Term body, Annotation annotation);
  /// Each of the declared constants becomes the `Variable` of its position.
  Term abstract_constants(Term term, Terms constants);
  /// The body of a closed quantifier, or of several nested ones, with values for their variables in order.
  Term open(Term body, Terms values);
  /// Each `Variable` becomes the argument of its number.
  Term replace_parameters(Term body, Terms args);
  Term specialize(Term term, Span<Sort> parameters, Span<Sort> values);

 private:
  struct Image {
    Term term{};
    std::uint32_t depth = 0;
  };

  template <typename Leaf, typename Rebuild>
  Term map(Term root, Leaf leaf, Rebuild rebuild);
  template <typename Leaf>
  Term map(Term root, Leaf leaf);
  [[nodiscard]] Term image(Term term, std::uint32_t depth) const;

  TermTable& terms_;
  TermMap<Image> images_;                                 // at the depth at which each term was first met
  std::unordered_map<std::uint64_t, Term> other_images_;  // by depth and index
  std::vector<std::pair<Term, std::uint32_t>> stack_;
  std::vector<Term> args_;
};

}  // namespace probant
