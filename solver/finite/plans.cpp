// Each literal gets one of two plans. In a strong one every literal may be the miss, so that it does all that unit
// propagation would do on the ground clauses: that is the propagation of negative facts that Audemard's thesis gets by
// rewriting clauses (CTSEM). A weak one misses only where that adds no loop. The choice follows their estimated costs.
#include "solver/finite/plans.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace probant::finite {

namespace {

constexpr double kCheapPlan = 60;       // steps; a strong plan within this is always taken
constexpr double kStrongSurcharge = 3;  // or within this multiple of the weak one
constexpr std::size_t kMaxVariablesForRemovals = 4;

struct Plan {
  std::vector<Step> steps;
  std::uint32_t registers = 0;
  double cost = 0;
};

/// Orders the literals greedily: first all that needs no loop, then the loop that is expected to give fewest matches.
class Planner {
 public:
  Planner(const Layout& layout, const Clause& clause, std::vector<Literal> literals, std::uint32_t event_register)
      : layout_(layout), clause_(clause), open_(std::move(literals)), next_register_(event_register) {
    for (const Variable& variable : clause.variables) {
      registers_.push_back(variable.fixed == kNoValue ? kAbsent : variable.fixed);
    }
    registers_.push_back(kAbsent);  // for the value of an event that the clause has no variable for
  }

  void start_from(const Application& cell, std::uint32_t value) {
    bind_or_compare({value});
    bind_or_compare(cell.args);
  }

  Plan finish(bool strong, bool negative) {
    strong_ = strong;
    while (!open_.empty()) {
      if (!add_test() && !add_lookup()) add_loop();
    }
    plan_.steps.push_back({Step::Kind::End});
    if (!strong && negative) allow_last_misses();
    plan_.registers = next_register_;
    plan_.cost = estimate();
    return std::move(plan_);
  }

 private:
  using Kind = Literal::Kind;

  [[nodiscard]] bool is_bound(std::uint32_t variable) const { return registers_[variable] != kAbsent; }
  [[nodiscard]] std::uint32_t size_of(std::uint32_t variable) const {
    return layout_.size(clause_.variables[variable].sort);
  }
  [[nodiscard]] bool is_predicate(const Literal& literal) const {
    return layout_.theory().functions[literal.left.function].range == kBoolean;
  }
  std::uint32_t bind(std::uint32_t variable) { return registers_[variable] = next_register_++; }

  /// The next registers hold values for these variables.
  void bind_or_compare(const std::vector<std::uint32_t>& variables) {
    for (const std::uint32_t variable : variables) {
      if (is_bound(variable)) {
        plan_.steps.push_back({.kind = Step::Kind::Agree, .a = registers_[variable], .b = next_register_++});
      } else {
        bind(variable);
      }
    }
  }

  void note_if_unbound(std::uint32_t variable, std::vector<std::uint32_t>& found) const {
    if (!is_bound(variable) && std::ranges::find(found, variable) == found.end()) found.push_back(variable);
  }
  [[nodiscard]] std::vector<std::uint32_t> unbound(const Application& cell) const {
    std::vector<std::uint32_t> found;
    for (const std::uint32_t arg : cell.args) note_if_unbound(arg, found);
    return found;
  }
  [[nodiscard]] std::vector<std::uint32_t> unbound(const Literal& literal) const {
    std::vector<std::uint32_t> found;
    for_variables(literal, [&](std::uint32_t variable) { note_if_unbound(variable, found); });
    return found;
  }

  /// A step on the cell. Arguments that are not bound add to its `stride`.
  Step address(Step::Kind kind, const Application& cell) {
    Step step{.kind = kind, .base = layout_.first_cell(cell.function)};
    for (std::size_t i = 0; i < cell.args.size(); ++i) {
      const std::uint32_t stride = layout_.strides(cell.function)[i];
      if (!is_bound(cell.args[i])) {
        step.stride += stride;
        continue;
      }
      if (step.stride_b != 0) {
        plan_.steps.push_back(
            {Step::Kind::Fold, false, 0, step.a, step.stride_a, step.b, step.stride_b, next_register_});
        step.a = next_register_++;
        step.stride_a = 1;
      }
      (step.stride_a == 0 ? step.a : step.b) = registers_[cell.args[i]];
      (step.stride_a == 0 ? step.stride_a : step.stride_b) = stride;
    }
    return step;
  }

  Literal take(std::size_t position) {
    Literal literal = std::move(open_[position]);
    open_.erase(open_.begin() + position);
    return literal;
  }

