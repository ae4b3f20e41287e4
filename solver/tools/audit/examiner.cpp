// A fault must be proven twice over: the right answer by a certificate, and the wrong one by a solver that has
// complained about no command before it. All else is reported as what it is.
#include "solver/tools/audit/examiner.hpp"

#include <algorithm>
#include <csignal>

#include "proofs/clausal.hpp"
#include "solver/api/certifier.hpp"
#include "solver/input/error.hpp"
#include "solver/tools/audit/clauses.hpp"
#include "solver/tools/audit/foreign_model.hpp"
#include "solver/tools/audit/replies.hpp"
#include "solver/tools/common/interrupts.hpp"
#include "solver/tools/common/text.hpp"

#include "solver/api/checker_protocol.hpp"

namespace probant::tools::audit {

using sat::Result;

namespace {

constexpr int kExitCheckFailed = 3;
constexpr int kShellSignalBase = 128;

Result opposite(Result result) { return result == Result::Sat ? Result::Unsat : Result::Sat; }

bool has_crashed(const Outcome& outcome) {
  return !outcome.timed_out &&
         (outcome.code < 0 || (outcome.code > kShellSignalBase && outcome.code < kShellSignalBase + SIGSYS));
}

/// Why the solver has not answered a query, or has not ended well after the last.
Finding describe_end(std::size_t query, const Outcome& outcome, const Replies& replies) {
  const std::string end = outcome.describe_end() + (outcome.err.empty() ? "" : ": " + one_line(outcome.err));
  if (has_crashed(outcome)) return {.query = query, .kind = Kind::Crash, .detail = end};
  if (!replies.error.empty()) return {.query = query, .kind = Kind::Error, .detail = replies.error};
  if (outcome.timed_out || replies.timed_out) return {.query = query, .kind = Kind::Timeout, .detail = "out of time"};
  const bool only_output = outcome.err.empty() && !outcome.out.empty();
  return {.query = query,
          .kind = Kind::Error,
          .detail = "no answer; " + end + (only_output ? ": " + one_line(outcome.out) : "")};
}

/// With `get-model` where `asked` says. A `plain` script has no option that a solver may lack. `gap` parts the
/// new commands from the others: with a space, the solver's errors have the lines of the user's file.
std::string script_for_solver(const SyntaxTree& script, const std::vector<bool>& asked, bool plain,
                              const std::string& gap) {
  const std::string option = std::ranges::count(asked, true) > 0 ? "(set-option :produce-models true)" + gap : "";
  std::vector<Edit> edits;
  bool starts = true;
  std::size_t query = 0;
  for (const Node command : script.roots()) {
    const CommandKind kind = script.kind(command);
    if (starts) edits.push_back({script.begin(command), script.begin(command), option});
    starts = kind == CommandKind::Reset;
    if (script.effect(command) == Effect::Query && asked[query++]) {
      edits.push_back({script.end(command), script.end(command), gap + "(get-model)"});
    }
    if (plain && kind == CommandKind::SetLogic) edits.push_back(script.replace(command, "(set-logic ALL)"));
    if (plain && kind == CommandKind::SetOption && script.option(command) != input::Option::GlobalDeclarations) {
      edits.push_back(script.blank(command));
    }
  }
  return edited(script.text(), std::move(edits));
}

bool contradicts(Result answer, Result certified) { return answer != Result::Unknown && certified == opposite(answer); }

}  // namespace

const Finding* Trial::first_fault() const {
  const auto found = std::ranges::find_if(findings, &Finding::is_fault);
  return found == findings.end() ? nullptr : &*found;
}

Outcome Examiner::run(const Invocation& invocation) {
  processes_.start(0, invocation);
  Outcome outcome = processes_.wait().outcome;
  longest_run_ = std::max(longest_run_, outcome.seconds);
  return outcome;
}

/// The program prints only answers that the checker has verified.
Examiner::Certified Examiner::certify(const Problem& problem, const std::string& name, double seconds) {
  const std::string file = problem.file("ours");
  write_atomically(path(file), problem.text);
  const Outcome outcome = run({.command = {own_program(), "--timeout", std::to_string(seconds), file},
                               .seconds = seconds > 0 ? 2 * seconds + 1 : 0,
                               .folder = folder_.path()});
  const std::vector<bool> unasked(std::ranges::count(outcome.out, '\n'));
  const Replies replies = problem.dimacs ? read_dimacs_replies(outcome.out, 0) : read_smt_replies(outcome.out, unasked);
  Certified certified{{}, replies.error, outcome.code == kExitCheckFailed || has_crashed(outcome)};
  for (const Reply& reply : replies.answers) certified.answers.push_back(reply.result);
  if (const std::size_t at = certified.error.find(file); at != std::string::npos) {
    certified.error = name + certified.error.substr(at + file.size());
    if (certified.error.ends_with("\")")) certified.error.resize(certified.error.size() - 2);
  }
  return certified;
}

Replies Examiner::consult(Trial& trial, const std::vector<Result>& certified, bool plain) {
  // Some solvers end at a `get-model` after `unsat`, so it follows an open query only if that is the last.
  std::vector<bool> asked(certified.size());
  for (std::size_t query = 0; settings_.models && !plain && query < asked.size(); ++query) {
    asked[query] =
        certified[query] == Result::Sat || (certified[query] == Result::Unknown && query + 1 == asked.size());
  }
  const Problem& problem = trial.problem;
  trial.given = problem.dimacs
                    ? problem.text
                    : script_for_solver(SyntaxTree(problem.text), asked, plain, wanted_ == nullptr ? " " : "\n");
  const std::string file = path(problem.file("input"));
  write_atomically(file, trial.given);
  remove_tree(path("proof"));
  trial.outcome = run({.command = settings_.solver.words(file, path("proof")),
                       .seconds = seconds_,
                       .input_path = settings_.solver.reads_standard_input() ? file : ""});
  if (problem.dimacs) return read_dimacs_replies(trial.outcome.out, trial.outcome.code);
  Replies replies = read_smt_replies(trial.outcome.out, asked);
  if (trial.outcome.err.find("(error") != std::string::npos) {
    for (Reply& reply : replies.answers) reply.doubted = true;
  }
  return replies;
}

Trial Examiner::examine(Problem problem, const std::string& name, double seconds, const Finding* wanted) {
  wanted_ = wanted;
  seconds_ = seconds;
  longest_run_ = spent_on_models_ = 0;
  Trial trial{std::move(problem)};
  Certified certified = certify(trial.problem, name, seconds);
  trial.input_error = certified.error;
  trial.check_failed = certified.check_failed;
  if (!trial.input_error.empty()) return trial;
  trial.queries = trial.problem.dimacs ? 1 : queries_of(SyntaxTree(trial.problem.text)).size();
  certified.answers.resize(trial.queries, Result::Unknown);
  trial.has_open_query = std::ranges::count(certified.answers, Result::Unknown) > 0;
  const bool cannot_show_it = wanted != nullptr && wanted->kind == Kind::WrongAnswer &&
                              std::ranges::count(certified.answers, opposite(wanted->answer)) == 0;
  if (trial.queries == 0 || cannot_show_it) return trial;

  Replies replies = consult(trial, certified.answers, false);
  for (std::size_t query = 0; query < replies.answers.size(); ++query) {
    const Reply& reply = replies.answers[query];
    if (!reply.doubted || !contradicts(reply.result, certified.answers[query])) continue;
    replies = consult(trial, certified.answers, true);
    break;
  }
  compare_answers(trial, certified.answers, replies);
  trial.seconds = longest_run_;
  return trial;
}

void Examiner::compare_answers(Trial& trial, const std::vector<Result>& certified, const Replies& replies) {
  const auto is_wanted = [&](Kind kind) { return wanted_ == nullptr || wanted_->kind == kind; };
  const bool ended_well = !trial.outcome.timed_out && !has_crashed(trial.outcome);
  for (const Reply& reply : replies.answers) {
    const std::size_t query = trial.findings.size();
    Finding finding{.query = query, .answer = reply.result};
    const std::string answers = "answers " + std::string(api::describe(reply.result));
    if (reply.result == Result::Unknown) {
      finding.kind = Kind::Unknown;
      finding.detail = answers;
    } else if (contradicts(reply.result, certified[query])) {
      finding.kind = Kind::WrongAnswer;
      finding.detail = answers + ", but " + std::string(api::describe(certified[query])) + " is certified";
    } else if (reply.result == Result::Sat && settings_.models && is_wanted(Kind::WrongModel)) {
      check_model(trial, reply.model, finding);
    } else if (reply.result == Result::Unsat && trial.problem.dimacs && settings_.solver.writes_proof() && ended_well &&
               is_wanted(Kind::WrongProof)) {
      check_proof(trial, finding);
    }
    if (finding.is_fault() && reply.doubted) {
      finding.kind = Kind::Error;
      finding.detail = "after a command that it did not carry out, it " + finding.detail;
    }
    const bool proven = finding.evidence == Evidence::Model || finding.evidence == Evidence::Proof;
    if (finding.kind == Kind::Agree && certified[query] == Result::Unknown && !proven) {
      finding.kind = Kind::Uncertified;
      finding.detail = answers + ", and Probant has no answer";
    }
    trial.findings.push_back(std::move(finding));
  }
  if (trial.findings.size() < trial.queries || !ended_well || !replies.error.empty()) {
    trial.findings.push_back(describe_end(trial.findings.size(), trial.outcome, replies));
  }
}

void Examiner::check_model(Trial& trial, const std::string& model, Finding& finding) {
  const auto unchecked = [&](const std::string& why) {
    finding.evidence = Evidence::Unchecked;
    finding.detail = "the model is not checked: " + why;
  };
  if (model.empty()) return unchecked("there is none");
  if (seconds_ > 0 && spent_on_models_ >= seconds_) return unchecked("the time for models is used up");
  const double start = clock_seconds();
  PinnedQuery pinned;
  try {
    if (trial.problem.dimacs) {
      if (trial.outcome.timed_out || has_crashed(trial.outcome) || trial.outcome.truncated)
        return unchecked("it may be cut off");
      Clauses clauses(trial.problem.text);
      const auto assignment = read_assignment(model, clauses.variables);
      if (!assignment) return unchecked("it is no list of this problem's literals");
      for (const std::int32_t literal : *assignment) clauses.list.push_back({literal});
      pinned.script = clauses.text();
    } else {
      const SyntaxTree script(trial.problem.text);
      pinned = pin_model(script, query_at(script, queries_of(script)[finding.query]), model);
    }
  } catch (const UnreadableModel& error) {
    return unchecked(error.what());
  }
  const Certified certified = certify({pinned.script, trial.problem.dimacs}, "", seconds_);
  spent_on_models_ += clock_seconds() - start;
  trial.check_failed = trial.check_failed || certified.check_failed;
  if (!certified.error.empty()) return unchecked(certified.error.substr(certified.error.find(' ') + 1));
  if (certified.answers.empty() || certified.answers[0] == Result::Unknown)
    return unchecked("Probant cannot decide it");
  if (certified.answers[0] == Result::Unsat) {
    finding.kind = Kind::WrongModel;
    finding.detail = "gives a model that cannot satisfy the problem";
    finding.witness = std::move(pinned.script);
  } else if (pinned.ignored.empty()) {
    finding.evidence = Evidence::Model;
  } else {
    unchecked("the value of " + input::cite(pinned.ignored[0]) + " cannot be read");
  }
}

void Examiner::check_proof(const Trial& trial, Finding& finding) {
  std::optional<std::string> proof = read_if_present(path("proof"));
  if (!proof) {
    finding.kind = Kind::Error;
    finding.detail = "it has written no proof";
    return;
  }
  const auto call = [&](Words command) {
    return run({.command = std::move(command), .seconds = 2 * seconds_, .folder = folder_.path()});
  };
  const std::string formula = trial.problem.file("input");
  const bool lrat = proof::detect_format(*proof).lrat;
  Outcome outcome;
  if (!lrat) outcome = call({own_program(), "elaborate", formula, "proof", "--binary", "-o", path("proof.lrat")});
  const bool is_checked = outcome.succeeded();
  if (is_checked) {
    const api::CheckerCall check{.program = api::checker_beside_program(),
                                 .input = formula,
                                 .certificate = lrat ? "proof" : "proof.lrat",
                                 .expects_unsat = true};
    outcome = call(check.command());
  }
  const std::string said = one_line(outcome.out + outcome.err);
  // `elaborate` refuses a proof with the same exit code.
  const api::CheckResult result(outcome.code, outcome.out + outcome.err);
  if (is_checked && result.is_accepted && !outcome.timed_out) {
    finding.evidence = Evidence::Proof;
  } else if (result.is_refused && !outcome.timed_out) {
    finding.kind = Kind::WrongProof;
    const std::string cause = is_checked ? one_line(result.cause) : said.substr(said.find(' ') + 1);
    finding.detail = std::string("gives ") + (lrat ? "an LRAT" : "a DRAT") + " proof that is refused: " + cause;
    finding.witness = std::move(*proof);
  } else {
    finding.evidence = Evidence::Unchecked;
    finding.detail = "the proof is not checked: " + outcome.describe_end() + (said.empty() ? "" : ": " + said);
  }
}

}  // namespace probant::tools::audit
