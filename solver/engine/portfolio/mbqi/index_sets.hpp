// Which ground terms matter to each variable, after Ge and de Moura.
//
// A variable is in one class with each place that it takes among the arguments of a function, or as the index of a sort
// of arrays. The terms of a class are the ground ones in those places, and the edges of the guards on its variables. If
// variables occur nowhere else, the quantifier is in the fragment: it holds everywhere once it holds on those terms, if
// each function is constant from one of them up to the next. That covers the array property fragment of Bradley, Manna
// and Sipma.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "solver/terms/binders.hpp"

namespace probant::mbqi {

class IndexSets {
 public:
  using Class = std::uint32_t;
  struct Variable {
    Term term;  // a `Variable`
    Class own;
    Term low{};  // ground bounds outside which the body is true, or none
    Term high{};
  };
  struct Shape {
    std::vector<Variable> variables;  // of the prefix
    Term body;                        // over those
    bool is_in_fragment = true;
    bool has_functions = false;  // it applies a function to a variable, or reads an array at one
  };

  explicit IndexSets(TermTable& terms) : terms_(terms) {}

  /// Takes in the quantifier at the first call.
  const Shape& shape_of(Term forall);
  /// A ground call, `select` or `store`.
  void add_application(Term application);

  /// Whether a place is in the class.
  bool is_index(Class member) { return nodes_[find(member)].has_place; }
  const std::vector<Term>& terms_of(Class member) { return nodes_[find(member)].terms; }
  Class index_class(Sort array) { return place(kArrays, static_cast<std::uint32_t>(array)); }
  /// Those that are applied to variables.
  [[nodiscard]] const std::set<Symbol>& functions() const { return functions_; }
  [[nodiscard]] const std::set<Sort>& array_sorts() const { return array_sorts_; }
  /// It grows whenever a class gets a term.
  [[nodiscard]] std::size_t size() const { return members_.size(); }

 private:
  static constexpr std::uint32_t kArrays = UINT32_MAX;

  struct Node {
    Class parent;
    bool has_place;
    std::vector<Term> terms{};
  };

  [[nodiscard]] bool is_ground(Term term) const { return !terms_.is_open(term) && terms_.loose(term) == 0; }
  Class new_class(bool has_place);
  Class place(std::uint32_t function, std::uint32_t position);
  Class find(Class member);
  void unite(Class first, Class second);
  void add_term(Class member, Term term, int offset = 0);
  void read_argument(Shape& shape, Term arg, Class own);
  void read_guard(Shape& shape, Term literal);
  void read_guards(Shape& shape);
  void read_range(Shape& shape);
  void read_part(Shape& shape, Term part);

  TermTable& terms_;
  Substitution substitution_{terms_};
  std::vector<Node> nodes_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, Class> places_;
  std::set<std::pair<Class, Term>> members_;
  std::map<Term, Shape> shapes_;
  std::set<Symbol> functions_;
  std::set<Sort> array_sorts_;
};

/// An integer or word, moved by a small number. Any other term stays.
Term shifted(TermTable& terms, Term term, int offset);

}  // namespace probant::mbqi
