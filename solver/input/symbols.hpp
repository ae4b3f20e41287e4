// Interned names and what they stand for.
//
// A name has one record with all its meanings, so a token costs one hash lookup. A bound name hides a declaration,
// which hides an operator; sorts are a separate name space. Like the term table, this one is a stack: `undo` forgets
// the declarations and the names themselves.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "solver/base/id_table.hpp"
#include "solver/terms/term_table.hpp"

namespace probant::input {

using Name = std::uint32_t;
inline constexpr std::uint32_t kNone = UINT32_MAX;

/// The words with a syntax of their own after an opening parenthesis, unless they are between bars.
enum class Reserved : std::uint8_t { None, Let, Annotation, Indexed, As, Match, Forall, Exists, Par };

enum class Role : std::uint8_t { None, Declared, Defined, Label, Constructor, Selector };

struct Function {
  Term term;      // without parameters, the constant or its definition; with them, a definition's body
  Symbol symbol;  // if it is declared, or has parameters
  Role role = Role::None;
  bool has_parameters = false;  // of terms or of sorts
  bool polymorphic = false;
  bool is_own = false;         // the reader has declared it, for a `lambda` or a partial order
  bool is_overloaded = false;  // it only stands for `Symbols::functions`
};

struct TheorySort;

struct SortSymbol {
  SortKind kind = SortKind::Declared;
  std::uint32_t arity = 0;
  std::uint32_t declaration = 0;  // 0 for a theory's sort
  std::optional<Sort> body;       // of a definition, and of a declared sort without arguments
  std::vector<Sort> parameters;   // that stand for the arguments in the body
  const TheorySort* theory = nullptr;
};

struct Meanings {
  Term bound;
  std::uint32_t binding = kNone;  // the position of the innermost binding
  Function function;
  std::uint32_t sort = kNone;  // for `Symbols::sort_symbol`
  std::int16_t op = -1;        // a position in `operators()`
  Reserved reserved = Reserved::None;
};

/// Names that start with `@` are the solver's. After the signs comes an operator or sort that a declaration may hide,
/// or the index of an abstract value.
inline std::string_view without_at_signs(std::string_view name) {
  return name.substr(std::min(name.find_first_not_of('@'), name.size()));
}

class Symbols final : public NameScope {
 public:
  struct Mark {
    std::size_t names;
    std::size_t sorts;
    std::size_t declarations;
  };

  Symbols();

  Name intern(std::string_view text);
  [[nodiscard]] bool declares_function(std::string_view name) const override;
  [[nodiscard]] bool declares_sort(std::string_view name) const override;
  /// Valid until the next name is made.
  [[nodiscard]] std::string_view text(Name name) const { return {&bytes_[records_[name].offset], records_[name].size}; }
  [[nodiscard]] const Meanings& operator[](Name name) const { return records_[name].meanings; }
  [[nodiscard]] const SortSymbol& sort_symbol(Name name) const { return sorts_[(*this)[name].sort]; }
  /// What a theory means by the name, even if a declaration hides that; null if none does.
  [[nodiscard]] const SortSymbol* theory_sort(std::string_view name) const;

  // Declarations. A name that is taken is a `SyntaxError` at `offset`.

  void declare(Name name, const Function& function, std::size_t offset);
  /// The same declaration again has no effect, and a function with other sorts joins those of its name.
  void declare_or_overload(TermTable& terms, Name name, const Function& function, std::size_t offset);
  /// All that have the name, oldest first.
  [[nodiscard]] std::vector<Function> functions(Name name) const;
  /// Constructors of different datatypes may share a name, and so may selectors. Its `function` is then the newest.
  void declare_member(TermTable& terms, Name name, const Function& member, std::size_t offset);
  /// Of the name of a constructor or selector: all that have it, oldest first.
  [[nodiscard]] const std::vector<Symbol>& members(Name name) const { return members_.at(name); }
  void declare_sort(Name name, SortSymbol symbol, std::size_t offset);
  /// The one sort of `declare-sort` in scope, if there is exactly one and it has no arguments.
  [[nodiscard]] std::optional<Sort> only_declared_sort() const;
  [[nodiscard]] bool has_declarations() const { return !declarations_.empty() || !globals_.empty(); }
  /// The names in scope that have this role, oldest first.
  [[nodiscard]] std::vector<Name> with_role(Role role) const;
  /// What a model must interpret, oldest first.
  [[nodiscard]] std::vector<Symbol> declared_functions() const;

  // Bindings of terms and of sorts.

  [[nodiscard]] std::size_t bindings() const { return bindings_.size(); }
  /// The bindings from position `group` on are made together, so their names must differ.
  void bind(Name name, Term value, std::size_t group, std::size_t offset);
  void bind_sort(Name name, Sort value, std::size_t group, std::size_t offset);
  void unbind(std::size_t count);

  /// The names of `declare-sort-parameter`. Each is a parameter wherever it is no other sort, also after a `pop`.
  std::set<std::string, std::less<>> lasting_parameters;
  /// While it is set, the sorts of `declare-sort-parameter` may not be used.
  bool in_sort_definition = false;
  /// While a `declare-datatypes` in the old syntax is read: its first datatype, and the parameters that the bare name
  /// of that or a later one is applied to.
  std::uint32_t first_bare_datatype = kNone;
  std::vector<Sort> bare_parameters;
  /// If it is not set, a name without a standard meaning is an error.
  bool reads_dialects = true;
  /// The sort of a numeral in the script's logic. It matters only where a numeral settles a sort parameter.
  Sort numerals = Sort::Int;

  // Scopes.

  [[nodiscard]] Mark mark() const { return {records_.size(), sorts_.size(), declarations_.size()}; }
  /// No binding may be open.
  void undo(const Mark& mark);
  /// Lets the declarations since `mark` outlive every `undo`. Returns whether there are any.
  bool make_global(const Mark& mark);

 private:
  struct Record {
    std::uint64_t key;  // a name of at most 9 bytes is known by this, its size and its last byte
    std::uint32_t offset;
    std::uint32_t size;
    Meanings meanings;
  };
  struct Declaration {
    Name name;
    std::uint32_t hidden_sort;
    bool is_sort;
    bool is_member = false;
    bool is_overload = false;
  };
  struct Binding {
    Name name;
    Term hidden;
    std::uint32_t hidden_binding;
    std::uint32_t hidden_sort;
  };

  Meanings& at(Name name) { return records_[name].meanings; }
  [[nodiscard]] Name find(std::string_view text, std::uint64_t key) const;
  Name add(std::string_view text, std::uint64_t key);
  void forget_member(Name name);
  void forget_overload(Name name);
  void set_sort(Name name, SortSymbol symbol);

  std::vector<Record> records_;
  std::string bytes_;
  IdTable index_;
  std::vector<SortSymbol> sorts_;
  std::size_t theory_sort_count_ = 0;  // which come first
  std::vector<Declaration> declarations_;
  std::vector<Declaration> globals_;
  std::vector<Binding> bindings_;
  std::unordered_map<Name, std::vector<Symbol>> members_;
  std::unordered_map<Name, std::vector<Function>> overloads_;
  Mark floor_{};  // what global declarations need
};

}  // namespace probant::input
