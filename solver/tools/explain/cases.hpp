// Joins the lemmas of a refutation by a case analysis, which a reader can follow as a solver's resolution steps are
// not.
#pragma once

#include <optional>
#include <vector>

#include "solver/tools/explain/lemmas.hpp"

namespace probant::tools::explain {

/// One of its literals is true.
struct Rule {
  enum class Kind : std::uint8_t { Given, Connective, Lemma };

  Kind kind;
  std::size_t source;          // a position among the given formulas or the lemmas
  std::vector<Term> literals;  // the first of a connective's is the connective
};

/// All other literals of the rule are false.
struct Deduction {
  Term fact;
  const Rule* rule;
};

/// Deductions, and then a contradiction or cases that each end in one.
struct Argument {
  Term supposed;  // none for the whole
  std::vector<Deduction> deductions;
  const Rule* contradiction = nullptr;
  std::vector<Term> grounds;  // why there is no other case: a disjunction, and what excludes its other members
  std::vector<Argument> cases;
};

class CaseAnalysis {
 public:
  CaseAnalysis(const TermTable& terms, const std::vector<Term>& given, const std::vector<Lemma>& lemmas);

  /// None if no small one is found.
  std::optional<Argument> find();

 private:
  struct Split {
    std::vector<Term> cases;
    std::vector<Term> grounds;
  };
  using Needs = std::vector<bool>;  // by the code of a literal

  std::optional<Argument> search(bool allows_indirect);
  [[nodiscard]] std::size_t effort(const Argument& argument) const;
  void add_connectives(Term root);
  [[nodiscard]] bool is_true(Term literal) const { return true_[literal.code()]; }
  [[nodiscard]] bool is_open(Term literal) const { return !is_true(literal) && !is_true(~literal); }
  void assign(Term literal, const Rule* rule);
  void undo(std::size_t size);
  const Rule* visit(const Rule& rule);
  const Rule* propagate(std::size_t from);
  double promise(Term literal);
  std::optional<Split> choose_split();
  bool refute(Argument& argument, std::size_t from, std::size_t depth, Needs& needs);
  bool refute_cases(Argument& argument, std::size_t depth, Needs& needs);

  const TermTable& terms_;
  const std::vector<Lemma>& lemmas_;
  std::vector<Rule> rules_;
  std::vector<Term> formulas_;  // all that the rules speak of, without signs
  std::vector<bool> met_;
  std::vector<std::vector<const Rule*>> rules_with_;
  std::vector<bool> true_;
  std::vector<Deduction> trail_;
  bool allows_indirect_ = false;
  std::uint64_t work_ = 0;
  std::size_t cases_ = 0;
};

}  // namespace probant::tools::explain
