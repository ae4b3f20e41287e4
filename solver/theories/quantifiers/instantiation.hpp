// Decides which instances of quantifiers the search gets, by asking the strategies at rising levels of effort.
//
// The limit on the generation of an instance rises only when no strategy has anything below it and the theories accept
// the assignment. So every instance is reached in the end, however much a matching loop offers.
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
  /// Before the theories' final checks. `roots` are the formulas that must hold. Returns whether it has added anything.
  bool instantiate(Terms roots);
  /// After those, if `instantiate` has added nothing and all are consistent. `Consistent` means that it has nothing to
  /// add, not that the quantifiers hold.
  sat::FinalCheck escalate(Terms roots);

  void push() { state_.push(); }
  void pop() { state_.pop(); }
  /// In the last round.
  [[nodiscard]] bool is_relevant(Term term) const { return state_.relevancy.is_relevant(term); }
  void report(Statistics& statistics) const;

 private:
  [[nodiscard]] bool has_too_many_instances() const;
  bool check(Effort effort);

  State state_;
  std::vector<std::unique_ptr<Strategy>> strategies_;
  std::uint32_t instances_before_ = 0;  // this query
};

}  // namespace probant::quantifiers
