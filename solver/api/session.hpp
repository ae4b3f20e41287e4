// Gives the commands of a file or a dialogue to the typed solver, and prints the replies.
//
// Reading a command changes nothing but names, and those are taken back on an error.
// So a command that fails has no effect, here as in the checker. The commands that change the assertions are in
// session.cpp, those that only tell something in session_replies.cpp, and the options in session_options.cpp.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "solver/api/certifier.hpp"
#include "solver/api/output.hpp"
#include "solver/api/typed_solver.hpp"
#include "solver/input/command.hpp"
#include "solver/input/error.hpp"
#include "solver/input/lexer.hpp"
#include "solver/input/source.hpp"

namespace probant::api {

class Session {
 public:
  /// Replies go to `out` until the script says otherwise; causes that are no reply go to `diagnostics`.
  /// If `out` has no name, the script cannot choose channels and so writes no file, and the caller tells of errors.
  Session(Certifier& certifier, Channel out, Channel diagnostics);

  /// Runs a file to its end, or to its first error outside a `get-...` command, and finishes the certificate.
  void run(input::Source& source);

  // A dialogue. The caller has the certifier follow it, and finish.

  /// Executes whole commands. An error is a reply like any other. A zero byte must follow the text.
  void execute(std::string_view commands);
  /// After `exit`, or an interruption that ends the run.
  [[nodiscard]] bool has_ended() const { return ended_; }
  void set_limits(const Limits& limits);
  /// z3's, from the command line. They hold again after each `reset`.
  void set_parameters(std::vector<input::command::SetOption> parameters);
  /// Is called after each answer.
  void set_observer(std::function<void()> observer) { observer_ = std::move(observer); }
  /// Adds this to every seed, also to one that the script sets.
  void shift_seeds(std::uint64_t shift);

  Context& context() { return solver_.context(); }
  Channel& out() { return out_; }
  /// The cause of the last error, without its place; empty if there was none since the last call.
  std::string take_error() { return std::exchange(error_, {}); }
  /// The last error outside a `get-...` command, with its place; empty if there was none. Only such an error can change
  /// what a query means.
  [[nodiscard]] const std::string& script_error() const { return script_error_; }
  /// The first error in a `get-...` command and the first warning, each with its place.
  [[nodiscard]] std::vector<std::string> remarks() const;
  [[nodiscard]] const Answer& last_answer() const { return solver_.last_answer(); }
  /// After `unsat`.
  [[nodiscard]] const Verdict& last_core() const { return solver_.last_core(); }
  void report(Statistics& statistics) const { solver_.report(statistics); }

 private:
  /// How many units of z3's `rlimit` a step of the search counts as.
  static constexpr std::uint64_t kRlimitInStep = 4;

  [[nodiscard]] bool has_fixed_channels() const { return out_.name().empty(); }
  void execute_commands();
  void execute_command();
  void execute_without_memory();
  void give_up();
  input::Position position_of(std::size_t offset);
  std::string place_of(std::size_t offset);
  void report_error(const std::string& cause, std::size_t offset);
  void skip_failed_command();
  void keep_text_before(std::size_t offset);
  void reply(std::string_view text);
  void succeed();
  void diagnose(const std::string& message);
  void print_diagnostic(const std::string& message);

  void perform(const input::command::Assert& command);
  void perform(const input::command::Declare& command);
  void perform(const input::command::CheckSat& command);
  void perform(const input::command::Push& command);
  void perform(const input::command::Pop& command);
  void perform(const input::command::ResetAssertions& command);
  void perform(const input::command::Reset& command);
  void perform(const input::command::Exit& command);
  /// A verifier that gets a model of less than it has sent finds no failing assertion in it, and reports none.
  [[nodiscard]] bool withholds_models() const { return speaks_z3_ && has_lost_command_; }
  void print_answer();
  void compare_with_status();

  void perform(const input::command::Echo& command);
  void perform(const input::command::GetAssertions& command);
  void perform(const input::command::GetAssignment& command);
  void perform(const input::command::GetInfo& command);
  void perform(const input::command::GetModel& command);
  void perform(const input::command::GetProof& command);
  void perform(const input::command::GetUnsatAssumptions& command);
  void perform(const input::command::GetUnsatCore& command);
  void perform(const input::command::GetValue& command);
  void perform(const input::command::Eval& command);
  void perform(const input::command::Labels& command);
  void reply_with_values(const std::string& text, std::string_view mark = " ; unchecked");
  [[nodiscard]] std::string reason_unknown() const;

  void perform(const input::command::SetLogic& command);
  void perform(const input::command::SetInfo& command);
  void perform(const input::command::SetOption& command);
  void perform(const input::command::GetOption& command);
  void set_channel(Channel& channel, const std::string& name);
  void restore_options();
  void apply_options();
  [[nodiscard]] std::uint64_t value_of(input::Option option) const { return values_[static_cast<std::size_t>(option)]; }
  [[nodiscard]] bool is_on(input::Option option) const { return value_of(option) != 0; }

  Certifier& certifier_;
  Channel out_;
  Channel diagnostics_;
  Limits limits_;  // which a script may tighten, but not lift
  std::array<std::uint64_t, static_cast<std::size_t>(input::Option::Unsupported)> values_{};  // of the options
  input::Lexer lexer_;
  TypedSolver solver_;

  input::Source* file_ = nullptr;  // null in a dialogue
  std::string_view text_;
  input::Position known_position_;  // of `known_offset_` in the text, so that many errors cost one pass
  std::size_t known_offset_ = 0;
  std::size_t command_start_ = 0;
  std::size_t kept_offset_ = 0;  // up to which the text has gone to the journal
  std::string goal_name_;        // that the script gives its next queries
  std::string script_error_;
  std::string first_inquiry_error_;
  std::string first_warning_;
  std::string error_;
  bool owes_reply_ = false;                    // to the checker, for the current command
  sat::Result status_ = sat::Result::Unknown;  // that the script states for its next query
  bool ended_ = false;
  std::vector<input::command::SetOption> parameters_;
  bool speaks_z3_ = false;         // the client has set one of z3's parameters
  bool has_lost_command_ = false;  // to an error, since the last `reset`
  std::uint64_t steps_ = 0;        // of all queries
  std::vector<std::string> assumption_texts_;
  std::function<void()> observer_;
  std::uint64_t seed_shift_ = 0;
};

}  // namespace probant::api
