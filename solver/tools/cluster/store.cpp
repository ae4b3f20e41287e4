#include "solver/tools/cluster/store.hpp"

#include <cstdio>

#include "solver/input/error.hpp"
#include "solver/tools/common/files.hpp"
#include "solver/tools/common/record.hpp"
#include "solver/tools/common/text.hpp"

namespace probant::tools::cluster {

namespace {

template <typename AnyTask, typename Record>
void task_fields(AnyTask& task, Record& record) {
  auto& call = task.invocation;
  record(task.key, call.command, call.seconds, call.megabytes, call.input_path, call.folder, call.kept_bytes);
}

template <typename AnyOutcome, typename Record>
void outcome_fields(AnyOutcome& outcome, Record& record) {
  record(outcome.code, outcome.timed_out, outcome.truncated, outcome.seconds, outcome.processor_seconds,
         outcome.peak_kilobytes, outcome.out, outcome.err);
}

}  // namespace

std::string Task::line() const {
  RecordWriter record;
  task_fields(*this, record);
  return record.line();
}

Store::Store(const std::string& folder) : folder_(absolute_path(folder)) {}

void Store::claim() {
  lock_ = lock_folder(folder_);
  make_folders(folder_ + "/results");
  make_folders(folder_ + "/arrays");
}

std::string Store::new_array() const {
  std::size_t number = list_folder(folder_ + "/arrays").size();
  const auto path = [&] { return folder_ + "/arrays/" + std::to_string(number); };
  while (exists(path())) ++number;
  make_folders(path());
  return path();
}

std::set<std::string> Store::clusters() const {
  const std::string text = read_if_present(folder_ + "/clusters").value_or("");
  std::set<std::string> names;
  for (const std::string_view line : split_lines(text)) names.emplace(line);
  return names;
}

void Store::add_cluster(const std::string& name) const {
  std::set<std::string> names = clusters();
  if (name.empty() || !names.insert(name).second) return;
  std::string text;
  for (const std::string& known : names) text += known + "\n";
  write_atomically(folder_ + "/clusters", text);
}

void Store::refresh() const { refresh_folder(folder_ + "/results"); }

std::optional<Outcome> Store::read_result(const Task& task) const try {
  const std::optional<std::string> text = read_if_present(result_path(task));
  if (!text) return std::nullopt;
  RecordReader record(*text);
  Outcome outcome;
  outcome_fields(outcome, record);
  return outcome;
} catch (const BadRecord&) {
  return std::nullopt;
}

void Store::write_result(const Task& task, const Outcome& outcome) const {
  RecordWriter record;
  outcome_fields(outcome, record);
  write_atomically(result_path(task), record.line());
}

void Store::remove_result(const Task& task) const { std::remove(result_path(task).c_str()); }

void run_batch(const std::string& folder, const std::string& batch) {
  const Store store(folder);
  const std::optional<std::string> text = read_if_present(batch + ".tasks");
  if (!text) throw FileError("this node does not see " + batch + ".tasks");
  write_atomically(batch + ".started", "");
  Processes processes;
  for (const std::string_view line : split_lines(*text)) {
    RecordReader record(line);
    Task task;
    task_fields(task, record);
    if (task.invocation.command.empty()) throw BadRecord();
    if (store.read_result(task)) continue;  // an attempt that was thought lost has come through
    processes.start(0, task.invocation);
    store.write_result(task, processes.wait().outcome);
  }
}

}  // namespace probant::tools::cluster
