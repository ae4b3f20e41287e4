// `probant [FILE]`: solves a file, or holds a dialogue on standard input.
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <optional>

#include "solver/api/cnf_session.hpp"
#include "solver/api/session.hpp"
#include "solver/cli/commands.hpp"
#include "solver/cli/process.hpp"
#include "solver/cli/solver_flags.hpp"
#include "solver/input/splitter.hpp"

namespace probant::cli {

namespace {

constexpr int kExpectNothing = -1;

struct Request {
  std::string path = "-";
  api::Settings settings;
  int expect = kExpectNothing;  // as a `sat::Result`
  bool statistics = false;
  bool smtlib = false;  // whatever the input looks like
};

/// Turns what clients pass to z3 into our own flags.
Words translate_foreign_flags(Words words) {
  for (std::string& word : words) {
    if (word == "--") break;
    if (word == "-in") word = "--incremental";
    if (word == "-smt2") word = "--smt2";
    if (word == "-version") word = "--version";
    if (word.starts_with("-T:")) word = "--timeout=" + word.substr(3);
    if (word.starts_with("-t:")) word = "--timeout=" + word.substr(3) + "e-3";
  }
  return words;
}

std::optional<Request> read_request(const Words& words) {
  Request request;
  bool version = false;
  bool incremental = false;
  int language = -1;
  Arguments arguments("probant",
                      "Solves an SMT-LIB or DIMACS problem. An answer is printed once probant-check has verified it.");
  arguments.text("FILE", "", request.path, "The problem; without it, or with -, an SMT-LIB dialogue on standard input");
  arguments.flag("--version", version, "Print the version");
  arguments.choice("--expect", {"sat", "unsat"}, request.expect,
                   "Exit with 4 unless all answers are this one, verified");
  arguments.flag("--stats", request.statistics, "Print statistics on standard error");
  const SolverFlags flags(arguments, words);
  arguments.group("");
  arguments.flag("--smt2", request.smtlib, "");
  arguments.flag("-i,--incremental,--interactive", incremental, "");
  arguments.choice("--lang", {"smt2", "smt2.6", "smtlib2", "smtlib2.6", "smt", "smtlib"}, language, "");
  arguments.footer(
      "Commands, each with its own --help:\n" + describe_commands() +
      "\nAlso accepted, for clients of other solvers: -in -smt2 --smt2 --incremental --lang smt2 -T:S -t:MS\n"
      "\nExit codes: 0 ran to the end (DIMACS: 10 sat, 20 unsat, 0 unknown), 1 error in the input,\n"
      "2 wrong call or file error, 3 the check failed, 4 --expect not met.");
  if (!arguments.parse(words)) return std::nullopt;
  if (version) {
    std::printf("probant %s\n", std::string(api::version()).c_str());
    return std::nullopt;
  }
  request.smtlib = request.smtlib || language >= 0;
  request.settings = flags.settings();
  if (api::is_same_file(request.path == "-" ? "/dev/stdin" : request.path, request.settings.proof_path)) {
    throw UsageError("the certificate would overwrite the input");
  }
  return request;
}

void print_statistics(Statistics statistics) {
  statistics.add("solver.milliseconds", own_usage().milliseconds);
  statistics.add("solver.peak-kilobytes", own_usage().peak_kilobytes);
  statistics.add("checker.milliseconds", children_usage().milliseconds);
  statistics.add("checker.peak-kilobytes", children_usage().peak_kilobytes);
  for (const auto& [name, count] : statistics.entries()) {
    std::fprintf(stderr, "%-36s %12s\n", name.c_str(), std::to_string(count).c_str());
  }
}

class Run {
 public:
  explicit Run(Request request) : request_(std::move(request)), certifier_(request_.settings), guard_(certifier_) {}

  [[noreturn]] void solve_source(input::Source& source) {
    if (!request_.smtlib && input::detect_format(source.name(), source.text()) == input::Format::Dimacs) {
      solve_cnf(source);
    }
    api::Session session = make_session();
    session.run(source);
    conclude(session, session.take_error().empty() ? kSuccess : kInputError);
  }