  /// Takes a literal whose variables are all bound. The kinds that most often end the join come first.
  bool add_test() {
    std::optional<std::size_t> best;
    for (std::size_t i = 0; i < open_.size(); ++i) {
      bool ready = true;
      for_variables(open_[i], [&](std::uint32_t variable) { ready = ready && is_bound(variable); });
      if (ready && (!best || open_[i].kind < open_[*best].kind)) best = i;
    }
    if (!best) return false;
    const Literal literal = take(*best);
    if (literal.kind == Kind::Identical) {
      plan_.steps.push_back(
          {.kind = Step::Kind::Differ, .a = registers_[literal.other], .b = registers_[literal.result]});
    } else if (literal.kind == Kind::Same) {
      Step left = address(Step::Kind::Same, literal.left);
      const Step right = address(Step::Kind::Same, literal.right);
      left.may_miss = strong_;
      plan_.steps.insert(plan_.steps.end(), {left, right});
    } else {
      Step step = address(literal.kind == Kind::Equal ? Step::Kind::Refute : Step::Kind::Match, literal.left);
      step.result = registers_[literal.result];
      add(step, literal);
    }
    return true;
  }

  bool add_lookup() {
    const auto found = std::ranges::find_if(open_, [&](const Literal& literal) {
      return literal.kind == Kind::Unequal &&
             std::ranges::all_of(literal.left.args, [&](std::uint32_t arg) { return is_bound(arg); });
    });
    if (found == open_.end()) return false;
    const Literal literal = take(found - open_.begin());
    Step step = address(Step::Kind::Lookup, literal.left);
    step.result = bind(literal.result);
    add(step, literal);
    return true;
  }

  void add(Step step, const Literal& literal) {
    step.may_miss = strong_ || is_predicate(literal);
    ranges_.resize(plan_.steps.size() + 1, 1);
    ranges_.back() = layout_.range_size(literal.left.function);
    plan_.steps.push_back(step);
  }

  [[nodiscard]] bool can_list(const Literal& literal) const {
    return !strong_ && literal.kind == Kind::Unequal && !is_predicate(literal) && is_bound(literal.result) &&
           unbound(literal.left).size() == literal.left.args.size();
  }

  /// The tuples to go through for the literal, times those that are expected to make it false.
  [[nodiscard]] double growth(const Literal& literal) const {
    double tuples = 1;
    for (const std::uint32_t variable : unbound(literal)) tuples *= size_of(variable);
    if (literal.kind != Kind::Unequal) return tuples * tuples;
    const double matches = tuples / layout_.range_size(literal.left.function);
    return (can_list(literal) || !is_bound(literal.result) ? matches : tuples) * matches;
  }

  void add_loop() {
    const std::size_t best =
        std::ranges::min_element(open_, {}, [&](const Literal& literal) { return growth(literal); }) - open_.begin();
    if (can_list(open_[best])) return add_list(take(best));
    const std::vector<std::uint32_t> missing = unbound(open_[best].left);
    if (open_[best].kind == Kind::Unequal && missing.size() == 1 && missing[0] != open_[best].result) {
      return add_line(take(best), missing[0]);
    }
    const std::uint32_t variable = unbound(open_[best])[0];
    plan_.steps.push_back({.kind = Step::Kind::Scan, .target = bind(variable), .count = size_of(variable)});
  }

  void add_list(const Literal& literal) {
    const std::uint32_t function = literal.left.function;
    plan_.steps.push_back({.kind = Step::Kind::List,
                           .base = function,
                           .result = registers_[literal.result],
                           .target = next_register_,
                           .count = std::max(1U, layout_.table_size(function) / layout_.range_size(function) / 2)});
    bind_or_compare(literal.left.args);
  }

  void add_line(const Literal& literal, std::uint32_t variable) {
    Step step = address(is_bound(literal.result) ? Step::Kind::Find : Step::Kind::Sweep, literal.left);
    step.result = is_bound(literal.result) ? registers_[literal.result] : bind(literal.result);
    step.target = bind(variable);
    step.count = size_of(variable);
    add(step, literal);
  }

  void allow_last_misses() {
    for (auto step = plan_.steps.rbegin(); step != plan_.steps.rend(); ++step) {
      if (step->kind == Step::Kind::Match || step->kind == Step::Kind::Find) step->may_miss = true;
      if (step->kind >= Step::Kind::Scan) return;
    }
  }

  /// Follows the expected numbers of partial instances without and with a miss, through tables that are half full.
  double estimate() {
    double clean = 1;
    double missed = 0;
    double cost = 0;
    ranges_.resize(plan_.steps.size(), 1);
    for (std::size_t i = 0; i < plan_.steps.size(); ++i) {
      const Step& step = plan_.steps[i];
      clean *= std::max(1U, step.count);
      missed *= std::max(1U, step.count);
      cost += clean + missed;
      double share = 1;
      double passed = step.may_miss ? clean / 4 : 0;
      if (step.kind == Step::Kind::Match || step.kind == Step::Kind::Find) share = 0.5 / ranges_[i];
      if (step.kind == Step::Kind::Refute || step.kind == Step::Kind::Same) share = 0.7;
      if (step.kind == Step::Kind::Lookup || step.kind == Step::Kind::Sweep) {
        share = 0.5;
        passed *= ranges_[i];
      }
      missed = missed * share + passed;
      clean *= share;
    }
    return cost;
  }

