// A model and the evaluation of terms in it (section 8 of proofs/FORMAT.md).
//
// Values are terms, and two values are equal exactly if they are the same term. So a function's table is a map from
// its applications on values.
#pragma once

#include <any>
#include <list>

#include "checker/kernel/builder.hpp"

namespace probant::check {

/// Rounds so that the remainder is not negative.
inline Number euclidean_quotient(const Number& a, const Number& b) {
  return b.sign() > 0 ? (a / b).floor() : -(a / -b).floor();
}

inline Number compute_number(const Terms& terms, Op op, TermSpan args) {
  Number result = terms.value(args[0]);
  if (op == Op::ToInt) return result.floor();
  if (op == Op::Subtract && args.size() == 1) return -result;
  for (const Term argument : args.subspan(1)) {
    const Number& b = terms.value(argument);
    if (op == Op::Add) result = result + b;
    if (op == Op::Subtract) result = result - b;
    if (op == Op::Multiply) result = result * b;
    if (op == Op::Divide) result = result / b;
    if (op == Op::Div) result = euclidean_quotient(result, b);
    if (op == Op::Mod) result = result - b * euclidean_quotient(result, b);
  }
  return result;
}

/// The value of the operator of `term` on the values `args`, or kNone where only a model tells it.
inline Term fixed_value(Builder& builder, Term term, std::span<Term> args) {
  Terms& terms = builder.terms;
  if (terms.theory(term) != TheoryId::Core) return builder.owner(term).fixed_value(term, args);
  const Op op = terms[term].op;
  switch (op) {
    case Op::Call: return kNone;
    case Op::Or: return boolean(std::ranges::find(args, kTrue) != args.end());
    case Op::Equal: return boolean(args[0] == args[1]);
    case Op::Ite: return args[0] == kTrue ? args[1] : args[2];
    case Op::Distinct: {
      std::ranges::sort(args);
      return boolean(std::ranges::adjacent_find(args) == args.end());
    }
    case Op::LessEqual: return boolean((terms.value(args[0]) - terms.value(args[1])).sign() <= 0);
    case Op::Variable: refuse("a term cannot be evaluated");
    default: break;
  }
  if ((op == Op::Divide || op == Op::Div || op == Op::Mod) && terms.is_zero(args[1])) return kNone;
  return terms.number(terms.sort(term), compute_number(terms, op, args));
}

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

  void set_domain(Sort sort, u64 size) {
    require(terms_.is(sort, Op::DeclaredSort), "not a declared sort");
    require(!domains_.has(sort), "the size of the sort is already fixed");
    require(size > 0 && size < kNone, "a sort must have from 1 to 2^32 - 2 elements");
    domains_.set(sort, static_cast<u32>(size));
    steps.domains.emplace_back(sort, size);
  }

  void set_value(Term point, Term value) {
    steps.points.emplace_back(point, value);
    point = spelled_point(point);
    value = spelled_value(value, "not a value of the point's sort");
    std::vector<Term> args = terms_.copy_args(point);
    require(theory_value(point, args) == kNone, "the theory fixes the value at this point");
    require(terms_.sort(value) == terms_.sort(point), "not a value of the point's sort");
    require(allowed_value(point, value) == value, "the theory excludes this value at this point");
    require(!points_.has(point), "a point is given twice");
    points_.set(point, value);
  }

  void other_step(Tag tag, Replay& replay) {
    require(tag == Tag::Define || tag == Tag::Refute, "the step cannot be part of a model");
    builder_.theories[TheoryId::Quantifiers].model_step(tag, replay);
  }

  Term element(Sort sort, u64 index) {
    require(terms_.is(sort, Op::DeclaredSort), "not a declared sort");
    require(index < size(sort), "the element is outside its sort");
    return terms_.make(Op::Element, sort, static_cast<u32>(index));
  }

