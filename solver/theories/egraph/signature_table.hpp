// Maps the signature of an application, its function and the roots of its two arguments, to the application.
//
// An entry is never removed when a class is merged: its key then names a node that is no root, so no look-up asks for
// it until the merge is undone, when it is right again. Entries leave only in the reverse order of their coming, and
// so linear probing needs no repair.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace probant {

class SignatureTable {
 public:
  static constexpr std::uint32_t kAbsent = UINT32_MAX;

  /// Returns the owner of the signature; if it has none, `owner` takes it and `kAbsent` is returned.
  std::uint32_t claim(std::uint32_t function, std::uint32_t left, std::uint32_t right, std::uint32_t owner) {
    const Entry wanted{function, left, right, owner};
    const std::uint32_t at = probe(wanted);
    if (slots_[at].owner != kAbsent) return slots_[at].owner;
    slots_[at] = wanted;
    used_.push_back(at);
    if (3 * used_.size() > slots_.size()) grow();
    return kAbsent;
  }

  [[nodiscard]] std::uint32_t find(std::uint32_t function, std::uint32_t left, std::uint32_t right) const {
    return slots_[probe({function, left, right, kAbsent})].owner;
  }

  [[nodiscard]] std::size_t size() const { return used_.size(); }

  void truncate(std::size_t size) {
    for (; used_.size() > size; used_.pop_back()) slots_[used_.back()].owner = kAbsent;
  }

 private:
  struct Entry {
    std::uint32_t function = 0;
    std::uint32_t left = 0;
    std::uint32_t right = 0;
    std::uint32_t owner = kAbsent;
  };

  [[nodiscard]] std::uint32_t probe(const Entry& key) const {
    const std::uint64_t bits = ((std::uint64_t{key.left} << 32) | key.right) + key.function * 0xd6e8feb86659fd93U;
    for (auto at = static_cast<std::uint32_t>((bits * 0x9e3779b97f4a7c15U) >> shift_);; at = (at + 1) & mask_) {
      const Entry& slot = slots_[at];
      if (slot.owner == kAbsent ||
          (slot.left == key.left && slot.right == key.right && slot.function == key.function)) {
        return at;
      }
    }
  }

  void grow() {
    std::vector<Entry> old(2 * slots_.size());
    old.swap(slots_);
    mask_ = 2 * mask_ + 1;
    --shift_;
    for (std::uint32_t& at : used_) {
      const Entry& entry = old[at];
      at = probe(entry);
      slots_[at] = entry;
    }
  }

  std::vector<Entry> slots_ = std::vector<Entry>(64);
  std::uint32_t mask_ = 63;
  std::uint32_t shift_ = 58;
  std::vector<std::uint32_t> used_;  // slots, in the order in which they were filled
};

}  // namespace probant
