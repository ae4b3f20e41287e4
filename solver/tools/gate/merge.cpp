#include "solver/tools/gate/merge.hpp"

#include <algorithm>
#include <map>

#include "solver/api/output.hpp"
#include "solver/tools/common/files.hpp"
#include "solver/tools/common/text.hpp"
#include "solver/tools/gate/confirmation.hpp"
#include "solver/tools/gate/evidence.hpp"
#include "solver/tools/gate/manifest.hpp"

namespace probant::tools::gate {

namespace {

struct Part {
  std::string folder;
  Report report;
};

/// Empty if the two can be shards of one gate.
std::string difference(const Report& one, const Report& other) {
  if (one.shard.count != other.shard.count) return "the number of shards";
  if (one.shard.list_digest != other.shard.list_digest) return "the list of problems";
  const std::string first = json_conditions(one.conditions);
  const std::string second = json_conditions(other.conditions);
  const std::size_t at = std::ranges::mismatch(first, second).in1 - first.begin();
  if (at == first.size()) return "";
  const std::size_t key = first.find('"', first.rfind('\n', at - 1)) + 1;
  return first.substr(key, first.find('"', key) - key);
}

class Merger {
 public:
  explicit Merger(const std::string& evidence) : evidence_(evidence) { merged_.has_times = false; }

  void add(const std::string& folder) {
    if (!exists(manifest_in(folder))) return fault(folder, "it has no manifest, so its shard is missing");
    Part part{folder, read_manifest(manifest_in(folder))};
    Shard& shard = part.report.shard;
    if (shard.count == 0) shard = {1, 1, part.report.problems.size()};
    if (!parts_.empty()) {
      const Part& first = parts_.begin()->second;
      const std::string differing = difference(first.report, part.report);
      if (!differing.empty()) return fault(folder, "it is a shard of another gate: it differs in " + differing);
    }
    const std::size_t index = shard.index;
    const std::size_t share = shard.all_problems / shard.count + (index <= shard.all_problems % shard.count ? 1 : 0);
    if (part.report.problems.size() != share)
      return fault(folder, "its manifest should list " + counted(share, "problem"));
    if (!parts_.try_emplace(index, std::move(part)).second)
      fault(folder, "shard " + std::to_string(index) + " is given twice");
  }

  Report finish(std::size_t jobs) {
    if (!parts_.empty()) join();
    confirm(merged_, evidence_.folder(), jobs);
    std::ranges::sort(merged_.faults);
    merged_.faults.erase(std::unique(merged_.faults.begin(), merged_.faults.end()), merged_.faults.end());
    evidence_.seal(merged_);
    return std::move(merged_);
  }

 private:
  void fault(const std::string& path, std::string text) { merged_.faults.push_back({path, std::move(text)}); }

  void join() {
    const Part& first = parts_.begin()->second;
    merged_.conditions = first.report.conditions;
    merged_.excluded = first.report.excluded;
    const std::size_t count = first.report.shard.count;
    note_missing(count);
    const std::string checker = first.folder + "/" + std::string(kKeptChecker);
    if (merged_.conditions.keeps_inputs && exists(checker)) evidence_.keep_checker(checker);
    std::map<std::size_t, Problem> problems;  // by their positions in the whole list
    for (auto& [index, part] : parts_) {
      merged_.faults.insert(merged_.faults.end(), part.report.faults.begin(), part.report.faults.end());
      for (std::size_t i = 0; i < part.report.problems.size(); ++i) {
        copy_files(part.folder, part.report.problems[i]);
        problems[i * count + index - 1] = std::move(part.report.problems[i]);
      }
    }
    for (auto& entry : problems) merged_.problems.push_back(std::move(entry.second));
  }

  void note_missing(std::size_t count) {
    constexpr std::size_t kMaxNamed = 100;
    std::size_t named = 0;
    for (std::size_t index = 1; index <= count && named < kMaxNamed; ++index) {
      if (parts_.contains(index)) continue;
      fault("", "shard " + std::to_string(index) + " of " + std::to_string(count) + " is missing");
      ++named;
    }
  }

  void copy_files(const std::string& folder, const Problem& problem) {
    const std::string from = folder + "/";
    const std::string to = evidence_.folder() + "/";
    for (const std::string& name : evidence_files(problem)) {
      if (!is_evidence_file(name))
        throw FileError(manifest_in(folder) + " names a file outside the evidence: " + printable(name));
      if (!exists(from + name)) {
        fault(problem.path, "its shard lacks " + name);
      } else if (!api::is_same_file(from + name, to + name)) {
        copy_atomically(from + name, to + name);
      }
    }
  }

  Evidence evidence_;
  std::map<std::size_t, Part> parts_;  // by their indices
  Report merged_;
};

}  // namespace

Report merge(const std::vector<std::string>& folders, const std::string& evidence, std::size_t jobs) {
  Merger merger(evidence);
  for (const std::string& folder : folders) merger.add(folder);
  return merger.finish(jobs);
}

}  // namespace probant::tools::gate
