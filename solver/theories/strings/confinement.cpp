#include "solver/theories/strings/confinement.hpp"

#include <cassert>

namespace probant::strings {

Language Confinement::of(Term string) {
  const auto [entry, is_new] = known_.try_emplace(string, kEverything);
  if (is_new && terms_.is_number(string)) entry->second = languages_.word(codes_of(terms_, string));
  return entry->second;
}

void Confinement::confine(Term string, Language language, bool is_negated) {
  const Language both = languages_.intersect(of(string), is_negated ? languages_.complement(language) : language);
  known_[string] = both;
}

void Confinement::add(Term parameter) {
  const auto args = terms_.args(parameter);
  switch (terms_.op(parameter)) {
    case Op::Member: return confine(args[0], expressions_.language_of(args[1]).value(), parameter.negated());
    case Op::LessEqual: return add_bound(parameter);
    case Op::Substring: return confine(args[0], languages_.sequence(kEverything, of(parameter)));
    case Op::Join: {
      std::vector<Language> parts;
      parts.reserve(args.size());
      for (const Term part : args) parts.push_back(of(part));
      return confine(parameter, languages_.sequence(parts));
    }
    default: break;
  }
  assert(terms_.op(parameter) == Op::Equal);
  if (parameter.negated()) {
    const std::size_t text = terms_.is_number(args[0]) ? 0 : 1;
    return confine(args[1 - text], languages_.word(codes_of(terms_, args[text])), true);
  }
  confine(args[0], of(args[1]));
  known_[args[1]] = of(args[0]);
}

void Confinement::add_bound(Term literal) {
  const std::int64_t least = clamped(terms_, terms_.arg(literal, 0));
  const Term bounded = terms_.arg(literal, 1);
  const Term first = terms_.arg(bounded, 0);
  const Language any = languages_.any_character();
  if (terms_.op(bounded) == Op::Length)
    return confine(first, languages_.loop(any, least, kUnbounded), literal.negated());
  const std::int64_t count = clamped(terms_, terms_.arg(bounded, 1));
  const Language block = languages_.loop(any, count, count);
  if (terms_.op(bounded) == Op::Modulo) {
    const Language residues =
        languages_.sequence(languages_.loop(block, 0, kUnbounded), languages_.loop(any, least, count - 1));
    return confine(terms_.arg(first, 0), residues, literal.negated());
  }
  const Language from_there = languages_.sequence(languages_.range(least, kLastCharacter), kEverything);
  confine(first, languages_.sequence(block, from_there), literal.negated());
}

}  // namespace probant::strings
