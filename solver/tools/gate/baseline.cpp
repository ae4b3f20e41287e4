#include "solver/tools/gate/baseline.hpp"

#include <algorithm>
#include <map>

#include "solver/tools/common/text.hpp"
#include "solver/tools/gate/manifest.hpp"

namespace probant::tools::gate {

namespace {

Demand demand_of(const Problem& problem) {
  Demand demand{problem.path, problem.passed()};
  const Finding& finding = problem.finding;
  if (finding.queries.empty() && problem.passed()) demand.unnamed = finding.sat_queries + finding.unsat_queries;
  for (const Query& query : finding.queries) {
    if (query.passed() && query.name.empty()) ++demand.unnamed;
    if (query.passed() && !query.name.empty()) demand.names.push_back(query.name);
  }
  return demand;
}

std::vector<Fault> shortfalls(const Demand& demand, const Problem& problem) {
  std::map<std::string_view, std::size_t> passing;
  std::map<std::string_view, const Query*> failing;
  std::uint64_t spare = 0;
  for (const Query& query : problem.finding.queries) {
    spare += query.passed() ? 1 : 0;
    passing[query.name] += query.passed() ? 1 : 0;
    if (!query.passed()) failing.emplace(query.name, &query);
  }
  std::vector<Fault> faults;
  for (const std::string& name : demand.names) {
    if (passing[name] > 0) {
      --passing[name];
      --spare;
    } else if (!failing.contains(name)) {
      faults.push_back({problem.path, "the query " + name + " passed in the baseline, and is missing now"});
    } else if (!problem.fails_gate()) {
      faults.push_back(
          {problem.path, "the query " + name + " passed in the baseline, and does not now", failing[name]->line});
    }
  }
  if (problem.fails_gate()) return faults;
  if (demand.whole && !problem.passed()) return {{problem.path, "it passed in the baseline, and does not now"}};
  if (spare < demand.unnamed) {
    faults.push_back({problem.path, "of " + counted(demand.unnamed, "unnamed query", "unnamed queries") +
                                        " that passed in the baseline, " +
                                        counted(demand.unnamed - spare, "is", "are") + " missing or failing now"});
  }
  return faults;
}

}  // namespace

Baseline::Baseline(const std::string& manifest, bool is_replaced) : is_replaced_(is_replaced) {
  const Report old = read_manifest(manifest);
  std::map<std::string, Demand> demands;
  for (const Problem& problem : old.problems) demands[normal_path(problem.path)] = demand_of(problem);
  for (const Demand& demand : old.carried_demands) {
    if (is_replaced) demands[normal_path(demand.path)] = demand;
  }
  for (auto& [path, demand] : demands) {
    if (demand.whole || demand.unnamed > 0 || !demand.names.empty()) demands_.push_back(std::move(demand));
  }
}

void Baseline::enforce(Report& report, const std::vector<std::string>& problems, const PathNames& names) const {
  std::map<std::string, const Problem*> present;  // null in another shard
  for (const std::string& path : problems) {
    for (const std::string& spelling : names.spellings(path)) present[spelling] = nullptr;
  }
  for (const Problem& problem : report.problems) {
    for (const std::string& spelling : names.spellings(problem.path)) present[spelling] = &problem;
  }
  for (const Demand& demand : demands_) {
    const auto found = present.find(normal_path(demand.path));
    if (found != present.end() && found->second == nullptr) continue;
    const std::vector<Fault> faults =
        found == present.end() ? std::vector<Fault>{{demand.path, "it passed in the baseline, and is missing now"}}
                               : shortfalls(demand, *found->second);
    report.faults.insert(report.faults.end(), faults.begin(), faults.end());
    if (is_replaced_ && (!faults.empty() || found->second->fails_gate())) report.carried_demands.push_back(demand);
  }
}

}  // namespace probant::tools::gate
