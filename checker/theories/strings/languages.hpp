// Regular languages, by derivatives: that of a language by a character holds what may follow that character.
//
// Equal expressions have one number. Unions and intersections are sets, so an expression has finitely many derivatives
// (Brzozowski, 1964). They are made when they are needed, for whole ranges of characters.
#pragma once

#include <deque>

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

  Language sequence(Language head, Language tail) {
    if (head == kNothing || tail == kEmptyWord) return head;
    if (tail == kNothing || head == kEmptyWord) return tail;
    return make({Shape::Sequence, {head, tail}});
  }

  /// A union or an intersection.
  Language combine(Shape shape, const std::vector<Language>& members) {
    const Language absorbing = shape == Shape::Union ? kEverything : kNothing;
    std::set<Language> parts;
    for (const Language member : members) {
      if (at(member).shape == shape) parts.insert(at(member).parts.begin(), at(member).parts.end());
      if (at(member).shape != shape) parts.insert(member);
    }
    for (const Language part : parts) {
      const bool meets_opposite = at(part).shape == Shape::Complement && parts.contains(at(part).parts[0]);
      if (part == absorbing || meets_opposite) return absorbing;
    }
    return parts.size() == 1 ? *parts.begin() : make({shape, {parts.begin(), parts.end()}});
  }

  /// No member of a union is a union, so this recurses once.
  Language complement(Language language) {
    if (language == kEverything) return kNothing;
    if (at(language).shape == Shape::Complement) return at(language).parts[0];
    if (at(language).shape != Shape::Union) return make({Shape::Complement, {language}});
    std::vector<Language> parts = at(language).parts;
    for (Language& part : parts) part = complement(part);
    return combine(Shape::Intersection, parts);
  }

  Language difference(Language a, Language b) { return combine(Shape::Intersection, {a, complement(b)}); }

  Language loop(Language body, std::int64_t least, std::int64_t most) {
    least = std::max<std::int64_t>(least, 0);
    if (least > most) return kNothing;
    if (most == 0) return kEmptyWord;
    if (least == 0 && most == kUnbounded && body == range(0, kLastCharacter)) return kEverything;
    return make({Shape::Loop, {body}, least, most});
  }

  [[nodiscard]] bool is_nullable(Language language) const { return states_[language].is_nullable; }
  Language derivative(Language language, u32 code) { return std::prev(moves(language).upper_bound(code))->second; }

  bool are_equal(Language a, Language b) {
    return a == b || (is_empty(difference(a, b)) && is_empty(difference(b, a)));
  }

  /// Splitting unions visits the states of a product of automata, not sets of them (Antimirov, 1996).
  bool is_empty(Language language) {
    std::set<Language> met{language};
    for (std::vector<Language> stack{language}; !stack.empty();) {
      const Language state = stack.back();
      stack.pop_back();
      if (is_nullable(state)) return false;
      std::vector<Language> successors = cases(state);
      if (successors.empty()) {
        for (const auto& [start, next] : moves(state)) successors.push_back(next);
      }
      for (const Language next : successors) {
        if (met.insert(next).second) stack.push_back(next);
      }
    }
    return true;
  }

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

  Language make(const Expression& expression) {
    const auto [entry, is_new] = numbers_.try_emplace(expression, static_cast<Language>(states_.size()));
    if (!is_new) return entry->second;
    grow(64 + 2 * expression.parts.size());
    const auto nullable = [&](Language part) { return is_nullable(part); };
    bool has_empty_word = std::ranges::all_of(expression.parts, nullable);
    if (expression.shape == Shape::Union) has_empty_word = std::ranges::any_of(expression.parts, nullable);
    if (expression.shape == Shape::Range) has_empty_word = false;
    if (expression.shape == Shape::Complement) has_empty_word = !has_empty_word;
    if (expression.shape == Shape::Loop && expression.low == 0) has_empty_word = true;
    states_.push_back({expression, has_empty_word});
    return entry->second;
  }

  void grow(u64 words) {
    size_ += words;
    require(size_ <= u64{1} << 28, "the derivatives of regular expressions take more than 2^28 words");
  }

  /// Languages whose union it is, or none if it has no union to be split. A class of characters stays whole.
  std::vector<Language> cases(Language language) {
    const auto is_no_range = [&](Language part) { return at(part).shape != Shape::Range; };
    std::vector<Language> parts =
        at(language).shape == Shape::Intersection ? at(language).parts : std::vector{language};
    for (Language& part : parts) {
      if (at(part).shape != Shape::Union || std::ranges::none_of(at(part).parts, is_no_range)) continue;
      std::vector<Language> result = at(part).parts;
      for (Language& each : result) {
        part = each;
        each = combine(Shape::Intersection, parts);
      }
      return result;
    }
    return {};
  }

  /// The parts whose derivatives make up its own.
  [[nodiscard]] std::span<const Language> leading_parts(Language language) const {
    const std::span<const Language> parts = at(language).parts;
    return at(language).shape == Shape::Sequence && !is_nullable(parts[0]) ? parts.first(1) : parts;
  }

  const Moves& moves(Language root) {
    for (std::vector<Language> stack; states_[root].moves.empty();) {
      const Language language = stack.empty() ? stack.emplace_back(root) : stack.back();
      std::set<u32> starts{0};
      for (const Language part : leading_parts(language)) {
        if (states_[part].moves.empty()) stack.push_back(part);
        for (const auto& [start, next] : states_[part].moves) starts.insert(start);
      }
      if (stack.back() != language) continue;
      stack.pop_back();
      if (at(language).shape == Shape::Range) starts.insert({u32(at(language).low), u32(at(language).high) + 1});
      starts.erase(kLastCharacter + 1);
      grow(starts.size() * (12 + at(language).parts.size() / 8));  // each start visits all parts
      Moves found;
      for (const u32 start : starts) {
        const Language next = derive(language, start);
        if (found.empty() || found.rbegin()->second != next) found[start] = next;
      }
      states_[language].moves = std::move(found);
    }
    return states_[root].moves;
  }

  /// The moves of the leading parts are known.
  Language derive(Language language, u32 code) {
    const auto& [shape, parts, low, high] = at(language);
    std::vector<Language> next;
    for (const Language part : leading_parts(language)) next.push_back(derivative(part, code));
    if (shape == Shape::Union || shape == Shape::Intersection) return combine(shape, next);
    if (shape == Shape::EmptyWord) return kNothing;
    if (shape == Shape::Range) return low <= code && code <= high ? kEmptyWord : kNothing;
    if (shape == Shape::Complement) return complement(next[0]);
    const Language tail =
        shape == Shape::Loop ? loop(parts[0], low - 1, high == kUnbounded ? high : high - 1) : parts[1];
    std::vector<Language> members = at(next[0]).shape == Shape::Union ? at(next[0]).parts : std::vector{next[0]};
    for (Language& member : members) member = sequence(member, tail);
    members.insert(members.end(), next.begin() + 1, next.end());
    return combine(Shape::Union, members);
  }

  std::map<Expression, Language> numbers_;
  std::deque<State> states_;
  u64 size_ = 0;
};

}  // namespace probant::check
