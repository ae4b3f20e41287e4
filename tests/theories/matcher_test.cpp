// E-matching, against trying every tuple of classes.
#include "solver/theories/quantifiers/matcher.hpp"

#include <algorithm>
#include <set>
#include <vector>

#include "tests/theories/closure.hpp"

namespace probant::test {

namespace {

using quantifiers::Pattern;
using Tuples = std::set<std::vector<Term>>;

constexpr std::uint32_t kVariables = 2;

class PlainHost final : public quantifiers::Host {
  Term simplify(Term term) override { return term; }
  Term shared_value(Term term) override { return term; }
  bool propose_equality(Term /*left*/, Term /*right*/) override { return false; }
};

class Matching {
 public:
  explicit Matching(Random& random) : random_(random) { closure.add_applications(random, 14); }

  Term variable(std::uint32_t number) { return closure.terms.make(Op::Variable, closure.sort, {}, number); }

  /// With both variables.
  Pattern any_pattern() {
    while (true) {
      Pattern pattern(random_.below(4) == 0 ? 2 : 1);
      used_ = 0;
      for (Term& part : pattern) part = any_application(2);
      if (used_ == 3 && std::ranges::all_of(pattern, [&](Term part) { return closure.terms.is_open(part); }))
        return pattern;
    }
  }

  void start_round(int new_equalities) {
    closure.sat.cancel();
    for (int i = 0; i < new_equalities; ++i)
      closure.sat.add_clause(std::vector{closure.any_equality(random_)}, kNoClause);
    REQUIRE(closure.sat.solve() == sat::Result::Sat);
    relevancy_.clear();
    for (const Term term : closure.universe) relevancy_.mark(term, 0);
    index_.rebuild();
    ++round_;
  }

  Tuples run(quantifiers::Trigger& trigger) {
    Tuples found;
    REQUIRE(matcher.run(trigger, round_, [&](const quantifiers::Match& match) {
      found.emplace(match.values.begin(), match.values.end());
      return true;
    }));
    return classes_of(found);
  }

  Tuples classes_of(const Tuples& tuples) const {
    Tuples classes;
    for (const auto& tuple : tuples) classes.insert({index_.class_of(tuple[0]), index_.class_of(tuple[1])});
    return classes;
  }

  Tuples all_matches(const Pattern& pattern) {
    std::set<Term> classes;
    for (const Term term : closure.universe) classes.insert(index_.class_of(term));
    Tuples matches;
    for (const Term first : classes) {
      for (const Term second : classes) {
        const std::vector<Term> values = {first, second};
        if (std::ranges::all_of(pattern, [&](Term part) { return class_of_instance(part, values).valid(); }))
          matches.insert(values);
      }
    }
    return matches;
  }

  Closure closure;

 private:
  Term any_application(int depth) {
    const Symbol function = closure.functions[random_.below(3)];
    std::vector<Term> args(closure.terms.info(function).domain.size());
    for (Term& arg : args) {
      const std::uint32_t choice = random_.below(7);
      if (choice == 0) {
        arg = closure.universe[random_.below(4)];
      } else if (choice == 1 && depth > 1) {
        arg = any_application(depth - 1);
        if (!closure.terms.is_open(arg)) arg = closure.universe[0];
      } else {
        used_ |= 1U << (choice % kVariables);
        arg = variable(choice % kVariables);
      }
    }
    return closure.terms.call(function, args);
  }

  /// None unless a known term is congruent to it.
  Term class_of_instance(Term part, Terms values) {
    const TermTable& terms = closure.terms;
    if (terms.op(part) == Op::Variable) return values[terms.data(part)];
    std::vector<Term> args;
    for (const Term arg : terms.args(part)) args.push_back(class_of_instance(arg, values));
    for (const Term known : closure.universe) {
      const auto is_in = [&](Term arg, Term name) { return index_.class_of(arg) == name; };
      if (terms.data(known) == terms.data(part) && std::ranges::equal(terms.args(known), args, is_in))
        return index_.class_of(known);
    }
    return {};
  }

  Random& random_;
  unsigned used_ = 0;
  std::uint32_t round_ = 1;
  PlainHost host_;
  quantifiers::Relevancy relevancy_{closure};
  quantifiers::TermIndex index_{closure, closure.graph(), relevancy_};

 public:
  quantifiers::Matcher matcher{closure, host_, index_};
};

}  // namespace

TEST_CASE("a trigger finds exactly its matches modulo equality, and in later rounds at least the new ones") {
  std::size_t first_matches = 0;
  std::size_t later_matches = 0;
  std::size_t spared = 0;
  std::size_t of_several_parts = 0;
  for (int seed = 0; seed < 600; ++seed) {
    INFO("seed " << seed);
    Random random(static_cast<std::uint64_t>(seed));
    Matching matching(random);
    const Pattern pattern = matching.any_pattern();
    quantifiers::Trigger trigger = matching.matcher.compile(pattern, kVariables);
    matching.start_round(2);
    Tuples known = matching.run(trigger);
    REQUIRE(known == matching.all_matches(pattern));
    first_matches += known.size();
    of_several_parts += pattern.size() > 1 ? known.size() : 0;
    for (int round = 0; round < 3; ++round) {
      matching.start_round(1);
      known = matching.classes_of(known);
      const Tuples found = matching.run(trigger);
      const std::size_t before = known.size();
      known.insert(found.begin(), found.end());
      REQUIRE(known == matching.all_matches(pattern));
      later_matches += known.size() - before;
      spared += known.size() - found.size();
    }
  }
  CHECK(first_matches > 200);
  CHECK(later_matches > 50);
  CHECK(of_several_parts > 10);
  CHECK(spared > 50);
}

}  // namespace probant::test
