// `probant print`: a certificate as text, with the number of steps of each kind.
#include "proofs/bytes.hpp"
#include "proofs/tools.hpp"
#include "solver/cli/commands.hpp"
#include "solver/cli/proof_files.hpp"

namespace probant::cli {

int print(const Words& words) {
  ProofFiles files;
  bool counts_only = false;
  Arguments arguments("probant print",
                      "Prints a certificate as text, followed by comments that count its steps by rule. "
                      "The result is a certificate too.");
  arguments.required("CERTIFICATE", files.proof, "Binary or text");
  arguments.flag("--counts", counts_only, "Print only the counts");
  files.add_output_option(arguments);
  if (!arguments.parse(words)) return kSuccess;
  files.run([&](std::string_view certificate, proof::Sink& out) {
    constexpr std::size_t kWordWidth = 16;
    std::string lines;
    for (const auto& [word, count] : proof::print(certificate, counts_only ? nullptr : &out)) {
      std::string label(word);
      label.resize(std::max(kWordWidth, label.size() + 1), ' ');
      lines.append("; ").append(label).append(std::to_string(count)) += '\n';
    }
    proof::drain(lines, out);
  });
  return kSuccess;
}

}  // namespace probant::cli
