// Tasks as Slurm job arrays. Slurm decides when and where a batch runs; this file only deals the tasks into batches,
// watches the folder for their results, and asks the queue now and then which batches have gone without theirs.
//
// A batch runs its tasks in order, so only its first open task needs watching, and only that one is to blame if the
// batch dies.
#include <algorithm>
#include <vector>

#include "solver/api/output.hpp"
#include "solver/input/error.hpp"
#include "solver/tools/cluster/backend.hpp"
#include "solver/tools/cluster/slurm.hpp"
#include "solver/tools/common/files.hpp"
#include "solver/tools/common/interrupts.hpp"
#include "solver/tools/common/sha256.hpp"
#include "solver/tools/common/text.hpp"

namespace probant::tools::cluster {

namespace {

constexpr double kGuessedTaskSeconds = 1;  // for sizing the batches, until tasks have been timed
constexpr double kOutageSeconds = 600;     // for which a controller that has answered before may fail to

/// Something that is done often at first, and ever more rarely, to spare the controller and the file server.
class Rhythm {
 public:
  Rhythm(double shortest, double longest) : shortest_(shortest), longest_(longest) {}

  bool is_due() {
    constexpr double kShareOfRun = 0.02;
    const double now = clock_seconds();
    if (now < next_) return false;
    next_ = now + std::clamp((now - start_) * kShareOfRun, shortest_, longest_);
    return true;
  }
  [[nodiscard]] double next() const { return next_; }

 private:
  double shortest_;
  double longest_;
  double start_ = clock_seconds();
  double next_ = 0;
};

struct Batch {
  std::string element;  // as the queue names it
  std::string files;    // their path without the extension
  std::deque<const Task*> open;
  bool missed = false;  // by the last look at the queue
};

struct Submission {
  std::string script;
  std::vector<Batch> batches;
};

class ArrayBackend final : public Backend {
 public:
  ArrayBackend(const Store& store, const Site& site, Settings settings)
      : store_(store),
        site_(site),
        settings_(std::move(settings)),
        jobs_("probant-" + sha256(store.folder()).substr(0, 12), settings_.sbatch_options) {
    jobs_.cancel(store.clusters());
  }

  ~ArrayBackend() override {
    try {
      if (!batches_.empty() || may_have_strays_) jobs_.cancel();
    } catch (const std::exception& error) {
      api::write_diagnostic(std::string("probant: jobs may be left in the queue: ") + error.what() + "\n");
    }
  }

  [[nodiscard]] std::size_t processors() const override { return site_.processors; }
  [[nodiscard]] std::string status() const override { return status_; }
  void submit(const Task& task) override { waiting_.push_back(&task); }

  std::optional<Result> wait_for(double seconds) override {
    const double deadline = clock_seconds() + seconds;
    while (ended_.empty()) {
      if (folder_rhythm_.is_due()) collect_results();
      if ((unconfirmed_ || !waiting_.empty()) && submit_rhythm_.is_due()) bear_outage([&] { submit_waiting(); });
      if (!batches_.empty() && queue_rhythm_.is_due()) bear_outage([&] { find_lost_batches(); });
      if (!ended_.empty()) break;
      pause_for(std::max(std::min(deadline, folder_rhythm_.next()) - clock_seconds(), 0.0));
      if (clock_seconds() >= deadline) return std::nullopt;
    }
    return take_first(ended_);
  }

 private:
  /// Until a first array is accepted, a failure is most likely a wrong option, and is told at once.
  template <typename Call>
  void bear_outage(Call call) {
    try {
      call();
      outage_start_.reset();
    } catch (const FileError& error) {
      if (!outage_start_) outage_start_ = clock_seconds();
      if (!was_accepted_ || clock_seconds() - *outage_start_ > kOutageSeconds) throw;
      status_ = last_line(error.what());
    }
  }

  [[nodiscard]] std::size_t wanted_batches() const {
    if (settings_.batch > 0) return std::min((waiting_.size() - 1) / settings_.batch + 1, site_.array_limit);
    return site_.count_batches(
        waiting_.size(), timed_tasks_ == 0 ? kGuessedTaskSeconds : timed_seconds_ / static_cast<double>(timed_tasks_));
  }

  void submit_waiting() {
    if (unconfirmed_) settle_failed_submission();
    if (waiting_.empty()) return;
    // No more batches are in the queue than one array may have. With little room, they would grow too long.
    const std::size_t room = site_.array_limit - batches_.size();
    if (room < wanted_batches() && 2 * room < site_.array_limit) return;
    std::vector<Batch> fresh(std::min(wanted_batches(), room));
    // Dealt like cards, since neighbours tend to be equally hard.
    for (std::size_t i = 0; i < waiting_.size(); ++i) fresh[i % fresh.size()].open.push_back(waiting_[i]);
    const std::string array = write_array(fresh);
    // Slurm would take these two characters in the folder's name as a pattern.
    const std::string log = array.find_first_of("%\\") == std::string::npos ? array + "/%a.log" : "/dev/null";
    waiting_.clear();
    unconfirmed_ = {array + "/job.sh", std::move(fresh)};
    // An sbatch that fails may have queued the array all the same.
    const bool had_strays = std::exchange(may_have_strays_, true);
    confirm(jobs_.submit(unconfirmed_->script, unconfirmed_->batches.size(), log));
    may_have_strays_ = had_strays;
  }

