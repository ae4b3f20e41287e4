// The checker's axioms against its exact evaluation: on all values of tiny formats, and at random on large ones.
#include <cstdlib>

#include "tests/floats/checker_script.hpp"
#include "tests/support/catch.hpp"

namespace probant::test {
namespace {

using check::Format;
using Values = std::vector<mpq_class>;

/// The parameters of an axiom, with the letters of their variables.
struct Sample {
  std::string variables;
  std::string term;
  check::Tag rule = check::Tag::Unfold;
  std::string second{};
};

const std::vector<Sample> kUnary = {
    {"x", "x"},
    {"x", "(fp.neg x)"},
    {"x", "(fp.abs x)"},
    {"x", "(fp.to_real x)"},
    {"x", "(fp.to_ieee_bv x)"},
    {"mx", "(fp.sqrt m x)"},
    {"mx", "(fp.roundToIntegral m x)"},
    {"mx", "((_ to_fp 2 2) m x)"},
    {"mx", "((_ to_fp 2 6) m x)"},
    {"mx", "((_ to_fp 8 24) m x)"},
    {"mx", "((_ fp.to_ubv 1) m x)"},
    {"mx", "((_ fp.to_sbv 1) m x)"},
    {"mx", "((_ fp.to_sbv 3) m x)"},
    {"mx", "((_ fp.to_ubv 32) m x)"},
};
const std::vector<Sample> kBinary = {
    {"xy", "(= x y)"},      {"xy", "(fp.leq x y)"},    {"xy", "(fp.min x y)"},    {"xy", "(fp.max x y)"},
    {"xy", "(fp.rem x y)"}, {"mxy", "(fp.add m x y)"}, {"mxy", "(fp.mul m x y)"}, {"mxy", "(fp.div m x y)"},
};
const Sample kFused = {"mxyz", "(fp.fma m x y z)"};

std::vector<Sample> conversions_to(Format format) {
  const std::string widths = " " + std::to_string(format.exponent_bits) + " " + std::to_string(format.precision) + ")";
  return {{"mw", "((_ to_fp" + widths + " m w)"},
          {"mw", "((_ to_fp_unsigned" + widths + " m w)"},
          {"mr", "((_ to_fp" + widths + " m r)"}};
}

/// What an axiom offers.
class Offered {
 public:
  Offered(Format format, std::uint32_t word_bits, const Sample& sample) : script_(format, word_bits) {
    for (const char name : sample.variables) variables_.push_back(script_.read(std::string(1, name)));
    std::vector parameters = {script_.read(sample.term)};
    if (!sample.second.empty()) parameters.push_back(script_.read(sample.second));
    script_.derive(sample.rule, parameters);
    const auto& facts = script_.context.facts.list();
    formulas_.assign(facts.begin(), facts.end());
    REQUIRE_FALSE(formulas_.empty());
  }

  /// The operators on floats are evaluated exactly, and the rest of the formulas as words and reals.
  void require_true_at(const Values& values) {
    check::Terms& terms = script_.context.terms;
    const std::uint32_t size = terms.size();
    check::Model model(script_.context.build);
    for (std::size_t i = 0; i < values.size(); ++i) {
      model.set_value(variables_[i], script_.floats.number(terms.sort(variables_[i]), values[i]));
    }
    for (const check::Term formula : formulas_) {
      if (model.evaluate(formula) != check::kTrue) FAIL("false at " << Catch::Detail::stringify(values));
    }
    terms.truncate(size);
  }

