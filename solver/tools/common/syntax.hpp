// SMT-LIB text as a tree of parentheses, for tools that edit a script and need not understand it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "solver/input/command.hpp"
#include "solver/input/lexer.hpp"

namespace probant::tools {

using input::CommandKind;
using input::Effect;

/// Nodes are numbered in the order of their first bytes, so the descendants of one are those up to its `after`.
using Node = std::uint32_t;
using Nodes = std::vector<Node>;

/// Bytes of a text, and what takes their place.
struct Edit {
  std::size_t begin;
  std::size_t end;
  std::string text;
};

/// The edits must not overlap. Insertions at one place keep their order.
std::string edited(std::string_view text, std::vector<Edit> edits);

class SyntaxTree {
 public:
  /// Throws `input::SyntaxError`, with the place in its message, if the parentheses do not match.
  explicit SyntaxTree(std::string text, std::string_view name = "text");

  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] Node size() const { return static_cast<Node>(entries_.size()); }
  [[nodiscard]] const Nodes& roots() const { return roots_; }
  [[nodiscard]] Nodes children(Node node) const;
  [[nodiscard]] Node after(Node node) const { return entries_[node].after; }

  [[nodiscard]] input::Token token(Node node) const { return entries_[node].token; }
  [[nodiscard]] bool is_list(Node node) const { return token(node) == input::Token::Open; }
  [[nodiscard]] std::size_t begin(Node node) const { return entries_[node].begin; }
  [[nodiscard]] std::size_t end(Node node) const { return entries_[node].end; }
  [[nodiscard]] std::string_view text(Node node) const {
    return std::string_view(text_).substr(begin(node), end(node) - begin(node));
  }
  /// Of an atom, without bars; empty for a list.
  [[nodiscard]] std::string_view name(Node node) const;
  /// The name that a list starts with; else empty.
  [[nodiscard]] std::string_view head(Node node) const { return after(node) > node + 1 ? name(node + 1) : ""; }
  /// Of a query.
  [[nodiscard]] Nodes assumptions(Node command) const;
  /// Of a root.
  [[nodiscard]] CommandKind kind(Node command) const { return input::command_kind(head(command)); }
  [[nodiscard]] Effect effect(Node command) const { return input::effect_of(head(command)); }
  /// Of a `set-option`.
  [[nodiscard]] input::Option option(Node command) const {
    return after(command) > command + 2 ? input::find_option(name(command + 2)) : input::Option::Unsupported;
  }
  /// The `:named` labels in and below a node.
  [[nodiscard]] Nodes labels(Node node) const;

  /// On one line, with no comments. Where `replace` gives a text for a node, that stands for all of it.
  [[nodiscard]] std::string spell(Node root, const std::function<std::optional<std::string>(Node)>& replace = {}) const;
  [[nodiscard]] Edit replace(Node node, std::string text) const { return {begin(node), end(node), std::move(text)}; }
  /// Spaces for a node, so that all else keeps its line and column.
  [[nodiscard]] Edit blank(Node node) const;

 private:
  struct Entry {
    std::size_t begin;
    std::size_t end;
    Node after;
    input::Token token;
  };

  std::string text_;
  std::vector<Entry> entries_;
  Nodes roots_;
};

/// A query with the commands that are in force at it.
struct ScriptQuery {
  Node command;
  Nodes context;  // declarations, definitions and assertions, in order
  Nodes labels;   // assertions that were popped, but whose labels are global; they are in `context` too
};

/// The `check-sat` and `check-sat-assuming` commands before any `exit`.
Nodes queries_of(const SyntaxTree& script);
/// Follows `push`, `pop` and the resets up to a query. The script must be free of errors.
ScriptQuery query_at(const SyntaxTree& script, Node command);
/// The script with spaces for all that only prints, or that says where and what to print.
std::string without_reports(const SyntaxTree& script);

}  // namespace probant::tools
