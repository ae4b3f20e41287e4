#include "solver/theories/arrays/store_graph.hpp"

#include <algorithm>
#include <map>

#include "solver/terms/composite.hpp"

namespace probant::arrays {

/// Its value, or if it has none yet what stands for that.
inline Term StoreGraph::key_of(Term term) {
  return is_endless_ && is_endless(terms_.sort(term)) ? graph_.term(graph_.root(graph_.find(term))) : values_.of(term);
}

std::uint32_t StoreGraph::vertex_of(Term array) {
  std::uint32_t& place = places_[graph_.root(graph_.find(array))];
  if (place == kNone) {
    place = static_cast<std::uint32_t>(vertices_.size());
    vertices_.emplace_back().component = place;
  }
  return place;
}

std::uint32_t StoreGraph::component(std::uint32_t vertex) {
  while (vertices_[vertex].component != vertex) {
    vertex = vertices_[vertex].component = vertices_[vertices_[vertex].component].component;
  }
  return vertex;
}

void StoreGraph::add(Term term) {
  const auto args = terms_.args(term);
  if (terms_.op(term) == Op::Select) {
    reads_.push_back({{args[0], args[1], term}, key_of(args[1]), key_of(term), vertex_of(args[0]), true});
    return;
  }
  const std::uint32_t upper = vertex_of(term);
  const Term element = key_of(args.back());
  ++vertices_[upper].definitions;
  if (terms_.op(term) == Op::ConstArray) {
    if (vertices_[upper].constant == kNone) vertices_[upper].constant = static_cast<std::uint32_t>(constants_.size());
    constants_.push_back({{term, Term(), args[0]}, Term(), element, upper});
    return;
  }
  const std::uint32_t lower = vertex_of(args[0]);
  const Term index = key_of(args[1]);
  edges_.push_back({term, index, element, upper, lower, vertices_[upper].down});
  vertices_[upper].down = static_cast<std::uint32_t>(edges_.size() - 1);
  vertices_[component(upper)].component = component(lower);
  reads_.push_back({{term, args[1], args[2]}, index, element, upper});
}

void StoreGraph::finish() {
  find_tangles();
  for (std::uint32_t id = 0; id < edges_.size(); ++id) {
    Edge& edge = edges_[id];
    if (vertices_[edge.upper].tangled) edge.next_up = std::exchange(vertices_[edge.lower].up, id);
  }
  for (const Read& constant : constants_) {
    Term& rest = vertices_[component(constant.vertex)].rest;
    if (!rest.valid()) rest = constant.element;
  }
  // Where it costs nothing, unrelated arrays differ in their rest, so that they are not equal by accident.
  const Universe::Measure& elements = values_.universe().measure(element_sort(terms_, sort_));
  std::uint64_t free_components = 0;
  for (std::uint32_t vertex = 0; vertex < vertices_.size(); ++vertex) {
    if (component(vertex) != vertex || vertices_[vertex].rest.valid()) continue;
    const auto number = static_cast<std::int64_t>(free_components++ % elements.size);
    const Term rest = elements.default_value;
    vertices_[vertex].rest = terms_.is_number(rest) ? terms_.make_number(number, terms_.sort(rest)) : rest;
  }
  std::ranges::stable_sort(reads_, {}, [](const Read& read) { return std::pair(read.index, read.is_select); });
}

void StoreGraph::find_tangles() {
  queue_.clear();
  const auto tangle = [&](std::uint32_t vertex) {
    if (!std::exchange(vertices_[vertex].tangled, true)) queue_.push_back(vertex);
  };
  for (std::uint32_t start = 0; start < vertices_.size(); ++start) {
    if (vertices_[start].definitions > 1) tangle(start);
    ++searches_;
    std::uint32_t vertex = start;
    for (; vertices_[vertex].search == 0 && vertices_[vertex].down != kNone;
         vertex = edges_[vertices_[vertex].down].lower) {
      vertices_[vertex].search = searches_;
    }
    if (vertices_[vertex].search == searches_) tangle(vertex);
  }
  while (!queue_.empty()) {
    const std::uint32_t vertex = queue_.back();
    queue_.pop_back();
    for (std::uint32_t id = vertices_[vertex].down; id != kNone; id = edges_[id].next_down) tangle(edges_[id].lower);
  }
}

/// Breadth first from the queue, over the stores whose index is not `blocked`. `reach` queues what it wants followed.
template <typename Reach>
void StoreGraph::search(Term blocked, Reach reach) {
  for (std::size_t next = 0; next < queue_.size(); ++next) {  // NOLINT(modernize-loop-convert): the queue grows
    const Vertex& from = vertices_[queue_[next]];
    for (std::uint32_t id = from.down; id != kNone; id = edges_[id].next_down) {
      if (edges_[id].index != blocked) reach(edges_[id].lower, from.read, id);
    }
    for (std::uint32_t id = from.up; id != kNone; id = edges_[id].next_up) {
      if (edges_[id].index != blocked) reach(edges_[id].upper, from.read, id);
    }
  }
}

void StoreGraph::spread_reads() {
  for (std::uint32_t first = 0, end = 0; first < reads_.size(); first = end) {
    while (end < reads_.size() && reads_[end].index == reads_[first].index) ++end;
    if (recording_ || end - first > 1 || !constants_.empty()) spread(first, end);
  }
}

/// All reads of one index set out at once, so each meets its nearest neighbours, and the lemmas are short.
void StoreGraph::spread(std::uint32_t first, std::uint32_t end) {
  ++searches_;
  queue_.clear();
  for (std::uint32_t read = first; read < end; ++read) arrive(reads_[read].vertex, read, kNone);
  search(reads_[first].index,
         [&](std::uint32_t vertex, std::uint32_t read, std::uint32_t edge) { arrive(vertex, read, edge); });
}

inline void StoreGraph::arrive(std::uint32_t vertex, std::uint32_t read, std::uint32_t edge) {
  Vertex& target = vertices_[vertex];
  Read& own = reads_[read];
  if (target.search == searches_) {
    if (reads_[target.read].element != own.element) report(own, vertex, edge, reads_[target.read], true);
    return;
  }
  target.search = searches_;
  target.read = read;
  target.edge = edge;
  queue_.push_back(vertex);
  if (recording_ && !follows_store(target)) target.cells.emplace_back(own.index, own.element);
  if (target.constant != kNone && constants_[target.constant].element != own.element) {
    report(own, vertex, edge, constants_[target.constant], false);
  }
}

/// `read` has come to `vertex` by `edge`, and met `other`, which was `searched` from its own vertex or is at home.
void StoreGraph::report(Read& read, std::uint32_t vertex, std::uint32_t edge, const Read& other, bool searched) {
  if (recording_ || std::exchange(read.reported, true)) return;
  std::vector<Node> path;
  trace(vertex, edge, path);
  path.push_back(graph_.find(read.cell.array));
  std::ranges::reverse(path);
  if (searched) trace(vertex, vertices_[vertex].edge, path);
  path.push_back(graph_.find(other.cell.array));
  Mismatch& mismatch = mismatches_.emplace_back(Mismatch{read.cell, other.cell, std::move(path)});
  // The lemma compares the first index with those of the stores, which costs nothing between constants.
  if (!other.cell.index.valid() || !terms_.is_value(other.cell.index)) return;
  std::swap(mismatch.first, mismatch.second);
  std::ranges::reverse(mismatch.path);
}

/// Adds the two ends of each edge on the way back to where the search began.
void StoreGraph::trace(std::uint32_t vertex, std::uint32_t edge, std::vector<Node>& path) const {
  for (; edge != kNone; edge = vertices_[vertex].edge) {
    const Edge& step = edges_[edge];
    const Term base = terms_.arg(step.store, 0);
    const bool down = vertex == step.upper;
    path.push_back(graph_.find(down ? step.store : base));
    path.push_back(graph_.find(down ? base : step.store));
    vertex = down ? step.lower : step.upper;
  }
}

std::vector<Mismatch> StoreGraph::mismatched_reads() {
  spread_reads();
  return std::exchange(mismatches_, {});
}

/// Marks what the current search has not yet reached, over all stores, as coming from `origin`.
void StoreGraph::explore(std::uint32_t start, std::uint32_t origin) {
  const auto reach = [&](std::uint32_t vertex, std::uint32_t read, std::uint32_t edge) {
    if (std::exchange(vertices_[vertex].search, searches_) == searches_) return;
    vertices_[vertex].read = read;
    vertices_[vertex].edge = edge;
    queue_.push_back(vertex);
  };
  queue_.clear();
  reach(start, origin, kNone);
  search(Term(), reach);
}

std::vector<Mismatch> StoreGraph::table_entries(const Cell& cell, std::size_t most,
                                                const std::function<bool(Term index)>& is_wanted) {
  ++searches_;
  explore(vertex_of(cell.array), kNone);
  std::vector<Mismatch> entries;
  for (const Read& read : reads_) {
    if (entries.size() == most) break;
    if (!terms_.is_value(read.cell.index) || vertices_[read.vertex].search != searches_ || !is_wanted(read.cell.index))
      continue;
    std::vector<Node> path = {graph_.find(read.cell.array)};
    trace(read.vertex, vertices_[read.vertex].edge, path);
    path.push_back(graph_.find(cell.array));
    entries.push_back({read.cell, cell, std::move(path)});
  }
  return entries;
}

std::vector<Mismatch> StoreGraph::mismatched_constants() {
  const auto is_odd = [&](const Read& constant) {
    return constant.element != vertices_[component(constant.vertex)].rest;
  };
  if (std::ranges::none_of(constants_, is_odd)) return {};
  ++searches_;
  // Only tangled classes lead from one constant to another, and among those the search goes both ways.
  for (std::uint32_t id = 0; id < constants_.size(); ++id) {
    const std::uint32_t vertex = constants_[id].vertex;
    explore(vertex, id);
    const bool leads = vertices_[vertex].constant == id;
    const Read& first = constants_[leads ? vertices_[vertex].read : vertices_[vertex].constant];
    if (first.element == constants_[id].element) continue;
    report(constants_[id], vertex, kNone, first, leads);
  }
  return std::exchange(mismatches_, {});
}

/// The cells that no store hides, and then the rest if a constant array gives it.
std::vector<Part> StoreGraph::parts(Term array) {
  if (!std::exchange(recording_, true)) spread_reads();
  std::map<Term, Term> elements;
  std::uint32_t vertex = vertex_of(array);
  for (; follows_store(vertices_[vertex]); vertex = edges_[vertices_[vertex].down].lower) {
    terms_.note_work();
    elements.emplace(edges_[vertices_[vertex].down].index, edges_[vertices_[vertex].down].element);
  }
  elements.insert(vertices_[vertex].cells.begin(), vertices_[vertex].cells.end());
  std::vector<Part> found;
  for (const auto& [index, element] : elements) {
    const auto first = std::ranges::lower_bound(reads_, index, {}, &Read::index);
    const Cell& cell = std::ranges::find(first, reads_.end(), element, &Read::element)->cell;
    found.push_back({array, cell.index, cell.element});
  }
  const auto joins = [&](const Read& constant) { return component(constant.vertex) == component(vertex); };
  const std::uint32_t own = vertices_[vertex].constant;
  const auto constant = own != kNone ? constants_.begin() + own : std::ranges::find_if(constants_, joins);
  if (constant != constants_.end()) found.push_back({array, Term(), constant->cell.element});
  return found;
}

void StoreGraph::settle(Term array) {
  std::vector<Part> cells = parts(array);
  Term result = values_.universe().default_value(sort_);
  if (!cells.empty() && !cells.back().index.valid()) {
    result = make_const_array(terms_, sort_, values_.of(cells.back().part));
    cells.pop_back();
  }
  for (const Part& cell : cells) {
    const Term index = values_.of(cell.index);
    result = make_store(terms_, result, index, values_.of(cell.part));
  }
  vertices_[vertex_of(array)].value = result;
}

Term StoreGraph::value(Node array) {
  if (!std::exchange(recording_, true)) spread_reads();
  std::uint32_t vertex = vertex_of(graph_.term(array));
  // Only an array on a cycle is asked for before it is settled.
  if (is_endless_ && !vertices_[vertex].value.valid()) return values_.universe().default_value(sort_);
  queue_.clear();
  for (; !vertices_[vertex].value.valid() && follows_store(vertices_[vertex]); vertex = edges_[queue_.back()].lower) {
    queue_.push_back(vertices_[vertex].down);
  }
  Term& base = vertices_[vertex].value;
  if (!base.valid()) {
    const std::uint32_t constant = vertices_[vertex].constant;
    const Term rest = constant != kNone ? constants_[constant].element : vertices_[component(vertex)].rest;
    base = make_const_array(terms_, sort_, rest);
    for (const auto& [index, element] : vertices_[vertex].cells) {
      if (element != rest) base = make_store(terms_, base, index, element);
    }
  }
  Term result = base;
  for (; !queue_.empty(); queue_.pop_back()) {
    const Edge& edge = edges_[queue_.back()];
    result = vertices_[edge.upper].value = make_store(terms_, result, edge.index, edge.element);
  }
  return result;
}

}  // namespace probant::arrays
