// Congruence closure over gates (Biere, Fazekas, Fleury and Froleyks): gates of one kind with equivalent inputs have
// equivalent outputs. It folds the two halves of a miter into one without any search.
//
// Literals are kept in a union-find forest whose every edge is two binary clauses of the formula. A gate itself never
// changes. Whenever an input gets a new root or a value, the gate's normal form is computed afresh; it is a constant,
// a literal, or a key into a table. What follows is proved from the gates' clauses and the paths to the roots.
#include <bit>

#include "solver/sat/simplify/cases.hpp"
#include "solver/sat/simplify/gates.hpp"
#include "solver/sat/simplify/techniques.hpp"

namespace probant::sat {

namespace {

/// The literal `output` equals the gate over the inputs. A conjunction of none is true.
struct Form {
  GateKind kind = GateKind::And;
  Lit output;
  std::vector<Lit> inputs;
};

class Closure {
 public:
  Closure(Formula& formula, Effort& effort)
      : formula_(formula),
        assignment_(formula.assignment),
        gates_(formula, effort),
        cases_(formula),
        nodes_(formula.var_count()),
        queued_(gates_.all().size(), true),
        table_(std::bit_ceil(2 * gates_.all().size() + 1), kNoGate),
        noticed_(assignment_.size()) {}

  std::uint64_t run(Effort& effort) {
    for (std::uint32_t gate = 0; gate < gates_.all().size(); ++gate) {
      for (const Lit input : gates_.inputs(gates_.all()[gate])) nodes_[input.var()].users.push_back(gate);
      queue_.push_back(gate);
    }
    for (std::size_t next = 0; next < queue_.size() && effort.left(); ++next) {
      queued_[queue_[next]] = false;
      visit(queue_[next]);
      if (noticed_ < assignment_.size()) notice_units();
    }
    return found_;
  }

 private:
  static constexpr std::uint32_t kNoGate = UINT32_MAX;
  struct Node {
    Lit parent;  // equivalent to the variable's positive literal; none at a root
    std::array<ClauseRef, 2> edge{};
    std::uint32_t size = 1;
    Stack<std::uint32_t> users;
  };
  struct Entry {
    std::uint64_t hash;
    std::uint32_t gate;
    std::uint32_t next;
  };

  /// An assigned literal stands for itself.
  Lit root(Lit lit) const {
    if (assignment_.assigned(lit.var())) return lit;
    while (nodes_[lit.var()].parent.valid()) lit = nodes_[lit.var()].parent ^ lit.negative();
    return lit;
  }

  void normalise(std::uint32_t index, Form& form) {
    const Gates::Gate& gate = gates_.all()[index];
    formula_.ticks += 1 + gate.input_count;
    form.kind = gate.kind;
    form.output = root(gate.output);
    form.inputs.clear();
    for (const Lit input : gates_.inputs(gate)) form.inputs.push_back(root(input));
    if (form.kind == GateKind::Ite) normalise_choice(form);
    if (form.kind == GateKind::Xor) normalise_parity(form);
    if (form.kind == GateKind::And) normalise_conjunction(form);
  }

  void normalise_choice(Form& form) const {
    const Lit condition(form.inputs[0].var(), false);
    const Lit then = form.inputs[form.inputs[0].negative() ? 2 : 1];
    const Lit otherwise = form.inputs[form.inputs[0].negative() ? 1 : 2];
    const auto become = [&](GateKind kind, bool negated, std::initializer_list<Lit> inputs) {
      form.kind = kind;
      form.output = form.output ^ negated;
      form.inputs = inputs;
    };
    if (assignment_.is_true(condition) || then == otherwise) return become(GateKind::And, false, {then});
    if (assignment_.is_false(condition)) return become(GateKind::And, false, {otherwise});
    if (then == ~otherwise) return become(GateKind::Xor, false, {condition, otherwise});
    if (then == condition || assignment_.is_true(then)) return become(GateKind::And, true, {~condition, ~otherwise});
    if (then == ~condition || assignment_.is_false(then)) return become(GateKind::And, false, {~condition, otherwise});
    if (otherwise == ~condition || assignment_.is_true(otherwise))
      return become(GateKind::And, true, {condition, ~then});
    if (otherwise == condition || assignment_.is_false(otherwise))
      return become(GateKind::And, false, {condition, then});
    become(GateKind::Ite, then.negative(), {condition, then ^ then.negative(), otherwise ^ then.negative()});
  }

  void normalise_parity(Form& form) const {
    std::ranges::sort(form.inputs);
    std::size_t kept = 0;
    for (const Lit input : form.inputs) {
      const bool assigned = assignment_.assigned(input.var());
      form.output = form.output ^ (assigned ? assignment_.is_true(input) : input.negative());
      if (assigned) continue;
      if (kept != 0 && form.inputs[kept - 1].var() == input.var()) {
        --kept;
      } else {
        form.inputs[kept++] = Lit(input.var(), false);
      }
    }
    form.inputs.resize(kept);
    if (kept == 0) form.output = ~form.output;
  }

