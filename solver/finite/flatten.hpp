// The second half of the clause form: numbers sorts and symbols, and flattens the terms of a clause.
#pragma once

#include <map>
#include <vector>

#include "solver/finite/theory.hpp"
#include "solver/terms/term_map.hpp"
#include "solver/terms/term_table.hpp"

namespace probant::finite {

class Flattener {
 public:
  Flattener(TermTable& terms, Theory& theory);

  /// These add to the theory what is new.
  std::uint32_t sort_number(Sort sort);
  std::uint32_t function_number(Symbol symbol);

  /// A literal is a Boolean variable or call, or an equality of another sort. Below it are only calls, variables and
  /// values. A clause that is plainly true is left out.
  void add_clause(Terms literals);

 private:
  std::uint32_t new_variable(std::uint32_t sort, Value fixed);
  [[nodiscard]] std::uint32_t known_variable(Term term) const;
  std::uint32_t variable_of(Term root);
  Application application_of(Term call);
  std::uint32_t representative(std::uint32_t variable);
  bool unify(std::uint32_t first, std::uint32_t second);
  bool add_literal(Term literal);
  void add_equality(Term left, Term right);
  void finish_clause();

  TermTable& terms_;
  Theory& theory_;
  std::map<Sort, std::uint32_t> sorts_;
  std::map<Symbol, std::uint32_t> functions_;

  Clause clause_;                              // its first two variables are false and true
  TermMap<std::uint32_t> variables_{kAbsent};  // that hold the values of the clause's terms
  std::vector<std::uint32_t> parents_;         // of the variables, as a union-find forest
  std::vector<Term> stack_;
};

}  // namespace probant::finite
