#include "solver/theories/strings/memberships.hpp"

#include <numeric>

#include "solver/theories/strings/word_search.hpp"

namespace probant::strings {

Memberships::Memberships(Lemmas& lemmas, Classes& classes, Expressions& expressions, Memory& memory)
    : lemmas_(lemmas), classes_(classes), expressions_(expressions), memory_(memory) {
  for (ClassId id = 0; id < classes.size(); ++id) {
    if (!classes[id].constraints.empty())
      problems_.push_back({id, language_under(classes[id].head, own_parameters(id))});
  }
}

void Memberships::add_equation(std::vector<Term>& parameters, Term member, ClassId id) const {
  if (member != classes_[id].head) parameters.push_back(terms_.equal(member, classes_[id].head));
}

std::vector<Term> Memberships::own_parameters(ClassId id) const {
  std::vector<Term> parameters = classes_[id].constraints;
  std::set<Term> subjects;
  for (const Term literal : classes_[id].constraints) {
    const bool is_second = terms_.op(literal) == Op::Equal && terms_.is_number(terms_.arg(literal, 0));
    const Term subject = terms_.arg(literal, is_second ? 1 : 0);
    if (subjects.insert(subject).second) add_equation(parameters, subject, id);
  }
  return parameters;
}

Language Memberships::language_under(Term string, Terms first, Terms second) {
  Confinement confinement(terms_, expressions_);
  for (const Term parameter : first) confinement.add(parameter);
  for (const Term parameter : second) confinement.add(parameter);
  return confinement.of(string);
}

bool Memberships::is_refuted(Term string, Terms first, Terms second) {
  return languages_.is_empty(language_under(string, first, second), memory_.most_states);
}

/// The parameters and then the facts leave the string no word. Those parameters that are needed become suppositions.
bool Memberships::refute(Derivation& derivation, Term string, std::vector<Term> parameters, Terms facts) {
  shrink(parameters, [&](Terms fewer) { return is_refuted(string, fewer, facts); });
  for (const Term parameter : parameters) {
    if (terms_.op(parameter) == Op::Equal && !parameter.negated()) {
      derivation.equate(terms_.arg(parameter, 0), terms_.arg(parameter, 1));
    } else if (terms_.sort(parameter) == Sort::Bool) {
      derivation.suppose(parameter);
    }
  }
  parameters.insert(parameters.begin(), string);
  parameters.insert(parameters.end(), facts.begin(), facts.end());
  return derivation.refute_by_languages(parameters);
}

// Filling.

/// If it fails, no word fits the ranges of the cells, even with another character in each cell of a group.
bool Memberships::fit(Cells& cells, const Problem& problem) {
  std::map<std::uint32_t, std::uint32_t> numbers;
  std::vector<Slot> slots;
  std::vector<Slot> lone_slots;
  std::vector<CodeRange> ranges;
  std::vector<CodeRange> lone_ranges;
  const auto cell = [&](std::size_t position) { return cells.cell(problem.id, static_cast<std::int64_t>(position)); };
  const auto narrow = [&](std::size_t position, CodeRange range) {
    if (range == cells.group(cell(position)).range) return;
    cells.narrow(cell(position), range);
    narrowers_[cells.group_number(cell(position))].push_back(problem.id);
  };
  for (std::uint32_t position = 0; position < classes_[problem.id].length; ++position) {
    const Cells::Group& group = cells.group(cell(position));
    const auto [number, is_new] = numbers.emplace(cells.group_number(cell(position)), ranges.size());
    if (is_new) ranges.push_back(group.range);
    slots.push_back({number->second, group.code});
    lone_slots.push_back({position, group.code});
    lone_ranges.push_back(group.range);
  }
  if (fit_word(languages_, problem.language, slots, ranges)) {
    for (std::size_t position = 0; position < slots.size(); ++position) narrow(position, ranges[slots[position].group]);
    return true;
  }
  if (ranges.size() == slots.size() || !fit_word(languages_, problem.language, lone_slots, lone_ranges)) return false;
  // Only the repeated groups are in the way. With one character each, the next search is exact.
  std::vector<std::size_t> first_position(ranges.size(), SIZE_MAX);
  bool has_narrowed = false;
  for (std::size_t position = 0; position < slots.size(); ++position) {
    const std::size_t first = first_position[slots[position].group] =
        std::min(first_position[slots[position].group], position);
    const CodeRange range = cells.group(cell(first)).range;
    if (first == position || range.low == range.high) continue;
    const char32_t code = lone_ranges[first].plain_member();
    narrow(first, {code, code});
    has_narrowed = true;
  }
  return has_narrowed && fit(cells, problem);
}

/// A class is searched only if the characters that it has will not do, so negative literals seldom take up any cell.
bool Memberships::fill(Cells& cells) {
  for (int attempt = 0; attempt < 2; ++attempt) {
    cells.free_groups();
    narrowers_.clear();
    failed_.clear();
    std::vector<Problem> open = problems_;
    std::stable_sort(open.begin(), open.end(), [&](const Problem& a, const Problem& b) {
      return memory_.failures[a.language] > memory_.failures[b.language];
    });
    const auto settle = [&](const Problem& problem) {
      if (languages_.accepts(problem.language, cells.word(problem.id))) return false;
      if (!fit(cells, problem)) failed_.push_back(problem);
      return true;
    };
    while (std::erase_if(open, settle) > 0) continue;
    for (const Problem& problem : failed_) ++memory_.failures[problem.language];
    if (failed_.empty() || narrowers_.empty()) break;
  }
  return failed_.empty();
}

// Lemmas.

bool Memberships::refute_concatenations() {
  std::vector<Term> parameters;
  for (const ClassId id : classes_.parts_first()) {
    const std::size_t known = parameters.size();
    for (const Term parameter : own_parameters(id)) parameters.push_back(parameter);
    for (const Term join : classes_[id].joins) {
      for (const Term part : terms_.args(join)) add_equation(parameters, part, classes_.of(part));
      parameters.push_back(join);
      add_equation(parameters, join, id);
    }
    for (const Term parameter : std::span(parameters).subspan(known)) forward_.add(parameter);
    const std::size_t sides =
        classes_[id].joins.size() + classes_[id].constraints.size() + (classes_.has_text(id) ? 1 : 0);
    if (classes_[id].joins.empty() || sides < 2 ||
        !languages_.is_empty(forward_.of(classes_[id].head), memory_.most_states))
      continue;
    Derivation derivation(lemmas_);
    return refute(derivation, classes_[id].head, parameters);
  }
  return false;
}

bool Memberships::refute_length(ClassId id) {
  const Term string = classes_[id].head;
  const std::vector<Term> parameters = own_parameters(id);
  const Language language = language_under(string, parameters);
  const std::optional<Codes> word = languages_.witness(language);
  Derivation derivation(lemmas_);
  if (!word) return refute(derivation, string, parameters);
  // To show that all words are long may take far more than to find one.
  const Term length = make_.length(string);
  const bool is_short = classes_[id].length < std::ssize(*word);
  if (is_short && memory_.hinted.insert(language).second &&
      lemmas_.prefer(terms_.equal(length, make_.integer(std::ssize(*word))))) {
    return true;
  }
  const std::optional<LengthGap> gap = find_length_gap(languages_, language, classes_[id].length);
  if (!gap) return false;
  const Term measure = gap->period == 0 ? length : make_.number(Op::Modulo, {length, make_.integer(gap->period)});
  std::vector<Term> bounds;
  if (gap->start > 0) bounds.push_back(make_.ascending({make_.integer(gap->start), length}));
  if (gap->low > 0) bounds.push_back(make_.ascending({make_.integer(gap->low), measure}));
  if (gap->high != (gap->period == 0 ? kUnbounded : gap->period))
    bounds.push_back(~make_.ascending({make_.integer(gap->high), measure}));
  if (gap->start > 0 && is_refuted(string, parameters, std::span(bounds).subspan(1))) bounds.erase(bounds.begin());
  for (const Term bound : bounds) derivation.suppose(bound);
  return refute(derivation, string, parameters, bounds);
}

/// Takes parts that would do, and changes them one by one into those that the cells have. Where the whole drops out of
/// a language, the quotient by the other parts tells the good part from the bad (after Rivest and Schapire, 1993).
bool Memberships::split_on_quotients(Cells& cells, ClassId id, Term join) {
  const auto parts = terms_.args(join);
  const std::optional<Codes> whole = languages_.witness(forward_.of(classes_[id].head), memory_.most_states);
  if (!whole) return false;
  std::vector<Language> allowed;
  allowed.reserve(parts.size());
  for (const Term part : parts) allowed.push_back(forward_.of(part));
  const std::uint64_t known = lemmas_.count();
  Codes before;
  CodesView rest = *whole;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const std::int64_t cut = expressions_.cut(rest, allowed[i], languages_.sequence(std::span(allowed).subspan(i + 1)));
    if (cut < 0) break;  // a cycle has confined the parts further
    const CodesView good = rest.substr(0, cut);
    const Codes own = cells.word(classes_.of(parts[i]));
    rest.remove_prefix(cut);
    for (const Term literal : classes_[id].constraints) {
      if (good == own || terms_.is_number(parts[i])) break;
      const bool is_second = terms_.op(literal) == Op::Equal && terms_.is_number(terms_.arg(literal, 0));
      const Language quotient =
          languages_.quotient(language_under(terms_.arg(literal, is_second ? 1 : 0), {literal}), before, rest);
      const bool takes_good = languages_.accepts(quotient, good);
      if (takes_good != languages_.accepts(quotient, own))
        lemmas_.prefer(make_.member(parts[i], expressions_.expression_of(quotient)) ^ !takes_good);
    }
    before += own;
  }
  return lemmas_.count() > known;
}

