// Takes formulas that hold to clauses: runs the passes on them, simplifies, and encodes.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "solver/base/statistics.hpp"
#include "solver/engine/passes/pass.hpp"
#include "solver/engine/tseitin.hpp"

namespace probant {

class Preprocessor {
 public:
  Preprocessor(TermTable& terms, ProofLog& proof, Rewriter& rewriter, TseitinEncoder& encoder, const Options& options,
               Budget& budget);

  /// What the passes of `Stage::LastQuery` add to all active assertions. The caller goes on to `add_assertions`.
  passes::Batch extend_last_query(std::vector<Term> assertions);
  /// Both take over the facts' clauses. The clauses made have the negation of `activation`, if that is valid.
  void add_assertions(std::vector<Fact> facts, sat::Lit activation);
  /// No pass runs, so this is allowed during a search.
  void add_lemmas(std::vector<Fact> facts, sat::Lit activation);
  /// The assertions as they were encoded.
  [[nodiscard]] const std::vector<Term>& encoded() const { return encoded_; }

  void push() { scopes_.push_back(encoded_.size()); }
  void pop();
  void report(Statistics& statistics) const;

 private:
  struct Slot {
    const passes::PassInfo* info;
    std::unique_ptr<passes::Pass> pass;
    std::uint64_t found = 0;
  };

  void run_stage(passes::Stage stage, passes::Batch& batch);
  void encode(const std::vector<Fact>& facts, sat::Lit activation);

  Simplifier simplifier_;
  passes::PassContext context_;
  TseitinEncoder& encoder_;
  std::vector<Slot> slots_;
  std::vector<Term> encoded_;
  std::vector<std::size_t> scopes_;
};

}  // namespace probant
