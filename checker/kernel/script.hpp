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
  Event advance() {
    Event event = Event::None;
    while (event == Event::None) {
      const Mark before = mark();
      const std::size_t equations = global_equations_.size();
      assumptions_.clear();
      parser_.is_strict = verdicts_.options.strict;
      const Source::Position start = lexer_.advanced().place;
      try {
        event = command();
      } catch (const Absence& absence) {
        throw Refusal(place() + ": " + absence.what());
      } catch (const Refusal& error) {
        if (!verdicts_.options.dialogue) throw Refusal(place() + ": " + error.what());
        parser_.unbind();
        undo(before);
        global_equations_.resize(equations);
        lexer_.skip_to_depth(0);
        skipped_ = std::to_string(start.line) + ':' + std::to_string(start.column) + ": " + error.what();
        event = Event::Skip;
      }
      parser_.is_strict = false;
      if (global_ && symbols_.declared.size() > before.declarations) {
        symbols_.globals.insert(symbols_.globals.end(), symbols_.declared.begin() + before.declarations,
                                symbols_.declared.end());
        symbols_.declared.resize(before.declarations);
        keep_terms();
      }
    }
    return event;
  }

  /// Completes a Push, once its segment has been read.
  void open_level() {
    levels_.push_back({mark(), pushed_});
    open_count_ += pushed_;
  }

  void keep_terms() { floor_ = mark(); }  // until a `reset`

  /// The innermost level. The levels of one `push` count as one, since all but the last of them are empty.
  [[nodiscard]] u32 level() const { return static_cast<u32>(levels_.size() - 1); }
  /// After a Pop: the outermost level that lost its content. It may still be open.
  [[nodiscard]] u32 emptied_level() const { return emptied_; }
  /// After a Skip, which is a command of a dialogue with an error: the line and column of its start, and the error.
  [[nodiscard]] const std::string& skipped() const { return skipped_; }
  /// The active assertions in order. Of those with one term, only the first with a name and the first without.
  [[nodiscard]] const std::vector<Assertion>& assertions() const { return assertions_; }

  [[nodiscard]] const Assertion* find_assertion(Term term, bool named) const {
    const u32 latest = term / 2 < latest_.size() ? latest_[term / 2] : kNone;
    for (u32 at = latest; at != kNone; at = assertions_[at].earlier) {
      if (assertions_[at].term == term && (assertions_[at].label != kNone) == named) return &assertions_[at];
    }
    return nullptr;
  }

  [[nodiscard]] TermSpan assumptions() const { return assumptions_; }

  /// The active assertions, with or without the named ones, and `others`.
  [[nodiscard]] std::vector<Term> assertions_and(TermSpan others, bool with_named = true) const {
    std::vector<Term> formulas;
    for (const Assertion& assertion : assertions_) {
      if (with_named || assertion.label == kNone) formulas.push_back(assertion.term);
    }
    formulas.insert(formulas.end(), others.begin(), others.end());
    return formulas;
  }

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

  Name next_name() { return symbols_.intern(lexer_.next_symbol()); }

  Sort next_sort() { return parser_.sort(lexer_.advanced()); }

  void close() { lexer_.expect(Token::Close, ")"); }
  void skip_rest() { require(lexer_.skip_to_depth(0), "the input ends inside a command"); }

  /// Reads a name, the parameters and the sort of the result.
  Signature signature(bool constant) {
    Signature result{.name = next_name()};
    result.par = !constant && open_list();
    std::vector<Sort> domain;
    for (; !constant && lexer_.token() != Token::Close; lexer_.next()) {
      require(lexer_.token() == Token::Open, "expected a parameter");
      result.names.push_back(next_name());
      domain.push_back(next_sort());
      result.variables.push_back(terms_.make(Op::Variable, domain.back(), static_cast<u32>(domain.size() - 1)));
      close();
    }
    result.function = terms_.declare(Op::Function, next_sort(), 0, domain, kNone);
    return result;
  }

  Term body(const Signature& head) {
    const std::size_t group = parser_.bindings();
    for (std::size_t i = 0; i < head.names.size(); ++i) parser_.bind(head.names[i], head.variables[i], group);
    const Term result = builder_.convert(parser_.term(lexer_.advanced(), false), terms_.sort(head.function));
    // This refuses a sort parameter that the function's own sorts lack.
    if (terms_[result].generic) {
      Theory& polymorphism = builder_.theories[TheoryId::Polymorphism];
      const Head call{.function = head.function, .sort = terms_.sort(head.function)};
      polymorphism.specialize(result, polymorphism.infer_sorts(call, head.variables));
    }
    if (head.par) close();
    parser_.unbind();
    return result;
  }

  /// Asserts what defines a function, for as long as that is declared.
  void assert_definition(Term equation) {
    add_assertion(equation, kNone);
    if (global_) global_equations_.push_back(equation);
  }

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

  /// Each command reads its closing parenthesis before it does what `undo` could not take back.
  Event command() {
    parser_.in_sort_definition = false;
    if (lexer_.token() == Token::End) return Event::End;
    require(lexer_.token() == Token::Open, "expected a command");
    const std::string name(lexer_.next_symbol());
    const std::string_view word = name;
    if (word == "check-sat" || word == "check-sat-assuming") return query(word != "check-sat");
    if (word == "pop") return pop(optional_count(1));
    if (word == "reset" || word == "reset-assertions") return reset(word == "reset");
    if (word == "assert") {
      assert_term();
    } else if (word == "declare-fun" || word == "declare-const") {
      declare_function(word == "declare-const");
    } else if (word == "define-fun" || word == "define-const") {
      define_function(word == "define-const");
    } else if (word == "declare-sort") {
      declare_sort();
    } else if (word == "define-sort") {
      define_sort();
    } else if (word == "push") {
      pushed_ = optional_count(1);
      require(pushed_ <= UINT64_MAX - open_count_, "too many levels");
      return pushed_ > 0 ? Event::Push : Event::None;
    } else if (word == "exit") {
      close();
      return Event::End;
    } else if (word == "set-option") {
      set_option();
    } else if (word == "set-logic") {
      set_logic();
    } else if (const Word* row = find_word<Slot::Command>(word)) {
      builder_.theories[row->theory].command(word);
    } else {
      return inquiry(word);
    }
    return Event::None;
  }

  Event query(bool assuming) {
    if (assuming) lexer_.expect(Token::Open, "a list of assumptions");
    while (lexer_.next() != Token::Close) {
      if (!assuming) parser_.extension("check-sat with assumptions");
      assumptions_.push_back(formula());
    }
    if (assuming) close();
    return Event::Query;
  }

  Event pop(u64 count) {
    require(count <= open_count_, "more levels are popped than were pushed");
    if (count == 0) return Event::None;
    open_count_ -= count;
    while (count > 0) {
      emptied_ = level();
      undo(levels_.back().start);
      const u64 taken = std::min(count, levels_.back().count);
      count -= taken;
      levels_.back().count -= taken;
      if (levels_.back().count == 0) levels_.pop_back();
    }
    restore_global_equations();
    return Event::Pop;
  }

  Event reset(bool everything) {
    close();
    levels_.resize(1);
    if (everything) {
      symbols_.declared.insert(symbols_.declared.begin(), symbols_.globals.begin(), symbols_.globals.end());
      symbols_.globals.clear();
      global_equations_.clear();
      parser_.lasting_parameters.clear();
      global_ = false;
      parser_.numerals = kInt;
      floor_ = levels_[0].start;
    }
    undo(levels_[0].start);
    open_count_ = 0;
    emptied_ = 0;
    restore_global_equations();
    return Event::Pop;
  }

  void assert_term() {
    lexer_.next();
    const Term term = formula();
    close();
    add_assertion(term, parser_.label());
  }

  void add_assertion(Term term, Name label) {
    if (find_assertion(term, label != kNone) != nullptr) return;
    if (term / 2 >= latest_.size()) latest_.resize(term / 2 + 256, kNone);
    assertions_.push_back({term, label, level(), latest_[term / 2]});
    latest_[term / 2] = static_cast<u32>(assertions_.size() - 1);
  }

  Term formula() { return builder_.generalize(builder_.convert(parser_.term(lexer_, true), kBool)); }

  /// Moves to the first item of a list. Returns whether the list is in a `par`, whose parameters are then bound.
  bool open_list() {
    lexer_.expect(Token::Open, "a list");
    if (!parser_.par(lexer_.advanced())) return false;
    require(lexer_.token() == Token::Open, "expected a list");
    lexer_.next();
    return true;
  }

  void declare_function(bool constant) {
    const Name name = next_name();
    std::vector<Sort> domain;
    const bool par = !constant && open_list();
    while (!constant && lexer_.token() != Token::Close) {
      domain.push_back(parser_.sort(lexer_));
      lexer_.next();
    }
    const Sort range = parser_.sort(lexer_.advanced(), constant ? Parser::Place::Constant : Parser::Place::Script);
    declare(name, terms_.declare(Op::Function, range, 0, domain, kNone));
    if (par) close();
    parser_.unbind();
    close();
  }

  void define_function(bool constant) {
    const Signature head = signature(constant);
    terms_.set_meaning(head.function, body(head));
    declare(head.name, head.function);
    close();
  }

  void declare(Name name, Term function) {
    if (symbols_[name].function != kNone) return builder_.dialects().redeclare(name, function);
    symbols_.declare_function(name, function);
  }

  /// A global function must not outlive the equation that defines it.
  void restore_global_equations() {
    for (const Term equation : global_equations_) add_assertion(equation, kNone);
  }

  void declare_sort() {
    const Name name = next_name();
    const u64 arity = optional_count(0);
    require(arity < kNone, "the arity is too large");
    const Term symbol = terms_.declare(Op::SortName, kNone, static_cast<u32>(arity), {}, kNone);
    if (symbols_[name].sort_symbol != kNone) return builder_.dialects().redeclare(name, symbol);
    symbols_.declare_sort(name, symbol);
  }

  void define_sort() {
    parser_.in_sort_definition = true;
    const Name name = next_name();
    lexer_.expect(Token::Open, "a list of parameters");
    u32 arity = 0;
    for (; lexer_.next() != Token::Close; ++arity) {
      parser_.bind(symbols_.intern(lexer_.symbol()), terms_.make(Op::Parameter, kNone, arity));
    }
    symbols_.declare_sort(name, terms_.declare(Op::SortName, kNone, arity, {}, next_sort()));
    parser_.unbind();
    close();
  }

  void set_logic() {
    const std::string name(lexer_.next_symbol());
    close();
    const Sort numerals = name.ends_with("LRA") || name.ends_with("NRA") || name.ends_with("RDL") ? kReal : kInt;
    // Else one text could mean two terms.
    require(numerals == parser_.numerals || (symbols_.declared.empty() && symbols_.globals.empty()),
            "set-logic changes the sort of numerals after a declaration");
    parser_.numerals = numerals;
  }

  void set_option() {
    if (!lexer_.advanced().is(":global-declarations")) return skip_rest();
    const bool on = lexer_.next_symbol() == "true";
    require(on || lexer_.symbol() == "false", "expected true or false");
    close();
    // Else a global definition could outlive a name that it uses.
    require(!on || symbols_.declared.empty(),
            ":global-declarations is turned on after a declaration that is not global");
    global_ = on;
  }

  /// A command that changes nothing.
  Event inquiry(std::string_view word) {
    if (word != "set-info" && word != "echo" && !word.starts_with("get-"))
      return builder_.dialects().other_command(word);
    const bool asks_for_values = word == "get-value" || word == "get-assignment" || word == "get-model";
    if (verdicts_.replies != nullptr && asks_for_values) return Event::Inquiry;
    skip_rest();
    return Event::None;
  }

  /// A numeral, if there is one, and the end of the command.
  u64 optional_count(u64 otherwise) {
    if (lexer_.next() == Token::Close) {
      parser_.extension("a command without its numeral");
      return otherwise;
    }
    const u64 count = lexer_.natural();
    close();
    return count;
  }

  [[nodiscard]] Mark mark() const {
    return {terms_.size(), symbols_.size(), symbols_.declared.size(), assertions_.size()};
  }

  void undo(const Mark& to) {
    for (; assertions_.size() > to.assertions; assertions_.pop_back()) {
      latest_[assertions_.back().term / 2] = assertions_.back().earlier;
    }
    symbols_.undeclare(to.declarations);
    symbols_.truncate(std::max(to.names, floor_.names));
    terms_.truncate(std::max(to.terms, floor_.terms));
  }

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
