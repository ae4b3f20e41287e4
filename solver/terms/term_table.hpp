// Sorts, symbols and hash-consed terms.
//
// Terms are the core terms of proofs/FORMAT.md, so that the checker, reading the same input, arrives at the same ones.
// The makers here do what that page's table does and no more: they neither check sorts nor simplify.
//
// The table is a stack: `pop` drops all that was made since `push`. Argument lists and numbers never move, so a view of
// them stays valid while more terms are made.
//
// A term is found through its home, its newest argument, which lists its first two users. Only further ones go into the
// hash table, where in a large input each look-up misses the cache.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "solver/base/id_table.hpp"
#include "solver/base/invariants.hpp"
#include "solver/base/rational.hpp"
#include "solver/base/stack_arena.hpp"
#include "solver/base/watch.hpp"
#include "solver/terms/term.hpp"

namespace probant {

struct SortInfo {
  SortKind kind;
  std::string name;
  std::uint32_t declaration;  // tells apart declarations of one name; the width of a bit-vector
  std::vector<Sort> arguments;
};

struct SymbolInfo {
  std::string_view name;
  std::span<const Sort> domain;
  Sort range;
  std::uint32_t field = 0;  // of a selector: its place among those of its constructor, from 1
  bool overloaded = false;  // another symbol has had its name at the same time
};

/// What a script says of a quantifier beyond its meaning.
struct Annotation {
  Term patterns{};             // a `Patterns` of `Patterns`, or none
  Term excluded{};             // a `Patterns` of the terms of `:no-pattern`, or none
  std::uint32_t weight = 1;    // what an instance adds to the generation
  std::string_view name{};     // its `:qid`, from `keep_name`
  bool is_definition = false;  // it is from `define-fun-rec`, and its pattern is not the user's

  bool operator==(const Annotation&) const = default;
};

/// Tells the printer which names a script has taken for its own, so that it writes none that would be misread.
class NameScope {
 public:
  [[nodiscard]] virtual bool declares_function(std::string_view name) const = 0;
  [[nodiscard]] virtual bool declares_sort(std::string_view name) const = 0;

 protected:
  ~NameScope() = default;
};

class TermTable {
 public:
  /// The size of the table at some point.
  struct Mark {
    std::size_t nodes;
    std::size_t numbers;
    std::size_t symbols;
    std::size_t sorts;
    std::size_t annotations;
    StackArena<Term>::Mark args;
    StackArena<char>::Mark names;
    StackArena<Sort>::Mark domains;
  };

  TermTable();

  // Sorts and symbols.

  /// A number for `SortInfo::declaration`.
  std::uint32_t new_declaration() { return ++declarations_; }
  /// The one sort with this description.
  Sort make_sort(SortInfo info);
  [[nodiscard]] const SortInfo& info(Sort sort) const { return sorts_[static_cast<std::uint32_t>(sort)]; }
  [[nodiscard]] SortKind kind(Sort sort) const { return info(sort).kind; }
  /// Whether a `Parameter` occurs in it. Parameters are told apart by their names.
  [[nodiscard]] bool is_generic(Sort sort) const {
    return sort >= first_generic_ && generic_sorts_[static_cast<std::uint32_t>(sort)];
  }
  /// Whether the sort of regular languages has ever been made.
  [[nodiscard]] bool has_languages() const { return has_languages_; }
  /// Whether there is an array or a datatype.
  [[nodiscard]] bool has_composite_sorts() const;
  Symbol declare(std::string_view name, Span<Sort> domain, Sort range, std::uint32_t field = 0);
  [[nodiscard]] const SymbolInfo& info(Symbol symbol) const { return symbols_[static_cast<std::uint32_t>(symbol)]; }
  void set_overloaded(Symbol symbol) { symbols_[static_cast<std::uint32_t>(symbol)].overloaded = true; }
  /// Completes the declaration of a datatype, for all its instances.
  void set_constructors(Sort datatype, std::vector<Symbol> symbols) {
    constructors_[info(datatype).declaration] = std::move(symbols);
  }
  [[nodiscard]] const std::vector<Symbol>& constructors(Sort datatype) const {
    return constructors_.at(info(datatype).declaration);
  }

