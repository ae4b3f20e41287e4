// Against brute force. A problem is a table of worlds, each with the set of candidates that it makes true.
#include "solver/engine/mus.hpp"

#include <algorithm>
#include <bit>
#include <climits>

#include "solver/base/random.hpp"
#include "tests/support/catch.hpp"

namespace probant {

namespace {

constexpr std::uint32_t kCandidates = 10;
constexpr std::uint32_t kAll = (1U << kCandidates) - 1;

std::uint32_t mask_of(const Subset& subset) {
  std::uint32_t mask = 0;
  for (const std::uint32_t member : subset) mask |= 1U << member;
  return mask;
}

Subset subset_of(std::uint32_t mask) {
  Subset subset;
  for (; mask != 0; mask &= mask - 1) subset.push_back(static_cast<std::uint32_t>(std::countr_zero(mask)));
  return subset;
}

class Worlds {
 public:
  explicit Worlds(std::uint64_t seed) : random_(seed) {
    for (std::uint32_t count = random_.below(60); count > 0; --count) {
      const std::uint32_t world = random_.below(kAll) | random_.below(kAll);
      if (world != kAll) worlds_.push_back(world);
    }
  }

  [[nodiscard]] bool is_core(std::uint32_t mask) const { return find(mask) == worlds_.end(); }

  [[nodiscard]] std::size_t least_size() const {
    int least = INT_MAX;
    for (std::uint32_t mask = 0; mask <= kAll; ++mask) {
      if (std::popcount(mask) < least && is_core(mask)) least = std::popcount(mask);
    }
    return static_cast<std::size_t>(least);
  }

  /// Gives up after so many answers.
  SubsetOracle oracle(int answers = INT_MAX) {
    answers_left_ = answers;
    return [this](const Subset& subset) -> SubsetAnswer {
      if (answers_left_-- <= 0) return {sat::Result::Unknown, {}};
      const std::uint32_t mask = mask_of(subset);
      if (!is_core(mask)) return {sat::Result::Sat, subset_of(*find(mask))};
      const std::uint32_t fewer = mask & (random_.below(kAll) | random_.below(kAll));
      return {sat::Result::Unsat, subset_of(is_core(fewer) ? fewer : mask)};
    };
  }

 private:
  [[nodiscard]] std::vector<std::uint32_t>::const_iterator find(std::uint32_t mask) const {
    return std::ranges::find_if(worlds_, [&](std::uint32_t world) { return (mask & ~world) == 0; });
  }

  Random random_;
  std::vector<std::uint32_t> worlds_;
  int answers_left_ = 0;
};

}  // namespace

TEST_CASE("cores are minimal, or of least size, and still cores when the oracle gives up") {
  for (int seed = 0; seed < 300; ++seed) {
    INFO("seed " << seed);
    Worlds worlds(seed);
    Budget budget;
    budget.start({});
    const Subset minimal = find_mus(subset_of(kAll), worlds.oracle());
    REQUIRE(worlds.is_core(mask_of(minimal)));
    for (const std::uint32_t member : minimal) REQUIRE_FALSE(worlds.is_core(mask_of(minimal) ^ (1U << member)));

    const Subset smallest = find_smallest_mus(kCandidates, minimal, worlds.oracle(), budget);
    REQUIRE(worlds.is_core(mask_of(smallest)));
    REQUIRE(smallest.size() == worlds.least_size());

    REQUIRE(worlds.is_core(mask_of(find_mus(subset_of(kAll), worlds.oracle(seed % 8)))));
    REQUIRE(worlds.is_core(mask_of(find_smallest_mus(kCandidates, subset_of(kAll), worlds.oracle(seed % 40), budget))));
  }
}

}  // namespace probant
