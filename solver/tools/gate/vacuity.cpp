#include "solver/tools/gate/vacuity.hpp"

#include <fnmatch.h>

#include <algorithm>

#include "proofs/tools.hpp"
#include "solver/api/checker_protocol.hpp"
#include "solver/tools/common/files.hpp"
#include "solver/tools/common/sha256.hpp"
#include "solver/tools/common/text.hpp"
#include "solver/tools/explain/solving.hpp"
#include "solver/tools/gate/evidence.hpp"

namespace probant::tools::gate {

namespace {

constexpr std::size_t kMaxCoreMembers = 1000;

/// A command a line, without the assertions of which nothing is left. So equal hypotheses give equal scripts.
std::string compact_script(std::string text) {
  const SyntaxTree script(std::move(text));
  std::string compact;
  for (const Node command : script.roots()) {
    const std::string line = script.spell(command);
    if (line != "(assert true)" && line != "(assert (not false))") compact.append(line) += '\n';
  }
  return compact;
}

bool has_goal(const input::Translation& translation) {
  if (translation.format == input::Format::SmtLib || translation.format == input::Format::Infix) return true;
  return std::ranges::any_of(translation.origins, &input::Origin::is_goal);
}

bool matches_label(const std::vector<std::string>& patterns, const std::string& label) {
  const auto matches = [&](const std::string& pattern) { return fnmatch(pattern.c_str(), label.c_str(), 0) == 0; };
  return !label.empty() && std::ranges::any_of(patterns, matches);
}

}  // namespace

Subset VacuityCheck::hypotheses_of(const explain::Question& question, Insight& insight) const {
  const std::vector<input::Origin>& origins = subject_.translation.origins;
  const auto all_but = [&](auto is_goal) {
    Subset parts = question.all();
    std::erase_if(parts, [&](std::uint32_t index) { return is_goal(question.parts()[index]); });
    return parts;
  };
  if (subject_.translation.format == input::Format::Tptp) {
    return all_but([&](const explain::Part& part) {
      return origins[part.assertion].is_goal || matches_label(goal_patterns_, origins[part.assertion].name);
    });
  }
  if (!goal_patterns_.empty()) {
    Subset parts = all_but([&](const explain::Part& part) {
      return matches_label(goal_patterns_, part.label) || matches_label(goal_patterns_, part.outer_label);
    });
    if (parts.size() < question.parts().size()) return parts;
    append_notice(insight.remark, "no label matches --goal, so the goal is the last assertion");
  }
  return all_but([&](const explain::Part& part) { return part.assertion + 1 == question.assertions(); });
}

const VacuityCheck::Decision& VacuityCheck::decide(const std::string& script) {
  const std::string compact = compact_script(script);
  const std::string digest = sha256(compact);
  if (const auto known = decisions_.find(digest); known != decisions_.end()) return known->second;
  if (!evidence_.empty()) return decisions_[digest] = decide_and_store(compact, digest);
  const api::Answer answer = explain::Solving(subject_.settings).answer("hypotheses", compact, false).answer;
  return decisions_[digest] = {answer.result, answer.reason};
}

/// As for a problem, the answer comes from checking the stored files, which may be those of an earlier run.
VacuityCheck::Decision VacuityCheck::decide_and_store(const std::string& script, const std::string& digest) const {
  const std::string name = evidence_name(stem_, {digest}) + ".hypotheses";
  const api::CheckerCall call{subject_.settings.checker, evidence_ + "/" + name + ".smt2",
                              evidence_ + "/" + name + ".cert"};
  const auto check = [&]() -> Decision {
    if (read_if_present(call.input) != script) write_atomically(call.input, script);
    const api::CheckResult result = api::check_files(call);
    if (!result.is_accepted) return {sat::Result::Unknown, result.last_line};
    return {result.answers[0], "", Exhibit{name + ".smt2", digest, name + ".cert", verdict_of(result.answers[0])}};
  };
  if (exists(call.certificate)) {
    if (Decision stored = check(); stored.exhibit) return stored;
  }
  api::Settings unchecked = subject_.settings;
  unchecked.checker.clear();
  const explain::Solved solved = explain::Solving(std::move(unchecked)).answer("hypotheses", script, true);
  if (solved.answer.result == sat::Result::Unknown) return {sat::Result::Unknown, solved.answer.reason};
  api::OutputFile file(call.certificate);
  proof::trim(solved.certificate, nullptr, file);
  file.commit();
  return check();
}

std::optional<Subset> VacuityCheck::list_core(const explain::Question& question, const Subset& among,
                                              Insight& insight) {
  const std::optional<explain::MinimalCore> core = explain::Solving(subject_.settings).find_core(question, among);
  if (!core) {
    append_notice(insight.remark, "no core was found within the limits");
    return std::nullopt;
  }
  const input::Translation& translation = subject_.translation;
  for (const std::uint32_t index : core->parts) {
    if (insight.core.size() == kMaxCoreMembers) {
      append_notice(insight.remark, "the core has " + counted(core->parts.size() - kMaxCoreMembers, "more member"));
      break;
    }
    const explain::Part& part = question.parts()[index];
    const input::Origin origin = translation.format == input::Format::SmtLib ? input::Origin{part.label, 0, part.line}
                                                                             : translation.origins[part.assertion];
    std::string text = question.tree().spell(part.node);
    if (part.negated) text.insert(0, "(not ") += ')';
    insight.core.push_back({origin.name, translation.files[origin.file], origin.line, one_line(text)});
  }
  insight.is_core_minimal = core->minimal;
  if (core->parts.empty()) blame_definition(question, insight);
  return core->parts;
}

/// With no assertion left, a script can be cut anywhere. This finds the first definition after which it is refuted.
void VacuityCheck::blame_definition(const explain::Question& question, Insight& insight) const {
  const auto recursive_definitions = [](const SyntaxTree& script) {
    Nodes nodes = script.roots();
    std::erase_if(nodes, [&](Node command) { return !script.head(command).ends_with("-rec"); });
    return nodes;
  };
  const SyntaxTree bare(question.script({}));
  const Nodes cuts = recursive_definitions(bare);
  if (cuts.empty()) return;
  const auto culprit = std::partition_point(cuts.begin(), cuts.end() - 1, [&](Node cut) {
    const std::string start = bare.text().substr(0, bare.end(cut)) + "(check-sat)";
    return explain::Solving(subject_.settings).answer("definitions", start, false).answer.result != sat::Result::Unsat;
  });
  const SyntaxTree& tree = question.tree();
  const Node command = recursive_definitions(tree)[culprit - cuts.begin()];
  const input::Position place = input::Position().after(std::string_view(tree.text()).substr(0, tree.begin(command)));
  insight.core.push_back({"", subject_.source.name(), place.line, one_line(tree.spell(command))});
}

std::vector<std::string> VacuityCheck::judge(std::size_t position, Insight& insight,
                                             const std::function<void()>& tell) {
  if (!has_goal(subject_.translation)) {
    insight.hypotheses = Hypotheses::Undecided;
    append_notice(insight.remark, "the problem has no goal that could be left out");
    return {};
  }
  const explain::Question question(subject_.script, subject_.queries[position]);
  const Subset hypotheses = hypotheses_of(question, insight);
  const Decision& decision = decide(question.script(hypotheses));
  insight.hypotheses = decision.result == sat::Result::Sat     ? Hypotheses::Consistent
                       : decision.result == sat::Result::Unsat ? Hypotheses::Contradictory
                                                               : Hypotheses::Undecided;
  if (decision.exhibit) insight.exhibits.push_back(*decision.exhibit);
  if (decision.result == sat::Result::Unknown) append_notice(insight.remark, decision.reason);
  if (decision.result != sat::Result::Unsat) {
    std::vector<std::string> labels;
    for (const std::uint32_t index : hypotheses) {
      if (!question.parts()[index].outer_label.empty()) labels.push_back(question.parts()[index].outer_label);
    }
    return labels;
  }
  tell();
  const std::optional<Subset> core = list_core(question, hypotheses, insight);
  if (core && *core != hypotheses && !evidence_.empty()) {
    if (const std::optional<Exhibit>& own = decide(question.script(*core)).exhibit) insight.exhibits.push_back(*own);
  }
  return {};
}

void VacuityCheck::explain_unsat(std::size_t position, Insight& insight) {
  if (subject_.translation.format == input::Format::Dimacs) return;
  const explain::Question question(subject_.script, subject_.queries[position]);
  list_core(question, question.all(), insight);
}

}  // namespace probant::tools::gate
