#include "solver/tools/gate/reports.hpp"

#include <algorithm>

#include "solver/api/settings.hpp"
#include "solver/tools/common/text.hpp"

namespace probant::tools::gate {

namespace {

/// The members of a JSON object.
class Members {
 public:
  explicit Members(std::string_view separator = ", ") : separator_(separator) {}

  Members& raw(std::string_view key, std::string_view value) {
    text_.append(text_.empty() ? "" : separator_).append(json_string(key)).append(": ").append(value);
    return *this;
  }
  /// An empty string is null.
  Members& string(std::string_view key, std::string_view value) {
    return raw(key, value.empty() ? "null" : json_string(value));
  }
  Members& number(std::string_view key, std::uint64_t value) { return raw(key, std::to_string(value)); }
  Members& seconds(std::string_view key, double value) { return raw(key, decimal(value, 4)); }
  Members& boolean(std::string_view key, bool value) { return raw(key, value ? "true" : "false"); }

  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] std::string object() const { return "{" + text_ + "}"; }

 private:
  std::string_view separator_;
  std::string text_;
};

std::string json_problem(const Problem& problem, bool of_run) {
  const Finding& finding = problem.finding;
  std::string includes;
  for (std::size_t i = 0; i < finding.includes.size(); ++i) {
    includes += (i == 0 ? "" : ", ") +
                Members().string("path", finding.includes[i]).string("sha256", finding.digests[i + 1]).object();
  }
  Members members;
  members.string("path", problem.path).string("sha256", finding.digests.empty() ? "" : finding.digests.front());
  members.raw("includes", "[" + includes + "]").string("verdict", describe(finding.verdict));
  members.boolean("passed", problem.passed()).string("failure", problem.shortfall);
  members.number("sat_queries", finding.sat_queries).number("unsat_queries", finding.unsat_queries);
  members.string("certificate", finding.certificate).string("script", finding.script);
  if (of_run) {
    members.boolean("rechecked", finding.rechecked).string("notice", finding.notice);
    members.seconds("seconds", problem.seconds).seconds("processor_seconds", problem.processor_seconds);
    members.number("peak_kilobytes", problem.peak_kilobytes);
  }
  return members.object();
}

std::string json_document(const Report& report, bool of_run) {
  std::string problems;
  for (const Problem& problem : report.problems) {
    problems += (problems.empty() ? "\n    " : ",\n    ") + json_problem(problem, of_run);
  }
  Members members(",\n  ");
  members.number("format", 1).string("solver", "probant " + std::string(api::version()));
  members.string("checker", report.checker_version).string("checker_sha256", report.checker_digest);
  members.string("expect", report.expected ? describe(*report.expected) : "").boolean("passed", report.passed());
  if (of_run) members.seconds("seconds", report.seconds);
  members.raw("problems", "[" + problems + "\n  ]");
  return "{\n  " + members.text() + "\n}\n";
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
