#include "solver/finite/layout.hpp"

#include <algorithm>
#include <utility>

namespace probant::finite {

bool Layout::fits(const Theory& theory, const Sizes& sizes) {
  constexpr double kMaxWords = 1 << 26;  // of arguments and of sets of values, over all cells
  const std::uint32_t largest = *std::ranges::max_element(sizes);
  const std::uint32_t set_words = largest / 64 + 1;
  double words = 0;
  for (const Function& function : theory.functions) {
    double cells = 1;
    for (const std::uint32_t sort : function.domain) cells *= sizes[sort];
    words += cells * static_cast<double>(set_words + function.domain.size());
  }
  return largest < kNoValue && words <= kMaxWords;
}

Layout::Layout(const Theory& theory, Sizes sizes, Watch watch)
    : theory_(theory), sizes_(std::move(sizes)), first_elements_{0}, first_cells_{0} {
  for (const std::uint32_t size : sizes_) first_elements_.push_back(first_elements_.back() + size);
  for (std::uint32_t function = 0; function < theory.functions.size(); ++function) {
    const std::vector<std::uint32_t>& domain = theory.functions[function].domain;
    std::vector<std::uint32_t>& strides = strides_.emplace_back(domain.size());
    std::uint32_t count = 1;
    for (std::size_t i = domain.size(); i-- > 0; count *= sizes_[domain[i]]) strides[i] = count;
    first_cells_.push_back(first_cells_.back() + count);
    for (std::uint32_t offset = 0; offset < count; ++offset) {
      watch.note();
      cells_.push_back({function, static_cast<std::uint32_t>(args_.size())});
      for (std::size_t i = 0; i < domain.size(); ++i) args_.push_back(offset / strides[i] % sizes_[domain[i]]);
    }
  }
  cells_.push_back({kAbsent, static_cast<std::uint32_t>(args_.size())});
}

}  // namespace probant::finite
