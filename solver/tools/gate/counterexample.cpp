#include "solver/tools/gate/counterexample.hpp"

#include <algorithm>
#include <set>

#include "solver/api/cnf_session.hpp"
#include "solver/tools/common/text.hpp"

namespace probant::tools::gate {

namespace {

constexpr std::size_t kMaxModelLines = 200;
constexpr std::size_t kMaxModelLineBytes = 1000;
constexpr const char* kNoCounterexample = "no counterexample was found again within the limits";

Insight counterexample_of(std::vector<std::string> lines) {
  Insight insight;
  if (lines.empty()) lines.emplace_back("(there is no symbol to give a value to)");
  if (lines.size() > kMaxModelLines) {
    insight.remark = "the counterexample has " + counted(lines.size() - kMaxModelLines, "more line");
    lines.resize(kMaxModelLines);
  }
  for (std::string& line : lines) line = one_line(line, kMaxModelLineBytes);
  insight.counterexample = std::move(lines);
  return insight;
}

Insight lack_of_counterexample(std::string remark) {
  Insight insight;
  insight.remark = std::move(remark);
  return insight;
}

Insight find_assignment(Subject& subject) {
  api::Certifier certifier(subject.settings);
  api::Channel out;
  if (api::CnfSession(certifier).run(subject.source, out).result != sat::Result::Sat) {
    return lack_of_counterexample(kNoCounterexample);
  }
  const std::string solution = out.take();
  std::vector<std::string> lines;
  for (const std::string_view line : split_lines(solution)) {
    if (line.starts_with("v ")) lines.emplace_back(line);
  }
  return counterexample_of(std::move(lines));
}

/// The atoms of the query's command and of the last assertion before it.
std::set<std::string_view> names_in_goal(const SyntaxTree& script, Node query) {
  std::set<std::string_view> names;
  const auto collect = [&](Node command) {
    for (Node node = command; node < script.after(command); ++node) names.insert(script.name(node));
  };
  collect(query);
  for (auto root = std::ranges::lower_bound(script.roots(), query); root != script.roots().begin();) {
    if (script.kind(*--root) != CommandKind::Assert) continue;
    collect(*root);
    break;
  }
  return names;
}

/// `(define-fun f ((x S) (y S)) R BODY)` becomes `f(x, y) = BODY`.
std::vector<std::string> model_lines(const Subject& subject, Node query, const SyntaxTree& model) {
  const std::set<std::string_view> in_goal = names_in_goal(subject.script, query);
  const bool is_script = subject.translation.format == input::Format::SmtLib;
  std::vector<std::pair<int, std::string>> ranked;
  for (const Node definition : model.children(0)) {
    const Nodes parts = model.children(definition);
    std::vector<std::string> parameters;
    for (const Node parameter : model.children(parts[2])) parameters.emplace_back(model.text(parameter + 1));
    std::string line(is_script ? model.text(parts[1]) : subject.translation.own_name(model.name(parts[1])));
    if (!parameters.empty()) line.append("(").append(joined(parameters, ", ")).append(")");
    const int rank = (in_goal.contains(model.name(parts[1])) ? 0 : 2) + (parameters.empty() ? 0 : 1);
    ranked.emplace_back(rank, line.append(" = ").append(model.spell(parts.back())));
  }
  std::ranges::stable_sort(ranked, {}, [](const auto& entry) { return entry.first; });
  std::vector<std::string> lines;
  lines.reserve(ranked.size());
  for (auto& entry : ranked) lines.push_back(std::move(entry.second));
  constexpr std::string_view kComment = "  ; ";  // with the size of a sort
  for (const std::string_view line : split_lines(model.text())) {
    if (line.starts_with(kComment)) lines.emplace_back(line.substr(kComment.size()));
  }
  return lines;
}

Insight read_counterexample(const Subject& subject, Node query, const Reply& reply) {
  if (reply.result != sat::Result::Sat || reply.model.empty()) return lack_of_counterexample(kNoCounterexample);
  const SyntaxTree model(reply.model);
  if (model.head(0) != "error") return counterexample_of(model_lines(subject, query, model));
  return lack_of_counterexample("the counterexample cannot be shown: " + std::string(model.text(2)));
}

}  // namespace

std::vector<Insight> find_counterexamples(Subject& subject, const std::vector<std::size_t>& positions) {
  if (positions.empty()) return {};
  if (subject.translation.format == input::Format::Dimacs) return {find_assignment(subject)};
  const std::vector<Reply> replies = ask_again(subject, positions, true);
  std::vector<Insight> insights;
  insights.reserve(positions.size());
  for (std::size_t i = 0; i < positions.size(); ++i) {
    insights.push_back(read_counterexample(subject, subject.queries[positions[i]], replies[i]));
  }
  return insights;
}

}  // namespace probant::tools::gate
