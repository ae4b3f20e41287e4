#include <unordered_map>

#include "solver/tools/cluster/backend.hpp"

namespace probant::tools::cluster {

namespace {

class LocalBackend final : public Backend {
 public:
  LocalBackend(const Store& store, std::size_t jobs) : store_(store), jobs_(jobs) {}

  [[nodiscard]] std::size_t processors() const override { return jobs_; }
  [[nodiscard]] std::string status() const override {
    return std::to_string(processes_.running()) + " tasks run, " + std::to_string(waiting_.size()) + " wait";
  }
  void submit(const Task& task) override { waiting_.push_back(&task); }

  std::optional<Result> wait_for(double seconds) override {
    while (!waiting_.empty() && processes_.running() < jobs_) {
      const Task* task = take_first(waiting_);
      processes_.start(task->tag, task->invocation);
      started_[task->tag] = task;
    }
    std::optional<Processes::Finished> finished = processes_.wait_for(seconds);
    if (!finished) return std::nullopt;
    store_.write_result(*started_.extract(finished->tag).mapped(), finished->outcome);
    return Result{finished->tag, std::move(finished->outcome), ""};
  }

 private:
  const Store& store_;
  std::size_t jobs_;
  Processes processes_;
  std::deque<const Task*> waiting_;
  std::unordered_map<std::size_t, const Task*> started_;
};

}  // namespace

std::unique_ptr<Backend> make_local_backend(const Store& store, std::size_t jobs) {
  return std::make_unique<LocalBackend>(store, jobs);
}

}  // namespace probant::tools::cluster
