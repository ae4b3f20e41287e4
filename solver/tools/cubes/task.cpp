#include "solver/tools/cubes/task.hpp"

#include <ctime>

#include "solver/input/error.hpp"
#include "solver/sat/cubes/roles.hpp"
#include "solver/tools/common/files.hpp"
#include "solver/tools/cubes/agenda.hpp"
#include "solver/tools/cubes/papers.hpp"

namespace probant::tools::cubes {

namespace {

/// As one of very many, a task gives local search its least share. Its seed differs from the lead's and the others'.
sat::cubes::Seat seat_for(const Assignment& assignment) {
  constexpr std::uint32_t kMany = 1000;
  std::uint32_t index = 1;
  for (const Cube& cube : assignment.cubes) {
    for (const sat::Lit lit : cube.literals) index = (31 * index + lit.code()) | 1U;
  }
  return {index, kMany};
}

class TaskFollower final : public sat::cubes::Follower {
 public:
  TaskFollower(const Setup& setup, const Assignment& assignment, const std::string& path)
      : Follower(seat_for(assignment), {setup.solo_steps}),
        fingerprint_(setup.fingerprint),
        agenda_(assignment.cubes, assignment.seconds),
        reports_(path) {}

  std::string finish() {
    if (!is_ready_) throw FileError("the task did not come to the state of the lead");
    if (!agenda_.is_done() && !has_model_) reports_.write({Report::Kind::Left});
    reports_.commit();
    return times_;
  }

 private:
  std::uint64_t fingerprint() override { return fingerprint_; }

  void deliver(Report report) override {
    agenda_.note(report);
    reports_.write(report);
    is_ready_ = true;
    has_model_ = report.kind == Report::Kind::Model;
    if (report.kind == Report::Kind::Ready) note_time("start");
    if (report.kind == Report::Kind::Dropped) note_time(agenda_.is_solving() ? "slow-cube" : "cut-again");
    if (report.kind == Report::Kind::Refuted || has_model_) note_time("cube");
  }

  std::optional<Order> receive(bool idle) override { return agenda_.next(idle); }

  void note_time(const std::string& what) {
    const double now = processor_seconds();
    times_ += time_row(what, now - std::exchange(last_time_, now));
  }

  std::uint64_t fingerprint_;
  Agenda agenda_;
  ReportWriter reports_;
  std::string times_;
  double last_time_ = 0;
  bool is_ready_ = false;
  bool has_model_ = false;
};

std::string read_shared(const std::string& path) {
  std::optional<std::string> bytes = read_if_present(path);
  if (!bytes) throw FileError("this node does not see " + path);
  return std::move(*bytes);
}

}  // namespace

std::string run_task(const std::string& folder, const std::string& task) {
  const Setup setup = decode_setup(read_shared(setup_path(folder)));
  TaskFollower follower(setup, decode_assignment(read_shared(cubes_path(folder, task))), reports_path(folder, task));
  api::replay(setup.recipe, follower);
  return follower.finish();
}

double processor_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

std::string time_row(const std::string& what, double seconds) { return what + '\t' + std::to_string(seconds) + '\n'; }

}  // namespace probant::tools::cubes
