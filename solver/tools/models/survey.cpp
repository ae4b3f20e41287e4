#include "solver/tools/models/survey.hpp"

#include <algorithm>
#include <deque>
#include <mutex>
#include <optional>

#include "solver/finite/enumerate.hpp"
#include "solver/finite/size_sequence.hpp"
#include "solver/tools/common/interrupts.hpp"
#include "solver/tools/models/certify.hpp"
#include "solver/tools/models/verifier.hpp"

namespace probant::tools::models {

namespace {

std::string without_line_feed(std::string text) {
  text.pop_back();
  return text;
}

/// Runs the work, and returns what has ended it early.
template <typename Work>
Stop stop_of(Work work) {
  try {
    work();
    return Stop::None;
  } catch (const LimitReached& limit) {
    return limit.stop;
  } catch (const std::bad_alloc&) {
    return Stop::Memory;
  }
}

class Survey final : private finite::Listener {
 public:
  Survey(Problem& problem, const Request& request, api::Channel& out, double start, Watch watch)
      : problem_(problem),
        request_(request),
        out_(out),
        printer_(problem, request.style, !request.checker.empty()),
        start_(start),
        question_(problem.theory, request.search, watch) {
    budget_.start(limits_left());
    budget_.set_observer([this] { return !request_.is_interrupted(); });
    for (std::uint32_t thread = 0; thread < request.search.jobs; ++thread) {
      verifiers_.emplace_back(
          problem, request.checker, [this] { return seconds_left() >= 0 && !request_.is_interrupted(); },
          [this](finite::Tables tables) { publish(tables); });
    }
  }

  Findings run() {
    finite::Sizes least = problem_.theory.uniform_sizes(1);
    finite::Sizes most = least;
    for (const std::uint32_t sort : problem_.declared_sorts()) {
      const auto named = request_.by_name.find(problem_.sort_name(sort));
      const Range range = named == request_.by_name.end() ? request_.others : named->second;
      least[sort] = range.least;
      most[sort] = range.most;
    }
    const bool ends_at_model = !request_.search.all || std::ranges::count(most, Range::kOpen) > 0;
    finite::SizeSequence sequence(least, most);
    do {
      summary_ = {sequence.sizes(), 0, false, false, {}};
      search();
      const Stop stop = summary_.reason.empty() ? stop_of([this] { certify(); }) : Stop::None;
      if (stop != Stop::None) summary_.reason = describe(stop);
      if (!request_.only_count) out_.print_line(without_line_feed(printer_.summary(summary_)));
      out_.flush();
      findings_.reason = summary_.reason;
    } while (summary_.reason.empty() && !(ends_at_model && summary_.models > 0) && sequence.advance());
    return findings_;
  }

 private:
  /// 0 if there is no limit.
  [[nodiscard]] double seconds_left() const {
    return request_.limits.seconds == 0 ? 0 : request_.limits.seconds - (clock_seconds() - start_);
  }

  [[nodiscard]] Limits limits_left() const {
    constexpr double kNoTime = 1e-6;
    Limits limits = request_.limits;
    if (limits.seconds != 0) limits.seconds = std::max(kNoTime, seconds_left());
    return limits;
  }

  finite::Outcome enumerate() {
    constexpr std::uint64_t kStepsOfSize = 128;  // so that a run of trivial sizes reads the clock too
    if (!budget_.spend(kStepsOfSize)) return finite::Outcome::Stopped;
    if (!finite::Layout::fits(problem_.theory, summary_.sizes)) return finite::Outcome::TooLarge;
    layout_.emplace(problem_.theory, summary_.sizes, question_.watch);
    return finite::enumerate(question_, summary_.sizes, budget_, *this, findings_.counters);
  }

