#include "solver/theories/quantifiers/tuples.hpp"

#include <algorithm>
#include <vector>

namespace probant::quantifiers {

namespace {

/// Counts through the tuples below some bounds, the first digit fastest, with conflict-directed backjumping (Prosser).
class Odometer {
 public:
  /// The digit at `fixed` is always `value`.
  Odometer(std::vector<std::size_t> bounds, std::size_t fixed, std::size_t value)
      : bounds_(std::move(bounds)), digits_(bounds_.size()), reasons_(bounds_.size()), fixed_(fixed) {
    digits_[fixed] = value;
  }

  [[nodiscard]] std::size_t operator[](std::size_t place) const { return digits_[place]; }

  /// Returns false after the last.
  bool advance(VariableSet reason) {
    for (std::size_t place = 0; place < digits_.size(); ++place) {
      if (place == fixed_) continue;
      if ((reason & only_variable(place)) != 0) {
        reason = reasons_[place] |= reason;
        if (++digits_[place] < bounds_[place]) return true;
      }
      digits_[place] = reasons_[place] = 0;
    }
    return false;
  }

 private:
  std::vector<std::size_t> bounds_;
  std::vector<std::size_t> digits_;
  std::vector<VariableSet> reasons_;  // for all that a digit has been since a later one moved
  std::size_t fixed_;
};

}  // namespace

bool visit_tuples(std::span<const Terms> ranges, const TupleVisitor& visit) {
  std::size_t longest = 0;
  for (const Terms range : ranges) longest = std::max(longest, range.size());
  std::vector<std::size_t> bounds(ranges.size());
  std::vector<Term> tuple(ranges.size());
  // Each tuple whose greatest digit is `stage`, by the first place that has it.
  for (std::size_t stage = 0; stage < longest; ++stage) {
    for (std::size_t place = 0; place < (stage == 0 ? 1 : bounds.size()); ++place) {
      if (stage >= ranges[place].size()) continue;
      for (std::size_t at = 0; at < bounds.size(); ++at)
        bounds[at] = std::min(ranges[at].size(), at < place ? stage : stage + 1);
      Odometer digits(bounds, place, stage);
      for (bool more = true; more;) {
        for (std::size_t at = 0; at < bounds.size(); ++at) tuple[at] = ranges[at][digits[at]];
        const std::optional<VariableSet> reason = visit(tuple);
        if (!reason) return true;
        more = digits.advance(*reason);
      }
    }
  }
  return false;
}

}  // namespace probant::quantifiers
