// Holds the candidate model against all that the cells do not know: the extended functions, disequalities, and
// expressions that are not constant. Each is defined, or unfolded by a step, only when its value is wrong.
#pragma once

#include <map>
#include <vector>

#include "solver/theories/strings/cells.hpp"

namespace probant::strings {

class Functions {
 public:
  /// `values` gets those of the strings and expressions among `shared`, in which arguments come first.
  Functions(Lemmas& lemmas, Classes& classes, Cells& cells, Expressions& expressions, Terms shared,
            TermMap<Term>& values);

  /// Takes a shared term or an atom. Returns whether the candidate gives it its right value.
  bool check(Term term);

 private:
  void choose_expressions(Terms shared);
  Term value(Term term);
  Term applied(Term term);
  [[nodiscard]] EGraph::Node root(Term term) const { return graph_.root(graph_.find(term)); }
  [[nodiscard]] bool is_true(Term atom) const {
    return context_.sat.value(context_.find_literal(atom)) == sat::Value::True;
  }
  Language language(Term value) { return expressions_.language_of(value).value_or(kNothing); }

  bool check_disequality(Term atom);
  bool check_expression(Term expression);
  void define(Term term, Term right_value);
  bool add_known_occurrences(Term search);
  Term witness_position(Term search, Term right_value);
  void unfold(Term membership);
  bool unfold_pattern(Term membership);
  Term in_context(Term expression);

  Lemmas& lemmas_;
  Context& context_ = lemmas_.context;
  const Laws& make_ = lemmas_.make;
  TermTable& terms_ = context_.terms;
  const EGraph& graph_ = context_.graph();
  Classes& classes_;
  Cells& cells_;
  Expressions& expressions_;
  Terms shared_;
  TermMap<Term>& values_;
  struct Choice {
    Term member;
    Term value;
  };
  std::map<EGraph::Node, Choice> chosen_;  // for each class of expressions
};

}  // namespace probant::strings
