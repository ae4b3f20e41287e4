#include "solver/tools/gate/selection.hpp"

#include <algorithm>

#include "solver/tools/common/files.hpp"
#include "solver/tools/common/sha256.hpp"
#include "solver/tools/gate/evidence.hpp"
#include "solver/tools/gate/gate.hpp"
#include "solver/tools/gate/policy.hpp"

namespace probant::tools::gate {

Selection::Selection(const Request& request)
    : names(request.paths, request.conditions.keeps_inputs),
      found(collect_problems(request.paths, own_folders(request.evidence))),
      included(found),
      shard(request.shard) {
  for (const std::string& pattern : request.conditions.exclusions) {
    const auto matches = [&](const std::string& path) { return matches_path(pattern, path); };
    if (std::ranges::none_of(found, matches)) notices.push_back("no problem matches --exclude " + pattern);
    std::erase_if(included, matches);
  }
  const std::vector<std::string> all_stems = evidence_stems(included);
  std::string list;
  for (std::size_t position = 0; position < included.size(); ++position) {
    if (shard.count > 0) list.append(names.name(included[position])) += '\0';
    if (!shard.has(position)) continue;
    problems.push_back(included[position]);
    stems.push_back(all_stems[position]);
  }
  if (shard.count == 0) return;
  shard.all_problems = included.size();
  shard.list_digest = sha256(list);
}

}  // namespace probant::tools::gate