 private:
  CheckerScript script_;
  std::vector<check::Term> variables_;
  std::vector<check::Term> formulas_;
};

/// The reals are the floats, and points at and near the middles between them and past the greatest.
Values domain_of(char variable, Format format, std::uint32_t word_bits) {
  Values values;
  for (int i = 0; i < (variable == 'm' ? 5 : variable == 'w' ? 1 << word_bits : 0); ++i) values.emplace_back(i);
  if (!values.empty()) return values;
  for (const mpz_class& rank : all_ranks(format)) {
    if (variable != 'r') values.emplace_back(rank);
    if (variable != 'r' || !decode(format, rank).is_finite()) continue;
    const mpq_class number = decode(format, rank).number();
    const mpq_class step = number - decode(format, rank < 0 ? mpz_class(rank + 1) : mpz_class(rank - 1)).number();
    for (const int sixths : {0, 2, 3, 4, 60}) values.emplace_back(number + step * sixths / 6);
  }
  return values;
}

void try_all_values(Format format, const Sample& sample, std::uint32_t word_bits = 1) {
  INFO(sample.term << " in " << format.exponent_bits << " " << format.precision);
  Offered offered(format, word_bits, sample);
  std::vector<Values> domains;
  std::size_t count = 1;
  for (const char variable : sample.variables)
    count *= domains.emplace_back(domain_of(variable, format, word_bits)).size();
  for (std::size_t number = 0; number < count; ++number) {
    Values values;
    std::size_t rest = number;
    for (const Values& domain : domains) {
      values.push_back(domain[rest % domain.size()]);
      rest /= domain.size();
    }
    offered.require_true_at(values);
  }
}

int rounds() {
  const char* text = std::getenv("PROBANT_TEST_ROUNDS");
  return text != nullptr ? std::stoi(text) : 1;
}

TEST_CASE("unfolding agrees with exact evaluation on all values of tiny formats") {
  for (const Format format : {Format{2, 2}, {2, 3}, {3, 2}, {2, 5}, {4, 3}}) {
    for (const Sample& sample : kUnary) try_all_values(format, sample);
    for (const Sample& sample : conversions_to(format)) try_all_values(format, sample, 6);
    try_all_values(format, conversions_to(format)[0], 1);
    if (format.width() > (rounds() > 1 ? 7 : 5)) continue;
    for (const Sample& sample : kBinary) try_all_values(format, sample);
    if (format.width() == 4 || (format.width() == 5 && rounds() > 1)) try_all_values(format, kFused);
  }
}

TEST_CASE("unfolding agrees with exact evaluation at the edges of larger formats") {
  Random random(1);
  for (const Format format : {Format{2, 12}, {3, 5}, {9, 2}, {8, 24}, {11, 53}}) {
    std::vector<Sample> samples = conversions_to(format);
    for (const auto& more : {kUnary, kBinary, {kFused, kFused}})
      samples.insert(samples.end(), more.begin(), more.end());
    for (const Sample& sample : samples) {
      INFO(sample.term << " in " << format.exponent_bits << " " << format.precision);
      Offered offered(format, 64, sample);
      for (int trial = 0; trial < 60 * rounds(); ++trial) {
        Values values;
        for (const char variable : sample.variables) {
          const mpz_class rank = random_rank(random, format);
          if (variable == 'm') values.emplace_back(random.below(5));
          if (variable == 'w') values.emplace_back(random.next() >> random.below(64) << random.below(64));
          if (variable == 'r') values.emplace_back(decode(format, rank).number() * (1 + random.below(6)) / 3);
          if (variable >= 'x') values.emplace_back(rank);
        }
        offered.require_true_at(values);
      }
    }
  }
}

TEST_CASE("the axioms that tie floats to reals hold on all values of tiny formats") {
  for (const Format format : {Format{2, 2}, {2, 3}, {3, 2}}) {
    const std::string widths = std::to_string(format.exponent_bits) + " " + std::to_string(format.precision);
    std::vector<Sample> samples = {{"x", "(fp.neg x)"},
                                   {"x", "(fp.abs x)"},
                                   {"x", "(fp.to_real x)"},
                                   {"xy", "(fp.min x y)"},
                                   {"xy", "(fp.max x y)"},
                                   {"mxy", "(fp.add m x y)"},
                                   {"mxy", "(fp.mul m x y)"},
                                   {"mxy", "(fp.div m x y)"},
                                   {"mxy", "(fp.fma m x y x)"},
                                   {"mx", "((_ to_fp " + widths + ") m ((_ to_fp 2 2) RTZ x))"},
                                   {"mr", "((_ to_fp " + widths + ") m ((_ to_fp 2 4) RTZ r))"},
                                   {"mr", "((_ to_fp " + widths + ") m ((_ to_fp 4 2) RTZ r))"}};
    for (const Sample& conversion : conversions_to(format)) samples.push_back(conversion);
    for (const Sample& sample : samples) {
      if (format.width() == 4 || sample.variables.size() < 3 || rounds() > 1) {
        try_all_values(format, {sample.variables + "z", sample.term, check::Tag::FloatOrder, "(fp.to_real z)"}, 4);
        try_all_values(format, {sample.variables + "z", "(fp.to_real z)", check::Tag::FloatOrder, sample.term}, 4);
      }
    }
    try_all_values(format, {"mxr", "(fp.mul m x x)", check::Tag::FloatOrder, conversions_to(format)[2].term});
    samples.push_back({"mx", "(fp.roundToIntegral m x)"});
    for (mpz_class rank = 1; rank<format.infinity(); rank += rounds()> 1 ? 1 : 2 * format.width() - 5) {
      const std::string limit = "(_ @float " + rank.get_str() + " " + widths + ")";
      for (const Sample& sample : samples)
        try_all_values(format, {sample.variables, sample.term, check::Tag::FloatError, limit}, 4);
    }
  }
}

/// Cuts on random ranges of the operands of one term.
class CutTrial {
 public:
  CutTrial(Format format, const Sample& sample)
      : format_(format), script_(format, 1), term_(script_.read(sample.term)) {
    for (const char name : sample.variables) variables_.push_back(script_.read(std::string(1, name)));
  }

