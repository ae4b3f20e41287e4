// The table and the plot are written here, so the page is whole without its script, which only sorts and filters.
// No text of a problem enters the script or the style.
#include <algorithm>
#include <cmath>
#include <vector>

#include "solver/api/settings.hpp"
#include "solver/tools/common/text.hpp"
#include "solver/tools/gate/reports.hpp"

namespace probant::tools::gate {

namespace {

constexpr std::string_view kPageHead = R"html(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<style>
:root { color-scheme: light dark; --ink: #1c2128; --faint: #59636e; --line: #d8dee4; --paper: #fff;
        --passed: #0b6e99; --failed: #c4321c; }
@media (prefers-color-scheme: dark) {
  :root { --ink: #e6edf3; --faint: #9aa5b1; --line: #343c46; --paper: #11161c; --passed: #5cc0ee; --failed: #ff8a70; }
}
body { font: 15px/1.45 system-ui, sans-serif; color: var(--ink); background: var(--paper);
       max-width: 68rem; margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.6rem; margin: 0; }
h2 { font-size: 1.1rem; margin: 1.8rem 0 .5rem; }
p { margin: .4rem 0; }
footer, .notice { color: var(--faint); font-size: .85rem; }
footer { margin-top: 1.5rem; overflow-wrap: anywhere; }
.passed { --state: var(--passed); }
.failed { --state: var(--failed); }
h1 span, td:nth-child(2) { color: var(--state); font-weight: 600; }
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
td:first-child { font: .85rem/1.6 ui-monospace, monospace; }
td:first-child, td:last-child { overflow-wrap: anywhere; min-width: 12rem; }
tr > :nth-child(n+3):nth-child(-n+6) { text-align: right; font-variant-numeric: tabular-nums; }
input { font: inherit; padding: .2rem .5rem; width: min(22rem, 90%); }
</style>
)html";

constexpr std::string_view kTableHead = R"html(<h2>Problems</h2>
<input type="search" placeholder="Filter by file, verdict or detail" aria-label="Filter">
<div class="wide"><table>
<thead><tr><th><button>File</button><th><button>Verdict</button><th data-number><button>Queries</button>
<th data-number><button>Seconds</button><th data-number><button>Processor</button>
<th data-number><button>Peak MB</button><th><button>Detail</button></thead>
<tbody>
)html";

constexpr std::string_view kPageScript = R"html(<script>
const body = document.querySelector("tbody");
const heads = [...document.querySelectorAll("th")];
const words = new Intl.Collator(undefined, {numeric: true});
heads.forEach((head, column) => head.addEventListener("click", () => {
  const isNumber = "number" in head.dataset;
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

std::string state_class(bool passed) { return passed ? " class=\"passed\"" : " class=\"failed\""; }

/// Each problem's time, from the quickest to the slowest, on a logarithmic scale.
class TimePlot {
 public:
  explicit TimePlot(const Report& report) {
    for (const Problem& problem : report.problems) problems_.push_back(&problem);
    std::ranges::stable_sort(problems_, {}, &Problem::seconds);
    lowest_ = static_cast<int>(std::floor(magnitude(*problems_.front())));
    highest_ = static_cast<int>(std::floor(magnitude(*problems_.back()))) + 1;
  }

  [[nodiscard]] std::string draw() const {
    return "<h2>Time</h2>\n<div class=\"wide\"><svg viewBox=\"0 0 1000 290\" role=\"img\" aria-label=\"Seconds of each "
           "problem\">\n" +
           axes() + points() + "</svg></div>\n";
  }

 private:
  static constexpr double kLeft = 64;
  static constexpr double kRight = 984;
  static constexpr double kTop = 12;
  static constexpr double kBottom = 240;
  static constexpr std::size_t kMaxPoints = 2000;

  static double magnitude(const Problem& problem) { return std::log10(std::max(problem.seconds, 1e-3)); }
  static std::string at(std::string_view name, double value) {
    return " " + std::string(name) + "=\"" + decimal(value, 1) + "\"";
  }
  static std::string label(double x, double y, std::string_view anchor, const std::string& text) {
    return "<text" + at("x", x) + at("y", y) + " text-anchor=\"" + std::string(anchor) + "\">" + text + "</text>\n";
  }

  [[nodiscard]] double x_of(std::size_t rank) const {
    return kLeft + (kRight - kLeft) * (static_cast<double>(rank) - 0.5) / static_cast<double>(problems_.size());
  }
  [[nodiscard]] double y_of(double power) const {
    return kBottom - (kBottom - kTop) * (power - lowest_) / (highest_ - lowest_);
  }

  [[nodiscard]] std::string axes() const {
    std::string svg;
    for (int power = lowest_; power <= highest_; ++power) {
      const double y = y_of(power);
      svg += "<line" + at("x1", kLeft) + at("x2", kRight) + at("y1", y) + at("y2", y) + "/>";
      svg += label(kLeft - 8, y + 4, "end",
                   decimal(std::pow(10, power < 0 ? power + 3 : power), 0) + (power < 0 ? " ms" : " s"));
    }
    std::size_t step = 1;
    for (std::size_t round = 0; problems_.size() / step > 12; ++round) step *= round % 2 == 0 ? 5 : 2;
    for (std::size_t rank = step; rank <= problems_.size(); rank += step) {
      svg += label(x_of(rank), kBottom + 20, "middle", std::to_string(rank));
    }
    return svg + label((kLeft + kRight) / 2, kBottom + 42, "middle",
                       "Problems, from the quickest to the slowest. Dots passed, rings failed.");
  }

  /// Of very many, only as many are drawn as can be told apart, but each that failed, and the slowest.
  [[nodiscard]] std::string points() const {
    const std::size_t stride = problems_.size() / kMaxPoints + 1;
    std::string svg;
    for (std::size_t rank = 1; rank <= problems_.size(); ++rank) {
      const Problem& problem = *problems_[rank - 1];
      if (problem.passed() && (problems_.size() - rank) % stride != 0) continue;
      svg += "<circle" + state_class(problem.passed()) + at("cx", x_of(rank)) + at("cy", y_of(magnitude(problem))) +
             at("r", problem.passed() ? 3 : 4) + "><title>" + markup(problem.path) + ": " +
             decimal(problem.seconds, 3) + " s</title></circle>\n";
    }
    return svg;
  }

  std::vector<const Problem*> problems_;
  int lowest_;  // powers of ten
  int highest_;
};

std::string table_row(const Problem& problem) {
  const Finding& finding = problem.finding;
  const std::uint64_t queries = finding.sat_queries + finding.unsat_queries;
  std::string detail = is_verified(finding.verdict) ? markup(problem.shortfall) : markup(finding.detail);
  std::string notice = finding.rechecked ? "stored certificate rechecked" : "";
  append_notice(notice, finding.notice);
  if (!notice.empty()) detail += "<div class=\"notice\">" + markup(notice) + "</div>";
  return "<tr" + state_class(problem.passed()) + "><td>" + markup(problem.path) + "<td>" +
         markup(describe(finding.verdict)) + "<td>" + (queries == 0 ? "" : std::to_string(queries)) + "<td>" +
         decimal(problem.seconds, 3) + "<td>" + decimal(problem.processor_seconds, 3) + "<td>" +
         decimal(static_cast<double>(problem.peak_kilobytes) / 1024, 1) + "<td>" + detail + "</tr>\n";
}

}  // namespace

std::string html_report(const Report& report) {
  const std::string state = report.passed() ? "passed" : "failed";
  const std::string summary = report.summary();
  std::string page(kPageHead);
  page += "<title>Probant gate: " + state + "</title>\n<h1>Probant gate: <span" + state_class(report.passed()) + ">" +
          state + "</span></h1>\n<p>" + markup(summary.substr(summary.find(' ') + 1)) + "</p>\n";
  if (!report.problems.empty()) page += TimePlot(report).draw();
  page += kTableHead;
  for (const bool passed : {false, true}) {
    for (const Problem& problem : report.problems) {
      if (problem.passed() == passed) page += table_row(problem);
    }
  }
  page += "</tbody></table></div>\n<footer>probant " + markup(api::version()) + "; " + markup(report.checker_version) +
          "</footer>\n";
  return page.append(kPageScript);
}

}  // namespace probant::tools::gate
