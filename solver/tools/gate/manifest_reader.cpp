#include "solver/input/error.hpp"
#include "solver/input/source.hpp"
#include "solver/tools/common/json_value.hpp"
#include "solver/tools/gate/manifest.hpp"

namespace probant::tools::gate {

namespace {

/// The value whose name this is. For the one with the empty name, the JSON has `null` or nothing.
template <typename Enum>
Enum read_name(const JsonValue& json, Enum last) {
  for (int number = 0; number <= static_cast<int>(last); ++number) {
    if (describe(static_cast<Enum>(number)) == json.string()) return static_cast<Enum>(number);
  }
  json.fail("this release does not know " + input::cite(json.string()));
}

/// A failure is the verdict, and then its detail.
std::string detail_in(const std::string& failure, Verdict verdict) {
  const std::string start = std::string(describe(verdict)) + ": ";
  return !is_verified(verdict) && failure.starts_with(start) ? failure.substr(start.size()) : "";
}

Conditions read_conditions(const JsonValue& json) {
  const JsonValue& limits = json["limits"];
  return {.expected = read_name(json["expect"], Expectation::Any),
          .limits = {limits["seconds"].number(), limits["megabytes"].natural(), limits["steps"].natural()},
          .seed = json["seed"].natural(),
          .seeds = json["seeds"].natural(),
          .checks_vacuity = json["vacuity"].boolean(),
          .goal_patterns = json["goal"].strings(),
          .exclusions = json["exclude"].strings(),
          .keeps_inputs = json["keep_inputs"].boolean(),
          .revision = json["revision"].string(),
          .has_baseline = json["baseline"].boolean(),
          .solver_version = json["solver"].string(),
          .checker_version = json["checker"].string(),
          .checker_release = json["checker_release"].string(),
          .checker_source_digest = json["checker_source_sha256"].string(),
          .checker_digest = json["checker_sha256"].string(),
          .checks_twice = json["verified"].boolean(),
          .verified_checker_digest = json["verified_checker_sha256"].string()};
}

Insight read_insight(const JsonValue& json) {
  Insight insight;
  insight.counterexample = json["counterexample"].strings();
  insight.hypotheses = read_name(json["hypotheses"], Hypotheses::Last);
  for (const JsonValue& one : json["core"].items()) {
    insight.core.push_back({one["label"].string(), one["file"].string(), one["line"].natural(), one["text"].string()});
  }
  insight.is_core_minimal = json["core_is_minimal"].boolean();
  insight.requirements = json["requirements"].strings();
  for (const JsonValue& one : json["exhibits"].items()) {
    insight.exhibits.push_back({one["script"].string(), one["script_sha256"].string(), one["certificate"].string(),
                                read_name(one["answer"], Verdict::Sat)});
  }
  insight.remark = json["remark"].string();
  return insight;
}

Query read_query(const JsonValue& json) {
  Query query;
  query.name = json["name"].string();
  query.line = json["line"].natural();
  query.verdict = read_name(json["answer"], Verdict::Last);
  if (!json["status"].is_null()) query.status = read_name(json["status"], Verdict::Sat);
  query.failure = json["failure"].string();
  query.detail = detail_in(query.failure, query.verdict);
  query.fragility = json["fragile"].string();
  query.insight = read_insight(json);
  return query;
}

Problem read_problem(const JsonValue& json) {
  Problem problem;
  Finding& finding = problem.finding;
  problem.path = json["path"].string();
  problem.shortfall = json["failure"].string();
  if (problem.path.empty() || json["passed"].boolean() != problem.passed()) json.fail("expected a problem of a gate");
  if (!json["sha256"].is_null() || !json["includes"].items().empty())
    finding.digests.push_back(json["sha256"].string());
  for (const JsonValue& include : json["includes"].items()) {
    finding.includes.push_back(include["path"].string());
    finding.digests.push_back(include["sha256"].string());
  }
  finding.verdict = read_name(json["verdict"], Verdict::Last);
  finding.detail = detail_in(problem.shortfall, finding.verdict);
  finding.sat_queries = json["sat_queries"].natural();
  finding.unsat_queries = json["unsat_queries"].natural();
  finding.certificate = json["certificate"].string();
  finding.partial_certificate = json["partial_certificate"].string();
  finding.script = json["script"].string();
  finding.script_digest = json["script_sha256"].string();
  problem.known_failure = json["known_failure"].string();
  problem.kept = json["kept"].strings();
  if (!problem.kept.empty() && problem.kept.size() != finding.digests.size())
    json["kept"].fail("expected a copy for each digest");
  for (const JsonValue& query : json["queries"].items()) finding.queries.push_back(read_query(query));
  return problem;
}

Report read_report(const JsonValue& json) {
  if (json["format"].is_null() || json["solver"].is_null() || json["problems"].is_null()) {
    json.fail("this is not the manifest of a gate");
  }
  if (json["format"].natural() != 1) json["format"].fail("this release reads manifests of format 1");
  Report report;
  report.has_times = false;
  report.conditions = read_conditions(json);
  report.excluded = json["excluded"].natural();
  const JsonValue& shard = json["shard"];
  report.shard = {shard["index"].natural(), shard["count"].natural(), shard["all_problems"].natural(),
                  shard["list_sha256"].string()};
  if (!shard.is_null() && (report.shard.index == 0 || report.shard.index > report.shard.count)) {
    shard.fail("there is no such shard");
  }
  for (const JsonValue& one : json["faults"].items()) {
    report.faults.push_back({one["file"].string(), one["text"].string(), one["line"].natural()});
  }
  for (const JsonValue& one : json["still_demanded"].items()) {
    report.carried_demands.push_back(
        {one["file"].string(), one["whole"].boolean(), one["names"].strings(), one["unnamed"].natural()});
  }
  for (const JsonValue& problem : json["problems"].items()) report.problems.push_back(read_problem(problem));
  return report;
}

}  // namespace

Report read_manifest(const std::string& path) {
  const input::Source source(path);
  try {
    return read_report(JsonValue::parse(source.text()));
  } catch (const input::SyntaxError& error) {
    throw FileError(input::Position().after(source.text().substr(0, error.offset)).describe(path) + ": " +
                    error.what());
  }
}

}  // namespace probant::tools::gate
