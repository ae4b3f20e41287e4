// The terms of a question and of its certificate, in one table, so that equal terms are the same.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "proofs/step.hpp"
#include "solver/input/script_reader.hpp"
#include "solver/tools/explain/question.hpp"

namespace probant::tools::explain {

class Reading {
 public:
  Reading(const Question& question, const Subset& parts);

  TermTable& terms() { return terms_; }
  [[nodiscard]] const TermTable& terms() const { return terms_; }
  [[nodiscard]] const input::Symbols& symbols() const { return reader_.symbols(); }
  /// One for each of the parts.
  [[nodiscard]] const std::vector<Term>& formulas() const { return formulas_; }
  /// What `define-fun-rec` asserts, with the name of the first function.
  [[nodiscard]] const std::vector<std::pair<Term, std::string>>& axioms() const { return axioms_; }
  /// As the script calls the variables of this quantifier, or of one like it. Empty if there is none.
  [[nodiscard]] std::vector<std::string> variable_names(Term forall) const;

  /// For an instance of a formula at other sorts.
  void inherit_names(Term instance, Term generic);

  /// Follows a term step of a certificate that has no scopes.
  void define(const proof::Step& step);
  [[nodiscard]] Term term(std::uint64_t literal) const { return numbered_.at(literal / 2) ^ (literal % 2 != 0); }
  [[nodiscard]] std::vector<Term> terms_of(const proof::Field& field) const;
  Sort read_sort(const std::string& text);

 private:
  void read_commands(const std::string& script);
  void note_variables(const SyntaxTree& tree, Node source, Term formula);
  [[nodiscard]] std::vector<Sort> variable_sorts(Term forall) const;
  Term apply(const std::string& head, Terms args);
  void start_reading(std::string text);

  TermTable terms_;
  std::string text_;
  input::Lexer lexer_;
  input::ScriptReader reader_;
  input::ScriptReader theories_;  // knows no declaration, so none hides an operator
  std::vector<Term> formulas_;
  std::vector<std::pair<Term, std::string>> axioms_;
  std::map<Term, std::vector<std::string>> names_by_term_;
  std::map<std::vector<Sort>, std::vector<std::string>> names_by_sorts_;
  std::vector<Term> numbered_;
};

}  // namespace probant::tools::explain
