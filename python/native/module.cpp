// The one class that the Python package needs of the solver: a checked SMT-LIB dialogue within the process.
//
// Terms live in Python, where they belong to no solver and are freed like any object. The solver and the checker both
// read the text that the package writes for them.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <atomic>
#include <chrono>

#include "solver/api/session.hpp"

namespace probant::python {

namespace {

namespace py = pybind11;
using Clock = std::chrono::steady_clock;

/// To look for a signal needs the interpreter's lock, for which another thread may make us wait.
constexpr auto kTimeBetweenSignals = std::chrono::milliseconds(50);

api::Settings settings_for(std::string checker, std::int32_t seed, bool tracks_labels, bool minimizes) {
  api::Settings settings;
  settings.checker = std::move(checker);
  settings.options.seed = seed;
  settings.produce_cores = tracks_labels;
  settings.core = minimizes ? CoreKind::Minimal : CoreKind::Any;
  return settings;
}

class Dialogue {
 public:
  Dialogue(std::string checker, std::int32_t seed, bool tracks_labels, bool minimizes)
      : certifier_(settings_for(std::move(checker), seed, tracks_labels, minimizes)),
        session_(certifier_, api::Channel(), api::Channel::nowhere()) {
    certifier_.embed([this] { return has_signal(); });
    certifier_.follow_dialogue();
  }

  /// Returns the replies, and the cause of the last error.
  std::pair<std::string, std::string> execute(const std::string& commands) {
    const Use use(is_busy_);
    {
      const py::gil_scoped_release unlocked;
      last_look_ = Clock::now();
      session_.execute(commands);
    }
    if (raised_) throw py::error_already_set(*std::exchange(raised_, std::nullopt));
    return {session_.out().take(), session_.take_error()};
  }

  void set_limits(double seconds, std::uint64_t megabytes, std::uint64_t steps) {
    const Use use(is_busy_);
    session_.set_limits({seconds, megabytes, steps});
  }

  /// From `last_answer` and not from the replies, so that no text can pass for a verdict.
  std::pair<std::string, std::string> answer() {
    const Use use(is_busy_);
    const api::Answer& last = session_.last_answer();
    return {std::string(api::describe(last.verified ? last.result : sat::Result::Unknown)), last.reason};
  }

  std::tuple<std::vector<std::uint64_t>, std::vector<std::string>, bool> core() {
    const Use use(is_busy_);
    const api::Verdict& last = session_.last_core();
    return {last.assumptions, last.labels, last.minimal};
  }

  void interrupt() { is_interrupted_ = true; }

 private:
  class Use {
   public:
    explicit Use(std::atomic<bool>& is_busy) : is_busy_(is_busy) {
      if (is_busy.exchange(true)) throw std::runtime_error("the solver is in use by another thread");
    }
    Use(const Use&) = delete;
    Use& operator=(const Use&) = delete;
    ~Use() { is_busy_ = false; }

   private:
    std::atomic<bool>& is_busy_;
  };

  bool has_signal() {
    if (is_interrupted_) return true;
    if (Clock::now() - last_look_ < kTimeBetweenSignals) return false;
    const py::gil_scoped_acquire locked;
    last_look_ = Clock::now();
    if (PyErr_CheckSignals() == 0) return false;
    raised_.emplace();
    is_interrupted_ = true;
    return true;
  }

  api::Certifier certifier_;
  api::Session session_;
  std::atomic<bool> is_busy_ = false;
  std::atomic<bool> is_interrupted_ = false;  // for good: the package then starts another dialogue
  Clock::time_point last_look_;
  std::optional<py::error_already_set> raised_;  // by a signal handler
};

}  // namespace

}  // namespace probant::python

PYBIND11_MODULE(_native, module) {
  using probant::python::Dialogue;
  module.attr("version") = probant::api::version();
  pybind11::class_<Dialogue>(module, "Dialogue")
      .def(pybind11::init<std::string, std::int32_t, bool, bool>())
      .def("execute", &Dialogue::execute)
      .def("set_limits", &Dialogue::set_limits)
      .def("answer", &Dialogue::answer)
      .def("core", &Dialogue::core)
      .def("interrupt", &Dialogue::interrupt);
}
