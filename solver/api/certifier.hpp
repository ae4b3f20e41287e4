// Stands between a search and its answer, whatever the input's format. It gives the search its budget and its writer,
// sends the certificate to all who want it, and lets an answer through only once the checker has verified it.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "proofs/cnf.hpp"
#include "proofs/writer.hpp"
#include "solver/api/checker_process.hpp"
#include "solver/api/journal.hpp"
#include "solver/api/output.hpp"
#include "solver/api/settings.hpp"
#include "solver/base/statistics.hpp"
#include "solver/input/error.hpp"
#include "solver/input/source.hpp"
#include "solver/sat/strategy.hpp"

namespace probant::api {

struct Answer {
  sat::Result result = sat::Result::Unknown;
  bool verified = false;
  std::string reason;  // of `Unknown`
};

std::string_view describe(sat::Result result);

/// The answers so far.
struct Tally {
  std::uint64_t sat = 0;
  std::uint64_t unsat = 0;
  std::uint64_t unknown = 0;
  std::uint64_t verified = 0;

  [[nodiscard]] std::uint64_t queries() const { return sat + unsat + unknown; }
};

enum class InputKind : std::uint8_t { Script, Dialogue, Dimacs };

class Certifier final : private proof::Sink {
 public:
  /// Opens the file for the certificate, if one is to be kept.
  explicit Certifier(Settings settings);

  [[nodiscard]] const Settings& settings() const { return settings_; }
  Budget& budget() { return budget_; }
  /// Null while nobody wants the certificate.
  proof::Writer* writer() { return checker_ || file_ || record_ || journal_ || tap_ != nullptr ? &writer_ : nullptr; }

  /// Before the input, within another program. Ctrl-C then does not reach the checker. `wants_stop` may be empty; it is
  /// asked now and then during any work, and once it holds all work ends as if interrupted.
  void embed(std::function<bool()> wants_stop);

  // The input. One of the first two starts the checker.

  /// Without `prints_values`, the checker is told of no reply.
  void follow_file(const input::Source& source, bool prints_values);
  void follow_dialogue();
  /// The next bytes of the dialogue, before any step is written for them.
  void relay(std::string_view input);
  /// A command of the dialogue, which starts at `start`, had an error and so no effect. If it could have had one on
  /// what the queries mean, the checker must skip it too. It may skip no other.
  void note_error(input::Position start, bool concerns_queries);
  /// LRAT and DRAT need it, before the first step.
  void set_formula(const proof::Cnf& formula);

  // Several jobs. The setters come before the input.

  void set_strategy(sat::Strategy& strategy) { strategy_ = &strategy; }
  /// Null unless this query is the first, to which another job can come by reading the input, and has no step limit.
  [[nodiscard]] sat::Strategy* strategy() const {
    return tally_.queries() == 0 && !has_step_limit_ ? strategy_ : nullptr;
  }
  /// The input so far, while there is a strategy.
  [[nodiscard]] std::string_view input() const { return input_kind_ == InputKind::Dialogue ? dialogue_ : file_text_; }
  [[nodiscard]] InputKind input_kind() const { return input_kind_; }
  /// One more who wants the certificate.
  void set_tap(proof::Sink& tap) { tap_ = &tap; }

  // Queries.

  /// Returns false if no answer could be verified, so that a search would be of no use.
  bool begin_query(const Limits& limits);
  /// After the query's segment is written. `core` is the one that will be reported for `Unsat`.
  Answer end_query(sat::Result result, std::string_view reason, const Verdict& core = {});
  /// Starts the clock for reading, which cannot stop half way. A query, a `push` and a reply have clocks of their own.
  void begin_reading(const Limits& limits);
  /// Throws `LimitReached` once work that cannot stop half way is well past its limits.
  void enforce_limits();
  /// The search for a smaller core may have used up the query's time, so the checker gets as much again.
  void extend_patience() { query_seconds_ *= 2; }
  /// From here on an interruption between queries is kept: it ends reading, and the next query at once.
  void keep_interruptions() { keeps_interruptions_ = true; }
  /// Memory ran out, or reading passed a limit: the certificate is lost, and the search must not write any more.
  void give_up();
  /// Before the segment of a `push`. Its work has the limits of a query, and the next query takes up what is left.
  void begin_push(const Limits& limits);
  /// The engine is dropped, and no clause of it will be cited again.
  void forget_clauses();
  /// Follows `reset-assertions`.
  void forget_all();
  /// Stops the checker, whose verdicts are no longer wanted.
  /// It reads ahead, so it may have refused that input already; this counts only if it has cost an answer.
  void dismiss_checker() { reject(has_withheld_answer_ ? failure() : std::string()); }
  /// Ends the certificate and keeps it. An interrupted run keeps nothing.
  void end_certificate();
  /// Does that unless it is done, and waits for the checker to accept the end.
  void finish();

