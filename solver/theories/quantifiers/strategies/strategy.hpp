// A way to find instances of quantifiers. Each is a file in this folder, and a row in instantiation.cpp.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "solver/theories/quantifiers/state.hpp"

namespace probant::quantifiers {

/// Each is tried only if those before it have added nothing.
enum class Effort : std::uint8_t {
  Root,      // before any decision, so that what it finds is found once
  Chain,     // the same, in a search: a unit lemma has undone the decisions, and the next may do so again
  Standard,  // at a full assignment, before the theories' final checks
  Model,     // the theories have accepted it, so shared terms have values
  Thorough,  // all that was put off is looked at again, up to the limit on generations
  Full,      // instances that nothing suggests; every strategy gets its share, and then the limit rises
};

inline constexpr std::size_t kMaxInstancesInRound = 200;

class Strategy {
 public:
  explicit Strategy(State& state) : state_(state) {}
  Strategy(const Strategy&) = delete;
  Strategy& operator=(const Strategy&) = delete;
  virtual ~Strategy() = default;

  virtual void start_query() {}
  /// Returns whether it has added a lemma or an atom.
  virtual bool check(Effort effort) = 0;
  virtual void report(Statistics& /*statistics*/) const {}

 protected:
  State& state_;
};

std::unique_ptr<Strategy> make_sweep(State& state);
std::unique_ptr<Strategy> make_ematching(State& state);
std::unique_ptr<Strategy> make_model_equalities(State& state);
std::unique_ptr<Strategy> make_extensionality(State& state);
std::unique_ptr<Strategy> make_enumeration(State& state);
std::unique_ptr<Strategy> make_sort_enumeration(State& state);

}  // namespace probant::quantifiers
