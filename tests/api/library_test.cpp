#include <array>
#include <atomic>
#include <cmath>
#include <cstdint>
#include <string>
#include <thread>
#include <vector>

#define PROBANT_CHECKER PROBANT_BIN_DIR "/probant-check"
#include "solver/api/probant.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/programs.hpp"

namespace probant::smt {

namespace {

/// That `holes` + 1 pigeons sit in different holes.
Term pigeons(Solver& solver, int holes) {
  std::vector<Term> clauses;
  std::vector<std::vector<Term>> sits(holes + 1);
  for (int pigeon = 0; pigeon <= holes; ++pigeon) {
    for (int hole = 0; hole < holes; ++hole) {
      const Term here = solver.constant(std::to_string(pigeon) + " in " + std::to_string(hole), solver.bool_sort());
      for (int other = 0; other < pigeon; ++other) {
        clauses.push_back(solver.apply("not", {solver.apply("and", {here, sits[other][hole]})}));
      }
      sits[pigeon].push_back(here);
    }
    clauses.push_back(solver.apply("or", sits[pigeon]));
  }
  return solver.apply("and", clauses);
}

bool is_verified(const Result& result, Answer answer) { return result.verified && result.answer == answer; }

template <typename Call>
std::string error_of(Call call) {
  try {
    call();
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

}  // namespace

TEST_CASE("answers are verified, and have values") {
  Solver solver;
  const Term x = solver.constant("x", solver.real_sort());
  const Term n = solver.constant("a name", solver.int_sort());
  solver.add(solver.apply("=", {solver.apply("*", {solver.integer(-3), x}), solver.real(1)}));
  solver.add(solver.apply("=", {n, solver.integer(INT64_MIN)}));
  REQUIRE(is_verified(solver.check(), Answer::Sat));
  CHECK(solver.value(x) == "(- (/ 1.0 3.0))");
  CHECK(solver.int_value(n) == INT64_MIN);
  CHECK(solver.bool_value(solver.apply("=", {x, solver.real(2, -6)})));
  CHECK_FALSE(solver.bool_value(solver.apply("(_ divisible 3)", {n})));
  CHECK(solver.value(solver.constant("late", solver.bool_sort())) == "false");
  CHECK_THROWS_AS(solver.int_value(solver.apply("-", {n})), Error);
  CHECK(solver.sort_of(solver.apply("+", {n, x})) == solver.real_sort());
}

TEST_CASE("arrays and datatypes") {
  Solver solver;
  solver.constant("taken", solver.int_sort());
  CHECK_THROWS_AS(solver.declare_datatypes("(declare-datatype Slot ((vacant) (taken (by Int))))"), Error);
  CHECK_THROWS_AS(solver.declare_datatypes("(declare-sort Slot 0)"), Error);
  solver.push();
  solver.declare_datatypes("(declare-datatype Slot ((vacant) (held (by Int))))");
  CHECK_THROWS_AS(solver.constant("by", solver.int_sort()), Error);
  const Sort table = solver.array_sort(solver.int_sort(), solver.sort("Slot"));
  const Term i = solver.constant("i", solver.int_sort());
  const Term slots = solver.apply("store", {solver.const_array(table, solver.literal("vacant")), solver.integer(4),
                                            solver.apply("held", {solver.integer(7)})});
  const Term slot = solver.apply("select", {slots, i});
  const Term is_held = solver.apply("(_ is held)", {slot});
  CHECK(is_verified(solver.check({is_held, solver.apply("<", {i, solver.integer(4)})}), Answer::Unsat));
  solver.pop();
  REQUIRE(is_verified(solver.check({is_held}), Answer::Sat));
  CHECK(solver.value(slot) == "(held 7)");
}

TEST_CASE("the library takes bit-vectors") {
  Solver solver;
  const auto x = solver.constant("x", solver.bitvector_sort(64));
  solver.add(solver.apply("=", {solver.apply("bvmul", {x, solver.bitvector(3, 64)}), solver.bitvector(1, 64)}));
  REQUIRE(is_verified(solver.check(), Answer::Sat));
  CHECK(solver.bitvector_value(x) == 0xAAAAAAAAAAAAAAABU);
  CHECK(solver.value(solver.apply("(_ extract 3 0)", {x})) == "#b1011");
  CHECK_THROWS_AS(solver.bitvector_value(solver.apply("concat", {x, x})), Error);
  CHECK_THROWS_AS(solver.bitvector_value(solver.integer(1)), Error);
  CHECK_THROWS_AS(solver.bitvector(4, 2), Error);
  CHECK_THROWS_AS(solver.bitvector_sort(0), Error);
}

TEST_CASE("the library takes floats") {
  Solver solver;
  const auto x = solver.constant("x", solver.float_sort(8, 24));
  const auto mode = solver.constant("mode", solver.rounding_mode_sort());
  const auto third = solver.apply("fp.div", {mode, solver.floating(1, 8, 24), solver.floating(3, 8, 24)});
  solver.add(solver.apply("=", {x, third}));
  solver.add(solver.apply("fp.lt", {x, solver.floating(1.0 / 3, 8, 24)}));
  REQUIRE(is_verified(solver.check(), Answer::Sat));
  CHECK(solver.double_value(x) == 0x1.555554p-2);
  CHECK((solver.value(mode) == "RTN" || solver.value(mode) == "RTZ"));
  CHECK(std::signbit(solver.double_value(solver.floating(-0.0))));
  CHECK(std::isnan(solver.double_value(solver.floating(std::nan(""), 5, 11))));
  CHECK(std::isinf(solver.double_value(solver.floating(1e9, 5, 11))));
  CHECK(solver.double_value(solver.floating(0.1, 15, 113)) == 0.1);
  CHECK_THROWS_AS(solver.double_value(solver.literal("((_ to_fp 15 113) RNE 0.1)")), Error);
  CHECK_THROWS_AS(solver.double_value(solver.real(1, 2)), Error);
  CHECK_THROWS_AS(solver.float_sort(1, 24), Error);
  CHECK_THROWS_AS(solver.floating(1, 8, 2000), Error);
}

TEST_CASE("strings go in and come out as UTF-8") {
  Solver solver;
  const std::string text("\"\\u{41}\0\xc3\xa9\xe2\x82\xac\xf0\x9f\x98\x80", 17);
  const auto s = solver.constant("s", solver.string_sort());
  solver.add(solver.apply("=", {solver.apply("str.++", {s, solver.string("!")}), solver.string(text + "!")}));
  solver.add(solver.apply("str.in_re", {s, solver.apply("(_ re.loop 1 20)", {solver.literal("re.allchar")})}));
  REQUIRE(is_verified(solver.check(), Answer::Sat));
  CHECK(solver.string_value(s) == text);
  CHECK(solver.int_value(solver.apply("str.len", {s})) == 11);
  CHECK(solver.string_value(solver.literal(R"("\u{d800}")")) == "\xed\xa0\x80");
  CHECK_THROWS_AS(solver.string_value(solver.integer(1)), Error);
  for (const char* bytes : {"\xc3", "\xa9", "\xc3(", "\xc0\x80", "\xff\x80\x80\x80", "\xf0\xb0\x80\x80"}) {
    CHECK_THROWS_AS(solver.string(bytes), Error);
  }
}

TEST_CASE("the names of strings are free until they are used") {
  Solver solver;
  const auto own = solver.constant("re.all", solver.declare_sort("String"));
  const auto length = solver.function("str.len", {solver.sort_of(own)}, solver.int_sort());
  solver.add(solver.apply("<", {solver.apply(length, {own}), solver.integer(0)}));
  REQUIRE(is_verified(solver.check(), Answer::Sat));
  CHECK(solver.int_value(solver.apply("@str.len", {solver.string("ab")})) == 2);
}

TEST_CASE("names that the first release let a program take are still free") {
  Solver solver;
  const auto x = solver.constant("RNE", solver.declare_sort("Float32"));
  solver.add(solver.apply(solver.function("fp", {solver.sort_of(x)}, solver.bool_sort()), {x}));
  REQUIRE(is_verified(solver.check(), Answer::Sat));
  CHECK(solver.double_value(solver.floating(0.5, 8, 24)) == 0.5);
  CHECK(solver.value(solver.floating(0.5, 3, 2)) == "(@fp #b0 #b010 #b0)");
  CHECK(solver.value(solver.literal("@RNE")) == "@RNE");
  CHECK_THROWS_AS(solver.literal("RNE"), Error);
  CHECK_THROWS_AS(solver.declare_sort("Float32"), Error);
  CHECK_THROWS_AS(solver.declare_sort("RoundingMode"), Error);
  CHECK_THROWS_AS(solver.constant("to_fp", solver.int_sort()), Error);
  CHECK_THROWS_AS(solver.constant("bvadd", solver.int_sort()), Error);

  Solver other;
  other.declare_datatypes("(declare-datatype RoundingMode ((RTZ) (NaN)))");
  other.add(other.apply("distinct", {other.literal("RTZ"), other.literal("NaN")}));
  CHECK(is_verified(other.check(), Answer::Sat));
}

TEST_CASE("sorts and terms outlive the scope they were made in") {
  Solver solver;
  solver.push();
  const Sort u = solver.declare_sort("U");
  const Function f = solver.function("f", {u}, u);
  const Term a = solver.constant("a", u);
  const Term b = solver.constant("b", u);
  const Term differ = solver.apply("distinct", {solver.apply(f, {a}), solver.apply(f, {b})});
  solver.add(differ);
  solver.push();
  solver.add(solver.apply("=", {a, b}));
  CHECK(is_verified(solver.check(), Answer::Unsat));
  solver.pop(2);
  CHECK(is_verified(solver.check({solver.apply("=", {a, b})}), Answer::Sat));
  CHECK(is_verified(solver.check({solver.apply("=", {a, b}), differ}), Answer::Unsat));
  CHECK(solver.apply(f, {a}) == solver.apply(f, {a}));
}

TEST_CASE("a core names tracked assertions and assumptions") {
  Config config;
  config.cores = Cores::Minimal;
  Solver solver(config);
  const Term x = solver.constant("x", solver.real_sort());
  const Term y = solver.constant("y", solver.real_sort());
  const Term below = solver.apply("<", {x, y});
  const Term small = solver.apply("<", {y, solver.real(0)});
  solver.track(solver.apply("<", {x, solver.real(9)}));
  solver.push();
  solver.track(small);
  solver.pop();
  solver.track(below);
  solver.add(solver.apply(">", {x, solver.real(0)}));
  REQUIRE(is_verified(solver.check({solver.boolean(true), small}), Answer::Unsat));
  const Core core = solver.core();
  CHECK((core.tracked == std::vector{below} && core.assumptions == std::vector{small} && core.minimal));
}

TEST_CASE("the recorded script and certificate pass the checker, and sharing stays shared") {
  Config config;
  config.record = true;
  config.check = false;
  Solver solver(config);
  const Term p = solver.constant("p", solver.bool_sort());
  const Term q = solver.constant("q", solver.bool_sort());
  Term deep = p;
  constexpr std::size_t kDepth = 20000;
  for (std::size_t i = 0; i < kDepth; ++i) deep = solver.apply("ite", {q, deep, deep});
  solver.add(deep);
  const Result result = solver.check();
  CHECK((result.answer == Answer::Sat && !result.verified));
  CHECK_THROWS_AS(solver.pop(), Error);
  CHECK(solver.check({solver.apply("not", {p})}).answer == Answer::Unsat);
  CHECK(solver.script().size() < 60 * kDepth);
  const test::Scratch scratch;
  for (const auto format : {CertificateFormat::Binary, CertificateFormat::Text}) {
    const test::Run run = test::run({PROBANT_CHECKER, scratch.write("script", solver.script()),
                                     scratch.write("certificate", solver.certificate(format))});
    CHECK(run.out == "verified sat\nverified unsat\n");
    CHECK(run.code == 0);
  }
}

TEST_CASE("misuse throws and changes nothing") {
  Solver solver;
  Solver other;
  const Term x = solver.constant("x", solver.real_sort());
  CHECK(error_of([&] { solver.add(x); }) == "an assertion must have sort Bool, not Real");
  CHECK(error_of([&] { solver.check({x}); }) == "an assumption must have sort Bool, not Real");
  CHECK(error_of([&] { solver.apply("not", {x}); }) == "argument 1 of 'not' must have sort Bool, not Real");
  CHECK(error_of([&] { solver.apply("plus", {x}); }) == "unknown function 'plus'");
  CHECK(error_of([&] { solver.literal("true) (assert false"); }) == "expected nothing more, not ')'");
  CHECK(error_of([&] { solver.constant("x", solver.int_sort()); }) == "'x' is already declared");
  CHECK(error_of([&] { solver.constant("+", solver.int_sort()); }) == "'+' is an operator");
  CHECK(error_of([&] { solver.declare_sort("Int"); }) == "the sort 'Int' is already declared");
  CHECK(error_of([&] { solver.add(Term()); }) == "a sort, function or term is empty");
  CHECK(error_of([&] { other.add(x); }) == "a sort, function or term belongs to another solver");
  CHECK(error_of([&] { solver.value(x); }) == "there is no model: the current assertions have not been checked");
  CHECK(error_of([&] { solver.pop(); }) == "cannot pop 1 of 0 open levels");
  CHECK_THROWS_AS(solver.constant("a|b", solver.int_sort()), Error);
  CHECK_THROWS_AS(solver.real(1, 0), Error);
  CHECK_THROWS_AS(solver.certificate(), Error);
  CHECK(is_verified(solver.check({solver.apply(">", {x, solver.real(0)})}), Answer::Sat));
  CHECK(error_of([&] { solver.core(); }) == "there is no core: the last answer was sat");
  other = std::move(solver);
  CHECK(other.sort_of(x) == other.real_sort());
}

TEST_CASE("without its checker a solver answers unknown") {
  Config config;
  const test::Scratch scratch;
  config.checker = scratch.path("absent");
  const Result result = Solver(config).check();
  CHECK((result.answer == Answer::Unknown && !result.verified));
  CHECK(test::contains(result.reason, "the checker is missing"));
}

TEST_CASE("a limit or an interruption ends only the query") {
  Solver solver;
  const Term hard = pigeons(solver, 16);
  solver.set_limits({.seconds = 0, .megabytes = 0, .steps = 500});
  CHECK(solver.check({hard}).reason == "resourceout");
  solver.set_limits({});
  CHECK_FALSE(solver.interrupt());
  std::thread interrupter([&] {
    while (!solver.interrupt()) std::this_thread::yield();
  });
  CHECK(solver.check({hard}).reason == "interrupted");
  interrupter.join();
  CHECK(is_verified(solver.check(), Answer::Sat));
}

TEST_CASE("quantifiers bind constants, which keep their meaning outside") {
  Solver solver;
  const Sort node = solver.declare_sort("Node");
  const Term x = solver.constant("x", node);
  const Term y = solver.constant("y", node);
  const Term edge = solver.apply(solver.function("edge", {node, node}, solver.bool_sort()), {x, y});
  solver.add(solver.forall({x}, solver.exists({y}, edge)));
  solver.add(solver.apply("not", {edge}));
  CHECK(is_verified(solver.check(), Answer::Sat));
  CHECK(is_verified(solver.check({solver.forall({y}, solver.apply("not", {edge}), {{edge}})}), Answer::Unsat));
  CHECK_THROWS(solver.forall({edge}, edge));
  CHECK_THROWS(solver.forall({x, x}, edge));
  CHECK_THROWS(solver.exists({x}, y));
}

TEST_CASE("every kind of term is made again after a pop, as often as it is needed") {
  Solver solver;
  solver.push();
  solver.declare_datatypes("(declare-datatype Box ((empty) (box (content Real))))");
  const Sort node = solver.declare_sort("Node");
  const Term x = solver.constant("x", node);
  const Term y = solver.constant("y", node);
  const Term unused = solver.constant("unused", solver.array_sort(node, solver.sort("Box")));
  const Function weight = solver.function("weight", {node, solver.real_sort()}, solver.sort("Box"));
  const Term weighed = solver.apply(weight, {x, solver.integer(1)});
  const Term is_empty = solver.apply("=", {weighed, solver.literal("empty")});
  const Term inner = solver.exists({x}, solver.apply("and", {is_empty, solver.apply("=", {x, y})}));
  const Term all_empty = solver.forall({unused, y, x}, inner, {{}, {weighed}});
  const Term one_full = solver.apply("=", {weighed, solver.apply("box", {solver.real(1, 3)})});
  for (int round = 0; round < 4; ++round) {
    solver.pop();
    solver.push();
    solver.push();
    solver.track(one_full);
    REQUIRE(is_verified(solver.check(), Answer::Sat));
    CHECK(solver.value(weighed) == "(box (/ 1.0 3.0))");
    solver.pop();
    CHECK(is_verified(solver.check({one_full, solver.forall({x}, is_empty, {{weighed}})}), Answer::Unsat));
    CHECK(is_verified(solver.check({one_full, all_empty}), Answer::Unsat));
    CHECK(solver.sort_of(weighed) == solver.sort("Box"));
  }
}

TEST_CASE("solvers run side by side on threads") {
  std::atomic<int> verified = 0;
  std::array<std::thread, 3> threads;
  for (std::thread& thread : threads) {
    thread = std::thread([&] {
      Solver solver;
      solver.add(pigeons(solver, 5));
      if (is_verified(solver.check(), Answer::Unsat)) ++verified;
    });
  }
  for (std::thread& thread : threads) thread.join();
  CHECK(verified == 3);
}

TEST_CASE("misuse is still refused once memory has run out") {
  Config config;
  config.check = false;
  config.limits.megabytes = 1;
  Solver solver(config);
  const std::string ballast(80 << 20, 'x');  // beyond what reading may take
  solver.add(solver.apply("or", std::vector<Term>(20000, solver.constant("p", solver.bool_sort()))));
  CHECK(solver.check().reason == "memout");
  CHECK_THROWS_AS(solver.pop(), Error);
  solver.push();
  const Term a = solver.constant("a", solver.declare_sort("U"));
  solver.pop();
  const std::vector<Term> many(20000, a);
  CHECK(solver.check({solver.apply("distinct", many)}).reason == "memout");
  CHECK_THROWS_AS(solver.apply("not", {a}), Error);
  CHECK(ballast.back() == 'x');
}

}  // namespace probant::smt
