// All sizes of the sorts between two bounds, by increasing total.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include "solver/finite/theory.hpp"

namespace probant::finite {

class SizeSequence {
 public:
  SizeSequence(Sizes least, Sizes most) : least_(std::move(least)), most_(std::move(most)), sizes_(least_) {}

  [[nodiscard]] const Sizes& sizes() const { return sizes_; }

  /// Returns false if those were the last. Among equal totals, the sizes come in lexicographic order.
  bool advance() {
    std::uint64_t spare = 0;
    for (std::size_t sort = sizes_.size(); sort-- > 0; spare += sizes_[sort] - least_[sort]) {
      if (spare == 0 || sizes_[sort] == most_[sort]) continue;
      ++sizes_[sort];
      return spread(sort + 1, spare - 1);
    }
    return spread(0, spare + 1);
  }

 private:
  /// Gives so many elements beyond the least to the sorts from `first` on, as far back as they fit.
  bool spread(std::size_t first, std::uint64_t spare) {
    for (std::size_t sort = sizes_.size(); sort-- > first; spare -= sizes_[sort] - least_[sort]) {
      sizes_[sort] = std::min<std::uint64_t>(most_[sort], least_[sort] + spare);
    }
    return spare == 0;
  }

  Sizes least_;
  Sizes most_;
  Sizes sizes_;
};

}  // namespace probant::finite
