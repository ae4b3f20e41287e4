// Shares one search tree among threads. A thread that has run dry waits until a busy one gives away a branch.
#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <optional>

#include "solver/finite/cell_search.hpp"

namespace probant::finite {

class Team {
 public:
  /// At first the whole tree is on offer.
  Team() : branches_(1) {}

  /// Waits a few milliseconds at most. Whoever gets a branch must call `finish` after it.
  std::optional<Branch> take() {
    std::unique_lock lock(mutex_);
    ++wanted_;
    changed_.wait_for(lock, std::chrono::milliseconds(2), [&] { return !branches_.empty() || busy_ == 0; });
    if (branches_.empty()) {
      --wanted_;
      return std::nullopt;
    }
    ++busy_;
    Branch branch = std::move(branches_.front());
    branches_.pop_front();
    return branch;
  }

  void give(Branch branch) {
    const std::scoped_lock lock(mutex_);
    --wanted_;
    branches_.push_back(std::move(branch));
    changed_.notify_one();
  }

  void finish() {
    const std::scoped_lock lock(mutex_);
    if (--busy_ == 0) changed_.notify_all();
  }

  [[nodiscard]] bool wants_branch() const { return wanted_.load(std::memory_order_relaxed) > 0; }
  [[nodiscard]] bool is_done() {
    const std::scoped_lock lock(mutex_);
    return busy_ == 0 && branches_.empty();
  }

 private:
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Branch> branches_;
  std::size_t busy_ = 0;
  std::atomic<int> wanted_ = -1;  // the threads that wait, less the branches on offer
};

}  // namespace probant::finite
