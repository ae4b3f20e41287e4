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

class Survey final : private finite::Listener {
 public:
  Survey(Problem& problem, const Request& request, api::Channel& out)
      : problem_(problem),
        request_(request),
        out_(out),
        printer_(problem, request.style, !request.checker.empty()),
        question_(problem.theory, request.search) {
    budget_.start(request.limits);
    for (std::uint32_t thread = 0; thread < request.search.jobs; ++thread) {
      verifiers_.emplace_back(
          problem, request.checker, [this] { return seconds_left() >= 0; },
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
      if (summary_.reason.empty()) certify();
      if (!request_.only_count) out_.print_line(without_line_feed(printer_.summary(summary_)));
      out_.flush();
      findings_.reason = summary_.reason;
    } while (summary_.reason.empty() && !(ends_at_model && summary_.models > 0) && sequence.advance());
    return findings_;
  }

 private:
  static std::string without_line_feed(std::string text) {
    text.pop_back();
    return text;
  }

  /// 0 if there is no limit.
  [[nodiscard]] double seconds_left() const {
    return request_.limits.seconds == 0 ? 0 : request_.limits.seconds - (clock_seconds() - start_);
  }

  void search() {
    constexpr std::uint64_t kStepsOfSize = 128;  // so that a run of trivial sizes reads the clock too
    finite::Outcome outcome = finite::Outcome::TooLarge;
    if (!budget_.spend(kStepsOfSize)) {
      outcome = finite::Outcome::Stopped;
    } else if (finite::Layout::fits(problem_.theory, summary_.sizes)) {
      layout_.emplace(problem_.theory, summary_.sizes);
      outcome = finite::enumerate(question_, summary_.sizes, budget_, *this, findings_.counters);
    }
    if (outcome == finite::Outcome::TooLarge) summary_.reason = "too large";
    if (outcome == finite::Outcome::Stopped) summary_.reason = describe(budget_.stop());
    for (Verifier& verifier : verifiers_) verifier.exchange();
    for (Verifier& verifier : verifiers_) {
      if (!verifier.drain() && summary_.reason.empty()) summary_.reason = describe(Stop::Timeout);
      if (!verifier.failure().empty()) fail(verifier.failure());
    }
    summary_.exhaustive = summary_.reason.empty() && (request_.search.all || summary_.models == 0);
  }

  void fail(const std::string& cause) {
    findings_.check_failed = true;
    summary_.exhaustive = false;
    summary_.reason = cause;
  }

  void certify() {
    if (!(summary_.models == 0 ? request_.certify_absence : request_.keep_certificate)) return;
    constexpr double kNoTime = 1e-6;
    Limits limits = request_.limits;
    if (limits.seconds != 0) limits.seconds = std::max(kNoTime, seconds_left());
    api::Certifier& certifier = request_.new_certifier();
    const std::uint32_t others = request_.others.least == request_.others.most ? request_.others.least : 0;
    const api::Answer answer = summary_.models == 0
                                   ? certify_size(problem_, summary_.sizes, others, certifier, limits)
                                   : certify_model(problem_, *layout_, first_model_, others, certifier, limits);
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
  const double start_ = clock_seconds();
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

Findings survey(Problem& problem, const Request& request, api::Channel& out) {
  return Survey(problem, request, out).run();
}

}  // namespace probant::tools::models
