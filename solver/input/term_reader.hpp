// Reads SMT-LIB terms into core terms (proofs/FORMAT.md, section 1), checking sorts as it goes.
//
// No syntax tree is built and nothing recurses. Each open parenthesis is a frame on a stack, and finished subterms wait
// on a second stack. `start` reads as far as a term's first subterm; `resume` hands a finished one to the top frame. A
// new construct is a kind of frame, with a case in each.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "solver/input/lexer.hpp"
#include "solver/input/symbols.hpp"
#include "solver/terms/binders.hpp"
#include "solver/terms/term_map.hpp"
#include "solver/terms/term_table.hpp"

namespace probant::input {

/// An axiom that the caller must assert: of a recursive function, a `lambda` or a partial order.
struct Definition {
  Term axiom;
  Symbol function;
};

/// A name by which Boogie learns that a formula is part of the reason why a query has a model.
struct PathLabel {
  Term formula;  // negated for `:lblneg`
  std::string name;
};

class TermReader {
 public:
  TermReader(Lexer& lexer, Symbols& symbols, TermTable& terms);

  /// Starts at the term's first token and ends at its last. After an error, bindings may be left open.
  /// Only a term that stands as a formula may start with `par`.
  /// With the `domains` of a model, it may have abstract values.
  Term read(bool is_formula = false, const std::map<Sort, std::uint32_t>* domains = nullptr);
  /// The `:named` label at the top of the term just read, or `kNone`.
  [[nodiscard]] Name label() const { return label_; }
  /// Reads an identifier from its first token, and applies it.
  Term read_application(Terms args);

  /// Of all that was read since the caller last cleared them.
  std::vector<Definition>& definitions() { return definitions_; }

  /// Of all that was read. The caller drops those of a scope that ends.
  std::vector<PathLabel>& path_labels() { return path_labels_; }

  /// Follow the term table's scopes.
  void push() { expansions_.push(); }
  void pop() { expansions_.pop(); }

 private:
  /// What an identifier does with its name.
  enum class Use : std::uint8_t {
    Plain,
    Global,  // a function, also where a variable has its name
    Tester,
    Update,
    HiddenOperator,
    DialectOperator,
    PartialOrder,
    AbstractValue,
    NegativeNumber,
    Character,  // its one index is its value
  };
  /// An identifier. Its indices lie on the value stack, under the arguments.
  struct Head {
    Name name = kNone;
    std::uint32_t indices = 0;
    std::optional<Sort> sort;
    Use use = Use::Plain;
  };
  enum class Kind : std::uint8_t { Application, LetBinding, LetBody, Annotation, Match, Forall, Exists, Lambda, Par };
  /// What an annotation is reading.
  enum class Awaited : std::uint8_t { ListedTerm, WholePattern, Excluded };
  struct Frame {
    Kind kind;
    bool top;            // only annotations are around it
    std::uint32_t base;  // the height of the value stack; for a body, the number of bindings outside it
    std::size_t offset;
    Head head;
    std::size_t bindings = 0;  // outside a `match` or a binder
    std::size_t patterns = 0;  // outside a quantifier
    Awaited awaited = Awaited::ListedTerm;
  };
  /// What has been said of an open quantifier, but for its patterns.
  struct Attributes {
    std::vector<Term> excluded{};
    Annotation annotation{};
  };
  struct PendingName {
    Name name;
    std::size_t offset;
  };

  Term start();
  Term start_list();
  Term resume(Term finished);
  Term next_binding();
  Term next_case();
  Term next_attribute(Term finished);
  void name_term(Term term, bool top);
  bool is_plain_application();
  bool is_call();
  void note_attribute(std::string_view keyword, Term term);
  // binder_reader.cpp
  Term start_binder(Frame frame, Kind kind);
  void close_binder(const Frame& frame);
  Term finish_quantifier(const Frame& frame, Term body);
  Term apply_polymorphic(const Head& head, std::span<Term> args);

  // dialect_reader.cpp
  Head read_dialect_indexed(Name name);
  [[nodiscard]] Function choose_overload(const Head& head, Terms args) const;
  Symbol declare_own(Name name, Span<Sort> domain, Sort range);
  void define_by(Symbol function, Terms variables, Term formula, Terms pattern);
  Term finish_lambda(const Frame& frame, Term body);
  Symbol partial_order(Term index, Sort sort);
  Term apply_partial_order(Terms indices, std::span<Term> args);

  // solver_names.cpp
  Head read_undeclared_name(std::string_view kind);
  Term apply_solver_name(const Head& head, std::span<Term> args);
  Term abstract_value(const Head& head);
  [[nodiscard]] std::optional<Sort> awaited_sort() const;

  Term read_number(const Lexer& lexer);
  Term read_leaf();
  Head read_name(std::string_view kind);
  Head read_head();
  Head read_old_tester();
  Head read_qualified();
  Head read_indexed();
  Head read_tester();
  Head read_indices(Head head);
  Term finish(const Head& head, std::size_t base, std::size_t offset);
  Term apply_head(const Head& head, std::span<Term> values);
  Term apply_function(const Head& head, const Function& named, std::span<Term> args);
  Term expand(const Function& function, Terms args);

  Lexer& lexer_;
  Symbols& symbols_;
  TermTable& terms_;
  std::vector<Frame> frames_;
  std::vector<Term> values_;
  std::vector<PendingName> let_names_;  // one for each value that a `let` has yet to bind
  Name label_ = kNone;
  bool is_formula_ = false;
  const std::map<Sort, std::uint32_t>* domains_ = nullptr;
  TermMap<Term> expansions_;    // of the calls of defined functions
  std::vector<Term> patterns_;  // for the open quantifiers
  std::vector<Attributes> attributes_;
  Substitution substitution_;
  std::vector<Definition> definitions_;
  std::vector<PathLabel> path_labels_;
  std::uint32_t lambdas_ = 0;  // no more are in scope
};

}  // namespace probant::input
