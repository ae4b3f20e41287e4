// One task of a cluster: it comes to the fork by itself, works through its cubes, and leaves its reports in a file.
#pragma once

#include <string>

namespace probant::tools::cubes {

// The files of a run, in its folder.
inline std::string setup_path(const std::string& folder) { return folder + "/setup"; }
inline std::string cubes_path(const std::string& folder, const std::string& task) {
  return folder + "/" + task + ".cubes";
}
inline std::string reports_path(const std::string& folder, const std::string& task) {
  return folder + "/" + task + ".reports";
}

/// Returns the task's rows of the table of times.
std::string run_task(const std::string& folder, const std::string& task);

/// The processor time of this process so far.
double processor_seconds();
/// A row of the table of times.
std::string time_row(const std::string& what, double seconds);

}  // namespace probant::tools::cubes
