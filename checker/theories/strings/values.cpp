// The values of the core operators. For a given expression, each takes time in proportion to its strings.
#include <set>

#include "checker/theories/strings/strings.hpp"

namespace probant::check {

namespace {

using Position = std::int64_t;  // or -1 for none

void require_length(std::size_t length) { require(length <= 1U << 24, "a string has more than 2^24 characters"); }

void append(Codes& whole, std::u32string_view part) {
  require_length(whole.size() + part.size());
  whole += part;
}

/// After Knuth, Morris and Pratt. The border of a string is its longest proper prefix that it also ends in.
Position index_of(const Codes& whole, const Codes& part, Position start) {
  if (start < 0 || start > std::ssize(whole)) return -1;
  if (part.empty()) return start;
  const Codes both = part + static_cast<char32_t>(kLastCharacter + 1) + whole.substr(start);
  std::vector<u32> borders(both.size());
  for (u32 at = 1, border = 0; at < both.size(); ++at) {
    while (border > 0 && both[at] != both[border]) border = borders[border - 1];
    if (both[at] == both[border]) ++border;
    if (border == part.size()) return start + at - 2 * std::ssize(part);
    borders[at] = border;
  }
  return -1;
}

/// Matches within one string. It never reads on from a place in a state that has failed there (Reps, 1998).
struct Matcher {
  Languages& languages;
  Codes codes;
  std::set<std::pair<Position, Language>> failed{};

  bool accepts_rest(Position at, Language state) {
    std::vector<std::pair<Position, Language>> path;
    for (; at < std::ssize(codes) && state != Languages::kNothing && state != Languages::kEverything; ++at) {
      if (failed.contains(path.emplace_back(at, state))) break;
      state = languages.derivative(state, codes[at]);
    }
    if (state == Languages::kEverything || (at == std::ssize(codes) && languages.is_nullable(state))) return true;
    failed.insert(path.begin(), path.end());
    return false;
  }

  /// The first place that ends a word of `head` from `at`, and leaves one of `tail`.
  Position cut(Position at, Language head, Language tail) {
    for (; !languages.is_nullable(head) || !accepts_rest(at, tail); ++at) {
      if (at == std::ssize(codes)) return -1;
      head = languages.derivative(head, codes[at]);
    }
    return at;
  }

