#include "solver/engine/tseitin.hpp"

#include <array>

#include "solver/terms/bitvector.hpp"

namespace probant {

using sat::Lit;

namespace {

/// Whether congruence, and not a theory's own reasoning, ties the operator to its arguments.
bool is_function(Op op) { return op == Op::Call || is_composite(op); }

}  // namespace

Lit TseitinEncoder::new_var(Term term) {
  terms_of_vars_.push_back(term);
  return {sat_.new_var(proof_.literal(term)), false};
}

Lit TseitinEncoder::bind(Term atom) {
  const Lit lit = new_var(atom.positive());
  literals_.set(atom, lit);
  return lit ^ atom.negated();
}

Lit TseitinEncoder::literal(Term formula) {
  if (const Lit known = find_literal(formula); known.valid()) return known;
  (terms_.is_declared_constant(formula) ? constants_ : queue_).push_back(formula.positive());
  return bind(formula);
}

Lit TseitinEncoder::new_activation_literal() {
  const Lit activation = new_var(kTrue);
  sat_.freeze(activation.var());
  return activation;
}

void TseitinEncoder::survey(Term formula) {
  const auto use = [&](Term term, std::uint8_t role) {
    const std::uint8_t before = uses_[term];
    const std::uint8_t count = before & kUseCount;
    const auto after = static_cast<std::uint8_t>((count < 2 ? before + 1 : before) | role);
    if (after != before) uses_.set(term, after);
    if (count == 0) stack_.push_back(term);
  };
  use(formula, 0);
  while (!stack_.empty()) {
    const Term term = stack_.back();
    stack_.pop_back();
    const bool function = is_function(terms_.op(term));
    for (const Term arg : terms_.args(term)) {
      use(arg, function ? kFunctionArgument : 0);
      has_numeric_arguments_ |= function && (is_numeric(terms_.sort(arg)) || is_bitvector(terms_, terms_.sort(arg)));
    }
  }
}

void TseitinEncoder::add_clause(Terms clause, ClauseId id, sat::ClauseKind kind, Lit activation) {
  lits_.clear();
  for (const Term term : clause) lits_.push_back(literal(term));
  if (activation.valid()) lits_.push_back(~activation);
  sat_.add_clause(lits_, id, kind);
}

void TseitinEncoder::assert_fact(Fact fact, Lit activation) {
  const Term formula = fact.formula;
  const Op op = terms_.op(formula);
  const bool unencoded = !find_literal(formula).valid() && (uses_[formula] & kUseCount) <= 1;
  if (unencoded && op == Op::Or && !formula.negated()) {
    flatten(formula);
    add_clause(clause_, log_flat_clause(fact.unit), sat::ClauseKind::Permanent, activation);
    proof_.release(fact.unit);
  } else if (unencoded && (op == Op::Ite || op == Op::Equal) && terms_.sort(terms_.arg(formula, 1)) == Sort::Bool) {
    define_by_cases(formula, true, fact.unit, activation);
    proof_.release(fact.unit);
  } else {
    add_clause({formula}, fact.unit, sat::ClauseKind::Permanent, activation);
  }
}

Term TseitinEncoder::next_atom() {
  while (has_work()) {
    const Term term = queue_[head_++];
    const Op op = terms_.op(term);
    if (op == Op::Or) {
      define_or(term);
    } else if ((op == Op::Ite || op == Op::Equal) && terms_.sort(terms_.arg(term, 1)) == Sort::Bool) {
      define_by_cases(term, false, kNoClause, {});
      define_by_cases(~term, false, kNoClause, {});
    } else if (op == Op::True) {
      add_clause({kTrue}, proof_.rup({kTrue}, {}));
    } else {
      return term;
    }
  }
  queue_.clear();
  head_ = 0;
  return {};
}

/// Fills `inner_`, parents first, `leaves_`, and `clause_` with the leaves' terms.
void TseitinEncoder::flatten(Term disjunction) {
  inner_.assign(1, {disjunction, 0, 0});
  leaves_.clear();
  clause_.clear();
  for (std::uint32_t parent = 0; parent < inner_.size(); ++parent) {
    std::uint32_t position = 0;
    for (const Term arg : terms_.args(inner_[parent].term)) {
      const bool taken_in = !arg.negated() && terms_.op(arg) == Op::Or && uses_[arg] == 1 && !literals_[arg].valid();
      (taken_in ? inner_ : leaves_).push_back({arg, parent, ++position});
      if (!taken_in) clause_.push_back(arg);
    }
  }
}

ClauseId TseitinEncoder::log_flat_clause(ClauseId unit) {
  if (!proof_.enabled()) return kNoClause;
  hints_.assign(1, unit);
  for (auto part = inner_.rbegin(); part != inner_.rend(); ++part) hints_.push_back(proof_.definition(part->term));
  return proof_.rup(clause_, hints_);
}

void TseitinEncoder::define_or(Term gate) {
  flatten(gate);
  clause_.push_back(~gate);
  add_clause(clause_, log_flat_clause(kNoClause));

  // Each inner `or` implies the gate. With those clauses at hand, a leaf takes two hints at any depth.
  const auto log_implication = [&](const Part& part) {
    if (!proof_.enabled()) return kNoClause;
    return proof_.rup({gate, ~part.term},
                      {implications_[part.parent], proof_.definition(inner_[part.parent].term, part.position)});
  };
  implications_.assign(1, kNoClause);
  for (std::size_t part = 1; part < inner_.size(); ++part) implications_.push_back(log_implication(inner_[part]));
  for (const Part& leaf : leaves_) add_clause({gate, ~leaf.term}, log_implication(leaf));
  proof_.release_all(implications_);
}

/// The two clauses by which an equivalence or `ite`, with its sign, implies its meaning. If it is asserted, they leave
/// it out.
void TseitinEncoder::define_by_cases(Term gate, bool asserted, ClauseId unit, Lit activation) {
  const auto args = terms_.args(gate);
  const Term otherwise = terms_.op(gate) == Op::Ite ? args[2] : ~args[1];
  for (const std::array<Term, 3> clause : {std::array{~args[0], args[1] ^ gate.negated(), ~gate},
                                           std::array{args[0], otherwise ^ gate.negated(), ~gate}}) {
    const Terms literals = std::span(clause).first(asserted ? 2 : 3);
    add_clause(literals, proof_.rup(literals, {unit, proof_.definition(gate)}), sat::ClauseKind::Permanent, activation);
  }
}

void TseitinEncoder::push() {
  scopes_.push_back({terms_of_vars_.size(), constants_.size()});
  literals_.push();
  uses_.push();
}

void TseitinEncoder::pop() {
  terms_of_vars_.resize(scopes_.back().vars);
  constants_.resize(scopes_.back().constants);
  scopes_.pop_back();
  literals_.pop();
  uses_.pop();
  queue_.clear();
  head_ = 0;
}

}  // namespace probant
