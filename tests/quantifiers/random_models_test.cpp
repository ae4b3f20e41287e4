// Random problems of the fragments that model-based instantiation decides, against z3 or brute force.
#include <array>
#include <map>

#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"

namespace probant::test {
namespace {

std::string applied(const std::string& head, std::initializer_list<std::string> args) {
  std::string text = "(" + head;
  for (const std::string& arg : args) text += " " + arg;
  return text + ")";
}

std::string small_number(Random& random, int most) {
  const std::string digits = std::to_string(random.below(static_cast<std::uint32_t>(most) + 1));
  return digits != "0" && random.below(3) == 0 ? "(- " + digits + ")" : digits;
}

std::string connect(Random& random, int depth, const std::function<std::string()>& atom) {
  if (depth == 0 || random.below(5) == 0) return atom();
  const std::string head = pick(random, {"and", "and", "or", "or", "or", "=>", "="});
  return applied(head, {connect(random, depth - 1, atom), connect(random, depth - 1, atom)});
}

/// Up to four blocks of quantifiers, which are not all at the front.
class Alternations {
 public:
  Alternations(Random& random, std::string sort) : random_(random), sort_(std::move(sort)) {}

  std::string script() {
    const std::string declarations = "(declare-const a " + sort_ + ") (declare-const b " + sort_ + ")";
    const std::string tactic = has_words() ? "smt" : "(then simplify qe smt)";  // for z3 to decide it
    const bool is_universal = random_.coin();
    return declarations + "(assert " + quantified(1 + random_.below(4), is_universal) + ") (check-sat-using " + tactic +
           ")\n";
  }

 private:
  [[nodiscard]] bool has_words() const { return sort_[0] == '('; }
  /// The latest are the likeliest.
  std::string name() {
    const auto count = static_cast<std::uint32_t>(names_.size());
    return names_[std::max(random_.below(count), random_.below(count))];
  }
  std::string number(int most) {
    const std::string text = small_number(random_, most);
    return sort_ == "Real" ? applied("to_real", {text}) : text;
  }

  std::string word(int depth) {
    if (depth == 0) return random_.below(4) == 0 ? "(_ bv" + std::to_string(random_.below(16)) + " 4)" : name();
    if (random_.below(6) == 0) return applied(pick(random_, {"bvnot", "bvneg"}), {word(depth - 1)});
    return applied(
        pick(random_, {"bvadd", "bvadd", "bvsub", "bvand", "bvor", "bvxor", "bvmul", "bvshl", "bvlshr", "bvurem"}),
        {word(depth - 1), word(0)});
  }

  std::string sum() {
    std::string first = random_.coin() ? name() : applied("*", {number(4), name()});
    if (sort_ == "Int" && random_.below(10) == 0)
      first = applied(pick(random_, {"div", "mod"}), {first, pick(random_, {"2", "3"})});
    return applied("+", {first, random_.coin() ? number(9) : name()});
  }

  std::string atom() {
    if (!has_words()) return applied(pick(random_, {"<", "<=", "<=", ">", "=", "distinct"}), {sum(), sum()});
    return applied(pick(random_, {"bvult", "bvule", "bvsle", "=", "distinct"}),
                   {word(1), word(random_.coin() ? 2 : 0)});
  }

  std::string quantified(std::uint32_t blocks, bool is_universal) {
    const auto any_atom = [&] { return atom(); };
    if (blocks == 0) return connect(random_, 2, any_atom);
    const std::size_t outer = names_.size();
    std::string variables;
    for (int count = random_.below(3) == 0 ? 2 : 1; count > 0; --count)
      variables += applied(names_.emplace_back("x" + std::to_string(names_.size())), {sort_});
    std::string body = quantified(blocks - 1, !is_universal);
    if (random_.coin()) body = applied(is_universal ? "or" : "and", {connect(random_, 1, any_atom), body});
    names_.resize(outer);
    return applied(is_universal ? "forall" : "exists", {"(" + variables + ")", body});
  }

