// A model and the evaluation of terms in it (section 8 of proofs/FORMAT.md).
//
// Values are terms, and two values are equal exactly if they are the same term. So a function's table is a map from
// its applications on values.
#pragma once

#include <any>
#include <list>
#include <map>

#include "checker/kernel/builder.hpp"

namespace probant::check {

/// The value of the operator of `term` on the values `args`, or kNone where only a model tells it.
Term fixed_value(Builder& builder, Term term, std::span<Term> args);

/// Stands for every size of a sort from there up. No array has that many cells.
inline constexpr u64 kCountless = kNone;
constexpr u64 capped(u64 count) { return std::min(count, kCountless); }

/// What the steps of a model give: sizes of sorts, and points with their values, as they are spelled.
struct ModelSteps {
  std::vector<std::pair<Sort, u64>> domains;
  std::vector<std::pair<Term, Term>> points;
  std::map<Term, std::pair<Term, Term>> definitions;  // for a function, its equation and its body
  std::vector<std::vector<Term>> refuted;             // the suppositions of each nested refutation
};

class Model {
 public:
  explicit Model(Builder& builder) : builder_(builder), terms_(builder.terms) {}

  // The steps of a model.
  void set_domain(Sort sort, u64 size);
  void set_value(Term point, Term value);
  void other_step(Tag tag, Replay& replay);

  Term element(Sort sort, u64 index);
  /// A declared sort whose size is not yet given gets one element.
  u64 size(Sort sort);
  Term default_value(Sort sort);

  /// The value that constructors, `const` and `store` on values spell. Any other term is refused with `fault`.
  Term spelled_value(Term root, const char* fault);
  /// The application with the values that its arguments spell.
  Term spelled_point(Term point);
  /// Only once all values are set.
  Term evaluate(Term term);
  /// The value of the operator or function of `term` on the values `args`.
  Term apply(Term term, std::span<Term> args);
  /// Where the value is left open: `wish` if the standard allows that, else the default there.
  [[nodiscard]] Term allowed_value(Term application, Term wish) const;
  ModelSteps clear();  // returns the steps that it had

  /// What a theory remembers for as long as the model lasts. There is one of each type.
  template <class State>
  State& state() {
    for (std::any& known : states_) {
      if (auto* const found = std::any_cast<State>(&known)) return *found;
    }
    return states_.emplace_back().emplace<State>();
  }

  ModelSteps steps;
  TermMap values;  // of the closed terms that have been evaluated

 private:
  friend class Amendments;  // replaces points and sizes

  Term theory_value(Term term, std::span<Term> args);

  Builder& builder_;
  Terms& terms_;
  TermMap domains_;
  TermMap spelled_;
  TermMap points_;
  std::list<std::any> states_;
};

}  // namespace probant::check