  [[noreturn]] void read_standard_input() {
    std::string buffer;
    // No command starts with a letter, so looking this far never makes a dialogue wait.
    while (is_undecided(input::without_byte_order_mark(buffer)) && read_more(buffer)) {
    }
    buffer = std::string(input::without_byte_order_mark(buffer));
    if (request_.smtlib || !starts_dimacs(buffer)) converse(buffer);
    while (read_more(buffer)) {
    }
    input::Source source("stdin", std::move(buffer));
    solve_cnf(source);
  }

 private:
  static std::string_view first_bytes(std::string_view text) {
    return text.substr(std::min(text.find_first_not_of(" \t\n\v\f\r"), text.size()), 2);
  }
  static bool is_undecided(std::string_view text) {
    const std::string_view start = first_bytes(text);
    return start.empty() || start == "c" || start == "p" || start == "\xEF" || text == "\xEF\xBB";
  }
  static bool starts_dimacs(std::string_view text) {
    const std::string_view start = first_bytes(text);
    return start.size() == 2 && (start[0] == 'c' || start[0] == 'p') && (start[1] < 'a' || start[1] > 'z');
  }

  bool read_more(std::string& buffer) {
    input_open_ = input_open_ && input::read_some(STDIN_FILENO, buffer, "standard input");
    return input_open_;
  }

  api::Session make_session() {
    const api::ProofFormat format = request_.settings.proof_format;
    if (format == api::ProofFormat::Lrat || format == api::ProofFormat::Drat) {
      throw UsageError("LRAT and DRAT are for DIMACS input only");
    }
    return {certifier_, api::Channel("stdout"), api::Channel("stderr")};
  }

  [[noreturn]] void converse(std::string& buffer) {
    api::Session session = make_session();
    certifier_.follow_dialogue();
    input::Splitter splitter;
    do {
      session.execute(splitter.take(buffer));
    } while (!session.has_ended() && read_more(buffer));
    if (!session.has_ended()) session.execute(buffer);
    certifier_.finish();
    conclude(session, session.take_error().empty() ? kSuccess : kInputError);
  }

  [[noreturn]] void solve_cnf(input::Source& source) {
    api::CnfSession session(certifier_);
    api::Channel out("stdout");
    const api::Answer answer = session.run(source, out);
    if (certifier_.should_explain(answer)) api::write_diagnostic("probant: unknown: " + answer.reason + "\n");
    if (request_.expect != kExpectNothing || answer.result == sat::Result::Unknown) conclude(session, kSuccess);
    conclude(session, answer.result == sat::Result::Sat ? kSatisfiable : kUnsatisfiable);
  }

  /// Empty if `--expect` is met.
  [[nodiscard]] std::string shortfall() const {
    if (request_.expect == kExpectNothing) return "";
    const auto expected = static_cast<sat::Result>(request_.expect);
    const api::Tally& tally = certifier_.tally();
    if (tally.queries() == 0) return "there is no query";
    if ((expected == sat::Result::Sat ? tally.sat : tally.unsat) != tally.queries()) {
      return "an answer is not " + std::string(api::describe(expected));
    }
    return tally.verified == tally.queries() ? "" : "without a checker no answer is verified";
  }

  template <typename AnySession>
  [[noreturn]] void conclude(const AnySession& session, ExitCode code) {
    if (request_.statistics) {
      Statistics statistics;
      session.report(statistics);
      print_statistics(std::move(statistics));
    }
    if (certifier_.tally().queries() > 0 && !certifier_.failure().empty()) {
      // An answer that it spoiled has given the cause already.
      if (certifier_.tally().unknown == 0) api::write_diagnostic("probant: " + certifier_.failure() + "\n");
      guard_.exit(kCheckFailed);
    }
    if (code == kInputError || shortfall().empty()) guard_.exit(code);
    api::write_diagnostic("probant: --expect is not met: " + shortfall() + "\n");
    guard_.exit(kUnexpected);
  }

  Request request_;
  api::Certifier certifier_;
  SignalGuard guard_;
  bool input_open_ = true;
};

}  // namespace

int solve(const Words& words) {
  std::optional<Request> request = read_request(translate_foreign_flags(words));
  if (!request) return kSuccess;
  if (request->path == "-") Run(std::move(*request)).read_standard_input();
  input::Source source(request->path);
  Run(std::move(*request)).solve_source(source);
}

}  // namespace probant::cli
