#include "solver/sat/simplify/parity_prover.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <deque>

namespace probant::sat {

namespace {

constexpr std::uint64_t kTicksOfStep = 16;

/// The assignment that the clause at this position excludes, as bits.
std::uint32_t excluded_by(const Parity& parity, std::uint32_t position) {
  return 2 * position + ((std::popcount(position) % 2 != 0) == parity.is_odd ? 1 : 0);
}

std::uint32_t clause_count(const Parity& parity) {
  return parity.vars.empty() ? (parity.is_odd ? 1 : 0) : 1U << (parity.vars.size() - 1);
}

/// What a constraint makes of a partial assignment.
struct Reading {
  Reading(const ParityClauses& premise, std::span<const Lit> trail) {
    const std::vector<Var>& vars = premise.parity.vars;
    std::uint32_t bits = 0;
    std::uint32_t open_bit = 0;
    for (std::uint32_t place = 0; place < vars.size(); ++place) {
      const auto found = std::ranges::find(trail, vars[place], &Lit::var);
      if (found != trail.end()) {
        bits |= found->negative() ? 0 : 1U << place;
        continue;
      }
      ++open;
      open_bit = 1U << place;
      last_open = vars[place];
    }
    holds = (std::popcount(bits) % 2 != 0) == premise.parity.is_odd;
    if (open == 1 || (open == 0 && !holds)) clause = premise.ids[(holds ? bits | open_bit : bits) / 2];
  }

