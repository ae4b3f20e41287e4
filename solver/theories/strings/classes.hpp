// The classes of equal strings at a full assignment, with the lengths that arithmetic gives them.
#pragma once

#include <unordered_map>
#include <vector>

#include "solver/theories/egraph/egraph.hpp"
#include "solver/theories/strings/semantics.hpp"

namespace probant::strings {

using ClassId = std::uint32_t;

struct StringClass {
  Term head;  // its text, if it has one; else its first member
  std::int64_t length;
  std::vector<Term> members{};  // but for the text
  std::vector<Term> joins{};
  /// True literals that confine a member to a constant language: memberships, and disequalities with texts.
  std::vector<Term> constraints{};
};

class Classes {
 public:
  explicit Classes(Context& context) : context_(context), terms_(context.terms), graph_(context.graph()) {}

  /// Takes each string but the texts once. Returns whether it has the length of its class.
  bool add(Term string);
  /// Of a string that has been added, or a text.
  ClassId of(Term string);
  /// The parts of a concatenation come before it, unless that would take a cycle.
  std::vector<ClassId> parts_first();

  [[nodiscard]] ClassId size() const { return static_cast<ClassId>(classes_.size()); }
  StringClass& operator[](ClassId id) { return classes_[id]; }
  [[nodiscard]] bool has_text(ClassId id) const { return terms_.is_number(classes_[id].head); }
  /// Of a shared integer, clamped.
  [[nodiscard]] std::int64_t value(Term integer) const;

 private:
  [[nodiscard]] std::int64_t length(Term string) const;

  Context& context_;
  TermTable& terms_;
  const EGraph& graph_;
  std::deque<StringClass> classes_;
  std::unordered_map<EGraph::Node, ClassId> of_root_;
};

}  // namespace probant::strings
