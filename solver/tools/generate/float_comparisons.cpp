// Comparisons and tests of `Float16` variables, and of single operations on them in all modes.
//
// Values are often at the edges, where solvers differ: zeros, infinities, NaN, and the least and greatest floats.
#include <array>

#include "solver/theories/floats/semantics_ieee.hpp"
#include "solver/tools/generate/vocabulary.hpp"

namespace probant::tools::generate {

namespace {

constexpr floats::Format kHalf{5, 11};

class FloatComparisons final : public Vocabulary {
 public:
  FloatComparisons(std::uint32_t variables, Random& random) {
    for (std::uint32_t i = 1; i <= variables; ++i) variables_.push_back({"x" + std::to_string(i), draw_rank(random)});
  }

  Literal draw_atom(Random& random) override {
    const Float left = draw_operation(random);
    if (random.below(kAtomsPerTest) == 0) return test(left, random);
    const Float right = random.coin() ? constant(draw_rank(random)) : draw_variable(random);
    return random.coin() ? at_most(left, right) : less(left, right);
  }

  /// A cycle of comparisons; an operation on NaN that is ordered; or a sum above that of its operands' bounds.
  Literals draw_conflict(Random& random) override {
    const Float x = draw_variable(random);
    const Float y = draw_variable(random);
    const Float z = draw_operation(random);
    const std::uint32_t mode = random.below(floats::kModeCount);
    switch (random.below(3)) {
      case 0: return {less(x, z), at_most(z, y), at_most(y, x)};
      case 1: return {is_nan(x), at_most(apply(kOperators[random.below(kOperators.size())], mode, x, y), z)};
      default: break;
    }
    const Float high_x = constant(draw_moderate(random));
    const Float high_y = constant(draw_moderate(random));
    const Float high_sum = constant(apply(kOperators[0], mode, high_x, high_y).rank);
    return {at_most(x, high_x), at_most(y, high_y), less(high_sum, apply(kOperators[0], mode, x, y))};
  }

  [[nodiscard]] std::string declarations() const override {
    std::string text;
    for (const Float& variable : variables_) text += "(declare-fun " + variable.text + " () Float16)\n";
    return text;
  }

 private:
  struct Float {
    std::string text;
    mpz_class rank;  // in the hidden model
  };
  struct Operator {
    const char* name;
    Op op;
  };

  static constexpr std::uint32_t kAtomsPerTest = 8;
  static constexpr std::uint32_t kValuesPerEdge = 8;
  static constexpr std::array<Operator, 3> kOperators = {
      {{"fp.add", Op::FpAdd}, {"fp.mul", Op::FpMultiply}, {"fp.div", Op::FpDivide}}};
  static constexpr std::array kModes = {"RNE", "RNA", "RTP", "RTN", "RTZ"};

  /// From 1/8 to 8, of either sign.
  static mpz_class draw_moderate(Random& random) {
    const auto binade = kHalf.least_normal<std::uint32_t>();
    const mpz_class magnitude = (kHalf.bias() - 3) * binade + random.below(6 * binade);
    return random.coin() ? magnitude : ~magnitude;
  }

  static mpz_class draw_rank(Random& random) {
    if (random.below(kValuesPerEdge) != 0) return draw_moderate(random);
    const std::array<mpz_class, 6> edges = {0,          1, kHalf.least_normal(), kHalf.infinity() - 1, kHalf.infinity(),
                                            kHalf.nan()};
    const mpz_class& edge = edges[random.below(edges.size())];
    return edge == kHalf.nan() || random.coin() ? edge : ~edge;
  }

  static Float constant(const mpz_class& rank) {
    std::string bits = kHalf.bits_of(rank).get_str(2);
    bits.insert(0, kHalf.width() - bits.size(), '0').insert(1 + kHalf.exponent_bits, " #b").insert(1, " #b");
    return {"(fp #b" + bits + ")", rank};
  }

  static Float apply(const Operator& op, std::uint32_t mode, const Float& a, const Float& b) {
    const floats::Operation operation{op.op, static_cast<floats::Mode>(mode), kHalf, kHalf};
    return {std::string("(") + op.name + " " + kModes[mode] + " " + a.text + " " + b.text + ")",
            operation.apply(std::array{a.rank, b.rank})};
  }

  const Float& draw_variable(Random& random) const { return variables_[random.below(variables_.size())]; }

  Float draw_operation(Random& random) const {
    const std::vector<std::uint32_t> picks = draw_different(2, variables_.size(), random);
    const std::uint32_t op = random.below(kOperators.size() + 1);
    const std::uint32_t mode = random.below(floats::kModeCount);
    if (op == kOperators.size()) return variables_[picks[0]];
    return apply(kOperators[op], mode, variables_[picks[0]], variables_[picks[1]]);
  }

  static bool is_at_most(const Float& a, const Float& b) {
    return b.rank != kHalf.nan() && (a.rank <= b.rank || (a.rank == 0 && b.rank == -1));
  }
  Literal at_most(const Float& a, const Float& b) {
    return add("(fp.leq " + a.text + " " + b.text + ")", is_at_most(a, b));
  }
  Literal less(const Float& a, const Float& b) {
    return add("(fp.lt " + a.text + " " + b.text + ")", is_at_most(a, b) && !is_at_most(b, a));
  }
  Literal is_nan(const Float& a) { return add("(fp.isNaN " + a.text + ")", a.rank == kHalf.nan()); }

  Literal test(const Float& a, Random& random) {
    const mpz_class magnitude = a.rank < 0 ? mpz_class(~a.rank) : a.rank;
    switch (random.below(4)) {
      case 0: return is_nan(a);
      case 1: return add("(fp.isZero " + a.text + ")", magnitude == 0);
      case 2: return add("(fp.isInfinite " + a.text + ")", magnitude == kHalf.infinity());
      default: return add("(fp.isNegative " + a.text + ")", a.rank < 0);
    }
  }

  std::vector<Float> variables_;
};

}  // namespace

std::unique_ptr<Vocabulary> make_float_comparisons(std::uint32_t variables, Random& random) {
  return std::make_unique<FloatComparisons>(variables, random);
}

}  // namespace probant::tools::generate
