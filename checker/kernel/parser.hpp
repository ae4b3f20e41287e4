// Reads SMT-LIB sorts and terms. Open applications are frames on a stack, so depth costs no recursion.
//
// Every function starts with the lexer on the first token of what it reads, and leaves it on the last.
#pragma once

#include "checker/kernel/builder.hpp"

namespace probant::check {

inline std::string_view without_at_signs(std::string_view name) {
  return name.substr(std::min(name.find_first_not_of('@'), name.size()));
}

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

  Sort sort(Lexer& lexer, Place place = Place::Script) {
    std::vector<std::pair<SortHead, std::vector<Sort>>> open;
    for (;; lexer.next()) {
      Sort sort = kNone;
      if (lexer.token() == Token::Open) {
        lexer.next();
        if (place == Place::Constant && open.empty() && par(lexer)) {
          sort = this->sort(lexer);
        } else if (lexer.is("_")) {
          sort = indexed_sort(lexer, place);
        } else {
          open.emplace_back(sort_head(lexer.symbol()), std::vector<Sort>());
          continue;
        }
        lexer.expect(Token::Close, ")");
      } else if (lexer.token() == Token::Close && !open.empty()) {
        if (open.back().second.empty()) extension("a sort in parentheses");
        sort = named_sort(open.back().first, open.back().second);
        open.pop_back();
      } else {
        sort = named_sort(sort_head(lexer.symbol()), {});
      }
      if (open.empty()) return sort;
      open.back().second.push_back(sort);
    }
  }

  /// If the current token is `par`, reads and binds its parameters, and moves to the token after them.
  bool par(Lexer& lexer) {
    if (!lexer.is("par")) return false;
    builder_.theories[TheoryId::Polymorphism].bind_sort_parameters(lexer);
    return true;
  }

  /// Sort parameters are told apart by their names.
  Sort sort_parameter(std::string_view name) { return terms_.make(Op::Parameter, kNone, symbols_.intern(name)); }

  /// Only a term that stands as a formula may start with `par`.
  Term term(Lexer& lexer, bool is_formula) {
    is_formula_ = is_formula;
    frames.clear();
    values.clear();
    label_ = kNone;
    while (true) {
      for (Term finished = start(lexer); finished != kNone; finished = resume(lexer, finished)) {
        if (frames.empty()) return finished;
      }
    }
  }

  [[nodiscard]] bool reads_formula() const { return is_formula_; }
  /// The label at the top of the term just read, or kNone.
  [[nodiscard]] Name label() const { return label_; }

  Term literal(const Lexer& lexer) {
    // A value in a reply may be as long as a number can get.
    const bool is_number = lexer.token() == Token::Numeral || lexer.token() == Token::Decimal;
    require(!is_number || lexer.text().size() <= 4000000 || in_reply, "a number has more than 4000000 digits");
    return builder_.literal(lexer);
  }

  /// What the name means in the script.
  Head named(std::string_view name) {
    const Meanings meanings = symbols_.lookup(name);
    if (const u32 local = innermost(meanings.local, false); local != kNone) return {.function = locals_[local].value};
    if (meanings.function != kNone) return {.function = meanings.function, .numerals = numerals};
    if (meanings.op != nullptr && (in_reply || !name.starts_with('@'))) return {.op = meanings.op};
    for (const auto& theory : builder_.theories.built) {
      if (const std::optional<Head> head = theory->named_head(name)) return *head;
    }
    extension(name);
    const Operator* hidden = symbols_.lookup(without_at_signs(name)).op;
    return hidden != nullptr ? Head{.op = hidden} : builder_.dialects().other_head(name);
  }

