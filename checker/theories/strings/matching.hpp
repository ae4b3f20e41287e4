// Searches within one string. For a given expression, each takes time in proportion to its strings.
#pragma once

#include "checker/theories/strings/languages.hpp"

namespace probant::check {

using Codes = std::u32string;

using Position = std::int64_t;  // or -1 for none

inline void require_length(std::size_t length) {
  require(length <= 1U << 24, "a string has more than 2^24 characters");
}

inline void append(Codes& whole, std::u32string_view part) {
  require_length(whole.size() + part.size());
  whole += part;
}

/// After Knuth, Morris and Pratt. The border of a string is its longest proper prefix that it also ends in.
inline Position index_of(const Codes& whole, const Codes& part, Position start) {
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
    require(failed.size() + path.size() <= 1U << 23, "a search fails in more than 2^23 states");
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

}  // namespace probant::check
