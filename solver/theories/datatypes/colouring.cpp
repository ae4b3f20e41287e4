#include "solver/theories/datatypes/colouring.hpp"

#include <algorithm>
#include <unordered_set>

#include "solver/terms/composite.hpp"

namespace probant::datatypes {

namespace {

// With fewer, the cases propagate well and cost little.
constexpr std::size_t kLargeEnumeration = 16;

}  // namespace

bool Colouring::applies(Sort sort) {
  const auto& constructors = terms_.constructors(sort);
  if (constructors.size() < kLargeEnumeration) return false;
  const auto [known, is_new] = applies_.try_emplace(sort);
  if (is_new)
    known->second = std::ranges::all_of(constructors, [&](Symbol own) { return terms_.info(own).domain.empty(); });
  return known->second;
}

void Colouring::find_neighbours() {
  constraints_.clear();
  for (EGraph::AtomId id = 0; id < graph_.atom_count(); ++id) {
    const Lit lit = graph_.atom(id).lit;
    const Term atom = context_.term(lit);
    const bool holds = context_.sat.value(lit) == sat::Value::True;
    if (terms_.op(atom) != (holds ? Op::Distinct : Op::Equal)) continue;
    const Sort sort = terms_.sort(terms_.arg(atom, 0));
    if (terms_.kind(sort) != SortKind::Datatype || !applies(sort)) continue;
    for (const Term arg : terms_.args(atom)) constraints_.emplace(graph_.root(graph_.find(arg)), atom);
  }
}

Colouring::Palette Colouring::make_palette(Sort sort) {
  Palette palette;
  for (const Symbol constructor : terms_.constructors(sort))
    palette.values.push_back(construct(terms_, constructor, sort, {}));
  const auto is_unused = [&](Term value) { return graph_.find(value) == EGraph::kNone; };
  palette.unused =
      std::stable_partition(palette.values.begin(), palette.values.end(), is_unused) - palette.values.begin();
  return palette;
}

std::vector<Colouring::Node> Colouring::run(const std::vector<Node>& records, const std::vector<Node>& constructors) {
  std::vector<Node> open;
  values_.clear();
  for (const Node node : records) {
    if (graph_.root(node) != node || !applies(terms_.sort(graph_.term(node)))) continue;
    values_.resize(graph_.node_count());
    constructors[node] == EGraph::kNone ? open.push_back(node) : void(values_[node] = graph_.term(constructors[node]));
  }
  if (open.empty()) return {};
  find_neighbours();
  std::map<Sort, Palette> palettes;
  std::erase_if(open, [&](Node root) {
    const Sort sort = terms_.sort(graph_.term(root));
    if (!palettes.contains(sort)) palettes.emplace(sort, make_palette(sort));
    auto& [values, unused, next] = palettes.at(sort);
    std::unordered_set<std::uint32_t> taken;
    const auto [first, last] = constraints_.equal_range(root);
    for (auto constraint = first; constraint != last && next >= unused; ++constraint) {
      terms_.note_work(terms_.args(constraint->second).size());
      for (const Term arg : terms_.args(constraint->second))
        taken.insert(values_[graph_.root(graph_.find(arg))].code());
    }
    for (std::size_t tries = 0; tries < values.size() && !values_[root].valid(); ++tries) {
      if (const Term value = values[next++ % values.size()]; !taken.contains(value.code())) values_[root] = value;
    }
    return values_[root].valid();
  });
  return open;
}

}  // namespace probant::datatypes