  /// A theory's operator, hidden or not, or a function with the sort that `as` gives it.
  Head theory_operator(Lexer& lexer) {
    if (lexer.token() == Token::String) return {.function = literal(lexer)};
    if (lexer.token() == Token::Open) {
      if (!lexer.advanced().is("as")) return indexed(lexer);
      const Meanings meanings = symbols_.lookup(lexer.next_symbol());
      const Sort wanted = sort(lexer.advanced(), Place::Certificate);
      lexer.expect(Token::Close, ")");
      const bool is_const = meanings.op != nullptr && meanings.op->name == "const";
      if (is_const && terms_.is(wanted, Op::ArraySort)) return {.op = meanings.op, .sort = wanted};
      require(meanings.function != kNone, "unknown function");
      return {.function = meanings.function, .sort = wanted};
    }
    const Operator* op = symbols_.lookup(lexer.symbol()).op;
    require(op != nullptr, "unknown operator ", lexer.text());
    return {.op = op};
  }

  /// Reads the numerals up to the closing parenthesis, and returns the List of `indices` and them.
  Term read_indices(Lexer& lexer, std::vector<Term> indices = {}) {
    while (lexer.next() == Token::Numeral) indices.push_back(literal(lexer));
    require(lexer.token() == Token::Close && !indices.empty(), "expected an index");
    return terms_.make(Op::List, kNone, 0, indices);
  }

  Term apply(const Head& head, std::span<Term> args) {
    Term result = head.function;
    if (head.op != nullptr) {
      if (is_strict) builder_.dialects().require_standard(head, args);
      result = builder_.apply(head, args);
    } else if (terms_[head.function].op == Op::Function) {
      result = builder_.call(head, args);
    } else if (terms_.role(head.function) == Role::Symbol) {
      result = builder_.owner(head.function).apply(head, args);
    } else {
      require(args.empty(), "a bound name takes no arguments");
    }
    require(head.sort == kNone || head.sort == terms_.sort(result), "a term has not the sort that `as` gives it");
    return result;
  }

  void extension(std::string_view what) const { require(!is_strict, "not standard SMT-LIB: ", what); }

  /// Gives a local name to a term or sort. Names bound from position `group` on must differ.
  void bind(Name name, Term value, std::size_t group = 0) {
    u32& local = symbols_[name].local;
    require(local == kNone || local < group, "bound twice: ", symbols_.text(name));
    locals_.push_back({name, value, local});
    local = static_cast<u32>(locals_.size() - 1);
  }

  [[nodiscard]] u32 bindings() const { return static_cast<u32>(locals_.size()); }

  /// Reads a list of names with their sorts, and binds them to new Variables, which it returns.
  std::vector<Term> bind_variables(Lexer& lexer, std::size_t group) {
    std::vector<Term> variables;
    lexer.expect(Token::Open, "a list of variables");
    while (lexer.next_item("a variable with its sort")) {
      const Name name = symbols_.intern(lexer.next_symbol());
      variables.push_back(terms_.make(Op::Variable, sort(lexer.advanced()), bindings()));
      bind(name, variables.back(), group);
      lexer.expect(Token::Close, ")");
    }
    return variables;
  }

  /// Takes back the local names from this position on, and returns their terms.
  std::vector<Term> unbind_variables(std::size_t first) {
    std::vector<Term> variables;
    for (const Local& local : std::span(locals_).subspan(first)) variables.push_back(local.value);
    unbind(first);
    return variables;
  }

  /// Keeps only the first `count` local names.
  void unbind(std::size_t count = 0) {
    while (locals_.size() > count) {
      symbols_[locals_.back().name].local = locals_.back().hidden;
      locals_.pop_back();
    }
  }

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

  /// The innermost binding from `local` outwards that is of a sort, or that is not: the two do not hide each other.
  [[nodiscard]] u32 innermost(u32 local, bool of_sort) const {
    while (local != kNone && (terms_.sort(locals_[local].value) == kNone) != of_sort) local = locals_[local].hidden;
    return local;
  }

  SortHead sort_head(std::string_view name) {
    const Meanings meanings = symbols_.lookup(name);
    if (const u32 local = innermost(meanings.local, true); local != kNone) return {.sort = locals_[local].value};
    if (meanings.sort_symbol != kNone) return {.symbol = meanings.sort_symbol};
    if (meanings.theory_sort != kNone) return {.sort = meanings.theory_sort};
    if (const Word* word = find_word<Slot::NamedSort>(name)) return {.word = word};
    if (lasting_parameters.contains(name)) return {.symbol = sort_parameter(name)};
    const std::string_view hidden = without_at_signs(name);
    extension(name);
    const SortHead head{.sort = symbols_.lookup(hidden).theory_sort, .word = find_word<Slot::NamedSort>(hidden)};
    require(head.sort != kNone || head.word != nullptr, "unknown sort");
    return head;
  }

