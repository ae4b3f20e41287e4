#include "solver/tools/gate/path_names.hpp"

#include <algorithm>
#include <filesystem>

#include "solver/tools/common/files.hpp"

namespace probant::tools::gate {

namespace {

/// With its slash.
std::string folder_of(const std::string& path) { return path.substr(0, path.rfind('/') + 1); }

std::filesystem::path resolved_folder(const std::string& folder) {
  std::error_code error;
  const std::filesystem::path resolved = std::filesystem::weakly_canonical(absolute_path(folder), error);
  return error ? std::filesystem::path(absolute_path(folder)) : resolved;
}

void replace_all(std::string& text, const std::string& old, const std::string& now) {
  for (std::size_t at = 0; (at = text.find(old, at)) != std::string::npos; at += now.size()) {
    text.replace(at, old.size(), now);
  }
}

}  // namespace

std::string normal_path(const std::string& path) { return std::filesystem::path(path).lexically_normal(); }

std::string relative_path(const std::string& path, const std::string& folder) {
  const std::string above = folder_of(path);
  return (resolved_folder(above) / path.substr(above.size())).lexically_relative(resolved_folder(folder));
}

PathNames::PathNames(const std::vector<std::string>& roots, bool are_kept) : are_short_(are_kept) {
  std::vector<std::string> outside;
  std::vector<std::string> inside;
  for (const std::string& root : roots) {
    std::string place = normal_path(name(root, false));
    if (place.ends_with('/')) place.pop_back();
    (root.starts_with('/') && place.starts_with("../") ? outside : inside).push_back(std::move(place));
  }
  // Short names could be those of other problems.
  if (outside.empty() || !inside.empty()) return;
  prefix_ = folder_of(outside[0]);
  for (const std::string& place : outside) {
    while (!place.starts_with(prefix_)) prefix_ = folder_of(prefix_.substr(0, prefix_.size() - 1));
  }
}

std::string PathNames::name(const std::string& path, bool is_short) const {
  if (!path.starts_with('/')) return path;
  const std::string relative = relative_path(path, ".");
  return is_short && relative.starts_with(prefix_) ? relative.substr(prefix_.size()) : relative;
}

std::vector<std::string> PathNames::spellings(const std::string& path) const {
  if (!path.starts_with('/')) return {normal_path(path)};
  return {normal_path(path), name(path, false), name(path, true)};
}

Report PathNames::renamed(Report report, const std::string& evidence) const {
  for (Problem& problem : report.problems) {
    const std::string folder = folder_of(problem.path);
    problem.path = name(problem.path);
    const auto rename_in = [&](std::string& text) {
      replace_all(text, evidence + "/", "");
      if (folder.starts_with('/') && folder.size() > 1) replace_all(text, folder, folder_of(problem.path));
    };
    rename_in(problem.shortfall);
    for (std::string& include : problem.finding.includes) include = name(include);
    for (Query& query : problem.finding.queries) {
      rename_in(query.failure);
      rename_in(query.insight.remark);
      for (Member& member : query.insight.core) member.path = name(member.path);
    }
  }
  for (Fault& fault : report.faults) fault.path = name(fault.path);
  std::ranges::sort(report.faults);
  for (std::string& pattern : report.conditions.exclusions) pattern = name(pattern);
  return report;
}

}  // namespace probant::tools::gate
