#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <string>
#include <thread>
#include <vector>

#include "solver/api/probant.h"
#include "tests/support/catch.hpp"
#include "tests/support/programs.hpp"

namespace probant::c_test {

namespace {

probant_config recording() {
  probant_config config = PROBANT_CONFIG_INIT;
  config.checker = PROBANT_BIN_DIR "/probant-check";
  config.record = 1;
  config.cores = PROBANT_MINIMAL_CORE;
  return config;
}

/// Calls that must succeed.
class Client {
 public:
  explicit Client(const probant_config& config = recording()) { REQUIRE(probant_new(&config, &solver) == PROBANT_OK); }
  Client(const Client&) = delete;
  Client& operator=(const Client&) = delete;
  ~Client() { probant_delete(solver); }

  template <typename Call, typename... Arguments>
  void run(Call call, Arguments... arguments) const {
    const probant_status status = call(solver, arguments...);
    INFO(probant_error(solver));
    REQUIRE(status == PROBANT_OK);
    REQUIRE(*probant_error(solver) == '\0');
  }

  template <typename Result = probant_term, typename Call, typename... Arguments>
  Result get(Call call, Arguments... arguments) const {
    Result result{};
    run(call, arguments..., &result);
    return result;
  }

  probant_sort sort(const char* text) const { return get<probant_sort>(probant_read_sort, text); }
  probant_term constant(const char* name, const char* type) const { return get(probant_constant, name, sort(type)); }
  probant_term apply(const char* op, const std::vector<probant_term>& arguments) const {
    return get(probant_apply, op, arguments.data(), arguments.size());
  }
  [[nodiscard]] probant_answer check(const std::vector<probant_term>& assumptions = {}) const {
    return get<probant_answer>(probant_check, assumptions.data(), assumptions.size());
  }

  /// Asserts that `holes` + 1 pigeons sit in different holes.
  void add_pigeons(int holes) const {
    std::vector<probant_term> seats;
    for (int pigeon = 0; pigeon <= holes; ++pigeon) {
      const probant_term seat = constant(("pigeon" + std::to_string(pigeon)).c_str(), "(_ BitVec 8)");
      const probant_term shifted = apply("bvadd", {seat, get(probant_bitvector, pigeon, 8)});
      run(probant_add, apply("bvult", {shifted, get(probant_bitvector, holes, 8)}));
      for (const probant_term other : seats) run(probant_add, apply("not", {apply("=", {shifted, other})}));
      seats.push_back(shifted);
    }
  }

