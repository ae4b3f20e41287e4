// The relevant applications modulo the congruence closure, as matching sees them: a table for each function.
//
// A class is named by a term: its root, or for a formula its truth value. Congruent applications have one entry. The
// index follows the relevant terms and the merges of the closure, and is undone by levels, so keeping it up to date
// costs what changed. An entry never changes: when one of its classes is absorbed it dies, and a new one is appended.
//
// A round compares the entries that were touched since the round before with what they were then. So what a backjump
// removed and the search put back does not count as new.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "solver/theories/egraph/egraph.hpp"
#include "solver/theories/quantifiers/relevancy.hpp"

namespace probant::quantifiers {

/// An operator or symbol at particular sorts.
using Function = std::uint32_t;

class TermIndex {
 public:
  using Id = std::uint32_t;
  using Ids = std::span<const Id>;

  /// How an entry differs from what its term had in the round before.
  enum class Novelty : std::uint8_t { None, Result, Arguments };

  struct Application {
    Term term;
    Function function;
    std::uint32_t first;  // of the classes of its arguments, which that of its result follows
    std::uint32_t arity;
    std::uint32_t hash;  // of the function and the classes of the arguments
    Generation generation;
    bool is_live = true;
    Novelty novelty = Novelty::None;
  };

  TermIndex(const Context& context, const EGraph& graph, const Relevancy& relevancy)
      : terms_(context.terms), graph_(graph), relevancy_(relevancy) {}

  /// Catches up with the relevant terms and the closure. Nothing but `class_of` and `function_of` may be asked between
  /// a change of the assignment and this.
  void update();
  /// After `update`: works out what is new.
  void start_round();
  [[nodiscard]] std::uint32_t round() const { return round_; }
  /// From the next `update` on, the application has an entry although it is not relevant.
  void add_permanent(Term application) { permanent_.push_back(application); }

  /// Of a ground term.
  [[nodiscard]] Term class_of(Term term) const {
    if (terms_.sort(term) == Sort::Bool) {
      const Term value = relevancy_.value(term);
      return value.valid() ? value : term;
    }
    const EGraph::Node node = graph_.find(term);
    return node == EGraph::kNone ? term : graph_.term(graph_.root(node));
  }
  /// Has `epoch` change once the class is renamed or split.
  void rely_on(Term key) { relied_on_.set(key, epoch_); }
  [[nodiscard]] std::uint32_t epoch() const { return epoch_; }
  /// Of an application, ground or not.
  Function function_of(Term term);
  /// Some such application.
  [[nodiscard]] Term example(Function function) const { return tables_[function].example; }

  [[nodiscard]] const Application& operator[](Id id) const { return applications_[id]; }
  /// The class of an argument, or at the position of the arity that of the result.
  [[nodiscard]] Term key(const Application& application, std::uint32_t position) const {
    return classes_[application.first + position];
  }
  /// Oldest first, with dead ones among them.
  [[nodiscard]] Ids applications(Function function) const { return tables_[function].all; }
  /// Those of them that have the class `key` at `position`.
  Ids applications(Function function, std::uint32_t position, Term key);
  /// The live ones that have a novelty.
  [[nodiscard]] Ids novel(Function function) const { return tables_[function].novel; }
  /// Those that have such.
  [[nodiscard]] const std::vector<Function>& changed_functions() const { return changed_; }
  /// The class of the application on these classes, or none.
  [[nodiscard]] Term find(Function function, Terms classes) const;
  /// Pairs of terms that were found congruent since the last call, but that the closure keeps apart as it does not look
  /// into them.
  std::vector<std::pair<Term, Term>> take_congruent_leaves() { return std::exchange(congruent_leaves_, {}); }

  void open_level();
  void close_level();
  void push();
  /// After the levels of the scope are closed.
  void pop();

 private:
  static constexpr std::uint32_t kNone = UINT32_MAX;

  /// The entries of a table by their class at one position. It catches up with the table when it is asked.
  struct Column {
    struct Bucket {
      Term key;
      std::vector<Id> ids;
    };
    IdTable numbers;
    std::vector<Bucket> buckets;
    std::vector<std::uint32_t> bucket_of;  // for the first so many entries of the table
  };
  struct Table {
    Term example;
    std::vector<Id> all{};
    std::vector<Id> novel{};
    std::vector<std::unique_ptr<Column>> columns{};
  };
  /// A place in `classes_`, in the list of those that hold one class.
  struct Use {
    Id application;
    std::uint32_t next;
  };
  /// A term's live entry, and what it had in the last round.
  struct History {
    Id entry = kNone;
    std::uint32_t hash = 0;
    Term result;  // none if it had no entry
    bool is_touched = false;
  };
  struct Level {
    std::size_t applications;
    std::size_t killed;
    std::size_t terms_seen;
    std::size_t permanent_seen;
    std::size_t merges_seen;
  };
  struct Scope {
    std::size_t tables;
    std::size_t permanent;
  };

  [[nodiscard]] std::uint32_t hash_function(Term application) const;
  [[nodiscard]] bool has_signature(Id id, Function function, Terms classes) const;
  void add(Term term, Generation generation);
  void remove_last();
  void set_entry(Term term, Id id);
  void link_uses();
  void follow_merges();
  void forget_novelty();

  const TermTable& terms_;
  const EGraph& graph_;
  const Relevancy& relevancy_;
  TermMap<Function> functions_{kNone};
  IdTable function_index_;
  std::vector<Table> tables_;

  std::vector<Application> applications_;
  std::vector<Term> classes_;
  IdTable signatures_;
  std::vector<Use> uses_;  // for the first so many of `classes_`; it catches up when there are merges
  TermMap<std::uint32_t> first_use_{kNone};
  std::vector<Id> killed_;
  std::vector<Term> permanent_;
  std::size_t terms_seen_ = 0;
  std::size_t permanent_seen_ = 0;
  std::size_t merges_seen_ = 0;  // a position in the closure's trail
  std::vector<std::pair<Term, Term>> congruent_leaves_;
  std::vector<Level> levels_;
  std::vector<Scope> scopes_;

  std::uint32_t round_ = 0;
  TermMap<History> histories_;
  std::vector<Term> touched_;
  std::vector<Function> changed_;
  std::uint32_t epoch_ = 1;
  TermMap<std::uint32_t> relied_on_;  // in which epoch
};

}  // namespace probant::quantifiers
