// Finds the shortest schedule of three tasks, and shows which requirements forbid a shorter one.
#include <algorithm>
#include <iostream>
#include <probant/probant.hpp>
#include <string>
#include <utility>
#include <vector>

namespace smt = probant::smt;

int main() try {
  smt::Config config;
  config.cores = smt::Cores::Minimal;
  smt::Solver solver(config);

  const smt::Term build = solver.constant("build", solver.real_sort());
  const smt::Term test = solver.constant("test", solver.real_sort());
  const smt::Term docs = solver.constant("docs", solver.real_sort());
  const smt::Term end = solver.constant("end", solver.real_sort());
  const auto before = [&](smt::Term start, int hours, smt::Term next) {
    return solver.apply("<=", {solver.apply("+", {start, solver.real(hours)}), next});
  };
  const std::vector<std::pair<smt::Term, std::string>> requirements = {
      {before(build, 3, test), "the build takes 3 hours, and the test waits for it"},
      {before(test, 4, end), "the test takes 4 hours"},
      {before(docs, 2, end), "the docs take 2 hours"},
      {solver.apply("or", {before(build, 3, docs), before(docs, 2, build)}), "build and docs share a machine"},
  };
  for (const smt::Term start : {build, test, docs}) solver.add(solver.apply(">=", {start, solver.real(0)}));
  for (const auto& [formula, meaning] : requirements) solver.track(formula);

  for (int hours = 9;; --hours) {
    const smt::Result result = solver.check({solver.apply("<=", {end, solver.real(hours)})});
    if (!result.verified) {
      std::cerr << "no verified answer: " << result.reason << '\n';
      return 1;
    }
    if (result.answer == smt::Answer::Unsat) {
      std::cout << hours << " hours are too few, since\n";
      break;
    }
    std::cout << hours << " hours will do: start the test at " << solver.value(test) << '\n';
  }
  const std::vector<smt::Term> core = solver.core().tracked;
  for (const auto& [formula, meaning] : requirements) {
    if (std::find(core.begin(), core.end(), formula) != core.end()) std::cout << "  " << meaning << '\n';
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
