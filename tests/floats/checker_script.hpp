// The checker's parts within the test program, so that millions of cases need no process each.
#pragma once

#include <string>
#include <vector>

#include "checker/theories/floats/floats.hpp"
#include "solver/base/random.hpp"

namespace probant::test {

/// Has read a script that declares the floats `x`, `y` and `z`, the mode `m`, the word `w` and the real `r`.
class CheckerScript {
 public:
  CheckerScript(check::Format format, std::uint32_t word_bits)
      : text_("(define-sort F () (_ FloatingPoint " + std::to_string(format.exponent_bits) + " " +
              std::to_string(format.precision) + ")) (declare-const x F) (declare-const y F) (declare-const z F)" +
              "(declare-const m RoundingMode) (declare-const w (_ BitVec " + std::to_string(word_bits) + "))" +
              "(declare-const r Real) (check-sat)") {
    context.script.advance();
  }

  check::Term read(const std::string& term) {
    check::Source source{std::string_view(term)};
    check::Lexer lexer(source);
    lexer.next();
    return context.parser.term(lexer, false);
  }

  void derive(check::Tag rule, check::TermSpan parameters) {
    context.theories[check::TheoryId::Floats].derive(rule, parameters);
  }

 private:
  std::string text_;
  check::Source source_{std::string_view(text_)};
  check::Options options_;
  check::Verdicts verdicts_{options_, false};

 public:
  check::Context context{source_, verdicts_};
  check::FloatTerms floats{{context.terms}};
};

inline std::vector<mpz_class> all_ranks(check::Format format) {
  std::vector<mpz_class> ranks = {format.nan()};
  for (mpz_class rank = ~format.infinity(); rank <= format.infinity(); ++rank) ranks.push_back(rank);
  return ranks;
}

/// Often at an edge of the format, near 1, or with a long run of equal bits, so that results cancel, tie and overflow.
inline mpz_class random_rank(Random& random, check::Format format) {
  const long top = 2 * format.bias() + 1;
  const long near = random.below(format.precision + 3);
  const std::array<long, 7> fields = {
      0, near, top - near, format.bias(), format.bias() + near, format.bias() / 2 - near, random.below(top)};
  mpz_class fraction;
  for (std::uint32_t filled = 0; filled < format.precision; filled += 64) fraction = (fraction << 64) + random.next();
  const mp_bitcnt_t run = random.below(format.precision);
  const std::array<mpz_class, 6> fractions = {0, 1, -1, fraction, fraction << run, ~(fraction << run)};
  fraction = fractions[random.below(fractions.size())] & (format.least_normal() - 1);
  const mpz_class magnitude =
      std::clamp(fields[random.below(fields.size())], 0L, top) * format.least_normal() + fraction;
  return format.rank_of(magnitude + (random.coin() ? check::two_to(format.width() - 1) : 0));
}

}  // namespace probant::test
