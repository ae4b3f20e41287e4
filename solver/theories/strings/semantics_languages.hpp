// Regular languages with intersection and complement, by symbolic derivatives.
//
// Equal expressions have one number, and unions and intersections are sets, so an expression has finitely many
// derivatives (Brzozowski, 1964). A state's moves are made when it is first visited, for whole ranges of characters, so
// a loop or a complement costs only the states that a search reaches. A search also splits unions, which makes it visit
// the states of a product of automata, and not sets of them (Antimirov, 1996).
//
// Invariant: the parts of an expression have lower numbers than it.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "solver/base/id_table.hpp"
#include "solver/base/watch.hpp"

namespace probant::strings {

using Codes = std::u32string;
using CodesView = std::u32string_view;
using Language = std::uint32_t;

inline constexpr char32_t kLastCharacter = 0x2ffff;
inline constexpr std::int64_t kUnbounded = std::int64_t{1} << 62;

inline constexpr Language kNothing = 0;
inline constexpr Language kEverything = 1;
inline constexpr Language kEmptyWord = 2;

struct CodeRange {
  char32_t low = 0;
  char32_t high = kLastCharacter;

  [[nodiscard]] bool is_empty() const { return low > high; }
  [[nodiscard]] bool contains(char32_t code) const { return low <= code && code <= high; }
  [[nodiscard]] CodeRange meet(CodeRange other) const { return {std::max(low, other.low), std::min(high, other.high)}; }
  /// One that reads well: a letter, else a digit, else something printable. `variant` chooses among them.
  [[nodiscard]] char32_t plain_member(std::uint32_t variant = 0) const;
  bool operator==(const CodeRange&) const = default;
};

class Languages {
 public:
  enum class Form : std::uint8_t { Union, Intersection, EmptyWord, Range, Sequence, Complement, Loop };
  struct Move {
    CodeRange on;
    Language to;
  };
  struct State {
    Form form;
    std::vector<Language> parts;
    std::int64_t low;  // the bounds of a range or a loop
    std::int64_t high;
    bool is_nullable = false;
    // No word is shorter or longer. The distance guesses how much is left to read, and guides the searches.
    std::int64_t shortest = 0;
    std::int64_t longest = kUnbounded;
    std::int64_t distance = 0;
    std::vector<Move> moves{};  // they cover the alphabet in order, once they are made
    bool is_known_empty = false;
    std::size_t searched = 0;  // a search of so many states does not show it empty
  };

  explicit Languages(WorkWatch watch);

  Language range(std::int64_t low, std::int64_t high);
  Language any_character() { return range(0, kLastCharacter); }
  Language word(CodesView codes);
  Language sequence(Language head, Language tail);
  Language sequence(std::span<const Language> parts);
  Language unite(std::span<const Language> members) { return combine(Form::Union, members); }
  Language intersect(std::span<const Language> members) { return combine(Form::Intersection, members); }
  Language intersect(Language a, Language b) { return intersect(std::array{a, b}); }
  Language complement(Language language);
  Language difference(Language a, Language b) { return intersect(a, complement(b)); }
  Language loop(Language body, std::int64_t least, std::int64_t most);
  Language reverse(Language root);

  const State& operator[](Language language) const { return states_[language]; }
  [[nodiscard]] std::size_t size() const { return states_.size(); }
  const std::vector<Move>& moves(Language root);
  Language derivative(Language language, char32_t code);
  Language derivative(Language language, CodesView codes);
  bool accepts(Language language, CodesView codes) { return states_[derivative(language, codes)].is_nullable; }
  /// The words that are in the language if they stand between these two.
  Language quotient(Language language, CodesView before, CodesView after);
  /// Languages whose union it is, or none if it has no union to be split. A class of characters stays whole.
  std::vector<Language> cases(Language language);

  /// Some short word, unless there is none, or none within so many states.
  std::optional<Codes> witness(Language language, std::size_t most_states = SIZE_MAX);
  /// Whether so many states show that.
  bool is_empty(Language language, std::size_t most_states = SIZE_MAX);
  /// A word that is in just one of them.
  std::optional<Codes> tell_apart(Language a, Language b);
  void note_work(std::size_t amount) const { watch_(amount); }

 private:
  Language make(Form form, std::span<const Language> parts, std::int64_t low = 0, std::int64_t high = 0);
  void measure(State& state) const;
  Language combine(Form form, std::span<const Language> members);
  [[nodiscard]] std::span<const Language> leading_parts(const State& state) const;
  Language derive(const State& state, char32_t code);

  WorkWatch watch_;
  std::deque<State> states_;
  IdTable index_;
  std::vector<Language> members_;  // scratch
};

}  // namespace probant::strings
