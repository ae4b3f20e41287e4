#include "solver/tools/cluster/slurm.hpp"

#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <exception>

#include "solver/input/error.hpp"
#include "solver/tools/common/text.hpp"

namespace probant::tools::cluster {

namespace {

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

Outcome run_slurm(Processes& processes, const std::vector<std::string>& command, double seconds) {
  processes.start(0, {.command = without_filters(command), .seconds = seconds});
  return processes.wait().outcome;
}

[[noreturn]] void throw_failure(const std::string& program, const Outcome& outcome) {
  const std::string words = outcome.err.substr(0, outcome.err.find_last_not_of('\n') + 1);
  throw FileError(program + " failed: " + (words.empty() ? outcome.describe_end() : words));
}

std::string output_of(Processes& processes, const std::vector<std::string>& command, double seconds) {
  Outcome outcome = run_slurm(processes, command, seconds);
  if (!outcome.succeeded()) throw_failure(command.front(), outcome);
  return std::move(outcome.out);
}

std::string own_user() { return "--user=" + std::to_string(getuid()); }

std::vector<std::string> on_cluster(const std::string& cluster, std::vector<std::string> command) {
  if (!cluster.empty()) command.insert(command.begin() + 1, "--clusters=" + cluster);
  return command;
}

std::string element_on(const std::string& cluster, std::string_view element) {
  return std::string(element) + (cluster.empty() ? "" : " on " + cluster);
}

/// The value of the last `-M` or `--clusters`, which sbatch also takes without the `s`.
std::string clusters_option(const std::vector<std::string>& options) {
  std::string value;
  for (std::size_t i = 0; i < options.size(); ++i) {
    const std::string& word = options[i];
    const bool is_long = word.starts_with("--");
    const std::string name = word.substr(0, is_long ? word.find('=') : 2);
    if (name != "-M" && name != "--cluster" && name != "--clusters") continue;
    if (word != name) {
      value = word.substr(name.size() + (is_long ? 1 : 0));
    } else if (i + 1 < options.size()) {
      value = options[++i];
    }
  }
  return value;
}

/// From `NUMBER` or `NUMBER;CLUSTER`. A site's wrapper may print more around it.
Jobs::Array read_reply(const std::string& text) {
  const std::string reply = last_line(text);
  const std::size_t end = std::min(reply.find_first_not_of("0123456789"), reply.size());
  if (end == 0) throw FileError("sbatch gave no job number, but " + input::cite(reply));
  const std::string rest = reply.substr(end, reply.find_first_of(" \t\r", end) - end);
  return {reply.substr(0, end), rest.starts_with(';') ? rest.substr(1) : ""};
}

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

std::set<std::string> named_clusters(const std::vector<std::string>& sbatch_options) {
  std::string list = clusters_option(sbatch_options);
  if (list.empty()) {
    for (const char* variable : {"SBATCH_CLUSTERS", "SLURM_CLUSTERS"}) {
      if (const char* value = std::getenv(variable)) list.append(value) += ',';
    }
  }
  std::ranges::replace(list, ',', '\n');
  std::set<std::string> names;
  for (const std::string_view name : split_lines(list)) {
    if (!name.empty()) names.emplace(name);
  }
  return names;
}

std::optional<Site> find_slurm(const std::vector<std::string>& sbatch_options) {
  const double seconds = TimeLimits().query_seconds;
  // Of several clusters one stands for all, since scontrol takes only one.
  std::set<std::string> clusters = named_clusters(sbatch_options);
  clusters.erase("all");
  const std::string cluster = clusters.empty() ? "" : *clusters.begin();
  Processes processes;
  try {
    processes.start(0, {.command = on_cluster(cluster, {"scontrol", "show", "config"}), .seconds = seconds});
  } catch (const FileError&) {
    return std::nullopt;
  }
  const Outcome configuration = processes.wait().outcome;
  if (configuration.succeeded()) {
    return Site::read(configuration.out,
                      run_slurm(processes, on_cluster(cluster, {"sinfo", "-h", "-o", "%C"}), seconds).out);
  }
  if (configuration.err.find("configuration source") != std::string::npos) return std::nullopt;
  throw_failure("scontrol", configuration);
}

std::string Jobs::Array::element(std::size_t index) const {
  return element_on(cluster, number + "_" + std::to_string(index));
}

Jobs::Array Jobs::submit(const std::string& script, std::size_t elements, const std::string& output) {
  // Slurm would requeue without a bound, and hold a job that failed to launch for ever.
  std::vector<std::string> command = {"sbatch", "--no-requeue", "--output=" + output};
  command.insert(command.end(), options_.begin(), options_.end());
  command.insert(command.end(),
                 {"--parsable", "--job-name=" + name_, "--array=0-" + std::to_string(elements - 1), script});
  Array array = read_reply(output_of(changes_, command, limits_.submit_seconds));
  used_.insert(array.cluster);
  return array;
}

std::set<std::string> Jobs::candidates() const {
  std::set<std::string> clusters = named_clusters(options_);
  if (clusters.empty()) clusters.emplace();
  clusters.insert(used_.begin(), used_.end());
  return clusters;
}

std::vector<std::string> Jobs::query(const std::string& cluster, const std::string& format) {
  const std::string text = output_of(queries_,
                                     on_cluster(cluster, {"squeue", "--noheader", "--all", "--array", own_user(),
                                                          "--name=" + name_, "--format=" + format}),
                                     limits_.query_seconds);
  std::vector<std::string> lines;
  for (const std::string_view line : split_lines(text)) {
    if (!line.empty() && !line.starts_with("CLUSTER: ")) lines.emplace_back(line);
  }
  return lines;
}

std::optional<Jobs::Array> Jobs::find(const std::string& script) {
  for (const std::string& cluster : candidates()) {
    for (const std::string& line : query(cluster, "%F %o")) {
      const std::string number = line.substr(0, line.find(' '));
      if (line.substr(number.size()) != " " + script) continue;
      used_.insert(cluster);
      return Array{number, cluster};
    }
  }
  return std::nullopt;
}

Jobs::Queue Jobs::list() {
  Queue queue;
  for (const std::string& cluster : used_) {
    for (const std::string_view line : query(cluster, "%F_%K %t %r")) {
      const std::string_view element = line.substr(0, line.find(' '));
      queue.elements.insert(element_on(cluster, element));
      constexpr std::string_view kPending = " PD ";
      if (!line.substr(element.size()).starts_with(kPending)) continue;
      ++queue.pending;
      queue.reason = line.substr(element.size() + kPending.size());
    }
  }
  return queue;
}

void Jobs::cancel(std::set<std::string> also) {
  also.merge(candidates());
  std::exception_ptr failure;
  for (const std::string& cluster : also) {
    try {
      output_of(changes_, on_cluster(cluster, {"scancel", "--quiet", own_user(), "--name=" + name_}),
                limits_.query_seconds);
    } catch (const FileError&) {
      failure = std::current_exception();  // the other clusters may still answer
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace probant::tools::cluster
