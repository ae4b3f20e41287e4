// Chooses the triggers of a quantifier that has none, after Detlefs, Nelson and Saxe.
//
// A trigger is a set of applications that together have all variables. Best is a single one: as small as possible,
// without arithmetic on variables, and with no larger instance in the body, which would make a matching loop. Failing
// that, several are joined. The triggers that lose are kept in reserve.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/terms/binders.hpp"
#include "solver/terms/linear_forms.hpp"

namespace probant::quantifiers {

/// The number of a `Variable` that stands for any variable of an inner quantifier. It matches anything.
inline constexpr std::uint32_t kWildcard = UINT32_MAX;

using Pattern = std::vector<Term>;

struct Triggers {
  std::vector<Pattern> first;
  std::vector<Pattern> reserve;
  bool are_given = false;  // the first ones
  bool unfolds = false;    // the quantifier is a definition that is not recursive
};

class TriggerChoice {
 public:
  TriggerChoice(TermTable& terms, const LinearForms& forms) : terms_(terms), forms_(forms), substitution_(terms) {
    shapes_.push();
  }

  /// `body`, `given`, a list of patterns or none, and `excluded`, a list of terms that are no triggers or none, have
  /// `Variable`s for the quantifier's variables.
  Triggers choose(Term body, Term given, Term excluded = Term());

 private:
  /// A bit for each variable; the last is shared by all from there on.
  using Variables = std::uint64_t;

  /// How well a term can be matched.
  enum class Grade : std::uint8_t { Plain, Awkward, Impossible };

  struct Shape {
    Variables variables = 0;
    std::uint32_t size = 0;  // as a tree, with a ground term as a leaf; 0 before it is measured
    Grade grade = Grade::Plain;
  };

  void survey(Term root);
  void measure(Term term);
  [[nodiscard]] bool can_lead(Term term) const;
  [[nodiscard]] bool is_usable(Term list, Variables needed) const;
  [[nodiscard]] bool contains(Term whole, Term part) const;
  bool generalizes(Term pattern, Term term);
  bool loops(Term candidate);
  [[nodiscard]] std::vector<Term> smallest(const std::vector<Term>& pool) const;
  std::vector<Pattern> singles(Grade worst, Variables needed, bool avoid_loops);
  std::vector<Pattern> joins(Grade worst, Variables needed);
  [[nodiscard]] Term defined_call(Term body, Variables needed) const;

  TermTable& terms_;
  const LinearForms& forms_;
  Substitution substitution_;
  TermMap<Shape> shapes_;
  std::vector<Term> candidates_;
  std::vector<Term> inner_;  // quantifiers whose bodies are not yet surveyed
  std::vector<Term> stack_;
  std::vector<std::pair<Term, Term>> bindings_;
};

}  // namespace probant::quantifiers
