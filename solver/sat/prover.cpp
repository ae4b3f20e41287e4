#include "solver/sat/prover.hpp"

namespace probant::sat {

void Prover::begin(std::span<const Lit> clause) {
  if (++stamp_ == 0) {
    stamps_.clear();
    stamp_ = 1;
  }
  if (stamps_.size() < assignment_.var_count()) stamps_.resize(assignment_.var_count());
  for (const Lit lit : clause) stamps_[lit.var()] = stamp_;
  hints_.clear();
}

void Prover::walk_from(Var root) {
  const Lit start(root, false);
  Frame frame{&start, &start + 1, root};
  for (;;) {
    while (frame.next != frame.end) {
      const Var var = (frame.next++)->var();
      if (std::exchange(stamps_[var], stamp_) == stamp_) continue;
      const Reason& reason = assignment_.entry(var).reason;
      if (reason.is(Reason::Kind::Unit)) {
        cite(reason.data());
        continue;
      }
      const std::span<const Lit> antecedents = reasons_.antecedents(var);
      frames_.push_back(frame);
      frame = {antecedents.data(), antecedents.data() + antecedents.size(), var};
    }
    if (frames_.empty()) return;
    cite(reasons_.id(frame.var));
    frame = frames_.back();
    frames_.pop_back();
  }
}

ClauseId Prover::derive_from_graph(std::span<const Lit> clause, Premise conflict) {
  begin(clause);
  for (const Lit lit : conflict.literals) justify(lit.var());
  cite(conflict.id);
  return finish(clause);
}

ClauseId Prover::derive_implied(std::span<const Lit> clause, Lit implied) {
  if (!on()) return kNoClause;
  begin(clause);
  stamps_[implied.var()] = 0;
  justify(implied.var());
  return finish(clause);
}

proof::Literal Prover::define_or(std::span<const Lit> disjuncts) {
  return on() ? writer_->apply(proof::Operator::Or, translate(disjuncts)) : 0;
}

ClauseId Prover::by_definition(std::span<const Lit> clause, std::span<const ClauseId> premises, Lit gate) {
  if (!on()) return kNoClause;
  std::vector<proof::Hint> hints(premises.begin(), premises.end());
  hints.push_back(proof::Hint::definition(terms_[gate.var()]));
  return writer_->rup(translate(clause), hints);
}

std::span<const proof::Literal> Prover::translate(std::span<const Lit> literals) {
  literals_.resize(literals.size());
  std::transform(literals.begin(), literals.end(), literals_.begin(),
                 [&](Lit lit) { return terms_[lit.var()] ^ (lit.code() & 1U); });
  return literals_;
}

ClauseId Prover::write(std::span<const Lit> clause, std::span<const ClauseId> premises) {
  return writer_->rup(translate(clause), premises);
}

}  // namespace probant::sat
