// The axioms of strings. All but two are formulas, written as in proofs/FORMAT.md.
#include "checker/theories/strings/strings.hpp"

namespace probant::check {

namespace {

/// It is about a term t with the arguments a, b and c, and about the second parameter x, if the step has one.
struct Law {
  Tag step;
  std::optional<Op> op;  // of t
  std::string_view formula;
};

constexpr Law kLaws[] = {
    {Tag::StrLength, {}, "(<= 0 (str.len t))"},
    {Tag::StrLength, {}, R"((= (= (str.len t) 0) (= t "")))"},
    {Tag::StrLength, Op::Join, "(= (str.len t) (+ (str.len a) (str.len b)))"},
    {Tag::StrLength, Op::Substring, R"((= (str.len t) (ite (and (<= 0 b) (< b (str.len a)) (< 0 c))
        (ite (<= (+ b c) (str.len a)) c (- (str.len a) b)) 0)))"},
    {Tag::StrCancel, Op::Join, "(= (str.substr t 0 (str.len a)) a)"},
    {Tag::StrCancel, Op::Join, "(= (str.substr t (str.len a) (str.len t)) b)"},
    {Tag::StrSplit, {}, "(or (< x 0) (= t (str.++ (str.substr t 0 x) (str.substr t x (str.len t)))))"},
    {Tag::StrCode, {}, "(ite (and (<= 0 x) (< x (str.len t))) (<= 0 (@code t x) 196607) (= (@code t x) (- 1)))"},
    {Tag::StrCode, Op::Join, "(= (@code t x) (ite (< x (str.len a)) (@code a x) (@code b (- x (str.len a)))))"},
    {Tag::StrCode, Op::Substring, "(=> (<= 0 x) (< x (str.len t)) (= (@code t x) (@code a (+ b x))))"},
    {Tag::StrCount, {}, "(<= 0 (@count t x) (str.len t))"},
    {Tag::StrCount, Op::Join, "(= (@count t x) (+ (@count a x) (@count b x)))"},

    {Tag::StrDefine, Op::FromCode, R"((ite (<= 0 a 196607) (and (= (str.len t) 1) (= (@code t 0) a)) (= t "")))"},
    {Tag::StrDefine, Op::TextToInt, R"((ite (str.in_re a (re.+ (re.range "0" "9"))) (<= 0 t) (= t (- 1))))"},
    {Tag::StrDefine, Op::TextToInt, R"((let ((n (- (str.len a) 1)))
        (=> (<= 0 t) (= t (+ (ite (= n 0) 0 (* 10 (str.to_int (str.substr a 0 n)))) (@code a n) (- 48))))))"},
    {Tag::StrDefine, Op::IntToText,
     R"((ite (< a 0) (= t "") (and (= (str.to_int t) a) (or (= (str.len t) 1) (distinct (@code t 0) 48)))))"},
    {Tag::StrDefine, Op::ReplaceAll, R"((let ((p (re.diff b (str.to_re ""))))
        (let ((i (@cut a re.all (re.++ p re.all))))
          (let ((s (str.substr a i (str.len a))))
            (= t (ite (< i 0) a (str.++ (str.substr a 0 i) c
              (str.replace_re_all (str.substr s (@cut s p re.all) (str.len s)) b c))))))))"},
    {Tag::StrDefine, Op::Apart, "(or (= a b) (distinct (str.in_re t a) (str.in_re t b)))"},

    // Each of these three is the least position with some property, or -1.
    {Tag::StrDefine, Op::Mismatch, "(ite (= t (- 1)) (= a b) (distinct (@code a t) (@code b t)))"},
    {Tag::StrLeast, Op::Mismatch, "(=> (distinct (@code a x) (@code b x)) (<= 0 t x))"},
    {Tag::StrDefine, Op::IndexOf, "(or (= t (- 1)) (and (<= 0 c t (str.len a)) (= (str.substr a t (str.len b)) b)))"},
    {Tag::StrLeast, Op::IndexOf, "(=> (<= 0 c x (str.len a)) (= (str.substr a x (str.len b)) b) (<= 0 t x))"},
    {Tag::StrDefine, Op::Cut, R"((or (= t (- 1))
        (and (<= 0 t (str.len a)) (str.in_re (str.substr a 0 t) b) (str.in_re (str.substr a t (str.len a)) c))))"},
    {Tag::StrLeast, Op::Cut, R"((=> (<= 0 x (str.len a))
        (str.in_re (str.substr a 0 x) b) (str.in_re (str.substr a x (str.len a)) c) (<= 0 t x)))"},

    {Tag::ReUnfold, Op::ReNone, "(not (str.in_re x t))"},
    {Tag::ReUnfold, Op::ReWord, "(= (str.in_re x t) (= x a))"},
    {Tag::ReUnfold, Op::ReRange, R"((= (str.in_re x t)
        (and (= 1 (str.len a) (str.len b) (str.len x)) (<= (@code a 0) (@code x 0) (@code b 0)))))"},
    {Tag::ReUnfold, Op::ReSequence, "(= (str.in_re x t) (<= 0 (@cut x a b)))"},
    {Tag::ReUnfold, Op::ReUnion, "(= (str.in_re x t) (or (str.in_re x a) (str.in_re x b)))"},
    {Tag::ReUnfold, Op::ReInter, "(= (str.in_re x t) (and (str.in_re x a) (str.in_re x b)))"},
    {Tag::ReUnfold, Op::ReComplement, "(= (str.in_re x t) (not (str.in_re x a)))"},
    {Tag::ReUnfold, Op::ReStar,
     R"((= (str.in_re x t) (or (= x "") (str.in_re x (re.++ (re.diff a (str.to_re "")) t)))))"},
    {Tag::ReUnfold, Op::ReLoop, R"((= (str.in_re x t)
        (or (and (= x "") (<= b 0 c)) (and (< 0 c) (str.in_re x (re.++ a (@loop a (- b 1) (- c 1))))))))"},
    {Tag::ReLength, Op::ReLoop, "(=> (= a re.allchar) (= (str.in_re x t) (<= b (str.len x) c)))"},
    {Tag::ReLength, Op::ReLoop,
     "(=> (= a re.allchar) (= b c) (< 0 b) (= (str.in_re x (re.* t)) (= (mod (str.len x) b) 0)))"},
};

}  // namespace

