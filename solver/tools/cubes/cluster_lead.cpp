// The first cubes depend on no clock, and later ones stand in the reports of the task that cut them. A task is named
// after its cubes. So a run that is started again asks for the same tasks, and finds those that had ended.
#include "solver/tools/cubes/cluster_lead.hpp"

#include <algorithm>

#include "proofs/bytes.hpp"
#include "solver/input/error.hpp"
#include "solver/sat/cubes/roles.hpp"
#include "solver/tools/common/files.hpp"
#include "solver/tools/common/interrupts.hpp"
#include "solver/tools/common/sha256.hpp"
#include "solver/tools/common/text.hpp"
#include "solver/tools/cubes/agenda.hpp"
#include "solver/tools/cubes/papers.hpp"
#include "solver/tools/cubes/task.hpp"

namespace probant::tools::cubes {

namespace {

using sat::cubes::Account;
using sat::cubes::Fork;
using sat::cubes::Ledger;
using sat::cubes::Node;
using sat::cubes::Queue;

constexpr std::uint64_t kSoloFactor = 100;  // a scheduler takes seconds where a thread takes milliseconds
constexpr std::size_t kCubesForEachProcessor = 16;
constexpr std::size_t kCubesInTask = 4;
constexpr double kPatienceGrowth = 1.5;  // for the parts of a slow cube, so that even one that cannot be cut is solved
constexpr double kSecondsBetweenLimits = 0.1;
constexpr std::size_t kNameLength = 20;

/// Follows the queue of a worker that has an `Agenda`.
void enter_in_turn(Ledger& ledger, Account& account, const Report& report, Queue& queue) {
  if (report.kind != Report::Kind::Began) return ledger.enter(account, report, queue);
  account.node = queue.at(0);
  queue.pop_front();
}

/// Has the lead's own worker cut the first cubes.
class Cutter final : public sat::cubes::Link {
 public:
  Cutter(Ledger& ledger, std::size_t wanted) : ledger_(ledger), agenda_(wanted) {}

  void send(Report report) override {
    agenda_.note(report);
    enter_in_turn(ledger_, account_, report, cubes);
  }
  std::optional<Order> receive(bool idle) override {
    if (idle) pause_for(0);
    return ledger_.is_settled() ? Order{Order::Kind::Stop} : agenda_.next(idle);
  }
  [[nodiscard]] bool is_done() const { return agenda_.is_done(); }

  Queue cubes;

 private:
  Ledger& ledger_;
  Agenda agenda_;
  Account account_;
};

/// The tasks of one run.
class Campaign {
 public:
  Campaign(const Fork& fork, Ledger& ledger, std::string folder, const ClusterSettings& settings)
      : fork_(fork), ledger_(ledger), folder_(std::move(folder)), runner_(folder_, settings.cluster) {}

  [[nodiscard]] std::size_t processors() const { return runner_.processors(); }
  [[nodiscard]] const std::string& times() const { return times_; }

  /// Neighbours in the tree go together, since what is learned on one is likely to serve the other.
  void add_first(Queue cubes, double seconds) {
    std::erase_if(cubes, [&](Node node) { return ledger_.is_closed(node); });
    std::vector<std::pair<std::vector<sat::Lit>, Node>> sorted;
    for (const Node node : cubes) sorted.emplace_back(ledger_.cube(node).literals, node);
    std::ranges::sort(sorted);
    for (std::size_t start = 0; start < sorted.size(); start += kCubesInTask) {
      Queue group;
      for (std::size_t i = start; i < std::min(start + kCubesInTask, sorted.size()); ++i)
        group.push_back(sorted[i].second);
      add(std::move(group), seconds);
    }
  }

  /// Until the ledger is settled, a limit is reached, or a task cannot decide its cube.
  void run() {
    while (!ledger_.is_settled() && !is_stuck_ && runner_.unfinished() > 0 && sat::cubes::may_go_on(fork_)) {
      if (const std::optional<cluster::Result> result = runner_.wait_for(kSecondsBetweenLimits)) take(*result);
    }
  }

 private:
  struct Task {
    std::string name;
    Queue cubes;
    double seconds;
  };

  void add(Queue cubes, double seconds) {
    Assignment assignment{{}, seconds};
    for (const Node node : cubes) assignment.cubes.push_back(ledger_.cube(node));
    const std::string bytes = encode(assignment);
    const std::string name = sha256(bytes).substr(0, kNameLength);
    write_atomically(cubes_path(folder_, name), bytes);
    runner_.add(tasks_.size(), {.command = {own_program(), "run-cubes", folder_, name}, .folder = folder_});
    tasks_.push_back({name, std::move(cubes), seconds});
  }

