#include "solver/sat/cubes/ledger.hpp"

#include <algorithm>

#include "solver/sat/core.hpp"

namespace probant::sat::cubes {

Ledger::Ledger(const Fork& fork, Counters& counters)
    : fork_(fork), counters_(counters), tree_(fork.writer, [&fork](proof::CubeTree::Code code) {
        return fork.solver.proof_literal(Lit::from_code(code));
      }) {}

Account Ledger::open_account() {
  Account account;
  if (fork_.writer != nullptr) account.piece = std::make_unique<proof::Piece>(*fork_.writer, fork_.prefix);
  return account;
}

void Ledger::enter(Account& account, const Report& report, Queue& open) {
  switch (report.kind) {
    case Report::Kind::Ready: ++counters_.workers; break;
    case Report::Kind::Steps:
      if (account.piece) account.piece->append(report.steps);
      break;
    case Report::Kind::Cut:
      ++counters_.cuts;
      std::tie(account.node, open.emplace_back()) = cut(account.node, report.literals.at(0), 1);
      break;
    case Report::Kind::Implied: {
      const auto [kept, refuted] = cut(account.node, report.literals.at(0), 0);
      account.node = kept;
      tree_.close(refuted, tree_.cube(refuted), account.clause(report.clauses.at(0)));
      break;
    }
    case Report::Kind::Refuted: {
      ++counters_.refuted;
      std::vector<proof::CubeTree::Code> failed(report.literals.size());
      std::ranges::transform(report.literals, failed.begin(), &Lit::code);
      tree_.close(account.node, std::move(failed), account.clause(report.clauses.at(0)));
      break;
    }
    case Report::Kind::Dropped: open.push_back(account.node); break;
    case Report::Kind::Model: model_ = report.literals; break;
    default: break;
  }
}

std::pair<Node, Node> Ledger::cut(Node leaf, Lit lit, std::uint32_t deeper) {
  depths_.insert(depths_.end(), {depths_[leaf] + deeper, depths_[leaf]});
  return tree_.cut(leaf, lit.code());
}

std::vector<proof::ClauseId> Ledger::copy_lemmas(const Account& account, const Report& learned) {
  counters_.lemmas += learned.clauses.size();
  std::vector<proof::ClauseId> copies;
  auto start = learned.literals.begin();
  for (const proof::ClauseId own : learned.clauses) {
    const auto end = std::find(start, learned.literals.end(), Lit());
    const proof::ClauseId joint = account.clause(own);
    copies.push_back(fork_.solver.core().formula.prover.resolve({std::exchange(start, end + 1), end}, {&joint, 1}));
  }
  return copies;
}

Cube Ledger::cube(Node node) const {
  Cube cube{{}, depths_[node]};
  for (const proof::CubeTree::Code code : tree_.cube(node)) cube.literals.push_back(Lit::from_code(code));
  return cube;
}

Result Ledger::conclude() {
  Solver& solver = fork_.solver;
  if (const auto refutation = tree_.finish()) {
    std::vector<Lit> clause;
    for (const proof::CubeTree::Code code : refutation->failed) clause.push_back(~Lit::from_code(code));
    solver.add_clause(clause, refutation->clause);
  } else if (solver.core().budget.exhausted()) {
    return Result::Unknown;
  } else if (model_) {
    // The theories find their values again, under the truth values of all atoms.
    model_->insert(model_->begin(), fork_.assumptions.begin(), fork_.assumptions.end());
    if (solver.solve(*model_) == Result::Sat) return Result::Sat;
  }
  return solver.solve(fork_.assumptions);
}

}  // namespace probant::sat::cubes
