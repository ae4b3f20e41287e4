// Stores short arrays that never move, and frees them in the reverse order of their making.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

namespace probant {

template <typename T>
class StackArena {
 public:
  struct Mark {
    std::size_t blocks = 0;
    std::size_t used = 0;  // in the last block
  };

  std::span<const T> store(std::span<const T> items) {
    if (blocks_.empty() || blocks_.back().size() + items.size() > blocks_.back().capacity()) {
      const std::size_t usual = kFirstBlock << std::min(blocks_.size(), kDoublings);
      blocks_.emplace_back().reserve(std::max(usual, items.size()));
    }
    std::vector<T>& block = blocks_.back();
    for (const T& item : items) block.push_back(item);
    return std::span<const T>(block).last(items.size());
  }

  [[nodiscard]] Mark mark() const { return {blocks_.size(), blocks_.empty() ? 0 : blocks_.back().size()}; }

  void truncate(Mark mark) {
    blocks_.resize(mark.blocks);
    if (mark.blocks != 0) blocks_.back().resize(mark.used);
  }

 private:
  static constexpr std::size_t kFirstBlock = 256;
  static constexpr std::size_t kDoublings = 10;

  std::vector<std::vector<T>> blocks_;
};

}  // namespace probant
