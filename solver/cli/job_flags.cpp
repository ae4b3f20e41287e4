#include "solver/cli/job_flags.hpp"

#include <cstdio>

#include "solver/api/jobs.hpp"
#include "solver/cli/cluster_flags.hpp"
#include "solver/cli/commands.hpp"
#include "solver/tools/cubes/task.hpp"

namespace probant::cli {

namespace {

constexpr std::size_t kMaxTeamThreads = 1024;
constexpr std::size_t kMaxCubes = std::size_t{1} << 24;

}  // namespace

void JobFlags::add_to(Arguments& arguments) {
  arguments.group("Several jobs, on the first query if it is hard and has no quantifier");
  arguments.count("-j,--jobs", settings_.cluster.jobs, "Threads that solve its cubes [1]");
  arguments.natural("--solo-steps", "N", solo_steps_, "Steps on one job before it counts as hard [by the engine]");
  add_cluster_flags(arguments, settings_.cluster);
  arguments.folder("--shared", settings_.shared, "A folder that all nodes see [the working folder]");
  arguments.count("--cubes", settings_.cubes, "Cubes to start with [16 for each processor]");
  arguments.seconds("--cube-seconds", settings_.cube_seconds, "Seconds after which a cube is cut again [60]");
  arguments.text("--cube-times", "PATH", settings_.times_path, "Write the processor time of each cube");
}

void JobFlags::check(const std::string& input_path) const {
  check_cluster_flags(settings_.cluster);
  const tools::cubes::ClusterSettings usual;
  if (!settings_.cluster.slurm && (settings_.shared != usual.shared || settings_.cubes != usual.cubes ||
                                   settings_.cube_seconds != usual.cube_seconds || !settings_.times_path.empty())) {
    throw UsageError("--shared, --cubes, --cube-seconds and --cube-times need --slurm");
  }
  if (settings_.cluster.jobs > kMaxTeamThreads)
    throw UsageError("--jobs is at most " + std::to_string(kMaxTeamThreads));
  if (settings_.cubes > kMaxCubes) throw UsageError("--cubes is at most " + std::to_string(kMaxCubes));
  if (settings_.cube_seconds <= 0) throw UsageError("--cube-seconds must be above 0");
  if (!settings_.times_path.empty() && api::is_same_file(input_path, settings_.times_path)) {
    throw UsageError("the times would overwrite the input");
  }
}

std::unique_ptr<sat::Strategy> JobFlags::install(api::Certifier& certifier) const {
  if (!settings_.cluster.slurm && settings_.cluster.jobs <= 1) return nullptr;
  tools::cubes::ClusterSettings settings = settings_;
  if (solo_steps_ != kUsualSteps) settings.solo_steps = solo_steps_;
  std::unique_ptr<sat::Strategy> strategy =
      settings.cluster.slurm
          ? tools::cubes::make_cluster_lead(certifier, settings)
          : api::make_team(certifier, static_cast<std::uint32_t>(settings.cluster.jobs), settings.solo_steps);
  certifier.set_strategy(*strategy);
  return strategy;
}

int run_cubes(const Words& words) {
  if (words.size() != 2) throw UsageError("run-cubes is started by the jobs that --slurm submits");
  std::fputs(tools::cubes::run_task(words[0], words[1]).c_str(), stdout);
  return kSuccess;
}

}  // namespace probant::cli
