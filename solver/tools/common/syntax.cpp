#include "solver/tools/common/syntax.hpp"

#include <algorithm>
#include <charconv>

#include "solver/input/error.hpp"

namespace probant::tools {

using input::Token;

namespace {

/// The assertion stack of a script, as far as the commands' names and counts tell it.
class CommandStack {
 public:
  explicit CommandStack(const SyntaxTree& script) : script_(script) {}

  void follow(Node command) {
    const std::string_view name = script_.head(command);
    if (name == "push") level_ += count_of(command);
    if (name == "pop") {
      level_ -= std::min(level_, count_of(command));
      close_from(level_ + 1);
    }
    if (name == "reset-assertions") close_from(level_ = 0);
    if (name == "reset") {
      entries_.clear();
      level_ = 0;
      global_ = false;
    }
    if (name == "set-option" && script_.after(command) > command + 3 &&
        script_.name(command + 2) == ":global-declarations") {
      global_ = script_.name(command + 3) == "true";
    }
    if (name == "assert" || name.starts_with("declare-") || name.starts_with("define-")) {
      entries_.push_back({command, level_, global_ && (name != "assert" || !script_.labels(command).empty())});
    }
  }

  [[nodiscard]] ScriptQuery at(Node command) const {
    ScriptQuery query{command, {}, {}};
    for (const Entry& entry : entries_) {
      query.context.push_back(entry.command);
      if (entry.popped && script_.head(entry.command) == "assert") query.labels.push_back(entry.command);
    }
    return query;
  }

 private:
  struct Entry {
    Node command;
    std::uint64_t level;
    bool global;
    bool popped = false;
  };

  [[nodiscard]] std::uint64_t count_of(Node command) const {
    std::uint64_t count = 1;
    const std::string_view digits = script_.after(command) > command + 2 ? script_.name(command + 2) : "";
    std::from_chars(digits.data(), digits.data() + digits.size(), count);
    return count;
  }

  void close_from(std::uint64_t level) {
    std::vector<Entry> lasting;
    for (; !entries_.empty() && entries_.back().level >= level; entries_.pop_back()) {
      if (entries_.back().global) lasting.push_back({entries_.back().command, level_, true, true});
    }
    entries_.insert(entries_.end(), lasting.rbegin(), lasting.rend());
  }

  const SyntaxTree& script_;
  std::vector<Entry> entries_;
  std::uint64_t level_ = 0;
  bool global_ = false;
};

bool only_reports(const SyntaxTree& script, Node command) {
  const std::string_view name = script.head(command);
  if (name.starts_with("get-") || name == "echo" || name == "set-info") return true;
  if (name != "set-option" || script.after(command) <= command + 2) return false;
  const std::string_view option = script.name(command + 2);
  return option.ends_with("-output-channel") || option == ":print-success" || option == ":produce-models";
}

}  // namespace

std::string edited(std::string_view text, std::vector<Edit> edits) {
  std::ranges::stable_sort(edits, {}, [](const Edit& edit) { return std::pair(edit.begin, edit.end); });
  std::string result;
  std::size_t copied = 0;
  for (const Edit& edit : edits) {
    result.append(text.substr(copied, edit.begin - copied)).append(edit.text);
    copied = edit.end;
  }
  return result.append(text.substr(copied));
}

SyntaxTree::SyntaxTree(std::string text, std::string_view name) : text_(std::move(text)) {
  const auto fail = [&](std::size_t offset, const std::string& cause) {
    const input::Position place = input::Position().after(std::string_view(text_).substr(0, offset));
    throw input::SyntaxError(place.describe(name) + ": " + cause);
  };
  input::Lexer lexer(text_);
  Nodes open;
  while (lexer.next() != Token::End) {
    if (lexer.token() != Token::Close) {
      if (open.empty()) roots_.push_back(size());
      if (lexer.token() == Token::Open) open.push_back(size());
      entries_.push_back({lexer.offset(), lexer.end_offset(), size() + 1, lexer.token()});
      continue;
    }
    if (open.empty()) fail(lexer.offset(), "this ')' closes nothing");
    entries_[open.back()].end = lexer.end_offset();
    entries_[open.back()].after = size();
    open.pop_back();
    // What follows the end of a script need not be SMT-LIB.
    if (open.empty() && head(roots_.back()) == "exit") text_.resize(lexer.end_offset());
    if (lexer.end_offset() == text_.size()) break;
  }
  if (!open.empty()) fail(begin(open.front()), "this '(' is never closed");
}

Nodes SyntaxTree::children(Node node) const {
  Nodes nodes;
  for (Node child = node + 1; child < after(node); child = after(child)) nodes.push_back(child);
  return nodes;
}

std::string_view SyntaxTree::name(Node node) const {
  if (is_list(node)) return "";
  const std::string_view word = text(node);
  return token(node) == Token::Symbol && word[0] == '|' ? word.substr(1, word.size() - 2) : word;
}

Nodes SyntaxTree::labels(Node node) const {
  Nodes nodes;
  for (Node each = node; each + 1 < after(node); ++each) {
    if (token(each) == Token::Keyword && text(each) == ":named") nodes.push_back(each + 1);
  }
  return nodes;
}

std::string SyntaxTree::spell(Node root, const std::function<std::optional<std::string>(Node)>& replace) const {
  std::string result;
  Nodes ends;
  for (Node node = root; node < after(root);) {
    if (!result.empty() && result.back() != '(') result += ' ';
    if (const std::optional<std::string> other = replace ? replace(node) : std::nullopt) {
      result += *other;
      node = after(node);
    } else {
      result += is_list(node) ? "(" : text(node);
      if (is_list(node)) ends.push_back(after(node));
      ++node;
    }
    for (; !ends.empty() && ends.back() == node; ends.pop_back()) result += ')';
  }
  return result;
}

Edit SyntaxTree::blank(Node node) const {
  std::string spaces(text(node));
  for (char& byte : spaces) byte = byte == '\n' || byte == '\r' ? byte : ' ';
  return replace(node, std::move(spaces));
}

Nodes queries_of(const SyntaxTree& script) {
  Nodes queries;
  for (const Node command : script.roots()) {
    if (script.head(command) == "check-sat" || script.head(command) == "check-sat-assuming") queries.push_back(command);
  }
  return queries;
}

ScriptQuery query_at(const SyntaxTree& script, Node command) {
  CommandStack stack(script);
  for (const Node each : script.roots()) {
    if (each == command) break;
    stack.follow(each);
  }
  return stack.at(command);
}

std::string without_reports(const SyntaxTree& script) {
  std::vector<Edit> edits;
  for (const Node command : script.roots()) {
    if (only_reports(script, command)) edits.push_back(script.blank(command));
  }
  return edited(script.text(), std::move(edits));
}

}  // namespace probant::tools