  Random& random_;
  std::string sort_;
  std::vector<std::string> names_{"a", "b"};
};

void expect_decided(const Tally& tally, int percent) {
  const int answered = tally.sat + tally.unsat + tally.z3_unknown;
  CHECK(100 * answered >= percent * (answered + tally.unknown));
  CHECK(tally.sat >= 5);
  CHECK(tally.unsat >= 5);
}

const std::vector<std::string> kStepLimit{"--steps", "2000000"};

TEST_CASE("random alternating quantifiers") {
  const std::string sort = GENERATE("Int", "Real", "(_ BitVec 4)");
  INFO(sort);
  const auto make = [&](Random& random) { return Alternations(random, sort).script(); };
  // Without it, finite models would answer for the words.
  expect_decided(compare_with_z3(60, make, {"--steps", "2000000", "--finite-models=0"}), 98);
}

std::string array_properties(Random& random, const std::string& range) {
  const auto index = [&] { return random.below(3) == 0 ? small_number(random, 3) : pick(random, {"i", "j", "n"}); };
  const auto array = [&] {
    const std::string base = pick(random, {"u", "v", "w"});
    return random.below(4) == 0 ? applied("store", {base, index(), small_number(random, 3)}) : base;
  };
  const auto compare = [&](const std::function<std::string()>& place) {
    const auto element = [&] { return applied("select", {array(), place()}); };
    return applied(pick(random, {"<", "<=", "=", "distinct"}), {element(), random.below(3) == 0 ? index() : element()});
  };
  const auto variable = [&] { return pick(random, {"x", "x", "y"}); };
  const auto guard = [&] {
    if (random.below(4) == 0) return applied(pick(random, {"<=", "="}), {variable(), variable()});
    return applied(pick(random, {"<", "<=", ">", ">=", "distinct"}), {variable(), index()});
  };
  std::string script =
      "(declare-const u (Array Int Int)) (declare-const v (Array Int Int)) (declare-const w (Array Int Int))"
      "(declare-const i Int) (declare-const j Int) (declare-const n Int)\n";
  for (int query = 0; query < 3; ++query) {
    const std::string property = applied("=>", {applied("and", {range, guard(), guard()}), compare(variable)});
    script += "(assert (forall ((x Int) (y Int)) " + property + "))\n(assert " + compare(index) + ")";
    if (random.below(4) == 0) script += "(assert " + applied("=", {array(), array()}) + ")";
    script += "(assert " + applied("<", {index(), index()}) + ") (check-sat)\n";
  }
  return script;
}

TEST_CASE("random array properties") {
  const auto over_few_cells = [](Random& random) { return array_properties(random, "(and (<= 0 x 3) (<= 0 y 3))"); };
  expect_decided(compare_with_z3(25, over_few_cells, kStepLimit), 100);
  // z3 gives up on many of these, so their certificates must speak for them.
  std::string answers;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Random random(seed);
    answers += " " + certified_answers(array_properties(random, "true"), kStepLimit);
  }
  CHECK(answers.find("unknown") == std::string::npos);
  CHECK(answers.find(" sat sat unsat") != std::string::npos);
}

/// Variables are arguments of functions and nothing else, and no function's result is an argument.
std::string essentially_uninterpreted(Random& random) {
  const auto atom_over = [&](const std::vector<std::string>& leaves) {
    const auto call = [&] {
      if (random.below(3) == 0) return applied("g", {pick(random, leaves), pick(random, leaves)});
      return applied(pick(random, {"f", "h"}), {pick(random, leaves)});
    };
    if (random.below(4) == 0) return applied("P", {pick(random, leaves)});
    return applied(pick(random, {"<", "<=", "=", "distinct"}), {applied("+", {call(), small_number(random, 2)}),
                                                                random.coin() ? call() : pick(random, {"a", "0"})});
  };
  std::string script =
      "(declare-fun f (Int) Int) (declare-fun h (Int) Int) (declare-fun g (Int Int) Int) (declare-fun P (Int) Bool)"
      "(declare-const a Int) (declare-const b Int)\n";
  for (int query = 0; query < 3; ++query) {
    script += "(assert (forall ((x Int) (y Int)) " +
              connect(random, 1,
                      [&] {
                        return atom_over({"x", "x", "y", "b"});
                      }) +
              "))\n";
    script += "(assert " +
              connect(random, 1,
                      [&] {
                        return atom_over({"a", "b", "(+ a 1)", "3"});
                      }) +
              ") (check-sat)\n";
  }
  return script;
}

TEST_CASE("random essentially uninterpreted formulas") {
  expect_decided(compare_with_z3(25, essentially_uninterpreted, kStepLimit), 100);
}

/// `f0` and `f1` add to the value of one of them at a smaller argument, or take the argument once that is large.
class RecursiveFunctions {
 public:
  explicit RecursiveFunctions(Random& random) {
    for (Function& own : functions_) {
      own = {random.below(2), 1 + static_cast<int>(random.below(2)), static_cast<int>(random.below(3)),
             static_cast<int>(random.below(12)), random.coin()};
    }
  }

  [[nodiscard]] std::string definitions() const {
    std::string bodies;
    for (const Function& own : functions_) {
      const std::string inner =
          applied("f" + std::to_string(own.callee), {applied("-", {"n", std::to_string(own.step)})});
      const std::string sum = applied("+", {inner, own.adds_k ? "k" : "n"});
      bodies += applied("ite", {"(<= n 0)", std::to_string(own.base),
                                applied("ite", {applied("<", {inner, std::to_string(own.large)}), sum, "n"})});
    }
    return "(define-funs-rec ((f0 ((n Int)) Int) (f1 ((n Int)) Int)) (" + bodies + "))";
  }

  [[nodiscard]] int value(std::uint32_t function, int n, int k) const {
    const Function& own = functions_.at(function);
    if (n <= 0) return own.base;
    const int inner = value(own.callee, n - own.step, k);
    return inner < own.large ? inner + (own.adds_k ? k : n) : n;
  }

 private:
  struct Function {
    std::uint32_t callee;
    int step, base, large;
    bool adds_k;
  };
  std::array<Function, 2> functions_{};
};

TEST_CASE("random recursive functions") {
  std::map<bool, int> answers;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const RecursiveFunctions functions(random);
    const int wanted = static_cast<int>(random.below(16));
    bool is_reached = false;
    for (int a = 0; a <= 6; ++a) {
      for (int k = 0; k <= 2; ++k)
        is_reached = is_reached || functions.value(0, a, k) + functions.value(1, 5, k) == wanted;
    }
    const std::string script = "(declare-const a Int) (declare-const k Int)" + functions.definitions() +
                               "(assert (and (<= 0 a 6) (<= 0 k 2) (= (+ (f0 a) (f1 5)) " + std::to_string(wanted) +
                               "))) (check-sat)";
    CHECK(certified_answers(script, kStepLimit) == (is_reached ? "sat" : "unsat"));
    ++answers[is_reached];
  }
  CHECK(answers[false] >= 5);
  CHECK(answers[true] >= 5);
}

}  // namespace
}  // namespace probant::test