  // Reading terms. The sign is ignored.

  [[nodiscard]] Op op(Term term) const { return nodes_[term.index()].op; }
  [[nodiscard]] Sort sort(Term term) const { return nodes_[term.index()].sort; }
  [[nodiscard]] std::uint32_t data(Term term) const { return nodes_[term.index()].data; }
  [[nodiscard]] std::span<const Term> args(Term term) const {
    const Node& node = nodes_[term.index()];
    return {node.args, node.arity};
  }
  [[nodiscard]] Term arg(Term term, std::uint32_t position) const { return nodes_[term.index()].args[position]; }
  [[nodiscard]] Symbol symbol(Term call) const { return Symbol{data(call)}; }
  [[nodiscard]] const Rational& number(Term term) const { return numbers_[data(term)]; }
  [[nodiscard]] bool is_number(Term term) const { return op(term) == Op::Number; }
  [[nodiscard]] bool is_zero(Term term) const { return is_number(term) && number(term).is_zero(); }
  /// Two different values are unequal in every model.
  [[nodiscard]] bool is_value(Term term) const {
    return op(term) == Op::True || op(term) == Op::Number || op(term) == Op::Element ||
           (op(term) == Op::Construct && args(term).empty());
  }
  [[nodiscard]] bool is_declared_constant(Term term) const { return op(term) == Op::Call && args(term).empty(); }
  /// Whether a `Variable` occurs in it.
  [[nodiscard]] bool is_open(Term term) const { return nodes_[term.index()].open; }
  /// One more than the greatest index of a `Bound` that no quantifier within the term binds.
  [[nodiscard]] std::uint32_t loose(Term term) const { return nodes_[term.index()].loose; }
  /// Whether a sort parameter occurs in it, outside a `Par`.
  [[nodiscard]] bool is_generic(Term term) const { return nodes_[term.index()].generic; }
  [[nodiscard]] bool has_quantifier(Term term) const { return nodes_[term.index()].quantified; }
  [[nodiscard]] Annotation annotation(Term forall) const;
  [[nodiscard]] Term patterns(Term forall) const { return annotation(forall).patterns; }
  /// One more than the greatest index.
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(nodes_.size()); }

  // Making terms.

  /// Exactly this node, but that the arguments of `Equal` are put in order. A new `Number` needs `make_number`.
  Term make(Op op, Sort sort, Terms args, std::uint32_t data = 0);
  /// The node if it exists, else none.
  [[nodiscard]] Term find(Op op, Sort sort, Terms args, std::uint32_t data = 0) const;
  /// `term`, with its sign, on other arguments. Numbers fold where the format says that they do.
  Term rebuild(Term term, Terms args);

  Term call(Symbol symbol, Terms args) {
    return make(Op::Call, info(symbol).range, args, static_cast<std::uint32_t>(symbol));
  }
  Term make_number(const Rational& value, Sort sort);
  Term make_or(Terms args);
  Term make_and(Terms args);
  Term equal(Term left, Term right) { return make(Op::Equal, Sort::Bool, {left, right}); }
  Term ite(Term condition, Term then, Term otherwise) {
    return make(Op::Ite, sort(then), {condition, then, otherwise});
  }
  Term less_equal(Term left, Term right) { return make(Op::LessEqual, Sort::Bool, {left, right}); }
  Term less(Term left, Term right) { return ~less_equal(right, left); }
  Term add(Terms args) { return args.size() == 1 ? args[0] : make(Op::Add, sort(args[0]), args); }
  Term multiply(Terms args) { return args.size() == 1 ? args[0] : make(Op::Multiply, sort(args[0]), args); }
  /// With one argument, its negation.
  Term subtract(Terms args);
  Term divide(Term dividend, Term divisor);
  Term to_real(Term term);
  /// Does nothing if the quantifier has patterns already. A list that has a quantifier is dropped.
  void annotate(Term forall, Annotation annotation);
  /// A copy that lasts as long as the terms made after it.
  std::string_view keep_name(std::string_view name);