  probant_solver* solver = nullptr;
};

TEST_CASE("C: values of every sort come back") {
  const Client c;
  const probant_term flag = c.constant("flag", "Bool");
  const probant_term count = c.constant("count", "Int");
  const probant_term ratio = c.constant("ratio", "Real");
  const probant_term word = c.get(probant_constant, "word", c.get<probant_sort>(probant_bitvector_sort, 64));
  const probant_term single = c.get(probant_constant, "single", c.get<probant_sort>(probant_float_sort, 8, 24));
  const auto table = c.get<probant_sort>(probant_array_sort, c.sort("Int"), c.sort("Int"));
  const probant_term sevens = c.get(probant_const_array, table, c.get(probant_integer, -7));
  c.run(probant_declare_datatypes, "(declare-datatype Light ((red) (green)))");
  const probant_term light = c.constant("light", "Light");
  c.run(probant_add, c.apply("=", {flag, c.get(probant_boolean, 2)}));
  c.run(probant_add, c.apply("=", {count, c.apply("select", {sevens, count})}));
  c.run(probant_add, c.apply("=", {ratio, c.get(probant_real, 2, 8)}));
  c.run(probant_add, c.apply("=", {word, c.get(probant_literal, "#xffffffffffffffff")}));
  c.run(probant_add, c.apply("=", {single, c.get(probant_floating, 1.5, 8, 24)}));
  c.run(probant_add, c.apply("not", {c.apply("(_ is red)", {light})}));
  REQUIRE(c.check() == PROBANT_SAT);
  CHECK(c.get<int>(probant_bool_value, flag) == 1);
  CHECK(c.get<std::int64_t>(probant_int_value, count) == -7);
  CHECK(std::string(c.get<const char*>(probant_value, ratio)) == "(/ 1.0 4.0)");
  CHECK(c.get<std::uint64_t>(probant_bitvector_value, word) == UINT64_MAX);
  CHECK(c.get<double>(probant_double_value, single) == 1.5);
  CHECK(std::string(c.get<const char*>(probant_value, light)) == "green");
  CHECK(c.get<probant_sort>(probant_sort_of, sevens).id == c.sort("(Array Int Int)").id);
  CHECK(c.apply("-", {count}).id == c.apply("-", {count}).id);
}

TEST_CASE("C: strings with zero bytes") {
  const Client c;
  const probant_term text = c.constant("text", "String");
  c.run(probant_add, c.apply("=", {text, c.get(probant_string, "a\0\xc3\xa9", 4)}));
  REQUIRE(c.check() == PROBANT_SAT);
  const char* bytes = nullptr;
  std::size_t size = 0;
  c.run(probant_string_value, text, &bytes, &size);
  CHECK(std::string(bytes, size) == std::string("a\0\xc3\xa9", 4));
}

TEST_CASE("C: quantifiers, scopes, cores and evidence") {
  const Client c;
  const auto thing = c.get<probant_sort>(probant_declare_sort, "Thing");
  const auto good = c.get<probant_function>(probant_declare_function, "good", &thing, 1, c.sort("Bool"));
  const probant_term x = c.get(probant_constant, "x", thing);
  const probant_term is_good = c.get(probant_call, good, &x, 1);
  const std::size_t one = 1;
  const probant_term all = c.get(probant_forall, &x, 1, is_good, &is_good, &one, 1);
  const probant_term exception = c.get(probant_exists, &x, 1, c.apply("not", {is_good}));
  c.run(probant_push);
  c.run(probant_track, c.constant("spare", "Bool"));
  c.run(probant_track, all);
  REQUIRE(c.check({exception}) == PROBANT_UNSAT);
  const probant_term* members = nullptr;
  std::size_t count = 0;
  CHECK(c.get<int>(probant_core, &members, &count) == 1);
  REQUIRE(count == 2);
  CHECK((members[0].id == all.id && members[1].id == exception.id));
  c.run(probant_pop, 1);
  CHECK(c.check({exception}) == PROBANT_SAT);

  const std::string script = c.get<const char*>(probant_script);
  for (const int as_text : {0, 1}) {
    const char* bytes = nullptr;
    const auto size = c.get<std::size_t>(probant_certificate, as_text, &bytes);
    const test::Scratch folder;
    const test::Run verdict = test::run(
        {PROBANT_BIN_DIR "/probant-check", folder.write("q.smt2", script), folder.write("q.cert", {bytes, size})});
    CHECK(verdict.code == 0);
    CHECK(verdict.out.starts_with("verified unsat"));
    CHECK(verdict.out.ends_with("verified sat\n"));
  }
}

TEST_CASE("C: misuse gives a code and a message, and changes nothing") {
  const Client c;
  const Client other;
  probant_solver* const s = c.solver;
  const probant_term n = c.constant("n", "Int");
  const probant_term p = c.constant("p", "Bool");
  const std::array mixed{n, p};
  probant_term term{42};
  probant_sort sort{42};
  std::int64_t number = 42;
  const auto refused = [&](probant_status status, const std::string& words) {
    CHECK(status == PROBANT_MISUSE);
    CHECK(*probant_error(s) != '\0');
    CHECK(test::contains(probant_error(s), words));
    CHECK((term.id == 42 && sort.id == 42 && number == 42));
  };
  refused(probant_apply(s, "+", mixed.data(), 2, &term), "+");
  refused(probant_apply(s, "frobnicate", &n, 1, &term), "frobnicate");
  refused(probant_apply(s, nullptr, &n, 1, &term), "null");
  refused(probant_apply(s, "-", nullptr, 1, &term), "null");
  refused(probant_constant(s, "fresh", c.sort("Int"), nullptr), "null");
  refused(probant_read_sort(s, "(Array Int", &sort), "");
  refused(probant_bitvector_sort(s, 0, &sort), "");
  refused(probant_real(s, 1, 0, &term), "");
  refused(probant_add(s, n), "Bool");
  refused(probant_add(s, {0}), "empty");
  refused(probant_add(s, {p.id + 1000000}), "not of this solver");
  refused(probant_add(s, other.constant("p", "Bool")), "not of this solver");
  refused(probant_add(s, {c.sort("Bool").id}), "not of this solver");
  refused(probant_forall(s, &n, 1, p, nullptr, nullptr, 1, &term), "null");
  refused(probant_pop(s, 1), "");
  refused(probant_int_value(s, n, &number), "");
  refused(probant_set_limits(s, -1, 0, 0), "");
  c.run(probant_add, c.apply("=", {c.constant("fresh", "Int"), c.get(probant_literal, "9223372036854775808"), n}));
  REQUIRE(c.check() == PROBANT_SAT);
  refused(probant_int_value(s, n, &number), "");
  refused(probant_int_value(s, p, &number), "");

  CHECK(probant_push(nullptr) == PROBANT_MISUSE);
  CHECK(*probant_error(nullptr) != '\0');
  CHECK(probant_interrupt(nullptr) == 0);
  probant_delete(nullptr);
  CHECK(probant_new(nullptr, nullptr) == PROBANT_MISUSE);
  probant_solver* unmade = nullptr;
  probant_config config = recording();
  config.cores = 3;
  CHECK(probant_new(&config, &unmade) == PROBANT_MISUSE);
  config = {};
  CHECK(probant_new(&config, &unmade) == PROBANT_MISUSE);
  CHECK(unmade == nullptr);
}

TEST_CASE("C: an answer that no checker confirms is unknown") {
  probant_config config = recording();
  config.checker = "/bin/false";
  const Client c(config);
  CHECK(c.check() == PROBANT_UNKNOWN);
  CHECK(test::contains(probant_reason_unknown(c.solver), "checker"));
  config.unchecked = 1;
  CHECK(Client(config).check() == PROBANT_SAT);
}

TEST_CASE("C: limits and interrupts end a query") {
  const Client c;
  c.add_pigeons(40);
  c.run(probant_set_limits, 0, 0, 1000);
  CHECK(c.check() == PROBANT_UNKNOWN);
  CHECK(*probant_reason_unknown(c.solver) != '\0');
  c.run(probant_set_limits, 0, 0, 0);
  CHECK(probant_interrupt(c.solver) == 0);
  const std::jthread other([&] {
    while (probant_interrupt(c.solver) == 0) std::this_thread::yield();
  });
  CHECK(c.check() == PROBANT_UNKNOWN);
  CHECK(test::contains(probant_reason_unknown(c.solver), "interrupt"));
}

TEST_CASE("C: the host keeps its signal handlers, and a forked child leaves its parent's checker alone") {
  const auto handlers = [] {
    std::vector<void (*)(int)> result;
    for (int signal = 1; signal < SIGRTMIN; ++signal) {
      struct sigaction action {};
      sigaction(signal, nullptr, &action);
      result.push_back(action.sa_handler);
    }
    return result;
  };
  const auto before = handlers();
  const Client c;
  const probant_term p = c.constant("p", "Bool");
  REQUIRE(c.check({p}) == PROBANT_SAT);
  CHECK(handlers() == before);

  const pid_t child = fork();
  if (child == 0) {
    probant_delete(c.solver);
    const probant_config config = recording();
    probant_solver* own = nullptr;
    probant_answer answer = PROBANT_UNKNOWN;
    if (probant_new(&config, &own) == PROBANT_OK) probant_check(own, nullptr, 0, &answer);
    probant_delete(own);
    _exit(answer);
  }
  int status = 0;
  REQUIRE(waitpid(child, &status, 0) == child);
  CHECK((WIFEXITED(status) && WEXITSTATUS(status) == PROBANT_SAT));
  CHECK(c.check({p, c.apply("not", {p})}) == PROBANT_UNSAT);
}

}  // namespace

}  // namespace probant::c_test