  void search() {
    finite::Outcome outcome = finite::Outcome::Stopped;
    const Stop stop = stop_of([&] { outcome = enumerate(); });
    if (outcome == finite::Outcome::TooLarge) summary_.reason = "too large";
    if (outcome == finite::Outcome::Stopped) summary_.reason = describe(stop != Stop::None ? stop : budget_.stop());
    // After a lack of memory a verifier may hold half a model, which its checker would refuse.
    if (stop != Stop::Memory) collect_verdicts();
    summary_.exhaustive = summary_.reason.empty() && (request_.search.all || summary_.models == 0);
  }

  void collect_verdicts() {
    for (Verifier& verifier : verifiers_) verifier.exchange();
    for (Verifier& verifier : verifiers_) {
      if (!verifier.drain() && summary_.reason.empty()) summary_.reason = describe(Stop::Timeout);
      if (!verifier.failure().empty()) fail(verifier.failure());
    }
    // Ctrl-C at a terminal kills the checkers too, which is then no failure.
    if (!request_.is_interrupted()) return;
    findings_.check_failed = false;
    summary_.reason = describe(Stop::Interrupted);
  }

  void fail(const std::string& cause) {
    findings_.check_failed = true;
    summary_.exhaustive = false;
    summary_.reason = cause;
  }

  void certify() {
    if (!(summary_.models == 0 ? request_.certify_absence : request_.keep_certificate)) return;
    const Limits limits = limits_left();
    api::Certifier& certifier = request_.new_certifier();
    const std::uint32_t others = request_.others.least == request_.others.most ? request_.others.least : 0;
    const api::Answer answer = summary_.models == 0 ? certify_size(problem_, summary_.sizes, others, certifier, limits)
                                                    : certify_model(problem_, *layout_, first_model_, others, certifier,
                                                                    limits, question_.watch);
    summary_.certified = answer.result == sat::Result::Unsat && answer.verified;
    summary_.reason = answer.reason;
    if (!certifier.failure().empty()) fail(certifier.failure());
    if (summary_.models == 0 && answer.result == sat::Result::Sat)
      fail("the engine has a model that the search missed");
  }

  bool on_model(std::uint32_t thread, finite::Tables tables) override {
    verifiers_[thread].submit(*layout_, tables);
    return verifiers_[thread].failure().empty();
  }

  bool on_pause(std::uint32_t thread) override {
    verifiers_[thread].exchange();
    const std::scoped_lock lock(mutex_);
    out_.flush();
    return verifiers_[thread].failure().empty();
  }

  void publish(finite::Tables tables) {
    const std::scoped_lock lock(mutex_);
    ++findings_.models;
    if (++summary_.models == 1) first_model_.assign(tables.begin(), tables.end());
    if (!request_.only_count) out_.print_line(without_line_feed(printer_.model(*layout_, tables, findings_.models)));
  }

  Problem& problem_;
  const Request& request_;
  api::Channel& out_;
  Printer printer_;
  double start_;
  finite::Question question_;
  Budget budget_;
  std::deque<Verifier> verifiers_;  // by thread
  std::optional<finite::Layout> layout_;

  std::mutex mutex_;  // for the output and what follows, while the threads run
  Findings findings_;
  Summary summary_;
  std::vector<finite::Value> first_model_;
};

}  // namespace

Findings survey(const std::function<std::unique_ptr<Problem>(Watch)>& read, const Request& request, api::Channel& out) {
  const double start = clock_seconds();
  Budget set_up;
  set_up.start({request.limits.seconds, request.limits.megabytes});
  set_up.set_observer([&] { return !request.is_interrupted(); });
  std::unique_ptr<Problem> problem;
  std::optional<Survey> sizes;
  const Stop stop = stop_of([&] {
    problem = read(Watch(set_up));
    sizes.emplace(*problem, request, out, start, Watch(set_up));
  });
  if (sizes) return sizes->run();
  Findings findings;
  findings.reason = describe(stop);
  if (!request.only_count) out.print_line(without_line_feed(unknown_summary(request.style, findings.reason)));
  return findings;
}

}  // namespace probant::tools::models
