// The axioms of strings. Most are formulas, written as in proofs/FORMAT.md.
#pragma once

#include "checker/theories/strings/values.hpp"

namespace probant::check {

/// It is about a term t with the arguments a, b and c, and about the second parameter x, if the step has one.
/// For a concatenation, s is the sum over its parts of what the step measures.
struct Law {
  Tag step;
  std::optional<Op> op;  // of t
  std::string_view formula;
};

inline constexpr Law kLaws[] = {
    {Tag::StrLength, {}, "(<= 0 (str.len t))"},
    {Tag::StrLength, Op::Join, "(= (str.len t) s)"},
    {Tag::StrLength, Op::Substring, R"((= (str.len t) (ite (and (<= 0 b) (< b (str.len a)) (< 0 c))
        (ite (<= (+ b c) (str.len a)) c (- (str.len a) b)) 0)))"},
    {Tag::StrCode, {}, "(ite (and (<= 0 x) (< x (str.len t))) (<= 0 (@code t x) 196607) (= (@code t x) (- 1)))"},
    {Tag::StrCode, Op::Substring, "(=> (<= 0 b) (<= 0 x) (< x c) (= (@code t x) (@code a (+ b x))))"},
    {Tag::StrCount, {}, "(<= 0 (@count t x) (str.len t))"},
    {Tag::StrCount, Op::Join, "(= (@count t x) s)"},

    {Tag::StrDefine, Op::FromCode, R"((ite (<= 0 a 196607) (and (= (str.len t) 1) (= (@code t 0) a)) (= t "")))"},
    {Tag::StrDefine, Op::TextToInt, R"((ite (str.in_re a (re.+ (re.range "0" "9"))) (<= 0 t) (= t (- 1))))"},
    {Tag::StrDefine, Op::TextToInt, R"((=> (<= 0 t) (= t (+
        (ite (= (- (str.len a) 1) 0) 0 (* 10 (str.to_int (str.substr a 0 (- (str.len a) 1)))))
        (@code a (- (str.len a) 1)) (- 48)))))"},
    {Tag::StrDefine, Op::IntToText,
     R"((ite (< a 0) (= t "") (and (= (str.to_int t) a) (or (= (str.len t) 1) (distinct (@code t 0) 48)))))"},
    {Tag::StrDefine, Op::ReplaceAll, "(=> (< (.first a (.proper b)) 0) (= t a))"},
    {Tag::StrDefine, Op::ReplaceAll, R"((= t (ite (< (.first a (.proper b)) 0) a
        (str.++ (str.substr a 0 (.first a (.proper b))) c (str.replace_re_all (.after a (.proper b)) b c)))))"},
    {Tag::StrDefine, Op::Apart, "(or (= a b) (distinct (str.in_re t a) (str.in_re t b)))"},

    // Each of these three is the least position with some property, or -1.
    {Tag::StrDefine, Op::Mismatch, "(ite (= t (- 1)) (= a b) (distinct (@code a t) (@code b t)))"},
    {Tag::StrLeast, Op::Mismatch, "(=> (distinct (@code a x) (@code b x)) (<= 0 t x))"},
    {Tag::StrDefine, Op::IndexOf, "(or (= t (- 1)) (and (<= 0 c t (str.len a)) (= (str.substr a t (str.len b)) b)))"},
    {Tag::StrDefine, Op::IndexOf, "(= (<= 0 t) (and (<= 0 c (str.len a)) (str.contains (.from a c) b)))"},
    {Tag::StrDefine, Op::IndexOf,
     R"((=> (<= 0 t) (str.contains (str.substr a c (- (+ t (str.len b)) c 1)) b) (= b "")))"},
    {Tag::StrLeast, Op::IndexOf, "(=> (<= 0 c x (str.len a)) (= (str.substr a x (str.len b)) b) (<= 0 t x))"},
    {Tag::StrDefine, Op::Cut, R"((or (= t (- 1))
        (and (<= 0 t (str.len a)) (str.in_re (str.substr a 0 t) b) (str.in_re (.from a t) c))))"},
    {Tag::StrLeast, Op::Cut, R"((=> (<= 0 x (str.len a))
        (str.in_re (str.substr a 0 x) b) (str.in_re (.from a x) c) (<= 0 t x)))"},

    {Tag::ReUnfold, Op::ReNone, "(not (str.in_re x t))"},
    {Tag::ReUnfold, Op::ReWord, "(= (str.in_re x t) (= x a))"},
    {Tag::ReUnfold, Op::ReWord, "(= (str.prefixof a x) (= a (str.substr x 0 (str.len a))))"},
    {Tag::ReUnfold, Op::ReWord, "(= (str.suffixof a x) (= a (str.substr x (- (str.len x) (str.len a)) (str.len a))))"},
    {Tag::ReUnfold, Op::ReRange, R"((= (str.in_re x t)
        (and (= 1 (str.len a) (str.len b) (str.len x)) (<= (@code a 0) (@code x 0) (@code b 0)))))"},
    {Tag::ReUnfold, Op::ReSequence, "(= (str.in_re x t) (<= 0 (@cut x a b)))"},
    {Tag::ReUnfold, Op::ReUnion, "(= (str.in_re x t) (or (str.in_re x a) (str.in_re x b)))"},
    {Tag::ReUnfold, Op::ReInter, "(= (str.in_re x t) (and (str.in_re x a) (str.in_re x b)))"},
    {Tag::ReUnfold, Op::ReComplement, "(= (str.in_re x t) (not (str.in_re x a)))"},
    {Tag::ReUnfold, Op::ReStar, R"((= (str.in_re x t) (or (= x "") (str.in_re x (re.++ (.proper a) t)))))"},
    {Tag::ReUnfold, Op::ReLoop, R"((= (str.in_re x t)
        (or (and (= x "") (<= b 0 c)) (and (< 0 c) (str.in_re x (re.++ a (@loop a (- b 1) (- c 1))))))))"},
};

