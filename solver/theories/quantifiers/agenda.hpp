// Tells which quantifiers a round must look at, so that the thousands that nothing has touched cost nothing.
//
// A quantifier watches the function of each atom of its triggers. An atom with a ground argument is watched under that
// term, since many axioms differ in nothing else: `read(h1, x)`, `read(h2, x)`. The ground terms have entries in the
// index, as the argument of a marker, which gives their classes and tells when those change.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "solver/theories/quantifiers/matcher.hpp"

namespace probant::quantifiers {

class Agenda {
 public:
  /// Of a quantifier.
  using Number = std::uint32_t;

  Agenda(TermTable& terms, TermIndex& index) : terms_(terms), index_(index) {}

  void watch(Number quantifier, const Trigger& trigger);
  void wake(Number quantifier);
  /// After the index has started a round: those that were woken, or that a new entry concerns.
  std::vector<Number> take();

  /// The sorts of the arrays that some trigger reads.
  [[nodiscard]] const std::vector<Sort>& array_sorts() const { return array_sorts_; }

  void push();
  /// The quantifiers from `count` on have left.
  void pop(Number count);

 private:
  static constexpr Function kAny = UINT32_MAX;

  /// A function, or `kAny` for the class of the marked term itself; and a marker, or none.
  using Key = std::pair<Function, Term>;
  /// A position of a function at which some atom has a ground argument, with the function of the markers there.
  struct Place {
    std::uint32_t position;
    Function marker;
    bool operator==(const Place&) const = default;
  };
  struct Scope {
    std::size_t watches;
    std::size_t places;
    std::size_t array_sorts;
  };

  void add_watch(Key key, Number quantifier);
  void wake_watchers(Key key);
  void wake_by_arguments(Function function, const std::vector<Place>& places);

  TermTable& terms_;
  TermIndex& index_;
  std::map<Key, std::vector<Number>> watchers_;
  std::vector<Key> watch_log_;
  std::map<Function, std::vector<Place>> places_;
  std::vector<Function> place_log_;
  std::vector<Sort> array_sorts_;
  std::vector<Scope> scopes_;
  std::vector<Number> awake_;
  std::vector<bool> is_awake_;
};

}  // namespace probant::quantifiers
