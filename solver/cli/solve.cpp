// `probant [FILE]`: solves a file, or holds a dialogue on standard input.
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <new>
#include <optional>

#include "solver/api/cnf_session.hpp"
#include "solver/api/session.hpp"
#include "solver/api/translated_answers.hpp"
#include "solver/cli/commands.hpp"
#include "solver/cli/input_flags.hpp"
#include "solver/cli/job_flags.hpp"
#include "solver/cli/process.hpp"
#include "solver/cli/solver_flags.hpp"
#include "solver/input/parameters.hpp"
#include "solver/input/splitter.hpp"

namespace probant::cli {

namespace {

constexpr int kExpectNothing = -1;

struct Request {
  InputFlags input;
  api::Settings settings;
  JobFlags jobs;
  int expect = kExpectNothing;  // as a `sat::Result`
  bool statistics = false;
  std::string keep_folder;
  std::vector<input::command::SetOption> parameters;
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
    if (word.starts_with("-memory:")) word = "--memory=" + word.substr(8);
    if (word == "-st") word = "--stats";
  }
  return words;
}

/// Takes z3's `name=value` out of the words, and its flags on warnings and verbosity. A file of such a name goes first.
std::vector<input::command::SetOption> take_parameters(Words& words, const Arguments& arguments) {
  std::vector<input::command::SetOption> parameters;
  Words kept;
  for (const std::string& word : words) {
    const bool is_operand =
        std::ranges::count(kept, "--") > 0 || (!kept.empty() && arguments.awaits_value(kept.back()));
    if (!is_operand && (word == "-nw" || word.starts_with("-v:"))) continue;
    const std::size_t sign = word.find('=');
    if (is_operand || word.starts_with('-') || sign == std::string::npos || word.find('/') < sign ||
        access(word.c_str(), F_OK) == 0) {
      kept.push_back(word);
      continue;
    }
    try {
      const auto parameter = input::read_parameter(word.substr(0, sign), word.substr(sign + 1));
      if (!parameter) throw UsageError(input::cite(word) + " is neither a file nor a known parameter");
      parameters.push_back(*parameter);
    } catch (const input::SyntaxError& error) {
      throw UsageError(error.what());
    }
  }
  words = std::move(kept);
  return parameters;
}

std::optional<Request> read_request(Words words) {
  Request request;
  bool version = false;
  bool incremental = false;
  bool smtlib = false;
  int language = -1;
  Arguments arguments("probant",
                      "Solves an SMT-LIB, DIMACS, TPTP, infix or cnfuf problem. An answer is printed once "
                      "probant-check has verified it.");
  request.input.add_to(arguments, "The problem; without it, or with -, an SMT-LIB dialogue on standard input");
  arguments.flag("--version", version, "Print the version");
  arguments.choice("--expect", {"sat", "unsat"}, request.expect,
                   "Exit with 4 unless all answers are this one, verified");
  arguments.flag("--stats", request.statistics, "Print statistics on standard error");
  arguments.text("--keep", "FOLDER", request.keep_folder,
                 "Keep the SMT-LIB commands and their certificate there, after each query [in a dialogue, "
                 "$PROBANT_CERTIFICATES]");
  const SolverFlags flags(arguments);
  request.jobs.add_to(arguments);
  arguments.group("");
  arguments.flag("--smt2", smtlib, "");
  arguments.flag("-i,--incremental,--interactive", incremental, "");
  arguments.choice("--lang", {"smt2", "smt2.6", "smtlib2", "smtlib2.6", "smt", "smtlib"}, language, "");
  arguments.footer(
      "Commands, each with its own --help:\n" + describe_commands() +
      "\nAlso accepted, for clients of other solvers: -in -smt2 --smt2 --incremental --lang smt2 -T:S -t:MS\n"
      "-memory:MB -st -nw -v:N, and z3's parameters as NAME=VALUE\n"
      "\nExit codes: 0 ran to the end (DIMACS: 10 sat, 20 unsat, 0 unknown), 1 error in the input,\n"
      "2 wrong call or file error, 3 the check failed, 4 --expect not met.");
  request.parameters = take_parameters(words, arguments);
  if (!arguments.parse(words)) return std::nullopt;
  if (version) {
    std::printf("probant %s\n", std::string(api::version()).c_str());
    return std::nullopt;
  }
  if (smtlib || language >= 0) request.input.force(input::Format::SmtLib);
  request.settings = flags.settings();
  request.jobs.check(request.input.path());
  if (api::is_same_file(request.input.path(), request.settings.proof_path)) {
    throw UsageError("the certificate would overwrite the input");
  }
  return request;
}

class Run {
 public:
  explicit Run(Request request) : request_(std::move(request)), certifier_(request_.settings), guard_(certifier_) {
    if (api::is_standard_output(request_.settings.proof_path)) api::divert_output();
  }

  [[noreturn]] void solve_source(input::Source& source) {
    const input::Format format = request_.input.format_of(source);
    if (format != input::Format::SmtLib && !request_.parameters.empty()) {
      throw UsageError("NAME=VALUE is for SMT-LIB input only");
    }
    if (format != input::Format::SmtLib && !request_.keep_folder.empty()) {
      throw UsageError("--keep is for SMT-LIB input only");
    }
    if (format == input::Format::Dimacs) solve_cnf(source);
    if (input::is_translated(format)) solve_translation(source, format);
    api::Session session = make_session();
    session.set_parameters(request_.parameters);
    if (!request_.keep_folder.empty())
      certifier_.start_journal(request_.keep_folder, std::filesystem::path(source.name()).stem());
    session.run(source);
    conclude(session, code_after(session));
  }

