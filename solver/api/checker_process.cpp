#include "solver/api/checker_process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <array>
#include <utility>

#include "solver/input/error.hpp"

namespace probant::api {

namespace {

constexpr int kInputDescriptor = 3;
constexpr int kReplyDescriptor = 4;
constexpr int kPollMilliseconds = 20;
constexpr int kLargePipeBytes = 1 << 20;

}  // namespace

void CheckerProcess::Stream::open() {
  *this = {};
  pipe = Pipe::make();
  fcntl(pipe.writing.number(), F_SETFL, O_NONBLOCK);
}

void CheckerProcess::Stream::feed() {
  if (!is_drained()) {
    const ssize_t count = write(pipe.writing.number(), queue.data() + sent, queue.size() - sent);
    if (count > 0) sent += static_cast<std::size_t>(count);
  }
  if (2 * sent >= queue.size()) queue.erase(0, std::exchange(sent, 0));
  if (is_drained() && ending) pipe.writing.close();
#ifdef F_SETPIPE_SZ
  // Room lets the search run on while the checker is at a slow step. It is rationed, so it is asked for only on need.
  if (!is_drained() && !std::exchange(enlarged, true)) fcntl(pipe.writing.number(), F_SETPIPE_SZ, kLargePipeBytes);
#endif
}

CheckerProcess::CheckerProcess(Setup setup, std::function<bool()> patient)
    : setup_(std::move(setup)), patient_(std::move(patient)) {
  start();
}

void CheckerProcess::start() try {
  certificate_.open();
  Pipe output = Pipe::make();
  Launch launch{{}, {{certificate_.pipe.reading.number(), STDIN_FILENO}, {output.writing.number(), STDOUT_FILENO}}};
  const auto open_as_file = [&](Stream& stream, int number) {
    stream.open();
    launch.descriptors.push_back({stream.pipe.reading.number(), number});
    return "/dev/fd/" + std::to_string(number);
  };
  CheckerCall call{.program = setup_.program,
                   .input = setup_.input_path,
                   .certificate = "-",
                   .dialogue = setup_.dialogue,
                   .cores = true};
  if (call.input.empty()) call.input = open_as_file(input_, kInputDescriptor);
  if (setup_.confirms_replies) call.replies = open_as_file(replies_, kReplyDescriptor);
  launch.command = call.command();
  launch.ignores_interrupts = setup_.ignores_interrupts;
  child_.start(std::move(launch));
  output_ = std::move(output.reading);
} catch (const FileError& error) {
  failure_ = std::string("the checker is missing: ") + error.what();
}

void CheckerProcess::restart() {
  child_.stop();
  received_.clear();
  start();
  // Before the first verdict there are no values, so all replies were empty.
  for (std::uint64_t count = std::exchange(replies_sent_, 0); count > 0; --count) send_reply("");
}

/// A copy that `fork` has made shares the pipes, and would mix its text into the parent's.
bool CheckerProcess::is_reachable() {
  if (output_.is_open() && child_.is_inherited()) {
    output_.close();
    failure_ = "the checker belongs to the process that this one was forked from";
  }
  return output_.is_open();
}

void CheckerProcess::relay(std::string_view input) {
  if (!is_reachable()) return;
  input_.queue += input;
  input_.feed();
}

void CheckerProcess::end_input() { input_.ending = true; }

void CheckerProcess::send(std::string_view certificate) {
  if (!is_reachable()) return;
  certificate_.queue += certificate;
  serve_until([&] { return certificate_.is_drained(); });
}

void CheckerProcess::send_reply(std::string_view reply) {
  if (!is_reachable() || !setup_.confirms_replies) return;
  ++replies_sent_;
  replies_.queue.append(std::to_string(reply.size())).append("\n").append(reply);
  replies_.feed();
}

std::optional<Verdict> CheckerProcess::await_verdict() {
  if (!serve_until([&] { return !verdicts_.empty(); })) skip_verdict();
  return next_verdict();
}

std::optional<Verdict> CheckerProcess::poll_verdict() {
  pollfd event = {output_.number(), POLLIN, 0};
  if (verdicts_.empty() && output_.is_open() && poll(&event, 1, 0) > 0) receive();
  return next_verdict();
}

std::optional<Verdict> CheckerProcess::next_verdict() {
  if (verdicts_.empty()) return std::nullopt;
  Verdict verdict = std::move(verdicts_.front());
  verdicts_.pop_front();
  return verdict;
}

void CheckerProcess::finish() {
  input_.ending = certificate_.ending = replies_.ending = true;
  // A checker that is still at work on a query that was given up has nothing of use to say.
  if (!is_behind()) serve_until([] { return false; });
  child_.stop();
}

template <typename Done>
bool CheckerProcess::serve_until(Done done) {
  while (output_.is_open()) {
    input_.feed();
    certificate_.feed();
    replies_.feed();
    if (done()) return true;
    if (!patient_()) return false;
    const auto wanted = [](const Stream& stream) { return stream.is_drained() ? -1 : stream.pipe.writing.number(); };
    std::array<pollfd, 4> events = {{{output_.number(), POLLIN, 0},
                                     {wanted(input_), POLLOUT, 0},
                                     {wanted(certificate_), POLLOUT, 0},
                                     {wanted(replies_), POLLOUT, 0}}};
    if (poll(events.data(), events.size(), kPollMilliseconds) > 0 && events[0].revents != 0) receive();
  }
  return done();
}

void CheckerProcess::receive() {
  if (!read_some(output_.number(), received_, "the checker's verdicts")) return note_exit();
  try {
    while (std::optional<Verdict> verdict = take_verdict(received_)) {
      if (verdict->kind == Verdict::Kind::Rejected) {
        failure_ = verdict->refusal();
        break;
      }
      if (verdict->kind == Verdict::Kind::Skipped) {
        skipped_commands_.push_back(verdict->skipped_command());
      } else if (skipped_ > 0) {
        --skipped_;
      } else {
        verdict->skipped = std::exchange(skipped_commands_, {});
        verdicts_.push_back(std::move(*verdict));
      }
    }
  } catch (const input::SyntaxError&) {
    failure_ = "the checker printed a core that cannot be read";
  }
  if (failure_.empty()) return;
  output_.close();
  child_.stop();
}

void CheckerProcess::note_exit() {
  output_.close();
  const int code = child_.wait().code;
  // Exit code 1 without a refusal only says that there was no query, or one without an answer.
  if (certificate_.ending && (code == 0 || code == 1)) return;
  failure_ = describe_checker_end(code);
}

}  // namespace probant::api
