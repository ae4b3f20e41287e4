#include "solver/theories/strings/semantics_languages.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <queue>
#include <unordered_set>

#include "solver/terms/too_large.hpp"

namespace probant::strings {

namespace {

constexpr std::size_t kMaxStates = std::size_t{1} << 21;  // half of what the checker allows

std::int64_t capped_sum(std::int64_t a, std::int64_t b) { return a >= kUnbounded - b ? kUnbounded : a + b; }
std::int64_t capped_product(std::int64_t a, std::int64_t b) {
  return b != 0 && a > kUnbounded / b ? kUnbounded : a * b;
}

}  // namespace

char32_t CodeRange::plain_member(std::uint32_t variant) const {
  for (const CodeRange liked : {CodeRange{'a', 'z'}, {'A', 'Z'}, {'0', '9'}, {'!', '~'}, {}}) {
    const CodeRange both = meet(liked);
    if (!both.is_empty()) return both.low + variant % (both.high - both.low + 1);
  }
  return low;
}

Languages::Languages(WorkWatch watch) : watch_(std::move(watch)) {
  for (const Form form : {Form::Union, Form::Intersection, Form::EmptyWord}) make(form, {});
  states_[kNothing].is_known_empty = true;
}

Language Languages::make(Form form, std::span<const Language> parts, std::int64_t low, std::int64_t high) {
  watch_(1 + parts.size() / 4);
  std::uint32_t hash =
      mix(mix(static_cast<std::uint32_t>(form), static_cast<std::uint32_t>(low)), static_cast<std::uint32_t>(high));
  for (const Language part : parts) hash = mix(hash, part);
  const std::uint32_t found = index_.find(hash, [&](Language other) {
    const State& state = states_[other];
    return state.form == form && state.low == low && state.high == high && std::ranges::equal(state.parts, parts);
  });
  if (found != IdTable::kAbsent) return found;
  if (states_.size() == kMaxStates) throw TooLarge("regular expressions have more than 2^21 derivatives");
  const auto language = static_cast<Language>(states_.size());
  measure(states_.emplace_back(State{form, {parts.begin(), parts.end()}, low, high}));
  index_.insert(hash, language);
  return language;
}

void Languages::measure(State& state) const {
  const bool is_union = state.form == Form::Union;
  state.is_nullable = !is_union && state.form != Form::Range;
  state.shortest = state.distance = is_union ? kUnbounded : state.is_nullable ? 0 : 1;
  if (state.form != Form::Intersection && state.form != Form::Complement) state.longest = is_union ? 0 : state.shortest;
  for (const Language each : state.parts) {
    const State& part = states_[each];
    state.is_nullable = is_union ? state.is_nullable || part.is_nullable : state.is_nullable && part.is_nullable;
    state.distance = is_union ? std::min(state.distance, part.distance) : capped_sum(state.distance, part.distance);
    if (is_union) {
      state.shortest = std::min(state.shortest, part.shortest);
      state.longest = std::max(state.longest, part.longest);
    } else if (state.form == Form::Intersection) {
      state.shortest = std::max(state.shortest, part.shortest);
      state.longest = std::min(state.longest, part.longest);
    } else if (state.form != Form::Complement) {
      state.shortest = capped_sum(state.shortest, part.shortest);
      state.longest = capped_sum(state.longest, part.longest);
    }
  }
  if (state.form == Form::Complement) {
    state.is_nullable = !state.is_nullable;
    state.shortest = state.distance = state.is_nullable ? 0 : 1;
  } else if (state.form == Form::Loop) {
    state.is_nullable = state.is_nullable || state.low == 0;
    state.shortest = capped_product(state.shortest, state.low);
    state.distance = capped_product(state.distance, state.low);
    state.longest = capped_product(state.longest, state.high);
  }
}

Language Languages::range(std::int64_t low, std::int64_t high) {
  return low <= high ? make(Form::Range, {}, low, high) : kNothing;
}

Language Languages::word(CodesView codes) {
  Language result = kEmptyWord;
  for (auto code = codes.rbegin(); code != codes.rend(); ++code) result = sequence(range(*code, *code), result);
  return result;
}

Language Languages::sequence(Language head, Language tail) {
  if (head == kNothing || tail == kNothing) return kNothing;
  if (head == kEmptyWord || tail == kEmptyWord) return head == kEmptyWord ? tail : head;
  return make(Form::Sequence, std::array{head, tail});
}

Language Languages::sequence(std::span<const Language> parts) {
  Language result = kEmptyWord;
  for (auto part = parts.rbegin(); part != parts.rend(); ++part) result = sequence(*part, result);
  return result;
}

Language Languages::combine(Form form, std::span<const Language> members) {
  const Language absorbing = form == Form::Union ? kEverything : kNothing;
  members_.clear();
  for (const Language member : members) {
    if (member == absorbing) return absorbing;
    const State& state = states_[member];
    if (state.form == form) {
      members_.insert(members_.end(), state.parts.begin(), state.parts.end());
    } else {
      members_.push_back(member);
    }
  }
  std::ranges::sort(members_);
  members_.erase(std::unique(members_.begin(), members_.end()), members_.end());
  if (members_.size() == 1) return members_[0];
  const auto meets_opposite = [&](Language member) {
    return states_[member].form == Form::Complement && std::ranges::binary_search(members_, states_[member].parts[0]);
  };
  return std::ranges::any_of(members_, meets_opposite) ? absorbing : make(form, members_);
}

Language Languages::complement(Language language) {
  const State& state = states_[language];
  if (language == kEverything) return kNothing;
  if (state.form == Form::Complement) return state.parts[0];
  if (state.form != Form::Union) return make(Form::Complement, {&language, 1});
  std::vector<Language> opposites;
  opposites.reserve(state.parts.size());
  for (const Language part : state.parts) opposites.push_back(complement(part));  // none is a union
  return intersect(opposites);
}

Language Languages::loop(Language body, std::int64_t least, std::int64_t most) {
  least = std::max<std::int64_t>(least, 0);
  if (least > most) return kNothing;
  if (most == 0) return kEmptyWord;
  if (least == 0 && most == kUnbounded && body == any_character()) return kEverything;
  return make(Form::Loop, {&body, 1}, least, most);
}

Language Languages::reverse(Language root) {
  std::map<Language, Language> images{{root, root}};
  for (auto next = images.rbegin(); next != images.rend(); ++next) {
    for (const Language part : states_[next->first].parts) images.emplace(part, part);
  }
  for (auto& [language, image] : images) {
    const State& state = states_[language];
    std::vector<Language> parts = state.parts;
    for (Language& part : parts) part = images.at(part);
    if (state.form == Form::Union || state.form == Form::Intersection) image = combine(state.form, parts);
    if (state.form == Form::Sequence) image = sequence(parts[1], parts[0]);
    if (state.form == Form::Complement) image = complement(parts[0]);
    if (state.form == Form::Loop) image = loop(parts[0], state.low, state.high);
  }
  return images.at(root);
}

/// The parts whose derivatives make up its own.
std::span<const Language> Languages::leading_parts(const State& state) const {
  const bool hides_tail = state.form == Form::Sequence && !states_[state.parts[0]].is_nullable;
  return std::span(state.parts).first(hides_tail ? 1 : state.parts.size());
}

const std::vector<Languages::Move>& Languages::moves(Language root) {
  if (!states_[root].moves.empty()) return states_[root].moves;
  std::vector<char32_t> starts;
  for (std::vector<Language> stack{root}; !stack.empty();) {
    State& state = states_[stack.back()];
    const std::size_t waiting = stack.size();
    for (const Language part : leading_parts(state)) {
      if (states_[part].moves.empty()) stack.push_back(part);
    }
    if (stack.size() > waiting) continue;
    stack.pop_back();
    if (!state.moves.empty()) continue;
    starts = {0, kLastCharacter + 1};
    if (state.form == Form::Range) starts.insert(starts.end(), {char32_t(state.low), char32_t(state.high + 1)});
    for (const Language part : leading_parts(state)) {
      for (const Move& move : states_[part].moves) starts.push_back(move.on.low);
    }
    std::ranges::sort(starts);
    starts.erase(std::unique(starts.begin(), starts.end()), starts.end());
    std::vector<Move> found;
    for (std::size_t i = 0; i + 1 < starts.size(); ++i) {
      const Language next = derive(state, starts[i]);
      if (found.empty() || found.back().to != next) found.push_back({{starts[i], 0}, next});
      found.back().on.high = starts[i + 1] - 1;
    }
    state.moves = std::move(found);
  }
  return states_[root].moves;
}

Language Languages::derivative(Language language, char32_t code) {
  return std::ranges::lower_bound(moves(language), code, {}, [](const Move& move) { return move.on.high; })->to;
}

Language Languages::derivative(Language language, CodesView codes) {
  watch_(codes.size() / 4);
  for (const char32_t code : codes) language = derivative(language, code);
  return language;
}

/// The moves of the leading parts are known.
Language Languages::derive(const State& state, char32_t code) {
  if (state.form == Form::EmptyWord) return kNothing;
  if (state.form == Form::Range) return state.low <= code && code <= state.high ? kEmptyWord : kNothing;
  std::vector<Language> next;
  if (state.form == Form::Union || state.form == Form::Intersection) {
    next.reserve(state.parts.size());
    for (const Language part : state.parts) {
      if (next.emplace_back(derivative(part, code)) == kNothing && state.form == Form::Intersection) return kNothing;
    }
    return combine(state.form, next);
  }
  const Language first = derivative(state.parts[0], code);
  if (state.form == Form::Complement) return complement(first);
  if (first != kNothing) {
    const Language tail = state.form == Form::Sequence ? state.parts[1]
                                                       : loop(state.parts[0], state.low - 1,
                                                              state.high == kUnbounded ? kUnbounded : state.high - 1);
    next = states_[first].form == Form::Union ? states_[first].parts : std::vector{first};
    for (Language& member : next) member = sequence(member, tail);
  }
  if (leading_parts(state).size() == 2) next.push_back(derivative(state.parts[1], code));
  return unite(next);
}

Language Languages::quotient(Language language, CodesView before, CodesView after) {
  language = derivative(language, before);
  return after.empty() ? language : reverse(derivative(reverse(language), Codes(after.rbegin(), after.rend())));
}

std::vector<Language> Languages::cases(Language language) {
  const auto can_split = [&](Language part) {
    const auto is_range = [&](Language member) { return states_[member].form == Form::Range; };
    return states_[part].form == Form::Union && !std::ranges::all_of(states_[part].parts, is_range);
  };
  const State& state = states_[language];
  if (can_split(language)) return state.parts;
  const auto split =
      state.form == Form::Intersection ? std::ranges::find_if(state.parts, can_split) : state.parts.end();
  if (split == state.parts.end()) return {};
  std::vector<Language> parts = state.parts;
  std::vector<Language> result = states_[*split].parts;
  for (Language& each : result) {
    parts[split - state.parts.begin()] = each;
    each = intersect(parts);
  }
  return result;
}

/// Best first, by the distance.
std::optional<Codes> Languages::witness(Language language, std::size_t most_states) {
  constexpr char32_t kNoCharacter = kLastCharacter + 1;
  struct Visit {
    Language state;
    std::uint32_t parent;
    char32_t code;
  };
  using Rank = std::pair<std::int64_t, std::uint32_t>;
  std::vector<Visit> visits;
  std::priority_queue<Rank, std::vector<Rank>, std::greater<>> open;
  std::unordered_set<Language> met;
  const auto reach = [&](Visit visit) {
    if (states_[visit.state].is_known_empty || !met.insert(visit.state).second) return;
    open.emplace(states_[visit.state].distance, static_cast<std::uint32_t>(visits.size()));
    visits.push_back(visit);
  };
  for (reach({language, 0, kNoCharacter}); !open.empty();) {
    const std::uint32_t at = open.top().second;
    const Language state = visits[at].state;
    open.pop();
    watch_(4);
    if (states_[state].is_nullable) {
      Codes word;
      for (std::uint32_t back = at; back != 0; back = visits[back].parent) {
        if (visits[back].code != kNoCharacter) word += visits[back].code;
      }
      return Codes(word.rbegin(), word.rend());
    }
    if (visits.size() > most_states) return std::nullopt;
    const std::vector<Language> split = cases(state);
    for (const Language each : split) reach({each, at, kNoCharacter});
    if (!split.empty()) continue;
    for (const Move& move : moves(state)) reach({move.to, at, move.on.plain_member()});
  }
  for (const Visit& visit : visits) states_[visit.state].is_known_empty = true;
  return std::nullopt;
}

bool Languages::is_empty(Language language, std::size_t most_states) {
  State& state = states_[language];
  if (!state.is_known_empty && state.searched < most_states)
    state.searched = witness(language, most_states) ? SIZE_MAX : most_states;
  return state.is_known_empty;
}

std::optional<Codes> Languages::tell_apart(Language a, Language b) {
  if (a == b) return std::nullopt;
  const std::optional<Codes> only_in_first = witness(difference(a, b));
  return only_in_first ? only_in_first : witness(difference(b, a));
}

}  // namespace probant::strings
