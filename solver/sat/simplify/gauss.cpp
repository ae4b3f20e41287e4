#include "solver/sat/simplify/gauss.hpp"

#include <algorithm>
#include <functional>
#include <iterator>
#include <queue>
#include <set>

namespace probant::sat {

namespace {

constexpr std::size_t kVarsInTick = 4;

template <typename Set, typename Member>
void toggle(Set& set, const Member& member) {
  if (set.erase(member) == 0) set.insert(member);
}

}  // namespace

Parity& Parity::operator+=(const Parity& other) {
  std::vector<Var> sum;
  std::ranges::set_symmetric_difference(vars, other.vars, std::back_inserter(sum));
  vars = std::move(sum);
  is_odd = is_odd != other.is_odd;
  return *this;
}

Gauss::Gauss(const std::vector<Parity>& equations, Formula& formula, Effort& effort)
    : formula_(formula),
      effort_(effort),
      columns_(formula.var_count()),
      counts_(formula.var_count()),
      ranks_(formula.var_count(), kNone) {
  for (const Parity& equation : equations) {
    for (const Var var : equation.vars) {
      columns_[var].push_back(static_cast<Row>(rows_.size()));
      ++counts_[var];
    }
    rows_.push_back({equation});
  }
}

/// The shortest first.
std::vector<Gauss::Row> Gauss::take_rows_of(Var var) {
  std::vector<Row> rows = std::move(columns_[var]);
  formula_.ticks += rows.size();
  std::erase_if(rows, [&](Row row) {
    return rows_[row].rank != kNone || !std::ranges::binary_search(rows_[row].parity.vars, var);
  });
  std::ranges::sort(rows, {}, [&](Row row) { return std::pair(rows_[row].parity.vars.size(), row); });
  rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
  return rows;
}

std::optional<std::vector<Gauss::Row>> Gauss::eliminate() {
  using Choice = std::pair<std::uint32_t, Var>;
  std::priority_queue<Choice, std::vector<Choice>, std::greater<>> queue;
  for (Var var = 0; var < counts_.size(); ++var) {
    if (counts_[var] > 0) queue.emplace(counts_[var], var);
  }
  while (!queue.empty() && effort_.left()) {
    const auto [count, var] = queue.top();
    queue.pop();
    if (count != counts_[var] || count == 0) continue;
    const std::vector<Row> rows = take_rows_of(var);
    const Parity& pivot = rows_[rows[0]].parity;
    ranks_[var] = rows_[rows[0]].rank = static_cast<std::uint32_t>(pivots_.size());
    pivots_.emplace_back(var, rows[0]);
    for (const Row row : std::span(rows).subspan(1)) {
      Parity& own = rows_[row].parity;
      formula_.ticks += 1 + pivot.vars.size() + own.vars.size() / kVarsInTick;
      for (const Var other : pivot.vars) {
        const bool cancels = std::ranges::binary_search(own.vars, other);
        counts_[other] += cancels ? -1 : 1;
        if (!cancels) columns_[other].push_back(row);
      }
      own += pivot;
      rows_[row].added.push_back(rows[0]);
      if (!own.vars.empty() || !own.is_odd) continue;
      std::vector<Row> sources = trace(rows_[row].added);
      sources.push_back(row);
      return sources;
    }
    for (const Var other : pivot.vars) queue.emplace(--counts_[other], other);
  }
  return std::nullopt;
}

void Gauss::complete(std::vector<Signature>& values) const {
  for (auto pivot = pivots_.rbegin(); pivot != pivots_.rend(); ++pivot) {
    const Parity& parity = rows_[pivot->second].parity;
    Signature sum;
    sum.fill(parity.is_odd ? UINT64_MAX : 0);
    for (const Var var : parity.vars) {
      for (std::size_t word = 0; word < sum.size() && var != pivot->first; ++word) sum[word] ^= values[var][word];
    }
    values[pivot->first] = sum;
  }
}

/// The given equations that make up these pivot rows.
std::vector<Gauss::Row> Gauss::trace(const std::vector<Row>& rows) {
  std::set<std::uint32_t> pending;  // ranks
  for (const Row row : rows) toggle(pending, rows_[row].rank);
  std::vector<Row> sources;
  while (!pending.empty()) {
    sources.push_back(pivots_[pending.extract(std::prev(pending.end())).value()].second);
    formula_.ticks += 1 + rows_[sources.back()].added.size();
    for (const Row row : rows_[sources.back()].added) toggle(pending, rows_[row].rank);
  }
  return sources;
}

std::optional<std::vector<Gauss::Row>> Gauss::explain(Parity consequence) {
  std::vector<Row> used;
  while (!consequence.vars.empty()) {
    const std::uint32_t rank =
        ranks_[*std::ranges::min_element(consequence.vars, {}, [&](Var var) { return ranks_[var]; })];
    if (rank == kNone) return std::nullopt;
    used.push_back(pivots_[rank].second);
    consequence += rows_[used.back()].parity;
    formula_.ticks += 1 + consequence.vars.size() / kVarsInTick;
  }
  return consequence.is_odd ? std::nullopt : std::optional(trace(used));
}

}  // namespace probant::sat
