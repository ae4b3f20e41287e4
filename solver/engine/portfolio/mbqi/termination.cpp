#include "solver/engine/portfolio/mbqi/termination.hpp"

#include <algorithm>
#include <numeric>

#include "solver/terms/bitvector.hpp"
#include "solver/terms/replacement.hpp"

namespace probant::mbqi {

namespace {

constexpr std::size_t kMaxMeasures = 8;  // of one function
constexpr std::size_t kMaxRanked = 4;    // functions whose orders are all tried

std::vector<Term> candidate_measures(TermTable& terms, const DefinitionGroup& group, const TermDefinition& definition) {
  std::vector<Term> found;
  const auto add = [&](Term measure) {
    const auto is_in_group = [&](Term part) {
      return terms.op(part) == Op::Call && std::ranges::count(group, terms.symbol(part), [&](const auto& member) {
                                             return terms.symbol(member.head);
                                           }) > 0;
    };
    if (found.size() < kMaxMeasures && terms.loose(measure) > 0 && std::ranges::count(found, measure) == 0 &&
        std::ranges::none_of(subterms(terms, {measure}), is_in_group))
      found.push_back(measure);
  };
  Words words(terms);
  const auto parameters = terms.args(definition.head);
  for (const Term parameter : parameters) {
    if (terms.kind(terms.sort(parameter)) == SortKind::Datatype || terms.sort(parameter) == Sort::Int) add(parameter);
    if (words.is_word(parameter)) add(words.to_int(parameter));
  }
  for (const Term part : subterms(terms, {definition.body})) {
    const auto sides = terms.args(part);
    if (terms.op(part) != Op::LessEqual || terms.sort(sides[0]) != Sort::Int) continue;
    add(terms.subtract({sides[0], sides[1]}));
    add(terms.subtract({sides[1], sides[0]}));
  }
  for (const Term parameter : parameters) {
    if (terms.sort(parameter) != Sort::Int) continue;
    add(terms.ite(terms.less_equal(terms.make_number(0, Sort::Int), parameter), parameter,
                  terms.subtract({parameter})));
  }
  return found;
}

std::optional<std::vector<Theorem>> prove_descent(TermTable& terms, Prover& prover, const DefinitionGroup& group) {
  std::vector<Theorem> theorems;
  for (const TermDefinition& member : group) {
    const Term condition = descent_condition(terms, group, member);
    std::optional<proof::Nested> refutation = prover.refute({~condition});
    if (!refutation) return std::nullopt;
    theorems.emplace_back(condition, std::move(*refutation));
  }
  return theorems;
}

}  // namespace

std::optional<std::vector<Theorem>> prove_termination(TermTable& terms, Prover& prover, DefinitionGroup& group) {
  std::vector<std::vector<Term>> candidates;
  std::size_t count = 0;
  for (const TermDefinition& member : group) {
    candidates.push_back(candidate_measures(terms, group, member));
    if (candidates.back().empty()) return std::nullopt;
    count = std::max(count, candidates.back().size());
  }
  std::optional<std::vector<Theorem>> theorems;
  const auto attempt = [&](Span<std::size_t> choices, Span<std::int64_t> ranks) {
    for (std::size_t member = 0; member < group.size(); ++member) {
      std::vector<Term>& measure = group[member].measure;
      measure.clear();
      for (const std::size_t choice : choices)
        measure.push_back(candidates[member][choice % candidates[member].size()]);
      if (!ranks.empty()) measure.push_back(terms.make_number(ranks[member], Sort::Int));
    }
    theorems = prove_descent(terms, prover, group);
    return theorems.has_value();
  };
  for (std::size_t first = 0; first < count; ++first) {
    if (attempt({first}, {})) return theorems;
  }
  std::vector<std::int64_t> ranks(group.size());
  std::iota(ranks.begin(), ranks.end(), 0);
  for (std::size_t first = 0; first < count; ++first) {
    for (bool more = group.size() > 1; more;
         more = group.size() <= kMaxRanked && std::ranges::next_permutation(ranks).found) {
      if (attempt({first}, ranks)) return theorems;
    }
    for (std::size_t second = 0; second < count; ++second) {
      if (second != first && attempt({first, second}, {})) return theorems;
    }
  }
  return std::nullopt;
}

}  // namespace probant::mbqi
