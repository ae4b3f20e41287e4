// The reports that point at lines of the inputs: SARIF, and GitHub's workflow commands.
#include <algorithm>
#include <cctype>
#include <charconv>
#include <set>

#include "solver/api/settings.hpp"
#include "solver/tools/common/json.hpp"
#include "solver/tools/common/text.hpp"
#include "solver/tools/gate/account.hpp"
#include "solver/tools/gate/path_names.hpp"
#include "solver/tools/gate/reports.hpp"

namespace probant::tools::gate {

namespace {

constexpr std::size_t kMaxAnnotatedLines = 50;

struct Annotation {
  std::string rule;
  bool is_error;
  std::string path;
  std::uint64_t line;
  std::string title;
  std::vector<std::string> message;
  std::vector<Member> related{};
  std::string excuse{};  // of a known failure
};

std::string rule_of(const Query& query) {
  if (query.insight.hypotheses == Hypotheses::Contradictory) return "vacuous";
  if (query.passed()) return query.fragility.empty() ? "undecided-hypotheses" : "fragile";
  return is_verified(query.verdict) ? "unexpected-answer" : std::string(describe(query.verdict));
}

/// An error's message starts with `path:line:column`.
std::uint64_t line_of_error(const Problem& problem) {
  const std::string& detail = problem.finding.detail;
  std::uint64_t line = 1;
  if (detail.starts_with(problem.path + ":")) {
    std::from_chars(detail.data() + problem.path.size() + 1, detail.data() + detail.size(), line);
  }
  return line;
}

void annotate(const Problem& problem, std::vector<Annotation>& annotations) {
  const Finding& finding = problem.finding;
  for (const Query& query : finding.queries) {
    if (!is_culprit(query) && !deserves_warning(query)) continue;
    std::vector<std::string> message = details_of(problem, query, kMaxAnnotatedLines);
    message.insert(message.begin(), query.title() + ": " + outcome_of(query));
    annotations.push_back({rule_of(query), !query.passed() && problem.fails_gate(), problem.path, query.line,
                           query.title(), std::move(message), query.insight.core,
                           query.passed() ? "" : problem.known_failure});
  }
  const bool is_told = std::ranges::find(finding.queries, finding.verdict, &Query::verdict) != finding.queries.end();
  if (is_verified(finding.verdict) || is_told) return;
  const std::string verdict(describe(finding.verdict));
  annotations.push_back({verdict,
                         problem.fails_gate(),
                         problem.path,
                         line_of_error(problem),
                         verdict,
                         {problem.shortfall},
                         {},
                         problem.known_failure});
}

std::vector<Annotation> annotations_of(const Report& report) {
  std::vector<Annotation> annotations;
  for (const Problem& problem : report.problems) annotate(problem, annotations);
  for (const Fault& fault : report.faults)
    annotations.push_back({"policy", true, fault.path, fault.line, place_of(fault), {fault.text}});
  if (report.is_empty()) annotations.push_back({"policy", true, "", 0, "gate", {report.summary()}});
  std::stable_partition(annotations.begin(), annotations.end(), [](const Annotation& one) { return one.is_error; });
  for (Annotation& annotation : annotations) {
    for (std::string& line : annotation.message) line = printable(line);
  }
  return annotations;
}

/// Both services take paths from the root of the repository, where a gate is usually run.
std::string annotated_path(const std::string& path) {
  const std::string relative = normal_path(PathNames().name(path));
  return path.starts_with('/') && relative.starts_with("../") ? path : relative;
}

template <typename Test>
std::string percent_encoded(std::string_view text, Test needs_encoding) {
  constexpr std::string_view kHex = "0123456789ABCDEF";
  std::string encoded;
  for (const unsigned char byte : text) {
    encoded += needs_encoding(byte) ? std::string{'%', kHex[byte / 16], kHex[byte % 16]}
                                    : std::string(1, static_cast<char>(byte));
  }
  return encoded;
}

void write_location(JsonWriter& json, const std::string& path, std::uint64_t line) {
  const std::string uri = percent_encoded(annotated_path(path), [](unsigned char byte) {
    return std::isalnum(byte) == 0 && std::string_view("/-._~").find(static_cast<char>(byte)) == std::string_view::npos;
  });
  json.key("physicalLocation").object().key("artifactLocation").object();
  json.key("uri").string(uri.starts_with('/') ? "file://" + uri : uri).end();
  json.key("region").object().key("startLine").number(std::max<std::uint64_t>(line, 1)).end().end();
}

void write_result(JsonWriter& json, const Annotation& annotation) {
  json.object().key("ruleId").string(annotation.rule).key("level").string(annotation.is_error ? "error" : "warning");
  json.key("message").object().key("text").string(joined(annotation.message, "\n")).end();
  if (!annotation.path.empty()) {
    write_location(json.key("locations").array().object(), annotation.path, annotation.line);
    json.end().end();
  }
  if (!annotation.related.empty()) {
    json.key("relatedLocations").array();
    std::uint64_t number = 0;
    for (const Member& member : annotation.related) {
      write_location(json.object().key("id").number(++number), member.path, member.line);
      json.key("message").object().key("text").string(member.label.empty() ? member.text : member.label).end().end();
    }
    json.end();
  }
  if (!annotation.excuse.empty()) {
    json.key("suppressions").array().object().key("kind").string("external");
    json.key("justification").string(annotation.excuse).end().end();
  }
  json.end();
}

}  // namespace

std::string sarif_report(const Report& report) {
  const std::vector<Annotation> annotations = annotations_of(report);
  std::set<std::string> rules;
  for (const Annotation& annotation : annotations) rules.insert(annotation.rule);
  constexpr JsonWriter::Spacing kLines = JsonWriter::Spacing::Lines;
  JsonWriter json(JsonWriter::Spacing::Spaced);
  json.object(kLines).key("version").string("2.1.0").key("runs").array(kLines).object(kLines);
  json.key("tool").object().key("driver").object().key("name").string("Probant").key("version").string(api::version());
  json.key("rules").array();
  for (const std::string& rule : rules) json.object().key("id").string(rule).end();
  json.end().end().end().key("results").array(kLines);
  for (const Annotation& annotation : annotations) write_result(json, annotation);
  return json.end().end().end().end().finish();
}

std::string github_report(const Report& report) {
  const auto in_message = [](unsigned char byte) { return byte == '%' || byte == '\r' || byte == '\n'; };
  const auto in_property = [&](unsigned char byte) { return in_message(byte) || byte == ':' || byte == ','; };
  std::string text;
  for (Annotation& annotation : annotations_of(report)) {
    if (!annotation.excuse.empty()) annotation.message.push_back("a known failure: " + printable(annotation.excuse));
    text += annotation.is_error ? "::error " : "::warning ";
    if (!annotation.path.empty()) {
      text.append("file=").append(percent_encoded(printable(annotated_path(annotation.path)), in_property));
      text.append(",line=").append(std::to_string(std::max<std::uint64_t>(annotation.line, 1))) += ',';
    }
    text.append("title=").append(percent_encoded(printable(annotation.title), in_property)).append("::");
    text.append(percent_encoded(joined(annotation.message, "\n"), in_message)) += '\n';
  }
  return text;
}

}  // namespace probant::tools::gate
