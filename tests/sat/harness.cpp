#include "tests/sat/harness.hpp"

#include <algorithm>
#include <stdexcept>

namespace probant::sat::test {

namespace {

void require(bool condition, const std::string& fault) {
  if (!condition) throw std::logic_error(fault);
}

bool has(const Literals& literals, Lit lit) {
  return std::find(literals.begin(), literals.end(), lit) != literals.end();
}

}  // namespace

void Replay::write(std::span<const std::uint8_t> steps) {
  const std::uint8_t* at = steps.data() + (started_ ? 0 : proof::kBinaryHeader.size());
  started_ = true;
  const auto natural = [&] {
    std::uint32_t value = 0;
    for (unsigned shift = 0;; shift += 7) {
      value |= static_cast<std::uint32_t>(*at & 127) << shift;
      if (*at++ < 128) return value;
    }
  };
  const auto list = [&] {
    std::vector<std::uint32_t> items;
    while (const std::uint32_t item = natural()) items.push_back(item);
    return items;
  };
  while (at != steps.data() + steps.size()) {
    const auto tag = static_cast<proof::Tag>(*at++);
    if (tag == proof::Tag::Delete) {
      for (const proof::ClauseId id : list()) clauses_.erase(id);
      continue;
    }
    const proof::ClauseId id = natural();
    greatest_ = std::max(greatest_, id);
    Literals clause;
    if (tag == proof::Tag::Assume) {
      natural();
      clause = std::move(announced_.at(assumed_++));
    } else {
      for (const std::uint32_t term : list()) clause.push_back(Lit::from_code(term - 2));
      check(clause, list());
    }
    clauses_[id] = std::move(clause);
  }
}

void Replay::check(const Literals& clause, const std::vector<std::uint32_t>& hints) {
  if (!fault_.empty()) return;
  std::vector<char> falsified;
  const auto is_false = [&](Lit lit) { return lit.code() < falsified.size() && falsified[lit.code()] != 0; };
  const auto falsify = [&](Lit lit) {
    if (falsified.size() <= lit.code()) falsified.resize(2 * lit.code() + 1);
    falsified[lit.code()] = 1;
  };
  bool refuted = false;
  for (const Lit lit : clause) {
    refuted = refuted || is_false(~lit);
    falsify(lit);
  }
  for (const std::uint32_t hint : hints) {
    const auto premise = clauses_.find(hint / 2);
    if (refuted || premise == clauses_.end()) {
      fault_ = refuted ? "a hint follows the conflict" : "a hint is not stored";
      return;
    }
    Lit unit;
    for (const Lit lit : premise->second) {
      if (is_false(lit)) continue;
      if ((unit.valid() && unit != lit) || is_false(~lit)) fault_ = "a hint is not unit";
      unit = lit;
    }
    refuted = !unit.valid();
    if (unit.valid()) falsify(~unit);
  }
  if (!refuted && fault_.empty()) fault_ = "the hints reach no conflict";
}

void Replay::drop_clauses_from(Var first) {
  std::erase_if(clauses_, [&](const auto& entry) {
    return std::ranges::any_of(entry.second, [&](Lit lit) { return lit.var() >= first; });
  });
}

Checked::Checked(const Options& settings) : options(settings) { budget.start({}); }

Var Checked::new_var() { return solver.new_var(2 * (solver.var_count() + 1)); }

void Checked::add_vars(std::uint32_t count) {
  for (std::uint32_t i = 0; i < count; ++i) new_var();
}

proof::ClauseId Checked::axiom(const Literals& clause) {
  replay.announce(clause);
  return writer.assume(2);
}

void Checked::add(const Literals& clause) {
  clauses.push_back(clause);
  solver.add_clause(clause, axiom(clause));
}

void Checked::add_all(const Cnf& cnf) {
  for (const Literals& clause : cnf) add(clause);
}

void Checked::push() {
  scopes_.push_back(solver.var_count());
  solver.push();
}

void Checked::pop() {
  const Var first = scopes_.back();
  scopes_.pop_back();
  writer.flush();
  replay.drop_clauses_from(first);
  solver.pop();
  require(solver.var_count() == first, "pop left variables");
  std::erase_if(clauses, [&](const Literals& clause) {
    return std::ranges::any_of(clause, [&](Lit lit) { return lit.var() >= first; });
  });
}

Result Checked::solve(const Literals& assumptions) {
  const Result result = solver.solve(assumptions);
  writer.flush();
  require(replay.fault().empty(), replay.fault());
  if (result == Result::Sat) check_model(assumptions);
  if (result == Result::Unsat) check_refutation(assumptions);
  const std::uint64_t bytes = writer.bytes();
  solver.cancel();
  require(writer.bytes() == bytes, "a step follows the conclusion");
  return result;
}

void Checked::check_model(const Literals& assumptions) const {
  const auto holds = [&](Lit lit) { return solver.model_value(lit); };
  require(std::ranges::all_of(assumptions, holds), "an assumption is false");
  for (const Literals& clause : clauses) require(std::ranges::any_of(clause, holds), "a clause is false");
}

void Checked::check_refutation(const Literals& assumptions) const {
  const Literals& clause = replay.clause(solver.refutation());
  require(clause.size() == solver.failed_assumptions().size(), "the final clause has another size");
  for (const Lit lit : solver.failed_assumptions()) {
    require(has(assumptions, lit) && has(clause, ~lit), "the final clause is not of the failed assumptions");
  }
}

std::uint64_t Checked::count(const std::string& statistic) const {
  Statistics statistics;
  solver.report(statistics);
  for (const auto& [name, value] : statistics.entries()) {
    if (name == statistic) return value;
  }
  return 0;
}

Literals lits(std::initializer_list<int> numbers) {
  Literals literals;
  for (const int number : numbers) literals.emplace_back(std::abs(number) - 1, number < 0);
  return literals;
}

Lit random_lit(Random& random, std::uint32_t vars) { return Lit::from_code(random.below(2 * vars)); }

Cnf random_cnf(Random& random, std::uint32_t vars, std::uint32_t count, std::uint32_t width) {
  Cnf cnf(count);
  for (Literals& clause : cnf) {
    while (clause.size() < width) {
      const Lit lit = random_lit(random, vars);
      if (!has(clause, lit) && !has(clause, ~lit)) clause.push_back(lit);
    }
  }
  return cnf;
}

Cnf pigeonhole(std::uint32_t holes) {
  Cnf cnf;
  for (std::uint32_t pigeon = 0; pigeon <= holes; ++pigeon) {
    Literals somewhere;
    for (std::uint32_t hole = 0; hole < holes; ++hole) {
      somewhere.emplace_back(pigeon * holes + hole, false);
      for (std::uint32_t other = 0; other < pigeon; ++other) {
        cnf.push_back({~somewhere.back(), Lit(other * holes + hole, true)});
      }
    }
    cnf.push_back(somewhere);
  }
  return cnf;
}

bool satisfiable(const Cnf& cnf, std::uint32_t vars, const Literals& assumptions) {
  std::vector<std::pair<std::uint32_t, std::uint32_t>> masks;
  const auto add = [&](const Literals& clause) {
    auto& [positive, negative] = masks.emplace_back(0, 0);
    for (const Lit lit : clause) (lit.negative() ? negative : positive) |= 1U << lit.var();
  };
  for (const Lit lit : assumptions) add({lit});
  for (const Literals& clause : cnf) add(clause);
  const auto* const end = masks.data() + masks.size();
  for (std::uint32_t bits = 0; bits < 1U << vars; ++bits) {
    const auto* mask = masks.data();
    while (mask != end && ((bits & mask->first) | (~bits & mask->second)) != 0) ++mask;
    if (mask == end) return true;
  }
  return false;
}

}  // namespace probant::sat::test
