// A place where tasks run. It gives each submitted task one attempt; the runner decides on more.
#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <string>

#include "solver/tools/cluster/runner.hpp"
#include "solver/tools/cluster/store.hpp"

namespace probant::tools::cluster {

struct Site;

class Backend {
 public:
  Backend() = default;
  Backend(const Backend&) = delete;
  Backend& operator=(const Backend&) = delete;
  /// Cancels what is left.
  virtual ~Backend() = default;

  [[nodiscard]] virtual std::size_t processors() const = 0;
  [[nodiscard]] virtual std::string status() const = 0;
  /// The task outlives the backend.
  virtual void submit(const Task& task) = 0;
  virtual std::optional<Result> wait_for(double seconds) = 0;
};

std::unique_ptr<Backend> make_local_backend(const Store& store, std::size_t jobs);
std::unique_ptr<Backend> make_array_backend(const Store& store, const Site& site, const Settings& settings);

template <typename T>
T take_first(std::deque<T>& queue) {
  T first = std::move(queue.front());
  queue.pop_front();
  return first;
}

}  // namespace probant::tools::cluster
