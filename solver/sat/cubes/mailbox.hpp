// A queue between threads, with one reader. It is all that the threads of a team share.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <deque>
#include <mutex>
#include <utility>

namespace probant::sat::cubes {

template <typename Letter>
class Mailbox {
 public:
  /// A writer waits while the letters in the box weigh this much.
  explicit Mailbox(std::size_t capacity = SIZE_MAX) : capacity_(capacity) {}

  /// A closed box loses the letter.
  void post(Letter letter, std::size_t weight = 0) {
    std::unique_lock lock(mutex_);
    emptied_.wait(lock, [&] { return weight == 0 || weight_ < capacity_ || closed_; });
    if (closed_) return;
    letters_.push_back(std::move(letter));
    weight_ += weight;
    has_mail_.store(true, std::memory_order_relaxed);
    lock.unlock();
    filled_.notify_one();
  }

  /// Cheap enough for a search to ask often.
  [[nodiscard]] bool has_mail() const { return has_mail_.load(std::memory_order_relaxed); }

  /// All letters, oldest first. Waits for one no longer than `patience`, and not on a closed box.
  std::deque<Letter> collect(std::chrono::milliseconds patience = {}) {
    std::unique_lock lock(mutex_);
    // By the system's clock, since the thread sanitizers of some compilers do not know the wait by the steady one.
    const auto deadline = std::chrono::system_clock::now() + patience;
    if (patience.count() != 0) filled_.wait_until(lock, deadline, [&] { return !letters_.empty() || closed_; });
    weight_ = 0;
    has_mail_.store(false, std::memory_order_relaxed);
    emptied_.notify_all();
    return std::exchange(letters_, {});
  }

  void close() {
    const std::lock_guard lock(mutex_);
    closed_ = true;
    letters_.clear();
    filled_.notify_all();
    emptied_.notify_all();
  }
  [[nodiscard]] bool is_closed() const { return closed_; }

 private:
  std::size_t capacity_;
  std::mutex mutex_;
  std::condition_variable filled_;
  std::condition_variable emptied_;
  std::deque<Letter> letters_;
  std::size_t weight_ = 0;
  std::atomic<bool> has_mail_ = false;
  std::atomic<bool> closed_ = false;
};

}  // namespace probant::sat::cubes
