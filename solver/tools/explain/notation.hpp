// Terms in infix notation, in the input's own names, and of bounded length.
#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "solver/input/translation.hpp"
#include "solver/terms/definitions.hpp"
#include "solver/terms/linear_forms.hpp"
#include "solver/tools/explain/reading.hpp"

namespace probant::tools::explain {

class Notation {
 public:
  Notation(Reading& reading, const input::Translation& translation);

  /// Long parts get names, as in `#3`.
  std::string show(Term term);
  /// The same, fit to stand beside `=` or `<->`.
  std::string show_side(Term term);
  /// About the letters that `show` takes.
  std::size_t width_of(Term term);
  /// A value, written out.
  std::string show_value(Term term);
  /// Written out too.
  std::string show_definition(const TermDefinition& definition);
  std::string show_sum(std::span<const Monomial> sum);
  [[nodiscard]] std::string show_name(std::string_view name) const;
  [[nodiscard]] std::string show_sort(Sort sort) const;
  /// The name of the variable at this position.
  [[nodiscard]] std::string variable_name(Term forall, std::size_t position) const;
  /// Names that have been used, each with what it stands for; at most `most`.
  std::vector<std::pair<std::string, std::string>> legend(std::size_t most);
  [[nodiscard]] std::size_t names_used() const { return named_.size(); }

 private:
  /// From the loosest to the tightest.
  enum class Binding : std::uint8_t { Any, Implication, Junction, Negation, Comparison, Sum, Product, Atom };
  struct Text {
    std::string text;
    Binding binding = Binding::Atom;
  };

  void start(std::size_t room, bool abbreviates);
  [[nodiscard]] bool needs_name(Term term) const;
  bool is_abbreviated(Term term) { return abbreviates_ && width_of(term) > 0 && needs_name(term); }
  std::string operand(Term term, Binding least);
  std::string operands(Terms terms, std::string_view separator, Binding least, bool negated = false);
  std::string name_of(Term term);
  Text expand(Term term);
  Text expand_formula(Term term);
  Text expand_junction(Term term);
  Text expand_comparison(Term term);
  Text expand_quantifier(Term term);
  [[nodiscard]] Text expand_float(Term value) const;
  Text expand_sum(Term term);
  Text expand_array(Term term);
  // string_notation.cpp
  /// Empty for a term that is written like any other.
  Text expand_string(Term term);
  Text expand_membership(Term string, Term expression);

  Reading& reading_;
  TermTable& terms_;
  const input::Translation& translation_;
  std::vector<std::uint16_t> widths_;
  std::map<Term, std::string> definitions_;
  std::map<Term, std::string> names_;
  std::vector<Term> named_;  // in the order of their first use
  std::map<Term, std::size_t> witnesses_;
  std::size_t abbreviations_ = 0;

  // Of the term that is being shown.
  std::vector<std::string> variables_;
  std::size_t room_ = 0;  // for more subterms; this bounds the recursion too
  bool abbreviates_ = false;
};

}  // namespace probant::tools::explain
