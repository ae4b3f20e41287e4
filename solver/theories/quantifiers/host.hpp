// What the instantiation of quantifiers needs from the engine, beyond what any theory does.
#pragma once

#include "solver/terms/term.hpp"

namespace probant::quantifiers {

class Host {
 public:
  Host() = default;
  Host(const Host&) = delete;
  Host& operator=(const Host&) = delete;
  virtual ~Host() = default;

  /// The simplified formulas that must hold: those of the open scopes, oldest first, and those of this search.
  [[nodiscard]] virtual Terms assertions() const = 0;
  [[nodiscard]] virtual Terms assumptions() const = 0;
  /// Whether the turn of this search is over. It goes on in a later one.
  [[nodiscard]] virtual bool is_paused() const = 0;
  /// The ground term as it would stand in a lemma, with solved constants replaced.
  virtual Term simplify(Term term) = 0;
  /// After a consistent final check: the value of a term of the congruence closure.
  virtual Term shared_value(Term term) = 0;
  /// Makes the equality an atom of the congruence closure, to be tried as true. Returns false if it is one already.
  virtual bool propose_equality(Term left, Term right) = 0;
};

}  // namespace probant::quantifiers