  [[noreturn]] void read_standard_input() {
    std::string buffer;
    // A dialogue starts with a parenthesis or a comment, so looking this far never makes one wait.
    while (!input::shows_whether_dialogue(buffer) && read_more(buffer)) {
    }
    const std::optional<input::Format> format = request_.input.forced_format();
    if (!input::is_encoded(buffer) && (format ? format == input::Format::SmtLib : input::starts_dialogue(buffer))) {
      buffer = std::string(input::without_byte_order_mark(buffer));
      converse(buffer);
    }
    while (read_more(buffer)) {
    }
    input::Source source("stdin", std::move(buffer));
    solve_source(source);
  }

 private:
  bool read_more(std::string& buffer) {
    input_open_ = input_open_ && read_some(STDIN_FILENO, buffer, "standard input");
    return input_open_;
  }

  api::Session make_session(api::Channel out = api::Channel("stdout")) {
    const api::ProofFormat format = request_.settings.proof_format;
    if (format == api::ProofFormat::Lrat || format == api::ProofFormat::Drat) {
      throw UsageError("LRAT and DRAT are for DIMACS input only");
    }
    return {certifier_, std::move(out), api::Channel("stderr")};
  }

  /// An error in a `get-...` command loses no assertion, so it does not count against `--expect`.
  ExitCode code_after(api::Session& session) const {
    const bool failed =
        request_.expect == kExpectNothing ? !session.take_error().empty() : !session.script_error().empty();
    return failed ? kInputError : kSuccess;
  }

  [[noreturn]] void converse(std::string& buffer) {
    api::Session session = make_session();
    session.set_parameters(request_.parameters);
    // Few clients let their user add a flag.
    const char* folder =
        request_.keep_folder.empty() ? std::getenv("PROBANT_CERTIFICATES") : request_.keep_folder.c_str();
    if (folder != nullptr && *folder != 0) certifier_.start_journal(folder, "dialogue");
    certifier_.follow_dialogue();
    input::Splitter splitter;
    do {
      session.execute(splitter.take(buffer));
    } while (!session.has_ended() && read_more(buffer));
    if (!session.has_ended()) session.execute(buffer);
    certifier_.finish();
    conclude(session, code_after(session));
  }

  [[noreturn]] void solve_cnf(input::Source& source) {
    api::CnfSession session(certifier_);
    api::Channel out("stdout");
    const api::Answer answer = session.run(source, out);
    if (certifier_.should_explain(answer)) api::write_diagnostic("probant: unknown: " + answer.reason + "\n");
    if (request_.expect != kExpectNothing || answer.result == sat::Result::Unknown) conclude(session, kSuccess);
    conclude(session, answer.result == sat::Result::Sat ? kSatisfiable : kUnsatisfiable);
  }

  /// None if a limit is reached, which the budget then tells, or if memory runs out.
  std::optional<input::Translation> translate(input::Source& source, input::Format format) {
    const Limits& limits = request_.settings.limits;
    certifier_.keep_interruptions();
    certifier_.budget().start({limits.seconds, limits.megabytes});
    try {
      input::Translation translation = input::translate(source, format, Watch(certifier_.budget()));
      for (const std::string& included : std::span(translation.files).subspan(1)) {
        if (api::is_same_file(included, request_.settings.proof_path)) {
          throw UsageError("the certificate would overwrite " + included);
        }
      }
      return translation;
    } catch (const input::TranslationError& error) {
      if (format == input::Format::Tptp) api::write_output(api::szs_line(api::szs_status(error.fault), source.name()));
      throw;
    } catch (const LimitReached&) {
      return std::nullopt;
    } catch (const std::bad_alloc&) {
      certifier_.give_up();
      return std::nullopt;
    }
  }

  [[noreturn]] void solve_translation(input::Source& source, input::Format format) {
    api::Session session = make_session(api::Channel());
    std::optional<input::Translation> translation = translate(source, format);
    if (!translation) {
      const api::Answer answer = certifier_.end_query(sat::Result::Unknown, describe(certifier_.budget().stop()));
      api::write_diagnostic("probant: unknown: " + answer.reason + "\n");
      api::write_output(api::answer_line(format, source.name(), api::szs_status(answer, false), answer.result));
      conclude(session, kSuccess);
    }
    // The values of an infix formula are printed only once the checker has confirmed them in this form.
    if (format == input::Format::Infix) translation->script += "(get-model)\n";
    input::Source script(source.name() + ", converted", std::move(translation->script));
    session.run(script);
    // The script is well formed, so it has passed a limit.
    if (!session.script_error().empty()) {
      if (format == input::Format::Tptp)
        api::write_output(api::szs_line(api::szs_status(input::Fault::Unsupported), source.name()));
      throw input::SyntaxError(script.name() + ": " + session.take_error());
    }
    api::write_output(api::answer_in_own_words(*translation, session, !certifier_.failure().empty()));
    conclude(session, kSuccess);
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
  std::unique_ptr<sat::Strategy> strategy_ = request_.jobs.install(certifier_);
  SignalGuard guard_;
  bool input_open_ = true;
};

}  // namespace

int solve(const Words& words) {
  std::optional<Request> request = read_request(translate_foreign_flags(words));
  if (!request) return kSuccess;
  if (request->input.is_standard_input()) Run(std::move(*request)).read_standard_input();
  const std::unique_ptr<input::Source> source = request->input.open();
  Run(std::move(*request)).solve_source(*source);
}

}  // namespace probant::cli
