// The two parts that a solver can play when a search is spread. Each takes over the search at the fork.
#pragma once

#include <optional>

#include "proofs/sink.hpp"
#include "solver/sat/cubes/ledger.hpp"
#include "solver/sat/cubes/worker.hpp"
#include "solver/sat/strategy.hpp"

namespace probant::sat::cubes {

/// Searches alone at first, so that an easy problem pays nothing. It owns the certificate and gives the answer.
class Lead : public Strategy {
 public:
  Result solve(Solver& solver, std::span<const Lit> assumptions) final;
  void report(Statistics& statistics) const override;

 protected:
  explicit Lead(std::uint32_t workers) : workers_(workers) {}

  /// `usual` is what the engine asks for.
  [[nodiscard]] virtual std::uint64_t solo_steps(std::uint64_t usual) const = 0;
  /// The conqueror has paused on the empty cube. Returns true if it has found a model itself; else the ledger tells.
  virtual bool spread(const Fork& fork, Conqueror& conqueror, Ledger& ledger) = 0;

 private:
  Result lead(const Fork& fork);

  std::uint32_t workers_;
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
  Follower(Seat seat, std::uint64_t fingerprint, Worker::Sharing sharing)
      : seat_(seat), fingerprint_(fingerprint), sharing_(sharing) {}

  virtual void deliver(Report report) = 0;

 private:
  void send(Report report) final;
  void follow(const Fork& fork);

  Seat seat_;
  std::uint64_t fingerprint_;
  Worker::Sharing sharing_;
  proof::Writer* writer_ = nullptr;  // from the fork on
  bool has_left_ = false;
};

/// Reads the clock and the other limits, for a lead that waits and so takes no steps.
bool may_go_on(const Fork& fork);

}  // namespace probant::sat::cubes
