// How the kernel calls a theory. It asks only for what table.hpp gives to that theory, and a hook that the theory does
// not override refuses, or has no effect.
#pragma once

#include "checker/kernel/lexer.hpp"
#include "checker/kernel/symbols.hpp"

namespace probant::check {

class Derivation;
class Model;
class Parser;
class Replay;
class Script;
struct Frame;
enum class Event : std::uint8_t;

/// What the name of a sort means: one of these, or nothing.
struct SortHead {
  Sort sort = kNone;
  Term symbol = kNone;
  const Word* word = nullptr;
};

class Theory {
 public:
  explicit Theory(Context& context);
  virtual ~Theory() = default;

  // Reading. The lexer stands on the word of the table, and is left on the last token that is read.
  virtual void command(std::string_view /*word*/) { unhandled(); }
  virtual Sort named_sort(const SortHead&, TermSpan /*args*/) { unhandled(); }
  virtual Sort indexed_sort(Lexer&) { unhandled(); }
  virtual Term literal(const Lexer&) { unhandled(); }
  virtual Head indexed_head(Lexer&) { unhandled(); }
  /// Every theory is asked about a name that has no other meaning.
  virtual std::optional<Head> named_head(std::string_view /*name*/) { return std::nullopt; }
  /// Checks the sorts and builds the term. An operator's signature is checked already.
  virtual Term apply(const Head&, std::span<Term> /*args*/) { unhandled(); }
  /// Moves to the first subterm of a form.
  virtual void open_form(Lexer&, Frame&) { unhandled(); }
  /// Takes a subterm. Returns the whole term, or moves to the next subterm and returns kNone.
  virtual Term resume_form(Lexer&, const Frame&, Term /*finished*/) { unhandled(); }
  /// The quantifier over Variables with consecutive numbers, which are the greatest in the body. There may be none.
  virtual Term forall(TermSpan /*variables*/, Term /*body*/) { unhandled(); }

  // The dialects get whatever has no standard meaning.
  virtual Event other_command(std::string_view /*word*/) { unhandled(); }
  virtual Head other_head(std::string_view /*name*/) { unhandled(); }
  virtual void redeclare(u32 /*name*/, Term /*symbol*/) { unhandled(); }
  virtual void require_standard(const Head&, TermSpan /*args*/) { unhandled(); }

  // Sort parameters.
  /// Reads and binds those after `par`, and moves to the token after them.
  virtual void bind_sort_parameters(Lexer&) { unhandled(); }
  /// The value of each sort parameter of the head's function, by its number.
  virtual std::vector<Sort> infer_sorts(const Head&, TermSpan /*args*/) { unhandled(); }
  virtual Term specialize(Term, TermSpan /*sorts*/) { unhandled(); }

  // Steps. All but those of clauses read their own fields.
  virtual Term term_step(Tag, Derivation&) { unhandled(); }
  /// Checks the parameters of a rule or axiom, and offers its clauses.
  virtual void derive(Tag, TermSpan /*parameters*/) { unhandled(); }
  /// Returns whether the step has concluded the query.
  virtual bool query_step(Tag, Replay&) { unhandled(); }
  virtual void model_step(Tag, Replay&) { unhandled(); }
  /// Every theory is told of each stop, model and `pop`. It must forget the last query, and the terms that are gone.
  virtual void forget() {}

  // Values. `args` are the values of the arguments of `term`.
  /// The value in every model, if the theory tells it without one. Else kNone.
  virtual Term fixed_value(Term, TermSpan /*args*/) { return kNone; }
  /// The value in this model, or kNone where the standard leaves it open.
  virtual Term evaluate(Model&, Term term, TermSpan args) { return fixed_value(term, args); }
  /// The formula that an application on any terms is left open. kNone if it never is, and `true` if no short formula
  /// tells where it is.
  virtual Term open_condition(Term /*application*/) { return kNone; }
  /// Where the value is left open: `wish` if the standard allows that, else the value that it has by default.
  virtual Term open_value(Term /*application*/, Term wish) { return wish; }

  // Sorts in a model.
  virtual u64 size(Model&, Sort) { unhandled(); }
  virtual Term default_value(Model&, Sort sort) { return terms_.number(sort, 0); }
  /// For a quantifier. The index is below the size.
  virtual Term nth_value(Sort sort, u32 index) { return terms_.number(sort, index); }

 protected:
  [[noreturn]] static void unhandled() { refuse("a theory has no case for this"); }

  Context& context_;
  Terms& terms_;
  Builder& build_;
  Symbols& symbols_;
  Parser& parser_;
  Script& script_;
};

/// The theories of one script.
class Theories {
 public:
  explicit Theories(Context& context);

  /// Refuses by name if the folder is left out. Core is the kernel itself, and has no object.
  Theory& operator[](TheoryId id) const {
    Theory* const theory = by_id_[static_cast<int>(id)];
    if (theory == nullptr) refuse_absent(std::ranges::find(kTheories, id, &TheoryRow::id)->name);
    return *theory;
  }
  void forget() const { std::ranges::for_each(built, &Theory::forget); }

  std::vector<std::unique_ptr<Theory>> built;

 private:
  std::array<Theory*, std::size(kTheories)> by_id_{};
  std::array<Operator, std::size(kTheories)> absent_operators_{};  // what the names of a folder mean if it is left out
};

/// Its row of the table, or null.
template <Slot slot>
const Word* find_word(std::string_view text) {
#pragma GCC unroll 100  // into a few comparisons with constants
  for (const Word& word : kWords) {
    if (word.slot == slot && word.text == text) return &word;
  }
  return nullptr;
}

}  // namespace probant::check
