#include "solver/sat/cubes/team.hpp"

#include <csignal>
#include <system_error>

#include "solver/sat/cubes/dispatcher.hpp"

namespace probant::sat::cubes {

namespace {

class Helper final : public Follower {
 public:
  Helper(Post& post, Seat seat, Solo solo) : Follower(seat, solo), post_(post), seat_(seat.index) {}

  [[nodiscard]] bool is_wanted() const override { return Follower::is_wanted() && !post_.reports.is_closed(); }

 private:
  std::uint64_t fingerprint() override {
    post_.fingerprint.wait(0);
    return post_.fingerprint;
  }

  void deliver(Report report) override {
    const std::size_t weight = report.steps.size();
    post_.reports.post({seat_, std::move(report)}, weight);
  }

  std::optional<Order> receive(bool idle) override {
    constexpr std::chrono::milliseconds kPatience{1000};
    Mailbox<Order>& box = post_.orders[seat_];
    while (!box.is_closed() && orders_.empty()) {
      if (!idle && !box.has_mail()) return std::nullopt;
      orders_ = box.collect(kPatience);
    }
    if (box.is_closed()) return Order{Order::Kind::Stop};
    Order next = std::move(orders_.front());
    orders_.pop_front();
    return next;
  }

  Post& post_;
  std::uint32_t seat_;
  std::deque<Order> orders_;
};

/// A helper that fails, as for lack of memory, ends the team; the lead then goes on alone.
void help(Post& post, Seat seat, Solo solo, const Team::Replay& replay) {
  try {
    Helper helper(post, seat, solo);
    replay(helper);
    post.reports.post({seat.index, {Report::Kind::Left}});
  } catch (const std::exception&) {
    post.close();
  }
}

/// New threads inherit the mask, so signals go on to reach the lead alone.
class BlockedSignals {
 public:
  BlockedSignals() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before_);
  }
  BlockedSignals(const BlockedSignals&) = delete;
  BlockedSignals& operator=(const BlockedSignals&) = delete;
  ~BlockedSignals() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

}  // namespace

Team::Team(std::uint32_t workers, std::optional<std::uint64_t> solo_steps, std::function<Replay()> prepare)
    : Lead({solo_steps}), prepare_(std::move(prepare)), post_(std::make_unique<Post>(workers)) {}

Team::~Team() {
  post_->close();
  for (std::thread& helper : helpers_) helper.join();
}

bool Team::spread(const Fork& fork, Conqueror& conqueror, Ledger& ledger) {
  Dispatcher dispatcher(fork, ledger, *post_);
  post_->announce(fork.fingerprint);
  const Seat seat{0, static_cast<std::uint32_t>(post_->orders.size()), true};
  const bool has_model = Worker(fork, conqueror, dispatcher, seat).carry_on();
  dispatcher.close();
  return has_model;
}

void Team::dismiss() { post_->close(); }

void Team::warm_up() {
  const Replay replay = prepare_();
  const BlockedSignals blocked;
  const auto count = static_cast<std::uint32_t>(post_->orders.size());
  for (std::uint32_t index = 1; index < count; ++index) {
    try {
      helpers_.emplace_back(help, std::ref(*post_), Seat{index, count, true}, solo(), replay);
    } catch (const std::system_error&) {
      post_->reports.post({index, {Report::Kind::Left}});
    }
  }
}

}  // namespace probant::sat::cubes
