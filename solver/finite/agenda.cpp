// The orders are those of Audemard's thesis (sections 5.2.3 and 7.2.2).
//
// Smallest is SEM's: among the cells that need no new element, the one with the fewest values. LNHO+ goes by the
// greatest argument, and then by the order of the symbols. GOT finishes one symbol before the next, here cell by cell.
// The last two leave the witnesses of disequations to the end, since each would fix an element.
#include "solver/finite/agenda.hpp"

#include <algorithm>
#include <tuple>

namespace probant::finite {

namespace {

bool maps_into_itself(const Layout& layout, const Function& function) {
  return !function.domain.empty() && function.domain.back() == function.range && !layout.is_rigid(function.range);
}

bool is_latin(const Theory& theory, const Structure& structure, std::uint32_t function) {
  const std::vector<std::uint32_t>& injective = structure.traits[function].injective;
  return theory.functions[function].domain.size() == 2 && !injective.empty() && injective.back() == 1;
}

/// A group's product, else a quasigroup's, else a unary function, else any other; the first by rank.
std::uint32_t choose_lead(const Layout& layout, const Structure& structure, std::uint32_t functions) {
  const Theory& theory = layout.theory();
  const auto key = [&](std::uint32_t f) {
    const Traits& traits = structure.traits[f];
    return std::tuple(!traits.group, !is_latin(theory, structure, f), theory.functions[f].domain.size(), traits.rank);
  };
  std::uint32_t best = kAbsent;
  for (std::uint32_t function = 0; function < functions; ++function) {
    if (maps_into_itself(layout, theory.functions[function]) && (best == kAbsent || key(function) < key(best))) {
      best = function;
    }
  }
  return best;
}

bool is_at_most_unary(const Function& function) { return function.domain.size() <= 1 || function.range == kBoolean; }

/// A group's rows follow from those of its generators, and whole rows show at once which orders divide the size. In a
/// quasigroup propagation leaves few values to many cells, and it pays to find those.
CellOrder choose_order(const Theory& theory, const Structure& structure, std::uint32_t lead) {
  if (lead != kAbsent && structure.traits[lead].group) return CellOrder::Got;
  const bool has_witness = std::ranges::any_of(structure.traits, &Traits::witness);
  return lead != kAbsent && is_latin(theory, structure, lead) && !has_witness ? CellOrder::Smallest : CellOrder::Lnho;
}

}  // namespace

Agenda::Agenda(const Layout& layout, const Structure& structure, const Settings& settings, CellOrder asked,
               Watch watch) {
  const Theory& theory = layout.theory();
  const std::uint32_t first_stage = settings.all ? theory.visible : theory.functions.size();
  lead = choose_lead(layout, structure, first_stage);
  order = asked == CellOrder::Auto ? choose_order(theory, structure, lead) : asked;
  // Beside another binary function, a line that is filled first uses up all elements for little propagation.
  const bool suits_xlnh = lead != kAbsent && ((structure.traits[lead].group && order == CellOrder::Got) ||
                                              std::ranges::all_of(theory.functions, is_at_most_unary));
  xlnh = settings.xlnh == Switch::Auto ? suits_xlnh : settings.xlnh == Switch::On;

  using Key = std::tuple<std::uint32_t, std::uint32_t, std::uint32_t, Cell>;
  std::vector<Key> keys;
  for (Cell cell = 0; cell < layout.cell_count(); ++cell) {
    watch.note();
    const std::uint32_t function = layout.function_of(cell);
    const Traits& traits = structure.traits[function];
    const std::span<const Value> args = layout.args(cell);
    const std::uint32_t stage = function >= first_stage ? 2 : traits.witness && order != CellOrder::Smallest ? 1 : 0;
    const std::uint32_t shell = args.empty() ? 0 : 1 + *std::ranges::max_element(args);
    // A group's product comes before its inverse, which follows from it.
    const std::uint32_t rank = args.empty() ? 0 : traits.group ? 1 : 2 + traits.rank;
    if (order == CellOrder::Got) {
      keys.emplace_back(stage, rank, cell, cell);
    } else {
      keys.emplace_back(stage, shell, order == CellOrder::Lnho ? rank : 0, cell);
    }
  }
  std::ranges::sort(keys, [watch](const Key& one, const Key& other) {
    watch.note();
    return one < other;
  });
  std::uint32_t group = 0;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const auto [stage, major, minor, cell] = keys[i];
    if (i > 0 && (major != std::get<1>(keys[i - 1]) || minor != std::get<2>(keys[i - 1]))) ++group;
    entries.push_back({cell, stage, order == CellOrder::Smallest ? major : group});
  }
}

}  // namespace probant::finite
