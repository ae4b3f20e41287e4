#include "solver/tools/cluster/slurm.hpp"

#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "solver/input/error.hpp"
#include "solver/tools/common/text.hpp"

namespace probant::tools::cluster {

namespace {

constexpr double kCommandSeconds = 60;
constexpr double kLaunchSeconds = 1;  // from the scheduler's decision to the first task
constexpr double kWorkPerDelay = 10;

/// The number after `name` and an equals sign.
std::optional<std::size_t> setting(std::string_view text, std::string_view name) {
  const std::size_t place = text.find(name);
  const std::size_t start = place == std::string_view::npos ? place : text.find_first_not_of(" =", place + name.size());
  std::size_t value = 0;
  if (start == std::string_view::npos ||
      std::from_chars(&text[start], text.data() + text.size(), value).ec != std::errc()) {
    return std::nullopt;
  }
  return value;
}

/// Users keep filters for their own use of squeue and scancel in the environment, which would hide our jobs.
std::vector<std::string> without_filters(const std::vector<std::string>& command) {
  std::vector<std::string> words;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view variable = *entry;
    if (!variable.starts_with("SQUEUE_") && !variable.starts_with("SCANCEL_")) continue;
    if (words.empty()) words.emplace_back("env");
    words.insert(words.end(), {"-u", std::string(variable.substr(0, variable.find('=')))});
  }
  words.insert(words.end(), command.begin(), command.end());
  return words;
}

Outcome run_slurm(Processes& processes, const std::vector<std::string>& command) {
  processes.start(0, {.command = without_filters(command), .seconds = kCommandSeconds});
  return processes.wait().outcome;
}

[[noreturn]] void throw_failure(const std::string& program, const Outcome& outcome) {
  const std::string words = outcome.err.substr(0, outcome.err.find_last_not_of('\n') + 1);
  throw input::FileError(program + " failed: " + (words.empty() ? outcome.describe_end() : words));
}

std::string output_of(Processes& processes, const std::vector<std::string>& command) {
  Outcome outcome = run_slurm(processes, command);
  if (!outcome.succeeded()) throw_failure(command.front(), outcome);
  return std::move(outcome.out);
}

std::string own_user() { return "--user=" + std::to_string(getuid()); }

}  // namespace

Site Site::read(std::string_view configuration, std::string_view processor_counts) {
  Site site;
  site.array_limit = setting(configuration, "MaxArraySize").value_or(site.array_limit);
  site.array_limit = std::min(site.array_limit, setting(configuration, "max_array_tasks").value_or(SIZE_MAX));
  // Other users' jobs count against this one too.
  site.array_limit = std::min(site.array_limit, setting(configuration, "MaxJobCount").value_or(SIZE_MAX) / 2);
  site.array_limit = std::max<std::size_t>(site.array_limit, 1);
  if (const auto delay = setting(configuration, "batch_sched_delay")) site.delay_seconds = static_cast<double>(*delay);
  // Allocated, idle, other and total.
  const std::string_view total =
      processor_counts.substr(std::min(processor_counts.rfind('/'), processor_counts.size()));
  site.processors = std::max<std::size_t>(setting(total, "/").value_or(1), 1);
  return site;
}

std::size_t Site::count_batches(std::size_t tasks, double task_seconds) const {
  const double batch_seconds = kWorkPerDelay * (delay_seconds + kLaunchSeconds);
  const double worthwhile = std::ceil(static_cast<double>(tasks) * std::min(task_seconds / batch_seconds, 1.0));
  return std::min({std::max(static_cast<std::size_t>(worthwhile), processors), tasks, array_limit});
}

std::optional<Site> find_slurm() {
  Processes processes;
  try {
    processes.start(0, {.command = {"scontrol", "show", "config"}, .seconds = kCommandSeconds});
  } catch (const input::FileError&) {
    return std::nullopt;
  }
  const Outcome configuration = processes.wait().outcome;
  if (configuration.succeeded())
    return Site::read(configuration.out, run_slurm(processes, {"sinfo", "-h", "-o", "%C"}).out);
  if (configuration.err.find("configuration source") != std::string::npos) return std::nullopt;
  throw_failure("scontrol", configuration);
}

std::string Jobs::submit(const std::string& script, std::size_t elements, const std::string& output,
                         const std::vector<std::string>& options) {
  // Slurm would requeue without a bound, and hold a job that failed to launch for ever.
  std::vector<std::string> command = {"sbatch", "--no-requeue", "--output=" + output};
  command.insert(command.end(), options.begin(), options.end());
  command.insert(command.end(),
                 {"--parsable", "--job-name=" + name_, "--array=0-" + std::to_string(elements - 1), script});
  const std::string reply = last_line(output_of(changes_, command));
  std::string number = reply.substr(0, reply.find_first_not_of("0123456789"));
  if (number.empty()) throw input::FileError("sbatch gave no job number, but " + input::cite(reply));
  return number;
}

Jobs::Queue Jobs::list() {
  const std::string text = output_of(
      queries_, {"squeue", "--noheader", "--all", "--array", own_user(), "--name=" + name_, "--format=%F_%K %t %r"});
  Queue queue;
  for (const std::string_view line : split_lines(text)) {
    const std::string_view element = line.substr(0, line.find(' '));
    queue.elements.emplace(element);
    constexpr std::string_view kPending = " PD ";
    if (!line.substr(element.size()).starts_with(kPending)) continue;
    ++queue.pending;
    queue.reason = line.substr(element.size() + kPending.size());
  }
  return queue;
}

void Jobs::cancel() { output_of(changes_, {"scancel", "--quiet", own_user(), "--name=" + name_}); }

}  // namespace probant::tools::cluster
