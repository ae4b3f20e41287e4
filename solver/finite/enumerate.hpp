// Finds the models of one size, with any number of threads.
#pragma once

#include <cstdint>

#include "solver/base/budget.hpp"
#include "solver/finite/portfolio.hpp"

namespace probant::finite {

/// The units of work in a step of the budget.
inline constexpr std::uint64_t kWorkPerStep = 512;

/// Each thread calls with its own number, from 0. To end the search, return false.
class Listener {
 public:
  Listener() = default;
  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;
  virtual ~Listener() = default;

  /// Never called twice for one isomorphism class, nor at all twice unless the settings ask for all.
  virtual bool on_model(std::uint32_t thread, Tables tables) = 0;
  /// Called every few milliseconds.
  virtual bool on_pause(std::uint32_t /*thread*/) { return true; }
};

enum class Outcome : std::uint8_t {
  Complete,  // the listener has had all that the settings ask for
  Stopped,   // by the budget or the listener
  TooLarge,
};

/// Only the calling thread, number 0, uses the budget. The question's watch may throw.
Outcome enumerate(const Question& question, const Sizes& sizes, Budget& budget, Listener& listener, Counters& counters);

}  // namespace probant::finite
