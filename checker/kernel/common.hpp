// What every part of the checker uses: handles, the way to refuse, and two small containers.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace probant::check {

using u32 = std::uint32_t;
using u64 = std::uint64_t;

/// Twice the index of a node in the term table (or of a DIMACS variable), plus one for a negated Boolean term.
using Term = u32;
using TermSpan = std::span<const Term>;
inline constexpr u32 kNone = ~u32{0};
inline constexpr Term kTrue = 0;
inline constexpr Term kFalse = 1;
constexpr Term negate(Term term) { return term ^ 1U; }
constexpr Term positive(Term term) { return term & ~1U; }
constexpr u32 sign_of(Term term) { return term & 1U; }
constexpr Term boolean(bool value) { return value ? kTrue : kFalse; }

/// A fault in the input or the certificate. Whoever catches it adds the place.
struct Refusal : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The input may be sound, but needs a folder that is left out. Unlike a fault, this is never skipped.
struct Absence : Refusal {
  using Refusal::Refusal;
};

/// A file cannot be read or written.
struct FileError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

[[noreturn, gnu::cold, gnu::noinline]] inline void refuse(std::string_view reason, std::string_view subject = {}) {
  throw Refusal(std::string(reason).append(subject.substr(0, 200)));
}

[[noreturn, gnu::cold, gnu::noinline]] inline void refuse_number(const char* reason, std::int64_t number) {
  refuse(reason, std::to_string(number));
}

[[noreturn, gnu::cold, gnu::noinline]] inline void refuse_absent(std::string_view folder) {
  throw Absence("this checker was built without " + std::string(folder));
}

inline void require(bool condition, const char* reason, std::string_view subject = {}) {
  if (!condition) refuse(reason, subject);
}

/// Runs `check`, and puts what `place` returns before the reason of a refusal.
template <class Place, class Check>
void locating(Place place, Check check) {
  try {
    check();
  } catch (const Refusal& refusal) {
    throw Refusal(place() + ": " + refusal.what());
  }
}

/// Takes the first of some words that have one space between them.
constexpr std::string_view take_word(std::string_view& words) {
  const std::string_view word = words.substr(0, words.find(' '));
  words.remove_prefix(word.size() < words.size() ? word.size() + 1 : word.size());
  return word;
}

constexpr u64 mix(u64 hash, u64 word) { return ((hash << 26 | hash >> 38) ^ word) * 0x9E3779B97F4A7C15ULL; }

/// Like `mix`, but words that count up get neighbouring slots of a `HashIndex`, and so share a line of the cache.
constexpr u64 mix_nearby(u64 hash, u64 word) { return mix(hash, word / 16) + (word % 16 << 32); }

/// Numbers distinct items 0, 1, 2, ... while its owner stores them. Linear probing. Items leave in the reverse order
/// of their arrival, so emptying a slot never breaks the probe sequence of an item that stays.
class HashIndex {
 public:
  [[nodiscard]] u32 size() const { return static_cast<u32>(keys_.size()); }

  /// The item with this hash that `matches`, or kNone.
  template <class Predicate>
  [[nodiscard]] u32 find(u64 hash, Predicate matches) const {
    const auto key = static_cast<u32>(hash >> 32);
    for (u32 at = key & mask(); slots_[at].item != kNone; at = (at + 1) & mask()) {
      if (slots_[at].key == key && matches(slots_[at].item)) return slots_[at].item;
    }
    return kNone;
  }

  u32 add(u64 hash) {
    require(size() < (1U << 30), "more than 2^30 names");
    if (2 * keys_.size() >= slots_.size()) {
      slots_.assign(2 * slots_.size(), {});
      for (u32 item = 0; item < size(); ++item) place(item);
    }
    keys_.push_back(static_cast<u32>(hash >> 32));
    place(size() - 1);
    return size() - 1;
  }

  void remove_last() {
    slot(size() - 1, size() - 1) = {};
    keys_.pop_back();
  }

 private:
  struct Slot {
    u32 key = 0;
    u32 item = kNone;
  };

  [[nodiscard]] u32 mask() const { return static_cast<u32>(slots_.size() - 1); }
  /// The first slot on the probe sequence of `item` that holds `content`.
  Slot& slot(u32 item, u32 content) {
    u32 at = keys_[item] & mask();
    while (slots_[at].item != content) at = (at + 1) & mask();
    return slots_[at];
  }
  void place(u32 item) { slot(item, kNone) = {keys_[item], item}; }

  std::vector<Slot> slots_ = std::vector<Slot>(256);
  std::vector<u32> keys_;
};

/// Maps terms, whatever their sign, to a word. Clearing takes time in proportion to the entries.
class TermMap {
 public:
  [[nodiscard]] u32 operator[](Term term) const { return term / 2 < values_.size() ? values_[term / 2] : kNone; }
  [[nodiscard]] bool has(Term term) const { return (*this)[term] != kNone; }
  /// For a map from terms to terms: the image of a negated term is the negated image.
  [[nodiscard]] Term image(Term term) const { return values_[term / 2] ^ sign_of(term); }
  [[nodiscard]] const std::vector<Term>& keys() const { return keys_; }

  void set(Term term, u32 value) {
    if (term / 2 >= values_.size()) values_.resize(term / 2 + 256, kNone);
    if (values_[term / 2] == kNone) keys_.push_back(positive(term));
    values_[term / 2] = value;
  }

  void clear() {
    for (const Term key : keys_) values_[key / 2] = kNone;
    keys_.clear();
  }

 private:
  std::vector<u32> values_;
  std::vector<Term> keys_;
};

}  // namespace probant::check
