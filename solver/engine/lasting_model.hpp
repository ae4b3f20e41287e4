// The model that the checker keeps from one query to the next, so that a certificate needs only the changes.
//
// Invariant: while `nodes_` is not 0, the checker's model has `values_` at `points_` and defaults elsewhere, and the
// term table still has all those terms. For that, scopes are made to keep their terms, up to a fixed number in all.
// No decision here depends on whether a certificate is written, so the search does not either.
#pragma once

#include <map>
#include <vector>

#include "solver/base/options.hpp"
#include "solver/base/statistics.hpp"
#include "solver/terms/proof_log.hpp"

namespace probant {

class LastingModel {
 public:
  LastingModel(TermTable& terms, ProofLog& proof, const Options& options)
      : terms_(terms), proof_(proof), options_(options) {
    values_.push();
    is_listed_.push();
  }

  /// Concludes a query without quantifiers, or returns false if a plain model suits better. The model may get more
  /// elements, which nothing uses.
  bool write(Model& model, bool is_last_query);
  /// When a plain model is written.
  void drop() { nodes_ = 0; }
  /// After the term table's own.
  void pop();
  void report(Statistics& statistics) const;

 private:
  [[nodiscard]] bool suits(const Model& model, bool is_last_query) const;
  [[nodiscard]] std::uint32_t new_terms() const { return terms_.size() - counted_nodes_; }
  bool fit_domains(Model& model);
  void find_changes(Model& model);

  TermTable& terms_;
  ProofLog& proof_;
  const Options& options_;

  std::uint32_t nodes_ = 0;
  std::vector<Term> points_;
  TermMap<Term> values_;
  std::map<Sort, std::uint32_t> domains_;

  ProofLog::ModelChanges changes_;
  TermMap<std::uint8_t> is_listed_;  // in the new model
  std::uint64_t kept_terms_ = 0;     // that the checker would have dropped with their scopes
  std::uint32_t counted_nodes_ = 0;  // a prefix of the table that `kept_terms_` has accounted for
  std::uint64_t offers_ = 0;
  std::uint64_t amendments_ = 0;
  std::uint64_t rewrites_ = 0;  // of those, the ones that changed most points
  std::uint64_t unchanged_points_ = 0;
};

}  // namespace probant
