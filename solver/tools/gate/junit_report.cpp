#include <algorithm>

#include "solver/tools/common/text.hpp"
#include "solver/tools/gate/account.hpp"
#include "solver/tools/gate/reports.hpp"

namespace probant::tools::gate {

namespace {

std::string attribute(std::string_view name, std::string_view value) {
  return " " + std::string(name) + "=\"" + markup(value) + "\"";
}

std::string markup_lines(const std::string& first, std::vector<std::string> lines) {
  if (!first.empty()) lines.insert(lines.begin(), first);
  for (std::string& line : lines) line = markup(line);
  return joined(lines, "\n");
}

/// In JUnit's terms a failure is a test that ran and disappointed, and an error is one that could not be run.
bool is_junit_error(const Problem& problem) {
  return problem.fails_gate() && problem.finding.verdict >= Verdict::Error;
}

std::string junit_case(const Problem& problem) {
  const std::size_t slash = problem.path.rfind('/');
  std::string text = "    <testcase" +
                     attribute("classname", slash == std::string::npos ? "." : problem.path.substr(0, slash)) +
                     attribute("name", problem.path.substr(slash + 1)) + attribute("file", problem.path) +
                     attribute("time", decimal(problem.seconds, 3));
  const std::string output = markup_lines(problem.finding.notice, account_of(problem, Telling::All));
  if (problem.passed() && output.empty()) return text + "/>\n";
  text += ">\n";
  if (problem.fails_gate()) {
    const std::string element = is_junit_error(problem) ? "error" : "failure";
    text += "      <" + element + attribute("type", describe(problem.finding.verdict)) +
            attribute("message", problem.shortfall) + ">" +
            markup_lines(problem.path + ": " + problem.shortfall, account_of(problem, Telling::Failures)) + "</" +
            element + ">\n";
  } else if (!problem.passed()) {
    text += "      <skipped" + attribute("message", problem.shortfall + "; a known failure: " + problem.known_failure) +
            "/>\n";
  }
  if (!output.empty()) text += "      <system-out>" + output + "</system-out>\n";
  return text + "    </testcase>\n";
}

std::string junit_case(const Fault& fault) {
  return "    <testcase classname=\"gate\"" + attribute("name", place_of(fault)) + "><failure" +
         attribute("message", fault.text) + "/></testcase>\n";
}

}  // namespace

std::string junit_report(const Report& report) {
  std::string cases;
  for (const Problem& problem : report.problems) cases += junit_case(problem);
  for (const Fault& fault : report.faults) cases += junit_case(fault);
  std::size_t tests = report.problems.size() + report.faults.size();
  std::size_t errors = std::ranges::count_if(report.problems, is_junit_error);
  const std::size_t failing = std::ranges::count_if(report.problems, &Problem::fails_gate);
  const std::size_t failures = failing - errors + report.faults.size();
  const std::size_t skipped = report.problems.size() - report.count_passed() - failing;
  // An empty suite would look like success.
  if (report.is_empty()) {
    cases += "    <testcase classname=\".\" name=\"gate\"><error" + attribute("message", report.summary()) +
             "/></testcase>\n";
    ++tests;
    ++errors;
  }
  const std::string totals = attribute("name", "probant gate") + attribute("tests", std::to_string(tests)) +
                             attribute("failures", std::to_string(failures)) +
                             attribute("errors", std::to_string(errors)) +
                             attribute("time", decimal(report.seconds, 3));
  return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites" + totals + ">\n  <testsuite" + totals +
         (skipped > 0 ? attribute("skipped", std::to_string(skipped)) : "") + ">\n" + cases +
         "  </testsuite>\n</testsuites>\n";
}

}  // namespace probant::tools::gate
