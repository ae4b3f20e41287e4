// E-matching, against trying every tuple of classes.
#include "solver/theories/quantifiers/matcher.hpp"

#include <algorithm>
#include <set>
#include <vector>

#include "solver/theories/quantifiers/agenda.hpp"
#include "tests/theories/closure.hpp"

namespace probant::test {

namespace {

using quantifiers::Pattern;
using Tuples = std::set<std::vector<Term>>;

constexpr std::uint32_t kVariables = 2;

class PlainHost final : public quantifiers::Host {
  [[nodiscard]] Terms assertions() const override { return {}; }
  [[nodiscard]] Terms assumptions() const override { return {}; }
  [[nodiscard]] bool is_paused() const override { return false; }
  Term simplify(Term term) override { return term; }
  Term shared_value(Term term) override { return term; }
  bool propose_equality(Term /*left*/, Term /*right*/) override { return false; }
};

class Matching {
 public:
  explicit Matching(Random& random) : random_(random) {
    closure.add_applications(random, 14);
    closure.on_backtrack = [&](std::uint32_t level) {
      for (; !levels_.empty() && levels_.back() > level; levels_.pop_back(), ++closed_levels) {
        relevancy_.close_level();
        index_.close_level();
      }
    };
  }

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

  /// Makes some more terms relevant, for as long as the decisions so far stand.
  void start_round() {
    if (levels_.empty() || levels_.back() < closure.sat.level()) {
      levels_.push_back(closure.sat.level());
      relevancy_.open_level();
      index_.open_level();
    }
    for (std::uint32_t count = random_.below(8); count > 0; --count) relevancy_.mark(closure.any_term(random_), 0);
    index_.update();
    index_.start_round();
  }

  Tuples run(quantifiers::Trigger& trigger) {
    Tuples found;
    REQUIRE(matcher.run(trigger, [&](const quantifiers::Match& match) {
      found.emplace(match.values.begin(), match.values.end());
      return true;
    }));
    return found;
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
  std::size_t closed_levels = 0;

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

  /// None unless it is ground, or a relevant term is congruent to it.
  Term class_of_instance(Term part, Terms values) {
    const TermTable& terms = closure.terms;
    if (terms.op(part) == Op::Variable) return values[terms.data(part)];
    if (!terms.is_open(part)) return index_.class_of(part);
    std::vector<Term> args;
    for (const Term arg : terms.args(part)) args.push_back(class_of_instance(arg, values));
    for (const Term known : relevancy_.terms()) {
      const auto is_in = [&](Term arg, Term name) { return index_.class_of(arg) == name; };
      if (terms.data(known) == terms.data(part) && std::ranges::equal(terms.args(known), args, is_in))
        return index_.class_of(known);
    }
    return {};
  }

  Random& random_;
  unsigned used_ = 0;
  std::vector<std::uint32_t> levels_;  // of the search, at which a round was run
  PlainHost host_;
  quantifiers::Relevancy relevancy_{closure};
  quantifiers::TermIndex index_{closure, closure.graph(), relevancy_};

 public:
  quantifiers::Matcher matcher{closure, host_, index_};
  quantifiers::Agenda agenda{closure.terms, index_};
};

}  // namespace

TEST_CASE("during a search, a trigger that is run when the agenda says so has found exactly its matches") {
  std::size_t matches = 0;
  std::size_t of_several_parts = 0;
  std::size_t spared_matches = 0;
  std::size_t spared_runs = 0;
  std::size_t closed_levels = 0;
  for (int seed = 0; seed < 600; ++seed) {
    INFO("seed " << seed);
    Random random(static_cast<std::uint64_t>(seed));
    Matching matching(random);
    Closure& closure = matching.closure;
    const Pattern pattern = matching.any_pattern();
    quantifiers::Trigger trigger = matching.matcher.compile(pattern, kVariables);
    matching.agenda.watch(0, trigger);
    matching.agenda.wake(0);
    Tuples ever;
    closure.on_fixed_point = [&] {
      if (random.below(3) == 0) return;
      matching.start_round();
      const bool is_awake = !matching.agenda.take().empty();
      const Tuples found = is_awake ? matching.run(trigger) : Tuples();
      ever.insert(found.begin(), found.end());
      const Tuples all = matching.all_matches(pattern);
      const Tuples now = matching.classes_of(found);
      REQUIRE(std::ranges::includes(all, now));
      REQUIRE(std::ranges::includes(matching.classes_of(ever), all));
      matches += now.size();
      of_several_parts += pattern.size() > 1 ? now.size() : 0;
      spared_matches += all.size() - now.size();
      spared_runs += !is_awake && !all.empty() ? 1 : 0;
    };
    for (int search = 0; search < 3; ++search) {
      closure.sat.cancel();
      for (int clause = 0; clause < 3; ++clause) {
        const Lit first = closure.any_equality(random);
        const Lit second = closure.any_equality(random);
        if (first != second) closure.sat.add_clause(std::vector{first, random.coin() ? second : ~second}, kNoClause);
      }
      closure.sat.solve();
    }
    closed_levels += matching.closed_levels;
  }
  CHECK(matches > 1000);
  CHECK(of_several_parts > 100);
  CHECK(spared_matches > 1000);
  CHECK(spared_runs > 100);
  CHECK(closed_levels > 1000);
}

}  // namespace probant::test
