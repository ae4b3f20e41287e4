// The axiom `re-disjoint`. Each parameter confines a string to a language, until the first one has none left.
#include "checker/theories/strings/strings.hpp"

namespace probant::check {

/// The string that `(<= k term)` is about, and the language in which it holds.
std::pair<Term, Language> Strings::lower_bound(Languages& all, std::int64_t k, Term term) {
  const Language any = all.range(0, kLastCharacter);
  if (terms_.is(term, Op::Length)) return {terms_.arg(term, 0), all.loop(any, k, kUnbounded)};
  const bool is_residue = terms_.is(term, Op::Mod) && terms_.is(terms_.arg(term, 0), Op::Length);
  require(is_residue || terms_.is(term, Op::Code), "a bound is on no length, residue of a length, or code");
  const std::int64_t n = natural(terms_.arg(term, 1));
  const Language block = all.loop(any, n, n);
  if (is_residue) {
    require(n > 0, "the modulus is 0");
    return {terms_.arg(terms_.arg(term, 0), 0), all.sequence(all.loop(block, 0, kUnbounded), all.loop(any, k, n - 1))};
  }
  const Language from_there = all.sequence(all.range(k, kLastCharacter), Languages::kEverything);
  return {terms_.arg(term, 0), all.sequence(block, from_there)};
}

void Strings::offer_disjoint(TermSpan parameters) {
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

}  // namespace probant::check
