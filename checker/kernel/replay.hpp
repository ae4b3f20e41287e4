// Replays a certificate against a script: segments, term numbers, clause steps (replay.cpp) and conclusions
// (conclusions.cpp).
//
// Invariant: a stored clause follows from the active assertions up to the level that it rests on. The current query
// counts as one more level, and a clause that rests on it owes something to symmetry breaking.
#pragma once

#include "checker/kernel/certificate.hpp"
#include "checker/kernel/context.hpp"

namespace probant::check {

class Replay {
 public:
  Replay(Source& input, Source& certificate, Verdicts& verdicts) : context_(input, verdicts), in_(certificate) {}

  void run();

  // What the steps of theories read.
  Tag next_step() { return in_.step(numbered_.size()); }
  Term read_literal() { return resolve(in_.literal()); }
  std::span<Term> read_terms();
  Sort read_sort();
  u64 read_natural() { return in_.natural(); }
  struct Refutation {
    TermSpan clause;
    bool named;      // whether it depends on a named assertion
    bool symmetric;  // or on the whole query, through symmetry breaking
  };
  /// Reads the number of a clause, which must deny only active assertions and assumptions.
  Refutation read_refutation();
  ModelSteps check_model(TermSpan formulas, bool keeps_terms = false);

 private:
  friend class Quantifiers;  // replays the refutations that are nested in a model
  friend class Amendments;   // keeps the model for later queries

  /// What a clause owes its place to.
  struct Origin {
    u32 rests_on = 0;    // the innermost level of an assertion that it depends on
    u32 dies_with = 0;   // that level, or a deeper one whose term numbers it mentions
    bool named = false;  // whether it depends on a named assertion
  };
  struct Level {
    std::size_t first_term;    // its first term number
    std::vector<u32> clauses;  // the numbers of those that die with it, among others since replaced
  };

  void segment(Event stop);
  void empty_levels(u32 outermost);
  [[nodiscard]] u32 query_level() const { return context_.script.level() + 1; }

  [[nodiscard]] Term resolve(u32 literal) const;
  Head read_operator();
  Term read_term(Tag tag);

  void clause_step(Tag tag);
  Origin assume(Term term) const;
  Origin derive(Tag rule);
  void follow_hints(Origin& origin);
  void offer_definition(Term term, u32 index);
  void store(u32 number, Origin origin);

  bool query_step(Tag tag);
  void model_step(Tag tag);

  Context context_;
  Certificate in_;
  Model model_{context_.build};
  std::array<const Operator*, std::size(kCodedOperators)> coded_operators_{};  // each is looked up at its first use

  std::vector<Term> numbered_{kNone};  // the term of each number
  Clauses clauses_;
  std::vector<Origin> origins_;                  // by clause number
  std::vector<Level> levels_{{1, {}}, {0, {}}};  // those of the script, then that of the query

  // The fields of the current step.
  std::vector<Term> clause_;
  std::vector<Term> list_;
  std::vector<Hint> hints_;
};

}  // namespace probant::check
