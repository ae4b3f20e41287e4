// How the theory of strings tells the search what it has found: by axioms, by derived clauses, and by new atoms.
#pragma once

#include <vector>

#include "solver/theories/egraph/explainer.hpp"
#include "solver/theories/strings/laws.hpp"

namespace probant::strings {

class Lemmas {
 public:
  explicit Lemmas(Context& engine) : context(engine), make(engine.terms), explainer(engine, engine.graph()) {}

  // Each of these returns whether it was new.
  bool add(const Axiom& axiom) { return !has(axiom.formula) && add(axiom.formula, axiom.log(context.proof)); }
  /// Takes over the clause that holds the formula alone.
  bool add(Term formula, ClauseId unit);
  /// Makes the atom, to be tried first with this sign.
  bool prefer(Term literal);
  /// How many have been new.
  [[nodiscard]] std::uint64_t count() const { return count_; }

  void push() { added_.push(); }
  void pop() {
    added_.pop();
    explainer.forget_anchors();
  }

  Context& context;
  const Laws make;
  Explainer explainer;

 private:
  static std::uint8_t sign_bit(Term formula) { return formula.negated() ? 2 : 1; }
  [[nodiscard]] bool has(Term formula) const { return (added_[formula] & sign_bit(formula)) != 0; }

  TermMap<std::uint8_t> added_;
  std::uint64_t count_ = 0;
};

/// Refutes some suppositions, and adds the clause of their negations. The terms on the way stay out of the search.
class Derivation {
 public:
  explicit Derivation(Lemmas& lemmas) : lemmas_(lemmas), terms_(lemmas.context.terms), proof_(lemmas.context.proof) {}

  void suppose(Term literal);
  /// For two terms of one class: supposes what puts them there, and so has their equation as a fact.
  void equate(Term first, Term second);
  /// Makes the axiom a fact, and for an `or` also its one argument that is not supposed false.
  void use(const Axiom& axiom);
  /// A sum in its shortest form, which is joined to it.
  Term simplified(Term sum);
  /// Two terms that are equal by congruence or evaluation.
  void join(Term first, Term second) { pairs_.insert(pairs_.end(), {first, second}); }
  /// Makes a fact of a literal that follows by the joins so far.
  void conclude(Term literal);

  // Each of these ends it, and returns whether the clause was new.
  bool refute_by_congruence() { return finish(proof_.congruence(clause_, hints_, pairs_)); }
  bool refute_by_languages(Terms parameters) {
    return finish(proof_.axiom(proof::Tag::ReDisjoint, clause_, hints_, parameters));
  }

 private:
  void add_step(ClauseId step);
  bool finish(ClauseId refutation);

  Lemmas& lemmas_;
  TermTable& terms_;
  ProofLog& proof_;
  std::vector<Term> clause_;
  std::vector<ClauseId> steps_;
  std::vector<proof::Hint> hints_;
  std::vector<Term> pairs_;
};

}  // namespace probant::strings
