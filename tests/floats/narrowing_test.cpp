// The search in smaller formats by itself, as no flag turns the engine's own search off.
#include "solver/engine/portfolio/model_search.hpp"
#include "solver/theories/floats/semantics.hpp"
#include "tests/support/catch.hpp"

namespace probant::test {
namespace {

struct Doubles {
  Term variable(const char* name) { return terms.call(terms.declare(name, {}, sort), {}); }
  Term number(int value) { return floats::float_value(terms, sort, floats::round_number({11, 53}, kMode, value)); }
  Term apply(Op op, Term a, Term b) { return terms.make(op, sort, {floats::mode_value(terms, kMode), a, b}); }

  Search::Outcome search(const std::vector<Term>& formulas) {
    const auto narrow = make_narrow_search({terms, options, budget, nullptr}, formulas);
    const Search::Outcome outcome = narrow->resume(1000000);
    if (outcome != Search::Outcome::Sat) return outcome;
    Model model = narrow->model();
    for (const Term formula : formulas) CHECK(model.evaluate(formula) == kTrue);
    return outcome;
  }

  static constexpr floats::Mode kMode = floats::Mode::NearestEven;
  TermTable terms;
  Options options;
  Budget budget;
  Sort sort = floats::float_sort(terms, {11, 53});
  Term x = variable("x");
  Term y = variable("y");
};

TEST_CASE_METHOD(Doubles, "a model in a smaller format leads to one in the true format") {
  const Term squares = apply(Op::FpAdd, apply(Op::FpMultiply, x, x), apply(Op::FpMultiply, y, y));
  CHECK(search({terms.equal(apply(Op::FpMultiply, x, y), number(6)), terms.equal(squares, number(13))}) ==
        Search::Outcome::Sat);
}

TEST_CASE_METHOD(Doubles, "the search in smaller formats gives up before they are nearly as large") {
  CHECK(search({terms.equal(apply(Op::FpMultiply, x, x), number(-1))}) == Search::Outcome::GaveUp);
}

}  // namespace
}  // namespace probant::test