  // Replies with values. Each command that asks for values needs one call of `confirm_reply` or `withhold_reply`.

  /// Starts the clock for making a reply and having it confirmed.
  void begin_reply(const Limits& limits);
  /// Empty if the text may be printed, as the checker has confirmed it or nothing is checked. Else why not.
  std::string confirm_reply(std::string_view text);
  void withhold_reply();
  /// For a format whose answer `sat` cannot be given without its values: counts the last answer as `unknown`.
  Answer withdraw_sat(std::string reason);

  /// Before the input: has the script and its certificate kept in the folder, query by query.
  void start_journal(const std::string& folder, const std::string& stem) { journal_.emplace(folder, stem); }
  /// Null if there is none, or once no more answers can be verified.
  Journal* journal() { return journal_ && failure().empty() ? &*journal_ : nullptr; }

  /// Keeps the certificate in memory too, from here on. No clause or term may be live.
  void start_recording();
  /// The recorded steps and an `end`, as a whole certificate.
  std::optional<std::string> recorded(ProofFormat format);

  /// Why no more answers can be verified; empty while they can.
  [[nodiscard]] const std::string& failure() const { return checker_ ? checker_->failure() : failure_; }
  [[nodiscard]] bool was_interrupted() const { return interrupted_; }
  /// Whether the reason for this answer is shown unasked: a limit or a failed check always is, all else on a terminal.
  [[nodiscard]] bool should_explain(const Answer& answer) const {
    return answer.result == sat::Result::Unknown &&
           (settings_.interactive || given_up_ || budget_.exhausted() || !is_patient() || !failure().empty());
  }
  [[nodiscard]] const Tally& tally() const { return tally_; }
  void report(Statistics& statistics) const;

  // Safe from another thread or a signal handler.

  /// Ends the running query. Returns false if there is none, and the interruption is not kept either.
  bool interrupt();
  /// For a process that is about to die: kills the checker and removes the unfinished file.
  void abandon() const;

 private:
  using Clock = std::chrono::steady_clock;

  void write(std::span<const std::uint8_t> steps) override;
  bool rewind() override;
  void start_clock(const Limits& limits);
  void start_backstop(const Limits& limits, double spare_seconds);
  void start_checker(std::string input_path, bool dialogue, bool confirms_replies);
  [[nodiscard]] std::string impatience() const;
  [[nodiscard]] double seconds_in_query() const;
  [[nodiscard]] bool is_patient() const;
  void ask_host();
  Answer confirm(sat::Result result, const Verdict& core);
  std::string compare_errors(const std::vector<SkippedCommand>& skipped);
  void reject(std::string cause);
  void show_progress();

  Settings settings_;
  Budget budget_;
  Budget backstop_;  // for `enforce_limits`
  std::optional<OutputFile> file_;
  std::unique_ptr<proof::Sink> translator_;  // into `file_`
  std::optional<CheckerProcess> checker_;
  std::optional<StringSink> record_;
  std::optional<Journal> journal_;
  proof::Sink* tap_ = nullptr;
  proof::Writer writer_;
  sat::Strategy* strategy_ = nullptr;
  InputKind input_kind_ = InputKind::Dialogue;
  std::string_view file_text_;
  std::string dialogue_;
  std::function<bool()> wants_stop_;
  bool is_embedded_ = false;
  bool has_step_limit_ = false;
  std::string failure_;
  std::map<std::string, bool> errors_;  // since the last verdict, by place: whether the checker must skip the command
  Tally tally_;
  Clock::time_point query_start_;
  double query_seconds_ = 0;
  std::uint64_t seconds_shown_ = 0;
  bool may_rewind_ = true;
  bool given_up_ = false;
  bool has_ended_ = false;
  bool has_withheld_answer_ = false;
  std::atomic<bool> in_query_ = false;
  std::atomic<bool> keeps_interruptions_ = false;
  std::atomic<bool> interrupted_ = false;
};

}  // namespace probant::api
