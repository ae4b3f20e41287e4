#include "solver/cli/pages.hpp"

#include "solver/cli/commands.hpp"

namespace probant::cli {

namespace {

/// The checker shares no source with this program. A test compares this with its help.
Syntax checker_syntax() {
  return {
      "Checks a certificate against an SMT-LIB or DIMACS input.",
      {{{"INPUT"}, "", "The problem, or - for standard input", "Options", true},
       {{"CERTIFICATE"}, "", "A certificate; for DIMACS also LRAT, or a solver's s and v lines", "Options", true},
       {{"-h", "--help"}, "", "Print the help and exit", "Options"},
       {{"--expect"}, "sat|unsat", "Fail unless every answer is this one", "Options"},
       {{"--dialogue"}, "", "Pass over commands with an error, as a solver does in a dialogue", "Options"},
       {{"--strict"}, "", "Refuse whatever is not standard SMT-LIB, such as the dialects of verifiers", "Options"},
       {{"--cores"}, "", "Print the certified core after each verified unsat", "Options"},
       {{"--replies"}, "FILE", "Confirm the values in a solver's replies, which FILE holds", "Options"},
       {{"--version"}, "", "Print the version of the certificate format", "Options"}},
      "Prints one line a query: verified sat, verified unsat or unverified; or rejected: with the reason.\n"
      "With --dialogue, a command that is passed over gets the line skipped LINE:COLUMN: REASON.\n\n"
      "Exit codes: 0 there is a query and all are verified as expected, 2 wrong call or unreadable file, 1 otherwise."};
}

}  // namespace

std::vector<Page> pages() {
  std::vector<Page> all = {
      {"probant", "", "Solve SAT and SMT problems, with every answer certified", syntax_of(solve)}};
  for (const Command& command : commands()) {
    if (command.summary.empty() || command.run == solve) continue;
    all.push_back({"probant", std::string(command.name), std::string(command.summary), syntax_of(command.run)});
  }
  all.push_back({"probant-check", "", "Check a certificate against its problem", checker_syntax()});
  return all;
}

}  // namespace probant::cli