  Codes replace_all(Language pattern, const Codes& replacement) {
    pattern = languages.difference(pattern, Languages::kEmptyWord);
    const Language at_front = languages.sequence(pattern, Languages::kEverything);
    Codes result;
    for (Position at = 0;;) {
      const Position start = cut(at, Languages::kEverything, at_front);
      append(result, std::u32string_view(codes).substr(at, start < 0 ? Codes::npos : start - at));
      if (start < 0) return result;
      append(result, replacement);
      at = cut(start, pattern, Languages::kEverything);
    }
  }
};

bool are_equal(Languages& all, Language a, Language b) {
  return a == b || (all.is_empty(all.difference(a, b)) && all.is_empty(all.difference(b, a)));
}

}  // namespace

Term Strings::text(const Codes& codes) {
  require_length(codes.size());
  const Sort sort = string();
  std::vector<Term> characters;
  for (const u32 code : codes) characters.push_back(terms_.make(Op::Character, sort, code));
  return terms_.make(Op::Text, sort, 0, characters);
}

Codes Strings::codes(Term text) const {
  Codes result;
  for (const Term character : terms_.args(text)) result += terms_[character].data;
  return result;
}

/// To the range from -1 to kUnbounded.
std::int64_t Strings::clamped(Term number) const {
  return std::clamp<mpz_class>(terms_.integer(number), -1, kUnbounded).get_si();
}

Term Strings::fixed_value(Term term, TermSpan args) {
  const auto integer = [&](std::int64_t value) { return terms_.number(kInt, value); };
  const Position length = args.empty() ? 0 : terms_[args[0]].arity;
  switch (terms_[term].op) {
    case Op::Length: return integer(length);
    case Op::Join: {
      Codes whole;
      for (const Term part : args) append(whole, codes(part));
      return text(whole);
    }
    case Op::Substring: {
      const Position start = clamped(args[1]);
      if (start < 0 || start >= length || clamped(args[2]) < 0) return text({});
      return text(codes(args[0]).substr(start, clamped(args[2])));
    }
    case Op::Code: {
      const Position at = clamped(args[1]);
      return integer(at < 0 || at >= length ? -1 : Position{terms_[terms_.arg(args[0], at)].data});
    }
    case Op::Count: return integer(std::ranges::count(codes(args[0]), clamped(args[1])));
    case Op::IndexOf: return integer(index_of(codes(args[0]), codes(args[1]), clamped(args[2])));
    case Op::Mismatch: {
      const TermSpan first = terms_.args(args[0]);
      return integer(args[0] == args[1] ? -1 : std::ranges::mismatch(first, terms_.args(args[1])).in1 - first.begin());
    }
    case Op::FromCode: {
      const std::int64_t code = clamped(args[0]);
      return text(code < 0 || code > kLastCharacter ? Codes() : Codes(1, static_cast<char32_t>(code)));
    }
    case Op::TextToInt: {
      std::string digits;
      for (const u32 code : codes(args[0])) digits += static_cast<char>(std::min(code, 127U));
      return all_digits(digits) ? terms_.number(kInt, Number::parse(digits)) : integer(-1);
    }
    case Op::IntToText: {
      const std::string digits = clamped(args[0]) < 0 ? "" : terms_.value(args[0]).exact().get_str();
      return text(Codes(digits.begin(), digits.end()));
    }
    default: return kNone;
  }
}

Language Strings::language(Languages& languages, Op op, TermSpan args) {
  std::vector<Language> parts;
  for (const Term argument : args) parts.push_back(terms_[argument].data);
  switch (op) {
    case Op::ReNone: return Languages::kNothing;
    case Op::ReUnion: return languages.combine(Languages::Shape::Union, parts);
    case Op::ReInter: return languages.combine(Languages::Shape::Intersection, parts);
    case Op::ReComplement: return languages.complement(parts[0]);
    case Op::ReStar: return languages.loop(parts[0], 0, kUnbounded);
    case Op::ReLoop: {
      require(std::max(clamped(args[1]), clamped(args[2])) < kUnbounded, "a loop has a bound of 2^62 or more");
      return languages.loop(parts[0], clamped(args[1]), clamped(args[2]));
    }
    case Op::ReRange: {
      if (terms_[args[0]].arity != 1 || terms_[args[1]].arity != 1) return Languages::kNothing;
      return languages.range(codes(args[0])[0], codes(args[1])[0]);
    }
    case Op::ReWord: {
      parts.clear();
      for (const u32 code : codes(args[0])) parts.push_back(languages.range(code, code));
      break;
    }
    default: break;
  }
  Language sequence = Languages::kEmptyWord;
  for (; !parts.empty(); parts.pop_back()) sequence = languages.sequence(parts.back(), sequence);
  return sequence;
}

Term Strings::evaluate(Model& model, Term term, TermSpan args) {
  auto& languages = model.state<Languages>();
  const Op op = terms_[term].op;
  const auto language_at = [&](std::size_t position) { return terms_[args[position]].data; };
  const bool is_expression = terms_.theory(term) == TheoryId::Strings && terms_.role(term) == Role::Spelling;
  if (is_expression) return regular(language(languages, op, args));
  switch (op) {
    case Op::Ite: return args[0] == kTrue ? args[1] : args[2];
    case Op::Equal: return boolean(are_equal(languages, language_at(0), language_at(1)));
    case Op::Member: {
      Language state = language_at(1);
      for (const u32 code : codes(args[0])) state = languages.derivative(state, code);
      return boolean(languages.is_nullable(state));
    }
    case Op::Cut: return terms_.number(kInt, Matcher{languages, codes(args[0])}.cut(0, language_at(1), language_at(2)));
    case Op::ReplaceAll: return text(Matcher{languages, codes(args[0])}.replace_all(language_at(1), codes(args[2])));
    default: break;
  }
  const Term value = fixed_value(term, args);
  require(value != kNone, "a term with a regular expression as its argument cannot be evaluated");
  return value;
}

}  // namespace probant::check
