// The two parts that a solver can play when a search is spread. Each takes over the search at the fork.
#pragma once

#include <optional>

#include "proofs/sink.hpp"
#include "solver/sat/cubes/ledger.hpp"
#include "solver/sat/cubes/worker.hpp"
#include "solver/sat/strategy.hpp"

namespace probant::sat::cubes {

/// How long the lead searches alone.
struct Solo {
  std::optional<std::uint64_t> steps;  // if given; the fork then comes no later
  std::uint64_t factor = 1;            // else this many times as long as to the fork
};

/// Searches alone at first, so that an easy problem pays nothing. It owns the certificate and gives the answer.
class Lead : public Strategy {
 public:
  Result solve(Solver& solver, std::span<const Lit> assumptions) final;
  void report(Statistics& statistics) const override;

 protected:
  explicit Lead(Solo solo) : solo_(solo) {}

  [[nodiscard]] const Solo& solo() const { return solo_; }
  /// On the way to the fork, when the problem begins to look hard.
  virtual void warm_up() {}
  /// The conqueror has paused on the empty cube. Returns true if it has found a model itself; else the ledger tells.
  virtual bool spread(const Fork& fork, Conqueror& conqueror, Ledger& ledger) = 0;
  /// No other worker is needed any more. Also after an exception.
  virtual void dismiss() {}

 private:
  Result lead(Fork& fork);

  Solo solo_;
  Counters counters_;
};

/// Works for a lead. It must also be given the certificate's bytes, and passes on those after the fork.
class Follower : public Strategy, public proof::Sink, protected Link {
 public:
  /// Always `Unknown`: what it finds is in its reports.
  Result solve(Solver& solver, std::span<const Lit> assumptions) final;
  void write(std::span<const std::uint8_t> steps) final;

  /// False once it should stop, wherever it is.
  [[nodiscard]] virtual bool is_wanted() const { return !has_left_; }

 protected:
  Follower(Seat seat, Solo solo) : seat_(seat), solo_(solo) {}

  /// The lead's. It may wait for the lead to come to the fork.
  virtual std::uint64_t fingerprint() = 0;
  virtual void deliver(Report report) = 0;

 private:
  void send(Report report) final;
  void follow(Fork& fork);

  Seat seat_;
  Solo solo_;
  proof::Writer* writer_ = nullptr;  // from the fork on
  bool has_left_ = false;
};

/// Reads the clock and the other limits, for a lead that waits and so takes no steps.
bool may_go_on(const Fork& fork);

}  // namespace probant::sat::cubes
