// `probant merge`: the shards of a gate as one.
#include "solver/tools/gate/merge.hpp"

#include "solver/cli/commands.hpp"
#include "solver/cli/report_flags.hpp"
#include "solver/tools/common/files.hpp"
#include "solver/tools/common/interrupts.hpp"
#include "solver/tools/gate/console.hpp"
#include "solver/tools/gate/evidence.hpp"

namespace probant::cli {

int merge(const Words& words) {
  Words folders;
  std::string evidence;
  std::size_t jobs = 0;
  ReportFlags reports;
  Arguments arguments("probant merge", "Joins the evidence of the shards of a gate, and checks it again.");
  arguments.list("DIR", folders, "The folders that the shards have written with --out");
  arguments.require_last();
  arguments.folder("--out", evidence, "The folder for the whole");
  arguments.require_last();
  arguments.count("-j,--jobs", jobs, "Checks at once [one a processor]");
  reports.add_to(arguments);
  arguments.footer(
      "Exit codes: 0 all shards are there and the gate has passed, 4 otherwise,\n2 wrong call or file error.");
  if (!arguments.parse(words)) return kSuccess;
  const tools::InterruptGuard interrupts;
  tools::make_folders(evidence);
  Words manifests;
  for (const std::string& folder : folders) manifests.push_back(tools::gate::manifest_in(folder));
  reports.check(manifests);

  const tools::gate::Report report = tools::gate::merge(folders, evidence, jobs);
  tools::gate::Console console(reports.console_descriptor(), report.problems.size(), false);
  for (const tools::gate::Problem& problem : report.problems) console.show_result(problem);
  console.show_end(report);
  reports.write(report);
  return report.passed() ? kSuccess : kUnexpected;
}

}  // namespace probant::cli