  /// A declared sort whose size is not yet given gets one element.
  u64 size(Sort sort) {
    if (terms_.theory(sort) != TheoryId::Core) return builder_.owner(sort).size(*this, sort);
    if (sort == kBool) return 2;
    if (!terms_.is(sort, Op::DeclaredSort)) return kCountless;
    if (!domains_.has(sort)) domains_.set(sort, 1);
    return domains_[sort];
  }

  /// A sort parameter gets a value too, so that a datatype over it is seen to have one.
  Term default_value(Sort sort) {
    if (terms_.theory(sort) != TheoryId::Core) return builder_.owner(sort).default_value(*this, sort);
    if (sort == kBool) return kFalse;
    return terms_.is(sort, Op::DeclaredSort) ? element(sort, 0) : terms_.number(sort, 0);
  }

  /// The value that constructors, `const` and `store` on values spell. Any other term is refused with `fault`.
  Term spelled_value(Term root, const char* fault) {
    const auto known = [&](Term term) {
      if (terms_.is_value(term)) return term;
      require(terms_.role(term) == Role::Spelling, fault);
      return kNone;
    };
    if (terms_.is_value(root)) return root;
    return terms_.transform(root, spelled_, known, [&](Term term, std::span<Term> args) { return apply(term, args); });
  }

  /// The application with the values that its arguments spell.
  Term spelled_point(Term point) {
    constexpr const char* kNoPoint = "the point is not a function applied to values";
    require(sign_of(point) == 0 && terms_.is_application(point), kNoPoint);
    std::vector<Term> args = terms_.copy_args(point);
    for (Term& argument : args) argument = spelled_value(argument, kNoPoint);
    return args.empty() ? point : terms_.remake(point, args);
  }

  /// Only once all values are set.
  Term evaluate(Term root) {
    const bool has_only_tables = steps.definitions.empty() && steps.refuted.empty();
    if (!has_only_tables) return builder_.theories[TheoryId::Quantifiers].evaluate(*this, root, {});
    const auto known = [&](Term term) {
      require(!terms_.is(term, Op::Par), "a sort parameter cannot be evaluated");
      return terms_.is_value(term) ? term : points_[term];
    };
    return terms_.transform(root, values, known, [&](Term term, std::span<Term> args) {
      return terms_[term].loose > 0 ? term : apply(term, args);  // its quantifier evaluates the first kind
    });
  }

  /// The value of the operator or function of `term` on the values `args`.
  Term apply(Term term, std::span<Term> args) {
    const Term value = theory_value(term, args);
    if (value != kNone) return value;
    const Node node = terms_[term];
    const Term point = terms_.find(node.op, node.sort, node.data, args);
    return points_.has(point) ? points_[point] : allowed_value(term, default_value(node.sort));
  }

  /// Where the value is left open: `wish` if the standard allows that, else the default there.
  [[nodiscard]] Term allowed_value(Term application, Term wish) const {
    return terms_.theory(application) == TheoryId::Core ? wish
                                                        : builder_.owner(application).open_value(application, wish);
  }

  /// returns the steps that it had.
  ModelSteps clear() {
    domains_.clear();
    states_.clear();
    spelled_.clear();
    points_.clear();
    values.clear();
    return std::exchange(steps, {});
  }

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

  /// kNone where the standard leaves it open. Two kinds of values need their theory wherever they are arguments.
  Term theory_value(Term term, std::span<Term> args) {
    TheoryId owner = terms_.theory(term);
    for (const Term argument : args) {
      if (terms_.is(argument, Op::Irrational) && owner != TheoryId::Strings) owner = TheoryId::Algebraic;
      if (terms_.is(argument, Op::Regular)) owner = TheoryId::Strings;
    }
    return owner == TheoryId::Core ? fixed_value(builder_, term, args)
                                   : builder_.theories[owner].evaluate(*this, term, args);
  }

  Builder& builder_;
  Terms& terms_;
  TermMap domains_;
  TermMap spelled_;
  TermMap points_;
  std::list<std::any> states_;
};

}  // namespace probant::check
