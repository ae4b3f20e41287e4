// Decides a quantified formula whose only free symbols are constants with given values, and finds terms that refute it
// (after QSMA of Bonacina, Graham-Lengrand and Vauthier).
//
// Each quantifier is a node with an engine that looks for a counterexample, in which the quantifiers inside it are
// proxies. A model of that engine is put to their nodes. Each answers with a reason: literals that are true in the
// model, and that settle the quantifier wherever they hold. Either the reasons agree with the proxies, and the
// projection of all literals is a reason for this node; or one becomes a lemma. In linear arithmetic there are finitely
// many projections, so this ends. Nothing here is logged or trusted.
#pragma once

#include <deque>
#include <map>
#include <memory>
#include <vector>

#include "solver/engine/engine.hpp"
#include "solver/engine/portfolio/mbqi/projection.hpp"

namespace probant::mbqi {

/// The budget has run out, or an engine has given up.
struct Undecided {};

/// An engine has tables as long as that of the terms.
inline std::uint64_t steps_of_new_engine(const TermTable& terms) { return terms.size() / 64; }

class Game {
 public:
  /// The sizes are those of the declared sorts.
  Game(TermTable& terms, const Options& options, Budget& budget, LinearForms& forms,
       std::map<Sort, std::uint32_t> sizes)
      : terms_(terms), options_(options), budget_(budget), forms_(forms), sizes_(std::move(sizes)) {}

  [[nodiscard]] const std::map<Sort, std::uint32_t>& sizes() const { return sizes_; }
  /// Null if the quantifier holds. Else its witnesses are terms over its constants for the variables of its prefix.
  const Projection* refute(Term forall, Model& valuation);

 private:
  struct Node {
    std::vector<Term> variables;
    Term matrix;                       // the negated body
    std::map<Term, Term> quantifiers;  // by their proxies
    std::vector<Term> constants;       // the free ones
    bool is_linear = true;             // it has nothing but linear arithmetic
    std::unique_ptr<Engine> engine;
    std::deque<Projection> refutations;
  };
  struct Verdict {
    bool holds;
    std::vector<Term> reason;
  };

  Node& node_of(Term forall);
  Term is_element(Term variable);
  std::vector<Term> pin(const Node& node, Model& valuation);
  static const Projection* known_refutation(const Node& node, Model& valuation);
  Verdict decide(Node& node, Model& valuation);
  bool search(Node& node, Engine& engine, Terms assumptions);
  Engine& engine_of(Node& node);

  TermTable& terms_;
  const Options& options_;
  Budget& budget_;
  LinearForms& forms_;
  Substitution substitution_{terms_};
  std::map<Sort, std::uint32_t> sizes_;
  std::map<Term, Node> nodes_;
  std::size_t depth_ = 0;
};

}  // namespace probant::mbqi