  Sort named_sort(const SortHead& head, TermSpan args) {
    if (head.word != nullptr) return builder_.theories[head.word->theory].named_sort(head, args);
    if (head.symbol == kNone) {
      require(args.empty(), "wrong number of arguments for a sort");
      return head.sort;
    }
    if (!terms_.is(head.symbol, Op::Parameter)) return builder_.instantiate(head.symbol, args);
    require(args.empty() && !in_sort_definition, "a sort parameter has arguments, or is used to define a sort");
    return head.symbol;
  }

  /// From the `_` to the last index.
  Sort indexed_sort(Lexer& lexer, Place place) {
    lexer.next();
    if (place == Place::Certificate && lexer.is("par")) {
      return builder_.theories[TheoryId::Polymorphism].indexed_sort(lexer);
    }
    const Word* word = find_word<Slot::IndexedSort>(lexer.symbol());
    require(word != nullptr, "unknown indexed sort");
    return builder_.theories[word->theory].indexed_sort(lexer);
  }

  /// The rest of `(_ symbol index ...)`, from the `_`.
  Head indexed(Lexer& lexer) {
    require(lexer.is("_"), "expected an identifier");
    const std::string_view name = lexer.next_symbol();
    std::string_view stem = name;
    while (!stem.empty() && is_digit(stem.back())) stem.remove_suffix(1);
    const Word* word = stem.size() < name.size() ? find_word<Slot::Numbered>(stem) : find_word<Slot::Indexed>(name);
    if (word != nullptr) return builder_.theories[word->theory].indexed_head(lexer);
    const Operator* op = symbols_.lookup(name).op;
    if (op == nullptr) return builder_.dialects().indexed_head(lexer);
    return {.op = op, .indices = read_indices(lexer)};
  }

  /// The rest of `(_ ...)` or `(as identifier sort)`, from the word after the parenthesis.
  Head qualified(Lexer& lexer) {
    if (!lexer.is("as")) return indexed(lexer);
    const bool plain = lexer.next() != Token::Open;
    if (!plain) lexer.next();
    Head result = plain ? named(lexer.symbol()) : indexed(lexer);
    result.sort = sort(lexer.advanced());
    lexer.expect(Token::Close, ")");
    return result;
  }

  /// Returns a term without subterms. Otherwise opens a frame, moves to the first subterm and returns kNone.
  Term start(Lexer& lexer) {
    if (lexer.token() == Token::Symbol) return apply(named(lexer.text()), {});
    if (lexer.token() != Token::Open) return literal(lexer);
    const bool top = frames.empty() || (frames.back().top && frames.back().keeps_top && values.empty());
    Frame frame{
        .type = Frame::Type::Application, .top = top, .base = static_cast<u32>(values.size()), .place = lexer.place};
    if (lexer.advanced().is("_") || lexer.is("as")) return apply(qualified(lexer), {});
    if (lexer.is("let")) {
      frame.type = Frame::Type::LetBinding;
      frames.push_back(frame);
      lexer.expect(Token::Open, "a list of bindings");
      return next_binding(lexer);
    }
    frame.word = lexer.is_delimited() ? nullptr : find_word<Slot::Form>(lexer.text());
    if (frame.word == nullptr && !lexer.is("!")) {
      const bool is_qualified = lexer.token() == Token::Open;
      if (is_qualified) lexer.next();
      frame.head = is_qualified ? qualified(lexer) : named(lexer.symbol());
      frame.word = is_qualified ? nullptr : frame.head.form;
    }
    if (frame.word != nullptr) {
      frame.type = Frame::Type::Form;
      builder_.theories[frame.word->theory].open_form(lexer, frame);
    } else if (lexer.is("!")) {
      frame.type = Frame::Type::Annotation;
      frame.keeps_top = true;
      lexer.next();
    } else if (lexer.next() == Token::Close) {
      extension("an application without arguments");
      return apply(frame.head, {});
    }
    frames.push_back(frame);
    return kNone;
  }

