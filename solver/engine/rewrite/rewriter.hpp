// Simplifies terms from the leaves up, and proves each change.
//
// A term is first rebuilt on its simplified arguments, by congruence; then a rule changes it at the top, or a solved
// constant is replaced by its definition; and the result is simplified in turn. Each term's result is remembered with
// its proof until the scope ends, so shared terms are done once. A result is normal: it simplifies to itself.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "solver/base/statistics.hpp"
#include "solver/theories/rewriting/rules.hpp"

namespace probant {

class CallRules;
class IteRules;

class Rewriter {
 public:
  Rewriter(TermTable& terms, LinearForms& forms, ProofLog& proof, const Options& options);

  /// The proof stays the rewriter's.
  Rewrite rewrite(Term term);

  /// Whether the constant has occurred in a term that was simplified, so that it is too late to define it.
  [[nodiscard]] bool has_seen(Term constant) const { return context_.results[constant].result.valid(); }
  /// From now on the constant is replaced. Definitions must form no cycle. Takes over the proof.
  void define(const Definition& definition);
  /// None if the constant has no definition.
  [[nodiscard]] Term definition(Term constant) const { return definitions_[constant].result; }
  /// Gives the defined constants their values.
  void complete(Model& model);

  /// Starts to note the terms simplified, so that `forget_noted` can undo it.
  void start_noting() {
    noted_.clear();
    noting_ = true;
  }
  void stop_noting() { noting_ = false; }
  /// Allowed while nothing but the caller has used their results.
  void forget_noted();

  struct Solution {
    Term constant;  // none if there is no solution
    Term value;
    Rules* rules = nullptr;  // that can prove it
  };
  /// As `Rules::solve`, by the first theory that can.
  Solution solve(Term formula, const std::function<bool(Term)>& eligible);

  [[nodiscard]] CallRules& calls() { return *calls_; }
  [[nodiscard]] LinearForms& forms() { return context_.forms; }
  [[nodiscard]] RewriteProver& prover() { return context_.prover; }

  void push();
  void pop();
  void report(Statistics& statistics) const;

 private:
  struct Family {
    std::unique_ptr<Rules> rules;
    std::uint64_t steps = 0;
  };
  /// How a term is equal to the next one on the way to its result.
  enum class Link : std::uint8_t { None, Arguments, Branch, Definition, Rule, Call };
  struct Frame {
    Term term;
    Term next;
    ClauseId proof = kNoClause;
    Link link = Link::None;
  };

  [[nodiscard]] bool is_done(Term term) const { return context_.results[term].result.valid(); }
  [[nodiscard]] Term result_of(Term term) const { return context_.results[term].result ^ term.negated(); }
  void advance(Frame frame);
  void simplify_top(Term term);
  void follow(Frame frame);
  void finish(Frame frame);
  void record(Term term, Rewrite rewrite);

  RewriteContext context_;
  TermTable& terms_;
  std::vector<Family> families_;
  IteRules* ites_;
  CallRules* calls_;
  TermMap<Rewrite> definitions_;
  std::vector<Term> defined_;
  std::vector<std::size_t> scopes_;
  std::vector<Term> noted_;
  bool noting_ = false;

  std::vector<Frame> frames_;
  std::vector<Term> args_;
  std::vector<proof::Hint> hints_;
  TermMap<std::uint8_t> completed_;
};

}  // namespace probant
