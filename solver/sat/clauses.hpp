// Clauses, in one arena of 32-bit words, and their watches.
//
// A clause is known by its offset. Offsets grow with age and compaction keeps their order, so the clauses made since
// any moment are a suffix of the list. The first two literals are watched; a reason's implied literal comes first.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <new>
#include <span>
#include <utility>
#include <vector>

#include "proofs/steps.hpp"
#include "solver/sat/literal.hpp"

namespace probant::sat {

using ClauseRef = std::uint32_t;
inline constexpr ClauseRef kNoRef = UINT32_MAX;

/// The header of a clause. Its literals follow it in the arena.
struct Clause {
  static constexpr std::uint32_t kMaxLbd = 255;

  proof::ClauseId id;
  std::uint8_t lbd;
  bool redundant : 1;
  bool garbage : 1;
  bool locked : 1;         // a reason, while clauses are being reduced
  bool vivified : 1;       // tried since all clauses of its tier last were
  bool checked : 1;        // tried as a subsuming clause since it last changed
  std::uint8_t life : 2;   // reductions that it survives without being used
  std::uint16_t searched;  // where the last search for a watch ended (Gent)
  std::uint32_t size;

  [[nodiscard]] Lit* begin() { return reinterpret_cast<Lit*>(this + 1); }
  [[nodiscard]] Lit* end() { return begin() + size; }
  [[nodiscard]] const Lit* begin() const { return reinterpret_cast<const Lit*>(this + 1); }
  [[nodiscard]] const Lit* end() const { return begin() + size; }
  [[nodiscard]] Lit& operator[](std::uint32_t index) { return begin()[index]; }
  [[nodiscard]] Lit operator[](std::uint32_t index) const { return begin()[index]; }
  [[nodiscard]] std::span<const Lit> literals() const { return {begin(), size}; }
};

/// A vector of plain values in 16 bytes, which grows in place where the allocator can.
template <typename T>
class Stack {
 public:
  Stack() = default;
  Stack(Stack&& other) noexcept
      : data_(std::exchange(other.data_, nullptr)),
        size_(std::exchange(other.size_, 0)),
        capacity_(std::exchange(other.capacity_, 0)) {}
  Stack& operator=(Stack&& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
    return *this;
  }
  ~Stack() { std::free(data_); }

  [[nodiscard]] T* begin() const { return data_; }
  [[nodiscard]] T* end() const { return data_ + size_; }
  [[nodiscard]] T& operator[](std::uint32_t index) const { return data_[index]; }
  [[nodiscard]] std::uint32_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }

  void push_back(T item) {
    if (size_ == capacity_) [[unlikely]] {
      grow(1);
    }
    data_[size_++] = item;
  }
  /// Appends `count` items with no value yet.
  T* extend(std::size_t count) {
    if (size_ + count > capacity_) grow(count);
    return data_ + std::exchange(size_, size_ + static_cast<std::uint32_t>(count));
  }
  void cut_at(const T* end) { size_ = static_cast<std::uint32_t>(end - data_); }
  void clear() { size_ = 0; }
  template <typename Predicate>
  void erase_if(Predicate predicate) {
    cut_at(std::remove_if(begin(), end(), predicate));
  }

 private:
  static constexpr std::size_t kMaxSize = INT32_MAX;  // a watch has 31 bits for an offset

  [[gnu::noinline]] void grow(std::size_t count) {
    const std::size_t wanted = std::max({size_ + count, 2 * std::size_t{capacity_} + 1, std::size_t{3}});
    const std::size_t capacity = std::min(wanted, kMaxSize);
    void* data = size_ + count <= capacity ? std::realloc(data_, capacity * sizeof(T)) : nullptr;
    if (data == nullptr) throw std::bad_alloc();
    data_ = static_cast<T*>(data);
    capacity_ = static_cast<std::uint32_t>(capacity);
  }

  T* data_ = nullptr;
  std::uint32_t size_ = 0;
  std::uint32_t capacity_ = 0;
};

/// If `blocker` is true the clause need not be visited. For a binary clause it is the other literal.
struct Watch {
  Watch(Lit other, ClauseRef clause, bool is_binary) : blocker(other), bits(2 * clause + (is_binary ? 1 : 0)) {}
  [[nodiscard]] bool binary() const { return (bits & 1U) != 0; }
  [[nodiscard]] ClauseRef ref() const { return bits >> 1; }

  Lit blocker;
  std::uint32_t bits;
};
using Watches = Stack<Watch>;

class ClauseArena {
 public:
  /// References to clauses do not outlive this call; offsets do.
  ClauseRef add(std::span<const Lit> literals, proof::ClauseId id, bool redundant, std::uint32_t lbd);
  [[nodiscard]] Clause& operator[](ClauseRef ref) const { return *reinterpret_cast<Clause*>(words_.begin() + ref); }
  /// Oldest first, garbage included.
  [[nodiscard]] const std::vector<ClauseRef>& all() const { return list_; }
  [[nodiscard]] std::size_t irredundant() const { return irredundant_; }
  [[nodiscard]] std::size_t words() const { return words_.size(); }
  [[nodiscard]] std::size_t wasted_words() const { return wasted_; }

  void mark_garbage(Clause& clause);
  void make_irredundant(Clause& clause);
  /// `literals` are at least two, and no more than before.
  void rewrite(Clause& clause, std::span<const Lit> literals);

  void open_scope() { scopes_.push_back(list_.size()); }
  /// Returns the clauses made since the scope opened.
  std::span<const ClauseRef> close_scope();

  /// Compaction has two halves. Between them `moved` tells where a clause will be, or `kNoRef` for garbage.
  void plan_compaction();
  [[nodiscard]] ClauseRef moved(ClauseRef ref) const { return ref < first_moved_ ? ref : (*this)[ref].id; }
  void compact();

 private:
  static constexpr std::uint32_t kHeaderWords = sizeof(Clause) / sizeof(std::uint32_t);

  Stack<std::uint32_t> words_;
  std::vector<ClauseRef> list_;
  std::vector<std::size_t> scopes_;  // places in `list_`
  std::size_t irredundant_ = 0;
  std::size_t wasted_ = 0;
  ClauseRef first_moved_ = 0;
  std::vector<proof::ClauseId> moved_ids_;  // while the `id` fields hold the new offsets
};

}  // namespace probant::sat