class StringRules : public StringValues {
 public:
  using StringValues::StringValues;

  void derive(Tag rule, TermSpan parameters) override {
    if (rule == Tag::ReDisjoint) return offer_disjoint(parameters);
    const bool is_unary = rule == Tag::StrLength || rule == Tag::StrDefine;
    const auto [t, x] = is_unary ? std::array{only(parameters), kNone} : exactly<2>(parameters);
    if (rule == Tag::StrCancel) return offer_cancel(t, x);
    if (rule == Tag::StrFlatten) {
      require(flattened(t) == flattened(x), "the concatenations have different parts");
      return context_.offer({build_(Op::Equal, t, x)});
    }
    Schemas about = context_.about(t, x);
    std::vector<Term> args = terms_.copy_args(t);
    const Op op = terms_[t].op;
    if (op == Op::Join) {
      for (Term& part : args) part = rule == Tag::StrCount ? build_.apply("@count", {part, x}) : length(part);
      about.let('s', build_.build(Op::Add, args));
    } else if (args.size() > 2 && (op == Op::ReSequence || op == Op::ReUnion || op == Op::ReInter)) {
      about.values[about.letters.find('b')] = terms_.remake(t, TermSpan(args).subspan(1));
    }
    for (const auto& [step, subject, formula] : kLaws) {
      if (step == rule && (!subject || terms_.is(t, *subject))) context_.offer(about.clause(formula));
    }
  }

 private:
  /// A part of a concatenation is its substring after the parts before it.
  void offer_cancel(Term whole, Term position) {
    const std::int64_t k = natural(position);
    require(terms_.is(whole, Op::Join) && k < terms_[whole].arity, "the term is no concatenation with such a part");
    std::vector<Term> sizes = terms_.copy_args(whole);
    for (Term& part : sizes) part = length(part);
    const Term start = k == 0 ? position : build_.build(Op::Add, std::span(sizes).first(k));
    context_.offer({build_(Op::Equal, build_.apply("str.substr", {whole, start, sizes[k]}), terms_.arg(whole, k))});
  }

  /// That of a text is a number.
  Term length(Term string) {
    if (terms_.is(string, Op::Text)) return terms_.number(kInt, terms_[string].arity);
    return terms_.make(Op::Length, kInt, 0, {&string, 1});
  }

  [[nodiscard]] std::int64_t natural(Term number) const {
    const bool is_integer = terms_.is(number, Op::Number) && terms_.sort(number) == kInt;
    require(is_integer && clamped(number) >= 0 && clamped(number) < kUnbounded, "expected a natural below 2^62");
    return clamped(number);
  }

