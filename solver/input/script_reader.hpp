// The names of an SMT-LIB script: reads the commands that declare and define, and terms in their scope.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "solver/input/command.hpp"
#include "solver/input/lexer.hpp"
#include "solver/input/symbols.hpp"
#include "solver/input/term_reader.hpp"
#include "solver/terms/term_table.hpp"

namespace probant::input {

class ScriptReader {
 public:
  ScriptReader(Lexer& lexer, TermTable& terms) : lexer_(lexer), terms_(terms), term_reader_(lexer, symbols_, terms) {}

  /// From the name of a declaration or definition through its `)`.
  void read_declaration(CommandKind kind);
  /// The axioms that the current command has brought with it.
  const std::vector<Definition>& definitions() { return term_reader_.definitions(); }
  /// Those in scope.
  const std::vector<PathLabel>& path_labels() { return term_reader_.path_labels(); }
  void set_reads_dialects(bool on) { symbols_.reads_dialects = on; }

  void set_logic(std::string_view name);

  // These start at the first token of what they read, and end at its last.

  Sort read_sort();
  /// With the `domains` of a model, which give the sizes of its declared sorts, the term may have abstract values.
  Term read_term(const std::map<Sort, std::uint32_t>* domains = nullptr) { return term_reader_.read(false, domains); }
  /// `role` is for the error, as in "an assertion".
  Term read_term(Sort sort, std::string_view role, bool is_formula = false);
  /// A Boolean term, taken for all values of its sort parameters.
  Term read_formula(std::string_view role) { return generalize(terms_, read_term(Sort::Bool, role, true)); }
  Term read_application(Terms args) { return term_reader_.read_application(args); }
  /// The `:named` label at the top of the term just read, or `kNone`.
  [[nodiscard]] Name label() const { return term_reader_.label(); }

  [[nodiscard]] const Symbols& symbols() const { return symbols_; }
  bool names_sort(std::string_view name) { return symbols_[symbols_.intern(name)].sort != kNone; }

  // A command is a transaction.

  void begin_command();
  /// Takes back what the command has declared and bound.
  void undo_command();
  /// Lets what the command has declared outlive all scopes.
  void make_command_global();

  // Scopes, in step with those of the term table.

  void push();
  void pop();

 private:
  struct NewName {
    Name name;
    std::size_t offset;
  };

  struct Signature {
    NewName name;
    std::vector<NewName> names;
    std::vector<Term> variables;
    Sort range;
  };

  struct Mark {
    Symbols::Mark symbols;
    std::size_t path_labels;
  };

  Mark mark() { return {symbols_.mark(), term_reader_.path_labels().size()}; }
  void undo(const Mark& mark);
  NewName read_new_name();
  bool read_par();
  Function make_function(Name name, Sort range, Role role);
  Signature read_signature(NewName name, bool constant);
  Term read_body(const Signature& signature);
  void read_recursive_definitions(bool several);
  void declare_sort_parameter();
  Sort read_next_sort();
  void declare_function(bool constant);
  void define_function(bool constant);
  void declare_sort();
  void define_sort();

  Lexer& lexer_;
  TermTable& terms_;
  Symbols symbols_;
  TermReader term_reader_;
  Mark command_start_{};
  std::vector<Mark> scopes_;
  std::vector<Sort> domain_;  // scratch
};

}  // namespace probant::input
