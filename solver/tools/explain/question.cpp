// Many a problem is one huge assertion, of which "line 20" would say nothing. So assertions are cut at `and`, at a
// negated `or` or `=>`, and through `let`. A part is switched or dropped where it stands, within the scope of its
// names.
#include "solver/tools/explain/question.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

namespace probant::tools::explain {

namespace {

/// What is in force at the query, and its assumptions as further assertions.
std::string in_force(const SyntaxTree& script, Node command) {
  const ScriptQuery query = query_at(script, command);
  std::vector<Edit> edits;
  Node last_reset = 0;
  for (const Node each : script.roots()) {
    if (each < command && script.kind(each) == CommandKind::Reset) last_reset = each;
  }
  for (const Node each : script.roots()) {
    // The logic says which instance of a polymorphic function a numeral is given to.
    const bool stays = script.kind(each) == CommandKind::SetLogic ? each >= last_reset
                                                                  : std::ranges::binary_search(query.context, each);
    if (each < command && !stays) edits.push_back(script.blank(each));
  }
  for (const Node popped : query.labels) {
    edits.push_back({script.begin(popped + 2), script.begin(popped + 2), "(or true "});
    edits.push_back({script.end(popped + 2), script.end(popped + 2), ")"});
  }
  std::size_t copied = script.begin(command);
  for (const Node assumption : script.assumptions(command)) {
    const std::string_view gap = std::string_view(script.text()).substr(copied, script.begin(assumption) - copied);
    edits.push_back({copied, script.begin(assumption), std::string(std::ranges::count(gap, '\n'), '\n') + "(assert "});
    copied = script.end(assumption);
    edits.push_back({copied, copied, ")"});
  }
  edits.push_back({copied, script.text().size(), "\n"});
  return edited(script.text(), std::move(edits));
}

}  // namespace

Question::Question(const SyntaxTree& script, Node query) : tree_(in_force(script, query)) {
  while (tree_.text().find(prefix_) != std::string::npos) prefix_ += '!';
  std::unordered_map<std::string_view, std::size_t> mentions = {{"declare-sort-parameter", 0}};
  for (const Node command : tree_.roots()) {
    for (const Node label : tree_.labels(command)) mentions[tree_.name(label)] = 0;
  }
  for (Node node = 0; node < tree_.size(); ++node) {
    if (const auto found = mentions.find(tree_.name(node)); found != mentions.end()) ++found->second;
  }
  const std::size_t assumptions = script.assumptions(query).size();
  for (std::size_t i = 0; i < tree_.roots().size(); ++i) {
    const Node command = tree_.roots()[i];
    for (const Node label : tree_.labels(command)) {
      if (mentions[tree_.name(label)] > 1) used_labels_.push_back(label);
    }
    if (tree_.kind(command) != CommandKind::Assert) continue;
    split(command, i + assumptions >= tree_.roots().size(), mentions["declare-sort-parameter"] == 0);
  }
  std::size_t counted = 0;
  std::uint64_t line = 1;
  for (Part& part : parts_) {
    for (; counted < tree_.begin(part.node); ++counted) line += tree_.text()[counted] == '\n' ? 1 : 0;
    part.line = line;
  }
}

bool Question::has_used_label(Node node) const {
  const auto next = std::ranges::lower_bound(used_labels_, node);
  return next != used_labels_.end() && *next < tree_.after(node);
}

/// A formula with sort parameters stays whole: it holds for all sorts only as a whole.
void Question::split(Node command, bool assumed, bool may_split) {
  std::vector<Part> pending = {{command + 2, false, false, assumed, assertions_++, 0, ""}};
  while (!pending.empty()) {
    Part part = std::move(pending.back());
    pending.pop_back();
    const Nodes children = tree_.children(part.node);
    const std::string_view head = children.empty() ? "" : tree_.text(children[0]);  // between bars, `let` is a name
    const auto descend = [&](Node child, bool negated) {
      pending.push_back(part);
      pending.back().node = child;
      pending.back().negated = negated;
    };
    if (head == "!") {
      const auto named = std::ranges::find(children, ":named", [&](Node child) { return tree_.name(child); });
      if (named != children.end()) part.label = tree_.name(*named + 1);
      if (part.outer_label.empty()) part.outer_label = part.label;
      if (named != children.end() && has_used_label(*named + 1)) {
        parts_.push_back(std::move(part));
        continue;
      }
      unwrapped_.push_back({tree_.begin(part.node), tree_.begin(children[1]), " "});
      unwrapped_.push_back({tree_.end(children[1]), tree_.end(part.node), " "});
      descend(children[1], part.negated);
    } else if (head == "par" || (may_split && head == "let")) {
      may_split = head == "let";
      part.under_let = head == "let";
      descend(children.back(), part.negated);
    } else if (may_split && head == "not" && tree_.is_list(children[1])) {
      descend(children[1], !part.negated);
    } else if (may_split && (part.negated ? head == "or" || head == "=>" : head == "and")) {
      for (std::size_t i = children.size(); i-- > 1;) {
        descend(children[i], part.negated && (head == "or" || i + 1 == children.size()));
      }
    } else {
      parts_.push_back(std::move(part));
    }
  }
}

Subset Question::all() const {
  Subset parts(parts_.size());
  std::iota(parts.begin(), parts.end(), 0);
  return parts;
}

bool Question::has_quantifier() const {
  for (Node node = 0; node < tree_.size(); ++node) {
    const std::string_view head = tree_.head(node);
    if (head == "forall" || head == "exists" || head == "par" || head.ends_with("-rec")) return true;
  }
  return false;
}

std::string Question::write(const Subset& kept, bool switched) const {
  std::vector<Edit> edits = unwrapped_;
  std::string declarations;
  for (const Node command : tree_.roots()) {
    if (tree_.kind(command) != CommandKind::SetLogic) continue;
    declarations = tree_.text(command);  // the last one counts, and must come before those of the switches
    edits.push_back(tree_.blank(command));
  }
  std::string switches;
  for (std::uint32_t index = 0; index < parts_.size(); ++index) {
    const Part& part = parts_[index];
    const bool is_kept = std::ranges::binary_search(kept, index);
    if (is_kept && !switched) continue;
    if (!is_kept && !has_used_label(part.node)) {
      edits.push_back(tree_.replace(part.node, part.negated ? " false " : " true "));
      continue;
    }
    const std::string condition = is_kept ? switch_name(index) : "false";
    const std::string text(tree_.text(part.node));
    edits.push_back(tree_.replace(part.node, (part.negated ? "(and " : "(=> ") + condition + " " + text + ")"));
    if (!is_kept) continue;
    declarations += "(declare-const " + condition + " Bool)\n";
    switches += " " + condition;
  }
  return declarations + edited(tree_.text(), std::move(edits)) +
         (switched ? "(check-sat-assuming (" + switches + "))\n" : "(check-sat)\n");
}

}  // namespace probant::tools::explain
