// The relevant applications modulo the congruence closure, as matching sees them in one round.
//
// A class is named by a term: its root, or for a formula its truth value. Congruent applications have one entry. The
// index also knows how far below each application something has changed since the round before, so that a trigger is
// tried only where it could find a new match (the mod-times of Detlefs, Nelson and Saxe).
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/theories/egraph/egraph.hpp"
#include "solver/theories/quantifiers/relevancy.hpp"

namespace probant::quantifiers {

/// An operator or symbol at particular sorts.
using Function = std::uint32_t;

class TermIndex {
 public:
  /// Changes further down than this are not tracked.
  static constexpr std::uint8_t kMaxChangeDepth = 3;
  /// As a position: the application itself.
  static constexpr std::uint32_t kResult = UINT32_MAX;

  struct Application {
    Term term;
    Term result;
    Function function;
    std::uint32_t first;  // of the classes of its arguments
    Generation generation;
    std::uint8_t change;  // the least depth of a change, or more than `kMaxChangeDepth`
  };
  struct Entry {
    Term key;
    std::uint32_t application;
  };

  TermIndex(const Context& context, const EGraph& graph, const Relevancy& relevancy)
      : terms_(context.terms), graph_(graph), relevancy_(relevancy) {}

  /// Starts a round. Nothing but `class_of` and `function_of` may be asked after the assignment has changed.
  void rebuild();
  /// The next round sees everything as changed. Needed when terms are dropped.
  void forget();

  /// Of a ground term.
  [[nodiscard]] Term class_of(Term term) const {
    if (terms_.sort(term) == Sort::Bool) {
      const Term value = relevancy_.value(term);
      return value.valid() ? value : term;
    }
    const EGraph::Node node = graph_.find(term);
    return node == EGraph::kNone ? term : graph_.term(graph_.root(node));
  }
  /// Of an application, ground or not.
  Function function_of(Term term);

  [[nodiscard]] const Application& operator[](std::uint32_t id) const { return applications_[id]; }
  [[nodiscard]] Term argument(const Application& application, std::uint32_t position) const {
    return classes_[application.first + position];
  }
  [[nodiscard]] std::span<const std::uint32_t> applications(Function function) const { return tables_[function].all; }
  /// The least `change` among them.
  [[nodiscard]] std::uint8_t change(Function function) const { return tables_[function].change; }
  /// The applications that have the class `key` at `position`.
  std::span<const Entry> applications(Function function, std::uint32_t position, Term key);
  /// The class of the application on these classes, or none.
  [[nodiscard]] Term find(Function function, Terms classes) const;
  /// Pairs of terms that are congruent, but that the closure keeps apart as it does not look into them.
  [[nodiscard]] const std::vector<std::pair<Term, Term>>& congruent_leaves() const { return congruent_leaves_; }

 private:
  static constexpr Function kUnknown = UINT32_MAX;
  static constexpr std::uint8_t kUnchanged = kMaxChangeDepth + 1;

  struct Table {
    Term example;
    std::vector<std::uint32_t> all;
    std::vector<std::vector<Entry>> sorted;  // for each position and the result; built on demand
    std::uint8_t change = kUnchanged;
  };
  /// What an application was like when it last had an entry.
  struct Sighting {
    std::uint32_t round = 0;
    std::uint32_t hash = 0;
  };

  [[nodiscard]] std::uint32_t lookup(std::uint32_t hash, Function function, Terms classes) const;
  void add(Term term);
  void spread_changes();

  const TermTable& terms_;
  const EGraph& graph_;
  const Relevancy& relevancy_;
  TermMap<Function> functions_{kUnknown};
  IdTable function_index_;
  std::vector<Table> tables_;

  std::vector<Application> applications_;
  std::vector<Term> classes_;
  std::vector<std::uint32_t> slots_;  // open addressing over the signatures
  std::vector<std::pair<Term, Term>> congruent_leaves_;
  std::uint32_t round_ = 1;
  TermMap<Sighting> sightings_;
  TermMap<std::uint32_t> changed_classes_;  // stamps
  std::uint32_t change_stamp_ = 0;
};

}  // namespace probant::quantifiers
