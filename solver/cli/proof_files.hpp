// The files of the commands that read one proof and write another.
#pragma once

#include <string>

#include "proofs/cnf.hpp"
#include "proofs/step.hpp"
#include "solver/api/output.hpp"
#include "solver/cli/arguments.hpp"
#include "solver/cli/process.hpp"
#include "solver/input/dimacs.hpp"
#include "solver/input/source.hpp"

namespace probant::cli {

struct ProofFiles {
  std::string problem;  // may be empty
  std::string proof;
  std::string output = "-";

  void add_output_option(Arguments& arguments) {
    arguments.text("-o,--output", "PATH", output, "Where to write; by default standard output");
  }

  [[nodiscard]] static std::string readable(const std::string& path) { return path == "-" ? "/dev/stdin" : path; }

  /// Runs `tool(bytes of the proof, sink)`. The output file appears only if that succeeds.
  template <typename Tool>
  void run(Tool tool) const {
    if (api::is_same_file(readable(problem), output)) throw UsageError("the output would overwrite the problem");
    if (api::is_same_file(readable(proof), output)) throw UsageError("the output would overwrite the proof");
    api::OutputFile out(output);
    const FileGuard guard(out);
    const input::Source source(readable(proof));
    try {
      tool(source.text(), out);
    } catch (const proof::ProofError& error) {
      throw proof::ProofError(proof + ": " + error.what());
    }
    out.commit();
  }
};

}  // namespace probant::cli
