// The lemma for a class whose language has words of its length, but none with the characters that its cells have.
#include "solver/theories/strings/memberships.hpp"

#include <cassert>
#include "solver/theories/strings/word_search.hpp"

namespace probant::strings {

/// One for each bound, then the two on the length if the anchor has them, and last `base` if it is a suffix.
std::vector<Term> Memberships::bound_literals(ClassId id, Term base, Anchor anchor,
                                              const std::vector<CodeBound>& bounds) const {
  std::vector<Term> literals;
  literals.reserve(bounds.size());
  for (const auto& [position, code, is_lower] : bounds) {
    literals.push_back(
        make_.ascending({make_.integer(code), make_.code(base, make_.integer(position - anchor.origin))}) ^ !is_lower);
  }
  if (anchor.has_length) {
    const std::int64_t length = classes_[id].length - anchor.origin;
    literals.push_back(make_.ascending({make_.integer(length), make_.length(base)}));
    literals.push_back(~make_.ascending({make_.integer(length + 1), make_.length(base)}));
  }
  if (anchor.floats) literals.push_back(base);
  return literals;
}

/// As one sequence, many pins cost no more than a word. As bounds, each would count the positions by itself.
bool Memberships::pins_suffice(const Problem& problem, Anchor anchor, const std::vector<Pin>& pins) {
  const auto skip = [&](std::int64_t count) { return languages_.loop(languages_.any_character(), count, count); };
  std::vector<Language> pattern = {anchor.floats ? kEverything : kEmptyWord};
  std::int64_t next = anchor.origin;
  for (const auto& [position, range] : pins) {
    pattern.insert(pattern.end(), {skip(position - next), languages_.range(range.low, range.high)});
    next = position + 1;
  }
  pattern.push_back(anchor.has_length ? skip(classes_[problem.id].length - next) : kEverything);
  return languages_.is_empty(languages_.intersect(problem.language, languages_.sequence(pattern)), memory_.most_states);
}

bool Memberships::bounds_suffice(ClassId id, Anchor anchor, const std::vector<CodeBound>& bounds) {
  const Term string = classes_[id].head;
  const Term base = anchor.floats ? make_.from(string, make_.integer(anchor.origin)) : string;
  return is_refuted(string, own_parameters(id), bound_literals(id, base, anchor, bounds));
}

void Memberships::refute_characters(Cells& cells, const Problem& problem) {
  constexpr std::size_t kFewPins = 8;
  const ClassId id = problem.id;
  std::vector<Pin> pins;
  for (std::int64_t position = 0; position < classes_[id].length; ++position) {
    const Cells::Group& group = cells.group(cells.cell(id, position));
    if (group.range == CodeRange()) continue;
    const bool is_constant = group.source.valid() && terms_.is_number(group.source);
    pins.push_back(
        {position, is_constant ? group.range : widen_to_boundaries(languages_, problem.language, group.range)});
  }
  assert(!pins.empty());
  Anchor anchor{false, true};
  for (const Anchor wider :
       {Anchor{true, false, pins[0].position}, Anchor{false, false}, Anchor{true, true, pins[0].position}}) {
    if (!pins_suffice(problem, wider, pins)) continue;
    anchor = wider;
    break;
  }
  const auto at_first = [&](const std::vector<Pin>& some) { return Anchor{true, anchor.has_length, some[0].position}; };
  shrink(pins, [&](const std::vector<Pin>& fewer) {
    return !fewer.empty() && pins_suffice(problem, anchor.floats ? at_first(fewer) : anchor, fewer);
  });
  if (anchor.floats || pins_suffice(problem, at_first(pins), pins)) anchor = at_first(pins);

  std::vector<CodeBound> bounds;
  for (const auto& [position, range] : pins) {
    bounds.push_back({position, range.low, true});
    if (range.high < kLastCharacter) bounds.push_back({position, range.high + 1, false});
  }
  if (pins.size() <= kFewPins) {
    shrink(bounds,
           [&](const std::vector<CodeBound>& fewer) { return !fewer.empty() && bounds_suffice(id, anchor, fewer); });
  }

  // A character that only another membership has chosen is better named by the reason for that choice.
  bool has_located = anchor.has_length && locate_occurrences(id);
  for (const CodeBound& bound : bounds) {
    for (const ClassId other : narrowers_[cells.group_number(cells.cell(id, bound.position))])
      has_located |= locate_occurrences(other);
  }
  if (!has_located) add_character_lemma(cells, id, anchor, bounds);
}

void Memberships::add_character_lemma(Cells& cells, ClassId id, Anchor anchor, const std::vector<CodeBound>& bounds) {
  const Term string = classes_[id].head;
  Derivation derivation(lemmas_);
  std::map<std::int64_t, std::pair<Term, Term>> carried;
  for (const CodeBound& bound : bounds) {
    if (!carried.contains(bound.position))
      carried[bound.position] = cells.carry(derivation, cells.cell(id, bound.position), string);
  }
  const auto offset = [&](std::int64_t position) { return make_.integer(position - anchor.origin); };
  const auto& [first_position, first] = *carried.begin();
  const Term start =
      anchor.floats ? derivation.simplified(terms_.subtract({first.second, offset(first_position)})) : Term();
  const Term base = anchor.floats ? make_.from(string, start) : string;

  for (const auto& [position, found] : carried) {
    const Term index = found.second;
    const Term wanted = anchor.floats ? terms_.add({start, offset(position)}) : offset(position);
    if (index != wanted) derivation.suppose(terms_.equal(index, wanted));
    derivation.join(make_.code(string, index), make_.code(string, wanted));
    if (!anchor.floats) continue;
    const Axiom law = make_.code_of_substring(base, offset(position));
    for (const Term condition : terms_.args(law.formula).first(3)) derivation.suppose(~condition);
    derivation.use(law);
  }
  const std::vector<Term> literals = bound_literals(id, base, anchor, bounds);
  for (std::size_t i = 0; i < literals.size(); ++i) {
    const Term literal = literals[i];
    if (i >= bounds.size()) {
      if (literal != base) derivation.suppose(literal);
      continue;
    }
    const Term character = carried[bounds[i].position].first;
    const Term known = terms_.less_equal(terms_.arg(literal, 0), character);
    if (known != literal.positive()) derivation.join(literal.positive(), known);
    derivation.suppose(known ^ literal.negated());
    derivation.conclude(literal);
  }
  refute(derivation, string, own_parameters(id), literals);
}

}  // namespace probant::strings
