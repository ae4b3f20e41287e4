// The flags that send a command's work to a cluster.
#pragma once

#include "solver/cli/arguments.hpp"
#include "solver/tools/cluster/runner.hpp"

namespace probant::cli {

/// Adds `--slurm`, `--sbatch`, `--batch` and `--attempts`, under a heading of their own.
void add_cluster_flags(Arguments& arguments, tools::cluster::Settings& settings);
/// After parsing. Throws `UsageError`.
void check_cluster_flags(const tools::cluster::Settings& settings);

}  // namespace probant::cli