  std::uint32_t open = 0;
  Var last_open = 0;
  bool holds;                   // if the open variables are false
  ClauseId clause = kNoClause;  // that is unit or false
};

}  // namespace

ParityProver::~ParityProver() {
  for (const auto& [inputs, link] : links_) release(link.definition);
}

void ParityProver::release(const ParityClauses& clauses) {
  for (const ClauseId id : clauses.ids) writer_.release(id);
}

proof::Literal ParityProver::literal(Var var, bool is_false) const {
  return (var < first_link_ ? core_.terms[var] : link_terms_[var - first_link_]) ^ (is_false ? 1U : 0U);
}

/// Returns the longer prefix, and appends its definition.
Var ParityProver::extend(Var prefix, Var next, Premises& premises) {
  if (prefix == kZero) return next;
  const auto [found, is_new] = links_.try_emplace({prefix, next});
  auto& [var, definition] = found->second;
  if (is_new) {
    const auto either = [&](proof::Literal a, proof::Literal b) {
      return writer_.apply(proof::Operator::Or, std::array{a, b});
    };
    const proof::Literal up = either(literal(prefix, true), literal(next, false));
    const proof::Literal down = either(literal(prefix, false), literal(next, true));
    var = first_link_ + static_cast<Var>(link_terms_.size());
    link_terms_.push_back(either(up ^ 1U, down ^ 1U));
    definition.parity.vars = {std::min(prefix, next), std::max(prefix, next), var};
    const std::array hints = {proof::Hint::definition(up), proof::Hint::definition(down),
                              proof::Hint::definition(link_terms_.back())};
    for (std::uint32_t position = 0; position < clause_count(definition.parity); ++position) {
      const std::uint32_t bits = excluded_by(definition.parity, position);
      std::array<proof::Literal, 3> clause{};
      for (std::uint32_t place = 0; place < clause.size(); ++place)
        clause[place] = literal(definition.parity.vars[place], (bits >> place & 1U) != 0);
      definition.ids.push_back(writer_.rup(clause, hints));
    }
  }
  // A link that two of the three chains share cancels.
  if (std::erase(premises, &definition) == 0) premises.push_back(&definition);
  return var;
}

/// The clause that the assumptions are not all true. It recurses over the few variables that cancel.
ClauseId ParityProver::refute(const Premises& premises, std::vector<Lit>& assumed) {
  core_.formula.ticks += kTicksOfStep;
  std::vector<Lit> trail = assumed;
  std::vector<ClauseId> hints;
  ClauseId half = kNoClause;
  for (bool is_refuted = false; !is_refuted;) {
    const std::size_t before = trail.size();
    Var open = kZero;
    for (auto premise = premises.begin(); premise != premises.end() && !is_refuted; ++premise) {
      const Reading reading(**premise, trail);
      if (reading.clause != kNoClause) hints.push_back(reading.clause);
      if (reading.open == 1) trail.emplace_back(reading.last_open, reading.holds);
      if (reading.open > 1) open = reading.last_open;
      is_refuted = reading.open == 0 && !reading.holds;
    }
    if (is_refuted || trail.size() > before) continue;
    assert(open != kZero && half == kNoClause);
    assumed.emplace_back(open, false);
    hints.push_back(half = refute(premises, assumed));
    assumed.pop_back();
    trail.emplace_back(open, true);
  }
  std::vector<proof::Literal> clause;
  clause.reserve(assumed.size());
  for (const Lit lit : assumed) clause.push_back(literal(lit.var(), !lit.negative()));
  const ClauseId id = writer_.rup(clause, hints);
  writer_.release(half);
  return id;
}

ParityClauses ParityProver::add(const Premises& premises) {
  ParityClauses sum;
  for (const ParityClauses* premise : premises) sum.parity += premise->parity;
  for (std::uint32_t position = 0; position < clause_count(sum.parity); ++position) {
    std::vector<Lit> assumed;
    for (const Var var : sum.parity.vars)
      assumed.emplace_back(var, (excluded_by(sum.parity, position) >> assumed.size() & 1U) == 0);
    sum.ids.push_back(refute(premises, assumed));
  }
  return sum;
}

/// By its sum with the premises.
void ParityProver::replace(ParityClauses& own, Premises premises) {
  if (premises.empty()) return;
  premises.push_back(&own);
  release(std::exchange(own, add(premises)));
}

ParityProver::Chain ParityProver::to_chain(const ParityClauses& given) {
  Premises premises{&given};
  Var prefix = kZero;
  for (const Var var : given.parity.vars) prefix = extend(prefix, var, premises);
  if (premises.size() <= 2) return {given.parity.vars, add(premises)};
  Chain chain{given.parity.vars, add({premises[0], premises[1]})};
  for (const ParityClauses* link : std::span(premises).subspan(2)) replace(chain.end, {link});
  return chain;
}

ParityProver::Chain ParityProver::add_chains(const Chain& first, const Chain& second) {
  Chain sum;
  std::array prefixes = {kZero, kZero, kZero};
  for (auto a = first.vars.begin(), b = second.vars.begin(); a != first.vars.end() || b != second.vars.end();) {
    const Var next = std::min(a != first.vars.end() ? *a : kZero, b != second.vars.end() ? *b : kZero);
    const bool in_first = a != first.vars.end() && *a == next;
    const bool in_second = b != second.vars.end() && *b == next;
    Premises premises;
    if (in_first) prefixes[0] = extend(prefixes[0], *a++, premises);
    if (in_second) prefixes[1] = extend(prefixes[1], *b++, premises);
    if (in_first != in_second) prefixes[2] = extend(prefixes[2], sum.vars.emplace_back(next), premises);
    replace(sum.end, std::move(premises));
  }
  replace(sum.end, {&first.end, &second.end});
  release(first.end);
  release(second.end);
  return sum;
}

ParityClauses ParityProver::prove_sum(const std::vector<const ParityClauses*>& summands) {
  std::deque<Chain> chains;
  for (const ParityClauses* summand : summands) chains.push_back(to_chain(*summand));
  for (; chains.size() > 1; chains.erase(chains.begin(), chains.begin() + 2))
    chains.push_back(add_chains(chains[0], chains[1]));
  Chain& sum = chains[0];
  assert(sum.vars.size() <= 2);
  Premises last_link;
  if (sum.vars.size() == 2) extend(sum.vars[0], sum.vars[1], last_link);
  replace(sum.end, last_link);
  return std::move(sum.end);
}

}  // namespace probant::sat
