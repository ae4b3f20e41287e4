// Linear comparisons of a few variables with small coefficients, over the reals or the integers.
#include <algorithm>
#include <map>

#include "solver/tools/generate/vocabulary.hpp"

namespace probant::tools::generate {

namespace {

class Inequalities final : public Vocabulary {
 public:
  Inequalities(std::uint32_t variables, bool integers, Random& random)
      : integers_(integers), denominator_(integers ? 1 : 4) {
    for (std::uint32_t i = 0; i < variables; ++i) point_.push_back(around_zero(kMaxValue * denominator_, random));
  }

  Literal draw_atom(Random& random) override {
    const Sum sum = draw_sum(random);
    const int bound = around_zero(kMaxBound, random);
    if (random.below(kAtomsPerEquation) == 0) return add(compare("=", sum, bound), excess(sum, bound) == 0);
    return random.coin() ? at_most(sum, bound, random) : below(sum, bound, random);
  }

  /// Two bounds, and one that their weighted sum just misses. Over the integers the first may need rounding: kp is
  /// at most kb + k - 1 only if p is at most b.
  Literals draw_conflict(Random& random) override {
    Literals conflict;
    Sum total;
    int total_bound = 0;
    while (conflict.size() < 2) {
      const Sum sum = draw_sum(random);
      const int bound = around_zero(kMaxBound, random);
      const int multiplier = 1 + static_cast<int>(random.below(3));
      const int factor = integers_ && conflict.empty() ? 1 + static_cast<int>(random.below(3)) : 1;
      const Sum extended = plus(total, multiplier, sum);
      if (extended.empty()) continue;
      conflict.push_back(at_most(plus({}, factor, sum), factor * bound + factor - 1, random));
      total = extended;
      total_bound += multiplier * bound;
    }
    conflict.push_back(below(plus({}, -1, total), -total_bound, random));
    return conflict;
  }

  [[nodiscard]] std::string declarations() const override {
    std::string text;
    for (std::uint32_t i = 0; i < point_.size(); ++i) {
      text += "(declare-fun " + name(i) + (integers_ ? " () Int)\n" : " () Real)\n");
    }
    return text;
  }

 private:
  static constexpr int kMaxCoefficient = 7;
  static constexpr int kMaxBound = 20;
  static constexpr int kMaxValue = 5;
  static constexpr std::uint32_t kAtomsPerEquation = 10;

  using Sum = std::map<std::uint32_t, int>;  // the coefficient of each variable, never 0

  static int around_zero(int greatest, Random& random) {
    return static_cast<int>(random.below(2 * greatest + 1)) - greatest;
  }
  static std::string name(std::uint32_t variable) { return "x" + std::to_string(variable + 1); }

  static Sum plus(Sum total, int multiplier, const Sum& sum) {
    for (const auto& [variable, coefficient] : sum) total[variable] += multiplier * coefficient;
    std::erase_if(total, [](const auto& entry) { return entry.second == 0; });
    return total;
  }

  Sum draw_sum(Random& random) const {
    Sum sum;
    const std::uint32_t length = random.coin() ? 2 : 3;
    for (const std::uint32_t variable : draw_different(length, point_.size(), random)) {
      const int magnitude = 1 + static_cast<int>(random.below(kMaxCoefficient));
      sum[variable] = random.coin() ? magnitude : -magnitude;
    }
    return sum;
  }

  /// Has the sign of `sum - bound` at the hidden point.
  [[nodiscard]] int excess(const Sum& sum, int bound) const {
    int result = -bound * denominator_;
    for (const auto& [variable, coefficient] : sum) result += coefficient * point_[variable];
    return result;
  }

  Literal at_most(const Sum& sum, int bound, Random& random) {
    return add(random.coin() ? compare("<=", sum, bound) : compare(">=", plus({}, -1, sum), -bound),
               excess(sum, bound) <= 0);
  }
  Literal below(const Sum& sum, int bound, Random& random) {
    return add(random.coin() ? compare("<", sum, bound) : compare(">", plus({}, -1, sum), -bound),
               excess(sum, bound) < 0);
  }

  [[nodiscard]] std::string number(int value) const {
    const std::string digits = std::to_string(std::max(value, -value)) + (integers_ ? "" : ".0");
    return value < 0 ? "(- " + digits + ")" : digits;
  }

  [[nodiscard]] std::string compare(const std::string& relation, const Sum& sum, int bound) const {
    std::string terms;
    for (const auto& [variable, coefficient] : sum) {
      terms += coefficient == 1 ? " " + name(variable) : " (* " + number(coefficient) + " " + name(variable) + ")";
    }
    return "(" + relation + (sum.size() == 1 ? terms : " (+" + terms + ")") + " " + number(bound) + ")";
  }

  bool integers_;
  int denominator_;
  std::vector<int> point_;  // the hidden model's numerators
};

}  // namespace

std::unique_ptr<Vocabulary> make_inequalities(std::uint32_t variables, bool integers, Random& random) {
  return std::make_unique<Inequalities>(variables, integers, random);
}

}  // namespace probant::tools::generate
