// Regular languages, by derivatives: that of a language by a character holds what may follow that character.
//
// Equal expressions have one number. Unions and intersections are sets, so an expression has finitely many derivatives
// (Brzozowski, 1964). They are made when they are needed, for whole ranges of characters.
#pragma once

#include <deque>
#include <map>

#include "checker/kernel/common.hpp"

namespace probant::check {

inline constexpr u32 kLastCharacter = 0x2ffff;
inline constexpr std::int64_t kUnbounded = std::int64_t{1} << 62;

using Language = u32;

class Languages {
 public:
  enum class Shape : std::uint8_t { Union, Intersection, EmptyWord, Range, Sequence, Complement, Loop };
  static constexpr Language kNothing = 0;
  static constexpr Language kEverything = 1;
  static constexpr Language kEmptyWord = 2;

  Languages() {
    for (const Shape shape : {Shape::Union, Shape::Intersection, Shape::EmptyWord}) make({shape});
  }

  Language range(std::int64_t first, u32 last) {
    return first <= last ? make({Shape::Range, {}, first, last}) : kNothing;
  }
  Language sequence(Language head, Language tail);
  /// A union or an intersection.
  Language combine(Shape shape, const std::vector<Language>& members);
  Language complement(Language language);
  Language difference(Language a, Language b) { return combine(Shape::Intersection, {a, complement(b)}); }
  Language loop(Language body, std::int64_t least, std::int64_t most);

  [[nodiscard]] bool is_nullable(Language language) const { return states_[language].is_nullable; }
  Language derivative(Language language, u32 code) { return std::prev(moves(language).upper_bound(code))->second; }
  bool is_empty(Language language);

 private:
  struct Expression {
    Shape shape;
    std::vector<Language> parts{};
    std::int64_t low = 0;  // the bounds of a range or a loop
    std::int64_t high = 0;
    auto operator<=>(const Expression&) const = default;
  };
  /// From a character to the derivative by it, and by all up to the next entry.
  using Moves = std::map<u32, Language>;
  struct State {
    Expression expression;
    bool is_nullable;
    Moves moves{};
  };

  [[nodiscard]] const Expression& at(Language language) const { return states_[language].expression; }
  Language make(const Expression& expression);
  void grow(u64 words);
  std::vector<Language> cases(Language language);
  [[nodiscard]] std::span<const Language> leading_parts(Language language) const;
  const Moves& moves(Language root);
  Language derive(Language language, u32 code);

  std::map<Expression, Language> numbers_;
  std::deque<State> states_;
  u64 size_ = 0;
};

}  // namespace probant::check
