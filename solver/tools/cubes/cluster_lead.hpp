// A lead whose workers are the tasks of a cluster. It cuts the cubes, and joins each task's steps as the task ends.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "solver/api/certifier.hpp"
#include "solver/tools/cluster/runner.hpp"

namespace probant::tools::cubes {

struct ClusterSettings {
  cluster::Settings cluster;
  std::string shared = ".";  // the run makes a folder of its own in it, named after the problem and the flags
  std::size_t cubes = 0;     // at first; 0 to choose from the number of processors
  double cube_seconds = 60;  // after which a cube is cut again
  std::string times_path;    // if not empty, gets the table of times
  std::optional<std::uint64_t> solo_steps;
};

/// The strategy for `--slurm`. It throws `FileError` if a task fails at every attempt.
std::unique_ptr<sat::Strategy> make_cluster_lead(api::Certifier& certifier, ClusterSettings settings);

}  // namespace probant::tools::cubes
