// The parts of the engine, and its stack of assertions.
//
// Assertions wait until the next `push` or query, since only then does the checker read steps. Those of a scope become
// clauses with the negation of the scope's activation literal, which every search assumes; so all that is learned from
// them has it too and leaves with the scope, and all else stays. Tracked assertions and assumptions are assumed
// directly.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "solver/engine/engine.hpp"
#include "solver/engine/lasting_model.hpp"
#include "solver/engine/mus.hpp"
#include "solver/engine/quantifier_engine.hpp"
#include "solver/engine/theory_engine.hpp"
#include "solver/terms/signed_terms.hpp"

namespace probant {

class Engine::State {
 public:
  State(TermTable& terms, const Options& options, Budget& budget, proof::Writer* writer);

  // engine.cpp
  void assert_formula(Term formula, Naming naming);
  void push();
  void pop();
  void clear_scope();
  void report(Statistics& statistics) const;

  // query.cpp
  sat::Result check(const Query& query);
  [[nodiscard]] bool is_spent() const { return is_spent_; }
  Model& model() { return model_; }
  [[nodiscard]] const Core& core() const { return core_; }
  [[nodiscard]] const Lemma& lemma() const { return lemma_; }
  [[nodiscard]] const std::string& reason_unknown() const { return reason_unknown_; }
  [[nodiscard]] const std::vector<Term>* candidate_justification() const {
    return justification_ ? &*justification_ : nullptr;
  }

 private:
  class OwnSearch;
  struct Assertion {
    Term formula;
    Naming naming;
  };
  struct Scope {
    std::size_t assertions;
    std::size_t named;
    sat::Lit activation;  // none until an assertion needs it
    bool open_in_core = true;
  };
  /// A tracked assertion or an assumption: something that a core may leave out.
  struct Candidate {
    Term formula;
    Rewrite simple;
    sat::Lit lit;
    bool is_assumption;
    std::uint32_t position;
  };

  // engine.cpp
  void open_scope();
  void encode_assertions(std::vector<Fact> facts);
  void reopen_in_core();

  // query.cpp
  std::vector<Fact> last_query_facts(const Query& query);
  void collect_candidates(const Query& query);
  [[nodiscard]] bool has_quantifiers() const;
  SubsetAnswer search(const Subset& assumed, sat::Strategy* strategy = nullptr);
  [[nodiscard]] std::vector<Term> formulas_with(const Subset& assumed) const;
  bool build_model(const Subset& assumed);
  void keep_candidate(const Subset& assumed);
  SubsetAnswer search_quantified(std::span<const sat::Lit> lits, const Subset& assumed);
  SubsetAnswer search_in_turns(std::span<const sat::Lit> lits, const Subset& assumed, std::vector<Term> formulas);
  void keep_lemma(const Subset& used);
  void conclude_sat(bool is_last_query);
  void conclude_unsat(Subset used, CoreKind kind);
  void shrink_core(CoreKind kind, Subset& used, ClauseId& refutation);
  ClauseId log_refutation(const Subset& used);
  std::vector<Model> find_witnesses(const Subset& core);

  TermTable& terms_;
  const Options& options_;
  Budget& budget_;
  ProofLog proof_;
  LinearForms forms_;
  sat::Solver sat_;
  Rewriter rewriter_;
  TseitinEncoder encoder_;
  Preprocessor preprocessor_;
  TheoryEngine theories_;
  QuantifierEngine quantifiers_;

  std::vector<Assertion> assertions_;
  std::size_t first_quantified_ = SIZE_MAX;  // the first of them that has a quantifier
  std::size_t encoded_ = 0;                  // how many of them have been
  std::vector<Assertion> named_;
  SignedTerms unnamed_;  // what is asserted without a name
  std::vector<Scope> scopes_;
  bool has_segments_ = false;
  bool is_spent_ = false;

  Scheduler* scheduler_ = nullptr;
  std::vector<Candidate> candidates_;
  Model model_;
  LastingModel lasting_model_{terms_, proof_, options_};
  std::optional<std::vector<Term>> justification_;  // if that is only a candidate
  Core core_;
  Lemma lemma_;
  std::string reason_unknown_;
};

}  // namespace probant