  void confirm(const Jobs::Array& array) {
    was_accepted_ = true;
    for (std::size_t i = 0; i < unconfirmed_->batches.size(); ++i) {
      batches_.emplace_back(std::move(unconfirmed_->batches[i])).element = array.element(i);
    }
    unconfirmed_.reset();
    store_.add_cluster(array.cluster);
  }

  /// Perhaps only the reply was lost. The tasks are submitted again only if there is no trace of their array.
  void settle_failed_submission() {
    if (const std::optional<Jobs::Array> array = jobs_.find(unconfirmed_->script)) return confirm(*array);
    const auto has_started = [](const Batch& batch) { return exists(batch.files + ".started"); };
    // Then it has left the queue already, and its number with it.
    if (std::ranges::any_of(unconfirmed_->batches, has_started)) return confirm({"?", ""});
    for (const Batch& batch : unconfirmed_->batches) {
      waiting_.insert(waiting_.end(), batch.open.begin(), batch.open.end());
    }
    unconfirmed_.reset();
  }

  /// Returns the array's folder.
  std::string write_array(std::vector<Batch>& batches) const {
    std::string array = store_.new_array();
    for (std::size_t i = 0; i < batches.size(); ++i) {
      batches[i].files = array + "/" + std::to_string(i);
      std::string lines;
      for (const Task* task : batches[i].open) lines += task->line();
      write_atomically(batches[i].files + ".tasks", lines);
    }
    write_atomically(array + "/job.sh", "#!/bin/sh\nexec " + shell_word(own_program()) + " run-batch " +
                                            shell_word(store_.folder()) + " " + shell_word(array) +
                                            "/\"$SLURM_ARRAY_TASK_ID\"\n");
    return array;
  }

  void collect_results() {
    store_.refresh();
    for (Batch& batch : batches_) {
      while (!batch.open.empty()) {
        std::optional<Outcome> outcome = store_.read_result(*batch.open.front());
        if (!outcome) break;
        ++timed_tasks_;
        timed_seconds_ += outcome->seconds;
        ended_.push_back({take_first(batch.open)->tag, std::move(*outcome), ""});
      }
    }
    std::erase_if(batches_, [](const Batch& batch) { return batch.open.empty(); });
  }

  void find_lost_batches() {
    const Jobs::Queue queue = jobs_.list();
    status_ = std::to_string(queue.elements.size() - queue.pending) + " batches run, " + std::to_string(queue.pending) +
              " wait" + (queue.pending == 0 || queue.reason == "None" ? "" : " (" + queue.reason + ")");
    collect_results();
    for (Batch& batch : batches_) {
      // Only at the second look, since a file server may show the last results late.
      const bool missing = !queue.elements.contains(batch.element);
      if (std::exchange(batch.missed, missing) && missing) give_up(batch);
    }
    std::erase_if(batches_, [](const Batch& batch) { return batch.open.empty(); });
  }

  /// A batch that never started costs each of its tasks an attempt, or a broken cluster would be tried for very long.
  void give_up(Batch& batch) {
    const bool started = exists(batch.files + ".started");
    const std::string words = last_line(read_if_present(batch.files + ".log").value_or(""));
    const std::string loss = "job " + batch.element +
                             (started ? " ended early" : " never reached its tasks; do the nodes share the folder?") +
                             (words.empty() ? "" : " (" + words + ")");
    do {
      ended_.push_back({take_first(batch.open)->tag, {}, loss});
    } while (!started && !batch.open.empty());
    waiting_.insert(waiting_.end(), batch.open.begin(), batch.open.end());
    batch.open.clear();
  }

  const Store& store_;
  Site site_;
  Settings settings_;
  Jobs jobs_;
  std::vector<const Task*> waiting_;
  std::vector<Batch> batches_;
  std::optional<Submission> unconfirmed_;  // by sbatch
  std::deque<Result> ended_;
  Rhythm folder_rhythm_{0.1, 2};
  Rhythm submit_rhythm_{1, 10};
  Rhythm queue_rhythm_{1, 30};
  std::string status_;
  std::size_t timed_tasks_ = 0;
  double timed_seconds_ = 0;
  std::optional<double> outage_start_;
  bool was_accepted_ = false;
  bool may_have_strays_ = false;
};

}  // namespace

std::unique_ptr<Backend> make_array_backend(const Store& store, const Site& site, const Settings& settings) {
  return std::make_unique<ArrayBackend>(store, site, settings);
}

}  // namespace probant::tools::cluster
