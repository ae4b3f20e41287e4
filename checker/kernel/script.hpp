// Follows the commands of an SMT-LIB script, and knows what is declared and asserted at each point.
#pragma once

#include "checker/kernel/check.hpp"
#include "checker/kernel/parser.hpp"

namespace probant::check {

/// A command that concerns the certificate or the replies. Query, Push and End are stops.
enum class Event : std::uint8_t { None, Query, Push, Pop, End, Skip, Inquiry };

struct Assertion {
  Term term;
  Name label;  // or kNone
  u32 level;
  u32 earlier;  // the position of the one before it with the same node, or kNone
};

class Script {
 public:
  /// If there are replies, a command that asks for values is an Inquiry, after which the lexer stands on its name.
  Script(Source& input, Parser& parser, const Verdicts& verdicts)
      : input_(input), parser_(parser), verdicts_(verdicts) {
    input.decode_rest();
  }

  /// Runs commands up to and including the next event.
  Event advance();
  /// Completes a Push, once its segment has been read.
  void open_level();
  void keep_terms() { floor_ = mark(); }  // until a `reset`

  /// The innermost level. The levels of one `push` count as one, since all but the last of them are empty.
  [[nodiscard]] u32 level() const { return static_cast<u32>(levels_.size() - 1); }
  /// After a Pop: the outermost level that lost its content. It may still be open.
  [[nodiscard]] u32 emptied_level() const { return emptied_; }
  /// After a Skip, which is a command of a dialogue with an error: the line and column of its start, and the error.
  [[nodiscard]] const std::string& skipped() const { return skipped_; }
  /// The active assertions in order. Of those with one term, only the first with a name and the first without.
  [[nodiscard]] const std::vector<Assertion>& assertions() const { return assertions_; }
  [[nodiscard]] const Assertion* find_assertion(Term term, bool named) const;
  [[nodiscard]] TermSpan assumptions() const { return assumptions_; }
  /// The active assertions, with or without the named ones, and `others`.
  [[nodiscard]] std::vector<Term> assertions_and(TermSpan others, bool with_named = true) const;
  [[nodiscard]] std::string place() const { return input_.describe(lexer_.place); }

  // For the commands of theories.
  /// The head of a definition.
  struct Signature {
    Name name;
    Term function = kNone;
    bool par = false;
    std::vector<Name> names{};
    std::vector<Term> variables{};
  };
  Lexer& lexer() { return lexer_; }
  Name next_name();
  Sort next_sort();
  void close() { lexer_.expect(Token::Close, ")"); }
  void skip_rest() { require(lexer_.skip_to_depth(0), "the input ends inside a command"); }
  Signature signature(bool constant);
  Term body(const Signature& head);
  /// Asserts what defines a function, for as long as that is declared.
  void assert_definition(Term equation);

 private:
  /// The sizes of the tables at some point.
  struct Mark {
    u32 terms, names;
    std::size_t declarations, assertions;
  };
  struct Level {
    Mark start;
    u64 count;
  };

  Event command();
  Event query(bool assuming);
  Event pop(u64 count);
  Event reset(bool everything);
  void assert_term();
  void add_assertion(Term term, Name label);
  Term formula() { return builder_.generalize(builder_.convert(parser_.term(lexer_, true), kBool)); }
  bool open_list();
  void declare_function(bool constant);
  void define_function(bool constant);
  void declare(Name name, Term function);
  void restore_global_equations();
  void declare_sort();
  void define_sort();
  void set_logic();
  void set_option();
  Event inquiry(std::string_view word);
  u64 optional_count(u64 otherwise);
  [[nodiscard]] Mark mark() const {
    return {terms_.size(), symbols_.size(), symbols_.declared.size(), assertions_.size()};
  }
  void undo(const Mark& to);

  Source& input_;
  Lexer lexer_{input_};
  Parser& parser_;
  Builder& builder_ = parser_.builder_;
  Terms& terms_ = builder_.terms;
  Symbols& symbols_ = builder_.symbols;
  const Verdicts& verdicts_;
  std::string skipped_;
  bool global_ = false;                 // :global-declarations
  std::vector<Term> global_equations_;  // of recursive definitions
  Mark floor_{terms_.size(), symbols_.size(), 0,
              0};  // the least size of the tables, for global declarations and models
  std::vector<Level> levels_{{floor_, 0}};
  u64 open_count_ = 0;  // levels as the script counts them
  u64 pushed_ = 0;
  u32 emptied_ = 0;
  std::vector<Assertion> assertions_;
  std::vector<u32> latest_;  // by node: the position of its last assertion, with either sign, or kNone
  std::vector<Term> assumptions_;
};

}  // namespace probant::check