  /// How the task ended counts for nothing: only whether it has left whole reports.
  void take(const cluster::Result& result) {
    Task task = tasks_[result.tag];
    if (std::ranges::all_of(task.cubes, [&](Node node) { return ledger_.is_closed(node); })) return;
    const double start = processor_seconds();
    std::optional<input::Source> file;
    try {
      look_over(file.emplace(reports_path(folder_, task.name)));
    } catch (const std::runtime_error& error) {
      if (result.loss.empty() && runner_.retry(result.tag)) return;
      const std::string said = last_line(result.outcome.err);
      throw FileError("a task of cubes has failed at every attempt: " +
                      (!result.loss.empty() ? result.loss
                       : !said.empty()      ? said
                                            : error.what()) +
                      "; the results so far are in " + folder_);
    }
    if (!ledger_.is_settled()) join(*file, task);
    times_ += result.outcome.out + time_row("join", processor_seconds() - start);
  }

  /// Reads the file to its checksum before anything is joined. A model needs none of the steps.
  void look_over(const input::Source& file) {
    std::optional<Report> last;
    ReportReader reader(file.text());
    while (std::optional<Report> report = reader.next()) {
      const auto is_foreign = [&](sat::Lit lit) { return lit.var() >= fork_.variables; };
      if (std::ranges::any_of(report->literals, is_foreign))
        throw proof::ProofError("a report has an unknown variable");
      last = std::move(report);
    }
    if (!last || last->kind != Report::Kind::Model) return;
    Account none;
    Queue unused;
    ledger_.enter(none, *last, unused);
  }

  void join(input::Source& file, Task& task) {
    Account account = ledger_.open_account();
    ReportReader reader(file.text());
    while (const std::optional<Report> report = reader.next()) {
      pause_for(0);
      if (!sat::cubes::may_go_on(fork_)) break;
      enter_in_turn(ledger_, account, *report, task.cubes);
      is_stuck_ = is_stuck_ || report->kind == Report::Kind::Left;
      file.release_before(reader.offset());
    }
    account.close();
    for (const Node node : task.cubes) {
      if (!ledger_.is_closed(node)) add({node}, task.seconds * kPatienceGrowth);
    }
  }

  const Fork& fork_;
  Ledger& ledger_;
  std::string folder_;
  cluster::Runner runner_;
  std::vector<Task> tasks_;  // by tag
  std::string times_;
  bool is_stuck_ = false;
};

class ClusterLead final : public sat::cubes::Lead {
 public:
  ClusterLead(api::Certifier& certifier, ClusterSettings settings)
      : Lead({settings.solo_steps, kSoloFactor}), certifier_(certifier), settings_(std::move(settings)) {}

 private:
  bool spread(const Fork& fork, sat::cubes::Conqueror& conqueror, Ledger& ledger) override {
    const std::string setup =
        encode(Setup{api::Recipe::of(certifier_), solo().steps.value_or(UINT64_MAX), fork.fingerprint});
    const std::string folder =
        absolute_path(settings_.shared) + "/probant-cubes-" + sha256(setup).substr(0, kNameLength);
    bool has_model = false;
    try {
      const InterruptGuard guard;
      Campaign campaign(fork, ledger, folder, settings_);
      write_atomically(setup_path(folder), setup);
      has_model = conduct(campaign, fork, conqueror, ledger);
    } catch (const Interrupted&) {
      // The jobs are cancelled, and the guard has let the signal through to interrupt the query.
      sat::cubes::may_go_on(fork);
    }
    if (has_model || ledger.is_settled() || sat::cubes::may_go_on(fork)) remove_tree(folder);
    return has_model;
  }

  bool conduct(Campaign& campaign, const Fork& fork, sat::cubes::Conqueror& conqueror, Ledger& ledger) const {
    std::optional<api::OutputFile> times_file;
    if (!settings_.times_path.empty()) times_file.emplace(settings_.times_path);
    Cutter cutter(ledger, settings_.cubes != 0 ? settings_.cubes : kCubesForEachProcessor * campaign.processors());
    const double start = processor_seconds();
    if (sat::cubes::Worker(fork, conqueror, cutter, {}).carry_on()) return true;
    std::string times = time_row("alone", start) + time_row("cut", processor_seconds() - start);
    if (cutter.is_done()) {
      campaign.add_first(std::move(cutter.cubes), settings_.cube_seconds);
      campaign.run();
    }
    if (times_file) {
      proof::drain(times += campaign.times(), *times_file);
      times_file->commit();
    }
    return false;
  }

  api::Certifier& certifier_;
  ClusterSettings settings_;
};

}  // namespace

std::unique_ptr<sat::Strategy> make_cluster_lead(api::Certifier& certifier, ClusterSettings settings) {
  return std::make_unique<ClusterLead>(certifier, std::move(settings));
}

}  // namespace probant::tools::cubes
