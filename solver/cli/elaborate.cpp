// `probant elaborate`: a DRAT proof as LRAT, which probant-check can check without search.
#include "proofs/tools.hpp"
#include "solver/cli/commands.hpp"
#include "solver/cli/proof_files.hpp"

namespace probant::cli {

int elaborate(const Words& words) {
  ProofFiles files;
  bool binary = false;
  Arguments arguments("probant elaborate", "Turns a DRAT refutation into LRAT, for probant-check or another checker.");
  arguments.required("FORMULA", files.problem, "In DIMACS");
  arguments.required("PROOF", files.proof, "In DRAT, text or binary");
  arguments.flag("--binary", binary, "Write binary LRAT");
  files.add_output_option(arguments);
  if (!arguments.parse(words)) return kSuccess;
  input::Source source(ProofFiles::readable(files.problem));
  const proof::Cnf formula = input::read_dimacs(source).literals;
  files.run([&](std::string_view drat, proof::Sink& out) { proof::elaborate(formula, drat, binary, out); });
  return kSuccess;
}

}  // namespace probant::cli
