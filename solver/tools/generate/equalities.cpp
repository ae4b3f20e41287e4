// Equalities between constants and applications of a unary and a binary function.
//
// The hidden model has three elements, so that about a third of the atoms hold in it. Atoms take their sides from a
// pool of terms that is small enough for chains to close and arguments to meet.
#include <array>

#include "solver/tools/generate/vocabulary.hpp"

namespace probant::tools::generate {

namespace {

class Equalities final : public Vocabulary {
 public:
  Equalities(std::uint32_t constants, Random& random) : constants_(constants) {
    for (std::uint32_t& result : unary_) result = random.below(kElements);
    for (std::uint32_t& result : binary_) result = random.below(kElements);
    for (std::uint32_t i = 1; i <= constants; ++i) pool_.push_back({"c" + std::to_string(i), random.below(kElements)});
    for (std::uint32_t i = 0; i < constants; ++i) {
      const Side other = pool_[random.below(constants)];
      pool_.push_back(random.below(3) == 0 ? g(pool_[i], other) : f(pool_[i]));
    }
  }

  Literal draw_atom(Random& random) override {
    const std::vector<std::uint32_t> sides = draw_different(2, pool_.size(), random);
    return equal(pool_[sides[0]], pool_[sides[1]]);
  }

  /// A chain of two equalities, whose ends differ as they are or under a function.
  Literals draw_conflict(Random& random) override {
    const std::vector<std::uint32_t> picks = draw_different(4, pool_.size(), random);
    const Side& first = pool_[picks[0]];
    const Side& middle = pool_[picks[1]];
    const Side& last = pool_[picks[2]];
    const Side& other = pool_[picks[3]];
    Literals conflict = {equal(first, middle), equal(middle, last)};
    switch (random.below(3)) {
      case 0: conflict.push_back(-equal(first, last)); break;
      case 1: conflict.push_back(-equal(f(first), f(last))); break;
      default: conflict.push_back(-equal(g(other, first), g(other, last)));
    }
    return conflict;
  }

  [[nodiscard]] std::string declarations() const override {
    std::string text = "(declare-sort U 0)\n(declare-fun f (U) U)\n(declare-fun g (U U) U)\n";
    for (std::uint32_t i = 0; i < constants_; ++i) text += "(declare-fun " + pool_[i].text + " () U)\n";
    return text;
  }

 private:
  static constexpr std::uint32_t kElements = 3;

  struct Side {
    std::string text;
    std::uint32_t value;
  };

  [[nodiscard]] Side f(const Side& a) const { return {"(f " + a.text + ")", unary_[a.value]}; }
  [[nodiscard]] Side g(const Side& a, const Side& b) const {
    return {"(g " + a.text + " " + b.text + ")", binary_[a.value * kElements + b.value]};
  }
  Literal equal(const Side& a, const Side& b) { return add("(= " + a.text + " " + b.text + ")", a.value == b.value); }

  std::uint32_t constants_;
  std::array<std::uint32_t, kElements> unary_{};
  std::array<std::uint32_t, kElements * kElements> binary_{};
  std::vector<Side> pool_;  // the constants come first
};

}  // namespace

std::unique_ptr<Vocabulary> make_equalities(std::uint32_t constants, Random& random) {
  return std::make_unique<Equalities>(constants, random);
}

}  // namespace probant::tools::generate
