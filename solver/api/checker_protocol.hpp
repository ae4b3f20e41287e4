// How `probant-check` is called, and what its lines mean. No other part of the solver knows either.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "solver/sat/literal.hpp"

namespace probant::api {

/// The path that `probant-check` has in the folder of the running program.
std::string checker_beside_program();
/// The same for `probant-verified`, which takes the same call without its flags, and prints the same lines.
std::string verified_checker_beside_program();

struct CheckerCall {
  [[nodiscard]] std::vector<std::string> command() const;

  std::string program;
  std::string input;
  std::string certificate;  // `-` for standard input
  std::string replies{};    // the file of those that it is to confirm, if any
  bool dialogue = false;
  bool cores = false;
  bool expects_unsat = false;
};

/// The call that prints the checker's version.
std::vector<std::string> version_command(const std::string& program);

/// What that call prints.
struct CheckerVersion {
  explicit CheckerVersion(std::string_view output);

  std::string name;     // with the format that it reads
  std::string release;  // empty, as is the next, if its build did not record it
  std::string source_digest;
};

/// A command of a dialogue that the checker has passed over.
struct SkippedCommand {
  std::string place;  // of its start, as `line:column`
  std::string reason;
};

/// A line of the checker's, with the core that follows it.
struct Verdict {
  enum class Kind : std::uint8_t { VerifiedSat, VerifiedUnsat, Confirmed, Skipped, Rejected, Other };

  [[nodiscard]] bool verifies(sat::Result result) const {
    return (kind == Kind::VerifiedSat && result == sat::Result::Sat) ||
           (kind == Kind::VerifiedUnsat && result == sat::Result::Unsat);
  }
  /// Of `Skipped`.
  [[nodiscard]] SkippedCommand skipped_command() const;
  /// Of `Rejected`, as a sentence.
  [[nodiscard]] std::string refusal() const;

  Kind kind = Kind::Other;
  std::string line;
  // The certified core, after `VerifiedUnsat`.
  bool minimal = false;
  std::vector<std::string> labels;
  std::vector<std::uint64_t> assumptions;
  std::vector<SkippedCommand> skipped{};  // before its query, since the last verdict that was waited for
};

/// Removes the first verdict from the output of a call with `cores`, if it is all there. Throws `input::SyntaxError` at
/// a core that cannot be read.
std::optional<Verdict> take_verdict(std::string& output);

/// What a whole run without `cores` has found.
struct CheckResult {
  /// `code` is the exit code, or minus the signal, and `output` has both streams.
  CheckResult(int code, std::string_view output);

  bool is_accepted = false;     // there is a query, and each is verified
  bool is_refused = false;      // the certificate is at fault, and not the call or the machine
  bool is_unsupported = false;  // by the verified checker
  std::uint64_t sat = 0;
  std::uint64_t unsat = 0;
  std::vector<sat::Result> answers;  // of the queries before any refusal; `Unknown` where one is not verified
  std::string last_line;             // or how the checker was killed
  std::string cause;                 // that line, without the word `rejected` or `unsupported`
};

/// Runs the checker to its end.
CheckResult check_files(const CheckerCall& call);
/// Of a checker that has ended before its time.
std::string describe_checker_end(int code);

}  // namespace probant::api
