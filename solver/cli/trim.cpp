// `probant trim`: a certificate cut down to the steps that its conclusions need.
#include <optional>

#include "proofs/tools.hpp"
#include "solver/cli/commands.hpp"
#include "solver/cli/proof_files.hpp"

namespace probant::cli {

namespace {

/// The clauses of the problem, if one is given and it is in DIMACS.
std::optional<proof::Cnf> read_formula(const std::string& path) {
  if (path.empty()) return std::nullopt;
  input::Source source(ProofFiles::readable(path));
  if (input::detect_format(source.name(), source.text()) != input::Format::Dimacs) return std::nullopt;
  return input::read_dimacs(source).literals;
}

}  // namespace

int trim(const Words& words) {
  ProofFiles files;
  Words paths;
  Arguments arguments("probant trim",
                      "Cuts a certificate, or an LRAT or DRAT proof, down to what is used, and keeps its format.");
  arguments.list("FILES", paths, "[PROBLEM] PROOF; only DRAT needs the problem");
  files.add_output_option(arguments);
  if (!arguments.parse(words)) return kSuccess;
  if (paths.empty() || paths.size() > 2) throw UsageError("trim takes a proof, or a problem and a proof");
  files.proof = paths.back();
  if (paths.size() == 2) files.problem = paths.front();
  const std::optional<proof::Cnf> formula = read_formula(files.problem);
  files.run([&](std::string_view bytes, proof::Sink& out) { proof::trim(bytes, formula ? &*formula : nullptr, out); });
  return kSuccess;
}

}  // namespace probant::cli