void Strings::derive(Tag rule, TermSpan parameters) {
  if (rule == Tag::ReDisjoint) return offer_disjoint(parameters);
  const bool is_unary = rule == Tag::StrLength || rule == Tag::StrCancel || rule == Tag::StrDefine;
  require_count(parameters, is_unary ? 1 : 2);
  const Term t = parameters[0];
  if (rule == Tag::StrFlatten) {
    require(flattened(t) == flattened(parameters[1]), "the concatenations have different parts");
    return context_.offer({build_(Op::Equal, t, parameters[1])});
  }
  std::vector<Term> values = terms_.copy_args(t);
  const Op op = terms_[t].op();
  if (values.size() > 2 && (op == Op::Join || op == Op::ReSequence || op == Op::ReUnion || op == Op::ReInter)) {
    values = {values[0], terms_.make(op, terms_.sort(t), 0, TermSpan(values).subspan(1))};
  }
  values.resize(3, kTrue);
  values.insert(values.end(), {t, parameters.back()});
  for (const auto& [step, subject, formula] : kLaws) {
    if (step == rule && (!subject || terms_.is(t, *subject))) context_.offer({instance(formula, "abctx", values)});
  }
}

/// Its characters, and its parts that are neither concatenations nor texts, from the last to the first.
std::vector<Term> Strings::flattened(Term string) {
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

/// No string is in all these languages, or for a negated membership outside it. A text is in its own language.
void Strings::offer_disjoint(TermSpan memberships) {
  Model model(build_);
  auto& languages = model.state<Languages>();
  std::vector<Language> parts;
  std::vector<Term> clause;
  for (const Term literal : memberships) {
    require(terms_.is(positive(literal), Op::Member), "a parameter is not a membership");
    const Term member = terms_.arg(literal, 0);
    require(member == terms_.arg(memberships[0], 0), "the memberships are of different strings");
    const Term expression = model.spelled_value(terms_.arg(literal, 1), "an expression is not constant");
    parts.push_back(sign_of(literal) == 0 ? terms_[expression].data : languages.complement(terms_[expression].data));
    if (terms_.is(member, Op::Text)) parts.push_back(language(languages, Op::ReWord, {&member, 1}));
    clause.push_back(negate(literal));
  }
  require(languages.is_empty(languages.combine(Languages::Shape::Intersection, parts)), "the languages share a string");
  context_.offer(clause);
}

}  // namespace probant::check
