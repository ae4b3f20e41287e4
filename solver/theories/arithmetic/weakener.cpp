#include "solver/theories/arithmetic/weakener.hpp"

#include <algorithm>
#include <cmath>

namespace probant::arithmetic {

void Weakener::weaken(Premises& conflict, std::size_t first) {
  order_.clear();
  for (auto position = static_cast<std::uint32_t>(first); position < conflict.size(); ++position) {
    const auto& [bound, multiplier] = conflict[position];
    const BoundId looser = constraints_.replaced(bound);
    if (looser == kNoBound) continue;
    const double step = std::abs(constraints_.bound(looser).estimate - constraints_.bound(bound).estimate);
    order_.emplace_back(step * multiplier.to_double(), position);
  }
  if (order_.empty()) return;
  DeltaRational surplus;
  for (const auto& [bound, multiplier] : conflict) {
    surplus.add_product(is_upper(bound) ? -multiplier : multiplier, constraints_.value(bound));
  }
  // The cheapest steps first, so that as many as possible fit.
  std::sort(order_.begin(), order_.end());
  for (const auto& [cost, position] : order_) {
    auto& [bound, multiplier] = conflict[position];
    for (BoundId looser = constraints_.replaced(bound); looser != kNoBound; looser = constraints_.replaced(bound)) {
      DeltaRational rest = surplus;
      rest.add_product(is_upper(bound) ? -multiplier : multiplier,
                       constraints_.value(looser) - constraints_.value(bound));
      if (rest.sign() <= 0) break;
      surplus = std::move(rest);
      bound = looser;
    }
  }
}

}  // namespace probant::arithmetic
