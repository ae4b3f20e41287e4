// A running `probant-check`, and the pipes to and from it.
//
// The checker reads the script up to a stop, then that stop's segment of the certificate, and so on in turn. A blocking
// write to the pipe that it is not reading would wait for ever. So the script is only queued, and whoever waits, for
// room in the certificate's pipe or for a verdict, serves all pipes. That cannot stall as long as the script is
// queued before the steps that belong to it.
//
// This process keeps the reading ends open too, so no write raises SIGPIPE. The checker's death shows as the end of
// its output.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "solver/api/checker_protocol.hpp"
#include "solver/base/child.hpp"

namespace probant::api {

class CheckerProcess {
 public:
  struct Setup {
    std::string program;
    std::string input_path;  // if empty, the input is relayed
    bool dialogue = false;
    bool confirms_replies = false;
    bool ignores_interrupts = false;
  };

  /// Each wait ends early once `patient` returns false; what was not yet sent stays queued.
  CheckerProcess(Setup setup, std::function<bool()> patient);

  /// Empty while all is well. Else why the checker has gone: it is missing, has died or has refused.
  [[nodiscard]] const std::string& failure() const { return failure_; }
  void relay(std::string_view input);
  void end_input();
  void send(std::string_view certificate);
  /// Each command that asks for values needs one, which is empty if the command gets an error. Any other gets a
  /// verdict.
  void send_reply(std::string_view reply);
  [[nodiscard]] bool confirms_replies() const { return setup_.confirms_replies; }
  /// The verdict on the oldest query or reply that has had none. None if the checker fails or patience ends.
  std::optional<Verdict> await_verdict();
  /// The same if it has arrived already.
  std::optional<Verdict> poll_verdict();
  /// Nobody waits for the verdict on the last query.
  void skip_verdict() { ++skipped_; }
  [[nodiscard]] bool is_behind() const { return skipped_ > 0; }
  [[nodiscard]] bool can_restart() const { return !setup_.input_path.empty() && failure_.empty(); }
  /// Begins again with a new process. There has been no verdict yet.
  void restart();
  /// Ends all streams, and waits for the checker to accept that.
  void finish();
  /// Safe in a signal handler.
  void kill() const { child_.kill(); }

 private:
  struct Stream {
    void open();
    void feed();
    [[nodiscard]] bool is_drained() const { return sent == queue.size(); }

    Pipe pipe;
    std::string queue;
    std::size_t sent = 0;
    bool ending = false;
    bool enlarged = false;
  };

  void start();
  bool is_reachable();
  template <typename Done>
  bool serve_until(Done done);
  void receive();
  std::optional<Verdict> next_verdict();
  void note_exit();

  Setup setup_;
  std::function<bool()> patient_;
  Child child_;
  Stream input_;
  Stream certificate_;
  Stream replies_;
  std::uint64_t replies_sent_ = 0;
  Descriptor output_;
  std::string received_;
  std::deque<Verdict> verdicts_;
  std::uint64_t skipped_ = 0;                     // verdicts
  std::vector<SkippedCommand> skipped_commands_;  // for the next verdict
  std::string failure_;
};

}  // namespace probant::api