  void normalise_conjunction(Form& form) const {
    std::erase_if(form.inputs, [&](Lit lit) { return assignment_.is_true(lit); });
    std::ranges::sort(form.inputs);
    form.inputs.erase(std::unique(form.inputs.begin(), form.inputs.end()), form.inputs.end());
    if (std::ranges::adjacent_find(form.inputs, {}, &Lit::var) != form.inputs.end() ||
        std::ranges::any_of(form.inputs, [&](Lit lit) { return assignment_.is_false(lit); })) {
      form.inputs.clear();
      form.output = ~form.output;
    }
  }

  void visit(std::uint32_t gate) {
    normalise(gate, form_);
    if (form_.inputs.empty()) return learn_unit(form_.output, {gate});
    if (form_.inputs.size() == 1) return merge(form_.output, form_.inputs[0], {gate});
    const std::uint64_t hash = hash_literals(form_.inputs) + static_cast<std::uint64_t>(form_.kind);
    std::uint32_t& slot = table_[hash & (table_.size() - 1)];
    for (std::uint32_t entry = slot; entry != kNoGate; entry = entries_[entry].next) {
      if (entries_[entry].hash != hash) continue;
      normalise(entries_[entry].gate, other_);
      if (other_.kind != form_.kind || other_.inputs != form_.inputs) continue;
      return merge(form_.output, other_.output, {gate, entries_[entry].gate});
    }
    entries_.push_back({hash, gate, std::exchange(slot, static_cast<std::uint32_t>(entries_.size()))});
  }

  void learn_unit(Lit unit, std::initializer_list<std::uint32_t> gates) {
    if (assignment_.is_true(unit)) return;
    gather_premises(gates);
    formula_.add_unit(unit, prove(std::array{unit}));
    ++found_;
  }

  void merge(Lit first, Lit second, std::initializer_list<std::uint32_t> gates) {
    if (first == second) return;
    if (assignment_.assigned(first.var())) return learn_unit(second ^ assignment_.is_false(first), gates);
    if (assignment_.assigned(second.var())) return learn_unit(first ^ assignment_.is_false(second), gates);
    if (first == ~second) return learn_unit(first, gates);  // the premises are contradictory
    if (nodes_[first.var()].size > nodes_[second.var()].size) std::swap(first, second);
    gather_premises(gates);
    Node& child = nodes_[first.var()];
    for (const bool flip : {false, true}) {
      const std::array clause = {first ^ flip, ~second ^ flip};
      child.edge[flip ? 1 : 0] = formula_.add(clause, prove(clause), true, 1);
    }
    child.parent = second ^ first.negative();
    nodes_[second.var()].size += child.size;
    for (const std::uint32_t gate : child.users) nodes_[second.var()].users.push_back(gate);
    wake_users(first.var());
    ++found_;
  }

  void wake_users(Var var) {
    for (const std::uint32_t gate : nodes_[var].users) {
      if (!queued_[gate]) queue_.push_back(gate);
      queued_[gate] = true;
    }
    nodes_[var].users.clear();
  }

  void notice_units() {
    formula_.propagate_units();
    for (; noticed_ < assignment_.size(); ++noticed_) wake_users(assignment_.trail()[noticed_].var());
  }

  ClauseId prove(std::span<const Lit> clause) { return formula_.prover.on() ? cases_.prove(clause) : kNoClause; }

  void gather_premises(std::initializer_list<std::uint32_t> gates) {
    if (!formula_.prover.on()) return;
    cases_.clear();
    for (const std::uint32_t index : gates) {
      const Gates::Gate& gate = gates_.all()[index];
      for (const ClauseRef ref : gates_.clauses(gate)) cases_.add(formula_.clauses[ref]);
      for (const Lit input : gates_.inputs(gate)) gather_path(input.var());
      gather_path(gate.output.var());
    }
  }

  void gather_path(Var var) {
    if (assignment_.assigned(var)) {
      const Lit unit = assignment_.trail()[assignment_.entry(var).position];
      return cases_.add({{&unit, 1}, formula_.reasons.id(var)});
    }
    for (; nodes_[var].parent.valid(); var = nodes_[var].parent.var()) {
      for (const ClauseRef ref : nodes_[var].edge) cases_.add(formula_.clauses[ref]);
    }
  }

  Formula& formula_;
  const Assignment& assignment_;
  Gates gates_;
  CaseProver cases_;
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> queue_;
  std::vector<bool> queued_;
  std::vector<std::uint32_t> table_;  // the first entry of each chain
  std::vector<Entry> entries_;
  std::uint32_t noticed_;
  Form form_;
  Form other_;
  std::uint64_t found_ = 0;
};

}  // namespace

std::uint64_t merge_congruent_gates(Formula& formula, Effort effort) { return Closure(formula, effort).run(effort); }

}  // namespace probant::sat
