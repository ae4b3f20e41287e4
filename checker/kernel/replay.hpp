// Replays a certificate against a script: segments, term numbers, clause steps (replay.cpp) and conclusions
// (conclusions.cpp).
//
// Invariant: a stored clause follows from the active assertions up to the level that it rests on. The current query
// counts as one more level, and a clause that rests on it owes something to symmetry breaking.
#pragma once

#include "checker/kernel/certificate.hpp"
#include "checker/kernel/context.hpp"

namespace probant::check {

/// The terms and clauses that steps refer to by number. A nested refutation has its own.
class Derivation {
 protected:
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

  std::vector<Term> numbered_{kNone};  // the term of each number
  Clauses clauses_;
  std::vector<Origin> origins_;                  // by clause number
  std::vector<Level> levels_{{1, {}}, {0, {}}};  // those of the script, then that of the query
};

class Replay : Derivation {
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

  // For nested refutations and lasting models.
  Model& model() { return model_; }
  Derivation& derivation() { return *this; }
  /// Takes a step that defines a term or a clause, or deletes clauses. False for any other.
  bool derivation_step(Tag tag);
  TermSpan read_clause() { return clauses_[in_.clause()]; }

  /// Reads the steps of a model after its first, and hands them to `target`. Their term numbers end with them.
  void read_model(auto& target) {
    const std::size_t numbers = numbered_.size();
    for (Tag tag = next_step(); tag != Tag::Sat; tag = next_step()) {
      if (defines_term(tag)) {
        numbered_.push_back(read_term(tag));
      } else if (tag == Tag::Domain) {
        const Sort sort = read_sort();
        target.set_domain(sort, in_.natural());
      } else if (tag == Tag::Value) {
        const Term point = read_literal();
        target.set_value(point, read_literal());
      } else if (tag == Tag::True) {
        for (const Term literal : read_terms()) target.set_value(positive(literal), kTrue ^ sign_of(literal));
      } else {
        target.other_step(tag, *this);
      }
    }
    numbered_.resize(numbers);
  }

 private:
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

  Context context_;
  Model model_{context_.build};
  Certificate in_;
  std::array<const Operator*, std::size(kCodedOperators)> coded_operators_{};  // each is looked up at its first use

  // The fields of the current step.
  std::vector<Term> clause_;
  std::vector<Term> list_;
  std::vector<Hint> hints_;
};

}  // namespace probant::check
