// The library's terms, which outlive the scopes in which the solver knows them.
//
// A term is kept as its caller built it: a head and arguments. When a command first needs it, the checker gets its
// text, as a declaration or definition, and the solver's table gets its core term. After a `pop` both happen again. So
// the checker reads what was asked, not what the solver made of it, and a shared subterm is written once.
//
// Sorts are checked at once, by applying the head to a variable of each argument's sort. Faults are thrown as
// `SyntaxError`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "solver/api/late_names.hpp"
#include "solver/api/sort_store.hpp"

namespace probant::api {

class TermStore {
 public:
  using Id = std::uint32_t;
  using SortId = SortStore::Id;

  TermStore(TypedSolver& solver, Transcript& transcript)
      : solver_(solver), transcript_(transcript), sorts_(solver, transcript), late_names_(solver.reader().symbols()) {
    solver.terms().set_name_scope(&late_names_);
  }

  SortStore& sorts() { return sorts_; }
  SortId read_sort(std::string_view text);
  SortId declare_sort(std::string_view name);
  void declare_datatypes(std::string_view command);

  /// Without a domain it is a constant, and a term.
  Id declare(std::string_view name, std::vector<SortId> domain, SortId range);
  /// `text` is how SMT-LIB writes it.
  Id number(const Rational& value, Sort sort, std::string text);
  Id read_literal(std::string_view text);
  Id apply(std::string_view op, const std::vector<Id>& args);
  Id call(Id function, const std::vector<Id>& args);
  Id quantify(bool exists, const std::vector<Id>& constants, Id formula, const std::vector<std::vector<Id>>& patterns);

  [[nodiscard]] SortId sort(Id term) const { return nodes_[term].sort; }

  /// Writes to the transcript what must precede a command with this term, and returns the term's text.
  std::string mention(Id term);
  /// Of a term that was mentioned since the last `pop`.
  Term core(Id term);
  void push();
  void pop();

 private:
  enum class Kind : std::uint8_t { Number, Literal, Declaration, Operation, Call, Forall, Exists };
  struct Node {
    Kind kind;
    SortId sort;
    std::string head;
    /// The arguments, and then the function if it is a declared one. Of a quantifier: its body and its patterns' terms.
    std::vector<Id> parts{};
    std::vector<SortId> domain{};                // of a declaration
    std::vector<Id> bound{};                     // by a quantifier
    std::vector<std::uint32_t> pattern_sizes{};  // of a quantifier
    Rational value{};                            // of a number
    // While the checker and the solver know it.
    bool is_written = false;
    Term core{};  // none for a function
    Symbol symbol{};
  };

  void check_new_function(std::string_view name) const;
  void claim_datatype_names();
  std::vector<Term> stand_ins(const std::vector<Id>& args);
  std::vector<Sort> domain_of(const Node& declaration);
  Id intern(Node node);
  [[nodiscard]] std::string name(Id node) const;
  [[nodiscard]] std::string body(const Node& node) const;
  void write(Id id);
  Term make_core(Node& node);
  Term make_quantifier(const Node& node, Terms parts);

  TypedSolver& solver_;
  Transcript& transcript_;
  SortStore sorts_;
  LateNames late_names_;
  std::vector<Node> nodes_;
  std::unordered_map<std::string, Id> index_;  // by the text of the body
  std::unordered_set<std::string> declared_;
  std::unordered_set<std::string> datatype_names_;  // of constructors and selectors
  std::vector<Id> written_;                         // each after its parts
  std::size_t made_ = 0;                            // how many of those have their core terms
  std::vector<std::size_t> scopes_;
};

}  // namespace probant::api
