// The folder that a gate leaves for its next run and for an assessor.
//
//   certificates/STEM-DIGEST.cert   trimmed; beside it STEM-DIGEST.smt2 if the input had to be translated
//   kept-inputs/, kept-checker/     copies, if they are asked for
//   manifest.json                   inputs, digests, verdicts and versions
//   recheck.sh                      the same list, as calls of sha256sum and probant-check
//
// A certificate is found by its name alone, so a run that was killed needs no manifest to resume. Nothing in the
// folder is believed: the old manifest only serves to say what has changed.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "solver/base/system.hpp"
#include "solver/tools/gate/path_names.hpp"
#include "solver/tools/gate/report.hpp"

namespace probant::tools::gate {

inline constexpr std::string_view kKeptChecker = "kept-checker/probant-check";

std::string manifest_in(const std::string& evidence);
std::string certificate_folder(const std::string& evidence);
/// Those in which the gate writes files that look like problems. None if there is no evidence folder.
std::vector<std::string> own_folders(const std::string& evidence);
/// For each path a short name of plain characters, all different.
std::vector<std::string> evidence_stems(const std::vector<std::string>& paths);
/// Relative to the folder, and without an extension.
std::string evidence_name(const std::string& stem, const std::vector<std::string>& digests);
/// Its certificates, scripts and kept inputs, relative to the folder.
std::vector<std::string> evidence_files(const Problem& problem);
/// Whether a name from a manifest is one that a gate may have written, and so stays inside the folder.
bool is_evidence_file(const std::string& name);

class Evidence {
 public:
  /// Makes the folder, and keeps other runs out of it. Refuses one that holds another program's manifest.
  explicit Evidence(const std::string& folder, PathNames names = {});
  Evidence(const Evidence&) = delete;
  Evidence& operator=(const Evidence&) = delete;
  /// Removes what killed workers left half written.
  ~Evidence();

  /// Absolute.
  [[nodiscard]] const std::string& folder() const { return folder_; }
  /// Whether the last manifest lists this path with other digests.
  [[nodiscard]] bool has_changed(const Problem& problem) const;
  /// If the last manifest has more problems or queries than the report, a sentence that says so.
  [[nodiscard]] std::string describe_loss(const Report& report) const;
  /// Copies the input and its includes. Throws `FileError`, also if one has not its digest any more.
  void keep_inputs(Problem& problem) const;
  void keep_checker(const std::string& program) const;
  /// Writes the manifest and the script, and removes the certificates of inputs that have changed.
  void seal(const Report& report) const;

 private:
  void read_last_manifest();
  [[nodiscard]] const Problem* listed(const Problem& problem) const;
  void remove_superseded(const Report& report) const;

  std::string folder_;
  PathNames names_;
  Descriptor lock_;
  Report last_;
  std::map<std::string, const Problem*> listed_;  // there, by the normal path
};

}  // namespace probant::tools::gate
