// The names that evidence gives to files, none of which is absolute.
#pragma once

#include <string>
#include <vector>

#include "solver/tools/gate/report.hpp"

namespace probant::tools::gate {

/// Without `.`, double slashes and such.
std::string normal_path(const std::string& path);
/// Follows links in the folders of both.
std::string relative_path(const std::string& path, const std::string& folder);

class PathNames {
 public:
  PathNames() = default;
  /// `roots` are the PATH arguments. If `are_kept`, no name is needed to find a file, and so can be short.
  PathNames(const std::vector<std::string>& roots, bool are_kept);

  /// A relative path stays as it is. An absolute one becomes relative to the working folder; but a short name of a file
  /// outside that starts where the roots differ.
  [[nodiscard]] std::string name(const std::string& path) const { return name(path, are_short_); }
  /// All that a manifest may call the file, in normal form.
  [[nodiscard]] std::vector<std::string> spellings(const std::string& path) const;
  /// With names for its paths, also inside messages.
  [[nodiscard]] Report renamed(Report report, const std::string& evidence) const;

 private:
  [[nodiscard]] std::string name(const std::string& path, bool is_short) const;

  std::string prefix_;  // that a short name leaves out
  bool are_short_ = false;
};

}  // namespace probant::tools::gate
