// `probant explain`: why a problem is unsatisfiable, or what satisfies it.
#include "solver/tools/explain/explain.hpp"

#include <unistd.h>

#include "solver/api/checker_protocol.hpp"
#include "solver/api/output.hpp"
#include "solver/cli/commands.hpp"
#include "solver/cli/input_flags.hpp"

namespace probant::cli {

int explain(const Words& words) {
  InputFlags input;
  tools::explain::Request request;
  std::uint64_t limit = 50;
  request.settings.limits.seconds = 60;
  Arguments arguments("probant explain",
                      "For unsat, shows a minimal core with its lines, and the steps that refute it. "
                      "For sat, shows the model. Both come from a verified certificate.");
  input.add_to(arguments, "The problem; - is standard input");
  arguments.count("--query", request.query, "Only this check-sat, counted from 1 [the first 10]");
  arguments.natural("--limit", "N", limit, "The most lines of a core or model, and the most steps; 0 is none [50]");
  arguments.flag("--dot", request.graph, "Write the refutation as a graph for Graphviz");
  arguments.seconds("--timeout", request.settings.limits.seconds, "For all the work on one query; 0 is none [60]");
  if (!arguments.parse(words)) return kSuccess;
  if (!input.is_given()) throw UsageError("explain takes a FILE, or -e FORMULA");
  request.limit = limit;
  request.settings.checker = api::checker_beside_program();
  request.settings.interactive = isatty(STDERR_FILENO) != 0;
  const std::unique_ptr<input::Source> source = input.open();
  const bool is_verified =
      tools::explain::explain_problem(*source, input.format_of(*source), request, api::write_output);
  return is_verified ? kSuccess : kCheckFailed;
}

}  // namespace probant::cli
