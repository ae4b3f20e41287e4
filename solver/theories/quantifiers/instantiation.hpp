// Decides which instances of quantifiers the search gets, by asking the strategies at rising levels of effort.
//
// The limit on the generation of an instance rises only when no strategy has anything below it and the theories accept
// the assignment, or have long failed to. So every instance is reached in the end, however much a matching loop offers.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "solver/theories/quantifiers/strategies/strategy.hpp"

namespace probant::quantifiers {

class Instantiation {
 public:
  Instantiation(Context& context, Host& host, const EGraph& graph);

  /// Before each search.
  void start_query();
  /// One that no strategy has chosen.
  void add(const Instance& instance);
  /// When all is propagated and no decision stands: does now what the next rounds would do again after each backjump.
  void settle() { state_.catch_up(); }
  void note_backtrack(std::uint32_t level) { state_.note_backtrack(level); }
  /// When all is propagated and a scope is about to open: does once what each query in such a scope would do. Returns
  /// whether it has added anything.
  bool prepare_scope();
  /// When all is propagated and no decision stands. Returns whether it has added anything.
  bool follow_chain() { return !has_too_many_instances() && check(Effort::Chain); }
  /// When all is propagated: a decision that helps to justify the assertions, or none if they are.
  Lit next_split() { return state_.next_split(); }
  /// Once they are, or at the latest before the theories' final checks. Returns whether it has added anything.
  bool instantiate();
  /// After those, if `instantiate` has added nothing and all are consistent. `Consistent` means that it has nothing to
  /// add, not that the quantifiers hold.
  sat::FinalCheck escalate();
  /// Or if they dispute equalities. They may try one pair after another where one more instance would end the search,
  /// so now and then this goes on without their consent.
  void note_stall();

  [[nodiscard]] bool is_steered() const { return state_.is_steered(); }
  [[nodiscard]] std::uint32_t rounds() const { return state_.index.round(); }
  [[nodiscard]] std::uint32_t lemmas() const { return state_.instances.size(); }

  void push() { state_.push(); }
  void pop() { state_.pop(); }
  /// In the last round.
  [[nodiscard]] bool is_relevant(Term term) const { return state_.relevancy.is_relevant(term); }
  void report(Statistics& statistics) const;

 private:
  [[nodiscard]] bool has_too_many_instances() const;
  [[nodiscard]] bool has_given_up() const {
    return has_too_many_instances() || state_.context.budget.steps() > last_step_;
  }
  void start_losing_patience();
  bool check(Effort effort);
  bool deepen(Effort most);

  State state_;
  std::vector<std::unique_ptr<Strategy>> strategies_;
  std::uint32_t stalls_ = 0;            // since the limit could last rise
  std::uint64_t conflicts_ = 0;         // at the last round
  std::uint32_t instances_before_ = 0;  // this query
  std::uint64_t last_step_ = UINT64_MAX;
};

}  // namespace probant::quantifiers
