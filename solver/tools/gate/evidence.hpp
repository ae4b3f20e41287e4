// The folder that a gate leaves for its next run and for an assessor.
//
//   certificates/STEM-DIGEST.cert   trimmed; beside it STEM-DIGEST.smt2 if the input had to be translated
//   manifest.json                   inputs, digests, verdicts and versions
//   recheck.sh                      the same list, as calls of sha256sum and probant-check
//
// A certificate is found by its name alone, so a run that was killed needs no manifest to resume. Nothing in the
// folder is believed: the old manifest only serves to say which inputs have changed.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "solver/base/system.hpp"
#include "solver/tools/gate/finding.hpp"

namespace probant::tools::gate {

/// Empty if there is no evidence folder.
std::string certificate_folder(const std::string& evidence);
/// For each path a short name of plain characters, all different.
std::vector<std::string> evidence_stems(const std::vector<std::string>& paths);
/// Relative to the folder, and without an extension.
std::string evidence_name(const std::string& stem, const std::vector<std::string>& digests);

class Evidence {
 public:
  /// Makes the folder, and keeps other runs out of it. Refuses one that holds another program's manifest.
  explicit Evidence(const std::string& folder);
  Evidence(const Evidence&) = delete;
  Evidence& operator=(const Evidence&) = delete;
  /// Removes what killed workers left half written.
  ~Evidence();

  /// Absolute.
  [[nodiscard]] const std::string& folder() const { return folder_; }
  /// Whether the last manifest lists this path with other digests.
  [[nodiscard]] bool has_changed(const Problem& problem) const;
  /// Writes the manifest and the script, and removes the certificates of inputs that have changed.
  void seal(const Report& report) const;

 private:
  struct Listed {
    std::vector<std::string> digests;
    std::vector<std::string> files;
  };

  void read_manifest();
  void remove_superseded(const Report& report) const;

  std::string folder_;
  Descriptor lock_;
  std::map<std::string, Listed, std::less<>> listed_;  // by the path, as JSON spells it
};

}  // namespace probant::tools::gate
