#include "solver/cli/cluster_flags.hpp"

#include "solver/cli/commands.hpp"
#include "solver/tools/cluster/store.hpp"

namespace probant::cli {

void add_cluster_flags(Arguments& arguments, tools::cluster::Settings& settings) {
  arguments.group("Cluster");
  arguments.flag("--slurm", settings.slurm, "Run as Slurm job arrays; on this machine if there is no Slurm");
  arguments.repeated("--sbatch", "OPTION", settings.sbatch_options,
                     "One word for sbatch, as in --sbatch=--time=30; may be repeated");
  arguments.count("--batch", settings.batch, "Tasks in one job [sized to the scheduler's delay]");
  arguments.count("--attempts", settings.attempts, "Runs of a task that is killed or lost [3]");
}

void check_cluster_flags(const tools::cluster::Settings& settings) {
  if (!settings.slurm && (!settings.sbatch_options.empty() || settings.batch != 0)) {
    throw UsageError("--sbatch and --batch need --slurm");
  }
}

int run_batch(const Words& words) {
  if (words.size() != 2) throw UsageError("run-batch is started by the jobs that --slurm submits");
  tools::cluster::run_batch(words[0], words[1]);
  return kSuccess;
}

}  // namespace probant::cli
