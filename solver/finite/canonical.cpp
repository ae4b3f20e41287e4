// The elements are first coloured by the cells that they occur in, until no colour splits. That depends on no name, so
// if all colours differ, their order is canonical. Otherwise nauty (McKay and Piperno) labels a graph of the model: a
// vertex for each element, a copy of it for each further position in a cell, and a vertex for each cell, joined to its
// arguments and value. A collision of hashes can only make colours coarser, never make two classes one.
#include "solver/finite/canonical.hpp"

#include <algorithm>
#include <numeric>

// nauty's header is C, and spells thread-local storage as C does.
#define _Thread_local __thread
#include <nausparse.h>
#undef _Thread_local

static_assert(HAVE_TLS, "nauty must be built with thread-local storage");

namespace probant::finite {

namespace {

std::uint64_t scramble(std::uint64_t hash, std::uint64_t item) {
  hash = (hash ^ item) * 0x9e3779b97f4a7c15U;
  return hash ^ (hash >> 29);
}

}  // namespace

Canonizer::Canonizer(const Layout& layout, Counters& counters)
    : layout_(layout), counters_(counters), order_(layout.element_count()), names_(layout.element_count()) {
  for (std::uint32_t function = 0; function < layout.theory().visible; ++function) {
    const Function& own = layout.theory().functions[function];
    layers_ = std::max<std::uint32_t>(layers_, own.domain.size() + (own.range == kBoolean ? 0 : 1));
  }
}

Canonizer::~Canonizer() {
  nauty_freedyn();
  nautil_freedyn();
  nausparse_freedyn();
}

/// Of a predicate only the true cells count.
bool Canonizer::is_edge(Cell cell, Tables tables) const {
  return layout_.signature_of(cell).range != kBoolean || tables[cell] != 0;
}

void Canonizer::list_members(Cell cell, Tables tables) {
  const Function& function = layout_.signature_of(cell);
  members_.clear();
  for (std::size_t i = 0; i < function.domain.size(); ++i) {
    members_.push_back(layout_.element(function.domain[i], layout_.args(cell)[i]));
  }
  if (function.range != kBoolean) members_.push_back(layout_.element(function.range, tables[cell]));
}

/// Returns the number of colours.
std::size_t Canonizer::sort_by_colour() {
  std::iota(order_.begin(), order_.end(), 0);
  std::size_t count = 0;
  for (std::uint32_t sort = 0; sort < layout_.sizes().size(); ++sort) {
    const auto first = order_.begin() + layout_.element(sort, 0);
    const auto end = first + layout_.size(sort);
    if (!layout_.is_rigid(sort)) std::ranges::sort(first, end, {}, [&](Element element) { return colours_[element]; });
    for (auto at = first; at != end; ++at) {
      if (at == first || layout_.is_rigid(sort) || colours_[*at] != colours_[at[-1]]) ++count;
    }
  }
  return count;
}

/// Returns whether all colours differ.
bool Canonizer::refine(Tables tables) {
  colours_.assign(order_.size(), 1);
  for (std::uint32_t sort = 0; sort < layout_.sizes().size(); ++sort) {
    if (layout_.is_rigid(sort))
      std::iota(&colours_[layout_.element(sort, 0)], &colours_[layout_.element(sort, 0)] + layout_.size(sort), 2);
  }
  for (std::size_t before = 0;;) {
    next_colours_ = colours_;
    for (Cell cell = 0; cell < tables.size(); ++cell) {
      if (!is_edge(cell, tables)) continue;
      list_members(cell, tables);
      std::uint64_t hash = scramble(7, layout_.function_of(cell));
      for (const Element member : members_) {
        hash = scramble(scramble(hash, colours_[member]), std::ranges::find(members_, member) - members_.begin());
      }
      for (const Element member : members_) next_colours_[member] += hash = scramble(hash, 1);
    }
    colours_.swap(next_colours_);
    work_ += 4 * tables.size();
    const std::size_t count = sort_by_colour();
    if (count == order_.size() || count <= before) return count == order_.size();
    before = count;
  }
}

void Canonizer::build_graph(Tables tables) {
  const auto elements = static_cast<int>(order_.size());
  edges_.clear();
  labels_.clear();
  continues_.clear();
  for (std::uint32_t layer = 0; layer < layers_; ++layer) {
    for (std::uint32_t sort = 0; sort < layout_.sizes().size(); ++sort) {
      const Element end = layout_.element(sort, 0) + layout_.size(sort);
      for (Element place = layout_.element(sort, 0); place < end; ++place) {
        labels_.push_back(layer * elements + order_[place]);
        continues_.push_back(place + 1 < end && !layout_.is_rigid(sort) &&
                             colours_[order_[place]] == colours_[order_[place + 1]]);
        if (layer > 0) edges_.emplace_back(order_[place], labels_.back());
      }
    }
  }
  for (Cell cell = 0; cell < tables.size(); ++cell) {
    if (is_edge(cell, tables)) {
      list_members(cell, tables);
      labels_.push_back(labels_.size());
      continues_.push_back(1);
      for (std::size_t i = 0; i < members_.size(); ++i) edges_.emplace_back(i * elements + members_[i], labels_.back());
    }
    if (layout_.function_of(cell + 1) != layout_.function_of(cell)) continues_.back() = 0;
  }
}

void Canonizer::label_with_nauty() {
  const std::size_t vertices = labels_.size();
  std::vector<int> degrees(vertices);
  for (const auto& [one, other] : edges_) {
    ++degrees[one];
    ++degrees[other];
  }
  std::vector<std::size_t> starts(vertices);
  std::exclusive_scan(degrees.begin(), degrees.end(), starts.begin(), std::size_t{0});
  std::vector<std::size_t> ends = starts;
  std::vector<int> neighbours(2 * edges_.size() + 1);
  for (const auto& [one, other] : edges_) {
    neighbours[ends[one]++] = other;
    neighbours[ends[other]++] = one;
  }
  SG_DECL(graph);
  graph.nv = static_cast<int>(vertices);
  graph.nde = graph.elen = 2 * edges_.size();
  graph.vlen = graph.dlen = vertices;
  graph.v = starts.data();
  graph.d = degrees.data();
  graph.e = neighbours.data();

  DEFAULTOPTIONS_SPARSEGRAPH(options);
  options.getcanon = TRUE;
  options.defaultptn = FALSE;
  options.tc_level = 0;  // always split the first cell, which is one of elements
  statsblk statistics;
  std::vector<int> orbits(vertices);
  SG_DECL(relabelled);
  sparsenauty(&graph, labels_.data(), continues_.data(), orbits.data(), &options, &statistics, &relabelled);
  SG_FREE(relabelled);
  std::copy_n(labels_.begin(), order_.size(), order_.begin());
  ++counters_[Count::Nauty];
  work_ += 4 * statistics.numnodes * edges_.size();
}

std::string Canonizer::form_of(Tables tables) {
  work_ = 0;
  if (!refine(tables)) {
    build_graph(tables);
    label_with_nauty();
  }
  for (std::uint32_t sort = 0; sort < layout_.sizes().size(); ++sort) {
    for (std::uint32_t name = 0; name < layout_.size(sort); ++name) names_[order_[layout_.element(sort, name)]] = name;
  }
  const bool is_wide = *std::ranges::max_element(layout_.sizes()) > 256;
  std::string form(tables.size() * (is_wide ? 2 : 1), '\0');
  for (Cell cell = 0; cell < tables.size(); ++cell) {
    const std::uint32_t function = layout_.function_of(cell);
    const Function& signature = layout_.signature_of(cell);
    Cell image = layout_.first_cell(function);
    for (std::size_t i = 0; i < signature.domain.size(); ++i) {
      image += names_[layout_.element(signature.domain[i], layout_.args(cell)[i])] * layout_.strides(function)[i];
    }
    const Value value = names_[layout_.element(signature.range, tables[cell])];
    form[image] = static_cast<char>(value);
    if (is_wide) form[tables.size() + image] = static_cast<char>(value >> 8);
  }
  return form;
}

}  // namespace probant::finite
