// The command line. It is read by hand, since a library for that would have to be trusted too.
#include <cstdio>

#include "checker/kernel/check.hpp"

#ifndef PROBANT_CHECK_IDENTITY
#define PROBANT_CHECK_IDENTITY "built without a record of its version and source"
#endif

namespace {

constexpr const char* kVersion = "probant-check, for certificates of format version 1\n" PROBANT_CHECK_IDENTITY "\n";
constexpr const char* kHelp = R"(Checks a certificate against an SMT-LIB or DIMACS input.
Usage: probant-check [OPTIONS] INPUT CERTIFICATE

Positionals:
  INPUT                 The problem, or - for standard input
  CERTIFICATE           A certificate; for DIMACS also LRAT, or a solver's s and v lines

Options:
  -h,--help             Print this help
  --expect sat|unsat    Fail unless every answer is this one
  --dialogue            Skip each command with an error, as a solver does in a dialogue, and say so
  --strict              Refuse whatever is not standard SMT-LIB, such as the dialects of verifiers
  --cores               Print the certified core after each verified unsat
  --replies FILE        Confirm the values in a solver's replies, which FILE holds as the format describes
  --version             Print the version, and the digest of the source

Prints one line a query: verified sat, verified unsat or unverified; or rejected: with the reason.
Exits with 0 if there is a query and all are verified as expected, 2 for a wrong call or an unreadable file,
and 1 otherwise.
)";

int inform(const char* text) { return std::fputs(text, stdout) >= 0 && std::fflush(stdout) == 0 ? 0 : 2; }

int refuse_call(const std::string& cause) {
  std::fprintf(stderr, "probant-check: %s\nSee probant-check --help.\n", cause.c_str());
  return 2;
}

}  // namespace

int main(int argc, char** argv) try {
  probant::check::Options options;
  std::vector<std::string> files;
  bool takes_flags = true;
  for (int at = 1; at < argc; ++at) {
    std::string word = argv[at];
    if (takes_flags && (word == "--expect" || word == "--replies")) {
      ++at;
      word += std::string("=") + (at < argc ? argv[at] : "");
    }
    if (!takes_flags || word == "-" || !word.starts_with('-')) {
      files.push_back(word);
    } else if (word == "--") {
      takes_flags = false;
    } else if (word == "--expect=sat" || word == "--expect=unsat") {
      if (!options.expect.empty()) return refuse_call("--expect is given twice");
      options.expect = word.substr(word.find('=') + 1);
    } else if (word.starts_with("--replies=")) {
      if (!options.replies.empty()) return refuse_call("--replies is given twice");
      options.replies = word.substr(word.find('=') + 1);
      if (options.replies.empty()) return refuse_call("--replies takes a file");
    } else if (word == "--dialogue") {
      options.dialogue = true;
    } else if (word == "--strict") {
      options.strict = true;
    } else if (word == "--cores") {
      options.cores = true;
    } else if (word == "-h" || word == "--help" || word == "--version") {
      if (argc > 2) return refuse_call(word + " goes alone");  // exit 0 must not pass for a check
      return inform(word == "--version" ? kVersion : kHelp);
    } else {
      return refuse_call(word.starts_with("--expect=") ? "--expect takes sat or unsat" : "unknown flag " + word);
    }
  }
  if (files.size() != 2) return refuse_call("give two files: the input and the certificate");
  options.input = files[0];
  options.certificate = files[1];
  return probant::check::run(options);
} catch (const std::exception& error) {
  std::fprintf(stderr, "probant-check: %s\n", error.what());
  return 1;
}