  /// Hands a subterm to the innermost frame. Returns the frame's term, or moves to its next subterm and returns kNone.
  Term resume(Lexer& lexer, Term finished) {
    const Frame& frame = frames.back();
    switch (frame.type) {
      case Frame::Type::Application:
        values.push_back(finished);
        if (lexer.next() != Token::Close) return kNone;
        lexer.place = frame.place;
        finished = apply(frame.head, std::span(values).subspan(frame.base));
        values.resize(frame.base);
        break;
      case Frame::Type::LetBinding:
        values.push_back(finished);
        lexer.expect(Token::Close, ")");
        return next_binding(lexer);
      case Frame::Type::LetBody:
        lexer.expect(Token::Close, ")");
        unbind(frame.base);
        break;
      case Frame::Type::Annotation: return next_attribute(lexer, finished);
      case Frame::Type::Form:
        finished = builder_.theories[frame.word->theory].resume_form(lexer, frame, finished);
        if (finished == kNone) return kNone;
    }
    frames.pop_back();
    return finished;
  }

  /// Moves to the term of a let's next binding, or else binds all names at once and moves to the body.
  Term next_binding(Lexer& lexer) {
    Frame& frame = frames.back();
    if (lexer.next() == Token::Open) {
      values.push_back(symbols_.intern(lexer.next_symbol()));
    } else {
      require(lexer.token() == Token::Close && values.size() > frame.base, "expected a binding");
      const u32 group = bindings();
      for (std::size_t i = frame.base; i < values.size(); i += 2) bind(values[i], values[i + 1], group);
      values.resize(frame.base);
      frame.type = Frame::Type::LetBody;
      frame.base = group;
    }
    lexer.next();
    return kNone;
  }

  /// Follows the annotated term or a term of a pattern, which is read only for its errors. Moves to the next term of a
  /// pattern and returns kNone, or returns the annotated term.
  Term next_attribute(Lexer& lexer, Term finished) {
    const Frame& frame = frames.back();
    if (values.size() == frame.base) {
      values.push_back(finished);
      lexer.expect(Token::Keyword, "an attribute");
    } else {
      if (lexer.next() != Token::Close) return kNone;
      lexer.next();
    }
    const Term term = values.back();
    const u64 depth = lexer.depth();
    while (lexer.token() != Token::Close) {
      require(lexer.token() == Token::Keyword, "expected an attribute");
      const bool naming = lexer.is(":named");
      const bool pattern = lexer.is(":pattern");
      lexer.next();
      if (naming) define_label(lexer, term, frame.top);
      if (lexer.token() == Token::Keyword || lexer.token() == Token::Close) continue;
      if (pattern && lexer.token() == Token::Open) {
        lexer.next();
        const Term first = lexer.token() == Token::Symbol ? named(lexer.symbol()).function : kNone;
        const bool is_one_call = terms_.is(first, Op::Function) && terms_[first].arity > 0;
        if (is_one_call) extension("a pattern without its list");
        if (!is_one_call && lexer.token() != Token::Close) return kNone;
      }
      lexer.skip_to_depth(depth);
      lexer.next();
    }
    values.pop_back();
    frames.pop_back();
    return term;
  }

  void define_label(const Lexer& lexer, Term term, bool top) {
    const Term meaning = top && terms_.sort(term) == kBool ? builder_.generalize(term) : term;
    require(!terms_[meaning].open && !terms_[meaning].generic, "a named term must be closed");
    const Name name = symbols_.intern(lexer.symbol());
    symbols_.declare_function(name, terms_.declare(Op::Function, terms_.sort(term), 0, {}, meaning));
    if (top && label_ == kNone) label_ = name;
  }

  friend class Script;

  Builder& builder_;
  Terms& terms_ = builder_.terms;
  Symbols& symbols_ = builder_.symbols;
  std::vector<Local> locals_;
  Name label_ = kNone;
  bool is_formula_ = false;
};

}  // namespace probant::check
