#include "solver/tools/gate/reports.hpp"

#include <algorithm>

#include "solver/api/settings.hpp"
#include "solver/tools/common/json.hpp"
#include "solver/tools/common/text.hpp"

namespace probant::tools::gate {

namespace {

constexpr int kPlacesOfSeconds = 4;

void write_problem(JsonWriter& json, const Problem& problem, bool of_run) {
  const Finding& finding = problem.finding;
  json.object().key("path").string(problem.path);
  json.key("sha256").string_or_null(finding.digests.empty() ? "" : finding.digests.front());
  json.key("includes").array();
  for (std::size_t i = 0; i < finding.includes.size(); ++i) {
    json.object().key("path").string(finding.includes[i]).key("sha256").string(finding.digests[i + 1]).end();
  }
  json.end().key("verdict").string(describe(finding.verdict));
  json.key("passed").boolean(problem.passed()).key("failure").string_or_null(problem.shortfall);
  json.key("sat_queries").number(finding.sat_queries).key("unsat_queries").number(finding.unsat_queries);
  json.key("certificate").string_or_null(finding.certificate).key("script").string_or_null(finding.script);
  if (of_run) {
    json.key("rechecked").boolean(finding.rechecked).key("notice").string_or_null(finding.notice);
    json.key("seconds").decimal(problem.seconds, kPlacesOfSeconds);
    json.key("processor_seconds").decimal(problem.processor_seconds, kPlacesOfSeconds);
    json.key("peak_kilobytes").number(problem.peak_kilobytes);
  }
  json.end();
}

std::string json_document(const Report& report, bool of_run) {
  JsonWriter json(JsonWriter::Spacing::Spaced);
  json.object(JsonWriter::Spacing::Lines);
  json.key("format").number(1).key("solver").string("probant " + std::string(api::version()));
  json.key("checker").string_or_null(report.checker_version);
  json.key("checker_sha256").string_or_null(report.checker_digest);
  json.key("expect").string_or_null(report.expected ? describe(*report.expected) : "");
  json.key("passed").boolean(report.passed());
  if (of_run) json.key("seconds").decimal(report.seconds, kPlacesOfSeconds);
  json.key("problems").array(JsonWriter::Spacing::Lines);
  for (const Problem& problem : report.problems) write_problem(json, problem, of_run);
  return json.end().end().finish();
}

std::string attribute(std::string_view name, std::string_view value) {
  return " " + std::string(name) + "=\"" + markup(value) + "\"";
}

/// In JUnit's terms a failure is a test that ran and disappointed, and an error is one that could not be run.
bool is_junit_error(const Problem& problem) { return problem.finding.verdict >= Verdict::Error; }

std::string junit_case(const Problem& problem) {
  const std::size_t slash = problem.path.rfind('/');
  std::string text = "    <testcase" +
                     attribute("classname", slash == std::string::npos ? "." : problem.path.substr(0, slash)) +
                     attribute("name", problem.path.substr(slash + 1)) + attribute("file", problem.path) +
                     attribute("time", decimal(problem.seconds, 3));
  if (problem.passed() && problem.finding.notice.empty()) return text + "/>\n";
  text += ">\n";
  if (!problem.passed()) {
    const std::string element = is_junit_error(problem) ? "error" : "failure";
    text += "      <" + element + attribute("type", describe(problem.finding.verdict)) +
            attribute("message", problem.shortfall) + ">" + markup(problem.path + ": " + problem.shortfall) + "</" +
            element + ">\n";
  }
  if (!problem.finding.notice.empty())
    text += "      <system-out>" + markup(problem.finding.notice) + "</system-out>\n";
  return text + "    </testcase>\n";
}

}  // namespace

std::string manifest(const Report& report) { return json_document(report, false); }

std::string json_report(const Report& report) { return json_document(report, true); }

std::string junit_report(const Report& report) {
  std::string cases;
  for (const Problem& problem : report.problems) cases += junit_case(problem);
  std::size_t tests = report.problems.size();
  std::size_t errors = std::ranges::count_if(report.problems, is_junit_error);
  const std::size_t failures = tests - report.count_passed() - errors;
  // An empty suite would look like success.
  if (tests == 0) {
    cases = "    <testcase classname=\".\" name=\"gate\"><error" + attribute("message", report.summary()) +
            "/></testcase>\n";
    tests = errors = 1;
  }
  const std::string totals = attribute("name", "probant gate") + attribute("tests", std::to_string(tests)) +
                             attribute("failures", std::to_string(failures)) +
                             attribute("errors", std::to_string(errors)) +
                             attribute("time", decimal(report.seconds, 3));
  return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites" + totals + ">\n  <testsuite" + totals + ">\n" +
         cases + "  </testsuite>\n</testsuites>\n";
}

}  // namespace probant::tools::gate
