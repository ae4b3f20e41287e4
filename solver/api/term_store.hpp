// The library's terms, and the SMT-LIB text that stands for them.
//
// A term is kept as its caller built it: a head and arguments. So the checker reads what was asked, not what the solver
// made of it. The text of a term is a name, which is declared or defined just before a command first needs it, and
// again if a `pop` has taken it away. Hence a term outlives every scope, and a shared subterm is written once.
//
// Sorts are checked at once, by the reader's own rules, on a term table that is only used for that. Faults are thrown
// as `SyntaxError`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "solver/input/script_reader.hpp"

namespace probant::api {

class TermStore {
 public:
  using Id = std::uint32_t;

  TermStore() : reader_(lexer_, terms_) {}

  Sort read_sort(std::string_view text);
  Sort declare_sort(std::string_view name);
  void declare_datatypes(std::string_view command);
  /// Without a domain it is a constant, and a term.
  Id declare(std::string_view name, Span<Sort> domain, Sort range);
  Id read_literal(std::string_view text);
  Id apply(std::string_view op, const std::vector<Id>& args);
  Id call(Id function, const std::vector<Id>& args);
  Id quantify(std::string_view binder, const std::vector<Id>& constants, Id formula,
              const std::vector<std::vector<Id>>& patterns);

  [[nodiscard]] Sort sort(Id term) const { return nodes_[term].sort; }
  [[nodiscard]] std::string sort_text(Sort sort) const;

  /// Returns the term's text, and appends to `commands` what must come before it.
  std::string mention(Id term, std::string& commands);
  void push() { scopes_.push_back({written_.size(), sorts_written_}); }
  void pop();

 private:
  enum class Kind : std::uint8_t { Literal, Declaration, Application };
  struct Node {
    Kind kind;
    bool written;  // the script knows its name
    Sort sort;
    Term core;  // none for a function; of a quantifier, its body, since only the sort is asked of it
    Symbol symbol;
    std::string head;
    std::vector<Id> parts;  // the arguments, and then the function if it is a declared one
    std::size_t arity;
  };
  struct Scope {
    std::size_t written;
    std::size_t sorts_written;
  };

  void start_reading(std::string_view text);
  std::string finish_reading();
  void check_new_function(std::string_view name) const;
  void claim_datatype_names();
  [[nodiscard]] std::vector<Term> cores(const std::vector<Id>& args) const;
  Id intern(Node node);
  [[nodiscard]] std::string name(Id node) const;
  [[nodiscard]] std::string body(const Node& node) const;
  void write(Id id, std::string& commands);

  std::string text_;  // under the lexer
  input::Lexer lexer_;
  TermTable terms_;
  input::ScriptReader reader_;
  std::vector<Node> nodes_;
  std::unordered_map<std::string, Id> index_;  // by the text of the body
  std::unordered_set<std::string> declared_;
  std::unordered_set<input::Name> datatype_names_;  // of constructors and selectors
  std::vector<std::string> sort_commands_;
  std::size_t sorts_written_ = 0;
  std::vector<Id> written_;
  std::vector<Scope> scopes_;
};

}  // namespace probant::api
