#include "solver/api/certifier.hpp"

#include <algorithm>
#include <cassert>
#include <utility>
#include <vector>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "proofs/bytes.hpp"
#include "proofs/translate.hpp"
#include "solver/base/watch.hpp"

namespace probant::api {

namespace {

constexpr std::string_view kClearLine = "\r\033[K";

// How far past a limit the backstop lies. Work that can stop in time should do so, since that keeps what the engine has
// learned. Reading gets longer, since to abandon it ends all solving.
constexpr double kSpareSeconds = 0.1;
constexpr double kSpareSecondsOfReading = 1;
constexpr std::uint64_t kSpareMegabytes = 64;

template <typename T>
bool is_subset(std::vector<T> part, std::vector<T> whole) {
  std::ranges::sort(part);
  std::ranges::sort(whole);
  return std::ranges::includes(whole, part);
}

/// Whether a core that is reported follows from the one that is certified.
bool supports(const Verdict& certified, const Verdict& reported) {
  const bool same_size =
      certified.labels.size() == reported.labels.size() && certified.assumptions.size() == reported.assumptions.size();
  return (!reported.minimal || (certified.minimal && same_size)) && is_subset(certified.labels, reported.labels) &&
         is_subset(certified.assumptions, reported.assumptions);
}

}  // namespace

std::string_view describe(sat::Result result) {
  return result == sat::Result::Sat ? "sat" : result == sat::Result::Unsat ? "unsat" : "unknown";
}

Certifier::Certifier(Settings settings) : settings_(std::move(settings)), writer_(*this) {
  if (!settings_.proof_path.empty()) file_.emplace(settings_.proof_path);
  if (file_ && settings_.proof_format == ProofFormat::Text) translator_ = proof::text_sink(*file_);
  budget_.set_observer([this] {
    if (settings_.interactive) show_progress();
    ask_host();
    return !interrupted_ && failure().empty();
  });
  backstop_.set_observer([this] {
    ask_host();
    return !interrupted_ || (!in_query_ && !keeps_interruptions_);
  });
}

void Certifier::embed(std::function<bool()> wants_stop) {
  is_embedded_ = true;
  wants_stop_ = std::move(wants_stop);
}

void Certifier::ask_host() {
  if (!wants_stop_ || !wants_stop_()) return;
  keep_interruptions();
  interrupt();
}

void Certifier::start_checker(std::string input_path, bool dialogue, bool confirms_replies) {
  if (settings_.checker.empty()) return;
  checker_.emplace(
      CheckerProcess::Setup{settings_.checker, std::move(input_path), dialogue, confirms_replies, is_embedded_},
      [this] {
        ask_host();
        return is_patient();
      });
}

void Certifier::follow_file(const input::Source& source, bool prints_values) {
  input_kind_ = InputKind::Script;
  file_text_ = source.text();
  start_checker(source.is_regular_file() ? source.name() : "", false, prints_values);
  if (!checker_ || source.is_regular_file()) return;
  checker_->relay(source.text());
  checker_->end_input();
}

void Certifier::follow_dialogue() { start_checker("", true, true); }

void Certifier::relay(std::string_view input) {
  if (strategy_ != nullptr && tally_.queries() == 0) dialogue_ += input;
  if (checker_) checker_->relay(input);
}

void Certifier::note_error(input::Position start, bool concerns_queries) {
  if (checker_) errors_[std::to_string(start.line) + ':' + std::to_string(start.column)] = concerns_queries;
}

void Certifier::set_formula(const proof::Cnf& formula) {
  input_kind_ = InputKind::Dimacs;
  if (file_ && settings_.proof_format == ProofFormat::Lrat) translator_ = proof::lrat_sink(*file_, formula);
  if (file_ && settings_.proof_format == ProofFormat::Drat) translator_ = proof::drat_sink(*file_, formula);
}

void Certifier::write(std::span<const std::uint8_t> steps) {
  if (checker_) checker_->send(proof::as_text(steps));
  if (file_) (translator_ ? *translator_ : *file_).write(steps);
  if (record_) record_->write(steps);
  if (journal_) journal_->write(steps);
  if (tap_ != nullptr) tap_->write(steps);
}

bool Certifier::rewind() {
  // A new checker must read the input again. That is worth it only to keep the same file as a run without a checker.
  if (!may_rewind_ || (checker_ && ((!file_ && !journal_) || !checker_->can_restart()))) return false;
  if (file_ && !(translator_ ? *translator_ : *file_).rewind()) return false;
  if (checker_) checker_->restart();
  if (record_) record_->rewind();
  if (journal_) journal_->rewind();
  return true;
}

double Certifier::seconds_in_query() const {
  return std::chrono::duration<double>(Clock::now() - query_start_).count();
}

bool Certifier::is_patient() const {
  return !interrupted_ && (query_seconds_ == 0 || seconds_in_query() < query_seconds_);
}

std::string Certifier::impatience() const {
  return std::string(describe(interrupted_ ? Stop::Interrupted : Stop::Timeout));
}

void Certifier::start_backstop(const Limits& limits, double spare_seconds) {
  if (given_up_) return;
  backstop_.start({limits.seconds == 0 ? 0 : limits.seconds + spare_seconds,
                   limits.megabytes == 0 ? 0 : limits.megabytes + limits.megabytes / 2 + kSpareMegabytes});
}

void Certifier::begin_reading(const Limits& limits) { start_backstop(limits, kSpareSecondsOfReading); }

void Certifier::enforce_limits() { Watch(backstop_).check(); }

void Certifier::start_clock(const Limits& limits) {
#ifdef __GLIBC__
  // Freed memory would otherwise stay resident, and count against every later query.
  if (budget_.stop() == Stop::Memory) malloc_trim(0);
#endif
  budget_.start(limits);
  has_step_limit_ = limits.steps != 0;
  begin_reply(limits);
}

void Certifier::begin_reply(const Limits& limits) {
  start_backstop(limits, kSpareSeconds);
  query_start_ = Clock::now();
  query_seconds_ = limits.seconds;
  if (!keeps_interruptions_) interrupted_ = false;
}

void Certifier::begin_push(const Limits& limits) {
  may_rewind_ = false;
  start_clock(limits);
}

bool Certifier::begin_query(const Limits& limits) {
  start_clock(limits);
  in_query_ = true;
  if (failure().empty() && !given_up_) return true;
  if (!given_up_) writer_.step(proof::Tag::Unknown);
  return false;
}

Answer Certifier::end_query(sat::Result result, std::string_view reason, const Verdict& core) {
  may_rewind_ = false;
  if (checker_ || journal_) writer_.flush();
  Answer answer{result, false, std::string(reason)};
  if (checker_ && result == sat::Result::Unknown) checker_->skip_verdict();
  if (checker_ && result != sat::Result::Unknown) answer = confirm(result, core);
  if (!answer.verified && !failure().empty()) {
    answer = {sat::Result::Unknown, false, failure()};
    has_withheld_answer_ = true;
  }
  if (given_up_)
    answer = {sat::Result::Unknown, false,
              std::string(describe(backstop_.exhausted() ? backstop_.stop() : Stop::Memory))};
  in_query_ = false;
  if (std::exchange(seconds_shown_, 0) != 0) write_diagnostic(kClearLine);

  ++(answer.result == sat::Result::Sat     ? tally_.sat
     : answer.result == sat::Result::Unsat ? tally_.unsat
                                           : tally_.unknown);
  if (answer.verified) ++tally_.verified;
  return answer;
}

Answer Certifier::confirm(sat::Result result, const Verdict& core) {
  const std::optional<Verdict> verdict = checker_->await_verdict();
  if (!verdict) return {sat::Result::Unknown, false, impatience()};
  if (std::string dispute = compare_errors(verdict->skipped); !dispute.empty()) {
    reject(std::move(dispute));
  } else if (!verdict->verifies(result)) {
    reject("the checker says '" + verdict->line + "' of the answer " + std::string(describe(result)));
  } else if (result == sat::Result::Unsat && !supports(*verdict, core)) {
    reject("the checker certified another core than the solver found");
  } else {
    return {result, true, {}};
  }
  return {};
}

std::string Certifier::confirm_reply(std::string_view text) {
  if (checker_ && checker_->confirms_replies()) {
    checker_->send_reply(text);
    const std::optional<Verdict> verdict = checker_->await_verdict();
    if (!verdict && failure().empty()) return "the values were not confirmed: " + impatience();
    if (verdict && verdict->kind != Verdict::Kind::Confirmed) {
      reject("the checker says '" + verdict->line + "' of a reply");
    } else if (std::string dispute = verdict ? compare_errors(verdict->skipped) : ""; !dispute.empty()) {
      reject(std::move(dispute));
    } else if (verdict) {
      return "";  // even if the checker has read on, and refused a later command
    }
  }
  has_withheld_answer_ = has_withheld_answer_ || !failure().empty();
  return failure();
}

void Certifier::withhold_reply() {
  if (checker_) checker_->send_reply("");
}

Answer Certifier::withdraw_sat(std::string reason) {
  assert(tally_.sat > 0 && tally_.verified > 0);
  --tally_.sat;
  --tally_.verified;
  ++tally_.unknown;
  return {sat::Result::Unknown, false, std::move(reason)};
}

/// Empty if both programs have given effect to the same commands, so that the verdict is about the user's query.
std::string Certifier::compare_errors(const std::vector<SkippedCommand>& skipped) {
  for (const auto& [place, reason] : skipped) {
    if (errors_.erase(place) == 0) return "the checker refused the command at " + place + ": " + reason;
  }
  for (const auto& [place, concerns_queries] : std::exchange(errors_, {})) {
    if (concerns_queries) return "the checker accepted the command at " + place + ", which the solver refused";
  }
  return "";
}

void Certifier::reject(std::string cause) {
  checker_.reset();
  failure_ = std::move(cause);
}

void Certifier::give_up() {
  given_up_ = true;
  checker_.reset();
  record_.reset();
  journal_.reset();
  translator_.reset();
  file_.reset();
}

void Certifier::forget_clauses() {
  if (writer() == nullptr) return;
  writer_.flush();  // as in `forget_all`
  writer_.erase_all();
}

void Certifier::forget_all() {
  // The writer rewinds unasked while it has flushed nothing, and the next engine does not know of earlier segments.
  if (!may_rewind_) writer_.flush();
  writer_.forget_all();
}

void Certifier::end_certificate() {
  if (writer() == nullptr || interrupted_ || std::exchange(has_ended_, true)) return;
  // A checker that is still at a query which was given up is not waited for again.
  if (!checker_ || !checker_->is_behind()) query_start_ = Clock::now();
  writer_.step(proof::Tag::End);
  writer_.flush();
  if (file_) file_->commit();
}

void Certifier::finish() {
  end_certificate();
  if (!checker_ || interrupted_) return;
  query_start_ = Clock::now();
  checker_->finish();
}

void Certifier::start_recording() {
  if (record_) return;
  writer_.flush();
  record_.emplace().write(proof::kBinaryHeader);
}

std::optional<std::string> Certifier::recorded(ProofFormat format) {
  if (!record_) return std::nullopt;
  writer_.flush();
  std::string binary = record_->text + static_cast<char>(proof::Tag::End);
  if (format == ProofFormat::Binary) return binary;
  StringSink text;
  proof::drain(binary, *proof::text_sink(text));
  return std::move(text.text);
}

void Certifier::report(Statistics& statistics) const {
  statistics.add("answers.sat", tally_.sat);
  statistics.add("answers.unsat", tally_.unsat);
  statistics.add("answers.unknown", tally_.unknown);
  statistics.add("answers.verified", tally_.verified);
  statistics.add("last-query.steps", budget_.steps());
  statistics.add("certificate.bytes", checker_ || file_ || record_ || journal_ ? writer_.bytes() : 0);
  if (strategy_ != nullptr) strategy_->report(statistics);
}

bool Certifier::interrupt() {
  if (!in_query_ && !keeps_interruptions_) return false;
  interrupted_ = true;
  return true;
}

void Certifier::abandon() const {
  if (checker_) checker_->kill();
  if (file_) file_->discard();
}

void Certifier::show_progress() {
  const auto seconds = static_cast<std::uint64_t>(seconds_in_query());
  if (!in_query_ || seconds <= seconds_shown_) return;
  seconds_shown_ = seconds;
  std::string line = std::string(kClearLine) + "query " + std::to_string(tally_.queries() + 1) + ": " +
                     std::to_string(seconds) + " s, " + std::to_string(budget_.steps()) + " steps";
  if (writer() != nullptr) line += ", " + std::to_string(writer_.bytes() >> 10) + " KB of certificate";
  write_diagnostic(line);
}

}  // namespace probant::api
