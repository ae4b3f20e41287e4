#include "solver/tools/common/json.hpp"
#include "solver/tools/gate/manifest.hpp"

namespace probant::tools::gate {

namespace {

constexpr int kPlacesOfSeconds = 4;

void write_unless_zero(JsonWriter& json, std::string_view key, std::uint64_t number) {
  number == 0 ? json.key(key).null() : json.key(key).number(number);
}

void write_conditions(JsonWriter& json, const Conditions& conditions) {
  json.key("solver").string(conditions.solver_version).key("checker").string_or_null(conditions.checker_version);
  json.key("checker_sha256").string_or_null(conditions.checker_digest);
  json.key("checker_release").string_or_null(conditions.checker_release);
  json.key("checker_source_sha256").string_or_null(conditions.checker_source_digest);
  json.key("verified").boolean(conditions.checks_twice);
  json.key("verified_checker_sha256").string_or_null(conditions.verified_checker_digest);
  json.key("revision").string_or_null(conditions.revision).key("limits").object().key("seconds");
  conditions.limits.seconds == 0 ? json.null() : json.decimal(conditions.limits.seconds, kPlacesOfSeconds);
  write_unless_zero(json, "megabytes", conditions.limits.megabytes);
  write_unless_zero(json, "steps", conditions.limits.steps);
  json.end().key("seed").number(conditions.seed);
  write_unless_zero(json, "seeds", conditions.seeds);
  json.key("vacuity").boolean(conditions.checks_vacuity).key("goal").strings(conditions.goal_patterns);
  json.key("exclude").strings(conditions.exclusions).key("baseline").boolean(conditions.has_baseline);
  json.key("keep_inputs").boolean(conditions.keeps_inputs).key("expect").string_or_null(describe(conditions.expected));
}

void write_insight(JsonWriter& json, const Insight& insight) {
  if (!insight.counterexample.empty()) json.key("counterexample").strings(insight.counterexample);
  if (insight.hypotheses != Hypotheses::Unasked) json.key("hypotheses").string(describe(insight.hypotheses));
  if (!insight.core.empty()) {
    json.key("core").array();
    for (const Member& member : insight.core) {
      json.object().key("label").string_or_null(member.label).key("file").string(member.path);
      json.key("line").number(member.line).key("text").string(member.text).end();
    }
    json.end().key("core_is_minimal").boolean(insight.is_core_minimal);
  }
  if (!insight.requirements.empty()) json.key("requirements").strings(insight.requirements);
  if (!insight.exhibits.empty()) {
    json.key("exhibits").array();
    for (const Exhibit& exhibit : insight.exhibits) {
      json.object().key("script").string(exhibit.script).key("script_sha256").string(exhibit.digest);
      json.key("certificate").string(exhibit.certificate).key("answer").string(describe(exhibit.answer)).end();
    }
    json.end();
  }
  if (!insight.remark.empty()) json.key("remark").string(insight.remark);
}

void write_query(JsonWriter& json, const Query& query) {
  json.object().key("name").string_or_null(query.name).key("line").number(query.line);
  json.key("answer").string(describe(query.verdict)).key("failure").string_or_null(query.failure);
  if (query.status != Verdict::Unknown) json.key("status").string(describe(query.status));
  if (!query.fragility.empty()) json.key("fragile").string(query.fragility);
  write_insight(json, query.insight);
  json.end();
}

void write_problem(JsonWriter& json, const Problem& problem, bool of_run) {
  const Finding& finding = problem.finding;
  json.object().key("path").string(problem.path);
  json.key("sha256").string_or_null(finding.digests.empty() ? "" : finding.digests.front());
  json.key("includes").array();
  for (std::size_t i = 0; i < finding.includes.size(); ++i) {
    json.object().key("path").string(finding.includes[i]).key("sha256").string(finding.digests[i + 1]).end();
  }
  json.end().key("verdict").string(describe(finding.verdict));
  json.key("passed").boolean(problem.passed()).key("failure").string_or_null(problem.shortfall);
  json.key("sat_queries").number(finding.sat_queries).key("unsat_queries").number(finding.unsat_queries);
  json.key("certificate").string_or_null(finding.certificate).key("script").string_or_null(finding.script);
  if (of_run) {
    json.key("rechecked").boolean(finding.rechecked).key("notice").string_or_null(finding.notice);
    json.key("seconds").decimal(problem.seconds, kPlacesOfSeconds);
    json.key("processor_seconds").decimal(problem.processor_seconds, kPlacesOfSeconds);
    json.key("peak_kilobytes").number(problem.peak_kilobytes);
  }
  json.key("script_sha256").string_or_null(finding.script_digest);
  json.key("partial_certificate").string_or_null(finding.partial_certificate);
  json.key("known_failure").string_or_null(problem.known_failure).key("kept").strings(problem.kept);
  json.key("queries").array();
  for (const Query& query : finding.queries) write_query(json, query);
  json.end().end();
}

void write_shard(JsonWriter& json, const Shard& shard) {
  json.object().key("index").number(shard.index).key("count").number(shard.count);
  json.key("all_problems").number(shard.all_problems).key("list_sha256").string(shard.list_digest).end();
}

std::string json_document(const Report& report, bool of_run) {
  JsonWriter json(JsonWriter::Spacing::Spaced);
  json.object(JsonWriter::Spacing::Lines).key("format").number(1);
  write_conditions(json, report.conditions);
  json.key("passed").boolean(report.passed());
  if (of_run) json.key("seconds").decimal(report.seconds, kPlacesOfSeconds).key("notices").strings(report.notices);
  json.key("excluded").number(report.excluded).key("shard");
  report.shard.count == 0 ? void(json.null()) : write_shard(json, report.shard);
  json.key("faults").array();
  for (const Fault& fault : report.faults) {
    json.object().key("file").string_or_null(fault.path);
    write_unless_zero(json, "line", fault.line);
    json.key("text").string(fault.text).end();
  }
  json.end().key("still_demanded").array();
  for (const Demand& demand : report.carried_demands) {
    json.object().key("file").string(demand.path).key("whole").boolean(demand.whole);
    json.key("names").strings(demand.names).key("unnamed").number(demand.unnamed).end();
  }
  json.end().key("problems").array(JsonWriter::Spacing::Lines);
  for (const Problem& problem : report.problems) write_problem(json, problem, of_run);
  return json.end().end().finish();
}

}  // namespace

std::string manifest(const Report& report) { return json_document(report, false); }

std::string json_report(const Report& report) { return json_document(report, report.has_times); }

std::string json_conditions(const Conditions& conditions) {
  JsonWriter json(JsonWriter::Spacing::Spaced);
  write_conditions(json.object(JsonWriter::Spacing::Lines), conditions);
  return json.end().finish();
}

}  // namespace probant::tools::gate
