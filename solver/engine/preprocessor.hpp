// Takes formulas that hold to clauses: splits conjunctions, solves equalities, simplifies, and encodes.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/base/statistics.hpp"
#include "solver/engine/passes/common_equalities.hpp"
#include "solver/engine/passes/solved_equalities.hpp"
#include "solver/engine/rewrite/rewriter.hpp"
#include "solver/engine/tseitin.hpp"
#include "solver/terms/signed_terms.hpp"

namespace probant {

class Preprocessor {
 public:
  Preprocessor(TermTable& terms, ProofLog& proof, Rewriter& rewriter, TseitinEncoder& encoder, const Options& options);

  /// Both take over the facts' clauses. The clauses made have the negation of `activation`, if that is valid.
  void add_assertions(std::vector<Fact> facts, sat::Lit activation);
  /// No constant is solved for, so this is allowed during a search.
  void add_lemmas(std::vector<Fact> facts, sat::Lit activation);
  Term simplify(Term term) { return rewriter_.rewrite(term).result; }
  /// The assertions as they were encoded. The caller drops those of a scope that ends.
  std::vector<Term>& encoded() { return encoded_; }

  void report(Statistics& statistics) const;

 private:
  std::vector<Fact> split(const std::vector<Fact>& facts);
  std::vector<Fact> simplify(std::vector<Fact> facts);
  void encode(const std::vector<Fact>& facts, sat::Lit activation);

  TermTable& terms_;
  ProofLog& proof_;
  Rewriter& rewriter_;
  TseitinEncoder& encoder_;
  const Options& options_;
  SolvedEqualities equalities_;
  CommonEqualities common_equalities_;
  SignedTerms met_;
  std::vector<Fact> stack_;
  std::vector<Term> encoded_;
  std::uint64_t solved_count_ = 0;
  std::uint64_t common_count_ = 0;
  std::uint64_t case_tables_ = 0;
  std::uint64_t pseudo_boolean_clauses_ = 0;
  std::uint64_t case_ranges_ = 0;
};

}  // namespace probant