  /// The scope must outlive all printing. Without one, no name counts as taken.
  void set_name_scope(const NameScope* scope) { name_scope_ = scope; }
  [[nodiscard]] const NameScope* name_scope() const { return name_scope_; }
  /// Whether the sorts of each new term are checked. By default they are in a build with assertions.
  void set_sort_checks(bool on) { checks_sorts_ = on; }
  /// For a table whose terms have the sorts and symbols of another one, which it then cannot check.
  void borrow_sorts() {
    checks_sorts_ = false;
    borrows_sorts_ = true;
  }

  // Limits. Nearly all work that can grow out of proportion to the input makes terms, sorts or numbers, or walks over
  // terms, so this one place lets a limit reach it.

  /// `watch` is called now and then, and may throw. The table is then as it was before the call that threw. Returns
  /// the watch that it replaces.
  std::function<void()> set_watch(std::function<void()> watch) { return std::exchange(watch_, std::move(watch)); }
  /// One unit is about the work of making a term. The makers note their own.
  void note_work(std::size_t amount = 1) const {
    work_ += amount;
    if (work_ >= kWorkBetweenWatches) call_watch();
  }
  /// `note_work`, for code that does not know the table.
  [[nodiscard]] WorkWatch work_watch() const {
    return [this](std::size_t amount) { note_work(amount); };
  }

  // Scopes.

  void push();
  void pop();
  /// Lets all that exists now outlive the open scopes, for global declarations.
  void pin();
  /// The same for the innermost scopes that have made no symbol and no sort.
  void pin_through_plain_scopes();
  [[nodiscard]] Mark mark() const;
  /// Drops all that was made since the mark, which lies in the innermost scope, and gives its memory back.
  void discard_since(const Mark& mark);

  /// Null, or what is wrong.
  [[nodiscard]] const char* broken_invariant() const;

 private:
  struct Node {
    const Term* args;
    std::uint32_t arity;
    std::uint32_t data;
    Sort sort;
    Op op;
    bool open : 1;
    bool generic : 1;
    bool quantified : 1;
    std::uint16_t loose;
    std::array<Term, 2> users;  // the first terms whose home this is
  };

  static constexpr std::size_t kWorkBetweenWatches = std::size_t{1} << 14;

  void call_watch() const;
  void truncate(const Mark& kept);
  [[nodiscard]] std::uint32_t hash_of(Term term) const;
  [[nodiscard]] std::uint32_t home(Terms args) const;
  bool replace_user(std::uint32_t at, Term old, Term user);
  /// These two take the home of the arguments.
  [[nodiscard]] Term find_from(std::uint32_t at, Op op, Sort sort, Terms args, std::uint32_t data) const;
  Term insert(std::uint32_t at, Op op, Sort sort, Terms args, std::uint32_t data);

  std::vector<Node> nodes_;
  IdTable node_index_;
  StackArena<Term> args_;
  std::deque<Rational> numbers_;
  std::deque<SymbolInfo> symbols_;
  StackArena<char> names_;
  StackArena<Sort> domains_;
  std::deque<SortInfo> sorts_;
  IdTable sort_index_;
  std::vector<bool> generic_sorts_;
  Sort first_generic_{UINT32_MAX};  // none before it is
  std::map<Term, Annotation> annotations_;
  std::vector<std::pair<Term, Annotation>> replaced_annotations_;  // oldest first
  std::map<std::uint32_t, std::vector<Symbol>> constructors_;      // by declaration
  std::uint32_t declarations_ = 0;
  std::vector<Mark> scopes_;
  std::vector<Term> negations_;  // scratch
  std::function<void()> watch_;
  mutable std::size_t work_ = 0;  // since it was last called
  const NameScope* name_scope_ = nullptr;
  bool checks_sorts_ = kChecksInvariants;
  bool borrows_sorts_ = false;
  bool has_languages_ = false;
  InvariantCheck check_invariants_;
};

/// While it lasts, no limit interrupts work on the table.
class Unwatched {
 public:
  explicit Unwatched(TermTable& terms) : terms_(terms), watch_(terms.set_watch({})) {}
  Unwatched(const Unwatched&) = delete;
  Unwatched& operator=(const Unwatched&) = delete;
  ~Unwatched() { terms_.set_watch(std::move(watch_)); }

 private:
  TermTable& terms_;
  std::function<void()> watch_;
};

}  // namespace probant
