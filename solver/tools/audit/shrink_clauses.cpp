// Shrinks a DIMACS problem: drops clauses, gives variables a value, drops literals, and closes the gaps in the numbers.
#include <cstdlib>
#include <map>

#include "solver/tools/audit/clauses.hpp"
#include "solver/tools/audit/shrink.hpp"

namespace probant::tools::audit {

namespace {

class ClauseShrinker {
 public:
  ClauseShrinker(const std::string& dimacs, const Property& property) : best_(dimacs), property_(property) {}

  void run() {
    while (std::exchange(changed_, false) && property_.has_time()) {
      drop_runs(best_.list.size(), property_, [&](std::ptrdiff_t begin, std::ptrdiff_t end) {
        Clauses fewer = best_;
        fewer.list.erase(fewer.list.begin() + begin, fewer.list.begin() + end);
        return offer(std::move(fewer));
      });
      renumber();
      for (const auto& [variable, number] : new_numbers()) {
        if (property_.has_time() && !assign(variable)) assign(-variable);
      }
      drop_literals();
    }
  }

 private:
  bool offer(Clauses candidate) {
    if (!property_.has_time() || !property_.holds(candidate.text())) return false;
    best_ = std::move(candidate);
    return changed_ = true;
  }

  bool assign(std::int32_t literal) {
    Clauses simpler = best_;
    std::erase_if(simpler.list, [&](const auto& clause) { return std::ranges::count(clause, literal) > 0; });
    for (auto& clause : simpler.list) std::erase(clause, -literal);
    return simpler.list != best_.list && offer(std::move(simpler));
  }

  void drop_literals() {
    for (std::size_t clause = 0; clause < best_.list.size(); ++clause) {
      for (auto position = std::ssize(best_.list[clause]); position-- > 0 && property_.has_time();) {
        Clauses shorter = best_;
        shorter.list[clause].erase(shorter.list[clause].begin() + position);
        offer(std::move(shorter));
      }
    }
  }

  [[nodiscard]] std::map<std::int32_t, std::int32_t> new_numbers() const {
    std::map<std::int32_t, std::int32_t> numbers;
    for (const auto& clause : best_.list) {
      for (const std::int32_t literal : clause) numbers.emplace(std::abs(literal), 0);
    }
    std::int32_t next = 0;
    for (auto& [variable, number] : numbers) number = ++next;
    return numbers;
  }

  void renumber() {
    const std::map<std::int32_t, std::int32_t> numbers = new_numbers();
    if (numbers.size() == best_.variables) return;
    Clauses dense = best_;
    dense.variables = numbers.size();
    for (auto& clause : dense.list) {
      for (std::int32_t& literal : clause) literal = literal > 0 ? numbers.at(literal) : -numbers.at(-literal);
    }
    offer(std::move(dense));
  }

  Clauses best_;
  const Property& property_;
  bool changed_ = true;
};

}  // namespace

void shrink_clauses(const std::string& dimacs, const Property& property) { ClauseShrinker(dimacs, property).run(); }

}  // namespace probant::tools::audit
