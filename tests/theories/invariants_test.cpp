// Each check of invariants must be able to fail.
#include <array>
#include <string>

#include "solver/sat/formula.hpp"
#include "solver/terms/term_table.hpp"
#include "solver/theories/arithmetic/simplex/tableau.hpp"
#include "tests/support/catch.hpp"

namespace probant {

namespace {

template <typename Structure>
std::string broken(const Structure& structure) {
  const char* text = structure.broken_invariant();
  return text != nullptr ? text : "none";
}

}  // namespace

TEST_CASE("the invariants of the trail and the watches notice damage") {
  sat::Assignment assignment;
  const std::vector<proof::Literal> terms(3);
  sat::Formula formula(assignment, terms, nullptr);
  const std::array lits = {sat::Lit(formula.add_var(), false), sat::Lit(formula.add_var(), false),
                           sat::Lit(formula.add_var(), false)};
  const sat::ClauseRef ref = formula.add(lits, proof::kNoClause);
  CHECK(broken(formula) == "none");
  SECTION("a clause without watches") {
    formula.unwatch(ref);
    CHECK(broken(formula) == "a clause is watched by its first two literals, once each");
  }
  SECTION("a reason that is not unit") {
    formula.decide(~lits[1]);
    formula.imply(ref);
    CHECK(broken(formula) == "the other literals of a reason are false, and earlier on the trail");
  }
  SECTION("a missed propagation") {
    formula.decide(~lits[0]);
    formula.decide(~lits[1]);
    CHECK(broken(formula) == "both watched literals are false only in a clause that is true");
    REQUIRE(formula.propagate() == sat::kNoRef);
    CHECK(broken(formula) == "none");
  }
}

TEST_CASE("the invariants of the tableau notice damage") {
  arithmetic::Tableau tableau;
  tableau.grow(3);
  tableau.define(2, {{0, 2}, {1, 3}});
  tableau.set_value(0, {5});
  tableau.pivot(tableau.column(1)[0], {7});
  CHECK(broken(tableau) == "none");
  auto& row = const_cast<arithmetic::Tableau::Row&>(tableau.row(tableau.row_of(1)));
  SECTION("a wrong value") {
    row.total = {100};
    CHECK(broken(tableau) == "the assignment satisfies each row");
  }
  SECTION("entries out of place") {
    std::swap(row.entries[0], row.entries[1]);
    CHECK(broken(tableau) == "an entry and its cell in the column point at each other");
  }
}

TEST_CASE("the invariants of the term table notice damage") {
  TermTable terms;
  const Term p = terms.call(terms.declare("p", {}, Sort::Bool), {});
  const Term q = terms.call(terms.declare("q", {}, Sort::Bool), {});
  const Term either = terms.make_or({p, q});
  const Term other = terms.make_or({~p, q});
  CHECK(broken(terms) == "none");
  const_cast<Term&>(terms.args(other)[0]) = p;
  CHECK(broken(terms) == "each term is the one that is found by its parts");
  const_cast<Term&>(terms.args(other)[0]) = ~p;
  const_cast<Term&>(terms.args(either)[0]) = other;
  CHECK(broken(terms) != "none");
}

}  // namespace probant
