// The reports in the programs that read them. These cases are hidden; `./dev reports` installs those programs.
#include "tests/gate/goals.hpp"

namespace probant::tools {
namespace {

/// Runs after the page's own script, and leaves its findings in the title.
constexpr const char* kProbe = R"(<script>
const shown = () => [...document.querySelectorAll("tbody tr")].filter(row => !row.hidden);
const first = () => shown()[0].querySelector("summary").textContent;
const found = [document.querySelector("h2").textContent, shown().length, first()];
const card = document.querySelector("section details");
found.push(card.innerText.includes("x = 9"), card.getBoundingClientRect().top < 300);
document.querySelector("th").click();
found.push(first());
const filter = document.querySelector("input");
filter.value = "req-2";
filter.dispatchEvent(new Event("input"));
found.push(shown().length, document.documentElement.scrollWidth <= innerWidth);
addEventListener("load", () => document.title = [...found, performance.getEntriesByType("resource").length].join());
</script>)";

TEST_CASE("in a browser the page has its failures first, sorts and filters, and loads nothing", "[.clients]") {
  const int count = GENERATE(5, 5000);
  const Goals goals;
  for (int i = 1; i < count; ++i) goals.add("p" + std::to_string(i) + ".smt2", kUnsat);
  goals.add("z<img src=a>.smt2", kSecondFails);
  goals.expect("probant gate goals --expect unsat --html page.html", 4);
  goals.scratch.write("page.html", goals.read("page.html") + kProbe);
  const Outcome browser = goals.run(
      "HOME=$PWD timeout 300 chromium --headless $([ $(id -u) != 0 ] || echo --no-sandbox) --disable-gpu "
      "--disable-background-networking "
      "--host-resolver-rules='MAP * ~NOTFOUND' --window-size=1200,800 --dump-dom page.html | grep '<title>Failures'");
  CAPTURE(browser.err);
  CHECK(browser.out == "<title>Failures," + std::to_string(count) +
                           ",goals/z&lt;img src=a&gt;.smt2,true,true,goals/p1.smt2,1,true,0</title>\n");
}

TEST_CASE("the workflows of the manual pass actionlint", "[.clients]") {
  const std::string manual = test::read_file(PROBANT_SOURCE_DIR "/docs/gate.md");
  const std::string fence = "```yaml\n";
  const Goals goals;
  int workflows = 0;
  for (std::size_t at = 0; (at = manual.find(fence + "name:", at)) != std::string::npos; ++workflows) {
    at += fence.size();
    goals.scratch.write("workflow.yml", manual.substr(at, manual.find("```", at) - at));
    goals.expect("actionlint workflow.yml", 0);
  }
  CHECK(workflows == 2);
}

}  // namespace
}  // namespace probant::tools
