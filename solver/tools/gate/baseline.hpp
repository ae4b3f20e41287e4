// What has passed once, and so must be there and pass again.
//
// Named queries are matched by name. The others are only counted, since their lines move with every edit.
#pragma once

#include <string>
#include <vector>

#include "solver/tools/gate/path_names.hpp"
#include "solver/tools/gate/report.hpp"

namespace probant::tools::gate {

class Baseline {
 public:
  /// A manifest that this run replaces would forget what is missing, and a second run would pass. So the new one then
  /// carries the unmet demands on. Throws `FileError`.
  Baseline(const std::string& manifest, bool is_replaced);

  /// Adds a fault for each demand that is not met. `problems` also has those of other shards, which are not judged.
  void enforce(Report& report, const std::vector<std::string>& problems, const PathNames& names) const;

 private:
  std::vector<Demand> demands_;
  bool is_replaced_;
};

}  // namespace probant::tools::gate