  const Layout& layout_;
  const Clause& clause_;
  std::vector<Literal> open_;
  std::vector<std::uint32_t> registers_;  // of the variables that are bound
  std::uint32_t next_register_;
  bool strong_ = false;
  Plan plan_;
  std::vector<std::uint32_t> ranges_;  // the number of values of each step's cell
};

class PlanCompiler {
 public:
  PlanCompiler(Plans& plans, const Layout& layout, Negative negative, const Clause& clause)
      : plans_(plans), layout_(layout), negative_(negative), clause_(clause) {}

  void compile(Watch watch) {
    std::size_t with_cells = 0;
    for (position_ = 0; position_ < clause_.literals.size(); ++position_) {
      if (clause_.literals[position_].kind != Literal::Kind::Identical) ++with_cells;
      watch.note(clause_.literals.size());
      add_events(clause_.literals[position_]);
    }
    // With empty tables an instance is unit only if it has one cell. Two may coincide, as in r(x,y) or r(y,x).
    if (with_cells > 2) return;
    const Plan plan = choose(Planner(layout_, clause_, clause_.literals, plans_.event_register));
    if (with_cells < 2 || plan.cost <= 4.0 * layout_.cell_count()) keep(plan, plans_.at_start, 1);
  }

 private:
  void add_events(const Literal& literal) {
    const auto value = static_cast<std::uint32_t>(clause_.variables.size());
    if (literal.kind == Literal::Kind::Unequal) on_assignment(literal.left, literal.result, {});
    if (literal.kind == Literal::Kind::Equal && !on_removal(literal.left, literal.result, {})) {
      on_assignment(literal.left, value,
                    Literal{.kind = Literal::Kind::Identical, .result = literal.result, .other = value});
    }
    if (literal.kind != Literal::Kind::Same) return;
    for (const auto& [own, other] : {std::pair(&literal.left, &literal.right), {&literal.right, &literal.left}}) {
      on_assignment(*own, value, Literal{Literal::Kind::Equal, *other, value});
      on_removal(*own, value, Literal{Literal::Kind::Unequal, *other, value});
    }
  }

  /// For the clause with `replacement` in place of the current literal.
  [[nodiscard]] Planner planner(const Application& cell, std::uint32_t value,
                                std::optional<Literal> replacement) const {
    std::vector<Literal> literals = clause_.literals;
    literals.erase(literals.begin() + position_);
    if (replacement) literals.push_back(std::move(*replacement));
    Planner result(layout_, clause_, std::move(literals), plans_.event_register);
    result.start_from(cell, value);
    return result;
  }

  [[nodiscard]] Plan choose(Planner start) const {
    if (negative_ != Negative::Cheap) return start.finish(negative_ == Negative::All, false);
    Plan strong = Planner(start).finish(true, true);
    if (strong.cost <= kCheapPlan) return strong;
    Plan weak = start.finish(false, true);
    return std::move(strong.cost <= kStrongSurcharge * weak.cost ? strong : weak);
  }

  void on_assignment(const Application& cell, std::uint32_t value, std::optional<Literal> replacement) {
    keep(choose(planner(cell, value, std::move(replacement))), plans_.on_assignment[cell.function],
         layout_.table_size(cell.function));
  }

  /// Returns whether such a plan is worth its cost. It runs for each value but one of each cell.
  bool on_removal(const Application& cell, std::uint32_t value, std::optional<Literal> replacement) {
    if (negative_ == Negative::None) return false;
    if (negative_ == Negative::Cheap && clause_.variables.size() > kMaxVariablesForRemovals) return false;
    keep(planner(cell, value, std::move(replacement)).finish(true, true), plans_.on_removal[cell.function],
         static_cast<double>(layout_.range_size(cell.function)) * layout_.table_size(cell.function));
    return true;
  }

  void keep(const Plan& plan, Plans::Starts& starts, double runs) {
    starts.push_back(plans_.steps.size());
    plans_.steps.insert(plans_.steps.end(), plan.steps.begin(), plan.steps.end());
    plans_.register_count = std::max(plans_.register_count, plan.registers);
    plans_.cost += runs * plan.cost;
  }

  Plans& plans_;
  const Layout& layout_;
  Negative negative_;
  const Clause& clause_;
  std::size_t position_ = 0;
};

}  // namespace

Plans::Plans(const Layout& layout, const Structure& structure, const Settings& settings, Watch watch)
    : on_assignment(layout.theory().functions.size()), on_removal(on_assignment.size()) {
  const Theory& theory = layout.theory();
  for (const Carrier& carrier : theory.sorts) {
    event_register = std::max<std::uint32_t>(event_register, carrier.values.size());
  }
  register_count = event_register;
  for (std::size_t i = 0; i < theory.clauses.size(); ++i) {
    if (settings.injections && structure.is_cancellation[i]) continue;
    PlanCompiler(*this, layout, settings.negative, theory.clauses[i]).compile(watch);
  }
}

}  // namespace probant::finite
