// The flags that spread one problem over threads or a cluster.
#pragma once

#include <memory>

#include "solver/cli/arguments.hpp"
#include "solver/tools/cubes/cluster_lead.hpp"

namespace probant::cli {

class JobFlags {
 public:
  void add_to(Arguments& arguments);
  /// After parsing. Throws `UsageError`.
  void check(const std::string& input_path) const;
  /// Gives the certifier the strategy that the flags ask for, if any. The caller keeps it alive.
  [[nodiscard]] std::unique_ptr<sat::Strategy> install(api::Certifier& certifier) const;

 private:
  static constexpr std::uint64_t kUsualSteps = UINT64_MAX;

  tools::cubes::ClusterSettings settings_;
  std::uint64_t solo_steps_ = kUsualSteps;
};

}  // namespace probant::cli
