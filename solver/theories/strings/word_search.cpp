#include "solver/theories/strings/word_search.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <unordered_set>

namespace probant::strings {

namespace {

constexpr std::size_t kStatesForPeriod = 20000;  // spent on looking for one, once the gap is known

/// Depth first. A pair of position and state is entered once.
class WordFitter {
 public:
  WordFitter(Languages& languages, std::span<const Slot> slots, std::vector<CodeRange>& ranges)
      : languages_(languages), slots_(slots), ranges_(ranges) {}

  bool run(Language language) {
    for (offer({0, language, 0, {}}); !open_.empty();) {
      const Option option = open_.back();
      open_.pop_back();
      if (!entered_.insert(std::uint64_t{option.read} << 32 | option.state).second) continue;
      undo_to(option.undo_size);
      if (undo_.size() < option.read) {
        CodeRange& range = ranges_[slots_[undo_.size()].group];
        undo_.push_back(std::exchange(range, option.range));
      }
      if (option.read == slots_.size() || option.state == kEverything) return true;
      expand(option);
    }
    undo_to(0);
    return false;
  }

 private:
  struct Option {
    std::uint32_t read;
    Language state;
    std::uint32_t undo_size;  // one less than `read` if it reads a character
    CodeRange range;          // of that
  };

  void undo_to(std::size_t size) {
    for (; undo_.size() > size; undo_.pop_back()) ranges_[slots_[undo_.size() - 1].group] = undo_.back();
  }

  void offer(const Option& option) {
    const Languages::State& state = languages_[option.state];
    const std::int64_t left = std::ssize(slots_) - option.read;
    if (!state.is_known_empty && state.shortest <= left && left <= state.longest && (left > 0 || state.is_nullable))
      open_.push_back(option);
  }

  void expand(const Option& from) {
    const auto first = std::ssize(open_);
    const Slot slot = slots_[from.read];
    const std::vector<Language> cases = languages_.cases(from.state);
    for (const Language each : cases) offer({from.read, each, from.read, {}});
    if (cases.empty()) {
      for (const Languages::Move& move : languages_.moves(from.state)) {
        const CodeRange range = move.on.meet(ranges_[slot.group]);
        if (!range.is_empty()) offer({from.read + 1, move.to, from.read, range});
      }
    }
    languages_.note_work(2 + open_.size() - first);
    const auto merit = [&](const Option& option) {
      const bool is_plain = !option.range.meet({'0', 'z'}).is_empty();
      return std::tuple(-languages_[option.state].distance, option.range.contains(slot.liked), is_plain);
    };
    std::stable_sort(open_.begin() + first, open_.end(),
                     [&](const Option& a, const Option& b) { return merit(a) < merit(b); });
  }

  Languages& languages_;
  std::span<const Slot> slots_;
  std::vector<CodeRange>& ranges_;
  std::vector<Option> open_;
  std::vector<CodeRange> undo_;  // by position
  std::unordered_set<std::uint64_t> entered_;
};

/// The states after one more character, with their unions split.
std::vector<Language> next_layer(Languages& languages, const std::vector<Language>& layer) {
  std::vector<Language> open;
  for (const Language state : layer) {
    for (const Languages::Move& move : languages.moves(state)) open.push_back(move.to);
  }
  std::vector<Language> next;
  for (std::unordered_set<Language> met; !open.empty();) {
    const Language state = open.back();
    open.pop_back();
    languages.note_work(1);
    if (languages[state].is_known_empty || !met.insert(state).second) continue;
    const std::vector<Language> cases = languages.cases(state);
    open.insert(open.end(), cases.begin(), cases.end());
    if (cases.empty()) next.push_back(state);
  }
  std::ranges::sort(next);
  return next;
}

/// Which lengths have a word: `accepts` lists the first, and with a period those from `start` on repeat.
struct LengthSet {
  std::vector<bool> accepts;
  std::int64_t start = 0;
  std::int64_t period = 0;

  [[nodiscard]] bool has(std::int64_t length) const {
    return accepts[length < std::ssize(accepts) ? length : start + (length - start) % period];
  }
  [[nodiscard]] bool has_residue(std::int64_t residue) const { return has(start * period + residue); }
};

/// At least as far as the first word that is no shorter than `length`.
LengthSet lengths_of(Languages& languages, Language language, std::int64_t length) {
  LengthSet set;
  std::map<std::vector<Language>, std::int64_t> layers;
  std::size_t spent = 0;
  for (std::vector<Language> layer{language}; spent < kStatesForPeriod; layer = next_layer(languages, layer)) {
    const auto [known, is_new] = layers.emplace(layer, set.accepts.size());
    if (!is_new) {
      set.start = known->second;
      set.period = std::ssize(set.accepts) - set.start;
      break;
    }
    set.accepts.push_back(std::ranges::any_of(layer, [&](Language state) { return languages[state].is_nullable; }));
    if (spent > 0 || (set.accepts.back() && std::ssize(set.accepts) > length)) spent += 16 + layer.size();
  }
  return set;
}

}  // namespace

bool fit_word(Languages& languages, Language language, std::span<const Slot> slots, std::vector<CodeRange>& ranges) {
  return WordFitter(languages, slots, ranges).run(language);
}

std::optional<LengthGap> find_length_gap(Languages& languages, Language language, std::int64_t length) {
  if (length < languages[language].shortest) return LengthGap{0, languages[language].shortest};
  if (length > languages[language].longest) return LengthGap{languages[language].longest + 1, kUnbounded};
  const LengthSet set = lengths_of(languages, language, length);
  if (set.has(length)) return std::nullopt;
  const auto last_word = std::find(set.accepts.rbegin(), set.accepts.rend(), true);
  const std::int64_t end = set.accepts.rend() - last_word;
  const bool is_finite = set.period > 0 && end <= set.start;
  if (is_finite && length >= end) return LengthGap{end, kUnbounded};
  if (set.period > 0 && length >= set.start) {
    LengthGap gap{length % set.period, length % set.period + 1, set.period, set.start};
    while (gap.low > 0 && !set.has_residue(gap.low - 1)) --gap.low;
    while (gap.high < set.period && !set.has_residue(gap.high)) ++gap.high;
    return gap;
  }
  LengthGap gap{length, length + 1};
  while (gap.low > 0 && !set.has(gap.low - 1)) --gap.low;
  while (!set.has(gap.high)) ++gap.high;
  return gap;
}

CodeRange widen_to_boundaries(const Languages& languages, Language language, CodeRange range) {
  CodeRange wide;
  std::set<Language> parts{language};
  for (auto next = parts.rbegin(); next != parts.rend(); ++next) {
    const Languages::State& state = languages[*next];
    parts.insert(state.parts.begin(), state.parts.end());
    if (state.form != Languages::Form::Range) continue;
    for (const std::int64_t start : {state.low, state.high + 1}) {
      if (start <= range.low) wide.low = std::max(wide.low, static_cast<char32_t>(start));
      if (start > range.high) wide.high = std::min(wide.high, static_cast<char32_t>(start - 1));
    }
  }
  languages.note_work(parts.size());
  return wide;
}

}  // namespace probant::strings
