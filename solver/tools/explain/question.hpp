// One query as a script of its own, cut into the parts that a core can be made of.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "solver/engine/mus.hpp"
#include "solver/tools/common/syntax.hpp"

namespace probant::tools::explain {

/// A conjunct of an assertion or assumption.
struct Part {
  Node node;
  bool negated;             // the conjunct is the negation of the node
  bool under_let;           // so its text does not stand by itself
  bool assumed;             // by `check-sat-assuming`
  std::uint32_t assertion;  // its position among the assertions and assumptions
  std::uint64_t line;
  std::string label;          // the innermost `:named` around it
  std::string outer_label{};  // and the outermost
};

class Question {
 public:
  Question(const SyntaxTree& script, Node query);

  /// The logic, declarations, definitions and assertions, each on its original line.
  [[nodiscard]] const SyntaxTree& tree() const { return tree_; }
  [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }
  [[nodiscard]] Subset all() const;
  [[nodiscard]] std::uint32_t assertions() const { return assertions_; }
  [[nodiscard]] bool has_quantifier() const;

  /// The query with only these parts.
  [[nodiscard]] std::string script(const Subset& kept) const { return write(kept, false); }
  /// The same, where each part is `(=> SWITCH part)` and the query assumes the switches, in order.
  [[nodiscard]] std::string switched_script(const Subset& kept) const { return write(kept, true); }
  [[nodiscard]] std::string switch_name(std::uint32_t part) const { return prefix_ + std::to_string(part); }

 private:
  void split(Node command, bool assumed, bool may_split);
  [[nodiscard]] bool has_used_label(Node node) const;
  [[nodiscard]] std::string write(const Subset& kept, bool switched) const;

  SyntaxTree tree_;
  Nodes used_labels_;
  std::vector<Part> parts_;
  std::vector<Edit> unwrapped_;  // annotations that would name a part together with its switch
  std::uint32_t assertions_ = 0;
  std::string prefix_ = "part!";
};

}  // namespace probant::tools::explain
