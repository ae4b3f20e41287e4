// Keeps a team busy. When a worker is idle and no cube is open, the one that has been longest on its cube must cut it.
//
// It runs in the pauses of the lead's own worker, whose link it is. So one thread alone touches the ledger and writes
// the certificate, and the checker reads the steps of all workers while they search.
#pragma once

#include <memory>

#include "solver/sat/cubes/ledger.hpp"
#include "solver/sat/cubes/mailbox.hpp"

namespace probant::sat::cubes {

/// The mailboxes of a team.
struct Post {
  struct Letter {
    std::uint32_t sender;
    Report report;
  };

  /// When the checker falls behind, the helpers wait for it instead of filling the memory with steps.
  static constexpr std::size_t kWaitingBytes = std::size_t{16} << 20;

  explicit Post(std::uint32_t workers) : orders(workers) {}
  void announce(std::uint64_t value);
  void close();

  Mailbox<Letter> reports{kWaitingBytes};
  std::vector<Mailbox<Order>> orders;          // by seat
  std::atomic<std::uint64_t> fingerprint = 0;  // the lead's, once it wants help; an even one, once closed
};

class Dispatcher final : public Link {
 public:
  /// The lead's own worker is at work on the empty cube.
  Dispatcher(const Fork& fork, Ledger& ledger, Post& post);

  void send(Report report) override;
  std::optional<Order> receive(bool idle) override;
  /// Frees the clauses of all helpers.
  void close();

 private:
  enum class State : std::uint8_t { Starting, Idle, Busy, Cutting, Dropping, Gone };
  /// Clauses that stay in the certificate until all who were sent them have their own copies.
  using Loan = std::shared_ptr<const std::vector<proof::ClauseId>>;

  struct Member {
    Account account;
    State state = State::Starting;
    std::uint64_t since = 0;  // when its cube last changed, by `clock_`
    std::deque<Loan> loans{};
  };

  void read_reports(bool wait);
  void enter(std::uint32_t seat, const Report& report);
  void lend(std::uint32_t sender, const Report& learned);
  void return_loan(Member& member);
  void dispatch();
  bool assign(std::uint32_t seat);
  void order(std::uint32_t seat, Order order);

  const Fork& fork_;
  Ledger& ledger_;
  Post& post_;
  std::vector<Member> members_;
  Queue open_;
  std::deque<Order> own_orders_;
  std::uint64_t clock_ = 0;
  bool has_news_ = false;
};

}  // namespace probant::sat::cubes
