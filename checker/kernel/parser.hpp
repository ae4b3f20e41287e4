// Reads SMT-LIB sorts and terms. Open applications are frames on a stack, so depth costs no recursion.
//
// Every function starts with the lexer on the first token of what it reads, and leaves it on the last.
#pragma once

#include <set>

#include "checker/kernel/builder.hpp"

namespace probant::check {

/// A term whose closing parenthesis has not been read. A Form is read by a theory.
struct Frame {
  enum class Type : std::uint8_t { Application, LetBinding, LetBody, Annotation, Form };
  Type type;
  bool top;                // whether it is at the top of the whole term
  bool keeps_top = false;  // whether its first subterm then is too
  u32 base;                // where its part of the parser's values starts, or for a binder its part of the locals
  Source::Position place;
  Head head{};
  const Word* word = nullptr;  // of a Form
};

class Parser {
 public:
  explicit Parser(Builder& builder) : builder_(builder) {}

  /// Only the sort of a constant may start with `par`, and only a certificate writes a parameter as `(_ par A)`.
  enum class Place : std::uint8_t { Script, Constant, Certificate };
  Sort sort(Lexer& lexer, Place place = Place::Script);
  /// If the current token is `par`, reads and binds its parameters, and moves to the token after them.
  bool par(Lexer& lexer);
  /// Sort parameters are told apart by their names.
  Sort sort_parameter(std::string_view name) { return terms_.make(Op::Parameter, kNone, symbols_.intern(name)); }

  /// Only a term that stands as a formula may start with `par`.
  Term term(Lexer& lexer, bool is_formula);
  [[nodiscard]] bool reads_formula() const { return is_formula_; }
  /// The label at the top of the term just read, or kNone.
  [[nodiscard]] Name label() const { return label_; }

  Term literal(const Lexer& lexer);
  /// What the name means in the script.
  Head named(std::string_view name);
  /// A theory's operator, hidden or not, or a function with the sort that `as` gives it.
  Head theory_operator(Lexer& lexer);
  /// Reads the numerals up to the closing parenthesis, and returns the List of `indices` and them.
  Term read_indices(Lexer& lexer, std::vector<Term> indices = {});
  Term apply(const Head& head, std::span<Term> args);

  void extension(std::string_view what) const { require(!is_strict, "not standard SMT-LIB: ", what); }

  /// Gives a local name to a term or sort. Names bound from position `group` on must differ.
  void bind(Name name, Term value, std::size_t group = 0);
  [[nodiscard]] u32 bindings() const { return static_cast<u32>(locals_.size()); }
  /// Reads a list of names with their sorts, and binds them to new Variables, which it returns.
  std::vector<Term> bind_variables(Lexer& lexer, std::size_t group);
  /// Takes back the local names from this position on, and returns their terms.
  std::vector<Term> unbind_variables(std::size_t first);
  /// Keeps only the first `count` local names.
  void unbind(std::size_t count = 0);

  std::vector<Frame> frames;
  /// What the frames have gathered: finished arguments; for a let, names and their terms in turn.
  std::vector<Term> values;
  /// The names of `declare-sort-parameter`. Each is a parameter wherever it is no other sort, also after a `pop`.
  std::set<std::string, std::less<>> lasting_parameters;
  /// While it is set, those may not be used.
  bool in_sort_definition = false;
  bool in_reply = false;
  /// Set while a command is read under `--strict`.
  bool is_strict = false;
  /// The sort of a numeral in the script's logic. It matters only where a numeral settles a sort parameter.
  Sort numerals = kInt;

 private:
  struct Local {
    Name name;
    Term value;
    u32 hidden;  // the binding of the same name that it hides
  };

  [[nodiscard]] u32 innermost(u32 local, bool of_sort) const;
  SortHead sort_head(std::string_view name);
  Sort named_sort(const SortHead& head, TermSpan args);
  Sort indexed_sort(Lexer& lexer, Place place);
  Head indexed(Lexer& lexer);
  Head qualified(Lexer& lexer);
  Term start(Lexer& lexer);
  Term open(Lexer& lexer);
  Term resume(Lexer& lexer, Term finished);
  Term next_binding(Lexer& lexer);
  Term next_attribute(Lexer& lexer, Term finished);
  void define_label(const Lexer& lexer, Term term, bool top);

  friend class Script;

  Builder& builder_;
  Terms& terms_ = builder_.terms;
  Symbols& symbols_ = builder_.symbols;
  std::vector<Local> locals_;
  Name label_ = kNone;
  bool is_formula_ = false;
};

inline std::string_view without_at_signs(std::string_view name) {
  return name.substr(std::min(name.find_first_not_of('@'), name.size()));
}

}  // namespace probant::check
