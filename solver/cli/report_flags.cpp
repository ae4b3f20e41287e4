#include "solver/cli/report_flags.hpp"

#include <unistd.h>

#include <algorithm>

#include "solver/api/output.hpp"
#include "solver/tools/common/files.hpp"
#include "solver/tools/gate/manifest.hpp"
#include "solver/tools/gate/reports.hpp"

namespace probant::cli {

ReportFlags::ReportFlags()
    : files_{{{tools::gate::junit_report},
              {tools::gate::json_report},
              {tools::gate::html_report},
              {tools::gate::sarif_report}}} {}

void ReportFlags::add_to(Arguments& arguments) {
  auto& [junit, json, html, sarif] = files_;
  arguments.text("--junit", "FILE", junit.path, "Write a report as JUnit XML");
  arguments.text("--json", "FILE", json.path, "Write a report as JSON");
  arguments.text("--html", "FILE", html.path, "Write a report as one web page");
  arguments.text("--sarif", "FILE", sarif.path, "Write a report as SARIF");
  arguments.flag("--github", annotates_, "Print annotations for GitHub Actions");
}

bool ReportFlags::shows_digests() const {
  const auto& [junit, json, html, sarif] = files_;
  return !json.path.empty() || !html.path.empty();
}

int ReportFlags::console_descriptor() const {
  const auto is_printed = [](const File& file) { return api::is_standard_output(file.path); };
  return std::ranges::any_of(files_, is_printed) ? STDERR_FILENO : STDOUT_FILENO;
}

void ReportFlags::check(const std::vector<std::string>& inputs) const {
  for (const File& file : files_) {
    if (file.path.empty()) continue;
    const auto is_same = [&](const File& other) { return api::is_same_place(file.path, other.path); };
    if (std::ranges::count_if(files_, is_same) > 1) throw UsageError("two reports would go to " + file.path);
    const auto is_report = [&](const std::string& input) { return api::is_same_file(input, file.path); };
    if (tools::exists(file.path) && std::ranges::any_of(inputs, is_report)) {
      throw UsageError("a report would overwrite the input " + file.path);
    }
    if (!tools::exists(file.path)) api::OutputFile(file.path).discard();
  }
}

void ReportFlags::write(const tools::gate::Report& report) const {
  for (const File& file : files_) {
    if (!file.path.empty()) tools::write_atomically(file.path, file.write(report));
  }
  if (annotates_) write_all(console_descriptor(), tools::gate::github_report(report), "the annotations");
}

}  // namespace probant::cli
