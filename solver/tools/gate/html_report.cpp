// The table and the plot are written here, so the page is whole without its script, which only sorts and filters.
// No text of a problem enters the script or the style.
#include <algorithm>
#include <vector>

#include "solver/tools/common/text.hpp"
#include "solver/tools/gate/account.hpp"
#include "solver/tools/gate/reports.hpp"
#include "solver/tools/gate/time_plot.hpp"

namespace probant::tools::gate {

namespace {

constexpr std::size_t kOpenCards = 10;

constexpr std::string_view kPageHead = R"html(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<style>
:root { color-scheme: light dark; --ink: #1c2128; --faint: #59636e; --line: #d8dee4; --paper: #fff;
        --passed: #0b6e99; --failed: #c4321c; --doubtful: #8a5d00; --shade: #f5f7f9; }
@media (prefers-color-scheme: dark) {
  :root { --ink: #e6edf3; --faint: #9aa5b1; --line: #343c46; --paper: #11161c;
          --passed: #5cc0ee; --failed: #ff8a70; --doubtful: #e3b341; --shade: #1a2129; }
}
body { font: 15px/1.45 system-ui, sans-serif; color: var(--ink); background: var(--paper);
       max-width: 68rem; margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.6rem; margin: 0; }
h2 { font-size: 1.1rem; margin: 1.8rem 0 .5rem; }
p { margin: .4rem 0; }
.notice { color: var(--faint); font-size: .85rem; }
code, pre, dd, td:first-child { font: .85rem/1.6 ui-monospace, monospace; overflow-wrap: anywhere; }
pre { background: var(--shade); padding: .5rem .7rem; margin: .4rem 0; white-space: pre-wrap; }
dl { display: grid; grid-template-columns: fit-content(30%) 1fr; gap: 0 1rem; margin: .4rem 0; }
dt { color: var(--faint); font: .85rem/1.6 system-ui, sans-serif; }
dd { margin: 0; }
summary { cursor: pointer; }
section { max-height: 150vh; overflow-y: auto; }
section > details, section > p { border-left: 3px solid var(--state); padding: .2rem .7rem; margin: .5rem 0; }
.doubtful { --state: var(--doubtful); }
.passed { --state: var(--passed); }
.failed { --state: var(--failed); }
h1 span, b, td:nth-child(2) { color: var(--state); font-weight: 600; }
svg { width: 100%; min-width: 36rem; }
svg text { fill: var(--faint); font-size: 13px; }
svg line { stroke: var(--line); }
svg circle { fill: var(--state); }
svg circle.failed { fill: none; stroke: var(--state); stroke-width: 1.5; pointer-events: all; }
.wide { overflow-x: auto; }
table { border-collapse: collapse; width: 100%; margin-top: .5rem; }
th, td { text-align: left; vertical-align: top; padding: .3rem .6rem; border-bottom: 1px solid var(--line); }
th { white-space: nowrap; }
th button { font: inherit; color: inherit; background: none; border: 0; padding: 0; cursor: pointer; }
th[aria-sort=ascending] button::after { content: " \25B2"; }
th[aria-sort=descending] button::after { content: " \25BC"; }
td:first-child, td:last-child { overflow-wrap: anywhere; min-width: 12rem; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
input { font: inherit; padding: .2rem .5rem; width: min(22rem, 90%); }
</style>
)html";

constexpr std::string_view kTableStart = R"html(<h2>Problems</h2>
<input type="search" placeholder="Filter by file, query, verdict or detail" aria-label="Filter">
<div class="wide"><table>
<thead><tr><th><button>File</button><th><button>Verdict</button><th class="number"><button>Queries</button>
)html";

constexpr std::string_view kTimeColumns = R"html(<th class="number"><button>Seconds</button>
<th class="number"><button>Processor</button><th class="number"><button>Peak MB</button>
)html";

constexpr std::string_view kPageScript = R"html(<script>
const body = document.querySelector("tbody");
const heads = [...document.querySelectorAll("th")];
const words = new Intl.Collator(undefined, {numeric: true});
heads.forEach((head, column) => head.addEventListener("click", () => {
  const isNumber = head.className === "number";
  const order = head.getAttribute("aria-sort");
  const sign = order === "ascending" || (!order && isNumber) ? -1 : 1;
  for (const other of heads) other.removeAttribute("aria-sort");
  head.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const rows = [...body.rows].map(row => [row.cells[column].textContent, row]);
  rows.sort(([a], [b]) => sign * (isNumber ? a - b : words.compare(a, b)));
  body.textContent = "";
  for (const [, row] of rows) body.append(row);
}));
document.querySelector("input").addEventListener("input", event => {
  const wanted = event.target.value.toLowerCase();
  for (const row of body.rows) row.hidden = !row.textContent.toLowerCase().includes(wanted);
});
</script>
</html>
)html";

std::string state_class(const Problem& problem) {
  if (problem.fails_gate()) return " class=\"failed\"";
  const bool is_plain = problem.passed() && std::ranges::none_of(problem.finding.queries, deserves_warning);
  return is_plain ? " class=\"passed\"" : " class=\"doubtful\"";
}

std::string preformatted(std::vector<std::string> lines) {
  if (lines.empty()) return "";
  for (std::string& line : lines) line = markup(line);
  return "<pre>" + joined(lines, "\n") + "</pre>";
}

std::string definitions(const std::vector<std::pair<std::string, std::string>>& entries) {
  std::string html = "<dl>";
  for (const auto& [term, text] : entries) {
    if (!text.empty()) html.append("<dt>").append(markup(term)).append("<dd>").append(markup(text));
  }
  return html + "</dl>";
}

std::string digests_of(const Problem& problem) {
  const Finding& finding = problem.finding;
  std::vector<std::pair<std::string, std::string>> entries;
  entries.reserve(finding.digests.size());
  for (std::size_t i = 0; i < finding.digests.size(); ++i) {
    entries.emplace_back(i == 0 ? "SHA-256" : "of " + finding.includes[i - 1], finding.digests[i]);
  }
  entries.emplace_back("of its script", finding.script_digest);
  entries.emplace_back("Certificate", finding.certificate + finding.partial_certificate);
  return definitions(entries);
}

std::string card(const Problem& problem, bool is_open) {
  std::string verdict = problem.passed() ? std::string(describe(problem.finding.verdict)) : problem.shortfall;
  if (!problem.known_failure.empty()) verdict += "; a known failure: " + problem.known_failure;
  return "<details" + state_class(problem) + (is_open ? " open" : "") + "><summary><code>" + markup(problem.path) +
         "</code> <b>" + markup(verdict) + "</b></summary>" + preformatted(account_of(problem, Telling::Concerns)) +
         digests_of(problem) + "</details>\n";
}

/// `start` is of a section that holds something else too.
template <typename Test>
std::string cards(const Report& report, const std::string& heading, Test is_wanted, std::string start = "") {
  std::size_t count = 0;
  for (const Problem& problem : report.problems) {
    if (is_wanted(problem)) start += card(problem, ++count <= kOpenCards && problem.fails_gate());
  }
  return start.empty() ? "" : "<section><h2>" + heading + "</h2>\n" + start + "</section>\n";
}

std::string concerns(const Report& report) {
  std::string faults;
  for (const Fault& fault : report.faults) {
    faults.append("<p class=\"failed\"><code>")
        .append(markup(place_of(fault)))
        .append("</code> <b>")
        .append(markup(fault.text))
        .append("</b></p>\n");
  }
  return cards(
             report, "Failures", [](const Problem& one) { return one.fails_gate(); }, std::move(faults)) +
         cards(report, "Known failures", [](const Problem& one) { return !one.known_failure.empty(); }) +
         cards(report, "Warnings", [](const Problem& one) {
           return one.passed() && std::ranges::any_of(one.finding.queries, deserves_warning);
         });
}

std::string conditions_of(const Report& report) {
  const Conditions& conditions = report.conditions;
  const Limits& limits = conditions.limits;
  const std::string expected(describe(conditions.expected));
  const std::string goal =
      conditions.goal_patterns.empty() ? "the last assertion" : joined(conditions.goal_patterns, ", ");
  return "<h2>This run</h2>\n" +
         definitions(
             {{"Revision", conditions.revision},
              {"Expected", expected.empty() ? "any verified answer" : expected},
              {"Time limit", limits.seconds == 0
                                 ? "none"
                                 : decimal(limits.seconds, limits.seconds < 1 ? 3 : 1) + " s for each problem"},
              {"Memory limit",
               limits.megabytes == 0 ? "none" : std::to_string(limits.megabytes) + " MB for each problem"},
              {"Step limit", limits.steps == 0 ? "none" : std::to_string(limits.steps) + " for each query"},
              {"Seed", std::to_string(conditions.seed) +
                           (conditions.seeds > 1 ? ", and " + std::to_string(conditions.seeds - 1) + " more" : "")},
              {"Vacuity", conditions.checks_vacuity ? "checked; the goal is " + goal : "not checked"},
              {"Baseline", conditions.has_baseline ? "compared" : "none"},
              {"Excluded", joined(conditions.exclusions, ", ")},
              {"Solver", conditions.solver_version},
              {"Checker", conditions.checker_version},
              {"Its version", conditions.checker_release},
              {"Its source", conditions.checker_source_digest},
              {"Its program", conditions.checker_digest},
              {"Verified checker", conditions.verified_checker_digest}}) +
         "\n";
}

std::string table_row(const Problem& problem, bool has_times) {
  const Finding& finding = problem.finding;
  const std::uint64_t queries =
      std::max<std::uint64_t>(finding.queries.size(), finding.sat_queries + finding.unsat_queries);
  std::string detail = is_verified(finding.verdict) ? markup(problem.shortfall) : markup(finding.detail);
  std::string notice = finding.rechecked ? "stored certificate rechecked" : "";
  append_notice(notice, finding.notice);
  if (!notice.empty()) detail += "<div class=\"notice\">" + markup(notice) + "</div>";
  std::string row = "<tr" + state_class(problem) + "><td><details><summary>" + markup(problem.path) + "</summary>" +
                    preformatted(account_of(problem, Telling::All)) + digests_of(problem) + "</details><td>" +
                    markup(describe(finding.verdict)) + "<td class=\"number\">" +
                    (queries == 0 ? "" : std::to_string(queries));
  if (has_times) {
    row += "<td class=\"number\">" + decimal(problem.seconds, 3) + "<td class=\"number\">" +
           decimal(problem.processor_seconds, 3) + "<td class=\"number\">" +
           decimal(static_cast<double>(problem.peak_kilobytes) / 1024, 1);
  }
  return row + "<td>" + detail + "</tr>\n";
}

std::string table(const Report& report) {
  std::string html(kTableStart);
  if (report.has_times) html += kTimeColumns;
  html += "<th><button>Detail</button></thead>\n<tbody>\n";
  for (const bool passed : {false, true}) {
    for (const Problem& problem : report.problems) {
      if (problem.passed() == passed) html += table_row(problem, report.has_times);
    }
  }
  return html + "</tbody></table></div>\n";
}

}  // namespace

std::string html_report(const Report& report) {
  const std::string state = report.passed() ? "passed" : "failed";
  const std::string summary = report.summary();
  std::string page(kPageHead);
  page += "<title>Probant gate: " + state + "</title>\n<h1>Probant gate: <span class=\"" + state + "\">" + state +
          "</span></h1>\n<p>" + markup(summary.substr(summary.find(' ') + 1)) + "</p>\n";
  for (const std::string& notice : report.notices) page.append("<p>Note: ").append(markup(notice)).append("</p>\n");
  page += concerns(report) + conditions_of(report);
  if (!report.problems.empty() && report.has_times)
    page += "<h2>Time</h2>\n<div class=\"wide\">" + time_plot(report) + "</div>\n";
  return page.append(table(report)).append(kPageScript);
}

}  // namespace probant::tools::gate
