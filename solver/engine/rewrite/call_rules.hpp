// Computes the calls of recursive functions on values, by instances of their asserted equations.
//
// An equation need not terminate, and the rewriter looks at more subterms than evaluation does. So a call is first
// evaluated, within a limit, and until it is done only the calls which that has reached are unfolded, each once.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "solver/engine/fact.hpp"
#include "solver/terms/model.hpp"
#include "solver/theories/rewriting/rules.hpp"

namespace probant {

class CallRules final : public Rules {
 public:
  explicit CallRules(RewriteContext& context) : terms_(context.terms), proof_(context.proof) {}

  /// Returns whether the fact defines a function. It keeps a copy of the clause.
  bool add_equation(const Fact& fact);
  /// When the rewriter has dropped results, which may then be computed again.
  void forget();
  /// When it has the result of a call that `step` has unfolded.
  void end_call() { --open_calls_; }

  Rewrite step(Term term) override;
  [[nodiscard]] const char* counter() const override { return "rewrite.computed-calls"; }
  void push() override;
  void pop() override;

 private:
  struct Equation {
    TermDefinition definition;
    Fact fact;
    std::optional<bool> computes{};  // it is recursive, and no evaluation has been given up
  };

  enum class Constancy : std::uint8_t { Unknown, No, Yes };

  bool is_constant(Term root);
  [[nodiscard]] bool is_recursive(Symbol function) const;
  void trace(Term call, Equation& equation);

  TermTable& terms_;
  ProofLog& proof_;
  Substitution substitution_{terms_};
  std::map<Symbol, Equation> equations_;
  std::vector<Symbol> defined_;
  std::vector<std::size_t> scopes_;
  std::optional<Model> evaluator_;
  std::set<Term> reached_;  // by evaluation, and not yet unfolded
  std::size_t open_calls_ = 0;
  TermMap<Constancy> constancy_;
  std::vector<Term> stack_;
};

}  // namespace probant
