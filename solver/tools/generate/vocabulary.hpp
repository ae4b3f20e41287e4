// The atoms that the random clauses of one kind of problem are made of.
//
// No expression may draw twice from `Random`: C++ leaves the order of operands open, and compilers differ.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "solver/base/random.hpp"

namespace probant::tools::generate {

/// As in DIMACS: the number of an atom, from 1, with a sign.
using Literal = std::int32_t;
using Literals = std::vector<Literal>;

/// By itself, propositional atoms.
class Vocabulary {
 public:
  Vocabulary() = default;
  Vocabulary(const Vocabulary&) = delete;
  Vocabulary& operator=(const Vocabulary&) = delete;
  virtual ~Vocabulary() = default;

  /// Adds a random atom.
  virtual Literal draw_atom(Random& random) { return add("", random.coin()); }
  /// Literals over new atoms that cannot all be true, for a reason of the theory. None if there is no theory.
  virtual Literals draw_conflict(Random& /*random*/) { return {}; }
  [[nodiscard]] virtual std::string declarations() const { return ""; }

  /// In the hidden model, which was drawn before any atom.
  [[nodiscard]] bool holds(Literal literal) const { return atom(literal).holds == (literal > 0); }
  [[nodiscard]] std::string text(Literal literal) const {
    return literal > 0 ? atom(literal).text : "(not " + atom(literal).text + ")";
  }

 protected:
  Literal add(std::string text, bool holds) {
    atoms_.push_back({std::move(text), holds});
    return static_cast<Literal>(atoms_.size());
  }

 private:
  struct Atom {
    std::string text;
    bool holds;
  };

  [[nodiscard]] const Atom& atom(Literal literal) const { return atoms_[(literal > 0 ? literal : -literal) - 1]; }

  std::vector<Atom> atoms_;
};

std::unique_ptr<Vocabulary> make_equalities(std::uint32_t constants, Random& random);
std::unique_ptr<Vocabulary> make_inequalities(std::uint32_t variables, bool integers, Random& random);
std::unique_ptr<Vocabulary> make_float_comparisons(std::uint32_t variables, Random& random);
std::unique_ptr<Vocabulary> make_string_tests(std::uint32_t variables, Random& random);

/// `count` different numbers below `bound`.
std::vector<std::uint32_t> draw_different(std::uint32_t count, std::uint32_t bound, Random& random);

}  // namespace probant::tools::generate
