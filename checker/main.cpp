#include <CLI/CLI.hpp>

#include "checker/check.hpp"

int main(int argc, char** argv) try {
  probant::check::Options options;
  CLI::App app("Checks a certificate against an SMT-LIB or DIMACS input.", "probant-check");
  app.add_option("input", options.input, "The problem, or - for standard input")->required();
  app.add_option("certificate", options.certificate, "A certificate; for DIMACS also LRAT, or a solver's s and v lines")
      ->required();
  app.add_option("--expect", options.expect, "Fail unless every answer is this one")
      ->check(CLI::IsMember({"sat", "unsat"}));
  app.add_flag("--dialogue", options.dialogue,
               "Skip each command with an error, as a solver does in a dialogue, and say so");
  app.add_flag("--cores", options.cores, "Print the certified core after each verified unsat");
  app.set_version_flag("--version", "probant-check, for certificates of format version 1");
  app.footer(
      "Prints one line a query: verified sat, verified unsat or unverified; or rejected: with the reason.\n"
      "Exits with 0 if there is a query and all are verified as expected, 2 for a wrong call or an unreadable file,\n"
      "and 1 otherwise.");
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  return probant::check::run(options);
} catch (const std::exception& error) {
  std::cerr << "probant-check: " << error.what() << '\n';
  return 1;
}