/// Gives a position to each word that the class is said to contain, so that lemmas can speak of it wherever it is.
bool Memberships::locate_occurrences(ClassId id) {
  const std::uint64_t known = lemmas_.count();
  for (const Term literal : classes_[id].constraints) {
    if (literal.negated()) continue;
    const Term string = terms_.arg(literal, 0);
    for (const Term part : terms_.args(terms_.arg(literal, 1))) {
      if (terms_.op(part) != Op::ReWord) continue;
      const Term word = terms_.arg(part, 0);
      if (literal == make_.starts_with(string, word)) lemmas_.add(make_.prefix(string, word));
      if (literal == make_.ends_with(string, word)) lemmas_.add(make_.suffix(string, word));
      if (literal != make_.contains(string, word)) continue;
      const Term index = make_.number(Op::IndexOf, {string, word, make_.integer(0)});
      lemmas_.add(make_.occurs(index));
      lemmas_.add(make_.definition(index)[0]);
    }
  }
  return lemmas_.count() > known;
}

void Memberships::refute_failures(Cells& cells) {
  for (const Problem& problem : failed_) {
    const StringClass& own = classes_[problem.id];
    std::vector<Slot> slots;
    for (std::uint32_t position = 0; position < own.length; ++position) slots.push_back({position, 'a'});
    std::vector<CodeRange> ranges(slots.size());
    if (!fit_word(languages_, problem.language, slots, ranges)) {
      refute_length(problem.id);
    } else if (std::ranges::none_of(own.joins,
                                    [&](Term join) { return split_on_quotients(cells, problem.id, join); })) {
      refute_characters(cells, problem);
    }
  }
}

}  // namespace probant::strings
