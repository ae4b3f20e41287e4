// The axiom `distinct`, and the rule `congruence`: classes of equal terms, joined only as the certificate says.
//
// A union-find forest in which a link may carry a sign, so that joining two Boolean terms joins their negations too.
// A class that has a value has it as its root.
#include "checker/kernel/context.hpp"

namespace probant::check {

class Equality final : public Theory {
 public:
  using Theory::Theory;

  void derive(Tag rule, TermSpan parameters) override {
    return rule == Tag::Distinct ? offer_distinct(only(parameters)) : congruence(parameters);
  }

 private:
  static constexpr std::size_t kMaxItes = 32;

  void offer_distinct(Term t) {
    require(terms_.is(t, Op::Distinct), "the parameter is not a distinct");
    // The clause is not built: it is quadratic in size, and of no use from the first equality that is not false.
    for (u32 j = 0; j < terms_[t].arity; ++j) {
      for (u32 i = 0; i < j; ++i) {
        const Term equal = build_(Op::Equal, terms_.arg(t, i), terms_.arg(t, j));
        if (!context_.holds(negate(equal))) return;
      }
    }
    context_.offer({t});
  }

  /// Contradicts the facts if they and the joins of `pairs` are inconsistent.
  void congruence(TermSpan pairs) {
    require(pairs.size() % 2 == 0, "a pair lacks its second term");
    parents_.clear();
    for (const Term fact : facts_.list()) {
      join(fact, kTrue);
      if (terms_.is(fact, Op::Equal)) join(terms_.arg(fact, 0), terms_.arg(fact, 1));
    }
    for (std::size_t i = 0; i < pairs.size() && !facts_.contradictory(); i += 2) {
      const Term s = pairs[i];
      const Term t = pairs[i + 1];
      select_branch(s, t);
      if (facts_.contradictory()) return;
      const bool justified =
          congruent(s, t) || reduces(s, t) || reduces(t, s) || evaluates(s, t) || evaluates(t, s) || same(s, t);
      if (!justified) refuse_number("nothing makes the terms equal in pair ", i / 2 + 1);
      join(s, t);
    }
    for (const Term fact : facts_.list()) {
      if (terms_.is(negate(fact), Op::Equal) && same(terms_.arg(fact, 0), terms_.arg(fact, 1))) facts_.contradict();
    }
  }

  Term find(Term term) {
    while (parents_.has(term)) {
      const Term parent = parents_.image(term);
      if (parents_.has(parent)) parents_.set(term, parents_.image(parent) ^ sign_of(term));  // halves the path
      term = parents_.image(term);
    }
    return term;
  }

  bool same(Term a, Term b) { return a == b || find(a) == find(b); }

  void join(Term a, Term b) {
    a = find(a);
    b = find(b);
    if (a == b) return;
    if (terms_.is_value(a)) std::swap(a, b);
    if (terms_.is_value(a) || a == negate(b)) return facts_.contradict();
    parents_.set(a, b ^ sign_of(a));
  }

  /// If `s` is an `ite` with a value that its other branch does not have, its condition selects `t`.
  void select_branch(Term s, Term t) {
    if (!terms_.is(s, Op::Ite) || !terms_.is_value(find(s))) return;
    const bool first = t == terms_.arg(s, 1);
    const Term other = terms_.arg(s, first ? 2 : 1);
    if (cannot_be(other, find(s))) join(terms_.arg(s, 0), first ? kTrue : kFalse);
  }

  bool cannot_be(Term term, Term value) {
    if (terms_.is_value(find(term))) return find(term) != value;
    return has_only_other_values(term, value) || same(build_(Op::Equal, term, value), kFalse);
  }

  /// Whether `tree` is a small tree of `ite`s, whose leaves are values other than `value`.
  bool has_only_other_values(Term tree, Term value) {
    values_.assign(1, tree);
    for (std::size_t i = 0; i < values_.size(); ++i) {
      const Term part = values_[i];
      if (terms_.is(part, Op::Ite) && values_.size() < 2 * kMaxItes) {
        values_.insert(values_.end(), {terms_.arg(part, 1), terms_.arg(part, 2)});
      } else if (!terms_.is_value(part) || part == value) {
        return false;
      }
    }
    return true;
  }

  bool congruent(Term s, Term t) {
    const Node& left = terms_[s];
    const Node& right = terms_[t];
    if (!terms_.is_application(s) || sign_of(s) != sign_of(t)) return false;
    if (left.op != right.op || left.data != right.data || left.sort != right.sort) return false;
    const TermSpan a = terms_.args(s);
    const TermSpan b = terms_.args(t);
    if (left.op == Op::Equal && same(a[0], b[1]) && same(a[1], b[0])) return true;
    return std::ranges::equal(a, b, [&](Term x, Term y) { return same(x, y); });
  }

  /// Whether the meaning of the operator of `s` makes it equal to `t`.
  bool reduces(Term s, Term t) {
    t ^= sign_of(s);
    const TermSpan args = terms_.args(s);
    switch (terms_[s].op) {
      case Op::Ite: return (t == args[1] && same(args[0], kTrue)) || (t == args[2] && same(args[0], kFalse));
      case Op::Equal: return t == kTrue && same(args[0], args[1]);
      case Op::Distinct: return t == kFalse && has_two_in_one_class(args);
      default: return false;
    }
  }

  bool has_two_in_one_class(TermSpan args) {
    values_.clear();
    for (const Term argument : args) values_.push_back(find(argument));
    std::ranges::sort(values_);
    return std::ranges::adjacent_find(values_) != values_.end();
  }

  /// Whether `s` has the value `t` in every model, given the values in the classes of its arguments.
  bool evaluates(Term s, Term t) {
    if (!terms_.is_application(s)) return false;
    values_.clear();
    for (const Term argument : terms_.args(s)) {
      const Term root = find(argument);
      if (!terms_.is_value(root)) return false;
      values_.push_back(root);
    }
    return check::fixed_value(build_, s, values_) == (t ^ sign_of(s));
  }

  Facts& facts_ = context_.facts;
  TermMap parents_;
  std::vector<Term> values_;
};

std::unique_ptr<Theory> make_equality(Context& context) { return std::make_unique<Equality>(context); }

}  // namespace probant::check
