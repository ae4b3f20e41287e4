#include "solver/finite/enumerate.hpp"

#include <exception>
#include <string>
#include <thread>
#include <unordered_set>

#include "solver/finite/canonical.hpp"

namespace probant::finite {

namespace {

constexpr std::uint64_t kWorkBetweenPauses = 1 << 19;

class Enumeration {
 public:
  Enumeration(Task& task, Budget& budget, Listener& listener) : task_(task), budget_(budget), listener_(listener) {}

  /// The first exception of any thread ends all, and is thrown again by `outcome`.
  void work(std::uint32_t thread, Counters& total) {
    Counters counters;
    try {
      search(thread, counters);
    } catch (...) {
      fail(std::current_exception());
    }
    const std::scoped_lock lock(mutex_);
    total.add(counters);
  }

  void fail(const std::exception_ptr& error) {
    const std::scoped_lock lock(mutex_);
    if (!error_) error_ = error;
    end(State::Stopped);
  }

  /// After all threads have ended.
  [[nodiscard]] Outcome outcome() const {
    if (error_) std::rethrow_exception(error_);
    return state_ == State::Complete ? Outcome::Complete : Outcome::Stopped;
  }

 private:
  enum class State : std::uint8_t { Running, Complete, Stopped };

  /// Returns whether this call is the one that ends the search.
  bool end(State state) {
    State running = State::Running;
    return state_.compare_exchange_strong(running, state);
  }

  void search(std::uint32_t thread, Counters& counters) {
    std::uint64_t since_pause = 0;
    const Pulse pulse = [&](std::uint64_t work) {
      if (thread == 0 && !budget_.spend(work / kWorkPerStep)) end(State::Stopped);
      if ((since_pause += work) > kWorkBetweenPauses) {
        since_pause = 0;
        if (!listener_.on_pause(thread)) end(State::Stopped);
      }
      return state_ == State::Running;
    };
    Portfolio portfolio(task_, thread, pulse, counters);
    std::optional<Layout> layout;
    std::optional<Canonizer> canonizer;
    while (state_ == State::Running) {
      const Progress progress = portfolio.run();
      if (progress == Progress::Exhausted) end(State::Complete);
      if (progress != Progress::Model) continue;
      if (!task_.question.settings.all) {
        if (end(State::Complete)) listener_.on_model(thread, portfolio.tables());
        return;
      }
      if (!canonizer) canonizer.emplace(layout.emplace(task_.question.theory, task_.sizes), counters);
      const bool is_new = add_class(canonizer->form_of(portfolio.tables()));
      if (is_new && !listener_.on_model(thread, portfolio.tables())) end(State::Stopped);
      portfolio.charge(canonizer->work());
    }
  }

  bool add_class(std::string form) {
    const std::scoped_lock lock(mutex_);
    return classes_.insert(std::move(form)).second;
  }

  Task& task_;
  Budget& budget_;
  Listener& listener_;
  std::atomic<State> state_ = State::Running;
  std::mutex mutex_;
  std::unordered_set<std::string> classes_;
  std::exception_ptr error_;
};

}  // namespace

Outcome enumerate(const Question& question, const Sizes& sizes, Budget& budget, Listener& listener,
                  Counters& counters) {
  Task task(question, sizes);
  if (!task.fits()) return Outcome::TooLarge;
  ++counters[Count::Searches];
  Enumeration enumeration(task, budget, listener);
  std::vector<std::thread> helpers;
  try {
    for (std::uint32_t thread = 1; task.uses_cells && thread < question.settings.jobs; ++thread) {
      helpers.emplace_back([&, thread] { enumeration.work(thread, counters); });
    }
  } catch (...) {
    enumeration.fail(std::current_exception());
  }
  enumeration.work(0, counters);
  for (std::thread& helper : helpers) helper.join();
  return enumeration.outcome();
}

}  // namespace probant::finite
