// Regular expressions as terms: their languages, and the operators that match them.
#include <map>
#include <set>

#include "solver/terms/too_large.hpp"
#include "solver/terms/walk.hpp"
#include "solver/theories/strings/semantics.hpp"
#include "solver/theories/strings/semantics_terms.hpp"

namespace probant::strings {

namespace {

/// Searches one text. It never reads on from a position in a state that has failed there (Reps, 1998).
class Scanner {
 public:
  Scanner(Languages& languages, CodesView text) : languages_(languages), text_(text) {}

  std::int64_t cut(std::size_t at, Language head, Language tail) {
    for (; head != kNothing; head = languages_.derivative(head, text_[at++])) {
      if (languages_[head].is_nullable && accepts_rest(at, tail)) return static_cast<std::int64_t>(at);
      if (at == text_.size()) break;
    }
    return -1;
  }

  Codes replace_all(Language pattern, CodesView replacement) {
    pattern = languages_.difference(pattern, kEmptyWord);
    Codes result;
    std::size_t at = 0;
    for (std::int64_t start = 0; (start = cut(at, kEverything, languages_.sequence(pattern, kEverything))) >= 0;) {
      result.append(text_.substr(at, start - at)).append(replacement);
      if (result.size() > kMaxLength) break;  // no text can be made of it
      at = cut(start, pattern, kEverything);
    }
    return result.append(text_.substr(at));
  }

 private:
  bool accepts_rest(std::size_t at, Language state) {
    std::vector<std::pair<std::size_t, Language>> path;
    for (; at < text_.size() && state != kEverything; state = languages_.derivative(state, text_[at++])) {
      languages_.note_work(1);
      if (state == kNothing || failed_.contains({at, state})) break;
      path.emplace_back(at, state);
    }
    const bool accepts = state == kEverything || (at == text_.size() && languages_[state].is_nullable);
    if (!accepts) failed_.insert(path.begin(), path.end());
    return accepts;
  }

  Languages& languages_;
  CodesView text_;
  std::set<std::pair<std::size_t, Language>> failed_;
};

}  // namespace

std::optional<Language> Expressions::language_of(Term expression) {
  walk_up(
      expression, stack_, [&](Term part) { return known_[part] != kUnvisited || !is_language(terms_, part); },
      [&](Term part) { return terms_.args(part); }, [&](Term part) { known_.set(part, convert(part)); });
  return known_[expression] == kOpen ? std::nullopt : std::optional(known_[expression]);
}

Language Expressions::convert(Term expression) {
  const Op op = terms_.op(expression);
  if (!is_expression(op)) return kOpen;
  const auto args = terms_.args(expression);
  std::vector<Language> parts;
  for (const Term arg : args) {
    if (is_language(terms_, arg) ? parts.emplace_back(known_[arg]) == kOpen : !terms_.is_value(arg)) return kOpen;
  }
  switch (op) {
    case Op::ReWord: return languages.word(codes_of(terms_, args[0]));
    case Op::ReRange:
      if (length_of(terms_, args[0]) != 1 || length_of(terms_, args[1]) != 1) return kNothing;
      return languages.range(codes_of(terms_, args[0])[0], codes_of(terms_, args[1])[0]);
    case Op::ReSequence: return languages.sequence(parts);
    case Op::ReInter: return languages.intersect(parts);
    case Op::ReComplement: return languages.complement(parts[0]);
    case Op::ReStar: return languages.loop(parts[0], 0, kUnbounded);
    case Op::ReLoop:
      if (std::max(clamped(terms_, args[1]), clamped(terms_, args[2])) == kUnbounded) {
        throw TooLarge("a loop has a bound of 2^62 or more");
      }
      return languages.loop(parts[0], clamped(terms_, args[1]), clamped(terms_, args[2]));
    default: return languages.unite(parts);
  }
}

Term Expressions::expression_of(Language root) {
  using Form = Languages::Form;
  const StringTerms make(terms_);
  std::map<Language, Term> images{{root, Term()}};
  for (auto next = images.rbegin(); next != images.rend(); ++next) {
    for (const Language part : languages[next->first].parts) images.emplace(part, Term());
  }
  const auto character = [&](std::int64_t code) { return make.text(Codes(1, static_cast<char32_t>(code))); };
  for (auto& [language, image] : images) {
    const Languages::State& state = languages[language];
    std::vector<Term> parts;
    parts.reserve(state.parts.size());
    for (const Language part : state.parts) parts.push_back(images.at(part));
    switch (state.form) {
      case Form::Union: image = make.expression(parts.empty() ? Op::ReNone : Op::ReUnion, parts); break;
      case Form::Intersection: image = parts.empty() ? make.all() : make.expression(Op::ReInter, parts); break;
      case Form::EmptyWord: image = make.word(make.empty()); break;
      case Form::Range: image = make.expression(Op::ReRange, {character(state.low), character(state.high)}); break;
      case Form::Sequence: image = make.sequence(parts); break;
      case Form::Complement: image = make.expression(Op::ReComplement, parts); break;
      case Form::Loop: {
        const Term star = make.expression(Op::ReStar, parts);
        const Term most = make.integer(state.high == kUnbounded ? state.low : state.high);
        image = make.expression(Op::ReLoop, {parts[0], make.integer(state.low), most});
        if (state.high == kUnbounded) image = state.low == 0 ? star : make.sequence({image, star});
      }
    }
  }
  return images.at(root);
}

std::int64_t Expressions::cut(CodesView text, Language head, Language tail) {
  return Scanner(languages, text).cut(0, head, tail);
}

Term Expressions::match(Op op, Terms args) {
  const Codes text = codes_of(terms_, args[0]);
  const Language first = language_of(args[1]).value_or(kNothing);
  if (op == Op::Member) return truth(languages.accepts(first, text));
  if (op == Op::Cut) return terms_.make_number(cut(text, first, language_of(args[2]).value_or(kNothing)), Sort::Int);
  return make_text(terms_, Scanner(languages, text).replace_all(first, codes_of(terms_, args[2])));
}

Term evaluate_match(TermTable& terms, Term term, Terms args) {
  return Expressions(terms, terms.work_watch()).match(terms.op(term), args);
}

bool are_one_language(TermTable& terms, Term first, Term second) {
  Expressions expressions(terms, terms.work_watch());
  const Language one = expressions.language_of(first).value_or(kNothing);
  return !expressions.languages.tell_apart(one, expressions.language_of(second).value_or(kNothing));
}

bool passes_language(const TermTable& terms, Terms formulas) {
  std::vector<bool> met(terms.size());
  std::vector<Term> stack;
  bool passes = false;
  for (const Term formula : formulas) {
    walk_up(
        terms, formula, stack, [&](Term term) -> bool { return met[term.index()]; },
        [&](Term term) {
          met[term.index()] = true;
          const Op op = terms.op(term);
          if (owner(op) == TheoryId::Strings || op == Op::Equal || op == Op::Ite || op == Op::Forall) return;
          passes = passes || std::ranges::any_of(terms.args(term), [&](Term arg) { return is_language(terms, arg); });
        });
  }
  return passes;
}

}  // namespace probant::strings
