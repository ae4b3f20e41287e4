#include "solver/theories/strings/cells.hpp"

#include <algorithm>
#include <bitset>
#include <cassert>

namespace probant::strings {

namespace {

constexpr std::size_t kMaxClashes = 4;  // in one round
constexpr std::size_t kFewFresh = 8;

}  // namespace

Cells::Cells(Lemmas& lemmas, Classes& classes, Terms codes)
    : lemmas_(lemmas), classes_(classes), steps_(classes.size()) {
  for (ClassId id = 0; id < classes.size(); ++id) {
    first_.push_back(static_cast<CellId>(cells_.size()));
    cells_.resize(cells_.size() + classes[id].length, {id});
    if (!classes.has_text(id)) continue;
    CellId next = first_[id];
    for (const char32_t code : codes_of(terms_, classes[id].head)) start_group(next++, classes[id].head, {code, code});
  }
  add_links();
  for (const Term term : codes) {
    const ClassId id = classes.of(terms_.arg(term, 0));
    const std::int64_t position = classes.value(terms_.arg(term, 1));
    if (position < 0 || position >= classes[id].length) continue;
    const CellId at = cell(id, position);
    const auto code = static_cast<char32_t>(classes.value(term));
    if (cells_[at].group == kNone) start_group(at, term, {code, code});
    if (group(at).code != code) clashes_.push_back({at, {}, at, term});
  }
  flood();
  choose_fresh_characters();
  for (CellId at = 0; at < cells_.size(); ++at) {
    if (cells_[at].group != kNone) continue;
    start_group(at, Term(), {});
    flood();
  }
  free_groups();
}

void Cells::add_links() {
  for (ClassId id = 0; id < classes_.size(); ++id) {
    for (const Term member : classes_[id].members) {
      const auto args = terms_.args(member);
      if (terms_.op(member) == Op::Substring) add_link({member, 0, id, classes_.of(args[0]), classes_.value(args[1])});
      std::int64_t offset = 0;
      for (std::uint32_t position = 0; terms_.op(member) == Op::Join && position < args.size(); ++position) {
        const ClassId part = classes_.of(args[position]);
        add_link({member, position, part, id, offset});
        offset += classes_[part].length;
      }
    }
  }
}

void Cells::add_link(const Link& link) {
  if (classes_[link.inner].length == 0 || link.inner == link.outer) return;
  assert(link.offset >= 0 && link.offset + classes_[link.inner].length <= classes_[link.outer].length);
  const auto number = static_cast<std::uint32_t>(links_.size());
  links_.push_back(link);
  steps_[link.inner].push_back({number, true});
  steps_[link.outer].push_back({number, false});
}

void Cells::start_group(CellId cell, Term source, CodeRange range) {
  cells_[cell].group = static_cast<std::uint32_t>(groups_.size());
  groups_.push_back({cell, source, range, range.low});
  queue_.push_back(cell);
}

/// Breadth first from all sources at once, so that the first clashes have the shortest routes.
void Cells::flood() {
  for (std::size_t head = 0; head < queue_.size(); ++head) {
    const CellId from = queue_[head];
    const ClassId owner = cells_[from].owner;
    terms_.note_work(1 + steps_[owner].size() / 8);
    for (const Step step : steps_[owner]) {
      const Link& link = links_[step.link];
      const ClassId target = step.is_outward ? link.outer : link.inner;
      const std::int64_t position = from - first_[owner] + (step.is_outward ? link.offset : -link.offset);
      if (position < 0 || position >= classes_[target].length) continue;
      const CellId to = cell(target, position);
      if (cells_[to].group == kNone) {
        cells_[to] = {target, cells_[from].group, from, step};
        queue_.push_back(to);
      } else if (step.is_outward && group(to).code != group(from).code && clashes_.size() < kMaxClashes) {
        clashes_.push_back({from, step, to});
      }
    }
  }
  queue_.clear();
}

/// Free cells get many different characters that occur nowhere else, which makes most negative literals true.
void Cells::choose_fresh_characters() {
  std::bitset<128> is_used;
  for (const Group& group : groups_) {
    if (group.code < is_used.size()) is_used.set(group.code);
  }
  for (const CodeRange plain : {CodeRange{'a', 'z'}, {'A', 'Z'}, {'0', '9'}}) {
    for (char32_t code = plain.low; code <= plain.high; ++code) {
      if (!is_used[code]) fresh_ += code;
    }
  }
  for (char32_t code = 0xc0; fresh_.size() < kFewFresh; ++code) fresh_ += code;
}

char32_t Cells::pick(CodeRange range, std::uint32_t variant) const {
  const char32_t fresh = fresh_[variant % fresh_.size()];
  return range.contains(fresh) ? fresh : range.plain_member(variant);
}

void Cells::free_groups() {
  std::uint32_t variant = 0;
  for (Group& group : groups_) {
    if (group.source.valid()) continue;
    group.range = {};
    group.code = pick(group.range, variant++);
  }
}

void Cells::narrow(CellId cell, CodeRange range) {
  Group& own = group(cell);
  own.range = own.range.meet(range);
  assert(!own.range.is_empty());
  if (!own.range.contains(own.code)) own.code = pick(own.range, cells_[cell].group);
}

Codes Cells::word(ClassId id) const {
  Codes codes(classes_[id].length, 0);
  for (std::size_t position = 0; position < codes.size(); ++position)
    codes[position] = groups_[cells_[first_[id] + position].group].code;
  return codes;
}

// Routes.

std::vector<Cells::Step> Cells::route_from_root(CellId cell) const {
  std::vector<Step> route;
  for (; cells_[cell].parent != kNone; cell = cells_[cell].parent) route.push_back(cells_[cell].step);
  std::ranges::reverse(route);
  return route;
}

void Cells::append_route_to_root(std::vector<Step>& route, CellId cell) const {
  for (; cells_[cell].parent != kNone; cell = cells_[cell].parent)
    route.push_back({cells_[cell].step.link, !cells_[cell].step.is_outward});
}

Cells::Place Cells::source_place(const Group& group) const {
  if (group.source.valid() && terms_.op(group.source) == Op::Code)
    return {terms_.arg(group.source, 0), terms_.arg(group.source, 1)};
  const ClassId owner = cells_[group.root].owner;
  return {classes_[owner].head, make_.integer(group.root - first_[owner])};
}

/// The inner string of the link, as a substring of the outer one.
Term Cells::window(const Link& link) const {
  return terms_.op(link.application) == Op::Join ? make_.window(link.application, link.position) : link.application;
}

/// A number if the place is in a text and at a number, else its code term.
Term Cells::character_at(Derivation& derivation, Place place) const {
  const Term code = make_.code(place.string, place.index);
  if (!terms_.is_number(place.string) || !terms_.is_number(place.index)) return code;
  const Term number = fold(terms_, code, terms_.args(code));
  derivation.join(code, number);
  return number;
}

void Cells::move(Derivation& derivation, Place& place, Term string) const {
  if (place.string == string) return;
  derivation.equate(place.string, string);
  derivation.join(make_.code(place.string, place.index), make_.code(string, place.index));
  place.string = string;
}

void Cells::follow(Derivation& derivation, Place& place, const std::vector<Step>& route) const {
  for (const Step step : route) {
    const Link& link = links_[step.link];
    const Term substring = window(link);
    const bool is_part = substring != link.application;
    const Term inner = is_part ? terms_.arg(link.application, link.position) : substring;
    const Term outer = terms_.arg(substring, 0);
    const Term start = terms_.arg(substring, 1);
    move(derivation, place, step.is_outward ? inner : outer);

    Term inner_index = place.index;
    if (!step.is_outward) inner_index = derivation.simplified(terms_.subtract({place.index, start}));
    const Term sum = terms_.add({start, inner_index});
    const Term outer_index = step.is_outward ? derivation.simplified(sum) : place.index;
    if (!step.is_outward) derivation.use({proof::Tag::Polynomial, terms_.equal(sum, outer_index), sum, outer_index});
    derivation.join(make_.code(outer, sum), make_.code(outer, outer_index));

    const Axiom law = make_.code_of_substring(substring, inner_index);
    for (const Term condition : terms_.args(law.formula).first(3)) derivation.suppose(~condition);
    derivation.use(law);
    if (is_part) {
      derivation.use(make_.cancel(outer, link.position));
      derivation.join(make_.code(inner, inner_index), make_.code(substring, inner_index));
    }
    place = step.is_outward ? Place{outer, outer_index} : Place{inner, inner_index};
  }
}

std::pair<Term, Term> Cells::carry(Derivation& derivation, CellId cell, Term string) {
  Place place = source_place(group(cell));
  const Term character = character_at(derivation, place);
  follow(derivation, place, route_from_root(cell));
  move(derivation, place, string);
  return {character, place.index};
}

Term Cells::relative_index(CellId from, CellId to) {
  if (cells_[from].group != cells_[to].group) return {};
  std::vector<Step> route;
  append_route_to_root(route, from);
  for (const Step step : route_from_root(to)) route.push_back(step);
  std::vector<Term> shifts = {make_.integer(0)};
  for (const Step step : route) {
    const Term start = terms_.arg(window(links_[step.link]), 1);
    shifts.push_back(step.is_outward ? start : terms_.subtract({start}));
  }
  const LinearForm form = lemmas_.context.forms.form(terms_.add(shifts));
  return lemmas_.context.forms.make_term(form.monomials, form.constant, Sort::Int);
}

bool Cells::refute(const Clash& clash) {
  Derivation derivation(lemmas_);
  Place place = source_place(group(clash.first));
  const Term first = character_at(derivation, place);
  std::vector<Step> route = route_from_root(clash.first);
  if (!clash.code.valid()) {
    route.push_back(clash.step);
    append_route_to_root(route, clash.second);
  }
  follow(derivation, place, route);
  const Place end = clash.code.valid() ? Place{terms_.arg(clash.code, 0), terms_.arg(clash.code, 1)}
                                       : source_place(group(clash.second));
  move(derivation, place, end.string);
  if (place.index != end.index) {
    derivation.suppose(terms_.equal(place.index, end.index));
    derivation.join(make_.code(end.string, place.index), make_.code(end.string, end.index));
  }
  derivation.suppose(~terms_.equal(first, character_at(derivation, end)));
  return derivation.refute_by_congruence();
}

void Cells::refute_clashes() {
  for (const Clash& clash : std::span(clashes_).first(std::min(clashes_.size(), kMaxClashes))) refute(clash);
}

}  // namespace probant::strings
