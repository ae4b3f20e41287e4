#include "checker/check.hpp"

#include <cstdio>

#include "checker/source.hpp"

namespace probant::check {

namespace {

void print(const std::string& text, bool flush) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || (flush && std::fflush(stdout) != 0)) {
    throw FileError("cannot write the verdicts");
  }
}

bool is_dimacs(Source& input) {
  input.skip_space();
  return input.peek() == 'c' || input.peek() == 'p';
}

int check_files(const Options& options) {
  try {
    Source input(options.input);
    Source certificate(options.certificate);
    Verdicts verdicts(options, !certificate.is_regular_file());
    input.skip_byte_order_mark();
    (!options.dialogue && is_dimacs(input) ? check_dimacs : check_script)(input, certificate, verdicts);
    print("", true);
    if (*verdicts.shortfall() == '\0') return 0;
    // A program at the other end of a pipe has seen the verdicts, and its user wants no more.
    if (certificate.is_regular_file()) std::fprintf(stderr, "probant-check: %s\n", verdicts.shortfall());
  } catch (const Refusal& refusal) {
    std::string reason = refusal.what();
    for (char& byte : reason) byte = byte == '\n' || byte == '\r' ? ' ' : byte;  // a name must not forge a verdict
    print("rejected: " + reason + '\n', true);
  } catch (const std::bad_alloc&) {
    print("rejected: out of memory\n", true);
  }
  return 1;
}

}  // namespace

void Verdicts::report(const std::string& answer, const std::string& lines) {
  any_ = true;
  if (!options.expect.empty() && answer != options.expect) shortfall_ = "an answer is not the expected one";
  if (answer.empty()) shortfall_ = "a query is not verified";
  print(lines, flush_each_);
}

int run(const Options& options) {
  try {
    if (options.input == "-" && options.certificate == "-") throw FileError("only one file can be standard input");
    return check_files(options);
  } catch (const FileError& error) {
    std::fprintf(stderr, "probant-check: %s\n", error.what());
    return 2;
  }
}

}  // namespace probant::check
