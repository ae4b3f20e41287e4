// Searches of one language: for a word that fits some cells, and for the lengths that it has.
#pragma once

#include <optional>
#include <vector>

#include "solver/theories/strings/semantics_languages.hpp"

namespace probant::strings {

/// A position of a word. Those of one group hold one character.
struct Slot {
  std::uint32_t group;  // counted from 0
  char32_t liked;
};

/// Narrows the range of each group so that any choice from them gives a word of the language. If it fails, the ranges
/// are as before; it may then have missed a word only if some group has two slots.
bool fit_word(Languages& languages, Language language, std::span<const Slot> slots, std::vector<CodeRange>& ranges);

/// No word has a length from `low` on and below `high`. With a period, that is said of the residues of the lengths from
/// `start` on.
struct LengthGap {
  std::int64_t low;
  std::int64_t high;
  std::int64_t period = 0;
  std::int64_t start = 0;
};

/// The widest gap around the length, unless some word has it.
std::optional<LengthGap> find_length_gap(Languages& languages, Language language, std::int64_t length);

/// The widest range around `range` whose ends the language can tell from their neighbours.
CodeRange widen_to_boundaries(const Languages& languages, Language language, CodeRange range);

}  // namespace probant::strings