  /// Its characters, and its parts that are neither concatenations nor texts, from the last to the first.
  std::vector<Term> flattened(Term string) {
    std::vector<Term> parts;
    std::vector<Term> stack{string};
    for (u32 visits = 0; !stack.empty(); ++visits) {
      require(visits + stack.size() <= 1U << 25, "a concatenation has more than 2^25 parts");
      const Term part = stack.back();
      stack.pop_back();
      if (terms_.is(part, Op::Join) || terms_.is(part, Op::Text)) {
        stack.insert(stack.end(), terms_.args(part).begin(), terms_.args(part).end());
      } else {
        parts.push_back(part);
      }
    }
    return parts;
  }

  /// The string that `(<= k term)` is about, and the language in which it holds.
  std::pair<Term, Language> lower_bound(Languages& all, std::int64_t k, Term term) {
    const Language any = all.range(0, kLastCharacter);
    if (terms_.is(term, Op::Length)) return {terms_.arg(term, 0), all.loop(any, k, kUnbounded)};
    const bool is_residue = terms_.is(term, Op::Mod) && terms_.is(terms_.arg(term, 0), Op::Length);
    require(is_residue || terms_.is(term, Op::Code), "a bound is on no length, residue of a length, or code");
    const std::int64_t n = natural(terms_.arg(term, 1));
    const Language block = all.loop(any, n, n);
    if (is_residue) {
      require(n > 0, "the modulus is 0");
      return {terms_.arg(terms_.arg(term, 0), 0),
              all.sequence(all.loop(block, 0, kUnbounded), all.loop(any, k, n - 1))};
    }
    const Language from_there = all.sequence(all.range(k, kLastCharacter), Languages::kEverything);
    return {terms_.arg(term, 0), all.sequence(block, from_there)};
  }

  /// Each parameter confines a string to a language, until the first one has none left.
  void offer_disjoint(TermSpan parameters) {
    require(!parameters.empty(), "wrong number of parameters");
    Model model(build_);
    auto& all = model.state<Languages>();
    std::map<Term, Language> confined;
    const auto known = [&](Term s) -> Language& {
      const auto [entry, is_new] = confined.try_emplace(s, Languages::kEverything);
      if (is_new && terms_.is(s, Op::Text)) entry->second = language(all, Op::ReWord, {&s, 1});
      return entry->second;
    };
    std::vector<Term> clause;
    for (const Term p : parameters.subspan(1)) {
      const auto confine = [&](Term s, Language to) {
        known(s) = all.combine(Languages::Shape::Intersection, {known(s), sign_of(p) == 0 ? to : all.complement(to)});
      };
      const std::vector<Term> args = terms_.copy_args(p);
      if (terms_.sort(p) == kBool) clause.push_back(negate(p));
      if (terms_.is(p, Op::Join)) {
        Language whole = Languages::kEmptyWord;
        for (std::size_t i = args.size(); i > 0; --i) whole = all.sequence(known(args[i - 1]), whole);
        confine(p, whole);
      } else if (terms_.is(p, Op::Substring)) {
        require(args[2] == length(args[0]), "a substring does not reach the end");
        confine(args[0], all.sequence(Languages::kEverything, known(p)));
      } else if (terms_.is(p, Op::Equal)) {
        confine(args[0], known(args[1]));
        known(args[1]) = known(args[0]);
      } else if (terms_[p].op == Op::Equal) {
        const auto [word, other] =
            terms_.is(args[0], Op::Text) ? std::pair(args[0], args[1]) : std::pair(args[1], args[0]);
        require(terms_.is(word, Op::Text), "a disequality has no text");
        confine(other, language(all, Op::ReWord, {&word, 1}));
      } else if (terms_[p].op == Op::Member) {
        confine(args[0], terms_[model.spelled_value(args[1], "an expression is not constant")].data);
      } else {
        require(terms_[p].op == Op::LessEqual, "a parameter confines no string");
        const auto [s, bounded] = lower_bound(all, natural(args[0]), args[1]);
        confine(s, bounded);
      }
    }
    require(all.is_empty(known(parameters[0])), "some string is left");
    context_.offer(clause);
  }
};

}  // namespace probant::check