  /// Returns whether the checker has accepted the cut of the term's range.
  bool run(Random& random) {
    script_.context.facts.truncate(0);
    cuts_.clear();
    domains_.clear();
    for (const check::Term variable : variables_) narrow(random, variable);
    const std::vector<mpz_class> ranks = all_ranks(format_);
    const mpz_class& at = ranks[random.below(4) == 0 ? 0 : random.below(ranks.size())];
    const bool is_below = random.coin();
    add_cut(term_, term_, at, is_below);
    try {
      script_.derive(check::Tag::FloatBounds, cuts_);
    } catch (const check::Refusal& refusal) {
      REQUIRE(std::string(refusal.what()) == "a cut removes values that are possible");
      return false;
    }
    for (const mpz_class& result : results()) {
      const bool is_cut = result == at || (std::max(result, at) != format_.nan() && (result < at) == is_below);
      if (is_cut) FAIL("the result " << result << " is cut at " << at);
    }
    return true;
  }

 private:
  check::Term value(const mpz_class& rank) { return script_.floats.number(script_.context.terms.sort(term_), rank); }

  void add_cut(check::Term reason, check::Term x, const mpz_class& rank, bool is_below) {
    cuts_.insert(cuts_.end(), {reason, is_below ? value(rank) : x, is_below ? x : value(rank)});
  }

  /// By a disequality for each value that is left out.
  void narrow(Random& random, check::Term variable) {
    std::vector<check::Term>& domain = domains_.emplace_back();
    if (script_.floats.is_mode(variable)) {
      for (int mode = 0; mode < 5; ++mode) domain.push_back(script_.floats.mode(static_cast<check::Mode>(mode)));
      return;
    }
    const auto exclude = [&](const mpz_class& rank, bool is_below) {
      const check::Term fact = check::negate(script_.context.build(check::Op::Equal, variable, value(rank)));
      script_.context.offer({fact});
      add_cut(fact, variable, rank, is_below);
    };
    const long top = format_.infinity().get_si();
    const auto end = [&] {
      const long magnitude = random.coin() ? random.below(top + 1) : random.below(2) * top;
      return random.coin() ? magnitude : ~magnitude;
    };
    const auto [low, high] = std::minmax({end(), end()});
    for (long rank = ~top; rank < low; ++rank) exclude(rank, true);
    for (long rank = top; rank > high; --rank) exclude(rank, false);
    for (long rank = low; rank <= high; ++rank) domain.push_back(value(rank));
    random.below(4) == 0 ? domain.push_back(value(format_.nan())) : exclude(format_.nan(), false);
  }

  std::vector<mpz_class> results() {
    std::vector<mpz_class> ranks;
    for (std::vector<std::size_t> at(domains_.size());;) {
      std::vector<check::Term> args = script_.context.terms.copy_args(term_);
      for (std::size_t i = 0; i < at.size(); ++i) std::ranges::replace(args, variables_[i], domains_[i][at[i]]);
      const check::Term result = fixed_value(script_.context.build, term_, args);
      if (result == check::kNone) ranks.insert(ranks.end(), {-1, 0});
      if (result != check::kNone) ranks.push_back(script_.context.terms.integer(result));
      std::size_t turning = 0;
      for (; turning < at.size() && ++at[turning] == domains_[turning].size(); ++turning) at[turning] = 0;
      if (turning == at.size()) return ranks;
    }
  }

  Format format_;
  CheckerScript script_;
  check::Term term_;
  std::vector<check::Term> variables_;
  std::vector<std::vector<check::Term>> domains_;
  std::vector<check::Term> cuts_;
};

TEST_CASE("a cut that the checker accepts removes no result of the operator") {
  std::vector<Sample> samples = {{"x", "(fp.neg x)"},       {"x", "(fp.abs x)"},
                                 {"xy", "(fp.min x y)"},    {"xy", "(fp.max x y)"},
                                 {"mx", "(fp.sqrt m x)"},   {"x", "(fp.mul RNE x x)"},
                                 {"x", "(fp.div RNE x x)"}, {"mxy", "(fp.add m x y)"},
                                 {"mxy", "(fp.div m x y)"}, {"mx", "(fp.roundToIntegral m x)"}};
  for (const std::string mode : {"RNE", "RTN", "RTZ"}) {
    for (const std::string name : {"add", "mul", "div"})
      samples.push_back({"xy", "(fp." + name + " " + mode + " x y)"});
    samples.push_back({"xyz", "(fp.fma " + mode + " x y z)"});
  }
  Random random(2);
  for (const Sample& sample : samples) {
    INFO(sample.term);
    CutTrial trial({2, 2}, sample);
    int accepted = 0;
    const int trials = 400 * rounds();
    for (int count = 0; count < trials; ++count) accepted += trial.run(random) ? 1 : 0;
    CHECK(accepted > trials / 20);
    CHECK(accepted < trials);
  }
}

}  // namespace
}  // namespace probant::test
